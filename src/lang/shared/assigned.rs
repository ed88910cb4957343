//! Definite assignment: finds the reads that some path reaches before an assignment. Paths are syntactic, and end at
//! an `abort`.

use crate::ir::{
    Argument, Assignment, Call, Command, CommandKind, Formula, Kind, Label, Moment, Node,
    ProcedureId, Program, Role, Source, Symbol, Term, TermKind, VariableId, Variant,
};
use crate::source::{Diagnostic, Span};
use num_bigint::BigUint;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// How arrays come to count as assigned, beside by `Fill` and `Copy`.
#[derive(Default)]
pub struct Tracking {
    /// Whether `Havoc` leaves a variable unassigned.
    pub ignores_havoc: bool,
    /// By a loop's label, the arrays that it assigns cell by cell. Assertions inside it may read them.
    pub fills: HashMap<Label, Vec<VariableId>>,
    pub promises: HashMap<ProcedureId, Promise>,
}

/// What a body that is not given does with outer variables. What it merely may write stays unassigned.
pub struct Promise {
    pub reads: Vec<(VariableId, Span)>,
    pub assigns: Vec<VariableId>,
}

/// By the place of a clause, the arrays that it reads while a loop is still giving them their first values.
pub type Unfinished = BTreeMap<Span, BTreeSet<VariableId>>;

/// What each procedure of a completed program reads first and surely assigns.
pub struct Assigned {
    summaries: Vec<Summary>,
}

#[derive(Clone, Default)]
struct Summary {
    needs: BTreeMap<VariableId, Need>,
    /// At the end, beside its locals.
    outer: Paths,
    /// The `outputs` that some path leaves unassigned.
    missing: Vec<VariableId>,
    unfinished: Unfinished,
}

/// The first read of a variable that may be unassigned.
#[derive(Clone, Copy)]
struct Need {
    read: Span,
    /// The call that leads to it.
    call: Option<(Span, ProcedureId)>,
    /// A store into some cells only keeps the others, which is no mistake.
    stores: bool,
}

/// The set of variables that all paths to a point assign, or `None` if no path gets there.
type Paths = Option<BigUint>;

fn meet(left: Paths, right: Paths) -> Paths {
    match (left, right) {
        (Some(left), Some(right)) => Some(left & right),
        (left, right) => left.or(right),
    }
}

impl Assigned {
    pub fn of(program: &Program, tracking: &Tracking) -> Assigned {
        let order = program.by_level();
        let mut summaries = vec![Summary::default(); order.len()];
        for cycle in order.chunk_by(|&a, &b| program[a].level == program[b].level) {
            let recursive = cycle.len() > 1
                || program[cycle[0]]
                    .calls()
                    .any(|call| call.callee == cycle[0]);
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &id in cycle {
                    let new = Walk::summary(program, tracking, &summaries, id);
                    let reads = |summary: &Summary| {
                        summary.needs.values().filter(|need| !need.stores).count()
                    };
                    let size = |summary: &Summary| (summary.needs.len(), reads(summary));
                    changed |= recursive
                        && (new.outer != summaries[id.0].outer
                            || size(&new) != size(&summaries[id.0]));
                    summaries[id.0] = new;
                }
            }
        }
        Assigned { summaries }
    }

    /// Reports each read of an unassigned variable and each unassigned local among `outputs`. A procedure starts with
    /// its `inputs` assigned, and, unless it is the main one, with all but its locals.
    pub fn report(&self, program: &Program, diagnostics: &mut Vec<Diagnostic>) {
        for (id, summary) in program.procedure_ids().zip(&self.summaries) {
            let procedure = &program[id];
            for (&variable, need) in summary.needs.iter().filter(|(_, need)| !need.stores) {
                let own = program.main == Some(id) || procedure.locals.contains(&variable);
                if own
                    && !procedure.inputs.contains(&variable)
                    && program[variable].role != Role::Result
                {
                    diagnostics.push(unassigned_read(program, variable, need));
                }
            }
            for variable in summary.missing.iter().map(|&variable| &program[variable]) {
                let message = match variable.role {
                    Role::Result => {
                        format!("`{}` can reach its end without a `return`", procedure.name)
                    }
                    _ => format!(
                        "`{}` can return without assigning `{}`",
                        procedure.name, variable.name
                    ),
                };
                diagnostics.push(Diagnostic::error("initialisation", variable.span, message));
            }
        }
    }

    /// The error, if the procedure may read an outer variable that has no value on entry.
    pub fn early_read(
        &self,
        program: &Program,
        procedure: ProcedureId,
        variable: VariableId,
    ) -> Option<Diagnostic> {
        let need = self.summaries[procedure.0]
            .needs
            .get(&variable)
            .filter(|need| !need.stores)?;
        Some(unassigned_read(program, variable, need))
    }

    /// The variables whose first value the procedure may depend on.
    pub fn needs(&self, procedure: ProcedureId) -> impl Iterator<Item = VariableId> {
        self.summaries[procedure.0].needs.keys().copied()
    }

    /// Where the procedure may read the first value of the variable.
    pub fn first_read(&self, procedure: ProcedureId, variable: VariableId) -> Option<Span> {
        let need = self.summaries[procedure.0]
            .needs
            .get(&variable)
            .filter(|need| !need.stores)?;
        Some(need.call.map_or(need.read, |(call, _)| call))
    }

    /// Without the arrays that the procedure needs assigned anyway.
    pub fn unfinished(&self, program: &Program, procedure: ProcedureId) -> Unfinished {
        let is_given = |array| {
            program[procedure].inputs.contains(&array)
                || self.first_read(procedure, array).is_some()
        };
        let mut unfinished = self.summaries[procedure.0].unfinished.clone();
        unfinished
            .values_mut()
            .for_each(|arrays| arrays.retain(|&array| !is_given(array)));
        unfinished
    }

    /// Whether every return of the procedure has assigned the outer variable.
    pub fn assigns(&self, procedure: ProcedureId, variable: VariableId) -> bool {
        self.summaries[procedure.0]
            .outer
            .as_ref()
            .is_none_or(|set| set.bit(variable.0 as u64))
    }
}

fn unassigned_read(program: &Program, variable: VariableId, need: &Need) -> Diagnostic {
    let (variable, code) = (&program[variable], "initialisation");
    let (name, assigned) = (
        &variable.name,
        if variable.ty.rank() > 0 {
            "wholly assigned"
        } else {
            "assigned"
        },
    );
    match need.call {
        None => Diagnostic::error(
            code,
            need.read,
            format!("`{name}` may be read here before it is {assigned}"),
        ),
        Some((call, callee)) => {
            let message = format!(
                "`{}` may read `{name}` before it is {assigned}",
                program[callee].name
            );
            Diagnostic::error(code, call, message).with_related(need.read, "it is read here")
        }
    }
}

/// If a `Fill` keeps some of its target's cells: which others it changes, and to what.
fn part(assignment: &Assignment) -> Option<(&Formula, &Term)> {
    let Source::Fill(Argument { binders, cell }) = &assignment.source else {
        return None;
    };
    let TermKind::If(inside, new, old) = cell.kind() else {
        return None;
    };
    let indices = binders
        .iter()
        .map(|binder| Term::bound(binder.clone(), cell.span))
        .collect();
    (*old == Term::read(assignment.target.at(Moment::NOW), indices, cell.span))
        .then_some((inside, new))
}

struct Walk<'a> {
    program: &'a Program,
    tracking: &'a Tracking,
    summaries: &'a [Summary],
    now: Paths,
    /// The enclosing labelled blocks, each with the paths that left it.
    exits: Vec<(Label, Paths)>,
    marks: Vec<(Moment, Paths)>,
    needs: BTreeMap<VariableId, Need>,
    unfinished: Unfinished,
}

impl<'a> Walk<'a> {
    fn summary(
        program: &'a Program,
        tracking: &'a Tracking,
        summaries: &'a [Summary],
        id: ProcedureId,
    ) -> Summary {
        let (procedure, start) = (&program[id], Some(BigUint::ZERO));
        let (marks, needs, unfinished) = (
            vec![(Moment::OLD, start.clone())],
            BTreeMap::new(),
            Unfinished::new(),
        );
        let mut walk = Walk {
            program,
            tracking,
            summaries,
            now: start,
            exits: Vec::new(),
            marks,
            needs,
            unfinished,
        };
        walk.claims(&procedure.pre, &procedure.variant);
        walk.labelled(Label::RETURN, &procedure.body);
        if procedure.body_missing {
            procedure
                .outputs
                .iter()
                .for_each(|&variable| walk.set(variable));
        }
        if let Some(Promise { reads, assigns }) = tracking.promises.get(&id) {
            for &(variable, read) in reads {
                walk.need(
                    variable.at(Moment::NOW),
                    Need {
                        read,
                        call: None,
                        stores: false,
                    },
                );
            }
            assigns.iter().for_each(|&variable| walk.set(variable));
        }
        let own = |variable: &VariableId| {
            procedure.locals.contains(variable) && !procedure.inputs.contains(variable)
        };
        let missing: Vec<_> = procedure
            .outputs
            .iter()
            .copied()
            .filter(|v| own(v) && !walk.has(v.at(Moment::NOW)))
            .collect();
        missing.iter().for_each(|&variable| walk.set(variable));
        walk.claims(&procedure.post, &None);
        let mut outer = walk.now;
        if let Some(set) = &mut outer {
            procedure
                .locals
                .iter()
                .for_each(|local| set.set_bit(local.0 as u64, false));
        }
        Summary {
            needs: walk.needs,
            outer,
            missing,
            unfinished: walk.unfinished,
        }
    }

    fn block(&mut self, block: &[Command]) {
        block.iter().for_each(|command| self.command(command));
    }

    fn command(&mut self, command: &Command) {
        match &command.kind {
            CommandKind::Group(block) | CommandKind::Derived(_, block) => self.block(block),
            CommandKind::Assign(assignments) => self.assign(assignments),
            CommandKind::Havoc(_) if self.tracking.ignores_havoc => {}
            CommandKind::Havoc(variable) => self.set(*variable),
            CommandKind::Assert(Kind::Abort, _) => self.now = None,
            CommandKind::Assert(_, clauses) | CommandKind::Cut(_, clauses) => {
                self.claims(clauses, &None)
            }
            CommandKind::Assume(formula) => self.claims(std::slice::from_ref(formula), &None),
            CommandKind::If(test, yes, no) => {
                self.reads(test.into());
                self.either(yes, no);
            }
            CommandKind::Choose(left, right) => self.either(left, right),
            CommandKind::Labelled(label, block) => self.labelled(*label, block),
            CommandKind::Exit(label) => {
                if let Some((_, left)) = self.exits.iter_mut().rfind(|(known, _)| known == label) {
                    *left = meet(left.take(), self.now.take());
                }
            }
            CommandKind::Remember(moment, block) => {
                self.marks.push((*moment, self.now.clone()));
                self.block(block);
                self.marks.pop();
            }
            CommandKind::Loop(repeated) => {
                // Later rounds only have more assigned.
                self.claims(&repeated.invariant, &repeated.variant);
                self.block(&repeated.body);
                self.now = None;
            }
            CommandKind::Call(call) => self.call(call, command.span),
        }
    }

    fn either(&mut self, left: &[Command], right: &[Command]) {
        let before = self.now.clone();
        self.block(left);
        let after_left = std::mem::replace(&mut self.now, before);
        self.block(right);
        self.now = meet(self.now.take(), after_left);
    }

    fn labelled(&mut self, label: Label, block: &[Command]) {
        self.exits.push((label, None));
        self.block(block);
        self.now = meet(self.now.take(), self.exits.pop().and_then(|(_, left)| left));
        self.tracking
            .fills
            .get(&label)
            .into_iter()
            .flatten()
            .for_each(|&array| self.set(array));
    }

    fn call(&mut self, call: &Call, span: Span) {
        call.arguments
            .iter()
            .for_each(|argument| self.source(argument));
        let (callee, summary) = (&self.program[call.callee], &self.summaries[call.callee.0]);
        for (&variable, need) in summary
            .needs
            .iter()
            .filter(|(variable, _)| !callee.locals.contains(variable))
        {
            self.need(
                variable.at(Moment::NOW),
                Need {
                    call: Some((span, call.callee)),
                    ..*need
                },
            );
        }
        call.results.iter().for_each(|result| self.source(result));
        self.now = self
            .now
            .take()
            .zip(summary.outer.as_ref())
            .map(|(before, more)| before | more);
        call.results.iter().for_each(|result| self.store(result));
    }

    fn assign(&mut self, assignments: &[Assignment]) {
        assignments
            .iter()
            .for_each(|assignment| self.source(assignment));
        assignments
            .iter()
            .for_each(|assignment| self.store(assignment));
    }

    fn source(&mut self, assignment: &Assignment) {
        match &assignment.source {
            Source::Cell(indices, value) => indices
                .iter()
                .chain([value])
                .for_each(|term| self.reads(term.into())),
            Source::Fill(cells) => match part(assignment) {
                Some((inside, new)) => [inside.into(), new.into()]
                    .into_iter()
                    .for_each(|node| self.reads(node)),
                None => self.reads((&cells.cell).into()),
            },
            Source::Copy(from) => self.need(
                *from,
                Need {
                    read: assignment.span,
                    call: None,
                    stores: false,
                },
            ),
        }
    }

    fn store(
        &mut self,
        assignment @ &Assignment {
            target,
            ref source,
            span,
        }: &Assignment,
    ) {
        if matches!(source, Source::Cell(indices, _) if !indices.is_empty())
            || part(assignment).is_some()
        {
            self.need(
                target.at(Moment::NOW),
                Need {
                    read: span,
                    call: None,
                    stores: true,
                },
            );
        } else {
            self.set(target);
        }
    }

    fn claims(&mut self, clauses: &[Formula], variant: &Option<Variant>) {
        let filling = self
            .exits
            .iter()
            .filter_map(|(label, _)| self.tracking.fills.get(label))
            .flatten();
        let filling: Vec<_> = filling
            .map(|array| array.at(Moment::NOW))
            .filter(|&array| !self.has(array))
            .collect();
        for clause in clauses {
            for term in Node::Formula(clause).terms() {
                match term.kind() {
                    TermKind::Read(symbol, _) if filling.contains(symbol) => {
                        self.unfinished
                            .entry(clause.span)
                            .or_default()
                            .insert(symbol.variable);
                    }
                    _ => self.read(term),
                }
            }
        }
        variant
            .iter()
            .flat_map(|variant| &variant.terms)
            .for_each(|term| self.reads(term.into()));
    }

    fn reads(&mut self, node: Node) {
        node.terms().for_each(|term| self.read(term));
    }

    fn read(&mut self, term: &Term) {
        if let TermKind::Read(symbol, _) = term.kind() {
            self.need(
                *symbol,
                Need {
                    read: term.span,
                    call: None,
                    stores: false,
                },
            );
        }
    }

    fn need(&mut self, symbol: Symbol, need: Need) {
        if !self.has(symbol) {
            let known = self.needs.entry(symbol.variable).or_insert(need);
            if known.stores && !need.stores {
                *known = need;
            }
        }
    }

    /// What a callee returns is its own concern.
    fn has(&self, Symbol { variable, moment }: Symbol) -> bool {
        let marked = self
            .marks
            .iter()
            .rfind(|(mark, _)| *mark == moment)
            .map_or(&self.now, |(_, paths)| paths);
        self.now.is_none()
            || moment == Moment::RETURNED
            || marked.as_ref().is_none_or(|set| set.bit(variable.0 as u64))
    }

    fn set(&mut self, variable: VariableId) {
        self.now
            .iter_mut()
            .for_each(|set| set.set_bit(variable.0 as u64, true));
    }
}

//! Definite assignment on the core: finds the variables whose first value some path may need. Paths
//! are syntactic, and end at an `abort`.

use crate::ir::{
    Assignment, Call, Command, CommandKind, Formula, Kind, Label, Moment, Node, ProcedureId,
    Program, Source, Symbol, TermKind, VariableId, Variant,
};
use crate::source::{Diagnostic, Span};
use num_bigint::BigUint;
use std::collections::BTreeMap;

/// What `Havoc` does to a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Havoc {
    Assigns,
    LeavesUnassigned,
}

/// What each procedure of a completed program reads first and surely assigns.
pub struct Assigned {
    summaries: Vec<Summary>,
}

#[derive(Clone, Default)]
struct Summary {
    /// The first use of each variable that may be unassigned.
    needs: BTreeMap<VariableId, Span>,
    /// What is assigned at the end, beside its locals.
    outer: Paths,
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
    pub fn of(program: &Program, havoc: Havoc) -> Assigned {
        let order = program.by_level();
        let mut summaries = vec![Summary::default(); order.len()];
        for cycle in order.chunk_by(|&a, &b| program[a].level == program[b].level) {
            let mut calls = program[cycle[0]].calls();
            let recursive = cycle.len() > 1 || calls.any(|call| call.callee == cycle[0]);
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &id in cycle {
                    let (new, old) = (
                        Walk::summary(program, havoc, &summaries, id),
                        &summaries[id.0],
                    );
                    changed |=
                        recursive && (new.outer != old.outer || new.needs.len() != old.needs.len());
                    summaries[id.0] = new;
                }
            }
        }
        Assigned { summaries }
    }

    /// Reports each variable that the main program may read before it is assigned, but its inputs.
    pub fn report(&self, program: &Program, diagnostics: &mut Vec<Diagnostic>) {
        let Some(main) = program.main else { return };
        for (variable, &read) in &self.summaries[main.0].needs {
            if !program[main].inputs.contains(variable) {
                let name = &program[*variable].name;
                let message = format!("`{name}` may be read here before it is assigned");
                diagnostics.push(Diagnostic::error("initialisation", read, message));
            }
        }
    }

    /// The variables whose first value the procedure may depend on.
    pub fn needs(&self, procedure: ProcedureId) -> impl Iterator<Item = VariableId> {
        self.summaries[procedure.0].needs.keys().copied()
    }
}

struct Walk<'a> {
    program: &'a Program,
    havoc: Havoc,
    summaries: &'a [Summary],
    now: Paths,
    /// The enclosing labelled blocks, each with the paths that left it.
    exits: Vec<(Label, Paths)>,
    marks: Vec<(Moment, Paths)>,
    needs: BTreeMap<VariableId, Span>,
}

impl<'a> Walk<'a> {
    fn summary(
        program: &'a Program,
        havoc: Havoc,
        summaries: &'a [Summary],
        id: ProcedureId,
    ) -> Summary {
        let (procedure, start) = (&program[id], Some(BigUint::ZERO));
        let mut walk = Walk {
            program,
            havoc,
            summaries,
            now: start.clone(),
            exits: Vec::new(),
            marks: vec![(Moment::OLD, start)],
            needs: BTreeMap::new(),
        };
        walk.claims(&procedure.pre, &procedure.variant);
        walk.labelled(Label::RETURN, &procedure.body);
        walk.claims(&procedure.post, &None);
        let (needs, mut outer) = (walk.needs, walk.now);
        if let Some(set) = &mut outer {
            procedure
                .locals
                .iter()
                .for_each(|local| set.set_bit(local.0 as u64, false));
        }
        Summary { needs, outer }
    }

    fn block(&mut self, block: &[Command]) {
        block.iter().for_each(|command| self.command(command));
    }

    fn command(&mut self, command: &Command) {
        match &command.kind {
            CommandKind::Group(block) | CommandKind::Derived(_, block) => self.block(block),
            CommandKind::Assign(assignments) => {
                assignments.iter().for_each(|it| self.source(it));
                assignments.iter().for_each(|it| self.store(it));
            }
            CommandKind::Havoc(_) if self.havoc == Havoc::LeavesUnassigned => {}
            CommandKind::Havoc(variable) => self.set(*variable),
            CommandKind::Assert(Kind::Abort, _) => self.now = None,
            CommandKind::Assert(_, clauses) | CommandKind::Cut(_, clauses) => {
                self.claims(clauses, &None)
            }
            CommandKind::Assume(formula) => self.reads(formula.into()),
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
            CommandKind::Call(call) => self.call(call),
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
    }

    fn call(&mut self, call: &Call) {
        call.arguments
            .iter()
            .for_each(|argument| self.source(argument));
        let (callee, summary) = (&self.program[call.callee], &self.summaries[call.callee.0]);
        for (variable, &span) in &summary.needs {
            if !callee.locals.contains(variable) {
                self.need(variable.at(Moment::NOW), span);
            }
        }
        call.results.iter().for_each(|result| self.source(result));
        self.now = self
            .now
            .take()
            .zip(summary.outer.as_ref())
            .map(|(before, more)| before | more);
        call.results.iter().for_each(|result| self.store(result));
    }

    fn source(&mut self, assignment: &Assignment) {
        match &assignment.source {
            Source::Cell(indices, value) => indices
                .iter()
                .chain([value])
                .for_each(|term| self.reads(term.into())),
            Source::Fill(cells) => self.reads((&cells.cell).into()),
            Source::Copy(from) => self.need(*from, assignment.span),
        }
    }

    fn store(&mut self, assignment: &Assignment) {
        match &assignment.source {
            // The other cells keep their values.
            Source::Cell(indices, _) if !indices.is_empty() => {
                self.need(assignment.target.at(Moment::NOW), assignment.span);
            }
            _ => self.set(assignment.target),
        }
    }

    fn claims(&mut self, clauses: &[Formula], variant: &Option<Variant>) {
        clauses.iter().for_each(|clause| self.reads(clause.into()));
        variant
            .iter()
            .flat_map(|variant| &variant.terms)
            .for_each(|term| self.reads(term.into()));
    }

    fn reads(&mut self, node: Node) {
        for term in node.terms() {
            if let TermKind::Read(symbol, _) = term.kind() {
                self.need(*symbol, term.span);
            }
        }
    }

    fn need(&mut self, symbol: Symbol, span: Span) {
        if !self.has(symbol) {
            self.needs.entry(symbol.variable).or_insert(span);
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

//! The conditions of `recurses with`, which come from paths in the call graph.
//!
//! Each becomes a procedure that nothing calls: its parameters are the variables at each entry
//! along the path, its precondition is what the clauses say of them, and its body asserts that the
//! variant is lower at the end. Nothing here is trusted: `coq/Sunrise/` works out the same
//! conditions, and proves that they give termination.

use super::assertions::over_naturals;
use crate::ir::{
    Argument, Binder, Command, CommandKind, Formula, Kind, Moment, Node, Procedure, ProcedureId,
    Program, Quantifier, Role, Symbol, Term, Type, Variable, VariableId, Variant, descent,
};
use crate::lang::shared::{Checked, reject};
use std::collections::BTreeSet;

/// The greatest number of calls on all paths together. It grows as the factorial of a cycle's size
/// at worst.
const MOST_CALLS: usize = 10_000;

/// Procedures that each call the next. The last one's variant is in question.
type Path = Vec<ProcedureId>;

/// The value of each variable that matters at one entry of a procedure.
type Entry = Vec<(VariableId, Term)>;

pub fn add_conditions(program: &mut Program) -> Checked<()> {
    let graph = Graph::of(program);
    let mut calls_left = MOST_CALLS;
    for subject in program.procedure_ids() {
        let Some(recursion) = &mut program.procedures[subject.0].recurses else {
            continue;
        };
        recursion.observed = graph.observed[subject.0].clone();
        let variant = recursion.variant.clone();
        let Some(paths) = graph.paths_into(subject, &mut calls_left) else {
            let message = format!(
                "the paths through the recursive cycles have more than {MOST_CALLS} calls in all"
            );
            return reject("limit", variant.span, message);
        };
        for path in paths {
            let condition = graph.condition(program, path, &variant);
            program.procedures.push(condition);
        }
    }
    Ok(())
}

/// The calls within recursive cycles.
struct Graph {
    callers: Vec<BTreeSet<ProcedureId>>,
    /// For each procedure, the variables whose value on entry is mentioned by a clause that bears
    /// on its cycle.
    observed: Vec<Vec<VariableId>>,
}

impl Graph {
    fn of(program: &Program) -> Graph {
        let mut callers = vec![BTreeSet::new(); program.procedures.len()];
        let mut observed = vec![BTreeSet::new(); program.procedures.len()];
        for id in program.procedure_ids() {
            let caller = &program[id];
            let variant = caller
                .recurses
                .iter()
                .flat_map(|recursion| &recursion.variant.terms)
                .map(Node::from);
            let own = caller.pre.iter().map(Node::from).chain(variant);
            observed[id.0].extend(own.flat_map(Node::symbols).map(|read| read.variable));
            for call in caller
                .calls()
                .filter(|call| program[call.callee].level == caller.level)
            {
                callers[call.callee.0].insert(id);
            }
            for (callee, clause) in caller
                .progress
                .iter()
                .filter(|(callee, _)| callers[callee.0].contains(&id))
            {
                for read in Node::from(clause).symbols() {
                    observed[if read.moment == Moment::OLD {
                        id.0
                    } else {
                        callee.0
                    }]
                    .insert(read.variable);
                }
            }
        }
        Graph {
            callers,
            observed: observed.into_iter().map(Vec::from_iter).collect(),
        }
    }

    /// Goes backwards from `subject`, depth first, until a procedure comes a second time.
    fn paths_into(&self, subject: ProcedureId, calls_left: &mut usize) -> Option<Vec<Path>> {
        let (mut pending, mut paths) = (vec![vec![subject]], Vec::new());
        while let Some(path) = pending.pop() {
            if path[1..].contains(&path[0]) {
                *calls_left = calls_left.checked_sub(path.len() - 1)?;
                paths.push(path);
            } else {
                pending.extend(
                    self.callers[path[0].0]
                        .iter()
                        .rev()
                        .map(|caller| [&[*caller], &path[..]].concat()),
                );
            }
        }
        Some(paths)
    }

    /// A path from the subject must lower the variant. Any other starts with a cycle, and must keep
    /// the variant below each bound that holds when the cycle is left out.
    fn condition(&self, program: &mut Program, path: Path, variant: &Variant) -> Procedure {
        let (span, first_new) = (variant.span, program.variables.len());
        let mut declare = |name: String, ty: Type| {
            let id = program.add_variable(Variable {
                name,
                ty,
                role: Role::Parameter,
                span,
            });
            Term::read(id.at(Moment::NOW), Vec::new(), span)
        };
        let shortcut = &path[path
            .iter()
            .rposition(|id| *id == path[0])
            .unwrap_or_default()..];
        let bound_name = |place| {
            if variant.terms.len() == 1 {
                "bound".to_owned()
            } else {
                format!("bound{place}")
            }
        };
        let given = (shortcut.len() > 1).then(|| {
            Vec::from_iter(
                (1..=variant.terms.len()).map(|place| declare(bound_name(place), Type::default())),
            )
        });
        let entries = self.entries(&path, |id, step| {
            let original = &program[id];
            let copy = Variable {
                name: format!("{}@{step}", original.name),
                role: Role::Parameter,
                ..original.clone()
            };
            Term::read(program.add_variable(copy).at(Moment::NOW), Vec::new(), span)
        });

        let measure = |entry: &Entry| {
            Vec::from_iter(
                variant
                    .terms
                    .iter()
                    .map(|term| term.substituted(&reading(Moment::NOW, entry))),
            )
        };
        let bound = given.clone().unwrap_or_else(|| measure(&entries[0]));
        let lower = |entries: &[Entry]| {
            descent(&measure(&entries[entries.len() - 1]), &bound, span).placed(span)
        };
        let mut pre = Vec::from_iter(required(program, path[0], &entries[0]));
        if given.is_some() {
            pre.push(self.always(program, shortcut, &entries[0], lower));
        }
        pre.extend(promised(program, &path, &entries));

        let locals = Vec::from_iter((first_new..program.variables.len()).map(VariableId));
        Procedure {
            name: title(program, &path),
            inputs: locals.clone(),
            locals,
            pre,
            body: [Command::new(
                CommandKind::Assert(Kind::Variant, vec![lower(&entries)]),
                span,
            )]
            .into(),
            call_path: path,
            span,
            ..Procedure::default()
        }
    }

    /// That `goal` holds however `path` is followed from `start`.
    fn always(
        &self,
        program: &Program,
        path: &[ProcedureId],
        start: &Entry,
        goal: impl Fn(&[Entry]) -> Formula,
    ) -> Formula {
        let mut binders = Vec::new();
        let mut entries = self.entries(&path[1..], |id, step| {
            let binder = Binder::from(format!("{}_{}", program[id].name, step + 1));
            binders.push(binder.clone());
            Term::bound(binder, program[id].span)
        });
        entries.insert(0, start.clone());
        let goal = goal(&entries);
        let span = goal.span;
        let body = promised(program, path, &entries)
            .into_iter()
            .rev()
            .fold(goal, |rest, clause| clause.implies(rest));
        over_naturals(Quantifier::All, binders.into_iter(), body.placed(span))
    }

    fn entries(
        &self,
        path: &[ProcedureId],
        mut value: impl FnMut(VariableId, usize) -> Term,
    ) -> Vec<Entry> {
        let entry = |(step, id): (usize, &ProcedureId)| {
            self.observed[id.0]
                .iter()
                .map(|&x| (x, value(x, step)))
                .collect()
        };
        path.iter().enumerate().map(entry).collect()
    }
}

/// Conditions and files are named after it, so a long path keeps only its ends.
fn title(program: &Program, path: &[ProcedureId]) -> String {
    const LONGEST: usize = 80;
    let names = Vec::from_iter(path.iter().map(|&id| program[id].name.as_str()));
    let whole = names.join(" -> ");
    if whole.len() <= LONGEST {
        whole
    } else {
        format!("{} -> ... -> {}", names[0], names[names.len() - 1])
    }
}

/// For each call on the path, the caller's `calls` clause and the callee's precondition.
fn promised(program: &Program, path: &[ProcedureId], entries: &[Entry]) -> Vec<Formula> {
    let mut facts = Vec::new();
    for (call, states) in path.windows(2).zip(entries.windows(2)) {
        let both = [
            reading(Moment::OLD, &states[0]),
            reading(Moment::NOW, &states[1]),
        ]
        .concat();
        let clauses = program[call[0]]
            .progress
            .iter()
            .filter(|(callee, _)| *callee == call[1]);
        facts.extend(clauses.map(|(_, clause)| clause.substituted(&both)));
        facts.extend(required(program, call[1], &states[1]));
    }
    facts
}

fn required(program: &Program, id: ProcedureId, entry: &Entry) -> impl Iterator<Item = Formula> {
    program[id]
        .pre
        .iter()
        .map(|clause| clause.substituted(&reading(Moment::NOW, entry)))
}

fn reading(moment: Moment, entry: &Entry) -> Vec<(Symbol, Argument)> {
    entry
        .iter()
        .map(|(variable, value)| (variable.at(moment), Argument::scalar(value.clone())))
        .collect()
}

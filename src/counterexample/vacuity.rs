//! Warnings for assumptions that shut states out, and so may make a proof say less than it seems to.
//!
//! They are sought for every program, so the solver is asked only what ranges and a few evaluations leave open.

use super::intervals::follows;
use super::query::is_valid;
use super::{ModelFinder, search};
use crate::interp::{Evaluator, State};
use crate::ir::{Check, Claim, Command, CommandKind, Formula, Kind, Loop, Node, Program, VariableId};
use crate::source::{Diagnostic, Span};
use crate::vc::{Condition, Fact, Known, Origin, Owner};
use std::collections::BTreeSet;

const EFFORT: u32 = 200_000;
const DRAWS: u64 = 24;
const STEPS: u64 = 20_000;

pub fn warnings(program: &Program, mut solver: Option<&mut (dyn ModelFinder + '_)>) -> Vec<Diagnostic> {
    solver.iter_mut().for_each(|solver| solver.reset());
    let mut warnings = Vec::new();
    for id in program.procedure_ids() {
        let mut examiner = Examiner { program, owner: Owner::Procedure(id), solver: solver.as_deref_mut() };
        warnings.extend(examiner.precondition(&program[id].pre));
        for command in Command::all(&program[id].body) {
            if let CommandKind::Loop(repeated) = &command.kind {
                warnings.extend(examiner.invariant(repeated));
            }
        }
    }
    warnings.sort_by_key(|warning| warning.span);
    warnings.dedup();
    warnings
}

struct Examiner<'a, 's> {
    program: &'a Program,
    owner: Owner,
    solver: Option<&'a mut (dyn ModelFinder + 's)>,
}

impl Examiner<'_, '_> {
    fn precondition(&mut self, clauses: &[Formula]) -> Vec<Diagnostic> {
        let checks = self.program.assertion_checks(Kind::Precondition, clauses);
        let facts = plain(&checks);
        let mut warnings = Vec::new();
        for (place, check) in checks.iter().enumerate() {
            let what = match check.claim {
                Claim::Indexes(..) => "this index is not shown to lie in its array",
                Claim::NotZero(_) => "this divisor is not shown to differ from zero",
                Claim::NotNegative(_) => "this exponent is not shown to be at least zero",
                _ => continue,
            };
            if !self.shows(&facts[..place], &facts[place]) {
                let warning = Diagnostic::warning("vacuous", check.span, format!("in the precondition, {what}"));
                warnings.push(warning.with_help(
                    "inputs for which it is not are shut out in silence; guard it, or say so in an earlier clause",
                ));
            }
        }
        if let Some(first) = clauses.first().filter(|_| self.is_contradictory(&facts)) {
            let warning =
                Diagnostic::warning("vacuous", span_of(first, clauses), "no state satisfies this precondition");
            warnings
                .push(warning.with_help("everything follows from it, so the proof says nothing; the types count too"));
        }
        warnings
    }

    fn invariant(&mut self, repeated: &Loop) -> Option<Diagnostic> {
        let own_bounds = repeated.variant.as_ref().map(|variant| variant.span);
        let first = repeated.invariant.iter().find(|clause| Some(clause.span) != own_bounds)?;
        let test = test(&repeated.body);
        let clauses = repeated.invariant.iter().chain(&test);
        self.is_contradictory(&plain(&self.program.assertion_checks(Kind::Assertion, clauses))).then(|| {
            let message = format!(
                "no state satisfies this invariant{}",
                if test.is_some() { " and the loop's test" } else { "" }
            );
            Diagnostic::warning("vacuous", span_of(first, &repeated.invariant), message)
                .with_help("so nothing is proved of the loop's body; the types count too")
        })
    }

    fn is_contradictory(&mut self, facts: &[Formula]) -> bool {
        let denied = |(place, fact): (usize, &Formula)| follows(self.program, &facts[..place], &fact.negated());
        !self.is_met(facts)
            && (facts.iter().enumerate().any(denied)
                || facts.iter().any(|fact| self.is_never_true(fact))
                || self.shows(facts, &Formula::truth(false, Span::default())))
    }

    /// Whether one of a few states satisfies them all.
    fn is_met(&self, facts: &[Formula]) -> bool {
        let read: BTreeSet<VariableId> =
            facts.iter().flat_map(|fact| Node::from(fact).symbols()).map(|symbol| symbol.variable).collect();
        let read: Vec<VariableId> = read.into_iter().collect();
        let mut evaluator = Evaluator::new(self.program, STEPS);
        let mut states =
            std::iter::once(State::new()).chain((0..DRAWS).map(|seed| search::draw(self.program, &read, None, seed)));
        states.any(|state| facts.iter().all(|fact| matches!(evaluator.truth(&state, fact), Ok(true))))
    }

    fn is_never_true(&self, fact: &Formula) -> bool {
        Node::from(fact).symbols().next().is_none()
            && matches!(Evaluator::new(self.program, STEPS).truth(&State::new(), fact), Ok(false))
    }

    fn shows(&mut self, facts: &[Formula], goal: &Formula) -> bool {
        if follows(self.program, facts, goal) {
            return true;
        }
        let (span, mut known) = (goal.span, Known::default());
        facts.iter().for_each(|fact| known.push(Fact { formula: fact.clone(), origin: Origin::Assumed, span }));
        let (kind, claim, goal) = (Kind::Assertion, Claim::Holds(goal.clone()), goal.clone());
        let condition =
            Condition { name: String::new(), owner: self.owner, kind, span, claim, known, goal, is_cut: false };
        self.solver.as_deref_mut().is_some_and(|solver| is_valid(self.program, &condition, solver, EFFORT))
    }
}

/// The checks' formulas, in which each moment of a variable is a symbol of its own.
fn plain(checks: &[Check]) -> Vec<Formula> {
    checks.iter().map(|check| check.formula.renamed(|symbol| symbol)).collect()
}

/// What must hold for a round to begin, when the body starts by leaving otherwise.
fn test(body: &[Command]) -> Option<Formula> {
    let leaves = |block: &[Command]| matches!(block, [Command { kind: CommandKind::Exit(_), .. }]);
    match &body.first()?.kind {
        CommandKind::If(test, _, no) if leaves(no) => Some(test.clone()),
        CommandKind::If(test, yes, _) if leaves(yes) => Some(test.negated()),
        _ => None,
    }
}

fn span_of(first: &Formula, clauses: &[Formula]) -> Span {
    clauses
        .iter()
        .filter(|clause| clause.span.file == first.span.file)
        .fold(first.span, |span, clause| span.to(clause.span))
}

//! Warnings for assumptions that shut states out, and so may make a proof say less than it seems to.
//!
//! They are sought for every program, so the solver is asked only what a few evaluations and the planner leave open.

use super::ModelFinder;
use super::ranges::with_ranges;
use crate::emit::smtlib::{Functions, Problem};
use crate::interp::{self, Evaluator, State};
use crate::ir::{
    Check, Claim, Command, CommandKind, Formula, FormulaKind, Kind, Loop, Node, Program, VariableId,
};
use crate::planner::{Planner, Prospect};
use crate::source::{Diagnostic, Span};
use crate::vc::{Condition, Fact, Known, Origin, Owner, Slice};
use std::collections::BTreeSet;

const EFFORT: u32 = 200_000;
const DRAWS: u64 = 60;
const STEPS: u64 = 20_000;

pub fn warnings(
    program: &Program,
    mut solver: Option<&mut (dyn ModelFinder + '_)>,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for id in program
        .procedure_ids()
        .filter(|&id| program[id].call_path.is_empty())
    {
        let mut examiner = Examiner {
            program,
            owner: Owner::Procedure(id),
            solver: solver.as_deref_mut(),
        };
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
                let warning = Diagnostic::warning(
                    "vacuous",
                    check.span,
                    format!("in the precondition, {what}"),
                );
                warnings.push(warning.with_help(
                    "inputs for which it is not are shut out in silence; guard it, or say so in an earlier clause",
                ));
            }
        }
        if let Some(first) = clauses.first().filter(|_| self.is_contradictory(&facts)) {
            let is_cut_point = self.program.flowchart.is_some()
                && self.program.main.map(Owner::Procedure) != Some(self.owner);
            let what = if is_cut_point {
                "invariant"
            } else {
                "precondition"
            };
            let warning = Diagnostic::warning(
                "vacuous",
                span_of(first, clauses),
                format!("no state satisfies this {what}"),
            );
            warnings.push(warning.with_help(
                "everything follows from it, so the proof says nothing; the types count too",
            ));
        }
        warnings
    }

    fn invariant(&mut self, repeated: &Loop) -> Option<Diagnostic> {
        let own_bounds = repeated.variant.as_ref().map(|variant| variant.span);
        let first = repeated
            .invariant
            .iter()
            .find(|clause| Some(clause.span) != own_bounds)?;
        let test = test(&repeated.body);
        let clauses = repeated.invariant.iter().chain(&test);
        self.is_contradictory(&plain(
            &self.program.assertion_checks(Kind::Assertion, clauses),
        ))
        .then(|| {
            let message = format!(
                "no state satisfies this invariant{}",
                if test.is_some() {
                    " and the loop's test"
                } else {
                    ""
                }
            );
            Diagnostic::warning("vacuous", span_of(first, &repeated.invariant), message)
                .with_help("so nothing is proved of the loop's body; the types count too")
        })
    }

    fn is_contradictory(&mut self, facts: &[Formula]) -> bool {
        !self.is_met(facts)
            && (facts.iter().any(|fact| self.is_never_true(fact))
                || self.shows(facts, &Formula::truth(false, Span::default())))
    }

    /// Looks for a state that satisfies them all, by drawing again what the first false one reads.
    fn is_met(&self, facts: &[Formula]) -> bool {
        let facts: Vec<Formula> = facts.iter().map(with_ranges).collect();
        let mut evaluator = Evaluator::new(self.program, STEPS);
        let mut first_false = |state: &State| {
            facts
                .iter()
                .position(|fact| !matches!(evaluator.truth(state, fact), Ok(true)))
        };
        let mut state = State::new();
        let Some(mut place) = first_false(&state) else {
            return true;
        };
        for seed in 0..DRAWS {
            let read: BTreeSet<VariableId> = Node::from(&facts[place])
                .symbols()
                .map(|symbol| symbol.variable)
                .collect();
            let next = interp::draw(self.program, &Vec::from_iter(read), Some(&state), seed);
            match first_false(&next) {
                None => return true,
                Some(later) if later >= place => (state, place) = (next, later),
                Some(_) => {}
            }
        }
        false
    }

    fn is_never_true(&self, fact: &Formula) -> bool {
        Node::from(fact).symbols().next().is_none()
            && matches!(
                Evaluator::new(self.program, STEPS).truth(&State::new(), fact),
                Ok(false)
            )
    }

    fn shows(&mut self, facts: &[Formula], goal: &Formula) -> bool {
        let (span, mut known) = (goal.span, Known::default());
        facts.iter().for_each(|fact| {
            known.push(Fact {
                formula: fact.clone(),
                origin: Origin::Assumed,
                span,
            })
        });
        let (kind, claim, goal) = (Kind::Assertion, Claim::Holds(goal.clone()), goal.clone());
        let condition = Condition {
            name: String::new(),
            owner: self.owner,
            kind,
            span,
            claim,
            known,
            goal,
            is_cut: false,
        };
        let planned = || {
            Planner::new(self.program, &BTreeSet::new())
                .plan(&condition, None)
                .prospect
                == Prospect::Found
        };
        // A check is likely safe, which the planner sees at once. A contradiction is unlikely, which it is slow to see.
        let likely = *condition.goal.kind() != FormulaKind::Truth(false);
        if (likely || self.solver.is_none()) && planned() {
            return true;
        }
        let Some(solver) = self.solver.as_deref_mut() else {
            return false;
        };
        let mut slice = Slice {
            typed: BTreeSet::new(),
            facts: (0..facts.len()).collect(),
        };
        slice.typed = condition.symbols(&slice);
        solver.reset();
        solver.tell(
            &Problem::new(self.program, &condition, &slice).text(Functions::Uninterpreted, None),
        );
        solver.satisfiable(EFFORT) == Some(false)
    }
}

/// The checks' formulas, in which each moment of a variable is a symbol of its own.
fn plain(checks: &[Check]) -> Vec<Formula> {
    checks
        .iter()
        .map(|check| check.formula.renamed(|symbol| symbol))
        .collect()
}

/// What must hold for a round to begin, when the body starts by leaving otherwise.
fn test(body: &[Command]) -> Option<Formula> {
    let leaves = |block: &[Command]| {
        matches!(
            block,
            [Command {
                kind: CommandKind::Exit(_),
                ..
            }]
        )
    };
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

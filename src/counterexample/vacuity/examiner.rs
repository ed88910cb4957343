//! Whether formulas about one procedure's variables can hold together.
//!
//! This is asked for every program, so the solver gets only what a few evaluations and the planner
//! leave open. A doubt counts as "they can", so that no warning is false.

use crate::counterexample::ModelFinder;
use crate::counterexample::ranges::with_ranges;
use crate::emit::smtlib::{Functions, Problem};
use crate::interp::{self, Evaluator, State};
use crate::ir::{
    Check, Claim, Formula, FormulaKind, Kind, Node, ProcedureId, Program, Symbol, Term, VariableId,
};
use crate::planner::{Planner, Prospect};
use crate::source::Span;
use crate::vc::{Condition, Fact, Known, Origin, Owner, Slice};
use num_bigint::BigInt;
use std::collections::BTreeSet;

/// For one question, in the solver's resource units.
const EFFORT: u32 = 200_000;
const DRAWS: u64 = 60;
const STEPS: u64 = 20_000;

pub struct Examiner<'a, 's> {
    pub program: &'a Program,
    pub procedure: ProcedureId,
    pub solver: Option<&'a mut (dyn ModelFinder + 's)>,
}

impl Examiner<'_, '_> {
    pub fn is_contradictory(&mut self, facts: &[Formula]) -> bool {
        !self.is_met(facts)
            && (facts.iter().any(|fact| self.is_never_true(fact))
                || self.shows(facts, &Formula::truth(false, Span::default())))
    }

    /// Looks for a state that satisfies all facts, by drawing again what the first false one reads.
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

    pub fn holds_in(&self, state: &State, facts: &[Formula]) -> bool {
        let mut evaluator = Evaluator::new(self.program, STEPS);
        facts
            .iter()
            .all(|fact| matches!(evaluator.truth(state, &with_ranges(fact)), Ok(true)))
    }

    /// Whether the facts are found to imply the goal.
    pub fn shows(&mut self, facts: &[Formula], goal: &Formula) -> bool {
        let (condition, slice) = self.condition(facts, goal);
        let planned = || {
            let plan = Planner::new(self.program, &BTreeSet::new()).plan(&condition, None);
            plan.prospect == Prospect::Found
        };
        // A check is likely safe, which the planner sees at once. A contradiction is unlikely,
        // which it is slow to see.
        let likely = *goal.kind() != FormulaKind::Truth(false);
        if (likely || self.solver.is_none()) && planned() {
            return true;
        }
        self.ask(&Problem::new(self.program, &condition, &slice)) == Some(false)
    }

    /// The solver's values of these scalars where the facts hold and the goal does not. It does
    /// not know what logic functions mean, so they are only a guess.
    pub fn guess(
        &mut self,
        facts: &[Formula],
        goal: &Formula,
        scalars: &[Symbol],
    ) -> Option<Vec<BigInt>> {
        let (condition, slice) = self.condition(facts, goal);
        let problem = Problem::new(self.program, &condition, &slice);
        self.ask(&problem).filter(|&satisfiable| satisfiable)?;
        let term = |&scalar: &Symbol| problem.term(&Term::read(scalar, Vec::new(), goal.span));
        let terms: Vec<String> = scalars.iter().map(term).collect();
        self.solver.as_deref_mut()?.values(&terms)
    }

    fn ask(&mut self, problem: &Problem) -> Option<bool> {
        let solver = self.solver.as_deref_mut()?;
        solver.reset();
        solver.tell(&problem.text(Functions::Uninterpreted, None));
        solver.satisfiable(EFFORT)
    }

    /// That the facts imply the goal, and the slice that keeps all facts and types.
    fn condition(&self, facts: &[Formula], goal: &Formula) -> (Condition, Slice) {
        let (span, mut known) = (goal.span, Known::default());
        for fact in facts {
            known.push(Fact {
                formula: fact.clone(),
                origin: Origin::Assumed,
                span,
            });
        }
        let condition = Condition {
            name: String::new(),
            owner: Owner::Procedure(self.procedure),
            kind: Kind::Assertion,
            span,
            claim: Claim::Holds(goal.clone()),
            known,
            goal: goal.clone(),
            is_cut: false,
        };
        let mut slice = Slice {
            typed: BTreeSet::new(),
            facts: (0..facts.len()).collect(),
        };
        slice.typed = condition.symbols(&slice);
        (condition, slice)
    }
}

/// The checks' formulas, in which each moment of a variable is a symbol of its own.
pub fn plain(checks: &[Check]) -> Vec<Formula> {
    checks
        .iter()
        .map(|check| check.formula.renamed(|symbol| symbol))
        .collect()
}

/// From the first clause to the last that stands in the same file.
pub fn span_of(clauses: &[Formula]) -> Option<Span> {
    let first = clauses.first()?.span;
    let beside = clauses
        .iter()
        .filter(|clause| clause.span.file == first.file);
    Some(beside.fold(first, |span, clause| span.to(clause.span)))
}

//! The order in which arithmetic and the SAT solver get their turns.
//!
//! Arithmetic comes first, because its proofs are short and need no more of the library. But on
//! words either of the two can search for long where the other is quick, so there they alternate,
//! with more room each time.

use super::{Attempt, FAR, NEAR, NEAREST, Outcome};
use crate::ir::Formula;
use crate::planner::blast::{Blaster, Budget, Failure, Purpose, is_about_words};
use crate::planner::ground::Means;
use crate::planner::{Proof, Prospect};

/// For the first and the second turn of arithmetic.
const BRIEF_FUEL: usize = 30_000;
const LONGER_FUEL: usize = 300_000;

fn found(proof: Proof) -> (Proof, Prospect) {
    (proof, Prospect::Found)
}

impl Attempt<'_, '_> {
    pub(super) fn by_any_means(&mut self, goal: &Formula) -> Outcome {
        let Some(purpose) = self.blasting.as_ref().map(|blasting| blasting.purpose) else {
            return self.by_arithmetic(goal, Means::Arithmetic, None);
        };
        #[cfg(test)]
        if purpose == Purpose::Test {
            let outcome = self.by_blasting(goal, Budget::AMPLE);
            return outcome.map(found).map_err(|failure| failure.prospect());
        }
        match (self.is_about_words(goal), purpose == Purpose::Proof) {
            (true, true) => self
                .by_arithmetic(goal, Means::WordLaws, Some(BRIEF_FUEL))
                .or_else(|_| self.by_turns(goal).map(found).map_err(|f| f.prospect()))
                .or_else(|prospect| match prospect {
                    Prospect::Hopeless => Err(prospect),
                    _ => self.by_arithmetic(goal, Means::Arithmetic, None),
                }),
            (true, false) => self
                .by_arithmetic(goal, Means::WordLaws, Some(LONGER_FUEL))
                .or_else(|_| self.by_arithmetic(goal, Means::Arithmetic, Some(LONGER_FUEL)))
                .or_else(|_| self.by_blasting(goal, Budget::QUICK).map(found))
                .or_else(|_| self.by_arithmetic_first(goal, false)),
            (false, checkable) => self.by_arithmetic_first(goal, checkable),
        }
    }

    /// Whether the prover can check a refutation, which may be quicker than a long `lia`.
    pub(super) fn may_blast(&self) -> bool {
        let purpose = self.blasting.as_ref().map(|blasting| blasting.purpose);
        purpose == Some(Purpose::Proof)
    }

    fn by_arithmetic_first(&mut self, goal: &Formula, checkable: bool) -> Outcome {
        let outcome = self.by_arithmetic(goal, Means::Arithmetic, None);
        let budget = match outcome {
            Ok((_, Prospect::Doubtful)) if checkable => Budget::SLIGHT,
            Err(Prospect::Doubtful) => Budget::MODEST,
            _ => return outcome,
        };
        self.by_blasting(goal, budget).map(found).or(outcome)
    }

    fn by_turns(&mut self, goal: &Formula) -> Result<Proof, Failure> {
        match self.by_blasting(goal, Budget::QUICK) {
            Err(Failure::GaveUp) => {}
            decided => return decided,
        }
        if let Some(proof) = self.by_stepping(goal) {
            return Ok(proof);
        }
        self.by_arithmetic(goal, Means::Arithmetic, Some(LONGER_FUEL))
            .map(|(proof, _)| proof)
            .or_else(|_| self.by_blasting(goal, Budget::AMPLE))
    }

    /// With ever more of the facts, while the solver finds a model.
    pub(super) fn by_blasting(&mut self, goal: &Formula, budget: Budget) -> Result<Proof, Failure> {
        let (Some(blasting), mut fresh) = (self.blasting.take(), self.fresh.clone()) else {
            return Err(Failure::GaveUp);
        };
        let mut blaster = Blaster {
            solver: &mut *blasting.solver,
            budget,
        };
        let mut outcome = Err(Failure::GaveUp);
        for stage in self.first().chain([NEAR, FAR]) {
            let (mut problem, whole) = self.problem(goal, &stage, Means::Blasting, &mut fresh);
            outcome = blaster.prove(&mut problem);
            let Err(Failure::Satisfied { cells, faithful }) = &mut outcome else {
                break;
            };
            self.model = Some(std::mem::take(cells));
            *faithful &= whole;
            if whole {
                break;
            }
        }
        (self.blasting, self.fresh) = (Some(blasting), fresh);
        outcome
    }

    fn is_about_words(&self, goal: &Formula) -> bool {
        let near = || self.context.near(self.symbols(goal), NEAREST.reach);
        let fact = |place| &self.context.fact(place).formula;
        self.own(goal).any(is_about_words)
            || (self.context.has_words() && near().into_iter().map(fact).any(is_about_words))
    }
}

//! The proof planner. It searches, and the prover checks: a mistake here loses a proof and cannot make a false one.

mod plan;
mod properties;

pub use plan::{Hypothesis, Plan, Prospect};
pub use properties::{Lemma, Property, whole_variable};

use crate::ir::{FunctionId, Program};
use crate::vc::Condition;
use std::collections::BTreeSet;

/// Decides formulas with no quantifiers.
pub trait Solver {}

/// Plans the conditions of one unit, which should come in their order.
pub struct Planner<'a> {
    program: &'a Program,
    unfoldable: &'a BTreeSet<FunctionId>,
}

impl<'a> Planner<'a> {
    /// `unfoldable` are the logic functions whose [`Property::Unfold`] the theory has at this point.
    pub fn new(program: &'a Program, unfoldable: &'a BTreeSet<FunctionId>) -> Self {
        Planner { program, unfoldable }
    }

    pub fn plan(&mut self, condition: &'a Condition, _solver: Option<&mut dyn Solver>) -> Plan {
        Plan::plain(self.program, condition, Prospect::Doubtful)
    }
}

//! A proof as the planner hands it to a back end.

use crate::ir::{Program, Symbol};
use crate::vc::{Condition, Slice};

#[derive(Clone, Debug)]
pub struct Plan {
    /// The hypotheses that the lemma states.
    pub slice: Slice,
    pub prospect: Prospect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prospect {
    /// The search found a proof.
    Found,
    /// It found none, and the plan is a guess that may work all the same.
    Doubtful,
    /// It found none, and the prover's own tactics would not either.
    Hopeless,
}

impl Plan {
    /// Leaves the search to the prover.
    pub fn plain(program: &Program, condition: &Condition, prospect: Prospect) -> Plan {
        Plan { slice: condition.relevant(program), prospect }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Hypothesis {
    Type(Symbol),
    /// By its place in what the condition knows.
    Fact(usize),
}

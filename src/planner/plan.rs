//! A proof as the planner hands it to a back end.
//!
//! The variables that a proof introduces are free [`Binder`]s, spelled `name#number`.

use super::{Blasted, Property};
use crate::ir::{Argument, Binder, Formula, FunctionId, Program, Symbol, Term};
use crate::vc::{Condition, Slice};
use num_bigint::BigInt;

#[derive(Clone, Debug)]
pub struct Plan {
    /// The hypotheses that the lemma states.
    pub slice: Slice,
    pub proof: Proof,
    pub prospect: Prospect,
    /// Values that may make the condition false, if the SAT solver gave some.
    pub model: Option<Vec<Cell>>,
}

/// The value of a scalar, or of an array at these indices.
#[derive(Clone, Debug)]
pub struct Cell {
    pub symbol: Symbol,
    pub indices: Vec<BigInt>,
    pub value: BigInt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
        Plan {
            slice: condition.relevant(program),
            proof: End::Plain.into(),
            prospect,
            model: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Hypothesis {
    Type(Symbol),
    /// By its place in what the condition knows.
    Fact(usize),
    /// One that the proof introduces.
    Local(usize),
}

/// Steps that each leave one goal, and then the end of that goal.
#[derive(Clone, Debug)]
pub struct Proof {
    pub steps: Vec<Step>,
    pub end: End,
}

impl From<End> for Proof {
    fn from(end: End) -> Proof {
        Proof {
            steps: Vec::new(),
            end,
        }
    }
}

impl Proof {
    pub fn after(mut self, steps: impl IntoIterator<Item = Step>) -> Proof {
        self.steps.splice(..0, steps);
        self
    }

    /// Whether it rests on a SAT solver's refutation.
    pub fn is_blasted(&self) -> bool {
        match &self.end {
            End::Both(proofs) => proofs.iter().any(Proof::is_blasted),
            End::Cases(_, cases) => cases.iter().any(|(_, proof)| proof.is_blasted()),
            end => matches!(end, End::Blasted(_)),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Step {
    /// Takes the variable or premise that the goal starts with.
    Introduce(Pattern),
    /// The goal is a disjunction. Goes on with one side, knowing that the other is false.
    Prefer { right: bool, otherwise: Pattern },
    /// Takes apart a conjunction or an existential.
    Open(Subject, Pattern),
    /// The goal is an existential, and says `claim` of `witnesses`. Goes on knowing that the claim
    /// is false.
    Try {
        witnesses: Vec<Term>,
        claim: Formula,
        otherwise: Pattern,
    },
}

#[derive(Clone, Debug)]
pub enum End {
    Exact(Hypothesis),
    Arithmetic(Arithmetic),
    Blasted(Box<Blasted>),
    /// The goal is a conjunction or an equivalence.
    Both(Box<[Proof; 2]>),
    /// By cases on a disjunction.
    Cases(Subject, Box<[(Pattern, Proof); 2]>),
    /// The prover's own automation.
    Plain,
}

/// The goal follows by arithmetic from formulas with no quantifiers.
#[derive(Clone, Debug)]
pub struct Arithmetic {
    pub from: Vec<Given>,
    /// Whether they are contradictory, so that the goal does not matter.
    pub absurd: bool,
    /// Whether it takes more than treating each product as an unknown.
    pub nonlinear: bool,
}

#[derive(Clone, Debug)]
pub struct Given {
    pub evidence: Evidence,
    /// Whether it is an implication whose premises follow from what is given before it.
    pub premises_follow: bool,
}

/// What is taken apart.
#[derive(Clone, Debug)]
pub enum Subject {
    Stated(Evidence),
    /// A negation, implication or equivalence, after one step towards `and`, `or` and the
    /// quantifiers.
    Classical(Evidence),
    /// The formula holds or it does not.
    Decided(Formula),
}

/// Names the parts of a formula.
#[derive(Clone, Debug)]
pub enum Pattern {
    Unused,
    Variable(Binder),
    /// The number of a [`Hypothesis::Local`].
    Hypothesis(usize),
    Pair(Box<[Pattern; 2]>),
}

/// Why a formula holds: a source, and the way from all that it says to the part that is wanted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Evidence {
    pub source: Source,
    pub path: Vec<Move>,
}

impl From<Source> for Evidence {
    fn from(source: Source) -> Evidence {
        Evidence {
            source,
            path: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Hypothesis(Hypothesis),
    /// A lemma of `coq/Automation/Laws.v` or `coq/Words/WordLaws.v`.
    Law(&'static str),
    Function(FunctionId, Property),
    /// The function gives equal values for equal arguments. The path has two values for each of
    /// them.
    Congruence(Argument),
    /// A conditional term with this test equals one of its branches, which are in the path.
    Conditional(Formula),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// Gives a quantified variable this value.
    At(Argument),
    /// Passes a premise, which stays a premise of the result.
    Past,
    /// Discharges a premise.
    By(Hypothesis),
    /// Takes one side of a conjunction.
    Side { right: bool },
}

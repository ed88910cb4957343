//! The proof planner. It searches, and the prover checks: a mistake here loses a proof and cannot
//! make a false one.
//!
//! `attempt` takes a goal apart. For each part, `ground` turns the hypotheses into clauses with no
//! quantifiers, and `refute` adds to them until `linear` or a [`Solver`] finds a few that are
//! contradictory. `tree` and `leaf` arrange those into a proof, and `prune` drops what it does not
//! use. What that cannot prove of bounded integers, `blast` hands to a SAT solver.

mod attempt;
mod blast;
mod context;
mod cuts;
mod ground;
mod laws;
mod leaf;
mod linear;
mod logic;
mod plan;
mod properties;
mod prune;
mod refute;
mod tree;

pub use blast::{Binding, Blasted, Blasting, Purpose, atoms, is_about_words};
pub use cuts::Cutter;
#[cfg(test)]
pub use linear::Literal;
pub use linear::{Body, Clause, Flag, Form, Ground, Relation, Table, splits, support};
pub use logic::{Shape, inwards, is_atom, is_ground, not, shape, variable};
pub use plan::{
    Arithmetic, Cell, End, Evidence, Given, Hypothesis, Move, Pattern, Plan, Proof, Prospect,
    Source, Step, Subject,
};
pub use properties::{Property, whole_variable};

use crate::ir::{Formula, FunctionId, Program, Term};
use crate::vc::Condition;
use attempt::Attempt;
use context::Context;
use num_bigint::BigInt;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Takes on the problems that are too large for our own search.
pub trait Solver {
    /// The answer must depend on nothing but the query.
    fn solve(&mut self, query: &Query) -> Verdict;
}

pub struct Query<'a> {
    pub forms: &'a [Form],
    pub clauses: &'a [Rc<Clause>],
    /// Whether a monomial is the product of its atoms, or an unknown of its own.
    pub products: bool,
}

pub enum Verdict {
    /// The places of clauses that are contradictory by themselves.
    Core(Vec<usize>),
    /// The value of each form, and flags that meet every choice.
    Model {
        values: Vec<BigInt>,
        raised: BTreeSet<Flag>,
    },
    Unknown,
}

/// The names of the lemmas that a [`Source::Law`] may cite.
pub fn law_names() -> impl Iterator<Item = &'static str> {
    laws::LAWS.keys().copied()
}

/// Whether a law is one of `coq/Words/WordLaws.v`, which a theory loads only when it must.
pub fn is_word_law(name: &str) -> bool {
    laws::LAWS.get(name).is_some_and(|law| law.about_words)
}

/// What the law says of `values`, one for each of its parameters.
pub fn law(name: &str, values: &[Term]) -> Option<Formula> {
    Some(laws::LAWS.get(name)?.at(values))
}

/// Plans the conditions of one unit. It is quickest when they come in their order.
pub struct Planner<'a> {
    program: &'a Program,
    unfoldable: &'a BTreeSet<FunctionId>,
    context: Context,
}

impl<'a> Planner<'a> {
    /// `unfoldable` are the logic functions whose [`Property::Unfold`] the theory has at this
    /// point.
    pub fn new(program: &'a Program, unfoldable: &'a BTreeSet<FunctionId>) -> Self {
        Planner {
            program,
            unfoldable,
            context: Context::default(),
        }
    }

    /// By arithmetic alone.
    pub fn plan(&mut self, condition: &Condition, solver: Option<&mut dyn Solver>) -> Plan {
        self.plan_with(condition, solver, None)
    }

    pub fn plan_with<'s>(
        &mut self,
        condition: &Condition,
        solver: Option<&'s mut (dyn Solver + '_)>,
        blasting: Option<Blasting<'s>>,
    ) -> Plan {
        let solver = solver.map(|solver| solver as &mut dyn Solver);
        self.context.move_to(&condition.known);
        let mut attempt = Attempt::new(self.program, self.unfoldable, &self.context, solver);
        attempt.blasting = blasting;
        match attempt.prove(&condition.goal) {
            Ok(proof) => {
                let (slice, proof) = prune::prune(condition, proof);
                Plan {
                    slice,
                    proof,
                    prospect: attempt.prospect,
                    model: None,
                }
            }
            Err(prospect) => Plan {
                model: attempt.model,
                ..Plan::plain(self.program, condition, prospect)
            },
        }
    }
}

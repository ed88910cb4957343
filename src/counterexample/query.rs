//! Putting questions to a solver. Nothing that it answers reaches a certificate.

use crate::emit::smtlib::{Functions, Problem};
use crate::ir::{Formula, Node, Program};
use crate::vc::{Condition, Slice};
use num_bigint::BigInt;

/// An SMT solver that is spoken to in SMT-LIB.
pub trait ModelFinder {
    /// Forgets all that it was told.
    fn reset(&mut self);
    /// Takes commands that have no answer.
    fn tell(&mut self, commands: &str);
    /// Whether what it was told has a model, if `effort` resource units are enough to say.
    fn satisfiable(&mut self, effort: u32) -> Option<bool>;
    /// The values of integer terms in the last model, or in its best candidate for one.
    fn values(&mut self, terms: &[String]) -> Option<Vec<BigInt>>;
}

/// Every hypothesis of a condition, with the types of all that it mentions.
pub fn whole_context(program: &Program, condition: &Condition) -> Slice {
    let formulas = condition.known.newest_first().map(|(_, fact)| &fact.formula).chain([&condition.goal]);
    let symbols = formulas.flat_map(|formula: &Formula| Node::from(formula).symbols());
    let typed = symbols.filter(|symbol| !program[symbol.variable].ty.cell.range.is_unbounded());
    Slice { typed: typed.collect(), facts: (0..condition.known.len()).collect() }
}

/// Whether the solver finds that the condition holds, whatever the logic functions mean.
pub fn is_valid(program: &Program, condition: &Condition, solver: &mut dyn ModelFinder, effort: u32) -> bool {
    let slice = whole_context(program, condition);
    solver.tell("(push)");
    solver.tell(&Problem::new(program, condition, &slice).text(Functions::Uninterpreted, None));
    let answer = solver.satisfiable(effort);
    solver.tell("(pop)");
    answer == Some(false)
}

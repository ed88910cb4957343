//! Integers as circuits, circuits as clauses, and a SAT solver's refutation of them.
//!
//! `circuit` and `word` mirror `coq/Bits/Circuit.v` and `Word.v` gate for gate, because a
//! refutation names gates by their numbers. Change them together: a difference loses proofs, which
//! the tests on random formulas notice.

mod circuit;
mod propagation;
mod refutation;
mod word;

pub use circuit::{Bit, Circuit};
pub use refutation::Refutation;
pub use word::Word;

use crate::clock;
use std::collections::HashSet;
use std::fmt::Write;

/// A disjunction.
pub type Clause = Vec<Bit>;

/// Nothing that it says is trusted.
pub trait SatSolver {
    /// Decides a problem in DIMACS form, or gives up after so many conflicts.
    fn solve(&mut self, dimacs: &str, conflicts: usize) -> Reply;
}

pub enum Reply {
    /// The bits that are true.
    Satisfiable(Vec<Bit>),
    /// A proof in the DRUP format.
    Unsatisfiable(Vec<Change>),
    Unknown,
}

/// A line of a DRUP proof.
pub enum Change {
    /// The clause follows from the earlier ones by unit propagation.
    Add(Clause),
    Delete(Clause),
}

pub enum Decision {
    Refuted(Refutation),
    /// The value of each wire, by its number.
    Satisfied(Vec<bool>),
    Unknown,
}

/// Whether all `roots` can be true. What the solver says is checked, and it is asked only if unit
/// propagation does not settle the matter.
pub fn decide(
    circuit: &Circuit,
    roots: &[Bit],
    solver: &mut dyn SatSolver,
    conflicts: usize,
) -> Decision {
    clock::checkpoint();
    let mut checker = refutation::Checker::new(circuit, roots);
    if !checker.is_refuted() {
        match solver.solve(&dimacs(circuit, roots), conflicts) {
            Reply::Unsatisfiable(proof) => checker.follow(proof),
            Reply::Satisfiable(bits) => {
                let bits: HashSet<Bit> = bits.into_iter().collect();
                let values = circuit.evaluate(|input| bits.contains(&input));
                if roots.iter().all(|root| root.value(&values)) {
                    return Decision::Satisfied(values);
                }
            }
            Reply::Unknown => {}
        }
    }
    checker
        .refutation()
        .map_or(Decision::Unknown, Decision::Refuted)
}

/// The problem line, a clause for each root, and the clauses of the gates that those depend on.
pub fn dimacs(circuit: &Circuit, roots: &[Bit]) -> String {
    let units = [Bit::TRUE].iter().chain(roots).map(|&root| vec![root]);
    let (mut text, mut count) = (String::new(), 0);
    for clause in units.chain(
        circuit
            .cone(roots)
            .into_iter()
            .flat_map(|wire| circuit.clauses(wire)),
    ) {
        count += 1;
        for bit in clause {
            let _ = write!(text, "{} ", bit.0);
        }
        text.push_str("0\n");
    }
    format!("p cnf {} {count}\n{text}", circuit.next() - 1)
}

//! Conditions as lemmas of plain HOL, and plans as their proofs in Isar.
//!
//! A proof states each formula that it uses, and gets it by named rules, so that only arithmetic is
//! left to search.

mod arithmetic;
mod evidence;
mod laws;
mod notation;
mod script;
mod statement;
mod vocabulary;

pub use arithmetic::BY_CASES;
pub use laws::cited_laws;
pub use notation::{Notation, OPERATORS};
pub use statement::Lemma;
pub use vocabulary::{Vocabulary, function_type};

#[cfg(test)]
mod tests;

//! Coq theories.

pub mod lemma;

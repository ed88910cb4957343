//! The Isabelle back end.

mod prover;
mod real;
mod twins;

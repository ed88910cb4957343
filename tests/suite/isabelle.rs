//! The Isabelle back end.

mod export;
mod prover;
mod reader;
mod real;
mod twins;

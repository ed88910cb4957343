//! Certifies annotated imperative programs with a theorem that Coq checks.
#![allow(dead_code, unused_imports)]

// Data flows down this list: no module imports from one below it.
mod source;

mod ir;

mod lang;

mod vc;

mod interp;

mod hints;

mod emit;

mod counterexample;

mod prover;

mod report;

mod cli;

#[doc(hidden)]
pub use cli::main;

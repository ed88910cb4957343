//! A reader of Isabelle's text that shares nothing with the exporter. It is no Isabelle: it checks no types, and knows
//! only the commands and methods that generated theories use.

pub mod arithmetic;
pub mod links;
pub mod outer;
pub mod proofs;
pub mod rewriting;
pub mod terms;

//! What mSPARK and SPARK share: one syntax tree, its checks, and its lowering to the core.
//!
//! `lower` resolves names and types and builds the core program in one pass. `flow` then checks what needs the call
//! graph: initialisation, globals and aliasing.

mod flow;
mod lower;
mod scope;
pub mod syntax;
mod terms;
pub mod tree;
mod types;
mod value;

pub use lower::{lower_program, lower_units};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dialect {
    Mspark,
    Spark,
}

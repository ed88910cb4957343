//! What mSPARK and SPARK share: one syntax tree, its checks, and its lowering to the core.
//!
//! `lower` resolves names and types and builds the core program in one pass. `flow` then checks what needs the call
//! graph: initialisation, globals and aliasing.

mod flow;
mod lower;
pub mod precedence;
mod scope;
pub mod syntax;
mod terms;
pub mod tokens;
mod types;
mod value;

pub use flow::reads;
pub use lower::{lower_program, lower_units};
pub use terms::{as_formula, can_fail};

use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dialect {
    Mspark,
    Spark,
}

pub fn outside_subset(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        "unsupported",
        span,
        format!("{what} is outside the supported subset of SPARK"),
    )
}

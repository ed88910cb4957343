//! What mSPARK and SPARK share: all that lies between a syntax tree and the core.
//!
//! ```text
//! syntax ─resolve─▶ typed tree ─flow─▶ typed tree ─passes─▶ core
//! ```
//!
//! Every stage goes on past an error, so that one run reports them all.

mod flow;
mod passes;
pub mod precedence;
mod resolve;
pub mod syntax;
mod terms;
pub mod tokens;
pub mod typed;

pub use resolve::{resolve_program, resolve_units};
pub use terms::{as_formula, can_fail};

use crate::ir::Program;
use crate::source::{Diagnostic, Sources, Span};

/// A `for` loop of SPARK with no pragma is unrolled if it has no more rounds than this.
const MOST_UNROLLED_ROUNDS: usize = 20;

pub fn lower(
    mut tree: typed::Tree,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let flow = flow::analyse(&mut tree, diagnostics);
    passes::run(tree, &flow, sources, diagnostics)
}

pub fn outside_subset(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        "unsupported",
        span,
        format!("{what} is outside the supported subset of SPARK"),
    )
}

//! What the front ends have in common.

mod assigned;
mod expected;
mod grammar;
mod limits;
mod near;
mod parse;
mod text;
pub mod tree;

pub use assigned::{Assigned, Havoc};
pub use expected::{printable, unexpected};
pub use grammar::Grammar;
pub use limits::{DEEPEST, fold, number, too_deep};
pub use near::suggesting;
pub use parse::parse;
pub use text::{Lexicon, Text};

use crate::source::{Diagnostic, Span};

/// A result, or the error that prevents it.
pub type Checked<T> = Result<T, Box<Diagnostic>>;

pub fn reject<T>(code: &'static str, span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::error(code, span, message).into())
}

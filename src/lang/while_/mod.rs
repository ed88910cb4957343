//! The While front end.
//!
//! A While certificate is about the [`Tree`], so only the parser is trusted. The lowering repeats
//! `coq/While/Translation.v`, and the certificate fails if the two differ.

mod calls;
mod expression;
mod grammar;
mod lower;
pub mod paper;
mod parse;
pub mod print;
pub mod syntax;
mod trace;

pub use calls::callers_first;
pub use syntax::Tree;
pub use trace::{Style, trace};

use super::Options;
use crate::ir::Program;
use crate::source::{Diagnostic, Sources};

pub fn lower(
    sources: &Sources,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
    tree: &mut Option<Tree>,
) -> Option<Program> {
    let read = Tree {
        textbook: options.textbook,
        ..parse::read(sources, diagnostics)?
    };
    let inlined = calls::check(&read, diagnostics)?;
    Some(lower::lower(tree.insert(read), &inlined))
}

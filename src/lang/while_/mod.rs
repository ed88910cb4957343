//! The While front end.

use super::Options;
use crate::ir::Program;
use crate::source::{Diagnostic, Sources, Span};

#[derive(Debug)]
pub struct Tree;

pub fn lower(
    _sources: &Sources,
    _options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
    _tree: &mut Option<Tree>,
) -> Option<Program> {
    diagnostics.push(Diagnostic::error("unsupported", Span::default(), "While cannot be read yet"));
    None
}

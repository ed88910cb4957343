//! The mSPARK front end.

use super::Options;
use crate::ir::Program;
use crate::source::{Diagnostic, Sources, Span};

pub fn lower(_sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    diagnostics.push(Diagnostic::error("unsupported", Span::default(), "mSPARK cannot be read yet"));
    None
}

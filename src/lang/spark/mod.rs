//! The SPARK front end.

use super::Options;
use crate::ir::Program;
use crate::source::{Diagnostic, Sources, Span};

pub fn lower(_sources: &Sources, _options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    diagnostics.push(Diagnostic::error("unsupported", Span::default(), "SPARK cannot be read yet"));
    None
}

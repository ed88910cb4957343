//! The mini-NIL front end, and the transformations from mini-NIL to mini-NIL.

mod check;
mod expressions;
mod layout;
mod lower;
mod names;
mod parse;
mod transform;

pub use layout::{Layout, Plan, layouts};
pub use transform::{array_free, kernel, simple};

use crate::ir::Program;
use crate::source::{Diagnostic, Severity, Sources};

/// A program has no more operators than this, which keeps the depth of its translation within the
/// stack.
const MOST_OPERATORS: usize = 20_000;

pub fn lower(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let chart = parse::read(sources, diagnostics)?;
    diagnostics.extend(check::jumps(&chart));
    if diagnostics
        .iter()
        .any(|diagnostic| diagnostic.severity == Severity::Error)
    {
        return None;
    }
    let layouts = layouts(&chart)
        .map_err(|error| diagnostics.push(*error))
        .ok()?;
    Some(lower::program(chart, &layouts))
}

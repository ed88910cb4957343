//! Gives each name and operator its meaning, and so builds the typed tree.

use super::syntax::{Program, Unit};
use super::typed::{Dialect, Origin, Tree};
use crate::source::Diagnostic;

pub fn resolve_program(_program: &Program, _diagnostics: &mut Vec<Diagnostic>) -> Tree {
    Tree::new(Dialect::Mspark)
}

/// Each unit follows those that it needs.
pub fn resolve_units(_units: &[(Unit, Origin)], _diagnostics: &mut Vec<Diagnostic>) -> Tree {
    Tree::new(Dialect::Spark)
}

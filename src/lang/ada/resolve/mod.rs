//! Gives each name and operator its meaning, and so builds the typed tree.
//!
//! `declare` walks over declarations and statements. It hands each expression to `build`, the
//! top-down pass of overload resolution, which asks `overloads`, the bottom-up one. All three read
//! the `model` of what has been declared so far: its `names`, the `views` of types, and the tree.
//!
//! Nothing is guessed. A declaration outside the subset keeps its name and profile, so that it
//! hides and overloads as in Ada, and carries the error that each use of it repeats.

mod build;
mod classes;
mod declare;
mod errors;
mod known;
mod model;
mod names;
mod overloads;
mod statics;
mod sweep;
mod views;

use super::syntax::{Program, Unit};
use super::typed::{Dialect, Origin, Tree};
use crate::source::Diagnostic;
use model::Model;

pub fn resolve_program(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Tree {
    let mut model = Model::new(Dialect::Mspark);
    declare::program(&mut model, program, diagnostics);
    model.tree
}

/// Each unit follows those that it needs.
pub fn resolve_units(units: &[(Unit, Origin)], diagnostics: &mut Vec<Diagnostic>) -> Tree {
    let mut model = Model::new(Dialect::Spark);
    declare::units(&mut model, units, diagnostics);
    sweep::sweep(model, diagnostics)
}

//! The SPARK front end: a parser and the search for units. Its checks and lowering are those of
//! `ada`.

mod built_in;
mod units;

use super::Options;
use super::ada::{self, syntax::Unit, typed::Origin};
use crate::ir::Program;
use crate::source::{Diagnostic, FileId, Sources};

pub fn lower(
    sources: &mut Sources,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let mut loader = units::Loader {
        sources,
        options,
        diagnostics,
        units: Vec::new(),
        begun: Default::default(),
    };
    loader.load_input()?;
    let (called_back, units) = (loader.is_called_back(), loader.units);
    let mut tree = ada::resolve_units(&units, diagnostics);
    tree.called_back = called_back;
    Some(ada::lower(tree, diagnostics))
}

fn read(_: &Sources, _: FileId, _: Origin, _: &mut Vec<Diagnostic>) -> Option<Unit> {
    None
}

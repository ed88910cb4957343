//! The SPARK front end: a lexer, a parser and the search for units. The rest is that of `ada`.

mod built_in;
mod callbacks;
mod denotations;
mod files;
mod lexer;
mod parser;
mod units;
mod unset;

pub use denotations::{Denotation, Denotations, UnitFile};

use super::Options;
use super::ada::{self, typed::Origin};
use crate::ir::Program;
use crate::source::{Diagnostic, Sources};
use files::Files;

pub fn lower(
    sources: &mut Sources,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
    denotations: &mut Option<Denotations>,
) -> Option<Program> {
    let mut files = Files { sources, options };
    let units = units::load(&mut files, diagnostics)?;
    let mut tree = ada::resolve_units(&units, diagnostics);
    tree.called_back = callbacks::is_called_back(&units, &mut files);
    tree.left_unset = unset::left_unset(&units, &mut files);
    let mut own = units.iter().filter(|(_, origin)| *origin == Origin::Own);
    let is_all_off = own.any(|(unit, _)| unit.ghosts.are_ignored);
    for (unit, _) in &units {
        if is_all_off || unit.ghosts.are_ignored {
            tree.ignored_ghosts.extend(&unit.ghosts.names);
        }
    }
    *denotations = Some(Denotations::new(&units, &tree.references));
    Some(ada::lower(tree, sources, diagnostics))
}

//! The files that hold units, under the names that GNAT gives them.

use super::parser::parse;
use crate::lang::ada::syntax::{Name, Unit};
use crate::lang::ada::typed::Origin;
use crate::lang::{Found, Options, add_file};
use crate::source::{Diagnostic, Sources};

pub struct Files<'a> {
    pub sources: &'a mut Sources,
    pub options: &'a Options<'a>,
}

impl Files<'_> {
    pub fn find(&self, stem: &str, extension: &str) -> Option<Found> {
        (self.options.find)(&format!("{stem}.{extension}"))
    }

    /// Adds the file to the sources, and gives its unit or else at least one error.
    pub fn read(
        &mut self,
        (name, bytes): Found,
        origin: Origin,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Unit> {
        let file = add_file(self.sources, name, &bytes)
            .map_err(|error| diagnostics.push(*error))
            .ok()?;
        parse(&self.sources.file(file).text, file, origin, diagnostics)
    }
}

/// `a-b` for the unit `A.B`.
pub fn stem(path: &[Name]) -> String {
    path.iter().map(Name::key).collect::<Vec<_>>().join("-")
}

pub fn dotted(path: &[Name]) -> String {
    path.iter()
        .map(|name| name.text.as_str())
        .collect::<Vec<_>>()
        .join(".")
}

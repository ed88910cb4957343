//! Finds both halves of the input, and the units that they need.

use super::built_in;
use super::files::{Files, dotted, stem};
use super::parser::parse;
use crate::lang::ada::outside_subset;
use crate::lang::ada::syntax::{Body, Declaration, Ghosts, Name, Unit};
use crate::lang::ada::typed::Origin;
use crate::source::{Diagnostic, FileId, Span};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

struct Loader<'a, 'f> {
    files: &'a mut Files<'f>,
    diagnostics: &'a mut Vec<Diagnostic>,
    units: Vec<(Unit, Origin)>,
    /// By file stem, whether the unit's specification is among `units` yet.
    begun: HashMap<String, bool>,
}

/// Each unit follows those that it needs. There are none if a file has errors.
pub fn load(files: &mut Files, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<(Unit, Origin)>> {
    let mut loader = Loader {
        files,
        diagnostics,
        units: Vec::new(),
        begun: HashMap::new(),
    };
    loader.input()?;
    Some(loader.units)
}

impl Loader<'_, '_> {
    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.diagnostics.push(error);
        None
    }

    fn input(&mut self) -> Option<()> {
        let input = FileId::default();
        let unit = parse(
            &self.files.sources.file(input).text,
            input,
            Origin::Own,
            self.diagnostics,
        )?;
        if let (true, Declaration::Refused(what, span, _)) = (unit.is_subunit, &unit.declaration) {
            return self.fail(outside_subset(what, *span));
        }
        let own = stem(&unit.path);
        let mut halves: Vec<Unit> = self.other_half(&unit)?.into_iter().chain([unit]).collect();
        halves.sort_by_key(Unit::is_body);
        self.begun.insert(own.clone(), false);
        for half in halves {
            self.push(half, Origin::Own)?;
            self.begun.insert(own.clone(), true);
        }
        Some(())
    }

    /// Its file is named as the input's is, or else after the unit.
    fn other_half(&mut self, unit: &Unit) -> Option<Option<Unit>> {
        let input = PathBuf::from(&self.files.sources.file(FileId::default()).name);
        let given = input.file_stem().unwrap_or_default().to_string_lossy();
        let (own, extension) = (stem(&unit.path), if unit.is_body() { "ads" } else { "adb" });
        for candidate in [&*given, &own] {
            let found = self.files.find(candidate, extension);
            let Some(found) =
                found.filter(|(name, _)| Path::new(name).file_name() != input.file_name())
            else {
                continue;
            };
            let other = self.files.read(found, Origin::Own, self.diagnostics)?;
            if stem(&other.path) == own {
                return Some(Some(other));
            } else if candidate == own {
                return self.fail(misplaced(&other, &unit.path));
            }
        }
        Some(None)
    }

    fn push(&mut self, unit: Unit, origin: Origin) -> Option<()> {
        unit.needs().try_for_each(|path| self.need(path, origin))?;
        self.units.push((unit, origin));
        Some(())
    }

    /// Loads the unit with this name for one of that origin.
    fn need(&mut self, path: &[Name], origin: Origin) -> Option<()> {
        let (stem, name) = (stem(path), dotted(path));
        match self.begun.get(&stem) {
            Some(true) => return Some(()),
            Some(false) => {
                return self.fail(Diagnostic::error(
                    "name",
                    span(path),
                    format!("the unit `{name}` needs itself"),
                ));
            }
            None => self.begun.insert(stem.clone(), false),
        };
        let file = format!("{stem}.ads");
        let found = self
            .files
            .find(&stem, "ads")
            .or_else(|| self.files.find(&stem, "adb"));
        let (found, origin) = match (found, built_in::specification(&file)) {
            (Some(found), _) => (found, Origin::Needed),
            (None, Some(text)) => ((format!("<built-in {name}>"), text.into()), Origin::BuiltIn),
            (None, None) if built_in::is_predefined(&path[0].key()) => {
                self.begun.insert(stem, true);
                self.units.push((not_built_in(path), origin));
                return Some(());
            }
            (None, None) => {
                let message = format!("there is no file `{file}` for the unit `{name}`");
                let help = "put it beside the input, or name its folder with `-I DIR`";
                return self.fail(Diagnostic::error("input", span(path), message).with_help(help));
            }
        };
        let unit = self.files.read(found, origin, self.diagnostics)?;
        if self::stem(&unit.path) != stem {
            return self.fail(misplaced(&unit, path));
        }
        // A profile that names a type through `limited with` could not be matched to its body.
        let is_open = has_function(&unit, |body| matches!(body, Body::Absent))
            && !unit.withs.iter().any(|with| with.is_limited);
        let body = is_open.then(|| self.completions(path)).flatten();
        self.push(unit, origin)?;
        self.begun.insert(stem, true);
        // A body may need a unit that is still waiting for this one. Its functions are then known
        // by their contracts, as if it were not there.
        let is_ready = |body: &Unit| {
            body.needs()
                .all(|path| self.begun.get(&self::stem(path)) != Some(&false))
        };
        match body.filter(is_ready) {
            Some(body) => self.push(body, Origin::Needed),
            None => Some(()),
        }
    }

    /// The body of a needed package, if it completes a function by an expression. It can change
    /// the meaning of no name in the input, so one that cannot be read only draws a warning.
    fn completions(&mut self, path: &[Name]) -> Option<Unit> {
        let (found, mut errors) = (self.files.find(&stem(path), "adb")?, Vec::new());
        let body = self.files.read(found, Origin::Needed, &mut errors);
        if let Some(error) = errors.first() {
            let message = format!(
                "the body of `{}` cannot be read, so only its contracts are known",
                dotted(path)
            );
            let warning = Diagnostic::warning("unchecked", span(path), message);
            self.diagnostics
                .push(warning.with_related(error.span, &error.message));
        }
        body.filter(|body| stem(&body.path) == stem(path) && body.is_body())
            .filter(|body| has_function(body, |body| matches!(body, Body::Expression(_))))
    }
}

fn span(path: &[Name]) -> Span {
    path[0].span.to(path[path.len() - 1].span)
}

fn misplaced(found: &Unit, wanted: &[Name]) -> Diagnostic {
    let message = format!("this file should hold the unit `{}`", dotted(wanted));
    Diagnostic::error("name", found.path[0].span, message)
        .with_related(span(wanted), "it is needed here")
}

/// Stands for a predefined unit that is outside the subset.
fn not_built_in(path: &[Name]) -> Unit {
    let (names, what) = (
        path[path.len() - 1..].to_vec(),
        format!("the unit `{}`", dotted(path)),
    );
    Unit {
        path: path.to_vec(),
        is_private: false,
        is_subunit: false,
        has_subunits: false,
        withs: Vec::new(),
        uses: Vec::new(),
        declaration: Declaration::Unsupported(names, what, span(path)),
        unread: Vec::new(),
        ghosts: Ghosts::default(),
    }
}

/// Whether the unit is a package with a function whose body is of this kind.
fn has_function(unit: &Unit, is_kind: impl Fn(&Body) -> bool) -> bool {
    let Declaration::Package(package) = &unit.declaration else {
        return false;
    };
    package
        .block
        .declarations
        .iter()
        .any(|declaration| match declaration {
            Declaration::Subprogram(it) => it.result.is_some() && is_kind(&it.body),
            _ => false,
        })
}

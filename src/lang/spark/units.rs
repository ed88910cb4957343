//! Finding the files of a unit and of those that it needs, by GNAT's file names.

use super::{Origin, built_in, read};
use crate::lang::ada::syntax::{Body, Declaration, Name, Unit};
use crate::lang::{Options, add_file};
use crate::source::{Diagnostic, FileId, Sources};
use std::collections::{HashMap, HashSet};
use std::path::Path;

pub struct Loader<'a> {
    pub sources: &'a mut Sources,
    pub options: &'a Options<'a>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    /// Each after those that it needs, with whether it is part of the input.
    pub units: Vec<(Unit, Origin)>,
    /// By file stem, whether the unit's specification is among `units` yet.
    pub begun: HashMap<String, bool>,
}

impl Loader<'_> {
    /// `None` if a file has errors.
    pub fn load_input(&mut self) -> Option<()> {
        let input = FileId::default();
        let unit = read(self.sources, input, Origin::Own, self.diagnostics)?;
        let given = Path::new(&self.sources.file(input).name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let (own, extension) = (stem(&unit.path), if unit.is_body() { "ads" } else { "adb" });
        let is_itself = |found: &str| {
            Path::new(found).file_name() == Path::new(&self.sources.file(input).name).file_name()
        };
        let other = [&given, &own].into_iter().find_map(|stem| {
            (self.options.find)(&format!("{stem}.{extension}")).filter(|(name, _)| !is_itself(name))
        });
        let other = match other {
            Some(found) => {
                Some(self.add(found, Origin::Own)?).filter(|other| stem(&other.path) == own)
            }
            None => None,
        };
        let mut halves: Vec<Unit> = other.into_iter().chain([unit]).collect();
        halves.sort_by_key(Unit::is_body);
        self.begun.insert(own.clone(), false);
        for half in halves {
            self.push(half, Origin::Own)?;
            self.begun.insert(own.clone(), true);
        }
        Some(())
    }

    /// Whether a needed unit may call the input, because its body or what that needs names it.
    pub fn is_called_back(&mut self) -> bool {
        let Some((input, _)) = self.units.iter().find(|(unit, own)| {
            *own == Origin::Own && matches!(unit.declaration, Declaration::Package(_))
        }) else {
            return false;
        };
        let (own, mut seen) = (stem(&input.path), HashSet::new());
        let mut pending: Vec<_> = self
            .units
            .iter()
            .filter(|(_, origin)| *origin != Origin::Own)
            .map(|(unit, _)| stem(&unit.path))
            .collect();
        while let Some(next) = pending.pop() {
            // A child sees its parent.
            if next == own || next.starts_with(&format!("{own}-")) {
                return true;
            }
            for extension in ["ads", "adb"]
                .into_iter()
                .filter(|extension| seen.insert(format!("{next}.{extension}")))
            {
                let Some((name, bytes)) = (self.options.find)(&format!("{next}.{extension}"))
                else {
                    continue;
                };
                let file = add_file(self.sources, name, &bytes).ok();
                match file
                    .and_then(|file| read(self.sources, file, Origin::Needed, &mut Vec::new()))
                {
                    Some(unit) if !unit.has_subunits => pending.extend(unit.needs().map(stem)),
                    _ => return true,
                }
            }
        }
        false
    }

    fn push(&mut self, unit: Unit, origin: Origin) -> Option<()> {
        unit.needs()
            .try_for_each(|path| self.load(path, origin == Origin::Own))?;
        self.units.push((unit, origin));
        Some(())
    }

    /// A unit that is missing is an error only if the input names it, or comes to use it.
    fn load(&mut self, path: &[Name], for_input: bool) -> Option<()> {
        let (stem, span) = (stem(path), path[0].span.to(path[path.len() - 1].span));
        let name = path
            .iter()
            .map(|name| name.text.as_str())
            .collect::<Vec<_>>()
            .join(".");
        match self.begun.get(&stem) {
            Some(true) => return Some(()),
            Some(false) => {
                self.diagnostics.push(Diagnostic::error(
                    "name",
                    span,
                    format!("the unit `{name}` needs itself"),
                ));
                return None;
            }
            None => self.begun.insert(stem.clone(), false),
        };
        let (file, find) = (format!("{stem}.ads"), self.options.find);
        let unit = match (
            find(&file).or_else(|| find(&format!("{stem}.adb"))),
            built_in::specification(&file),
        ) {
            (Some(found), _) => self.add(found, Origin::Needed)?,
            (None, Some(text)) => {
                self.add((format!("<built-in {name}>"), text.into()), Origin::BuiltIn)?
            }
            (None, None) if built_in::is_predefined(&path[0].key()) => {
                let declaration = Declaration::Unsupported(
                    path[path.len() - 1..].to_vec(),
                    format!("the unit `{name}`"),
                    span,
                );
                self.begun.insert(stem, true);
                let (path, withs, uses) = (path.to_vec(), Vec::new(), Vec::new());
                let unit = Unit {
                    path,
                    is_private: false,
                    is_subunit: false,
                    has_subunits: false,
                    withs,
                    uses,
                    declaration,
                };
                self.units.push((
                    unit,
                    if for_input {
                        Origin::Own
                    } else {
                        Origin::Needed
                    },
                ));
                return Some(());
            }
            (None, None) => {
                let error = Diagnostic::error(
                    "input",
                    span,
                    format!("there is no file `{file}` for the unit `{name}`"),
                );
                self.diagnostics.push(
                    error.with_help("put it beside the input, or name its folder with `-I DIR`"),
                );
                return None;
            }
        };
        if self::stem(&unit.path) != stem {
            let error = Diagnostic::error(
                "name",
                unit.path[0].span,
                format!("this file should hold the unit `{name}`"),
            );
            self.diagnostics
                .push(error.with_related(span, "it is needed here"));
            return None;
        }
        let body = if has(&unit, |body| matches!(body, Body::Absent)) {
            self.completions(&stem)
        } else {
            None
        };
        self.push(unit, Origin::Needed)?;
        self.begun.insert(stem, true);
        // A body may need a unit that is still waiting for this one. It is then left out, as if it were not there.
        match body.filter(|body| {
            body.withs
                .iter()
                .all(|with| self.begun.get(&self::stem(&with.path)) != Some(&false))
        }) {
            Some(body) => self.push(body, Origin::Needed),
            None => Some(()),
        }
    }

    /// The body of a needed package, if it can be read and completes a function by an expression.
    fn completions(&mut self, stem: &str) -> Option<Unit> {
        let (name, bytes) = (self.options.find)(&format!("{stem}.adb"))?;
        let file = add_file(self.sources, name, &bytes).ok()?;
        read(self.sources, file, Origin::Needed, &mut Vec::new())
            .filter(|body| has(body, |body| matches!(body, Body::Expression(_))))
    }

    fn add(&mut self, (name, bytes): (String, Vec<u8>), origin: Origin) -> Option<Unit> {
        let file = add_file(self.sources, name, &bytes)
            .map_err(|error| self.diagnostics.push(*error))
            .ok()?;
        read(self.sources, file, origin, self.diagnostics)
    }
}

fn stem(path: &[Name]) -> String {
    path.iter().map(Name::key).collect::<Vec<_>>().join("-")
}

/// Whether the unit is a package with a function whose body is of this kind.
fn has(unit: &Unit, kind: impl Fn(&Body) -> bool) -> bool {
    let Declaration::Package(package) = &unit.declaration else {
        return false;
    };
    package.block
        .declarations
        .iter()
        .any(|declaration| matches!(declaration, Declaration::Subprogram(it) if it.result.is_some() && kind(&it.body)))
}

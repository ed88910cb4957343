//! A copy of the sources for GNAT, in a folder of its own.
//!
//! It is the text that we read, with the same offsets, as UTF-8 and under plain names. So GNAT
//! writes nothing beside the source, and the user's file names and encodings do not matter.

use super::ali;
use super::comparison::{Declared, Use};
use crate::lang::{Denotations, UnitFile};
use crate::prover::scratch::Scratch;
use crate::source::{FileId, Sources, Span};
use std::collections::{BTreeSet, HashMap};
use std::ffi::OsString;
use std::io;
use std::path::Path;

/// SPARK's own library is built in here, and is no part of GNAT.
const SPARK_LIBRARY: [(&str, &str); 2] = [
    ("spark.ads", "package SPARK with Pure is end SPARK;"),
    (
        "spark-big_integers.ads",
        "with Ada.Numerics.Big_Numbers.Big_Integers;\n\
         package SPARK.Big_Integers renames Ada.Numerics.Big_Numbers.Big_Integers;",
    ),
];

/// GNAT would check SPARK's rules on where its code may stand, which change no name.
const SETTINGS: &str = "pragma Ignore_Pragma (SPARK_Mode);\n";

pub struct Copies<'a> {
    folder: Scratch,
    sources: &'a Sources,
    /// By file name.
    copies: HashMap<String, Copied<'a>>,
    /// The names of those in which we resolved a name.
    compared: Vec<String>,
}

pub struct Copied<'a> {
    pub original: &'a UnitFile,
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

impl<'a> Copies<'a> {
    pub fn write(ours: &'a Denotations, sources: &'a Sources) -> io::Result<Copies<'a>> {
        let folder = Scratch::new("vouchsafe-gnat")?;
        let resolved: BTreeSet<FileId> = ours.names.iter().map(|name| name.at.file).collect();
        let (mut copies, mut compared, mut naming) =
            (HashMap::new(), Vec::new(), SETTINGS.to_owned());
        for original in &ours.files {
            let source = sources.file(original.file);
            // An imported library subprogram has a body for us, and none for GNAT.
            let is_body = original.is_body && !source.name.to_lowercase().ends_with(".ads");
            let (extension, part) = if is_body {
                ("adb", "Body")
            } else {
                ("ads", "Spec")
            };
            let copy = Copied::new(
                original,
                format!("unit{}.{extension}", original.file.0),
                &source.text,
            );
            std::fs::write(folder.path().join(&copy.name), &copy.text)?;
            naming += &format!(
                "pragma Source_File_Name ({}, {part}_File_Name => \"{}\");\n",
                original.unit, copy.name
            );
            if original.is_own || resolved.contains(&original.file) {
                compared.push(copy.name.clone());
            }
            copies.insert(copy.name.clone(), copy);
        }
        for (name, text) in [("gnat.adc", &*naming)].into_iter().chain(SPARK_LIBRARY) {
            std::fs::write(folder.path().join(name), text)?;
        }
        Ok(Copies {
            folder,
            sources,
            copies,
            compared,
        })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn compared(&self) -> impl Iterator<Item = &Copied<'a>> {
        self.compared.iter().map(|name| &self.copies[name])
    }

    /// The files to compile, and the folders in which GNAT may read those that we did not:
    /// subunits, the bodies of generics, and what a `limited with` names.
    pub fn arguments(&self) -> Vec<OsString> {
        let originals = self
            .copies
            .values()
            .map(|copy| &self.sources.file(copy.original.file).name);
        let folders: BTreeSet<_> = originals
            .filter_map(|name| Some(std::path::absolute(name).ok()?.parent()?.to_owned()))
            .collect();
        let includes = folders
            .iter()
            .map(|folder| ["-aI".as_ref(), folder.as_os_str()].into_iter().collect());
        let compiled: BTreeSet<_> = self
            .compared()
            .map(|copy| self.compiled_with(copy))
            .collect();
        includes
            .chain(compiled.into_iter().map(OsString::from))
            .collect()
    }

    /// The file whose cross-references hold this one's: a body's hold those of its specification.
    fn compiled_with<'c>(&'c self, copy: &'c Copied) -> &'c str {
        let is_body = |other: &&Copied| {
            other.name.ends_with("adb")
                && other
                    .original
                    .unit
                    .eq_ignore_ascii_case(&copy.original.unit)
        };
        &self.compared().find(is_body).unwrap_or(copy).name
    }

    /// The uses that GNAT found in this file, if it compiled it.
    pub fn references(&self, copy: &Copied) -> Option<Vec<Use>> {
        let ali = std::fs::read(
            self.folder()
                .join(self.compiled_with(copy))
                .with_extension("ali"),
        )
        .ok()?;
        let ali = String::from_utf8_lossy(&ali);
        let uses = ali::uses(&ali)?
            .into_iter()
            .filter(|it| it.at.file == copy.name);
        uses.map(
            |ali::Reference {
                 at,
                 entity,
                 is_completion,
             }| {
                let declared = match self.copies.get(entity.place.file) {
                    Some(home) => Declared::At(home.span(entity.place)?),
                    None => Declared::In(entity.unit.to_owned()),
                };
                Some(Use {
                    at: copy.span(at)?,
                    name: entity.name.to_owned(),
                    declared,
                    is_completion,
                })
            },
        )
        .collect()
    }

    /// A message of GNAT's, with the name of the user's file in place of the copy's.
    pub fn in_users_terms(&self, message: &str) -> String {
        let located = message
            .split_once(':')
            .and_then(|(name, rest)| Some((self.copies.get(name)?, rest)));
        located.map_or(message.to_owned(), |(copy, rest)| {
            format!("{}:{rest}", self.sources.file(copy.original.file).name)
        })
    }
}

impl<'a> Copied<'a> {
    /// GNAT counts a tab as up to eight columns, and has rules of its own for odd line ends.
    fn new(original: &'a UnitFile, name: String, source: &str) -> Self {
        let mut text = String::with_capacity(source.len());
        for c in source.chars() {
            match c {
                '\u{b}' | '\u{c}' | '\u{1a}' => text.push('\n'),
                '\t' | '\u{85}' | '\u{2028}' | '\u{2029}' => {
                    text.push_str(&" ".repeat(c.len_utf8()))
                }
                _ => text.push(c),
            }
        }
        let ends = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(ends).collect();
        Copied {
            original,
            name,
            text,
            line_starts,
        }
    }

    /// The character in that place.
    fn span(&self, place: ali::Place) -> Option<Span> {
        let line = *self.line_starts.get(place.line.checked_sub(1)?)?;
        let (at, c) = self.text[line..]
            .char_indices()
            .nth(place.column.checked_sub(1)?)?;
        let (file, start) = (self.original.file, line + at);
        Some(Span {
            file,
            start,
            end: start + c.len_utf8(),
        })
    }
}

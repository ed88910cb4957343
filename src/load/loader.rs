//! From an input to a checked program, with the other files that it needs.

use super::{Files, Input};
use crate::ir::Program;
use crate::lang::{self, Denotations, Language, Lowered, while_};
use crate::source::{Diagnostic, Sources, Span};
use clap::ValueEnum;
use std::path::{Path, PathBuf};

/// How programs are read.
#[derive(Clone, Debug, Default)]
pub struct Loader {
    /// The language of every input, whatever its extension.
    pub language: Option<Language>,
    /// Where SPARK units are sought, after the input's own folder.
    pub include: Vec<PathBuf>,
    /// In While, a loop keeps only its invariant.
    pub textbook: bool,
    pub files: Files,
}

/// What was read for an input, and what the checks said of it, whether or not they accepted it.
pub struct Reading {
    pub language: Option<Language>,
    /// The input comes first. It is empty if it could not be read.
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// There is a program exactly when no diagnostic is an error.
    pub loaded: Option<Loaded>,
}

/// A program that has passed its language's checks.
pub struct Loaded {
    /// The file that the user named. Its proofs stand beside it.
    pub path: PathBuf,
    pub program: Program,
    /// A While program as it was written, which its theorem is about.
    pub while_tree: Option<while_::Tree>,
    /// What the names of a SPARK unit denote.
    pub denotations: Option<Denotations>,
}

impl Loader {
    pub fn load(&self, input: &Input) -> Reading {
        let language = self.language.or_else(|| Language::of(&input.path));
        let lowered = self.lower(input, language).unwrap_or_else(|problem| {
            let mut unread = Lowered::default();
            unread
                .sources
                .add(input.path.display().to_string(), String::new());
            unread
                .diagnostics
                .push(Diagnostic::error("input", Span::default(), problem));
            unread
        });
        Reading {
            language,
            sources: lowered.sources,
            diagnostics: lowered.diagnostics,
            loaded: lowered.program.map(|program| Loaded {
                path: input.path.clone(),
                program,
                while_tree: lowered.while_tree,
                denotations: lowered.denotations,
            }),
        }
    }

    /// The error says why no front end could be started.
    fn lower(&self, input: &Input, language: Option<Language>) -> Result<Lowered, String> {
        let bytes = input
            .problem
            .clone()
            .map_or_else(|| self.files.read(&input.path), Err)?;
        let language = language.ok_or_else(no_language)?;
        if self.textbook && language != Language::While {
            return Err("`--textbook` is only for While programs".to_owned());
        }
        let find = |name: &str| {
            let path = self.neighbour(&input.path, name)?;
            Some((path.display().to_string(), self.files.read(&path).ok()?))
        };
        let options = lang::Options {
            textbook: self.textbook,
            find: &find,
        };
        let name = input.path.display().to_string();
        Ok(lang::lower_with(language, &name, &bytes, &options))
    }

    /// The file called `name`, beside `input` or else in an included folder.
    fn neighbour(&self, input: &Path, name: &str) -> Option<PathBuf> {
        std::iter::once(input.parent().unwrap_or(Path::new("")))
            .chain(self.include.iter().map(PathBuf::as_path))
            .find_map(|folder| self.files.find(folder, name))
    }
}

fn no_language() -> String {
    let values = Language::value_variants()
        .iter()
        .filter_map(ValueEnum::to_possible_value);
    let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
    format!(
        "the file's extension names no language; give `--lang` one of: {}",
        names.join(", ")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    const USER: &str =
        "with Limits; procedure Main is X : Integer := Limits.Most; begin null; end;";
    const LIMITS: &str = "package Limits is Most : constant := 9; end Limits;";

    #[test]
    fn unsaved_text_stands_in_for_the_input_and_for_its_neighbours() {
        let folder = tempfile::tempdir().unwrap();
        let main = folder.path().join("main.adb");
        std::fs::write(&main, "not Ada").unwrap();
        let mut loader = Loader::default();
        let accepts = |loader: &Loader| loader.load(&Input::file(&main)).loaded.is_some();

        loader.files.set_unsaved(&main, USER.to_owned());
        assert!(!accepts(&loader), "the package is nowhere");
        let limits = folder.path().join("./LIMITS.ads");
        loader.files.set_unsaved(&limits, LIMITS.to_owned());
        assert!(accepts(&loader));
        assert_eq!(std::fs::read_to_string(&main).unwrap(), "not Ada");
    }
}

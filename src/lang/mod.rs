//! The input languages. Each is a grammar, its checks and a lowering to the core.

mod ada;
mod ifc;
mod mspark;
pub mod nil;
mod shared;
mod spark;
mod sunrise;
pub mod while_;

pub use mspark::print as as_mspark;
pub use spark::{Denotation, Denotations, UnitFile};

use crate::ir::Program;
use crate::source::{Diagnostic, FileId, Severity, Sources, Span, decode};
use std::path::Path;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "snake_case")]
pub enum Language {
    Mspark,
    Spark,
    Ifc,
    While,
    Sunrise,
    Nil,
}

impl Language {
    /// The language that a file's extension stands for, in any letter case.
    pub fn of(path: &Path) -> Option<Language> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "mspark" => Some(Language::Mspark),
            "ads" | "adb" => Some(Language::Spark),
            "ifc" => Some(Language::Ifc),
            "while" => Some(Language::While),
            "sun" => Some(Language::Sunrise),
            "nil" => Some(Language::Nil),
            _ => None,
        }
    }
}

/// The path to show for a file, and its contents.
pub type Found = (String, Vec<u8>);

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// In While, a loop keeps only its invariant.
    pub textbook: bool,
    /// Looks for a file name such as `stack.ads`, in any letter case, beside the input and then in
    /// the `-I` folders.
    pub find: &'a dyn Fn(&str) -> Option<Found>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Options {
            textbook: false,
            find: &|_| None,
        }
    }
}

/// What a front end made of a file. There is a program exactly when no diagnostic is an error.
#[derive(Debug, Default)]
pub struct Lowered {
    pub sources: Sources,
    pub program: Option<Program>,
    /// In the order of their positions.
    pub diagnostics: Vec<Diagnostic>,
    /// A While program as it was written.
    pub while_tree: Option<while_::Tree>,
    /// What the names of a SPARK unit denote.
    pub denotations: Option<Denotations>,
}

/// As [`lower_with`], for a program that is all in one file.
pub fn lower(language: Language, name: &str, bytes: &[u8]) -> Lowered {
    lower_with(language, name, bytes, &Options::default())
}

/// Decodes, parses, checks and lowers the contents of the file called `name`.
pub fn lower_with(language: Language, name: &str, bytes: &[u8], options: &Options) -> Lowered {
    let mut lowered = Lowered::default();
    let Lowered {
        sources,
        program,
        diagnostics,
        while_tree,
        denotations,
    } = &mut lowered;
    match add_file(sources, name.to_owned(), bytes) {
        Err(unreadable) => diagnostics.push(*unreadable),
        Ok(_) => {
            *program = match language {
                Language::Mspark => mspark::lower(sources, diagnostics),
                Language::Spark => spark::lower(sources, options, diagnostics, denotations),
                Language::Ifc => ifc::lower(sources, options, diagnostics),
                Language::While => while_::lower(sources, options, diagnostics, while_tree),
                Language::Sunrise => sunrise::lower(sources, options, diagnostics),
                Language::Nil => nil::lower(sources, diagnostics),
            }
        }
    }
    diagnostics.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    diagnostics.dedup();
    if diagnostics
        .iter()
        .any(|diagnostic| diagnostic.severity == Severity::Error)
    {
        *program = None;
    }
    keep_first_errors(diagnostics);
    lowered
}

/// Nobody reads more, and to show them all can take minutes.
fn keep_first_errors(diagnostics: &mut Vec<Diagnostic>) {
    const MOST_ERRORS: usize = 200;
    let mut errors = diagnostics
        .iter()
        .enumerate()
        .filter(|(_, diagnostic)| diagnostic.severity == Severity::Error);
    if let Some((place, first)) = errors.nth(MOST_ERRORS) {
        let message = format!(
            "errors from here on are not shown: there are {} more",
            1 + errors.count()
        );
        let rest = Diagnostic::note("limit", first.span, message);
        diagnostics.splice(place.., [rest]);
    }
}

/// A file that cannot be read is added too, empty, so that the error has a place.
fn add_file(sources: &mut Sources, name: String, bytes: &[u8]) -> shared::Checked<FileId> {
    let (text, fault) = match decode(bytes) {
        Ok(text) if text.trim().is_empty() => (text, Some("the file is empty".to_owned())),
        Ok(text) => (text, None),
        Err(why) => (String::new(), Some(why.to_string())),
    };
    let file = sources.add(name, text);
    fault.map_or(Ok(file), |why| {
        shared::reject(
            "input",
            Span {
                file,
                start: 0,
                end: 0,
            },
            why,
        )
    })
}

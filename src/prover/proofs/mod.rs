//! The proofs that a user keeps beside a program.

mod append;
mod outline;
mod review;

pub use append::{Appender, lock, unwritable};
pub use outline::{Ending, Outline, blank};
pub use review::{Review, remove_obsolete};

use super::Trouble;
use crate::emit::coq::UsersFile;
use std::fs;
use std::path::{Path, PathBuf};

pub const MAIN_FILE: &str = "Proofs";

/// A user's file with one of these names could stand in for one of ours, or for a standard axiom.
const RESERVED: &str = "\
    Program Conditions Unfolding Shared Lemmas Links Correct Vouchsafe Coq Stdlib Core Correctness Logic Syntax \
    Semantics Classical_Prop FunctionalExtensionality";

/// `sum.proofs`, for `sum.mspark`.
pub fn folder_of(program: &Path) -> PathBuf {
    program.with_extension("proofs")
}

pub fn path_of(program: &Path, name: &str) -> PathBuf {
    folder_of(program).join(format!("{name}.v"))
}

/// `Proofs.v` and the files beside it that it requires, each after those that it requires itself.
pub fn read(program: &Path) -> Result<Vec<UsersFile>, Trouble> {
    let mut files = Vec::new();
    visit(program, MAIN_FILE, &mut Vec::new(), &mut files)?;
    Ok(files)
}

fn visit(program: &Path, name: &str, seen: &mut Vec<String>, files: &mut Vec<UsersFile>) -> Result<(), Trouble> {
    if seen.iter().any(|other| other == name) || is_reserved(name) {
        return Ok(());
    }
    seen.push(name.to_owned());
    let Some(text) = text_of(&path_of(program, name))? else { return Ok(()) };
    for required in Outline::of(&text).required {
        visit(program, &required, seen, files)?;
    }
    files.push(UsersFile { name: name.to_owned(), text });
    Ok(())
}

/// `None` if there is no such file.
pub fn text_of(path: &Path) -> Result<Option<String>, Trouble> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace("\r\n", "\n"))),
        Err(_) if !path.exists() => Ok(None),
        Err(error) => Err(Trouble::System(format!("cannot read `{}`: {error}", path.display()))),
    }
}

fn is_reserved(name: &str) -> bool {
    name.starts_with("Part_") || RESERVED.split_whitespace().any(|reserved| reserved == name)
}

//! `Proofs.v`, and the files beside it that it requires.

mod outline;
mod review;

pub use outline::{Ending, Outline};
pub use review::{Review, remove_obsolete};

use crate::emit::coq::UsersFile;
use crate::prover::Trouble;
use crate::prover::proofs::{folder_of, text_of};
use std::path::{Path, PathBuf};

pub const MAIN_FILE: &str = "Proofs";

/// A user's file with one of these names could stand in for one of ours, or for a standard axiom.
const RESERVED: &str = "\
    Program Conditions Unfolding Shared Lemmas Links Correct Vouchsafe Coq Stdlib Core Correctness Logic Syntax \
    Semantics Classical_Prop FunctionalExtensionality";

pub fn path_of(program: &Path, name: &str) -> PathBuf {
    folder_of(program).join(format!("{name}.v"))
}

/// `Proofs.v` and the files beside it that it requires, each after those that it requires itself.
pub fn read(program: &Path) -> Result<Vec<UsersFile>, Trouble> {
    let mut files = Vec::new();
    visit(program, MAIN_FILE, &mut Vec::new(), &mut files)?;
    Ok(files)
}

fn visit(
    program: &Path,
    name: &str,
    seen: &mut Vec<String>,
    files: &mut Vec<UsersFile>,
) -> Result<(), Trouble> {
    if seen.iter().any(|other| other == name) || is_reserved(name) {
        return Ok(());
    }
    seen.push(name.to_owned());
    let Some(text) = text_of(&path_of(program, name))? else {
        return Ok(());
    };
    for required in Outline::of(&text).required {
        visit(program, &required, seen, files)?;
    }
    files.push(UsersFile {
        name: name.to_owned(),
        text,
    });
    Ok(())
}

fn is_reserved(name: &str) -> bool {
    name.starts_with("Part_") || RESERVED.split_whitespace().any(|reserved| reserved == name)
}

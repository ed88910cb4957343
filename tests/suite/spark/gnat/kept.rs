//! Keeps each trial that does not simply agree, in a folder of `target/against-gnat`.

use super::trial::{Trial, caller};
use super::verdict::Verdict;
use super::world::World;
use crate::support::repository;

const FOLDER: &str = "target/against-gnat";

pub fn clear() {
    std::fs::remove_dir_all(repository(FOLDER)).ok();
}

/// Writes the trial's files, with a note of its verdict. Gives the part of them that is to be read.
pub fn keep(world: &World, number: usize, trial: &Trial, verdict: &Verdict) -> String {
    let folder = repository(&format!("{FOLDER}/{number}"));
    let (note, input) = match verdict {
        Verdict::Agrees(_) => return String::new(),
        Verdict::AgreesIfOpaque => ("GNAT leaves out a check", None),
        Verdict::Illegal(message) | Verdict::Refused(message) => (message.as_str(), None),
        Verdict::Differs(difference) => (difference.details.as_str(), Some(difference.input)),
    };
    let mut files = trial.files(world);
    files.push(("note.txt".to_owned(), format!("{note}\n")));
    let shown = files
        .iter()
        .map(|(name, text)| format!("--  {name}\n{text}"));
    let shown = format!(
        "Trial {number}, kept in {folder}\n{}",
        String::from_iter(shown)
    );
    files.extend(input.map(|input| ("main.adb".to_owned(), caller(world, trial, input))));
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(&folder).unwrap();
    for (name, text) in files {
        std::fs::write(format!("{folder}/{name}"), text).unwrap();
    }
    shown
}

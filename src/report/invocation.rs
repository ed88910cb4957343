//! The shell command that repeats a run.

use crate::ir::Program;
use crate::lang::Language;
use crate::vc::Owner;
use clap::ValueEnum;
use std::path::{Path, PathBuf};

/// How the user named a program on the command line.
#[derive(Clone, Copy)]
pub struct Invocation<'a> {
    pub file: &'a str,
    pub language: Option<Language>,
    pub include: &'a [PathBuf],
}

impl Invocation<'_> {
    /// The command that runs `owner` on these inputs.
    pub fn run_command(
        self,
        program: &Program,
        owner: Owner,
        inputs: &[(String, String)],
        seed: Option<u64>,
    ) -> String {
        let file = self.file;
        let path = if file.starts_with('-') {
            format!("./{file}")
        } else {
            file.to_owned()
        };
        let mut words = vec!["vouchsafe".to_owned(), "run".to_owned(), path];
        let unusual = self
            .language
            .filter(|&language| Language::of(Path::new(file)) != Some(language));
        if let Some(language) = unusual.and_then(|language| language.to_possible_value()) {
            words.extend(["--lang".to_owned(), language.get_name().to_owned()]);
        }
        words.extend(
            self.include
                .iter()
                .flat_map(|folder| ["-I".to_owned(), folder.display().to_string()]),
        );
        if program.main.map(Owner::Procedure) != Some(owner) && program.flowchart.is_none() {
            words.extend(["--call".to_owned(), owner.name(program).to_owned()]);
        }
        words.extend(
            inputs
                .iter()
                .flat_map(|(name, value)| ["--set".to_owned(), format!("{name}={value}")]),
        );
        words.extend(
            seed.iter()
                .flat_map(|seed| ["--seed".to_owned(), seed.to_string()]),
        );
        words
            .iter()
            .map(|word| shell_word(word))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

fn shell_word(word: &str) -> String {
    let plain = !word.starts_with('=')
        && word
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "=_-./".contains(c));
    if plain {
        word.to_owned()
    } else {
        shlex::try_quote(word).unwrap_or_default().into_owned()
    }
}

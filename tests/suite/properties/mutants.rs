//! The examples and test programs, each with one slip that a person might make.

use super::grammar::is_in_word;
use crate::support::repository;
use fastrand::Rng;
use std::path::PathBuf;
use walkdir::WalkDir;

/// Larger programs take too long to certify.
const LARGEST: u64 = 1200;

/// Each is mistaken for another of its row.
const ALIKE: [&[&str]; 12] = [
    &["<", "<=", ">", ">=", "="],
    &["+", "-", "*"],
    &["/", "mod", "rem"],
    &["/=", "="],
    &["and", "or"],
    &["&&", "||"],
    &["&", "|"],
    &["/\\", "\\/"],
    &["all", "some"],
    &["forall", "exists"],
    &["First", "Last"],
    &["Min", "Max"],
];

pub fn originals() -> Vec<PathBuf> {
    let files = ["examples", "tests/programs"]
        .map(|folder| WalkDir::new(repository(folder)).sort_by_file_name());
    let small = files
        .into_iter()
        .flatten()
        .flatten()
        .filter(|file| file.metadata().unwrap().len() <= LARGEST);
    let languages = ["mspark", "adb", "ifc", "while", "sun", "nil"];
    small
        .map(|file| file.into_path())
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| languages.iter().any(|known| extension == *known))
        })
        .collect()
}

pub fn mutant(source: &str, random: &mut Rng) -> String {
    let mut lines: Vec<String> = source.lines().map(str::to_owned).collect();
    let is_comment = |line: &str| {
        ["-- ", "//", "(*"]
            .iter()
            .any(|sign| line.trim_start().starts_with(sign))
    };
    loop {
        let place = random.usize(..lines.len());
        if !is_comment(&lines[place])
            && let Some(line) = slip(&lines[place], random)
        {
            lines[place] = line;
            return lines.join("\n");
        }
    }
}

fn slip(line: &str, random: &mut Rng) -> Option<String> {
    let class = |c: u8| {
        (
            is_in_word(c.into()) || !c.is_ascii(),
            b"<>=/\\&|:-".contains(&c),
        )
    };
    let tokens = line
        .as_bytes()
        .chunk_by(|&a, &b| class(a) == class(b) && class(a) != (false, false));
    let mut tokens: Vec<String> = tokens
        .map(|token| String::from_utf8_lossy(token).into_owned())
        .collect();
    let (place, other) = (
        random.choice(0..tokens.len())?,
        random.choice(&tokens)?.clone(),
    );
    let is_name = |token: &str| token.starts_with(char::is_alphabetic);
    let token = tokens[place].as_str();
    tokens[place] = match (
        ALIKE.iter().find(|row| row.contains(&token)),
        token.parse::<u64>(),
    ) {
        (Some(row), _) => (*random.choice(*row)?).to_owned(),
        (_, Ok(number)) => number
            .saturating_add_signed(random.choice([-1, 1])?)
            .to_string(),
        _ if token == ":=" && line.trim_end().ends_with(';') && random.u8(..3) == 0 => {
            return Some(String::new());
        }
        _ if line.contains(":=") && is_name(token) && is_name(&other) => other,
        _ => return None,
    };
    Some(tokens.concat()).filter(|changed| changed != line)
}

//! Which programs the paths on a command line stand for.

use crate::lang::Language;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use walkdir::{DirEntry, WalkDir};

/// A program that is still to be read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub path: PathBuf,
    /// Why there is nothing to read, for a folder that has no program or cannot be searched.
    pub(super) problem: Option<String>,
}

impl Input {
    pub fn file(path: &Path) -> Input {
        Input {
            path: path.to_owned(),
            problem: None,
        }
    }
}

/// The named files and the programs in the named folders, each once, in an order that is the same
/// on every machine.
pub fn find(paths: &[PathBuf], only: Option<Language>) -> Vec<Input> {
    let mut seen = HashSet::new();
    let found = paths.iter().flat_map(|path| {
        if path.is_dir() {
            search(path, only)
        } else {
            vec![Input::file(path)]
        }
    });
    found
        .filter(|input| {
            seen.insert(
                input
                    .path
                    .canonicalize()
                    .unwrap_or_else(|_| input.path.clone()),
            )
        })
        .collect()
}

fn search(folder: &Path, only: Option<Language>) -> Vec<Input> {
    let is_program = |path: &Path| {
        Language::of(path).is_some_and(|language| only.is_none_or(|only| only == language))
    };
    let mut visited = HashSet::new();
    // Links can lead to one folder by very many ways, even without a cycle.
    let wanted = |entry: &DirEntry| {
        (entry.depth() == 0 || !is_passed_over(entry))
            && (!entry.file_type().is_dir()
                || entry
                    .path()
                    .canonicalize()
                    .map_or(true, |real| visited.insert(real)))
    };
    let entries = WalkDir::new(folder)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(wanted);
    let found = entries.filter_map(|entry| match entry {
        Ok(entry) => (entry.file_type().is_file() && is_program(entry.path()))
            .then(|| Input::file(entry.path())),
        Err(error) => {
            let (path, cause) = (error.path()?, error.io_error()?);
            let problem = Some(format!("cannot read `{}`: {cause}", path.display()));
            let hidden = error.depth() > 0
                && path
                    .file_name()
                    .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            (!hidden && (path.is_dir() || is_program(path))).then(|| Input {
                path: path.to_owned(),
                problem,
            })
        }
    });
    let mut found: Vec<Input> = found.collect();
    drop_specs_with_bodies(&mut found);
    if found.is_empty() {
        found.push(Input {
            path: folder.to_owned(),
            problem: Some("this folder holds no program".to_owned()),
        });
    }
    found
}

/// The two files of a SPARK unit are one program.
fn drop_specs_with_bodies(found: &mut Vec<Input>) {
    let unit = |input: &Input, half: &str| {
        let is_half = input
            .path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case(half));
        is_half.then(|| {
            input.path.with_file_name(
                input
                    .path
                    .file_stem()
                    .unwrap_or_default()
                    .to_ascii_lowercase(),
            )
        })
    };
    let bodies: HashSet<PathBuf> = found
        .iter()
        .filter_map(|input| unit(input, "adb"))
        .collect();
    found.retain(|input| unit(input, "ads").is_none_or(|unit| !bodies.contains(&unit)));
}

fn is_passed_over(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    name.starts_with('.')
        || (entry.file_type().is_dir() && (name == "target" || name.ends_with(".proofs")))
}

/// One of several machines' shares of the programs.
#[derive(Clone, Copy)]
pub struct Shard {
    /// Which share this is, counted from 1.
    index: usize,
    count: usize,
}

impl Shard {
    /// Deals the programs out in turn. Every shard hears of a folder that could not be searched.
    pub fn select(self, mut inputs: Vec<Input>) -> Vec<Input> {
        let mut turns = (1..=self.count).cycle();
        inputs.retain(|input| input.problem.is_some() || turns.next() == Some(self.index));
        inputs
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        let shard = numbers.map(|(index, count)| Shard { index, count });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with 1 <= I <= N, as in 2/4")
    }
}

//! Finding programs, and reading them.

use super::Common;
use crate::ir::Program;
use crate::lang::{self, Language, while_};
use crate::prover::{Subject, threads};
use crate::report::{Report, Verdict};
use crate::source::LARGEST_FILE;
use clap::ValueEnum;
use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use walkdir::{DirEntry, WalkDir};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub path: PathBuf,
    /// Why there is nothing to read, for a folder that has no program or cannot be searched.
    problem: Option<String>,
}

/// A program that was accepted.
pub struct Loaded {
    pub program: Program,
    pub while_tree: Option<while_::Tree>,
}

impl Loaded {
    pub fn subject<'a>(&'a self, path: &'a Path, report: &'a Report) -> Subject<'a> {
        Subject {
            path,
            sources: &report.sources,
            program: &self.program,
            while_tree: self.while_tree.as_ref(),
        }
    }
}

impl Input {
    pub fn file(path: &Path) -> Input {
        Input {
            path: path.to_owned(),
            problem: None,
        }
    }

    /// Reads and checks the program, and hands it to `work` unless it is rejected. A panic becomes the report.
    pub fn process(&self, common: &Common, work: impl FnOnce(Report, &Loaded) -> Report) -> Report {
        let processed = threads::guarded(|| match self.load(common) {
            (report, Some(loaded)) => work(report, &loaded),
            (report, None) => report,
        });
        processed.unwrap_or_else(|bug| Report::unread(self.path.display().to_string(), Err(bug)))
    }

    pub fn load(&self, common: &Common) -> (Report, Option<Loaded>) {
        let language = common.lang.or_else(|| Language::of(&self.path));
        let report = Report {
            language,
            include: common.include.clone(),
            ..Report::unread(self.path.display().to_string(), Ok(Verdict::Rejected))
        };
        let bytes = match self.problem.clone().map_or_else(|| read(&self.path), Err) {
            Ok(bytes) => bytes,
            Err(problem) => return (report.rejected("input", problem), None),
        };
        let Some(language) = language else {
            let names = Language::value_variants()
                .iter()
                .filter_map(ValueEnum::to_possible_value);
            let names: Vec<String> = names.map(|value| value.get_name().to_owned()).collect();
            let problem = format!(
                "the file's extension names no language; give `--lang` one of: {}",
                names.join(", ")
            );
            return (report.rejected("input", problem), None);
        };
        if common.textbook && language != Language::While {
            return (
                report.rejected("input", "`--textbook` is only for While programs"),
                None,
            );
        }
        let find = |name: &str| {
            let path = self.neighbour(name, &common.include)?;
            Some((path.display().to_string(), read(&path).ok()?))
        };
        let options = lang::Options {
            textbook: common.textbook,
            find: &find,
        };
        let lowered = lang::lower_with(language, &report.file, &bytes, &options);
        let loaded = lowered.program.map(|program| Loaded {
            program,
            while_tree: lowered.while_tree,
        });
        let verdict = Ok(if loaded.is_some() {
            Verdict::Accepted
        } else {
            Verdict::Rejected
        });
        (
            Report {
                sources: lowered.sources,
                diagnostics: lowered.diagnostics,
                verdict,
                ..report
            },
            loaded,
        )
    }

    /// The file of this name, in any letter case, beside the input or else in one of `folders`.
    fn neighbour(&self, name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
        let beside = self.path.parent().unwrap_or(Path::new(""));
        std::iter::once(beside)
            .chain(folders.iter().map(PathBuf::as_path))
            .find_map(|folder| {
                let spelt_otherwise = || {
                    let names = Path::new(".")
                        .join(folder)
                        .read_dir()
                        .ok()?
                        .flatten()
                        .map(|entry| entry.file_name());
                    names
                        .filter(|other| other.eq_ignore_ascii_case(name))
                        .min()
                        .map(|other| folder.join(other))
                };
                Some(folder.join(name))
                    .filter(|path| path.is_file())
                    .or_else(spelt_otherwise)
            })
    }
}

/// Stops once the file is known to be too large, so that an endless one is refused too.
fn read(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes)
        .map_err(|error| format!("cannot read `{}`: {error}", path.display()))
}

/// The named files and the programs in the named folders, each once, in an order that is the same on every machine.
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
    /// From 1.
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

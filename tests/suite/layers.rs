//! The shape that docs/architecture.md describes.

use crate::support::repository;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use walkdir::WalkDir;

/// The folders of `src/`, in the order of the manual's table.
fn layers() -> Vec<String> {
    let manual = std::fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let names = manual
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    names
        .take_while(|name| *name != "api.rs")
        .map(str::to_owned)
        .collect()
}

#[test]
fn no_folder_imports_from_one_below_it() {
    let (layers, mut upward) = (layers(), Vec::new());
    assert_eq!(
        [layers.first(), layers.last()].map(|layer| layer.unwrap().as_str()),
        ["source", "cli"]
    );
    for (place, layer) in layers.iter().enumerate() {
        let files = WalkDir::new(repository(&format!("src/{layer}")))
            .into_iter()
            .map(Result::unwrap);
        for file in files.filter(|file| {
            file.path()
                .extension()
                .is_some_and(|extension| extension == "rs")
        }) {
            let text = std::fs::read_to_string(file.path()).unwrap();
            // `crate::{` could hide any folder.
            let forbidden = layers[place + 1..]
                .iter()
                .map(String::as_str)
                .chain(["api", "{"]);
            let used = forbidden.filter(|below| text.contains(&format!("crate::{below}")));
            upward.extend(used.map(|below| format!("{} uses {below}", file.path().display())));
        }
    }
    assert_eq!(upward, [""; 0]);
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

/// The names that follow each `prefix` in `text`: one word, or all those of a list in braces.
fn named_after<'a>(text: &'a str, prefix: &str) -> Vec<&'a str> {
    let rests = text
        .match_indices(prefix)
        .map(|(at, _)| (&text[..at], &text[at + prefix.len()..]));
    let rests = rests.filter(|(before, _)| !before.ends_with([':', '_']));
    let names = rests.flat_map(|(_, rest)| {
        let count = if rest.starts_with('{') { usize::MAX } else { 1 };
        words(rest.split(';').next().unwrap()).take(count)
    });
    names.collect()
}

/// The pairs among the `files` of the folder `module` that name each other, directly or through
/// what its `mod.rs` exports.
fn tied_pairs(module: &str, files: &BTreeMap<String, String>) -> Vec<(String, String)> {
    let mut homes: BTreeMap<&str, &str> = BTreeMap::new();
    for file in files.keys().filter(|file| *file != "mod") {
        let exported = named_after(&files["mod"], &format!("use {file}::"));
        homes.extend(
            exported
                .into_iter()
                .chain([&file[..]])
                .map(|name| (name, &file[..])),
        );
    }
    let mut imports = BTreeSet::new();
    for (file, text) in files {
        // In a file's own tests, `super` is the file itself.
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let names = [
            named_after(code, "super::"),
            named_after(code, &format!("{module}::")),
        ];
        imports.extend(
            names
                .concat()
                .iter()
                .filter_map(|name| Some((&file[..], *homes.get(name)?))),
        );
    }
    let tied = imports
        .iter()
        .filter(|&&(a, b)| a < b && imports.contains(&(b, a)));
    tied.map(|&(a, b)| (a.to_owned(), b.to_owned())).collect()
}

#[test]
fn no_two_files_of_a_folder_import_each_other() {
    let (source, mut tied) = (repository("src"), Vec::new());
    let entries = WalkDir::new(&source).into_iter().map(Result::unwrap);
    for folder in entries.filter(|entry| entry.path().join("mod.rs").is_file()) {
        let place = folder.path().strip_prefix(&source).unwrap();
        let paths = folder
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let read = |path: &Path| {
            let name = path.file_name()?.to_str()?.strip_suffix(".rs")?;
            Some((name.to_owned(), std::fs::read_to_string(path).unwrap()))
        };
        let files = paths.filter_map(|path| read(&path)).collect();
        let module = format!("crate::{}", place.display()).replace('/', "::");
        let pairs = tied_pairs(&module, &files).into_iter();
        tied.extend(pairs.map(|(a, b)| format!("{module}: {a} and {b}")));
    }
    // In Ada's grammar, blocks hold declarations and bodies hold statements.
    let recursive = "crate::lang::ada::syntax: declaration and statement";
    assert_eq!(tied, [recursive]);
}

#[test]
fn a_tie_is_seen_through_an_export_and_through_a_full_path() {
    let files = [
        ("mod", "pub use a::{First, Second};"),
        ("a", "use crate::top::b::Third;"),
        ("b", "use super::{\n    c, Second,\n};"),
        ("c", "use super::First;"),
    ];
    let files = files.map(|(name, text)| (name.to_owned(), text.to_owned()));
    assert_eq!(
        tied_pairs("crate::top", &files.into()),
        [("a".into(), "b".into())]
    );
}

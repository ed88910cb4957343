//! The comparison without a prover, over every unit under a folder. `docs/gnat.md` has the counts.

use super::testify;
use crate::load::{Input, Loader};
use crate::prover::threads;
use crate::source::Severity;
use std::path::{Path, PathBuf};

/// Prints a line for each unit under the folder `ADA_SOURCES`, which starts with its outcome.
#[test]
#[ignore = "needs GNAT and a folder of Ada sources"]
fn no_name_disagrees_with_gnat() {
    let folder = std::env::var("ADA_SOURCES").expect("a folder in ADA_SOURCES");
    let walk = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter();
    let paths = walk.flatten().map(walkdir::DirEntry::into_path);
    let units: Vec<PathBuf> = paths.filter(|path| stands_for_unit(path)).collect();
    let mut faults = 0;
    for path in &units {
        let (outcome, detail) = threads::on_large_stack(|| examine(path))
            .unwrap_or_else(|bug| ("panics", bug.to_string()));
        faults += usize::from(matches!(outcome, "panics" | "disagrees"));
        println!("{outcome}\t{}\t{detail}", path.display());
    }
    assert!(!units.is_empty());
    assert_eq!(faults, 0);
}

/// A body, or a specification that has none.
fn stands_for_unit(path: &Path) -> bool {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("adb") => true,
        Some("ads") => !path.with_extension("adb").exists(),
        _ => false,
    }
}

fn examine(path: &Path) -> (&'static str, String) {
    let reading = Loader::default().load(&Input::file(path));
    let sources = &reading.sources;
    let Some(ours) = reading.loaded.and_then(|loaded| loaded.denotations) else {
        let mut errors = reading
            .diagnostics
            .iter()
            .filter(|it| it.severity == Severity::Error);
        let first = errors.next().map(|error| {
            let (file, line) = (
                &sources.file(error.span.file).name,
                sources.position(error.span).line,
            );
            format!("{}\t{file}:{line}", error.message)
        });
        return ("refused", first.unwrap_or_default());
    };
    let testimony = testify(&ours, sources).expect("GNAT runs");
    let each: Vec<_> = testimony
        .disagreements
        .iter()
        .map(|it| it.describe(sources))
        .collect();
    match testimony.gap {
        _ if !each.is_empty() => ("disagrees", each.join("\t")),
        Some(gap) => ("unchecked", gap),
        None => ("agrees", testimony.confirmed.to_string()),
    }
}

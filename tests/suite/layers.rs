//! The shape that docs/architecture.md describes.

use crate::support::repository;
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

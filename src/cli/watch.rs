//! `certify --watch`. It polls, which also works on network and container mounts, and with editors that save by renaming.

use super::inputs::Input;
use super::output;
use crate::report::Status;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use walkdir::WalkDir;

const PAUSE: Duration = Duration::from_millis(200);

/// When each file that a verdict depends on was written, and its size.
type Stamps = Vec<(PathBuf, Option<(SystemTime, u64)>)>;

/// Calls `check` on the programs that are new or changed, until it is interrupted or nobody reads its output.
pub fn watch(find: impl Fn() -> Vec<Input>, check: impl Fn(&[Input]) -> Status) -> Status {
    let look =
        || -> Vec<(Input, Stamps)> { find().into_iter().map(|input| (input.clone(), stamps(&input.path))).collect() };
    let (mut checked, mut status) = (HashMap::new(), Status::Holds);
    let mut earlier = look();
    while !output::is_closed() {
        let now = look();
        // A file that is still being written is left for the next look.
        if now == earlier {
            let changed = now.iter().filter(|(input, stamps)| checked.get(input) != Some(stamps));
            let changed: Vec<Input> = changed.map(|(input, _)| input.clone()).collect();
            if !changed.is_empty() {
                status = check(&changed);
                output::remark("watching for changes; Ctrl-C stops");
            }
            checked = now.iter().cloned().collect();
        }
        earlier = now;
        std::thread::sleep(PAUSE);
    }
    status
}

/// Of the program, and of the user's proofs beside it.
fn stamps(program: &Path) -> Stamps {
    let proofs = WalkDir::new(program.with_extension("proofs")).sort_by_file_name().into_iter();
    let proofs = proofs.filter_entry(|entry| entry.file_name() != "generated").flatten().map(|entry| entry.into_path());
    let theories = proofs.filter(|path| path.extension().is_some_and(|extension| extension == "v"));
    let stamp = |path: PathBuf| {
        let written = path.metadata().ok().and_then(|file| Some((file.modified().ok()?, file.len())));
        (path, written)
    };
    std::iter::once(program.to_owned()).chain(theories).map(stamp).collect()
}

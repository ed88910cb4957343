//! `certify --watch`. It polls, which also works on network and container mounts, and with editors
//! that save by renaming.

use super::{Common, output};
use crate::load::Input;
use crate::report::Status;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use walkdir::WalkDir;

const PAUSE: Duration = Duration::from_millis(200);

/// When each file that a verdict depends on was written, and its size.
type Stamps = Vec<(PathBuf, Option<(SystemTime, u64)>)>;

/// Calls `check` on the programs that are new or changed, until it is interrupted or nobody reads
/// its output.
pub fn watch(
    common: &Common,
    find: impl Fn() -> Vec<Input>,
    check: impl Fn(&[Input]) -> Status,
) -> Status {
    let mut checked: HashMap<Input, (Vec<PathBuf>, Stamps)> = HashMap::new();
    let (mut earlier, mut status) = (Vec::new(), Status::Holds);
    while !output::is_closed() {
        let change = |input: Input| {
            let (sources, then) = checked
                .get(&input)
                .map(|(sources, then)| (sources.as_slice(), then))
                .unzip();
            let now = stamps(&input.path, sources.unwrap_or_default());
            (then != Some(&now)).then_some((input, now))
        };
        let changes: Vec<(Input, Stamps)> = find().into_iter().filter_map(change).collect();
        // A file that is still being written is left for the next look.
        if !changes.is_empty() && changes == earlier {
            let inputs: Vec<Input> = changes.iter().map(|(input, _)| input.clone()).collect();
            for input in &inputs {
                let report = common.process(input, |report, _| report);
                let sources: Vec<PathBuf> = report
                    .sources
                    .files()
                    .skip(1)
                    .map(|file| PathBuf::from(&file.name))
                    .collect();
                checked.insert(
                    input.clone(),
                    (sources.clone(), stamps(&input.path, &sources)),
                );
            }
            status = check(&inputs);
            output::remark("watching for changes; Ctrl-C stops");
        }
        earlier = changes;
        std::thread::sleep(PAUSE);
    }
    status
}

/// Of the program, the other `sources` that it reads, and the user's proofs beside it.
fn stamps(program: &Path, sources: &[PathBuf]) -> Stamps {
    let proofs = WalkDir::new(program.with_extension("proofs"))
        .sort_by_file_name()
        .into_iter();
    let proofs = proofs
        .filter_entry(|entry| entry.file_name() != "generated")
        .flatten()
        .map(|entry| entry.into_path());
    let theories = proofs.filter(|path| {
        path.extension()
            .is_some_and(|extension| extension == "v" || extension == "thy")
    });
    let stamp = |path: PathBuf| {
        let written = path
            .metadata()
            .ok()
            .and_then(|file| Some((file.modified().ok()?, file.len())));
        (path, written)
    };
    std::iter::once(program.to_owned())
        .chain(sources.iter().cloned())
        .chain(theories)
        .map(stamp)
        .collect()
}

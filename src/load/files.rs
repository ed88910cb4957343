//! The contents of source files: those on disk, unless an editor holds newer text.

use crate::source::LARGEST_FILE;
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The disk, with unsaved text laid over it.
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// Keyed by [`identity`].
    unsaved: BTreeMap<PathBuf, String>,
}

impl Files {
    /// Makes `text` the contents of `path`, which need not exist. Nothing is written.
    pub fn set_unsaved(&mut self, path: &Path, text: String) {
        self.unsaved.insert(identity(path), text);
    }

    /// Reading stops once the file is known to be too large, so that an endless one is refused too.
    pub(super) fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        if let Some(text) = self.unsaved.get(&identity(path)) {
            return Ok(text.clone().into_bytes());
        }
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes));
        read.map(|_| bytes)
            .map_err(|error| format!("cannot read `{}`: {error}", path.display()))
    }

    /// The file in `folder` that is called `name`, in that letter case or else in any other.
    pub(super) fn find(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        let exact = folder.join(name);
        if exact.is_file() || self.unsaved.contains_key(&identity(&exact)) {
            return Some(exact);
        }
        let real = real_folder(folder);
        let saved = real.read_dir().into_iter().flatten().flatten();
        let unsaved = self
            .unsaved
            .keys()
            .filter(|path| path.parent() == Some(&real));
        saved
            .map(|entry| entry.file_name())
            .chain(unsaved.filter_map(|path| Some(path.file_name()?.to_owned())))
            .filter(|other| other.eq_ignore_ascii_case(name))
            .min()
            .map(|other| folder.join(other))
    }
}

/// One path for all the ways of reaching a file's folder. The file itself need not exist.
fn identity(path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => real_folder(folder).join(name),
        _ => path.to_owned(),
    }
}

fn real_folder(folder: &Path) -> PathBuf {
    let folder = Path::new(".").join(folder);
    folder.canonicalize().unwrap_or(folder)
}

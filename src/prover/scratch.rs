//! Temporary folders for provers, which are removed also when we are interrupted.

use super::Trouble;
use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempDir;

/// A folder that lasts until it is dropped.
pub struct Scratch(TempDir);

impl Scratch {
    /// Its name is `prefix` and random letters and digits.
    pub fn new(prefix: &str) -> io::Result<Scratch> {
        let mut folders = folders();
        let folder = tempfile::Builder::new()
            .prefix(prefix)
            .rand_bytes(12)
            .tempdir()?;
        folders.push(folder.path().to_owned());
        Ok(Scratch(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// The trouble, if a prover's failure was for want of room here. The prover may say so itself,
    /// or may have lost its output in silence.
    pub fn is_full(&self, said: &str) -> Option<Trouble> {
        const CAUSES: [&str; 2] = ["No space left on device", "Disk quota exceeded"];
        let named = CAUSES.iter().find(|cause| said.contains(*cause));
        let probe = || std::fs::write(self.path().join("probe"), [0; 1 << 16]).err();
        named.map(no_room).or_else(|| probe().map(no_room))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut folders = folders();
        let _ = std::fs::remove_dir_all(self.path());
        folders.retain(|folder| folder != self.path());
    }
}

pub fn no_room(cause: impl Display) -> Trouble {
    Trouble::System(format!(
        "cannot write in `{}`, the folder for temporary files: {cause}. Make room there, or name \
         another folder in TMPDIR",
        std::env::temp_dir().display()
    ))
}

/// Removes every folder. No other is made while the result is kept.
pub(super) fn remove_all() -> impl Sized {
    let folders = folders();
    for folder in folders.iter() {
        // Another thread may add a file meanwhile.
        let _ = (0..3).find(|_| std::fs::remove_dir_all(folder).is_ok());
    }
    folders
}

fn folders() -> MutexGuard<'static, Vec<PathBuf>> {
    static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

//! A folder of the cache that serves Isabelle as its user's home, and so holds the library's heap.

use super::installation::{Build, Isabelle};
use crate::emit::isabelle::{LIBRARY_FOLDER, library};
use crate::prover::cache::{Cache, Key};
use crate::prover::{Trouble, proofs};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Duration;
use walkdir::WalkDir;

pub const LIBRARY_SESSION: &str = "Vouchsafe";

/// Enough to build `HOL` too, for an installation that comes without its heap.
pub const BUILD_LIMIT: Duration = Duration::from_secs(3600);

pub struct Home<'a> {
    pub isabelle: &'a Isabelle,
    pub cache: &'a Cache,
    /// Names this version of Isabelle and the library's sources.
    pub key: Key,
    pub folder: PathBuf,
}

impl<'a> Home<'a> {
    pub fn open(isabelle: &'a Isabelle, cache: &'a Cache) -> Result<Self, Trouble> {
        let key = Key::of(
            library()
                .flat_map(|file| [file.path, file.text])
                .chain([isabelle.version.clone()]),
        );
        Ok(Home {
            isabelle,
            cache,
            folder: cache.folder("isabelle", &key)?,
            key,
        })
    }

    pub fn library(&self) -> PathBuf {
        self.folder.join(LIBRARY_FOLDER)
    }

    /// Builds the library unless it is built. Of two runs, one waits for the other.
    pub fn build_library(&self, threads: usize) -> Result<(), Trouble> {
        // A failure takes minutes, and would be the same for each program.
        static FAILURE: OnceLock<Trouble> = OnceLock::new();
        let unwritable = |error| proofs::unwritable(&self.folder, error);
        let _lock = proofs::lock(&self.folder).map_err(unwritable)?;
        // Isabelle's record of a heap holds the paths of its sources, so a cache that has moved is built again.
        let (note, place) = (
            self.folder.join("built"),
            self.folder.as_os_str().as_encoded_bytes(),
        );
        if fs::read(&note).is_ok_and(|noted| noted == place) {
            return Ok(());
        }
        if let Some(failure) = FAILURE.get() {
            return Err(failure.clone());
        }
        library()
            .try_for_each(|file| write(&self.folder.join(file.path), &file.text))
            .map_err(unwritable)?;
        let build = Build {
            session: LIBRARY_SESSION,
            folders: &[&self.library()],
            home: &self.folder,
            keeps_heap: true,
            threads,
            limit: BUILD_LIMIT,
        };
        self.isabelle
            .build(&build, "the proof library")
            .map_err(|failure| FAILURE.get_or_init(|| failure).clone())?;
        fs::write(note, place).map_err(unwritable)
    }

    /// Removes the logs and the database that Isabelle keeps of a session.
    pub fn forget(&self, session: &str) {
        let files = WalkDir::new(self.folder.join(".isabelle"))
            .into_iter()
            .flatten();
        for file in files.filter(|file| file.path().file_stem().is_some_and(|stem| stem == session))
        {
            let _ = fs::remove_file(file.path());
        }
    }
}

fn write(path: &Path, text: &str) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    fs::write(path, text)
}

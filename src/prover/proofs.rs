//! The folder in which a user keeps proofs, for either proof assistant. Its files are only ever
//! added to.

use super::Trouble;
use crate::source::{decode, encode_like};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// `sum.proofs`, for `sum.mspark`.
pub fn folder_of(program: &Path) -> PathBuf {
    program.with_extension("proofs")
}

/// `None` if there is no such file.
pub fn text_of(path: &Path) -> Result<Option<String>, Trouble> {
    match fs::read(path).and_then(|bytes| decode(&bytes).map_err(io::Error::other)) {
        Ok(text) => Ok(Some(text)),
        Err(_) if !path.exists() => Ok(None),
        Err(error) => Err(Trouble::System(format!(
            "cannot read `{}`: {error}",
            path.display()
        ))),
    }
}

/// Spaces in place of `range`, so that all else keeps its line and column.
pub fn blank(text: &mut String, range: Range<usize>) {
    let spaces: String = text[range.clone()]
        .bytes()
        .map(|byte| if byte == b'\n' { '\n' } else { ' ' })
        .collect();
    text.replace_range(range, &spaces);
}

/// Makes the folder, and keeps other runs out of it until the file is dropped.
pub fn lock(folder: &Path) -> io::Result<File> {
    let lock = fs::create_dir_all(folder).and_then(|()| File::open(folder))?;
    lock.lock().map(|()| lock)
}

pub fn unwritable(folder: &Path, error: io::Error) -> Trouble {
    Trouble::System(format!("cannot write in `{}`: {error}", folder.display()))
}

pub struct Appender {
    file: File,
    before: Vec<u8>,
    text: String,
}

impl Appender {
    pub fn open(path: &Path) -> io::Result<Appender> {
        let mut file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path)?;
        let mut before = Vec::new();
        file.read_to_end(&mut before)?;
        let text = decode(&before).map_err(io::Error::other)?;
        Ok(Appender { file, before, text })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Writes in the file's own encoding and line ends. An empty file gets `heading` first. If the
    /// disk fills, the file is cut back to what it held.
    pub fn append(mut self, heading: &str, more: &str) -> io::Result<()> {
        let opening = match self.text.chars().last() {
            None => heading,
            Some(last) if last != '\n' && !more.is_empty() => "\n",
            Some(_) => "",
        };
        let written = self
            .file
            .write_all(&encode_like(&self.before, &[opening, more].concat()))
            .and_then(|()| self.file.sync_all());
        written.inspect_err(|_| drop(self.file.set_len(self.before.len() as u64)))
    }
}

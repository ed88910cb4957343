//! The proof library, compiled once into the cache.

use super::Coq;
use crate::emit::coq::library::Module;
use crate::prover::Trouble;
use crate::prover::cache::{Cache, Key, unusable};
use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::time::Duration;

/// For one file.
const LIMIT: Duration = Duration::from_secs(600);

pub struct Library<'a> {
    coq: &'a Coq,
    pub folder: PathBuf,
    /// Each after those that it requires.
    pub modules: Vec<Module>,
}

/// How closely a compiled file is held against its stamp.
#[derive(Clone, Copy)]
pub enum Scrutiny {
    Length,
    Contents,
}

impl<'a> Library<'a> {
    pub fn new(coq: &'a Coq, cache: &Cache, modules: Vec<Module>) -> Result<Self, Trouble> {
        Ok(Library { coq, folder: cache.library(&coq.key())?, modules })
    }

    /// Compiles what is missing or damaged, and says whether there was any. Of two runs, one waits for the other.
    pub fn build(&self, scrutiny: Scrutiny, jobs: usize) -> Result<bool, Trouble> {
        if self.stale(scrutiny).is_empty() {
            return Ok(false);
        }
        let lock = File::create(self.folder.join("lock")).and_then(|lock| lock.lock().map(|()| lock));
        let _lock = lock.map_err(|error| unusable(&self.folder, error))?;
        let mut stale = self.stale(scrutiny);
        for module in &stale {
            let _ = fs::remove_file(self.file(module, "stamp"));
        }
        while !stale.is_empty() {
            let is_ready = |module: &&Module| module.requires().iter().all(|required| !stale.contains(required));
            let ready: Vec<Module> = stale.iter().filter(is_ready).take(jobs.max(1)).copied().collect();
            crate::prover::parallel::each(&ready, |module| self.compile(module))?;
            stale.retain(|module| !ready.contains(module));
        }
        Ok(true)
    }

    pub fn file(&self, module: &Module, extension: &str) -> PathBuf {
        self.folder.join(module.path()).with_extension(extension)
    }

    fn stale(&self, scrutiny: Scrutiny) -> Vec<Module> {
        let mut stale = Vec::new();
        for module in &self.modules {
            let after_stale = !stale.is_empty() && module.requires().iter().any(|required| stale.contains(required));
            if after_stale || !self.is_intact(module, scrutiny).unwrap_or(false) {
                stale.push(*module);
            }
        }
        stale
    }

    fn is_intact(&self, module: &Module, scrutiny: Scrutiny) -> io::Result<bool> {
        let stamp = fs::read_to_string(self.file(module, "stamp"))?;
        Ok(match scrutiny {
            Scrutiny::Length => stamp.starts_with(&format!("{} ", fs::metadata(self.file(module, "vo"))?.len())),
            Scrutiny::Contents => stamp == self.stamp(module)?,
        })
    }

    fn stamp(&self, module: &Module) -> io::Result<String> {
        let compiled = fs::read(self.file(module, "vo"))?;
        Ok(format!("{} {}", compiled.len(), Key::of([&compiled]).as_str()))
    }

    fn compile(&self, module: &Module) -> Result<(), Trouble> {
        let source = self.file(module, "v");
        let folder = source.parent().unwrap_or(&self.folder);
        fs::create_dir_all(folder)
            .and_then(|()| fs::write(&source, module.text))
            .map_err(|error| unusable(folder, error))?;
        let _ = fs::remove_file(self.file(module, "vo"));
        let mut command = self.coq.compiler();
        command.current_dir(&self.folder).args(["-Q", ".", "Vouchsafe", &module.path()]);
        let finished = self.coq.run(command, LIMIT)?;
        let stamp = self.stamp(module).ok().filter(|_| finished.succeeded());
        let failed =
            || self.coq.broke(&format!("did not compile {} of the proof library", module.path()), &finished.stderr);
        fs::write(self.file(module, "stamp"), stamp.ok_or_else(failed)?).map_err(|error| unusable(folder, error))
    }
}

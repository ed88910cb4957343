//! The proof library, compiled once into the cache.
//!
//! Each compiled file is kept under a hash of its source and of all that it requires. A run links
//! those that it needs into a folder of its own, so runs share no folder that is half built.

use super::Coq;
use crate::emit::coq::library::{self, Module};
use crate::prover::cache::{Cache, Key};
use crate::prover::scratch::no_room;
use crate::prover::{Trouble, parallel};
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// For one file.
const LIMIT: Duration = Duration::from_secs(600);

pub struct Library<'a> {
    coq: &'a Coq,
    cache: &'a Cache,
    /// Where the links stand.
    folder: PathBuf,
    linked: Mutex<Linked>,
}

#[derive(Default)]
struct Linked {
    /// Each after those that it requires.
    modules: Vec<Module>,
    keys: HashMap<&'static str, Key>,
}

/// How closely a compiled file is held against the note of it.
#[derive(Clone, Copy)]
pub enum Scrutiny {
    Length,
    Contents,
}

impl<'a> Library<'a> {
    pub fn link(
        coq: &'a Coq,
        cache: &'a Cache,
        modules: Vec<Module>,
        folder: PathBuf,
    ) -> Result<Self, Trouble> {
        // Coq looks for folders only when it starts, and a module may be added after that.
        let folders = library::all().filter_map(|module| module.name.split('.').next());
        for name in BTreeSet::from_iter(folders) {
            fs::create_dir_all(folder.join(name)).map_err(no_room)?;
        }
        let library = Library {
            coq,
            cache,
            folder,
            linked: Mutex::default(),
        };
        library.add(modules)?;
        Ok(library)
    }

    /// Links those that are new. Each must come after those that it requires.
    pub fn add(&self, modules: Vec<Module>) -> Result<(), Trouble> {
        let mut linked = self.linked();
        for module in modules {
            if linked.keys.contains_key(module.name) {
                continue;
            }
            let required = module
                .requires()
                .into_iter()
                .map(|required| linked.keys[required.name].as_str());
            let key = Key::of(
                [self.coq.version.as_str(), module.name, module.text]
                    .into_iter()
                    .chain(required),
            );
            self.link_one(&module, &key).map_err(no_room)?;
            linked.keys.insert(module.name, key);
            linked.modules.push(module);
        }
        Ok(())
    }

    pub fn modules(&self) -> Vec<Module> {
        self.linked().modules.clone()
    }

    fn linked(&self) -> MutexGuard<'_, Linked> {
        self.linked.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn key(&self, module: &Module) -> Key {
        self.linked().keys[module.name].clone()
    }

    /// Compiles what is missing or damaged, and says whether there was any. Of two runs, one waits
    /// for the other.
    pub fn build(&self, scrutiny: Scrutiny, jobs: usize) -> Result<bool, Trouble> {
        let modules = self.modules();
        let stale = || {
            Vec::from_iter(
                modules
                    .iter()
                    .filter(|module| !self.is_intact(module, scrutiny)),
            )
        };
        if stale().is_empty() {
            return Ok(false);
        }
        let _lock = self.cache.lock_compiled()?;
        let mut stale = stale();
        while !stale.is_empty() {
            let is_ready = |module: &&Module| {
                module
                    .requires()
                    .iter()
                    .all(|required| !stale.contains(&required))
            };
            let ready: Vec<&Module> = stale
                .iter()
                .copied()
                .filter(is_ready)
                .take(jobs.max(1))
                .collect();
            parallel::each(&ready, |module| self.compile(module))?;
            stale.retain(|module| !ready.contains(module));
        }
        Ok(true)
    }

    pub fn compiled(&self, module: &Module) -> PathBuf {
        self.folder.join(module.path()).with_extension("vo")
    }

    fn link_one(&self, module: &Module, key: &Key) -> io::Result<()> {
        let link = self.compiled(module);
        fs::create_dir_all(link.parent().unwrap_or(&self.folder))?;
        // A folder that serves several programs has some of the links already.
        let _ = fs::remove_file(&link);
        std::os::unix::fs::symlink(self.cache.compiled(key), link)
    }

    fn is_intact(&self, module: &Module, scrutiny: Scrutiny) -> bool {
        let file = self.compiled(module);
        self.cache
            .get(&self.key(module))
            .is_some_and(|note| match scrutiny {
                Scrutiny::Length => fs::metadata(file)
                    .is_ok_and(|file| note.starts_with(&format!("{} ", file.len()))),
                Scrutiny::Contents => fs::read(file).is_ok_and(|bytes| note == note_of(&bytes)),
            })
    }

    fn compile(&self, module: &Module) -> Result<(), Trouble> {
        let (output, key) = (self.compiled(module), &self.key(module));
        fs::remove_file(&output)
            .and_then(|()| fs::write(output.with_extension("v"), module.text))
            .map_err(no_room)?;
        let mut command = self.coq.compiler();
        command
            .current_dir(&self.folder)
            .args(["-Q", ".", "Vouchsafe", &module.path()]);
        let finished = self.coq.run(command, LIMIT)?;
        let failed = || {
            self.coq.ended(
                finished.status,
                &format!("did not compile {} of the proof library", module.path()),
                &finished.stderr,
            )
        };
        let bytes = fs::read(&output)
            .ok()
            .filter(|_| finished.succeeded())
            .ok_or_else(failed)?;
        self.cache.put_compiled(key, &bytes)?;
        self.cache.put(key, &note_of(&bytes));
        Ok(())
    }
}

fn note_of(compiled: &[u8]) -> String {
    format!("{} {}", compiled.len(), Key::of([compiled]).as_str())
}

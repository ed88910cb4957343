//! A scratch folder in which one program's theories are compiled.

use super::Coq;
use super::library::{Library, Scrutiny};
use crate::emit::coq::LIBRARY_FOLDER;
use crate::emit::coq::library::{Module, closure, named_in};
use crate::prover::cache::Cache;
use crate::prover::process::{self, Process, tail};
use crate::prover::scratch::{Scratch, no_room};
use crate::prover::spares::Spare;
use crate::prover::{Options, Trouble};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// For all of a file that holds no search, or for `coqchk`.
pub(super) const PATIENCE: Duration = Duration::from_secs(600);

/// The name of the theory that is never finished, and serves one program after another.
pub(super) const LASTING: &str = "Lasting";

pub struct Workspace<'a> {
    pub(super) coq: &'a Coq,
    options: &'a Options,
    library: Library<'a>,
    /// The process of the theory [`LASTING`], while no session has it.
    idle: Mutex<Option<Process>>,
    folder: Scratch,
    root: String,
}

pub enum Compiled {
    Accepted,
    /// With what Coq said.
    Refused(String),
}

impl<'a> Workspace<'a> {
    /// With a `spare`, it goes on in that one's folder.
    pub fn new(
        coq: &'a Coq,
        cache: &'a Cache,
        modules: Vec<Module>,
        root: &str,
        options: &'a Options,
        spare: Option<Spare>,
    ) -> Result<Self, Trouble> {
        let (folder, idle) = match spare {
            Some(spare) => (spare.folder, Some(spare.process)),
            None => (Scratch::new("vouchsafe-").map_err(no_room)?, None),
        };
        let library = Library::link(coq, cache, modules, folder.path().join(LIBRARY_FOLDER))?;
        let built = library.build(Scrutiny::Length, options.jobs);
        built.map_err(|trouble| folder.is_full(&trouble.to_string()).unwrap_or(trouble))?;
        Ok(Workspace {
            coq,
            options,
            library,
            idle: Mutex::new(idle),
            folder,
            root: root.to_owned(),
        })
    }

    /// Rebuilds the library if it is damaged, and says whether it was.
    pub fn repair(&self) -> Result<bool, Trouble> {
        self.library.build(Scrutiny::Contents, self.options.jobs)
    }

    /// Fails if the folder is full. Coq's failure, at which it `said` this, then shows nothing.
    pub(super) fn ensure_room(&self, said: &str) -> Result<(), Trouble> {
        self.folder.is_full(said).map_or(Ok(()), Err)
    }

    /// Adds the modules of the library that `text` loads, also for a Coq that is running already.
    pub(super) fn provide(&self, text: &str) -> Result<(), Trouble> {
        self.library.add(closure(named_in(text)))?;
        self.library.build(Scrutiny::Length, self.options.jobs)?;
        Ok(())
    }

    /// Exchanges the idle process for `process`.
    pub(super) fn swap_idle(&self, process: Option<Process>) -> Option<Process> {
        let mut idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut idle, process)
    }

    /// The idle process with its folder, if there is one, after this many `programs`.
    pub fn into_spare(self, programs: usize) -> Option<Spare> {
        Some(Spare {
            process: self.swap_idle(None)?,
            key: self.coq.key(),
            folder: self.folder,
            programs,
        })
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    pub(super) fn write(&self, file: &str, text: &str) -> Result<(), Trouble> {
        fs::write(self.path(file), text).map_err(no_room)
    }

    pub(super) fn compiler(&self, name: &str, option: [&str; 2]) -> Command {
        let mut command = self.coq.compiler();
        if name == LASTING {
            // Unless Coq keeps its states, `Reset` gets back to one by running all again.
            self.enter(&mut command, LASTING)
                .args(["-async-proofs-cache", "force"]);
        } else {
            self.enter(&mut command, &self.root);
        }
        command.args(option).arg(format!("{name}.v"));
        command
    }

    /// Compiles a whole theory, in which each sentence has the time limit of a condition.
    pub fn compile(&self, name: &str, text: &str) -> Result<Compiled, Trouble> {
        self.write(&format!("{name}.v"), text)?;
        let command = self.compiler(
            name,
            [
                "-set",
                &format!("Default Timeout={}", seconds(self.options.timeout)),
            ],
        );
        let finished = self.coq.run(command, PATIENCE + self.options.timeout)?;
        if !finished.succeeded() {
            self.ensure_room(&finished.stderr)?;
        }
        match finished.status.map(|status| status.code()) {
            Some(Some(0)) if self.path(&format!("{name}.vo")).exists() => Ok(Compiled::Accepted),
            Some(Some(1 | 129)) if finished.stderr.contains("Error") => {
                Ok(Compiled::Refused(finished.stderr))
            }
            None => Ok(Compiled::Refused("Error: Coq ran out of time.".to_owned())),
            Some(_) => Err(self.coq.ended(
                finished.status,
                &format!("stopped in {name}.v"),
                &finished.stderr,
            )),
        }
    }

    /// Has `coqchk` read the library and the theories `names` again. Coq's own library is taken as
    /// it is.
    pub fn recheck(&self, names: &[String]) -> Result<(), Trouble> {
        let ours = self
            .library
            .modules()
            .into_iter()
            .map(|module| format!("Vouchsafe.{}", module.name));
        let modules = ours.chain(names.iter().map(|name| format!("{}.{name}", self.root)));
        let mut command = self.coq.checker();
        self.enter(&mut command, &self.root)
            .args(["-bytecode-compiler", "yes"]);
        command.args(modules.flat_map(|module| ["-norec".to_owned(), module]));
        let finished = self.coq.run(command, PATIENCE)?;
        let said = finished.stdout.clone() + &finished.stderr;
        if finished.succeeded() && said.contains("Modules were successfully checked") {
            return Ok(());
        }
        if let Some(signal) = finished.status.and_then(process::fatal_signal) {
            return Err(Trouble::System(format!(
                "coqchk was killed by signal {signal}"
            )));
        }
        Err(Trouble::Prover(format!(
            "coqchk did not accept what coqc accepted:\n{}",
            tail(&said)
        )))
    }

    /// Copies the library, with its compiled files, into `folder`.
    pub fn copy_library(&self, folder: &Path) -> io::Result<()> {
        for module in &self.library.modules() {
            let copy = folder.join(module.path());
            fs::create_dir_all(copy.parent().unwrap_or(folder))?;
            fs::write(&copy, module.text)?;
            fs::copy(self.library.compiled(module), copy.with_extension("vo"))?;
        }
        Ok(())
    }

    fn enter<'c>(&self, command: &'c mut Command, root: &str) -> &'c mut Command {
        command.current_dir(self.folder.path()).args([
            "-Q",
            LIBRARY_FOLDER,
            "Vouchsafe",
            "-R",
            ".",
            root,
        ])
    }
}

/// Coq's own limits are in whole seconds, and at least one.
pub(super) fn seconds(limit: Duration) -> u64 {
    (limit.as_secs_f64().ceil() as u64).max(1)
}

//! A folder of the cache that serves Isabelle as its user's home. It holds a heap with the driver
//! and the library, on which each program is checked.

use super::answer::Answer;
use super::installation::{Build, Isabelle};
use super::library;
use super::proofs::BORROWED_SESSION;
use super::session::{self, Session, Step};
use crate::emit::isabelle::{library_theories, template};
use crate::prover::cache::{Cache, Key};
use crate::prover::scratch::Scratch;
use crate::prover::{Options, Trouble, parallel, proofs};
use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use walkdir::WalkDir;

const LIBRARY_SESSION: &str = "Vouchsafe";

const DRIVER: [(&str, &str); 2] = [
    (
        "Driver.thy",
        include_str!("../../../templates/isabelle/check/Driver.thy"),
    ),
    (
        "Driver.ML",
        include_str!("../../../templates/isabelle/check/Driver.ML"),
    ),
];

/// Enough to build `HOL` too, for an installation that comes without its heap.
const BUILD_LIMIT: Duration = Duration::from_secs(3600);

pub struct Home<'a> {
    pub isabelle: &'a Isabelle,
    cache: &'a Cache,
    /// Names this Isabelle, the driver and the library's sources.
    key: Key,
    folder: PathBuf,
}

impl<'a> Home<'a> {
    pub fn open(isabelle: &'a Isabelle, cache: &'a Cache) -> Result<Self, Trouble> {
        let sources = library_theories().map(|(_, text)| text);
        let identity = isabelle.identity();
        let ours = sources.chain(DRIVER.map(|(_, text)| text));
        let key = Key::of(Vec::from_iter(ours).into_iter().chain([identity.as_str()]));
        Ok(Home {
            isabelle,
            cache,
            folder: cache.folder("isabelle", &key)?,
            key,
        })
    }

    /// Builds the heap unless it is built. Of two runs, one waits for the other. The inner error
    /// says that the heap lacks part of the library, and still serves for conditions.
    pub fn prepare(&self, options: &Options) -> Result<Result<(), Trouble>, Trouble> {
        // A failure takes minutes, and would be the same for each program.
        static FAILURE: OnceLock<Result<Result<(), Trouble>, Trouble>> = OnceLock::new();
        let unwritable = |error| proofs::unwritable(&self.folder, error);
        let _lock = proofs::lock(&self.folder).map_err(unwritable)?;
        // Isabelle's record of a heap holds the paths of its sources, so a cache that has moved is
        // built again.
        let note = self.folder.join("built");
        let place = self.folder.as_os_str().as_encoded_bytes();
        if fs::read(&note).is_ok_and(|noted| noted == place) {
            return Ok(Ok(()));
        }
        if let Some(failure) = FAILURE.get() {
            return failure.clone();
        }
        match self.build_library(options) {
            Ok(Ok(())) => fs::write(note, place).map_err(unwritable).map(Ok),
            failure => FAILURE.get_or_init(|| failure).clone(),
        }
    }

    fn build_library(&self, options: &Options) -> Result<Result<(), Trouble>, Trouble> {
        let (library, folder) = (library::session(), self.library_folder());
        let root = template!("check/ROOT",
            session => LIBRARY_SESSION, parent => "HOL", borrows => false, theory => "Driver");
        let mut files = DRIVER.into_iter().chain([("ROOT", root.as_str())]);
        library
            .write(&folder, options.timeout)
            .and_then(|()| files.try_for_each(|(name, text)| fs::write(folder.join(name), text)))
            .map_err(|error| proofs::unwritable(&folder, error))?;
        self.forget(LIBRARY_SESSION);
        let build = Build {
            session: LIBRARY_SESSION,
            folders: &[&folder],
            home: &self.folder,
            keeps_heap: true,
            threads: options.jobs,
            limit: BUILD_LIMIT,
        };
        let ended = AtomicBool::new(false);
        let run = || {
            let built = self.isabelle.build(&build, "the proof library");
            ended.store(true, Ordering::Relaxed);
            built
        };
        parallel::beside(|| show_progress(&library, &folder, &ended), run)?.0?;
        let fault = library::fault(&library, &library.answers(&folder));
        Ok(fault.map_or(Ok(()), |how| Err(self.isabelle.broke(&how, ""))))
    }

    /// The answer to each step of each layer. The heap must be prepared.
    pub fn check(&self, session: &Session, options: &Options) -> Result<Vec<Vec<Answer>>, Trouble> {
        let files = session.files(options.timeout);
        let texts = files.iter().flat_map(|(name, text)| [name.as_str(), text]);
        let version = [env!("CARGO_PKG_VERSION"), self.key.as_str()];
        let key = Key::of(version.into_iter().chain(texts));
        let answers = if options.cache && self.cache.get(&key).is_some() {
            vec![Answer::Accepted; session.steps().count()]
        } else {
            self.run(session, options)?
        };
        if options.cache && answers.iter().all(|answer| *answer == Answer::Accepted) {
            self.cache.put(&key, "");
            self.cache.trim();
        }
        let (mut answers, layers) = (answers.into_iter(), session.layers.iter());
        Ok(Vec::from_iter(layers.map(|layer| {
            answers.by_ref().take(layer.steps.len()).collect()
        })))
    }

    /// `isabelle build` takes longer to start than most programs take to check, so the heap is
    /// first tried in a bare ML process. That cannot load a theory or start a solver.
    fn run(&self, session: &Session, options: &Options) -> Result<Vec<Answer>, Trouble> {
        let scratch = Scratch::new("Vouchsafe_").map_err(no_room)?;
        let folder = scratch.path();
        let limit = BUILD_LIMIT.saturating_add(session.search_time(options.timeout));
        let imports = session.layers.iter().flat_map(|layer| &layer.imports);
        let borrowed = Vec::from_iter(imports.filter(|name| is_borrowed(name)));
        let mut steps = session.steps();
        let is_alone = borrowed.is_empty() && !steps.any(Step::may_call_a_solver);
        if let (true, Some((ml, heap))) = (is_alone, self.bare_process()) {
            session.write(folder, options.timeout).map_err(no_room)?;
            self.isabelle.run_bare(&ml, &heap, folder, limit)?;
            if session::is_done(folder) {
                return Ok(session.answers(folder));
            }
        }
        session.write(folder, options.timeout).map_err(no_room)?;
        self.build_program(folder, &borrowed, options.jobs, limit)?;
        Ok(session.answers(folder))
    }

    fn build_program(
        &self,
        folder: &Path,
        borrowed: &[&String],
        threads: usize,
        limit: Duration,
    ) -> Result<(), Trouble> {
        // Isabelle keeps one record for each name, and runs no session that it has a record of.
        let session = &*folder.file_name().unwrap_or_default().to_string_lossy();
        let borrows = borrowed.iter().any(|it| it.starts_with(BORROWED_SESSION));
        let imports = Vec::from_iter(borrowed.iter().map(|name| format!("\"{name}\"")));
        let root = template!("check/ROOT",
            session, borrows, parent => LIBRARY_SESSION, theory => "Steps");
        let theory = template!("check/Steps.thy", imports);
        fs::write(folder.join("ROOT"), root).map_err(no_room)?;
        fs::write(folder.join("Steps.thy"), theory).map_err(no_room)?;
        let build = Build {
            session,
            folders: &[&self.library_folder(), folder],
            home: &self.folder,
            keeps_heap: false,
            threads,
            limit,
        };
        let built = self.isabelle.build(&build, "the program's theories");
        self.forget(session);
        built
    }

    fn library_folder(&self) -> PathBuf {
        self.folder.join("library")
    }

    /// The ML system that built the heap, as the driver noted it, and the heap.
    fn bare_process(&self) -> Option<(PathBuf, PathBuf)> {
        let ml = fs::read_to_string(self.library_folder().join("ml")).ok()?;
        let mut records = self.records(LIBRARY_SESSION);
        let is_heap = |path: &PathBuf| {
            path.extension().is_none() && !path.parent().is_some_and(|it| it.ends_with("log"))
        };
        Some((ml.into(), records.find(is_heap)?))
    }

    /// The heap, the logs and the database that Isabelle keeps of a session.
    fn records(&self, session: &str) -> impl Iterator<Item = PathBuf> {
        let files = WalkDir::new(self.folder.join(".isabelle")).into_iter();
        let files = files.flatten().filter(|file| file.file_type().is_file());
        files
            .map(walkdir::DirEntry::into_path)
            .filter(move |path| path.file_stem().is_some_and(|stem| stem == session))
    }

    fn forget(&self, session: &str) {
        for path in self.records(session) {
            let _ = fs::remove_file(path);
        }
    }
}

/// Whether it is a theory of Isabelle's that the driver does not import.
fn is_borrowed(theory: &str) -> bool {
    theory == "Complex_Main" || theory.starts_with(BORROWED_SESSION)
}

fn no_room(error: io::Error) -> Trouble {
    Trouble::System(format!(
        "cannot write to the folder for temporary files: {error}"
    ))
}

/// Names each theory on standard error as its turn comes, until the build has `ended`.
fn show_progress(library: &Session, folder: &Path, ended: &AtomicBool) {
    // A terminal may have a spinner on its last line.
    let clear = if io::stderr().is_terminal() {
        "\r\x1b[2K"
    } else {
        ""
    };
    let count = library.layers.len();
    for (number, layer) in library.layers.iter().enumerate() {
        let _ = writeln!(
            io::stderr(),
            "{clear}building the proof library for Isabelle, once: {} of {count}, {}",
            number + 1,
            layer.name
        );
        while !session::answer_file(folder, number).exists() {
            if ended.load(Ordering::Relaxed) {
                return;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

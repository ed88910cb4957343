//! The public interface of the library.

use crate::load::{Input, Loaded, Loader};
use crate::prover::{self, Subject, destination, gnat, threads};
use crate::report::{self, Verdict, human, json};
use std::fmt;
use std::path::Path;
use std::time::Duration;

/// A program that has passed its language's checks.
pub struct Program {
    loaded: Loaded,
    report: report::Report,
}

/// How hard to try. The default is that of `vouchsafe certify`.
#[derive(Clone, Debug, Default)]
pub struct Options(prover::Options);

/// What became of a program. It displays as the command line shows it, without colour.
#[derive(Debug)]
pub struct Report(Box<report::Report>);

/// A rejected program, a prover that is missing or broke, or a file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Program {
    /// Reads and checks the program at `path`, whose extension names its language. It needs no
    /// prover.
    pub fn load(path: impl AsRef<Path>) -> Result<Program, Error> {
        Program::read(&Loader::default(), path.as_ref())
    }

    /// As [`Program::load`], with `text` in place of the file at `path`, which need not exist.
    pub fn from_text(path: impl AsRef<Path>, text: impl Into<String>) -> Result<Program, Error> {
        let mut loader = Loader::default();
        loader.files.set_unsaved(path.as_ref(), text.into());
        Program::read(&loader, path.as_ref())
    }

    fn read(loader: &Loader, path: &Path) -> Result<Program, Error> {
        let load = || report::Report::load(loader, &Input::file(path));
        match threads::on_large_stack(load).map_err(Error::from_any)? {
            (report, Some(loaded)) => Ok(Program { loaded, report }),
            (report, None) => Err(Error::from_any(Report(Box::new(report)))),
        }
    }

    /// Writes a project into `folder` that Coq checks alone. Only files that an export generated
    /// are replaced.
    pub fn export_coq(&self, folder: impl AsRef<Path>, options: &Options) -> Result<(), Error> {
        let export = || {
            prover::export_coq(
                Subject::new(&self.loaded, &self.report.sources),
                &options.0,
                false,
            )
        };
        let files = threads::on_large_stack(export)
            .flatten()
            .map_err(Error::from_any)?;
        destination::replace(folder.as_ref(), "coq", &files).map_err(Error::from_any)
    }

    /// Has Coq check the program. A wrong program is no error: its report is not certified.
    pub fn certify(mut self, options: &Options) -> Result<Report, Error> {
        let (loaded, sources) = (&self.loaded, &self.report.sources);
        let certify = || prover::certify(Subject::new(loaded, sources), &options.0);
        let witnessed = || gnat::beside(loaded, sources, &options.0, certify);
        let (certificate, names) = threads::on_large_stack(witnessed).map_err(Error::from_any)?;
        let certificate = certificate.map_err(Error::from_any)?;
        self.report.record_names(names);
        self.report
            .record(&self.loaded.program, Ok(certificate), false);
        Ok(Report(Box::new(self.report)))
    }
}

impl Options {
    /// The time limit for one condition.
    pub fn timeout(self, timeout: Duration) -> Options {
        Options(prover::Options { timeout, ..self.0 })
    }

    /// Whether earlier results may be used, and new ones kept.
    pub fn cache(self, cache: bool) -> Options {
        Options(prover::Options { cache, ..self.0 })
    }
}

impl Report {
    /// Whether Coq accepted the final theorem, and it rests on no axiom.
    pub fn is_certified(&self) -> bool {
        matches!(self.0.verdict, Ok(Verdict::Certified))
    }

    /// The document that `--format json` prints, with every condition in it.
    pub fn to_json(&self) -> String {
        json::document(std::slice::from_ref(&self.0))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{}",
            anstream::adapter::strip_str(&human::program(&self.0))
        )
    }
}

impl Error {
    fn from_any(cause: impl fmt::Display) -> Error {
        Error(cause.to_string())
    }
}

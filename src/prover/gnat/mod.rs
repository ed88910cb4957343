//! GNAT as a witness for names.
//!
//! The theorem is about the program as we read it. So GNAT analyses a copy of the sources too, and
//! its cross-references are held against what we took each name and operator to denote.

mod ali;
mod comparison;
mod copy;
#[cfg(test)]
mod survey;

use super::{Certificate, Options, Trouble, process, threads};
use crate::lang::Denotations;
use crate::load::Loaded;
use crate::source::Sources;
use comparison::Disagreement;
use copy::Copies;
use std::panic::resume_unwind;
use std::process::Command;
use std::time::Duration;

const TIME_LIMIT: Duration = Duration::from_secs(60);

/// Analyse only, each file that is named and no other, with assertions, as UTF-8 and Ada 2022.
#[rustfmt::skip]
const SWITCHES: [&str; 10] =
    ["-q", "-c", "-u", "-k", "-f", "-gnatc", "-gnata", "-gnatW8", "-gnat2022", "-gnatws"];

/// What came of asking GNAT.
#[derive(Debug, Default)]
struct Testimony {
    /// How many names both sides gave a declaration.
    confirmed: usize,
    disagreements: Vec<Disagreement>,
    /// Why some file was not compared.
    gap: Option<String>,
}

/// Whether GNAT confirmed what the names of a SPARK unit denote.
#[derive(Debug)]
pub enum Names {
    Confirmed,
    /// With the reason.
    Unchecked(String),
}

/// Runs `certify`, and for SPARK asks GNAT meanwhile. If it disagrees, there is no certificate.
pub fn beside(
    loaded: &Loaded,
    sources: &Sources,
    options: &Options,
    certify: impl FnOnce() -> Result<Certificate, Trouble>,
) -> (Result<Certificate, Trouble>, Option<Names>) {
    let Some(ours) = &loaded.denotations else {
        return (certify(), None);
    };
    if !options.cross_check {
        let reason = "`--no-cross-check` was given".to_owned();
        return (certify(), Some(Names::Unchecked(reason)));
    }
    std::thread::scope(|scope| {
        let witness = threads::spawn(scope, || {
            threads::guarded(|| judge(ours, sources)).flatten()
        });
        let certificate = certify();
        let names =
            witness.and_then(|witness| witness.join().unwrap_or_else(|panic| resume_unwind(panic)));
        match names {
            Ok(names) => (certificate, Some(names)),
            Err(trouble) => (Err(trouble), None),
        }
    })
}

fn judge(ours: &Denotations, sources: &Sources) -> Result<Names, Trouble> {
    match testify(ours, sources) {
        Ok(Testimony { disagreements, .. }) if !disagreements.is_empty() => {
            Err(Trouble::Bug(comparison::describe(&disagreements, sources)))
        }
        Ok(Testimony {
            gap: Some(reason), ..
        })
        | Err(reason) => Ok(Names::Unchecked(reason)),
        Ok(_) => Ok(Names::Confirmed),
    }
}

/// The error says why GNAT could not be asked at all.
fn testify(ours: &Denotations, sources: &Sources) -> Result<Testimony, String> {
    let name = process::program("VOUCHSAFE_GNATMAKE", "gnatmake");
    let program = process::locate(&name)
        .ok_or_else(|| format!("`{}` was not found", name.to_string_lossy()))?;
    let copies = Copies::write(ours, sources)
        .map_err(|error| format!("cannot copy the sources: {error}"))?;
    let mut command = Command::new(program);
    command
        .current_dir(copies.folder())
        .args(SWITCHES)
        .args(copies.arguments());
    let finished =
        process::run(command, TIME_LIMIT).map_err(|error| format!("cannot run GNAT: {error}"))?;
    if finished.status.is_none() {
        return Err(format!("GNAT took more than {} s", TIME_LIMIT.as_secs()));
    }
    let mut testimony = Testimony::default();
    for copy in copies.compared() {
        match copies.references(copy) {
            Some(theirs) => {
                testimony.confirmed += comparison::compare(
                    ours,
                    copy.original,
                    &theirs,
                    sources,
                    &mut testimony.disagreements,
                )
            }
            None => {
                let said = finished
                    .stderr
                    .lines()
                    .chain(finished.stdout.lines())
                    .next();
                let why = said.map_or("it gave no cross-references".to_owned(), |line| {
                    copies.in_users_terms(line)
                });
                testimony
                    .gap
                    .get_or_insert_with(|| format!("GNAT cannot compile this: {why}"));
            }
        }
    }
    Ok(testimony)
}

//! The main job: from a program to an audited theorem.

mod memory;
mod notes;
mod run;
mod units;

use super::{Coq, Workspace, proofs};
use crate::emit::coq::{Theory, UsersFile};
use crate::planner::is_about_words;
use crate::prover::cache::Cache;
use crate::prover::search::{self, Search, WITHOUT_CADICAL, WITHOUT_Z3};
use crate::prover::{
    Assistant, Certificate, Conclusion, Event, Judged, Observer, Options, Status, Subject, Trouble,
    parallel,
};
use crate::source::Diagnostic;
use memory::Memory;
use run::Run;

/// What Coq made of a program.
struct Outcome {
    certified: bool,
    /// For each condition of each unit.
    statuses: Vec<Vec<Status>>,
    axioms: Vec<String>,
    diagnostics: Vec<Diagnostic>,
}

pub fn certify(subject: Subject, options: &Options) -> Result<Certificate, Trouble> {
    let units = search::units(subject.program);
    let theory = subject.theory(&units);
    let files = proofs::read(subject.path)?;
    let cache = Cache::open()?;
    let coq = Coq::find(&cache)?;
    let has_z3 = Search::new(subject.program, options).has_z3();
    let memory = Memory::new(&cache, &coq, &theory, &files, has_z3, options);
    let warn = || Search::new(subject.program, options).warnings();
    let (outcome, warnings) = match memory.program() {
        Some((outcome, quiet)) => (outcome, if quiet { Vec::new() } else { warn() }),
        None => {
            let (outcome, warnings) = parallel::beside(warn, || {
                check(
                    &theory,
                    &files,
                    &cache,
                    &coq,
                    &memory,
                    options,
                    subject.observer,
                )
            })?;
            let outcome = outcome?;
            memory.keep_program(&outcome, warnings.is_empty());
            (outcome, warnings)
        }
    };

    let mut conditions = units.iter().flat_map(|unit| &unit.conditions);
    let misses_cadical = !outcome.certified
        && !Search::new(subject.program, options).has_cadical()
        && conditions.any(|condition| is_about_words(&condition.goal));
    let missing = [(!has_z3, WITHOUT_Z3), (misses_cadical, WITHOUT_CADICAL)];
    let note = |(missing, note): (bool, &str)| missing.then(|| note.to_owned());
    let named = |file: UsersFile| {
        (
            proofs::path_of(subject.path, &file.name)
                .display()
                .to_string(),
            file.text,
        )
    };
    Ok(Certificate {
        assistant: Assistant::Coq,
        conclusion: if outcome.certified {
            Conclusion::Certified
        } else {
            Conclusion::Unproved
        },
        theorem: Some(theory.theorem_name()),
        claims_termination: subject.program.claims_termination(),
        assumptions: [theory.hypotheses(), outcome.axioms].concat(),
        conditions: Judged::shown(&units, outcome.statuses.into_iter().flatten()),
        diagnostics: [warnings, outcome.diagnostics].concat(),
        more_files: files.into_iter().map(named).collect(),
        notes: missing.into_iter().filter_map(note).collect(),
    })
}

/// Trouble may come from a damaged library or from keeping a process alive, and is then worth
/// one more try.
fn check(
    theory: &Theory,
    files: &[UsersFile],
    cache: &Cache,
    coq: &Coq,
    memory: &Memory,
    options: &Options,
    observer: Observer,
) -> Result<Outcome, Trouble> {
    let modules = theory.library(files.iter().map(|file| file.text.as_str()));
    let attempt = |workspace: &Workspace, options: &Options| {
        Run::new(workspace, theory, files, memory, options, observer).check()
    };
    let workspace =
        |spare| Workspace::new(coq, cache, modules.clone(), &theory.root, options, spare);
    // A user's theories are code, so no other program may meet their process or their folder.
    let spares = options.spares.as_ref().filter(|_| files.is_empty());
    let spare = spares.and_then(|spares| spares.take(&coq.key()));
    let earlier = spare.as_ref().map_or(0, |spare| spare.programs);
    observer(Event::Busy("preparing the proof library"));
    let first = workspace(spare)?;
    match attempt(&first, options) {
        Err(_) if first.repair()? || spares.is_some() => {
            let alone = Options {
                spares: None,
                ..options.clone()
            };
            attempt(&workspace(None)?, &alone)
        }
        Err(trouble) => Err(trouble),
        Ok(outcome) => {
            if let Some((spares, spare)) = spares.zip(first.into_spare(earlier + 1)) {
                spares.put(spare);
            }
            Ok(outcome)
        }
    }
}

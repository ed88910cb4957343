//! What is asked of the provers, and what they answer.

use super::Spares;
use crate::counterexample::Counterexample;
use crate::emit::coq::{Embedding, NilEmbedding, Theory, WhileEmbedding};
use crate::ir::Program;
use crate::lang::while_;
use crate::load::Loaded;
use crate::source::{Diagnostic, Sources};
use crate::vc::{Condition, Unit};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Assistant {
    #[default]
    Coq,
    Isabelle,
}

/// A program to certify.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The file that the user named. Its proofs stand beside it.
    pub path: &'a Path,
    pub sources: &'a Sources,
    pub program: &'a Program,
    /// A While program as it was written, which its theorem is about.
    pub while_tree: Option<&'a while_::Tree>,
    pub observer: Observer<'a>,
}

/// Hears how the work goes, from any thread.
pub type Observer<'a> = &'a (dyn Fn(Event) + Sync);

pub enum Event<'a> {
    /// The work starts, or starts again. The count leaves out cuts.
    Began {
        conditions: usize,
    },
    /// The proof assistant turns to something that is no condition.
    Busy(&'static str),
    /// The search turns to a condition, or has ended.
    Searching(Option<&'a Condition>),
    /// The proof assistant turns to a condition.
    Checking(&'a Condition),
    Settled(&'a Condition, &'a Status),
}

impl<'a> Subject<'a> {
    pub fn new(loaded: &'a Loaded, sources: &'a Sources) -> Self {
        Subject {
            path: &loaded.path,
            sources,
            program: &loaded.program,
            while_tree: loaded.while_tree.as_ref(),
            observer: &|_| {},
        }
    }

    pub fn watched(self, observer: Observer<'a>) -> Self {
        Subject { observer, ..self }
    }

    pub(super) fn theory(self, units: &'a [Unit]) -> Theory<'a> {
        Theory::new(
            self.path,
            self.program,
            self.sources,
            units,
            self.embedding(),
        )
    }

    fn embedding(self) -> Option<Box<dyn Embedding + 'a>> {
        if let Some(nil) = NilEmbedding::of(self.program) {
            return Some(Box::new(nil));
        }
        Some(Box::new(WhileEmbedding::new(
            self.while_tree?,
            self.program,
        )))
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    /// The time limit for one condition.
    pub timeout: Duration,
    /// How many provers this program may run at once.
    pub jobs: usize,
    /// Whether earlier results may be used, and new ones kept.
    pub cache: bool,
    /// Whether `coqchk` checks the result again.
    pub recheck: bool,
    /// Whether users' proofs may use excluded middle and functional extensionality.
    pub classical: bool,
    /// Whether GNAT is asked what the names of a SPARK unit denote.
    pub cross_check: bool,
    /// Where Coq waits for the next program, when there will be one.
    pub spares: Option<Arc<Spares>>,
}

impl Default for Options {
    fn default() -> Self {
        let jobs = std::thread::available_parallelism().map_or(1, usize::from);
        Options {
            timeout: Duration::from_secs(20),
            jobs,
            cache: true,
            recheck: false,
            classical: false,
            cross_check: true,
            spares: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Certificate {
    pub assistant: Assistant,
    pub conclusion: Conclusion,
    /// The full name of the final theorem, proved or not, if the prover's library has one for this
    /// program.
    pub theorem: Option<String>,
    /// Whether that theorem says that every run ends.
    pub claims_termination: bool,
    /// The axioms and hypotheses that the theorem rests on.
    pub assumptions: Vec<String>,
    pub conditions: Vec<Judged>,
    pub diagnostics: Vec<Diagnostic>,
    /// Files beside the program's own that diagnostics point into, numbered after them.
    pub more_files: Vec<(String, String)>,
    /// Advice that is about no place in the program.
    pub notes: Vec<String>,
}

impl Certificate {
    pub(super) fn open(&self) -> impl Iterator<Item = &Judged> {
        self.conditions
            .iter()
            .filter(|judged| !matches!(judged.status, Status::Proved))
    }

    /// Notes what is left to prove in `file`, to which stubs were `added`.
    pub(super) fn point_to(&mut self, file: &Path, editor: &str, added: usize) {
        self.notes.push(match self.open().count() {
            0 => format!(
                "no condition is open, so there is nothing to prove in {}",
                file.display()
            ),
            open => format!(
                "open {} in {editor}: {open} to prove, {added} of them new",
                file.display()
            ),
        });
    }
}

#[derive(Clone, Debug)]
pub enum Conclusion {
    /// The audit accepted the final theorem.
    Certified,
    /// Every condition is proved, and no theorem joins them to the program.
    ConditionsOnly,
    Unproved,
    /// Every condition is proved, and then the prover or the tool broke.
    Broke(Trouble),
}

#[derive(Clone, Debug)]
pub struct Judged {
    pub condition: Condition,
    pub status: Status,
}

impl Judged {
    /// The conditions of `units`, each with its status. A cut is no check of the program, so it
    /// shows only if it is open.
    pub(super) fn shown(units: &[Unit], statuses: impl IntoIterator<Item = Status>) -> Vec<Judged> {
        let conditions = units.iter().flat_map(|unit| &unit.conditions).zip(statuses);
        let shown = conditions
            .filter(|(condition, status)| !(condition.is_cut && matches!(status, Status::Proved)));
        shown
            .map(|(condition, status)| Judged {
                condition: condition.clone(),
                status,
            })
            .collect()
    }
}

#[derive(Clone, Debug)]
pub enum Status {
    Proved,
    Refuted(Counterexample),
    Unproved {
        timed_out: bool,
    },
    /// The prover took a proof, and the audit does not, for this reason.
    Disallowed(String),
}

/// A failure that is never the program's fault.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Trouble {
    #[error("{0}")]
    Prover(String),
    #[error("{0}")]
    System(String),
    #[error("internal error, which is a bug in vouchsafe: {0}")]
    Bug(String),
    #[error("interrupted")]
    Interrupted,
}

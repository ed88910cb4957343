//! Theories as steps, and the files from which `Driver.ML` runs them one at a time.

use super::answer::Answer;
use super::proofs;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// For a step of a program that holds no search.
const PATIENCE: Duration = Duration::from_secs(600);

/// For one command of the library. The slowest takes some ten seconds on an idle machine.
const LIBRARY_PATIENCE: Duration = Duration::from_secs(180);

pub struct Session {
    /// Each after those that it imports.
    pub layers: Vec<Layer>,
}

/// One theory.
pub struct Layer {
    pub name: String,
    pub imports: Vec<String>,
    pub steps: Vec<Step>,
}

/// Whole commands, which Isabelle takes or refuses together.
pub struct Step {
    pub text: String,
    pub role: Role,
}

pub enum Role {
    /// All of a theory of the library.
    Library,
    /// Part of the user's theory, from this line on.
    Users {
        line: usize,
    },
    Condition(Claim),
    /// Definitions, or a link. Like the final theorem, it is passed over once a step of ours has
    /// failed.
    Support,
    Theorem(Claim),
}

/// What a step must prove.
pub struct Claim {
    pub name: String,
    /// The step's lemma without its proof.
    pub statement: String,
    /// The theory in which the statement is read, which imports nothing of the user's.
    pub untouched: &'static str,
}

impl Layer {
    pub fn new(name: &str, imports: &[&str], steps: Vec<Step>) -> Layer {
        Layer {
            name: name.to_owned(),
            imports: imports.iter().map(|&import| import.to_owned()).collect(),
            steps,
        }
    }
}

impl Session {
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.layers.iter().flat_map(|layer| &layer.steps)
    }

    /// The texts in the folder `steps`, by name. No step's text stands in ML, so none has to be
    /// escaped. `timeout` is for one search.
    pub fn files(&self, timeout: Duration) -> Vec<(String, String)> {
        let allowed = Vec::from_iter(proofs::allowed_commands()).join("\n");
        let (mut files, mut plan) = (vec![("allowed".to_owned(), allowed)], Vec::new());
        let mut numbers = 0..;
        for layer in &self.layers {
            plan.push(format!("theory {} {}", layer.name, layer.imports.join(" ")));
            for (step, number) in layer.steps.iter().zip(&mut numbers) {
                plan.push(step.line_of_plan(number, timeout));
                files.push((format!("{number}.text"), step.text.clone()));
                if let Some(claim) = step.claim() {
                    files.push((format!("{number}.statement"), claim.statement.clone()));
                }
            }
        }
        files.push(("plan".to_owned(), plan.join("\n")));
        files
    }

    /// Leaves no answer of an earlier run in `folder`.
    pub fn write(&self, folder: &Path, timeout: Duration) -> io::Result<()> {
        let steps = folder.join("steps");
        if steps.exists() {
            fs::remove_dir_all(&steps)?;
        }
        fs::create_dir_all(&steps)?;
        let mut files = self.files(timeout).into_iter();
        files.try_for_each(|(name, text)| fs::write(steps.join(name), text))
    }

    /// What the driver wrote of each step.
    pub fn answers(&self, folder: &Path) -> Vec<Answer> {
        let answer = |(number, step): (usize, &Step)| {
            let written = fs::read(answer_file(folder, number)).unwrap_or_default();
            let theorem = step.claim().map(|claim| claim.name.as_str());
            Answer::read(&String::from_utf8_lossy(&written), theorem)
        };
        self.steps().enumerate().map(answer).collect()
    }

    /// How long all the searches together may take.
    pub fn search_time(&self, timeout: Duration) -> Duration {
        let searches = self.steps().filter(|step| step.searches());
        searches.fold(Duration::ZERO, |sum, _| sum.saturating_add(timeout))
    }
}

pub fn answer_file(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("steps/{number}.answer"))
}

/// Whether the driver got to the end of its plan.
pub fn is_done(folder: &Path) -> bool {
    folder.join("steps/done").exists()
}

impl Step {
    fn claim(&self) -> Option<&Claim> {
        match &self.role {
            Role::Condition(claim) | Role::Theorem(claim) => Some(claim),
            Role::Library | Role::Users { .. } | Role::Support => None,
        }
    }

    /// Of the methods of `Main`, only `smt` runs another program.
    pub fn may_call_a_solver(&self) -> bool {
        matches!(self.role, Role::Users { .. }) && self.text.contains("smt")
    }

    fn searches(&self) -> bool {
        matches!(self.role, Role::Users { .. } | Role::Condition(_))
    }

    fn line_of_plan(&self, number: usize, timeout: Duration) -> String {
        let claimed = |claim: &Claim| format!(" {} {}", claim.name, claim.untouched);
        let (kind, limit, arguments) = match &self.role {
            Role::Library => ("library", LIBRARY_PATIENCE.max(timeout), String::new()),
            Role::Users { line } => ("users", timeout, format!(" {line}")),
            Role::Condition(claim) => ("condition", timeout, claimed(claim)),
            Role::Support => ("support", PATIENCE.max(timeout), String::new()),
            Role::Theorem(claim) => ("theorem", PATIENCE.max(timeout), claimed(claim)),
        };
        // Isabelle takes a limit of less than a millisecond for none.
        format!("{kind} {number} {}{arguments}", limit.as_millis().max(1))
    }
}

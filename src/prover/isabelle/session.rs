//! A scratch session whose theories hand their text to `Driver.ML`, one step at a time.

use super::answer::Answer;
use super::home::{BUILD_LIMIT, Home, LIBRARY_SESSION};
use super::installation::{Build, Isabelle};
use super::proofs::{self, BORROWED_SESSION};
use crate::emit::isabelle::template;
use crate::prover::cache::Key;
use crate::prover::{Options, Trouble};
use std::fs;
use std::time::Duration;

/// For a step that holds no search.
const PATIENCE: Duration = Duration::from_secs(600);

pub struct Session {
    /// Whether it stands on the proof library, or on `HOL` alone.
    pub on_library: bool,
    pub layers: Vec<Layer>,
}

/// One theory.
pub struct Layer {
    pub name: &'static str,
    /// As its header spells them.
    pub imports: String,
    pub steps: Vec<Step>,
}

/// Whole commands, which Isabelle takes or refuses together.
pub struct Step {
    pub text: String,
    pub role: Role,
}

pub enum Role {
    /// Part of the user's theory, from this line on.
    Users {
        line: usize,
    },
    Condition(Claim),
    /// Definitions, or a link. Like the final theorem, it is passed over once a step of ours has failed.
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

impl Session {
    /// The answer to each step of each layer.
    pub fn check(&self, home: &Home, options: &Options) -> Result<Vec<Vec<Answer>>, Trouble> {
        let files = self.files(home.isabelle, options);
        let texts = files.iter().flat_map(|(path, text)| [path.as_str(), text]);
        let key = Key::of(
            [env!("CARGO_PKG_VERSION"), home.key.as_str()]
                .into_iter()
                .chain(texts),
        );
        let answers = if options.cache && home.cache.get(&key).is_some() {
            vec![Answer::Accepted; self.steps().count()]
        } else {
            self.build(home, &files, options)?
        };
        if options.cache && answers.iter().all(|answer| *answer == Answer::Accepted) {
            home.cache.put(&key, "");
            home.cache.trim();
        }
        let mut answers = answers.into_iter();
        Ok(self
            .layers
            .iter()
            .map(|layer| answers.by_ref().take(layer.steps.len()).collect())
            .collect())
    }

    fn build(
        &self,
        home: &Home,
        files: &[(String, String)],
        options: &Options,
    ) -> Result<Vec<Answer>, Trouble> {
        let no_room = |error| {
            Trouble::System(format!(
                "cannot write to the folder for temporary files: {error}"
            ))
        };
        let scratch = tempfile::Builder::new()
            .prefix("Vouchsafe_")
            .rand_bytes(12)
            .tempdir()
            .map_err(no_room)?;
        // Isabelle keeps one record for each name, and runs no session that it has a record of.
        let session = &*scratch
            .path()
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        fs::create_dir(scratch.path().join("steps")).map_err(no_room)?;
        for (path, text) in files
            .iter()
            .chain([&("ROOT".to_owned(), self.root(session))])
        {
            fs::write(scratch.path().join(path), text).map_err(no_room)?;
        }
        let library = home.library();
        let folders = Vec::from_iter(
            self.on_library
                .then_some(library.as_path())
                .into_iter()
                .chain([scratch.path()]),
        );
        let searches = self
            .steps()
            .filter(|(_, step)| step.searches())
            .map(|_| options.timeout);
        let limit = searches.fold(BUILD_LIMIT, Duration::saturating_add);
        let build = Build {
            session,
            folders: &folders,
            home: &home.folder,
            keeps_heap: false,
            threads: options.jobs,
            limit,
        };
        let built = home.isabelle.build(&build, "the program's theories");
        home.forget(session);
        built?;
        let answer = |(number, step): (usize, &Step)| {
            let written =
                fs::read(scratch.path().join(format!("steps/{number}.answer"))).unwrap_or_default();
            Answer::read(
                &String::from_utf8_lossy(&written),
                step.claim().map(|claim| claim.name.as_str()),
            )
        };
        Ok(self.steps().map(answer).collect())
    }

    fn steps(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.layers
            .iter()
            .flat_map(|layer| &layer.steps)
            .enumerate()
    }

    fn root(&self, session: &str) -> String {
        let parent = if self.on_library {
            LIBRARY_SESSION
        } else {
            "HOL"
        };
        let borrows = self
            .layers
            .iter()
            .any(|layer| layer.imports.contains(BORROWED_SESSION));
        let theories: Vec<&str> = self.layers.iter().map(|layer| layer.name).collect();
        template!("check/ROOT", session, parent, borrows, theories)
    }

    /// All but the `ROOT`, by path. No step's text stands in ML, so none has to be escaped.
    fn files(&self, isabelle: &Isabelle, options: &Options) -> Vec<(String, String)> {
        let mut files = vec![
            (
                "Release.ML".to_owned(),
                template!("check/Release.ML", before_2026 => isabelle.is_before(2026)),
            ),
            (
                "Driver.ML".to_owned(),
                include_str!("../../../templates/isabelle/check/Driver.ML").to_owned(),
            ),
            (
                "Driver.thy".to_owned(),
                include_str!("../../../templates/isabelle/check/Driver.thy").to_owned(),
            ),
            (
                "steps/allowed".to_owned(),
                Vec::from_iter(proofs::allowed_commands()).join("\n"),
            ),
        ];
        for (number, step) in self.steps() {
            files.push((format!("steps/{number}.text"), step.text.clone()));
            files.extend(
                step.claim()
                    .map(|claim| (format!("steps/{number}.statement"), claim.statement.clone())),
            );
        }
        let mut calls = self
            .steps()
            .map(|(number, step)| step.call(number, options));
        for Layer {
            name,
            imports,
            steps,
        } in &self.layers
        {
            let steps: Vec<String> = calls.by_ref().take(steps.len()).collect();
            files.push((
                format!("{name}.thy"),
                template!("check/Steps.thy", name, imports, steps),
            ));
        }
        files
    }
}

impl Step {
    fn claim(&self) -> Option<&Claim> {
        match &self.role {
            Role::Condition(claim) | Role::Theorem(claim) => Some(claim),
            Role::Users { .. } | Role::Support => None,
        }
    }

    fn searches(&self) -> bool {
        matches!(self.role, Role::Users { .. } | Role::Condition(_))
    }

    /// The ML that runs it. Isabelle takes a limit of less than a millisecond for none.
    fn call(&self, number: usize, options: &Options) -> String {
        let limit = if self.searches() {
            options.timeout
        } else {
            PATIENCE.max(options.timeout)
        };
        let step = format!(
            "{{number = {number}, milliseconds = {}}}",
            limit.as_millis().max(1)
        );
        let audited = |Claim {
                           name, untouched, ..
                       }: &Claim| {
            format!("Driver.audited {step} \"{name}\" @{{theory {untouched}}}")
        };
        match &self.role {
            Role::Users { line } => format!("Driver.users {step} {line}"),
            Role::Condition(claim) => audited(claim),
            Role::Support => format!("Driver.unless_failed (Driver.ours {step})"),
            Role::Theorem(claim) => format!("Driver.unless_failed ({})", audited(claim)),
        }
    }
}

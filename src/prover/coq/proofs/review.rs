//! Having Coq check a user's proofs, so that one that fails costs only itself.

use super::MAIN_FILE;
use super::outline::{Ending, Outline};
use crate::emit::coq::{Theory, UsersFile};
use crate::prover::coq::audit::allowed_axioms;
use crate::prover::coq::{Attempt, Compiled, Session, Workspace};
use crate::prover::proofs::blank;
use crate::prover::{Options, Trouble};
use crate::source::{Diagnostic, FileId, Span};
use crate::vc::Condition;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// What became of a user's proofs.
pub struct Review<'a> {
    theory: &'a Theory<'a>,
    files: &'a [UsersFile],
    /// Of `Proofs.v`, as the user wrote it.
    outline: Outline,
    /// The conditions whose proof counts so far.
    pub proved: BTreeSet<&'a str>,
    /// Why a proof does not count, by condition.
    faults: BTreeMap<&'a str, Diagnostic>,
    remarks: Vec<Diagnostic>,
    /// Whether the proofs read files that the cache's keys do not cover.
    pub reaches_outside: bool,
}

impl<'a> Review<'a> {
    pub fn new(theory: &'a Theory, files: &'a [UsersFile]) -> Self {
        Review {
            theory,
            files,
            outline: files
                .last()
                .map(|file| Outline::of(&file.text))
                .unwrap_or_default(),
            proved: BTreeSet::new(),
            faults: BTreeMap::new(),
            remarks: Vec::new(),
            reaches_outside: files.iter().any(|file| Outline::of(&file.text).loads),
        }
    }

    /// Whether `Proofs.v` has a lemma for the condition, finished or not.
    pub fn attempts(&self, condition: &Condition) -> bool {
        self.outline.find(&Theory::proof_name(condition)).is_some()
    }

    pub fn attempted(&self) -> Vec<&'a Condition> {
        self.theory
            .units
            .iter()
            .flat_map(|unit| &unit.conditions)
            .filter(|condition| self.attempts(condition))
            .collect()
    }

    /// Compiles each file, leaving out what Coq refuses. The theories that they require must be
    /// compiled.
    pub fn compile(&mut self, workspace: &Workspace) -> Result<(), Trouble> {
        for condition in self.attempted() {
            self.proved.insert(&condition.name);
            match self
                .outline
                .find(&Theory::proof_name(condition))
                .map(|item| item.ending)
            {
                Some(Ending::Admitted) => {
                    self.fault(condition, None, "is `Admitted`, which proves nothing")
                }
                Some(Ending::Aborted) => self.fault(condition, None, "ends in `Abort`"),
                _ => {}
            }
        }
        for (place, file) in self.files.iter().enumerate() {
            let mut text = file.text.clone();
            for (name, start) in remove_obsolete(self.theory, file, &mut text) {
                let message =
                    format!("`{name}` is no longer needed: the program has no such condition now");
                self.remarks.push(Diagnostic::note(
                    "unused_proof",
                    self.span(place, start),
                    message,
                ));
            }
            while let Compiled::Refused(said) = workspace.compile(&file.name, &text)? {
                if text.trim().is_empty() {
                    return Err(Trouble::Prover(format!(
                        "Coq refused an empty file:\n{said}"
                    )));
                }
                self.leave_out(place, &mut text, &said);
            }
        }
        Ok(())
    }

    /// Blanks the item in which Coq found an error. If there is none, it blanks the text after the
    /// last, or all.
    fn leave_out(&mut self, place: usize, text: &mut String, said: &str) {
        let (at, error) = read_error(text, said);
        let outline = Outline::of(text);
        // After a proof that never ends, Coq's error stands at what follows.
        let mut earlier = outline
            .items
            .iter()
            .filter(|item| at.is_none_or(|at| item.range.start <= at));
        let unfinished = earlier.find(|item| item.ending == Ending::Unfinished);
        let item = unfinished.or_else(|| {
            outline
                .items
                .iter()
                .find(|item| at.is_some_and(|at| at < item.range.end))
        });
        let last_end = outline.items.last().map_or(0, |item| item.range.end);
        let rest = if text[last_end..].trim().is_empty() {
            0
        } else {
            last_end
        };
        let range = item.map_or(rest..text.len(), |item| item.range.clone());
        let span = self.span(
            place,
            at.filter(|at| range.contains(at)).unwrap_or(range.start),
        );
        let lost = |condition: &&Condition| {
            let lemma = self
                .outline
                .find(&Theory::proof_name(condition))
                .filter(|_| self.files[place].name == MAIN_FILE);
            lemma.is_some_and(|lemma| range.contains(&lemma.range.start))
        };
        let lost: Vec<&Condition> = self.attempted().into_iter().filter(lost).collect();
        if lost.is_empty() {
            self.remarks.push(Diagnostic::warning(
                "proof",
                span,
                format!("Coq refused this, so it is left out: {error}"),
            ));
        }
        lost.into_iter().for_each(|condition| {
            self.fault(condition, Some(span), &format!("does not check: {error}"))
        });
        blank(text, range);
    }

    /// Holds each proof to our statement, and to the axioms that are allowed. The session must
    /// have loaded the proofs.
    pub fn audit(&mut self, session: &mut Session, options: &Options) -> Result<(), Trouble> {
        let allowed = allowed_axioms(options);
        let held = |condition: &Condition| format!("{}'held", condition.name);
        for condition in self.standing() {
            let heading = format!("Lemma {} : {}.\n", held(condition), condition.name);
            if session.attempt(
                &heading,
                &format!("exact Proofs.{}", Theory::proof_name(condition)),
                options.timeout.max(Options::default().timeout),
            )? != Attempt::Proved
            {
                self.fault(
                    condition,
                    None,
                    &format!(
                        "does not state the condition `{}` that we generated",
                        condition.name
                    ),
                );
            }
        }
        // Each audit is slow, so the proofs are taken one by one only to find the culprit.
        let all: String = self
            .standing()
            .iter()
            .map(|condition| format!("By {}; ", held(condition)))
            .collect();
        session.send(&format!("Definition all'held := [{all}By I].\n"));
        if session
            .assumptions("all'held")?
            .objection(allowed)
            .is_some()
        {
            for condition in self.standing() {
                if let Some(objection) = session.assumptions(&held(condition))?.objection(allowed) {
                    self.fault(condition, None, &format!("does not count: {objection}"));
                }
            }
        }
        let covered = [
            "Coq",
            "Stdlib",
            "Corelib",
            "Ltac2",
            "Vouchsafe",
            self.theory.root.as_str(),
        ];
        let libraries = session.ask("Print Libraries")?;
        let mut roots = libraries
            .lines()
            .filter(|line| line.starts_with(' '))
            .filter_map(|line| line.trim().split('.').next());
        self.reaches_outside |= roots.any(|root| !root.is_empty() && !covered.contains(&root));
        Ok(())
    }

    /// The automation proves the condition.
    pub fn not_needed(&mut self, condition: &Condition) {
        if self.attempts(condition) {
            self.faults.remove(condition.name.as_str());
            let message = format!(
                "`{}` is no longer needed: the automation proves it",
                Theory::proof_name(condition)
            );
            self.remarks.push(Diagnostic::note(
                "unused_proof",
                self.lemma_span(condition),
                message,
            ));
        }
    }

    pub fn diagnostics(self) -> Vec<Diagnostic> {
        let mut all: Vec<Diagnostic> = self.faults.into_values().chain(self.remarks).collect();
        all.sort_by_key(|diagnostic| diagnostic.span);
        all
    }

    fn standing(&self) -> Vec<&'a Condition> {
        self.attempted()
            .into_iter()
            .filter(|condition| self.proved.contains(condition.name.as_str()))
            .collect()
    }

    fn fault(&mut self, condition: &'a Condition, span: Option<Span>, how: &str) {
        self.proved.remove(condition.name.as_str());
        let message = format!("`{}` {how}", Theory::proof_name(condition));
        let diagnostic =
            Diagnostic::error("proof", span.unwrap_or(self.lemma_span(condition)), message);
        self.faults.entry(&condition.name).or_insert(diagnostic);
    }

    fn lemma_span(&self, condition: &Condition) -> Span {
        let start = self
            .outline
            .find(&Theory::proof_name(condition))
            .map_or(0, |item| item.range.start);
        self.span(self.files.len() - 1, start)
    }

    /// From `start` to the end of that line.
    fn span(&self, file: usize, start: usize) -> Span {
        let text = &self.files[file].text;
        let start = (0..=start)
            .rev()
            .find(|&at| text.is_char_boundary(at))
            .unwrap_or(0);
        let end = text[start..]
            .find('\n')
            .map_or(text.len(), |length| start + length);
        Span {
            file: FileId((self.theory.sources.files().count() + file) as u32),
            start,
            end,
        }
    }
}

/// Blanks the lemmas about conditions that the program no longer has, and gives their names and
/// starts.
pub fn remove_obsolete(
    theory: &Theory,
    file: &UsersFile,
    text: &mut String,
) -> Vec<(String, usize)> {
    let outline = Outline::of(&file.text);
    let conditions = theory
        .units
        .iter()
        .flat_map(|unit| &unit.conditions)
        .map(|condition| condition.name.as_str());
    let known: HashSet<&str> = conditions
        .chain(outline.items.iter().filter_map(|item| item.name.as_deref()))
        .collect();
    let mut removed = Vec::new();
    for item in outline.items.iter().filter(|_| file.name == MAIN_FILE) {
        let Some(name) = &item.name else { continue };
        let Some(condition) = name
            .strip_suffix("_proof")
            .filter(|condition| !known.contains(condition))
        else {
            continue;
        };
        let statement = file.text[item.range.clone()]
            .split_once(':')
            .map_or("", |(_, rest)| rest.trim_start());
        if statement
            .strip_prefix(condition)
            .is_some_and(|rest| rest.starts_with('.'))
        {
            blank(text, item.range.clone());
            removed.push((name.clone(), item.range.start));
        }
    }
    removed
}

/// Where in `text` Coq's error stands, and its message.
fn read_error(text: &str, said: &str) -> (Option<usize>, String) {
    let (before, error) = said
        .split_once("\nError:")
        .or_else(|| said.split_once("Error:"))
        .unwrap_or(("", said));
    let offset = || {
        let (line, rest) = before
            .lines()
            .last()?
            .split_once(", line ")?
            .1
            .split_once(", characters ")?;
        let column: usize = rest.split_once('-')?.0.parse().ok()?;
        let line_start: usize = text
            .split_inclusive('\n')
            .take(line.parse::<usize>().ok()?.checked_sub(1)?)
            .map(str::len)
            .sum();
        Some((line_start + column).min(text.len()))
    };
    (offset(), error.trim().to_owned())
}

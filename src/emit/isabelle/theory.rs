//! The names and statements of a program's theories.

use super::comment;
use super::lemma::{Lemma, Vocabulary};
use crate::emit::layout::{Spelling, condition_remark};
use crate::emit::theorem::{Proof, assumptions, hypotheses, title};
use crate::ir::Program;
use crate::source::Sources;
use crate::vc::{Condition, Owner, Unit};
use std::path::Path;

pub struct Theory<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub units: &'a [Unit],
    title: String,
    pub(super) vocabulary: Vocabulary<'a>,
    pub(super) spelling: Spelling,
    /// Whether the program has an `Assume`.
    pub(super) trusting: bool,
}

impl<'a> Theory<'a> {
    pub fn new(path: &Path, program: &'a Program, sources: &'a Sources, units: &'a [Unit]) -> Self {
        let (vocabulary, spelling) = (Vocabulary::new(program), Spelling::new(program));
        let trusting = !assumptions(program).is_empty();
        Theory {
            program,
            sources,
            units,
            title: title(path),
            vocabulary,
            spelling,
            trusting,
        }
    }

    /// What `Program` imports: only the syntax, and for mini-NIL its translation.
    pub fn program_import(&self) -> &'static str {
        match self.program.flowchart {
            Some(_) => "Vouchsafe.NilTranslation",
            None => "Vouchsafe.Derived",
        }
    }

    /// What `Correct` imports of the library.
    pub fn correct_imports(&self) -> &'static [&'static str] {
        let mut procedures = self.program.procedures.iter();
        if self.program.flowchart.is_some() {
            &["Vouchsafe.Join", "Vouchsafe.NilSoundness"]
        } else if procedures.any(|procedure| !procedure.call_path.is_empty()) {
            &["Vouchsafe.Recursion"]
        } else {
            &["Vouchsafe.Join"]
        }
    }

    /// The last of the program's sessions. The prefix keeps it from Isabelle's own.
    pub fn session(&self) -> String {
        format!("Vouchsafe_{}", self.title)
    }

    pub fn conditions_session(&self) -> String {
        format!("Vouchsafe_{}_Conditions", self.title)
    }

    pub fn theorem_name(&self) -> String {
        format!("{}.Correct.{}", self.session(), self.final_fact())
    }

    /// The hypotheses of the final theorem, for people.
    pub fn hypotheses(&self) -> Vec<String> {
        hypotheses(
            self.program,
            self.sources,
            self.program.claims_termination(),
        )
    }

    /// Of the user's lemma. Ours has the condition's own name.
    pub fn proof_name(condition: &Condition) -> String {
        format!("{}_proof", condition.name)
    }

    /// The condition as the lemma `name`, without its proof.
    pub fn statement(&self, condition: &Condition, proof: &Proof, name: &str) -> String {
        self.stated(condition, &self.lemma(condition, proof), name)
    }

    pub(super) fn stated(&self, condition: &Condition, lemma: &Lemma, name: &str) -> String {
        format!(
            "{}\nlemma {name}:\n{}\n",
            comment(&condition_remark(self.sources, condition)),
            lemma.statement
        )
    }

    pub(super) fn lemma(&self, condition: &Condition, proof: &Proof) -> Lemma {
        let earlier = || {
            self.units
                .iter()
                .take_while(|unit| unit.owner != condition.owner)
        };
        self.vocabulary.lemma(condition, proof, self.sources, |id| {
            earlier().any(|unit| unit.owner == Owner::Function(id))
        })
    }

    /// The argument that `program` takes when a body is not given.
    pub(super) fn bodies(&self) -> &'static str {
        if self
            .program
            .procedures
            .iter()
            .any(|procedure| procedure.body_missing)
        {
            " bodies"
        } else {
            ""
        }
    }

    pub(super) fn program_term(&self) -> &'static str {
        if self.bodies().is_empty() {
            "program"
        } else {
            "(program bodies)"
        }
    }
}

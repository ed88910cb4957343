//! The names and statements of a program's theories.

use super::lemma::{Lemma, Vocabulary};
use super::{comment, template};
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
    pub const PROGRAM_IMPORTS: &'static str = "\"Vouchsafe.Derived\"";
    /// Beside `Conditions`.
    pub const CORRECT_IMPORTS: &'static str = "\"Vouchsafe.Join\" Program";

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

    /// The last of the program's sessions. The prefix keeps it from Isabelle's own.
    pub fn session(&self) -> String {
        if self.has_theorem() {
            format!("Vouchsafe_{}", self.title)
        } else {
            self.conditions_session()
        }
    }

    pub fn conditions_session(&self) -> String {
        format!("Vouchsafe_{}_Conditions", self.title)
    }

    /// The library has no semantics of mini-NIL, and a theorem about the paths of its flowchart would say too little.
    pub(super) fn has_theorem(&self) -> bool {
        self.program.flowchart.is_none()
    }

    /// The final theorem never claims termination.
    pub fn theorem_name(&self) -> Option<String> {
        self.has_theorem()
            .then(|| format!("{}.Correct.correct", self.session()))
    }

    /// The hypotheses of the final theorem, for people.
    pub fn hypotheses(&self) -> Vec<String> {
        hypotheses(self.program, self.sources, false)
    }

    /// The final theorem, without its proof.
    pub fn claim(&self) -> Option<String> {
        let missing = self
            .program
            .procedure_ids()
            .filter(|&id| self.program[id].body_missing);
        let missing: Vec<String> = missing
            .map(|id| self.spelling.procedure_number(id))
            .collect();
        self.has_theorem()
            .then(|| template!("Claim.thy", program => self.program_term(), trusting => self.trusting, missing))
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

//! The pieces of a program's theories. `certify` streams them to Coq, and an export puts them in
//! files.

use super::lemma::{Hypotheses, Vocabulary, comment};
use super::library::{self, Module};
use super::spelling::Spelling;
use super::tree::Tree;
use crate::emit::layout::condition_remark;
use crate::emit::theorem::{Proof, assumptions, hypotheses, title};
use crate::ir::{FunctionId, ProcedureId, Program};
use crate::planner::Plan;
use crate::source::{Sources, Span};
use crate::vc::{Condition, Owner, Slice, Unit};
use std::path::Path;
use std::sync::OnceLock;

/// The lower-case names of the library that generated text uses where logic functions are in scope.
const LIBRARY_WORDS: &str = "\
    all_missing_bodies all_proved assumptions_hold bodies cell_of claim command core_correct \
    correct correct_as_assumed correct_if_assumptions_hold equal_results every h hd link list \
    meaning meets_contract met_up_to_assumptions name no_empty_type nothing_assumed \
    program_correct program_correct_up_to_assumptions program_totally_correct \
    program_totally_correct_up_to_assumptions result_range slice terminates tl \
    totally_correct_if_assumptions_hold unfolding value_of verified well_defined";

/// A language with its own syntax and semantics in the library, and a proved translation to the
/// core.
pub trait Embedding: Sync {
    /// `Program.v`: its own tree, and from it the core's `declarations` and `program`. There each
    /// variable, function and procedure must have its id plus one as its name.
    fn program(&self, sources: &Sources) -> String;

    /// The end of `Correct.v`, with any `From Vouchsafe Require`: the theorem `correct`, from
    /// `core_correct`. That is `Correctness.totally_correct Program.program` if `total`, and else
    /// `Correctness.correct Program.program`.
    fn conclusion(&self, total: bool) -> String;

    /// `Derivation.v`, which an export has for readers. The theorem does not rest on it.
    fn derivation(&self, _root: &str, _sources: &Sources) -> Option<String> {
        None
    }
}

pub struct Theory<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub units: &'a [Unit],
    /// The logical name of the theories' folder.
    pub root: String,
    pub(super) vocabulary: Vocabulary<'a>,
    pub(super) spelling: Spelling,
    pub(super) embedding: Option<Box<dyn Embedding + 'a>>,
    /// Where the program has an `Assume`.
    assumed: Vec<Span>,
    tree: OnceLock<String>,
}

impl<'a> Theory<'a> {
    /// What statements of conditions and their scripts need.
    pub const AUTOMATION: &'static str = "From Vouchsafe Require Import Automation.Tactics.\n";
    /// What all else but `Program.v` needs.
    pub const LIBRARY: &'static str = "From Vouchsafe Require Core.Notations.\nFrom Vouchsafe Require Import Generator.Join Automation.Scripts.\n";
    /// Loads the user's proofs and imports nothing of theirs, so that they can hide no name.
    pub const REQUIRE_PROOFS: &'static str = "Require Proofs.\n";

    pub fn new(
        path: &Path,
        program: &'a Program,
        sources: &'a Sources,
        units: &'a [Unit],
        embedding: Option<Box<dyn Embedding + 'a>>,
    ) -> Self {
        let conditions = units.iter().flat_map(|unit| &unit.conditions);
        let taken =
            conditions.flat_map(|condition| [condition.name.clone(), Self::proof_name(condition)]);
        let vocabulary = Vocabulary::new(
            program,
            taken.chain(LIBRARY_WORDS.split_whitespace().map(str::to_owned)),
        );
        let (root, spelling, assumed) = (
            root_name(path),
            Spelling::new(program),
            assumptions(program),
        );
        Theory {
            program,
            sources,
            units,
            root,
            vocabulary,
            spelling,
            embedding,
            assumed,
            tree: OnceLock::new(),
        }
    }

    pub fn proof_name(condition: &Condition) -> String {
        format!("{}_proof", condition.name)
    }

    pub fn unit_theorem_name(unit: &Unit) -> String {
        format!("{}'correct", unit.name)
    }

    /// The library's files that `texts` and the generated theories need, in order.
    pub fn library<'t>(&self, texts: impl IntoIterator<Item = &'t str>) -> Vec<Module> {
        let own = self.embedding.iter().flat_map(|e| {
            [
                self.tree().to_owned(),
                e.conclusion(self.program.claims_termination()),
            ]
        });
        let named = own
            .chain(self.call_paths())
            .flat_map(|text| library::named_in(&text))
            .chain(
                [Self::LIBRARY, Self::AUTOMATION]
                    .into_iter()
                    .flat_map(library::named_in),
            );
        library::closure(named.chain(texts.into_iter().flat_map(library::named_in)))
    }

    /// The text of `Program.v`.
    pub fn tree(&self) -> &str {
        self.tree.get_or_init(|| match &self.embedding {
            Some(embedding) => embedding.program(self.sources),
            None => Tree::new(self.program, &self.spelling, Some(self.sources)).theory(),
        })
    }

    pub(super) fn derivation(&self) -> Option<String> {
        self.embedding
            .as_ref()?
            .derivation(&self.root, self.sources)
    }

    /// Equal for two procedures only if a theorem about one is a theorem about the other.
    pub fn fingerprint(&self, id: ProcedureId) -> String {
        format!(
            "{}{}",
            self.trusting(),
            Tree::new(self.program, &self.spelling, None).fingerprint(id)
        )
    }

    /// Equal for two programs only if their logic functions are the same.
    pub fn functions_fingerprint(&self) -> String {
        Tree::new(self.program, &self.spelling, None).functions_fingerprint(String::new())
    }

    /// Where a condition stands in the source, and what stands there.
    pub fn remark(&self, condition: &Condition) -> String {
        comment(&condition_remark(self.sources, condition))
    }

    /// The condition as a named proposition.
    pub fn condition(&self, condition: &Condition, proof: &Proof) -> String {
        match proof {
            Proof::ByHand(slice) => self.definition(condition, slice, Hypotheses::Named),
            Proof::Planned(plan) => self.planned_condition(condition, &plan.slice),
        }
    }

    /// The same, for a script that names the hypotheses itself.
    pub fn planned_condition(&self, condition: &Condition, slice: &Slice) -> String {
        self.definition(condition, slice, Hypotheses::Arrows)
    }

    /// What the sliced condition says, with nothing about where it stands in the source.
    pub fn bare_statement(&self, condition: &Condition, slice: &Slice) -> String {
        self.vocabulary
            .statement(condition, slice, Hypotheses::Arrows, None)
    }

    fn definition(&self, condition: &Condition, slice: &Slice, form: Hypotheses) -> String {
        let statement = self
            .vocabulary
            .statement(condition, slice, form, Some(self.sources));
        format!(
            "{}\nDefinition {} : Prop :=\n{statement}.\n\n",
            self.remark(condition),
            condition.name
        )
    }

    /// The first sentence of a condition's lemma.
    pub fn lemma_heading(condition: &Condition) -> String {
        format!(
            "Lemma {} : {}.\n",
            Self::proof_name(condition),
            condition.name
        )
    }

    /// The definition and the proof of a condition that says just what an `earlier` one does.
    pub fn repeated(condition: &Condition, earlier: &Condition) -> String {
        let [proof, known] = [condition, earlier].map(Self::proof_name);
        let (name, statement) = (&condition.name, &earlier.name);
        format!("Definition {name} := {statement}.\nDefinition {proof} : {name} := {known}.\n")
    }

    /// The user's proof, held to the statement that we generated.
    pub fn borrowed(condition: &Condition) -> String {
        format!(
            "{}Proof. exact Proofs.{}. Qed.\n\n",
            Self::lemma_heading(condition),
            Self::proof_name(condition)
        )
    }

    /// One tactic that proves the condition as `plan` slices it.
    pub fn script(&self, condition: &Condition, plan: &Plan) -> String {
        format!(
            "  red; {}",
            self.vocabulary.script(condition, plan).trim_start()
        )
    }

    /// The hypotheses of the final theorem, for people.
    pub fn hypotheses(&self) -> Vec<String> {
        hypotheses(
            self.program,
            self.sources,
            self.program.claims_termination(),
        )
    }

    /// Whether single units may be taken from the cache. An embedding's theorem has no place for
    /// them.
    pub fn is_modular(&self) -> bool {
        self.embedding.is_none()
    }

    pub(super) fn unit_claim(&self, unit: &Unit) -> String {
        match unit.owner {
            Owner::Function(id) => format!("well_defined {}", self.function_in_program(id)),
            Owner::Procedure(id) => {
                let procedure = self.in_program(self.spelling.procedure(id), id.0);
                format!(
                    "verified {} {} Partial {procedure}",
                    self.program_term(),
                    self.trusting()
                )
            }
        }
    }

    pub(super) fn function_in_program(&self, id: FunctionId) -> String {
        format!(
            "Program.declarations {}",
            self.in_program(self.spelling.function(id), id.0)
        )
    }

    /// What `Program.v` calls `name`, from outside it.
    pub(super) fn in_program(&self, name: &str, id: usize) -> String {
        if self.embedding.is_some() {
            format!("{}%positive", id + 1)
        } else {
            format!("Program.{name}")
        }
    }

    /// The binder that a statement about the program needs when a body is not given.
    pub(super) fn bodies(&self) -> &'static str {
        if self.is_open() {
            " (bodies : name -> command)"
        } else {
            ""
        }
    }

    pub(super) fn program_term(&self) -> &'static str {
        if self.is_open() {
            "(Program.program bodies)"
        } else {
            "Program.program"
        }
    }

    pub(super) fn is_open(&self) -> bool {
        self.program
            .procedures
            .iter()
            .any(|procedure| procedure.body_missing)
    }

    pub(super) fn trusting(&self) -> bool {
        !self.assumed.is_empty()
    }
}

/// `sum_to_n.mspark` gives `SumToN`.
fn root_name(path: &Path) -> String {
    const TAKEN: &str = "Coq Corelib Stdlib Ltac2 Vouchsafe Program Conditions Unfolding Proofs Lemmas Links Correct \
        Arithmetic Core Logic Generator Automation Correctness Z Prop SProp Set Type Definition Theorem Axiom \
        Variable Parameter Hypothesis Fixpoint CoFixpoint Import Export";
    let name = title(path);
    if TAKEN.split_whitespace().any(|taken| taken == name) {
        format!("{name}Theory")
    } else {
        name
    }
}

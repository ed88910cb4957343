//! The end of `Correct.thy`: from the links of the subprograms to the final theorem.

use super::expression::Expressions;
use super::{Theory, apply, list, nil, pair, template, truth, words};
use crate::emit::layout::{Doc, Phrase, filled, indented, text};
use crate::ir::ProcedureId;

impl Theory<'_> {
    /// The name of the final theorem in `Correct.thy`. Where something is assumed, `correct` is a
    /// corollary that has the assumptions as premises.
    pub fn final_fact(&self) -> &'static str {
        if self.trusting || !self.bodies().is_empty() {
            "correct_as_assumed"
        } else {
            "correct"
        }
    }

    /// The final theorem, without its proof.
    pub fn claim(&self) -> String {
        let total = self.program.claims_termination();
        let statement = match (&self.program.flowchart, total) {
            (Some(_), true) => "totally_correct' source".to_owned(),
            (Some(_), false) => "partially_correct source".to_owned(),
            (None, _) => {
                let said = |is_so, part| if is_so { part } else { "" };
                format!(
                    "{}correct{}{} program",
                    said(total, "totally_"),
                    said(self.trusting, "_up_to_assumptions"),
                    said(!self.bodies().is_empty(), "_given_bodies"),
                )
            }
        };
        format!("theorem {}: \"{statement}\"\n", self.final_fact())
    }

    /// Two pieces of whole commands: what leads to the final theorem, and the theorem.
    pub(super) fn conclusion(&self, print: &mut Expressions) -> [String; 2] {
        let (program, spelling) = (self.program, &self.spelling);
        let (missing, verified): (Vec<_>, Vec<_>) = program
            .procedure_ids()
            .partition(|&id| program[id].body_missing);
        let numbers = |ids: &[ProcedureId]| {
            Vec::from_iter(ids.iter().map(|&id| spelling.procedure_number(id)))
        };
        let procedures = |ids: &[ProcedureId]| shown(words(numbers(ids)).doc());
        let facts = |names: Vec<String>| shown(filled(names.into_iter().map(text)));
        let lemmas = |ids: &[ProcedureId], ending: &str| {
            Vec::from_iter(
                ids.iter()
                    .map(|&id| spelling.procedure(id).to_owned() + ending),
            )
        };
        let functions = || program.function_ids();
        let defined = functions().map(|id| format!("{}'defined", spelling.function(id)));
        // mini-NIL's termination is an argument about its labels, and needs nothing of the core.
        let total = program.claims_termination() && program.flowchart.is_none();
        let joined = template!("Joined.thy",
            total,
            program => self.program_term(),
            trusting => truth(self.trusting).render(),
            functions => shown(words(functions().map(|id| spelling.function_number(id))).doc()),
            procedures => procedures(&verified),
            missing => procedures(&missing),
            missing_numbers => numbers(&missing),
            missing_lemmas => lemmas(&missing, "'missing"),
            defined => facts(defined.collect()),
            verified => facts(lemmas(&verified, "'verified")),
            paths => self.call_paths(print),
            has_corollary => self.final_fact() != "correct");
        let order = program.flowchart.as_ref();
        let order = order.and_then(|chart| chart.forward_order().ok());
        let proof = template!("Correct.thy",
            total,
            translated => program.flowchart.is_some(),
            order => order.map(|labels| shown(nil::labels(&labels).doc())),
            missing => facts(lemmas(&missing, "'missing")));
        [joined, self.claim() + &proof]
    }

    /// If the program has `recurses`: each recursive procedure with the variables that its clauses
    /// mention and its variant, and the procedures that assert the conditions of the paths.
    fn call_paths(&self, print: &mut Expressions) -> Option<[String; 2]> {
        let program = self.program;
        let number = |id| self.spelling.procedure_number(id);
        let mut statements = program.procedure_ids().collect::<Vec<_>>();
        statements.retain(|&id| !program[id].call_path.is_empty());
        let recursions = program.procedure_ids().filter_map(|id| {
            let recursion = program[id].recurses.as_ref()?;
            let observed = print.variables(&recursion.observed);
            let parts = [observed, print.terms(&recursion.variant.terms)];
            Some(pair(Phrase::atom(number(id)), apply("Recurses", parts)))
        });
        let both = [
            list(recursions),
            words(statements.iter().copied().map(number)),
        ];
        (!statements.is_empty()).then(|| both.map(|phrase| shown(phrase.doc())))
    }
}

/// For the middle of a line, with any later lines indented.
fn shown(doc: Doc) -> String {
    indented(6, doc).trim_start().to_owned()
}

//! The statements of the lemmas about a logic function, which `vc/definition.rs` describes.

use super::notation::Notation;
use super::{Hypotheses, Vocabulary};
use crate::emit::layout::Premise;
use crate::ir::FunctionId;
use crate::planner::{Hypothesis, Property};

impl Vocabulary<'_> {
    /// `None` when the function has no such lemma.
    pub fn function_lemma(&self, id: FunctionId, property: Property) -> Option<String> {
        let lemma = property.of(self.program, id)?;
        let mut notation = Notation::new(self, &lemma.parameters.iter().copied().collect());
        let premise = |(place, formula)| Premise {
            hypothesis: Hypothesis::Fact(place),
            name: String::new(),
            formula,
            remark: None,
        };
        let premises: Vec<Premise> = lemma
            .premises
            .into_iter()
            .enumerate()
            .map(premise)
            .collect();
        Some(notation.proposition(
            &lemma.parameters,
            &premises,
            &lemma.conclusion,
            Hypotheses::Arrows,
        ))
    }
}

//! A condition as a proposition over `Z`.

use super::notation::{IMPLIES, Notation};
use super::{Vocabulary, comment};
pub(super) use crate::emit::layout::indented;
use crate::emit::layout::{Doc, Premise, premises, text, with_remarks};
use crate::ir::{Formula, Symbol};
use crate::source::Sources;
use crate::vc::{Condition, Slice};

/// How a statement lists its hypotheses. The two forms are convertible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hypotheses {
    /// `A -> B -> goal`
    Arrows,
    /// `forall (a : A) (b : B), goal`, so that plain `intros` gives telling names.
    Named,
}

impl Vocabulary<'_> {
    /// For all of `condition.symbols(slice)` in ascending order: the type facts in ascending order,
    /// then the facts from the oldest, imply the goal. With `sources`, a comment says where each
    /// hypothesis comes from.
    pub fn statement(
        &self,
        condition: &Condition,
        slice: &Slice,
        form: Hypotheses,
        sources: Option<&Sources>,
    ) -> String {
        let symbols = condition.symbols(slice);
        let mut notation = Notation::new(self, &symbols);
        let premises = notation.premises(condition, slice, sources);
        notation.proposition(&Vec::from_iter(symbols), &premises, &condition.goal, form)
    }
}

impl Notation<'_> {
    pub(super) fn premises(
        &mut self,
        condition: &Condition,
        slice: &Slice,
        sources: Option<&Sources>,
    ) -> Vec<Premise> {
        premises(
            self.vocabulary.program,
            &mut self.names,
            condition,
            slice,
            sources,
        )
    }

    pub(super) fn proposition(
        &mut self,
        symbols: &[Symbol],
        premises: &[Premise],
        goal: &Formula,
        form: Hypotheses,
    ) -> String {
        let named = form == Hypotheses::Named && !premises.is_empty();
        let mut rows = Vec::new();
        if named || !symbols.is_empty() {
            let declared = if symbols.is_empty() {
                Doc::nil()
            } else {
                text(" ")
            };
            let declared = declared.append(self.declarations(symbols, !named).nest(4));
            rows.push((
                indented(
                    2,
                    text("forall")
                        .append(declared)
                        .append(if named { "" } else { "," }),
                ),
                None,
            ));
        }
        let depth = if rows.is_empty() { 2 } else { 4 };
        for (place, premise) in premises.iter().enumerate() {
            let formula = self.formula(&premise.formula);
            let row = if named {
                let end = if place + 1 == premises.len() {
                    "),"
                } else {
                    ")"
                };
                text(format!("({} :", premise.name))
                    .append(Doc::line().append(formula.doc()).nest(2))
                    .append(end)
            } else {
                formula.within(IMPLIES.level - 1).append(" ->")
            };
            rows.push((indented(depth, row), premise.remark.as_deref().map(comment)));
        }
        rows.push((indented(depth, self.formula(goal).doc()), None));
        with_remarks(&rows)
    }
}

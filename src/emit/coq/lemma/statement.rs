//! A condition as a proposition over `Z`.

use super::notation::{IMPLIES, Notation};
use super::{Vocabulary, comment};
use crate::emit::layout::{
    Doc, WIDTH, fact_remark, hypothesis_name, render, text, type_fact_name, type_remark, with_remarks,
};
use crate::hints::Hypothesis;
use crate::ir::{Formula, Symbol};
use crate::source::Sources;
use crate::vc::{Condition, Slice, type_fact};

/// How a statement lists its hypotheses. The two forms are convertible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hypotheses {
    /// `A -> B -> goal`
    Arrows,
    /// `forall (a : A) (b : B), goal`, so that plain `intros` gives telling names.
    Named,
}

/// A hypothesis of a statement.
pub(super) struct Premise {
    pub hypothesis: Hypothesis,
    pub name: String,
    pub formula: Formula,
    pub remark: Option<String>,
}

impl Vocabulary<'_> {
    /// For all of `condition.symbols(slice)` in ascending order: the type facts in ascending order, then the facts
    /// from the oldest, imply the goal. With `sources`, a comment says where each hypothesis comes from.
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
    pub(super) fn premises(&mut self, condition: &Condition, slice: &Slice, sources: Option<&Sources>) -> Vec<Premise> {
        let program = self.vocabulary.program;
        let mut premises = Vec::new();
        for &symbol in &slice.typed {
            premises.push(Premise {
                hypothesis: Hypothesis::Type(symbol),
                name: self.names.fresh(&type_fact_name(&self.names, symbol)),
                formula: type_fact(program, symbol),
                remark: sources.map(|_| type_remark(program, symbol)),
            });
        }
        for (place, fact) in condition.facts(slice) {
            premises.push(Premise {
                hypothesis: Hypothesis::Fact(place),
                name: self.names.fresh(&hypothesis_name(program, &self.names, fact)),
                formula: fact.formula.clone(),
                remark: sources.map(|sources| fact_remark(program, sources, fact)),
            });
        }
        premises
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
            let declared = if symbols.is_empty() { Doc::nil() } else { text(" ") };
            let declared = declared.append(self.declarations(symbols, !named).nest(4));
            rows.push((indented(2, text("forall").append(declared).append(if named { "" } else { "," })), None));
        }
        let depth = if rows.is_empty() { 2 } else { 4 };
        for (place, premise) in premises.iter().enumerate() {
            let formula = self.formula(&premise.formula);
            let row = if named {
                let end = if place + 1 == premises.len() { ")," } else { ")" };
                text(format!("({} :", premise.name)).append(Doc::line().append(formula.doc()).nest(2)).append(end)
            } else {
                formula.within(IMPLIES.level - 1).append(" ->")
            };
            rows.push((indented(depth, row), premise.remark.as_deref().map(comment)));
        }
        rows.push((indented(depth, self.formula(goal).doc()), None));
        with_remarks(&rows)
    }
}

pub(super) fn indented(depth: u8, doc: Doc) -> String {
    render(&text(" ".repeat(depth.into())).append(doc.group().nest(depth.into())), WIDTH)
}

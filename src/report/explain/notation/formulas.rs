//! Formulas, with each language's idioms.

use super::{
    COMPARISON, IMPLICATION, JUNCTION, LOOSEST, NEGATION, NUMBERS, Notation, SUM, conditional,
    is_boolean,
};
use crate::emit::layout::{Doc, Infix, Phrase, filled, parenthesised, text};
use crate::ir::{
    Binder, Comparison, Connective, Formula, FormulaKind, Node, Quantifier, Term, TermKind,
};
use crate::lang::Language;
use crate::report::explain::shapes::{as_between, as_same_cells, is_zero};
use num_traits::One;

impl Notation<'_> {
    /// The conjunction of `formulas`, as many on each line as fit.
    pub fn all(&self, formulas: &[Formula]) -> Doc {
        match formulas {
            [] => text(self.dialect.truths[1]),
            [only] => self.formula(only).doc(),
            _ => self.junction(self.dialect.and, formulas.iter()).doc(),
        }
    }

    pub fn formula(&self, formula: &Formula) -> Phrase {
        if let Some(phrase) = self.idiom(formula) {
            return phrase;
        }
        let dialect = self.dialect;
        match formula.kind() {
            FormulaKind::Truth(value) => Phrase::atom(dialect.truths[usize::from(*value)]),
            FormulaKind::Compare(how, left, right) => self.comparison(*how, left, right),
            FormulaKind::Not(inner) => self.negation(self.formula(inner)),
            FormulaKind::Connect(Connective::Implies, left, right)
                if dialect.language == Language::Spark =>
            {
                conditional([("if ", self.formula(left)), ("then ", self.formula(right))])
            }
            FormulaKind::Connect(Connective::Implies, left, right) => self.formula(left).infix(
                Infix::right(dialect.implies, IMPLICATION),
                self.formula(right),
            ),
            FormulaKind::Connect(Connective::Iff, left, right) => {
                let side = |side| Phrase::new(self.formula(side).within(0), 0);
                side(left).infix(Infix::neither(dialect.iff, LOOSEST), side(right))
            }
            FormulaKind::Connect(how, ..) => {
                let is_and =
                    |how: &Connective| matches!(how, Connective::And | Connective::StrictAnd);
                let is_or = |how: &Connective| matches!(how, Connective::Or | Connective::StrictOr);
                let (mut pending, mut parts) = (vec![formula], Vec::new());
                while let Some(part) = pending.pop() {
                    match part.kind() {
                        FormulaKind::Connect(inner, left, right)
                            if (is_and(how), is_or(how)) == (is_and(inner), is_or(inner))
                                && (std::ptr::eq(part, formula)
                                    || as_between(part).is_none() && !self.is_guarded(part)) =>
                        {
                            pending.extend([right, left])
                        }
                        _ => parts.push(part),
                    }
                }
                self.junction(
                    if is_and(how) { dialect.and } else { dialect.or },
                    parts.into_iter(),
                )
            }
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                self.quantified(*quantifier, binder, Some((low, high)), body)
            }
            FormulaKind::Unbounded(quantifier, binder, body) => {
                self.quantified(*quantifier, binder, None, body)
            }
        }
    }

    /// What the language says in fewer words than the core.
    fn idiom(&self, formula: &Formula) -> Option<Phrase> {
        if let Some((left, right)) = as_same_cells(formula) {
            return Some(Phrase::atom(self.symbol(left)).infix(
                Infix::neither("=", COMPARISON),
                Phrase::atom(self.symbol(right)),
            ));
        }
        if let (true, FormulaKind::Connect(_, _, rest)) = (self.is_guarded(formula), formula.kind())
        {
            return Some(self.formula(rest));
        }
        let (low, term, high) = as_between(formula)?;
        if self.is_definedness(formula) {
            return Some(self.applied("defined", ["(", ")"], [self.term(term, NUMBERS)]));
        }
        let range = self
            .dialect
            .is_ada()
            .then(|| self.range(low, high, self.literals(term)))?;
        Some(Phrase::new(
            self.term(term, NUMBERS)
                .within(SUM)
                .append(" in ")
                .append(range),
            COMPARISON,
        ))
    }

    /// mini-NIL's `defined` of an element.
    fn is_definedness(&self, formula: &Formula) -> bool {
        let Some((chart, (low, term, high))) =
            self.program.flowchart.as_ref().zip(as_between(formula))
        else {
            return false;
        };
        matches!(term.kind(), TermKind::Read(array, indices)
            if !indices.is_empty() && is_zero(low) && high.as_number() == Some(&chart[array.variable].top))
    }

    /// Whether it starts with a guard that, in mini-NIL, the comparison at its end includes.
    fn is_guarded(&self, formula: &Formula) -> bool {
        let (Some(chart), FormulaKind::Connect(Connective::And, guard, rest)) =
            (&self.program.flowchart, formula.kind())
        else {
            return false;
        };
        let Some((_, guarded, high)) = as_between(guard).filter(|(low, ..)| is_zero(low)) else {
            return false;
        };
        let mut last = rest;
        while let (FormulaKind::Connect(Connective::And, _, right), None) =
            (last.kind(), as_between(last))
        {
            last = right;
        }
        let implies_guard = |term: &Term| match term.kind() {
            TermKind::Read(array, indices) if !indices.is_empty() => {
                let mut limits = indices.iter().zip(&chart[array.variable].bounds);
                (term == guarded && self.is_definedness(guard))
                    || limits
                        .any(|(index, most)| index == guarded && high.as_number() == Some(most))
            }
            _ => false,
        };
        (matches!(last.kind(), FormulaKind::Compare(..)) || self.is_definedness(last))
            && Node::from(last).terms().any(implies_guard)
    }

    fn junction<'f>(
        &self,
        sign: &'static str,
        parts: impl ExactSizeIterator<Item = &'f Formula>,
    ) -> Phrase {
        let count = parts.len();
        let words = parts.enumerate().map(|(place, part)| {
            let word = self.formula(part).within(JUNCTION - 1);
            if place + 1 == count {
                word
            } else {
                word.append(" ").append(sign)
            }
        });
        Phrase::new(filled(words), JUNCTION)
    }

    fn negation(&self, inner: Phrase) -> Phrase {
        Phrase::new(text(self.dialect.not).append(inner.within(0)), NEGATION)
    }

    fn comparison(&self, how: Comparison, left: &Term, right: &Term) -> Phrase {
        let literals = [left, right]
            .map(|side| self.literals(side))
            .into_iter()
            .find(|found| *found != NUMBERS);
        let literals = literals.unwrap_or(NUMBERS);
        let sign = match (how, right.as_number()) {
            (Comparison::Eq | Comparison::Ne, Some(value)) if is_boolean(literals) => {
                let flag = self.term(left, literals);
                return if (how == Comparison::Eq) == value.is_one() {
                    flag
                } else {
                    self.negation(flag)
                };
            }
            _ => how.sign(self.dialect.unequal),
        };
        self.term(left, literals)
            .infix(Infix::neither(sign, COMPARISON), self.term(right, literals))
    }

    fn quantified(
        &self,
        quantifier: Quantifier,
        binder: &Binder,
        range: Option<(&Term, &Term)>,
        body: &Formula,
    ) -> Phrase {
        let (inner, name, literals) = self.under(binder, body.into());
        let (language, all) = (self.dialect.language, quantifier == Quantifier::All);
        if language == Language::Spark || (language == Language::Mspark && range.is_some()) {
            let range =
                range.map(|(low, high)| text(" in ").append(self.range(low, high, literals)));
            let head = text(format!("for {} {name}", if all { "all" } else { "some" }))
                .append(range)
                .append(" =>");
            return Phrase::new(
                parenthesised(head.append(Doc::line().append(inner.formula(body).doc()).nest(2))),
                0,
            );
        }
        // The ranges of mini-NIL and Sunrise go without saying.
        let body = match body.kind() {
            FormulaKind::Connect(_, _, rest) if language == Language::Sunrise => rest,
            _ => body,
        };
        let body = inner.formula(body).within(if language == Language::Ifc {
            JUNCTION
        } else {
            LOOSEST
        });
        let dot = if language == Language::Mspark {
            " ."
        } else {
            "."
        };
        Phrase::binding(
            format!("{} {name}{dot}", if all { "forall" } else { "exists" }),
            LOOSEST,
            Phrase::new(body, 0),
        )
    }
}

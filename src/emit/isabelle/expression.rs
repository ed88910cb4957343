//! Terms and formulas of the syntax tree, by the constructors of `isabelle/Core/Syntax.thy`.

use super::{apply, list, number, truth, words};
use crate::emit::layout::{Phrase, Spelling};
use crate::ir::{
    Argument, Binder, Comparison, Formula, FormulaKind, FunctionId, Moment, ProcedureId,
    Quantifier, Range, Symbol, Term, TermKind, VariableId,
};
use std::collections::HashMap;
use std::fmt::Debug;

/// Prints expressions, and numbers their quantified variables as it meets them.
pub struct Expressions<'a> {
    spelling: &'a Spelling,
    binders: HashMap<Binder, usize>,
}

/// The abbreviations that `Program.thy` has for its numbers. Their prefixes keep them from all of
/// Isabelle's names.
impl Spelling {
    pub(super) fn variable_number(&self, id: VariableId) -> String {
        format!("V_{}", self.variable(id))
    }

    pub(super) fn function_number(&self, id: FunctionId) -> String {
        format!("F_{}", self.function(id))
    }

    pub(super) fn procedure_number(&self, id: ProcedureId) -> String {
        format!("P_{}", self.procedure(id))
    }
}

impl<'a> Expressions<'a> {
    pub fn new(spelling: &'a Spelling) -> Self {
        Expressions {
            spelling,
            binders: HashMap::new(),
        }
    }

    pub fn variable(&self, id: VariableId) -> Phrase {
        Phrase::atom(self.spelling.variable_number(id))
    }

    pub fn variables<'v>(&self, ids: impl IntoIterator<Item = &'v VariableId>) -> Phrase {
        words(ids.into_iter().map(|&id| self.spelling.variable_number(id)))
    }

    pub fn binders(&mut self, binders: &[Binder]) -> Phrase {
        list(binders.iter().map(|binder| self.binder(binder)))
    }

    pub fn binder(&mut self, binder: &Binder) -> Phrase {
        let next = self.binders.len() + 1;
        Phrase::atom(
            self.binders
                .entry(binder.clone())
                .or_insert(next)
                .to_string(),
        )
    }

    pub fn symbol(&self, symbol: Symbol) -> [Phrase; 2] {
        let moment = match symbol.moment {
            Moment::NOW => "Now".to_owned(),
            Moment::OLD => "Old".to_owned(),
            Moment::RETURNED => "Returned".to_owned(),
            Moment(mark) => mark.to_string(),
        };
        [Phrase::atom(moment), self.variable(symbol.variable)]
    }

    pub fn terms(&mut self, terms: &[Term]) -> Phrase {
        list(terms.iter().map(|term| self.term(term)))
    }

    pub fn formulas(&mut self, formulas: &[Formula]) -> Phrase {
        list(formulas.iter().map(|formula| self.formula(formula)))
    }

    pub fn term(&mut self, term: &Term) -> Phrase {
        match term.kind() {
            TermKind::Number(value) => apply("Number", [number(value)]),
            TermKind::Read(symbol, indices)
                if symbol.moment == Moment::NOW && indices.is_empty() =>
            {
                apply("Value", [self.variable(symbol.variable)])
            }
            TermKind::Read(symbol, indices) => apply(
                "Read",
                self.symbol(*symbol)
                    .into_iter()
                    .chain([self.terms(indices)]),
            ),
            TermKind::Bound(binder) => apply("Bound", [self.binder(binder)]),
            TermKind::Unary(operator, inner) => apply(
                format!("Unary {}", constructor(operator)),
                [self.term(inner)],
            ),
            TermKind::Binary(operator, left, right) => apply(
                format!("Binary {}", constructor(operator)),
                [self.term(left), self.term(right)],
            ),
            TermKind::If(test, yes, no) => {
                apply("Cond", [self.formula(test), self.term(yes), self.term(no)])
            }
            TermKind::Apply(function, arguments) => {
                let head = format!("Apply {}", self.spelling.function_number(*function));
                apply(
                    head,
                    [list(
                        arguments
                            .iter()
                            .map(|argument| self.cells("Argument", argument)),
                    )],
                )
            }
            TermKind::Within(why, scalar, inner) => apply(
                format!("Within {}", constructor(why)),
                [range(&scalar.range), self.term(inner)],
            ),
            TermKind::Provided(why, proviso, inner) => apply(
                format!("Provided {}", constructor(why)),
                [self.formula(proviso), self.term(inner)],
            ),
        }
    }

    pub fn cells(&mut self, head: &str, Argument { binders, cell }: &Argument) -> Phrase {
        apply(head, [self.binders(binders), self.term(cell)])
    }

    pub fn formula(&mut self, formula: &Formula) -> Phrase {
        let word = |quantifier: &Quantifier| {
            if *quantifier == Quantifier::All {
                "All'"
            } else {
                "Any"
            }
        };
        match formula.kind() {
            FormulaKind::Truth(value) => apply("Truth", [truth(*value)]),
            FormulaKind::Compare(how, left, right) => apply(
                format!("Compare {}", relation(*how)),
                [self.term(left), self.term(right)],
            ),
            FormulaKind::Not(inner) => apply("Not'", [self.formula(inner)]),
            FormulaKind::Connect(how, left, right) => apply(
                format!("Connect {}", constructor(how)),
                [self.formula(left), self.formula(right)],
            ),
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                let parts = [
                    self.binder(binder),
                    self.term(low),
                    self.term(high),
                    self.formula(body),
                ];
                apply(format!("Ranged {}", word(quantifier)), parts)
            }
            FormulaKind::Unbounded(quantifier, binder, body) => apply(
                format!("Unbounded {}", word(quantifier)),
                [self.binder(binder), self.formula(body)],
            ),
        }
    }
}

pub fn range(range: &Range) -> Phrase {
    let limit = |limit: &Option<_>| {
        limit
            .as_ref()
            .map_or(Phrase::atom("None"), |limit| apply("Some", [number(limit)]))
    };
    if range.is_unbounded() {
        Phrase::atom("Integers")
    } else {
        apply("Limits", [limit(&range.low), limit(&range.high)])
    }
}

/// The library spells a constructor as we do, with a prime if Isabelle has the name already.
pub fn constructor(value: &impl Debug) -> String {
    let name = format!("{value:?}");
    if ["Min", "Max", "Range"].contains(&name.as_str()) {
        name + "'"
    } else {
        name
    }
}

fn relation(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Eq => "Equal",
        Comparison::Ne => "Unequal",
        Comparison::Lt => "Less",
        Comparison::Le => "AtMost",
        Comparison::Gt => "Greater",
        Comparison::Ge => "AtLeast",
    }
}

//! Terms and formulas of the syntax tree, in the notations of `coq/Core/Notations.v`.

use super::spelling::Spelling;
use crate::emit::layout::{Doc, Infix, Level, Phrase, joined, text};
use crate::ir::{
    Argument, Binary, Binder, Connective, Formula, FormulaKind, Kind, Moment, Quantifier, Range,
    Symbol, Term, TermKind, Unary, VariableId,
};
use num_bigint::BigInt;
use num_traits::Signed;
use std::collections::BTreeSet;

pub const APPLICATION: Level = 10;
const INDEXED: Level = 2;
const AT: Level = 8;
const MINUS: Level = 35;
const NOT: Level = 75;
const QUANTIFIED: Level = 97;

/// Prints expressions, and notes the names that they need defined.
pub struct Expressions<'a> {
    pub spelling: &'a Spelling,
    pub variables: BTreeSet<VariableId>,
    pub binders: BTreeSet<Binder>,
    /// Write each variable by its number, for a theory that does not see the names.
    pub numbered: bool,
}

impl<'a> Expressions<'a> {
    pub fn new(spelling: &'a Spelling) -> Self {
        Expressions {
            spelling,
            variables: BTreeSet::new(),
            binders: BTreeSet::new(),
            numbered: false,
        }
    }

    pub fn variable(&mut self, id: VariableId) -> Phrase {
        self.variables.insert(id);
        if self.numbered {
            return apply("Whole", [Phrase::atom(format!("{}%positive", id.0 + 1))]);
        }
        Phrase::atom(self.spelling.variable(id))
    }

    pub fn variables<'v>(&mut self, ids: impl IntoIterator<Item = &'v VariableId>) -> Phrase {
        let names: Vec<Doc> = ids.into_iter().map(|&id| self.variable(id).doc()).collect();
        Phrase::new(
            text("[")
                .append(joined(names, text(";").append(Doc::softline())).nest(1))
                .append("]"),
            0,
        )
    }

    pub fn binders(&mut self, binders: &[Binder]) -> Phrase {
        list(
            binders
                .iter()
                .map(|binder| Phrase::atom(self.binder(binder))),
        )
    }

    fn binder(&mut self, binder: &Binder) -> String {
        self.binders.insert(binder.clone());
        Spelling::binder(binder)
    }

    pub fn place(&mut self, symbol: Symbol, indices: &[Term]) -> Phrase {
        let mut place = self.variable(symbol.variable);
        if symbol.moment != Moment::NOW {
            place = Phrase::new(
                place
                    .within(0)
                    .append(format!(" @ {}", moment(symbol.moment))),
                AT,
            );
        }
        if indices.is_empty() {
            return place;
        }
        Phrase::new(
            place.within(0).append(
                Phrase::enclosed(".[", ",", "]", indices.iter().map(|i| self.term(i))).doc(),
            ),
            INDEXED,
        )
    }

    /// The variant of a loop or subprogram, which may have none.
    pub fn terms(&mut self, terms: &[Term]) -> Phrase {
        if terms.is_empty() {
            list([])
        } else {
            Phrase::enclosed("<< ", ",", " >>", terms.iter().map(|term| self.term(term)))
        }
    }

    pub fn term(&mut self, term: &Term) -> Phrase {
        match term.kind() {
            TermKind::Number(value) => number(value),
            TermKind::Read(symbol, indices) => self.place(*symbol, indices),
            TermKind::Bound(binder) => Phrase::atom(self.binder(binder)),
            // Coq would read `- 5` as one literal.
            TermKind::Unary(Unary::Negate, inner) if inner.as_number().is_none() => {
                Phrase::prefix("- ", MINUS, self.term(inner))
            }
            TermKind::Unary(operator, inner) => {
                apply(format!("Unary {operator:?}"), [self.term(inner)])
            }
            TermKind::Binary(operator, left, right) => match infix(*operator) {
                Some(infix) => self.term(left).infix(infix, self.term(right)),
                None => apply(
                    format!("Binary {operator:?}"),
                    [self.term(left), self.term(right)],
                ),
            },
            TermKind::If(test, yes, no) => {
                apply("Cond", [self.formula(test), self.term(yes), self.term(no)])
            }
            TermKind::Apply(function, arguments) => {
                let name = self.spelling.function(*function);
                if arguments.is_empty() {
                    return apply(format!("Apply {name}"), [list([])]);
                }
                let arguments = arguments.iter().map(|argument| self.argument(argument));
                Phrase::new(
                    Phrase::enclosed(&format!("APPLY {name} ("), ",", ")", arguments).doc(),
                    APPLICATION,
                )
            }
            TermKind::Within(why, scalar, inner) => apply(
                "Within",
                [kind(*why), range(&scalar.range), self.term(inner)],
            ),
            TermKind::Provided(why, proviso, inner) => apply(
                "Provided",
                [kind(*why), self.formula(proviso), self.term(inner)],
            ),
        }
    }

    fn argument(&mut self, Argument { binders, cell }: &Argument) -> Phrase {
        if binders.is_empty() {
            self.term(cell)
        } else {
            apply("Cells", [self.binders(binders), self.term(cell)])
        }
    }

    pub fn formula(&mut self, formula: &Formula) -> Phrase {
        let word = |quantifier: &Quantifier| {
            if *quantifier == Quantifier::All {
                "ALL"
            } else {
                "SOME"
            }
        };
        match formula.kind() {
            FormulaKind::Truth(value) => apply("Truth", [Phrase::atom(value.to_string())]),
            FormulaKind::Compare(how, left, right) => self
                .term(left)
                .infix(Infix::comparison(*how), self.term(right)),
            FormulaKind::Not(inner) => Phrase::prefix("~ ", NOT, self.formula(inner)),
            FormulaKind::Connect(how, left, right) => self
                .formula(left)
                .infix(connective(*how), self.formula(right)),
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                let opening = text(format!("{} {} IN ", word(quantifier), self.binder(binder)));
                let opening = opening
                    .append(self.term(low).doc())
                    .append(" TO ")
                    .append(self.term(high).doc());
                Phrase::new(
                    opening
                        .append(",")
                        .append(Doc::line().append(self.formula(body).doc()).nest(2)),
                    QUANTIFIED,
                )
            }
            FormulaKind::Unbounded(quantifier, binder, body) => {
                let opening = format!("{} {},", word(quantifier), self.binder(binder));
                Phrase::binding(opening, QUANTIFIED, self.formula(body))
            }
        }
    }
}

pub fn apply(head: impl Into<String>, arguments: impl IntoIterator<Item = Phrase>) -> Phrase {
    Phrase::apply(head, APPLICATION, arguments)
}

pub fn list(items: impl IntoIterator<Item = Phrase>) -> Phrase {
    Phrase::enclosed("[", ";", "]", items)
}

pub fn number(value: &BigInt) -> Phrase {
    Phrase::atom(if value.is_negative() {
        format!("({value})")
    } else {
        value.to_string()
    })
}

pub fn range(range: &Range) -> Phrase {
    match (&range.low, &range.high) {
        (Some(low), Some(high)) => apply("Between", [number(low), number(high)]),
        (Some(low), None) => apply("From", [number(low)]),
        (None, Some(high)) => apply("UpTo", [number(high)]),
        (None, None) => Phrase::atom("Integers"),
    }
}

/// Coq's constructors are spelled as ours.
pub fn kind(kind: Kind) -> Phrase {
    Phrase::atom(format!("{kind:?}"))
}

fn moment(moment: Moment) -> String {
    match moment {
        Moment::OLD => "Old".to_owned(),
        Moment::RETURNED => "Returned".to_owned(),
        Moment(mark) => mark.to_string(),
    }
}

fn infix(operator: Binary) -> Option<Infix> {
    Some(match operator {
        Binary::Add => Infix::left("+", 50),
        Binary::Subtract => Infix::left("-", 50),
        Binary::Multiply => Infix::left("*", 40),
        Binary::Quot => Infix::left("QUOT", 40),
        Binary::Rem => Infix::left("REM", 40),
        Binary::Div => Infix::left("DIV", 40),
        Binary::Mod => Infix::left("MOD", 40),
        Binary::Power => Infix::right("^", 30),
        Binary::Min | Binary::Max | Binary::BitAnd | Binary::BitOr | Binary::BitXor => return None,
    })
}

fn connective(connective: Connective) -> Infix {
    match connective {
        Connective::And => Infix::right("/\\", 80),
        Connective::StrictAnd => Infix::right("AND", 80),
        Connective::Or => Infix::right("\\/", 85),
        Connective::StrictOr => Infix::right("OR", 85),
        Connective::Implies => Infix::right("IMPLIES", 90),
        Connective::Iff => Infix::neither("<->", 95),
    }
}

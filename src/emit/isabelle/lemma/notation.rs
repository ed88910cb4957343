//! Terms and formulas in HOL's notation for `int`.
//!
//! Nothing is simplified or reordered, because a statement must match the library's reading of it.

use super::{Vocabulary, function_type};
use crate::emit::isabelle::{apply, level, negated, number, truth};
use crate::emit::layout::{Doc, Infix, Level, Names, Phrase, text};
use crate::ir::{
    Argument, Binary, Binder, Comparison, Formula, FormulaKind, FunctionId, Quantifier, Symbol,
    Term, TermKind, Unary,
};
use crate::planner::{Shape, shape, variable, whole_variable};
use std::collections::BTreeSet;

/// Division that truncates, which `Main` lacks. Every theory that states conditions starts with
/// this.
pub const OPERATORS: &str = include_str!(concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/templates/isabelle/Operators.thy"
));

const AND: Infix = Infix::right("\\<and>", level(35));
const OR: Infix = Infix::right("\\<or>", level(30));
const IMPLIES: Infix = Infix::right("\\<longrightarrow>", level(25));
const IFF: Infix = Infix::neither("\\<longleftrightarrow>", level(25));
const BINDING: Level = level(10);
const LAMBDA: Level = level(3);

/// Prints the formulas of one lemma.
pub struct Notation<'a> {
    pub vocabulary: &'a Vocabulary<'a>,
    pub names: Names<'a>,
    /// What stands for each logic function, where that is not its name.
    pub meanings: Option<&'a [String]>,
    /// The logic functions that were printed.
    pub applied: BTreeSet<FunctionId>,
}

impl<'a> Notation<'a> {
    pub fn new(vocabulary: &'a Vocabulary<'a>, symbols: &BTreeSet<Symbol>) -> Self {
        let names = Names::new(vocabulary.program, &vocabulary.reserved, symbols);
        Notation {
            vocabulary,
            names,
            meanings: None,
            applied: BTreeSet::new(),
        }
    }

    pub fn term(&mut self, term: &Term) -> Phrase {
        match term.kind() {
            TermKind::Number(value) => number(value),
            TermKind::Read(symbol, indices) => {
                self.call(self.names.symbol(*symbol).to_owned(), indices)
            }
            TermKind::Bound(binder) => Phrase::atom(self.names.binder(binder)),
            TermKind::Unary(Unary::Negate, inner) => negated(self.term(inner)),
            TermKind::Unary(Unary::Abs, inner) => self.call("abs", [inner]),
            TermKind::Binary(operator, left, right) => self.binary(*operator, left, right),
            TermKind::If(test, yes, no) => {
                let test = text("if ").append(self.formula(test).within(BINDING - 1).nest(2));
                let yes = text("then ").append(self.term(yes).within(BINDING - 1).nest(2));
                let no = text("else ").append(self.term(no).doc().nest(2));
                Phrase::new(
                    test.append(Doc::line())
                        .append(yes)
                        .append(Doc::line())
                        .append(no),
                    BINDING,
                )
            }
            TermKind::Apply(function, arguments) => {
                self.applied.insert(*function);
                let name = self
                    .meanings
                    .map_or(&self.vocabulary.functions[function.0].function, |all| {
                        &all[function.0]
                    });
                apply(
                    name,
                    arguments.iter().map(|argument| self.argument(argument)),
                )
            }
            TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => self.term(inner),
        }
    }

    /// For a place where nothing else says that it is an `int`.
    pub fn typed(&mut self, term: &Term) -> Phrase {
        let phrase = self.term(term);
        if shows_type(term) {
            return phrase;
        }
        Phrase::new(
            text("(")
                .append(phrase.within(BINDING - 1).nest(1))
                .append(" :: int)"),
            0,
        )
    }

    pub fn argument(&mut self, argument: &Argument) -> Phrase {
        if let Some(array) = whole_variable(argument) {
            return Phrase::atom(self.names.symbol(array));
        }
        if argument.binders.is_empty() {
            return self.term(&argument.cell);
        }
        let (names, body) = self.under(&argument.binders, |notation| notation.term(&argument.cell));
        Phrase::binding(format!("\\<lambda>{names}."), LAMBDA, body)
    }

    pub fn formula(&mut self, formula: &Formula) -> Phrase {
        // The limits stand under the quantifier, but are printed outside its scope: they may have a
        // namesake of it.
        if let FormulaKind::Ranged(quantifier, binder, low, high, body) = formula.kind() {
            let (low, high, at_most) =
                (self.term(low), self.term(high), comparison(Comparison::Le));
            return self.quantified(*quantifier, binder, |notation| {
                let k = notation.term(&variable(binder));
                let inside = low
                    .infix(at_most, k.clone())
                    .infix(AND, k.infix(at_most, high));
                match quantifier {
                    Quantifier::All => notation.implication(inside, body),
                    Quantifier::Exists => inside.infix(AND, notation.formula(body)),
                }
            });
        }
        match shape(formula) {
            Shape::Atomic => match formula.kind() {
                FormulaKind::Compare(how, left, right) => {
                    let first = if shows_type(right) {
                        self.term(left)
                    } else {
                        self.typed(left)
                    };
                    first.infix(comparison(*how), self.term(right))
                }
                other => truth(*other == FormulaKind::Truth(true)),
            },
            Shape::Not(inner) => Phrase::new(
                text("\\<not> ").append(self.formula(&inner).within(0)),
                level(40),
            ),
            Shape::And(left, right) => self.formula(&left).infix(AND, self.formula(&right)),
            Shape::Or(left, right) => self.disjunct(&left).infix(OR, self.disjunct(&right)),
            Shape::Implies(left, right) => {
                let premise = self.formula(&left);
                self.implication(premise, &right)
            }
            Shape::Iff(left, right) => self.formula(&left).infix(IFF, self.formula(&right)),
            Shape::All(binder, body) => {
                self.quantified(Quantifier::All, &binder, |notation| notation.formula(&body))
            }
            Shape::Exists(binder, body) => {
                self.quantified(Quantifier::Exists, &binder, |notation| {
                    notation.formula(&body)
                })
            }
        }
    }

    /// That `formula` holds of all values of `symbols`.
    pub fn closed(&mut self, symbols: &[Symbol], formula: &Formula) -> Phrase {
        let declared = |&symbol: &Symbol| {
            let rank = self.vocabulary.program[symbol.variable].ty.rank();
            format!("({} :: {})", self.names.symbol(symbol), function_type(rank))
        };
        let declared: Vec<String> = symbols.iter().map(declared).collect();
        let body = self.formula(formula);
        if symbols.is_empty() {
            body
        } else {
            Phrase::binding(format!("\\<forall>{}.", declared.join(" ")), BINDING, body)
        }
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        binder: &Binder,
        body: impl FnOnce(&mut Self) -> Phrase,
    ) -> Phrase {
        let (name, body) = self.under(std::slice::from_ref(binder), body);
        let sign = if quantifier == Quantifier::All {
            "\\<forall>"
        } else {
            "\\<exists>"
        };
        Phrase::binding(format!("{sign}{name} :: int."), BINDING, body)
    }

    /// An equivalence needs no parentheses after the arrow, but would be misread without them.
    fn implication(&mut self, premise: Phrase, conclusion: &Formula) -> Phrase {
        let rest = self.formula(conclusion);
        premise.infix(
            IMPLIES,
            if matches!(shape(conclusion), Shape::Iff(..)) {
                enclosed(rest)
            } else {
                rest
            },
        )
    }

    /// A conjunction needs no parentheses here, but is easier to read with them.
    fn disjunct(&mut self, formula: &Formula) -> Phrase {
        let phrase = self.formula(formula);
        if matches!(shape(formula), Shape::And(..)) {
            enclosed(phrase)
        } else {
            phrase
        }
    }

    fn binary(&mut self, operator: Binary, left: &Term, right: &Term) -> Phrase {
        let mut infix = |symbol, priority| {
            self.term(left)
                .infix(Infix::left(symbol, level(priority)), self.term(right))
        };
        let name = match operator {
            Binary::Add => return infix("+", 65),
            Binary::Subtract => return infix("-", 65),
            Binary::Multiply => return infix("*", 70),
            Binary::Div => return infix("div", 70),
            Binary::Mod => return infix("mod", 70),
            Binary::Power => {
                return self
                    .term(left)
                    .infix(Infix::right("^", level(80)), self.call("nat", [right]));
            }
            Binary::Quot => "quot",
            Binary::Rem => "rem",
            Binary::Min => "min",
            Binary::Max => "max",
            Binary::BitAnd => "Bit_Operations.and",
            Binary::BitOr => "Bit_Operations.or",
            Binary::BitXor => "Bit_Operations.xor",
        };
        self.call(name, [left, right])
    }

    fn call<'t>(
        &mut self,
        name: impl Into<String>,
        arguments: impl IntoIterator<Item = &'t Term>,
    ) -> Phrase {
        apply(
            name,
            arguments.into_iter().map(|argument| self.term(argument)),
        )
    }

    /// The names of `binders`, and what `body` prints in their scope.
    fn under(
        &mut self,
        binders: &[Binder],
        body: impl FnOnce(&mut Self) -> Phrase,
    ) -> (String, Phrase) {
        let depth = self.names.depth();
        let names: Vec<String> = binders
            .iter()
            .map(|binder| self.names.bind(binder))
            .collect();
        let body = body(self);
        self.names.unbind_to(depth);
        (names.join(" "), body)
    }
}

fn enclosed(phrase: Phrase) -> Phrase {
    Phrase::new(phrase.within(0), 0)
}

/// Whether Isabelle can tell from the term alone that it is an `int`. Numerals and most operators
/// have any type.
fn shows_type(term: &Term) -> bool {
    match term.kind() {
        TermKind::Number(_) => false,
        TermKind::Read(..) | TermKind::Bound(_) | TermKind::Apply(..) => true,
        TermKind::Binary(Binary::Quot | Binary::Rem, ..) => true,
        TermKind::Binary(Binary::Power, inner, _)
        | TermKind::Unary(_, inner)
        | TermKind::Within(_, _, inner)
        | TermKind::Provided(_, _, inner) => shows_type(inner),
        TermKind::Binary(_, left, right) | TermKind::If(_, left, right) => {
            shows_type(left) || shows_type(right)
        }
    }
}

fn comparison(comparison: Comparison) -> Infix {
    let symbol = match comparison {
        Comparison::Le => "\\<le>",
        Comparison::Ge => "\\<ge>",
        _ => comparison.sign("\\<noteq>"),
    };
    Infix::neither(symbol, level(50))
}

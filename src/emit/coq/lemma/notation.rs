//! Terms and formulas in Coq's notation for `Z`.
//!
//! Nothing is simplified or reordered, because a statement must be convertible with the library's
//! reading of it.

use super::Vocabulary;
use crate::emit::layout::{Doc, Infix, Level, Names, Phrase, filled, text};
use crate::ir::{
    Argument, Binary, Binder, Comparison, Connective, Formula, FormulaKind, Quantifier, Symbol,
    Term, TermKind, Unary,
};
use num_traits::Signed;
use std::collections::BTreeSet;

pub const APPLICATION: Level = 10;
const SIGN: Level = 35;
const RELATION: Level = 70;
const NEGATION: Level = 75;
pub const BINDING: Level = 200;
pub const IMPLIES: Infix = Infix::right("->", 99);
const OR: Infix = Infix::right("\\/", 85);
const AND: Infix = Infix::right("/\\", 80);

/// Prints the formulas of one lemma.
pub struct Notation<'a> {
    pub vocabulary: &'a Vocabulary<'a>,
    pub names: Names<'a>,
}

impl<'a> Notation<'a> {
    pub fn new(vocabulary: &'a Vocabulary<'a>, symbols: &BTreeSet<Symbol>) -> Self {
        Notation {
            vocabulary,
            names: Names::new(vocabulary.program, &vocabulary.reserved, symbols),
        }
    }

    /// `(i n : Z) (a : Z -> Z)`, in the order of `symbols`.
    /// When they stand `alone` and are all of one type, they need no parentheses.
    pub fn declarations(&self, symbols: &[Symbol], alone: bool) -> Doc {
        let rank = |symbol: Symbol| self.vocabulary.program[symbol.variable].ty.rank();
        filled(symbols.chunk_by(|&a, &b| rank(a) == rank(b)).map(|alike| {
            let names = filled(alike.iter().map(|&symbol| text(self.names.symbol(symbol))));
            let declared = names.append(format!(" : {}Z", "Z -> ".repeat(rank(alike[0]))));
            if alone && alike.len() == symbols.len() {
                declared
            } else {
                text("(").append(declared).append(")")
            }
        }))
    }

    pub fn term(&mut self, term: &Term) -> Phrase {
        match term.kind() {
            TermKind::Number(value) => Phrase::new(
                text(value.to_string()),
                if value.is_negative() { SIGN } else { 0 },
            ),
            TermKind::Read(symbol, indices) => {
                self.call(self.names.symbol(*symbol).to_owned(), indices)
            }
            TermKind::Bound(binder) => Phrase::atom(self.names.binder(binder)),
            TermKind::Unary(Unary::Negate, inner) => Phrase::new(
                text("- ").append(self.term(inner).within(APPLICATION)),
                SIGN,
            ),
            TermKind::Unary(Unary::Abs, inner) => self.call("Z.abs", [inner]),
            TermKind::Binary(operator, left, right) => self.binary(*operator, left, right),
            TermKind::If(test, yes, no) => {
                let test = text("if ").append(self.test(test).doc().nest(2));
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
                let name = &self.vocabulary.function(*function).function;
                Phrase::apply(
                    name,
                    APPLICATION,
                    arguments.iter().map(|argument| self.argument(argument)),
                )
            }
            TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => self.term(inner),
        }
    }

    pub fn argument(&mut self, argument: &Argument) -> Phrase {
        if let Some(array) = crate::planner::whole_variable(argument) {
            return Phrase::atom(self.names.symbol(array));
        }
        if argument.binders.is_empty() {
            return self.term(&argument.cell);
        }
        self.function(&argument.binders, |notation| notation.term(&argument.cell))
    }

    pub fn formula(&mut self, formula: &Formula) -> Phrase {
        match formula.kind() {
            FormulaKind::Truth(value) => Phrase::atom(if *value { "True" } else { "False" }),
            FormulaKind::Compare(how, left, right) => {
                self.infix(Infix::comparison(*how), left, right)
            }
            FormulaKind::Not(inner) => {
                Phrase::new(text("~ ").append(self.formula(inner).within(0)), NEGATION)
            }
            FormulaKind::Connect(connective, left, right) => {
                let operator = match connective {
                    Connective::And | Connective::StrictAnd => match chain(left, right) {
                        Some(terms) => {
                            let [low, middle, high] = terms.map(|term| self.term(term));
                            return between(low, middle, high);
                        }
                        None => AND,
                    },
                    Connective::Or | Connective::StrictOr => {
                        return self.disjunct(left).infix(OR, self.disjunct(right));
                    }
                    Connective::Implies => IMPLIES,
                    Connective::Iff => Infix::neither("<->", 95),
                };
                self.formula(left).infix(operator, self.formula(right))
            }
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                let (low, high) = (self.term(low), self.term(high));
                let (name, body) = self.under(std::slice::from_ref(binder), |notation| {
                    notation.formula(body)
                });
                let inside = between(low, Phrase::atom(&name), high);
                match quantifier {
                    // The body of `forall` reaches to the end anyway, so an inner `forall` needs no
                    // parentheses.
                    Quantifier::All => {
                        let guarded = inside
                            .doc()
                            .append(" ->")
                            .append(Doc::line())
                            .append(body.doc());
                        Phrase::binding(
                            format!("forall {name},"),
                            BINDING,
                            Phrase::new(guarded, BINDING),
                        )
                    }
                    Quantifier::Exists => {
                        Phrase::binding(format!("exists {name},"), BINDING, inside.infix(AND, body))
                    }
                }
            }
            FormulaKind::Unbounded(quantifier, binder, body) => {
                let (name, body) = self.under(std::slice::from_ref(binder), |notation| {
                    notation.formula(body)
                });
                let word = if *quantifier == Quantifier::All {
                    "forall"
                } else {
                    "exists"
                };
                Phrase::binding(format!("{word} {name} : Z,"), BINDING, body)
            }
        }
    }

    /// A conjunction needs no parentheses here, but is easier to read with them.
    fn disjunct(&mut self, formula: &Formula) -> Phrase {
        let phrase = self.formula(formula);
        match formula.kind() {
            FormulaKind::Connect(Connective::And | Connective::StrictAnd, ..) => {
                Phrase::new(phrase.within(NEGATION), 0)
            }
            _ => phrase,
        }
    }

    /// The formula as a `bool`.
    pub fn test(&mut self, formula: &Formula) -> Phrase {
        let call = |name: &str, arguments: Vec<Phrase>| Phrase::apply(name, APPLICATION, arguments);
        match formula.kind() {
            FormulaKind::Truth(value) => Phrase::atom(value.to_string()),
            FormulaKind::Compare(comparison, left, right) => {
                let symbol = match comparison {
                    Comparison::Eq | Comparison::Ne => "=?",
                    Comparison::Lt => "<?",
                    Comparison::Le => "<=?",
                    Comparison::Gt => ">?",
                    Comparison::Ge => ">=?",
                };
                let compared = self.infix(Infix::neither(symbol, RELATION), left, right);
                if *comparison == Comparison::Ne {
                    call("negb", vec![compared])
                } else {
                    compared
                }
            }
            FormulaKind::Not(inner) => call("negb", vec![self.test(inner)]),
            FormulaKind::Connect(connective, left, right) => {
                let (left, right) = (self.test(left), self.test(right));
                match connective {
                    Connective::And | Connective::StrictAnd => {
                        left.infix(Infix::left("&&", 40), right)
                    }
                    Connective::Or | Connective::StrictOr => {
                        left.infix(Infix::left("||", 50), right)
                    }
                    Connective::Implies => call("implb", vec![left, right]),
                    Connective::Iff => call("Bool.eqb", vec![left, right]),
                }
            }
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                let name = if *quantifier == Quantifier::All {
                    "all_between"
                } else {
                    "some_between"
                };
                let (low, high) = (self.term(low), self.term(high));
                call(
                    name,
                    vec![
                        low,
                        high,
                        self.function(std::slice::from_ref(binder), |notation| notation.test(body)),
                    ],
                )
            }
            // It has no value, and the generator demands `False` of a program that asks for one.
            FormulaKind::Unbounded(..) => Phrase::atom("false"),
        }
    }

    fn binary(&mut self, operator: Binary, left: &Term, right: &Term) -> Phrase {
        let name = match operator {
            Binary::Add => return self.infix(Infix::left("+", 50), left, right),
            Binary::Subtract => return self.infix(Infix::left("-", 50), left, right),
            Binary::Multiply => return self.infix(Infix::left("*", 40), left, right),
            Binary::Div => return self.infix(Infix::left("/", 40), left, right),
            Binary::Mod => return self.infix(Infix::neither("mod", 40), left, right),
            Binary::Power => return self.infix(Infix::right("^", 30), left, right),
            Binary::Quot => "Z.quot",
            Binary::Rem => "Z.rem",
            Binary::Min => "Z.min",
            Binary::Max => "Z.max",
            Binary::BitAnd => "Z.land",
            Binary::BitOr => "Z.lor",
            Binary::BitXor => "Z.lxor",
        };
        self.call(name, [left, right])
    }

    fn infix(&mut self, operator: Infix, left: &Term, right: &Term) -> Phrase {
        self.term(left).infix(operator, self.term(right))
    }

    fn call<'t>(
        &mut self,
        name: impl Into<String>,
        arguments: impl IntoIterator<Item = &'t Term>,
    ) -> Phrase {
        Phrase::apply(
            name,
            APPLICATION,
            arguments.into_iter().map(|argument| self.term(argument)),
        )
    }

    fn function(&mut self, binders: &[Binder], body: impl FnOnce(&mut Self) -> Phrase) -> Phrase {
        let (names, body) = self.under(binders, body);
        Phrase::binding(format!("fun {names} : Z =>"), BINDING, body)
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

/// The three terms of `a <= b /\ b <= c`.
fn chain<'t>(left: &'t Formula, right: &'t Formula) -> Option<[&'t Term; 3]> {
    match (left.kind(), right.kind()) {
        (
            FormulaKind::Compare(Comparison::Le, a, b),
            FormulaKind::Compare(Comparison::Le, same, c),
        ) if b == same => Some([a, b, c]),
        _ => None,
    }
}

fn between(low: Phrase, middle: Phrase, high: Phrase) -> Phrase {
    let [low, middle, high] = [low, middle, high].map(|term| term.within(RELATION - 1));
    let step = || text(" <=").append(Doc::softline());
    Phrase::new(
        low.append(step())
            .append(middle)
            .append(step())
            .append(high),
        RELATION,
    )
}

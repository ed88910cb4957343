//! Terms and formulas as S-expressions.

use super::operators::spelling;
use crate::emit::layout::{Names, Phrase};
use crate::ir::{
    Argument, Binary, Binder, Connective, Formula, FormulaKind, FunctionId, Program, Quantifier,
    Symbol, Term, TermKind, Unary,
};
use crate::planner::whole_variable;
use crate::vc::identifier;
use num_bigint::BigInt;
use num_traits::Signed;
use std::collections::{BTreeSet, HashSet};
use std::sync::LazyLock;

/// What the printed text needs to have declared before it.
#[derive(Default)]
pub struct Needs {
    pub operators: BTreeSet<String>,
    /// Declarations and axioms of the arrays that stand for arguments.
    pub arrays: Vec<(String, String)>,
}

pub struct Printer<'a> {
    program: &'a Program,
    names: Names<'static>,
    /// The quantified variables in scope, as they are printed.
    bound: Vec<String>,
    pub needs: Needs,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, symbols: &BTreeSet<Symbol>, needs: Needs) -> Self {
        static NONE: LazyLock<HashSet<String>> = LazyLock::new(HashSet::new);
        Printer {
            program,
            names: Names::new(program, &NONE, symbols),
            bound: Vec::new(),
            needs,
        }
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        format!("${}", self.names.symbol(symbol))
    }

    /// `(($a Int) ($b Int))`. The symbols count as quantified from here on.
    pub fn parameters(&mut self, symbols: &[Symbol]) -> String {
        let declared =
            |&symbol: &Symbol| (self.symbol(symbol), self.program[symbol.variable].ty.rank());
        let parameters: Vec<String> = symbols
            .iter()
            .map(declared)
            .map(|(name, rank)| sorted(&name, rank))
            .collect();
        self.bound.extend(parameters.clone());
        format!("({})", parameters.join(" "))
    }

    pub fn term(&mut self, term: &Term) -> Phrase {
        match term.kind() {
            TermKind::Number(value) => number(value),
            TermKind::Read(symbol, indices) => {
                let array = Phrase::atom(self.symbol(*symbol));
                indices.iter().fold(array, |array, index| {
                    Phrase::list("select", [array, self.term(index)])
                })
            }
            TermKind::Bound(binder) => Phrase::atom(format!("${}", self.names.binder(binder))),
            TermKind::Unary(Unary::Negate, inner) => self.call("-", [inner]),
            TermKind::Unary(Unary::Abs, inner) => self.call("abs", [inner]),
            TermKind::Binary(operator, left, right) => match (operator, right.as_number()) {
                (Binary::Power, Some(exponent)) if *exponent == BigInt::from(2) => {
                    self.call("*", [left, left])
                }
                (Binary::Div, Some(divisor)) if divisor.is_positive() => {
                    self.call("div", [left, right])
                }
                (Binary::Mod, Some(divisor)) if divisor.is_positive() => {
                    self.call("mod", [left, right])
                }
                _ => {
                    let (name, definition) = spelling(*operator);
                    self.needs.operators.extend(definition);
                    self.call(name, [left, right])
                }
            },
            TermKind::If(test, yes, no) => {
                Phrase::list("ite", [self.formula(test), self.term(yes), self.term(no)])
            }
            TermKind::Apply(function, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.argument(argument))
                    .collect();
                application(function_name(self.program, *function), arguments)
            }
            TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => self.term(inner),
        }
    }

    pub fn formula(&mut self, formula: &Formula) -> Phrase {
        match formula.kind() {
            FormulaKind::Truth(value) => Phrase::atom(value.to_string()),
            FormulaKind::Compare(comparison, left, right) => {
                self.call(comparison.sign("distinct"), [left, right])
            }
            FormulaKind::Not(inner) => Phrase::list("not", [self.formula(inner)]),
            FormulaKind::Connect(connective, left, right) => {
                let name = match connective {
                    Connective::And | Connective::StrictAnd => "and",
                    Connective::Or | Connective::StrictOr => "or",
                    Connective::Implies => "=>",
                    Connective::Iff => "=",
                };
                Phrase::list(name, [self.formula(left), self.formula(right)])
            }
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                let (low, high) = (self.term(low), self.term(high));
                self.quantified(
                    *quantifier,
                    std::slice::from_ref(binder),
                    |printer, names| {
                        let inside = Phrase::list("<=", [low, Phrase::atom(&names[0]), high]);
                        let name = if *quantifier == Quantifier::All {
                            "=>"
                        } else {
                            "and"
                        };
                        Phrase::list(name, [inside, printer.formula(body)])
                    },
                )
            }
            FormulaKind::Unbounded(quantifier, binder, body) => {
                self.quantified(*quantifier, std::slice::from_ref(binder), |printer, _| {
                    printer.formula(body)
                })
            }
        }
    }

    /// The standard has no `lambda`, so an array that is no variable gets a name and an axiom.
    fn argument(&mut self, argument: &Argument) -> Phrase {
        if let Some(symbol) = whole_variable(argument) {
            return Phrase::atom(self.symbol(symbol));
        }
        if argument.binders.is_empty() {
            return self.term(&argument.cell);
        }
        let (place, outer) = (self.needs.arrays.len(), self.bound.clone());
        self.needs.arrays.push(Default::default());
        let name = format!("array.{}", place + 1);
        let (names, sorts): (Vec<&str>, Vec<&str>) = outer
            .iter()
            .filter_map(|declared| declared[1..declared.len() - 1].split_once(' '))
            .unzip();
        let array = application(name.clone(), names.into_iter().map(Phrase::atom).collect());
        let mut axiom = self.quantified(Quantifier::All, &argument.binders, |printer, indices| {
            let cell = indices.iter().fold(array.clone(), |array, k| {
                Phrase::list("select", [array, Phrase::atom(k)])
            });
            Phrase::list("=", [cell, printer.term(&argument.cell)])
        });
        if !outer.is_empty() {
            axiom = Phrase::list(format!("forall ({})", outer.join(" ")), [axiom]);
        }
        let declaration = format!(
            "(declare-fun {name} ({}) {})",
            sorts.join(" "),
            sort(argument.binders.len())
        );
        self.needs.arrays[place] = (declaration, assertion(axiom));
        array
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        binders: &[Binder],
        body: impl FnOnce(&mut Self, &[String]) -> Phrase,
    ) -> Phrase {
        let (depth, outer) = (self.names.depth(), self.bound.len());
        let names: Vec<String> = binders
            .iter()
            .map(|binder| format!("${}", self.names.bind(binder)))
            .collect();
        self.bound.extend(names.iter().map(|name| sorted(name, 0)));
        let body = body(self, &names);
        let declared = self.bound.split_off(outer).join(" ");
        self.names.unbind_to(depth);
        let word = if quantifier == Quantifier::All {
            "forall"
        } else {
            "exists"
        };
        Phrase::list(format!("{word} ({declared})"), [body])
    }

    fn call<'t>(&mut self, name: &str, arguments: impl IntoIterator<Item = &'t Term>) -> Phrase {
        Phrase::list(
            name,
            arguments.into_iter().map(|argument| self.term(argument)),
        )
    }
}

pub fn number(value: &BigInt) -> Phrase {
    let digits = Phrase::atom(value.magnitude().to_string());
    if value.is_negative() {
        Phrase::list("-", [digits])
    } else {
        digits
    }
}

pub fn assertion(formula: Phrase) -> String {
    Phrase::list("assert", [formula]).render()
}

pub fn sort(rank: usize) -> String {
    format!("{}Int{}", "(Array Int ".repeat(rank), ")".repeat(rank))
}

/// No variable's name has a dot.
pub fn function_name(program: &Program, id: FunctionId) -> String {
    let name = identifier(&program[id].name);
    let earlier = program.functions[..id.0]
        .iter()
        .filter(|other| identifier(&other.name) == name)
        .count();
    if earlier == 0 {
        format!("$logic.{name}")
    } else {
        format!("$logic.{name}.{}", earlier + 1)
    }
}

fn sorted(name: &str, rank: usize) -> String {
    format!("({name} {})", sort(rank))
}

fn application(name: String, arguments: Vec<Phrase>) -> Phrase {
    if arguments.is_empty() {
        Phrase::atom(name)
    } else {
        Phrase::list(name, arguments)
    }
}

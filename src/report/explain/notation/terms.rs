//! Terms, and the values that variables get.

use super::{JUNCTION, LOOSEST, NUMBERS, Notation, POWER, PRODUCT, SUM, conditional, is_boolean};
use crate::emit::layout::{Doc, Infix, Phrase, text};
use crate::interp::show_scalar;
use crate::ir::{Argument, Binary, Literals, Node, Symbol, Term, TermKind, Unary, VariableId};
use crate::lang::Language;
use crate::report::explain::shapes::{are_bound, is_zero};
use num_traits::{One, Signed};

impl Notation<'_> {
    pub fn range(&self, low: &Term, high: &Term, literals: &Literals) -> Doc {
        self.term(low, literals)
            .within(SUM)
            .append(" .. ")
            .append(self.term(high, literals).within(SUM))
    }

    /// A number is spelt as one of `literals`.
    pub fn term(&self, term: &Term, literals: &Literals) -> Phrase {
        match term.kind() {
            TermKind::Number(value) => {
                // In a formula, a number that no element of mini-NIL can hold is still a number.
                let literals = if matches!(literals, Literals::Partial(_)) {
                    NUMBERS
                } else {
                    literals
                };
                Phrase::new(
                    text(show_scalar(literals, value)),
                    if value.is_negative() { SUM } else { 0 },
                )
            }
            TermKind::Read(symbol, indices) => self.element(*symbol, indices),
            TermKind::Bound(binder) => {
                Phrase::atom(self.bound(binder).map_or(&**binder, |(_, name, _)| name))
            }
            TermKind::Unary(Unary::Negate, inner) => {
                Phrase::new(text("-").append(self.term(inner, NUMBERS).within(0)), SUM)
            }
            TermKind::Unary(Unary::Abs, inner) => {
                Phrase::prefix("abs ", POWER, self.term(inner, NUMBERS))
            }
            TermKind::Binary(operator, left, right) => self.operation(*operator, left, right),
            TermKind::If(test, yes, no)
                if is_boolean(literals)
                    && is_zero(no)
                    && yes.as_number().is_some_and(One::is_one) =>
            {
                self.formula(test)
            }
            TermKind::If(test, yes, no) => conditional([
                ("if ", self.formula(test)),
                ("then ", self.term(yes, literals)),
                ("else ", self.term(no, literals)),
            ]),
            TermKind::Apply(function, arguments) => {
                let function = &self.program[*function];
                let arguments = function
                    .parameters
                    .iter()
                    .zip(arguments)
                    .map(|(id, value)| self.argument(*id, value));
                self.applied(&function.name, ["(", ")"], arguments)
            }
            TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => {
                self.term(inner, literals)
            }
        }
    }

    pub fn element(&self, symbol: Symbol, indices: &[Term]) -> Phrase {
        let dimensions = &self.program[symbol.variable].ty.dimensions;
        let indices = indices
            .iter()
            .zip(dimensions)
            .map(|(index, dimension)| self.term(index, &dimension.literals));
        self.applied(&self.symbol(symbol), self.dialect.index, indices)
    }

    /// The whole of a value that `target` gets.
    pub fn argument(&self, target: VariableId, Argument { binders, cell }: &Argument) -> Phrase {
        let literals = &self.program[target].ty.cell.literals;
        match cell.kind() {
            _ if binders.is_empty() => self.term(cell, literals),
            TermKind::Read(array, indices) if are_bound(indices, binders) => {
                Phrase::atom(self.symbol(*array))
            }
            _ => {
                let is_constant = !Node::from(cell)
                    .terms()
                    .any(|t| matches!(t.kind(), TermKind::Bound(b) if binders.contains(b)));
                let (mut inner, mut names) = (self.clone(), Vec::new());
                for binder in binders {
                    let (next, name, _) = inner.under(binder, cell.into());
                    inner = next;
                    names.push(name);
                }
                let head = if is_constant {
                    "others =>".to_owned()
                } else {
                    format!("for {} =>", names.join(", "))
                };
                Phrase::new(
                    Phrase::binding(head, LOOSEST, inner.term(cell, literals)).within(0),
                    0,
                )
            }
        }
    }

    fn operation(&self, operator: Binary, left: &Term, right: &Term) -> Phrase {
        let [first, second] = [left, right].map(|side| self.term(side, NUMBERS));
        let sign = match operator {
            // Sunrise's subtraction stops at 0.
            Binary::Max if self.dialect.language == Language::Sunrise => return second,
            Binary::Min => return self.applied("Integer'Min", ["(", ")"], [first, second]),
            Binary::Max => return self.applied("Integer'Max", ["(", ")"], [first, second]),
            Binary::Add => Infix::left("+", SUM),
            Binary::Subtract => Infix::left("-", SUM),
            Binary::Multiply => Infix::left("*", PRODUCT),
            Binary::Quot | Binary::Div => Infix::left("/", PRODUCT),
            Binary::Rem => Infix::left("rem", PRODUCT),
            Binary::Mod => Infix::left(self.dialect.modulo, PRODUCT),
            Binary::Power => Infix::neither(self.dialect.power, POWER),
            Binary::BitAnd => Infix::neither("and", JUNCTION),
            Binary::BitOr => Infix::neither("or", JUNCTION),
            Binary::BitXor => Infix::neither("xor", JUNCTION),
        };
        first.infix(sign, second)
    }
}

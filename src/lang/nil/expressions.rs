//! Expressions, tests and annotations in the core. Mirrors the first half of
//! `coq/Nil/Translation.v`.

use crate::ir::flowchart::{Assertion, AssertionKind, Flowchart, Number, NumberKind};
use crate::ir::{
    Binary, Comparison, Connective, Formula, FormulaKind, Kind, Moment, Range, Scalar, Term,
    TermKind,
};
use num_bigint::BigInt;

/// What an indefinite value does to a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// It fails a check.
    Strict,
    /// It is kept out by guards.
    Guarded,
}

impl Flowchart {
    /// Fails when the expression is indefinite.
    pub fn strict_term(&self, number: &Number) -> Term {
        self.term(Reading::Strict, number)
    }

    /// The value of the expression, or -1 when it is indefinite.
    pub(super) fn cell_term(&self, number: &Number) -> Term {
        let (guards, value, span) = (
            self.guards(number),
            self.term(Reading::Guarded, number),
            number.span,
        );
        if guards.is_empty() {
            return value;
        }
        Term::new(
            TermKind::If(
                Formula::all(guards.into_iter(), span),
                value,
                Term::number(-1, span),
            ),
            span,
        )
    }

    /// Fails when the test is absurd.
    pub(super) fn test(&self, test: &Assertion) -> Formula {
        self.formula(Reading::Strict, test)
    }

    pub fn clause(&self, clause: &Assertion) -> Formula {
        self.formula(Reading::Guarded, clause)
    }

    /// A whole sum is reduced once, and only if it can wrap round.
    fn term(&self, reading: Reading, number: &Number) -> Term {
        let is_sum = matches!(
            number.kind(),
            NumberKind::Sum(..) | NumberKind::Difference(..)
        );
        let term = self.unreduced(reading, number);
        if is_sum && !self.stays_below(&self.max_int, number) {
            return term.binary(Binary::Mod, Term::number(self.modulus(), number.span));
        }
        term
    }

    fn unreduced(&self, reading: Reading, number: &Number) -> Term {
        let binary = |operator, left, right| {
            self.unreduced(reading, left)
                .binary(operator, self.unreduced(reading, right))
        };
        let span = number.span;
        match number.kind() {
            NumberKind::Literal(value) => Term::number(value.clone(), span),
            NumberKind::Quantified(binder) => Term::bound(binder.clone(), span),
            NumberKind::Sum(left, right) => binary(Binary::Add, left, right).placed(span),
            NumberKind::Difference(left, right) => {
                binary(Binary::Subtract, left, right).placed(span)
            }
            NumberKind::Element(id, indices) => {
                let read = Term::read(
                    id.at(Moment::NOW),
                    indices.iter().map(|i| self.term(reading, i)).collect(),
                    span,
                );
                if reading == Reading::Guarded || indices.is_empty() {
                    return read;
                }
                let defined = Scalar {
                    range: Range::new(0, self[*id].top.clone()),
                    ..Scalar::default()
                };
                Term::new(TermKind::Within(Kind::Indefinite, defined, read), span)
            }
        }
    }

    /// They all hold exactly when the expression is definite.
    fn guards(&self, number: &Number) -> Vec<Formula> {
        let mut guards: Vec<Formula> = number
            .parts()
            .into_iter()
            .flat_map(|part| self.guards(part))
            .collect();
        let from_zero = |most: &BigInt, number: &Number| {
            let limit = |limit| Term::number(limit, number.span);
            self.term(Reading::Guarded, number)
                .between(limit(BigInt::ZERO), limit(most.clone()))
        };
        if let Some((array, indices)) = number.as_element() {
            let is_plain =
                |most, index: &Number| index.is_simple() && self.stays_below(most, index);
            let doubtful = self[array]
                .bounds
                .iter()
                .zip(indices)
                .filter(|(most, index)| !is_plain(most, index));
            guards.extend(doubtful.map(|(most, index)| from_zero(most, index)));
            guards.push(from_zero(&self[array].top, number));
        }
        guards
    }

    fn definitely(&self, comparison: Comparison, left: &Number, right: &Number) -> Formula {
        let compared = self
            .term(Reading::Guarded, left)
            .compare(comparison, self.term(Reading::Guarded, right));
        Formula::all(
            self.guards(left)
                .into_iter()
                .chain(self.guards(right))
                .chain([compared]),
            left.span,
        )
    }

    fn equality(&self, left: &Number, right: &Number) -> Formula {
        let equal = self.definitely(Comparison::Eq, left, right);
        let [one, other] = [left, right].map(|side| self.guards(side));
        if one.is_empty() || other.is_empty() {
            return equal;
        }
        let indefinite =
            |guards: Vec<Formula>| Formula::all(guards.into_iter(), left.span).negated();
        equal.or(indefinite(one).and(indefinite(other)))
    }

    fn formula(&self, reading: Reading, assertion: &Assertion) -> Formula {
        let span = assertion.span;
        let formula = match assertion.kind() {
            AssertionKind::Constant(answer) => Formula::truth(*answer, span),
            AssertionKind::Compare(Comparison::Eq, left, right) => self.equality(left, right),
            AssertionKind::Compare(Comparison::Ne, left, right) => {
                self.equality(left, right).negated()
            }
            AssertionKind::Compare(order, left, right) => match reading {
                Reading::Strict => self
                    .strict_term(left)
                    .compare(*order, self.strict_term(right)),
                Reading::Guarded => self.definitely(*order, left, right),
            },
            AssertionKind::Defined(number) => Formula::all(self.guards(number).into_iter(), span),
            AssertionKind::Not(inner) => self.formula(reading, inner).negated(),
            AssertionKind::Connect(connective, left, right) => {
                let connective = match (reading, connective) {
                    (Reading::Strict, Connective::And) => Connective::StrictAnd,
                    (Reading::Strict, Connective::Or) => Connective::StrictOr,
                    _ => *connective,
                };
                self.formula(reading, left)
                    .connect(connective, self.formula(reading, right))
            }
            AssertionKind::Quantify(quantifier, binder, body) => {
                let (least, most) = (
                    Term::number(0, span),
                    Term::number(self.max_int.clone(), span),
                );
                let body = self.formula(reading, body);
                Formula::new(
                    FormulaKind::Ranged(*quantifier, binder.clone(), least, most, body),
                    span,
                )
            }
        };
        formula.placed(span)
    }
}

//! The values of expressions, tests and annotations in a state.

use super::shown;
use crate::interp::{State, Stop};
use crate::ir::flowchart::{Assertion, AssertionKind, Flowchart, Number, NumberKind};
use crate::ir::{
    Binder, Claim, Comparison, Connective, Kind, Node, Program, Quantifier, Range, Scalar,
    VariableId,
};
use crate::source::Span;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use std::collections::BTreeSet;

/// Why a value is indefinite.
pub enum Why<'n> {
    /// This index lies outside the array.
    Index(&'n Number, VariableId),
    /// This element has no value.
    Element(&'n Number, VariableId),
    /// This value does not fit the variable.
    Range(&'n Number, VariableId),
}

pub struct Values<'a> {
    pub program: &'a Program,
    pub chart: &'a Flowchart,
    /// The quantified variables, innermost last.
    pub bound: Vec<(Binder, BigInt)>,
    pub steps_left: u64,
}

impl Values<'_> {
    pub fn spend(&mut self) -> Result<(), Stop> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::OutOfSteps)?;
        Ok(())
    }

    pub fn number<'n>(&self, state: &State, number: &'n Number) -> Result<BigInt, Why<'n>> {
        let residue = |value: BigInt| value.mod_floor(&self.chart.modulus());
        Ok(match number.kind() {
            NumberKind::Literal(value) => value.clone(),
            NumberKind::Quantified(binder) => self
                .bound
                .iter()
                .rfind(|(name, _)| name == binder)
                .map(|(_, value)| value.clone())
                .unwrap_or_default(),
            NumberKind::Sum(left, right) => {
                residue(self.number(state, left)? + self.number(state, right)?)
            }
            NumberKind::Difference(left, right) => {
                residue(self.number(state, left)? - self.number(state, right)?)
            }
            NumberKind::Element(id, indices) => {
                let position = self.position(state, *id, indices)?;
                let value = state
                    .get(id)
                    .map(|contents| contents.cell(&position).clone())
                    .unwrap_or_default();
                if value.is_negative() || value > self.chart[*id].top {
                    return Err(Why::Element(number, *id));
                }
                value
            }
        })
    }

    pub fn position<'n>(
        &self,
        state: &State,
        array: VariableId,
        indices: &'n [Number],
    ) -> Result<Vec<BigInt>, Why<'n>> {
        let position: Vec<BigInt> = indices
            .iter()
            .map(|index| self.number(state, index))
            .collect::<Result<_, _>>()?;
        match position
            .iter()
            .zip(&self.chart[array].bounds)
            .position(|(index, bound)| index > bound)
        {
            Some(outside) => Err(Why::Index(&indices[outside], array)),
            None => Ok(position),
        }
    }

    /// The answer to a condition's test, or why it is absurd.
    pub fn test<'n>(&self, state: &State, test: &'n Assertion) -> Result<bool, Why<'n>> {
        Ok(match test.kind() {
            AssertionKind::Compare(how @ (Comparison::Eq | Comparison::Ne), left, right) => {
                (self.number(state, left).ok() == self.number(state, right).ok())
                    == (*how == Comparison::Eq)
            }
            AssertionKind::Compare(how, left, right) => {
                how.apply(&self.number(state, left)?, &self.number(state, right)?)
            }
            AssertionKind::Not(inner) => !self.test(state, inner)?,
            AssertionKind::Connect(Connective::And, left, right) => {
                self.test(state, left)? & self.test(state, right)?
            }
            AssertionKind::Connect(Connective::Or, left, right) => {
                self.test(state, left)? | self.test(state, right)?
            }
            _ => unreachable!("only an annotation may say this"),
        })
    }

    pub fn assert(&mut self, state: &State, kind: Kind, clauses: &[Assertion]) -> Result<(), Stop> {
        for clause in clauses {
            if !self.holds(state, clause)? {
                let formula = self.chart.clause(clause);
                let values = self.read_by(state, Node::from(&formula));
                return Err(Stop::failed(
                    kind,
                    clause.span,
                    Claim::Holds(formula),
                    values,
                ));
            }
        }
        Ok(())
    }

    fn holds(&mut self, state: &State, assertion: &Assertion) -> Result<bool, Stop> {
        Ok(match assertion.kind() {
            AssertionKind::Constant(answer) => *answer,
            AssertionKind::Compare(..) => self.test(state, assertion).unwrap_or(false),
            AssertionKind::Defined(number) => self.number(state, number).is_ok(),
            AssertionKind::Not(inner) => !self.holds(state, inner)?,
            AssertionKind::Connect(connective, left, right) => {
                match (connective, self.holds(state, left)?) {
                    (Connective::And, false) => false,
                    (Connective::Or, true) | (Connective::Implies, false) => true,
                    (Connective::Iff, false) => !self.holds(state, right)?,
                    _ => self.holds(state, right)?,
                }
            }
            AssertionKind::Quantify(quantifier, binder, body) => {
                let sought = *quantifier == Quantifier::Exists;
                let limit = ceiling(*quantifier, binder, body)
                    .and_then(|limit| self.number(state, limit).ok());
                let (mut value, last) = (
                    BigInt::ZERO,
                    limit.unwrap_or_else(|| self.chart.max_int.clone()),
                );
                while value <= last {
                    self.spend()?;
                    self.bound.push((binder.clone(), value.clone()));
                    let answer = self.holds(state, body);
                    self.bound.pop();
                    if answer? == sought {
                        return Ok(sought);
                    }
                    value += 1u8;
                }
                !sought
            }
        })
    }

    /// The failure of the operator at `span`, in the terms of the condition that rules it out.
    pub fn indefinite(&self, state: &State, span: Span, why: Why) -> Stop {
        let (Why::Index(number, id) | Why::Element(number, id) | Why::Range(number, id)) = why;
        let term = self.chart.strict_term(number);
        let values = self.read_by(state, Node::from(&term));
        let claim = match why {
            Why::Index(..) => Claim::Indexes(term, id),
            Why::Element(..) => Claim::LiesIn(
                term,
                Scalar {
                    range: Range::new(0, self.chart[id].top.clone()),
                    ..Scalar::default()
                },
            ),
            Why::Range(..) => Claim::Fits(term, id),
        };
        Stop::failed(Kind::Indefinite, span, claim, values)
    }

    fn read_by(&self, state: &State, node: Node) -> Vec<(String, String)> {
        let read: BTreeSet<VariableId> = node.symbols().map(|symbol| symbol.variable).collect();
        read.into_iter()
            .map(|id| shown(self.program, state, id))
            .collect()
    }
}

/// The `n` of `forall k. k <= n & .. -> ..` or `exists k. k < n & ..`. No greater `k` matters,
/// however large `MaxInt` is.
fn ceiling<'n>(quantifier: Quantifier, binder: &Binder, body: &'n Assertion) -> Option<&'n Number> {
    fn is_closed(number: &Number) -> bool {
        !matches!(number.kind(), NumberKind::Quantified(_))
            && number.parts().into_iter().all(is_closed)
    }
    let guard = match (quantifier, body.kind()) {
        (_, AssertionKind::Quantify(inner, other, body))
            if *inner == quantifier && other != binder =>
        {
            return ceiling(quantifier, binder, body);
        }
        (Quantifier::All, AssertionKind::Connect(Connective::Implies, guard, _)) => guard,
        (Quantifier::All, _) => return None,
        (Quantifier::Exists, _) => body,
    };
    guard
        .conjuncts()
        .into_iter()
        .find_map(|conjunct| match conjunct.kind() {
            AssertionKind::Compare(Comparison::Le | Comparison::Lt, left, limit) => {
                (matches!(left.kind(), NumberKind::Quantified(name) if name == binder)
                    && is_closed(limit))
                .then_some(limit)
            }
            _ => None,
        })
}

//! States, and what expressions come to in them.

use crate::ir::Connective;
use crate::lang::while_::Tree;
use crate::lang::while_::paper::{fallen, numeral, replaced, truth};
use crate::lang::while_::syntax::{Expr, ExprKind, Formula, FormulaKind, Operator, conjuncts};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The value of each variable.
pub struct State(pub Vec<BigInt>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NoValue {
    /// A zero divisor or a negative exponent.
    Error,
    /// A quantifier, or a number too large to hold.
    Unknown,
}

pub fn operate(operator: Operator, left: &BigInt, right: &BigInt) -> Result<BigInt, NoValue> {
    if operator.meaning().divides() && right.is_zero()
        || operator == Operator::Power && right.is_negative()
    {
        return Err(NoValue::Error);
    }
    operator
        .meaning()
        .apply(left, right)
        .ok_or(NoValue::Unknown)
}

pub fn rule_name(operator: Operator) -> &'static str {
    match operator {
        Operator::Plus => "add",
        Operator::Minus => "sub",
        Operator::Times => "mul",
        Operator::Divide => "div",
        Operator::Modulo => "mod",
        Operator::Power => "pow",
    }
}

impl State {
    fn value(&self, expr: &Expr) -> Result<BigInt, NoValue> {
        match expr.kind() {
            ExprKind::Number(value) => Ok(value.clone()),
            ExprKind::Variable(variable) => Ok(self.0[variable.0].clone()),
            ExprKind::Bound(_) => Err(NoValue::Unknown),
            ExprKind::Negative(inner) => Ok(-self.value(inner)?),
            ExprKind::Operation(operator, left, right) => {
                operate(*operator, &self.value(left)?, &self.value(right)?)
            }
        }
    }

    pub fn decide(&self, formula: &Formula) -> Result<bool, NoValue> {
        Ok(match formula.kind() {
            FormulaKind::Truth(value) => *value,
            FormulaKind::Compare(comparison, left, right) => {
                comparison.apply(&self.value(left)?, &self.value(right)?)
            }
            FormulaKind::Not(inner) => !self.decide(inner)?,
            FormulaKind::Connect(connective, left, right) => match connective {
                Connective::And | Connective::StrictAnd => {
                    self.decide(left)? && self.decide(right)?
                }
                Connective::Or | Connective::StrictOr => {
                    self.decide(left)? || self.decide(right)?
                }
                Connective::Implies => !self.decide(left)? || self.decide(right)?,
                Connective::Iff => self.decide(left)? == self.decide(right)?,
            },
            FormulaKind::Quantified(..) => return Err(NoValue::Unknown),
        })
    }

    /// Whether a run gets past the annotation. Like `run`, it passes over a conjunct that it cannot
    /// decide.
    pub fn admits(&self, annotation: &Formula) -> bool {
        conjuncts(annotation)
            .into_iter()
            .all(|conjunct| matches!(self.decide(conjunct), Ok(true) | Err(NoValue::Unknown)))
    }

    /// What has to hold after a round that starts now, if the loop has a variant.
    pub fn progress(&self, variant: &[Expr]) -> Formula {
        let frozen = |term| replaced(term, &|variable| Some(numeral(self.0[variable.0].clone())));
        if variant.is_empty() {
            truth(true)
        } else {
            fallen(variant, &variant.iter().map(frozen).collect::<Vec<_>>())
        }
    }

    pub fn shown(&self, tree: &Tree) -> String {
        let entries = tree
            .variables
            .iter()
            .zip(&self.0)
            .map(|((name, _), value)| format!("{name} ↦ {value}"));
        format!("[{}]", entries.collect::<Vec<_>>().join(", "))
    }
}

//! Formulas as one builds them on paper. Mirrors `coq/While/Course/Formulas.v`.

use super::syntax::{Expr, ExprKind, Formula, FormulaKind, Operator};
use crate::ir::{Comparison, Connective, VariableId};
use crate::source::Span;

pub fn truth(value: bool) -> Formula {
    Formula::new(FormulaKind::Truth(value), Span::default())
}

pub fn not(formula: &Formula) -> Formula {
    Formula::new(FormulaKind::Not(formula.clone()), formula.span)
}

pub fn connect(left: &Formula, connective: Connective, right: &Formula) -> Formula {
    Formula::new(
        FormulaKind::Connect(connective, left.clone(), right.clone()),
        left.span,
    )
}

pub fn and(left: &Formula, right: &Formula) -> Formula {
    connect(left, Connective::And, right)
}

pub fn compare(left: &Expr, comparison: Comparison, right: &Expr) -> Formula {
    Formula::new(
        FormulaKind::Compare(comparison, left.clone(), right.clone()),
        left.span,
    )
}

pub fn numeral(value: impl Into<num_bigint::BigInt>) -> Expr {
    Expr::new(ExprKind::Number(value.into()), Span::default())
}

/// `then`, after the conditions under which `exprs` are defined.
pub fn guarded<'a>(
    exprs: impl IntoIterator<Item = &'a Expr, IntoIter: DoubleEndedIterator>,
    then: Formula,
) -> Formula {
    exprs
        .into_iter()
        .rev()
        .fold(then, |then, expr| guard(expr, then))
}

fn guard(expr: &Expr, then: Formula) -> Formula {
    match expr.kind() {
        ExprKind::Negative(inner) => guard(inner, then),
        ExprKind::Operation(operator, left, right) => {
            let then = match operator {
                Operator::Plus | Operator::Minus | Operator::Times => then,
                Operator::Divide | Operator::Modulo => {
                    and(&compare(right, Comparison::Ne, &numeral(0)), &then)
                }
                Operator::Power => and(&compare(&numeral(0), Comparison::Le, right), &then),
            };
            guard(left, guard(right, then))
        }
        _ => then,
    }
}

/// Puts `by(x)` for each variable `x` for which there is one.
pub fn replaced(expr: &Expr, by: &impl Fn(VariableId) -> Option<Expr>) -> Expr {
    let kind = match expr.kind() {
        ExprKind::Variable(variable) => return by(*variable).unwrap_or_else(|| expr.clone()),
        ExprKind::Number(_) | ExprKind::Bound(_) => return expr.clone(),
        ExprKind::Negative(inner) => ExprKind::Negative(replaced(inner, by)),
        ExprKind::Operation(operator, left, right) => {
            ExprKind::Operation(*operator, replaced(left, by), replaced(right, by))
        }
    };
    Expr::new(kind, expr.span)
}

/// What has to hold before `target := value` for `after` to hold after it. No quantifier binds a
/// program's variable, so none captures one.
pub fn assigned(target: VariableId, value: &Expr, after: &Formula) -> Formula {
    guard(
        value,
        substituted(after, &|variable| {
            (variable == target).then(|| value.clone())
        }),
    )
}

fn substituted(formula: &Formula, by: &impl Fn(VariableId) -> Option<Expr>) -> Formula {
    match formula.kind() {
        FormulaKind::Truth(_) => formula.clone(),
        FormulaKind::Compare(comparison, left, right) => {
            compare(&replaced(left, by), *comparison, &replaced(right, by))
        }
        FormulaKind::Not(inner) => not(&substituted(inner, by)),
        FormulaKind::Connect(connective, left, right) => {
            connect(&substituted(left, by), *connective, &substituted(right, by))
        }
        FormulaKind::Quantified(quantifier, binder, body) => Formula::new(
            FormulaKind::Quantified(*quantifier, binder.clone(), substituted(body, by)),
            formula.span,
        ),
    }
}

/// That both variants are defined, and the new one is below the old.
pub fn fallen(new: &[Expr], old: &[Expr]) -> Formula {
    let descent = new
        .iter()
        .zip(old)
        .rev()
        .fold(None, |later: Option<Formula>, (new, old)| {
            let lower = and(
                &compare(&numeral(0), Comparison::Le, old),
                &compare(new, Comparison::Lt, old),
            );
            Some(match later {
                Some(later) => connect(
                    &lower,
                    Connective::Or,
                    &and(&compare(new, Comparison::Eq, old), &later),
                ),
                None => lower,
            })
        });
    guarded(
        old.iter().chain(new),
        descent.unwrap_or_else(|| truth(false)),
    )
}

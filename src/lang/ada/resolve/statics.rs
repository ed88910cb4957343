//! Static expressions (RM 4.9), which are computed exactly and make no checks.
//!
//! Only what is static in Ada may be folded: `Integer'Last + 1 - 1` is fine, and the same with a
//! deferred constant overflows. To leave a static expression unfolded is safe, since it only gains
//! checks. That is what happens to one whose evaluation fails, such as `1 / 0`.

use super::views::Views;
use crate::ir::{Binary, Connective, Unary};
use crate::lang::ada::typed::{
    Conversion, Expression, ExpressionKind, Part, Range, RangeKind, Tree, TypeId, Types,
};
use crate::lang::shared::{Checked, fold};
use crate::source::Span;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The node's value in its place, if it is static. Its parts have been folded.
pub fn folded(tree: &Tree, views: &Views, node: Expression) -> Checked<Expression> {
    let statics = Statics {
        types: &tree.types,
        views,
    };
    let value = match statics.arithmetic(&node)? {
        None if tree.is_spark() => statics.logic(&node).map(BigInt::from),
        value => value,
    };
    Ok(match value.or_else(|| statics.chosen(&node).cloned()) {
        Some(value) => Expression::new(ExpressionKind::Number(value), node.ty, node.span),
        None => node,
    })
}

/// The result of an operator of the type `ty`, unless it fails.
pub fn binary(
    types: &Types,
    ty: TypeId,
    (operator, left, right): (Binary, &BigInt, &BigInt),
    span: Span,
) -> Checked<Option<BigInt>> {
    if fails(operator, right) {
        return Ok(None);
    }
    Ok(Some(wrapped(types, ty, fold(operator, left, right, span)?)))
}

pub fn unary(types: &Types, ty: TypeId, operator: Unary, operand: &BigInt) -> BigInt {
    wrapped(types, ty, operator.apply(operand))
}

fn fails(operator: Binary, right: &BigInt) -> bool {
    (operator.divides() && right.is_zero()) || (operator == Binary::Power && right.is_negative())
}

fn wrapped(types: &Types, ty: TypeId, value: BigInt) -> BigInt {
    match types.modulus(ty) {
        Some(modulus) => num_integer::Integer::mod_floor(&value, &modulus),
        None => value,
    }
}

/// A static operand need not fit its operator's type, so its implicit conversion does not count.
fn value(operand: &Expression) -> Option<&BigInt> {
    match &*operand.kind {
        ExpressionKind::Convert(Conversion::Implicit, inner) => inner.as_number(),
        _ => operand.as_number(),
    }
}

fn truth(operand: &Expression) -> Option<bool> {
    value(operand).map(|position| !position.is_zero())
}

struct Statics<'s> {
    types: &'s Types,
    views: &'s Views,
}

impl Statics<'_> {
    fn arithmetic(&self, node: &Expression) -> Checked<Option<BigInt>> {
        use ExpressionKind::*;
        Ok(match &*node.kind {
            Binary(operator, left, right) => match value(left).zip(value(right)) {
                Some((a, b)) => binary(self.types, node.ty, (*operator, a, b), node.span)?,
                None => None,
            },
            Unary(operator, operand) => {
                value(operand).map(|it| unary(self.types, node.ty, *operator, it))
            }
            Not(operand) => {
                let modulus = self.types.modulus(node.ty);
                modulus
                    .zip(value(operand))
                    .map(|(modulus, it)| modulus - 1 - it)
            }
            Convert(Conversion::Brackets, operand) => value(operand).cloned(),
            Convert(Conversion::Explicit | Conversion::Qualification, operand) => {
                let range = self.static_range(node.ty);
                value(operand)
                    .filter(|it| range.is_some_and(|range| range.contains(it)))
                    .cloned()
            }
            _ => None,
        })
    }

    fn logic(&self, node: &Expression) -> Option<bool> {
        match &*node.kind {
            ExpressionKind::Not(operand) => truth(operand).map(|holds| !holds),
            // The operators of `Big_Integer` are functions.
            ExpressionKind::Compare(how, left, right) if !self.is_big(left) => {
                Some(how.apply(value(left)?, value(right)?))
            }
            ExpressionKind::Connect(connective, left, right) => match (connective, truth(left)?) {
                (Connective::And, false) if self.is_static(right) => Some(false),
                (Connective::Or, true) if self.is_static(right) => Some(true),
                (Connective::And | Connective::StrictAnd, left) => Some(left & truth(right)?),
                (Connective::Or | Connective::StrictOr, left) => Some(left | truth(right)?),
                (Connective::Implies, left) => Some(!left | truth(right)?),
                (Connective::Iff, left) => Some(left == truth(right)?),
            },
            ExpressionKind::Member(tested, choices) if !self.is_big(tested) => {
                let tested = value(tested)?;
                let mut each = choices.iter().map(|choice| self.range(choice));
                each.try_fold(false, |any, range| Some(any | range?.contains(tested)))
            }
            _ => None,
        }
    }

    /// The value of the alternative that a static conditional takes.
    fn chosen<'e>(&self, node: &'e Expression) -> Option<&'e BigInt> {
        let taken = match &*node.kind {
            ExpressionKind::If(arms, otherwise) => {
                match arms.iter().find(|(test, _)| truth(test) != Some(false)) {
                    Some((test, value)) => truth(test).map(|_| value)?,
                    None => otherwise,
                }
            }
            ExpressionKind::Case(selector, arms) => {
                let selector = value(selector)?;
                let covers = |(low, high): &(BigInt, BigInt)| low <= selector && selector <= high;
                let named = arms.iter().find(|arm| arm.choices.iter().any(covers));
                &named
                    .or(arms.last().filter(|it| it.choices.is_empty()))?
                    .body
            }
            _ => return None,
        };
        let is_static = |part| matches!(part, Part::Expression(it) if self.is_static(it));
        value(taken).filter(|_| node.parts().into_iter().all(is_static))
    }

    /// Whether an operand that is not evaluated is static: it has a value, or only a failure has
    /// kept it from one, as in `(if N = 0 then 0 else 10 / N)`.
    fn is_static(&self, operand: &Expression) -> bool {
        use ExpressionKind::*;
        let all = || Part::descendants(vec![Part::Expression(operand)]);
        let has_static_form = |part| match part {
            Part::Expression(node) => match &*node.kind {
                _ if self.views.dynamic_attributes.contains(&node.span) => false,
                Compare(_, left, _) => !self.is_big(left),
                Binary(operator, ..) => !matches!(operator, self::Binary::Min | self::Binary::Max),
                Convert(..) => self.views.is_static(node.ty),
                kind => matches!(kind, Number(_) | Unary(..) | Not(_) | Connect(..)),
            },
            _ => false,
        };
        value(operand).is_some() || (all().all(has_static_form) && all().any(|it| self.fails(it)))
    }

    fn fails(&self, part: Part) -> bool {
        let Part::Expression(node) = part else {
            return false;
        };
        match &*node.kind {
            ExpressionKind::Binary(operator, _, right) => {
                value(right).is_some_and(|right| fails(*operator, right))
            }
            ExpressionKind::Convert(_, operand) => {
                let both = self.static_range(node.ty).zip(value(operand));
                both.is_some_and(|(range, value)| !range.contains(value))
            }
            _ => false,
        }
    }

    fn range(&self, choice: &Range) -> Option<crate::ir::Range> {
        let between = |low, high| {
            Some(crate::ir::Range::new(
                value(low)?.clone(),
                value(high)?.clone(),
            ))
        };
        match &*choice.kind {
            RangeKind::Single(only) => between(only, only),
            RangeKind::Between(low, high) => between(low, high),
            RangeKind::Subtype => self.static_range(choice.ty).cloned(),
            RangeKind::Of(..) | RangeKind::Constrained(_) => None,
        }
    }

    fn static_range(&self, ty: TypeId) -> Option<&crate::ir::Range> {
        self.types
            .static_range(ty)
            .filter(|_| self.views.is_static(ty))
    }

    fn is_big(&self, operand: &Expression) -> bool {
        self.types[operand.ty].root == TypeId::BIG_INTEGER
    }
}

//! Values and ranges that can be computed here, whether or not they are static.
//!
//! `R.Cells'Last` and a deferred constant are not static, and yet a subtype that they bound has the
//! same range in every run. The expression stays in the tree with its checks, so what is computed
//! here holds only if they pass.

use super::model::Model;
use super::statics;
use crate::lang::ada::typed::{End, Expression, ExpressionKind, Range, RangeKind, TypeId};
use num_bigint::BigInt;

/// The first and the last value.
pub type Ends = (BigInt, BigInt);

pub fn value(model: &Model, expression: &Expression) -> Option<BigInt> {
    let (types, ty) = (&model.tree.types, expression.ty);
    match &*expression.kind {
        ExpressionKind::Number(number) => Some(number.clone()),
        ExpressionKind::Object(object) => model.facts[object.0].value.clone(),
        ExpressionKind::Call(call) if call.arguments.is_empty() => {
            model.facts[model.tree[call.callee].result?.0].value.clone()
        }
        ExpressionKind::Convert(_, operand) => value(model, operand),
        ExpressionKind::Unary(operator, operand) => Some(statics::unary(
            types,
            ty,
            *operator,
            &value(model, operand)?,
        )),
        ExpressionKind::Binary(operator, left, right) => {
            let (right, left) = (value(model, right)?, value(model, left)?);
            statics::binary(types, ty, (*operator, &left, &right), expression.span).ok()?
        }
        ExpressionKind::End(end, of) => range(model, of).map(|ends| end_of(*end, ends)),
        _ => None,
    }
}

pub fn end_of(end: End, (low, high): Ends) -> BigInt {
    match end {
        End::First => low,
        End::Last => high,
        End::Length => (high - low + 1u8).max(BigInt::ZERO),
    }
}

pub fn range(model: &Model, of: &Range) -> Option<Ends> {
    match &*of.kind {
        RangeKind::Single(only) => value(model, only).map(|it| (it.clone(), it)),
        RangeKind::Between(low, high) => value(model, low).zip(value(model, high)),
        RangeKind::Subtype => subtype(model, of.ty),
        RangeKind::Constrained(inner) => range(model, inner),
        RangeKind::Of(array, dimension) => bounds(model, array, *dimension),
    }
}

pub fn subtype(model: &Model, ty: TypeId) -> Option<Ends> {
    let range = model.tree.types.static_range(ty)?;
    range.low.clone().zip(range.high.clone())
}

fn bounds(model: &Model, array: &Expression, dimension: usize) -> Option<Ends> {
    match (&model.tree.types.array(array.ty)?.bounds, &*array.kind) {
        (Some(bounds), _) => subtype(model, *bounds.get(dimension)?),
        (None, ExpressionKind::Object(object)) => model.facts[object.0].bounds.clone(),
        (None, _) => None,
    }
}

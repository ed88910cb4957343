//! GNAT 12's faults with `if` and `case` expressions.

use super::{Departure, operand};
use crate::lang::ada::typed::{
    Change, Claim, Conversion, Expression, ExpressionKind, Part, Range, RangeKind, StatementKind,
    Tree, TypeId,
};

pub fn expression(tree: &Tree, node: &Expression) -> Departure {
    match &*node.kind {
        ExpressionKind::Convert(Conversion::Explicit, inner) | ExpressionKind::Case(inner, _) => {
            without_expected_type(tree, inner)
        }
        ExpressionKind::Delta(base, changes) => {
            let index = *tree.types.array(base.ty)?.indices.first()?;
            changes
                .iter()
                .flat_map(Change::ranges)
                .find_map(|it| checked_though_empty(tree, it, index))
        }
        ExpressionKind::Array(_) if has_big_conditional(tree, node) => {
            Some("may miscompile a conditional with a `Big_Integer` in an array aggregate")
        }
        _ => None,
    }
}

pub fn statement(tree: &Tree, statement: &StatementKind) -> Departure {
    match statement {
        StatementKind::Case(selector, _) => without_expected_type(tree, selector),
        StatementKind::Claim(Claim::Variant(variant)) => variant
            .measures
            .iter()
            .find_map(|(_, it)| without_expected_type(tree, it)),
        _ => None,
    }
}

pub fn range(tree: &Tree, range: &Range) -> Departure {
    let RangeKind::Constrained(inner) = &*range.kind else {
        return None;
    };
    checked_though_empty(tree, inner, range.ty)
}

/// An end that is a conditional, or is converted from `universal_integer`, takes on the subtype.
fn checked_though_empty(tree: &Tree, range: &Range, subtype: TypeId) -> Departure {
    let RangeKind::Between(low, high) = &*range.kind else {
        return None;
    };
    let takes_subtype = |end: &Expression| {
        let is_computed = operand(end).as_number().is_none();
        !alternatives(end).is_empty() || is_computed && operand(end).ty == TypeId::UNIVERSAL
    };
    (is_narrow(tree, subtype) && (takes_subtype(low) || takes_subtype(high)))
        .then_some("may check an end of this range even if the range is empty")
}

fn without_expected_type(tree: &Tree, value: &Expression) -> Departure {
    let alternatives = alternatives(value);
    let (first, rest) = alternatives.split_first()?;
    let range = tree.types.static_range(first.ty);
    let fits = |it: &&Expression| {
        it.ty == first.ty
            || it
                .as_number()
                .zip(range)
                .is_some_and(|(it, range)| range.contains(it))
    };
    (is_narrow(tree, first.ty) && !rest.iter().all(fits)).then_some(
        "checks each alternative of the conditional here against the subtype of the first",
    )
}

/// Whether the subtype has a constraint.
fn is_narrow(tree: &Tree, ty: TypeId) -> bool {
    match tree.types.array(ty) {
        Some(array) => array.bounds.is_some(),
        None => tree.types.static_range(ty) != tree.types.static_range(tree.types.base(ty)),
    }
}

/// None, unless it is a conditional.
fn alternatives(value: &Expression) -> Vec<&Expression> {
    let all: Vec<_> = match &*operand(value).kind {
        ExpressionKind::If(arms, last) => arms.iter().map(|(_, it)| it).chain([last]).collect(),
        ExpressionKind::Case(_, arms) => arms.iter().map(|arm| &arm.body).collect(),
        _ => Vec::new(),
    };
    all.into_iter().map(operand).collect()
}

fn has_big_conditional(tree: &Tree, aggregate: &Expression) -> bool {
    let is_big = |it: &Expression| tree.types[it.ty].root == TypeId::BIG_INTEGER;
    Part::expressions(aggregate.parts()).any(|it| {
        let after_first_test = || it.parts().split_off(1);
        matches!(*it.kind, ExpressionKind::If(..) | ExpressionKind::Case(..))
            && Part::expressions(after_first_test()).any(is_big)
    })
}

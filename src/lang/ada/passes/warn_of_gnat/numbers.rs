//! GNAT 12's faults in `Big_Integer`, and in the order of characters.

use super::{Departure, operand};
use crate::ir::{Binary, Unary};
use crate::lang::ada::typed::{Expression, ExpressionKind, Origin, Range, RangeKind, Tree, TypeId};
use crate::source::Sources;
use num_traits::Signed;

pub fn expression(tree: &Tree, sources: &Sources, node: &Expression) -> Departure {
    let is_big = tree.types[node.ty].root == TypeId::BIG_INTEGER;
    match &*node.kind {
        _ if is_big && is_literal(node) && is_oddly_based(sources.text(node.span)) => {
            Some("misreads a `Big_Integer` literal with a lower-case digit, or with `:` for `#`")
        }
        ExpressionKind::Binary(Binary::Mod, _, right) if is_big && may_be_negative(tree, right) => {
            Some("computes `mod` of a `Big_Integer` wrongly if the divisor is negative")
        }
        ExpressionKind::Binary(Binary::Power, left, _) if is_big && may_be_negative(tree, left) => {
            Some("gives an even power of the `Big_Integer` -2 the wrong sign")
        }
        ExpressionKind::Binary(Binary::Min | Binary::Max, left, right)
            if may_be_high_character(tree, left) || may_be_high_character(tree, right) =>
        {
            Some("orders the characters from 128 on before the others in `'Min` and `'Max`")
        }
        ExpressionKind::Expanded(call, ..) => {
            let callee = &tree[call.callee];
            let last = tree
                .types
                .static_range(tree.types.base(node.ty))?
                .high
                .as_ref()?;
            let is_built_in = tree[callee.home.unit].origin == Origin::BuiltIn;
            (last.bits() > 63 && is_built_in && callee.name.is("From_Big_Integer"))
                .then_some("raises an exception in `From_Big_Integer` from 2 ** 63 on")
        }
        _ => None,
    }
}

pub fn range(tree: &Tree, range: &Range) -> Departure {
    let RangeKind::Between(low, high) = &*range.kind else {
        return None;
    };
    let is_successor = |end: &Expression| match &*operand(end).kind {
        ExpressionKind::Convert(_, sum) => {
            sum.ty == TypeId::BIG_INTEGER && may_be_high_character(tree, end)
        }
        _ => false,
    };
    (is_successor(low) || is_successor(high))
        .then_some("overflows if `'Succ` in a loop's range gives a character from 128 on")
}

/// Whether it is a number, or the conversion that gives a literal its type.
fn is_literal(node: &Expression) -> bool {
    match &*node.kind {
        ExpressionKind::Convert(_, inner) => {
            inner.ty == TypeId::UNIVERSAL
                && matches!(*operand(inner).kind, ExpressionKind::Number(_))
        }
        kind => matches!(kind, ExpressionKind::Number(_)),
    }
}

fn is_oddly_based(literal: &str) -> bool {
    let digits = literal.split('#').nth(1).unwrap_or_default();
    literal.contains(':') || digits.contains(|it: char| it.is_ascii_lowercase())
}

fn may_be_negative(tree: &Tree, value: &Expression) -> bool {
    let low = tree
        .types
        .static_range(value.ty)
        .and_then(|it| it.low.as_ref());
    let any = |all: &[&Expression]| all.iter().any(|it| may_be_negative(tree, it));
    low.is_none_or(Signed::is_negative)
        && match &*value.kind {
            ExpressionKind::Number(number) => number.is_negative(),
            ExpressionKind::Unary(Unary::Abs, _) => false,
            ExpressionKind::Convert(_, inner) | ExpressionKind::Binary(Binary::Power, inner, _) => {
                any(&[inner])
            }
            ExpressionKind::Binary(Binary::Add | Binary::Multiply, left, right) => {
                any(&[left, right])
            }
            ExpressionKind::Expanded(call, ..) if tree[call.callee].name.is("To_Big_Integer") => {
                call.arguments.iter().any(|it| may_be_negative(tree, it))
            }
            _ => true,
        }
}

fn may_be_high_character(tree: &Tree, value: &Expression) -> bool {
    let value = operand(value);
    let last = tree
        .types
        .static_range(value.ty)
        .and_then(|it| it.high.as_ref());
    tree.types[value.ty].root == TypeId::CHARACTER
        && value.as_number().or(last).is_none_or(|it| it.bits() > 7)
}

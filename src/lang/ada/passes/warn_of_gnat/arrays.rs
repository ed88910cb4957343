//! GNAT 12's faults with the bounds and indices of arrays.

use super::{Departure, is_coded, is_packed, is_variable, object};
use crate::ir::Comparison;
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{
    Change, Conversion, Expression, ExpressionKind, ObjectId, Part, RangeKind, Shape,
    StatementKind, Tree, TypeId, signed,
};

pub fn expression(tree: &Tree, node: &Expression) -> Departure {
    use ExpressionKind::*;
    match &*node.kind {
        Compare(Comparison::Eq | Comparison::Ne, array, _)
        | Member(array, _)
        | Convert(Conversion::Explicit, array)
            if has_coded_index(tree, array.ty) =>
        {
            Some("may compare or convert arrays wrongly whose index has a representation with gaps")
        }
        Convert(Conversion::Implicit | Conversion::Assignment, value)
            if is_delta_out_of_context(tree, value, node) =>
        {
            Some("checks a static choice of a `delta` against the bounds of its target")
        }
        Concatenate(..) if has_long_index(tree, node.ty) => {
            Some("computes the bounds of this concatenation in 64 bits")
        }
        Convert(Conversion::Implicit, _) if has_cramped_bounds(tree, node.ty) => Some(
            "keeps the bounds of this array in the `Size` of its index, which may not hold those of an empty one",
        ),
        _ => None,
    }
}

pub fn statement(tree: &Tree, statement: &StatementKind) -> Departure {
    match statement {
        StatementKind::Declare(object, _) => empty_with_wide_index(tree, tree[*object].ty),
        StatementKind::Assign(target, _) => {
            let component = tree.types.array(target.ty)?.component;
            let is_slice = matches!(*target.kind, ExpressionKind::Slice(..));
            (is_slice && is_packed(tree, target.ty) && !tree.types.is_boolean(component))
                .then_some("may lose cells in assigning a slice of a small packed array")
        }
        StatementKind::Call(call) => {
            let each = tree[call.callee].parameters.iter().zip(&call.arguments);
            let mut written = each.filter(|(it, _)| tree.mode(**it) != Mode::In);
            written
                .any(|(_, it)| is_in_chosen_packed_row(tree, it))
                .then_some(
                    "evaluates the indices of a packed row again when it copies this argument back",
                )
        }
        _ => None,
    }
}

/// Whether it is a part of a packed value which a variable chooses.
fn is_in_chosen_packed_row(tree: &Tree, argument: &Expression) -> bool {
    use ExpressionKind::{Element, Field, Slice};
    let (Element(row, _) | Slice(row, _) | Field(row, _)) = &*argument.kind else {
        return false;
    };
    let is_index =
        |&it: &ObjectId| tree.types.scalar(tree[it].ty).is_some() && is_variable(tree, it);
    let mut named = Part::expressions(vec![Part::Expression(row)]).filter_map(object);
    is_packed(tree, row.ty) && named.any(|it| is_index(&it))
}

fn empty_with_wide_index(tree: &Tree, ty: TypeId) -> Departure {
    let is_wide = |&range: &TypeId| {
        let may_be_empty = tree
            .types
            .static_range(range)
            .is_none_or(|it| it.low > it.high);
        may_be_empty && tree.types.modulus(range).is_some_and(|it| it.bits() > 64)
    };
    let mut bounds = tree.types.array(ty)?.bounds.as_ref()?.iter();
    bounds
        .any(is_wide)
        .then_some("raises `Storage_Error` if this array is empty, since its index has 64 bits")
}

fn has_long_index(tree: &Tree, ty: TypeId) -> bool {
    let index = tree
        .types
        .array(ty)
        .map(|it| tree.types.base(it.indices[0]));
    let last = index.and_then(|it| tree.types.static_range(it)?.high.as_ref());
    last.is_some_and(|it| it.bits() > 64)
}

fn has_coded_index(tree: &Tree, ty: TypeId) -> bool {
    match &tree.types[ty].shape {
        Shape::Array(array) => {
            array.indices.iter().any(|&it| is_coded(tree, it))
                || has_coded_index(tree, array.component)
        }
        Shape::Record(fields) => fields.iter().any(|it| has_coded_index(tree, it.ty)),
        Shape::Scalar(_) | Shape::Outside => false,
    }
}

/// Whether it is unconstrained, and an index may have a size that does not hold its base type.
fn has_cramped_bounds(tree: &Tree, ty: TypeId) -> bool {
    let types = &tree.types;
    let is_cramped = |&index: &TypeId| {
        let base = types.static_range(types.base(index));
        tree.layouts.iter().any(|&(sized, layout)| {
            let holds_index = types.static_range(sized).zip(types.static_range(index));
            let holds_base = |bits| {
                let range = signed(u32::clamp(bits, 1, 128));
                types.static_range(sized) == base || base.is_some_and(|it| range.includes(it))
            };
            types[sized].root == types[index].root
                && holds_index.is_none_or(|(sized, index)| sized.includes(index))
                && layout.size.is_some_and(|bits| !holds_base(bits))
        })
    };
    types.is_unconstrained(ty)
        && types
            .array(ty)
            .is_some_and(|it| it.indices.iter().any(is_cramped))
}

/// Whether a `delta` has a static choice that may lie outside the bounds to which it slides.
fn is_delta_out_of_context(tree: &Tree, value: &Expression, conversion: &Expression) -> bool {
    let ExpressionKind::Delta(base, changes) = &*value.unbracketed().kind else {
        return false;
    };
    let bounds = tree
        .types
        .array(conversion.ty)
        .and_then(|it| it.bounds.as_ref());
    let is_assigned = matches!(
        *conversion.kind,
        ExpressionKind::Convert(Conversion::Assignment, _)
    );
    if (bounds.is_some() && base.ty == conversion.ty) || (bounds.is_none() && !is_assigned) {
        return false;
    }
    let context = bounds.and_then(|bounds| tree.types.static_range(bounds[0]));
    changes
        .iter()
        .flat_map(Change::ranges)
        .any(|choice| match &*choice.kind {
            RangeKind::Single(index) => index
                .as_number()
                .is_some_and(|it| context.is_none_or(|range| !range.contains(it))),
            _ => false,
        })
}

//! Warns where GNAT 12 is known to depart from the standard, so that a certified unit may still
//! fail when that compiler has built it. `docs/gnat.md` has an example of each case.

use crate::ir::{Binary, Comparison, Unary};
use crate::lang::ada::typed::{
    Change, Constraint, Conversion, Expression, ExpressionKind, Initial, ObjectId, ObjectKind,
    Origin, Part, Range, RangeKind, Shape, StatementKind, Tree, TypeId,
};
use crate::source::Diagnostic;
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::collections::HashMap;

struct Survey<'a> {
    tree: &'a Tree,
    /// The first index of each constant that is a static string.
    strings: HashMap<ObjectId, BigInt>,
}

pub fn run(tree: &Tree, diagnostics: &mut Vec<Diagnostic>) {
    if !tree.is_spark() {
        return;
    }
    let strings = HashMap::new();
    let mut survey = Survey { tree, strings };
    let needed = tree
        .units
        .iter()
        .filter(|unit| unit.origin == Origin::Needed);
    for statement in needed.flat_map(|unit| &unit.elaboration) {
        survey.note_constant(&statement.kind);
    }
    for part in Part::descendants(tree.own_code()) {
        let found = match part {
            Part::Expression(it) => survey.expression(it).map(|what| (what, it.span)),
            Part::Range(it) => survey.range(it).map(|what| (what, it.span)),
            Part::Statement(it) => {
                survey.note_constant(&it.kind);
                survey.statement(&it.kind).map(|what| (what, it.span))
            }
        };
        diagnostics.extend(found.map(|(what, span)| {
            Diagnostic::warning("compiler", span, format!("GNAT 12 {what}"))
                .with_help("the certificate follows the Ada standard, which GNAT 12 here does not")
        }));
    }
}

impl Survey<'_> {
    fn expression(&self, node: &Expression) -> Option<&'static str> {
        use ExpressionKind::*;
        let is_big = self.tree.types[node.ty].root == TypeId::BIG_INTEGER;
        let loses_bounds = |it: &Expression| self.static_first(it).is_some_and(|it| !it.is_one());
        match &*node.kind {
            Binary(self::Binary::Mod, _, right) if is_big && self.may_be_negative(right) => {
                Some("computes `mod` of a `Big_Integer` wrongly if the divisor is negative")
            }
            Binary(self::Binary::Power, left, _) if is_big && self.may_be_negative(left) => {
                Some("gives an even power of the `Big_Integer` -2 the wrong sign")
            }
            Binary(self::Binary::Min | self::Binary::Max, left, right)
                if self.may_be_high_character(left) || self.may_be_high_character(right) =>
            {
                Some("orders the characters from 128 on before the others in `'Min` and `'Max`")
            }
            Array(_) if self.has_big_conditional(node) => {
                Some("may miscompile a conditional with a `Big_Integer` in an array aggregate")
            }
            Expanded(call, ..) => {
                let callee = &self.tree[call.callee];
                let is_wide = self.tree.types.modulus(node.ty)?.bits() > 64;
                let is_built_in = self.tree[callee.home.unit].origin == Origin::BuiltIn;
                (is_wide && is_built_in && callee.name.is("From_Big_Integer"))
                    .then_some("raises an exception in `From_Big_Integer` from 2 ** 63 on")
            }
            Compare(Comparison::Eq | Comparison::Ne, left, _) | Member(left, _)
                if self.is_indexed_with_holes(left.ty) =>
            {
                Some("may compare arrays wrongly whose index type has a representation with gaps")
            }
            Convert(Conversion::Implicit | Conversion::Assignment, value)
                if self.is_delta_out_of_context(value, node) =>
            {
                Some("checks a static choice of a `delta` against the bounds of its target")
            }
            Convert(Conversion::Explicit | Conversion::Qualification, operand)
            | Concatenate(operand, _)
                if loses_bounds(operand) || loses_bounds(node) =>
            {
                Some("may give this static string the first index 1")
            }
            _ => None,
        }
    }

    fn range(&self, range: &Range) -> Option<&'static str> {
        let RangeKind::Constrained(inner) = &*range.kind else {
            return None;
        };
        let RangeKind::Between(low, high) = &*inner.kind else {
            return None;
        };
        let is_conditional = |end: &&Expression| {
            matches!(
                *operand(end).kind,
                ExpressionKind::If(..) | ExpressionKind::Case(..)
            )
        };
        let types = &self.tree.types;
        let is_narrow = types.static_range(range.ty) != types.static_range(types.base(range.ty));
        (is_narrow && [low, high].iter().any(is_conditional))
            .then_some("may check a conditional end of this range even if the range is empty")
    }

    fn statement(&self, statement: &StatementKind) -> Option<&'static str> {
        let StatementKind::Declare(object, _) = statement else {
            return None;
        };
        let types = &self.tree.types;
        let is_wide = |&range: &TypeId| {
            let is_wide = types.modulus(range).is_some_and(|it| it.bits() > 64);
            is_wide && types.static_range(range).is_none_or(|it| it.low > it.high)
        };
        let bounds = types.array(self.tree[*object].ty)?.bounds.as_ref()?;
        (bounds.iter().any(is_wide))
            .then_some("raises `Storage_Error` if this array is empty, since its index has 64 bits")
    }

    fn may_be_high_character(&self, value: &Expression) -> bool {
        let (types, value) = (&self.tree.types, operand(value));
        let last = types.static_range(value.ty).and_then(|it| it.high.as_ref());
        types[value.ty].root == TypeId::CHARACTER
            && value.as_number().or(last).is_none_or(|it| it.bits() > 7)
    }

    fn has_big_conditional(&self, aggregate: &Expression) -> bool {
        let is_big = |it: &Expression| self.tree.types[it.ty].root == TypeId::BIG_INTEGER;
        Part::expressions(aggregate.parts()).any(|it| {
            let after_first_test = || it.parts().split_off(1);
            matches!(*it.kind, ExpressionKind::If(..) | ExpressionKind::Case(..))
                && Part::expressions(after_first_test()).any(is_big)
        })
    }

    fn may_be_negative(&self, value: &Expression) -> bool {
        let low = self
            .tree
            .types
            .static_range(value.ty)
            .and_then(|it| it.low.as_ref());
        low.is_none_or(Signed::is_negative)
            && match &*value.kind {
                ExpressionKind::Number(number) => number.is_negative(),
                ExpressionKind::Unary(Unary::Abs, _) => false,
                ExpressionKind::Convert(_, inner)
                | ExpressionKind::Binary(Binary::Power, inner, _) => self.may_be_negative(inner),
                ExpressionKind::Binary(Binary::Add | Binary::Multiply, left, right) => {
                    self.may_be_negative(left) || self.may_be_negative(right)
                }
                ExpressionKind::Expanded(call, ..)
                    if self.tree[call.callee].name.is("To_Big_Integer") =>
                {
                    call.arguments.iter().any(|it| self.may_be_negative(it))
                }
                _ => true,
            }
    }

    fn is_indexed_with_holes(&self, ty: TypeId) -> bool {
        let types = &self.tree.types;
        match &types[ty].shape {
            Shape::Array(array) => {
                let has_holes = |&index: &TypeId| self.tree.with_holes.contains(&types[index].root);
                array.indices.iter().any(has_holes) || self.is_indexed_with_holes(array.component)
            }
            Shape::Record(fields) => fields.iter().any(|it| self.is_indexed_with_holes(it.ty)),
            Shape::Scalar(_) | Shape::Outside => false,
        }
    }

    /// Whether a `delta` has a static choice that may lie outside the bounds to which it slides.
    fn is_delta_out_of_context(&self, value: &Expression, conversion: &Expression) -> bool {
        let ExpressionKind::Delta(base, changes) = &*value.unbracketed().kind else {
            return false;
        };
        let types = &self.tree.types;
        let bounds = types.array(conversion.ty).and_then(|it| it.bounds.as_ref());
        let is_assigned = matches!(
            *conversion.kind,
            ExpressionKind::Convert(Conversion::Assignment, _)
        );
        if (bounds.is_some() && base.ty == conversion.ty) || (bounds.is_none() && !is_assigned) {
            return false;
        }
        let context = bounds.and_then(|bounds| types.static_range(bounds[0]));
        let choices = changes.iter().flat_map(|change| match change {
            Change::Cells(choices, _) => choices.as_slice(),
            Change::Field(..) => &[],
        });
        choices.flatten().any(|choice| match &*choice.kind {
            RangeKind::Single(index) => index
                .as_number()
                .is_some_and(|it| context.is_none_or(|range| !range.contains(it))),
            _ => false,
        })
    }

    fn note_constant(&mut self, statement: &StatementKind) {
        if let StatementKind::Declare(object, Initial::Value(value)) = statement
            && self.tree[*object].kind == ObjectKind::Constant
        {
            self.strings
                .extend(self.static_first(value).map(|first| (*object, first)));
        }
    }

    /// The first index of a static string.
    fn static_first(&self, value: &Expression) -> Option<BigInt> {
        let types = &self.tree.types;
        let array = types
            .array(value.ty)
            .filter(|it| types[it.component].root == TypeId::CHARACTER)?;
        let first = |range: TypeId| types.static_range(range)?.low.clone();
        let declared = |ty: TypeId| types.array(ty)?.bounds.as_ref().map(|bounds| bounds[0]);
        match &*value.kind {
            ExpressionKind::Object(object) => self.strings.get(object).cloned(),
            ExpressionKind::Array(literal) => {
                let is_static = literal
                    .positional
                    .iter()
                    .all(|it| operand(it).as_number().is_some());
                let is_literal = is_static && literal.named.is_empty() && literal.others.is_none();
                let context = match literal.constraint {
                    Some(Constraint::Subtype(ty)) => declared(ty),
                    _ => None,
                };
                first(context.unwrap_or(array.indices[0])).filter(|_| is_literal)
            }
            ExpressionKind::Convert(_, inner) => {
                let own = self.static_first(inner)?;
                declared(value.ty).map_or(Some(own), first)
            }
            ExpressionKind::Concatenate(left, right) => self
                .static_first(right)
                .and_then(|_| self.static_first(left)),
            _ => None,
        }
    }
}

/// Without its brackets and implicit conversions.
fn operand(expression: &Expression) -> &Expression {
    match &*expression.kind {
        ExpressionKind::Convert(Conversion::Brackets | Conversion::Implicit, inner) => {
            operand(inner)
        }
        _ => expression,
    }
}

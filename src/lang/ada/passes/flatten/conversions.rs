//! What it takes for a value to become one of another subtype.

use super::Flattener;
use super::arrays::shifted;
use super::subtypes::root_integer;
use super::value::Value;
use crate::ir::{self, Binary, Comparison, Kind, Term, TermKind};
use crate::lang::ada::terms::{Interval, all, compare};
use crate::lang::ada::typed::{Check, Conversion, Expression, ExpressionKind, Rule, Shape, TypeId};
use crate::lang::shared::Checked;
use num_traits::Signed;

/// The operand of an implicit conversion, and the check of that conversion.
pub fn unconverted(expression: &Expression) -> (&Expression, Option<Check>) {
    match &*expression.kind {
        ExpressionKind::Convert(Conversion::Implicit | Conversion::Assignment, operand) => (
            operand,
            expression
                .check(Rule::Range)
                .or(expression.check(Rule::Length)),
        ),
        _ => (expression, None),
    }
}

impl Flattener<'_> {
    pub(super) fn conversion(
        &mut self,
        node: &Expression,
        how: Conversion,
        operand: &Expression,
    ) -> Checked<Value> {
        let (ty, mut value) = (node.ty, self.value(operand)?.detached());
        match how {
            Conversion::Brackets => return Ok(value.placed(node.span)),
            Conversion::Explicit | Conversion::Qualification => value.span = node.span,
            Conversion::Implicit | Conversion::Assignment => {}
        }
        let bounds = self.subtypes.bounds(ty, node.span)?;
        match &self.tree.types[ty].shape {
            Shape::Scalar(_) => self.scalar_conversion(node, value),
            Shape::Array(_) if how == Conversion::Qualification => {
                let same = value
                    .bounds
                    .iter()
                    .zip(&bounds)
                    .map(|(have, want)| have.same(want));
                let same = all(same, node.span);
                self.code
                    .check(node.check(Rule::Bounds), Kind::Range, same, node.span);
                Ok(value)
            }
            Shape::Array(array) if array.bounds.is_none() => {
                let check = node.check(Rule::IndexSubtypes);
                for (bound, &index) in value.bounds.iter().zip(&array.indices) {
                    self.require_inside(check, bound, index, node.span)?;
                    // Even the ends of an empty array are values of the index type.
                    for end in [&bound.low, &bound.high] {
                        let (base, end) =
                            (self.subtypes.base(index), end.clone().placed(node.span));
                        let end = self.confined(check, Kind::Range, base, end);
                        self.code.evaluated(&end);
                    }
                }
                Ok(Value { ty, ..value })
            }
            _ => self.fit_for_store(node.check(Rule::Length), value, ty, &bounds),
        }
    }

    fn scalar_conversion(&mut self, node: &Expression, value: Value) -> Checked<Value> {
        let check = node.check(Rule::Range);
        let term = self.within_dynamic_range(check, &value, node.ty)?;
        let range = self.subtypes.core(node.ty, node.span)?;
        let term = self.confined(check, Kind::Range, range, term);
        let term = self.confined(
            node.check(Rule::Position),
            Kind::Range,
            root_integer(128),
            term,
        );
        Ok(Value::scalar(node.ty, term))
    }

    /// The value of a conversion that is about to be stored in a variable of the subtype `ty`.
    pub(super) fn value_to_store(
        &mut self,
        conversion: &Expression,
        ty: TypeId,
        bounds: &[Interval],
    ) -> Checked<Value> {
        let (operand, check) = unconverted(conversion);
        let value = self.value(operand)?;
        self.fit_for_store(check, value, ty, bounds)
    }

    /// Makes the checks of storing the value in a variable of the subtype `ty`, but for the static
    /// range, which the core checks at each store. An array slides to `bounds`, if there are any.
    pub(super) fn fit_for_store(
        &mut self,
        check: Option<Check>,
        value: Value,
        ty: TypeId,
        bounds: &[Interval],
    ) -> Checked<Value> {
        if self.tree.types.scalar(ty).is_some() {
            let term = self.within_dynamic_range(check, &value, ty)?;
            self.code.settle(check);
            return Ok(Value::scalar(ty, term));
        }
        if bounds.is_empty() || value.bounds == bounds {
            self.code.settle(check);
            return Ok(Value { ty, ..value });
        }
        let lengths = value.bounds.iter().zip(bounds);
        let same = lengths.map(|(from, to)| compare(&from.length(), Comparison::Eq, &to.length()));
        self.code
            .check(check, Kind::Range, all(same, value.span), value.span);
        let strands = shifted(&value.strands, &value.bounds, bounds);
        Ok(Value::new(ty, bounds.to_vec(), strands, value.span))
    }

    fn within_dynamic_range(
        &mut self,
        check: Option<Check>,
        value: &Value,
        ty: TypeId,
    ) -> Checked<Term> {
        let Some(interval) = self.subtypes.extent(ty, value.span)?.dynamic else {
            return Ok(value.term());
        };
        let term = self.code.evaluated(&value.term());
        self.code
            .check(check, Kind::Range, interval.contains(&term), value.span);
        Ok(term)
    }

    /// The term, which makes the check by failing outside the type, unless it plainly lies inside.
    pub(super) fn confined(
        &mut self,
        check: Option<Check>,
        kind: Kind,
        scalar: ir::Scalar,
        term: Term,
    ) -> Term {
        if check.is_none() || self.plainly_lies_in(&term, &scalar.range) {
            self.code.settle(check);
            return term;
        }
        let span = term.span;
        let confined = Term::new(TermKind::Within(kind, scalar, term), span);
        self.code.carry(check, &confined);
        confined
    }

    pub(super) fn plainly_lies_in(&self, term: &Term, range: &ir::Range) -> bool {
        match term.kind() {
            TermKind::Number(number) => range.contains(number),
            TermKind::Read(symbol, _) => {
                range.includes(&self.program()[symbol.variable].ty.cell.range)
            }
            TermKind::Within(_, scalar, _) => range.includes(&scalar.range),
            TermKind::If(_, yes, no) => [yes, no].iter().all(|it| self.plainly_lies_in(it, range)),
            TermKind::Binary(Binary::Mod, _, divisor) => match divisor.as_number() {
                Some(it) if it.is_positive() => range.includes(&ir::Range::new(0, it - 1)),
                _ => range.is_unbounded(),
            },
            _ => range.is_unbounded(),
        }
    }
}

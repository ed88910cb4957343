//! The operator `&`.

use super::Lowering;
use crate::ir::{Comparison, Term};
use crate::lang::ada::syntax::{Expression, ExpressionKind};
use crate::lang::ada::terms::{Interval, add, choose, compare, plus, subtract, truth};
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::{Cells, Place, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub fn concatenation(
        &mut self,
        left: &'a Expression,
        right: &'a Expression,
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        let mut ty = hint.filter(|&ty| self.types.array(ty).is_some());
        for operand in [right, left] {
            if ty.is_none() && !self.needs_context(operand) {
                ty = self
                    .tentatively(|this| this.value(operand, None))
                    .ok()
                    .map(|v| v.ty)
                    .filter(|&ty| self.types.array(ty).is_some());
            }
        }
        let family = self.types[ty.unwrap_or(TypeId::STRING)].family;
        let ty = self.types.bounded(family, None);
        let Some(&[index]) = self.types.array(ty).map(|array| array.indices.as_slice()) else {
            return reject("type", span, "`&` joins arrays of one dimension");
        };
        let first = self.whole_range(index, span)?.interval.low;
        let (left, right) = (
            self.piece(left, ty, &first)?,
            self.piece(right, ty, &first)?,
        );
        let (a, b) = (
            self.types.bounds(left.ty)[0].clone(),
            self.types.bounds(right.ty)[0].clone(),
        );
        let low = if self.types.is_unconstrained(self.types[ty].root) {
            a.low.clone()
        } else {
            first
        };
        let middle = add(&low, &a.length());
        let joined = Interval {
            low: low.clone(),
            high: plus(&add(&middle, &b.length()), -1),
        };
        // After an empty array, the result is the right operand with its bounds.
        let pick = |joined: &Term, alone: &Term| {
            choose(&a.not_empty(), || joined.clone(), || alone.clone())
        };
        let bounds = Interval {
            low: pick(&joined.low, &b.low),
            high: pick(&joined.high, &b.high),
        };
        self.require_inside(&bounds, index, span);
        let middle = pick(&middle, &b.low);
        let (to_left, to_right) = (subtract(&a.low, &low), subtract(&b.low, &middle));
        // GNAT may then pass that very operand by reference.
        let may_change = |place: &Place| place.read_only.is_none() || place.is_view();
        let place = right
            .place
            .filter(|place| truth(&a.not_empty()) != Some(true) && may_change(place))
            .map(Place::view);
        let strands = left
            .strands
            .into_iter()
            .zip(right.strands)
            .map(|(left, right)| {
                let (middle, to_left, to_right) =
                    (middle.clone(), to_left.clone(), to_right.clone());
                Cells::new(move |indices| {
                    let from = |cells: &Cells, offset| {
                        cells.at(&[&[add(&indices[0], offset)], &indices[1..]].concat())
                    };
                    choose(
                        &compare(&indices[0], Comparison::Lt, &middle),
                        || from(&left, &to_left),
                        || from(&right, &to_right),
                    )
                })
            });
        let joined = Value::new(
            self.types.bounded(ty, Some(vec![bounds])),
            strands.collect(),
            span,
        );
        self.within_size(&joined)?;
        Ok(Value { place, ..joined })
    }

    /// An operand of `&` as an array, even if it is one element.
    fn piece(&mut self, operand: &'a Expression, ty: TypeId, first: &Term) -> Checked<Value> {
        let component = self.types.array(ty).map_or(ty, |array| array.component);
        let as_array = self.isolated(|this| this.value(operand, Some(ty)));
        let element = match as_array {
            Ok((commands, value)) if self.types.same_family(value.ty, ty) => {
                self.commands.extend(commands);
                return Ok(value);
            }
            Err(error) if matches!(*operand.kind, ExpressionKind::Binary(..)) => return Err(error),
            Err(error) => self.typed(operand, component).map_err(|_| error)?,
            Ok(_) => self.typed(operand, component)?,
        };
        let strands = self
            .fitted(element, component)?
            .strands
            .iter()
            .map(|cells| cells.repeated(1))
            .collect();
        Ok(Value::new(
            self.types.bounded(ty, Some(vec![Interval::single(first)])),
            strands,
            operand.span,
        ))
    }
}

//! Discrete ranges, and the constraints that they make.

use super::Flattener;
use super::subtypes::Extent;
use crate::ir::{self, Kind, Term};
use crate::lang::ada::terms::{Interval, bare, can_fail};
use crate::lang::ada::typed::{Check, End, Range, RangeKind, TypeId};
use crate::lang::shared::Checked;
use crate::source::Span;

impl Flattener<'_> {
    /// Its ends may still have their checks in them.
    pub(super) fn interval(&mut self, range: &Range) -> Checked<Interval> {
        match &*range.kind {
            RangeKind::Single(value) => Ok(Interval::single(&self.term(value)?)),
            RangeKind::Between(low, high) => {
                let [low, high] = self.operands(low, high)?.map(|end| end.term());
                Ok(Interval { low, high })
            }
            RangeKind::Subtype => self.subtypes.interval(range.ty, range.span),
            RangeKind::Of(array, dimension) => {
                let bounds = self.value(array)?.bounds;
                Ok(bounds[*dimension].map(|end| end.clone().placed(range.span)))
            }
            RangeKind::Constrained(inner) => {
                let interval = self.interval(inner)?;
                self.require_inside(
                    range.checks.first().copied(),
                    &interval,
                    range.ty,
                    range.span,
                )
            }
        }
    }

    pub(super) fn end(&mut self, end: End, range: &Range) -> Checked<Term> {
        let interval = self.interval(range)?;
        Ok(match end {
            End::First => interval.low,
            End::Last => interval.high,
            End::Length => interval.length(),
        })
    }

    /// Checks that the interval is empty or lies in the subtype, and gives it for further uses.
    pub(super) fn require_inside(
        &mut self,
        check: Option<Check>,
        interval: &Interval,
        ty: TypeId,
        span: Span,
    ) -> Checked<Interval> {
        let (extent, ends) = (self.subtypes.extent(ty, span)?, interval.map(bare));
        match extent.interval(span) {
            Some(outer) => self
                .code
                .check(check, Kind::Range, outer.includes(interval), span),
            None if extent.range.is_unbounded() && !can_fail(&interval.not_empty()) => {
                self.code.settle(check);
            }
            // No subtype has a last value and no first.
            None => {
                let inside = interval
                    .not_empty()
                    .implies(ends.low.lies_in(&extent.range));
                self.code.check(check, Kind::Range, inside, span);
            }
        }
        Ok(ends)
    }

    /// Elaborates the constraint of a subtype.
    pub(super) fn constrain(&mut self, ty: TypeId, range: &Range) -> Checked<Extent> {
        let (interval, span) = (self.interval(range)?, range.span);
        let parent = self.subtypes.extent(range.ty, span)?;
        if parent.interval(span).as_ref() == Some(&interval) {
            self.subtypes.alias(ty, range.ty);
            return Ok(parent);
        }
        let base = self.subtypes.base(ty).range;
        let hull = ir::Range {
            low: interval.low.as_number().cloned().or(base.low),
            high: interval.high.as_number().cloned().or(base.high),
        };
        let is_dynamic = interval.numbers().is_none();
        Ok(Extent {
            range: hull,
            dynamic: is_dynamic.then(|| self.frozen_interval(&interval, ty, "Subtype")),
        })
    }
}

//! Which types mix, and what it takes for a value to become one of another subtype.

use super::Lowering;
use crate::ir::{self, Comparison, Kind, Term, TermKind};
use crate::lang::ada::syntax::Expression;
use crate::lang::ada::terms::{Interval, add, all, bare, can_fail, compare, subtract};
use crate::lang::ada::types::{Array, Shape, TypeId};
use crate::lang::ada::value::{Cells, Place, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};

impl<'a> Lowering<'a> {
    pub fn mixes(&self, a: TypeId, b: TypeId) -> bool {
        let lenient = self.types.is_universal(a)
            || self.types.is_universal(b)
            || (self.context.assertion && !self.is_spark());
        self.types.same_family(a, b)
            || (lenient && self.types.is_integer(a) && self.types.is_integer(b))
    }

    pub fn expect(&self, value: &Value, ty: TypeId) -> Checked<()> {
        if self.mixes(value.ty, ty) {
            return Ok(());
        }
        self.mismatch(value, &self.types.describe(ty))
            .map_err(|error| {
                if !self.types.is_integer(value.ty) || !self.types.is_integer(ty) {
                    return error;
                }
                let name = &self.types[self.types[ty].family].name;
                Diagnostic::with_help(
                    *error,
                    format!(
                        "two integer types mix only through a conversion, as in `{name} (...)`"
                    ),
                )
                .into()
            })
    }

    pub fn mismatch<T>(&self, value: &Value, expected: &str) -> Checked<T> {
        reject(
            "type",
            value.span,
            format!(
                "expected {expected}, found {}",
                self.types.describe(value.ty)
            ),
        )
    }

    /// Makes the checks of storing the value as a `ty`, but for a static range, which the core checks. An array slides.
    pub fn conformed(&mut self, value: Value, ty: TypeId) -> Checked<Value> {
        match &self.types[ty].shape {
            Shape::Scalar(scalar) => {
                let Some(interval) = scalar.dynamic.clone() else {
                    return Ok(Value { ty, ..value });
                };
                let term = self.evaluated(&value.term());
                self.require(Kind::Range, interval.contains(&term), value.span);
                Ok(Value::scalar(ty, term))
            }
            Shape::Array(array) if array.bounds.is_some() => self.slid(value, ty),
            _ => Ok(value),
        }
    }

    fn slid(&mut self, value: Value, ty: TypeId) -> Checked<Value> {
        let (from, to) = (self.types.bounds(value.ty), self.types.bounds(ty));
        if from == to {
            return Ok(Value { ty, ..value });
        }
        let lengths = from
            .iter()
            .zip(to)
            .map(|(from, to)| compare(&from.length(), Comparison::Eq, &to.length()));
        let (fits, strands) = (all(lengths, value.span), shifted(&value.strands, from, to));
        self.require(Kind::Range, fits, value.span);
        Ok(Value::new(ty, strands, value.span))
    }

    /// As [`Self::conformed`], with the range checked when the result is evaluated.
    pub fn constrained(&mut self, value: Value, ty: TypeId) -> Checked<Value> {
        let (is_static, value) = (
            value.is_static && self.types[ty].is_static,
            self.conformed(value, ty)?,
        );
        if self.types.scalar(ty).is_none() {
            return Ok(value);
        }
        Ok(Value::scalar(
            ty,
            self.confined(Kind::Range, self.types.core(ty), value.term()),
        )
        .static_if(is_static))
    }

    /// As [`Self::conformed`], with all checks made now.
    pub fn fitted(&mut self, value: Value, ty: TypeId) -> Checked<Value> {
        let value = self.constrained(value, ty)?;
        if self.types.scalar(ty).is_some() {
            return Ok(Value::scalar(ty, self.evaluated(&value.term())));
        }
        // The parts of a record share the checks of the indices that led to it.
        if let (Some(cells), Some(strand)) =
            (value.strands.first(), self.types.strands(value.ty).first())
            && strand.dimensions.is_empty()
        {
            self.evaluated(&cells.at(&[]));
        }
        Ok(Value {
            place: None,
            ..value.bare()
        })
    }

    /// The term, which fails outside the type unless it plainly lies inside.
    pub fn confined(&self, kind: Kind, scalar: ir::Scalar, term: Term) -> Term {
        let span = term.span;
        if self.lies_in(&term, &scalar.range) {
            term
        } else {
            Term::new(TermKind::Within(kind, scalar, term), span)
        }
    }

    fn lies_in(&self, term: &Term, range: &ir::Range) -> bool {
        match term.kind() {
            TermKind::Number(number) => range.contains(number),
            TermKind::Read(symbol, _) => {
                range.includes(&self.program[symbol.variable].ty.cell.range)
            }
            TermKind::Within(_, scalar, _) => range.includes(&scalar.range),
            TermKind::If(_, yes, no) => self.lies_in(yes, range) && self.lies_in(no, range),
            TermKind::Binary(ir::Binary::Mod, _, divisor)
                if divisor.as_number().is_some_and(|n| *n > 0.into()) =>
            {
                divisor
                    .as_number()
                    .is_some_and(|modulus| range.includes(&ir::Range::new(0, modulus - 1)))
            }
            _ => range.is_unbounded(),
        }
    }

    /// An operand of an operator of the type `ty`. In SPARK a universal or static integer must fit the base type.
    pub fn adapted(&self, value: &Value, ty: TypeId) -> Term {
        let term = value.term();
        match (self.is_spark(), self.types.is_universal(value.ty)) {
            (true, true) => self.confined(Kind::Range, self.types.core_base(ty), term),
            (true, false) if value.is_static => {
                self.confined(Kind::Overflow, self.types.core_base(ty), term)
            }
            _ => term,
        }
    }

    pub fn conversion(
        &mut self,
        ty: TypeId,
        operand: &'a Expression,
        span: Span,
    ) -> Checked<Value> {
        let mut value = self.value(operand, None)?.placed(span);
        if !self.converts(value.ty, ty) {
            let (from, to) = (self.types.describe(value.ty), &self.types[ty].name);
            return reject(
                "type",
                span,
                format!("{from} cannot be converted to `{to}`"),
            );
        }
        value.place = value.place.map(Place::view);
        let Some(array) = self
            .types
            .array(ty)
            .filter(|array| array.bounds.is_none())
            .cloned()
        else {
            let place = value.place.clone();
            return Ok(Value {
                ty,
                place,
                ..self.constrained(value, ty)?
            });
        };
        let bounds = self.types.bounds(value.ty).to_vec();
        for (bound, index) in bounds.iter().zip(array.indices) {
            self.require_inside(bound, index, span);
            bound.map(|end| {
                let end = self.confined(Kind::Range, self.types.core_base(index), end.clone());
                self.evaluated(&end.placed(span))
            });
        }
        Ok(Value {
            ty: self.types.bounded(ty, Some(bounds)),
            ..value
        })
    }

    fn converts(&self, from: TypeId, to: TypeId) -> bool {
        let types = &self.types;
        let alike = |(a, b): (&Array, &Array)| {
            let same_cells = types.same_family(a.component, b.component)
                && types.core(a.component).range == types.core(b.component).range
                && types.bounds(a.component) == types.bounds(b.component)
                && [a, b].iter().all(|array| {
                    types
                        .scalar(array.component)
                        .is_none_or(|cell| cell.dynamic.is_none())
                });
            let indices = a.indices.iter().zip(&b.indices);
            same_cells
                && a.indices.len() == b.indices.len()
                && indices.into_iter().all(|(&a, &b)| self.converts(a, b))
        };
        types[from].root == types[to].root
            || (types.is_integer(from) && types.is_integer(to))
            || types.array(from).zip(types.array(to)).is_some_and(alike)
    }

    /// `T'(X)`, which does not slide.
    pub fn qualified(
        &mut self,
        mark: &'a Expression,
        operand: &'a Expression,
        span: Span,
    ) -> Checked<Value> {
        let ty = self.subtype(mark)?;
        let mut value = self.typed(operand, ty)?.placed(span);
        value.place = value.place.map(Place::view);
        if self.types.array(ty).is_none() {
            let place = value.place.clone();
            return Ok(Value {
                place,
                ..self.constrained(value, ty)?
            });
        }
        let same = self
            .types
            .bounds(value.ty)
            .iter()
            .zip(self.types.bounds(ty))
            .map(|(have, want)| have.same(want));
        self.require(Kind::Range, all(same, span), span);
        Ok(value)
    }

    /// Checks that the interval is empty or lies in the subtype, and gives it for further uses.
    pub fn require_inside(&mut self, interval: &Interval, ty: TypeId, span: Span) -> Interval {
        match self
            .types
            .scalar(ty)
            .and_then(|scalar| scalar.interval(span))
        {
            Some(outer) => self.require(Kind::Range, outer.includes(interval), span),
            None => {
                let ends = interval.map(bare);
                let inside = ends.low.lies_in(&self.types.core(ty).range);
                if !self.types.core(ty).range.is_unbounded() || can_fail(&interval.not_empty()) {
                    self.require(Kind::Range, interval.not_empty().implies(inside), span);
                }
            }
        }
        interval.map(bare)
    }
}

/// The cells of an array with the bounds `from`, indexed as if they were `to`.
pub fn shifted(strands: &[Cells], from: &[Interval], to: &[Interval]) -> Vec<Cells> {
    let offsets: Vec<Term> = from
        .iter()
        .zip(to)
        .map(|(from, to)| subtract(&from.low, &to.low))
        .collect();
    let shift = |cells: &Cells| {
        let (cells, offsets) = (cells.clone(), offsets.clone());
        Cells::new(move |indices| {
            let moved = indices
                .iter()
                .zip(&offsets)
                .map(|(index, offset)| add(index, offset));
            cells.at(&moved
                .chain(indices[offsets.len()..].iter().cloned())
                .collect::<Vec<_>>())
        })
    };
    strands.iter().map(shift).collect()
}

//! Elements, slices and fields, and the equality of composite values.

use super::Lowering;
use super::conversions::shifted;
use super::names::counted;
use crate::ir::{Comparison, Formula, FormulaKind, Kind, Quantifier, Term};
use crate::lang::ada::syntax::{Association, Expression, Name};
use crate::lang::ada::terms::{Interval, all, and, any, bare, compare, exceeds, not, or};
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::{Place, Value};
use crate::lang::shared::{Checked, reject, suggesting};
use crate::source::{Diagnostic, Span};

impl<'a> Lowering<'a> {
    pub fn indexed(
        &mut self,
        value: &Value,
        arguments: &'a [Association],
        span: Span,
    ) -> Checked<Value> {
        let Some(array) = self.types.array(value.ty).cloned() else {
            return self.mismatch(value, "an array or a function");
        };
        if arguments.len() != array.indices.len()
            || arguments
                .iter()
                .any(|argument| !argument.choices.is_empty())
        {
            return reject(
                "type",
                span,
                format!(
                    "this array takes {}",
                    counted(array.indices.len(), "index", "indices")
                ),
            );
        }
        if let [only] = arguments
            && self.is_spark()
            && self.is_range(&only.value)
        {
            return self.slice(value, array.indices[0], &only.value, span);
        }
        // An element that holds an array may never have a cell read.
        let strands = self.types.strands(array.component);
        let read_checks = value.checks_indices
            && !strands.is_empty()
            && strands.iter().all(|s| s.dimensions.is_empty());
        let (mut indices, is_computed) =
            (Vec::new(), value.place.as_ref().is_none_or(Place::is_view));
        for ((argument, &ty), bounds) in arguments
            .iter()
            .zip(&array.indices)
            .zip(array.bounds.iter().flatten())
        {
            let mut index = self.typed(&argument.value, ty)?.term();
            // A table repeats its index at each choice.
            if is_computed
                && !self.context.assertion
                && self.binders.is_empty()
                && exceeds(&index, 100)
            {
                index = self
                    .stored("index", &Value::scalar(TypeId::UNIVERSAL, index))?
                    .term();
            }
            if !read_checks {
                self.require(Kind::Index, bounds.contains(&index), index.span);
                index = bare(&index);
            }
            indices.push(index);
        }
        let element = self.element(value, &indices, span);
        if is_computed {
            self.within_size(&element)?;
        }
        Ok(element)
    }

    /// With no check of its own.
    pub fn element(&self, array: &Value, indices: &[Term], span: Span) -> Value {
        let ty = self
            .types
            .array(array.ty)
            .map_or(array.ty, |array| array.component);
        let within = |place: Place| match place.is_view() {
            true => place,
            false => Place {
                ty,
                indices: [&place.indices, indices].concat(),
                slice: None,
                ..place
            },
        };
        let value = Value::new(
            ty,
            array
                .strands
                .iter()
                .map(|cells| cells.row(indices))
                .collect(),
            span,
        );
        Value {
            place: array.place.clone().map(within),
            checks_indices: array.checks_indices,
            ..value
        }
    }

    fn slice(
        &mut self,
        array: &Value,
        index: TypeId,
        range: &'a Expression,
        span: Span,
    ) -> Checked<Value> {
        let interval = self.range_of(range, index)?.interval;
        self.require(
            Kind::Range,
            self.types.bounds(array.ty)[0].includes(&interval),
            range.span,
        );
        let interval = interval.map(bare);
        let ty = self.types.bounded(array.ty, Some(vec![interval.clone()]));
        let within = |place: Place| {
            if place.is_view() {
                place
            } else {
                Place {
                    ty,
                    slice: Some(interval),
                    ..place
                }
            }
        };
        let place = array.place.clone().map(within);
        Ok(Value {
            place,
            ..Value::new(ty, array.strands.clone(), span)
        })
    }

    pub fn field(&self, record: &Value, name: &Name, span: Span) -> Checked<Value> {
        Ok(self
            .nth_field(record, self.field_number(record.ty, name)?)
            .placed(span))
    }

    pub fn field_number(&self, record: TypeId, name: &Name) -> Checked<usize> {
        let fields = self.types.fields(record).unwrap_or_default();
        fields
            .iter()
            .position(|field| name.is(&field.name))
            .ok_or_else(|| {
                let message = format!(
                    "{} has no component `{}`",
                    self.types.describe(record),
                    name.text
                );
                suggesting(
                    Diagnostic::error("name", name.span, message),
                    &name.text,
                    fields.iter().map(|f| f.name.as_str()),
                )
                .into()
            })
    }

    pub fn nth_field(&self, record: &Value, number: usize) -> Value {
        let fields = self.types.fields(record.ty).unwrap_or_default();
        let (ty, first) = (
            fields[number].ty,
            fields[..number]
                .iter()
                .map(|field| self.types.width(field.ty))
                .sum(),
        );
        let own = first..first + self.types.width(ty);
        let within = |place: &Place| Place {
            ty,
            variables: place.variables[own.clone()].to_vec(),
            ..place.clone()
        };
        let value = Value::new(ty, record.strands[own.clone()].to_vec(), record.span);
        Value {
            place: record.place.as_ref().map(within),
            checks_indices: record.checks_indices,
            ..value
        }
    }

    pub fn equal(&mut self, left: &Value, right: &Value, span: Span) -> Formula {
        if let Some(fields) = self.types.fields(left.ty) {
            let pairs: Vec<_> = (0..fields.len())
                .map(|n| (self.nth_field(left, n), self.nth_field(right, n)))
                .collect();
            return all(
                pairs
                    .iter()
                    .map(|(left, right)| self.equal(left, right, span)),
                span,
            );
        }
        if self.types.array(left.ty).is_none() {
            return compare(&left.term(), Comparison::Eq, &right.term());
        }
        let (ours, theirs) = (
            self.types.bounds(left.ty).to_vec(),
            self.types.bounds(right.ty).to_vec(),
        );
        let lengths = ours
            .iter()
            .zip(&theirs)
            .filter(|(a, b)| a != b)
            .map(|(a, b)| compare(&a.length(), Comparison::Eq, &b.length()));
        let same_lengths = all(lengths, span);
        let aligned = Value::new(
            right.ty,
            shifted(&right.strands, &theirs, &ours),
            right.span,
        );
        let binders = self.fresh_binders("k", ours.len());
        let indices: Vec<Term> = binders
            .iter()
            .map(|binder| Term::bound(binder.clone(), span))
            .collect();
        self.binders.extend(binders.iter().cloned());
        let same_cell = self.equal(
            &self.element(left, &indices, span),
            &self.element(&aligned, &indices, span),
            span,
        );
        self.binders.truncate(self.binders.len() - binders.len());
        let same_cells = binders.into_iter().zip(&ours).rev().fold(
            same_cell,
            |body, (binder, Interval { low, high })| {
                Formula::new(
                    FormulaKind::Ranged(Quantifier::All, binder, low.clone(), high.clone(), body),
                    span,
                )
            },
        );
        let is_empty =
            |bounds: &[Interval]| any(bounds.iter().map(|bound| not(&bound.not_empty())), span);
        let same = and(same_lengths, same_cells);
        // Empty arrays are equal whatever their other lengths.
        if ours.len() > 1 && ours != theirs {
            or(and(is_empty(&ours), is_empty(&theirs)), same)
        } else {
            same
        }
    }
}

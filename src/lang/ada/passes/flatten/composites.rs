//! Parts of records and arrays, and the operations on whole ones.

use super::arrays::{joined, overwritten, shifted};
use super::value::{Cells, Place, Value};
use super::{Flattener, unsupported};
use crate::ir::{Comparison, Formula, FormulaKind, Kind, Moment, Quantifier, Term};
use crate::lang::ada::terms::{Interval, all, and, any, bare, compare, exceeds, not, or};
use crate::lang::ada::typed::{Array, Change, Check, Expression, Range, RangeKind, Rule, TypeId};
use crate::lang::shared::Checked;
use crate::source::Span;

/// An index with more nodes than this is stored before a table repeats it at each of its choices.
const LARGEST_REPEATED: usize = 100;

impl<'a> Flattener<'a> {
    pub(super) fn array(&self, ty: TypeId, span: Span) -> Checked<&'a Array> {
        let array = self.tree.types.array(ty);
        array.map_or_else(|| unsupported("this array", span), Ok)
    }

    pub(super) fn selected(&mut self, record: &Expression, field: usize) -> Checked<Value> {
        let record = self.value(record)?;
        let selected = self.field(&record, field)?;
        if selected.strands.is_empty() {
            // Nothing is left of the record that would carry its checks.
            self.settle(record);
        }
        Ok(selected)
    }

    fn field(&self, record: &Value, field: usize) -> Checked<Value> {
        let ty = self.tree.types.fields(record.ty)[field].ty;
        let bounds = self.subtypes.bounds(ty, record.span)?;
        let own = self.subtypes.strands_of_field(record.ty, field);
        Ok(Value {
            place: record.place.as_ref().map(|place| Place {
                ty,
                bounds: bounds.clone(),
                variables: place.variables[own.clone()].to_vec(),
                indices: place.indices.clone(),
                is_slice: false,
            }),
            ..Value::new(ty, bounds, record.strands[own].to_vec(), record.span)
        })
    }

    pub(super) fn indexed(
        &mut self,
        node: &Expression,
        array: &Expression,
        indices: &[Expression],
    ) -> Checked<Value> {
        let (array, check) = (self.value(array)?, node.check(Rule::Index));
        // The core checks the indices of a cell that is read or stored. But an element that holds
        // an array, or nothing, may never have a cell read.
        let ranks = self
            .subtypes
            .ranks(self.array(array.ty, node.span)?.component);
        let core_checks = !ranks.is_empty()
            && ranks.iter().all(|&rank| rank == 0)
            && array
                .strands
                .iter()
                .all(|it| matches!(it, Cells::Stored(..)));
        let can_store = !self.context.assertion && self.code.binders.is_empty();
        let mut terms = Vec::new();
        for (index, bounds) in indices.iter().zip(&array.bounds) {
            let mut index = self.term(index)?;
            if array.place.is_none() && can_store && exceeds(&index, LARGEST_REPEATED) {
                let holder =
                    self.stored("index", &Value::scalar(TypeId::UNIVERSAL, index.clone()))?;
                index = holder.value(Moment::NOW, index.span).term();
            }
            if core_checks {
                self.code.carry(check, &index);
            } else {
                self.code
                    .check(check, Kind::Index, bounds.contains(&index), index.span);
                index = bare(&index);
            }
            terms.push(index);
        }
        let element = self.element(&array, &terms, node.span)?;
        if array.place.is_none() {
            self.within_size(element)
        } else {
            Ok(element)
        }
    }

    /// With no check of its own.
    pub(super) fn element(&self, array: &Value, indices: &[Term], span: Span) -> Checked<Value> {
        let ty = self.array(array.ty, span)?.component;
        let bounds = self.subtypes.bounds(ty, span)?;
        let strands = array
            .strands
            .iter()
            .map(|cells| cells.row(indices))
            .collect();
        Ok(Value {
            place: array.place.as_ref().map(|place| Place {
                ty,
                bounds: bounds.clone(),
                variables: place.variables.clone(),
                indices: [&place.indices, indices].concat(),
                is_slice: false,
            }),
            ..Value::new(ty, bounds, strands, span)
        })
    }

    pub(super) fn sliced(
        &mut self,
        node: &Expression,
        array: &Expression,
        range: &Range,
    ) -> Checked<Value> {
        let (array, interval) = (self.value(array)?, self.interval(range)?);
        let inside = array.bounds[0].includes(&interval);
        self.code
            .check(node.check(Rule::Index), Kind::Range, inside, range.span);
        let (ty, bounds) = (self.tree.types[array.ty].family, vec![interval.map(bare)]);
        // The array's own bounds are too wide to check an index into the slice.
        let strands = array
            .strands
            .iter()
            .map(|cells| cells.repeated(0))
            .collect();
        Ok(Value {
            place: array.place.map(|place| Place {
                ty,
                bounds: bounds.clone(),
                is_slice: true,
                ..place
            }),
            ..Value::new(ty, bounds, strands, node.span)
        })
    }

    pub(super) fn concatenation(
        &mut self,
        node: &Expression,
        left: &Expression,
        right: &Expression,
    ) -> Checked<Value> {
        let (ty, span) = (self.tree.types[node.ty].family, node.span);
        let index = self.array(ty, span)?.indices[0];
        let (left, right) = (self.value(left)?, self.value(right)?);
        // RM 4.5.3: it depends on how the ultimate ancestor was declared.
        let low = match self.tree.types.is_unconstrained(self.tree.types[ty].root) {
            true => left.bounds[0].low.clone(),
            false => self.subtypes.interval(index, span)?.low,
        };
        let [left, right] = [&left, &right].map(|it| (&it.bounds[0], it.strands.as_slice()));
        let (bounds, strands) = joined(left, right, &low);
        self.require_inside(node.check(Rule::IndexSubtypes), &bounds, index, span)?;
        self.within_size(Value::new(ty, vec![bounds], strands, span))
    }

    pub(super) fn delta(
        &mut self,
        node: &Expression,
        base: &Expression,
        changes: &[Change],
    ) -> Checked<Value> {
        let mut value = self.settled(base)?;
        for change in changes {
            match change {
                Change::Field(field, new) => {
                    let own = self.subtypes.strands_of_field(value.ty, *field);
                    value.strands.splice(own, self.settled(new)?.strands);
                }
                Change::Cells(choices, new) => {
                    let check = node.check(Rule::Index);
                    let areas = choices.iter().map(|it| self.area(check, it, &value.bounds));
                    let areas = areas.collect::<Checked<Vec<_>>>()?;
                    for (cells, new) in value.strands.iter_mut().zip(self.settled(new)?.strands) {
                        *cells = overwritten(cells, &areas, &new, node.span);
                    }
                }
            }
        }
        Ok(value)
    }

    /// The cells that one choice of a `delta` changes.
    fn area(
        &mut self,
        check: Option<Check>,
        choice: &[Range],
        bounds: &[Interval],
    ) -> Checked<Vec<Interval>> {
        let mut area = Vec::new();
        for (range, bounds) in choice.iter().zip(bounds) {
            let interval = self.interval(range)?;
            let inside = match *range.kind {
                RangeKind::Single(_) => bounds.contains(&interval.low),
                _ => bounds.includes(&interval),
            };
            self.code.check(check, Kind::Index, inside, range.span);
            area.push(interval.map(bare));
        }
        Ok(area)
    }

    /// The predefined `=` of any type.
    pub(super) fn equal(&mut self, left: &Value, right: &Value, span: Span) -> Checked<Formula> {
        if self.tree.types.scalar(left.ty).is_some() {
            return Ok(compare(&left.term(), Comparison::Eq, &right.term()));
        } else if self.tree.types.array(left.ty).is_some() {
            return self.equal_arrays(left, right, span);
        }
        let fields = (0..self.tree.types.fields(left.ty).len())
            .map(|field| self.equal(&self.field(left, field)?, &self.field(right, field)?, span));
        Ok(all(fields.collect::<Checked<Vec<_>>>()?, span))
    }

    fn equal_arrays(&mut self, left: &Value, right: &Value, span: Span) -> Checked<Formula> {
        let (ours, theirs) = (&left.bounds, &right.bounds);
        let differing = ours.iter().zip(theirs).filter(|(a, b)| a != b);
        let lengths = differing.map(|(a, b)| compare(&a.length(), Comparison::Eq, &b.length()));
        let same_lengths = all(lengths, span);
        let strands = shifted(&right.strands, theirs, ours);
        let aligned = Value::new(right.ty, ours.clone(), strands, right.span);
        let binders = self.code.fresh_binders("k", ours.len());
        let indices: Vec<_> = binders
            .iter()
            .map(|it| Term::bound(it.clone(), span))
            .collect();
        let a = self.element(left, &indices, span)?;
        let b = self.element(&aligned, &indices, span)?;
        let outer = self.code.binders.len();
        self.code.binders.extend(binders.iter().cloned());
        let same_cell = self.equal(&a, &b, span);
        self.code.binders.truncate(outer);
        let dimensions = binders.into_iter().zip(ours.clone()).rev();
        let same_cells = dimensions.fold(same_cell?, |body, (binder, Interval { low, high })| {
            Formula::new(
                FormulaKind::Ranged(Quantifier::All, binder, low, high, body),
                span,
            )
        });
        let same = and(same_lengths, same_cells);
        if ours.len() == 1 || ours == theirs {
            return Ok(same);
        }
        // Empty arrays are equal whatever their other lengths.
        let is_empty =
            |bounds: &[Interval]| any(bounds.iter().map(|it| not(&it.not_empty())), span);
        Ok(or(and(is_empty(ours), is_empty(theirs)), same))
    }
}

//! Stores into objects and their parts.

use super::Flattener;
use super::value::{Cells, Place, Value};
use crate::ir::{
    Argument, Assignment, CommandKind, Comparison, Kind, Moment, Source, Term, TermKind, VariableId,
};
use crate::lang::ada::terms::{Interval, all, and, bare_formula, choose, compare, exceeds, truth};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// The size of the largest term that is made by repeating others.
pub const MOST_NODES: usize = 100_000;

impl Flattener<'_> {
    /// For each strand, its cell at indices that are variables.
    pub(super) fn general_cells(&self, value: &Value) -> Vec<Argument> {
        let each = value.strands.iter().zip(self.subtypes.ranks(value.ty));
        each.map(|(cells, rank)| self.general_cell(cells, rank, value.span))
            .collect()
    }

    fn general_cell(&self, cells: &Cells, rank: usize, span: Span) -> Argument {
        let binders = self.code.fresh_binders("k", rank);
        let indices: Vec<_> = binders
            .iter()
            .map(|it| Term::bound(it.clone(), span))
            .collect();
        let cell = cells.at(&indices).placed(span);
        Argument { binders, cell }
    }

    /// Refuses a value whose terms, written out, would be huge.
    pub(super) fn within_size(&self, value: Value) -> Checked<Value> {
        let is_huge = |term: &Term| exceeds(term, MOST_NODES);
        let has_huge_end = |it: &Interval| is_huge(&it.low) || is_huge(&it.high);
        if value.bounds.iter().any(has_huge_end)
            || self
                .general_cells(&value)
                .iter()
                .any(|it| is_huge(&it.cell))
        {
            let message =
                format!("written out, this has more than the limit of {MOST_NODES} operations");
            return reject("limit", value.span, message);
        }
        Ok(value)
    }

    /// Stores a value that has the place's bounds.
    pub(super) fn assign(&mut self, place: &Place, value: &Value, span: Span) {
        let assignments = self.assignments(place, value, span);
        if !assignments.is_empty() {
            self.code
                .emit(CommandKind::Assign(assignments), span.to(value.span));
        }
    }

    pub(super) fn assignments(&self, place: &Place, value: &Value, span: Span) -> Vec<Assignment> {
        let store = |(&target, cells): (&VariableId, &Cells)| {
            let source = if self.program()[target].ty.rank() == place.indices.len() {
                Source::Cell(place.indices.clone(), cells.at(&[]).placed(value.span))
            } else if place.is_whole() {
                self.source(target, cells, value.span)
            } else {
                self.source(target, &merged(place, target, cells, span), value.span)
            };
            Assignment {
                target,
                source,
                span,
            }
        };
        place
            .variables
            .iter()
            .zip(&value.strands)
            .map(store)
            .collect()
    }

    /// Gives all of `target` these cells.
    pub(super) fn whole(&self, target: VariableId, cells: &Cells, span: Span) -> Assignment {
        Assignment {
            target,
            source: self.source(target, cells, span),
            span,
        }
    }

    /// For all of `target`: a copy of another variable, if it is one.
    fn source(&self, target: VariableId, cells: &Cells, span: Span) -> Source {
        let ty = &self.program()[target].ty;
        let general = self.general_cell(cells, ty.rank(), span);
        let binders = general
            .binders
            .iter()
            .map(|it| Term::bound(it.clone(), span));
        match general.cell.kind() {
            TermKind::Read(from, indices)
                if indices.iter().cloned().eq(binders)
                    && ty
                        .cell
                        .range
                        .includes(&self.program()[from.variable].ty.cell.range) =>
            {
                Source::Copy(*from)
            }
            _ if ty.rank() == 0 => Source::Cell(Vec::new(), general.cell),
            _ => Source::Fill(general),
        }
    }

    /// Checks the indices of a place now, before anything is stored in it.
    pub(super) fn check_indices(&mut self, place: &Place) {
        let Some(&variable) = place.variables.first() else {
            return;
        };
        let dimensions = &self.draft.program[variable].ty.dimensions;
        for (dimension, index) in dimensions.iter().zip(&place.indices) {
            let bounds = Interval {
                low: dimension.first.term(Moment::NOW, index.span),
                high: dimension.last.term(Moment::NOW, index.span),
            };
            let inside = bounds.contains(index);
            if truth(&inside) == Some(true) {
                self.code.excuse([index.clone()]);
            }
            self.code.require(Kind::Index, inside, index.span);
        }
    }
}

/// All cells of `target`, with new ones in the part that `place` names. Its indices have been
/// checked.
fn merged(place: &Place, target: VariableId, cells: &Cells, span: Span) -> Cells {
    let (leading, slice, cells) = (place.indices.clone(), place.slice().cloned(), cells.clone());
    Cells::new(move |indices| {
        let same = |(general, index)| compare(general, Comparison::Eq, index);
        let mut inside = all(indices.iter().zip(&leading).map(same), span);
        if let Some(slice) = &slice {
            inside = and(inside, slice.contains(&indices[leading.len()]));
        }
        let old = || Term::read(target.at(Moment::NOW), indices.to_vec(), span);
        choose(
            &bare_formula(&inside),
            || cells.at(&indices[leading.len()..]),
            old,
        )
    })
}

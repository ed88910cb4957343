//! Stores into objects and their parts.

use super::Lowering;
use crate::ir::{
    Argument, Assignment, CommandKind, Comparison, Kind, Moment, Source, Term, TermKind, VariableId,
};
use crate::lang::ada::terms::{Interval, all, and, bare_formula, choose, compare, exceeds};
use crate::lang::ada::value::{Cells, Place, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// The size of the largest term that the lowering makes by repeating others.
pub const MOST_NODES: usize = 100_000;

impl<'a> Lowering<'a> {
    /// For each strand, its cell at indices that are variables.
    pub fn general_cells(&self, value: &Value) -> impl Iterator<Item = Argument> {
        let ranks = self
            .types
            .strands(value.ty)
            .into_iter()
            .map(|strand| strand.dimensions.len());
        value
            .strands
            .iter()
            .zip(ranks)
            .map(|(cells, rank)| self.argument(cells, rank, value.span))
    }

    fn argument(&self, cells: &Cells, rank: usize, span: Span) -> Argument {
        let binders = self.fresh_binders("k", rank);
        let indices: Vec<Term> = binders
            .iter()
            .map(|binder| Term::bound(binder.clone(), span))
            .collect();
        Argument {
            binders,
            cell: cells.at(&indices).placed(span),
        }
    }

    /// Refuses a value whose terms, written out, would be huge.
    pub fn within_size(&self, value: &Value) -> Checked<()> {
        let large = |term: &Term| exceeds(term, MOST_NODES);
        let mut ends = self
            .types
            .bounds(value.ty)
            .iter()
            .flat_map(|bound| [&bound.low, &bound.high]);
        if ends.any(large)
            || self
                .general_cells(value)
                .any(|argument| large(&argument.cell))
        {
            return reject(
                "limit",
                value.span,
                format!("written out, this has more than the limit of {MOST_NODES} operations"),
            );
        }
        Ok(())
    }

    /// Stores a value that conforms to the place's subtype.
    pub fn assign(&mut self, place: &Place, value: &Value, span: Span) {
        let assignments = self.assignments(place, value, span);
        if !assignments.is_empty() {
            self.emit(CommandKind::Assign(assignments), span.to(value.span));
        }
    }

    pub fn assignments(&self, place: &Place, value: &Value, span: Span) -> Vec<Assignment> {
        let store = |(&target, cells): (&VariableId, &Cells)| {
            let source = if self.program[target].ty.rank() == place.indices.len() {
                Source::Cell(place.indices.clone(), cells.at(&[]).placed(value.span))
            } else if place.indices.is_empty() && place.slice.is_none() {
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

    /// For all of `target`: a copy of another variable, if it is one.
    pub fn source(&self, target: VariableId, cells: &Cells, span: Span) -> Source {
        let ty = &self.program[target].ty;
        let argument = self.argument(cells, ty.rank(), span);
        let is_binder = |(index, binder): (&Term, _)| matches!(index.kind(), TermKind::Bound(name) if name == binder);
        match argument.cell.kind() {
            TermKind::Read(from, indices)
                if indices.len() == ty.rank()
                    && indices.iter().zip(&argument.binders).all(is_binder)
                    && ty
                        .cell
                        .range
                        .includes(&self.program[from.variable].ty.cell.range) =>
            {
                Source::Copy(*from)
            }
            _ if ty.rank() == 0 => Source::Cell(Vec::new(), argument.cell),
            _ => Source::Fill(argument),
        }
    }

    /// Checks the indices of a place now, before anything is stored in it.
    pub fn check_indices(&mut self, place: &Place) {
        let Some(&variable) = place.variables.first() else {
            return;
        };
        for (dimension, index) in self.program[variable]
            .ty
            .dimensions
            .clone()
            .iter()
            .zip(&place.indices)
        {
            let [low, high] = [&dimension.first, &dimension.last]
                .map(|bound| bound.term(Moment::NOW, index.span));
            self.require(
                Kind::Index,
                Interval { low, high }.contains(index),
                index.span,
            );
        }
    }
}

/// All cells of `target`, with new ones in the part that `place` names. Its indices have been checked.
fn merged(place: &Place, target: VariableId, cells: &Cells, span: Span) -> Cells {
    let (leading, slice, cells) = (place.indices.clone(), place.slice.clone(), cells.clone());
    Cells::new(move |indices| {
        let here = all(
            indices
                .iter()
                .zip(&leading)
                .map(|(k, index)| compare(k, Comparison::Eq, index)),
            span,
        );
        let inside = slice.iter().fold(here, |here, slice| {
            and(here, slice.contains(&indices[leading.len()]))
        });
        let old = || Term::read(target.at(Moment::NOW), indices.to_vec(), span);
        choose(
            &bare_formula(&inside),
            || cells.at(&indices[leading.len()..]),
            old,
        )
    })
}

//! Arrays that a `for` loop over their whole range assigns cell by cell.
//!
//! If every round of `for J in M'Range (2)` assigns `M (I, J)`, the loop assigns the row `I`. An
//! assertion in such a loop may read the array, provided that it reads only cells that have their
//! values: there `M (I, K)` becomes `M (I, K)` provided `K <= J`.

use super::edits::NodeId;
use super::leaves::Leaf;
use super::places::{Extent, Place};
use crate::ir::{Comparison, Connective};
use crate::lang::ada::typed::{
    End, Expression, ExpressionKind, ObjectId, ObjectKind, Range, Tree, TypeId,
};
use crate::source::Span;

/// Cells of a leaf: for each dimension the present value of a counter, or all.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Area {
    pub leaf: Leaf,
    pub counters: Vec<Option<ObjectId>>,
}

impl Area {
    /// What a store into the place assigns of one leaf, if only counters choose it.
    pub fn of(place: &Place, leaf: Leaf, rank: usize) -> Option<Area> {
        let counters = place.indices.iter().map(|index| index.counter.map(Some));
        let mut counters: Vec<_> = counters.collect::<Option<_>>()?;
        counters.resize(rank, None);
        matches!(place.extent, Extent::Whole).then_some(Area { leaf, counters })
    }

    pub fn is_whole(&self) -> bool {
        self.counters.iter().all(Option::is_none)
    }

    pub fn covers(&self, place: &Place) -> bool {
        let chosen = |dimension: usize| place.indices.get(dimension).and_then(|it| it.counter);
        let mut counters = self.counters.iter().enumerate();
        counters.all(|(dimension, counter)| counter.is_none() || *counter == chosen(dimension))
    }

    /// The one dimension that the counter runs through.
    pub fn dimension_of(&self, counter: ObjectId) -> Option<usize> {
        let all = 0..self.counters.len();
        let mut found = all.filter(|&it| self.counters[it] == Some(counter));
        found.next().filter(|_| found.next().is_none())
    }

    pub fn widened(&self, dimension: usize) -> Area {
        let mut wider = self.clone();
        wider.counters[dimension] = None;
        wider
    }
}

/// An assertion's read of a leaf that a loop round it may still be filling.
pub struct EarlyRead<'a> {
    pub leaf: Leaf,
    pub place: Place<'a>,
    pub name: &'a Expression,
    /// What the present rounds have assigned so far.
    pub assigned: Vec<Area>,
    /// Each says that one of the loops has been at the cells that are read.
    pub reasons: Vec<Expression>,
    /// Whether one of the loops fills the whole leaf.
    pub is_filled: bool,
}

impl EarlyRead<'_> {
    /// Notes that each round of a loop assigns the area, and that its rounds cover one dimension.
    pub fn note(&mut self, tree: &Tree, area: &Area, dimension: usize, reverse: bool) {
        let reached = match (reverse, self.assigned.contains(area)) {
            (false, false) => Comparison::Lt,
            (false, true) => Comparison::Le,
            (true, false) => Comparison::Gt,
            (true, true) => Comparison::Ge,
        };
        let counters = area.counters.iter().enumerate();
        let tests = counters.filter_map(|(place, counter)| {
            let how = if place == dimension {
                reached
            } else {
                Comparison::Eq
            };
            Some(self.test(tree, place, how, (*counter)?))
        });
        if let Some(tests) = tests.collect::<Option<Vec<_>>>() {
            self.reasons.extend(connect(Connective::And, tests));
            self.is_filled |= area.widened(dimension).is_whole();
        }
    }

    /// That all that is read of one dimension compares so with the counter.
    fn test(
        &self,
        tree: &Tree,
        dimension: usize,
        how: Comparison,
        counter: ObjectId,
    ) -> Option<Expression> {
        let span = self.name.span;
        if tree[counter].kind != ObjectKind::Counter {
            return None;
        }
        let counter = Expression::new(ExpressionKind::Object(counter), tree[counter].ty, span);
        if let Some(index) = self.place.indices.get(dimension) {
            return Some(compare(
                how,
                again(index.expression?.clone()),
                counter,
                span,
            ));
        }
        let Extent::Slice(Some(range)) = self.place.extent else {
            return None;
        };
        let farthest = match how {
            _ if dimension > self.place.indices.len() => return None,
            Comparison::Lt | Comparison::Le => End::Last,
            Comparison::Gt | Comparison::Ge => End::First,
            _ => return None,
        };
        let end = |end| end_of(tree, end, range);
        let is_empty = compare(Comparison::Gt, end(End::First), end(End::Last), span);
        connect(
            Connective::Or,
            [is_empty, compare(how, end(farthest), counter, span)],
        )
    }

    pub fn proviso(&self) -> Option<(NodeId, Expression)> {
        let reached = connect(Connective::Or, self.reasons.iter().cloned())?;
        Some((NodeId::of(self.name), reached))
    }
}

fn end_of(tree: &Tree, end: End, range: &Range) -> Expression {
    let (kind, ty) = (
        ExpressionKind::End(end, range.clone()),
        tree.types.base(range.ty),
    );
    again(Expression::new(kind, ty, range.span))
}

pub fn again(expression: Expression) -> Expression {
    let (ty, span) = (expression.ty, expression.span);
    Expression::new(ExpressionKind::Again(expression), ty, span)
}

fn compare(how: Comparison, left: Expression, right: Expression, span: Span) -> Expression {
    Expression::new(
        ExpressionKind::Compare(how, left, right),
        TypeId::BOOLEAN,
        span,
    )
}

pub fn connect(how: Connective, all: impl IntoIterator<Item = Expression>) -> Option<Expression> {
    all.into_iter().reduce(|left, right| {
        let span = left.span;
        Expression::new(
            ExpressionKind::Connect(how, left, right),
            TypeId::BOOLEAN,
            span,
        )
    })
}

//! Arrays that a `for` loop over their whole range assigns cell by cell.
//!
//! If every round of `for J in M'Range (2)` assigns `M (I, J)`, the loop assigns the row `I`. An
//! assertion in such a loop may read the array, provided that it reads only cells that have their
//! values: after that assignment, a read of `M (I, K)` has to show `K <= J`.

use super::leaves::Leaf;
use super::places::{Extent, Place};
use crate::ir::Comparison;
use crate::lang::ada::typed::ObjectId;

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

/// That each round of a `for` loop over a whole dimension assigns an area.
pub struct Sweep<'a> {
    pub area: &'a Area,
    /// The one that the loop's counter runs through.
    pub dimension: usize,
    pub reverse: bool,
}

impl Sweep<'_> {
    /// How the indices of the cells that the rounds so far have assigned compare with the counters.
    pub fn reached(&self, with_this_round: bool) -> Vec<(usize, Comparison, ObjectId)> {
        let passed = match (self.reverse, with_this_round) {
            (false, false) => Comparison::Lt,
            (false, true) => Comparison::Le,
            (true, false) => Comparison::Gt,
            (true, true) => Comparison::Ge,
        };
        let test = |(dimension, counter): (usize, &Option<ObjectId>)| {
            let how = if dimension == self.dimension {
                passed
            } else {
                Comparison::Eq
            };
            Some((dimension, how, (*counter)?))
        };
        self.area
            .counters
            .iter()
            .enumerate()
            .filter_map(test)
            .collect()
    }
}

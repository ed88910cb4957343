//! What has a value at the point that a walk has reached, and how each access changes that.

use super::summary::{EarlyRead, Fact, Need, Summary};
use crate::lang::ada::flow::accesses::{Access, Read};
use crate::lang::ada::flow::edits::NodeId;
use crate::lang::ada::flow::fills::{Area, Sweep};
use crate::lang::ada::flow::leaves::{Leaf, Leaves};
use crate::lang::ada::flow::paths::{Mark, Paths};
use crate::lang::ada::flow::places::Place;
use crate::lang::ada::typed::{Expression, ObjectKind, SubprogramId, When};
use crate::source::Span;
use std::collections::HashMap;

pub struct Knowledge<'a, 's> {
    leaves: &'a Leaves<'a>,
    callees: &'s [Summary<'a>],
    pub paths: Paths<Fact>,
    /// The earlier points that `'Old` and `'Loop_Entry` can name.
    pub moments: Vec<(When, Mark)>,
    pub summary: Summary<'a>,
    /// Each area that has been stored on some path.
    areas: HashMap<Leaf, Vec<Area>>,
}

impl<'a, 's> Knowledge<'a, 's> {
    pub fn new(leaves: &'a Leaves<'a>, callees: &'s [Summary<'a>]) -> Self {
        Knowledge {
            leaves,
            callees,
            paths: Paths::new(),
            moments: Vec::new(),
            summary: Summary::default(),
            areas: HashMap::new(),
        }
    }

    pub fn assign(&mut self, leaves: impl IntoIterator<Item = Leaf>) {
        for leaf in leaves {
            self.paths.add(Fact::Assigned(leaf));
        }
    }

    /// The fact that says that the area is assigned.
    fn stored(&mut self, area: Area) -> Fact {
        if area.is_whole() {
            return Fact::Assigned(area.leaf);
        }
        let known = self.areas.entry(area.leaf).or_default();
        if !known.contains(&area) {
            known.push(area.clone());
        }
        Fact::Stored(area)
    }

    /// The fact that a loop establishes by sweeping a whole dimension. The early reads from `first`
    /// on stand in that loop.
    pub fn swept(&mut self, sweep: &Sweep, first: usize) -> Fact {
        let (area, wider) = (sweep.area, sweep.area.widened(sweep.dimension));
        for read in self.summary.early_reads[first..]
            .iter_mut()
            .filter(|it| it.leaf == area.leaf)
        {
            read.reached
                .push(sweep.reached(read.assigned.contains(area)));
            read.is_filled |= wider.is_whole();
        }
        self.stored(wider)
    }

    /// `assertion` is the one in a loop that makes these accesses, if any does.
    pub fn perform(&mut self, accesses: Vec<Access<'a>>, assertion: Option<&Expression>) {
        let assertion = assertion.map(NodeId::of);
        for access in accesses {
            match access {
                Access::Read(read) => self.read(&read, assertion),
                Access::Write(place, _) => self.write(&place),
                Access::Call(callee, when, span) => self.call(callee, when, span, assertion),
            }
        }
    }

    fn read(&mut self, read: &Read<'a>, assertion: Option<NodeId>) {
        let (place, when) = (&read.place, read.place.when);
        for (offset, leaf) in place.leaves.clone().enumerate() {
            let is_used = read.passed.is_none_or(|(callee, parameter)| {
                let inside = self.leaves.of_object(parameter).start + offset;
                self.callees[callee.0].needs.contains_key(&inside)
            });
            if !is_used || self.has(leaf, when) {
                continue;
            }
            let is_covered =
                when.is_none() && self.assigned_areas(leaf).iter().any(|it| it.covers(place));
            let need = (!is_covered).then(|| Need::at(read.name.span));
            if !is_covered && self.leaves.is_array(leaf) {
                self.summary.doubtful_reads.push((leaf, read.name));
            }
            self.need_unless_filling(leaf, when, need, assertion);
        }
    }

    fn assigned_areas(&self, leaf: Leaf) -> Vec<Area> {
        let areas = self.areas.get(&leaf).into_iter().flatten().cloned();
        areas
            .filter(|area| self.paths.holds(&Fact::Stored(area.clone())))
            .collect()
    }

    fn need_unless_filling(
        &mut self,
        leaf: Leaf,
        when: Option<When>,
        need: Option<Need>,
        assertion: Option<NodeId>,
    ) {
        match (assertion, need) {
            (Some(assertion), _) if when.is_none() && self.leaves.is_array(leaf) => {
                self.summary.early_reads.push(EarlyRead {
                    assertion,
                    leaf,
                    need,
                    assigned: self.assigned_areas(leaf),
                    reached: Vec::new(),
                    is_filled: false,
                });
            }
            (_, Some(need)) => self.need(leaf, when, need),
            (_, None) => {}
        }
    }

    /// After the outermost loop, the early reads that no loop accounts for are like any others. The
    /// paths must be back at the loop's start.
    pub fn settle_early_reads(&mut self, first: usize) {
        for read in self.summary.early_reads.split_off(first) {
            if read.is_filled {
                self.summary.early_reads.push(read);
            } else if let Some(need) = read.need {
                self.need(read.leaf, None, need);
            }
        }
    }

    fn write(&mut self, place: &Place) {
        for leaf in place.leaves.clone() {
            if place.is_whole() {
                self.assign([leaf]);
            } else if let Some(area) = Area::of(place, leaf, self.leaves.dimensions(leaf).len()) {
                let fact = self.stored(area);
                self.paths.add(fact);
            }
        }
    }

    fn call(
        &mut self,
        callee: SubprogramId,
        when: Option<When>,
        span: Span,
        assertion: Option<NodeId>,
    ) {
        let summary = &self.callees[callee.0];
        for (&leaf, &need) in &summary.needs {
            if self.leaves.owner(leaf) != Some(callee) && !self.has(leaf, when) {
                let call = Some((span, callee));
                self.need_unless_filling(leaf, when, Some(Need { call, ..need }), assertion);
            }
        }
        // A function assigns nothing, and may stand where it is not evaluated.
        if self.leaves.tree[callee].result.is_none() {
            self.paths.advance(summary.outcome.as_ref().map(|outcome| {
                let assigned = outcome.assigned.iter().copied().map(Fact::Assigned);
                assigned
                    .chain(outcome.presumed.iter().copied().map(Fact::Presumed))
                    .collect()
            }));
        }
    }

    pub fn need(&mut self, leaf: Leaf, when: Option<When>, mut need: Need) {
        if !self.has(leaf, when) {
            if when == Some(When::Entry) {
                self.summary.needed_on_entry.insert(leaf);
            }
            need.is_presumed |= self.held(&Fact::Presumed(leaf), when);
            let known = self.summary.needs.entry(leaf).or_insert(need);
            if known.is_presumed && !need.is_presumed {
                *known = need;
            }
        }
    }

    pub fn has(&self, leaf: Leaf, when: Option<When>) -> bool {
        let is_given = match self.leaves.kind(leaf) {
            ObjectKind::Variable | ObjectKind::Parameter(_) => false,
            ObjectKind::Constant => !self.leaves.tree.is_own(self.leaves.home(leaf)),
            ObjectKind::Input(_)
            | ObjectKind::Result
            | ObjectKind::Renaming
            | ObjectKind::Counter => true,
        };
        is_given || self.held(&Fact::Assigned(leaf), when)
    }

    fn held(&self, fact: &Fact, when: Option<When>) -> bool {
        match when {
            None => self.paths.holds(fact),
            Some(when) => {
                let moment = self.moments.iter().rfind(|(known, _)| *known == when);
                let first = self.moments.first();
                moment
                    .or(first)
                    .is_some_and(|&(_, mark)| self.paths.held(fact, mark))
            }
        }
    }
}

//! What has a value at the point that a walk has reached, and how each access changes that.

use super::summary::{Fact, Need, Summary};
use crate::lang::ada::flow::accesses::{Access, Read};
use crate::lang::ada::flow::fills::{Area, EarlyRead};
use crate::lang::ada::flow::leaves::{Leaf, Leaves};
use crate::lang::ada::flow::paths::{Mark, Paths};
use crate::lang::ada::flow::places::Place;
use crate::lang::ada::typed::{ObjectKind, SubprogramId, When};
use crate::source::Span;
use std::collections::{BTreeMap, HashMap};

pub struct Knowledge<'a, 's> {
    leaves: &'a Leaves<'a>,
    callees: &'s [Summary<'a>],
    pub paths: Paths<Fact>,
    /// The earlier points that `'Old` and `'Loop_Entry` can name.
    pub moments: Vec<(When, Mark)>,
    pub needs: BTreeMap<Leaf, Need>,
    pub early_reads: Vec<EarlyRead<'a>>,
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
            needs: BTreeMap::new(),
            early_reads: Vec::new(),
            areas: HashMap::new(),
        }
    }

    pub fn assign(&mut self, leaves: impl IntoIterator<Item = Leaf>) {
        for leaf in leaves {
            self.paths.add(Fact::Assigned(leaf));
        }
    }

    /// The fact that says that the area is assigned.
    pub fn stored(&mut self, area: Area) -> Fact {
        if area.is_whole() {
            return Fact::Assigned(area.leaf);
        }
        let known = self.areas.entry(area.leaf).or_default();
        if !known.contains(&area) {
            known.push(area.clone());
        }
        Fact::Stored(area)
    }

    /// `is_early` says that the accesses are those of an assertion in a loop.
    pub fn perform(&mut self, accesses: Vec<Access<'a>>, is_early: bool) {
        for access in accesses {
            match access {
                Access::Read(read) => self.read(read, is_early),
                Access::Write(place, _) => self.write(&place),
                Access::Call(callee, when, span) => self.call(callee, when, span),
            }
        }
    }

    fn read(
        &mut self,
        Read {
            place,
            name,
            passed,
        }: Read<'a>,
        is_early: bool,
    ) {
        for (offset, leaf) in place.leaves.clone().enumerate() {
            let is_used = passed.is_none_or(|(callee, parameter)| {
                let inside = self.leaves.of_object(parameter).start + offset;
                self.callees[callee.0].needs.contains_key(&inside)
            });
            if !is_used || self.has(leaf, place.when) {
                continue;
            }
            let areas = self.areas.get(&leaf).into_iter().flatten();
            let holds = |area: &&Area| self.paths.holds(&Fact::Stored((*area).clone()));
            let assigned: Vec<_> = areas.filter(holds).cloned().collect();
            let is_now = place.when.is_none();
            if is_early && is_now && self.leaves.is_array(leaf) {
                self.early_reads.push(EarlyRead {
                    leaf,
                    place: place.clone(),
                    name,
                    assigned,
                    reasons: Vec::new(),
                    is_filled: false,
                });
            } else if !(is_now && assigned.iter().any(|area| area.covers(&place))) {
                self.need_at(leaf, place.when, name.span);
            }
        }
    }

    /// After the outermost loop, the early reads that no loop accounts for are reads like any other.
    pub fn settle_early_reads(&mut self, first: usize) {
        for read in self.early_reads.split_off(first) {
            if read.is_filled {
                self.early_reads.push(read);
            } else if !read.assigned.iter().any(|area| area.covers(&read.place)) {
                self.need_at(read.leaf, None, read.name.span);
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

    fn call(&mut self, callee: SubprogramId, when: Option<When>, span: Span) {
        let summary = &self.callees[callee.0];
        for (&leaf, &need) in &summary.needs {
            if self.leaves.owner(leaf) != Some(callee) {
                let call = Some((span, callee));
                self.need(leaf, when, Need { call, ..need });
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

    pub fn need_at(&mut self, leaf: Leaf, when: Option<When>, read: Span) {
        let (call, is_presumed) = (None, false);
        self.need(
            leaf,
            when,
            Need {
                read,
                call,
                is_presumed,
            },
        );
    }

    fn need(&mut self, leaf: Leaf, when: Option<When>, mut need: Need) {
        if !self.has(leaf, when) {
            need.is_presumed |= self.held(&Fact::Presumed(leaf), when);
            let known = self.needs.entry(leaf).or_insert(need);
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

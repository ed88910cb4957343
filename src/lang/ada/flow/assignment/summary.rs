//! What definite assignment finds out about one subprogram, or about the unit's elaboration.

use crate::lang::ada::flow::fills::{Area, EarlyRead};
use crate::lang::ada::flow::leaves::Leaf;
use crate::lang::ada::typed::{PackageId, SubprogramId};
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Fact {
    Assigned(Leaf),
    /// A procedure has run that could have assigned it, and of which we know no more.
    Presumed(Leaf),
    Stored(Area),
}

/// The first read of a leaf that some path reaches before an assignment.
#[derive(Clone, Copy)]
pub struct Need {
    pub read: Span,
    /// The call that leads to it.
    pub call: Option<(Span, SubprogramId)>,
    /// Whether `Fact::Presumed` holds at every such read.
    pub is_presumed: bool,
}

impl Need {
    /// Of the read or the call, in the code that has the need.
    pub fn span(&self) -> Span {
        self.call.map_or(self.read, |(call, _)| call)
    }
}

/// The default is that of a subprogram that never returns, from which a cycle is solved.
#[derive(Default)]
pub struct Summary<'a> {
    pub needs: BTreeMap<Leaf, Need>,
    /// What holds of outer leaves at every return, if there is one.
    pub outcome: Option<Outcome>,
    /// The leaves of `out` parameters that some return leaves unassigned.
    pub missing: Vec<Leaf>,
    /// Whether a function can reach its `end`.
    pub falls_off: bool,
    /// What an `Initializes` lists and the elaboration of its package is not seen to assign.
    pub promised: Vec<(PackageId, Leaf, Span)>,
    pub early_reads: Vec<EarlyRead<'a>>,
}

#[derive(Default, PartialEq)]
pub struct Outcome {
    pub assigned: BTreeSet<Leaf>,
    pub presumed: BTreeSet<Leaf>,
}

impl Summary<'_> {
    /// Whether every return has assigned the outer leaf.
    pub fn assigns(&self, leaf: Leaf) -> bool {
        self.outcome
            .as_ref()
            .is_none_or(|it| it.assigned.contains(&leaf))
    }

    pub fn presumes(&self, leaf: Leaf) -> bool {
        self.outcome
            .as_ref()
            .is_none_or(|it| it.presumed.contains(&leaf))
    }

    /// Whether a caller could tell the two apart.
    pub fn differs_from(&self, other: &Summary) -> bool {
        let needs = |it: &Summary| -> Vec<_> {
            it.needs
                .iter()
                .map(|(&leaf, need)| (leaf, need.is_presumed))
                .collect()
        };
        self.outcome != other.outcome || needs(self) != needs(other)
    }
}

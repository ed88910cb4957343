//! What definite assignment finds out about one subprogram, or about the unit's elaboration.

use crate::ir::Comparison;
use crate::lang::ada::flow::edits::NodeId;
use crate::lang::ada::flow::fills::Area;
use crate::lang::ada::flow::leaves::Leaf;
use crate::lang::ada::typed::{Expression, LoopId, ObjectId, PackageId, SubprogramId};
use crate::source::Span;
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet, HashMap};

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
    pub fn at(read: Span) -> Need {
        Need {
            read,
            call: None,
            is_presumed: false,
        }
    }

    /// Of the read or the call, in the code that has the need.
    pub fn span(&self) -> Span {
        self.call.map_or(self.read, |(call, _)| call)
    }
}

/// An assertion's read of an array that a loop round it may still be filling.
pub struct EarlyRead {
    pub assertion: NodeId,
    pub leaf: Leaf,
    /// What it comes to, unless one of the loops fills the whole array.
    pub need: Option<Need>,
    /// What the present rounds have assigned so far.
    pub assigned: Vec<Area>,
    /// For each loop that sweeps a whole dimension, which cells it has been at.
    pub reached: Vec<Vec<(usize, Comparison, ObjectId)>>,
    pub is_filled: bool,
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
    /// Those of arrays that a loop does fill.
    pub early_reads: Vec<EarlyRead>,
    /// Each name that is read where an array in it may not be wholly assigned.
    pub doubtful_reads: Vec<(Leaf, &'a Expression)>,
    /// What a precondition or an `'Old` reads without its having a value.
    pub needed_on_entry: BTreeSet<Leaf>,
    /// How many each `for` over a static range has.
    pub rounds: HashMap<LoopId, BigInt>,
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

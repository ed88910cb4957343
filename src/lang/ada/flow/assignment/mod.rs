//! Definite assignment: finds the reads that some path reaches before an assignment.
//!
//! Each subprogram is summed up by what it needs and what it surely assigns, so a read of an outer
//! variable becomes the concern of its callers, and in the end of whoever declares the variable.

mod knowledge;
mod summary;
mod walk;

pub use summary::{Need, Summary};

use super::bounds::Numbering;
use super::calls::Calls;
use super::edits::NodeId;
use super::frames::Frames;
use super::leaves::Leaves;
use super::states::States;
use crate::lang::ada::typed::{SubprogramId, Unfinished};
use std::collections::{BTreeMap, HashMap};
use std::ops::Index;
use walk::{Setting, Walk};

pub struct Assigned<'a> {
    subprograms: Vec<Summary<'a>>,
    /// Empty if there is an `execute`, which takes it in.
    pub elaboration: Summary<'a>,
}

impl<'a> Index<SubprogramId> for Assigned<'a> {
    type Output = Summary<'a>;

    fn index(&self, id: SubprogramId) -> &Summary<'a> {
        &self.subprograms[id.0]
    }
}

impl<'a> Assigned<'a> {
    pub fn of(states: &'a States<'a>, calls: &Calls, frames: &Frames) -> Assigned<'a> {
        let tree = states.places.tree;
        let numbering = &Numbering::of(states.places);
        let setting = Setting { states, numbering };
        let mut subprograms: Vec<_> = tree.subprogram_ids().map(|_| Summary::default()).collect();
        calls.solve(tree, |id| {
            let new = Walk::new(setting, &subprograms).subprogram(id, &frames[id]);
            let has_changed = new.differs_from(&subprograms[id.0]);
            subprograms[id.0] = new;
            has_changed
        });
        let elaboration = match tree.main {
            Some(_) => Summary::default(),
            None => Walk::new(setting, &subprograms).elaboration(),
        };
        Assigned {
            subprograms,
            elaboration,
        }
    }

    /// Each summary, with its subprogram unless it is that of the elaboration.
    pub fn summaries(&self) -> impl Iterator<Item = (Option<SubprogramId>, &Summary<'a>)> {
        let ids = (0..).map(|id| Some(SubprogramId(id)));
        ids.zip(&self.subprograms)
            .chain([(None, &self.elaboration)])
    }

    /// By assertion, the arrays that it reads while a loop is filling them.
    pub fn unfinished(&self, leaves: &Leaves) -> HashMap<NodeId, Vec<Unfinished>> {
        let mut found: HashMap<_, BTreeMap<_, _>> = HashMap::new();
        for (_, summary) in self.summaries() {
            // What is needed anyway has its value from the start, or gets a shadow.
            for read in summary
                .early_reads
                .iter()
                .filter(|it| !summary.needs.contains_key(&it.leaf))
            {
                if let Some(object) = leaves.object(read.leaf) {
                    let strand = read.leaf - leaves.of_object(object).start;
                    let array = Unfinished {
                        object,
                        strand,
                        reached: read.reached.clone(),
                    };
                    found
                        .entry(read.assertion)
                        .or_default()
                        .insert(read.leaf, array);
                }
            }
        }
        let each = found.into_iter();
        each.map(|(assertion, arrays)| (assertion, arrays.into_values().collect()))
            .collect()
    }
}

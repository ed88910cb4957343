//! Leaves to conditions the cells of an array that definite assignment cannot vouch for.
//!
//! Such an array gets a shadow, an array of Booleans that says which of its cells have a value.
//! Each store sets the shadow, each doubtful read demands it, and so does each return if the array
//! is an `out` parameter.
//!
//! ```text
//! A : Row;               A'Assigned : array (A'Range) of Boolean := (others => False);
//! A (1) := 0;            A'Assigned (1) := True;
//! X := A (I);            provided A'Assigned (I)
//! ```
//!
//! A loop that is not unrolled also gets an invariant on the shadow, proved like any other.
//! Only a subprogram's own arrays have shadows, and only if no other subprogram uses them.

mod build;
mod plan;
mod rewrite;
mod shadow;
mod sweeps;

use super::assignment::Assigned;
use super::effects::Effects;
use super::leaves::Leaf;
use super::places::Places;
use crate::lang::ada::typed::Tree;
use plan::Plan;
use std::collections::{BTreeSet, HashSet};
use sweeps::Sweeps;

pub struct Shadows(Vec<(Plan, Sweeps)>);

impl Shadows {
    pub fn of(places: &Places, effects: &Effects, assigned: &Assigned) -> Shadows {
        let (tree, leaves) = (places.tree, places.leaves);
        let uses = tree.subprogram_ids().map(|id| &effects[id]);
        let globals: HashSet<_> = uses
            .flat_map(|it| it.reads.keys().chain(it.writes.keys()))
            .collect();
        let mut plans = Vec::new();
        for id in tree
            .subprogram_ids()
            .filter(|&id| tree.is_spark() && tree.is_own(tree[id].home))
        {
            let summary = &assigned[id];
            let mut doubted: BTreeSet<_> = summary
                .needs
                .keys()
                .chain(&summary.missing)
                .copied()
                .collect();
            doubted.retain(|leaf| {
                leaves.owner(*leaf) == Some(id)
                    && leaves.is_array(*leaf)
                    && leaves.is_variable(*leaf)
                    && !globals.contains(leaf)
                    && !summary.needed_on_entry.contains(leaf)
            });
            if !doubted.is_empty() {
                let plan = Plan::of(places, effects, id, summary, doubted);
                let sweeps = sweeps::find(places, effects, &plan, summary);
                plans.push((plan, sweeps));
            }
        }
        Shadows(plans)
    }

    pub fn leaves(&self) -> HashSet<Leaf> {
        self.0
            .iter()
            .flat_map(|(plan, _)| plan.arrays.keys().copied())
            .collect()
    }

    pub fn insert(self, tree: &mut Tree) {
        self.0
            .into_iter()
            .for_each(|(plan, sweeps)| rewrite::rewrite(tree, plan, &sweeps));
    }
}

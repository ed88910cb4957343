//! The outer variables that each subprogram reads and writes, through its contracts and its calls.

use super::accesses::{Access, throughout};
use super::calls::Calls;
use super::frames::Frames;
use super::leaves::Leaf;
use super::places::Places;
use crate::lang::ada::typed::SubprogramId;
use crate::source::Span;
use std::collections::BTreeMap;
use std::ops::Index;

/// Each leaf has one place that uses it. Constants are left out.
#[derive(Clone, Default)]
pub struct Effect {
    pub reads: BTreeMap<Leaf, Span>,
    pub writes: BTreeMap<Leaf, Span>,
    /// What another unit may write by calling back. No `Global` has to list that.
    pub called_back: BTreeMap<Leaf, Span>,
}

pub struct Effects(Vec<Effect>);

impl Index<SubprogramId> for Effects {
    type Output = Effect;

    fn index(&self, id: SubprogramId) -> &Effect {
        &self.0[id.0]
    }
}

impl Effects {
    pub fn of(places: &Places, calls: &Calls, frames: &Frames) -> Effects {
        let (tree, leaves) = (places.tree, places.leaves);
        let mut all = vec![Effect::default(); tree.subprograms.len()];
        calls.solve(tree, |id| {
            let mut effect = Effect::default();
            let note = |uses: &mut BTreeMap<Leaf, Span>, leaf, span| {
                if leaves.owner(leaf) != Some(id) && leaves.is_variable(leaf) {
                    uses.entry(leaf).or_insert(span);
                }
            };
            for (access, _) in throughout(places, tree[id].parts()) {
                let (uses, place, span) = match access {
                    Access::Read(read) => (&mut effect.reads, read.place, read.name.span),
                    Access::Write(place, span) => (&mut effect.writes, place, span),
                    Access::Call(..) => continue,
                };
                place.leaves.for_each(|leaf| note(uses, leaf, span));
            }
            for &(leaf, span) in &frames[id].inputs {
                note(&mut effect.reads, leaf, span);
            }
            for callee in calls.callees(id).iter().map(|callee| &all[callee.0]) {
                for (&leaf, &span) in &callee.reads {
                    note(&mut effect.reads, leaf, span);
                }
                for (&leaf, &span) in &callee.writes {
                    note(&mut effect.writes, leaf, span);
                }
                for (&leaf, &span) in &callee.called_back {
                    note(&mut effect.called_back, leaf, span);
                }
            }
            for &leaf in &frames[id].writes {
                note(&mut effect.writes, leaf, tree[id].name.span);
            }
            for &leaf in &frames[id].called_back {
                note(&mut effect.called_back, leaf, tree[id].name.span);
            }
            let size = |it: &Effect| it.reads.len() + it.writes.len() + it.called_back.len();
            let has_grown = size(&effect) > size(&all[id.0]);
            all[id.0] = effect;
            has_grown
        });
        Effects(all)
    }
}

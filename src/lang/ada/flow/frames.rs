//! What a subprogram is taken to do with outer variables, whatever its body is seen to do.
//!
//! That is what its `Global` says. A procedure with neither a body nor a `Global` may write all
//! that it could name.

use super::calls::Calls;
use super::leaves::{Leaf, Leaves};
use super::states::{States, hidden_in, variables_and_states};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{Body, Global, Item, ObjectId, SubprogramId, Tree, Visibility};
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

#[derive(Default)]
pub struct Frame {
    /// What a body that is not given needs a value in, with the place that says so.
    pub inputs: Vec<(Leaf, Span)>,
    /// What a body that is not given surely assigns.
    pub outputs: Vec<Leaf>,
    /// What a procedure with neither body nor `Global` may be there to initialise.
    pub presumed: Vec<Leaf>,
    pub writes: BTreeSet<Leaf>,
    /// Our hidden variables that it may write by calling back, and that its `Global` cannot list.
    pub called_back: Vec<Leaf>,
    /// What a caller forgets beside, though no rule of flow counts it as written.
    doubted: BTreeSet<Leaf>,
}

pub struct Frames<'a> {
    leaves: &'a Leaves<'a>,
    frames: Vec<Frame>,
}

impl Index<SubprogramId> for Frames<'_> {
    type Output = Frame;

    fn index(&self, id: SubprogramId) -> &Frame {
        &self.frames[id.0]
    }
}

impl<'a> Frames<'a> {
    pub fn of(states: &States<'a>, calls: &Calls) -> Frames<'a> {
        let (tree, leaves) = (states.places.tree, states.places.leaves);
        let of_item = |item| match item {
            Item::Object(object) => leaves.of_object(object),
            Item::State(state) => leaves.of_state(state)..leaves.of_state(state) + 1,
        };
        let is_seen = |item: &Item| !matches!(*item, Item::State(it) if tree[it].is_refined);
        let in_packages = variables_and_states(tree).filter(is_seen);
        let framer = Framer {
            states,
            in_packages: in_packages.flat_map(of_item).collect(),
            has_open_door: has_open_door(tree),
        };
        let frame = |id| match calls.is_used(tree, id) {
            true => framer.frame(id),
            false => Frame::default(),
        };
        let frames = tree.subprogram_ids().map(frame).collect();
        Frames { leaves, frames }
    }

    /// The variables that a call of each subprogram forgets.
    pub fn forgotten(&self) -> BTreeMap<SubprogramId, BTreeSet<ObjectId>> {
        let objects = |frame: &Frame| {
            let leaves = frame
                .writes
                .iter()
                .chain(&frame.called_back)
                .chain(&frame.doubted);
            leaves
                .filter_map(|&leaf| self.leaves.object(leaf))
                .collect()
        };
        (0..)
            .map(SubprogramId)
            .zip(self.frames.iter().map(objects))
            .collect()
    }
}

/// Whether another unit can change what our body hides, and have no `Global` say so.
fn has_open_door(tree: &Tree) -> bool {
    let mut procedures = tree.subprograms.iter().filter(|it| it.result.is_none());
    tree.called_back
        && procedures.any(|it| {
            tree.is_own(it.home)
                && it.home.part != Visibility::Body
                && it.contract.globals.is_none()
        })
}

struct Framer<'a, 's> {
    states: &'s States<'a>,
    in_packages: Vec<Leaf>,
    has_open_door: bool,
}

impl Framer<'_, '_> {
    fn frame(&self, id: SubprogramId) -> Frame {
        let (tree, leaves) = (self.states.places.tree, self.states.places.leaves);
        let (subprogram, mut frame) = (&tree[id], Frame::default());
        let lists = subprogram.contracts().map(|it| it.globals.as_ref());
        let is_procedure = subprogram.result.is_none();
        let may_write = |leaf: &Leaf| {
            is_procedure && leaves.is_variable(*leaf) && leaves.owner(*leaf) != Some(id)
        };
        let Body::Missing(nameable) = &subprogram.body else {
            // The body shows which constituents of a state it writes.
            for global in lists.into_iter().flatten().flatten() {
                if global.mode != Mode::In && matches!(global.item, Item::Object(_)) {
                    let listed = self.states.expand(global.item);
                    frame.writes.extend(listed.into_iter().filter(may_write));
                }
            }
            return frame;
        };
        let nameable = || {
            let objects = nameable.iter().map(|&object| Item::Object(object));
            objects
                .flat_map(|item| self.states.expand(item))
                .filter(may_write)
        };
        let reachable = || nameable().chain(self.reachable(id));
        match lists[1].or(lists[0]) {
            Some(globals) => {
                for &Global { item, mode, span } in globals {
                    let listed = self.states.expand(item);
                    match mode {
                        Mode::Out => frame.outputs.extend(&listed),
                        _ => frame.inputs.extend(listed.iter().map(|&leaf| (leaf, span))),
                    }
                    if mode != Mode::In {
                        frame.writes.extend(listed.into_iter().filter(may_write));
                    }
                    // A private child, which we may not see, can put its variables in a state.
                    if mode != Mode::In && is_procedure && matches!(item, Item::State(_)) {
                        frame.doubted.extend(reachable());
                    }
                }
                if is_procedure && self.has_open_door && !tree.is_own(subprogram.home) {
                    frame.called_back.extend(self.hidden_in_our_body());
                }
            }
            None if is_procedure => {
                frame.writes.extend(reachable());
                let beside = self.reachable(id).filter(|&it| self.is_beside(it, id));
                let is_unseen =
                    |&it: &Leaf| leaves.object(it).is_none() || !tree.is_own(leaves.home(it));
                frame
                    .presumed
                    .extend(nameable().chain(beside).filter(is_unseen));
            }
            None => {}
        }
        frame
    }

    /// What a body that is not given can get at in packages, by name or by calls.
    fn reachable(&self, id: SubprogramId) -> impl Iterator<Item = Leaf> {
        let (tree, leaves) = (self.states.places.tree, self.states.places.leaves);
        let around: Vec<_> =
            std::iter::successors(Some(id), |&it| tree[it].home.subprogram).collect();
        let sees_ours = tree.is_own(tree[id].home) || tree.called_back;
        self.in_packages.iter().copied().filter(move |&leaf| {
            let is_in_reach = match leaves.owner(leaf) {
                Some(owner) => around.contains(&owner),
                None => sees_ours || !tree.is_own(leaves.home(leaf)),
            };
            // Nothing is known of the value of a state that cannot be seen, so nothing is lost.
            is_in_reach && (leaves.object(leaf).is_some() || self.is_beside(leaf, id))
        })
    }

    /// Whether one unit declares both.
    fn is_beside(&self, leaf: Leaf, id: SubprogramId) -> bool {
        let (tree, home) = (
            self.states.places.tree,
            self.states.places.leaves.home(leaf),
        );
        home.unit == tree[id].home.unit || tree.is_own(home) && tree.is_own(tree[id].home)
    }

    fn hidden_in_our_body(&self) -> impl Iterator<Item = Leaf> {
        let (tree, leaves) = (self.states.places.tree, self.states.places.leaves);
        self.in_packages.iter().copied().filter(move |&leaf| {
            let home = leaves.home(leaf);
            tree.is_own(home) && home.subprogram.is_none() && hidden_in(tree, home).is_some()
        })
    }
}

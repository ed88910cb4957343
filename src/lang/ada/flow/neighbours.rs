//! Where the proofs of two units could fail to add up, since neither sees the other's body. Each
//! such place is listed as a belief.

use super::accesses::{Access, throughout};
use super::calls::{Calls, calls_in};
use super::effects::Effects;
use super::places::{Places, own_elaboration};
use crate::lang::ada::typed::{Body, Origin, Part, Subprogram, Tree};
use crate::source::Span;
use std::collections::{BTreeMap, HashSet};

type Belief = (String, Span);

pub fn beliefs(places: &Places, calls: &Calls, effects: &Effects) -> Vec<Belief> {
    let mut beliefs = Vec::from_iter(early_call_back(places.tree, calls));
    beliefs.extend(early_write(places, effects));
    beliefs.extend(unframed_calls(places.tree, calls));
    beliefs
}

/// Another unit could call ours while that is still being elaborated.
fn early_call_back(tree: &Tree, calls: &Calls) -> Option<Belief> {
    if !tree.called_back {
        return None;
    }
    let mut callees = missing_callees(tree, calls, own_elaboration(tree)).into_iter();
    let (callee, span) = callees.find(|(it, _)| !tree.is_own(it.home))?;
    let name = &callee.name.text;
    let phrase = format!("that `{name}` does not call back during elaboration");
    Some((phrase, span))
}

/// Our elaboration can run between another unit's specification and its body, whose proof takes
/// nothing to happen there.
fn early_write(places: &Places, effects: &Effects) -> Option<Belief> {
    let (tree, leaves) = (places.tree, places.leaves);
    let mut accesses = throughout(places, own_elaboration(tree)).into_iter();
    accesses.find_map(|(access, span)| {
        let written = match access {
            Access::Write(place, _) => Vec::from_iter(place.leaves),
            Access::Call(callee, ..) => Vec::from_iter(effects[callee].writes.keys().copied()),
            _ => return None,
        };
        let is_foreign = written.iter().any(|&it| !tree.is_own(leaves.home(it)));
        let phrase = "that no other unit's elaboration relies on what is written here";
        is_foreign.then(|| (phrase.to_owned(), span))
    })
}

/// A body that is not given may name units that we never read. So where it has no `Global`, we
/// cannot tell all that a caller's `Global` has to list, nor that a function writes nothing, nor
/// all that an elaboration writes.
fn unframed_calls(tree: &Tree, calls: &Calls) -> Vec<Belief> {
    let has_global = |it: &Subprogram| it.contracts().iter().any(|it| it.globals.is_some());
    let own = tree.subprograms.iter().filter(|it| tree.is_own(it.home));
    let framed = own
        .filter(|it| has_global(it) || it.result.is_some())
        .flat_map(Subprogram::parts);
    let code = framed.chain(own_elaboration(tree)).collect();
    let mut beliefs = BTreeMap::new();
    for (callee, span) in missing_callees(tree, calls, code) {
        let is_built_in = tree[callee.home.unit].origin == Origin::BuiltIn;
        if callee.result.is_none() && !has_global(callee) && !is_built_in {
            let name = &callee.name.text;
            let phrase = format!(
                "that `{name}`, which has no `Global`, writes no variable of a unit that was not read"
            );
            beliefs.entry(phrase).or_insert(span);
        }
    }
    beliefs.into_iter().collect()
}

/// The subprograms without a body that the code calls, each with a call that leads to it.
fn missing_callees<'a>(
    tree: &'a Tree,
    calls: &Calls,
    code: Vec<Part>,
) -> Vec<(&'a Subprogram, Span)> {
    let mut pending = Vec::from_iter(calls_in(code));
    let (mut seen, mut missing) = (HashSet::new(), Vec::new());
    while let Some((next, span)) = pending.pop() {
        if seen.insert(next) {
            if matches!(tree[next].body, Body::Missing(_)) {
                missing.push((&tree[next], span));
            }
            pending.extend(calls.callees(next).iter().map(|&it| (it, span)));
        }
    }
    missing
}

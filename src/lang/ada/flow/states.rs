//! Abstract states: which leaves each stands for, and the rules of their refinement.
//!
//! A client knows a hidden variable only by its state. So each must belong to exactly one, and no
//! state may hold a variable that a client can name.

use super::leaves::{Leaf, item_name};
use super::places::Places;
use crate::lang::ada::typed::{
    Home, Item, ObjectId, ObjectKind, PackageId, StateId, Tree, Visibility,
};
use crate::source::Diagnostic;
use std::collections::{BTreeSet, HashMap, HashSet};

pub struct States<'a> {
    pub places: &'a Places<'a>,
    of_package: HashMap<PackageId, Vec<StateId>>,
    /// The states that list each item.
    listing: HashMap<Item, BTreeSet<StateId>>,
    /// The items that each package hides and no state lists.
    unlisted: HashMap<PackageId, Vec<Item>>,
}

impl<'a> States<'a> {
    pub fn of(places: &'a Places<'a>) -> States<'a> {
        let tree = places.tree;
        let mut states = States {
            places,
            of_package: HashMap::new(),
            listing: HashMap::new(),
            unlisted: HashMap::new(),
        };
        for (id, state) in (0..).map(StateId).zip(&tree.states) {
            states.of_package.entry(state.package).or_default().push(id);
            for &item in &state.constituents {
                states.listing.entry(item).or_default().insert(id);
            }
        }
        for item in variables_and_states(tree) {
            if let Some(package) = hider(tree, item)
                && !states.listing.contains_key(&item)
            {
                states.unlisted.entry(package).or_default().push(item);
            }
        }
        states
    }

    /// The leaves of a variable, or of a state and its constituents.
    pub fn expand(&self, item: Item) -> Vec<Leaf> {
        let (tree, mut leaves) = (self.places.tree, Vec::new());
        let (mut pending, mut seen) = (vec![item], HashSet::new());
        while let Some(next) = pending.pop() {
            match next {
                _ if !seen.insert(next) => {}
                Item::Object(object) => leaves.extend(self.places.of_object(object).leaves),
                Item::State(id) => {
                    let state = &tree[id];
                    pending.extend(&state.constituents);
                    if !state.is_refined {
                        leaves.push(self.places.leaves.of_state(id));
                    }
                    // The refinement has no other state in which to list them.
                    if !state.is_refined && self.of_package[&state.package] == [id] {
                        pending.extend(self.unlisted.get(&state.package).into_iter().flatten());
                    }
                }
            }
        }
        leaves.sort();
        leaves
    }

    pub fn check(&self, diagnostics: &mut Vec<Diagnostic>) {
        let tree = self.places.tree;
        let is_own = |state: StateId| tree.is_own(tree[tree[state].package].home);
        for item in variables_and_states(tree) {
            let (name, hider) = (item_name(tree, item), hider(tree, item));
            let listing = self.listing.get(&item).into_iter().flatten();
            // SPARK 2005 announces a variable as a state of the same name.
            let is_other = |&state: &StateId| is_own(state) && !tree[state].name.is(&name.text);
            let listing: Vec<_> = listing.copied().filter(is_other).collect();
            let message = match listing[..] {
                [first, second, ..] => format!(
                    "`{}` is a constituent of both `{}` and `{}`",
                    name.text, tree[first].name.text, tree[second].name.text
                ),
                [state] if hider.is_none() && tree.is_own(home(tree, item)) => format!(
                    "`{}` is visible, so it cannot be a constituent of `{}`",
                    name.text, tree[state].name.text
                ),
                [] if !self.listing.contains_key(&item) => {
                    let states = hider.and_then(|package| self.of_package.get(&package));
                    match states.filter(|all| all.iter().all(|&it| tree[it].is_refined)) {
                        Some(states) if is_own(states[0]) => format!(
                            "`{}` is hidden in `{}`, and no refinement of its states lists it",
                            name.text, tree[tree[states[0]].package].name.text
                        ),
                        _ => continue,
                    }
                }
                _ => continue,
            };
            diagnostics.push(Diagnostic::error("global", name.span, message));
        }
    }
}

/// The variables that packages declare, and the states.
pub fn variables_and_states(tree: &Tree) -> impl Iterator<Item = Item> {
    let variables = (0..tree.objects.len()).map(ObjectId).filter(|&object| {
        tree[object].kind == ObjectKind::Variable && tree[object].home.package.is_some()
    });
    let states = (0..tree.states.len()).map(StateId);
    variables.map(Item::Object).chain(states.map(Item::State))
}

fn home(tree: &Tree, item: Item) -> Home {
    match item {
        Item::Object(object) => tree[object].home,
        Item::State(state) => tree[tree[state].package].home,
    }
}

fn hider(tree: &Tree, item: Item) -> Option<PackageId> {
    hidden_in(tree, home(tree, item)).and_then(|home| home.package)
}

/// The innermost private part or body that keeps a declaration from clients.
pub fn hidden_in(tree: &Tree, mut home: Home) -> Option<Home> {
    while home.part == Visibility::Visible {
        home = tree[home.package?].home;
    }
    Some(home)
}

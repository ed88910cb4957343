//! Who gives a value to the variables of library packages.
//!
//! The core takes a variable to lie in its type on entry of each subprogram, which is true only if
//! something has initialised it. That is its declaration, its package's elaboration, or a client.
//! A `Global` tells clients what they have to initialise, and their own analysis holds them to it,
//! up to the main subprogram. What no analysis discharges is an error or is listed as a belief.

use super::accesses::{Access, throughout};
use super::assignment::{Assigned, Need};
use super::calls::Calls;
use super::effects::Effects;
use super::initialisation::{presumption, unassigned_read};
use super::leaves::{Leaf, Leaves, item_name};
use super::places::own_elaboration;
use super::states::{States, hidden_in};
use crate::lang::ada::typed::{
    Home, Item, Origin, PackageBody, PackageId, Part, StatementKind, SubprogramId, Tree, Visibility,
};
use crate::source::{Diagnostic, Span};
use std::collections::{HashMap, HashSet};

pub struct Library<'a> {
    tree: &'a Tree,
    leaves: &'a Leaves<'a>,
    calls: &'a Calls,
    assigned: &'a Assigned<'a>,
    /// What the declarations of other units give a value.
    declared: HashSet<Leaf>,
    /// What the `Initializes` of other units list.
    promised: HashMap<Leaf, (PackageId, Span)>,
    /// What some statement may write.
    written: HashSet<Leaf>,
}

/// What starts to run with only that assigned which elaboration assigns.
#[derive(Clone, Copy)]
enum Reader {
    /// The elaboration, or a subprogram that is a unit by itself.
    First,
    /// A subprogram that a client calls, and whose `Global` tells the client what it needs.
    Declared,
    Undeclared(SubprogramId),
    /// A subprogram that no client can name and nothing calls.
    Unused(SubprogramId),
}

enum Finding {
    Error(Diagnostic),
    Belief((String, Span)),
}

impl<'a> Library<'a> {
    pub fn of(
        states: &'a States<'a>,
        calls: &'a Calls,
        effects: &Effects,
        assigned: &'a Assigned<'a>,
    ) -> Library<'a> {
        let (tree, leaves) = (states.places.tree, states.places.leaves);
        let (mut declared, mut promised) = (HashSet::new(), HashMap::new());
        let others = tree.units.iter().filter(|unit| unit.origin != Origin::Own);
        let code = others
            .flat_map(|unit| &unit.elaboration)
            .map(Part::Statement);
        for part in Part::descendants(code.collect()) {
            if let Part::Statement(statement) = part
                && let StatementKind::Declare(object, initial) = &statement.kind
            {
                declared.extend(leaves.initialised(*object, initial));
            }
        }
        for (id, package) in (0..).map(PackageId).zip(&tree.packages) {
            if package.body == PackageBody::Unknown && !tree.is_own(package.home) {
                for &(item, span) in package.initializes.iter().flatten() {
                    promised.extend(states.expand(item).into_iter().map(|it| (it, (id, span))));
                }
            }
        }
        let written = tree
            .subprogram_ids()
            .flat_map(|id| effects[id].writes.keys());
        let mut written: HashSet<_> = written.copied().collect();
        for (access, _) in throughout(states.places, own_elaboration(tree)) {
            if let Access::Write(place, _) = access {
                written.extend(place.leaves);
            }
        }
        Library {
            tree,
            leaves,
            calls,
            assigned,
            declared,
            promised,
            written,
        }
    }

    /// Gives the beliefs. Each variable is mentioned once.
    pub fn check(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<(String, Span)> {
        let (tree, elaboration) = (self.tree, &self.assigned.elaboration);
        let mut needs = Vec::new();
        for (&leaf, &need) in &elaboration.needs {
            if !tree.is_own(self.leaves.home(leaf)) {
                needs.push((Reader::First, leaf, need));
            }
        }
        for id in tree.subprogram_ids() {
            let Some(reader) = self.reader(id) else {
                continue;
            };
            for (&leaf, &need) in &self.assigned[id].needs {
                if self.leaves.owner(leaf).is_none() && !elaboration.assigns(leaf) {
                    let is_presumed = need.is_presumed || elaboration.presumes(leaf);
                    needs.push((
                        reader,
                        leaf,
                        Need {
                            is_presumed,
                            ..need
                        },
                    ));
                }
            }
        }
        let (mut beliefs, mut refused, mut believed) = (Vec::new(), HashSet::new(), HashSet::new());
        for (reader, leaf, need) in needs {
            let item = self.leaves.item(leaf);
            match self.judge(reader, leaf, &need) {
                Some(Finding::Error(error)) if refused.insert(item) => diagnostics.push(error),
                Some(Finding::Belief(belief)) if believed.insert(item) => beliefs.push(belief),
                _ => {}
            }
        }
        beliefs
    }

    /// None, if only the unit's own code calls it.
    fn reader(&self, id: SubprogramId) -> Option<Reader> {
        let (tree, subprogram) = (self.tree, &self.tree[id]);
        let home = subprogram.home;
        let is_local = hidden_in(tree, home).is_some_and(|it| it.part == Visibility::Body);
        if !tree.is_own(home) || home.subprogram.is_some() || is_local && self.calls.is_called(id) {
            return None;
        }
        let is_unit = home.package.is_none_or(|it| !tree.is_own(tree[it].home));
        let may_be_main = is_unit && subprogram.parameters.is_empty();
        Some(match subprogram.contract.globals {
            _ if is_local => Reader::Unused(id),
            Some(_) if !may_be_main => Reader::Declared,
            _ if is_unit => Reader::First,
            _ => Reader::Undeclared(id),
        })
    }

    fn judge(&self, reader: Reader, leaf: Leaf, need: &Need) -> Option<Finding> {
        let tree = self.tree;
        let name = &item_name(tree, self.leaves.item(leaf)).text;
        if self.declared.contains(&leaf) {
            return None;
        }
        let by_elaboration = |package: PackageId, span| {
            let package = &tree[package].name.text;
            let phrase =
                format!("the initialisation of `{name}` by the elaboration of `{package}`");
            Some(Finding::Belief((phrase, span)))
        };
        if let Some(&(package, span)) = self.promised.get(&leaf) {
            return by_elaboration(package, span);
        }
        if need.is_presumed && self.leaves.is_variable(leaf) {
            return Some(Finding::Belief(presumption(self.leaves, leaf, need)));
        }
        let error = |help: String| {
            Some(Finding::Error(
                unassigned_read(self.leaves, leaf, need).with_help(help),
            ))
        };
        match reader {
            Reader::Declared | Reader::Undeclared(_) | Reader::First
                if self.is_never_assigned(leaf) =>
            {
                error(format!("nothing assigns `{name}`"))
            }
            Reader::First => match self.unread_initialiser(leaf) {
                Some(package) => by_elaboration(package, need.span()),
                None => error(format!("no elaboration is known to give `{name}` a value")),
            },
            Reader::Declared => None,
            Reader::Undeclared(id) | Reader::Unused(id) => {
                let reader = &tree[id].name.text;
                let phrase = format!("the initialisation of `{name}` before `{reader}` is called");
                Some(Finding::Belief((phrase, need.span())))
            }
        }
    }

    /// The package of another unit whose body may initialise it, with no `Initializes` to say so.
    fn unread_initialiser(&self, leaf: Leaf) -> Option<PackageId> {
        let (tree, item) = (self.tree, self.leaves.item(leaf));
        let own = match item {
            Item::Object(object) => tree[object].home.package?,
            Item::State(state) => tree[state].package,
        };
        let mut around = std::iter::successors(Some(own), |&it| tree[it].home.package);
        let is_silent = tree[own].initializes.is_none() && !tree.is_own(tree[own].home);
        let may_be_set = is_silent && !tree.left_unset.contains(&item_name(tree, item).span);
        let has_unread_body = |&it: &PackageId| {
            tree[it].body == PackageBody::Unknown && tree[it].home.unit == tree[own].home.unit
        };
        around.find(has_unread_body).filter(|_| may_be_set)
    }

    /// Whether we see all the code that could assign it, and none does.
    fn is_never_assigned(&self, leaf: Leaf) -> bool {
        let (tree, home) = (self.tree, self.leaves.home(leaf));
        let outer = |home: &Home| Some(tree[home.package?].home);
        let mut packages = std::iter::successors(Some(home), outer).filter_map(|it| it.package);
        self.leaves.object(leaf).is_some()
            && hidden_in(tree, home).is_some()
            && packages.all(|package| tree[package].body == PackageBody::Known)
            && !self.written.contains(&leaf)
    }
}

//! Holds what a subprogram does against its `Global` and its `Refined_Global`.
//!
//! A caller in another unit sees only the first, so the body must meet each by itself. A function
//! may write nothing outer, whatever they say.

use super::accesses::{Access, throughout};
use super::assignment::Assigned;
use super::calls::{Calls, calls_in};
use super::effects::Effects;
use super::leaves::Leaf;
use super::places::own_elaboration;
use super::states::States;
use crate::lang::ada::outside_subset;
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{
    Body, Global, Initial, Item, Origin, Part, StatementKind, SubprogramId,
};
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet};

pub fn check(
    states: &States,
    calls: &Calls,
    effects: &Effects,
    assigned: &Assigned,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let tree = states.places.tree;
    for id in tree.subprogram_ids().filter(|&id| calls.is_used(tree, id)) {
        let mut checker = Checker {
            states,
            effects,
            id,
            name: &tree[id].name.text,
            errors: BTreeSet::new(),
        };
        let lists = tree[id].contracts().map(|it| it.globals.as_deref());
        for global in lists.into_iter().flatten().flatten() {
            diagnostics.extend(checker.misplaced(global));
        }
        if matches!(tree[id].body, Body::Missing(_)) || !tree.is_own(tree[id].home) {
            continue;
        }
        if tree[id].result.is_some() {
            checker.function_writes();
        }
        let mut unseen = Listed::new();
        for globals in lists.into_iter().flatten() {
            // A refinement cannot name the constituents that it does not see.
            let listed: Listed = unseen.into_iter().chain(checker.listed(globals)).collect();
            unseen = listed.clone();
            unseen.retain(|&leaf, _| states.places.leaves.object(leaf).is_none());
            if tree[id].result.is_none() {
                checker.procedure_writes(&listed);
            }
            if tree.is_spark() {
                checker.reads(&listed);
                checker.outputs(&listed, assigned);
            }
        }
        let errors = checker.errors.into_iter();
        diagnostics.extend(errors.map(|(span, text)| Diagnostic::error("global", span, text)));
    }
}

type Listed = BTreeMap<Leaf, (Mode, Span)>;

struct Checker<'a> {
    states: &'a States<'a>,
    effects: &'a Effects,
    id: SubprogramId,
    name: &'a str,
    /// A set, since both lists may have the same fault.
    errors: BTreeSet<(Span, String)>,
}

impl Checker<'_> {
    fn misplaced(&self, &Global { item, mode, span }: &Global) -> Option<Diagnostic> {
        let (tree, leaves) = (self.states.places.tree, self.states.places.leaves);
        let (subprogram, listed) = (&tree[self.id], self.states.expand(item));
        let is_function = subprogram.result.is_some();
        let is_constant =
            matches!(item, Item::Object(_)) && listed.iter().any(|&it| !leaves.is_variable(it));
        if listed.iter().any(|&it| leaves.owner(it) == Some(self.id)) {
            Some(Diagnostic::error(
                "global",
                span,
                "a parameter is not a global",
            ))
        } else if mode == Mode::In {
            None
        } else if is_function && matches!(subprogram.body, Body::Missing(_)) {
            Some(outside_subset("a function that writes a global", span))
        } else {
            let message = "this is listed as written, and cannot be";
            (is_function || is_constant).then(|| Diagnostic::warning("global", span, message))
        }
    }

    fn listed(&self, globals: &[Global]) -> Listed {
        let mut listed = Listed::new();
        for &Global { item, mode, span } in globals {
            for leaf in self.states.expand(item) {
                listed.insert(leaf, (mode, span));
            }
        }
        listed
    }

    /// Each write of an outer variable, with the statement that makes it.
    fn writes(&self) -> Vec<(Leaf, Span)> {
        let places = self.states.places;
        let mut writes = Vec::new();
        for (access, statement) in throughout(places, places.tree[self.id].body.parts()) {
            match access {
                Access::Write(place, _) => writes.extend(place.leaves.map(|it| (it, statement))),
                // A function that writes has its own error.
                Access::Call(callee, ..) if places.tree[callee].result.is_none() => {
                    writes.extend(
                        self.effects[callee]
                            .writes
                            .keys()
                            .map(|&it| (it, statement)),
                    );
                }
                _ => {}
            }
        }
        writes.retain(|&(leaf, _)| places.leaves.owner(leaf) != Some(self.id));
        writes
    }

    fn function_writes(&mut self) {
        for (leaf, span) in self.writes() {
            let message = format!(
                "this writes `{}`, and the function `{}` may write only its own variables",
                self.states.places.leaves.name(leaf),
                self.name
            );
            self.errors.insert((span, message));
        }
    }

    fn procedure_writes(&mut self, listed: &Listed) {
        let initialised = self.initialised_by_main();
        for (leaf, span) in self.writes() {
            if listed.get(&leaf).is_none_or(|it| it.0 == Mode::In) && !initialised.contains(&leaf) {
                let message = format!(
                    "this writes `{}`, which the `global` clause of `{}` does not list as written",
                    self.states.places.leaves.name(leaf),
                    self.name
                );
                self.errors.insert((span, message));
            }
        }
    }

    /// The `execute` of mSPARK gives these their first values, so it need not list them.
    fn initialised_by_main(&self) -> BTreeSet<Leaf> {
        let (tree, leaves) = (self.states.places.tree, self.states.places.leaves);
        let mut initialised = BTreeSet::new();
        if tree.main == Some(self.id) {
            for part in own_elaboration(tree) {
                if let Part::Statement(statement) = part
                    && let StatementKind::Declare(object, initial) = &statement.kind
                {
                    let has_value = matches!(initial, Initial::Value(_));
                    let all = leaves.of_object(*object);
                    initialised.extend(all.filter(|&it| has_value || leaves.is_array(it)));
                }
            }
        }
        initialised
    }

    fn reads(&mut self, listed: &Listed) {
        for (&leaf, &span) in &self.effects[self.id].reads {
            if !listed.contains_key(&leaf) {
                let message = format!(
                    "`{}` reads `{}` here, which its `Global` does not list",
                    self.name,
                    self.states.places.leaves.name(leaf)
                );
                self.errors.insert((self.own_place(leaf, span), message));
            }
        }
    }

    /// The place of a read, or if that is in another unit, of a call that leads to it.
    fn own_place(&self, leaf: Leaf, read: Span) -> Span {
        let tree = self.states.places.tree;
        let mut units = tree.units.iter().filter(|it| it.origin == Origin::Own);
        if units.any(|unit| unit.name.span.file == read.file) {
            return read;
        }
        let mut calls = calls_in(tree[self.id].parts());
        let call = calls.find(|&(callee, _)| self.effects[callee].reads.contains_key(&leaf));
        call.map_or(read, |(_, span)| span)
    }

    fn outputs(&mut self, listed: &Listed, assigned: &Assigned) {
        let (leaves, summary, name) = (self.states.places.leaves, &assigned[self.id], self.name);
        for (&leaf, &(mode, span)) in listed {
            if mode != Mode::Out || !leaves.is_variable(leaf) {
                continue;
            }
            let output = leaves.name(leaf);
            if let Some(need) = summary.needs.get(&leaf) {
                let message = format!(
                    "`{output}` is only an output of `{name}`, \
                     and may be read here before it is assigned"
                );
                self.errors.insert((need.span(), message));
            } else if !summary.assigns(leaf) {
                let message =
                    format!("`{name}` can return without assigning its output `{output}`");
                self.errors.insert((span, message));
            }
        }
    }
}

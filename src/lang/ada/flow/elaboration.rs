//! Refuses the calls that fail in Ada for a reason that the core does not have.

use super::calls::{Calls, call_at, calls_in};
use super::places::own_elaboration;
use crate::lang::ada::outside_subset;
use crate::lang::ada::typed::{PackageId, Part, StatementKind, SubprogramId, Tree};
use crate::source::{Diagnostic, Span};
use std::collections::{HashMap, HashSet};

pub fn check(tree: &Tree, calls: &Calls, diagnostics: &mut Vec<Diagnostic>) {
    let mut members: HashMap<_, Vec<_>> = HashMap::new();
    for id in tree.subprogram_ids() {
        if let Some(package) = tree[id].home.package {
            members.entry(package).or_default().push(id);
        }
    }
    let order = Order {
        tree,
        calls,
        members,
    };
    order.early_calls(None, own_elaboration(tree), diagnostics);
    for id in tree
        .subprogram_ids()
        .filter(|&id| tree.is_own(tree[id].home))
    {
        order.early_calls(Some(id), tree[id].body.parts(), diagnostics);
        // Each call checks the contract again, and nothing shows that this ends.
        let contracts = tree[id].contracts().into_iter().flat_map(|it| it.parts());
        for (callee, span) in calls_in(contracts.collect()) {
            if calls.in_one_cycle(id, callee) {
                diagnostics.push(outside_subset(
                    "a contract that calls its own function",
                    span,
                ));
            }
        }
    }
}

struct Order<'a> {
    tree: &'a Tree,
    calls: &'a Calls,
    members: HashMap<PackageId, Vec<SubprogramId>>,
}

impl Order<'_> {
    /// Ada raises `Program_Error` if a call leads to a body that stands later in the caller's own
    /// declarations. `caller` is none for the elaboration of the unit.
    fn early_calls(
        &self,
        caller: Option<SubprogramId>,
        code: Vec<Part>,
        errors: &mut Vec<Diagnostic>,
    ) {
        let mut awaited = HashMap::new();
        for part in Part::descendants(code.clone()) {
            for (id, related) in self.completed(part) {
                awaited.entry(id).or_insert(related);
            }
        }
        // What could be called once can be called later too.
        let mut seen = HashSet::new();
        for part in Part::descendants(code) {
            if awaited.is_empty() {
                return;
            }
            for (id, _) in self.completed(part) {
                awaited.remove(&id);
            }
            let Some((callee, span)) = call_at(part) else {
                continue;
            };
            let mut pending = vec![callee];
            while let Some(next) = pending.pop() {
                if let Some(&(place, what)) = awaited.get(&next) {
                    let name = &self.tree[next].name.text;
                    let message = format!("this may call `{name}` before its body is elaborated");
                    let error = Diagnostic::error("initialisation", span, message);
                    errors.push(error.with_related(place, what));
                    break;
                }
                if self.is_inside(next, caller) && seen.insert(next) {
                    pending.extend(self.calls.callees(next));
                }
            }
        }
    }

    /// The subprograms that may be called after this node, each with a place to show.
    fn completed(&self, part: Part) -> Vec<(SubprogramId, (Span, &'static str))> {
        let Part::Statement(statement) = part else {
            return Vec::new();
        };
        match statement.kind {
            StatementKind::Complete(id) => vec![(id, (statement.span, "the body"))],
            StatementKind::Elaborated(package) => {
                let members = self.members.get(&package).into_iter().flatten();
                let declared = |id: SubprogramId| (self.tree[id].name.span, "it is declared here");
                members.map(|&id| (id, declared(id))).collect()
            }
            _ => Vec::new(),
        }
    }

    fn is_inside(&self, id: SubprogramId, outer: Option<SubprogramId>) -> bool {
        let parent = |id: &SubprogramId| self.tree[*id].home.subprogram;
        outer.is_none() || std::iter::successors(parent(&id), parent).any(|it| Some(it) == outer)
    }
}

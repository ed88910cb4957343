//! Reports what a subprogram reads, or hands back, of its own variables without assigning it.

use super::assignment::{Assigned, Need, Summary};
use super::leaves::{Leaf, Leaves};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{ObjectKind, PackageBody, SubprogramId};
use crate::source::{Diagnostic, Span};
use std::collections::HashSet;

/// Gives what is believed of bodies that are not given. Conditions see to the `shadowed` leaves.
pub fn check(
    leaves: &Leaves,
    assigned: &Assigned,
    shadowed: &HashSet<Leaf>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<(String, Span)> {
    let (tree, mut beliefs) = (leaves.tree, Vec::new());
    for (id, summary) in assigned.summaries() {
        if id.is_some_and(|id| !tree.is_own(tree[id].home)) {
            continue;
        }
        for (&leaf, need) in &summary.needs {
            let is_declared_here = match id {
                Some(_) if id != tree.main => leaves.owner(leaf) == id,
                _ => tree.is_own(leaves.home(leaf)),
            };
            let is_input =
                matches!(leaves.kind(leaf), ObjectKind::Parameter(it) if it != Mode::Out);
            match need.is_presumed {
                _ if !is_declared_here || is_input || shadowed.contains(&leaf) => {}
                true => beliefs.push(presumption(leaves, leaf, need)),
                false => errors.push(unassigned_read(leaves, leaf, need)),
            }
        }
        if let Some(id) = id {
            unassigned_results(leaves, id, summary, shadowed, errors);
        }
        for &(package, leaf, span) in &summary.promised {
            let (name, variable) = (&tree[package].name.text, leaves.name(leaf));
            if tree[package].body == PackageBody::Unknown || !tree.is_own(leaves.home(leaf)) {
                beliefs.push((
                    format!("the initialisation of `{variable}` by the elaboration of `{name}`"),
                    span,
                ));
            } else {
                let message = format!(
                    "the elaboration of `{name}` can end without assigning `{variable}`, \
                     which its `Initializes` promises"
                );
                errors.push(Diagnostic::error("initialisation", span, message));
            }
        }
    }
    beliefs
}

fn unassigned_results(
    leaves: &Leaves,
    id: SubprogramId,
    summary: &Summary,
    shadowed: &HashSet<Leaf>,
    errors: &mut Vec<Diagnostic>,
) {
    let (tree, name) = (leaves.tree, &leaves.tree[id].name);
    if summary.falls_off {
        let message = format!("`{}` can reach its end without a `return`", name.text);
        errors.push(Diagnostic::error("initialisation", name.span, message));
    }
    for &leaf in summary.missing.iter().filter(|it| !shadowed.contains(it)) {
        let span = leaves
            .object(leaf)
            .map_or(name.span, |it| tree[it].name.span);
        let message = format!(
            "`{}` can return without assigning `{}`",
            name.text,
            leaves.name(leaf)
        );
        errors.push(Diagnostic::error("initialisation", span, message));
    }
}

pub fn unassigned_read(leaves: &Leaves, leaf: Leaf, need: &Need) -> Diagnostic {
    let name = leaves.name(leaf);
    let assigned = if leaves.is_array(leaf) {
        "wholly assigned"
    } else {
        "assigned"
    };
    match need.call {
        None => {
            let message = format!("`{name}` may be read here before it is {assigned}");
            Diagnostic::error("initialisation", need.read, message)
        }
        Some((call, callee)) => {
            let callee = &leaves.tree[callee].name.text;
            let message = format!("`{callee}` may read `{name}` before it is {assigned}");
            Diagnostic::error("initialisation", call, message)
                .with_related(need.read, "it is read here")
        }
    }
}

pub fn presumption(leaves: &Leaves, leaf: Leaf, need: &Need) -> (String, Span) {
    let name = leaves.name(leaf);
    let phrase = format!(
        "the initialisation of `{name}` by an earlier call of a procedure with no `Global`"
    );
    (phrase, need.span())
}

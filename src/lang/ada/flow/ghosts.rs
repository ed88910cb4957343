//! Ghost code that a policy turns off.
//!
//! The core runs it all the same. That makes no difference if it writes only ghost variables, which
//! SPARK demands and GNAT does not check. It must also end, and leave alone the ghosts that another
//! policy keeps. Those two are believed.

use super::accesses::{Access, accesses};
use super::effects::Effects;
use super::leaves::{Leaf, item_name};
use super::places::{Places, prefix};
use crate::lang::ada::syntax::Name;
use crate::lang::ada::typed::{
    ExpressionKind, Home, Part, Statement, StatementKind, Subprogram, SubprogramId, Tree,
};
use crate::source::{Diagnostic, Span};

/// Gives the belief, if any statement is dropped.
pub fn check(
    places: &Places,
    effects: &Effects,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(String, Span)> {
    let (tree, leaves) = (places.tree, places.leaves);
    if tree.ignored_ghosts.is_empty() {
        return None;
    }
    let mut refuse = |leaf: Leaf, ghost: &Name, span: Span| {
        if !is_ghost(tree, item_name(tree, leaves.item(leaf)), leaves.home(leaf)) {
            let message = format!(
                "this writes `{}`, which is no ghost, for `{}`, which a policy turns off",
                leaves.name(leaf),
                ghost.text
            );
            diagnostics.push(Diagnostic::error("global", span, message));
        }
    };
    let is_own_ghost = |id: SubprogramId| {
        let Subprogram { name, home, .. } = &tree[id];
        tree.is_own(*home) && is_ghost(tree, name, *home)
    };
    for id in tree.subprogram_ids().filter(|&id| is_own_ghost(id)) {
        for (&leaf, &span) in &effects[id].writes {
            refuse(leaf, &tree[id].name, span);
        }
    }
    let mut dropped = None;
    for part in Part::descendants(tree.own_code()) {
        let Part::Statement(statement) = part else {
            continue;
        };
        let Some(ghost) = dropped_for(tree, statement) else {
            continue;
        };
        dropped.get_or_insert(statement.span);
        for access in accesses(places, part) {
            match access {
                Access::Write(place, span) => place.leaves.for_each(|it| refuse(it, ghost, span)),
                Access::Call(callee, _, span) if !is_own_ghost(callee) => {
                    effects[callee]
                        .writes
                        .keys()
                        .for_each(|&it| refuse(it, ghost, span));
                }
                _ => {}
            }
        }
    }
    let phrase =
        "that the ghost code which a policy turns off ends, and writes no ghost that is left on";
    dropped.map(|span| (phrase.to_owned(), span))
}

/// The ghost that the statement assigns or calls, or in whose package body it stands.
fn dropped_for<'a>(tree: &'a Tree, statement: &Statement) -> Option<&'a Name> {
    let named = match &statement.kind {
        StatementKind::Call(call) => Some((&tree[call.callee].name, tree[call.callee].home)),
        StatementKind::Assign(target, _) => {
            match *std::iter::successors(Some(target), |it| prefix(it))
                .last()?
                .kind
            {
                ExpressionKind::Object(object) => Some((&tree[object].name, tree[object].home)),
                _ => None,
            }
        }
        _ => return None,
    };
    let at = statement.span;
    let holds = |all: Span| all.file == at.file && (all.start..all.end).contains(&at.start);
    let around = tree
        .packages
        .iter()
        .filter(|it| it.statements.is_some_and(holds));
    let mut all = named
        .into_iter()
        .chain(around.map(|it| (&it.name, it.home)));
    all.find(|&(name, home)| is_ghost(tree, name, home))
        .map(|(name, _)| name)
}

/// All that a ghost package or subprogram declares is ghost too.
fn is_ghost(tree: &Tree, name: &Name, home: Home) -> bool {
    let package = home.package.map(|id| (&tree[id].name, tree[id].home));
    let subprogram = home.subprogram.map(|id| (&tree[id].name, tree[id].home));
    tree.ignored_ghosts.contains(&name.span)
        || package
            .or(subprogram)
            .is_some_and(|(name, home)| is_ghost(tree, name, home))
}

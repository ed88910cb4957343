//! Ghost code that a policy turns off.
//!
//! The core runs it all the same. That makes no difference if it writes only ghost variables, which
//! SPARK demands and GNAT does not check.

use super::effects::Effects;
use super::leaves::{Leaves, item_name};
use crate::lang::ada::syntax::Name;
use crate::lang::ada::typed::{Home, Tree};
use crate::source::Diagnostic;

pub fn check(leaves: &Leaves, effects: &Effects, diagnostics: &mut Vec<Diagnostic>) {
    let tree = leaves.tree;
    for id in tree.subprogram_ids() {
        let subprogram = &tree[id];
        if !tree.is_own(subprogram.home) || !is_ghost(tree, &subprogram.name, subprogram.home) {
            continue;
        }
        for (&leaf, &span) in &effects[id].writes {
            if !is_ghost(tree, item_name(tree, leaves.item(leaf)), leaves.home(leaf)) {
                let message = format!(
                    "this writes `{}`, which is no ghost, for `{}`, which a policy turns off",
                    leaves.name(leaf),
                    subprogram.name.text
                );
                diagnostics.push(Diagnostic::error("global", span, message));
            }
        }
    }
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

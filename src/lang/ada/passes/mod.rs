//! The passes from the typed tree to the core, one a file, in the order of [`run`].
//!
//! Those that need types work on the typed tree. Those that copy commands work on the core, so that
//! the copies of a loop's body share their variables.

mod audit_checks;
mod close_cuts;
mod draft;
mod evaluate_prefixes;
mod expand_functions;
mod flatten;
mod inline_procedures;
mod insert_checks;
mod ledger;
mod list_beliefs;
mod list_inputs;
mod rotate_loops;
mod unroll_loops;
mod warn_of_gnat;

use super::flow::Flow;
use super::typed::Tree;
use crate::ir::Program;
use crate::source::{Diagnostic, Sources};

pub fn run(
    mut tree: Tree,
    flow: &Flow,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    evaluate_prefixes::run(&mut tree);
    expand_functions::run(&mut tree);
    warn_of_gnat::run(&tree, sources, diagnostics);
    let checks = insert_checks::run(&mut tree);
    let mut draft = flatten::run(&tree, flow, diagnostics);
    rotate_loops::run(&mut draft, diagnostics);
    unroll_loops::run(&mut draft);
    list_inputs::run(&mut draft.program, tree.dialect);
    inline_procedures::run(&mut draft, diagnostics);
    close_cuts::run(&mut draft);
    draft.program.beliefs.extend(list_beliefs::run(&tree, flow));
    audit_checks::run(&draft, &checks, diagnostics);
    draft.program
}

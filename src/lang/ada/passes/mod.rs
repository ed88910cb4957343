//! The passes from the typed tree to the core.

use super::flow::Flow;
use super::typed::Tree;
use crate::ir::Program;
use crate::source::Diagnostic;

pub fn run(_tree: Tree, _flow: &Flow, _diagnostics: &mut Vec<Diagnostic>) -> Program {
    Program::default()
}

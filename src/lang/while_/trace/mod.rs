//! A run, shown by the rules of `coq/While/Semantics.v` or of `coq/While/Course/SmallStep.v`.

mod big;
mod small;
mod state;

use super::Tree;
use super::print::{Printer, Room, Spelling};
use crate::ir::{Binder, VariableId};
use num_bigint::BigInt;
use state::State;
use std::collections::BTreeMap;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The steps of the structural operational semantics.
    Small,
    /// The derivation tree of the natural semantics.
    Big,
}

/// Shows at most `limit` steps or rules of the run from `start`, in which other variables are 0.
/// Each `or` runs its left side if `choose` says so.
pub fn trace(
    tree: &Tree,
    style: Style,
    start: &BTreeMap<String, BigInt>,
    choose: &mut dyn FnMut() -> bool,
    limit: usize,
) -> String {
    let state = State(
        tree.variables
            .iter()
            .map(|(name, _)| start.get(name).cloned().unwrap_or_default())
            .collect(),
    );
    if !state.admits(&tree.precondition) {
        return format!(
            "The precondition does not hold in {}, so nothing runs.\n",
            state.shown(tree)
        );
    }
    let (mut lines, cut) = match style {
        Style::Small => small::steps(tree, state, choose, limit),
        Style::Big => big::derivation(tree, state, choose, limit),
    };
    lines.extend(cut.map(|cut| match cut {
        Cut::Limit => format!("… the trace stops here, at its limit of {limit}"),
        Cut::Depth => "… the trace stops here: it is nested too deeply".to_owned(),
        Cut::Size => "… the trace stops here: a number has grown too large".to_owned(),
    }));
    lines.into_iter().map(|line| line + "\n").collect()
}

/// Why a trace ends before its run does.
#[derive(Clone, Copy)]
enum Cut {
    Limit,
    Depth,
    Size,
}

/// A trace that nests deeper is cut, so that it cannot overflow the stack.
const DEEPEST: usize = 5_000;

impl Spelling for Tree {
    const DOT: char = '.';

    fn variable(&self, variable: VariableId) -> &str {
        &self.variables[variable.0].0
    }

    fn binder<'a>(&'a self, binder: &'a Binder) -> &'a str {
        binder
    }
}

/// The most bytes of a command that a line shows. What runs next stands at its start.
const LONGEST: usize = 120;

fn short(tree: &Tree, print: impl FnOnce(&mut Printer<Tree>) -> fmt::Result) -> String {
    let mut printer = Printer {
        spelling: tree,
        out: Room::of(LONGEST),
    };
    let whole = print(&mut printer).is_ok();
    printer.out.text + if whole { "" } else { "…" }
}

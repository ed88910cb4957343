//! Every run from one state, for tests that compare programs. `run` shows one result only.

use super::{Explorer, Thread};
use crate::interp::State;
use crate::ir::flowchart::{Assertion, Flowchart, Label};
use crate::ir::{Kind, Program};
use std::collections::{BTreeSet, HashSet};

#[derive(Default)]
pub struct Runs {
    pub results: Vec<State>,
    pub reached: BTreeSet<Label>,
    /// Whether one meets an indefinite value.
    pub fails: bool,
}

/// Annotations are not checked.
pub fn runs(program: &Program, chart: &Flowchart, start: State) -> Runs {
    let mut explorer = Explorer::new(program, chart, u64::MAX, 0);
    let (mut runs, mut pending, mut seen) =
        (Runs::default(), vec![Thread::new(start)], HashSet::new());
    while let Some(mut thread) = pending.pop() {
        runs.reached.insert(thread.label);
        if chart.invariants.contains_key(&thread.label)
            && !seen.insert((thread.label, thread.state.clone()))
        {
            continue;
        }
        match explorer
            .operators
            .get(&thread.label)
            .copied()
            .map(|operator| explorer.fire(operator, &mut thread))
        {
            None => runs.results.push(thread.state),
            Some(Ok(targets)) => pending.extend(targets.iter().map(|&label| Thread {
                label,
                ..thread.clone()
            })),
            Some(Err(_)) => runs.fails = true,
        }
    }
    runs
}

pub fn holds(program: &Program, chart: &Flowchart, state: &State, clauses: &[Assertion]) -> bool {
    Explorer::new(program, chart, u64::MAX, 0)
        .values
        .assert(state, Kind::Assertion, clauses)
        .is_ok()
}

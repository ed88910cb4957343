//! The rules about labels.

use super::MOST_OPERATORS;
use crate::ir::flowchart::{Flowchart, Label, Operator, START};
use crate::source::Diagnostic;
use std::collections::{HashMap, HashSet};

pub fn jumps(chart: &Flowchart) -> Vec<Diagnostic> {
    if let Some(operator) = chart.operators.get(MOST_OPERATORS) {
        return vec![Diagnostic::error(
            "limit",
            operator.span,
            format!("there are more than {MOST_OPERATORS} operators"),
        )];
    }
    let mut found = repeated_labels(chart);
    if found.is_empty() {
        found.extend(stray_invariants(chart));
        found.extend(
            chart
                .cycles(|label| !chart.invariants.contains_key(&label))
                .iter()
                .map(|cycle| uncut(cycle)),
        );
        found.extend(unreached(chart));
    }
    found
}

fn repeated_labels(chart: &Flowchart) -> Vec<Diagnostic> {
    let mut seen = HashMap::new();
    let repeated = |operator: &Operator| {
        let first = *seen.entry(operator.label).or_insert(operator.span);
        (first != operator.span).then(|| {
            let message = format!("the label {} marks two operators", operator.label);
            Diagnostic::error("duplicate", operator.span, message).with_related(first, "first here")
        })
    };
    chart.operators.iter().filter_map(repeated).collect()
}

fn stray_invariants(chart: &Flowchart) -> impl Iterator<Item = Diagnostic> {
    let mentioned = chart
        .operators
        .iter()
        .flat_map(|operator| operator.action.targets().chain([operator.label]));
    let labels: HashSet<Label> = mentioned.chain([START]).collect();
    chart
        .invariants
        .iter()
        .filter(move |(label, _)| !labels.contains(label))
        .map(|(label, clauses)| {
            let message =
                format!("this invariant is for the label {label}, which the program does not have");
            Diagnostic::error("undeclared", clauses[0].span, message)
        })
}

fn uncut(cycle: &[&Operator]) -> Diagnostic {
    let label = cycle[0].label;
    Diagnostic::error(
        "cycle",
        cycle[0].span,
        format!("a cycle through the label {label} has no `INV` on it"),
    )
    .with_help(format!(
        "every cycle needs an invariant at one of its labels, such as `INV {label}: true`"
    ))
}

/// A mistyped label ends the program in silence, and shows only in the operators that it cuts off.
fn unreached(chart: &Flowchart) -> Option<Diagnostic> {
    let (mut rest, mut pending) = (chart.by_label(), vec![START]);
    while let Some(label) = pending.pop() {
        pending.extend(
            rest.remove(&label)
                .into_iter()
                .flat_map(|operator| operator.action.targets()),
        );
    }
    let first = rest.into_values().min_by_key(|operator| operator.span)?;
    let message = format!(
        "no path from the label {START} leads to the label {}",
        first.label
    );
    Some(Diagnostic::warning("unreachable", first.span, message))
}

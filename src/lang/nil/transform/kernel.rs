//! Range uniformation: every variable ranges over `0..MaxInt`, and tests and annotations keep it to
//! its old range.
//!
//! No operator of a kernel program can fail. So where a value would have left its range, the run
//! goes to a label whose invariant is `false` and loses control there.

use super::array_free;
use super::builder::{Builder, all, assertion, compare, literal, variable};
use crate::ir::Comparison;
use crate::ir::flowchart::{Action, Assertion, AssertionKind, Flowchart, START};
use crate::lang::shared::Checked;

pub fn kernel(source: &Flowchart) -> Checked<Flowchart> {
    let source = array_free(source)?;
    if source.is_kernel {
        return Ok(source);
    }
    let mut out = Builder::new(&source);
    let in_range = |id| {
        compare(
            variable(id),
            Comparison::Le,
            literal(source[id].top.clone()),
        )
    };
    let narrow: Vec<Assertion> = source
        .variables()
        .filter(|&id| source[id].top < source.max_int)
        .map(in_range)
        .collect();
    // The precondition names every variable, since a kernel program has only those that it
    // mentions.
    out.chart.pre.splice(..0, source.variables().map(in_range));
    out.chart
        .invariants
        .values_mut()
        .for_each(|clauses| drop(clauses.splice(..0, narrow.clone())));
    // A state outside the old ranges was no state, so it gets no run.
    if !narrow.is_empty() {
        out.require(all(narrow), &[]);
    }
    let (start, mut failure) = (out.here, None);
    for operator in &source.operators {
        out.begin(operator)?;
        if operator.label == START {
            out.here = start;
        }
        if let Action::Assign { target, value, .. } = &operator.action
            && let top = &source[*target].top
            && *top < source.max_int
            && !source.stays_below(top, value)
        {
            let failure = *failure.get_or_insert_with(|| out.label());
            out.require(
                compare(value.clone(), Comparison::Le, literal(top.clone())),
                &[failure],
            );
        }
        out.close(operator.action.clone());
    }
    if let Some(label) = failure {
        out.here = label;
        out.close(Action::Goto(Vec::new()));
        out.chart
            .invariants
            .insert(label, vec![assertion(AssertionKind::Constant(false))]);
    }
    out.chart
        .declarations
        .iter_mut()
        .for_each(|declaration| declaration.top = source.max_int.clone());
    Ok(Flowchart {
        is_kernel: true,
        ..out.chart
    })
}

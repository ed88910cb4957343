//! Simplification: no element inside a sum or a difference, and no compound index.
//!
//! An element is lifted into a variable, which fails if it is indefinite. That is right wherever
//! the operator itself would fail. But an indefinite value may be stored in an array or compared
//! for equality, so there each element is tested first, and the result is kept in an array, which
//! can hold an indefinite value.

use super::builder::{Builder, compare, element, literal, variable};
use crate::ir::Comparison;
use crate::ir::flowchart::{Action, AssertionKind, Flowchart, Label, Number};
use crate::lang::shared::Checked;

pub fn simple(source: &Flowchart) -> Checked<Flowchart> {
    let mut out = Builder::new(source);
    for operator in &source.operators {
        out.begin(operator)?;
        let action = match operator.action.clone() {
            Action::Assign {
                target,
                indices,
                value,
                next,
            } => {
                let indices: Vec<Number> = indices
                    .iter()
                    .map(|part| index(&mut out, part, None))
                    .collect();
                let value = if indices.is_empty() {
                    whole(&mut out, &value, None)
                } else {
                    harmless(&mut out, &value)
                };
                Action::Assign {
                    target,
                    indices,
                    value,
                    next,
                }
            }
            Action::If { test, yes, no } => {
                let test = test.map_atoms(&mut |atom| match atom.kind() {
                    AssertionKind::Compare(
                        how @ (Comparison::Eq | Comparison::Ne),
                        left,
                        right,
                    ) => compare(harmless(&mut out, left), *how, harmless(&mut out, right)),
                    AssertionKind::Compare(how, left, right) => compare(
                        whole(&mut out, left, None),
                        *how,
                        whole(&mut out, right, None),
                    ),
                    _ => atom.clone(),
                });
                Action::If { test, yes, no }
            }
            jump => jump,
        };
        out.close(action);
    }
    Ok(out.chart)
}

/// What to do about an indefinite element, instead of failing.
struct Escape {
    /// An expression that is always indefinite.
    indefinite: Number,
    to: Label,
}

/// A simple expression of the same value, definite or not, whose computation never fails.
fn harmless(out: &mut Builder, number: &Number) -> Number {
    if number
        .parts()
        .iter()
        .all(|part| part.innermost_element().is_none())
    {
        return whole(out, number, None);
    }
    let holder = out.temporary("held", &[0.into()], out.chart.max_int.clone());
    let escape = Escape {
        indefinite: element(holder, vec![literal(1)]),
        to: out.label(),
    };
    out.assign(holder, vec![literal(0)], escape.indefinite.clone());
    let value = whole(out, number, Some(&escape));
    out.close(Action::Assign {
        target: holder,
        indices: vec![literal(0)],
        value,
        next: vec![escape.to],
    });
    out.here = escape.to;
    element(holder, vec![literal(0)])
}

/// An element with simple indices, or an expression with no element.
fn whole(out: &mut Builder, number: &Number, escape: Option<&Escape>) -> Number {
    match number.as_element() {
        Some(_) => number.map_parts(|part| index(out, part, escape)),
        None => without_elements(out, number, escape),
    }
}

fn index(out: &mut Builder, number: &Number, escape: Option<&Escape>) -> Number {
    let number = without_elements(out, number, escape);
    if number.is_simple() {
        number
    } else {
        lifted(out, number)
    }
}

fn without_elements(out: &mut Builder, number: &Number, escape: Option<&Escape>) -> Number {
    if number.as_element().is_none() {
        return number.map_parts(|part| without_elements(out, part, escape));
    }
    let element = whole(out, number, escape);
    if let Some(Escape { indefinite, to }) = escape {
        out.require(
            compare(element.clone(), Comparison::Ne, indefinite.clone()),
            &[*to],
        );
    }
    lifted(out, element)
}

fn lifted(out: &mut Builder, number: Number) -> Number {
    let temporary = out.temporary("t", &[], out.chart.max_int.clone());
    out.assign(temporary, Vec::new(), number);
    variable(temporary)
}

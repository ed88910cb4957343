//! Annotations about the variables that stand for arrays.

use super::builder::{Builder, all, any, assertion, compare, not, variable};
use super::cells::{Cells, is_set};
use crate::ir::flowchart::{Assertion, AssertionKind, Number, NumberKind};
use crate::ir::{Binder, Comparison, Quantifier};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// A comparison is split into at most this many cases. Past that a quantifier names each element's
/// value, which keeps the size linear but is harder to prove things about.
const MOST_CASES: usize = 256;
/// For all annotations together.
const MOST_SPELT_OUT: usize = 500_000;

pub fn unfold(cells: &Cells, out: &mut Builder) -> Checked<()> {
    let mut chart = out.chart.clone();
    let mut unfolder = Unfolder {
        cells,
        out,
        binders: Vec::new(),
        spelt_out: 0,
    };
    for clause in chart
        .pre
        .iter_mut()
        .chain(&mut chart.post)
        .chain(chart.invariants.values_mut().flatten())
    {
        let span = clause.span;
        *clause = clause.map_atoms(&mut |atom| unfolder.atom(atom));
        if unfolder.spelt_out > MOST_SPELT_OUT {
            return reject(
                "limit",
                span,
                format!("the annotations would unfold into more than {MOST_SPELT_OUT} cases"),
            );
        }
    }
    out.chart = chart;
    Ok(())
}

struct Unfolder<'a> {
    cells: &'a Cells<'a>,
    out: &'a mut Builder,
    /// The fresh quantified variables, by how many others of them stand round each.
    binders: Vec<Binder>,
    spelt_out: usize,
}

impl Unfolder<'_> {
    fn atom(&mut self, atom: &Assertion) -> Assertion {
        let is_partial = |side: &Number| side.innermost_element().is_some();
        let mut definite = |how, sides: &[&Number]| {
            all(self.definite(
                how,
                &sides.iter().copied().cloned().collect::<Vec<_>>(),
                MOST_CASES,
                0,
            ))
        };
        match atom.kind() {
            AssertionKind::Defined(number) => definite(None, &[number]),
            AssertionKind::Compare(_, left, right) if !is_partial(left) && !is_partial(right) => {
                atom.clone()
            }
            AssertionKind::Compare(how @ (Comparison::Eq | Comparison::Ne), left, right) => {
                let mut ways = vec![definite(Some(Comparison::Eq), &[left, right])];
                if is_partial(left) && is_partial(right) {
                    ways.push(all(vec![
                        not(definite(None, &[left])),
                        not(definite(None, &[right])),
                    ]));
                }
                if *how == Comparison::Eq {
                    any(ways)
                } else {
                    not(any(ways))
                }
            }
            AssertionKind::Compare(how, left, right) => definite(Some(*how), &[left, right]),
            _ => atom.clone(),
        }
    }

    /// Conjuncts which say that the `sides` are definite, and that the two compare as `how` says.
    fn definite(
        &mut self,
        how: Option<Comparison>,
        sides: &[Number],
        room: usize,
        depth: usize,
    ) -> Vec<Assertion> {
        let element = sides
            .iter()
            .find_map(Number::innermost_element)
            .filter(|_| self.spelt_out <= MOST_SPELT_OUT);
        let Some((element, (array, indices))) = element.zip(element.and_then(Number::as_element))
        else {
            return how
                .map(|how| compare(sides[0].clone(), how, sides[1].clone()))
                .into_iter()
                .collect();
        };
        let candidates = self.cells.candidates(array, indices);
        self.spelt_out += candidates.len();
        let with = |value: &Number| {
            sides
                .iter()
                .map(|side| replaced(side, element, value))
                .collect::<Vec<_>>()
        };
        if candidates.len() <= room {
            let room = room / candidates.len().max(1);
            let cases = candidates.into_iter().map(|(cell, equations)| {
                all([
                    equations,
                    vec![is_set(cell.flag)],
                    self.definite(how, &with(&variable(cell.value)), room, depth),
                ]
                .concat())
            });
            return vec![any(cases.collect())];
        }
        if depth == self.binders.len() {
            self.binders
                .push(self.out.name(&format!("v{}", depth + 1)).into());
        }
        let binder = self.binders[depth].clone();
        let value = Number::new(NumberKind::Quantified(binder.clone()), Span::default());
        let cases = candidates.into_iter().map(|(cell, equations)| {
            all([
                equations,
                vec![
                    is_set(cell.flag),
                    compare(value.clone(), Comparison::Eq, variable(cell.value)),
                ],
            ]
            .concat())
        });
        let body = all([
            vec![any(cases.collect())],
            self.definite(how, &with(&value), room, depth + 1),
        ]
        .concat());
        vec![assertion(AssertionKind::Quantify(
            Quantifier::Exists,
            binder,
            body,
        ))]
    }
}

fn replaced(number: &Number, old: &Number, new: &Number) -> Number {
    if number == old {
        new.clone()
    } else {
        number.map_parts(|part| replaced(part, old, new))
    }
}

//! Array elimination: each element becomes a variable for its value, and one that says whether it
//! is definite.

use super::annotations;
use super::builder::{Builder, all, any, compare, literal, not, set, variable};
use super::cells::{Cell, Cells, is_set};
use crate::ir::flowchart::{Action, Assertion, AssertionKind, Flowchart, Label, Number};
use crate::ir::{Comparison, VariableId};
use crate::lang::shared::Checked;
use crate::source::Span;

pub fn array_free(source: &Flowchart) -> Checked<Flowchart> {
    let mut out = Builder::new(source);
    let cells = Cells::unfold(source, &mut out)?;
    annotations::unfold(&cells, &mut out)?;
    let mut unfolder = Unfolder {
        source,
        cells: &cells,
        out,
        failure: None,
    };
    for operator in &source.operators {
        unfolder.out.begin(operator)?;
        unfolder.action(&operator.action);
    }
    let Unfolder {
        mut out, failure, ..
    } = unfolder;
    if let Some(label) = failure {
        let trap = out.declare(
            "indefinite",
            Vec::new(),
            0.into(),
            Span {
                start: usize::MAX,
                end: usize::MAX,
                ..Span::default()
            },
        );
        out.here = label;
        out.close(set(trap, literal(1), &[]));
    }
    Ok(out.chart)
}

struct Unfolder<'a> {
    source: &'a Flowchart,
    cells: &'a Cells<'a>,
    out: Builder,
    /// Where a run goes that would have met an indefinite value. It fails there on a value out of
    /// range.
    failure: Option<Label>,
}

impl Unfolder<'_> {
    fn action(&mut self, action: &Action) {
        let mut needed = Vec::new();
        let last = match action {
            Action::Assign {
                target,
                indices,
                value,
                next,
            } if !indices.is_empty() => {
                return self.update(*target, indices, value, next);
            }
            Action::Assign {
                target,
                value,
                next,
                ..
            } => set(*target, self.load(value, &mut needed), next),
            Action::If { test, yes, no } => {
                let test = test.map_atoms(&mut |atom| self.comparison(atom, &mut needed));
                Action::If {
                    test,
                    yes: yes.clone(),
                    no: no.clone(),
                }
            }
            Action::Goto(_) => action.clone(),
        };
        if !needed.is_empty() {
            let failure = self.failure();
            self.out.require(all(needed), &[failure]);
        }
        self.out.close(last);
    }

    /// Adds to `needed` what must hold for it not to be absurd.
    fn comparison(&mut self, atom: &Assertion, needed: &mut Vec<Assertion>) -> Assertion {
        let AssertionKind::Compare(how, left, right) = atom.kind() else {
            return atom.clone();
        };
        let (mut one, mut other) = (Vec::new(), Vec::new());
        let (left, right) = (self.load(left, &mut one), self.load(right, &mut other));
        let definite = [one.clone(), other.clone()].concat();
        if definite.is_empty() || !matches!(how, Comparison::Eq | Comparison::Ne) {
            needed.extend(definite);
            return compare(left, *how, right);
        }
        let mut ways = vec![all(
            [definite, vec![compare(left, Comparison::Eq, right)]].concat()
        )];
        if !one.is_empty() && !other.is_empty() {
            ways.push(all(vec![not(all(one)), not(all(other))]));
        }
        if *how == Comparison::Eq {
            any(ways)
        } else {
            not(any(ways))
        }
    }

    fn update(&mut self, array: VariableId, indices: &[Number], value: &Number, next: &[Label]) {
        let (mut placed, mut storable) = (Vec::new(), Vec::new());
        let indices: Vec<Number> = indices
            .iter()
            .map(|index| self.load(index, &mut placed))
            .collect();
        let (loaded, top) = (self.load(value, &mut storable), &self.source[array].top);
        if *top < self.source.max_int && !self.source.stays_below(top, value) {
            storable.push(compare(
                loaded.clone(),
                Comparison::Le,
                literal(top.clone()),
            ));
        }
        let write = |out: &mut Builder, cell: &Cell| {
            let erase = (!storable.is_empty()).then(|| out.label());
            if let Some(erase) = erase {
                out.require(all(storable.clone()), &[erase]);
            }
            out.assign(cell.value, Vec::new(), loaded.clone());
            out.close(set(cell.flag, literal(1), next));
            if let Some(erase) = erase {
                out.here = erase;
                out.close(set(cell.flag, literal(0), next));
            }
        };
        self.dispatch(array, &indices, placed, None, write);
    }

    /// An expression with no element, which has the same value when all that is added to `definite`
    /// holds.
    fn load(&mut self, number: &Number, definite: &mut Vec<Assertion>) -> Number {
        let Some((array, indices)) = number.as_element() else {
            return number.map_parts(|part| self.load(part, definite));
        };
        let mut placed = Vec::new();
        let indices: Vec<Number> = indices
            .iter()
            .map(|index| self.load(index, &mut placed))
            .collect();
        if let [(cell, equations)] = &self.cells.candidates(array, &indices)[..] {
            definite.extend(
                placed
                    .into_iter()
                    .chain(equations.clone())
                    .chain([is_set(cell.flag)]),
            );
            return variable(cell.value);
        }
        let value = self
            .out
            .temporary("value", &[], self.source.max_int.clone());
        let (found, after) = (self.out.temporary("found", &[], 1.into()), self.out.label());
        self.out.assign(found, Vec::new(), literal(0));
        self.dispatch(array, &indices, placed, Some(after), |out, cell| {
            out.assign(value, Vec::new(), variable(cell.value));
            out.close(set(found, variable(cell.flag), &[after]));
        });
        self.out.here = after;
        definite.push(is_set(found));
        variable(value)
    }

    /// Writes `hit` for the cell at `indices`. When there is none, or `placed` does not hold, goes
    /// to `miss` or fails.
    fn dispatch(
        &mut self,
        array: VariableId,
        indices: &[Number],
        placed: Vec<Assertion>,
        miss: Option<Label>,
        hit: impl Fn(&mut Builder, &Cell),
    ) {
        if !placed.is_empty() {
            let miss = miss.unwrap_or_else(|| self.failure());
            self.out.require(all(placed), &[miss]);
        }
        for (cell, equations) in self.cells.candidates(array, indices) {
            if equations.is_empty() {
                return hit(&mut self.out, cell);
            }
            let other = self.out.label();
            self.out.require(all(equations), &[other]);
            hit(&mut self.out, cell);
            self.out.here = other;
        }
        let miss = miss.unwrap_or_else(|| self.failure());
        self.out.close(Action::Goto(vec![miss]));
    }

    fn failure(&mut self) -> Label {
        *self.failure.get_or_insert_with(|| self.out.label())
    }
}

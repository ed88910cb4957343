//! Symbolic states, and how two are joined. Mirrors `coq/Generator/Paths.v`.

use super::fact::for_all_indices;
use super::{Fact, Known, Origin};
use crate::ir::{Comparison, Formula, Moment, Program, Symbol, Term, VariableId};
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The symbol that stands for each variable's value. One with no entry still has its first.
#[derive(Clone, Debug, Default)]
pub struct Names(Arc<BTreeMap<VariableId, Symbol>>);

impl Names {
    pub fn get(&self, variable: VariableId) -> Symbol {
        self.0
            .get(&variable)
            .copied()
            .unwrap_or(variable.at(Moment::START))
    }

    /// The variables that have been given a symbol.
    pub fn entries(&self) -> impl Iterator<Item = (VariableId, Symbol)> {
        self.0.iter().map(|(&variable, &symbol)| (variable, symbol))
    }

    pub fn set(&mut self, variable: VariableId, symbol: Symbol) {
        Arc::make_mut(&mut self.0).insert(variable, symbol);
    }
}

/// One way of reaching a point of the program.
#[derive(Clone, Debug)]
pub struct Path {
    pub known: Known,
    pub names: Names,
    /// No symbol on this path has this moment or a later one.
    next: u32,
}

impl Path {
    pub fn start() -> Path {
        Path {
            known: Known::default(),
            names: Names::default(),
            next: Moment::START.0 + 1,
        }
    }

    pub fn learn(&mut self, formula: Formula, origin: Origin, span: Span) {
        self.known.push(Fact {
            formula,
            origin,
            span,
        });
    }

    /// Gives each variable a new version, of which nothing is known.
    pub fn forget(&mut self, variables: impl IntoIterator<Item = VariableId>) {
        for variable in variables {
            self.names.set(variable, variable.at(Moment(self.next)));
        }
        self.next += 1;
    }

    /// The path that is one or the other of two that both grew from `base`.
    pub fn join(
        program: &Program,
        base: &Known,
        sides: [Option<Path>; 2],
        span: Span,
    ) -> Option<Path> {
        let [Some(left), Some(right)] = sides else {
            return sides.into_iter().flatten().next();
        };
        let named: BTreeSet<VariableId> = left
            .names
            .0
            .keys()
            .chain(right.names.0.keys())
            .copied()
            .collect();
        let differing: Vec<_> = named
            .into_iter()
            .filter(|&v| left.names.get(v) != right.names.get(v))
            .collect();
        let mut joined = Path {
            known: base.clone(),
            names: left.names.clone(),
            next: left.next.max(right.next),
        };
        joined.forget(differing.iter().copied());
        let side = |path: &Path| {
            let learnt = path
                .known
                .since(base.len())
                .into_iter()
                .map(|fact| fact.formula.clone());
            let carried = differing.iter().map(|&variable| {
                for_all_indices(program[variable].ty.rank(), span, |indices| {
                    let cell =
                        |names: &Names| Term::read(names.get(variable), indices.to_vec(), span);
                    cell(&joined.names).compare(Comparison::Eq, cell(&path.names))
                })
            });
            Formula::all(learnt.chain(carried), span)
        };
        let either = side(&left).or(side(&right));
        joined.learn(either, Origin::Join, span);
        Some(joined)
    }
}

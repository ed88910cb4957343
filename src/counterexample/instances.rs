//! A condition with instances in place of its quantifiers over arrays, on which a solver is slow
//! and unsure.
//!
//! The two need not be equivalent, since every model is held against the condition itself.

use super::ranges::with_ranges;
use crate::interp::{Extent, extents, positions};
use crate::ir::{
    Argument, Binary, Binder, Bound, Comparison, Connective, Dimension, Formula, FormulaKind, Node,
    Program, Quantifier, Rewrite, Symbol, Term, TermKind,
};
use crate::planner::whole_variable;
use crate::source::Span;
use crate::vc::{Condition, Fact, Known, Origin, Slice};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// An array of up to this many cells has them all in a model. A larger one has those that the
/// condition names.
const MOST_CELLS: u64 = 256;
/// A quantifier over a larger array is confined to this many values.
const WINDOW: u8 = 8;
const MOST_INSTANCES: usize = 12_000;

pub struct Instances {
    pub condition: Condition,
    /// All its facts, among which are the types of the cells.
    pub slice: Slice,
    /// The indices of the cells that a model should give, for each symbol.
    pub cells: BTreeMap<Symbol, Vec<Vec<Term>>>,
    /// Whether some states were left out, so that there may be a model although this has none.
    pub confined: bool,
}

impl Instances {
    pub fn new(program: &Program, original: &Condition) -> Instances {
        let mut ranged = Ranges {
            program,
            limits: Vec::new(),
            room: MOST_INSTANCES,
        };
        let goal = ranged.formula(&with_ranges(&original.goal));
        let facts: Vec<Formula> = original
            .known
            .since(0)
            .iter()
            .map(|fact| ranged.formula(&with_ranges(&fact.formula)))
            .collect();
        let cells = cells(program, facts.iter().chain([&goal]));
        let mut everywhere = Everywhere(&cells);
        let types = cells.iter().flat_map(|(&symbol, cells)| {
            let range = &program[symbol.variable].ty.cell.range;
            cells.iter().map(move |indices| {
                Term::read(symbol, indices.clone(), Span::default()).lies_in(range)
            })
        });
        let (confined, mut known) = (!ranged.limits.is_empty(), Known::default());
        for formula in facts
            .iter()
            .map(|fact| everywhere.formula(fact))
            .chain(ranged.limits)
            .chain(types)
        {
            known.push(Fact {
                formula,
                origin: Origin::Assumed,
                span: original.span,
            });
        }
        let slice = Slice {
            typed: BTreeSet::new(),
            facts: (0..known.len()).collect(),
        };
        Instances {
            condition: Condition {
                known,
                goal,
                ..original.clone()
            },
            slice,
            cells,
            confined,
        }
    }
}

/// The bounds of a scalar or of a small array.
fn small_extents(program: &Program, symbol: Symbol) -> Option<Vec<Extent>> {
    let ty = &program[symbol.variable].ty;
    let is_fixed = |dimension: &Dimension| {
        matches!(
            (&dimension.first, &dimension.last),
            (Bound::Fixed(_), Bound::Fixed(_))
        )
    };
    Some(extents(program, ty, |_| None))
        .filter(|all| ty.dimensions.iter().all(is_fixed) && Extent::volume(all) <= MOST_CELLS)
}

fn reads(formula: &Formula) -> impl Iterator<Item = (Symbol, &Vec<Term>)> {
    Node::from(formula)
        .terms()
        .filter_map(|term| match term.kind() {
            TermKind::Read(symbol, indices) => Some((*symbol, indices)),
            _ => None,
        })
}

fn uses(term: &Term, is_wanted: impl Fn(&Binder) -> bool) -> bool {
    Node::from(term)
        .terms()
        .any(|part| matches!(part.kind(), TermKind::Bound(binder) if is_wanted(binder)))
}

fn cells<'a>(
    program: &Program,
    formulas: impl Iterator<Item = &'a Formula>,
) -> BTreeMap<Symbol, Vec<Vec<Term>>> {
    let (mut symbols, mut named, mut seen) = (BTreeMap::new(), Vec::new(), HashSet::new());
    for (symbol, indices) in formulas.flat_map(reads) {
        let is_large = symbols
            .entry(symbol)
            .or_insert_with(|| small_extents(program, symbol))
            .is_none();
        if is_large && !indices.iter().any(|index| uses(index, |_| true)) && seen.insert(indices) {
            named.push(indices.clone());
        }
    }
    let numbers = |indices: Vec<_>| {
        indices
            .into_iter()
            .map(|index| Term::number(index, Span::default()))
            .collect()
    };
    let cells = |(symbol, small): (Symbol, Option<Vec<Extent>>)| match small {
        Some(bounds) => (symbol, positions(&bounds).map(numbers).collect()),
        None => (
            symbol,
            named
                .iter()
                .filter(|at| at.len() == program[symbol.variable].ty.rank())
                .cloned()
                .collect(),
        ),
    };
    symbols.into_iter().map(cells).collect()
}

/// Spells out the quantifiers with a range whose variable is an index.
struct Ranges<'a> {
    program: &'a Program,
    /// What keeps long ranges within the instances that they were given.
    limits: Vec<Formula>,
    room: usize,
}

impl Ranges<'_> {
    fn values(
        &mut self,
        binder: &Binder,
        low: &Term,
        high: &Term,
        body: &Formula,
    ) -> Option<Vec<Term>> {
        let mut indexed = Vec::new();
        for (symbol, indices) in reads(body) {
            let places = indices
                .iter()
                .enumerate()
                .filter(|(_, index)| uses(index, |other| other == binder));
            indexed.extend(places.map(|(place, _)| {
                small_extents(self.program, symbol).map(|all| all[place].clone())
            }));
        }
        if indexed.is_empty() || self.room == 0 || uses(low, |_| true) || uses(high, |_| true) {
            return None;
        }
        let number = |value| Term::number(value, low.span);
        let written = low.as_number().zip(high.as_number()).map(|(a, b)| Extent {
            first: a.clone(),
            last: b.clone(),
        });
        let hull = indexed.into_iter().reduce(|a, b| {
            a.zip(b).map(|(a, b)| Extent {
                first: a.first.min(b.first),
                last: a.last.max(b.last),
            })
        });
        Some(match (written, hull.flatten()) {
            (Some(written), _) if written.len() <= MOST_CELLS.into() => {
                written.indices().map(number).collect()
            }
            (_, Some(hull)) if hull.len() <= MOST_CELLS.into() => hull
                .indices()
                .map(number)
                .chain([low.clone(), high.clone()])
                .collect(),
            (written, _) => {
                let nth = |offset: u8| low.clone().binary(Binary::Add, number(offset.into()));
                self.limits.push(if written.is_some() {
                    Formula::truth(true, low.span)
                } else {
                    high.clone().compare(Comparison::Lt, nth(WINDOW))
                });
                (0..WINDOW).map(nth).collect()
            }
        })
    }
}

impl Rewrite for Ranges<'_> {
    fn formula(&mut self, formula: &Formula) -> Formula {
        let FormulaKind::Ranged(quantifier, binder, low, high, body) = formula.kind() else {
            return formula.rewrite_parts(self);
        };
        let Some(values) = self.values(binder, low, high, body) else {
            return formula.clone();
        };
        self.room = self.room.saturating_sub(values.len());
        let instances = values.into_iter().map(|value| {
            let (inside, holds) = (
                value.between(low.clone(), high.clone()),
                self.formula(&body.instantiated(&[(binder.clone(), value)])),
            );
            if *quantifier == Quantifier::All {
                inside.implies(holds)
            } else {
                inside.and(holds)
            }
        });
        let instances: Vec<Formula> = instances.collect();
        if *quantifier == Quantifier::All {
            balanced(&instances, Formula::and, true)
        } else {
            balanced(&instances, Formula::or, false)
        }
    }
}

/// Spells out what is said of every cell, for the cells of the model.
struct Everywhere<'a>(&'a BTreeMap<Symbol, Vec<Vec<Term>>>);

impl Rewrite for Everywhere<'_> {
    fn formula(&mut self, formula: &Formula) -> Formula {
        match Agreement::of(formula) {
            Some(agreement) => agreement.at(self.0[&agreement.arrays[0]].iter().cloned()),
            None => formula.rewrite_parts(self),
        }
    }
}

/// `forall k. [guard ->] a k = b k`, as the generator says that an array is kept.
pub struct Agreement<'a> {
    pub arrays: [Symbol; 2],
    binders: Vec<Binder>,
    body: &'a Formula,
}

impl<'a> Agreement<'a> {
    pub fn of(formula: &'a Formula) -> Option<Self> {
        let (mut binders, mut body) = (Vec::new(), formula);
        while let FormulaKind::Unbounded(Quantifier::All, binder, inner) = body.kind() {
            binders.push(binder.clone());
            body = inner;
        }
        let conclusion = match body.kind() {
            FormulaKind::Connect(Connective::Implies, _, conclusion) => conclusion,
            _ => body,
        };
        let FormulaKind::Compare(Comparison::Eq, left, right) = conclusion.kind() else {
            return None;
        };
        let array = |term: &Term| {
            whole_variable(&Argument {
                binders: binders.clone(),
                cell: term.clone(),
            })
        };
        let arrays = [array(left).filter(|_| !binders.is_empty())?, array(right)?];
        Some(Agreement {
            arrays,
            binders,
            body,
        })
    }

    /// What it says of these cells.
    pub fn at(&self, cells: impl Iterator<Item = Vec<Term>>) -> Formula {
        let instance = |indices: Vec<Term>| {
            self.body.instantiated(
                &self
                    .binders
                    .iter()
                    .cloned()
                    .zip(indices)
                    .collect::<Vec<_>>(),
            )
        };
        balanced(&cells.map(instance).collect::<Vec<_>>(), Formula::and, true)
    }
}

/// Joins formulas into a shallow tree, which prints far shorter than a list does.
fn balanced(parts: &[Formula], join: fn(Formula, Formula) -> Formula, if_none: bool) -> Formula {
    match parts {
        [] => Formula::truth(if_none, Span::default()),
        [only] => only.clone(),
        _ => {
            let (left, right) = parts.split_at(parts.len() / 2);
            join(
                balanced(left, join, if_none),
                balanced(right, join, if_none),
            )
        }
    }
}

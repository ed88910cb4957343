//! Makes a list of facts short enough to read, by removing versions of variables that need no name.

use super::shapes::{as_between, as_same_cells};
use crate::ir::{
    Argument, Comparison, Connective, Formula, FormulaKind, Literals, Node, Program, Symbol, Term,
    TermKind,
};
use std::collections::{BTreeSet, HashMap, HashSet};

/// A value is put in for a variable unless that makes the facts longer by more nodes than this.
const MOST_GROWTH: usize = 12;

/// Formulas that all hold, each with a note that it keeps.
pub type Facts<N> = Vec<(Formula, N)>;

pub fn symbols(formula: &Formula) -> impl Iterator<Item = Symbol> {
    Node::from(formula).symbols()
}

/// Takes time in proportion to `limit`, however much the formula shares.
pub fn is_larger(formula: &Formula, limit: usize) -> bool {
    Node::from(formula).descendants().nth(limit).is_some()
}

/// The parts that `connective` joins. A range stays whole.
pub fn parts(formula: &Formula, connective: Connective) -> Vec<Formula> {
    let (mut pending, mut found) = (vec![formula], Vec::new());
    while let Some(part) = pending.pop() {
        match part.kind() {
            FormulaKind::Truth(true) if connective == Connective::And => {}
            FormulaKind::Connect(how, left, right)
                if *how == connective && as_between(part).is_none() =>
            {
                pending.extend([right, left])
            }
            _ => found.push(part.clone()),
        }
    }
    found
}

pub struct Tidier<'a> {
    pub program: &'a Program,
    /// Whether facts that no longer matter may go. A condition keeps them.
    pub forgets: bool,
}

impl Tidier<'_> {
    /// Removes each equation for which `may_go` allows it, and puts its other side in for the
    /// symbol, also in `goal`.
    pub fn substitute<N>(
        &self,
        facts: &mut Facts<N>,
        goal: &mut [Formula],
        may_go: &dyn Fn(Symbol, &N) -> bool,
    ) {
        let mut place = 0;
        while let Some((fact, note)) = facts.get(place) {
            let uses = |symbol| {
                let all = facts.iter().map(|(fact, _)| fact).chain(goal.iter());
                all.flat_map(symbols).filter(|used| *used == symbol).count() - 1
            };
            let is_short = |(symbol, value): &(Symbol, Argument)| {
                let size = Node::from(&value.cell).descendants().count();
                may_go(*symbol, note) && uses(*symbol) * (size - 1) <= size + MOST_GROWTH
            };
            let Some(solved) = self.solutions(fact).into_iter().find(is_short) else {
                place += 1;
                continue;
            };
            facts.remove(place);
            for formula in facts
                .iter_mut()
                .map(|(fact, _)| fact)
                .chain(goal.iter_mut())
            {
                *formula = formula.substituted(std::slice::from_ref(&solved));
            }
        }
        let mut seen = HashSet::new();
        facts.retain(|(fact, _)| !is_idle(fact) && seen.insert(fact.clone()));
    }

    /// The symbols to which `fact` gives a value.
    fn solutions(&self, fact: &Formula) -> Vec<(Symbol, Argument)> {
        let (mut body, mut binders) = (fact, Vec::new());
        while let (FormulaKind::Unbounded(_, binder, inner), Some(_)) =
            (body.kind(), as_same_cells(fact))
        {
            binders.push(binder.clone());
            body = inner;
        }
        let FormulaKind::Compare(Comparison::Eq, left, right) = body.kind() else {
            return Vec::new();
        };
        let solve = |(side, value): (&Term, &Term)| {
            let TermKind::Read(symbol, indices) = side.kind() else {
                return None;
            };
            // A literal would turn into its position where nothing is left to tell its type.
            let keeps_type = self.program[symbol.variable].ty.cell.literals == Literals::Numbers
                || matches!(value.kind(), TermKind::Read(..));
            let is_solved = indices.len() == binders.len()
                && Node::from(value).symbols().all(|used| used != *symbol);
            (keeps_type && is_solved).then(|| {
                (
                    *symbol,
                    Argument {
                        binders: binders.clone(),
                        cell: value.clone(),
                    },
                )
            })
        };
        [(left, right), (right, left)]
            .into_iter()
            .filter_map(solve)
            .collect()
    }

    /// Tidies each side of the disjunctions in which branches met. What is not `needed` there, and
    /// stands in no other fact, is that side's own.
    pub fn branches<N>(&self, facts: &mut Facts<N>, needed: &dyn Fn(Symbol) -> bool) {
        let mut mentions: HashMap<Symbol, usize> = HashMap::new();
        for symbol in facts
            .iter()
            .flat_map(|(fact, _)| symbols(fact).collect::<BTreeSet<_>>())
        {
            *mentions.entry(symbol).or_default() += 1;
        }
        let needed = |symbol| needed(symbol) || mentions[&symbol] > 1;
        for (fact, _) in facts.iter_mut() {
            let sides = parts(fact, Connective::Or);
            if sides.len() == 1 {
                continue;
            }
            let side = |side: &Formula| {
                let mut inner: Facts<()> = parts(side, Connective::And)
                    .into_iter()
                    .map(|part| (part, ()))
                    .collect();
                self.substitute(&mut inner, &mut [], &|symbol, _| !needed(symbol));
                self.branches(&mut inner, &needed);
                if self.forgets {
                    drop_stale(&mut inner, &needed);
                }
                Formula::all(inner.into_iter().map(|(part, _)| part), side.span)
            };
            let sides: Vec<Formula> = sides.iter().map(side).collect();
            let is_true = |side: &Formula| matches!(side.kind(), FormulaKind::Truth(true));
            let either = sides.iter().find(|side| is_true(side)).cloned();
            *fact = either.unwrap_or_else(|| Formula::any(sides.into_iter(), fact.span));
        }
        facts.retain(|(fact, _)| !is_idle(fact));
    }
}

fn is_idle(fact: &Formula) -> bool {
    match fact.kind() {
        FormulaKind::Compare(Comparison::Eq | Comparison::Le | Comparison::Ge, left, right)
            if left == right =>
        {
            true
        }
        FormulaKind::Compare(how, left, right) => left
            .as_number()
            .zip(right.as_number())
            .is_some_and(|(left, right)| how.apply(left, right)),
        kind => matches!(kind, FormulaKind::Truth(true)),
    }
}

/// Drops the facts about versions that are not `needed`, unless a newer version that matters was
/// computed from them.
pub fn drop_stale<N>(facts: &mut Facts<N>, needed: &dyn Fn(Symbol) -> bool) {
    let mut sources = BTreeSet::new();
    for (fact, _) in facts.iter().rev() {
        let newest = symbols(fact)
            .filter(|symbol| needed(*symbol) || sources.contains(symbol))
            .map(|s| s.moment)
            .max();
        sources.extend(
            symbols(fact).filter(|symbol| !needed(*symbol) && Some(symbol.moment) < newest),
        );
    }
    facts.retain(|(fact, _)| {
        symbols(fact).all(needed) || symbols(fact).any(|symbol| sources.contains(&symbol))
    });
}

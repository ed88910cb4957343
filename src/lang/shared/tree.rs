//! For the front ends that lower a parse tree as it is.

use crate::ir::{Connective, Formula, FormulaKind};
use pest::RuleType;
use pest::iterators::Pair;

/// The children of `pair` that `rule` matched.
pub fn parts<'i, R: RuleType>(pair: &Pair<'i, R>, rule: R) -> impl Iterator<Item = Pair<'i, R>> + use<'i, R> {
    pair.clone().into_inner().filter(move |part| part.as_rule() == rule)
}

/// The child that `rule` matched, which the grammar demands.
pub fn only<'i, R: RuleType>(pair: &Pair<'i, R>, rule: R) -> Pair<'i, R> {
    parts(pair, rule).next().expect("the grammar demands this part")
}

pub fn first<'i, R: RuleType>(pair: &Pair<'i, R>) -> Pair<'i, R> {
    pair.clone().into_inner().next().expect("the grammar demands a part")
}

pub fn last<'i, R: RuleType>(pair: &Pair<'i, R>) -> Pair<'i, R> {
    pair.clone().into_inner().next_back().expect("the grammar demands a part")
}

/// The clauses of an assertion, each of which gives its own condition.
pub fn conjuncts(assertion: Formula) -> Vec<Formula> {
    let (mut pending, mut clauses) = (vec![assertion], Vec::new());
    while let Some(formula) = pending.pop() {
        match formula.kind() {
            FormulaKind::Connect(Connective::And, left, right) => pending.extend([right.clone(), left.clone()]),
            _ => clauses.push(formula),
        }
    }
    clauses
}

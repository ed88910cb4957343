//! Recognising what the core spells out at length.

use crate::ir::{
    Binder, Comparison, Connective, Formula, FormulaKind, Quantifier, Symbol, Term, TermKind,
};
use num_traits::Zero;

pub fn is_zero(term: &Term) -> bool {
    term.as_number().is_some_and(Zero::is_zero)
}

pub fn are_bound(indices: &[Term], binders: &[Binder]) -> bool {
    indices.len() == binders.len()
        && indices
            .iter()
            .zip(binders)
            .all(|(index, binder)| matches!(index.kind(), TermKind::Bound(b) if b == binder))
}

/// The three terms of `low <= term <= high`.
pub fn as_between(formula: &Formula) -> Option<(&Term, &Term, &Term)> {
    let FormulaKind::Connect(Connective::And, above, below) = formula.kind() else {
        return None;
    };
    match (above.kind(), below.kind()) {
        (
            FormulaKind::Compare(Comparison::Le, low, term),
            FormulaKind::Compare(Comparison::Le, same, high),
        ) if term == same => Some((low, term, high)),
        _ => None,
    }
}

/// The two scalars that it says are equal, or the two arrays that it says agree at all indices.
pub fn as_same_cells(formula: &Formula) -> Option<(Symbol, Symbol)> {
    let (mut body, mut binders) = (formula, Vec::new());
    while let FormulaKind::Unbounded(Quantifier::All, binder, inner) = body.kind() {
        binders.push(binder.clone());
        body = inner;
    }
    let whole = |term: &Term| match term.kind() {
        TermKind::Read(symbol, indices) if are_bound(indices, &binders) => Some(*symbol),
        _ => None,
    };
    let FormulaKind::Compare(Comparison::Eq, left, right) = body.kind() else {
        return None;
    };
    whole(left).zip(whole(right))
}

//! What a proof knows at a point of the program.

use crate::ir::{
    Binder, Comparison, Formula, FormulaKind, Kind, ProcedureId, Program, Quantifier, Symbol, Term,
    TermKind,
};
use crate::source::Span;
use std::sync::Arc;

/// A closed formula over versions of variables, with no `Within` or `Provided` in it.
#[derive(Clone, Debug)]
pub struct Fact {
    pub formula: Formula,
    pub origin: Origin,
    pub span: Span,
}

/// Why a fact is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Precondition,
    Invariant,
    /// The test of a branch or loop, or its opposite.
    Test,
    /// The postcondition of a callee.
    Promised(ProcedureId),
    /// A check that was passed, or that an assumed assertion includes.
    Checked(Kind),
    Assumed,
    /// Gives a new version its value, in one cell or in all.
    Defines(Symbol),
    /// The other cells of the new version are as they were.
    Keeps(Symbol),
    /// A disjunction of what each of two paths learnt.
    Join,
}

/// A stack of facts that shares its older part with the stacks that it grew from.
#[derive(Clone, Debug, Default)]
pub struct Known(Option<Arc<Link>>);

#[derive(Debug)]
struct Link {
    fact: Fact,
    depth: usize,
    older: Known,
}

impl Known {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.depth)
    }

    pub fn push(&mut self, fact: Fact) {
        let older = std::mem::take(self);
        self.0 = Some(Arc::new(Link {
            fact,
            depth: older.len() + 1,
            older,
        }));
    }

    /// Newest first, each with its place: the oldest fact has place 0. A fact has one address in
    /// all stacks.
    pub fn newest_first(&self) -> impl Iterator<Item = (usize, &Fact)> {
        std::iter::successors(self.0.as_deref(), |link| link.older.0.as_deref())
            .map(|link| (link.depth - 1, &link.fact))
    }

    /// The facts from `place` on, oldest first.
    pub fn since(&self, place: usize) -> Vec<&Fact> {
        let mut facts: Vec<&Fact> = self
            .newest_first()
            .take(self.len() - place)
            .map(|(_, fact)| fact)
            .collect();
        facts.reverse();
        facts
    }
}

/// A long stack would overflow the call stack if it were dropped by recursion.
impl Drop for Known {
    fn drop(&mut self) {
        while let Some(mut link) = self.0.take().and_then(Arc::into_inner) {
            self.0 = link.older.0.take();
        }
    }
}

/// `left = right`, with one case for each branch of a conditional `right`.
pub fn equals(left: &Term, right: &Term) -> Formula {
    match right.kind() {
        TermKind::If(test, yes, no) if test.is_bounded() => test
            .clone()
            .and(equals(left, yes))
            .or(test.negated().and(equals(left, no))),
        _ => left.clone().compare(Comparison::Eq, right.clone()),
    }
}

/// That every cell of `symbol` lies in its variable's range, even outside an array's bounds.
pub fn type_fact(program: &Program, symbol: Symbol) -> Formula {
    let variable = &program[symbol.variable];
    let span = variable.span;
    for_all_indices(variable.ty.rank(), span, |indices| {
        Term::read(symbol, indices.to_vec(), span).lies_in(&variable.ty.cell.range)
    })
}

pub(super) fn for_all_indices(
    rank: usize,
    span: Span,
    claim: impl FnOnce(&[Term]) -> Formula,
) -> Formula {
    let binder = |place: usize| {
        Binder::from(if rank == 1 {
            "k".to_owned()
        } else {
            format!("k{}", place + 1)
        })
    };
    let indices: Vec<Term> = (0..rank)
        .map(|place| Term::bound(binder(place), span))
        .collect();
    (0..rank).rev().fold(claim(&indices), |body, place| {
        Formula::new(
            FormulaKind::Unbounded(Quantifier::All, binder(place), body),
            span,
        )
    })
}

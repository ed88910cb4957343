//! Checks that types, literals and guards settle alone, and that so give no condition. Mirrors
//! `coq/Generator/Obvious.v`.

use crate::ir::Quantifier::All;
use crate::ir::{
    Binary, Binder, Comparison, Connective, Formula, FormulaKind, Program, Range, Term, TermKind,
};

pub fn is_obvious(program: &Program, formula: &Formula) -> bool {
    Estimates {
        program,
        binders: Vec::new(),
        guards: Vec::new(),
    }
    .settle(formula)
}

/// Coq tells only such terms to be the same.
fn is_arithmetic(term: &Term) -> bool {
    match term.kind() {
        TermKind::Number(_) | TermKind::Bound(_) => true,
        TermKind::Read(_, indices) => indices.iter().all(is_arithmetic),
        TermKind::Binary(_, left, right) => is_arithmetic(left) && is_arithmetic(right),
        _ => false,
    }
}

struct Estimates<'a> {
    program: &'a Program,
    binders: Vec<(&'a Binder, Range)>,
    /// The conjuncts of the guards round the formula, up to the nearest quantifier.
    guards: Vec<&'a Formula>,
}

impl<'a> Estimates<'a> {
    fn settle(&mut self, formula: &'a Formula) -> bool {
        match formula.kind() {
            FormulaKind::Truth(value) => *value,
            FormulaKind::Compare(Comparison::Le, left, right) => {
                self.apart(left, right, 0)
                    || (self.guards.contains(&formula)
                        && is_arithmetic(left)
                        && is_arithmetic(right))
            }
            FormulaKind::Compare(Comparison::Ne, left, right) => {
                self.apart(left, right, 1) || self.apart(right, left, 1)
            }
            FormulaKind::Connect(Connective::And, left, right) => {
                self.settle(left) && self.settle(right)
            }
            FormulaKind::Connect(Connective::Implies, guard, right) => {
                let outer = self.guards.len();
                self.suppose(guard);
                let settled = self.settle(right);
                self.guards.truncate(outer);
                settled
            }
            FormulaKind::Ranged(All, binder, low, high, body) => {
                let range = Range {
                    low: self.estimate(low).low,
                    high: self.estimate(high).high,
                };
                self.under(binder, range, body)
            }
            FormulaKind::Unbounded(All, binder, body) => self.under(binder, Range::default(), body),
            _ => false,
        }
    }

    fn suppose(&mut self, guard: &'a Formula) {
        match guard.kind() {
            FormulaKind::Connect(Connective::And, left, right) => {
                [left, right].into_iter().for_each(|f| self.suppose(f))
            }
            _ => self.guards.push(guard),
        }
    }

    fn under(&mut self, binder: &'a Binder, range: Range, body: &'a Formula) -> bool {
        self.binders.push((binder, range));
        let outer = std::mem::take(&mut self.guards);
        let settled = self.settle(body);
        self.guards = outer;
        self.binders.pop();
        settled
    }

    /// Whether `lower + gap <= upper`.
    fn apart(&self, lower: &Term, upper: &Term, gap: u8) -> bool {
        self.estimate(lower)
            .high
            .zip(self.estimate(upper).low)
            .is_some_and(|(most, least)| most + gap <= least)
    }

    fn estimate(&self, term: &Term) -> Range {
        let naturals = || Range {
            low: Some(0.into()),
            high: None,
        };
        let is_natural = |term| naturals().includes(&self.estimate(term));
        match term.kind() {
            TermKind::Number(value) => Range::new(value.clone(), value.clone()),
            TermKind::Read(symbol, _) => self.program[symbol.variable].ty.cell.range.clone(),
            TermKind::Bound(binder) => {
                let entry = self.binders.iter().rev().find(|(name, _)| *name == binder);
                entry.map(|(_, range)| range.clone()).unwrap_or_default()
            }
            TermKind::If(_, yes, no) => {
                let (yes, no) = (self.estimate(yes), self.estimate(no));
                Range {
                    low: yes.low.zip(no.low).map(|(a, b)| a.min(b)),
                    high: yes.high.zip(no.high).map(|(a, b)| a.max(b)),
                }
            }
            TermKind::Binary(Binary::Max, left, _) if is_natural(left) => naturals(),
            TermKind::Binary(Binary::Add | Binary::Multiply, left, right)
                if is_natural(left) && is_natural(right) =>
            {
                naturals()
            }
            _ => Range::default(),
        }
    }
}

//! Showing simple checks safe with no solver, by the ranges of terms under the guards round them.

use crate::ir::{
    Binary, Comparison, Connective, Formula, FormulaKind, Program, Quantifier, Range, Term, TermKind, Unary,
};
use num_bigint::BigInt;
use num_traits::Signed;

/// How many comparisons may be chained to bound a term.
const DEPTH: u8 = 2;

/// Whether `goal` is seen to follow from `facts` and the types.
pub fn follows(program: &Program, facts: &[Formula], goal: &Formula) -> bool {
    let mut context = Context { program, comparisons: Vec::new() };
    facts.iter().for_each(|fact| context.assume(fact));
    context.shows(goal)
}

#[derive(Clone)]
struct Context<'a> {
    program: &'a Program,
    /// Each is here in both directions.
    comparisons: Vec<(Term, Comparison, Term)>,
}

impl Context<'_> {
    fn assume(&mut self, fact: &Formula) {
        match fact.kind() {
            FormulaKind::Compare(how, left, right) => {
                let mirrored = match how {
                    Comparison::Eq | Comparison::Ne => *how,
                    Comparison::Lt => Comparison::Gt,
                    Comparison::Le => Comparison::Ge,
                    Comparison::Gt => Comparison::Lt,
                    Comparison::Ge => Comparison::Le,
                };
                self.comparisons.extend([(left.clone(), *how, right.clone()), (right.clone(), mirrored, left.clone())]);
            }
            FormulaKind::Connect(Connective::And | Connective::StrictAnd, left, right) => {
                self.assume(left);
                self.assume(right);
            }
            FormulaKind::Not(inner) => match inner.kind() {
                FormulaKind::Connect(Connective::Or | Connective::StrictOr, left, right) => {
                    self.assume(&left.negated().and(right.negated()))
                }
                FormulaKind::Compare(..) => self.assume(&inner.negated()),
                FormulaKind::Not(fact) => self.assume(fact),
                _ => {}
            },
            _ => {}
        }
    }

    fn shows(&self, goal: &Formula) -> bool {
        let mut inner = self.clone();
        match goal.kind() {
            FormulaKind::Truth(value) => *value,
            FormulaKind::Compare(how, left, right) => self.compares(left, *how, right),
            FormulaKind::Connect(Connective::And | Connective::StrictAnd, left, right) => {
                self.shows(left) && self.shows(right)
            }
            FormulaKind::Connect(Connective::Or | Connective::StrictOr, left, right) => {
                self.shows(left) || self.shows(right)
            }
            FormulaKind::Connect(Connective::Implies, guard, rest) => {
                inner.assume(guard);
                inner.shows(rest)
            }
            FormulaKind::Ranged(Quantifier::All, binder, _, _, body)
            | FormulaKind::Unbounded(Quantifier::All, binder, body) => {
                // No source spells this name, so what is known of an outer variable cannot be taken for this one's.
                let fresh = Term::bound(format!("{binder} {}", self.comparisons.len()).into(), goal.span);
                inner.assume(&match goal.kind() {
                    FormulaKind::Ranged(_, _, low, high, _) => fresh.between(low.clone(), high.clone()),
                    _ => fresh.clone().compare(Comparison::Eq, fresh.clone()),
                });
                inner.shows(&body.instantiated(&[(binder.clone(), fresh)]))
            }
            _ => false,
        }
    }

    fn compares(&self, left: &Term, how: Comparison, right: &Term) -> bool {
        let stated = |how| self.comparisons.iter().any(|(a, stated, b)| (a, *stated, b) == (left, how, right));
        let gap = self.range(&right.clone().binary(Binary::Subtract, left.clone()), DEPTH);
        let at_least = |least: i8| gap.low.as_ref().is_some_and(|low| *low >= least.into());
        let at_most = |most: i8| gap.high.as_ref().is_some_and(|high| *high <= most.into());
        let (less, greater) = (stated(Comparison::Lt) || at_least(1), stated(Comparison::Gt) || at_most(-1));
        stated(how)
            || match how {
                Comparison::Eq => at_least(0) && at_most(0),
                Comparison::Ne => less || greater,
                Comparison::Lt => less,
                Comparison::Le => less || at_least(0),
                Comparison::Gt => greater,
                Comparison::Ge => greater || at_most(0),
            }
    }

    fn range(&self, term: &Term, depth: u8) -> Range {
        let Range { mut low, mut high } = self.own_range(term, depth);
        for (_, how, other) in self.comparisons.iter().filter(|(known, ..)| depth > 0 && known == term) {
            let (other, strict) =
                (self.range(other, depth - 1), u8::from(matches!(how, Comparison::Lt | Comparison::Gt)));
            if matches!(how, Comparison::Eq | Comparison::Ge | Comparison::Gt) {
                low = low.into_iter().chain(other.low.map(|least| least + strict)).max();
            }
            if matches!(how, Comparison::Eq | Comparison::Le | Comparison::Lt) {
                high = high.into_iter().chain(other.high.map(|most| most - strict)).min();
            }
        }
        Range { low, high }
    }

    fn own_range(&self, term: &Term, depth: u8) -> Range {
        let negated = |range: Range| Range { low: range.high.map(|n| -n), high: range.low.map(|n| -n) };
        let sum = |a: Range, b: Range| Range {
            low: a.low.zip(b.low).map(|(a, b)| a + b),
            high: a.high.zip(b.high).map(|(a, b)| a + b),
        };
        match term.kind() {
            TermKind::Number(value) => Range::new(value.clone(), value.clone()),
            TermKind::Read(symbol, _) => self.program[symbol.variable].ty.cell.range.clone(),
            TermKind::Apply(function, _) => self.program[*function].result.range.clone(),
            TermKind::Unary(Unary::Negate, inner) => negated(self.range(inner, depth)),
            TermKind::Binary(operator, left, right) => {
                let (left, right) = (self.range(left, depth), self.range(right, depth));
                let is_positive = right.low.as_ref().is_some_and(Signed::is_positive);
                match operator {
                    Binary::Add => sum(left, right),
                    Binary::Subtract => sum(left, negated(right)),
                    Binary::Mod if is_positive => {
                        Range { low: Some(BigInt::ZERO), high: right.high.map(|most| most - 1u8) }
                    }
                    Binary::Multiply | Binary::Min | Binary::Max => corners(*operator, left, right).unwrap_or_default(),
                    Binary::Quot | Binary::Div if is_positive => corners(*operator, left, right).unwrap_or_default(),
                    _ => Range::default(),
                }
            }
            _ => Range::default(),
        }
    }
}

/// For an operator that has its extremes where its operands have theirs.
fn corners(operator: Binary, left: Range, right: Range) -> Option<Range> {
    let (left, right) = ([left.low?, left.high?], [right.low?, right.high?]);
    let values: Vec<BigInt> =
        left.iter().flat_map(|a| right.iter().map(move |b| operator.apply(a, b))).collect::<Option<_>>()?;
    Some(Range { low: values.iter().min().cloned(), high: values.iter().max().cloned() })
}

//! Giving a quantifier over all integers the range that its guard implies, so that evaluation can
//! decide it.

use crate::ir::{
    Binder, Comparison, Connective, Formula, FormulaKind, Node, Quantifier, Rewrite, Term, TermKind,
};

/// An equivalent formula: `forall p, q . 1 <= p and p <= q and q <= n => …` has both range over
/// `1 .. n`.
pub fn with_ranges(formula: &Formula) -> Formula {
    Limit.formula(formula)
}

struct Limit;

impl Rewrite for Limit {
    fn formula(&mut self, formula: &Formula) -> Formula {
        let limited = match formula.kind() {
            FormulaKind::Unbounded(quantifier, binder, body) => range(*quantifier, binder, body)
                .map(|(low, high)| {
                    Formula::new(
                        FormulaKind::Ranged(
                            *quantifier,
                            binder.clone(),
                            low,
                            high,
                            self.formula(body),
                        ),
                        formula.span,
                    )
                }),
            _ => None,
        };
        limited.unwrap_or_else(|| formula.rewrite_parts(self))
    }
}

fn range(quantifier: Quantifier, binder: &Binder, mut body: &Formula) -> Option<(Term, Term)> {
    let mut guard = Guard {
        binders: vec![binder.clone()],
        ordered: Vec::new(),
    };
    loop {
        body = match (body.kind(), quantifier) {
            (FormulaKind::Unbounded(inner, other, rest), _)
                if *inner == quantifier
                    && !guard.binders.contains(other)
                    && guard.ordered.is_empty() =>
            {
                guard.binders.push(other.clone());
                rest
            }
            (FormulaKind::Connect(Connective::Implies, premise, rest), Quantifier::All) => {
                guard.add(premise);
                rest
            }
            (_, Quantifier::All) => break,
            (_, Quantifier::Exists) => break guard.add(body),
        };
    }
    let (variable, depth) = (Term::bound(binder.clone(), body.span), guard.binders.len());
    guard
        .limit(&variable, false, depth)
        .zip(guard.limit(&variable, true, depth))
}

/// What must hold for a value of the quantified variables to matter.
struct Guard {
    binders: Vec<Binder>,
    /// In each pair the first is at most the second.
    ordered: Vec<(Term, Term)>,
}

impl Guard {
    fn add(&mut self, conjunct: &Formula) {
        match conjunct.kind() {
            FormulaKind::Connect(Connective::And | Connective::StrictAnd, left, right) => {
                self.add(left);
                self.add(right);
            }
            FormulaKind::Compare(how, left, right) => {
                if matches!(how, Comparison::Lt | Comparison::Le | Comparison::Eq) {
                    self.ordered.push((left.clone(), right.clone()));
                }
                if matches!(how, Comparison::Gt | Comparison::Ge | Comparison::Eq) {
                    self.ordered.push((right.clone(), left.clone()));
                }
            }
            _ => {}
        }
    }

    /// A term on one side of `term` that has none of our variables, through at most `depth`
    /// comparisons.
    fn limit(&self, term: &Term, above: bool, depth: usize) -> Option<Term> {
        let is_ours = |part: &Term| matches!(part.kind(), TermKind::Bound(binder) if self.binders.contains(binder));
        if !Node::from(term).terms().any(is_ours) {
            return Some(term.clone());
        }
        let pairs = self.ordered.iter().map(|(lower, upper)| {
            if above {
                (lower, upper)
            } else {
                (upper, lower)
            }
        });
        pairs
            .filter(|(near, _)| depth > 0 && *near == term)
            .find_map(|(_, far)| self.limit(far, above, depth - 1))
    }
}

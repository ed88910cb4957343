//! The shapes of formulas, as the prover's rules see them.

use crate::ir::Comparison::Le;
use crate::ir::{Binder, Connective, Formula, FormulaKind, Node, Quantifier, Term, TermKind};
use crate::source::Span;

/// A formula's outermost connective. A quantifier's range has moved into its body.
pub enum Shape {
    Atomic,
    Not(Formula),
    And(Formula, Formula),
    Or(Formula, Formula),
    Implies(Formula, Formula),
    Iff(Formula, Formula),
    All(Binder, Formula),
    Exists(Binder, Formula),
}

pub fn shape(formula: &Formula) -> Shape {
    match formula.kind().clone() {
        FormulaKind::Truth(_) | FormulaKind::Compare(..) => Shape::Atomic,
        FormulaKind::Not(inner) => Shape::Not(inner),
        FormulaKind::Connect(Connective::And | Connective::StrictAnd, left, right) => {
            Shape::And(left, right)
        }
        FormulaKind::Connect(Connective::Or | Connective::StrictOr, left, right) => {
            Shape::Or(left, right)
        }
        FormulaKind::Connect(Connective::Implies, left, right) => Shape::Implies(left, right),
        FormulaKind::Connect(Connective::Iff, left, right) => Shape::Iff(left, right),
        FormulaKind::Unbounded(Quantifier::All, binder, body) => Shape::All(binder, body),
        FormulaKind::Unbounded(Quantifier::Exists, binder, body) => Shape::Exists(binder, body),
        FormulaKind::Ranged(quantifier, binder, low, high, body) => {
            let inside = variable(&binder).between(low, high);
            match quantifier {
                Quantifier::All => Shape::All(binder, inside.implies(body)),
                Quantifier::Exists => Shape::Exists(binder, inside.and(body)),
            }
        }
    }
}

/// Whether it has no quantifier outside its terms.
pub fn is_ground(formula: &Formula) -> bool {
    match formula.kind() {
        FormulaKind::Truth(_) | FormulaKind::Compare(..) => true,
        FormulaKind::Not(inner) => is_ground(inner),
        FormulaKind::Connect(_, left, right) => is_ground(left) && is_ground(right),
        FormulaKind::Ranged(..) | FormulaKind::Unbounded(..) => false,
    }
}

/// Whether bit-blasting takes `term` as an unknown.
pub fn is_atom(term: &Term) -> bool {
    match term.kind() {
        TermKind::Number(_) | TermKind::Unary(..) | TermKind::Binary(..) => false,
        TermKind::If(test, ..) => !is_ground(test),
        _ => true,
    }
}

pub fn not(formula: Formula) -> Formula {
    let span = formula.span;
    Formula::new(FormulaKind::Not(formula), span)
}

pub fn variable(binder: &Binder) -> Term {
    Term::bound(binder.clone(), Span::default())
}

/// What `classically` in `coq/Automation/Logic.v` makes of a formula, if it applies.
pub fn inwards(formula: &Formula) -> Option<Formula> {
    let negated = match shape(formula) {
        Shape::Implies(left, right) => return Some(not(left).or(right)),
        Shape::Iff(left, right) => {
            return Some(
                left.clone()
                    .and(right.clone())
                    .or(not(left).and(not(right))),
            );
        }
        Shape::Not(inner) => inner,
        _ => return None,
    };
    let dual = |quantifier| {
        if quantifier == Quantifier::All {
            Quantifier::Exists
        } else {
            Quantifier::All
        }
    };
    let kind = match (negated.kind().clone(), shape(&negated)) {
        (FormulaKind::Ranged(quantifier, binder, low, high, body), _) => {
            FormulaKind::Ranged(dual(quantifier), binder, low, high, not(body))
        }
        (FormulaKind::Unbounded(quantifier, binder, body), _) => {
            match range_first(quantifier, &binder, &body) {
                Some((low, high, body)) => {
                    FormulaKind::Ranged(dual(quantifier), binder, low, high, not(body))
                }
                None => FormulaKind::Unbounded(dual(quantifier), binder, not(body)),
            }
        }
        (_, Shape::Not(inner)) => return Some(inner),
        (_, Shape::And(left, right)) => return Some(not(left).or(not(right))),
        (_, Shape::Or(left, right)) => return Some(not(left).and(not(right))),
        (_, Shape::Implies(left, right)) => return Some(left.and(not(right))),
        (_, Shape::Iff(left, right)) => {
            return Some(
                left.clone()
                    .and(not(right.clone()))
                    .or(not(left).and(right)),
            );
        }
        _ => return None,
    };
    Some(Formula::new(kind, formula.span))
}

/// To Coq, `forall k, a <= k /\ k <= b -> P` is a quantifier over a range, however the source wrote
/// it.
fn range_first(
    quantifier: Quantifier,
    binder: &Binder,
    body: &Formula,
) -> Option<(Term, Term, Formula)> {
    let ((Quantifier::All, Shape::Implies(guard, rest))
    | (Quantifier::Exists, Shape::And(guard, rest))) = (quantifier, shape(body))
    else {
        return None;
    };
    let Shape::And(above, below) = shape(&guard) else {
        return None;
    };
    let (FormulaKind::Compare(Le, low, one), FormulaKind::Compare(Le, other, high)) =
        (above.kind(), below.kind())
    else {
        return None;
    };
    let bound = variable(binder);
    let free = |limit: &Term| !mentions(limit, binder);
    (*one == bound && *other == bound && free(low) && free(high))
        .then(|| (low.clone(), high.clone(), rest))
}

pub fn mentions(term: &Term, binder: &Binder) -> bool {
    Node::from(term)
        .terms()
        .any(|part| matches!(part.kind(), TermKind::Bound(b) if b == binder))
}

/// Numbers the hypotheses and variables that one proof introduces.
#[derive(Clone, Default)]
pub struct Fresh(usize);

impl Fresh {
    pub fn local(&mut self) -> usize {
        self.0 += 1;
        self.0
    }

    /// A new variable, and `body` with it in the place of `binder`.
    pub fn fix(&mut self, binder: &Binder, body: &Formula) -> (Binder, Formula) {
        let name = Binder::from(format!("{binder}#{}", self.local()));
        let body = body.instantiated(&[(binder.clone(), variable(&name))]);
        (name, body)
    }
}

/// Whether [`Fresh::fix`] made it.
pub fn is_fixed(binder: &Binder) -> bool {
    binder.contains('#')
}

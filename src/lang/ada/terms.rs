//! Builders for the terms and formulas that the lowering makes up itself. They compute what is
//! constant, and never drop an operand that is evaluated.

use crate::ir::{
    Binary, Command, CommandKind, Comparison, Connective, Formula, FormulaKind, Kind, Label, Node,
    Range, Term, TermKind,
};
use crate::source::Span;
use num_bigint::BigInt;
use num_traits::Zero;

pub fn add(left: &Term, right: &Term) -> Term {
    match (left.as_number(), right.as_number()) {
        (Some(a), Some(b)) => Term::number(a + b, left.span),
        (_, Some(b)) if b.is_zero() => left.clone(),
        (_, Some(b)) if *b < BigInt::ZERO => left
            .clone()
            .binary(Binary::Subtract, Term::number(-b, right.span)),
        _ => left.clone().binary(Binary::Add, right.clone()),
    }
}

pub fn subtract(left: &Term, right: &Term) -> Term {
    match right.as_number() {
        Some(number) => plus(left, -number),
        None if left == right && !can_fail(left) => Term::number(0, left.span),
        None => left.clone().binary(Binary::Subtract, right.clone()),
    }
}

pub fn plus(term: &Term, amount: impl Into<BigInt>) -> Term {
    add(term, &Term::number(amount, term.span))
}

pub fn compare(left: &Term, comparison: Comparison, right: &Term) -> Formula {
    match (left.as_number(), right.as_number()) {
        (Some(a), Some(b)) => Formula::truth(comparison.apply(a, b), left.span),
        _ if left == right && !can_fail(left) => {
            Formula::truth(comparison.apply(&BigInt::ZERO, &BigInt::ZERO), left.span)
        }
        _ => left.clone().compare(comparison, right.clone()),
    }
}

pub fn truth(formula: &Formula) -> Option<bool> {
    match formula.kind() {
        FormulaKind::Truth(value) => Some(*value),
        _ => None,
    }
}

pub fn not(formula: &Formula) -> Formula {
    truth(formula).map_or_else(
        || formula.negated(),
        |value| Formula::truth(!value, formula.span),
    )
}

pub fn and(left: Formula, right: Formula) -> Formula {
    match (truth(&left), truth(&right)) {
        (Some(true), _) => right,
        (Some(false), _) | (_, Some(true)) => left,
        _ => left.and(right),
    }
}

pub fn or(left: Formula, right: Formula) -> Formula {
    match (truth(&left), truth(&right)) {
        (Some(false), _) => right,
        (Some(true), _) | (_, Some(false)) => left,
        _ => left.or(right),
    }
}

pub fn implies(left: Formula, right: Formula) -> Formula {
    match (truth(&left), truth(&right)) {
        (Some(true), _) => right,
        (Some(false), _) => Formula::truth(true, right.span),
        (_, Some(true)) if !can_fail(&left) => right,
        _ => left.implies(right),
    }
}

pub fn all(formulas: impl IntoIterator<Item = Formula>, span: Span) -> Formula {
    formulas.into_iter().fold(Formula::truth(true, span), and)
}

pub fn any(formulas: impl IntoIterator<Item = Formula>, span: Span) -> Formula {
    formulas.into_iter().fold(Formula::truth(false, span), or)
}

pub fn choose(test: &Formula, yes: impl FnOnce() -> Term, no: impl FnOnce() -> Term) -> Term {
    match truth(test) {
        Some(true) => yes(),
        Some(false) => no(),
        None => Term::new(TermKind::If(test.clone(), yes(), no()), test.span),
    }
}

/// A Boolean's position.
pub fn as_term(formula: &Formula) -> Term {
    let number = |value| move || Term::number(value, formula.span);
    choose(formula, number(1), number(0))
}

/// That a Boolean is `True`.
pub fn as_formula(term: &Term) -> Formula {
    let formula = match term.kind() {
        TermKind::If(test, yes, no) => {
            let (yes, no) = (as_formula(yes), as_formula(no));
            match (truth(&yes), truth(&no)) {
                (Some(true), Some(false)) => return test.clone().placed(term.span),
                (_, Some(true)) => test.clone().implies(yes),
                (_, Some(false)) => test.clone().and(yes),
                (Some(true), _) => test.clone().or(no),
                // Repeating the test at each level of nesting would double the size.
                _ if exceeds(test, 200) => term
                    .clone()
                    .compare(Comparison::Eq, Term::number(1, term.span)),
                _ => test
                    .clone()
                    .implies(yes)
                    .and(bare_formula(test).negated().implies(no)),
            }
        }
        _ => compare(term, Comparison::Eq, &Term::number(1, term.span)),
    };
    formula.placed(term.span)
}

/// Whether evaluating it makes any check.
pub fn can_fail<'a>(node: impl Into<Node<'a>>) -> bool {
    node.into().terms().any(|term| match term.kind() {
        TermKind::Read(_, indices) => !indices.is_empty(),
        TermKind::Binary(operator, _, right) if operator.divides() => {
            right.as_number().is_none_or(Zero::is_zero)
        }
        TermKind::Binary(operator, ..) => *operator == Binary::Power,
        TermKind::Apply(..) | TermKind::Within(..) | TermKind::Provided(..) => true,
        _ => false,
    })
}

/// Whether it has more than so many nodes when written out.
pub fn exceeds<'a>(node: impl Into<Node<'a>>, nodes: usize) -> bool {
    node.into().descendants().nth(nodes).is_some()
}

/// The same value, for a second use after the checks have been made once.
pub fn bare(term: &Term) -> Term {
    term.renamed(|symbol| symbol)
}

pub fn bare_formula(formula: &Formula) -> Formula {
    formula.renamed(|symbol| symbol)
}

/// Holds whenever `formula` can be evaluated.
pub fn defined(formula: Formula) -> Formula {
    let span = formula.span;
    implies(formula, Formula::truth(true, span))
}

pub fn defined_term(term: &Term) -> Formula {
    defined(
        term.clone()
            .compare(Comparison::Eq, Term::number(0, term.span)),
    )
}

/// `formula`, whose evaluation first checks `proviso`. The check rides on the term that is
/// evaluated first.
pub fn provided(kind: Kind, proviso: &Formula, formula: &Formula) -> Formula {
    let carrying = |term: &Term| {
        Term::new(
            TermKind::Provided(kind, proviso.clone(), term.clone()),
            term.span,
        )
    };
    let zero = Term::number(0, formula.span);
    let rebuilt = match formula.kind() {
        FormulaKind::Compare(how, left, right) => {
            FormulaKind::Compare(*how, carrying(left), right.clone())
        }
        FormulaKind::Not(inner) => FormulaKind::Not(provided(kind, proviso, inner)),
        FormulaKind::Connect(how, left, right) => {
            FormulaKind::Connect(*how, provided(kind, proviso, left), right.clone())
        }
        FormulaKind::Ranged(quantifier, binder, low, high, body) => FormulaKind::Ranged(
            *quantifier,
            binder.clone(),
            carrying(low),
            high.clone(),
            body.clone(),
        ),
        FormulaKind::Truth(_) | FormulaKind::Unbounded(..) => FormulaKind::Connect(
            Connective::And,
            carrying(&zero).compare(Comparison::Le, zero),
            formula.clone(),
        ),
    };
    Formula::new(rebuilt, formula.span)
}

/// The integers from one term to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: Term,
    pub high: Term,
}

impl Interval {
    pub fn single(term: &Term) -> Interval {
        Interval {
            low: term.clone(),
            high: term.clone(),
        }
    }

    pub fn of(range: &Range, span: Span) -> Option<Interval> {
        Some(Interval {
            low: Term::number(range.low.clone()?, span),
            high: Term::number(range.high.clone()?, span),
        })
    }

    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Interval {
        Interval {
            low: change(&self.low),
            high: change(&self.high),
        }
    }

    pub fn numbers(&self) -> Option<(&BigInt, &BigInt)> {
        self.low.as_number().zip(self.high.as_number())
    }

    pub fn length(&self) -> Term {
        let count = match self.low.as_number() {
            Some(low) => plus(&self.high, 1 - low),
            None => plus(&subtract(&self.high, &self.low), 1),
        };
        match count.as_number() {
            Some(count) => Term::number(count.max(&BigInt::ZERO).clone(), self.low.span),
            None => Term::number(0, count.span).binary(Binary::Max, count),
        }
    }

    pub fn not_empty(&self) -> Formula {
        compare(&self.low, Comparison::Le, &self.high)
    }

    pub fn contains(&self, term: &Term) -> Formula {
        if self.low == self.high {
            return compare(term, Comparison::Eq, &self.low);
        }
        and(
            compare(&self.low, Comparison::Le, term),
            compare(&bare(term), Comparison::Le, &self.high),
        )
        .placed(term.span)
    }

    /// An empty interval lies inside any other.
    pub fn includes(&self, inner: &Interval) -> Formula {
        let ends = inner.map(bare);
        let inside = and(
            compare(&self.low, Comparison::Le, &ends.low),
            compare(&ends.high, Comparison::Le, &self.high),
        );
        implies(inner.not_empty(), inside)
    }

    pub fn same(&self, other: &Interval) -> Formula {
        and(
            compare(&self.low, Comparison::Eq, &other.low),
            compare(&self.high, Comparison::Eq, &other.high),
        )
    }
}

/// Leaves the block with this label unless the test holds.
pub fn exit_unless(test: &Formula, label: Label) -> Command {
    let exit = Command::new(CommandKind::Exit(label), test.span);
    Command::new(
        CommandKind::If(not(test), [exit].into(), [].into()),
        test.span,
    )
}

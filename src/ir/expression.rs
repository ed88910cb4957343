//! Terms, which have an integer value, and formulas, which hold or not.
//!
//! Programs and verification conditions share them. Equality and hashing ignore positions.

use super::{Bound, FunctionId, Kind, Range, Scalar, VariableId};
use crate::source::Span;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The state in which a variable is read.
///
/// In a program it is one of the three constants, or a mark that `Remember` sets. In a verification
/// condition it numbers the versions of a variable, and [`Moment::START`] is the value on entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Moment(pub u32);

impl Moment {
    pub const NOW: Moment = Moment(1);
    /// On entry of the current procedure.
    pub const OLD: Moment = Moment(2);
    /// When the callee returned. Only a call's results read it.
    pub const RETURNED: Moment = Moment(3);
    /// The least number that is free for a mark.
    pub const FIRST_MARK: u32 = 4;
    pub const START: Moment = Moment(1);
}

/// A variable at a moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    pub variable: VariableId,
    pub moment: Moment,
}

impl VariableId {
    pub fn at(self, moment: Moment) -> Symbol {
        Symbol {
            variable: self,
            moment,
        }
    }
}

/// The name of a quantified variable. An inner one hides an outer one of the same spelling.
pub type Binder = Arc<str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Abs,
}

impl Unary {
    pub fn apply(self, operand: &BigInt) -> BigInt {
        match self {
            Unary::Negate => -operand,
            Unary::Abs => operand.abs(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// Truncates.
    Quot,
    /// Has the dividend's sign.
    Rem,
    /// Floors.
    Div,
    /// Has the divisor's sign.
    Mod,
    Power,
    Min,
    Max,
    BitAnd,
    BitOr,
    BitXor,
}

impl Binary {
    /// No product or power is computed past this size.
    pub const MOST_BITS: u64 = 1 << 20;

    pub fn divides(self) -> bool {
        matches!(self, Binary::Quot | Binary::Rem | Binary::Div | Binary::Mod)
    }

    /// The value that Coq gives, also for a zero divisor or a negative exponent. `None` when it is
    /// too large to hold.
    pub fn apply(self, left: &BigInt, right: &BigInt) -> Option<BigInt> {
        Some(match self {
            Binary::Add => left + right,
            Binary::Subtract => left - right,
            Binary::Multiply if left.bits() + right.bits() > Self::MOST_BITS => return None,
            Binary::Multiply => left * right,
            Binary::Quot | Binary::Div if right.is_zero() => BigInt::ZERO,
            Binary::Rem | Binary::Mod if right.is_zero() => left.clone(),
            Binary::Quot => left / right,
            Binary::Rem => left % right,
            Binary::Div => left.div_floor(right),
            Binary::Mod => left.mod_floor(right),
            Binary::Power if right.is_negative() => BigInt::ZERO,
            Binary::Power if left.bits() <= 1 && !right.is_zero() => {
                left.pow(if right.is_odd() { 1 } else { 2 })
            }
            Binary::Power => left.pow(
                right
                    .to_u32()
                    .filter(|&n| left.bits() * u64::from(n) <= Self::MOST_BITS)?,
            ),
            Binary::Min => left.min(right).clone(),
            Binary::Max => left.max(right).clone(),
            Binary::BitAnd => left & right,
            Binary::BitOr => left | right,
            Binary::BitXor => left ^ right,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Comparison {
    pub fn apply(self, left: &BigInt, right: &BigInt) -> bool {
        match self {
            Comparison::Eq => left == right,
            Comparison::Ne => left != right,
            Comparison::Lt => left < right,
            Comparison::Le => left <= right,
            Comparison::Gt => left > right,
            Comparison::Ge => left >= right,
        }
    }

    /// In ASCII. Notations differ only in their sign for `unequal`.
    pub const fn sign(self, unequal: &'static str) -> &'static str {
        match self {
            Comparison::Eq => "=",
            Comparison::Ne => unequal,
            Comparison::Lt => "<",
            Comparison::Le => "<=",
            Comparison::Gt => ">",
            Comparison::Ge => ">=",
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Comparison::Eq => Comparison::Ne,
            Comparison::Ne => Comparison::Eq,
            Comparison::Lt => Comparison::Ge,
            Comparison::Le => Comparison::Gt,
            Comparison::Gt => Comparison::Le,
            Comparison::Ge => Comparison::Lt,
        }
    }
}

/// `And`, `Or` and `Implies` evaluate their right side only when it matters. The others evaluate
/// both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    Implies,
    StrictAnd,
    StrictOr,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    All,
    Exists,
}

/// An argument of a logic function: the array whose cell at `binders` is `cell`. A scalar has no
/// binders.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Argument {
    pub binders: Vec<Binder>,
    pub cell: Term,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    Number(BigInt),
    /// One index for each dimension. Fails outside the array's bounds.
    Read(Symbol, Vec<Term>),
    Bound(Binder),
    Unary(Unary, Term),
    /// Fails on a zero divisor or a negative exponent.
    Binary(Binary, Term, Term),
    /// The test must have no quantifier over all integers.
    If(Formula, Term, Term),
    /// Fails when an argument lies outside its parameter's type.
    Apply(FunctionId, Vec<Argument>),
    /// The term's value; fails outside the type.
    Within(Kind, Scalar, Term),
    /// The term's value; fails first unless the formula holds.
    Provided(Kind, Formula, Term),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FormulaKind {
    Truth(bool),
    Compare(Comparison, Term, Term),
    Not(Formula),
    Connect(Connective, Formula, Formula),
    /// Over the integers from the first term to the second.
    Ranged(Quantifier, Binder, Term, Term, Formula),
    /// Over all integers.
    Unbounded(Quantifier, Binder, Formula),
}

/// A shared syntax tree and the place that it came from.
#[derive(Clone, Debug)]
pub struct Expression<K> {
    kind: Arc<K>,
    pub span: Span,
}

pub type Term = Expression<TermKind>;
pub type Formula = Expression<FormulaKind>;

impl<K> Expression<K> {
    pub fn new(kind: K, span: Span) -> Self {
        Expression {
            kind: Arc::new(kind),
            span,
        }
    }

    pub fn kind(&self) -> &K {
        &self.kind
    }

    pub fn placed(self, span: Span) -> Self {
        Expression { span, ..self }
    }
}

impl<K: Eq> PartialEq for Expression<K> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl<K: Eq> Eq for Expression<K> {}

impl<K: Hash> Hash for Expression<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}

impl Term {
    pub fn number(value: impl Into<BigInt>, span: Span) -> Term {
        Term::new(TermKind::Number(value.into()), span)
    }

    pub fn read(symbol: Symbol, indices: Vec<Term>, span: Span) -> Term {
        Term::new(TermKind::Read(symbol, indices), span)
    }

    pub fn bound(binder: Binder, span: Span) -> Term {
        Term::new(TermKind::Bound(binder), span)
    }

    pub fn binary(self, operator: Binary, right: Term) -> Term {
        let span = self.span;
        Term::new(TermKind::Binary(operator, self, right), span)
    }

    pub fn compare(self, comparison: Comparison, right: Term) -> Formula {
        let span = self.span;
        Formula::new(FormulaKind::Compare(comparison, self, right), span)
    }

    /// `low <= self <= high`
    pub fn between(&self, low: Term, high: Term) -> Formula {
        let above = low.compare(Comparison::Le, self.clone());
        above
            .and(self.clone().compare(Comparison::Le, high))
            .placed(self.span)
    }

    pub fn lies_in(&self, range: &Range) -> Formula {
        let number = |limit: &BigInt| Term::number(limit.clone(), self.span);
        match (&range.low, &range.high) {
            (Some(low), Some(high)) => self.between(number(low), number(high)),
            (Some(low), None) => number(low).compare(Comparison::Le, self.clone()),
            (None, Some(high)) => self.clone().compare(Comparison::Le, number(high)),
            (None, None) => Formula::truth(true, self.span),
        }
    }

    pub fn as_number(&self) -> Option<&BigInt> {
        match self.kind() {
            TermKind::Number(value) => Some(value),
            _ => None,
        }
    }
}

impl Bound {
    pub fn term(&self, moment: Moment, span: Span) -> Term {
        match self {
            Bound::Fixed(value) => Term::number(value.clone(), span),
            Bound::Held(variable) => Term::read(variable.at(moment), Vec::new(), span),
        }
    }
}

impl Formula {
    pub fn truth(value: bool, span: Span) -> Formula {
        Formula::new(FormulaKind::Truth(value), span)
    }

    pub fn connect(self, connective: Connective, right: Formula) -> Formula {
        let span = self.span;
        Formula::new(FormulaKind::Connect(connective, self, right), span)
    }

    pub fn and(self, right: Formula) -> Formula {
        self.connect(Connective::And, right)
    }

    pub fn or(self, right: Formula) -> Formula {
        self.connect(Connective::Or, right)
    }

    pub fn implies(self, right: Formula) -> Formula {
        self.connect(Connective::Implies, right)
    }

    /// The opposite formula, which for a comparison is another comparison.
    pub fn negated(&self) -> Formula {
        let kind = match self.kind() {
            FormulaKind::Compare(comparison, left, right) => {
                FormulaKind::Compare(comparison.opposite(), left.clone(), right.clone())
            }
            _ => FormulaKind::Not(self.clone()),
        };
        Formula::new(kind, self.span)
    }

    /// The clauses of an assertion, each of which gives its own condition.
    pub fn into_clauses(self) -> Vec<Formula> {
        let (mut pending, mut clauses) = (vec![self], Vec::new());
        while let Some(formula) = pending.pop() {
            match formula.kind() {
                FormulaKind::Connect(Connective::And, left, right) => {
                    pending.extend([right.clone(), left.clone()])
                }
                _ => clauses.push(formula),
            }
        }
        clauses
    }

    /// Nested to the right, and `True` when there are none.
    pub fn all(conjuncts: impl DoubleEndedIterator<Item = Formula>, span: Span) -> Formula {
        conjuncts
            .rev()
            .reduce(|rest, first| first.and(rest))
            .unwrap_or_else(|| Formula::truth(true, span))
    }

    /// Nested to the right, and `False` when there are none.
    pub fn any(disjuncts: impl DoubleEndedIterator<Item = Formula>, span: Span) -> Formula {
        disjuncts
            .rev()
            .reduce(|rest, first| first.or(rest))
            .unwrap_or_else(|| Formula::truth(false, span))
    }

    /// Whether its truth can be computed, because every quantifier outside its terms has a range.
    pub fn is_bounded(&self) -> bool {
        match self.kind() {
            FormulaKind::Truth(_) | FormulaKind::Compare(..) => true,
            FormulaKind::Not(inner) | FormulaKind::Ranged(.., inner) => inner.is_bounded(),
            FormulaKind::Connect(_, left, right) => left.is_bounded() && right.is_bounded(),
            FormulaKind::Unbounded(..) => false,
        }
    }
}

//! Expressions, names and ranges.

use super::Name;
use crate::ir::{Binary, Comparison, Quantifier};
use crate::source::Span;
use num_bigint::BigInt;

/// Ada's grammar cannot tell values, ranges and subtypes apart, so all three are expressions.
#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Box<ExpressionKind>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Number(BigInt),
    Character(char),
    String(String),
    /// An identifier, or an operator symbol as in `"+" (A, B)` and `renames "+"`.
    Name(Name),
    /// The selector may be an operator symbol or a character literal.
    Selected(Expression, Name),
    /// A call, an element, a slice, a conversion, an index constraint or an attribute's arguments.
    Apply(Expression, Vec<Association>),
    Attribute(Expression, Name),
    Qualified(Expression, Expression),
    Bracketed(Expression),
    /// The span is that of the sign.
    Unary(Prefix, Expression, Span),
    /// The span is that of the sign. It is empty for the `=` that `--# return` implies.
    Binary(Operator, Expression, Expression, Span),
    /// `X in A | B`
    Member(Expression, Vec<Expression>),
    /// `X not in A | B`, which calls no function `"not"`.
    NotMember(Expression, Vec<Expression>),
    If(Vec<(Expression, Expression)>, Option<Expression>),
    Case(Expression, Vec<Association>),
    Quantified(Quantifier, Iteration, Expression),
    /// Over all integers.
    Unbounded(Quantifier, Name, Expression),
    Aggregate(Vec<Association>),
    Delta(Expression, Vec<Association>),
    /// `(Ancestor with …)`. An abstract state with options looks the same.
    Extension(Expression, Vec<Association>),
    Range(Expression, Expression),
    /// `T range R`. In `not null T` and `T digits 6`, the constraint is `Unsupported`.
    Constrained(Expression, Expression),
    Others,
    Null,
    /// `<>`
    Default,
    /// `@`
    Target,
    /// An anonymous access type, where a subtype stands.
    Access,
    /// Legal Ada that is outside the subset, as in "an allocator".
    Unsupported(String),
}

impl Expression {
    pub fn new(kind: ExpressionKind, span: Span) -> Expression {
        Expression {
            kind: Box::new(kind),
            span,
        }
    }

    pub fn named(name: Name) -> Expression {
        let span = name.span;
        Expression::new(ExpressionKind::Name(name), span)
    }

    pub fn as_name(&self) -> Option<&Name> {
        match &*self.kind {
            ExpressionKind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_others(&self) -> bool {
        matches!(*self.kind, ExpressionKind::Others)
    }

    pub fn unbracketed(&self) -> &Expression {
        match &*self.kind {
            ExpressionKind::Bracketed(inner) => inner.unbracketed(),
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Abs,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(Binary),
    Compare(Comparison),
    Concatenate,
    And,
    Or,
    Xor,
    AndThen,
    OrElse,
    Implies,
    Iff,
}

impl Prefix {
    /// The name of the function that it calls.
    pub fn symbol(self) -> &'static str {
        match self {
            Prefix::Plus => "\"+\"",
            Prefix::Minus => "\"-\"",
            Prefix::Abs => "\"abs\"",
            Prefix::Not => "\"not\"",
        }
    }
}

impl Operator {
    /// The name of the function that it calls, if it can be overloaded.
    pub fn symbol(self) -> Option<&'static str> {
        Some(match self {
            Operator::Arithmetic(Binary::Add) => "\"+\"",
            Operator::Arithmetic(Binary::Subtract) => "\"-\"",
            Operator::Arithmetic(Binary::Multiply) => "\"*\"",
            Operator::Arithmetic(Binary::Quot) => "\"/\"",
            Operator::Arithmetic(Binary::Mod) => "\"mod\"",
            Operator::Arithmetic(Binary::Rem) => "\"rem\"",
            Operator::Arithmetic(Binary::Power) => "\"**\"",
            Operator::Compare(Comparison::Eq) => "\"=\"",
            Operator::Compare(Comparison::Ne) => "\"/=\"",
            Operator::Compare(Comparison::Lt) => "\"<\"",
            Operator::Compare(Comparison::Le) => "\"<=\"",
            Operator::Compare(Comparison::Gt) => "\">\"",
            Operator::Compare(Comparison::Ge) => "\">=\"",
            Operator::Concatenate => "\"&\"",
            Operator::And => "\"and\"",
            Operator::Or => "\"or\"",
            Operator::Xor => "\"xor\"",
            _ => return None,
        })
    }
}

/// `A | B => Value`, `for I in R => Value`, or a value alone.
#[derive(Clone, Debug)]
pub struct Association {
    pub index: Option<Name>,
    pub choices: Vec<Expression>,
    pub value: Expression,
}

impl From<Expression> for Association {
    fn from(value: Expression) -> Self {
        Association {
            index: None,
            choices: Vec::new(),
            value,
        }
    }
}

/// `I in reverse R` or `E of A`
#[derive(Clone, Debug)]
pub struct Iteration {
    pub variable: Name,
    pub over_elements: bool,
    pub reverse: bool,
    pub domain: Expression,
}

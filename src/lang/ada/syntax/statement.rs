//! Statements and blocks.

use super::{Declaration, Expression, Iteration, Name};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Null,
    Assign(Expression, Expression),
    Call(Expression),
    Assert(Expression),
    Assume(Expression),
    Cut(Expression),
    /// Holds where it stands in the enclosing loop.
    Claim(Claim),
    Havoc(Expression),
    Return(Option<Expression>),
    Exit {
        name: Option<Name>,
        when: Option<Expression>,
    },
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    Case(Expression, Vec<(Vec<Expression>, Vec<Statement>)>),
    Loop(Loop),
    Block(Option<Name>, Block),
    /// Legal Ada that is outside the subset, as in "`goto`".
    Unsupported(String),
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub name: Option<Name>,
    pub scheme: Scheme,
    /// Those that hold at the head, before the test.
    pub claims: Vec<Claim>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub enum Scheme {
    Always,
    While(Expression),
    /// `while I <= N (I < N)` is an invariant and a test if `N` is a scalar, and else a test alone.
    WhileOrInvariant {
        whole: Expression,
        last: Expression,
        invariant: Expression,
        test: Expression,
    },
    For(Iteration),
}

#[derive(Clone, Debug)]
pub enum Claim {
    Invariant(Expression),
    Variant(Variant),
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub measures: Vec<(Direction, Expression)>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Down to zero.
    Falls,
    /// Towards the limit of the base type.
    Decreases,
    Increases,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub declarations: Vec<Declaration>,
    pub statements: Vec<Statement>,
}

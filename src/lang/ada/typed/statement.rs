//! Typed statements. A declaration is the statement that elaborates it.

use super::expression::{Alternative, Call, Expression, Iteration, Range};
use super::ids::{LoopId, ObjectId, PackageId, SubprogramId};
use super::types::TypeId;
use crate::lang::ada::syntax::Direction;
use crate::source::Span;

pub type Block = Vec<Statement>;

/// Components of records, each by its place, from an object inwards. It passes through arrays.
pub type FieldPath = Vec<usize>;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// The declarations and statements of a package stand in the block that holds the package, with its
/// `Initial_Condition` asserted where its elaboration ends. In mSPARK the objects of a list of
/// declarations follow all else in it.
#[derive(Clone, Debug)]
pub enum StatementKind {
    /// Of a variable or a constant. A deferred constant is declared where it gets its value.
    Declare(ObjectId, Initial),
    /// The object is a new name for a part of another object, or for a function's result. Its
    /// indices are evaluated now.
    Rename(ObjectId, Expression),
    /// Every constraint has one, static or not, before its subtype is used. For an index
    /// constraint, the range is `Constrained` by the index subtype.
    Constrain(TypeId, Range),
    /// The first declaration of a subprogram, which for a body without one precedes `Complete`.
    Introduce(SubprogramId),
    /// Its body, even a hidden one, or its `Import`. From here on it may be called.
    Complete(SubprogramId),
    /// The end of a package's elaboration, before its `Initial_Condition`. If its body is not
    /// given, its subprograms may be called from here on.
    Elaborated(PackageId),
    /// The target is a variable, and the value a conversion of the kind `Assignment`.
    Assign(Expression, Expression),
    Call(Call),
    Assert(Expression),
    Assume(Expression),
    Cut(Expression),
    /// A loop pragma, directly in its loop or in blocks that are.
    Claim(Claim),
    Havoc(ObjectId),
    If(Vec<(Expression, Block)>, Block),
    Case(Expression, Vec<Alternative<Block>>),
    Loop(Loop),
    Exit(LoopId, Option<Expression>),
    /// A function's value is converted to its result subtype.
    Return(Option<Expression>),
    /// A `declare` block. Its statements are in an inner one, so that a cut knows its sequence.
    Block(Block),
    /// Its error has been reported. No path goes on from here, so it causes no further errors.
    Refused,
}

#[derive(Clone, Debug)]
pub enum Initial {
    /// Converted to the object's subtype. An unconstrained array takes its bounds.
    Value(Expression),
    /// The components that have a default, each converted to its subtype. The rest has no value.
    Defaults(Vec<(FieldPath, Expression)>),
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub id: LoopId,
    pub scheme: Scheme,
    /// Those that hold at the head, before the test. With those in the body, they have at most one
    /// variant.
    pub claims: Vec<Claim>,
    pub body: Block,
    /// The prefixes of `'Loop_Entry`, which Ada evaluates before the first round. A pass adds them.
    pub on_entry: Vec<Expression>,
}

#[derive(Clone, Debug)]
pub enum Scheme {
    Always,
    While(Expression),
    For(Iteration),
}

#[derive(Clone, Debug)]
pub enum Claim {
    Invariant(Expression),
    Variant(Variant),
}

#[derive(Clone, Debug)]
pub struct Variant {
    /// Scalars.
    pub measures: Vec<(Direction, Expression)>,
    pub span: Span,
}

impl Statement {
    pub fn new(kind: StatementKind, span: Span) -> Statement {
        Statement { kind, span }
    }
}

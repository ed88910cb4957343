//! Typed expressions.

use super::checks::{Check, Rule};
use super::ids::{LoopId, ObjectId, SubprogramId};
use super::types::TypeId;
use crate::ir::{Binary, Comparison, Connective, Kind, Quantifier, Unary};
use crate::source::{Diagnostic, Span};
use num_bigint::BigInt;

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Box<ExpressionKind>,
    /// The nominal subtype. For an operator, a conditional or an end of a range it is the base.
    /// An array's bounds belong to its value: the subtype of a slice, say, is unconstrained.
    pub ty: TypeId,
    /// Empty until a pass inserts them.
    pub checks: Vec<Check>,
    pub span: Span,
}

/// An operator is that of the node's type, or for a comparison that of its operands' type. In SPARK
/// those operands have that type, if need be by an implicit conversion of a universal integer to
/// its base; so do the alternatives of a conditional, the ends of a range, and the two sides of a
/// membership. An exponent is an `Integer`. In mSPARK no operand is converted.
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    /// A scalar by its position. In SPARK every static expression is one of these, and in mSPARK
    /// literals and static arithmetic are, but no comparison or connective.
    Number(BigInt),
    /// `F'Result` is the function's result object.
    Object(ObjectId),
    /// By its place in the record.
    Field(Expression, usize),
    /// The indices are not converted, since the index check asks for more.
    Element(Expression, Vec<Expression>),
    Slice(Expression, Range),
    /// `'First`, `'Last` or `'Length`.
    End(End, Range),
    Call(Call),
    /// To the node's subtype. `T'Pos` converts to the universal type, and `T'Val` to `T'Base`.
    /// `'Mod`, and a `'Succ` or `'Pred` that is no SPARK integer's, compute in `Big_Integer`.
    Convert(Conversion, Expression),
    Unary(Unary, Expression),
    /// Also `'Min`, `'Max`, and the logical operators of a modular type.
    Binary(Binary, Expression, Expression),
    /// Only `=` and `/=` compare composite values.
    Compare(Comparison, Expression, Expression),
    /// Of a Boolean or a modular value.
    Not(Expression),
    /// On Booleans. `xor` is the `Not` of `Iff`.
    Connect(Connective, Expression, Expression),
    /// Of two arrays. An operand that is one element has become an aggregate.
    Concatenate(Expression, Expression),
    /// A composite value has only `Single` choices.
    Member(Expression, Vec<Range>),
    /// A missing `else` has become `True`.
    If(Vec<(Expression, Expression)>, Expression),
    Case(Expression, Vec<Alternative<Expression>>),
    Quantified(Quantifier, Iteration, Expression),
    /// Over all integers.
    Unbounded(Quantifier, ObjectId, Expression),
    /// A value for each component, converted to its subtype.
    Record(Vec<Expression>),
    /// Also a string literal.
    Array(Aggregate),
    Delta(Expression, Vec<Change>),
    /// `'Old` or `'Loop_Entry`.
    Earlier(When, Expression),
    /// Outside the subset, or wrong. In another unit the error counts only if the code is used.
    Refused(Box<Diagnostic>),

    /// The second expression, which fails unless the first is true.
    Provided(Kind, Expression, Expression),

    // Resolution makes none of the rest.
    /// The value of an expression that is evaluated elsewhere too. No check is inserted in it.
    Again(Expression),
    /// A whole assertion, which fails if it reads a cell that the loops round it have not assigned
    /// yet, be it by name or through a function.
    Filling(Vec<Unfinished>, Expression),
    /// One of the indices, counted from the outermost, that lead to what a renaming names.
    Position(ObjectId, usize),
    /// A call of an expression function, with that function's preconditions and body.
    Expanded(Call, Vec<Expression>, Expression),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// Of an initial value, an `in` argument, a result, a component of an aggregate, or a universal
    /// operand. It is there even if both subtypes are the same. An array slides.
    Implicit,
    /// As `Implicit`, of the right side of `:=`. An array slides to the bounds of the target.
    Assignment,
    Explicit,
    /// An array does not slide.
    Qualification,
    /// Brackets or a unary plus, which change and check nothing.
    Brackets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    First,
    Last,
    Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    /// On entry of the subprogram.
    Entry,
    Before(LoopId),
}

#[derive(Clone, Debug)]
pub struct Call {
    /// For an inherited operation, the one that has the body.
    pub callee: SubprogramId,
    /// One for each parameter, with defaults filled in. An `in` argument is converted. Any other is
    /// a variable: an object, or fields, elements and slices of one.
    pub arguments: Vec<Expression>,
    /// Pairs of arguments that are parts of one variable, and so have to be shown disjoint. Flow
    /// finds them.
    pub apart: Vec<(usize, usize)>,
}

/// An array that loops are still giving its first values.
#[derive(Clone, Debug, PartialEq)]
pub struct Unfinished {
    pub object: ObjectId,
    /// Which of the object's paths through records to a scalar it is, counted from 0.
    pub strand: usize,
    /// A cell has its value if it passes all the tests of one list. Each test compares its index in
    /// one dimension with the position that the variable of a loop is at.
    pub reached: Vec<Vec<(usize, Comparison, ObjectId)>>,
}

/// A discrete range, or a choice.
#[derive(Clone, Debug)]
pub struct Range {
    pub kind: Box<RangeKind>,
    /// The subtype that it names or constrains, or else its values' base.
    pub ty: TypeId,
    /// Empty until a pass inserts them.
    pub checks: Vec<Check>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum RangeKind {
    Single(Expression),
    Between(Expression, Expression),
    /// All of `ty`. The bounds of a constrained array subtype are this too.
    Subtype,
    /// The bounds of an array value in one dimension, counted from 0.
    Of(Expression, usize),
    /// `ty range R`
    Constrained(Range),
}

/// One arm of a `case`. Together they cover the selector's nominal subtype, each value once.
#[derive(Clone, Debug)]
pub struct Alternative<T> {
    /// The first and last value of each choice. `others` has none.
    pub choices: Vec<(BigInt, BigInt)>,
    /// Of the first choice.
    pub span: Span,
    pub body: T,
}

#[derive(Clone, Debug)]
pub struct Iteration {
    /// A counter over a static range that is not empty has that range as its subtype in SPARK.
    pub variable: ObjectId,
    pub reverse: bool,
    pub domain: Domain,
}

#[derive(Clone, Debug)]
pub enum Domain {
    Range(Range),
    /// `E of A`, for an array of one dimension. The variable renames each element in turn.
    Elements(Expression),
}

/// One dimension of an array aggregate. In the last dimension each value is converted to the
/// component's subtype. In the others it is the `Array` of the next dimension, with the same type.
#[derive(Clone, Debug)]
pub struct Aggregate {
    /// Counted from 0.
    pub dimension: usize,
    /// The applicable index constraint (RM 4.3.3). There is one if there is an `others`.
    pub constraint: Option<Constraint>,
    /// Empty unless `named` is.
    pub positional: Vec<Expression>,
    /// If there are several choices, or an `others` too, then all are static and disjoint. Without
    /// `others` they leave no gap.
    pub named: Vec<Association>,
    /// It has no choices.
    pub others: Option<Association>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    /// A constrained array subtype.
    Subtype(TypeId),
    /// The bounds of the variable that the statement assigns.
    Target,
}

#[derive(Clone, Debug)]
pub struct Association {
    /// The `I` of `for I in R => …`.
    pub index: Option<ObjectId>,
    pub choices: Vec<Range>,
    pub value: Expression,
}

/// One association of a `delta` aggregate. Its value is converted to the component's subtype.
#[derive(Clone, Debug)]
pub enum Change {
    Field(usize, Expression),
    /// Each choice has a range for each dimension.
    Cells(Vec<Vec<Range>>, Expression),
}

impl Expression {
    pub fn new(kind: ExpressionKind, ty: TypeId, span: Span) -> Expression {
        Expression {
            kind: Box::new(kind),
            ty,
            checks: Vec::new(),
            span,
        }
    }

    pub fn check(&self, rule: Rule) -> Option<Check> {
        self.checks.iter().copied().find(|check| check.rule == rule)
    }

    pub fn as_number(&self) -> Option<&BigInt> {
        match &*self.kind {
            ExpressionKind::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn unbracketed(&self) -> &Expression {
        match &*self.kind {
            ExpressionKind::Convert(Conversion::Brackets, inner) => inner.unbracketed(),
            _ => self,
        }
    }

    /// That of which it is a field, an element or a slice.
    pub fn whole(&self) -> &Expression {
        match &*self.kind {
            ExpressionKind::Field(prefix, _)
            | ExpressionKind::Element(prefix, _)
            | ExpressionKind::Slice(prefix, _) => prefix.whole(),
            _ => self,
        }
    }
}

impl Change {
    /// The ranges of all its choices.
    pub fn ranges(&self) -> impl Iterator<Item = &Range> {
        let choices = match self {
            Change::Cells(choices, _) => choices.as_slice(),
            Change::Field(..) => &[],
        };
        choices.iter().flatten()
    }
}

impl Range {
    pub fn new(kind: RangeKind, ty: TypeId, span: Span) -> Range {
        Range {
            kind: Box::new(kind),
            ty,
            checks: Vec::new(),
            span,
        }
    }
}

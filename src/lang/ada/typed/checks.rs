//! The run-time checks that a node of the typed tree makes.

use crate::source::Span;

/// No two checks of a tree have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CheckId(pub usize);

#[derive(Clone, Copy, Debug)]
pub struct Check {
    pub id: CheckId,
    pub rule: Rule,
    pub span: Span,
}

/// What a check demands of its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The result fits its base type.
    Overflow,
    /// The scalar lies in the node's subtype.
    Range,
    /// The position fits the 128 bits and sign in which GNAT holds a universal integer.
    Position,
    /// The divisor is not zero, or the exponent is not negative.
    RightOperand,
    /// The indices of an element, a slice or a `delta` lie within the array's bounds.
    Index,
    /// The array has the lengths of the subtype to which it slides.
    Length,
    /// The array has the very bounds of its qualifier.
    Bounds,
    /// The array's bounds lie in its index subtypes.
    IndexSubtypes,
    /// The choices and rows of an aggregate fit its bounds and each other.
    Choices,
    /// The range of `T range A .. B` is empty or lies in `T`.
    Compatible,
    /// The variable fits the parameter that writes it, and what comes back fits the variable.
    Passing,
    /// The precondition of a call, or the proviso of a `Provided`, holds.
    Proviso,
}

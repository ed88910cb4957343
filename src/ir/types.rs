//! Types: a range of integers for each cell, and the bounds of an array's indices.

use super::VariableId;
use num_bigint::BigInt;
use std::sync::Arc;

/// The integers between two limits, either of which may be missing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: Option<BigInt>,
    pub high: Option<BigInt>,
}

impl Range {
    pub fn new(low: impl Into<BigInt>, high: impl Into<BigInt>) -> Self {
        Range {
            low: Some(low.into()),
            high: Some(high.into()),
        }
    }

    pub fn is_unbounded(&self) -> bool {
        self.low.is_none() && self.high.is_none()
    }

    pub fn contains(&self, value: &BigInt) -> bool {
        self.low.as_ref().is_none_or(|low| low <= value)
            && self.high.as_ref().is_none_or(|high| value <= high)
    }

    /// Whether both limits of `inner` lie within ours.
    pub fn includes(&self, inner: &Range) -> bool {
        self.low
            .as_ref()
            .is_none_or(|low| inner.low.as_ref().is_some_and(|other| low <= other))
            && self
                .high
                .as_ref()
                .is_none_or(|high| inner.high.as_ref().is_some_and(|other| other <= high))
    }

    /// The value of the range that is nearest to `value`.
    pub fn clamp(&self, value: BigInt) -> BigInt {
        let capped = self
            .high
            .iter()
            .fold(value, |value, high| value.min(high.clone()));
        self.low
            .iter()
            .fold(capped, |value, low| value.max(low.clone()))
    }
}

/// How the source spells the values of a scalar type.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Literals {
    #[default]
    Numbers,
    Characters,
    /// The literals of the whole type by position. Booleans are one of these.
    Enumeration(Arc<[String]>),
    /// The numbers from 0 to this one. Any other value stands for an undefined element, which is
    /// spelt `?`.
    Partial(BigInt),
}

/// A scalar type. Only its range has a meaning; the rest is for people.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scalar {
    /// Empty when the source gives it no name.
    pub name: Arc<str>,
    pub range: Range,
    pub literals: Literals,
}

/// A limit of an array's indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Fixed(BigInt),
    /// The value of a scalar variable.
    Held(VariableId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dimension {
    pub first: Bound,
    pub last: Bound,
    pub literals: Literals,
}

/// A scalar is an array with no dimensions, and so has one cell.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Type {
    /// Empty when the source gives it no name.
    pub name: Arc<str>,
    pub dimensions: Vec<Dimension>,
    /// Its range is never empty.
    pub cell: Scalar,
}

impl Type {
    pub fn rank(&self) -> usize {
        self.dimensions.len()
    }
}

impl From<Scalar> for Type {
    fn from(cell: Scalar) -> Self {
        Type {
            name: cell.name.clone(),
            dimensions: Vec::new(),
            cell,
        }
    }
}

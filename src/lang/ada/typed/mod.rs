//! The typed tree: a program after every name and operator has found its meaning.
//!
//! It is plain first-order data. Each name is an id, records and arrays are whole, each implicit
//! conversion is a node, and what is outside the subset is a value, so that the rest goes on.
//! Privacy, overloading, inheritance and named arguments are gone.
//!
//! `X := A (I) + 1` is `Assign(X, Convert(Assignment, Binary(Add, Element(A, [I]), 1)))`. It says
//! nothing of overflow or indices: a pass inserts those checks, from the types.

mod checks;
mod expression;
mod ids;
mod program;
mod statement;
mod types;
mod walk;

pub use checks::{Check, CheckId, Rule};
pub use expression::{
    Aggregate, Alternative, Association, Call, Change, Constraint, Conversion, Domain, End,
    Expression, ExpressionKind, Iteration, Range, RangeKind, Unfinished, When,
};
pub use ids::{LoopId, ObjectId, PackageId, StateId, SubprogramId, UnitId};
pub use program::{
    Body, Case, Contract, Dialect, Global, Home, Item, Object, ObjectKind, Origin, Package,
    PackageBody, Reference, State, Subprogram, Tree, Unit, Visibility,
};
pub use statement::{
    Block, Claim, FieldPath, Initial, Loop, Scheme, Statement, StatementKind, Variant,
};
pub use types::{Array, Bounds, Field, Scalar, Shape, Type, TypeId, Types, signed};
pub use walk::{Part, PartMut};

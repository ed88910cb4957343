//! The syntax tree of mSPARK and SPARK.
//!
//! It keeps all that can affect what a name means. A declaration outside the subset is whole,
//! inside a [`Declaration::Refused`], so that it still hides and overloads others.

mod declaration;
mod expression;
mod name;
mod statement;
mod types;
mod unit;

pub use declaration::{
    Body, Contract, Declaration, Instance, Package, Part, Refinement, State, Subprogram, UnitKind,
    Use, UseKind,
};
pub use expression::{Association, Expression, ExpressionKind, Iteration, Operator, Prefix};
pub use name::Name;
pub use statement::{Block, Claim, Direction, Loop, Scheme, Statement, StatementKind, Variant};
pub use types::{Array, Definition, Layout, Mode, Object, ObjectType, Type};
pub use unit::{Ghosts, Program, Unit, With};

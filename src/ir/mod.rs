//! The core language, to which every input language is lowered.
//!
//! It mirrors `coq/Core/Syntax.v`, and adds the names and positions that messages need. Every value
//! is an integer: `False` is 0, `True` is 1, and a character or an enumeration literal is its
//! position.

mod checks;
mod command;
mod derived;
mod expression;
pub mod flowchart;
mod id;
mod kind;
mod program;
mod rewrite;
mod types;

pub use checks::{Check, Claim, descent};
pub use command::{
    Assignment, Block, Call, Command, CommandKind, Counter, Derived, Label, Loop, Repeat, Source,
    Variant,
};
pub use expression::{
    Argument, Binary, Binder, Comparison, Connective, Expression, Formula, FormulaKind, Moment,
    Quantifier, Symbol, Term, TermKind, Unary,
};
pub use id::{FunctionId, ProcedureId, VariableId};
pub use kind::Kind;
pub use program::{Belief, Function, Procedure, Program, Recursion, Role, Variable};
pub use rewrite::{Node, Rewrite};
pub use types::{Bound, Dimension, Literals, Range, Scalar, Type};

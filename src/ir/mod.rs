//! The core language, to which every input language is lowered.
//!
//! It mirrors `coq/Core/Syntax.v`, and adds the names and positions that messages need. Every value is an
//! integer: `False` is 0, `True` is 1, and a character or an enumeration literal is its position.

mod checks;
mod command;
mod derived;
mod expression;
pub mod flowchart;
mod program;
mod rewrite;
mod types;

pub use checks::{Check, Claim, Kind, descent};
pub use command::{Assignment, Block, Call, Command, CommandKind, Label, Loop, Source, Variant};
pub use derived::{Counter, Derived, Repeat};
pub use expression::{
    Argument, Binary, Binder, Comparison, Connective, Expression, Formula, FormulaKind, Moment,
    Quantifier, Symbol, Term, TermKind, Unary,
};
pub use program::{
    Belief, Function, FunctionId, Procedure, ProcedureId, Program, Recursion, Role, Variable,
    VariableId,
};
pub use rewrite::{Node, Rewrite};
pub use types::{Bound, Dimension, Literals, Range, Scalar, Type};

//! Three transformations that keep a program's input-output relation, and its failures.
//!
//! Each operator becomes a stretch of operators that starts at its label, so invariants stay where
//! they were.

mod annotations;
mod array_free;
mod builder;
mod cells;
mod kernel;
mod simple;

pub use array_free::array_free;
pub use kernel::kernel;
pub use simple::simple;

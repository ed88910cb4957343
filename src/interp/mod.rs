//! The interpreter, which checks every annotation as it goes.
//!
//! It evaluates the very checks from which conditions are made, so a run fails with the kind and at
//! the place of a condition that is false.

mod choices;
mod draw;
mod evaluate;
mod execute;
mod flowchart;
mod inputs;
mod outcome;
mod parse;
mod print;
mod value;

pub use choices::Choices;
pub use draw::{Start, draw, try_drawn};
pub use evaluate::Evaluator;
pub use execute::{Settings, run};
#[cfg(test)]
pub use flowchart::exhaustive;
pub use inputs::{entries, entry, inputs, spelling, start_state};
pub use outcome::{Event, Failure, Run, Step, Stop};
pub use print::{show_scalar, show_variable};
pub use value::{Array, Extent, Scope, State, Value, extents, positions};

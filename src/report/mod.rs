//! What became of each program, for people and for machines.

pub mod explain;
mod finding;
mod hexadecimal;
pub mod human;
mod invocation;
pub mod json;
pub mod junit;
mod program;
pub mod run;
pub mod sarif;
mod snippet;

pub use finding::{Finding, Standing};
pub use program::{Report, Status, Termination, Verdict};
pub use snippet::{printable, snippets};

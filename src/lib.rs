//! Certifies annotated imperative programs with a theorem that Coq checks.
//!
//! ```no_run
//! use vouchsafe::{Options, Program};
//!
//! let program = Program::load("examples/sum.mspark")?;
//! program.export_coq("sum-theories", &Options::default())?;
//! let report = program.certify(&Options::default())?;
//! assert!(report.is_certified(), "{report}");
//! # Ok::<(), vouchsafe::Error>(())
//! ```

// Data flows down this list: no module imports from one below it.
mod source;

mod clock;

mod ir;

mod lang;

mod load;

mod vc;

mod interp;

mod sat;

mod planner;

mod emit;

mod counterexample;

mod prover;

mod report;

mod cli;

mod api;

#[cfg(test)]
mod fuzz;

pub use api::{Error, Options, Program, Report};
#[doc(hidden)]
pub use cli::main;

//! Everything that touches a prover: processes, time limits, the cache and the audit.

mod certificate;
pub mod process;
pub mod threads;
pub mod z3;

pub use certificate::{Certificate, Counterexample, Judged, Options, Status, Subject, Trouble};

use crate::emit::Generated;

/// Has Coq check the program.
pub fn certify(_subject: Subject, _options: &Options) -> Result<Certificate, Trouble> {
    Err(Trouble::Bug("not built yet".into()))
}

/// The files of a project that builds with Coq alone. Each starts with a comment that says it was generated.
pub fn export_coq(_subject: Subject, _options: &Options, _single_file: bool) -> Result<Vec<Generated>, Trouble> {
    Err(Trouble::Bug("not built yet".into()))
}

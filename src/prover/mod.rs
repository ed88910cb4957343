//! Everything that touches a prover: processes, time limits, the cache, the audit and exports.

mod assistant;
mod cache;
mod certificate;
mod coq;
pub mod destination;
pub mod gnat;
mod isabelle;
mod parallel;
pub mod process;
mod proofs;
mod search;
pub mod threads;
pub mod z3;

pub use certificate::{
    Assistant, Certificate, Conclusion, Judged, Options, Status, Subject, Trouble,
};
pub use coq::{certify, export as export_coq};
pub use isabelle::export as export_isabelle;

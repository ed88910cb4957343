//! Everything that touches a prover: processes, time limits, the cache, the audit and exports.

mod assistant;
mod cache;
mod cadical;
mod certificate;
mod coq;
pub mod destination;
pub mod gnat;
pub mod interrupt;
mod isabelle;
mod parallel;
pub mod process;
mod proofs;
mod scratch;
mod search;
mod spares;
pub mod threads;
pub mod z3;

pub use certificate::{
    Assistant, Certificate, Conclusion, Event, Judged, Observer, Options, Status, Subject, Trouble,
};
pub use coq::{certify, export as export_coq};
pub use isabelle::export as export_isabelle;
pub use spares::Spares;

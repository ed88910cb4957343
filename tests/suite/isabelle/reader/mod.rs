//! A reader of Isabelle's text that shares nothing with the exporter. Where there is no Isabelle,
//! it shows that the library's generator and ours still give the same conditions. It checks no
//! types and no proofs.

pub mod links;
pub mod outer;
pub mod rewriting;
pub mod terms;

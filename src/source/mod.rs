//! Source text, positions in it, and what we have to say about them.

mod diagnostic;
mod files;

pub use diagnostic::{Diagnostic, Severity};
pub use files::{File, FileId, Position, Sources, Span};

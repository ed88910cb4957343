//! Source text, positions in it, and what we have to say about them.

mod decode;
mod diagnostic;
mod files;

pub use decode::{LARGEST_FILE, decode, encode_like};
pub use diagnostic::{Diagnostic, Severity};
pub use files::{File, FileId, Sources, Span};

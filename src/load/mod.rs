//! Finding programs and reading them, for the command line, the library and an editor alike.
//!
//! [`find`] turns paths into inputs. A [`Loader`] reads one through its [`Files`], which may hold
//! unsaved text, and has the front end check it. Nothing here prints, writes or starts a process.

mod files;
mod inputs;
mod loader;

pub use files::Files;
pub use inputs::{Input, Shard, find};
pub use loader::{Loaded, Loader};

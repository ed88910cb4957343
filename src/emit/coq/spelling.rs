//! The names that `Program.v` defines.

pub use crate::emit::layout::Spelling;
use crate::ir::Binder;

impl Spelling {
    /// One for each spelling, in a space of its own: no other name ends in a prime.
    pub fn binder(binder: &Binder) -> String {
        let escape = |c: char| match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => c.to_string(),
            _ => format!("'{:x}'", u32::from(c)),
        };
        let name: String = binder.chars().map(escape).collect();
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            format!("{name}'")
        } else {
            format!("k''{name}'")
        }
    }
}

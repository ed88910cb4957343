//! Theories and formulas as text.

pub mod coq;
pub mod layout;
pub mod smtlib;

/// A file of an export.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generated {
    /// Relative, with `/` between folders.
    pub path: String,
    pub text: String,
}

//! What a declaration declares: an identifier, an operator symbol or a character literal.

use crate::source::Span;

/// An operator symbol and a character literal keep their quotes: `"and"`, `'a'`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// Names that differ only in case are the same, unless they are character literals.
    pub fn key(&self) -> String {
        if self.is_character() {
            self.text.clone()
        } else {
            self.text.to_lowercase()
        }
    }

    pub fn is(&self, other: &str) -> bool {
        if self.is_character() {
            self.text == other
        } else if self.text.is_ascii() {
            self.text.eq_ignore_ascii_case(other)
        } else {
            self.key() == other.to_lowercase()
        }
    }

    pub fn is_operator(&self) -> bool {
        self.text.starts_with('"')
    }

    pub fn is_character(&self) -> bool {
        self.text.starts_with('\'')
    }
}

//! Isabelle/HOL theories.

mod conclusion;
mod expression;
mod functions;
mod lemma;
mod library;
mod link;
mod nil;
mod project;
mod theory;
mod tree;

pub use lemma::OPERATORS;
pub use library::library_theories;
pub use project::Project;
pub use theory::Theory;

use crate::emit::layout::{Doc, Level, Phrase, joined, text};

pub const CHECKED_WITH: &str = "the Isabelle back end was checked with a development snapshot of \
    August 2024, and with no official release";

/// Fills in one of the fixed texts in `templates/isabelle/`.
macro_rules! template {
    ($($arguments:tt)*) => { $crate::emit::template_in!("isabelle", $($arguments)*) };
}
pub(crate) use template;

/// A comment in plain ASCII. Nothing in `text` can close it, leave it open, or start a symbol or an
/// antiquotation.
pub fn comment(text: &str) -> String {
    let plain = |c: char| match c {
        _ if c.is_control() => ' ',
        _ if c.is_ascii() => c,
        _ => '?',
    };
    let plain: String = text.chars().map(plain).collect();
    format!(
        "(* {} *)",
        plain
            .replace("(*", "( *")
            .replace("*)", "* )")
            .replace("\\<", "\\ <")
            .replace("@{", "@ {")
    )
}

/// The level of a phrase that has this priority in Isabelle's grammar.
const fn level(priority: u8) -> Level {
    100 - priority
}

const APPLICATION: Level = 1;

fn apply(head: impl Into<String>, arguments: impl IntoIterator<Item = Phrase>) -> Phrase {
    Phrase::apply(head, APPLICATION, arguments)
}

fn list(items: impl IntoIterator<Item = Phrase>) -> Phrase {
    Phrase::enclosed("[", ",", "]", items)
}

/// A list of short items, as many on a line as fit.
fn words(items: impl IntoIterator<Item = String>) -> Phrase {
    let items = joined(
        items.into_iter().map(text),
        text(",").append(Doc::softline()),
    );
    Phrase::new(text("[").append(items.nest(1)).append("]"), 0)
}

fn pair(first: Phrase, second: Phrase) -> Phrase {
    Phrase::enclosed("(", ",", ")", [first, second])
}

fn number(value: &num_bigint::BigInt) -> Phrase {
    let digits = Phrase::atom(value.magnitude().to_string());
    if num_traits::Signed::is_negative(value) {
        negated(digits)
    } else {
        digits
    }
}

fn negated(operand: Phrase) -> Phrase {
    Phrase::prefix("- ", level(80), operand)
}

fn truth(value: bool) -> Phrase {
    Phrase::atom(if value { "True" } else { "False" })
}

/// As a term of the inner syntax.
fn quoted(phrase: Phrase) -> Doc {
    text("\"").append(phrase.doc().nest(2)).append("\"")
}

#[cfg(test)]
mod tests {
    #[test]
    fn users_text_stays_inside_a_comment() {
        let said = super::comment("(*) \\<close> @{ML x}\n\u{203a} (*");
        assert_eq!(said, "(* ( * ) \\ <close> @ {ML x} ? ( * *)");
    }
}

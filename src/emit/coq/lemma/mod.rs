//! Conditions as plain Coq lemmas, and plans as their proofs.
//!
//! The text needs `Vouchsafe.Automation.Scripts`, which opens the scopes of `Z` and `bool`. Every
//! function here gives lines that are indented by two spaces, with no full stop.

mod blasted;
mod functions;
mod notation;
mod script;
mod statement;
mod vocabulary;

pub use script::requirements;
pub use statement::Hypotheses;
pub use vocabulary::Vocabulary;

/// A comment that nothing in `text` can close, or leave open.
pub fn comment(text: &str) -> String {
    let plain: String = text
        .chars()
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    format!(
        "(* {} *)",
        plain
            .replace('"', "''")
            .replace("(*", "( *")
            .replace("*)", "* )")
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn users_text_stays_inside_a_comment() {
        assert_eq!(super::comment("(*) \" *)\n(*"), "(* ( * ) '' * ) ( * *)");
    }
}

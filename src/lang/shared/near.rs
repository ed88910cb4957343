//! Suggestions for misspelt names.

use crate::source::Diagnostic;

/// Adds "did you mean" to the diagnostic, if one of `known` is a slip of the hand away from `name`.
pub fn suggesting<'a>(
    diagnostic: Diagnostic,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    const LONGEST: usize = 64;
    let lower = name.to_lowercase();
    let slips = lower.chars().count() / 3;
    let close = known
        .into_iter()
        .filter(|other| other.len() <= LONGEST && other.len().abs_diff(name.len()) <= slips);
    let ranked = close
        .filter(|other| *other != name)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    match ranked.min() {
        Some((distance, nearest)) if distance <= slips => {
            diagnostic.with_help(format!("did you mean `{nearest}`?"))
        }
        _ => diagnostic,
    }
}

//! The lemmas of `isabelle/Automation/`. Conditions import only `Main`, so they get a copy of those
//! that they cite.

use std::collections::BTreeSet;

const SOURCE: &str = concat!(
    include_str!("../../../../isabelle/Automation/Laws.thy"),
    include_str!("../../../../isabelle/Automation/WordLaws.thy")
);

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
}

/// The name and the text of each, in order. A lemma has no blank line inside.
pub(super) fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    SOURCE
        .split("\n\n")
        .filter_map(|text| Some((words(text.strip_prefix("lemma ")?).next()?, text)))
}

/// The text of the laws with these names, and of the earlier ones that their proofs cite.
pub fn cited_laws(mut wanted: BTreeSet<&'static str>) -> String {
    let mut laws: Vec<(&str, &str)> = all().collect();
    for (name, text) in laws.iter().rev() {
        if wanted.contains(name) {
            wanted.extend(words(text));
        }
    }
    laws.retain(|(name, _)| wanted.contains(name));
    laws.iter().map(|(_, text)| format!("{text}\n\n")).collect()
}

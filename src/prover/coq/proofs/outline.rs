//! Where the sentences and lemmas of a user's Coq file stand.
//!
//! This serves messages and recovery from errors. No verdict rests on it: Coq reads the file
//! itself.

use crate::prover::proofs::blank;
use std::ops::Range;

const STATEMENTS: [&str; 8] = [
    "Lemma",
    "Theorem",
    "Fact",
    "Remark",
    "Corollary",
    "Proposition",
    "Example",
    "Goal",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// By `Qed` or `Defined`, or because it is one sentence.
    Closed,
    Admitted,
    Aborted,
    Unfinished,
}

/// A statement with its proof, or one other sentence.
#[derive(Clone, Debug)]
pub struct Item {
    pub range: Range<usize>,
    /// Of a lemma or definition.
    pub name: Option<String>,
    pub ending: Ending,
}

#[derive(Debug, Default)]
pub struct Outline {
    pub items: Vec<Item>,
    /// The last part of each word after a `Require`.
    pub required: Vec<String>,
    /// Whether it reads files in a way that we do not follow.
    pub loads: bool,
}

impl Outline {
    pub fn of(text: &str) -> Outline {
        let code = without_comments(text);
        let mut outline = Outline::default();
        for range in sentences(&code) {
            let is_part = |c: char| c.is_alphanumeric() || "_'.".contains(c);
            let words = code[range.start..range.end - 1]
                .split(|c| !is_part(c))
                .filter(|word| !word.is_empty());
            let words: Vec<&str> = words
                .skip_while(|word| ["Local", "Global", "local", "Time"].contains(word))
                .collect();
            let first = words.first().copied().unwrap_or_default();
            let required = words.iter().skip_while(|word| **word != "Require").skip(1);
            outline.required.extend(
                required
                    .filter_map(|word| word.rsplit('.').next())
                    .map(str::to_owned),
            );
            outline.loads |= words
                .iter()
                .any(|word| ["Load", "LoadPath", "Cd", "ML"].contains(word));
            let defines = matches!(first, "Definition" | "Fixpoint" | "Instance" | "Example");
            let opens = if defines {
                !code[range.clone()].contains(":=")
            } else {
                STATEMENTS.contains(&first)
            };
            match outline
                .items
                .last_mut()
                .filter(|item| item.ending == Ending::Unfinished && !opens)
            {
                Some(item) => {
                    item.range.end = range.end;
                    item.ending = match first {
                        "Qed" | "Defined" => Ending::Closed,
                        "Admitted" => Ending::Admitted,
                        "Abort" => Ending::Aborted,
                        _ => Ending::Unfinished,
                    };
                }
                None => {
                    let named =
                        opens || defines || matches!(first, "Axiom" | "Parameter" | "Conjecture");
                    let name = words
                        .get(1)
                        .filter(|_| named)
                        .map(|name| (*name).to_owned());
                    outline.items.push(Item {
                        range,
                        name,
                        ending: if opens {
                            Ending::Unfinished
                        } else {
                            Ending::Closed
                        },
                    });
                }
            }
        }
        outline
    }

    pub fn find(&self, name: &str) -> Option<&Item> {
        self.items
            .iter()
            .find(|item| item.name.as_deref() == Some(name))
    }
}

/// With comments and strings blanked.
fn without_comments(text: &str) -> String {
    let (mut code, bytes) = (text.to_owned(), text.as_bytes());
    let (mut depth, mut quoted, mut start, mut at) = (0, false, 0, 0);
    while at < bytes.len() {
        let was_code = depth == 0 && !quoted;
        if was_code {
            start = at;
        }
        match &bytes[at..] {
            [b'"', ..] => quoted = !quoted,
            [b'(', b'*', ..] if !quoted => (depth, at) = (depth + 1, at + 1),
            [b'*', b')', ..] if !quoted && depth > 0 => (depth, at) = (depth - 1, at + 1),
            _ => {}
        }
        at += 1;
        if !was_code && depth == 0 && !quoted {
            blank(&mut code, start..at);
        }
    }
    code
}

/// Each ends in a full stop before a space.
fn sentences(code: &str) -> impl Iterator<Item = Range<usize>> {
    let ends = code.match_indices('.').map(|(at, _)| at + 1);
    let ends = ends.filter(|&end| code[end..].chars().next().is_none_or(char::is_whitespace));
    ends.scan(0, |start, end| {
        let from = std::mem::replace(start, end);
        Some(end - code[from..end].trim_start().len()..end)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_hide_nothing_and_declare_nothing() {
        let text = "Require Import A.B C. (* Lemma é : \"*)\". (* *) *)\n\
                    Lemma a : 1 = 1. Proof. { auto. } Qed.\nLemma b : x. idtac. Lemma c : y. Admitted.";
        let outline = Outline::of(text);
        let lemmas: Vec<_> = outline
            .items
            .iter()
            .filter_map(|item| Some((item.name.as_deref()?, item.ending)))
            .collect();
        assert_eq!(
            lemmas,
            [
                ("a", Ending::Closed),
                ("b", Ending::Unfinished),
                ("c", Ending::Admitted)
            ]
        );
        assert_eq!(outline.required, ["Import", "B", "C"]);
    }
}

//! Where the header, lemmas and definitions of a user's theory stand.
//!
//! This serves messages and recovery from errors. No verdict rests on it: Isabelle parses each item
//! itself.

use super::rules::{self, STATEMENTS};
use super::tokens::tokens;
use crate::prover::proofs::blank;
use std::ops::Range;

/// Each takes one argument, and means nothing to a proof.
const PROSE: &str = "chapter section subsection subsubsection paragraph subparagraph text txt text_raw \\<comment> ―";

/// A command of the theory, with its proof if it has one.
#[derive(Clone, Debug)]
pub struct Item {
    pub range: Range<usize>,
    /// Of a lemma.
    pub name: Option<String>,
}

#[derive(Debug, Default)]
pub struct Outline {
    /// The text with its comments and prose blanked.
    pub code: String,
    /// From `theory` to `begin`.
    pub header: Range<usize>,
    pub imports: Vec<Range<usize>>,
    pub items: Vec<Item>,
    /// Each `end`.
    pub ends: Vec<Range<usize>>,
}

impl Outline {
    pub fn of(text: &str) -> Outline {
        let mut outline = Outline {
            code: without_prose(text),
            ..Outline::default()
        };
        let all: Vec<Range<usize>> = tokens(&outline.code).collect();
        let word = |place: usize| {
            all.get(place)
                .map_or("", |token| &outline.code[token.clone()])
        };
        let begin = (0..all.len())
            .find(|&place| word(place) == "begin")
            .filter(|_| word(0) == "theory");
        if let Some(begin) = begin {
            outline.header = all[0].start..all[begin].end;
            outline.imports = all.get(3..begin).unwrap_or_default().to_vec();
        }
        let mut is_open = false;
        for (place, token) in all
            .iter()
            .enumerate()
            .skip(begin.map_or(0, |begin| begin + 1))
        {
            match outline
                .items
                .last_mut()
                .filter(|_| is_open && !rules::starts_item(word(place)))
            {
                _ if word(place) == "end" => outline.ends.push(token.clone()),
                Some(item) => item.range.end = token.end,
                None => {
                    let named = rules::among(STATEMENTS, word(place))
                        && matches!(word(place + 2), ":" | "[");
                    outline.items.push(Item {
                        range: token.clone(),
                        name: named.then(|| word(place + 1).to_owned()),
                    });
                }
            }
            is_open = word(place) != "end";
        }
        outline
    }
}

/// What is never closed stays, so that Isabelle reports it.
fn without_prose(text: &str) -> String {
    let (mut code, mut is_argument) = (text.to_owned(), false);
    for token in tokens(text) {
        let word = &text[token.clone()];
        let is_comment = word.starts_with("(*") && word.ends_with("*)");
        let is_prose = rules::among(PROSE, word);
        if is_comment || is_prose || is_argument {
            blank(&mut code, token);
        }
        is_argument = if is_comment { is_argument } else { is_prose };
    }
    code
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_strings_and_prose_declare_nothing() {
        let text = "section \\<open>lemma é: ‹end›\\<close> theory Proofs imports Main \"HOL-Library.Multiset\" begin\n\
                    (* lemma no: (* *) *) lemma a [simp]: \"lemma b: \\\" end\" text ‹ML› by (simp add: T.lemma)\n\
                    axiomatization where c: False end lemma \"d\" oops theorem e: x";
        let outline = Outline::of(text);
        let words = |range: &Range<usize>| {
            Vec::from_iter(outline.code[range.clone()].split_whitespace()).join(" ")
        };
        let items: Vec<_> = outline
            .items
            .iter()
            .map(|item| (item.name.as_deref(), words(&item.range)))
            .collect();
        let expected = [
            (
                Some("a"),
                "lemma a [simp]: \"lemma b: \\\" end\" by (simp add: T.lemma)",
            ),
            (None, "axiomatization where c: False"),
            (None, "lemma \"d\" oops"),
            (Some("e"), "theorem e: x"),
        ];
        assert_eq!(items, expected.map(|(name, text)| (name, text.to_owned())));
        assert_eq!(
            Vec::from_iter(outline.imports.iter().map(words)),
            ["Main", "\"HOL-Library.Multiset\""]
        );
        assert_eq!(outline.ends.len(), 1);
    }

    #[test]
    fn any_part_of_a_text_has_an_outline() {
        let text = "theory é begin \"\\é\" `a` (*é*) \\<open>é\\<close> x\\<^sub>1.y \\é text ‹a› lemma a: end";
        let cuts = || text.char_indices().map(|(at, _)| at);
        for part in cuts().flat_map(|start| cuts().filter_map(move |end| text.get(start..end))) {
            assert_eq!(Outline::of(part).code.len(), part.len());
        }
    }
}

//! Syntax errors in the user's terms.

use super::{Grammar, Text, suggesting};
use crate::source::Diagnostic;
use pest::RuleType;

/// The names that grammars give to signs.
const SIGNS: &[(&str, &str)] = &[
    ("SEMICOLON", ";"),
    ("COLON", ":"),
    ("COMMA", ","),
    ("DOT", "."),
    ("DOTS", ".."),
    ("BECOMES", ":="),
    ("ARROW", "=>"),
    ("BAR", "|"),
    ("BOX", "<>"),
    ("OPEN", "("),
    ("CLOSE", ")"),
    ("OPEN_BRACKET", "["),
    ("CLOSE_BRACKET", "]"),
    ("OPEN_BRACE", "{"),
    ("CLOSE_BRACE", "}"),
];

/// The place at which a parse stopped, and what could have stood there.
pub struct Mistake {
    at: usize,
    /// Where the token before it ends.
    previous: usize,
    expected: Vec<String>,
    /// A line that should have ended in `;`.
    unfinished: bool,
}

impl Mistake {
    pub fn new<G: Grammar<R>, R: RuleType + 'static>(
        text: &str,
        at: usize,
        rules: &[R],
    ) -> Mistake {
        let mut expected: Vec<String> = Vec::new();
        for words in rules
            .iter()
            .filter_map(|&rule| G::describe(rule).map(str::to_owned).or_else(|| token(rule)))
        {
            if !expected.contains(&words) {
                expected.push(words);
            }
        }
        expected.sort_by_key(|words| !words.starts_with('`'));
        let previous = text[..at].trim_end().len();
        let unfinished = text[previous..at].contains('\n')
            && !text[..previous].ends_with(';')
            && expected.iter().any(|words| words == "`;`")
            && expected.len() <= 6;
        Mistake {
            at,
            previous,
            expected,
            unfinished,
        }
    }

    pub fn diagnostic(&self, text: &Text, read: &str) -> Diagnostic {
        let rest = &read[self.at..];
        let found = first_token(rest);
        let after_previous = text.between(self.previous, self.previous);
        if self.unfinished {
            return Diagnostic::error(
                "syntax",
                after_previous,
                "expected `;` at the end of this line",
            );
        }
        let (span, seen) = match found {
            "" => (after_previous, "the end of the file".to_owned()),
            _ => (
                text.between(self.at, self.at + found.len()),
                format!("`{}`", printable(found)),
            ),
        };
        let message = unexpected(&self.expected, &seen);
        let keywords = self
            .expected
            .iter()
            .filter_map(|words| words.strip_prefix('`')?.strip_suffix('`'));
        suggesting(Diagnostic::error("syntax", span, message), found, keywords)
    }

    /// Changes `text`, keeping its offsets, so that a parse can go on. Gives the offset up to which
    /// further errors would only be this one's echo.
    pub fn mend(&self, text: &mut String, structure: &[&str]) -> Option<usize> {
        if self.unfinished {
            text.get(self.previous..=self.previous)?;
            text.replace_range(self.previous..=self.previous, ";");
            return Some(self.at);
        }
        let start = text[..self.at].rfind('\n')? + 1;
        let end = text[self.at..]
            .find('\n')
            .map_or(text.len(), |length| self.at + length);
        let (above, line) = (text[..start].trim_end(), text[start..end].trim());
        let structural = |word: &str| {
            structure
                .iter()
                .any(|known| known.eq_ignore_ascii_case(word))
        };
        let starts_afresh = above.ends_with([';', '{'])
            || above.rsplit(|c| !is_word(c)).next().is_some_and(structural);
        let stands_alone = line.ends_with(';')
            && !line.contains(['{', '}'])
            && !line.split(|c| !is_word(c)).any(structural);
        // A first word that fits nowhere may be a misspelt keyword, or follow a block that was
        // never closed.
        let begun = self.previous > start && (line.contains([':', '=', '(']));
        (starts_afresh && stands_alone && begun).then(|| {
            text.replace_range(start..end, &" ".repeat(end - start));
            text.len() - text[end..].trim_start().len()
        })
    }
}

/// The message of a syntax error.
pub fn unexpected(expected: &[String], seen: &str) -> String {
    match expected {
        [] => format!("did not expect {seen}"),
        [only] => format!("expected {only}, found {seen}"),
        [most @ .., last] => format!("expected {} or {last}, found {seen}", most.join(", ")),
    }
}

fn token<R: RuleType + 'static>(rule: R) -> Option<String> {
    let name = format!("{rule:?}");
    match SIGNS.iter().find(|(known, _)| *known == name) {
        Some((_, sign)) => Some(format!("`{sign}`")),
        None if name == "EOI" => Some("the end of the file".to_owned()),
        None => (name == name.to_uppercase())
            .then(|| format!("`{}`", name.to_lowercase().replace('_', " ").trim())),
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn first_token(text: &str) -> &str {
    const LONGEST: usize = 40;
    let Some(first) = text.chars().next() else {
        return "";
    };
    let alike = |c: char| {
        if is_word(first) {
            is_word(c)
        } else {
            "=<>:/!&|.".contains(c) && "=<>:/!&|.".contains(first)
        }
    };
    let more = text.chars().skip(1).take(LONGEST).take_while(|&c| alike(c));
    &text[..first.len_utf8() + more.map(char::len_utf8).sum::<usize>()]
}

pub fn printable(token: &str) -> String {
    token
        .chars()
        .map(|c| {
            if c.is_control() {
                c.escape_unicode().to_string()
            } else {
                c.to_string()
            }
        })
        .collect()
}

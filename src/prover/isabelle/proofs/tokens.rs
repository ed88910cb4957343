//! As much of Isar's lexical syntax as it takes to tell a keyword from the same word in a comment,
//! string or cartouche.

use std::ops::Range;

const OPEN: [&str; 2] = ["\\<open>", "‹"];
const CLOSE: [&str; 2] = ["\\<close>", "›"];

/// Each token, and each comment. One that is never closed takes the rest of the text.
pub fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        at = start + length(rest, rest.chars().next()?);
        Some(start..at)
    })
}

fn length(rest: &str, first: char) -> usize {
    match first {
        '"' | '`' => quoted(rest, first),
        _ if rest.starts_with("(*") => nested(rest, &["(*"], &["*)"]),
        _ if prefix(rest, &OPEN).is_some() => nested(rest, &OPEN, &CLOSE),
        '\\' => symbol(rest).unwrap_or(1),
        _ if first.is_ascii_alphanumeric() || "?'_".contains(first) => word(rest),
        _ => first.len_utf8(),
    }
}

fn prefix(text: &str, marks: &[&str]) -> Option<usize> {
    marks
        .iter()
        .find(|mark| text.starts_with(**mark))
        .map(|mark| mark.len())
}

fn quoted(rest: &str, quote: char) -> usize {
    let mut escaped = false;
    let closes = |c: char| {
        let closes = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    };
    rest[1..].find(closes).map_or(rest.len(), |at| at + 2)
}

fn nested(rest: &str, open: &[&str], close: &[&str]) -> usize {
    let (mut depth, mut at) = (0, 0);
    while let Some(next) = rest[at..].chars().next() {
        let (change, length) = match (prefix(&rest[at..], open), prefix(&rest[at..], close)) {
            (Some(length), _) => (1, length),
            (_, Some(length)) => (-1, length),
            _ => (0, next.len_utf8()),
        };
        (depth, at) = (depth + change, at + length);
        if depth == 0 {
            break;
        }
    }
    at
}

/// Such as `\<forall>` or `\<^sub>`.
fn symbol(rest: &str) -> Option<usize> {
    let name = rest
        .strip_prefix("\\<")?
        .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "^_".contains(c));
    name.starts_with('>').then(|| rest.len() - name.len() + 1)
}

fn word(rest: &str) -> usize {
    let mut at = 1;
    loop {
        at += match &rest.as_bytes()[at..] {
            [b'.', next, ..] if next.is_ascii_alphabetic() => 2,
            [next, ..] if next.is_ascii_alphanumeric() || b"_'".contains(next) => 1,
            _ if rest[at..].starts_with("\\<^sub>") => "\\<^sub>".len(),
            _ => return at,
        };
    }
}

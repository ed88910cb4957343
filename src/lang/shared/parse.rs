//! Runs a pest grammar, within the limits and past simple mistakes.

use super::expected::Mistake;
use super::limits::{DEEPEST, too_deep};
use super::{Checked, Grammar, Text, reject};
use crate::source::Diagnostic;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest::{RuleType, Token};

/// Gives the file's parse tree to `build`, or else reports its syntax errors.
pub fn parse<G: Grammar<R>, R: RuleType + 'static, T>(
    text: &Text,
    diagnostics: &mut Vec<Diagnostic>,
    build: impl FnOnce(Pair<R>) -> Checked<T>,
) -> Option<T> {
    if let Some(error) = too_much(text) {
        diagnostics.push(error);
        return None;
    }
    let built = match (text.open_comment, G::parse(G::FILE, &text.text)) {
        (Some(span), _) => reject("syntax", span, "this comment is never closed"),
        (None, Ok(mut pairs)) => shallow::<G, R>(text, pairs.next()?).and_then(build),
        (None, Err(error)) => {
            syntax_errors::<G, R>(text, error, diagnostics);
            return None;
        }
    };
    built.map_err(|error| diagnostics.push(*error)).ok()
}

/// Reports the first error, and others for as long as it is clear how to mend the one before.
fn syntax_errors<G: Grammar<R>, R: RuleType + 'static>(
    text: &Text,
    first: pest::error::Error<R>,
    found: &mut Vec<Diagnostic>,
) {
    // Each further error costs one more reading of the file.
    let most = ((8 << 20) / text.text.len().max(1)).clamp(1, 20);
    let (mut mended, mut error, mut reached) = (text.text.clone(), first, None);
    for _ in 0..most {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
            return found.push(too_deep(text.between(at, at)));
        };
        let mistake = Mistake::new::<G, R>(&mended, at, positives);
        if reached.is_some_and(|reached| at <= reached) {
            return;
        }
        found.push(mistake.diagnostic(text, &mended));
        reached = mistake.mend(&mut mended, G::STRUCTURE);
        match reached.and_then(|_| G::parse(G::FILE, &mended).err()) {
            Some(next) => error = next,
            None => return,
        }
    }
}

/// Refuses a tree so deep that walking it might overflow the stack.
fn shallow<'i, G: Grammar<R>, R: RuleType + 'static>(
    text: &Text,
    file: Pair<'i, R>,
) -> Checked<Pair<'i, R>> {
    // For each open rule: where it starts, its tallest child, and how many it has.
    let mut open: Vec<(usize, usize, usize)> = Vec::new();
    for token in file.clone().tokens() {
        match token {
            Token::Start { pos, .. } => open.push((pos.pos(), 0, 0)),
            Token::End { rule, .. } => {
                let (start, tallest, children) = open.pop().unwrap_or_default();
                let height = tallest
                    + if G::CHAINS.contains(&rule) {
                        children
                    } else {
                        1
                    };
                if height > DEEPEST {
                    return Err(too_deep(text.between(start, start)).into());
                }
                if let Some((_, tallest, children)) = open.last_mut() {
                    (*tallest, *children) = (height.max(*tallest), *children + 1);
                }
            }
        }
    }
    Ok(file)
}

/// Refuses what would take the parser too much time or memory. A grammar that tries round brackets
/// as a number and then as a formula reads each token once for every bracket round it.
fn too_much(text: &Text) -> Option<Diagnostic> {
    const MOST_TOKENS: usize = 2_000_000;
    const MOST_BRACKETS: usize = 2_000;
    const MOST_READINGS: usize = 10_000_000;
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    let bytes = text.text.as_bytes();
    let goes_on = |at: usize| at > 0 && is_in_word(bytes[at - 1]) && is_in_word(bytes[at]);
    let tokens = (0..bytes.len()).filter(|&at| !bytes[at].is_ascii_whitespace() && !goes_on(at));
    let (mut depth, mut readings) = (0usize, 0);
    for (count, at) in tokens.enumerate() {
        depth = match bytes[at] {
            b'(' => depth + 1,
            b')' => depth.saturating_sub(1),
            // A bracket in a literal is never closed.
            b';' => 0,
            _ => depth,
        };
        readings += depth;
        if depth > MOST_BRACKETS || readings > MOST_READINGS {
            return Some(too_deep(text.between(at, at)));
        } else if count == MOST_TOKENS {
            let message =
                format!("the file is longer than the limit of {MOST_TOKENS} words and signs");
            return Some(Diagnostic::error("limit", text.between(at, at), message));
        }
    }
    None
}

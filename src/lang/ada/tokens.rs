//! Reads the tokens of `tokens.pest`.

use super::syntax::Name;
use crate::lang::shared::Text;
use pest::RuleType;
use pest::iterators::Pair;

pub fn name<R: RuleType>(text: &Text, pair: &Pair<R>) -> Name {
    Name {
        text: pair.as_str().trim_start_matches('\'').trim().to_owned(),
        span: text.span(pair),
    }
}

/// The length of the character literal at the start of `rest`. After a name, a tick starts an
/// attribute.
pub fn character_literal(before: &str, rest: &str) -> Option<usize> {
    let inside = rest
        .strip_prefix('\'')?
        .chars()
        .next()
        .filter(|&inside| inside != '\n')?;
    let qualifies = inside == '('
        && before.ends_with(|last: char| last.is_alphanumeric() || last == '_')
        && rest.get(4..5) == Some("'");
    (rest[1 + inside.len_utf8()..].starts_with('\'') && !qualifies).then_some(2 + inside.len_utf8())
}

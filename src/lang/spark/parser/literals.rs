//! The values of literals.

use crate::ir::Binary;
use crate::lang::ada::syntax::ExpressionKind;
use crate::lang::shared::{Checked, fold, number, reject};
use crate::lang::spark::lexer::bracket_code;
use crate::source::Span;
use num_bigint::BigInt;

/// `1_000`, `1E3` or `16#FF#`.
pub fn integer(spelling: &str, span: Span) -> Checked<BigInt> {
    let (radix, digits, exponent) = match spelling.split(['#', ':']).collect::<Vec<_>>()[..] {
        [radix, digits, exponent] => (
            radix.replace('_', "").parse().unwrap_or(0),
            digits,
            exponent,
        ),
        _ => {
            let (digits, exponent) =
                spelling.split_at(spelling.find(['e', 'E']).unwrap_or(spelling.len()));
            (10, digits, exponent)
        }
    };
    if !(2..=16).contains(&radix) {
        return reject("syntax", span, "the base of a number lies between 2 and 16");
    }
    let digits = number(digits, radix, span)?;
    if exponent.is_empty() {
        return Ok(digits);
    }
    let exponent = number(exponent.trim_start_matches(['e', 'E', '+']), 10, span)?;
    let scale = fold(Binary::Power, &radix.into(), &exponent, span)?;
    fold(Binary::Multiply, &digits, &scale, span)
}

pub fn character(spelling: &str) -> ExpressionKind {
    match spelling.chars().collect::<Vec<_>>()[..] {
        [_, only, _] => ExpressionKind::Character(only),
        _ => ExpressionKind::Unsupported("a character in brackets notation".to_owned()),
    }
}

/// Beyond ASCII, a string's length depends on the encoding that the compiler is told to read.
pub fn string(spelling: &str) -> ExpressionKind {
    let has_code = spelling
        .match_indices('[')
        .any(|(at, _)| bracket_code(&spelling[at..]).is_some());
    if has_code || !spelling.is_ascii() {
        return ExpressionKind::Unsupported("a string that is not ASCII".to_owned());
    }
    let (quote, inside) = (&spelling[..1], &spelling[1..spelling.len() - 1]);
    ExpressionKind::String(inside.replace(&quote.repeat(2), quote))
}

pub fn is_operator_symbol(spelling: &str) -> bool {
    const OPERATORS: &str = "and or xor = /= < <= > >= + - & * / mod rem ** abs not";
    let inside = spelling
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inside.is_some_and(|inside| {
        OPERATORS
            .split(' ')
            .any(|known| known.eq_ignore_ascii_case(inside))
    })
}

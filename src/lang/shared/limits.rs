//! Limits far above real use, which keep a front end's time and memory small.

use super::{Checked, reject};
use crate::ir::Binary;
use crate::source::{Diagnostic, Span};
use num_bigint::BigInt;

/// The greatest height of a parse tree. A bracket or block takes about three levels, and an
/// operator in a row two.
pub const DEEPEST: usize = 10_000;

/// The size of the largest constant.
const MOST_BITS: u64 = 1 << 16;

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("limit", span, "this is nested too deeply").with_help(
        "the limit is about 2,000 brackets or blocks inside each other, or 5,000 operators in a row",
    )
}

/// The value of a literal's digits, between which there may be `_`.
pub fn number(digits: &str, radix: u32, span: Span) -> Checked<BigInt> {
    let digits = digits.replace('_', "");
    if digits.len() as u64 > MOST_BITS {
        return bounded(None, span);
    }
    match BigInt::parse_bytes(digits.as_bytes(), radix) {
        None => reject(
            "syntax",
            span,
            format!("this is not a number in base {radix}"),
        ),
        value => bounded(value, span),
    }
}

/// Computes a constant. The caller minds zero divisors and negative exponents.
pub fn fold(operator: Binary, left: &BigInt, right: &BigInt, span: Span) -> Checked<BigInt> {
    bounded(operator.apply(left, right), span)
}

fn bounded(value: Option<BigInt>, span: Span) -> Checked<BigInt> {
    match value {
        Some(value) if value.bits() <= MOST_BITS => Ok(value),
        _ => reject(
            "limit",
            span,
            format!("this constant is larger than the limit of {MOST_BITS} bits"),
        ),
    }
}

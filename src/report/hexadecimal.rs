//! A counterexample's machine words in hexadecimal, for a source that writes them so.

use crate::ir::{Literals, Program, Scalar};
use crate::source::{Sources, Span};

/// How to show the values of one counterexample to people.
pub(super) struct Hexadecimal<'a> {
    program: &'a Program,
}

impl<'a> Hexadecimal<'a> {
    /// If the file of the check at `span` has a literal such as `16#FF#`.
    pub(super) fn at(span: Span, sources: &Sources, program: &'a Program) -> Option<Self> {
        let code = sources.file(span.file).text.lines();
        code.filter_map(|line| line.split("--").next())
            .any(|code| code.contains("16#"))
            .then_some(Hexadecimal { program })
    }

    /// The value of the variable whose name starts `label`, as in `w` and `w before`.
    pub(super) fn show(&self, label: &str, value: &str) -> String {
        let name = label.split([' ', '\'']).next().unwrap_or(label);
        let variables = self.program.variables.iter();
        let named = variables.filter(|variable| variable.name.eq_ignore_ascii_case(name));
        // Subprograms may share a name between them, and then the narrowest width is safe.
        match named.map(|variable| digits(&variable.ty.cell)).min() {
            Some(Some(digits)) => rewritten(value, digits),
            _ => value.to_owned(),
        }
    }
}

/// How many digits a type of whole bytes or more has, if its values fill them.
fn digits(ty: &Scalar) -> Option<usize> {
    let (low, high) = (ty.range.low.as_ref()?, ty.range.high.as_ref()?);
    let text = format!("{high:x}");
    let full = low.bits() == 0 && text.len() >= 2 && text.bytes().all(|digit| digit == b'f');
    (full && matches!(ty.literals, Literals::Numbers)).then_some(text.len())
}

/// Each number of a scalar or an aggregate that is no index.
fn rewritten(value: &str, digits: usize) -> String {
    let part = |part: &str| {
        let body = part.trim_end_matches([',', ')']);
        let start = body.trim_end_matches(|c: char| c.is_ascii_digit());
        match body[start.len()..].parse::<num_bigint::BigUint>() {
            Ok(n) => format!("{start}16#{n:0digits$X}#{}", &part[body.len()..]),
            Err(_) => part.to_owned(),
        }
    };
    value.split_inclusive(',').map(part).collect()
}

#[cfg(test)]
mod tests {
    use super::rewritten;

    #[test]
    fn values_are_rewritten_and_indices_are_not() {
        assert_eq!(rewritten("255", 4), "16#00FF#");
        assert_eq!(rewritten("((1, 16), ())", 2), "((16#01#, 16#10#), ())");
        assert_eq!(
            rewritten("(12 => 12, others => 0)", 2),
            "(12 => 16#0C#, others => 16#00#)"
        );
    }
}

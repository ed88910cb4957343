//! The S-expressions in which Z3 answers. Only their words matter to us.

use num_bigint::BigInt;
use std::collections::BTreeSet;

/// The values in an answer to `get-value`, if each is an integer.
pub fn values(reply: &str) -> Option<Vec<BigInt>> {
    let spaced = reply.replace('(', " ( ").replace(')', " ) ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let (mut depth, mut values) = (0usize, Vec::new());
    for (place, &word) in words.iter().enumerate() {
        match word {
            "(" => depth += 1,
            ")" => depth = depth.checked_sub(1)?,
            _ => {}
        }
        // A pair of a term and its value ends here.
        if word == ")" && depth == 1 {
            values.push(match words[..place] {
                [.., "(", "-", digits, ")"] => -digits.parse::<BigInt>().ok()?,
                [.., digits] => digits.parse().ok()?,
                [] => return None,
            });
        }
    }
    (depth == 0).then_some(values)
}

/// The places in an answer to `get-unsat-core`, if each is that of one of the `clauses`.
pub fn core(reply: &str, clauses: usize) -> Option<Vec<usize>> {
    let names = reply
        .trim()
        .strip_prefix('(')?
        .strip_suffix(')')?
        .split_whitespace();
    let place = |name: &str| {
        name.strip_prefix('c')?
            .parse()
            .ok()
            .filter(|&place| place < clauses)
    };
    Some(
        names
            .map(place)
            .collect::<Option<BTreeSet<usize>>>()?
            .into_iter()
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_are_read_and_nothing_else_is() {
        assert_eq!(
            values("(($x 3)\n ((select $a (- 1)) (- 40)))"),
            Some(vec![3.into(), (-40).into()])
        );
        for nonsense in ["(($x (/ 1 2)))", "(($x 3)", ")", "(($x true))"] {
            assert_eq!(values(nonsense), None, "{nonsense}");
        }
    }
}

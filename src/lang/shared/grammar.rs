//! What a front end says of its grammar, so that syntax errors are in its terms.

use pest::{Parser, RuleType};

/// pest reports only named rules, so a grammar names each keyword and sign, in capitals.
pub trait Grammar<R: RuleType + 'static>: Parser<R> {
    /// The rule for a whole file, which must not be silent.
    const FILE: R;
    /// Flat rules that become a deep tree, such as operands with operators between them.
    const CHAINS: &[R];
    /// Words that open or close a block. A line with a syntax error is passed over only if it has
    /// none of them.
    const STRUCTURE: &[&str];

    /// What the user would call a rule, such as "an expression". Without an answer, a rule in
    /// capitals is the keyword or the sign of that name (see `expected.rs`), and any other is left
    /// out.
    fn describe(rule: R) -> Option<&'static str>;
}

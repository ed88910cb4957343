//! The parser, and the words in which it reports mistakes.

use crate::lang::shared::{Grammar, Lexicon};

#[derive(pest_derive::Parser)]
#[grammar = "lang/ifc/grammar.pest"]
pub struct Ifc;

pub type Pair<'i> = pest::iterators::Pair<'i, Rule>;

/// `∧ ∨ ¬` stay as they are, since tests and assertions spell them differently.
pub const LEXICON: Lexicon = Lexicon {
    comments: &[("--", "\n"), ("(*", "*)")],
    symbols: &[
        ('👻', "$"),
        ('⇒', "=>"),
        ('⇔', "<=>"),
        ('∀', " forall "),
        ('∃', " exists "),
        ('≠', "/="),
    ],
    verbatim: |_, _| None,
};

impl Grammar<Rule> for Ifc {
    const FILE: Rule = Rule::file;
    const CHAINS: &[Rule] = &[Rule::formula, Rule::junction, Rule::term, Rule::quantified];
    const STRUCTURE: &[&str] = &["if", "else", "while"];

    fn describe(rule: Rule) -> Option<&'static str> {
        use Rule::*;
        Some(match rule {
            separator => "`<!=_=!>`",
            inputs => "`[`",
            requirement => "`{`",
            statement | assertion | assignment => "a statement",
            invariant => "an invariant `?{...}`",
            variant => "a variant `!{...}`",
            formula | junction | literal => "a condition",
            term | factor => "an expression",
            name => "a name",
            equal | unequal | less | at_most | greater | at_least => "a comparison",
            implies | iff | and | or | strict_and | strict_or | plus | minus | times | divide
            | modulo => "an operator",
            _ => return None,
        })
    }
}

//! The parser, the words in which it reports mistakes, and the parts of what it finds.

use crate::lang::shared::{Checked, Grammar, Lexicon, Text, reject};
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "lang/while_/grammar.pest"]
pub struct WhileParser;

pub type Pair<'i> = pest::iterators::Pair<'i, Rule>;

impl Grammar<Rule> for WhileParser {
    const FILE: Rule = Rule::file;
    const CHAINS: &[Rule] = &[Rule::expression, Rule::command, Rule::quantifier];
    const STRUCTURE: &[&str] = &["if", "then", "else", "while", "do", "proc", "is", "or"];

    fn describe(rule: Rule) -> Option<&'static str> {
        use Rule::*;
        Some(match rule {
            command | commands | file => "a command",
            expression => "an expression",
            negative | not | quantifier | number | TRUE | FALSE | bracketed => "an operand",
            name => "a name",
            iff | implies | at_most | at_least | less | greater | unequal | equal | and | or
            | plus | minus | times | divide | modulo | power => "an operator",
            _ => return None,
        })
    }
}

pub const LEXICON: Lexicon = Lexicon {
    comments: &[("//", "\n")],
    symbols: &[
        ('∧', "&&"),
        ('∨', "||"),
        ('¬', "!"),
        ('⇒', "=>"),
        ('⇔', "<=>"),
        ('∀', " forall "),
        ('∃', " exists "),
        ('≠', "!="),
    ],
    verbatim: |_, _| None,
};

/// The children of a pair that carry a meaning: all but its keywords and signs.
pub struct Parts<'i> {
    pub rest: std::iter::Peekable<std::vec::IntoIter<Pair<'i>>>,
    pub span: Span,
}

impl<'i> Parts<'i> {
    pub fn of(text: &Text, pair: Pair<'i>) -> Self {
        use Rule::*;
        let span = text.span(&pair);
        let parts: Vec<Pair> = pair
            .into_inner()
            .filter(|part| {
                let rule = part.as_rule();
                !matches!(
                    rule,
                    ASSERT | CALL | DO | ELSE | IF | IS | OR | PROC | THEN | VAR | VARIANT | WHILE
                ) && !matches!(
                    rule,
                    BECOMES | SEMICOLON | COMMA | DOT | OPEN | CLOSE | OPEN_BRACE | CLOSE_BRACE
                )
            })
            .collect();
        Parts {
            rest: parts.into_iter().peekable(),
            span,
        }
    }

    /// The next part, which the grammar promises.
    pub fn required(&mut self) -> Checked<Pair<'i>> {
        self.rest
            .next()
            .map_or_else(|| reject("syntax", self.span, "this is incomplete"), Ok)
    }

    pub fn optional(&mut self, rules: &[Rule]) -> Option<Pair<'i>> {
        self.rest.next_if(|part| rules.contains(&part.as_rule()))
    }
}

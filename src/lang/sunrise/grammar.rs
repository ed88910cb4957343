//! The parser, and the words in which it reports mistakes.

use crate::lang::shared::{Grammar, Lexicon};

#[derive(pest_derive::Parser)]
#[grammar = "lang/sunrise/grammar.pest"]
pub struct Sunrise;

pub type Pair<'i> = pest::iterators::Pair<'i, Rule>;

pub const LEXICON: Lexicon = Lexicon {
    comments: &[("(*", "*)")],
    symbols: &[
        ('∧', "/\\"),
        ('∨', "\\/"),
        ('¬', "~"),
        ('∼', "~"),
        ('⇒', "==>"),
        ('⇔', "<=>"),
        ('∀', "!"),
        ('∃', "?"),
        ('≠', "<>"),
        ('⟨', "<"),
        ('⟩', ">"),
        ('∣', "|"),
        ('’', "'"),
    ],
    verbatim: |_, _| None,
};

impl Grammar<Rule> for Sunrise {
    const FILE: Rule = Rule::file;
    const CHAINS: &[Rule] = &[Rule::assertion, Rule::term, Rule::list, Rule::quantified];
    const STRUCTURE: &[&str] = &[
        "program",
        "procedure",
        "end",
        "if",
        "then",
        "else",
        "fi",
        "while",
        "do",
        "od",
    ];

    fn describe(rule: Rule) -> Option<&'static str> {
        use Rule::*;
        Some(match rule {
            file => "a specification, `program` or a command",
            commands | command => "a command",
            assertion | literal => "a condition",
            term | factor => "an expression",
            name => "a name",
            logical => "a logical variable such as `^z`",
            list => "a list `<...>`",
            list_end => "`>`",
            precedes => "`<<`",
            LESS => "`<`",
            equal | unequal | less | at_most | greater | at_least => "a comparison",
            and | or | implies | iff | plus | minus | times => "an operator",
            _ => return None,
        })
    }
}

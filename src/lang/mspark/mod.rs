//! The mSPARK front end: a grammar and a tree builder. Its checks and lowering are those of `ada`.

mod declarations;
mod expressions;
mod print;
mod statements;

pub use print::print;

use super::ada::{self, tokens};
use super::shared::{Grammar, Lexicon, Text, parse, tree};
use crate::ir::Program;
use crate::source::{Diagnostic, FileId, Sources};

#[derive(pest_derive::Parser)]
#[grammar = "lang/ada/tokens.pest"]
#[grammar = "lang/mspark/grammar.pest"]
struct Parser;

type Pair<'i> = pest::iterators::Pair<'i, Rule>;
type Children<'i> = tree::Children<'i, Rule>;

const LEXICON: Lexicon = Lexicon {
    comments: &[("--", "\n")],
    symbols: &[
        ('∧', " and "),
        ('∨', " or "),
        ('¬', " not "),
        ('⇒', "=>"),
        ('⇔', "<=>"),
        ('∀', " forall "),
        ('∃', " exists "),
        ('≠', "/="),
        ('∈', " in "),
        ('∉', " not in "),
        ('’', "'"),
    ],
    verbatim: tokens::character_literal,
};

impl Grammar<Rule> for Parser {
    const FILE: Rule = Rule::program;
    const CHAINS: &[Rule] = &[
        Rule::expression,
        Rule::simple,
        Rule::reference,
        Rule::target,
        Rule::unbounded,
        Rule::names,
        Rule::conditional,
        Rule::if_statement,
    ];
    const STRUCTURE: &[&str] = &[
        "begin",
        "else",
        "elsif",
        "end",
        "execute",
        "function",
        "if",
        "loop",
        "procedure",
        "subprograms",
        "then",
        "types",
        "variables",
    ];

    fn describe(rule: Rule) -> Option<&'static str> {
        Some(match rule {
            Rule::name | Rule::names => "a name",
            Rule::expression
            | Rule::simple
            | Rule::reference
            | Rule::number
            | Rule::character
            | Rule::brackets => "an expression",
            Rule::sign | Rule::unbounded | Rule::quantifier | Rule::NOT => "an expression",
            Rule::arithmetic | Rule::relation | Rule::connective | Rule::membership => {
                "an operator"
            }
            Rule::statement | Rule::statements => "a statement",
            Rule::range | Rule::discrete => "a range",
            Rule::object => "a declaration",
            Rule::parameter => "a parameter",
            Rule::subprogram => "a subprogram",
            Rule::contract => "a contract",
            Rule::body => "`begin`",
            Rule::program => "`types`, `variables`, `subprograms` or `execute`",
            _ => return None,
        })
    }
}

/// Turns pest's pairs into the syntax tree.
struct Builder<'t> {
    text: &'t Text,
}

/// Whether the word can be declared.
fn is_name(word: &str) -> bool {
    <Parser as pest::Parser<Rule>>::parse(Rule::name, word).is_ok()
}

pub fn lower(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let text = Text::new(sources, FileId::default(), &LEXICON);
    let program = parse::<Parser, _, _>(&text, diagnostics, |file| {
        Builder { text: &text }.program(file)
    })?;
    let tree = ada::resolve_program(&program, diagnostics);
    Some(ada::lower(tree, sources, diagnostics))
}

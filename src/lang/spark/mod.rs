//! The SPARK front end: a grammar, a tree builder and the search for units. Its checks and lowering are those of `ada`.

mod annotations;
mod aspects;
mod built_in;
mod declarations;
mod expressions;
mod statements;
mod types;
mod units;

use super::Options;
use super::ada::syntax::Unit;
use super::ada::{self, tokens};
use super::shared::{Grammar, Lexicon, Text, parse, tree};
use crate::ir::Program;
use crate::source::{Diagnostic, FileId, Sources};
use std::cell::RefCell;

#[derive(pest_derive::Parser)]
#[grammar = "lang/ada/tokens.pest"]
#[grammar = "lang/spark/grammar.pest"]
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
        ('∀', " for all "),
        ('∃', " for some "),
        ('≠', "/="),
        ('∈', " in "),
        ('∉', " not in "),
        ('’', "'"),
    ],
    verbatim: literal,
};

/// Constructs that the grammar does not describe, by their first word.
const BEYOND_GRAMMAR: [(&str, &str); 10] = [
    ("abort", "an `abort` statement"),
    ("accept", "an `accept` statement"),
    ("delay", "a `delay` statement"),
    ("entry", "an entry"),
    ("protected", "a protected unit"),
    ("requeue", "a `requeue` statement"),
    ("select", "a `select` statement"),
    ("separate", "a subunit"),
    ("synchronized", "a synchronized type"),
    ("task", "a task"),
];

impl Grammar<Rule> for Parser {
    const FILE: Rule = Rule::unit;
    const CHAINS: &[Rule] = &[
        Rule::expression,
        Rule::simple,
        Rule::reference,
        Rule::membership,
        Rule::if_expression,
        Rule::case_expression,
        Rule::if_statement,
        Rule::case_statement,
    ];
    const STRUCTURE: &[&str] = &[
        "begin",
        "case",
        "declare",
        "else",
        "elsif",
        "end",
        "function",
        "if",
        "is",
        "loop",
        "package",
        "private",
        "procedure",
        "record",
        "then",
        "when",
    ];

    fn describe(rule: Rule) -> Option<&'static str> {
        Some(match rule {
            Rule::name | Rule::names | Rule::path | Rule::any_word => "a name",
            Rule::expression
            | Rule::simple
            | Rule::reference
            | Rule::number
            | Rule::character
            | Rule::string => "an expression",
            Rule::sign | Rule::choice | Rule::association | Rule::member => "an expression",
            Rule::arithmetic | Rule::relation | Rule::connective | Rule::membership => {
                "an operator"
            }
            Rule::statement | Rule::statements => "a statement",
            Rule::declaration | Rule::declarations => "a declaration",
            Rule::indication => "a type",
            Rule::range => "a range",
            Rule::parameter => "a parameter",
            Rule::annotation => "an annotation",
            Rule::unit | Rule::subprogram | Rule::package => "a package or a subprogram",
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// One half of the unit that is to be certified.
    Own,
    Needed,
    BuiltIn,
}

/// Turns pest's pairs into the syntax tree.
struct Builder<'t> {
    text: &'t Text,
    origin: Origin,
    notes: RefCell<Vec<Diagnostic>>,
}

pub fn lower(
    sources: &mut Sources,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let mut loader = units::Loader {
        sources,
        options,
        diagnostics,
        units: Vec::new(),
        begun: Default::default(),
    };
    loader.load_input()?;
    let (called_back, units) = (loader.is_called_back(), loader.units);
    let origin = |own| {
        if own {
            ada::typed::Origin::Own
        } else {
            ada::typed::Origin::Needed
        }
    };
    let units: Vec<_> = units
        .into_iter()
        .map(|(unit, own)| (unit, origin(own)))
        .collect();
    let mut tree = ada::resolve_units(&units, diagnostics);
    tree.called_back = called_back;
    Some(ada::lower(tree, diagnostics))
}

fn read(
    sources: &Sources,
    file: FileId,
    origin: Origin,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit> {
    if let Some(span) = annotations::doubtful_line_end(&sources.file(file).text, file) {
        diagnostics.push(ada::outside_subset(
            "in a comment, text after a Unicode line separator",
            span,
        ));
        return None;
    }
    let (mut notes, mut errors) = (Vec::new(), Vec::new());
    let text = Text::of(
        &annotations::uncover(&sources.file(file).text, file, &mut notes),
        file,
        &LEXICON,
    );
    let builder = Builder {
        text: &text,
        origin,
        notes: RefCell::new(notes),
    };
    let unit = parse::<Parser, _, _>(&text, &mut errors, |file| builder.unit(file));
    for error in errors {
        let found = sources.text(error.span);
        diagnostics.push(
            match BEYOND_GRAMMAR
                .iter()
                .find(|(word, _)| word.eq_ignore_ascii_case(found))
            {
                Some((_, what)) => ada::outside_subset(what, error.span),
                None => error,
            },
        );
    }
    diagnostics.extend(
        builder
            .notes
            .take()
            .into_iter()
            .filter(|_| origin == Origin::Own),
    );
    unit
}

/// The length of the string or character literal at the start of `rest`.
fn literal(before: &str, rest: &str) -> Option<usize> {
    match rest.strip_prefix('"') {
        Some(inside) => inside.find(['"', '\n']).map(|length| length + 2),
        None => tokens::character_literal(before, rest),
    }
}

//! SPARK 2005's `--#` annotations. One that cannot be read, or stands where none can, is refused.

use super::Parser;
use super::said::{Refusal, Said};
use crate::ir::Comparison;
use crate::lang::ada::syntax::{
    Claim, Expression, ExpressionKind, Mode, Name, Operator, Refinement, State, Statement,
    StatementKind,
};
use crate::lang::shared::Checked;
use crate::lang::spark::lexer::{Kind, Run};
use crate::source::Span;

/// Where one of these follows a `;`, a `global` or an `own` has ended.
const FIRST_WORDS: &str = "assert assume check declare derives global hide inherit initializes \
    main_program own post pre";

pub struct Annotation {
    word: Name,
    content: Content,
    pub span: Span,
}

enum Content {
    /// With the `M` of `return M => …`.
    Claim(Option<Name>, Expression),
    Global(Vec<(Option<Mode>, Expression)>),
    Own(Own),
    Initializes(Vec<Expression>),
    /// Of the others, only the first word counts.
    Skipped,
    /// With the syntax error's message.
    Unreadable(String),
}

#[derive(Default)]
struct Own {
    names: Vec<Name>,
    refinements: Vec<Refinement>,
    is_external: bool,
}

impl Annotation {
    /// Whether it only tells the old tools of units, or of messages to leave out.
    fn is_inert(&self) -> bool {
        matches!(self.content, Content::Skipped)
            && ["inherit", "main_program", "accept", "end"]
                .iter()
                .any(|word| self.word.is(word))
    }

    fn refusal(&self, place: &str) -> Refusal {
        let what = match &self.content {
            Content::Unreadable(why) => format!("an annotation that cannot be read ({why})"),
            _ => format!("the annotation `{}` {place}", self.word.text),
        };
        (what, self.word.span)
    }
}

impl Parser<'_> {
    /// Those that stand just before the next token.
    pub(super) fn annotations(&mut self) -> Vec<Annotation> {
        match self.runs {
            [run, rest @ ..] if run.before == self.tokens.index() => {
                self.runs = rest;
                let annotations = self.read_run(run);
                self.unread
                    .extend(annotations.iter().map(|annotation| annotation.span));
                annotations
            }
            _ => Vec::new(),
        }
    }

    /// Takes those that the parser has passed, because they stand inside a construct.
    pub(super) fn passed_annotation(&mut self) -> Option<Refusal> {
        let passed = self
            .runs
            .iter()
            .take_while(|run| run.before < self.tokens.index())
            .count();
        let (passed, rest) = self.runs.split_at(passed);
        self.runs = rest;
        let mut annotations = passed.iter().flat_map(|run| self.read_run(run));
        annotations
            .find(|annotation| !annotation.is_inert())
            .map(|annotation| annotation.refusal("in this place"))
    }

    fn read_run(&self, run: &Run) -> Vec<Annotation> {
        let mut reader = Parser::new(
            self.tokens.source(),
            &run.tokens,
            self.tokens.span(),
            self.origin,
        );
        (reader.in_annotation, reader.depth) = (true, self.depth);
        let mut annotations = Vec::new();
        while reader.tokens.kind() != Kind::End {
            let word = reader.tokens.take_name();
            let content = reader.content(&word).unwrap_or_else(|error| {
                Content::Unreadable(error.message.replace("the end of the file", "its end"))
            });
            let is_last = matches!(content, Content::Unreadable(_));
            let span = reader.tokens.since(word.span);
            annotations.push(Annotation {
                word,
                content,
                span,
            });
            if is_last {
                break;
            }
        }
        annotations
    }

    fn content(&mut self, word: &Name) -> Checked<Content> {
        let content = match word.key().as_str() {
            "pre" | "post" | "assert" | "check" | "assume" | "return" => {
                let is_named = word.is("return") && self.tokens.is_ahead(1, "=>");
                let name = is_named.then(|| self.tokens.identifier()).transpose()?;
                if is_named {
                    self.tokens.advance();
                }
                let claim = self.expression()?;
                // `assert T'Base is B` tells the old tools what the compiler chooses.
                if word.is("assert") && self.tokens.skip(&["is"]) {
                    self.name()?;
                    Content::Skipped
                } else {
                    Content::Claim(name, claim)
                }
            }
            "global" => {
                let mut globals = Vec::new();
                self.groups(|this| {
                    let mode =
                        Mode::of(this.tokens.skip(&["in"]), this.tokens.skip(&["out"]), false);
                    globals.extend(
                        this.list(",", Self::dotted_name)?
                            .into_iter()
                            .map(|name| (mode, name)),
                    );
                    Ok(())
                })?;
                Content::Global(globals)
            }
            "own" => {
                let mut own = Own::default();
                self.groups(|this| this.list("&", |this| this.own_clause(&mut own)).map(drop))?;
                Content::Own(own)
            }
            "initializes" => Content::Initializes(self.list(",", Self::dotted_name)?),
            _ => {
                while !self.tokens.is(";") && self.tokens.kind() != Kind::End {
                    self.tokens.advance();
                }
                Content::Skipped
            }
        };
        self.tokens.expect(";")?;
        Ok(content)
    }

    /// Reads groups with `;` between them, up to the `;` before the next annotation.
    fn groups(&mut self, mut read: impl FnMut(&mut Self) -> Checked<()>) -> Checked<()> {
        loop {
            read(self)?;
            let goes_on = match self.tokens.ahead(1).kind {
                Kind::Identifier => !FIRST_WORDS
                    .split_whitespace()
                    .any(|word| self.tokens.is_ahead(1, word)),
                kind => matches!(kind, Kind::Fixed("in" | "out")),
            };
            if !goes_on || !self.tokens.skip(&[";"]) {
                return Ok(());
            }
        }
    }

    /// `A, in B : T` or `S is A, B`.
    fn own_clause(&mut self, own: &mut Own) -> Checked<()> {
        let mut variable = |this: &mut Self| {
            own.is_external |= this.tokens.skip(&["in"]) | this.tokens.skip(&["out"]);
            this.dotted_name()
        };
        let names = self.list(",", &mut variable)?;
        let constituents = self.after("is", |this| this.list(",", &mut variable))?;
        self.after(":", Self::dotted_name)?;
        let mut names = names.iter().filter_map(Expression::as_name).cloned();
        match constituents {
            Some(constituents) => own.refinements.extend(names.next().map(|state| Refinement {
                state,
                constituents,
            })),
            None => own.names.extend(names),
        }
        Ok(())
    }

    /// Applies those before the next token to a subprogram or a package.
    pub(super) fn annotate_here(&mut self, said: &mut Said) {
        said.inherit(self.passed_annotation());
        for annotation in self.annotations() {
            self.annotate(annotation, said);
        }
    }

    pub(super) fn annotate(&mut self, annotation: Annotation, said: &mut Said) {
        let refusal = (!annotation.is_inert()).then(|| annotation.refusal("in this place"));
        let (word, contract) = (annotation.word, &mut said.contract);
        match (word.key().as_str(), annotation.content, &said.function) {
            ("pre", Content::Claim(_, pre), _) => contract.pre.push(pre),
            ("post", Content::Claim(_, post), _) => contract.post.push(post),
            ("return", Content::Claim(None, value), Some(function)) => {
                contract.post.push(returns(function, value))
            }
            ("return", Content::Claim(name, post), Some(_)) => {
                contract.result_name = name;
                contract.post.push(post);
            }
            (_, Content::Global(globals), function) => {
                let unmarked = if function.is_some() {
                    Mode::In
                } else {
                    Mode::InOut
                };
                let globals = globals
                    .into_iter()
                    .map(|(mode, name)| (mode.unwrap_or(unmarked), name));
                contract.globals.get_or_insert_default().extend(globals);
            }
            (_, Content::Own(own), _) => {
                said.refuse_if("an external variable", own.is_external.then_some(word.span));
                let state = |name| State {
                    name,
                    part_of: None,
                    refused: None,
                };
                said.states.extend(own.names.into_iter().map(state));
                said.refinements.extend(own.refinements);
            }
            (_, Content::Initializes(names), _) => {
                said.initializes.get_or_insert_default().extend(names)
            }
            (key @ ("derives" | "assert" | "type"), Content::Skipped, _) => {
                contract.depends |= key == "derives";
                self.note_unchecked(&word);
            }
            ("hide", Content::Skipped, _) => said.hidden = Some(word.span),
            _ => said.inherit(refusal),
        }
    }

    /// Those before the next token, as statements. The first `assert`s directly in a loop are its
    /// invariant, and any other is a cut.
    pub(super) fn annotated_statements(&mut self, wants_invariant: &mut bool) -> Vec<Statement> {
        let (mut statements, mut follows_invariant) = (Vec::new(), false);
        for annotation in self
            .annotations()
            .into_iter()
            .filter(|annotation| !annotation.is_inert())
        {
            let (what, _) = annotation.refusal("among statements");
            let kind = match (annotation.word.key().as_str(), annotation.content) {
                ("assert", Content::Claim(_, claim)) if *wants_invariant || follows_invariant => {
                    *wants_invariant = false;
                    StatementKind::Claim(Claim::Invariant(claim))
                }
                ("assert", Content::Claim(_, claim)) => StatementKind::Cut(claim),
                ("check", Content::Claim(_, claim)) => StatementKind::Assert(claim),
                ("assume", Content::Claim(_, claim)) => StatementKind::Assume(claim),
                _ => StatementKind::Unsupported(what),
            };
            follows_invariant = matches!(kind, StatementKind::Claim(_));
            statements.push(Statement {
                kind,
                span: annotation.span,
            });
        }
        statements
    }
}

/// `F'Result = value`
fn returns(function: &Name, value: Expression) -> Expression {
    let span = value.span;
    let name = |text: &str| Name {
        text: text.to_owned(),
        span,
    };
    let result = ExpressionKind::Attribute(Expression::named(name(&function.text)), name("Result"));
    let (equal, sign) = (
        Operator::Compare(Comparison::Eq),
        Span {
            end: span.start,
            ..span
        },
    );
    Expression::new(
        ExpressionKind::Binary(equal, Expression::new(result, span), value, sign),
        span,
    )
}

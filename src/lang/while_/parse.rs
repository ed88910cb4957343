//! From text to a [`Tree`].

use super::expression::Expressions;
use super::grammar::{LEXICON, Pair, Parts, Rule, WhileParser};
use super::paper::{and, truth};
use super::syntax::{Command, CommandKind, Formula, Loop, Procedure, Tree, sequence};
use crate::lang::shared::{Checked, Text, parse, reject};
use crate::source::{Diagnostic, FileId, Sources, Span};

pub fn read(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Tree> {
    let text = Text::new(sources, FileId::default(), &LEXICON);
    parse::<WhileParser, Rule, _>(&text, diagnostics, |file| {
        Reader {
            text: &text,
            expressions: Expressions::new(&text),
        }
        .file(file)
    })
}

struct Reader<'t> {
    text: &'t Text,
    expressions: Expressions<'t>,
}

impl Reader<'_> {
    fn file(mut self, file: Pair) -> Checked<Tree> {
        self.separated(&file)?;
        let mut parts = Parts::of(self.text, file);
        let precondition = self.optional_annotation(&mut parts, Rule::precondition)?;
        let (mut initial, mut procedures) = (Vec::new(), Vec::new());
        while let Some(declaration) = parts.optional(&[Rule::variable, Rule::procedure]) {
            match declaration.as_rule() {
                Rule::variable => initial.push(self.command(declaration)?),
                _ => procedures.push(self.procedure(declaration)?),
            }
        }
        let commands = self.command(parts.required()?)?;
        let postcondition = self.optional_annotation(&mut parts, Rule::postcondition)?;
        let or_true = |formula: Option<Formula>| formula.unwrap_or_else(|| truth(true));
        let (precondition, postcondition) = (or_true(precondition), or_true(postcondition));
        let Expressions {
            variables, binders, ..
        } = self.expressions;
        Ok(Tree {
            variables,
            binders,
            precondition,
            initial,
            procedures,
            commands,
            postcondition,
            textbook: false,
        })
    }

    /// Demands a `;` between two commands or declarations, unless the first ends in `}`.
    fn separated(&self, pair: &Pair) -> Checked<()> {
        let listed = |part: &Pair| {
            matches!(
                part.as_rule(),
                Rule::command | Rule::commands | Rule::variable | Rule::procedure
            )
        };
        for (first, next) in pair
            .clone()
            .into_inner()
            .zip(pair.clone().into_inner().skip(1))
        {
            let misplaced = || {
                next.clone()
                    .into_inner()
                    .next()
                    .is_some_and(|part| part.as_rule() == Rule::misplaced)
            };
            if listed(&first)
                && listed(&next)
                && !first.as_str().trim_end().ends_with('}')
                && !misplaced()
            {
                let end = self.text.span(&first).end;
                return reject(
                    "syntax",
                    Span {
                        start: end,
                        end,
                        ..Span::default()
                    },
                    "expected `;` after this",
                );
            }
        }
        Ok(())
    }

    fn procedure(&mut self, pair: Pair) -> Checked<Procedure> {
        let mut parts = Parts::of(self.text, pair);
        let name = parts.required()?;
        let requires = self.optional_annotation(&mut parts, Rule::precondition)?;
        let ensures = self.optional_annotation(&mut parts, Rule::postcondition)?;
        let body = self.command(parts.required()?)?;
        Ok(Procedure {
            name: name.as_str().into(),
            contract: requires.zip(ensures),
            body,
            span: self.text.span(&name),
        })
    }

    fn optional_annotation(&mut self, parts: &mut Parts, rule: Rule) -> Checked<Option<Formula>> {
        let Some(annotation) = parts.optional(&[rule]) else {
            return Ok(None);
        };
        let inside = Parts::of(self.text, annotation).required()?;
        if inside.as_rule() == Rule::exercise {
            let message = format!("this {rule:?} is left as an exercise");
            let error = Diagnostic::error("exercise", self.text.span(&inside), message);
            return Err(error.with_help("replace `?` with a formula").into());
        }
        self.expressions.formula(inside).map(Some)
    }

    fn command(&mut self, pair: Pair) -> Checked<Command> {
        let rule = pair.as_rule();
        if rule == Rule::commands {
            self.separated(&pair)?;
        }
        let mut parts = Parts::of(self.text, pair);
        let span = parts.span;
        let kind = match rule {
            Rule::commands | Rule::block => {
                return Ok(sequence(
                    parts
                        .rest
                        .map(|part| self.command(part))
                        .collect::<Checked<_>>()?,
                    span,
                ));
            }
            Rule::command => {
                let first = self.command(parts.required()?)?;
                return parts.rest.try_fold(first, |left, part| {
                    let span = Span {
                        end: self.text.span(&part).end,
                        ..span
                    };
                    Ok(Command::new(
                        CommandKind::Choice(left, self.command(part)?),
                        span,
                    ))
                });
            }
            Rule::SKIP => CommandKind::Skip,
            Rule::ABORT => CommandKind::Abort,
            Rule::assertion => CommandKind::Assert(self.expressions.formula(parts.required()?)?),
            Rule::call => CommandKind::Call(parts.required()?.as_str().into()),
            Rule::assignment | Rule::variable => {
                let target = self.expressions.variable(&parts.required()?);
                CommandKind::Assign(target, self.expressions.number(parts.required()?)?)
            }
            Rule::conditional => {
                let test = self.expressions.test(parts.required()?)?;
                let yes = self.command(parts.required()?)?;
                let no = parts
                    .rest
                    .next()
                    .map(|part| self.command(part))
                    .transpose()?;
                let nothing = || {
                    Command::new(
                        CommandKind::Skip,
                        Span {
                            start: span.end,
                            ..span
                        },
                    )
                };
                CommandKind::If(test, yes, no.unwrap_or_else(nothing))
            }
            Rule::repetition => CommandKind::While(self.repetition(parts)?),
            _ => {
                let error =
                    Diagnostic::error("syntax", span, "expected a command, found an annotation");
                let help = "to check a formula here write `assert`; for a block, end its assignment with `;`";
                return Err(error.with_help(help).into());
            }
        };
        Ok(Command::new(kind, span))
    }

    /// Claims may stand before `do`, after it, or both.
    fn repetition(&mut self, mut parts: Parts) -> Checked<Loop> {
        let test = self.expressions.test(parts.required()?)?;
        let (mut invariants, mut variant) = (Vec::new(), Vec::new());
        for _ in ["before", "after"] {
            invariants.extend(self.optional_annotation(&mut parts, Rule::invariant)?);
            if let Some(written) = parts.optional(&[Rule::variant]) {
                let terms = Parts::of(self.text, written);
                if !variant.is_empty() {
                    return reject("syntax", terms.span, "this loop has a variant already");
                }
                variant = terms
                    .rest
                    .map(|term| self.expressions.number(term))
                    .collect::<Checked<_>>()?;
            }
        }
        let both = |first: Formula, second: Formula| {
            and(&first, &second).placed(first.span.to(second.span))
        };
        let invariant = invariants
            .into_iter()
            .reduce(both)
            .unwrap_or_else(|| truth(true));
        Ok(Loop {
            test,
            invariant,
            variant,
            round: self.command(parts.required()?)?,
        })
    }
}

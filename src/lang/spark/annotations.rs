//! SPARK 2005's `--#` comments.

use super::aspects::Aspects;
use super::{Builder, Children, Pair, Rule, literal};
use crate::ir::Comparison;
use crate::lang::ada::syntax::{
    Claim, Expression, ExpressionKind, Mode, Name, Operator, Statement, StatementKind,
};
use crate::lang::shared::Checked;
use crate::source::{Diagnostic, FileId, Span};

const FIRST_WORDS: [&str; 19] = [
    "accept",
    "assert",
    "assume",
    "check",
    "declare",
    "derives",
    "end",
    "for",
    "function",
    "global",
    "hide",
    "inherit",
    "initializes",
    "main_program",
    "own",
    "post",
    "pre",
    "return",
    "type",
];

/// The same text with each run of annotation lines between braces and without its `--#`, so that the grammar sees it.
pub fn uncover(source: &str, file: FileId, warnings: &mut Vec<Diagnostic>) -> String {
    // For GNAT these end a comment too.
    let source = source.replace(['\u{b}', '\u{c}', '\u{1a}'], "\n");
    let mut text = format!("{source}\n");
    // Where the last line of the current run ends.
    let mut open: Option<usize> = None;
    let mut start = 0;
    for line in source.split('\n').chain([";"]) {
        let comment = comment_start(line).unwrap_or(line.len());
        if !line[..comment].trim().is_empty() {
            open.take()
                .into_iter()
                .for_each(|end| text.replace_range(end..=end, "}"));
        }
        if let Some(said) = line[comment..]
            .strip_prefix("--#")
            .filter(|said| !said.starts_with('#'))
        {
            let word = said
                .trim_start()
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .next()
                .unwrap_or_default();
            let (at, length) = (start + comment, comment_start(said).unwrap_or(said.len()));
            if open.is_some()
                || FIRST_WORDS
                    .iter()
                    .any(|known| known.eq_ignore_ascii_case(word))
            {
                text.replace_range(at..at + 3, if open.is_some() { "   " } else { "{  " });
                text.replace_range(
                    at + 3 + length..start + line.len(),
                    &" ".repeat(said.len() - length),
                );
                open = Some(at + 3 + length);
            } else if !word.is_empty() {
                let span = Span {
                    file,
                    start: at,
                    end: start + line.len(),
                };
                warnings.push(Diagnostic::warning(
                    "unchecked",
                    span,
                    "this is no SPARK 2005 annotation, and is read as a comment",
                ));
            }
        }
        start += line.len() + 1;
    }
    text
}

/// Where a comment has text that is code if GNAT reads the file as UTF-8, and not otherwise.
pub fn doubtful_line_end(source: &str, file: FileId) -> Option<Span> {
    source
        .match_indices(['\u{85}', '\u{2028}', '\u{2029}'])
        .find_map(|(start, separator)| {
            let (before, after) = (
                source[..start].rsplit('\n').next()?,
                source[start..].split('\n').next()?,
            );
            let hides = comment_start(before).is_some() && !after.trim().is_empty();
            hides.then_some(Span {
                file,
                start,
                end: start + separator.len(),
            })
        })
}

fn comment_start(line: &str) -> Option<usize> {
    let mut at = 0;
    while let Some(next) = line[at..].chars().next() {
        if line[at..].starts_with("--") {
            return Some(at);
        }
        at += literal(&line[..at], &line[at..]).unwrap_or(next.len_utf8());
    }
    None
}

impl Builder<'_> {
    /// Those of a subprogram or a package.
    pub fn annotate(
        &self,
        annotations: Pair,
        aspects: &mut Aspects,
        function: Option<&Name>,
    ) -> Checked<()> {
        for annotation in annotations.into_inner() {
            let (word, mut parts) = (self.first_word(&annotation), Children::of(annotation));
            let claim = parts
                .optional(Rule::expression)
                .map(|claim| self.expression(claim))
                .transpose()?;
            match (word.key().as_str(), claim, function) {
                ("pre", Some(pre), _) => aspects.contract.pre.push(pre),
                ("post", Some(post), _) => aspects.contract.post.push(post),
                ("return", Some(claim), Some(function)) => {
                    aspects.contract.result_name =
                        parts.optional(Rule::name).map(|name| self.name(name));
                    let named = aspects.contract.result_name.is_some();
                    aspects.contract.post.push(if named {
                        claim
                    } else {
                        returns(function, claim)
                    });
                }
                ("global", ..) => {
                    for mut group in parts.every(Rule::global_group).map(Children::of) {
                        let mode = match (
                            group.has(Rule::IN) || function.is_some(),
                            group.has(Rule::OUT),
                        ) {
                            (true, false) => Mode::In,
                            (false, true) => Mode::Out,
                            _ => Mode::InOut,
                        };
                        for name in group.every(Rule::reference) {
                            aspects
                                .contract
                                .globals
                                .get_or_insert_default()
                                .push((mode, self.reference(name)?));
                        }
                    }
                }
                ("own", ..) => {
                    let groups = parts.every(Rule::own_group).map(Children::of);
                    for mut group in groups {
                        if group.has(Rule::IN) || group.has(Rule::OUT) {
                            aspects.refuse("an external variable", word.span);
                        }
                        aspects.states.extend(self.names(group.take(Rule::names)));
                    }
                }
                ("derives" | "initializes", ..) => {
                    aspects.contract.depends = true;
                    self.note_unchecked(&word);
                }
                // `assert T'Base is B` tells the old tools what the compiler chooses.
                ("assert", ..) if parts.has(Rule::IS) => self.note_unchecked(&word),
                ("hide", ..) => aspects.hidden = Some(word.span),
                ("inherit" | "main_program" | "accept" | "end", ..) => {}
                _ => aspects.refuse(
                    &format!("the annotation `{}` in this place", word.text),
                    word.span,
                ),
            }
        }
        Ok(())
    }

    /// Those among statements. `assert` is the invariant of a loop that has none yet, and else a cut.
    pub fn annotated_statements(
        &self,
        annotations: Pair,
        wants_invariant: &mut bool,
    ) -> Checked<Vec<Statement>> {
        let (mut statements, invariant) = (Vec::new(), *wants_invariant);
        for annotation in annotations.into_inner() {
            let (word, span) = (self.first_word(&annotation), self.text.span(&annotation));
            let claim = Children::of(annotation)
                .optional(Rule::expression)
                .map(|claim| self.expression(claim))
                .transpose()?;
            let kind = match (word.key().as_str(), claim) {
                ("assert", Some(claim))
                    if invariant
                        && (*wants_invariant
                            || matches!(
                                statements.last(),
                                Some(Statement {
                                    kind: StatementKind::Claim(_),
                                    ..
                                })
                            )) =>
                {
                    *wants_invariant = false;
                    StatementKind::Claim(Claim::Invariant(claim))
                }
                ("assert", Some(claim)) => StatementKind::Cut(claim),
                ("check", Some(claim)) => StatementKind::Assert(claim),
                ("assume", Some(claim)) => StatementKind::Assume(claim),
                ("accept" | "end", _) => continue,
                _ => StatementKind::Unsupported(format!(
                    "the annotation `{}` among statements",
                    word.text
                )),
            };
            statements.push(Statement { kind, span });
        }
        Ok(statements)
    }

    fn first_word(&self, annotation: &Pair) -> Name {
        self.name(
            annotation
                .clone()
                .into_inner()
                .next()
                .unwrap_or_else(|| annotation.clone()),
        )
    }
}

/// `F'Result = value`
fn returns(function: &Name, value: Expression) -> Expression {
    let span = value.span;
    let (function, attribute) = (
        Name {
            span,
            ..function.clone()
        },
        Name {
            text: "Result".to_owned(),
            span,
        },
    );
    let result = Expression::new(
        ExpressionKind::Attribute(Expression::named(function), attribute),
        span,
    );
    Expression::new(
        ExpressionKind::Binary(Operator::Compare(Comparison::Eq), result, value),
        span,
    )
}

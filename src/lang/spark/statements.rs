//! Statements, and the pragmas that are statements.

use super::aspects::{Aspects, Pragma, variant};
use super::{Builder, Children, Pair, Rule};
use crate::lang::ada::syntax::{
    Block, Claim, Declaration, Loop, Name, Scheme, Statement, StatementKind,
};
use crate::lang::shared::Checked;

impl Builder<'_> {
    pub fn statements(&self, statements: Pair) -> Checked<Vec<Statement>> {
        self.sequence(statements, false)
    }

    fn sequence(&self, statements: Pair, mut wants_invariant: bool) -> Checked<Vec<Statement>> {
        let mut sequence = Vec::new();
        for mut parts in statements.into_inner().map(Pair::into_inner) {
            let Some(mut first) = parts.next() else {
                continue;
            };
            let mut name = None;
            if let Some(labelled) = parts.nth(1).filter(|_| first.as_rule() == Rule::name) {
                name = Some(self.name(std::mem::replace(&mut first, labelled)));
            }
            match first.as_rule() {
                Rule::annotations => {
                    sequence.extend(self.annotated_statements(first, &mut wants_invariant)?)
                }
                _ => sequence.push(Statement {
                    span: self.text.span(&first),
                    kind: self.statement(first, name)?,
                }),
            }
        }
        Ok(sequence)
    }

    fn statement(&self, statement: Pair, name: Option<Name>) -> Checked<StatementKind> {
        let refused = |what: &str| StatementKind::Unsupported(what.to_owned());
        let rule = statement.as_rule();
        if rule == Rule::pragma {
            let pragma = self.pragma(statement)?;
            return self
                .pragma_statement(&pragma)?
                .map_or_else(|| self.other_pragma(pragma), Ok);
        }
        let mut parts = Children::of(statement);
        let value = parts
            .optional(Rule::expression)
            .map(|value| self.expression(value))
            .transpose()?;
        Ok(match (rule, value) {
            (Rule::simple_statement, Some(value)) => {
                StatementKind::Assign(self.reference(parts.take(Rule::reference))?, value)
            }
            (Rule::simple_statement, None) => {
                StatementKind::Call(self.reference(parts.take(Rule::reference))?)
            }
            (Rule::return_statement, _) if parts.has(Rule::extended_return) => {
                refused("an extended `return`")
            }
            (Rule::return_statement, value) => StatementKind::Return(value),
            (Rule::exit_statement, when) => StatementKind::Exit {
                name: parts.optional(Rule::name).map(|name| self.name(name)),
                when,
            },
            (Rule::if_statement, _) => {
                let arms = parts.every(Rule::arm).map(Children::of).map(|mut arm| {
                    Ok((
                        self.expression(arm.take(Rule::expression))?,
                        self.statements(arm.take(Rule::statements))?,
                    ))
                });
                let otherwise = parts
                    .optional(Rule::statements)
                    .map(|otherwise| self.statements(otherwise));
                StatementKind::If(
                    arms.collect::<Checked<_>>()?,
                    otherwise.transpose()?.unwrap_or_default(),
                )
            }
            (Rule::case_statement, Some(selector)) => {
                let alternatives =
                    parts
                        .every(Rule::alternative)
                        .map(Children::of)
                        .map(|mut alternative| {
                            let choices = alternative
                                .every(Rule::choice)
                                .map(|choice| self.choice(choice))
                                .collect::<Checked<_>>()?;
                            Ok((
                                choices,
                                self.statements(alternative.take(Rule::statements))?,
                            ))
                        });
                StatementKind::Case(selector, alternatives.collect::<Checked<_>>()?)
            }
            (Rule::loop_statement, test) => {
                let iteration = parts
                    .optional(Rule::iteration)
                    .map(|iteration| self.iteration(iteration))
                    .transpose()?;
                let scheme = test
                    .map(Scheme::While)
                    .or(iteration.map(Scheme::For))
                    .unwrap_or(Scheme::Always);
                StatementKind::Loop(self.repetition(name, scheme, parts)?)
            }
            (Rule::block_statement, _) => {
                let (block, mut aspects) = (parts.take(Rule::block), Aspects::default());
                let (span, mut block) = (self.text.span(&block), self.block(block, &mut aspects)?);
                let refusal = aspects.refusal_of_plain(span);
                block.declarations.extend(
                    refusal.map(|(what, span)| Declaration::Unsupported(Vec::new(), what, span)),
                );
                StatementKind::Block(name, block)
            }
            (Rule::raise, _) => refused("raising an exception"),
            (Rule::goto, _) => refused("`goto`"),
            (Rule::label, _) => refused("a label for `goto`"),
            _ => StatementKind::Null,
        })
    }

    /// A SPARK 2005 `assert` before `loop` holds before a `while` test, and else at the start of the body.
    fn repetition(&self, name: Option<Name>, scheme: Scheme, mut parts: Children) -> Checked<Loop> {
        let (mut claims, mut body, mut wants_invariant) = (Vec::new(), Vec::new(), true);
        let early = parts
            .optional(Rule::annotations)
            .map(|early| self.annotated_statements(early, &mut wants_invariant));
        for statement in early.transpose()?.into_iter().flatten() {
            match statement.kind {
                StatementKind::Claim(claim) if matches!(scheme, Scheme::While(_)) => {
                    claims.push(claim)
                }
                _ => body.push(statement),
            }
        }
        body.extend(self.sequence(parts.take(Rule::statements), wants_invariant)?);
        Ok(Loop {
            name,
            scheme,
            claims,
            body,
        })
    }

    /// What the pragmas among its declarations say of the block's owner goes into `owner`.
    pub fn block(&self, block: Pair, owner: &mut Aspects) -> Checked<Block> {
        let mut parts = Children::of(block);
        let declarations = self.declarations(parts.take(Rule::declarations), owner)?;
        Ok(Block {
            declarations,
            statements: self.handled(&mut parts)?,
        })
    }

    pub fn handled(&self, parts: &mut Children) -> Checked<Vec<Statement>> {
        let mut statements = parts
            .optional(Rule::statements)
            .map(|all| self.statements(all))
            .transpose()?
            .unwrap_or_default();
        statements.extend(
            parts
                .optional(Rule::handlers)
                .and_then(|handlers| handlers.into_inner().next())
                .map(|keyword| Statement {
                    kind: StatementKind::Unsupported("an exception handler".to_owned()),
                    span: self.text.span(&keyword),
                }),
        );
        Ok(statements)
    }

    pub fn pragma_statement(&self, pragma: &Pragma) -> Checked<Option<StatementKind>> {
        Ok(Some(match pragma.name.key().as_str() {
            "assert" | "check" => StatementKind::Assert(pragma.claim()?),
            "assume" => StatementKind::Assume(pragma.claim()?),
            "assert_and_cut" => StatementKind::Cut(pragma.claim()?),
            "loop_invariant" => StatementKind::Claim(Claim::Invariant(pragma.claim()?)),
            "loop_variant" => match variant(&pragma.arguments, pragma.span) {
                Some(variant) => StatementKind::Claim(Claim::Variant(variant)),
                None => StatementKind::Unsupported(
                    "a variant that neither `Increases` nor `Decreases`".to_owned(),
                ),
            },
            _ => return Ok(None),
        }))
    }

    fn other_pragma(&self, pragma: Pragma) -> Checked<StatementKind> {
        let (span, mut aspects) = (pragma.span, Aspects::default());
        self.apply_pragma(pragma, &mut aspects)?;
        Ok(aspects
            .refusal_of_plain(span)
            .map_or(StatementKind::Null, |(what, _)| {
                StatementKind::Unsupported(what)
            }))
    }
}

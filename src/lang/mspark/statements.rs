//! Statements, with the thesis's spellings of loops.

use super::{Builder, Children, Pair, Rule};
use crate::lang::ada::syntax::{
    Claim, Expression, ExpressionKind, Iteration, Loop, Scheme, Statement, StatementKind,
};
use crate::lang::shared::Checked;

impl Builder<'_> {
    pub fn statements(&self, statements: Pair) -> Checked<Vec<Statement>> {
        statements
            .into_inner()
            .filter_map(|statement| statement.into_inner().next())
            .map(|inner| self.statement(inner))
            .collect()
    }

    fn statement(&self, statement: Pair) -> Checked<Statement> {
        let (span, rule) = (self.text.span(&statement), statement.as_rule());
        if rule == Rule::loop_statement {
            return Ok(Statement {
                kind: StatementKind::Loop(self.repetition(statement)?),
                span,
            });
        }
        let mut parts = Children::of(statement);
        let value = parts
            .optional(Rule::expression)
            .map(|value| self.expression(value))
            .transpose()?;
        let kind = match (rule, value) {
            (Rule::simple_statement, Some(value)) => {
                StatementKind::Assign(self.reference(parts.take(Rule::target))?, value)
            }
            (Rule::simple_statement, None) => {
                StatementKind::Call(self.reference(parts.take(Rule::target))?)
            }
            (Rule::assertion, Some(assertion)) => StatementKind::Assert(assertion),
            (Rule::havoc, _) => {
                StatementKind::Havoc(Expression::named(self.name(parts.take(Rule::name))))
            }
            (Rule::return_statement, value) => StatementKind::Return(value),
            (Rule::exit_statement, when) => StatementKind::Exit { name: None, when },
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
            _ => StatementKind::Null,
        };
        Ok(Statement { kind, span })
    }

    fn repetition(&self, statement: Pair) -> Checked<Loop> {
        let mut repeated = Loop {
            name: None,
            scheme: Scheme::Always,
            claims: Vec::new(),
            body: Vec::new(),
        };
        for part in statement.into_inner() {
            match part.as_rule() {
                Rule::while_head => {
                    let mut expressions = self.expressions(part)?;
                    let test = expressions.remove(expressions.len() - 1);
                    repeated.scheme = if expressions.is_empty() {
                        scheme(test)
                    } else {
                        Scheme::While(test)
                    };
                    repeated
                        .claims
                        .extend(expressions.into_iter().map(Claim::Invariant));
                }
                Rule::iteration_head => {
                    repeated.scheme = Scheme::For(self.iteration(&mut Children::of(part))?)
                }
                Rule::invariant | Rule::bare_invariant => repeated
                    .claims
                    .push(Claim::Invariant(self.only_expression(part)?)),
                Rule::variant => repeated.claims.push(Claim::Variant(self.variant(part)?)),
                Rule::statements => repeated.body = self.statements(part)?,
                _ => {}
            }
        }
        Ok(repeated)
    }

    pub fn iteration(&self, parts: &mut Children) -> Checked<Iteration> {
        let (variable, domain) = (
            self.name(parts.take(Rule::name)),
            self.discrete(parts.take(Rule::discrete))?,
        );
        Ok(Iteration {
            variable,
            over_elements: false,
            reverse: parts.has(Rule::REVERSE),
            domain,
        })
    }
}

/// If the test ends in `X (C)`, only the type of `X` tells whether it is really an invariant and
/// then the test `C`.
fn scheme(whole: Expression) -> Scheme {
    let mut invariant = whole.clone();
    match detach_brackets(&mut invariant) {
        Some((last, test)) => Scheme::WhileOrInvariant {
            whole,
            last,
            invariant,
            test,
        },
        None => Scheme::While(whole),
    }
}

/// Takes `(C)` off an expression that ends in `X (C)`, and gives `X` and `C`.
fn detach_brackets(expression: &mut Expression) -> Option<(Expression, Expression)> {
    let (last, test) = match &mut *expression.kind {
        ExpressionKind::Apply(prefix, arguments) => {
            let [argument] = arguments.as_slice() else {
                return None;
            };
            // A number is a dimension, as in `A'Last (2)`.
            let found = (!matches!(*argument.value.kind, ExpressionKind::Number(_)))
                .then(|| (prefix.clone(), argument.value.clone()))?;
            *expression = found.0.clone();
            found
        }
        ExpressionKind::Member(_, choices) | ExpressionKind::NotMember(_, choices) => {
            detach_brackets(choices.last_mut()?)?
        }
        ExpressionKind::Unary(_, last, _)
        | ExpressionKind::Binary(_, _, last, _)
        | ExpressionKind::Unbounded(_, _, last)
        | ExpressionKind::Range(_, last)
        | ExpressionKind::Constrained(_, last) => detach_brackets(last)?,
        _ => return None,
    };
    expression.span.end = last.span.end;
    Some((last, test))
}

//! Expressions and ranges.

use super::{Builder, Children, Pair, Rule};
use crate::ir::Quantifier;
use crate::lang::ada::precedence::{Item, Level, by_precedence};
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind, Name};
use crate::lang::shared::{Checked, number};

impl Builder<'_> {
    /// An `expression` or a `simple`.
    pub fn expression(&self, expression: Pair) -> Checked<Expression> {
        let items = expression.into_inner().map(|item| {
            Ok(match item.as_rule() {
                Rule::sign | Rule::NOT => Item::prefix(item.as_str(), self.text.span(&item)),
                Rule::arithmetic | Rule::relation | Rule::connective => {
                    Item::infix(item.as_str(), self.text.span(&item))
                }
                Rule::membership => {
                    let (span, mut parts) = (self.text.span(&item), Children::of(item));
                    Item::Member {
                        negated: parts.has(Rule::NOT),
                        choices: vec![self.discrete(parts.take(Rule::discrete))?],
                        span,
                    }
                }
                _ => Item::Operand(self.operand(item)?),
            })
        });
        Ok(by_precedence(
            items.collect::<Checked<_>>()?,
            Level::Relation,
        ))
    }

    pub fn expressions(&self, parent: Pair) -> Checked<Vec<Expression>> {
        parent
            .into_inner()
            .filter(|pair| pair.as_rule() == Rule::expression)
            .map(|pair| self.expression(pair))
            .collect()
    }

    pub fn only_expression(&self, parent: Pair) -> Checked<Expression> {
        self.expression(Children::of(parent).take(Rule::expression))
    }

    /// A `discrete` or a `range`.
    pub fn discrete(&self, discrete: Pair) -> Checked<Expression> {
        let (span, mut parts) = (self.text.span(&discrete), Children::of(discrete));
        let first = self.expression(parts.take(Rule::simple))?;
        let kind = match (parts.optional(Rule::simple), parts.optional(Rule::range)) {
            (Some(high), _) => ExpressionKind::Range(first, self.expression(high)?),
            (_, Some(range)) => ExpressionKind::Constrained(first, self.discrete(range)?),
            _ => return Ok(first),
        };
        Ok(Expression::new(kind, span))
    }

    fn operand(&self, operand: Pair) -> Checked<Expression> {
        let span = self.text.span(&operand);
        let kind = match operand.as_rule() {
            Rule::reference => return self.reference(operand),
            Rule::number => ExpressionKind::Number(number(operand.as_str(), 10, span)?),
            Rule::character => {
                ExpressionKind::Character(operand.as_str().chars().nth(1).unwrap_or_default())
            }
            Rule::unbounded => {
                let mut parts = Children::of(operand);
                let all = parts
                    .take(Rule::quantifier)
                    .as_str()
                    .eq_ignore_ascii_case("forall");
                let (names, body) = (
                    self.names(parts.take(Rule::names)),
                    self.expression(parts.take(Rule::expression))?,
                );
                let bind = |body, name| {
                    Expression::new(ExpressionKind::Unbounded(quantifier(all), name, body), span)
                };
                return Ok(names.into_iter().rev().fold(body, bind));
            }
            _ => self.brackets(Children::of(operand))?,
        };
        Ok(Expression::new(kind, span))
    }

    /// A `reference` or a `target`.
    pub fn reference(&self, reference: Pair) -> Checked<Expression> {
        let mut parts = reference.into_inner();
        let mut prefix = Expression::named(
            self.name(
                parts
                    .next()
                    .unwrap_or_else(|| unreachable!("a reference starts with a name")),
            ),
        );
        for suffix in parts {
            let (end, first) = (self.text.span(&suffix), prefix.span);
            let kind = match suffix.as_rule() {
                Rule::arguments => ExpressionKind::Apply(
                    prefix,
                    self.expressions(suffix)?
                        .into_iter()
                        .map(Association::from)
                        .collect(),
                ),
                Rule::old => ExpressionKind::Attribute(
                    prefix,
                    Name {
                        text: "Old".to_owned(),
                        span: end,
                    },
                ),
                _ => ExpressionKind::Attribute(prefix, self.name(suffix)),
            };
            prefix = Expression::new(kind, first.to(end));
        }
        Ok(prefix)
    }

    fn brackets(&self, mut parts: Children) -> Checked<ExpressionKind> {
        if let Some(conditional) = parts.optional(Rule::conditional) {
            let mut expressions = self.expressions(conditional)?;
            let (otherwise, mut rest) = (expressions.pop(), expressions.into_iter());
            return Ok(ExpressionKind::If(
                std::iter::from_fn(|| rest.next().zip(rest.next())).collect(),
                otherwise,
            ));
        }
        if let Some(mut quantified) = parts.optional(Rule::quantified).map(Children::of) {
            let (iteration, body) = (
                self.iteration(&mut quantified)?,
                self.expression(quantified.take(Rule::expression))?,
            );
            return Ok(ExpressionKind::Quantified(
                quantifier(quantified.has(Rule::ALL)),
                iteration,
                body,
            ));
        }
        let mut values: Vec<_> = parts
            .every(Rule::expression)
            .map(|value| self.expression(value))
            .collect::<Checked<_>>()?;
        Ok(match parts.optional(Rule::OTHERS) {
            Some(others) => {
                let choices = vec![Expression::new(
                    ExpressionKind::Others,
                    self.text.span(&others),
                )];
                ExpressionKind::Aggregate(vec![Association {
                    index: None,
                    choices,
                    value: values.remove(0),
                }])
            }
            None if values.len() == 1 => ExpressionKind::Bracketed(values.remove(0)),
            None => ExpressionKind::Aggregate(values.into_iter().map(Association::from).collect()),
        })
    }
}

fn quantifier(all: bool) -> Quantifier {
    if all {
        Quantifier::All
    } else {
        Quantifier::Exists
    }
}

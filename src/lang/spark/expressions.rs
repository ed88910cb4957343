//! Expressions, names and ranges.

use super::{Builder, Children, Pair, Rule};
use crate::ir::{Binary, Quantifier};
use crate::lang::ada::precedence::{Item, Level, by_precedence};
use crate::lang::ada::syntax::{
    Association, Expression, ExpressionKind, Iteration, Name, Operator,
};
use crate::lang::ada::tokens;
use crate::lang::shared::{Checked, fold, number, reject};
use crate::source::Span;
use num_bigint::BigInt;

pub fn refused(what: &str, span: Span) -> Expression {
    Expression::new(ExpressionKind::Unsupported(what.to_owned()), span)
}

impl Builder<'_> {
    pub fn name(&self, name: Pair) -> Name {
        tokens::name(self.text, &name)
    }

    /// A `names` or a `path`.
    pub fn names(&self, names: Pair) -> Vec<Name> {
        Children::of(names)
            .every(Rule::name)
            .map(|name| self.name(name))
            .collect()
    }

    /// An `expression` or a `simple`.
    pub fn expression(&self, expression: Pair) -> Checked<Expression> {
        let (mut items, mut connective) = (Vec::new(), None);
        for part in expression.into_inner() {
            let span = self.text.span(&part);
            let item = match part.as_rule() {
                Rule::sign | Rule::NOT => Item::prefix(part.as_str(), span),
                Rule::arithmetic | Rule::relation | Rule::connective => Item::infix(part.as_str()),
                Rule::membership => {
                    let mut parts = Children::of(part);
                    let choices = parts
                        .every(Rule::member)
                        .map(|member| self.choice(member))
                        .collect::<Checked<_>>()?;
                    Item::Member {
                        negated: parts.has(Rule::NOT),
                        choices,
                        span,
                    }
                }
                _ => Item::Operand(self.operand(part)?),
            };
            match item {
                Item::Infix(Operator::Implies | Operator::Iff) => connective = None,
                Item::Infix(
                    next @ (Operator::And
                    | Operator::AndThen
                    | Operator::Or
                    | Operator::OrElse
                    | Operator::Xor),
                ) => {
                    let mixes = connective.replace(next).is_some_and(|last| last != next);
                    if mixes {
                        return reject(
                            "syntax",
                            span,
                            "different logical operators need brackets between them",
                        );
                    }
                }
                _ => {}
            }
            items.push(item);
        }
        Ok(by_precedence(items, Level::Primary))
    }

    /// A `choice`, a `member`, a `range` or an `indication`.
    pub fn choice(&self, choice: Pair) -> Checked<Expression> {
        let (span, mut parts) = (self.text.span(&choice), choice.into_inner());
        let Some(first) = parts.next() else {
            return reject("syntax", span, "expected a range");
        };
        let first = match first.as_rule() {
            Rule::OTHERS => Expression::new(ExpressionKind::Others, span),
            Rule::access => refused("an access type", span),
            Rule::reference => self.reference(first)?,
            _ => self.expression(first)?,
        };
        let kind = match parts.last().map(|last| (last.as_rule(), last)) {
            Some((Rule::simple, high)) => ExpressionKind::Range(first, self.expression(high)?),
            Some((Rule::range, range)) => ExpressionKind::Constrained(first, self.choice(range)?),
            Some((Rule::real_constraint, _)) => return Ok(refused("a real type", span)),
            _ => return Ok(first),
        };
        Ok(Expression::new(kind, span))
    }

    fn operand(&self, operand: Pair) -> Checked<Expression> {
        let (span, spelling) = (self.text.span(&operand), operand.as_str());
        let kind = match operand.as_rule() {
            Rule::reference => return self.reference(operand),
            Rule::name => ExpressionKind::Name(self.name(operand)),
            Rule::number => ExpressionKind::Number(integer(spelling, span)?),
            Rule::character => {
                ExpressionKind::Character(spelling.chars().nth(1).unwrap_or_default())
            }
            // Its length depends on the encoding in which the compiler is told to read the file.
            Rule::string if !spelling.is_ascii() => {
                return Ok(refused("a string that is not ASCII", span));
            }
            Rule::string => {
                ExpressionKind::String(spelling[1..spelling.len() - 1].replace("\"\"", "\""))
            }
            Rule::NULL => ExpressionKind::Null,
            Rule::brackets | Rule::square_brackets => self.brackets(operand)?,
            Rule::proof_quantified => self.quantified(Children::of(operand))?,
            Rule::real => return Ok(refused("a real literal", span)),
            Rule::allocator => return Ok(refused("an allocator", span)),
            Rule::target_name => return Ok(refused("the target name `@`", span)),
            _ => return Ok(refused("raising an exception", span)),
        };
        Ok(Expression::new(kind, span))
    }

    pub fn reference(&self, reference: Pair) -> Checked<Expression> {
        let (whole, mut parts) = (self.text.span(&reference), reference.into_inner());
        let Some(first) = parts.next().filter(|first| first.as_rule() != Rule::string) else {
            return Ok(refused("an operator written as a function", whole));
        };
        let mut prefix = self.operand(first)?;
        for suffix in parts {
            let (end, inner) = (
                self.text.span(&suffix),
                suffix.clone().into_inner().next_back(),
            );
            let span = prefix.span.to(end);
            let kind = match (suffix.as_rule(), inner) {
                (Rule::brackets, _) => ExpressionKind::Apply(prefix, self.arguments(suffix)?),
                (Rule::square_brackets, _) => {
                    ExpressionKind::Delta(prefix, self.associations(&mut Children::of(suffix))?)
                }
                (Rule::attribute, Some(name)) => ExpressionKind::Attribute(prefix, self.name(name)),
                (Rule::qualification, Some(operand)) => {
                    ExpressionKind::Qualified(prefix, self.operand(operand)?)
                }
                (Rule::selector, Some(name)) if name.as_rule() == Rule::name => {
                    ExpressionKind::Selected(prefix, self.name(name))
                }
                (Rule::selector, Some(all)) if all.as_rule() == Rule::ALL => {
                    return Ok(refused("a dereference", span));
                }
                (Rule::selector, _) => {
                    return Ok(refused("an operator written as a function", span));
                }
                _ => {
                    let text = if suffix.as_str() == "~" {
                        "Old"
                    } else {
                        "Loop_Entry"
                    }
                    .to_owned();
                    ExpressionKind::Attribute(prefix, Name { text, span: end })
                }
            };
            prefix = Expression::new(kind, span);
        }
        Ok(prefix)
    }

    /// Never empty.
    pub fn arguments(&self, brackets: Pair) -> Checked<Vec<Association>> {
        let span = self.text.span(&brackets);
        Ok(match self.brackets(brackets)? {
            ExpressionKind::Aggregate(arguments) if !arguments.is_empty() => arguments,
            ExpressionKind::Bracketed(only) => vec![only.into()],
            other => vec![Expression::new(other, span).into()],
        })
    }

    pub fn brackets(&self, brackets: Pair) -> Checked<ExpressionKind> {
        let (square, mut parts) = (
            brackets.as_rule() == Rule::square_brackets,
            Children::of(brackets),
        );
        if let Some(conditional) = parts.optional(Rule::if_expression) {
            let mut all: Vec<_> = Children::of(conditional)
                .every(Rule::expression)
                .map(|e| self.expression(e))
                .collect::<Checked<_>>()?;
            let (otherwise, mut rest) = (
                if all.len() % 2 == 1 { all.pop() } else { None },
                all.into_iter(),
            );
            return Ok(ExpressionKind::If(
                std::iter::from_fn(|| rest.next().zip(rest.next())).collect(),
                otherwise,
            ));
        }
        if let Some(mut case) = parts.optional(Rule::case_expression).map(Children::of) {
            let (selector, arms) = (
                self.expression(case.take(Rule::expression))?,
                self.associations(&mut case)?,
            );
            return match arms.iter().find(|arm| arm.choices.is_empty()) {
                Some(arm) => reject("syntax", arm.value.span, "expected `=>` after this choice"),
                None => Ok(ExpressionKind::Case(selector, arms)),
            };
        }
        if let Some(quantified) = parts.optional(Rule::quantified) {
            return self.quantified(Children::of(quantified));
        }
        let mut associations = self.associations(&mut parts)?;
        Ok(match &associations[..] {
            _ if parts.has(Rule::declare_expression) => {
                ExpressionKind::Unsupported("a `declare` expression".to_owned())
            }
            _ if parts.has(Rule::skipped_extension) => {
                ExpressionKind::Unsupported("an extension aggregate".to_owned())
            }
            _ if parts.has(Rule::DELTA) => {
                ExpressionKind::Delta(associations.remove(0).value, associations)
            }
            [] if square => ExpressionKind::Unsupported("an empty aggregate".to_owned()),
            [only] if only.choices.is_empty() && !square => {
                ExpressionKind::Bracketed(associations.remove(0).value)
            }
            _ => ExpressionKind::Aggregate(associations),
        })
    }

    fn associations(&self, parts: &mut Children) -> Checked<Vec<Association>> {
        parts
            .every(Rule::association)
            .map(|association| self.association(Children::of(association)))
            .collect()
    }

    fn association(&self, mut parts: Children) -> Checked<Association> {
        let value = match parts.optional(Rule::BOX) {
            Some(default) => Some(Expression::new(
                ExpressionKind::Default,
                self.text.span(&default),
            )),
            None => parts
                .optional(Rule::expression)
                .map(|value| self.expression(value))
                .transpose()?,
        };
        let mut choices: Vec<_> = parts
            .every(Rule::choice)
            .map(|choice| self.choice(choice))
            .collect::<Checked<_>>()?;
        let mut index = None;
        if let Some(iteration) = parts.optional(Rule::iteration) {
            let (span, mut parts) = (self.text.span(&iteration), Children::of(iteration));
            index = Some(self.name(parts.take(Rule::name)));
            choices = parts
                .every(Rule::choice)
                .map(|choice| self.choice(choice))
                .collect::<Checked<_>>()?;
            if [Rule::OF, Rule::REVERSE, Rule::WHEN, Rule::indication]
                .into_iter()
                .any(|rule| parts.has(rule))
            {
                choices = vec![refused("this iterator in an aggregate", span)];
            }
        }
        match value {
            Some(value) => Ok(Association {
                index,
                choices,
                value,
            }),
            None if choices.len() == 1 => Ok(choices.remove(0).into()),
            None => reject(
                "syntax",
                choices[choices.len() - 1].span,
                "expected `=>` after these choices",
            ),
        }
    }

    fn quantified(&self, mut parts: Children) -> Checked<ExpressionKind> {
        let quantifier = if parts.has(Rule::ALL) {
            Quantifier::All
        } else {
            Quantifier::Exists
        };
        let body = match parts.optional(Rule::brackets) {
            Some(body) => self.operand(body)?,
            None => self.expression(parts.take(Rule::expression))?,
        };
        Ok(ExpressionKind::Quantified(
            quantifier,
            self.iteration(parts.take(Rule::iteration))?,
            body,
        ))
    }

    pub fn iteration(&self, iteration: Pair) -> Checked<Iteration> {
        let (span, mut parts) = (self.text.span(&iteration), Children::of(iteration));
        let domain = parts.take(Rule::choice);
        let domain = match (parts.has(Rule::WHEN), parts.has(Rule::indication)) {
            _ if parts.has(Rule::BAR) => {
                return reject("syntax", span, "expected one range, without `|`");
            }
            (true, _) => refused("an iterator filter", span),
            (_, true) => refused("a subtype on a loop parameter", span),
            _ => self.choice(domain)?,
        };
        Ok(Iteration {
            variable: self.name(parts.take(Rule::name)),
            over_elements: parts.has(Rule::OF),
            reverse: parts.has(Rule::REVERSE),
            domain,
        })
    }
}

/// `1_000`, `1E3` or `16#FF#`.
fn integer(spelling: &str, span: Span) -> Checked<BigInt> {
    let (radix, digits, exponent) = match spelling.split('#').collect::<Vec<_>>()[..] {
        [radix, digits, exponent] => (
            radix.replace('_', "").parse().unwrap_or(0),
            digits,
            exponent,
        ),
        _ => {
            let (digits, exponent) =
                spelling.split_at(spelling.find(['e', 'E']).unwrap_or(spelling.len()));
            (10, digits, exponent)
        }
    };
    if !(2..=16).contains(&radix) {
        return reject("syntax", span, "the base of a number lies between 2 and 16");
    }
    let exponent = number(
        &format!("0{}", exponent.trim_start_matches(['e', 'E', '+'])),
        10,
        span,
    )?;
    fold(
        Binary::Multiply,
        &number(digits, radix, span)?,
        &fold(Binary::Power, &radix.into(), &exponent, span)?,
        span,
    )
}

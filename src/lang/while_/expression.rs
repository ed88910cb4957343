//! Gives a row of operands and operators its shape, tells numbers from formulas, and resolves
//! names.

use super::grammar::{Pair, Parts, Rule};
use super::syntax::{Expr, ExprKind, Formula, FormulaKind, Operator};
use crate::ir::{Binder, Comparison, Connective, Quantifier, VariableId};
use crate::lang::shared::{Checked, Text, fold, number, reject};
use crate::source::{Diagnostic, Span};
use num_bigint::BigInt;
use std::collections::{BTreeSet, HashMap};
use std::iter::Peekable;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Quantifier,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

#[derive(Clone, Copy)]
pub enum Infix {
    Arithmetic(Operator),
    Compare(Comparison),
    Connect(Connective),
}

impl Infix {
    fn of(rule: Rule) -> Option<Infix> {
        Some(match rule {
            Rule::iff => Infix::Connect(Connective::Iff),
            Rule::implies => Infix::Connect(Connective::Implies),
            Rule::or => Infix::Connect(Connective::Or),
            Rule::and => Infix::Connect(Connective::And),
            Rule::equal => Infix::Compare(Comparison::Eq),
            Rule::unequal => Infix::Compare(Comparison::Ne),
            Rule::less => Infix::Compare(Comparison::Lt),
            Rule::at_most => Infix::Compare(Comparison::Le),
            Rule::greater => Infix::Compare(Comparison::Gt),
            Rule::at_least => Infix::Compare(Comparison::Ge),
            Rule::plus => Infix::Arithmetic(Operator::Plus),
            Rule::minus => Infix::Arithmetic(Operator::Minus),
            Rule::times => Infix::Arithmetic(Operator::Times),
            Rule::divide => Infix::Arithmetic(Operator::Divide),
            Rule::modulo => Infix::Arithmetic(Operator::Modulo),
            Rule::power => Infix::Arithmetic(Operator::Power),
            _ => return None,
        })
    }

    pub fn level(self) -> Level {
        match self {
            Infix::Connect(Connective::Iff) => Level::Iff,
            Infix::Connect(Connective::Implies) => Level::Implies,
            Infix::Connect(Connective::Or | Connective::StrictOr) => Level::Or,
            Infix::Connect(Connective::And | Connective::StrictAnd) => Level::And,
            Infix::Compare(_) => Level::Comparison,
            Infix::Arithmetic(Operator::Plus | Operator::Minus) => Level::Sum,
            Infix::Arithmetic(Operator::Times | Operator::Divide | Operator::Modulo) => {
                Level::Product
            }
            Infix::Arithmetic(Operator::Power) => Level::Power,
        }
    }
}

enum Value {
    /// With its value if it is a constant, which must not pass the limit.
    Number(Expr, Option<BigInt>),
    Formula(Formula),
}

impl Value {
    fn span(&self) -> Span {
        match self {
            Value::Number(number, _) => number.span,
            Value::Formula(formula) => formula.span,
        }
    }

    fn constant(&self) -> Option<&BigInt> {
        match self {
            Value::Number(_, constant) => constant.as_ref(),
            Value::Formula(_) => None,
        }
    }

    fn number(self) -> Checked<Expr> {
        match self {
            Value::Number(number, _) => Ok(number),
            Value::Formula(formula) => reject(
                "type",
                formula.span,
                "expected a number, but this is true or false",
            ),
        }
    }

    fn formula(self) -> Checked<Formula> {
        match self {
            Value::Formula(formula) => Ok(formula),
            Value::Number(number, _) => {
                let error = Diagnostic::error(
                    "type",
                    number.span,
                    "expected true or false, but this is a number",
                );
                Err(error
                    .with_help("compare it with something, as in `x != 0`")
                    .into())
            }
        }
    }
}

type Row<'i> = Peekable<pest::iterators::Pairs<'i, Rule>>;

pub struct Expressions<'t> {
    text: &'t Text,
    pub variables: Vec<(String, Span)>,
    pub binders: BTreeSet<Binder>,
    known: HashMap<String, VariableId>,
    /// The quantifiers round the place that is being read.
    scope: Vec<Binder>,
}

impl<'t> Expressions<'t> {
    pub fn new(text: &'t Text) -> Self {
        Expressions {
            text,
            variables: Vec::new(),
            binders: BTreeSet::new(),
            known: HashMap::new(),
            scope: Vec::new(),
        }
    }

    /// Variables need no declaration.
    pub fn variable(&mut self, name: &Pair) -> VariableId {
        *self
            .known
            .entry(name.as_str().to_owned())
            .or_insert_with(|| {
                self.variables
                    .push((name.as_str().to_owned(), self.text.span(name)));
                VariableId(self.variables.len() - 1)
            })
    }

    pub fn number(&mut self, pair: Pair) -> Checked<Expr> {
        self.whole(pair)?.number()
    }

    pub fn formula(&mut self, pair: Pair) -> Checked<Formula> {
        self.whole(pair)?.formula()
    }

    /// The formula of an `if` or a `while`.
    pub fn test(&mut self, pair: Pair) -> Checked<Formula> {
        let logical = |part: &Pair| {
            matches!(
                part.as_rule(),
                Rule::FORALL | Rule::EXISTS | Rule::implies | Rule::iff
            )
        };
        if let Some(part) = pair.clone().into_inner().flatten().find(logical) {
            let message = format!(
                "`{}` can stand in an annotation, but not in a test",
                part.as_str()
            );
            return reject("type", self.text.span(&part), message);
        }
        self.formula(pair)
    }

    fn whole(&mut self, pair: Pair) -> Checked<Value> {
        let span = self.text.span(&pair);
        self.above(Level::Quantifier, &mut pair.into_inner().peekable(), span)
    }

    /// Reads as far as the operators bind more tightly than `floor`.
    fn above(&mut self, floor: Level, row: &mut Row, whole: Span) -> Checked<Value> {
        let mut left = self.operand(row, whole)?;
        let mut compared = false;
        while let Some(infix) = row
            .peek()
            .and_then(|next| Infix::of(next.as_rule()))
            .filter(|i| i.level() > floor)
        {
            row.next();
            // Only `=>` groups to the right.
            let right = self.above(
                if infix.level() == Level::Implies {
                    Level::Iff
                } else {
                    infix.level()
                },
                row,
                whole,
            )?;
            let span = left.span().to(right.span());
            left = match infix {
                Infix::Arithmetic(operator) => {
                    let operands = left.constant().zip(right.constant());
                    let constant = operands
                        .map(|(a, b)| fold(operator.meaning(), a, b, span))
                        .transpose()?;
                    Value::Number(
                        Expr::new(
                            ExprKind::Operation(operator, left.number()?, right.number()?),
                            span,
                        ),
                        constant,
                    )
                }
                Infix::Compare(_) if compared => {
                    let error = Diagnostic::error("type", span, "comparisons do not chain");
                    return Err(error
                        .with_help("join two with `&&`, as in `0 <= i && i <= n`")
                        .into());
                }
                Infix::Compare(comparison) => {
                    compared = true;
                    Value::Formula(Formula::new(
                        FormulaKind::Compare(comparison, left.number()?, right.number()?),
                        span,
                    ))
                }
                Infix::Connect(connective) => {
                    let kind = FormulaKind::Connect(connective, left.formula()?, right.formula()?);
                    Value::Formula(Formula::new(kind, span))
                }
            };
        }
        Ok(left)
    }

    fn operand(&mut self, row: &mut Row, whole: Span) -> Checked<Value> {
        let Some(first) = row.next() else {
            return reject("syntax", whole, "this is incomplete");
        };
        let span = self.text.span(&first);
        Ok(match first.as_rule() {
            Rule::number => {
                let value = number(first.as_str(), 10, span)?;
                Value::Number(
                    Expr::new(ExprKind::Number(value.clone()), span),
                    Some(value),
                )
            }
            Rule::TRUE | Rule::FALSE => Value::Formula(Formula::new(
                FormulaKind::Truth(first.as_rule() == Rule::TRUE),
                span,
            )),
            Rule::name => {
                let bound = self
                    .scope
                    .iter()
                    .find(|binder| ***binder == *first.as_str())
                    .cloned();
                let kind = bound.map_or_else(
                    || ExprKind::Variable(self.variable(&first)),
                    ExprKind::Bound,
                );
                Value::Number(Expr::new(kind, span), None)
            }
            Rule::negative => {
                let inner = self.above(Level::Sign, row, whole)?;
                let (constant, span) =
                    (inner.constant().map(|value| -value), span.to(inner.span()));
                Value::Number(
                    Expr::new(ExprKind::Negative(inner.number()?), span),
                    constant,
                )
            }
            Rule::not => {
                let inner = self.above(Level::Not, row, whole)?.formula()?;
                Value::Formula(Formula::new(
                    FormulaKind::Not(inner.clone()),
                    span.to(inner.span),
                ))
            }
            Rule::quantifier => Value::Formula(self.quantified(first, row, whole)?),
            _ => match self.whole(Parts::of(self.text, first).required()?)? {
                Value::Number(number, constant) => Value::Number(number.placed(span), constant),
                Value::Formula(formula) => Value::Formula(formula.placed(span)),
            },
        })
    }

    fn quantified(&mut self, head: Pair, row: &mut Row, whole: Span) -> Checked<Formula> {
        let (span, outer) = (self.text.span(&head), self.scope.len());
        let quantifier = if head.as_str().starts_with("forall") {
            Quantifier::All
        } else {
            Quantifier::Exists
        };
        let names = head
            .into_inner()
            .filter(|part| part.as_rule() == Rule::name);
        self.scope
            .extend(names.map(|name| Binder::from(name.as_str())));
        self.binders.extend(self.scope[outer..].iter().cloned());
        let body = self.above(Level::Quantifier, row, whole)?.formula()?;
        let span = span.to(body.span);
        let bind =
            |body, binder| Formula::new(FormulaKind::Quantified(quantifier, binder, body), span);
        Ok(self.scope.drain(outer..).rev().fold(body, bind))
    }
}

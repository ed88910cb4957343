//! Builds the tree of an expression, which both grammars leave flat.

use super::syntax::{Expression, ExpressionKind, Operator, Prefix};
use crate::ir::{Binary, Comparison};
use crate::source::Span;
use std::iter::Peekable;

/// A part of a flat expression.
pub enum Item {
    Operand(Expression),
    Prefix(Prefix, Span),
    Infix(Operator),
    Member {
        negated: bool,
        choices: Vec<Expression>,
        span: Span,
    },
}

impl Item {
    pub fn prefix(spelling: &str, span: Span) -> Item {
        let prefix = match spelling.to_ascii_lowercase().as_str() {
            "+" => Prefix::Plus,
            "-" => Prefix::Minus,
            "abs" => Prefix::Abs,
            _ => Prefix::Not,
        };
        Item::Prefix(prefix, span)
    }

    pub fn infix(spelling: &str) -> Item {
        Item::Infix(match spelling.to_ascii_lowercase().as_str() {
            "+" => Operator::Arithmetic(Binary::Add),
            "-" => Operator::Arithmetic(Binary::Subtract),
            "*" => Operator::Arithmetic(Binary::Multiply),
            "/" => Operator::Arithmetic(Binary::Quot),
            "mod" => Operator::Arithmetic(Binary::Mod),
            "rem" => Operator::Arithmetic(Binary::Rem),
            "**" => Operator::Arithmetic(Binary::Power),
            "=" => Operator::Compare(Comparison::Eq),
            "/=" => Operator::Compare(Comparison::Ne),
            "<" => Operator::Compare(Comparison::Lt),
            "<=" => Operator::Compare(Comparison::Le),
            ">" => Operator::Compare(Comparison::Gt),
            ">=" => Operator::Compare(Comparison::Ge),
            "&" => Operator::Concatenate,
            "and" => Operator::And,
            "or" => Operator::Or,
            "xor" => Operator::Xor,
            "=>" | "->" => Operator::Implies,
            "<=>" | "<->" => Operator::Iff,
            words if words.starts_with("and") => Operator::AndThen,
            _ => Operator::OrElse,
        })
    }
}

/// How tightly operators bind, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Iff,
    Implies,
    Or,
    And,
    Relation,
    Sum,
    Product,
    Power,
    Primary,
}

/// Builds the tree of a flat expression. The languages differ only in what `not` takes as its operand.
pub fn by_precedence(items: Vec<Item>, not_takes: Level) -> Expression {
    climb(&mut items.into_iter().peekable(), Level::Iff, not_takes)
}

fn climb(
    items: &mut Peekable<impl Iterator<Item = Item>>,
    loosest: Level,
    not_takes: Level,
) -> Expression {
    let mut left = match items.next() {
        Some(Item::Operand(operand)) => operand,
        Some(Item::Prefix(prefix, span)) => {
            let takes = match prefix {
                Prefix::Plus | Prefix::Minus => Level::Product,
                Prefix::Abs => Level::Primary,
                Prefix::Not => not_takes,
            };
            let operand = climb(items, takes.max(loosest), not_takes);
            let span = span.to(operand.span);
            Expression::new(ExpressionKind::Unary(prefix, operand), span)
        }
        _ => unreachable!("the grammar puts an operand here"),
    };
    while let Some(item) = items.next_if(|item| levels(item).0 >= loosest) {
        let (first, takes) = (left.span, levels(&item).1);
        left = match item {
            Item::Member {
                negated,
                choices,
                span,
            } => {
                let test = Expression::new(ExpressionKind::Member(left, choices), first.to(span));
                if negated {
                    Expression::new(ExpressionKind::Unary(Prefix::Not, test), first.to(span))
                } else {
                    test
                }
            }
            Item::Infix(operator) => {
                let right = climb(items, takes, not_takes);
                let span = first.to(right.span);
                Expression::new(ExpressionKind::Binary(operator, left, right), span)
            }
            _ => unreachable!("the grammar puts an operator here"),
        };
    }
    left
}

/// An operator's own level, and the loosest that its right operand may have.
fn levels(item: &Item) -> (Level, Level) {
    match item {
        Item::Infix(Operator::Iff) => (Level::Iff, Level::Implies),
        Item::Infix(Operator::Implies) => (Level::Implies, Level::Implies),
        Item::Infix(Operator::Or | Operator::OrElse | Operator::Xor) => (Level::Or, Level::And),
        Item::Infix(Operator::And | Operator::AndThen) => (Level::And, Level::Relation),
        Item::Infix(
            Operator::Arithmetic(Binary::Add | Binary::Subtract) | Operator::Concatenate,
        ) => (Level::Sum, Level::Product),
        Item::Infix(Operator::Arithmetic(Binary::Power)) => (Level::Power, Level::Power),
        Item::Infix(Operator::Arithmetic(_)) => (Level::Product, Level::Power),
        _ => (Level::Relation, Level::Sum),
    }
}

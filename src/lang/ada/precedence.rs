//! Builds the tree of an expression, which both grammars leave flat.

use super::syntax::{Expression, ExpressionKind, Operator, Prefix};
use crate::ir::{Binary, Comparison};
use crate::source::Span;
use std::iter::Peekable;

/// A part of a flat expression.
pub enum Item {
    Operand(Expression),
    Prefix(Prefix, Span),
    Infix(Operator, Span),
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

    pub fn infix(spelling: &str, span: Span) -> Item {
        let operator = match spelling.to_ascii_lowercase().as_str() {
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
        };
        Item::Infix(operator, span)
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

/// Builds the tree of a flat expression. The languages differ only in what `not` takes as its
/// operand.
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
        Some(Item::Prefix(prefix, sign)) => {
            let takes = match prefix {
                Prefix::Plus | Prefix::Minus => Level::Product,
                Prefix::Abs => Level::Primary,
                Prefix::Not => not_takes,
            };
            let operand = climb(items, takes.max(loosest), not_takes);
            let span = sign.to(operand.span);
            Expression::new(ExpressionKind::Unary(prefix, operand, sign), span)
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
                let test = if negated {
                    ExpressionKind::NotMember
                } else {
                    ExpressionKind::Member
                };
                Expression::new(test(left, choices), first.to(span))
            }
            Item::Infix(operator, sign) => {
                let right = climb(items, takes, not_takes);
                let span = first.to(right.span);
                Expression::new(ExpressionKind::Binary(operator, left, right, sign), span)
            }
            _ => unreachable!("the grammar puts an operator here"),
        };
    }
    left
}

/// An operator's own level, and the loosest that its right operand may have.
fn levels(item: &Item) -> (Level, Level) {
    let Item::Infix(operator, _) = item else {
        return (Level::Relation, Level::Sum);
    };
    match operator {
        Operator::Iff => (Level::Iff, Level::Implies),
        Operator::Implies => (Level::Implies, Level::Implies),
        Operator::Or | Operator::OrElse | Operator::Xor => (Level::Or, Level::And),
        Operator::And | Operator::AndThen => (Level::And, Level::Relation),
        Operator::Compare(_) => (Level::Relation, Level::Sum),
        Operator::Arithmetic(Binary::Add | Binary::Subtract) | Operator::Concatenate => {
            (Level::Sum, Level::Product)
        }
        Operator::Arithmetic(Binary::Power) => (Level::Power, Level::Power),
        Operator::Arithmetic(_) => (Level::Product, Level::Power),
    }
}

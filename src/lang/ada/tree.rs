//! What the two tree builders share.

use super::syntax::{Expression, ExpressionKind, Name, Operator, Prefix};
use crate::ir::{Binary, Comparison};
use crate::lang::shared::Text;
use crate::source::Span;
use pest::RuleType;
use pest::iterators::Pair;
use std::iter::Peekable;

/// The children of a rule, to be taken in order.
pub struct Children<'i, R>(Vec<Pair<'i, R>>);

impl<'i, R: RuleType> Children<'i, R> {
    pub fn of(pair: Pair<'i, R>) -> Self {
        Children(pair.into_inner().collect())
    }

    pub fn has(&self, rule: R) -> bool {
        self.0.iter().any(|child| child.as_rule() == rule)
    }

    /// The first child of this rule that has not been taken.
    pub fn optional(&mut self, rule: R) -> Option<Pair<'i, R>> {
        Some(self.0.remove(self.0.iter().position(|child| child.as_rule() == rule)?))
    }

    /// As [`Self::optional`], where the grammar promises one.
    pub fn take(&mut self, rule: R) -> Pair<'i, R> {
        self.optional(rule).unwrap_or_else(|| unreachable!("the grammar puts a {rule:?} here"))
    }

    pub fn every(&mut self, rule: R) -> impl Iterator<Item = Pair<'i, R>> + use<'i, R> {
        self.0.extract_if(.., |child| child.as_rule() == rule).collect::<Vec<_>>().into_iter()
    }
}

pub fn name<R: RuleType>(text: &Text, pair: &Pair<R>) -> Name {
    Name { text: pair.as_str().trim_start_matches('\'').trim().to_owned(), span: text.span(pair) }
}

/// The length of the character literal at the start of `rest`. After a name, a tick starts an attribute.
pub fn character_literal(before: &str, rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix('\'')?.chars().next().filter(|&inside| inside != '\n')?;
    let qualifies = inside == '('
        && before.ends_with(|last: char| last.is_alphanumeric() || last == '_')
        && rest.get(4..5) == Some("'");
    (rest[1 + inside.len_utf8()..].starts_with('\'') && !qualifies).then_some(2 + inside.len_utf8())
}

/// A part of a flat expression.
pub enum Item {
    Operand(Expression),
    Prefix(Prefix, Span),
    Infix(Operator),
    Member { negated: bool, choices: Vec<Expression>, span: Span },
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

fn climb(items: &mut Peekable<impl Iterator<Item = Item>>, loosest: Level, not_takes: Level) -> Expression {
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
            Item::Member { negated, choices, span } => {
                let test = Expression::new(ExpressionKind::Member(left, choices), first.to(span));
                if negated { Expression::new(ExpressionKind::Unary(Prefix::Not, test), first.to(span)) } else { test }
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
        Item::Infix(Operator::Arithmetic(Binary::Add | Binary::Subtract) | Operator::Concatenate) => {
            (Level::Sum, Level::Product)
        }
        Item::Infix(Operator::Arithmetic(Binary::Power)) => (Level::Power, Level::Power),
        Item::Infix(Operator::Arithmetic(_)) => (Level::Product, Level::Power),
        _ => (Level::Relation, Level::Sum),
    }
}

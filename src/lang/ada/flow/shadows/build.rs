//! Small expressions of the typed tree.

use crate::ir::Connective;
use crate::lang::ada::typed::{Expression, ExpressionKind, LoopId, Range, RangeKind, TypeId, When};
use crate::source::Span;

pub fn boolean(kind: ExpressionKind, span: Span) -> Expression {
    Expression::new(kind, TypeId::BOOLEAN, span)
}

pub fn truth(value: bool, span: Span) -> Expression {
    boolean(ExpressionKind::Number(u8::from(value).into()), span)
}

pub fn element(array: Expression, indices: Vec<Expression>) -> Expression {
    let span = array.span;
    boolean(ExpressionKind::Element(array, indices), span)
}

pub fn again(expression: Expression) -> Expression {
    let (ty, span) = (expression.ty, expression.span);
    Expression::new(ExpressionKind::Again(expression), ty, span)
}

pub fn connect(how: Connective, all: impl IntoIterator<Item = Expression>) -> Option<Expression> {
    all.into_iter().reduce(|left, right| {
        let span = right.span;
        boolean(ExpressionKind::Connect(how, left, right), span)
    })
}

pub fn implies(premise: Option<Expression>, claim: Expression) -> Expression {
    let span = claim.span;
    match premise {
        Some(premise) => boolean(
            ExpressionKind::Connect(Connective::Implies, premise, claim),
            span,
        ),
        None => claim,
    }
}

pub fn before(repeated: LoopId, value: Expression) -> Expression {
    let (ty, span) = (value.ty, value.span);
    Expression::new(
        ExpressionKind::Earlier(When::Before(repeated), value),
        ty,
        span,
    )
}

pub fn single(index: &Expression) -> Range {
    Range::new(RangeKind::Single(index.clone()), index.ty, index.span)
}

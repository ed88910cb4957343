//! GNAT 12's faults with a derived type that has a representation of its own.

use super::{Departure, is_coded, is_packed, operand};
use crate::lang::ada::typed::{
    Call, Expression, ExpressionKind, ObjectId, StatementKind, Tree, TypeId,
};

pub fn expression(tree: &Tree, node: &Expression) -> Departure {
    match &*node.kind {
        ExpressionKind::Call(call) | ExpressionKind::Expanded(call, ..) => {
            inherited(tree, call, Some(node))
        }
        ExpressionKind::If(arms, _) => tests(tree, arms),
        _ => None,
    }
}

pub fn statement(tree: &Tree, statement: &StatementKind) -> Departure {
    match statement {
        StatementKind::Call(call) => inherited(tree, call, None),
        StatementKind::If(arms, _) => tests(tree, arms.get(1..)?),
        _ => None,
    }
}

fn inherited(tree: &Tree, call: &Call, result: Option<&Expression>) -> Departure {
    let changes = |(&formal, actual): (&ObjectId, &Expression)| {
        let (formal, actual) = (tree[formal].ty, operand(actual).ty);
        tree.types[formal].family != tree.types[actual].family
            && tree.types[formal].root == tree.types[actual].root
            && (is_coded(tree, formal) || is_packed(tree, formal))
    };
    let callee = &tree[call.callee];
    let arguments = callee.parameters.iter().zip(&call.arguments);
    let mut all = arguments.chain(callee.result.iter().zip(result));
    all.any(changes)
        .then_some("does not change the representation at a call of an inherited operation")
}

fn tests<T>(tree: &Tree, arms: &[(Expression, T)]) -> Departure {
    let is_recoded = |ty: TypeId| tree.types[ty].family != TypeId::BOOLEAN && is_coded(tree, ty);
    arms.iter()
        .any(|(test, _)| is_recoded(operand(test).ty))
        .then_some("may take `False` for true, if a clause gives it another code than 0")
}

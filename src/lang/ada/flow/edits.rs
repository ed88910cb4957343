//! What flow writes into the tree, once the analysis no longer reads it.

use crate::lang::ada::typed::{
    Expression, ExpressionKind, PartMut, StatementKind, Tree, Unfinished,
};
use std::collections::HashMap;

/// An expression of the tree. Its span would not do, since defaults are copied.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeId(*const ExpressionKind);

impl NodeId {
    pub fn of(expression: &Expression) -> NodeId {
        NodeId(&*expression.kind)
    }
}

/// By the first argument of a call, the pairs of its arguments that must be disjoint.
pub type Apart = HashMap<NodeId, Vec<(usize, usize)>>;

pub struct Edits {
    pub apart: Apart,
    /// By assertion.
    pub unfinished: HashMap<NodeId, Vec<Unfinished>>,
}

impl Edits {
    pub fn apply(mut self, tree: &mut Tree) {
        if self.apart.is_empty() && self.unfinished.is_empty() {
            return;
        }
        for statement in tree.units.iter_mut().flat_map(|it| &mut it.elaboration) {
            self.edit(PartMut::Statement(statement));
        }
        for part in tree.subprograms.iter_mut().flat_map(|it| it.parts_mut()) {
            self.edit(part);
        }
    }

    fn edit(&mut self, part: PartMut) {
        match part {
            PartMut::Statement(statement) => {
                if let StatementKind::Call(call) = &mut statement.kind
                    && let Some(first) = call.arguments.first()
                {
                    call.apart = self.apart.remove(&NodeId::of(first)).unwrap_or_default();
                }
                statement
                    .parts_mut()
                    .into_iter()
                    .for_each(|it| self.edit(it));
            }
            PartMut::Expression(assertion) => {
                if let Some(arrays) = self.unfinished.remove(&NodeId::of(assertion)) {
                    wrap(assertion, |inner| ExpressionKind::Filling(arrays, inner));
                }
            }
            PartMut::Range(_) => {}
        }
    }
}

/// Puts a node round the expression, which keeps its identity.
pub fn wrap(expression: &mut Expression, outer: impl FnOnce(Expression) -> ExpressionKind) {
    let blank = Expression::new(
        ExpressionKind::Number(0.into()),
        expression.ty,
        expression.span,
    );
    let inner = std::mem::replace(expression, blank);
    *expression.kind = outer(inner);
}

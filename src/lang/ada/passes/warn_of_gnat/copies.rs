//! GNAT 12 simplifies some expressions to a variable, and then leaves out the copy that their value
//! needs.

use super::{Departure, is_variable, object, operand};
use crate::lang::ada::typed::{
    Expression, ExpressionKind, ObjectId, ObjectKind, Part, StatementKind, Tree,
};

pub fn statement(tree: &Tree, statement: &StatementKind) -> Departure {
    use ExpressionKind::*;
    match statement {
        StatementKind::Rename(_, renamed) => {
            let whole = renamed.whole();
            let is_computed = !matches!(*whole.kind, Object(_) | Call(_) | Expanded(..));
            (is_computed && named(whole).any(|it| is_variable(tree, it)))
                .then_some("may simplify this to a variable, and then rename that variable")
        }
        StatementKind::Assign(target, value) if tree.types.array(target.ty).is_some() => {
            let (root, value) = (object(target.whole())?, operand(value));
            let is_chosen = match *operand(value.whole()).kind {
                If(..) | Case(..) => true,
                Object(_) | Call(_) | Expanded(..) => false,
                _ => !std::ptr::eq(value.whole(), value),
            };
            let is_renaming = |it: ObjectId| tree[it].kind == ObjectKind::Renaming;
            let may_overlap = is_renaming(root)
                || matches!(*target.kind, Slice(..))
                    && named(value).any(|it| it == root || is_renaming(it));
            (is_chosen && may_overlap)
                .then_some("may copy the chosen slice as if it did not overlap its target")
        }
        _ => None,
    }
}

fn named(expression: &Expression) -> impl Iterator<Item = ObjectId> {
    Part::expressions(vec![Part::Expression(expression)]).filter_map(object)
}

//! GNAT 12 gives some static strings the first index 1, whatever their bounds.

use super::{Departure, operand};
use crate::lang::ada::typed::{
    Constraint, Conversion, Expression, ExpressionKind, Initial, ObjectId, ObjectKind, Origin,
    Part, StatementKind, Tree, TypeId,
};
use num_bigint::BigInt;
use num_traits::One;
use std::collections::HashMap;

pub struct Strings<'a> {
    tree: &'a Tree,
    /// The first index of each constant that is a static string.
    constants: HashMap<ObjectId, BigInt>,
}

impl<'a> Strings<'a> {
    pub fn of(tree: &'a Tree) -> Strings<'a> {
        let constants = HashMap::new();
        let mut strings = Strings { tree, constants };
        let needed = tree.units.iter().filter(|it| it.origin == Origin::Needed);
        let needed = needed.flat_map(|it| &it.elaboration).map(Part::Statement);
        for part in needed.chain(Part::descendants(tree.own_code())) {
            if let Part::Statement(statement) = part
                && let StatementKind::Declare(object, Initial::Value(value)) = &statement.kind
                && tree[*object].kind == ObjectKind::Constant
                && let Some(first) = strings.first(value)
            {
                strings.constants.insert(*object, first);
            }
        }
        strings
    }

    pub fn expression(&self, node: &Expression) -> Departure {
        let (ExpressionKind::Convert(Conversion::Explicit | Conversion::Qualification, string)
        | ExpressionKind::Concatenate(string, _)) = &*node.kind
        else {
            return None;
        };
        let starts_elsewhere = |it| self.first(it).is_some_and(|first| !first.is_one());
        [string, node]
            .into_iter()
            .any(starts_elsewhere)
            .then_some("may give this static string the first index 1")
    }

    /// The first index of a static string.
    fn first(&self, value: &Expression) -> Option<BigInt> {
        let types = &self.tree.types;
        let array = types
            .array(value.ty)
            .filter(|it| types[it.component].root == TypeId::CHARACTER)?;
        let first = |range: TypeId| types.static_range(range)?.low.clone();
        let declared = |ty: TypeId| types.array(ty)?.bounds.as_ref().map(|bounds| bounds[0]);
        match &*value.kind {
            ExpressionKind::Object(object) => self.constants.get(object).cloned(),
            ExpressionKind::Array(literal) => {
                let is_static = literal
                    .positional
                    .iter()
                    .all(|it| operand(it).as_number().is_some());
                let is_literal = is_static && literal.named.is_empty() && literal.others.is_none();
                let context = match literal.constraint {
                    Some(Constraint::Subtype(ty)) => declared(ty),
                    _ => None,
                };
                first(context.unwrap_or(array.indices[0])).filter(|_| is_literal)
            }
            ExpressionKind::Convert(_, inner) => {
                let own = self.first(inner)?;
                declared(value.ty).map_or(Some(own), first)
            }
            ExpressionKind::Concatenate(left, right) => {
                self.first(right).and_then(|_| self.first(left))
            }
            _ => None,
        }
    }
}

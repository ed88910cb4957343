//! Tells when two ranges are surely the same, by giving equal values equal numbers.
//!
//! Only what cannot change gets a number: literals, constants, `in` parameters, counters, the
//! bounds of subtypes and of objects, and arithmetic on these. So after `A : Row (1 .. N)`, the
//! range `1 .. N` is that of `A` if `N` is a constant, and not if it is a variable.

use super::leaves::{Leaf, is_writable};
use super::places::{Places, all_code};
use crate::ir::Binary;
use crate::lang::ada::typed::{
    Bounds, Conversion, Domain, End, Expression, ExpressionKind, Initial, ObjectId, ObjectKind,
    Part, Range, RangeKind, StatementKind, TypeId,
};
use num_bigint::BigInt;
use std::cell::RefCell;
use std::collections::HashMap;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Number(BigInt),
    Numbered(usize),
}

/// The first and the last value of a range.
pub type Ends = [Value; 2];

/// How a value that is no literal comes about. A `usize` beside a subtype or an array is the end.
#[derive(PartialEq, Eq, Hash)]
enum Origin {
    Constant(Leaf),
    Subtype(TypeId, usize),
    Array(ObjectId, usize, usize),
    /// With the modulus.
    Operation(Binary, Value, Value, Option<BigInt>),
}

pub struct Numbering<'a> {
    places: &'a Places<'a>,
    numbers: RefCell<HashMap<Origin, usize>>,
    constants: HashMap<ObjectId, Value>,
    subtypes: HashMap<TypeId, Ends>,
    renamed: HashMap<ObjectId, &'a Expression>,
}

impl<'a> Numbering<'a> {
    pub fn of(places: &'a Places<'a>) -> Numbering<'a> {
        let mut this = Numbering {
            places,
            numbers: RefCell::default(),
            constants: HashMap::new(),
            subtypes: HashMap::new(),
            renamed: HashMap::new(),
        };
        for part in Part::descendants(all_code(places.tree)) {
            let Part::Statement(statement) = part else {
                continue;
            };
            match &statement.kind {
                StatementKind::Declare(object, Initial::Value(value))
                    if places.tree[*object].kind == ObjectKind::Constant =>
                {
                    this.constants
                        .extend(this.value(value).map(|it| (*object, it)));
                }
                StatementKind::Constrain(ty, range) => {
                    let own = |end| this.numbered(Origin::Subtype(*ty, end));
                    let ends = [0, 1].map(|end| this.end(range, end).unwrap_or_else(|| own(end)));
                    this.subtypes.insert(*ty, ends);
                }
                StatementKind::Rename(object, name) => _ = this.renamed.insert(*object, name),
                _ => {}
            }
        }
        this
    }

    /// Of the positions that an iteration runs through.
    pub fn of_domain(&self, domain: &'a Domain) -> Option<Ends> {
        let end = |end| match domain {
            Domain::Range(range) => self.end(range, end),
            Domain::Elements(array) => self.end_of_array(array, 0, end),
        };
        Some([end(0)?, end(1)?])
    }

    /// Of one of the dimensions that lead to a leaf's cells.
    pub fn of_dimension(&self, leaf: Leaf, dimension: usize) -> Option<Ends> {
        let leaves = self.places.leaves;
        let (object, (ty, own)) = (
            leaves.object(leaf)?,
            *leaves.dimensions(leaf).get(dimension)?,
        );
        let end = |end| self.end_of_object(object, ty, own, end);
        Some([end(0)?, end(1)?])
    }

    fn numbered(&self, origin: Origin) -> Value {
        let mut numbers = self.numbers.borrow_mut();
        let next = numbers.len();
        Value::Numbered(*numbers.entry(origin).or_insert(next))
    }

    fn value(&self, expression: &'a Expression) -> Option<Value> {
        let tree = self.places.tree;
        tree.types.scalar(expression.ty)?;
        match &*expression.kind {
            ExpressionKind::Number(number) => Some(Value::Number(number.clone())),
            ExpressionKind::Convert(_, inner) => self.value(inner),
            ExpressionKind::End(End::First, range) => self.end(range, 0),
            ExpressionKind::End(End::Last, range) => self.end(range, 1),
            ExpressionKind::End(End::Length, range) => {
                let (first, last) = (self.end(range, 0)?, self.end(range, 1)?);
                let distance = self.operation(Binary::Subtract, last, first, None);
                let count = self.operation(Binary::Add, distance, Value::Number(1.into()), None);
                Some(self.operation(Binary::Max, count, Value::Number(0.into()), None))
            }
            ExpressionKind::Binary(operator, left, right) => {
                let modulus = tree.types.modulus(expression.ty);
                Some(self.operation(*operator, self.value(left)?, self.value(right)?, modulus))
            }
            _ => {
                let place = self.places.place(expression).filter(|it| it.is_whole())?;
                let kind = tree[place.object].kind;
                if is_writable(kind) || kind == ObjectKind::Renaming {
                    return None;
                }
                let known = self.constants.get(&place.object).cloned();
                Some(known.unwrap_or_else(|| self.numbered(Origin::Constant(place.leaves.start))))
            }
        }
    }

    fn operation(&self, how: Binary, left: Value, right: Value, modulus: Option<BigInt>) -> Value {
        if let (Value::Number(left), Value::Number(right), None) = (&left, &right, &modulus) {
            match how {
                Binary::Add => return Value::Number(left + right),
                Binary::Subtract => return Value::Number(left - right),
                Binary::Max => return Value::Number(left.max(right).clone()),
                _ => {}
            }
        }
        self.numbered(Origin::Operation(how, left, right, modulus))
    }

    /// `end` is 0 for the first value and 1 for the last.
    fn end(&self, range: &'a Range, end: usize) -> Option<Value> {
        match &*range.kind {
            RangeKind::Single(only) => self.value(only),
            RangeKind::Between(low, high) => self.value([low, high][end]),
            RangeKind::Subtype => self.end_of_subtype(range.ty, end),
            RangeKind::Of(array, dimension) => self.end_of_array(array, *dimension, end),
            RangeKind::Constrained(inner) => self.end(inner, end),
        }
    }

    fn end_of_subtype(&self, ty: TypeId, end: usize) -> Option<Value> {
        match &self.places.tree.types.scalar(ty)?.bounds {
            Bounds::Static(range) => [&range.low, &range.high][end].clone().map(Value::Number),
            Bounds::Dynamic(computed) => Some(match self.subtypes.get(computed) {
                Some(ends) => ends[end].clone(),
                None => self.numbered(Origin::Subtype(*computed, end)),
            }),
        }
    }

    fn end_of_array(&self, array: &'a Expression, dimension: usize, end: usize) -> Option<Value> {
        match &*array.kind {
            ExpressionKind::Object(object) => match self.renamed.get(object) {
                Some(name) => self.end_of_array(name, dimension, end),
                None => self.end_of_object(*object, array.ty, dimension, end),
            },
            ExpressionKind::Slice(_, range) => self.end(range, end),
            ExpressionKind::Earlier(_, same)
            | ExpressionKind::Convert(Conversion::Brackets, same) => {
                self.end_of_array(same, dimension, end)
            }
            ExpressionKind::Field(..) | ExpressionKind::Element(..) => {
                let bounds = self.places.tree.types.array(array.ty)?.bounds.as_ref()?;
                self.end_of_subtype(*bounds.get(dimension)?, end)
            }
            _ => None,
        }
    }

    /// `ty` is that of the object or of a component, which is never unconstrained.
    fn end_of_object(
        &self,
        object: ObjectId,
        ty: TypeId,
        dimension: usize,
        end: usize,
    ) -> Option<Value> {
        match &self.places.tree.types.array(ty)?.bounds {
            Some(bounds) => self.end_of_subtype(*bounds.get(dimension)?, end),
            None => Some(self.numbered(Origin::Array(object, dimension, end))),
        }
    }
}

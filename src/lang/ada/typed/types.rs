//! Types and subtypes. A private type appears with its full view.

use crate::ir::{Literals, Range};
use num_bigint::BigInt;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub usize);

/// The predefined types that the stages need, in the order in which [`Types::new`] adds them.
impl TypeId {
    /// Of named numbers, `'Pos` and `'Length`. Its operators are those of `root_integer`.
    pub const UNIVERSAL: TypeId = TypeId(0);
    pub const BOOLEAN: TypeId = TypeId(1);
    pub const CHARACTER: TypeId = TypeId(2);
    pub const INTEGER: TypeId = TypeId(3);
    /// Unbounded, so that its arithmetic is exact. In SPARK it may be passed by reference.
    pub const BIG_INTEGER: TypeId = TypeId(4);
}

/// A subtype.
#[derive(Clone, Debug)]
pub struct Type {
    /// Empty if the source gives it none.
    pub name: Arc<str>,
    /// The first subtype of its type. Two subtypes mix when this is the same.
    pub family: TypeId,
    /// The family from which ours derives, through any number of steps, or else ours.
    pub root: TypeId,
    pub shape: Shape,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Scalar(Scalar),
    Array(Array),
    Record(Arc<[Field]>),
    /// Outside the subset. No object or expression that the tree's code uses has such a type.
    Outside,
}

#[derive(Clone, Debug)]
pub struct Scalar {
    pub bounds: Bounds,
    /// `T'Base`, whose bounds are static. It is the family itself if that has the base's range,
    /// as in mSPARK it always has, and else a subtype with the name `T'Base`.
    pub base: TypeId,
    pub modular: bool,
    pub literals: Literals,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bounds {
    Static(Range),
    /// Those that the `Constrain` statement of this subtype computed.
    Dynamic(TypeId),
}

#[derive(Clone, Debug)]
pub struct Array {
    /// The index subtypes. For `array (1 .. 9) of T` that is `1 .. 9`.
    pub indices: Vec<TypeId>,
    /// For a constrained subtype, the scalar subtypes whose ranges are its bounds.
    pub bounds: Option<Vec<TypeId>>,
    /// Never an unconstrained array.
    pub component: TypeId,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    /// Never an unconstrained array.
    pub ty: TypeId,
}

#[derive(Debug)]
pub struct Types(Vec<Type>);

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.0[id.0]
    }
}

impl IndexMut<TypeId> for Types {
    fn index_mut(&mut self, id: TypeId) -> &mut Type {
        &mut self.0[id.0]
    }
}

/// The range of a signed machine integer.
pub fn signed(bits: u32) -> Range {
    let half = BigInt::from(1) << (bits - 1);
    Range::new(-half.clone(), half - 1)
}

impl Types {
    pub fn new() -> Types {
        let truths = Literals::Enumeration(["False".to_owned(), "True".to_owned()].into());
        let mut types = Types(Vec::new());
        for (name, range, literals) in [
            ("", Range::default(), Literals::Numbers),
            ("Boolean", Range::new(0, 1), truths),
            ("Character", Range::new(0, 255), Literals::Characters),
            ("Integer", signed(32), Literals::Numbers),
            ("Big_Integer", Range::default(), Literals::Numbers),
        ] {
            let id = types.next();
            types.add(Type {
                name: name.into(),
                family: id,
                root: id,
                shape: Shape::Scalar(Scalar {
                    bounds: Bounds::Static(range),
                    base: id,
                    modular: false,
                    literals,
                }),
            });
        }
        types
    }

    /// The id that [`Types::add`] will give next.
    pub fn next(&self) -> TypeId {
        TypeId(self.0.len())
    }

    pub fn add(&mut self, ty: Type) -> TypeId {
        self.0.push(ty);
        TypeId(self.0.len() - 1)
    }

    pub fn scalar(&self, id: TypeId) -> Option<&Scalar> {
        match &self[id].shape {
            Shape::Scalar(scalar) => Some(scalar),
            _ => None,
        }
    }

    pub fn array(&self, id: TypeId) -> Option<&Array> {
        match &self[id].shape {
            Shape::Array(array) => Some(array),
            _ => None,
        }
    }

    /// None, unless it is a record.
    pub fn fields(&self, id: TypeId) -> &[Field] {
        match &self[id].shape {
            Shape::Record(fields) => fields,
            _ => &[],
        }
    }

    /// `T'Base` of a scalar. Any other subtype is its own.
    pub fn base(&self, id: TypeId) -> TypeId {
        self.scalar(id).map_or(id, |scalar| scalar.base)
    }

    pub fn static_range(&self, id: TypeId) -> Option<&Range> {
        match &self.scalar(id)?.bounds {
            Bounds::Static(range) => Some(range),
            Bounds::Dynamic(_) => None,
        }
    }

    pub fn modulus(&self, id: TypeId) -> Option<BigInt> {
        let base = self.scalar(id).filter(|scalar| scalar.modular)?.base;
        Some(self.static_range(base)?.high.as_ref()? + 1)
    }

    pub fn is_unconstrained(&self, id: TypeId) -> bool {
        self.array(id).is_some_and(|array| array.bounds.is_none())
    }

    pub fn is_boolean(&self, id: TypeId) -> bool {
        self[id].root == TypeId::BOOLEAN
    }
}

//! Ada's types and subtypes, and how their objects fall apart into variables of the core.

use super::terms::Interval;
use super::value::Value;
use crate::ir::{self, Literals, Range};
use crate::source::Span;
use num_bigint::BigInt;
use std::ops::Index;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(usize);

/// The predefined types that the lowering itself needs, in the order in which [`Types::new`] adds them.
impl TypeId {
    /// Of literals, `'Pos` and `'Length`.
    pub const UNIVERSAL: TypeId = TypeId(0);
    pub const BOOLEAN: TypeId = TypeId(1);
    pub const CHARACTER: TypeId = TypeId(2);
    pub const INTEGER: TypeId = TypeId(3);
    pub const POSITIVE: TypeId = TypeId(4);
    pub const STRING: TypeId = TypeId(5);
    pub const BIG_INTEGER: TypeId = TypeId(6);
}

#[derive(Clone)]
pub struct Type {
    pub name: Arc<str>,
    /// The type of which this is a subtype.
    pub family: TypeId,
    /// The type from which the family derives.
    pub root: TypeId,
    pub shape: Shape,
    /// In Ada's sense. Bounds can be numbers here and yet not static, as when they come from an expression function.
    pub is_static: bool,
}

#[derive(Clone)]
pub enum Shape {
    Scalar(Scalar),
    Array(Array),
    Record(Rc<[Field]>),
    /// Until its full declaration.
    Private,
}

#[derive(Clone)]
pub struct Scalar {
    /// Holds all values, and no others unless the subtype is `dynamic`.
    pub range: Range,
    pub dynamic: Option<Interval>,
    pub base: Range,
    pub modular: bool,
    pub literals: Literals,
}

impl Scalar {
    pub fn new(range: Range, literals: Literals) -> Scalar {
        Scalar {
            base: range.clone(),
            range,
            dynamic: None,
            modular: false,
            literals,
        }
    }

    pub fn modulus(&self) -> Option<BigInt> {
        self.base
            .high
            .as_ref()
            .filter(|_| self.modular)
            .map(|last| last + 1)
    }

    pub fn interval(&self, span: Span) -> Option<Interval> {
        match &self.dynamic {
            Some(interval) => Some(interval.map(|end| end.clone().placed(span))),
            None => Interval::of(&self.range, span),
        }
    }
}

#[derive(Clone)]
pub struct Array {
    pub indices: Vec<TypeId>,
    /// The type of a value or an object always has them.
    pub bounds: Option<Vec<Interval>>,
    pub component: TypeId,
}

pub struct Field {
    pub name: String,
    pub ty: TypeId,
    pub default: Option<Value>,
}

/// One variable of the core: a path through record fields to a scalar, with the dimensions of the arrays on the way.
pub struct Strand {
    /// Such as `.Due.Day`.
    pub path: String,
    pub dimensions: Vec<(Interval, TypeId)>,
    pub cell: TypeId,
}

pub struct Types(Vec<Type>);

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.0[id.0]
    }
}

/// The range of a signed machine integer.
pub fn signed(bits: u32) -> Range {
    let half = BigInt::from(1) << (bits - 1);
    Range::new(-half.clone(), half - 1)
}

/// The type in which universal integers are computed at run time.
pub fn root_integer(bits: u32) -> ir::Scalar {
    ir::Scalar {
        name: "root_integer".into(),
        range: signed(bits),
        ..Default::default()
    }
}

impl Types {
    pub fn new() -> Types {
        let mut types = Types(Vec::new());
        let scalar = |range, literals| Shape::Scalar(Scalar::new(range, literals));
        let truths = Literals::Enumeration(["False".to_owned(), "True".to_owned()].into());
        types.add("", scalar(Range::default(), Literals::Numbers));
        types.add("Boolean", scalar(Range::new(0, 1), truths));
        types.add(
            "Character",
            scalar(Range::new(0, 255), Literals::Characters),
        );
        types.add("Integer", scalar(signed(32), Literals::Numbers));
        types.narrowed("Positive", TypeId::INTEGER, Range::new(1, i32::MAX), None);
        types.add(
            "String",
            Shape::Array(Array {
                indices: vec![TypeId::POSITIVE],
                bounds: None,
                component: TypeId::CHARACTER,
            }),
        );
        types.add("Big_Integer", scalar(Range::default(), Literals::Numbers));
        types
    }

    /// A new type, which mixes with no other.
    pub fn add(&mut self, name: &str, shape: Shape) -> TypeId {
        let id = TypeId(self.0.len());
        self.0.push(Type {
            name: name.into(),
            family: id,
            root: id,
            shape,
            is_static: true,
        });
        id
    }

    pub fn subtype(&mut self, name: &str, parent: TypeId, shape: Shape) -> TypeId {
        self.push(Type {
            name: name.into(),
            shape,
            ..self[parent].clone()
        })
    }

    /// The same subtype, static or not.
    pub fn static_if(&mut self, id: TypeId, is_static: bool) -> TypeId {
        if self[id].is_static == is_static {
            id
        } else {
            self.push(Type {
                is_static,
                ..self[id].clone()
            })
        }
    }

    fn push(&mut self, ty: Type) -> TypeId {
        self.0.push(ty);
        TypeId(self.0.len() - 1)
    }

    pub fn derived(&mut self, name: &str, parent: TypeId) -> TypeId {
        let id = TypeId(self.0.len());
        self.0.push(Type {
            name: name.into(),
            family: id,
            ..self[parent].clone()
        });
        id
    }

    /// Makes a private type what its full declaration says.
    pub fn complete(&mut self, private: TypeId, full: TypeId) {
        self.0[private.0] = Type {
            family: private,
            ..self[full].clone()
        };
    }

    pub fn narrowed(
        &mut self,
        name: &str,
        parent: TypeId,
        range: Range,
        dynamic: Option<Interval>,
    ) -> TypeId {
        let shape = self.scalar(parent).map_or(Shape::Private, |of| {
            Shape::Scalar(Scalar {
                range,
                dynamic,
                ..of.clone()
            })
        });
        self.subtype(name, parent, shape)
    }

    /// The same array type with other bounds, or with none.
    pub fn bounded(&mut self, parent: TypeId, bounds: Option<Vec<Interval>>) -> TypeId {
        match self.array(parent) {
            Some(array) if array.bounds != bounds => {
                let name = self[self[parent].family].name.clone();
                let shape = Shape::Array(Array {
                    bounds,
                    ..array.clone()
                });
                self.push(Type {
                    name,
                    shape,
                    is_static: false,
                    ..self[parent].clone()
                })
            }
            _ => parent,
        }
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

    pub fn fields(&self, id: TypeId) -> Option<Rc<[Field]>> {
        match &self[id].shape {
            Shape::Record(fields) => Some(fields.clone()),
            _ => None,
        }
    }

    /// Empty unless it is a constrained array type.
    pub fn bounds(&self, id: TypeId) -> &[Interval] {
        self.array(id)
            .and_then(|array| array.bounds.as_deref())
            .unwrap_or_default()
    }

    pub fn is_unconstrained(&self, id: TypeId) -> bool {
        self.array(id).is_some_and(|array| array.bounds.is_none())
    }

    pub fn is_integer(&self, id: TypeId) -> bool {
        self.scalar(id)
            .is_some_and(|scalar| scalar.literals == Literals::Numbers)
    }

    pub fn is_boolean(&self, id: TypeId) -> bool {
        self[id].root == TypeId::BOOLEAN
    }

    pub fn is_universal(&self, id: TypeId) -> bool {
        self[id].family == TypeId::UNIVERSAL
    }

    pub fn same_family(&self, a: TypeId, b: TypeId) -> bool {
        self[a].family == self[b].family
    }

    /// As a message says it.
    pub fn describe(&self, id: TypeId) -> String {
        match &*self[self[id].family].name {
            _ if self.is_universal(id) => "an integer".to_owned(),
            "" => "an array of a type with no name".to_owned(),
            name => format!("a value of type `{name}`"),
        }
    }

    /// A scalar subtype as the core knows it.
    pub fn core(&self, id: TypeId) -> ir::Scalar {
        let (range, literals) = self
            .scalar(id)
            .map(|of| (of.range.clone(), of.literals.clone()))
            .unwrap_or_default();
        ir::Scalar {
            name: self[id].name.clone(),
            range,
            literals,
        }
    }

    pub fn core_base(&self, id: TypeId) -> ir::Scalar {
        let (family, range) = (
            self.core(self[id].family),
            self.scalar(id)
                .map(|of| of.base.clone())
                .unwrap_or_default(),
        );
        if range == family.range {
            family
        } else {
            ir::Scalar {
                name: format!("{}'Base", family.name).into(),
                range,
                ..family
            }
        }
    }

    /// How many strands it has.
    pub fn width(&self, id: TypeId) -> usize {
        match &self[id].shape {
            Shape::Scalar(_) | Shape::Private => 1,
            Shape::Array(array) => self.width(array.component),
            Shape::Record(fields) => fields.iter().map(|field| self.width(field.ty)).sum(),
        }
    }

    pub fn strands(&self, id: TypeId) -> Vec<Strand> {
        match &self[id].shape {
            Shape::Scalar(_) | Shape::Private => vec![Strand {
                path: String::new(),
                dimensions: Vec::new(),
                cell: id,
            }],
            Shape::Array(array) => {
                let mut strands = self.strands(array.component);
                for strand in &mut strands {
                    strand.dimensions.splice(
                        ..0,
                        self.bounds(id)
                            .iter()
                            .cloned()
                            .zip(array.indices.iter().copied()),
                    );
                }
                strands
            }
            Shape::Record(fields) => {
                let within = |field: &Field| {
                    let name = field.name.clone();
                    self.strands(field.ty).into_iter().map(move |s| Strand {
                        path: format!(".{name}{}", s.path),
                        ..s
                    })
                };
                fields.iter().flat_map(within).collect()
            }
        }
    }
}

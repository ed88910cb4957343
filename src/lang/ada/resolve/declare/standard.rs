//! The predefined names.

use super::definitions::scalar;
use crate::ir::{Literals, Range};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::model::Model;
use crate::lang::ada::resolve::names::{Declared, Entity, RegionId, RegionKind};
use crate::lang::ada::resolve::views::Traits;
use crate::lang::ada::syntax::Name;
use crate::lang::ada::typed::{Array, Shape, Type, TypeId, signed};
use crate::source::Span;
use std::rc::Rc;

/// With GNAT's sizes on x86-64.
const INTEGERS: [(&str, u32); 5] = [
    ("Short_Short_Integer", 8),
    ("Short_Integer", 16),
    ("Long_Integer", 64),
    ("Long_Long_Integer", 64),
    ("Long_Long_Long_Integer", 128),
];

/// The types that are outside the subset, with what a message calls them.
const OUTSIDE: [(&str, &str, Class); 9] = [
    ("Float", "floating-point type", Class::Opaque),
    ("Short_Float", "floating-point type", Class::Opaque),
    ("Long_Float", "floating-point type", Class::Opaque),
    ("Long_Long_Float", "floating-point type", Class::Opaque),
    ("Duration", "fixed-point type", Class::Opaque),
    ("Wide_Character", "type", Class::Character),
    ("Wide_Wide_Character", "type", Class::Character),
    ("Wide_String", "type", Class::Array),
    ("Wide_Wide_String", "type", Class::Array),
];

const EXCEPTIONS: [&str; 4] = [
    "Constraint_Error",
    "Program_Error",
    "Storage_Error",
    "Tasking_Error",
];

const CONTROL_CHARACTERS: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
    DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US";

const STANDARD: RegionId = RegionId::STANDARD;

pub fn declare_standard(model: &mut Model) {
    for (position, name) in ["False", "True"].into_iter().enumerate() {
        let literal = predefine(
            model,
            STANDARD,
            name,
            Entity::Literal(TypeId::BOOLEAN, position),
        );
        model
            .family_mut(TypeId::BOOLEAN)
            .primitives
            .push((literal.at.time, literal));
    }
    let natural = subtype(model, "Natural", TypeId::INTEGER, Range::new(0, i32::MAX));
    let positive = subtype(model, "Positive", TypeId::INTEGER, Range::new(1, i32::MAX));
    for ty in [
        TypeId::BOOLEAN,
        TypeId::CHARACTER,
        TypeId::INTEGER,
        natural,
        positive,
    ] {
        predefine_type(model, STANDARD, ty);
    }
    if !model.tree.is_spark() {
        return declare_big_integers(model, STANDARD);
    }
    let string = Shape::Array(Array {
        indices: vec![positive],
        bounds: None,
        component: TypeId::CHARACTER,
    });
    model.string = Some(new_type(model, "String", |_| string));
    for (name, bits) in INTEGERS {
        new_type(model, name, |id| {
            scalar(signed(bits), id, Literals::Numbers)
        });
    }
    predefine(model, STANDARD, "Standard", Entity::Package(STANDARD));
    declare_ascii(model);
    declare_outside(model);
}

/// The built-in unit is written in Ada, which cannot define an unbounded type.
pub fn declare_big_integers(model: &mut Model, region: RegionId) {
    predefine_type(model, region, TypeId::BIG_INTEGER);
    let count = if model.tree.is_spark() { 2 } else { 1 };
    for (name, low) in [("Big_Natural", 0), ("Big_Positive", 1)]
        .into_iter()
        .take(count)
    {
        let range = Range {
            low: Some(low.into()),
            high: None,
        };
        let ty = subtype(model, name, TypeId::BIG_INTEGER, range);
        predefine_type(model, region, ty);
    }
}

fn declare_ascii(model: &mut Model) {
    let ascii = model.regions.open(STANDARD.view(), RegionKind::Other);
    predefine(model, STANDARD, "ASCII", Entity::Package(ascii));
    for (code, name) in CONTROL_CHARACTERS
        .split(' ')
        .enumerate()
        .chain([(127, "DEL")])
    {
        predefine(
            model,
            ascii,
            name,
            Entity::Number(TypeId::CHARACTER, code.into()),
        );
    }
}

/// Their errors have no position until something names them.
fn declare_outside(model: &mut Model) {
    for (name, kind, class) in OUTSIDE {
        predefine(model, STANDARD, name, Entity::Outside(kind, class));
    }
    for name in EXCEPTIONS {
        predefine(
            model,
            STANDARD,
            name,
            Entity::Outside("exception", Class::Opaque),
        );
    }
}

fn new_type(model: &mut Model, name: &str, shape: impl FnOnce(TypeId) -> Shape) -> TypeId {
    let ty = model.add_family(name, STANDARD);
    model.tree.types[ty].shape = shape(ty);
    *model.views.traits_mut(ty) = Traits::static_if(true);
    predefine_type(model, STANDARD, ty);
    ty
}

fn subtype(model: &mut Model, name: &str, parent: TypeId, range: Range) -> TypeId {
    let ty = Type {
        name: name.into(),
        shape: scalar(range, parent, Literals::Numbers),
        ..model.tree.types[parent].clone()
    };
    model.add_subtype(ty, Traits::static_if(true))
}

fn predefine_type(model: &mut Model, region: RegionId, ty: TypeId) {
    let name = model.tree.types[ty].name.clone();
    predefine(model, region, &name, Entity::Type(ty));
}

fn predefine(model: &mut Model, region: RegionId, name: &str, entity: Entity) -> Rc<Declared> {
    let (text, span) = (name.to_owned(), Span::default());
    model.declare(region, &Name { text, span }, entity)
}

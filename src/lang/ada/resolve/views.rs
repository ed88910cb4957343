//! What resolution knows of types beyond the typed tree: where a private type shows its full view
//! (RM 7.3), which subtypes are static (4.9), and which are outside the subset.

use super::classes::Class;
use super::errors::Refusal;
use super::names::{Declared, DefaultValue, Point, RegionId, Regions, View};
use crate::ir::Literals;
use crate::lang::ada::typed::{Shape, Type, TypeId, Types};
use crate::lang::shared::Checked;
use crate::source::Span;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// Where the full view of a type is visible.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Everywhere,
    From(Point),
    Nowhere,
}

pub struct Family {
    /// Where it and its predefined operators are declared.
    pub home: RegionId,
    pub opening: Opening,
    /// The instances that have it as an actual, and so see its class too.
    pub actual_in: Vec<RegionId>,
    /// The class of its full view, if that is outside the subset.
    pub outside: Option<Class>,
    /// Whether it has a partial view.
    pub is_private: bool,
    /// Whether its full declaration is still to come.
    pub is_incomplete: bool,
    /// Each with the time from which it exists, even if it is declared later.
    pub primitives: Vec<(usize, Rc<Declared>)>,
    /// Of a record.
    pub components: Rc<[Component]>,
    /// Why its values cannot be compared: someone has declared an `"="` for them.
    pub equality: Option<Refusal>,
    unconstrained: Option<TypeId>,
}

pub struct Component {
    /// Of its name.
    pub declared: Span,
    pub default: Option<Rc<DefaultValue>>,
}

#[derive(Clone, Default)]
pub struct Traits {
    /// In Ada's sense. A subtype can have known bounds and yet not be static.
    pub is_static: bool,
    /// Whether its predicate fails for an object that has no initial value.
    pub needs_value: bool,
    pub refusal: Option<Refusal>,
}

pub struct Views {
    families: HashMap<TypeId, Family>,
    /// By subtype.
    traits: Vec<Traits>,
    /// Where an attribute of a subtype that is not static stands. Its node does not show that.
    pub dynamic_attributes: HashSet<Span>,
}

impl Family {
    pub fn new(home: RegionId) -> Family {
        Family {
            home,
            opening: Opening::Everywhere,
            actual_in: Vec::new(),
            outside: None,
            is_private: false,
            is_incomplete: false,
            primitives: Vec::new(),
            components: Rc::new([]),
            equality: None,
            unconstrained: None,
        }
    }
}

impl Traits {
    pub fn static_if(is_static: bool) -> Traits {
        Traits {
            is_static,
            ..Traits::default()
        }
    }

    pub fn refused(why: Refusal) -> Traits {
        Traits {
            refusal: Some(why),
            ..Traits::default()
        }
    }
}

impl Views {
    /// Of the predefined types.
    pub fn new(types: &Types) -> Views {
        let predefined = (0..types.next().0).map(TypeId);
        Views {
            families: predefined
                .map(|id| (id, Family::new(RegionId::STANDARD)))
                .collect(),
            traits: vec![Traits::static_if(true); types.next().0],
            dynamic_attributes: HashSet::new(),
        }
    }

    pub fn add_subtype(&mut self, types: &mut Types, ty: Type, traits: Traits) -> TypeId {
        self.traits.push(traits);
        types.add(ty)
    }

    /// A new type, whose shape is still to be set.
    pub fn add_family(&mut self, types: &mut Types, name: &str, family: Family) -> TypeId {
        let id = types.next();
        self.families.insert(id, family);
        let ty = Type {
            name: name.into(),
            family: id,
            root: id,
            shape: Shape::Outside,
        };
        self.add_subtype(types, ty, Traits::default())
    }

    pub fn family(&self, types: &Types, ty: TypeId) -> &Family {
        &self.families[&types[ty].family]
    }

    pub fn family_mut(&mut self, types: &Types, ty: TypeId) -> &mut Family {
        let family = self.families.entry(types[ty].family);
        family.or_insert_with(|| Family::new(RegionId::STANDARD))
    }

    pub fn traits(&self, ty: TypeId) -> &Traits {
        &self.traits[ty.0]
    }

    pub fn traits_mut(&mut self, ty: TypeId) -> &mut Traits {
        &mut self.traits[ty.0]
    }

    pub fn is_static(&self, ty: TypeId) -> bool {
        self.traits(ty).is_static
    }

    /// The subtype, if it is in the subset.
    pub fn usable(&self, ty: TypeId) -> Checked<TypeId> {
        self.traits(ty).refusal.clone().map_or(Ok(ty), Err)
    }

    pub fn is_open(&self, types: &Types, regions: &Regions, view: View, ty: TypeId) -> bool {
        let family = self.family(types, ty);
        let is_in_scope = match family.opening {
            Opening::Everywhere => true,
            Opening::From(point) => regions.is_in_scope(view, point),
            Opening::Nowhere => false,
        };
        is_in_scope
            || family
                .actual_in
                .iter()
                .any(|&it| regions.depth(view, it).is_some())
    }

    /// The class of the full view.
    pub fn full_class(&self, types: &Types, ty: TypeId) -> Class {
        match &types[types[ty].family].shape {
            Shape::Scalar(_) if types.is_boolean(ty) => Class::Boolean,
            Shape::Scalar(scalar) => match scalar.literals {
                Literals::Characters => Class::Character,
                Literals::Enumeration(_) => Class::Enumeration,
                _ if scalar.modular => Class::Modular,
                _ => Class::Signed,
            },
            Shape::Array(_) => Class::Array,
            Shape::Record(_) => Class::Record,
            Shape::Outside => self.family(types, ty).outside.unwrap_or(Class::Opaque),
        }
    }

    /// The subtype that all values of the type belong to: a scalar's base, or an array with no
    /// constraint.
    pub fn widest(&mut self, types: &mut Types, ty: TypeId) -> TypeId {
        let family = types[ty].family;
        if types.array(ty).is_none() {
            return types.base(ty);
        }
        if types.is_unconstrained(family) {
            return family;
        }
        if let Some(known) = self.family(types, ty).unconstrained {
            return known;
        }
        let mut widest = types[family].clone();
        if let Shape::Array(array) = &mut widest.shape {
            array.bounds = None;
        }
        let widest = self.add_subtype(types, widest, Traits::default());
        self.family_mut(types, ty).unconstrained = Some(widest);
        widest
    }
}

/// The subtypes of the components of an array or a record.
pub fn components(types: &Types, ty: TypeId) -> impl Iterator<Item = TypeId> {
    let cell = types.array(ty).map(|array| array.component);
    types.fields(ty).iter().map(|field| field.ty).chain(cell)
}

//! All that has been declared so far, and the place that is being resolved.

use super::classes::Class;
use super::errors::Refusal;
use super::names::{Callable, Declared, Entity, Profile, RegionId, Regions, View};
use super::views::{Family, Traits, Views};
use crate::lang::ada::syntax::Name;
use crate::lang::ada::typed::{
    Bounds, Dialect, Expression, Home, Object, ObjectId, ObjectKind, Reference, Shape,
    SubprogramId, Tree, Type, TypeId,
};
use crate::lang::shared::Checked;
use crate::source::Span;
use num_bigint::BigInt;
use std::collections::HashMap;
use std::rc::Rc;

pub struct Model {
    pub tree: Tree,
    pub regions: Regions,
    pub views: Views,
    /// By object.
    pub facts: Vec<Facts>,
    /// Subprograms that turned out to be outside the subset after they were declared.
    pub spoiled: HashMap<SubprogramId, Refusal>,
    /// The type of a string literal that nothing else gives one.
    pub string: Option<TypeId>,
    /// Looking for a near name takes long in a large program, so only the first errors get one.
    pub suggestions_left: std::cell::Cell<usize>,
}

/// What resolution knows of an object beyond the typed tree.
#[derive(Default)]
pub struct Facts {
    /// Why it cannot be written, as in "a constant".
    pub read_only: Option<&'static str>,
    /// Of a scalar constant, if it can be computed here.
    pub value: Option<BigInt>,
    /// The first and last index of a static string constant.
    pub bounds: Option<(BigInt, BigInt)>,
    /// Whether `value` is static in Ada's sense.
    pub is_static: bool,
    /// The object of which it renames a part.
    pub renames: Option<ObjectId>,
    /// The initial value of a global of mSPARK, unconverted.
    pub initial: Option<Expression>,
    /// Whether it is a deferred constant whose full declaration has not come.
    pub is_deferred: bool,
    pub refusal: Option<Refusal>,
}

/// Where a declaration, a statement or an expression stands.
#[derive(Clone, Copy)]
pub struct Site {
    pub view: View,
    pub home: Home,
    pub clause: Clause,
    /// In a contract, the times of the declarations that follow its subprogram and that it sees.
    pub later: Option<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clause {
    Code,
    Pre,
    Post,
    LogicFunction,
    /// Any other assertion.
    Assertion,
}

impl Site {
    pub fn is_assertion(&self) -> bool {
        self.clause != Clause::Code
    }

    pub fn inside(self, region: RegionId) -> Site {
        let view = region.view();
        Site { view, ..self }
    }
}

impl Model {
    pub fn new(dialect: Dialect) -> Model {
        let tree = Tree::new(dialect);
        Model {
            views: Views::new(&tree.types),
            tree,
            regions: Regions::new(),
            facts: Vec::new(),
            spoiled: HashMap::new(),
            string: None,
            suggestions_left: 100.into(),
        }
    }

    pub fn class(&self, view: View, ty: TypeId) -> Class {
        let types = &self.tree.types;
        match self.views.is_open(types, &self.regions, view, ty) {
            true => self.views.full_class(types, ty),
            false => Class::Opaque,
        }
    }

    pub fn family_of(&self, ty: TypeId) -> TypeId {
        self.tree.types[ty].family
    }

    pub fn family(&self, ty: TypeId) -> &Family {
        self.views.family(&self.tree.types, ty)
    }

    pub fn family_mut(&mut self, ty: TypeId) -> &mut Family {
        self.views.family_mut(&self.tree.types, ty)
    }

    pub fn is_unknown(&self, ty: TypeId) -> bool {
        self.family(ty).outside == Some(Class::Unknown)
    }

    pub fn add_subtype(&mut self, ty: Type, traits: Traits) -> TypeId {
        self.views.add_subtype(&mut self.tree.types, ty, traits)
    }

    pub fn add_family(&mut self, name: &str, home: RegionId) -> TypeId {
        let family = Family::new(home);
        self.views.add_family(&mut self.tree.types, name, family)
    }

    /// A new type that is outside the subset.
    pub fn add_outside(&mut self, name: &str, class: Class, why: Refusal) -> TypeId {
        let ty = self.add_family(name, RegionId::STANDARD);
        self.family_mut(ty).outside = Some(class);
        *self.views.traits_mut(ty) = Traits::refused(why);
        ty
    }

    /// A scalar subtype with no name. Without ends, it has those that its `Constrain` computes.
    pub fn narrowed(
        &mut self,
        parent: TypeId,
        ends: Option<(BigInt, BigInt)>,
        is_static: bool,
    ) -> TypeId {
        let mut ty = Type {
            name: "".into(),
            ..self.tree.types[parent].clone()
        };
        if let Shape::Scalar(scalar) = &mut ty.shape {
            scalar.bounds = match ends {
                Some((low, high)) => Bounds::Static(crate::ir::Range::new(low, high)),
                None => Bounds::Dynamic(self.tree.types.next()),
            };
        }
        self.add_subtype(ty, Traits::static_if(is_static))
    }

    pub fn widest(&mut self, ty: TypeId) -> TypeId {
        self.views.widest(&mut self.tree.types, ty)
    }

    pub fn add_object(
        &mut self,
        name: &Name,
        ty: TypeId,
        kind: ObjectKind,
        home: Home,
        facts: Facts,
    ) -> ObjectId {
        self.facts.push(facts);
        let name = name.clone();
        self.tree.objects.push(Object {
            name,
            ty,
            kind,
            home,
        });
        ObjectId(self.facts.len() - 1)
    }

    /// The object that a renaming stands for a part of. Any other is its own.
    pub fn renamed(&self, object: ObjectId) -> ObjectId {
        self.facts[object.0].renames.unwrap_or(object)
    }

    /// A declaration that is still to be added to its region.
    pub fn declaration(&mut self, region: RegionId, name: &Name, entity: Entity) -> Declared {
        let is_overloadable = match entity {
            Entity::Literal(..) => true,
            Entity::Callable(_) => self.tree.is_spark(),
            _ => false,
        };
        let profile = match &entity {
            Entity::Literal(ty, _) => Some(Profile {
                parameters: Vec::new(),
                result: Some(self.family_of(*ty)),
            }),
            Entity::Callable(callable) => self.profile(callable),
            _ => None,
        };
        Declared {
            name: name.clone(),
            entity,
            at: self.regions.next_point(region),
            is_overloadable,
            profile,
            is_inherited: false,
        }
    }

    /// Declares it without a look at what the region already has.
    pub fn declare(&mut self, region: RegionId, name: &Name, entity: Entity) -> Rc<Declared> {
        let declared = self.declaration(region, name, entity);
        self.regions.declare(declared)
    }

    pub fn profile(&self, callable: &Callable) -> Option<Profile> {
        let parameters = callable.parameters.iter();
        let profile = Profile {
            parameters: parameters.map(|it| self.family_of(it.ty)).collect(),
            result: callable.result.map(|ty| self.family_of(ty)),
        };
        let is_known = !profile.families().any(|ty| self.is_unknown(ty));
        Some(profile).filter(|_| is_known && !callable.takes_anything)
    }

    /// What a call reaches, if that is in the subset.
    pub fn callee(&self, callable: &Callable) -> Checked<SubprogramId> {
        let target = callable.target.clone()?;
        for ty in callable
            .parameters
            .iter()
            .map(|it| it.ty)
            .chain(callable.result)
        {
            self.views.usable(ty)?;
        }
        self.spoiled.get(&target).cloned().map_or(Ok(target), Err)
    }

    /// Notes that the name at `at` denotes the declaration.
    pub fn refer(&mut self, at: Span, declared: &Declared) {
        self.refer_to(at, declared.source());
    }

    pub fn refer_to(&mut self, at: Span, declared: Option<Span>) {
        if at.start < at.end {
            self.tree.references.push(Reference { at, declared });
        }
    }
}

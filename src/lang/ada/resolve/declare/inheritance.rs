//! Primitive operations, and how derived types inherit them (RM 3.2.3, 3.4, 7.3.1).
//!
//! An inherited operation is declared at the first place in the derived type's region where its
//! original is visible. For a child of the parent type's package that may be its private part, and
//! there the derived type may also turn out to be, say, an integer type.

use super::Walk;
use crate::lang::ada::resolve::errors::refusal;
use crate::lang::ada::resolve::names::{Callable, Declared, Entity, RegionId};
use crate::lang::ada::resolve::overloads::Sign;
use crate::lang::ada::resolve::views::Opening;
use crate::lang::ada::syntax::Expression;
use crate::lang::ada::typed::{Shape, Type, TypeId};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

#[derive(Default)]
pub struct Inheritance {
    /// By the region that declares them.
    derivations: HashMap<RegionId, Vec<Derivation>>,
    /// The subprograms of each region whose profile is not known. Any may be primitive.
    uncertain: HashMap<RegionId, Vec<Rc<Declared>>>,
}

struct Derivation {
    derived: TypeId,
    parent: TypeId,
    time: usize,
    /// The times of the parent's operations that have been inherited.
    done: HashSet<usize>,
    /// Whether the derived type is waiting for the parent's full view.
    is_closed: bool,
}

impl Walk<'_> {
    pub(super) fn derive(&mut self, derived: TypeId, indication: &Expression) {
        let region = self.region();
        let parent = self
            .named_type(indication)
            .filter(|&ty| !self.model.is_unknown(ty));
        let Some(parent) = parent.map(|ty| self.model.family_of(ty)) else {
            if let (None, Err(why)) = (
                self.outside_class(indication),
                self.model.views.usable(derived),
            ) {
                self.model.regions.make_unreadable(region, why);
            }
            return;
        };
        let mut derivation = Derivation {
            derived,
            parent,
            time: self.model.regions.now(),
            done: HashSet::new(),
            is_closed: !self.is_open(parent),
        };
        if derivation.is_closed {
            self.model.family_mut(derived).opening = Opening::Nowhere;
        }
        if let Some(why) = self.model.family(parent).equality.clone() {
            self.model.family_mut(derived).equality.get_or_insert(why);
        }
        self.inherit(&mut derivation);
        self.ledger
            .inheritance
            .derivations
            .entry(region)
            .or_default()
            .push(derivation);
    }

    fn is_open(&self, ty: TypeId) -> bool {
        let model = &self.model;
        model
            .views
            .is_open(&model.tree.types, &model.regions, self.site.view, ty)
    }

    /// At the start of a private part or a package body, where more of the parents may be visible.
    pub(super) fn inherit_anew(&mut self) {
        let specification = self.model.regions.specification(self.region());
        let mut derivations = self
            .ledger
            .inheritance
            .derivations
            .remove(&specification)
            .unwrap_or_default();
        for derivation in &mut derivations {
            if derivation.is_closed && self.is_open(derivation.parent) {
                derivation.is_closed = false;
                let point = self.model.regions.next_point(self.site.view.region);
                self.model.family_mut(derivation.derived).opening = Opening::From(point);
            }
            self.inherit(derivation);
        }
        self.ledger
            .inheritance
            .derivations
            .insert(specification, derivations);
    }

    fn inherit(&mut self, derivation: &mut Derivation) {
        let parent = self.model.family(derivation.parent);
        let uncertain = self
            .ledger
            .inheritance
            .uncertain
            .get(&parent.home)
            .into_iter()
            .flatten();
        let operations = parent
            .primitives
            .iter()
            .cloned()
            .chain(uncertain.map(|it| (it.at.time, it.clone())));
        let visible: Vec<_> = operations
            .filter(|(time, it)| {
                *time < derivation.time && self.model.regions.can_see(self.site.view, it.at)
            })
            .map(|(_, operation)| operation)
            .collect();
        let explicit = visible.iter().filter(|it| !it.is_inherited);
        let overriding: HashSet<_> = explicit
            .filter_map(|it| Some((it.name.key(), it.profile.as_ref()?)))
            .collect();
        for operation in &visible {
            let is_overridden = |profile| overriding.contains(&(operation.name.key(), profile));
            if !(operation.is_inherited && operation.profile.as_ref().is_some_and(is_overridden))
                && derivation.done.insert(operation.at.time)
            {
                self.inherit_one(operation, derivation);
            }
        }
    }

    fn inherit_one(&mut self, operation: &Declared, derivation: &Derivation) {
        let entity = match &operation.entity {
            Entity::Literal(_, position) => Entity::Literal(derivation.derived, *position),
            Entity::Callable(original) => {
                let mut callable = Callable::clone(original);
                let parameters = callable.parameters.iter_mut().map(|it| &mut it.ty);
                for ty in parameters.chain(&mut callable.result) {
                    *ty = self.corresponding(*ty, derivation);
                }
                Entity::Callable(Rc::new(callable))
            }
            _ => return,
        };
        let declared = Declared {
            is_inherited: true,
            ..self
                .model
                .declaration(self.site.view.region, &operation.name, entity)
        };
        // What the specification has declared overrides what its body inherits.
        let (regions, key) = (&self.model.regions, declared.name.key());
        if regions
            .local(declared.at.region, &key)
            .any(|it| !it.is_inherited && !it.is_state() && it.is_homograph(&declared))
        {
            return;
        }
        let declared = self.model.regions.declare(declared);
        self.model
            .family_mut(derivation.derived)
            .primitives
            .push((derivation.time, declared));
    }

    /// The subtype of the derived type that has the constraint of `ty` (RM 3.4(18)).
    fn corresponding(&mut self, ty: TypeId, derivation: &Derivation) -> TypeId {
        let (types, derived) = (&self.model.tree.types, derivation.derived);
        if types[ty].family != derivation.parent {
            return ty;
        }
        let mut shape = types[ty].shape.clone();
        if let Shape::Scalar(scalar) = &mut shape {
            scalar.base = types.base(derived);
        }
        let subtype = Type {
            name: "".into(),
            shape,
            ..types[derived].clone()
        };
        let mut traits = self.model.views.traits(ty).clone();
        traits.refusal = traits.refusal.or(self.model.views.usable(derived).err());
        self.model.add_subtype(subtype, traits)
    }

    /// Notes of which types a new subprogram is a primitive operation.
    pub(super) fn note_primitive(&mut self, declared: &Rc<Declared>) {
        let (regions, region) = (&self.model.regions, self.site.view.region);
        let Some(profile) = &declared.profile else {
            return self
                .ledger
                .inheritance
                .uncertain
                .entry(region)
                .or_default()
                .push(declared.clone());
        };
        let home = regions.specification(region);
        let is_primitive = regions.is_package_specification(region) || self.overrides(declared);
        for family in profile.families().collect::<HashSet<_>>() {
            if is_primitive
                && self
                    .model
                    .regions
                    .specification(self.model.family(family).home)
                    == home
            {
                self.model
                    .family_mut(family)
                    .primitives
                    .push((declared.at.time, declared.clone()));
            }
        }
    }

    fn overrides(&mut self, declared: &Declared) -> bool {
        let (key, span) = (declared.name.key(), declared.name.span);
        let arity = declared
            .profile
            .as_ref()
            .map_or(0, |it| it.parameters.len());
        let predefined = Sign::named(&key, arity).and_then(|sign| {
            self.build(span, |it| {
                Ok(it.reader().overridden_operator(declared, sign))
            })
            .ok()?
        });
        predefined.is_some() || self.overridden(declared).is_some()
    }

    fn overridden(&self, declared: &Declared) -> Option<Rc<Declared>> {
        let key = declared.name.key();
        let mut namesakes = self.model.regions.local(self.region(), &key);
        namesakes
            .find(|it| it.is_inherited && it.is_homograph(declared))
            .cloned()
    }

    /// Refuses the overridings after which GNAT and the standard may call different bodies.
    pub(super) fn check_overriding(&mut self, declared: &Declared) {
        let Some(inherited) = self.overridden(declared) else {
            return;
        };
        let regions = &self.model.regions;
        let is_exported = |it: &Declared| regions.can_see(RegionId::STANDARD.view(), it.at);
        let what = match &inherited.entity {
            Entity::Literal(..) => "a function that overrides an enumeration literal",
            _ if inherited.at.region != declared.at.region => {
                "in a package body, the overriding of an operation of its specification"
            }
            _ if is_exported(&inherited) && !is_exported(declared) => {
                "a private overriding of a visible operation"
            }
            _ => return,
        };
        let why = refusal(what, declared.name.span);
        self.report(&why);
        // Calls of the inherited one may have been built, and name the body that it inherits.
        for callable in [&*inherited, declared]
            .into_iter()
            .filter_map(Declared::callable)
        {
            self.model
                .spoiled
                .extend(callable.target.iter().map(|&id| (id, why.clone())));
        }
    }
}

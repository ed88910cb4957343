//! Type declarations: new types, private types and their full views, and those outside the subset.

use super::Walk;
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{Refusal, refusal};
use crate::lang::ada::resolve::names::Entity;
use crate::lang::ada::resolve::views::{Opening, Traits, components};
use crate::lang::ada::syntax::{self, Definition, Name};
use crate::lang::ada::typed::{Shape, TypeId};
use crate::lang::shared::{Checked, reject};
use std::collections::HashMap;

impl Walk<'_> {
    pub(super) fn type_declaration(&mut self, declaration: &syntax::Type, refused: Checked<()>) {
        let (name, definition) = (&declaration.name, &declaration.definition);
        let partial = self.earlier(name).and_then(|it| match it.entity {
            Entity::Type(ty) if self.model.family(ty).is_incomplete => Some((it, ty)),
            _ => None,
        });
        let region = self.region();
        let ty = match &partial {
            Some((declared, ty)) => {
                self.model.refer(name.span, declared);
                *ty
            }
            None => self.model.add_family(&name.text, region),
        };
        // A refused partial view spoils the full one.
        let refused = refused.and(self.model.views.usable(ty).map(drop));
        if let Err(why) = self.attempt(|this| {
            refused?;
            this.definition(ty, name, definition)?;
            match partial.is_some() && this.model.tree.types.is_unconstrained(ty) {
                true => reject(
                    "type",
                    name.span,
                    "the full view of a private type needs bounds",
                ),
                false => Ok(()),
            }
        }) {
            self.refuse_type(ty, definition, why);
        }
        self.model.tree.note_layout(ty, declaration.layout);
        let is_partial = matches!(
            definition,
            Definition::Private | Definition::Incomplete | Definition::Extension(_, None)
        );
        let point = self.model.regions.next_point(region);
        let family = self.model.family_mut(ty);
        family.is_incomplete = is_partial;
        family.opening = match (is_partial, &partial) {
            (true, _) => Opening::Nowhere,
            (false, Some(_)) if family.is_private => Opening::From(point),
            (false, _) => Opening::Everywhere,
        };
        family.is_private |= is_partial && !matches!(definition, Definition::Incomplete);
        match partial {
            Some(_) => self.ledger.widths.forget(),
            None => drop(self.declare(name, Entity::Type(ty))),
        }
        match definition {
            Definition::Enumeration(literals) => self.literals(ty, literals),
            Definition::Derived(parent) => self.derive(ty, parent),
            Definition::Extension(parents, _)
            | Definition::Interface(parents)
            | Definition::Task(parents)
            | Definition::Protected(parents) => parents.iter().for_each(|it| self.derive(ty, it)),
            _ => {}
        }
    }

    fn literals(&mut self, ty: TypeId, literals: &[Name]) {
        for (position, literal) in literals.iter().enumerate() {
            let declared = self.declare(literal, Entity::Literal(ty, position));
            let primitives = &mut self.model.family_mut(ty).primitives;
            primitives.extend(declared.map(|it| (it.at.time, it)));
        }
    }

    /// It keeps its class, which tells the literals that it can take.
    fn refuse_type(&mut self, ty: TypeId, definition: &Definition, why: Refusal) {
        let class = match definition {
            Definition::Range(_) => Class::Signed,
            Definition::Modular(_) => Class::Modular,
            Definition::Enumeration(literals) if literals.iter().any(Name::is_character) => {
                Class::Character
            }
            Definition::Enumeration(_) => Class::Enumeration,
            Definition::Array(_) => Class::Array,
            Definition::Record(_) | Definition::Extension(..) => Class::Record,
            Definition::Derived(parent) => match self.named_type(parent) {
                Some(parent) => self.model.views.full_class(&self.model.tree.types, parent),
                None => self.outside_class(parent).unwrap_or(Class::Unknown),
            },
            _ => Class::Opaque,
        };
        self.model.tree.types[ty].shape = Shape::Outside;
        self.model.family_mut(ty).outside = Some(class);
        *self.model.views.traits_mut(ty) = Traits::refused(why);
    }

    /// At the end of a specification. What holds a private type is outside the subset if that is.
    pub(super) fn end_private_types(&mut self, first: TypeId) {
        let all = || (first.0..self.model.tree.types.next().0).map(TypeId);
        let (mut holders, mut pending) = (HashMap::<TypeId, Vec<TypeId>>::new(), Vec::new());
        for ty in all() {
            let family = self.model.family_of(ty);
            for part in components(&self.model.tree.types, ty).chain([family]) {
                holders.entry(part).or_default().push(ty);
            }
            let is_own = family == ty && self.model.family(ty).home == self.region();
            pending.extend((is_own && self.model.family(ty).is_private).then_some(ty));
        }
        for &ty in &pending {
            if self.model.family(ty).is_incomplete && self.model.views.usable(ty).is_ok() {
                let key = self.model.tree.types[ty].name.to_lowercase();
                let declared = self.model.regions.local(self.region(), &key).next();
                let span = declared.map(|it| it.name.span).unwrap_or_default();
                let why = refusal("a private type with no full declaration", span);
                self.report(&why);
                *self.model.views.traits_mut(ty) = Traits::refused(why);
            }
        }
        while let Some(ty) = pending.pop() {
            let Err(why) = self.model.views.usable(ty) else {
                continue;
            };
            for holder in holders.remove(&ty).unwrap_or_default() {
                self.model
                    .views
                    .traits_mut(holder)
                    .refusal
                    .get_or_insert(why.clone());
                pending.push(holder);
            }
        }
    }
}

//! The operations that a derived type inherits.

use super::Lowering;
use super::subprograms::{Parameter, Subprogram};
use crate::ir::Literals;
use crate::lang::ada::scope::{Entity, SubprogramId};
use crate::lang::ada::syntax::Name;
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::Value;
use crate::source::Span;

impl Lowering<'_> {
    /// Declares for `derived` the subprograms on `parent` that stand in the package specification that declares it.
    pub fn inherit(&mut self, derived: TypeId, parent: TypeId) {
        let Some(&home) = self.homes.get(&self.types[parent].family) else {
            return;
        };
        for id in (0..self.subprograms.len()).map(SubprogramId) {
            let operation = self.subprograms[id.0].clone();
            let is_parent = |ty: TypeId| self.types.same_family(ty, parent);
            let mentions = operation
                .parameters
                .iter()
                .map(|parameter| parameter.ty)
                .chain(operation.result)
                .any(is_parent);
            let is_primitive = || match operation.inherits {
                Some(_) => !self.has_twin(id),
                None => self.scopes.is_specification(home) || self.has_twin(id),
            };
            if operation.view.scope != home || !mentions {
                continue;
            }
            let name = &operation.declaration.name;
            let visible = self.scopes.select(self.view, home, &name.key());
            // What is outside the subset may override it.
            if let Some(broken) = visible.iter().find(|declared| declared.is_broken()) {
                self.declare(name, broken.entity.clone());
                continue;
            }
            if !is_primitive()
                || visible
                    .iter()
                    .all(|declared| declared.entity.subprogram() != Some(id))
            {
                continue;
            }
            let mut moved = |ty| {
                if self.types.same_family(ty, parent) {
                    self.types
                        .subtype("", derived, self.types[ty].shape.clone())
                } else {
                    ty
                }
            };
            let parameters = operation
                .parameters
                .iter()
                .map(|parameter| Parameter {
                    ty: moved(parameter.ty),
                    ..*parameter
                })
                .collect();
            let result = operation.result.map(moved);
            self.declare(
                name,
                Entity::Subprogram(SubprogramId(self.subprograms.len())),
            );
            let (view, inherits) = (self.view, Some(self.original(id)));
            self.subprograms.push(Subprogram {
                parameters,
                result,
                view,
                inherits,
                procedure: None,
                function: None,
                ..operation
            });
        }
    }

    /// None, if a private part hides that the parent is an enumeration.
    pub fn inherited_literals(&self, parent: TypeId, span: Span) -> Vec<Name> {
        let Literals::Enumeration(spellings) = self.types.core(parent).literals else {
            return Vec::new();
        };
        let names: Vec<_> = spellings
            .iter()
            .map(|text| Name {
                text: text.clone(),
                span,
            })
            .collect();
        let is_visible = self.homes.get(&self.types[parent].family).is_none_or(|&home| {
            let mut namesakes = self.scopes.select(self.view, home, &names[0].key()).into_iter();
            namesakes.any(|it| matches!(it.entity, Entity::Literal(ty, _) if self.types.same_family(ty, parent)))
        });
        if is_visible { names } else { Vec::new() }
    }

    /// Whether the subprogram overrides an inherited one, or is overridden.
    pub fn has_twin(&self, id: SubprogramId) -> bool {
        let own = &self.subprograms[id.0];
        let namesakes = self
            .scopes
            .region(own.view.scope, &own.declaration.name.key());
        namesakes
            .into_iter()
            .filter_map(|declared| declared.entity.subprogram())
            .any(|other| {
                self.subprograms[other.0].inherits.is_some() != own.inherits.is_some()
                    && self.profile_of(other) == self.profile_of(id)
            })
    }

    pub fn original(&self, id: SubprogramId) -> SubprogramId {
        self.subprograms[id.0].inherits.unwrap_or(id)
    }

    /// The same value as one of a type with the same root.
    pub fn as_family(&mut self, value: Value, ty: TypeId) -> Value {
        if self.types.same_family(value.ty, ty) || self.types[value.ty].root != self.types[ty].root
        {
            return value;
        }
        Value {
            ty: self
                .types
                .subtype("", ty, self.types[value.ty].shape.clone()),
            ..value
        }
    }
}

//! The profiles of subprograms, by which they overload each other even outside the subset.

use super::Walk;
use crate::lang::ada::resolve::errors::refusal;
use crate::lang::ada::resolve::names::{Callable, Declared, Entity, Parameter};
use crate::lang::ada::syntax::{self, Body, Expression, Mode, Name, ObjectType};
use crate::lang::ada::typed::TypeId;
use crate::lang::shared::{Checked, reject};
use crate::source::Diagnostic;
use std::rc::Rc;

impl Walk<'_> {
    /// Its parameters, without their defaults, and its result.
    pub(super) fn profile(
        &mut self,
        subprogram: &syntax::Subprogram,
    ) -> (Vec<Parameter>, Option<TypeId>) {
        let mut parameters = Vec::new();
        for object in &subprogram.parameters {
            let ty = match &object.ty {
                ObjectType::Named(mark) => self.profile_type(mark),
                _ => self.unknown_type(
                    Diagnostic::error("type", object.names[0].span, "expected a named type").into(),
                ),
            };
            parameters.extend(object.names.iter().map(|name| Parameter {
                name: name.clone(),
                mode: object.mode,
                ty,
                default: None,
            }));
        }
        (
            parameters,
            subprogram
                .result
                .as_ref()
                .map(|mark| self.profile_type(mark)),
        )
    }

    fn profile_type(&mut self, mark: &Expression) -> TypeId {
        let ty = match &*mark.kind {
            syntax::ExpressionKind::Constrained(..) => self.indication(mark),
            _ => self.build(mark.span, |it| it.any_mark(mark)),
        };
        ty.unwrap_or_else(|why| self.refused_subtype(mark, why))
    }

    /// The error of a default counts only where a call needs it.
    pub(super) fn add_defaults(
        &mut self,
        subprogram: &syntax::Subprogram,
        parameters: &mut [Parameter],
    ) {
        let each = subprogram
            .parameters
            .iter()
            .flat_map(|it| it.names.iter().map(|_| &it.initial));
        for (parameter, initial) in parameters.iter_mut().zip(each) {
            let ty = parameter.ty;
            parameter.default = initial
                .as_ref()
                .map(|value| self.build(value.span, |it| it.default_value(value, ty)));
        }
    }

    /// Fails if the subprogram is outside the subset.
    pub(super) fn check_profile(
        &self,
        subprogram: &syntax::Subprogram,
        callable: &Callable,
    ) -> Checked<()> {
        let name = &subprogram.name;
        match &subprogram.body {
            _ if name.is_operator() => return Err(refusal("a user-defined operator", name.span)),
            Body::Renames => return Err(refusal("the renaming of a subprogram", name.span)),
            Body::Abstract => return Err(refusal("an abstract subprogram", name.span)),
            _ => {}
        }
        for parameter in &callable.parameters {
            if callable.result.is_some() && parameter.mode != Mode::In {
                return reject(
                    "placement",
                    parameter.name.span,
                    "a function has only `in` parameters",
                );
            }
            self.model.views.usable(parameter.ty)?;
        }
        callable
            .result
            .map_or(Ok(()), |ty| self.model.views.usable(ty).map(drop))
    }

    /// An `"="` also declares `"/="`, and may be what other comparisons of its type call.
    pub(super) fn declare_callable(
        &mut self,
        name: &Name,
        callable: Callable,
    ) -> Option<Rc<Declared>> {
        if let (true, Err(why)) = (name.is("\"=\""), &callable.target) {
            for ty in self.compared_types(&callable) {
                self.model
                    .family_mut(ty)
                    .equality
                    .get_or_insert(why.clone());
            }
            let is_boolean =
                |ty| self.model.family_of(ty) == TypeId::BOOLEAN || self.model.is_unknown(ty);
            if callable.result.is_some_and(is_boolean) {
                let (text, span) = ("\"/=\"".to_owned(), name.span);
                self.declare_callable(&Name { text, span }, callable.clone());
            }
        }
        let declared = self.declare(name, Entity::Callable(Rc::new(callable)))?;
        if self.is_spark() {
            self.note_primitive(&declared);
            self.check_overriding(&declared);
        }
        Some(declared)
    }

    /// The types whose equality an `"="` may be.
    fn compared_types(&self, callable: &Callable) -> Vec<TypeId> {
        match self.model.profile(callable) {
            Some(profile) if profile.parameters.first() == profile.parameters.last() => {
                profile.parameters
            }
            Some(_) => Vec::new(),
            None if !callable.takes_anything
                && callable
                    .parameters
                    .iter()
                    .any(|it| !self.model.is_unknown(it.ty)) =>
            {
                callable.parameters.iter().map(|it| it.ty).collect()
            }
            None => {
                let members = self.model.regions.members(self.region());
                let types = members.filter_map(|it| match it.entity {
                    Entity::Type(ty) => Some(ty),
                    _ => None,
                });
                types
                    .filter(|&ty| self.model.family(ty).home == self.region())
                    .collect()
            }
        }
    }
}

//! The declarations of subprograms, which only record the profile.

use super::procedures::Formals;
use super::{Lowering, unsupported};
use crate::ir::{Formula, FunctionId, ProcedureId};
use crate::lang::ada::scope::{Entity, SubprogramId, View};
use crate::lang::ada::syntax::{self, Body, Expression, Mode, Name, ObjectType};
use crate::lang::ada::types::TypeId;
use crate::lang::shared::{Checked, reject};
use std::rc::Rc;

#[derive(Clone)]
pub struct Subprogram<'a> {
    pub declaration: &'a syntax::Subprogram,
    pub view: View,
    pub contract_view: View,
    /// What has the body, with its view.
    pub completion: Option<(&'a syntax::Subprogram, View)>,
    /// The number of its body in the order of elaboration, from 1, and until then the greatest.
    pub elaborated: usize,
    pub parameters: Rc<[Parameter<'a>]>,
    pub result: Option<TypeId>,
    pub facts: Vec<Formula>,
    /// Whether a `with`ed unit declares it.
    pub foreign: bool,
    pub hidden: bool,
    pub parent: Option<SubprogramId>,
    pub procedure: Option<(ProcedureId, Rc<Formals>)>,
    pub function: Option<FunctionId>,
    /// For an operation that a derived type inherits, the parent type's own.
    pub inherits: Option<SubprogramId>,
}

#[derive(Clone, Copy)]
pub struct Parameter<'a> {
    pub name: &'a Name,
    pub mode: Mode,
    pub ty: TypeId,
    pub default: Option<&'a Expression>,
}

pub type Profile = (Vec<TypeId>, Option<TypeId>);

impl<'a> Subprogram<'a> {
    pub fn body(&self) -> &'a Body {
        self.completion
            .map_or(&Body::Absent, |(completion, _)| &completion.body)
    }
}

impl<'a> Lowering<'a> {
    pub fn subprogram_declaration(&mut self, declaration: &'a syntax::Subprogram) -> Checked<()> {
        let mut parameters = Vec::new();
        for object in &declaration.parameters {
            let ObjectType::Named(mark) = &object.ty else {
                return reject("type", object.names[0].span, "expected a named type");
            };
            if declaration.result.is_some() && object.mode != Mode::In {
                return reject(
                    "placement",
                    object.names[0].span,
                    "a function has only `in` parameters",
                );
            }
            let (ty, mode, default) = (self.subtype(mark)?, object.mode, object.initial.as_ref());
            parameters.extend(object.names.iter().map(|name| Parameter {
                name,
                mode,
                ty,
                default,
            }));
        }
        let result = declaration
            .result
            .as_ref()
            .map(|mark| self.subtype(mark))
            .transpose()?;
        let overrides_literal = self.scopes.region(self.view.scope, &declaration.name.key()).iter().any(|declared| {
            matches!((&declared.entity, result), (&Entity::Literal(ty, _), Some(result)) if self.types.same_family(ty, result))
        });
        if overrides_literal && parameters.is_empty() {
            return unsupported(
                "a function that overrides an enumeration literal",
                declaration.name.span,
            );
        }
        let has_body = !matches!(declaration.body, Body::Absent);
        let (inherited, explicit): (Vec<_>, Vec<_>) = self
            .homographs(&declaration.name, &self.profile(&parameters, result))
            .partition(|id| self.subprograms[id.0].inherits.is_some());
        if inherited
            .iter()
            .any(|id| self.subprograms[id.0].view.scope != self.view.scope)
            && explicit.is_empty()
        {
            return unsupported(
                "in a package body, the overriding of an operation of its specification",
                declaration.name.span,
            );
        }
        let earlier = explicit.first().copied();
        let id = match earlier {
            Some(id) if has_body && self.subprograms[id.0].completion.is_none() => id,
            Some(_) => {
                return reject(
                    "name",
                    declaration.name.span,
                    format!("`{}` is declared twice", declaration.name.text),
                );
            }
            None => {
                let id = SubprogramId(self.subprograms.len());
                self.declare(&declaration.name, Entity::Subprogram(id));
                let view = self.so_far(self.view);
                self.subprograms.push(Subprogram {
                    declaration,
                    view,
                    contract_view: view,
                    completion: None,
                    elaborated: usize::MAX,
                    parameters: parameters.into(),
                    result,
                    facts: Vec::new(),
                    foreign: self.foreign,
                    hidden: self.frame.hidden,
                    parent: self.frame.subprogram,
                    procedure: None,
                    function: None,
                    inherits: None,
                });
                id
            }
        };
        if let Some(pre) = declaration
            .contract
            .pre
            .first()
            .filter(|_| earlier.is_some())
        {
            // Neither another unit nor a call that is expanded would see it.
            if !self.subprograms[id.0].hidden || matches!(declaration.body, Body::Expression(_)) {
                return unsupported(
                    "a precondition on a body that has a separate declaration",
                    pre.span,
                );
            }
        }
        let view = self.so_far(self.view);
        self.subprograms[id.0].facts = self.frame.facts.clone();
        if has_body {
            self.elaborated += 1;
            self.subprograms[id.0].completion = Some((declaration, view));
            self.subprograms[id.0].elaborated = self.elaborated;
        }
        Ok(())
    }

    /// The types that tell subprograms of one name apart.
    fn profile(&self, parameters: &[Parameter], result: Option<TypeId>) -> Profile {
        let family = |ty: TypeId| self.types[ty].family;
        (
            parameters
                .iter()
                .map(|parameter| family(parameter.ty))
                .collect(),
            result.map(family),
        )
    }

    pub fn profile_of(&self, id: SubprogramId) -> Profile {
        self.profile(
            &self.subprograms[id.0].parameters,
            self.subprograms[id.0].result,
        )
    }

    /// The subprograms of this region with this name and profile.
    fn homographs(&self, name: &Name, profile: &Profile) -> impl Iterator<Item = SubprogramId> {
        let earlier = self
            .scopes
            .region(self.view.scope, &name.key())
            .into_iter()
            .filter(|_| self.is_spark());
        earlier
            .filter_map(|declared| declared.entity.subprogram())
            .filter(|&id| self.profile_of(id) == *profile)
    }
}

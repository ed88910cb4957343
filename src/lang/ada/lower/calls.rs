//! Finding what a call calls.

use super::expressions::Meaning;
use super::names::counted;
use super::{Lowering, unsupported};
use crate::lang::ada::scope::{Entity, SubprogramId};
use crate::lang::ada::syntax::{Association, Body, Expression, ExpressionKind, Name};
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::Value;
use crate::lang::shared::{Checked, reject, suggesting};
use crate::source::{Diagnostic, Span};

/// What a call gives for one parameter.
#[derive(Clone, Copy)]
pub struct Actual<'a> {
    /// None for the default.
    pub expression: Option<&'a Expression>,
    /// The parameter's type in the subprogram that the call names, which may be an inherited one.
    ty: TypeId,
}

impl<'a> Lowering<'a> {
    pub fn procedure_call(&mut self, call: &'a Expression) -> Checked<()> {
        let (callee, arguments) = match &*call.kind {
            ExpressionKind::Apply(callee, arguments) => (callee, arguments.as_slice()),
            _ => (call, [].as_slice()),
        };
        let Meaning::Overloads(name, entities) = self.meaning(callee, None)? else {
            return reject(
                "type",
                callee.span,
                "expected a procedure, or an assignment with `:=`",
            );
        };
        let procedures = self.callable(&entities, false);
        if procedures.is_empty() {
            return reject(
                "type",
                callee.span,
                format!(
                    "`{}` is not a procedure, so its value must be used",
                    name.text
                ),
            );
        }
        let (id, actuals) = self.resolved(&name, procedures, arguments, call.span)?;
        self.note_invocation(self.original(id), call.span);
        self.call(self.original(id), &actuals, call.span).map(drop)
    }

    pub fn function_call(
        &mut self,
        name: &Name,
        entities: &[Entity<'a>],
        arguments: &'a [Association],
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        let mut literals: Vec<_> = entities
            .iter()
            .filter_map(|entity| match entity {
                Entity::Literal(ty, position) if arguments.is_empty() => Some((*ty, *position)),
                _ => None,
            })
            .collect();
        let mut functions = self.callable(entities, true);
        let wanted = |ty: Option<TypeId>| {
            ty.zip(hint)
                .is_some_and(|(ty, hint)| self.types.same_family(ty, hint))
        };
        if literals.iter().any(|&(ty, _)| wanted(Some(ty)))
            || functions
                .iter()
                .any(|id| wanted(self.subprograms[id.0].result))
        {
            literals.retain(|&(ty, _)| wanted(Some(ty)));
            functions.retain(|id| wanted(self.subprograms[id.0].result));
        }
        // A literal of a derived Boolean type needs a context that asks for it.
        if literals.iter().any(|&(ty, _)| ty == TypeId::BOOLEAN) {
            literals.retain(|&(ty, _)| ty == TypeId::BOOLEAN);
        }
        // Of a literal and a function that both fit, the inner one hides the other.
        let innermost = entities.iter().find(|entity| match **entity {
            Entity::Literal(ty, position) => literals.contains(&(ty, position)),
            Entity::Subprogram(id) => {
                functions.contains(&id) && self.actuals(id, arguments, span).is_ok()
            }
            _ => false,
        });
        match literals[..] {
            [(ty, position)] if matches!(innermost, Some(Entity::Literal(..))) => {
                return Ok(Value::literal(ty, position, span));
            }
            [_, _, ..] => {
                return reject(
                    "type",
                    span,
                    format!(
                        "several types have a literal `{}`, and nothing here tells which is meant",
                        name.text
                    ),
                );
            }
            _ if functions.is_empty() => {
                return reject("type", span, format!("`{}` is not a function", name.text));
            }
            _ => {}
        }
        let (id, actuals) = self.resolved(name, functions, arguments, span)?;
        self.note_invocation(self.original(id), span);
        let value = self.function_value(name, self.original(id), &actuals, span)?;
        Ok(match self.subprograms[id.0].result {
            Some(result) => self.as_family(value, result),
            None => value,
        })
    }

    fn function_value(
        &mut self,
        name: &Name,
        id: SubprogramId,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Checked<Value> {
        match self.subprograms[id.0].body() {
            Body::Logic(_) if self.context.assertion => self.application(id, actuals, span),
            Body::Logic(_) => {
                self.only_in_assertions(&format!("the logic function `{}`", name.text), span)
            }
            Body::Expression(body) if !self.expanding.contains(&id) && !self.is_recursive(id) => {
                self.expansion(id, body, actuals, span)
            }
            Body::Expression(_) if self.context.assertion && self.is_recursive(id) => {
                self.application(id, actuals, span)
            }
            _ if !self.context.assertion => self
                .call(id, actuals, span)?
                .map_or_else(|| unsupported("this call", span), Ok),
            Body::Expression(_) => unsupported(
                &format!(
                    "in an assertion, the recursive function `{}` with no `Subprogram_Variant`",
                    name.text
                ),
                span,
            ),
            _ => {
                let instead = if self.is_spark() {
                    "an expression function"
                } else {
                    "a `logic function`"
                };
                let message = format!(
                    "`{}` is not {instead}, so it cannot stand in an assertion",
                    name.text
                );
                reject(
                    if self.is_spark() {
                        "unsupported"
                    } else {
                        "placement"
                    },
                    span,
                    message,
                )
            }
        }
    }

    fn callable(&self, entities: &[Entity], functions: bool) -> Vec<SubprogramId> {
        let ids = entities.iter().filter_map(Entity::subprogram);
        ids.filter(|id| self.subprograms[id.0].result.is_some() == functions)
            .collect()
    }

    /// Whether brackets after the name can only index a function's result.
    pub fn only_return_arrays(&self, entities: &[Entity]) -> bool {
        let functions: Vec<_> = self
            .callable(entities, true)
            .iter()
            .map(|id| &self.subprograms[id.0])
            .collect();
        let is_array = |ty: TypeId| self.types.array(ty).is_some();
        !functions.is_empty()
            && functions
                .iter()
                .all(|f| f.parameters.is_empty() && f.result.is_some_and(is_array))
    }

    /// The candidate that the arguments fit. An inner one hides an outer one of the same profile.
    fn resolved(
        &mut self,
        name: &Name,
        candidates: Vec<SubprogramId>,
        arguments: &'a [Association],
        span: Span,
    ) -> Checked<(SubprogramId, Vec<Actual<'a>>)> {
        if let [only] = candidates[..] {
            return Ok((only, self.actuals(only, arguments, span)?));
        }
        let (mut fitting, mut refusal) = (Vec::new(), None);
        for id in candidates {
            let Ok(actuals) = self.actuals(id, arguments, span) else {
                continue;
            };
            let mut given = actuals
                .iter()
                .filter_map(|actual| Some((actual.ty, actual.expression?)));
            match given.try_for_each(|(ty, actual)| {
                self.tentatively(|this| this.typed(actual, ty)).map(drop)
            }) {
                Ok(()) => fitting.push((id, actuals)),
                Err(error) if error.code == "limit" => return Err(error),
                Err(error) => {
                    refusal = refusal.or(Some(error).filter(|error| error.code != "type"))
                }
            }
        }
        // An explicit declaration overrides an inherited one.
        let region = |id: SubprogramId| self.subprograms[id.0].view.scope;
        let explicit: Vec<_> = fitting
            .iter()
            .map(|(id, _)| *id)
            .filter(|id| self.subprograms[id.0].inherits.is_none())
            .map(region)
            .collect();
        fitting.retain(|(id, _)| {
            self.subprograms[id.0].inherits.is_none() || !explicit.contains(&region(*id))
        });
        let hides = |inner: SubprogramId, outer: SubprogramId| {
            self.profile_of(inner) == self.profile_of(outer)
                && !self.scopes.is_outside(self.view, region(inner))
        };
        match &fitting[..] {
            [] => refusal.map_or_else(
                || {
                    reject(
                        "type",
                        span,
                        format!("no `{}` takes these arguments", name.text),
                    )
                },
                Err,
            ),
            [(first, _), rest @ ..] if rest.iter().all(|(other, _)| hides(*first, *other)) => {
                Ok(fitting.remove(0))
            }
            _ => reject(
                "type",
                span,
                format!(
                    "several subprograms `{}` fit here; qualify an argument or the result",
                    name.text
                ),
            ),
        }
    }

    fn actuals(
        &self,
        id: SubprogramId,
        arguments: &'a [Association],
        span: Span,
    ) -> Checked<Vec<Actual<'a>>> {
        let subprogram = &self.subprograms[id.0];
        let (parameters, callee) = (&subprogram.parameters, &subprogram.declaration.name);
        let wrong = |message: String| {
            Diagnostic::error("type", span, message)
                .with_related(callee.span, "it is declared here")
        };
        let miscounted = || {
            let takes = counted(parameters.len(), "argument", "arguments");
            wrong(format!(
                "`{}` takes {takes}, not {}",
                callee.text,
                arguments.len()
            ))
        };
        let mut actuals = vec![None; parameters.len()];
        for (place, argument) in arguments.iter().enumerate() {
            let place = match argument.choices.first().map(Expression::as_name) {
                None => place,
                Some(None) => {
                    return Err(
                        wrong("expected the name of a parameter before `=>`".to_owned()).into(),
                    );
                }
                Some(Some(name)) => parameters
                    .iter()
                    .position(|parameter| parameter.name.is(&name.text))
                    .ok_or_else(|| {
                        let error = wrong(format!(
                            "`{}` has no parameter `{}`",
                            callee.text, name.text
                        ));
                        suggesting(
                            error,
                            &name.text,
                            parameters
                                .iter()
                                .map(|parameter| parameter.name.text.as_str()),
                        )
                    })?,
            };
            if actuals
                .get_mut(place)
                .is_none_or(|slot| slot.replace(&argument.value).is_some())
            {
                return Err(miscounted().into());
            }
        }
        if parameters
            .iter()
            .zip(&actuals)
            .any(|(parameter, actual)| actual.or(parameter.default).is_none())
        {
            return Err(miscounted().into());
        }
        Ok(actuals
            .into_iter()
            .zip(parameters.iter())
            .map(|(expression, parameter)| Actual {
                expression,
                ty: parameter.ty,
            })
            .collect())
    }

    /// The value of an argument, or of the parameter's default.
    pub fn actual(
        &mut self,
        id: SubprogramId,
        place: usize,
        actual: Actual<'a>,
        span: Span,
    ) -> Checked<Value> {
        let subprogram = &self.subprograms[id.0];
        let (parameter, view) = (&subprogram.parameters[place], subprogram.view);
        let ty = parameter.ty;
        match (actual.expression, parameter.default) {
            (Some(expression), _) => self
                .typed(expression, actual.ty)
                .map(|value| self.as_family(value, ty)),
            (None, Some(default)) => Ok(self
                .viewing(view, |this| this.typed(default, ty))?
                .placed(span)),
            (None, None) => reject("type", span, "an argument is missing"),
        }
    }
}

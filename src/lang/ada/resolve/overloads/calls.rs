//! The readings of a name with brackets after it: a call, an element, a slice or a conversion.

use super::{Denotation, Reader, Reading, Sense};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{counted, mismatch};
use crate::lang::ada::resolve::names::{Callable, Declared, Entity, Wanted};
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind, Name};
use crate::lang::ada::typed::TypeId;
use crate::lang::shared::{Checked, reject, suggesting};
use crate::source::{Diagnostic, Span};
use std::rc::Rc;

pub fn callee_and_arguments(call: &Expression) -> (&Expression, &[Association]) {
    match &*call.kind {
        ExpressionKind::Apply(callee, arguments) => (callee, arguments),
        _ => (call, &[]),
    }
}

/// For each parameter its argument, or none if it takes its default.
pub fn actuals<'e>(
    callee: &Name,
    callable: &Callable,
    arguments: &'e [Association],
    span: Span,
) -> Checked<Vec<Option<&'e Association>>> {
    let parameters = &callable.parameters;
    let wrong = |message: String| {
        Diagnostic::error("type", span, message).with_related(callee.span, "it is declared here")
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
                return Err(wrong("expected the name of a parameter before `=>`".into()).into());
            }
            Some(Some(name)) => {
                let names = || parameters.iter().map(|it| it.name.text.as_str());
                names().position(|it| name.is(it)).ok_or_else(|| {
                    let error = wrong(format!(
                        "`{}` has no parameter `{}`",
                        callee.text, name.text
                    ));
                    suggesting(error, &name.text, names())
                })?
            }
        };
        if actuals
            .get_mut(place)
            .is_none_or(|slot| slot.replace(argument).is_some())
        {
            return Err(miscounted().into());
        }
    }
    let mut pairs = parameters.iter().zip(&actuals);
    if pairs.any(|(parameter, actual)| actual.is_none() && parameter.default.is_none()) {
        return Err(miscounted().into());
    }
    Ok(actuals)
}

impl Reader<'_> {
    pub(super) fn application(
        &mut self,
        prefix: &Expression,
        arguments: &[Association],
        span: Span,
    ) -> Checked<Vec<Reading>> {
        let denoted = self.denote(prefix, Wanted::Code)?;
        if let Some(ty) = self.mark(prefix)? {
            let is_foreign =
                |it: &&Denotation| it.prefixes.is_empty() && it.first().source().is_some();
            let doubt = denoted.as_ref().filter(is_foreign);
            let doubt = doubt.and_then(|it| self.model.regions.doubt(self.site.view, it.first()));
            return doubt.cloned().map_or(Ok(vec![Reading::plain(ty)]), Err);
        }
        let Some(denoted) =
            denoted.filter(|it| it.declarations.iter().any(|it| it.callable().is_some()))
        else {
            let arrays = self.candidates(&[prefix])?;
            return self.parts(&arrays, prefix.span, arguments, span);
        };
        // The brackets may also index the result of a call that has no arguments.
        let mut arrays = Vec::new();
        for callable in denoted.declarations.iter().filter_map(|it| it.callable()) {
            let needs_none = callable.parameters.iter().all(|it| it.default.is_some());
            arrays.extend(
                callable
                    .result
                    .filter(|&ty| needs_none && self.class(ty) == Class::Array),
            );
        }
        if arrays.is_empty() {
            return self.calls(&denoted, arguments, span);
        }
        let mut readings = Vec::new();
        if !arguments.iter().any(|it| self.is_range(&it.value)) {
            let fitting = self.fitting(&denoted.declarations, arguments, span)?;
            readings.extend(fitting.into_iter().filter_map(as_value));
        }
        let arrays = self.distinct(arrays);
        if readings.is_empty() {
            return self.parts(&arrays, prefix.span, arguments, span);
        }
        for array in arrays {
            readings.extend(self.part(array, arguments));
        }
        Ok(readings)
    }

    /// The readings as a literal, or as the call of a function.
    pub(super) fn calls(
        &mut self,
        denoted: &Denotation,
        arguments: &[Association],
        span: Span,
    ) -> Checked<Vec<Reading>> {
        let mut candidates = denoted.declarations.clone();
        candidates.retain(|it| match &it.entity {
            Entity::Callable(callable) => callable.result.is_some(),
            _ => arguments.is_empty(),
        });
        if candidates.is_empty() {
            return reject(
                "type",
                span,
                format!("`{}` is not a function", denoted.name.text),
            );
        }
        let viable = self.viable(denoted.name, candidates, arguments, span)?;
        Ok(viable.into_iter().filter_map(as_value).collect())
    }

    /// The one procedure that a call statement can mean.
    pub fn procedure(&mut self, call: &Expression) -> Checked<Rc<Declared>> {
        let (callee, arguments) = callee_and_arguments(call);
        let denoted = self.denote(callee, Wanted::Code)?;
        let is_overloadable = |it: &Denotation| {
            matches!(it.first().entity, Entity::Callable(_) | Entity::Literal(..))
        };
        let Some(Denotation {
            name,
            mut declarations,
            ..
        }) = denoted.filter(is_overloadable)
        else {
            self.readings(callee)
                .err()
                .filter(|it| it.code != "type")
                .map_or(Ok(()), Err)?;
            return reject(
                "type",
                callee.span,
                "expected a procedure, or an assignment with `:=`",
            );
        };
        declarations.retain(|it| it.callable().is_some_and(|it| it.result.is_none()));
        if declarations.is_empty() {
            let message = format!(
                "`{}` is not a procedure, so its value must be used",
                name.text
            );
            return reject("type", callee.span, message);
        }
        let mut viable = self.viable(name, declarations, arguments, call.span)?;
        if viable.len() > 1 {
            self.all_usable(&viable)?;
            return several_subprograms(name, call.span);
        }
        Ok(viable.remove(0))
    }

    /// At least one. A lone candidate stays whatever the types of its arguments, so that the second
    /// pass finds the very one that is wrong.
    fn viable(
        &mut self,
        name: &Name,
        candidates: Vec<Rc<Declared>>,
        arguments: &[Association],
        span: Span,
    ) -> Checked<Vec<Rc<Declared>>> {
        if let [only] = &candidates[..] {
            if let Some(callable) = only.callable() {
                self.model.callee(callable)?;
                actuals(&only.name, callable, arguments, span)?;
            }
            return Ok(candidates);
        }
        let fitting = self.fitting(&candidates, arguments, span)?;
        if fitting.is_empty() {
            self.all_usable(&candidates)?;
            return reject(
                "type",
                span,
                format!("no `{}` takes these arguments", name.text),
            );
        }
        Ok(fitting)
    }

    fn all_usable(&self, candidates: &[Rc<Declared>]) -> Checked<()> {
        let mut callables = candidates.iter().filter_map(|it| it.callable());
        callables.try_for_each(|it| self.model.callee(it).map(drop))
    }

    /// The candidates that take these arguments.
    pub(super) fn fitting(
        &mut self,
        candidates: &[Rc<Declared>],
        arguments: &[Association],
        span: Span,
    ) -> Checked<Vec<Rc<Declared>>> {
        for argument in arguments {
            self.readings(&argument.value)?;
        }
        let mut takes = |declared: &&Rc<Declared>| match declared.callable() {
            None => arguments.is_empty(),
            Some(callable) if callable.takes_anything => true,
            Some(callable) => actuals(&declared.name, callable, arguments, span).is_ok_and(|all| {
                let mut pairs = callable.parameters.iter().zip(all);
                pairs
                    .all(|(formal, actual)| actual.is_none_or(|it| self.fits(&it.value, formal.ty)))
            }),
        };
        Ok(candidates.iter().filter(&mut takes).cloned().collect())
    }

    /// The readings as an element or a slice of a prefix that has one of these types.
    fn parts(
        &mut self,
        types: &[TypeId],
        prefix: Span,
        arguments: &[Association],
        span: Span,
    ) -> Checked<Vec<Reading>> {
        let arrays: Vec<_> = types
            .iter()
            .filter(|&&ty| self.class(ty) == Class::Array)
            .collect();
        let parts: Vec<_> = match arrays[..] {
            [] | [_] => Vec::new(),
            _ => arrays
                .iter()
                .filter_map(|&&it| self.part(it, arguments))
                .collect(),
        };
        let (Some(&&first), true) = (arrays.first(), parts.is_empty()) else {
            return match types.first() {
                Some(&ty) if arrays.is_empty() => {
                    mismatch(self.types(), "an array or a function", ty, prefix)
                }
                _ => Ok(parts),
            };
        };
        let rank = self
            .types()
            .array(self.model.views.usable(first)?)
            .map_or(0, |it| it.indices.len());
        match self.part_by_form(first, arguments) {
            Some(only) if arrays.len() == 1 => Ok(vec![only]),
            _ => reject(
                "type",
                span,
                format!("this array takes {}", counted(rank, "index", "indices")),
            ),
        }
    }

    fn part(&mut self, array: TypeId, arguments: &[Association]) -> Option<Reading> {
        let reading = self.part_by_form(array, arguments)?;
        let mut pairs = arguments.iter().zip(&self.types().array(array)?.indices);
        pairs
            .all(|(it, &index)| self.choice_fits(&it.value, index))
            .then_some(reading)
    }

    fn part_by_form(&self, ty: TypeId, arguments: &[Association]) -> Option<Reading> {
        let array = self.types().array(ty)?;
        let is_positional = arguments.iter().all(|it| it.choices.is_empty());
        (is_positional && arguments.len() == array.indices.len()).then(|| Reading {
            ty: match self.is_slice(arguments) {
                true => self.model.family_of(ty),
                false => array.component,
            },
            sense: Sense::Part(ty),
        })
    }

    pub fn is_slice(&self, arguments: &[Association]) -> bool {
        matches!(arguments, [only] if self.is_spark() && self.is_range(&only.value))
    }
}

fn as_value(declared: Rc<Declared>) -> Option<Reading> {
    let ty = match &declared.entity {
        Entity::Literal(ty, _) => *ty,
        _ => declared.callable()?.result?,
    };
    let sense = Sense::Declared(declared);
    Some(Reading { ty, sense })
}

pub(super) fn several_subprograms<T>(name: &Name, span: Span) -> Checked<T> {
    let message = format!(
        "several subprograms `{}` fit here; qualify an argument or the result",
        name.text
    );
    reject("type", span, message)
}

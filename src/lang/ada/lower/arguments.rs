//! Calls of the core: passing arguments in and results out.

use super::calls::Actual;
use super::pending::checks;
use super::procedures::Formal;
use super::{Lowering, unsupported};
use crate::ir::{
    Assignment, Call, CommandKind, Comparison, Formula, Kind, Moment, Node, Role, Source, Term,
    VariableId,
};
use crate::lang::ada::flow::{Passed, Site};
use crate::lang::ada::scope::SubprogramId;
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::terms::{Interval, any, bare, can_fail, compare, not};
use crate::lang::ada::value::{Cells, Place, Value};
use crate::lang::shared::Checked;
use crate::source::{Diagnostic, Span};

/// An argument that the callee may reach by reference.
struct Shared {
    place: Place,
    written: bool,
    span: Span,
}

impl<'a> Lowering<'a> {
    /// Emits the call, and gives a function's result.
    pub fn call(
        &mut self,
        id: SubprogramId,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Checked<Option<Value>> {
        let (callee, formals) = self.procedure(id)?;
        let parameters = self.subprograms[id.0].parameters.clone();
        let mut values: Vec<Value> = Vec::new();
        for (place, actual) in actuals.iter().enumerate() {
            let (commands, value) = self.isolated(|this| this.actual(id, place, *actual, span))?;
            if checks(&commands).is_none() {
                // Its value is a temporary, which hides the objects that may be passed by reference.
                if self.is_spark()
                    && formals.result.is_none()
                    && actual
                        .expression
                        .is_some_and(|it| self.chooses_object(it, &value))
                {
                    return unsupported(
                        "a conditional with calls as a composite argument",
                        value.span,
                    );
                }
                // The checks of earlier arguments come before a call in this one.
                for earlier in values
                    .iter()
                    .filter(|value| self.types.scalar(value.ty).is_some())
                    .map(Value::term)
                    .collect::<Vec<_>>()
                {
                    self.evaluated(&earlier);
                }
            }
            self.commands.extend(commands);
            values.push(value);
        }
        let (mut call, mut shared) = (
            Call {
                callee,
                arguments: Vec::new(),
                results: Vec::new(),
            },
            Vec::new(),
        );
        let mut afterwards = Vec::new();
        for (((parameter, formal), value), actual) in parameters
            .iter()
            .zip(&formals.parameters)
            .zip(values)
            .zip(actuals)
        {
            let (at, written) = (value.span, parameter.mode != Mode::In);
            let place = match actual.expression.filter(|_| written) {
                Some(actual) => Some(self.writable(actual, value.place.clone())?),
                None => value
                    .place
                    .clone()
                    .filter(|_| self.types.scalar(value.ty).is_none()),
            };
            if actual
                .expression
                .is_some_and(|actual| self.chooses_object(actual, &value))
            {
                // Whichever object is chosen may be passed by reference.
                let cells: Vec<_> = self.general_cells(&value).collect();
                let variables = cells
                    .iter()
                    .flat_map(|cells| Node::Term(&cells.cell).symbols())
                    .map(|symbol| symbol.variable)
                    .collect();
                let place = Place {
                    ty: value.ty,
                    variables,
                    indices: Vec::new(),
                    slice: None,
                    read_only: Some(Place::VIEW),
                };
                shared.push(Shared {
                    place,
                    written,
                    span: at,
                });
            }
            shared.extend(place.clone().map(|place| Shared {
                place,
                written,
                span: at,
            }));
            if parameter.mode != Mode::Out {
                let value = self.conformed(value, parameter.ty)?;
                call.arguments
                    .extend(self.passed(formal, value, &parameter.name.text)?);
            } else if self.types.array(value.ty).is_some() {
                let value = self.conformed(value, parameter.ty)?;
                call.arguments.extend(self.bounds_passed(formal, &value));
            }
            if let Some(place) = place.filter(|_| written) {
                if parameter.mode == Mode::Out {
                    self.check_indices(&place);
                }
                afterwards.extend(self.returned(formal, place, at, &mut call)?);
            }
        }
        self.check_overlap(&shared, span)?;
        let passed = shared.into_iter().map(
            |Shared {
                 place,
                 written,
                 span,
             }| Passed {
                variables: place.variables,
                written,
                span,
            },
        );
        self.findings.sites.push(Site {
            callee,
            passed: passed.collect(),
        });
        let result = formals
            .result
            .as_ref()
            .map(|formal| self.received(id, formal, span, &mut call))
            .transpose()?;
        self.emit(CommandKind::Call(call), span);
        for (place, value) in afterwards {
            let value = self.conformed(value, place.ty)?;
            self.assign(&place, &value, value.span);
        }
        Ok(result)
    }

    /// The assignments that give a parameter or a result its value.
    pub fn passed(
        &mut self,
        formal: &Formal,
        mut value: Value,
        name: &str,
    ) -> Checked<Vec<Assignment>> {
        let whole = |this: &Self, value: &Value| -> Vec<Assignment> {
            let each = formal.place.variables.iter().zip(&value.strands);
            each.map(|(&target, cells)| Assignment {
                target,
                source: this.source(target, cells, value.span),
                span: value.span,
            })
            .collect()
        };
        // `Fill` would go by the bounds that the parameter had before.
        if !formal.bounds.is_empty()
            && whole(self, &value)
                .iter()
                .any(|assignment| !matches!(assignment.source, Source::Copy(_)))
        {
            value = self.stored(name, &value)?;
        }
        Ok([self.bounds_passed(formal, &value), whole(self, &value)].concat())
    }

    fn bounds_passed(&self, formal: &Formal, value: &Value) -> Vec<Assignment> {
        let ends = self
            .types
            .bounds(value.ty)
            .iter()
            .flat_map(|bound| [&bound.low, &bound.high]);
        formal
            .bounds
            .iter()
            .zip(ends)
            .map(|(&target, end)| self.copied(target, end.clone().placed(value.span)))
            .collect()
    }

    fn copied(&self, target: VariableId, value: Term) -> Assignment {
        let span = value.span;
        Assignment {
            target,
            source: self.source(target, &Cells::new(move |_| value.clone()), span),
            span,
        }
    }

    /// Copies a parameter back. What one assignment cannot do is left, with the value, for after the call.
    fn returned(
        &mut self,
        formal: &Formal,
        place: Place,
        span: Span,
        call: &mut Call,
    ) -> Checked<Option<(Place, Value)>> {
        let mut value = formal.place.value(Moment::RETURNED, span);
        let whole = place.indices.is_empty() && place.slice.is_none();
        let cells = place
            .variables
            .iter()
            .all(|&variable| self.program[variable].ty.rank() == place.indices.len());
        let dynamic = self
            .types
            .scalar(place.ty)
            .is_some_and(|scalar| scalar.dynamic.is_some());
        let slides =
            formal.bounds.is_empty() && self.types.bounds(value.ty) != self.types.bounds(place.ty);
        let later = (!(whole || cells) || dynamic || slides).then(|| self.pinned(place.clone()));
        let target = match &later {
            Some(place) => {
                value.ty = if formal.bounds.is_empty() {
                    value.ty
                } else {
                    place.ty
                };
                self.temporary("returned", value.ty, span)?
            }
            None => place,
        };
        if target.indices.is_empty() {
            let each = target.variables.iter().zip(&value.strands);
            call.results.extend(each.map(|(&target, cells)| Assignment {
                target,
                source: self.source(target, cells, span),
                span,
            }));
        } else {
            call.results.extend(self.assignments(
                &Place {
                    indices: target.indices.iter().map(bare).collect(),
                    ..target.clone()
                },
                &value,
                span,
            ));
        }
        Ok(later.map(|place| (place, target.value(Moment::NOW, span))))
    }

    /// A temporary for a function's result, named after the function.
    fn received(
        &mut self,
        id: SubprogramId,
        formal: &Formal,
        span: Span,
        call: &mut Call,
    ) -> Checked<Value> {
        let subprogram = &self.subprograms[id.0];
        let (name, ty) = (
            &subprogram.declaration.name.text,
            subprogram.result.unwrap_or(formal.place.ty),
        );
        let (ty, bounds) = self.with_held_bounds(name, ty, Role::Temporary, span)?;
        let holder = Formal {
            place: self.variables(name, ty, Role::Temporary, span)?,
            bounds,
        };
        self.own(&holder.variables().collect::<Vec<_>>());
        let copy = |(target, from): (_, VariableId)| Assignment {
            target,
            source: Source::Copy(from.at(Moment::RETURNED)),
            span,
        };
        call.results
            .extend(holder.variables().zip(formal.variables()).map(copy));
        Ok(Value {
            place: None,
            ..holder.place.value(Moment::NOW, span)
        })
    }

    /// Refuses two arguments that are one object, and checks that two parts of one array are different ones.
    fn check_overlap(&mut self, shared: &[Shared], span: Span) -> Checked<()> {
        let parts = |place: &Place| -> Vec<Interval> {
            place
                .indices
                .iter()
                .map(Interval::single)
                .chain(place.slice.clone())
                .map(|part| part.map(bare))
                .collect()
        };
        for (place, second) in shared.iter().enumerate() {
            for first in shared[..place]
                .iter()
                .filter(|first| first.written || second.written)
            {
                let Some(&common) = first
                    .place
                    .variables
                    .iter()
                    .find(|v| second.place.variables.contains(v))
                else {
                    continue;
                };
                let apart: Vec<_> = parts(&first.place)
                    .iter()
                    .zip(parts(&second.place))
                    .map(|(a, b)| disjoint(a, &b))
                    .collect();
                if apart.is_empty() {
                    let message = format!(
                        "`{}` is passed twice, and the call may write it",
                        self.program[common].name
                    );
                    return Err(Diagnostic::error("aliasing", span, message)
                        .with_related(first.span, "it is passed here")
                        .with_related(second.span, "and again here")
                        .into());
                }
                for index in first
                    .place
                    .indices
                    .iter()
                    .chain(&second.place.indices)
                    .filter(|index| can_fail(*index))
                {
                    self.evaluated(index);
                }
                self.require(Kind::Aliasing, any(apart, span), span);
            }
        }
        Ok(())
    }
}

fn disjoint(a: &Interval, b: &Interval) -> Formula {
    if a.low == a.high && b.low == b.high {
        return a.low.clone().compare(Comparison::Ne, b.low.clone());
    }
    let below = |a: &Interval, b: &Interval| compare(&a.high, Comparison::Lt, &b.low);
    any(
        [
            below(a, b),
            below(b, a),
            not(&a.not_empty()),
            not(&b.not_empty()),
        ],
        a.low.span,
    )
}

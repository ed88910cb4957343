//! Calls of the core: passing arguments in and results out.

use super::code::demands;
use super::conversions::unconverted;
use super::signatures::Formal;
use super::value::{Cells, Place, Value};
use super::{Flattener, unsupported};
use crate::ir::{self, Assignment, CommandKind, Comparison, Formula, Kind, Moment, Role, Source};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::terms::{Interval, any, bare, compare, not};
use crate::lang::ada::typed::{Call, Check, ObjectId, Rule};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// A result that the call's own assignments cannot store, so that it waits in a temporary.
struct Late {
    target: Place,
    value: Value,
    check: Option<Check>,
}

impl Flattener<'_> {
    /// Emits the call, and gives a function's result.
    pub(super) fn call(&mut self, call: &Call, span: Span) -> Checked<Option<Value>> {
        let (callee, formals) = self.procedure(call.callee)?;
        let (subprogram, values) = (&self.tree[call.callee], self.arguments(call)?);
        let (mut arguments, mut results, mut late) = (Vec::new(), Vec::new(), Vec::new());
        for (place, (formal, value)) in formals.parameters.iter().zip(&values).enumerate() {
            let (parameter, argument) = (subprogram.parameters[place], &call.arguments[place]);
            let check = unconverted(argument).1.or(argument.check(Rule::Passing));
            arguments.extend(self.passed_in(check, value, parameter, formal)?);
            if self.tree.mode(parameter) != Mode::In {
                late.extend(self.passed_out(check, value, formal, &mut results)?);
            }
        }
        for &(first, second) in &call.apart {
            self.require_apart(&values[first], &values[second], span)?;
        }
        let result = subprogram.result.zip(formals.result.as_ref());
        let result = result.map(|(it, formal)| self.received(it, formal, span, &mut results));
        let call = ir::Call {
            callee,
            arguments,
            results,
        };
        self.code.emit(CommandKind::Call(call), span);
        for Late {
            target,
            value,
            check,
        } in late
        {
            let value = self.fit_for_store(check, value, target.ty, &target.bounds)?;
            self.assign(&target, &value, value.span);
        }
        result.transpose()
    }

    /// Before their conversions. The checks of each come before any call in a later one.
    fn arguments(&mut self, call: &Call) -> Checked<Vec<Value>> {
        let mut values: Vec<Value> = Vec::new();
        for argument in &call.arguments {
            let (commands, value) = self.isolated(|this| this.value(unconverted(argument).0))?;
            if demands(&commands).is_none() {
                let is_scalar = |it: &&Value| self.tree.types.scalar(it.ty).is_some();
                for earlier in values.iter().filter(is_scalar) {
                    self.code.evaluated(&earlier.term());
                }
            }
            self.code.commands.extend(commands);
            values.push(value);
        }
        Ok(values)
    }

    fn passed_in(
        &mut self,
        check: Option<Check>,
        value: &Value,
        parameter: ObjectId,
        formal: &Formal,
    ) -> Checked<Vec<Assignment>> {
        let is_out = self.tree.mode(parameter) == Mode::Out;
        let mut assignments = Vec::new();
        if !is_out || !value.bounds.is_empty() {
            let (ty, bounds) = (formal.place.ty, formal.constraint());
            let value = self.fit_for_store(check, value.clone(), ty, bounds)?;
            assignments = match is_out {
                true => self.bounds_passed(formal, &value),
                false => self.passed(formal, &value, &self.tree[parameter].name.text)?,
            };
        }
        if let Some(place) = value.place.as_ref().filter(|_| is_out) {
            self.check_indices(place);
        }
        Ok(assignments)
    }

    /// The assignments that give a parameter or a result its value.
    fn passed(&mut self, formal: &Formal, value: &Value, name: &str) -> Checked<Vec<Assignment>> {
        let cells = |this: &Self, value: &Value| -> Vec<Assignment> {
            let each = formal.place.variables.iter().zip(&value.strands);
            each.map(|(&target, cells)| this.whole(target, cells, value.span))
                .collect()
        };
        let direct = cells(self, value);
        if formal.held.is_empty() || direct.iter().all(|it| matches!(it.source, Source::Copy(_))) {
            return Ok([self.bounds_passed(formal, value), direct].concat());
        }
        // `Fill` would go by the bounds that the formal had before.
        let copy = self.stored(name, value)?.value(Moment::NOW, value.span);
        Ok([self.bounds_passed(formal, &copy), cells(self, &copy)].concat())
    }

    /// Stores a value that fits the formal.
    pub(super) fn give(
        &mut self,
        to: &Formal,
        value: &Value,
        name: &str,
        span: Span,
    ) -> Checked<()> {
        let assignments = match to.held.is_empty() {
            true => self.assignments(&to.place, value, value.span),
            false => self.passed(to, value, name)?,
        };
        self.code.emit(CommandKind::Assign(assignments), span);
        Ok(())
    }

    fn bounds_passed(&self, formal: &Formal, value: &Value) -> Vec<Assignment> {
        let ends = value
            .bounds
            .iter()
            .flat_map(|bound| [&bound.low, &bound.high]);
        let each = formal.held.iter().zip(ends);
        each.map(|(&target, end)| self.whole(target, &Cells::scalar(end.clone()), value.span))
            .collect()
    }

    /// Copies a parameter back into its argument.
    fn passed_out(
        &mut self,
        check: Option<Check>,
        argument: &Value,
        formal: &Formal,
        results: &mut Vec<Assignment>,
    ) -> Checked<Option<Late>> {
        let (Some(place), span) = (&argument.place, argument.span) else {
            return unsupported(
                "an argument that is written and is no variable",
                argument.span,
            );
        };
        let mut value = formal.place.value(Moment::RETURNED, span);
        let is_cell = |&it: &ir::VariableId| self.program()[it].ty.rank() == place.indices.len();
        let is_scalar = self.tree.types.scalar(place.ty).is_some();
        let is_dynamic = is_scalar && self.subtypes.extent(place.ty, span)?.dynamic.is_some();
        let slides = formal.held.is_empty() && value.bounds != place.bounds;
        if place.is_whole() && !is_dynamic && !slides {
            let each = place.variables.iter().zip(&value.strands);
            results.extend(each.map(|(&target, cells)| self.whole(target, cells, span)));
        } else if place.variables.iter().all(is_cell) && !is_dynamic && !slides {
            let mut place = place.clone();
            place.indices = place.indices.iter().map(bare).collect();
            results.extend(self.assignments(&place, &value, span));
        } else {
            let target = self.pinned(place.clone());
            if !formal.held.is_empty() {
                (value.ty, value.bounds) = (target.ty, target.bounds.clone());
            }
            let holder = self.temporary("returned", &value)?;
            let each = holder.variables.iter().zip(&value.strands);
            results.extend(each.map(|(&target, cells)| self.whole(target, cells, span)));
            let value = holder.value(Moment::NOW, span);
            return Ok(Some(Late {
                target,
                value,
                check,
            }));
        }
        self.code.settle(check);
        Ok(None)
    }

    /// A temporary for a function's result, named after the function.
    fn received(
        &mut self,
        result: ObjectId,
        formal: &Formal,
        span: Span,
        results: &mut Vec<Assignment>,
    ) -> Checked<Value> {
        let holder = self.formal(result, Role::Temporary, span)?;
        self.own(&holder.variables().collect::<Vec<_>>());
        results.extend(
            holder
                .variables()
                .zip(formal.variables())
                .map(|(target, from)| Assignment {
                    target,
                    source: Source::Copy(from.at(Moment::RETURNED)),
                    span,
                }),
        );
        Ok(holder.place.value(Moment::NOW, span).detached())
    }

    /// Checks that two parts of one array have no cell in common.
    fn require_apart(&mut self, first: &Value, second: &Value, span: Span) -> Checked<()> {
        let (Some(first), Some(second)) = (&first.place, &second.place) else {
            return reject(
                "aliasing",
                span,
                "two arguments of this call may be one object",
            );
        };
        if !first
            .variables
            .iter()
            .any(|it| second.variables.contains(it))
        {
            return Ok(());
        }
        let parts = |place: &Place| -> Vec<Interval> {
            let parts = place
                .indices
                .iter()
                .map(Interval::single)
                .chain(place.slice().cloned());
            parts.map(|part| part.map(bare)).collect()
        };
        for index in first.indices.iter().chain(&second.indices) {
            self.code.evaluated(index);
        }
        let (first, second) = (parts(first), parts(second));
        let apart = first.iter().zip(&second).map(|(a, b)| disjoint(a, b));
        self.code.require(Kind::Aliasing, any(apart, span), span);
        Ok(())
    }
}

fn disjoint(a: &Interval, b: &Interval) -> Formula {
    if a.low == a.high && b.low == b.high {
        return a.low.clone().compare(Comparison::Ne, b.low.clone());
    }
    let below = |a: &Interval, b: &Interval| compare(&a.high, Comparison::Lt, &b.low);
    let ways = [
        below(a, b),
        below(b, a),
        not(&a.not_empty()),
        not(&b.not_empty()),
    ];
    any(ways, a.low.span)
}

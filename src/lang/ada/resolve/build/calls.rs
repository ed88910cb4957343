//! Calls, with their arguments in order and their defaults filled in.

use super::Builder;
use super::conversions::convert;
use crate::lang::ada::resolve::names::{Declared, DefaultValue, Wanted};
use crate::lang::ada::resolve::overloads::{actuals, callee_and_arguments};
use crate::lang::ada::syntax::{self, Association, Mode};
use crate::lang::ada::typed::{Call, Conversion, Expression, ExpressionKind, Part, TypeId};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use std::rc::Rc;

impl Builder<'_> {
    pub fn procedure_call(&mut self, call: &syntax::Expression) -> Checked<Call> {
        let declared = self.reader().procedure(call)?;
        let (callee, arguments) = callee_and_arguments(call);
        self.refer(callee, Some(&declared), Wanted::Code)?;
        self.call(&declared, arguments, call.span)
    }

    pub(super) fn call(
        &mut self,
        declared: &Declared,
        given: &[Association],
        span: Span,
    ) -> Checked<Call> {
        let Some(callable) = declared.callable() else {
            return reject("type", span, "expected a subprogram");
        };
        let callee = self.model.callee(callable)?;
        let actuals = actuals(&declared.name, callable, given, span)?;
        let mut arguments = Vec::new();
        for (place, (parameter, actual)) in callable.parameters.iter().zip(actuals).enumerate() {
            if let Some(name) = actual.and_then(|it| it.choices.first()) {
                self.model.refer_to(name.span, Some(parameter.name.span));
            }
            arguments.push(match (actual, &parameter.default) {
                (Some(actual), _) if parameter.mode == Mode::In => {
                    // An inherited operation converts to the subtypes of its original.
                    let own = self.model.tree[self.model.tree[callee].parameters[place]].ty;
                    let value = self.expression(&actual.value, self.constrained(parameter.ty))?;
                    convert(Conversion::Implicit, value, own)
                }
                (Some(actual), _) => {
                    let value = self.typed(&actual.value, parameter.ty)?;
                    self.writable(&actual.value, value)?
                }
                (None, Some(default)) if parameter.mode == Mode::In => {
                    self.copy(default.as_ref().map_err(Clone::clone)?, span)?
                }
                (None, _) => return reject("type", span, "an argument is missing"),
            });
        }
        Ok(Call {
            callee,
            arguments,
            apart: Vec::new(),
        })
    }

    /// The default of a parameter or a component.
    pub fn default_value(
        &mut self,
        value: &syntax::Expression,
        ty: TypeId,
    ) -> Checked<Rc<DefaultValue>> {
        let value = self.converted(value, ty)?;
        let size = Part::descendants(vec![Part::Expression(&value)]).count();
        Ok(Rc::new(DefaultValue { value, size }))
    }

    /// The default, as if it stood at `span`.
    pub(super) fn copy(&mut self, default: &DefaultValue, span: Span) -> Checked<Expression> {
        self.spend(default.size, span)?;
        let mut copy = default.value.clone();
        if let ExpressionKind::Convert(_, operand) = &mut *copy.kind {
            operand.span = span;
        }
        Ok(Expression { span, ..copy })
    }
}

//! Quantified expressions.

use super::pending::checks;
use super::{Lowering, unsupported};
use crate::ir::{Command, Formula, FormulaKind, Quantifier};
use crate::lang::ada::scope::Entity;
use crate::lang::ada::syntax::{Expression, Iteration, Name};
use crate::lang::ada::terms::Interval;
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::Value;
use crate::lang::shared::Checked;
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub fn quantified(
        &mut self,
        quantifier: Quantifier,
        iteration: &'a Iteration,
        body: &'a Expression,
        span: Span,
    ) -> Checked<Value> {
        if !self.is_spark() && !self.context.assertion {
            return self.only_in_assertions("a quantifier", span);
        }
        let (mut range, array) = self.iterated(iteration)?;
        if let Some(mark) = range.mark {
            range.interval = self.require_inside(&range.interval, mark, iteration.domain.span);
        }
        let name = &iteration.variable;
        let (binder, lowered) = self.binding(&name.text, name.span, |this, index| {
            let ty = this.counter_subtype(&range);
            let value = array.map_or(Value::scalar(ty, index.clone()), |array| {
                this.element(&array, &[index], name.span)
            });
            this.with_value(name, value, "a quantified variable", |this| {
                this.isolated(|this| this.condition(body))
            })
        });
        let (commands, formula) = lowered?;
        let Interval { low, high } = range.interval;
        let over = |quantifier, body| {
            Formula::new(
                FormulaKind::Ranged(quantifier, binder.clone(), low.clone(), high.clone(), body),
                span,
            )
        };
        self.require_for_all(&commands, |check| over(Quantifier::All, check))?;
        Ok(Value::boolean(&over(quantifier, formula)))
    }

    pub fn unbounded(
        &mut self,
        quantifier: Quantifier,
        name: &Name,
        body: &'a Expression,
        span: Span,
    ) -> Checked<Value> {
        if !self.context.assertion {
            return self.only_in_assertions("a quantifier", span);
        }
        let (binder, lowered) = self.binding(&name.text, name.span, |this, bound| {
            let value = Value::scalar(TypeId::BIG_INTEGER, bound);
            this.with_value(name, value, "a quantified variable", |this| {
                this.isolated(|this| this.condition(body))
            })
        });
        let (commands, formula) = lowered?;
        let over = |quantifier, body| {
            Formula::new(
                FormulaKind::Unbounded(quantifier, binder.clone(), body),
                span,
            )
        };
        self.require_for_all(&commands, |check| over(Quantifier::All, check))?;
        Ok(Value::boolean(&over(quantifier, formula)))
    }

    /// Makes checks that speak of a quantified variable.
    pub fn require_for_all(
        &mut self,
        commands: &[Command],
        quantify: impl Fn(Formula) -> Formula,
    ) -> Checked<()> {
        let Some(checks) = checks(commands) else {
            let call = commands
                .iter()
                .find(|command| checks(std::slice::from_ref(command)).is_none());
            let span = call.map(|call| call.span).unwrap_or_default();
            return unsupported(
                "in a quantified or iterated expression, a call of a function that is no expression function",
                span,
            );
        };
        self.require_each(checks, quantify);
        Ok(())
    }

    pub fn with_value<T>(
        &mut self,
        name: &Name,
        value: Value,
        role: &'static str,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(self.view, None, |this| {
            this.declare(
                name,
                Entity::Value(
                    Value {
                        place: None,
                        ..value
                    },
                    role,
                ),
            );
            lower(this)
        })
    }
}

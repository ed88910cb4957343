//! Quantified expressions.

use super::code::{Preceded, demands};
use super::value::{Binding, Value};
use super::{Flattener, unsupported};
use crate::ir::{Binder, Command, CommandKind, Formula, FormulaKind, Quantifier, Term};
use crate::lang::ada::terms::Interval;
use crate::lang::ada::typed::{Domain, Expression, Iteration, ObjectId};
use crate::lang::shared::Checked;
use crate::source::Span;

impl Flattener<'_> {
    pub(super) fn quantified(
        &mut self,
        quantifier: Quantifier,
        iteration: &Iteration,
        body: &Expression,
        span: Span,
    ) -> Checked<Value> {
        let (Interval { low, high }, array) = match &iteration.domain {
            Domain::Range(range) => (self.interval(range)?, None),
            Domain::Elements(array) => {
                let array = self.value(array)?;
                (array.bounds[0].clone(), Some(array))
            }
        };
        let (binder, (commands, formula)) =
            self.under_binder(iteration.variable, array, |this| this.formula(body))?;
        let over = |quantifier, body| {
            let (low, high) = (low.clone(), high.clone());
            Formula::new(
                FormulaKind::Ranged(quantifier, binder.clone(), low, high, body),
                span,
            )
        };
        self.require_for_all(&commands, |check| over(Quantifier::All, check))?;
        Ok(Value::boolean(&over(quantifier, formula)))
    }

    pub(super) fn unbounded(
        &mut self,
        quantifier: Quantifier,
        variable: ObjectId,
        body: &Expression,
        span: Span,
    ) -> Checked<Value> {
        let (binder, (commands, formula)) =
            self.under_binder(variable, None, |this| this.formula(body))?;
        let over = |quantifier, body| {
            Formula::new(
                FormulaKind::Unbounded(quantifier, binder.clone(), body),
                span,
            )
        };
        self.require_for_all(&commands, |check| over(Quantifier::All, check))?;
        Ok(Value::boolean(&over(quantifier, formula)))
    }

    /// With the object as a quantified variable, or as the element of `array` that one indexes.
    pub(super) fn under_binder<T>(
        &mut self,
        object: ObjectId,
        array: Option<Value>,
        lower: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<(Binder, Preceded<T>)> {
        let (name, ty) = (&self.tree[object].name, self.tree[object].ty);
        let binder = self.code.fresh_binders(&name.text, 1).remove(0);
        let bound = Term::bound(binder.clone(), name.span);
        let value = match array {
            Some(array) => self.element(&array, &[bound], name.span)?.detached(),
            None => Value::scalar(ty, bound),
        };
        self.code.binders.push(binder.clone());
        let lowered = self.binding([(object, Binding::Value(value))], |this| {
            this.isolated(lower)
        });
        self.code.binders.pop();
        Ok((binder, lowered?))
    }

    /// Makes checks that speak of a quantified variable.
    pub(super) fn require_for_all(
        &mut self,
        commands: &[Command],
        quantify: impl Fn(Formula) -> Formula,
    ) -> Checked<()> {
        let is_call = |command: &&Command| !matches!(command.kind, CommandKind::Assert(..));
        if let Some(call) = commands.iter().find(is_call) {
            let what = "in a quantified or iterated expression, a call of a function that is no \
                        expression function";
            return unsupported(what, call.span);
        }
        self.code
            .require_each(demands(commands).unwrap_or_default(), quantify);
        Ok(())
    }
}

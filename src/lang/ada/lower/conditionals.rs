//! `if` and `case` expressions.

use super::pending::{Preceded, checks};
use super::{Lowering, unsupported};
use crate::ir::{CommandKind, Formula, Kind, Moment, Term};
use crate::lang::ada::scope::Entity;
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind};
use crate::lang::ada::terms::{Interval, bare_formula, choose, defined, not, truth};
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::{Cells, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub fn if_expression(
        &mut self,
        arms: &'a [(Expression, Expression)],
        otherwise: Option<&'a Expression>,
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        let tests = arms
            .iter()
            .map(|(test, _)| self.isolated(|this| this.condition(test)))
            .collect::<Checked<_>>()?;
        let (ty, mut values) = self.alternatives(
            arms.iter()
                .map(|(_, value)| value)
                .chain(otherwise)
                .collect(),
            hint,
        )?;
        if otherwise.is_none() {
            if !self.types.is_boolean(ty) {
                return reject(
                    "type",
                    span,
                    "an `if` that gives no Boolean needs an `else`",
                );
            }
            values.push((Vec::new(), Value::literal(ty, 1, span)));
        }
        self.chain(tests, values, ty, span)
    }

    pub fn case_expression(
        &mut self,
        selector: &'a Expression,
        arms: &'a [Association],
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        let choices: Vec<_> = arms.iter().map(|arm| arm.choices.as_slice()).collect();
        let tests = self
            .case_tests(selector, &choices)?
            .into_iter()
            .map(|test| (Vec::new(), test))
            .collect();
        let (ty, values) = self.alternatives(arms.iter().map(|arm| &arm.value).collect(), hint)?;
        self.chain(tests, values, ty, span)
    }

    /// Whether the value has no place of its own, and yet a compiler may let it be one of several objects.
    pub fn chooses_object(&self, expression: &Expression, value: &Value) -> bool {
        value.place.is_none()
            && self.types.scalar(value.ty).is_none()
            && self.is_conditional(expression)
    }

    /// Whether it is a conditional, or a view or a part of one.
    fn is_conditional(&self, expression: &Expression) -> bool {
        match &*expression.unbracketed().kind {
            ExpressionKind::Qualified(_, inner) | ExpressionKind::Selected(inner, _) => {
                self.is_conditional(inner)
            }
            ExpressionKind::Apply(prefix, arguments) => match self.entity(prefix) {
                Some(Entity::Type(_)) => self.is_conditional(&arguments[0].value),
                _ => self.is_conditional(prefix),
            },
            kind => matches!(kind, ExpressionKind::If(..) | ExpressionKind::Case(..)),
        }
    }

    /// The values among which a conditional chooses, and their type.
    fn alternatives(
        &mut self,
        values: Vec<&'a Expression>,
        mut hint: Option<TypeId>,
    ) -> Checked<(TypeId, Vec<Preceded<Value>>)> {
        if hint.is_none()
            && self.needs_context(values[0])
            && let Some(telling) = values.iter().find(|value| !self.needs_context(value))
        {
            hint = self
                .tentatively(|this| this.value(telling, None))
                .ok()
                .map(|value| value.ty);
        }
        let (mut ty, mut lowered) = (None, Vec::new());
        for value in values {
            let (commands, value) = self.isolated(|this| this.value(value, hint.or(ty)))?;
            ty.map_or(Ok(()), |ty| self.expect(&value, ty))?;
            ty = ty
                .filter(|&ty| !self.types.is_universal(ty))
                .or(Some(value.ty));
            lowered.push((commands, value));
        }
        let ty = ty.unwrap_or(TypeId::UNIVERSAL);
        Ok((
            if self.types.scalar(ty).is_some() {
                self.base(ty)
            } else {
                ty
            },
            lowered,
        ))
    }

    /// The last value needs no test.
    fn chain(
        &mut self,
        mut tests: Vec<Preceded<Formula>>,
        mut values: Vec<Preceded<Value>>,
        ty: TypeId,
        span: Span,
    ) -> Checked<Value> {
        tests.truncate(values.len() - 1);
        let mut rest = values.remove(values.len() - 1);
        for ((before, test), yes) in tests.into_iter().zip(values).rev() {
            rest = self.isolated(|this| {
                this.commands.extend(before);
                this.either(&test, yes, rest, ty, span)
            })?;
        }
        self.commands.extend(rest.0);
        Ok(Value {
            place: None,
            is_static: false,
            ..rest.1
        })
    }

    fn either(
        &mut self,
        test: &Formula,
        yes: Preceded<Value>,
        no: Preceded<Value>,
        ty: TypeId,
        span: Span,
    ) -> Checked<Value> {
        let is_scalar = self.types.scalar(ty).is_some();
        if let Some(holds) = truth(test) {
            let (commands, value) = if holds { yes } else { no };
            self.commands.extend(commands);
            return Ok(if is_scalar {
                Value::scalar(ty, self.adapted(&value, ty))
            } else {
                value
            });
        }
        let bounds = self
            .types
            .bounds(yes.1.ty)
            .iter()
            .zip(self.types.bounds(no.1.ty));
        let same_bounds = bounds.clone().all(|(yes, no)| yes == no);
        let end = |yes: &Term, no: &Term| {
            if yes == no {
                yes.clone()
            } else {
                choose(&bare_formula(test), || yes.clone(), || no.clone())
            }
        };
        let bounds = bounds
            .map(|(yes, no)| Interval {
                low: end(&yes.low, &no.low),
                high: end(&yes.high, &no.high),
            })
            .collect();
        let ty = self.types.bounded(ty, Some(bounds));
        if checks(&yes.0).is_none() || checks(&no.0).is_none() {
            if !same_bounds {
                return unsupported(
                    "a conditional with calls between arrays of different bounds",
                    span,
                );
            }
            return self.branch(test, yes, no, ty, span);
        }
        self.emit_if(test, yes.0);
        self.emit_if(&not(test), no.0);
        if is_scalar {
            let term = choose(
                test,
                || self.adapted(&yes.1, ty),
                || self.adapted(&no.1, ty),
            );
            return Ok(Value::scalar(ty, term.placed(span)));
        }
        self.require(Kind::Range, defined(test.clone()), test.span);
        let strands = yes
            .1
            .strands
            .into_iter()
            .zip(no.1.strands)
            .map(|(yes, no)| {
                let test = bare_formula(test);
                Cells::new(move |indices| choose(&test, || yes.at(indices), || no.at(indices)))
            });
        Ok(Value::new(ty, strands.collect(), span))
    }

    /// A conditional with calls in it is an `if` statement.
    fn branch(
        &mut self,
        test: &Formula,
        yes: Preceded<Value>,
        no: Preceded<Value>,
        ty: TypeId,
        span: Span,
    ) -> Checked<Value> {
        // Intermediate results of mSPARK have no range.
        let unbounded = !self.is_spark() && self.types.is_integer(ty);
        let holder = self.temporary(
            "chosen",
            if unbounded { TypeId::UNIVERSAL } else { ty },
            span,
        )?;
        let [yes, no] = [yes, no].map(|(commands, value)| {
            let stores = self.apart(|this| {
                this.commands.extend(commands);
                this.assign(&holder, &value, value.span);
            });
            stores.0.into()
        });
        self.emit(CommandKind::If(test.clone(), yes, no), span);
        Ok(Value {
            ty,
            ..holder.value(Moment::NOW, span)
        })
    }
}

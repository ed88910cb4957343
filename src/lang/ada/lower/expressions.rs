//! Expressions in general: the ways to ask for one, and where each kind is lowered.

use super::{Lowering, unsupported};
use crate::ir::Formula;
use crate::lang::ada::scope::{Declared, Entity};
use crate::lang::ada::syntax::{Expression, ExpressionKind, Name};
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::{Place, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};

/// Expanding functions and trying overloads could otherwise take exponential time.
const MOST_STEPS: usize = 300_000;

pub enum Meaning<'a> {
    Value(Value),
    Type(TypeId),
    /// Subprograms and enumeration literals, among which the arguments and the expected type choose.
    Overloads(Name, Vec<Entity<'a>>),
    Other(Name, Entity<'a>),
}

impl<'a> Lowering<'a> {
    /// `hint` is the type that the context wants. It gives literals and overloaded names theirs, and is not enforced.
    pub fn value(&mut self, expression: &'a Expression, hint: Option<TypeId>) -> Checked<Value> {
        let meaning = self.meaning(expression, hint)?;
        self.as_value(meaning, hint, expression.span)
    }

    /// A value of the same type as `ty`, though perhaps not in its range.
    pub fn typed(&mut self, expression: &'a Expression, ty: TypeId) -> Checked<Value> {
        let value = self.value(expression, Some(ty))?;
        self.expect(&value, ty)?;
        Ok(value)
    }

    pub fn condition(&mut self, expression: &'a Expression) -> Checked<Formula> {
        let value = self.value(expression, Some(TypeId::BOOLEAN))?;
        self.truth_of(&value)
    }

    pub fn truth_of(&self, value: &Value) -> Checked<Formula> {
        if !self.types.is_boolean(value.ty) {
            return self.mismatch(value, "a condition");
        }
        Ok(value.formula())
    }

    pub fn integer(&mut self, expression: &'a Expression, hint: Option<TypeId>) -> Checked<Value> {
        let value = self.value(expression, hint)?;
        if self.types.is_integer(value.ty) {
            Ok(value)
        } else {
            self.mismatch(&value, "an integer")
        }
    }

    pub fn scalar(&mut self, expression: &'a Expression, hint: Option<TypeId>) -> Checked<Value> {
        let value = self.value(expression, hint)?;
        if self.types.scalar(value.ty).is_some() {
            Ok(value)
        } else {
            self.mismatch(&value, "a scalar")
        }
    }

    /// What may be assigned.
    pub fn variable(&mut self, expression: &'a Expression) -> Checked<Place> {
        let value = self.value(expression, None)?;
        self.writable(expression, value.place)
    }

    pub fn writable(&mut self, expression: &'a Expression, place: Option<Place>) -> Checked<Place> {
        if let Some(place) = place.clone().filter(|place| place.read_only.is_none()) {
            return Ok(place);
        }
        let mut root = expression;
        while let ExpressionKind::Apply(prefix, _) | ExpressionKind::Selected(prefix, _) =
            &*root.kind
        {
            root = prefix;
        }
        let declared = root
            .as_name()
            .and_then(|name| self.scopes.find(self.view, &name.key()).first().copied());
        let (name, why) = match declared {
            Some(Declared {
                name,
                entity: Entity::Value(_, why),
                ..
            }) => (name, *why),
            Some(Declared {
                name,
                entity:
                    Entity::Object(
                        Place {
                            read_only: Some(why),
                            ..
                        },
                        _,
                    ),
                ..
            }) => (name, *why),
            Some(Declared {
                entity: Entity::Type(_),
                ..
            }) if self.is_spark() => {
                return unsupported(
                    "a conversion of a variable that is written",
                    expression.span,
                );
            }
            _ => return reject("read_only", expression.span, "expected a variable"),
        };
        let error = Diagnostic::error(
            "read_only",
            expression.span,
            format!("`{}` is {why}, and cannot be changed", name.text),
        );
        Err(error.with_related(name.span, "it is declared here").into())
    }

    pub fn as_value(
        &mut self,
        meaning: Meaning<'a>,
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        match meaning {
            Meaning::Value(value) => Ok(value),
            Meaning::Overloads(name, entities) => {
                self.function_call(&name, &entities, &[], hint, span)
            }
            Meaning::Type(ty) => reject(
                "type",
                span,
                format!("expected a value, found the type `{}`", self.types[ty].name),
            ),
            Meaning::Other(name, Entity::Deferred) => unsupported(
                &format!("the use of `{}` without its value", name.text),
                span,
            ),
            Meaning::Other(name, _) => {
                reject("type", span, format!("`{}` is not a value", name.text))
            }
        }
    }

    pub fn meaning(
        &mut self,
        expression: &'a Expression,
        hint: Option<TypeId>,
    ) -> Checked<Meaning<'a>> {
        let span = expression.span;
        self.steps += 1;
        if self.steps > MOST_STEPS + 4 * (span.end - span.start) && self.is_spark() {
            return reject(
                "limit",
                span,
                "this expression grows past the limit when its functions are expanded",
            );
        }
        Ok(Meaning::Value(match &*expression.kind {
            ExpressionKind::Name(name) => return self.named(name),
            ExpressionKind::Selected(prefix, name) => return self.selected(prefix, name, span),
            ExpressionKind::Apply(prefix, arguments) => {
                return self.applied(prefix, arguments, hint, span);
            }
            ExpressionKind::Attribute(prefix, name) => {
                return self.attribute(prefix, name, &[], hint, span);
            }
            ExpressionKind::Constrained(..) => return self.subtype(expression).map(Meaning::Type),
            ExpressionKind::Number(number) => {
                Value::literal(TypeId::UNIVERSAL, number.clone(), span)
            }
            ExpressionKind::Character(character) => self.character(*character, hint, span)?,
            ExpressionKind::String(_) | ExpressionKind::Aggregate(_) => {
                self.aggregate(expression, hint)?
            }
            ExpressionKind::Delta(base, changes) => self.delta(base, changes, hint, span)?,
            ExpressionKind::Qualified(mark, operand) => self.qualified(mark, operand, span)?,
            ExpressionKind::Bracketed(inner) => self.bracketed(inner, hint, span)?,
            ExpressionKind::Unary(operator, operand) => {
                self.unary(*operator, operand, hint, span)?
            }
            ExpressionKind::Binary(operator, left, right) => {
                self.binary(*operator, left, right, hint, span)?
            }
            ExpressionKind::Member(tested, choices) => self.membership(tested, choices, span)?,
            ExpressionKind::If(arms, otherwise) => {
                self.if_expression(arms, otherwise.as_ref(), hint, span)?
            }
            ExpressionKind::Case(selector, arms) => {
                self.case_expression(selector, arms, hint, span)?
            }
            ExpressionKind::Quantified(quantifier, iteration, body) => {
                self.quantified(*quantifier, iteration, body, span)?
            }
            ExpressionKind::Unbounded(quantifier, name, body) => {
                self.unbounded(*quantifier, name, body, span)?
            }
            ExpressionKind::Range(..) => {
                return reject("type", span, "expected a value, found a range");
            }
            ExpressionKind::Others => {
                return reject(
                    "placement",
                    span,
                    "`others` must be the last choice, and alone",
                );
            }
            ExpressionKind::Unsupported(what) => return unsupported(what, span),
            ExpressionKind::Null => return unsupported("the access value `null`", span),
            ExpressionKind::Default => {
                return unsupported("`<>` for a component with no default", span);
            }
        }))
    }

    pub fn character(&self, character: char, hint: Option<TypeId>, span: Span) -> Checked<Value> {
        let ty = hint
            .filter(|&ty| self.types[ty].root == TypeId::CHARACTER)
            .unwrap_or(TypeId::CHARACTER);
        match u8::try_from(character) {
            Ok(code) => Ok(Value::literal(ty, code, span)),
            Err(_) => reject(
                "type",
                span,
                format!("`{character}` is not among the 256 values of `Character`"),
            ),
        }
    }

    fn bracketed(
        &mut self,
        inner: &'a Expression,
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        // mSPARK has no other way to write an array of one element.
        if let Some(ty) = hint.filter(|&ty| !self.is_spark() && self.is_single(ty))
            && self
                .tentatively(|this| this.value(inner, None))
                .is_ok_and(|value| self.types.scalar(value.ty).is_some())
        {
            return self.single(inner, ty, span);
        }
        let mut value = self.value(inner, hint)?;
        value.place = value.place.map(Place::view);
        Ok(value)
    }
}

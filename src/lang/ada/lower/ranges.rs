//! Discrete ranges and subtype indications.

use super::Lowering;
use super::expressions::Meaning;
use super::names::counted;
use crate::ir::Range;
use crate::lang::ada::scope::Entity;
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind};
use crate::lang::ada::terms::Interval;
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::Value;
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use num_bigint::BigInt;

pub struct Discrete {
    pub ty: TypeId,
    pub interval: Interval,
    /// The `T` of `T range A .. B`, which has not been checked to hold the interval.
    pub mark: Option<TypeId>,
    pub is_static: bool,
}

impl<'a> Lowering<'a> {
    /// Whether this is a range or a subtype, and so no value.
    pub fn is_range(&mut self, expression: &'a Expression) -> bool {
        match &*expression.kind {
            ExpressionKind::Range(..) | ExpressionKind::Constrained(..) => true,
            ExpressionKind::Attribute(_, name) => name.is("range") || name.is("base"),
            ExpressionKind::Apply(prefix, _) => {
                matches!(&*prefix.kind, ExpressionKind::Attribute(_, name) if name.is("range"))
            }
            ExpressionKind::Name(_) | ExpressionKind::Selected(..) => {
                matches!(self.entity(expression), Some(Entity::Type(_)))
            }
            _ => false,
        }
    }

    pub fn discrete(
        &mut self,
        expression: &'a Expression,
        hint: Option<TypeId>,
    ) -> Checked<Discrete> {
        let span = expression.span;
        let (prefix, arguments) = match &*expression.kind {
            ExpressionKind::Range(low, high) => {
                let (low, high, ty) = self.operands(low, high, hint)?;
                if self.types.scalar(ty).is_none() {
                    return self.mismatch(&low, "a scalar");
                }
                let interval = Interval {
                    low: self.adapted(&low, ty),
                    high: self.adapted(&high, ty),
                };
                return Ok(Discrete {
                    ty,
                    interval,
                    mark: None,
                    is_static: low.is_static && high.is_static,
                });
            }
            ExpressionKind::Constrained(mark, range) => {
                let ty = self.subtype(mark)?;
                let Discrete {
                    interval,
                    is_static,
                    ..
                } = self.range_of(range, ty)?;
                return Ok(Discrete {
                    ty,
                    interval,
                    mark: Some(ty),
                    is_static: is_static && self.types[ty].is_static,
                });
            }
            ExpressionKind::Apply(prefix, arguments) => (prefix, arguments.as_slice()),
            _ => (expression, [].as_slice()),
        };
        match &*prefix.kind {
            ExpressionKind::Attribute(of, name) if name.is("range") => {
                self.extent(of, arguments, span)
            }
            _ => match self.meaning(expression, None)? {
                Meaning::Type(ty) if self.types.scalar(ty).is_some() => self.whole_range(ty, span),
                _ => reject("type", span, "expected a range or a scalar type"),
            },
        }
    }

    pub fn whole_range(&self, ty: TypeId, span: Span) -> Checked<Discrete> {
        match self
            .types
            .scalar(ty)
            .and_then(|scalar| scalar.interval(span))
        {
            Some(interval) => Ok(Discrete {
                ty,
                interval,
                mark: None,
                is_static: self.types[ty].is_static,
            }),
            None => reject(
                "type",
                span,
                format!("`{}` has no range with two ends", self.types[ty].name),
            ),
        }
    }

    /// A range whose constraint is checked.
    pub fn checked_range(
        &mut self,
        expression: &'a Expression,
        hint: Option<TypeId>,
    ) -> Checked<Discrete> {
        let mut range = self.typed_range(expression, hint)?;
        if let Some(mark) = range.mark.take() {
            range.interval = self.require_inside(&range.interval, mark, expression.span);
        }
        Ok(range)
    }

    /// In SPARK a range such as `1 .. A'Length * 2` is one of `Integer`, and GNAT may use that type's operators in it.
    pub fn typed_range(
        &mut self,
        expression: &'a Expression,
        hint: Option<TypeId>,
    ) -> Checked<Discrete> {
        let (commands, range) = self.isolated(|this| this.discrete(expression, hint))?;
        if self.is_spark() && self.types.is_universal(range.ty) {
            return self.discrete(expression, Some(TypeId::INTEGER));
        }
        self.commands.extend(commands);
        Ok(range)
    }

    /// A range of values of the type `ty`.
    pub fn range_of(&mut self, expression: &'a Expression, ty: TypeId) -> Checked<Discrete> {
        let range = self.checked_range(expression, Some(ty))?;
        self.expect(
            &Value::scalar(range.ty, range.interval.low.clone().placed(expression.span)),
            ty,
        )?;
        Ok(range)
    }

    pub fn subtype(&mut self, indication: &'a Expression) -> Checked<TypeId> {
        if let ExpressionKind::Constrained(..) = &*indication.kind {
            let range = self.checked_range(indication, None)?;
            return Ok(self.range_subtype(&range));
        }
        match self.meaning(indication, None)? {
            Meaning::Type(ty) => Ok(ty),
            _ => reject("type", indication.span, "expected a type"),
        }
    }

    pub fn range_subtype(&mut self, range: &Discrete) -> TypeId {
        let ty = self.with_interval(range);
        self.types.static_if(ty, range.is_static)
    }

    fn with_interval(&mut self, Discrete { ty, interval, .. }: &Discrete) -> TypeId {
        let scalar = self.types.scalar(*ty);
        if scalar
            .and_then(|scalar| scalar.interval(interval.low.span))
            .as_ref()
            == Some(interval)
        {
            return *ty;
        }
        if let Some((low, high)) = interval.numbers() {
            return self
                .types
                .narrowed("", *ty, Range::new(low.clone(), high.clone()), None);
        }
        let base = self.types.core_base(*ty).range;
        let (low, high) = (
            interval.low.as_number().cloned(),
            interval.high.as_number().cloned(),
        );
        let range = Range {
            low: low.or(base.low),
            high: high.or(base.high),
        };
        let frozen = self.frozen_interval(interval, *ty, "");
        self.types.narrowed("", *ty, range, Some(frozen))
    }

    /// `String (1 .. N)`
    pub fn index_constraint(
        &mut self,
        ty: TypeId,
        ranges: &'a [Association],
        span: Span,
    ) -> Checked<TypeId> {
        let indices = self
            .types
            .array(ty)
            .map(|array| array.indices.clone())
            .unwrap_or_default();
        if indices.len() != ranges.len() {
            return reject(
                "type",
                span,
                format!(
                    "this array type has {}",
                    counted(indices.len(), "index", "indices")
                ),
            );
        }
        let (mut bounds, mut all_static) = (Vec::new(), true);
        for (range, index) in ranges.iter().zip(indices) {
            let Discrete {
                interval,
                is_static,
                ..
            } = self.range_of(&range.value, index)?;
            let interval = self.require_inside(&interval, index, range.value.span);
            bounds.push(self.frozen_interval(&interval, index, ""));
            all_static &= is_static && self.types[index].is_static;
        }
        let ty = self.types.bounded(ty, Some(bounds));
        Ok(self.types.static_if(ty, all_static))
    }

    pub fn static_number(&mut self, expression: &'a Expression) -> Checked<BigInt> {
        let number = self.integer(expression, None)?.term().as_number().cloned();
        number.map_or_else(
            || {
                reject(
                    "static",
                    expression.span,
                    "this must be a constant that can be computed here",
                )
            },
            Ok,
        )
    }
}

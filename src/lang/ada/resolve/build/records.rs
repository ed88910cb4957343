//! Record aggregates, and the defaults of components.

use super::Builder;
use super::conversions::convert;
use crate::lang::ada::resolve::errors::unsupported;
use crate::lang::ada::resolve::names::DefaultValue;
use crate::lang::ada::syntax::{self, ExpressionKind as Syntax, Name};
use crate::lang::ada::typed::{
    Aggregate, Association, Constraint, Conversion, Expression, ExpressionKind, FieldPath, Shape,
    TypeId,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl Builder<'_> {
    pub(super) fn record_aggregate(
        &mut self,
        parts: &[syntax::Association],
        ty: TypeId,
        span: Span,
    ) -> Checked<Expression> {
        let fields = self.types().fields(ty).to_vec();
        let mut given = vec![None; fields.len()];
        for (position, part) in parts.iter().enumerate() {
            let places = match part.choices.as_slice() {
                [] => vec![position],
                [only] if only.is_others() => (0..fields.len())
                    .filter(|&it| given[it].is_none())
                    .collect(),
                choices => choices
                    .iter()
                    .map(|it| self.component_choice(ty, it))
                    .collect::<Checked<_>>()?,
            };
            for place in places {
                if given
                    .get_mut(place)
                    .is_none_or(|slot| slot.replace(&part.value).is_some())
                {
                    return reject(
                        "type",
                        part.value.span,
                        "no component is left for this value",
                    );
                }
            }
        }
        let (components, mut values) = (self.model.family(ty).components.clone(), Vec::new());
        for ((field, value), component) in fields.iter().zip(given).zip(components.iter()) {
            let Some(value) = value else {
                return reject(
                    "type",
                    span,
                    format!("this aggregate gives no value for `{}`", field.name),
                );
            };
            values.push(self.component_value(value, field.ty, component.default.as_deref())?);
        }
        Ok(Expression::new(ExpressionKind::Record(values), ty, span))
    }

    pub(super) fn component_choice(
        &mut self,
        record: TypeId,
        choice: &syntax::Expression,
    ) -> Checked<usize> {
        match choice.as_name() {
            Some(name) => self.component(record, name),
            None => unsupported("a choice that is not the name of a component", choice.span),
        }
    }

    /// What an aggregate gives a component, which may be `<>`.
    pub(super) fn component_value(
        &mut self,
        value: &syntax::Expression,
        ty: TypeId,
        default: Option<&DefaultValue>,
    ) -> Checked<Expression> {
        match *value.kind {
            Syntax::Default => self.by_default(ty, default, value.span),
            _ => self.converted(value, ty),
        }
    }

    /// A component's own default, or else the value that the defaults within its type make.
    fn by_default(
        &mut self,
        ty: TypeId,
        own: Option<&DefaultValue>,
        span: Span,
    ) -> Checked<Expression> {
        if let Some(default) = own {
            return self.copy(default, span);
        }
        self.spend(1, span)?;
        let value = match self.types()[ty].shape.clone() {
            Shape::Record(fields) => {
                let components = self.model.family(ty).components.clone();
                let each = fields.iter().zip(components.iter());
                let values =
                    each.map(|(field, it)| self.by_default(field.ty, it.default.as_deref(), span));
                Expression::new(
                    ExpressionKind::Record(values.collect::<Checked<_>>()?),
                    ty,
                    span,
                )
            }
            Shape::Array(array) => {
                let (cell, widest) = (
                    self.by_default(array.component, None, span)?,
                    self.model.widest(ty),
                );
                (0..array.indices.len())
                    .rev()
                    .fold(cell, |value, dimension| {
                        let aggregate = Aggregate {
                            dimension,
                            constraint: Some(Constraint::Subtype(ty)),
                            positional: Vec::new(),
                            named: Vec::new(),
                            others: Some(Association {
                                index: None,
                                choices: Vec::new(),
                                value,
                            }),
                        };
                        Expression::new(ExpressionKind::Array(aggregate), widest, span)
                    })
            }
            _ => return unsupported("`<>` for a component with no default", span),
        };
        Ok(convert(Conversion::Implicit, value, ty))
    }

    /// What the object gets if its declaration has no initial value.
    pub fn defaults(&mut self, name: &Name, ty: TypeId) -> Checked<Vec<(FieldPath, Expression)>> {
        let (mut defaults, mut pending) = (Vec::new(), vec![(FieldPath::new(), ty, None)]);
        while let Some((path, ty, default)) = pending.pop() {
            self.spend(1, name.span)?;
            if let Some(default) = default {
                defaults.push((path, self.copy(std::rc::Rc::as_ref(&default), name.span)?));
                continue;
            }
            if self.model.views.traits(ty).needs_value {
                return unsupported("a `Valid_Big_Integer` with no initial value", name.span);
            }
            pending.extend(
                self.types()
                    .array(ty)
                    .map(|it| (path.clone(), it.component, None)),
            );
            let fields = self
                .types()
                .fields(ty)
                .iter()
                .zip(self.model.family(ty).components.iter());
            for (place, (field, component)) in fields.enumerate().rev() {
                pending.push((
                    [&path[..], &[place]].concat(),
                    field.ty,
                    component.default.clone(),
                ));
            }
        }
        Ok(defaults)
    }
}

//! Subtype indications and declarations. Each constraint emits the statement that elaborates it.

use super::Walk;
use crate::lang::ada::resolve::build::Discrete;
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{Refusal, counted, unsupported};
use crate::lang::ada::resolve::known;
use crate::lang::ada::resolve::names::{Entity, Wanted};
use crate::lang::ada::resolve::views::Traits;
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind, Name};
use crate::lang::ada::typed::{Array, Origin, RangeKind, Shape, StatementKind, Type, TypeId};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl Walk<'_> {
    pub(super) fn subtype_declaration(
        &mut self,
        name: &Name,
        indication: &Expression,
        refused: Checked<()>,
    ) -> TypeId {
        let ty = self.attempt(|this| {
            refused?;
            let ty = this.indication(indication)?;
            this.refuse_in_mspark(ty, indication.span, indication.span)?;
            if this.model.family(ty).is_incomplete {
                return Ok(ty);
            }
            let mut traits = this.model.views.traits(ty).clone();
            let is_built_in = this.model.tree[this.site.home.unit].origin == Origin::BuiltIn;
            traits.needs_value |= is_built_in && name.is("Valid_Big_Integer");
            let named = Type {
                name: name.text.as_str().into(),
                ..this.model.tree.types[ty].clone()
            };
            Ok(this.model.add_subtype(named, traits))
        });
        let ty = ty.unwrap_or_else(|why| self.refused_subtype(indication, why));
        self.declare(name, Entity::Type(ty));
        ty
    }

    /// A subtype that is outside the subset, of the type that the indication names if that is
    /// known.
    pub(super) fn refused_subtype(&mut self, indication: &Expression, why: Refusal) -> TypeId {
        let Some(parent) = self.named_type(indication) else {
            return match self.outside_class(indication) {
                Some(class) => self.model.add_outside("", class, why),
                None => self.unknown_type(why),
            };
        };
        let ty = Type {
            shape: Shape::Outside,
            ..self.model.tree.types[parent].clone()
        };
        self.model.add_subtype(ty, Traits::refused(why))
    }

    /// What the mark of the indication names, be that in the subset or not.
    pub(super) fn named_type(&mut self, indication: &Expression) -> Option<TypeId> {
        let mark = mark_of(indication);
        self.build(mark.span, |it| it.reader().mark(mark)).ok()?
    }

    /// The class of what surely is none of the types that we have read, such as `T'Class` or
    /// `Float`.
    pub(super) fn outside_class(&self, indication: &Expression) -> Option<Class> {
        match &*mark_of(indication).kind {
            ExpressionKind::Access => Some(Class::Opaque),
            ExpressionKind::Attribute(_, name) => name.is("class").then_some(Class::Record),
            ExpressionKind::Name(name) => {
                match self
                    .model
                    .regions
                    .find(self.site.view, &name.key(), Wanted::Code)
                    .first()?
                    .entity
                {
                    Entity::Outside(_, class) => Some(class),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// The types of mSPARK are static and have values.
    pub(super) fn refuse_in_mspark(
        &self,
        ty: TypeId,
        constraint: Span,
        range: Span,
    ) -> Checked<()> {
        match known::subtype(self.model, ty) {
            _ if self.is_spark() => Ok(()),
            _ if !self.model.views.is_static(ty) => {
                let message =
                    "this range must be static, and lie inside the type that it constrains";
                reject("type", constraint, message)
            }
            Some((low, high)) if low > high => reject(
                "type",
                range,
                format!("the range {low} .. {high} has no values"),
            ),
            _ => Ok(()),
        }
    }

    pub(super) fn indication(&mut self, indication: &Expression) -> Checked<TypeId> {
        let span = indication.span;
        match &*indication.kind {
            ExpressionKind::Constrained(mark, constraint) => {
                if let ExpressionKind::Unsupported(what) = &*constraint.kind {
                    self.build(span, |it| it.mark(mark))?;
                    return unsupported(what, constraint.span);
                }
                self.discrete_subtype(indication)
            }
            ExpressionKind::Apply(mark, ranges) => {
                let ty = self.build(span, |it| it.mark(mark))?;
                self.index_constraint(ty, ranges, span)
            }
            _ => self.build(span, |it| it.mark(indication)),
        }
    }

    pub(super) fn discrete_subtype(&mut self, range: &Expression) -> Checked<TypeId> {
        let discrete = self.build(range.span, |it| it.discrete(range))?;
        let is_whole = matches!(*discrete.range.kind, RangeKind::Subtype);
        if is_whole && discrete.is_static == self.model.views.is_static(discrete.range.ty) {
            return Ok(discrete.range.ty);
        }
        Ok(self.constrain(discrete))
    }

    fn constrain(&mut self, Discrete { range, is_static }: Discrete) -> TypeId {
        let (ends, span) = (known::range(self.model, &range), range.span);
        let is_same = ends.is_some() && ends == known::subtype(self.model, range.ty);
        let ty = self.model.narrowed(range.ty, ends, is_static);
        if is_same {
            self.model.tree.types[ty].name = self.model.tree.types[range.ty].name.clone();
        }
        self.emit(StatementKind::Constrain(ty, range), span);
        ty
    }

    /// `String (1 .. N)`
    fn index_constraint(
        &mut self,
        ty: TypeId,
        ranges: &[Association],
        span: Span,
    ) -> Checked<TypeId> {
        let types = &self.model.tree.types;
        let Some(array) = types.array(ty).filter(|it| it.bounds.is_none()).cloned() else {
            return reject("type", span, "expected a type");
        };
        if array.indices.len() != ranges.len() {
            let count = counted(array.indices.len(), "index", "indices");
            return reject("type", span, format!("this array type has {count}"));
        }
        let mut bounds = Vec::new();
        for (range, &index) in ranges.iter().zip(&array.indices) {
            let discrete = self.build(range.value.span, |it| {
                let Discrete { range, is_static } = it.range(&range.value, index)?;
                let is_static = is_static && it.is_statically_inside(&range, index);
                Ok(Discrete {
                    range: it.inside(range, index),
                    is_static,
                })
            })?;
            bounds.push(self.constrain(discrete));
        }
        let is_static = bounds.iter().all(|&it| self.model.views.is_static(it));
        let family = self.model.tree.types[self.model.family_of(ty)].clone();
        let bounds = Some(bounds);
        let shape = Shape::Array(Array { bounds, ..array });
        Ok(self
            .model
            .add_subtype(Type { shape, ..family }, Traits::static_if(is_static)))
    }
}

fn mark_of(indication: &Expression) -> &Expression {
    match &*indication.kind {
        ExpressionKind::Constrained(inner, _) | ExpressionKind::Apply(inner, _) => mark_of(inner),
        _ => indication,
    }
}

//! The declarations of objects and named numbers, and the renaming of objects.

use super::Walk;
use crate::lang::ada::resolve::build::{Doubtful, doubtful};
use crate::lang::ada::resolve::errors::unsupported;
use crate::lang::ada::resolve::known::{self, Ends};
use crate::lang::ada::resolve::model::Facts;
use crate::lang::ada::resolve::names::Entity;
use crate::lang::ada::syntax::{self, ExpressionKind as Syntax, Mode, Name, ObjectType, Operator};
use crate::lang::ada::typed::{
    Conversion, End, Expression, ExpressionKind, Initial, Item, ObjectId, ObjectKind,
    StatementKind, TypeId,
};
use crate::lang::shared::{Checked, reject};
use num_bigint::BigInt;

impl Walk<'_> {
    pub(super) fn object(&mut self, name: &Name, object: &syntax::Object, refused: Checked<()>) {
        let deferred = self
            .earlier(name)
            .and_then(|declared| match declared.entity {
                Entity::Object(id) if self.model.facts[id.0].is_deferred => Some((declared, id)),
                _ => None,
            });
        let Some((declared, id)) = deferred else {
            return self.define(name, |this| {
                refused.and_then(|()| this.new_object(name, object, None))
            });
        };
        self.model.refer(name.span, &declared);
        if let Err(why) =
            self.attempt(|this| refused.and_then(|()| this.new_object(name, object, Some(id))))
        {
            self.model.facts[id.0].refusal = Some(why);
        }
    }

    fn new_object(
        &mut self,
        name: &Name,
        object: &syntax::Object,
        deferred: Option<ObjectId>,
    ) -> Checked<Entity> {
        let ty = match (&object.ty, &object.initial) {
            (ObjectType::Named(indication), _) => self.indication(indication)?,
            (ObjectType::Anonymous(array), _) => {
                let ty = self.model.add_family("", self.site.view.region);
                self.array_type(ty, name, array).map(|()| ty)?
            }
            (ObjectType::Number, Some(value)) => {
                let value = self.build(value.span, |it| it.static_number(value))?;
                return Ok(Entity::Number(TypeId::UNIVERSAL, value));
            }
            (ObjectType::Number, None) => {
                return reject("type", name.span, "a named number needs a value");
            }
        };
        let (kind, read_only) = self.object_kind(name, object)?;
        let mut facts = Facts {
            read_only,
            ..Facts::default()
        };
        let initial = match &object.initial {
            Some(value) => {
                let built = self.build(value.span, |it| it.converted(value, ty))?;
                self.note_value(&mut facts, kind, &built, value);
                facts.is_static &= deferred.is_none();
                facts.bounds = facts.bounds.filter(|_| deferred.is_none());
                Some(Initial::Value(built))
            }
            None if kind == ObjectKind::Constant => None,
            None if self.model.tree.types.is_unconstrained(ty) => {
                return reject("type", name.span, format!("`{}` needs bounds", name.text));
            }
            None => Some(Initial::Defaults(
                self.build(name.span, |it| it.defaults(name, ty))?,
            )),
        };
        facts.is_deferred = initial.is_none();
        let id = match deferred {
            Some(id)
                if self.model.family_of(self.model.tree[id].ty) != self.model.family_of(ty) =>
            {
                return reject(
                    "type",
                    name.span,
                    format!("`{}` was declared with another type", name.text),
                );
            }
            Some(id) => {
                (self.model.facts[id.0], self.model.tree[id].ty) = (facts, ty);
                id
            }
            None => self.model.add_object(name, ty, kind, self.site.home, facts),
        };
        self.part_of(Item::Object(id), object.part_of.as_ref())?;
        self.announced(name, Item::Object(id));
        if let Some(initial) = initial {
            self.emit(StatementKind::Declare(id, initial), name.span);
        }
        Ok(Entity::Object(id))
    }

    /// With why it cannot be written.
    fn object_kind(
        &self,
        name: &Name,
        object: &syntax::Object,
    ) -> Checked<(ObjectKind, Option<&'static str>)> {
        Ok(match (object.mode, &object.initial) {
            (Mode::Constant, None) if !self.is_spark() => {
                return reject("initialisation", name.span, "a constant needs a value");
            }
            (Mode::In | Mode::InOut, _) if self.site.home.subprogram.is_some() => {
                return reject("placement", name.span, "only a global can be an input");
            }
            (Mode::In | Mode::InOut, Some(initial)) => {
                let message = "an input starts with any value, and so has no initial one";
                return reject("placement", initial.span, message);
            }
            (Mode::Constant, _) => (ObjectKind::Constant, Some("a constant")),
            (Mode::In, _) => (ObjectKind::Input(Mode::In), Some("an input marked `in`")),
            (Mode::InOut, _) => (ObjectKind::Input(Mode::InOut), None),
            _ => (ObjectKind::Variable, None),
        })
    }

    /// Notes what later expressions may use of an initial value, which is `converted`.
    fn note_value(
        &self,
        facts: &mut Facts,
        kind: ObjectKind,
        converted: &Expression,
        source: &syntax::Expression,
    ) {
        let ExpressionKind::Convert(_, value) = &*converted.kind else {
            return;
        };
        if !self.is_spark() && self.site.home.subprogram.is_none() {
            facts.initial = Some(value.clone());
        }
        if kind != ObjectKind::Constant {
            return;
        }
        let (ty, types) = (converted.ty, &self.model.tree.types);
        let range = types
            .static_range(ty)
            .or(types.static_range(types.base(ty)));
        facts.value = known::value(self.model, value)
            .filter(|it| range.is_some_and(|range| range.contains(it)));
        facts.is_static = value.as_number().is_some() && self.model.views.is_static(ty);
        if types.is_unconstrained(ty) && self.is_static_string(ty) && is_string_form(source) {
            facts.bounds = self.string_bounds(value);
        }
    }

    /// RM 4.9(26): its index and component subtypes are static, and the latter are characters.
    fn is_static_string(&self, ty: TypeId) -> bool {
        let (types, views) = (&self.model.tree.types, &self.model.views);
        let is_character = |ty| types[ty].root == TypeId::CHARACTER && views.is_static(ty);
        views.is_static(ty) && types.array(ty).is_some_and(|it| is_character(it.component))
    }

    /// The bounds of a static string expression (RM 4.9), if its subtype is unconstrained.
    fn string_bounds(&self, string: &Expression) -> Option<Ends> {
        let index = *self.model.tree.types.array(string.ty)?.indices.first()?;
        let (first, last) = known::subtype(self.model, index)?;
        let (low, length) = match &*string.kind {
            ExpressionKind::Object(object) => return self.model.facts[object.0].bounds.clone(),
            ExpressionKind::Convert(Conversion::Brackets, inner) => {
                return self.string_bounds(inner);
            }
            ExpressionKind::Array(literal) => {
                let is_static = |cell: &Expression| match &*cell.kind {
                    ExpressionKind::Convert(_, value) => value.as_number().is_some(),
                    _ => false,
                };
                (
                    first,
                    literal
                        .positional
                        .iter()
                        .all(is_static)
                        .then(|| BigInt::from(literal.positional.len()))?,
                )
            }
            ExpressionKind::Concatenate(left, right) => {
                let (left, right) = (self.string_bounds(left)?, self.string_bounds(right)?);
                (
                    first,
                    known::end_of(End::Length, left) + known::end_of(End::Length, right),
                )
            }
            _ => return None,
        };
        let high = &low + length - 1;
        (high <= last).then_some((low, high))
    }

    pub(super) fn renaming(
        &mut self,
        name: &Name,
        mark: Option<&syntax::Expression>,
        renamed: &syntax::Expression,
    ) -> Checked<Entity> {
        let value = self.build(renamed.span, |it| match mark {
            Some(mark) => it.any_mark(mark).and_then(|ty| it.typed(renamed, ty)),
            None => it.value(renamed),
        })?;
        let (ty, span) = (value.ty, value.span);
        match doubtful(&value) {
            Some(Doubtful::View) => {
                return unsupported(
                    "the renaming of a conversion or a qualification",
                    renamed.span,
                );
            }
            Some(Doubtful::Conditional) if self.model.tree.types.scalar(ty).is_none() => {
                return unsupported("the renaming of a conditional", renamed.span);
            }
            _ => {}
        }
        let Some(known) = value.as_number().cloned() else {
            let id = self.build(span, |it| Ok(it.renaming(name, &value, ty, "a constant")))?;
            self.emit(StatementKind::Rename(id, value), name.span);
            return Ok(Entity::Object(id));
        };
        let facts = Facts {
            read_only: Some("a constant"),
            value: Some(known),
            is_static: true,
            ..Facts::default()
        };
        let id = self
            .model
            .add_object(name, ty, ObjectKind::Constant, self.site.home, facts);
        let initial = Expression::new(
            ExpressionKind::Convert(Conversion::Implicit, value),
            ty,
            span,
        );
        self.emit(
            StatementKind::Declare(id, Initial::Value(initial)),
            name.span,
        );
        Ok(Entity::Object(id))
    }
}

/// Whether it holds a string literal or a name, and no aggregate, which is never static.
fn is_string_form(value: &syntax::Expression) -> bool {
    match &*value.unbracketed().kind {
        Syntax::Binary(Operator::Concatenate, left, right, _) => {
            is_string_form(left) && is_string_form(right)
        }
        kind => !matches!(kind, Syntax::Aggregate(_)),
    }
}

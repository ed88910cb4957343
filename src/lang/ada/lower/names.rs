//! What names mean: plain, expanded, and with brackets after them.

use super::expressions::Meaning;
use super::standard::refuse_predefined;
use super::{Clause, Lowering};
use crate::ir::Moment;
use crate::lang::ada::scope::{Declared, Entity, ScopeId};
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind, Name};
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::{Place, Value};
use crate::lang::shared::{Checked, reject, suggesting};
use crate::source::{Diagnostic, Span};

impl<'a> Lowering<'a> {
    pub fn named(&mut self, name: &Name) -> Checked<Meaning<'a>> {
        let found: Vec<_> = self
            .scopes
            .find(self.view, &name.key())
            .into_iter()
            .map(|found| found.entity.clone())
            .collect();
        if found.is_empty() {
            if self.is_spark() {
                refuse_predefined(name)?;
            }
            let error = Diagnostic::error(
                "name",
                name.span,
                format!("`{}` is not declared", name.text),
            );
            // Looking for a near name takes long in a large program.
            let visible = self
                .scopes
                .visible(self.view)
                .take(if self.diagnostics.len() < 100 {
                    usize::MAX
                } else {
                    0
                });
            return Err(suggesting(error, &name.text, visible).into());
        }
        self.denoted(name, found, name.span)
    }

    fn denoted(
        &mut self,
        name: &Name,
        mut entities: Vec<Entity<'a>>,
        span: Span,
    ) -> Checked<Meaning<'a>> {
        if let Some(Entity::Broken(error)) = entities
            .iter()
            .find(|entity| matches!(entity, Entity::Broken(_)))
        {
            return Err(error.clone());
        }
        if !entities
            .iter()
            .all(|entity| matches!(entity, Entity::State))
        {
            entities.retain(|entity| !matches!(entity, Entity::State));
        }
        if entities
            .iter()
            .all(|entity| matches!(entity, Entity::Literal(..) | Entity::Subprogram(_)))
        {
            return Ok(Meaning::Overloads(name.clone(), entities));
        }
        if entities.len() > 1 {
            return reject(
                "name",
                span,
                format!("several packages in `use` declare `{}`", name.text),
            );
        }
        Ok(match entities.remove(0) {
            Entity::Type(ty) => Meaning::Type(ty),
            Entity::Value(value, _) => Meaning::Value(value.placed(span)),
            Entity::Object(place, Some(initial)) if self.before_initialisers() => {
                Meaning::Value(self.initial_value(name, &place, initial)?)
            }
            Entity::Object(place, _) => Meaning::Value(place.value(self.context.moment, span)),
            other => Meaning::Other(name.clone(), other),
        })
    }

    /// `execute` begins by assigning the initial values, so its contract has to speak of those.
    fn before_initialisers(&self) -> bool {
        self.frame.subprogram.is_none()
            && (self.context.clause == Clause::Pre || self.context.moment == Moment::OLD)
    }

    fn initial_value(
        &mut self,
        name: &Name,
        place: &Place,
        initial: &'a Expression,
    ) -> Checked<Value> {
        match self.viewing(self.outermost, |this| this.typed(initial, place.ty)) {
            Ok(value) => Ok(Value {
                ty: place.ty,
                place: None,
                ..value
            }
            .placed(name.span)),
            Err(error) if error.code == "placement" => {
                let message = format!(
                    "the first value of `{}` comes from a call, so an assertion cannot name it",
                    name.text
                );
                Err(Diagnostic::error("placement", name.span, message)
                    .with_related(error.span, "the call")
                    .into())
            }
            Err(error) => Err(error),
        }
    }

    pub fn selected(
        &mut self,
        prefix: &'a Expression,
        name: &Name,
        span: Span,
    ) -> Checked<Meaning<'a>> {
        if let Some(scope) = self.region_named(prefix) {
            return self.member(scope, name, span);
        }
        let record = self.value(prefix, None)?;
        let field = self.field(&record, name, span)?;
        if field.strands.is_empty() {
            // Nothing is left of the record that would carry its checks.
            self.fitted(record.clone(), record.ty)?;
        }
        Ok(Meaning::Value(field))
    }

    /// The package, subprogram, block or loop that the prefix of an expanded name stands for.
    fn region_named(&self, prefix: &Expression) -> Option<ScopeId> {
        let enclosing = prefix
            .as_name()
            .and_then(|owner| self.scopes.enclosing(self.view, &owner.key()));
        enclosing.or_else(|| match self.declarations_of(prefix)[..] {
            [
                Declared {
                    entity: Entity::Package(scope),
                    ..
                },
            ] => Some(*scope),
            _ => None,
        })
    }

    /// What a plain or expanded name is declared as, without lowering anything.
    pub fn entity(&self, expression: &Expression) -> Option<Entity<'a>> {
        self.declarations_of(expression)
            .first()
            .map(|declared| declared.entity.clone())
    }

    pub fn declarations_of(&self, expression: &Expression) -> Vec<&Declared<'a>> {
        match &*expression.kind {
            ExpressionKind::Name(name) => self.scopes.find(self.view, &name.key()),
            ExpressionKind::Selected(prefix, name) => self
                .region_named(prefix)
                .map(|scope| self.members(scope, name))
                .unwrap_or_default(),
            _ => Vec::new(),
        }
    }

    fn members(&self, scope: ScopeId, name: &Name) -> Vec<&Declared<'a>> {
        let found = self.scopes.select(self.view, scope, &name.key());
        if found.is_empty() && scope == ScopeId::STANDARD {
            return self.scopes.region(self.outermost.scope, &name.key());
        }
        found
    }

    fn member(&mut self, scope: ScopeId, name: &Name, span: Span) -> Checked<Meaning<'a>> {
        let found = self.members(scope, name);
        if found.is_empty() {
            let error = Diagnostic::error(
                "name",
                name.span,
                format!("`{}` is not declared there", name.text),
            );
            return Err(suggesting(error, &name.text, self.scopes.members(scope)).into());
        }
        let entities = found
            .into_iter()
            .map(|declared| declared.entity.clone())
            .collect();
        self.denoted(name, entities, span)
    }

    pub fn applied(
        &mut self,
        prefix: &'a Expression,
        arguments: &'a [Association],
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Meaning<'a>> {
        let meaning = match &*prefix.kind {
            ExpressionKind::Attribute(of, name) if self.takes_arguments(name, arguments) => {
                return self.attribute(of, name, arguments, hint, span);
            }
            _ => self.meaning(prefix, None)?,
        };
        Ok(Meaning::Value(match meaning {
            Meaning::Type(ty)
                if self.types.is_unconstrained(ty) && self.is_range(&arguments[0].value) =>
            {
                return self
                    .index_constraint(ty, arguments, span)
                    .map(Meaning::Type);
            }
            Meaning::Type(ty) => self.conversion(
                ty,
                positional::<1>(arguments, "a conversion", span)?[0],
                span,
            )?,
            Meaning::Overloads(name, entities) if !self.only_return_arrays(&entities) => {
                self.function_call(&name, &entities, arguments, hint, span)?
            }
            meaning => {
                let array = self.as_value(meaning, None, prefix.span)?;
                self.indexed(&array, arguments, span)?
            }
        }))
    }
}

/// Exactly `N` arguments without names.
pub fn positional<'a, const N: usize>(
    arguments: &'a [Association],
    what: &str,
    span: Span,
) -> Checked<[&'a Expression; N]> {
    let values: Vec<_> = arguments
        .iter()
        .filter(|argument| argument.choices.is_empty())
        .map(|a| &a.value)
        .collect();
    match values.try_into() {
        Ok(values) if arguments.len() == N => Ok(values),
        _ => reject(
            "type",
            span,
            format!("{what} takes {}", counted(N, "argument", "arguments")),
        ),
    }
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    match count {
        0 => format!("no {many}"),
        1 => format!("1 {one}"),
        _ => format!("{count} {many}"),
    }
}

//! Expressions in general, and the names among them.

use super::standard::refuse_predefined;
use super::{Clause, Lowering, unsupported};
use crate::ir::{Formula, Moment};
use crate::lang::ada::scope::{Declared, Entity, ScopeId};
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind, Name};
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::{Place, Value};
use crate::lang::shared::{Checked, reject, suggesting};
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
        if self.types.is_integer(value.ty) { Ok(value) } else { self.mismatch(&value, "an integer") }
    }

    pub fn scalar(&mut self, expression: &'a Expression, hint: Option<TypeId>) -> Checked<Value> {
        let value = self.value(expression, hint)?;
        if self.types.scalar(value.ty).is_some() { Ok(value) } else { self.mismatch(&value, "a scalar") }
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
        while let ExpressionKind::Apply(prefix, _) | ExpressionKind::Selected(prefix, _) = &*root.kind {
            root = prefix;
        }
        let declared = root.as_name().and_then(|name| self.scopes.find(self.view, &name.key()).first().copied());
        let (name, why) = match declared {
            Some(Declared { name, entity: Entity::Value(_, why), .. }) => (name, *why),
            Some(Declared { name, entity: Entity::Object(Place { read_only: Some(why), .. }, _), .. }) => (name, *why),
            Some(Declared { entity: Entity::Type(_), .. }) if self.is_spark() => {
                return unsupported("a conversion of a variable that is written", expression.span);
            }
            _ => return reject("read_only", expression.span, "expected a variable"),
        };
        let error =
            Diagnostic::error("read_only", expression.span, format!("`{}` is {why}, and cannot be changed", name.text));
        Err(error.with_related(name.span, "it is declared here").into())
    }

    pub fn as_value(&mut self, meaning: Meaning<'a>, hint: Option<TypeId>, span: Span) -> Checked<Value> {
        match meaning {
            Meaning::Value(value) => Ok(value),
            Meaning::Overloads(name, entities) => self.function_call(&name, &entities, &[], hint, span),
            Meaning::Type(ty) => {
                reject("type", span, format!("expected a value, found the type `{}`", self.types[ty].name))
            }
            Meaning::Other(name, Entity::Deferred) => {
                unsupported(&format!("the use of `{}` without its value", name.text), span)
            }
            Meaning::Other(name, _) => reject("type", span, format!("`{}` is not a value", name.text)),
        }
    }

    pub fn meaning(&mut self, expression: &'a Expression, hint: Option<TypeId>) -> Checked<Meaning<'a>> {
        let span = expression.span;
        self.steps += 1;
        if self.steps > MOST_STEPS + 4 * (span.end - span.start) && self.is_spark() {
            return reject("limit", span, "this expression grows past the limit when its functions are expanded");
        }
        Ok(Meaning::Value(match &*expression.kind {
            ExpressionKind::Name(name) => return self.named(name),
            ExpressionKind::Selected(prefix, name) => return self.selected(prefix, name, span),
            ExpressionKind::Apply(prefix, arguments) => return self.applied(prefix, arguments, hint, span),
            ExpressionKind::Attribute(prefix, name) => return self.attribute(prefix, name, &[], hint, span),
            ExpressionKind::Constrained(..) => return self.subtype(expression).map(Meaning::Type),
            ExpressionKind::Number(number) => Value::literal(TypeId::UNIVERSAL, number.clone(), span),
            ExpressionKind::Character(character) => self.character(*character, hint, span)?,
            ExpressionKind::String(_) | ExpressionKind::Aggregate(_) => self.aggregate(expression, hint)?,
            ExpressionKind::Delta(base, changes) => self.delta(base, changes, hint, span)?,
            ExpressionKind::Qualified(mark, operand) => self.qualified(mark, operand, span)?,
            ExpressionKind::Bracketed(inner) => self.bracketed(inner, hint, span)?,
            ExpressionKind::Unary(operator, operand) => self.unary(*operator, operand, hint, span)?,
            ExpressionKind::Binary(operator, left, right) => self.binary(*operator, left, right, hint, span)?,
            ExpressionKind::Member(tested, choices) => self.membership(tested, choices, span)?,
            ExpressionKind::If(arms, otherwise) => self.if_expression(arms, otherwise.as_ref(), hint, span)?,
            ExpressionKind::Case(selector, arms) => self.case_expression(selector, arms, hint, span)?,
            ExpressionKind::Quantified(quantifier, iteration, body) => {
                self.quantified(*quantifier, iteration, body, span)?
            }
            ExpressionKind::Unbounded(quantifier, name, body) => self.unbounded(*quantifier, name, body, span)?,
            ExpressionKind::Range(..) => return reject("type", span, "expected a value, found a range"),
            ExpressionKind::Others => return reject("placement", span, "`others` must be the last choice, and alone"),
            ExpressionKind::Unsupported(what) => return unsupported(what, span),
            ExpressionKind::Null => return unsupported("the access value `null`", span),
            ExpressionKind::Default => return unsupported("`<>` for a component with no default", span),
        }))
    }

    pub fn character(&self, character: char, hint: Option<TypeId>, span: Span) -> Checked<Value> {
        let ty = hint.filter(|&ty| self.types[ty].root == TypeId::CHARACTER).unwrap_or(TypeId::CHARACTER);
        match u8::try_from(character) {
            Ok(code) => Ok(Value::literal(ty, code, span)),
            Err(_) => reject("type", span, format!("`{character}` is not among the 256 values of `Character`")),
        }
    }

    fn bracketed(&mut self, inner: &'a Expression, hint: Option<TypeId>, span: Span) -> Checked<Value> {
        // mSPARK has no other way to write an array of one element.
        if let Some(ty) = hint.filter(|&ty| !self.is_spark() && self.is_single(ty))
            && self.tentatively(|this| this.value(inner, None)).is_ok_and(|value| self.types.scalar(value.ty).is_some())
        {
            return self.single(inner, ty, span);
        }
        let mut value = self.value(inner, hint)?;
        value.place = value.place.map(Place::view);
        Ok(value)
    }

    pub fn named(&mut self, name: &Name) -> Checked<Meaning<'a>> {
        let found: Vec<_> =
            self.scopes.find(self.view, &name.key()).into_iter().map(|found| found.entity.clone()).collect();
        if found.is_empty() {
            if self.is_spark() {
                refuse_predefined(name)?;
            }
            let error = Diagnostic::error("name", name.span, format!("`{}` is not declared", name.text));
            // Looking for a near name takes long in a large program.
            let visible =
                self.scopes.visible(self.view).take(if self.diagnostics.len() < 100 { usize::MAX } else { 0 });
            return Err(suggesting(error, &name.text, visible).into());
        }
        self.denoted(name, found, name.span)
    }

    fn denoted(&mut self, name: &Name, mut entities: Vec<Entity<'a>>, span: Span) -> Checked<Meaning<'a>> {
        if let Some(Entity::Broken(error)) = entities.iter().find(|entity| matches!(entity, Entity::Broken(_))) {
            return Err(error.clone());
        }
        if !entities.iter().all(|entity| matches!(entity, Entity::State)) {
            entities.retain(|entity| !matches!(entity, Entity::State));
        }
        if entities.iter().all(|entity| matches!(entity, Entity::Literal(..) | Entity::Subprogram(_))) {
            return Ok(Meaning::Overloads(name.clone(), entities));
        }
        if entities.len() > 1 {
            return reject("name", span, format!("several packages in `use` declare `{}`", name.text));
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
        self.frame.subprogram.is_none() && (self.context.clause == Clause::Pre || self.context.moment == Moment::OLD)
    }

    fn initial_value(&mut self, name: &Name, place: &Place, initial: &'a Expression) -> Checked<Value> {
        match self.viewing(self.outermost, |this| this.typed(initial, place.ty)) {
            Ok(value) => Ok(Value { ty: place.ty, place: None, ..value }.placed(name.span)),
            Err(error) if error.code == "placement" => {
                let message =
                    format!("the first value of `{}` comes from a call, so an assertion cannot name it", name.text);
                Err(Diagnostic::error("placement", name.span, message).with_related(error.span, "the call").into())
            }
            Err(error) => Err(error),
        }
    }

    fn selected(&mut self, prefix: &'a Expression, name: &Name, span: Span) -> Checked<Meaning<'a>> {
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
        let enclosing = prefix.as_name().and_then(|owner| self.scopes.enclosing(self.view, &owner.key()));
        enclosing.or_else(|| match self.declarations_of(prefix)[..] {
            [Declared { entity: Entity::Package(scope), .. }] => Some(*scope),
            _ => None,
        })
    }

    /// What a plain or expanded name is declared as, without lowering anything.
    pub fn entity(&self, expression: &Expression) -> Option<Entity<'a>> {
        self.declarations_of(expression).first().map(|declared| declared.entity.clone())
    }

    pub fn declarations_of(&self, expression: &Expression) -> Vec<&Declared<'a>> {
        match &*expression.kind {
            ExpressionKind::Name(name) => self.scopes.find(self.view, &name.key()),
            ExpressionKind::Selected(prefix, name) => {
                self.region_named(prefix).map(|scope| self.members(scope, name)).unwrap_or_default()
            }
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
            let error = Diagnostic::error("name", name.span, format!("`{}` is not declared there", name.text));
            return Err(suggesting(error, &name.text, self.scopes.members(scope)).into());
        }
        let entities = found.into_iter().map(|declared| declared.entity.clone()).collect();
        self.denoted(name, entities, span)
    }

    fn applied(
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
            Meaning::Type(ty) if self.types.is_unconstrained(ty) && self.is_range(&arguments[0].value) => {
                return self.index_constraint(ty, arguments, span).map(Meaning::Type);
            }
            Meaning::Type(ty) => self.conversion(ty, positional::<1>(arguments, "a conversion", span)?[0], span)?,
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
    let values: Vec<_> = arguments.iter().filter(|argument| argument.choices.is_empty()).map(|a| &a.value).collect();
    match values.try_into() {
        Ok(values) if arguments.len() == N => Ok(values),
        _ => reject("type", span, format!("{what} takes {}", counted(N, "argument", "arguments"))),
    }
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    match count {
        0 => format!("no {many}"),
        1 => format!("1 {one}"),
        _ => format!("{count} {many}"),
    }
}

//! What loops and quantifiers run through, and their variables.

use super::Builder;
use super::names::root_object;
use crate::ir::Quantifier;
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{only_in_assertions, unsupported};
use crate::lang::ada::resolve::known;
use crate::lang::ada::resolve::model::Facts;
use crate::lang::ada::resolve::names::{Entity, RegionKind};
use crate::lang::ada::syntax::{self, Name};
use crate::lang::ada::typed::{
    Domain, Expression, ExpressionKind, Iteration, ObjectId, ObjectKind, TypeId,
};
use crate::lang::shared::Checked;
use crate::source::Span;

impl Builder<'_> {
    /// Its variable is not yet declared. `role` says what that is, as in "a loop's counter".
    pub fn iteration(
        &mut self,
        iteration: &syntax::Iteration,
        role: &'static str,
    ) -> Checked<Iteration> {
        let (name, reverse) = (&iteration.variable, iteration.reverse);
        let (variable, domain) = if iteration.over_elements {
            let array = self.of_class(&iteration.domain, |it| it == Class::Array, "an array")?;
            let row = self
                .types()
                .array(array.ty)
                .filter(|it| it.indices.len() == 1);
            let Some(component) = row.map(|it| it.component) else {
                return unsupported("`of` over an array of several dimensions", array.span);
            };
            let element = self.renaming(name, &array, component, "an element of a value");
            (element, Domain::Elements(array))
        } else {
            let range = self.discrete(&iteration.domain)?.range;
            // A `case` on a counter has to cover only its static range.
            let ty = match known::range(self.model, &range) {
                Some((low, high)) if self.is_spark() && low <= high => {
                    self.model.narrowed(range.ty, Some((low, high)), false)
                }
                _ => self.types().base(range.ty),
            };
            (self.counter(name, ty, role), Domain::Range(range))
        };
        Ok(Iteration {
            variable,
            reverse,
            domain,
        })
    }

    /// A new name for a part of the value. If that is no object, `role` says why it is constant.
    pub fn renaming(
        &mut self,
        name: &Name,
        of: &Expression,
        ty: TypeId,
        role: &'static str,
    ) -> ObjectId {
        let root = root_object(of);
        let facts = Facts {
            read_only: root.map_or(Some(role), |it| self.model.facts[it.0].read_only),
            renames: root.map(|it| self.model.renamed(it)),
            ..Facts::default()
        };
        self.model
            .add_object(name, ty, ObjectKind::Renaming, self.site.home, facts)
    }

    pub(super) fn counter(&mut self, name: &Name, ty: TypeId, role: &'static str) -> ObjectId {
        let facts = Facts {
            read_only: Some(role),
            ..Facts::default()
        };
        self.model
            .add_object(name, ty, ObjectKind::Counter, self.site.home, facts)
    }

    /// In a new region that declares the variable.
    pub(super) fn binding<T>(
        &mut self,
        variable: ObjectId,
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let region = self.model.regions.open(self.site.view, RegionKind::Other);
        let name = self.model.tree[variable].name.clone();
        self.model.declare(region, &name, Entity::Object(variable));
        let outer = self.site;
        self.site = outer.inside(region);
        let made = make(self);
        self.site = outer;
        made
    }

    pub(super) fn quantified(
        &mut self,
        quantifier: Quantifier,
        iteration: &syntax::Iteration,
        body: &syntax::Expression,
        expected: TypeId,
        span: Span,
    ) -> Checked<Expression> {
        if !self.is_spark() && !self.site.is_assertion() {
            return only_in_assertions("a quantifier", span);
        }
        let ty = match self.class(expected) {
            Class::Boolean => self.types().base(expected),
            _ => TypeId::BOOLEAN,
        };
        let iteration = self.iteration(iteration, "a quantified variable")?;
        let body = self.binding(iteration.variable, |this| match ty {
            TypeId::BOOLEAN => this.condition(body),
            _ => this.typed(body, ty),
        })?;
        Ok(Expression::new(
            ExpressionKind::Quantified(quantifier, iteration, body),
            ty,
            span,
        ))
    }

    pub(super) fn unbounded(
        &mut self,
        quantifier: Quantifier,
        name: &Name,
        body: &syntax::Expression,
        span: Span,
    ) -> Checked<Expression> {
        if !self.site.is_assertion() {
            return only_in_assertions("a quantifier", span);
        }
        let variable = self.counter(name, TypeId::BIG_INTEGER, "a quantified variable");
        let body = self.binding(variable, |this| this.condition(body))?;
        let kind = ExpressionKind::Unbounded(quantifier, variable, body);
        Ok(Expression::new(kind, TypeId::BOOLEAN, span))
    }
}

/// What a value is a part of, where that leaves GNAT free to name an object or a copy of it.
#[derive(PartialEq, Eq)]
pub enum Doubtful {
    /// A conversion, a qualification or brackets round an object.
    View,
    Conditional,
}

/// Whether a new name for the value may or may not follow later changes of some object.
pub fn doubtful(value: &Expression) -> Option<Doubtful> {
    let viewed = |operand| doubtful(operand).or(root_object(operand).map(|_| Doubtful::View));
    match &*value.whole().kind {
        ExpressionKind::If(..) | ExpressionKind::Case(..) => Some(Doubtful::Conditional),
        ExpressionKind::Convert(_, operand) => viewed(operand),
        // Beside an empty array, an operand of `&` is the result.
        ExpressionKind::Concatenate(left, right) => viewed(right).or_else(|| viewed(left)),
        _ => None,
    }
}

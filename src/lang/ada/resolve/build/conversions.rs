//! Conversions, implicit and explicit, qualifications and brackets.

use super::{Builder, Expected, number};
use crate::lang::ada::resolve::errors::describe;
use crate::lang::ada::syntax::{self, ExpressionKind as Syntax};
use crate::lang::ada::typed::{Array, Constraint, Conversion, Expression, ExpressionKind, TypeId};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

pub(super) fn convert(how: Conversion, operand: Expression, ty: TypeId) -> Expression {
    let span = operand.span;
    Expression::new(ExpressionKind::Convert(how, operand), ty, span)
}

impl Builder<'_> {
    /// An initial value, an argument, a result or a component, converted to its subtype.
    pub fn converted(&mut self, value: &syntax::Expression, ty: TypeId) -> Checked<Expression> {
        let value = self.expression(value, self.constrained(ty))?;
        Ok(convert(Conversion::Implicit, value, ty))
    }

    /// The right side of an assignment to `target`.
    pub fn assigned(
        &mut self,
        value: &syntax::Expression,
        target: &Expression,
    ) -> Checked<Expression> {
        let (ty, constraint) = (target.ty, Some(Constraint::Target));
        let value = self.expression(value, Expected { ty, constraint })?;
        Ok(convert(Conversion::Assignment, value, ty))
    }

    /// A context that gives an aggregate the bounds of the subtype, if that has any.
    pub(super) fn constrained(&self, ty: TypeId) -> Expected {
        let has_bounds = self.types().array(ty).is_some_and(|it| it.bounds.is_some());
        let constraint = has_bounds.then_some(Constraint::Subtype(ty));
        Expected { ty, constraint }
    }

    /// An operand of an operator of the type `ty`.
    pub(super) fn operand(
        &mut self,
        operand: &syntax::Expression,
        ty: TypeId,
    ) -> Checked<Expression> {
        let operand = self.typed(operand, ty)?;
        Ok(self.in_base(operand, ty))
    }

    /// In SPARK a universal or static integer has to fit the base type.
    pub(super) fn in_base(&self, value: Expression, ty: TypeId) -> Expression {
        let (types, base) = (self.types(), self.types().base(ty));
        let Some(range) = types.static_range(base).filter(|_| self.is_spark()) else {
            return value;
        };
        let is_own = types[value.ty].family == types[base].family;
        match value.as_number().map(|it| range.contains(it)) {
            None | Some(true) if is_own => value,
            Some(true) => Expression { ty: base, ..value },
            _ => convert(Conversion::Implicit, value, base),
        }
    }

    pub(super) fn brackets(
        &mut self,
        whole: &syntax::Expression,
        expected: Expected,
    ) -> Checked<Expression> {
        let Syntax::Bracketed(inner) = &*whole.kind else {
            return self.expression(whole, expected);
        };
        if self.reader().is_single_cell(expected.ty) && !self.reader().fits(inner, expected.ty) {
            return self.aggregate(whole, expected);
        }
        let inner = self.expression(inner, expected)?;
        // A value is reported where it stands, without its brackets.
        let (ty, span) = (inner.ty, inner.span);
        self.folded(
            ExpressionKind::Convert(Conversion::Brackets, inner),
            ty,
            span,
        )
    }

    pub(super) fn qualification(
        &mut self,
        mark: &syntax::Expression,
        operand: &syntax::Expression,
        span: Span,
    ) -> Checked<Expression> {
        let ty = self.mark(mark)?;
        let operand = self.expression(operand, self.constrained(ty))?;
        self.folded(
            ExpressionKind::Convert(Conversion::Qualification, operand),
            ty,
            span,
        )
    }

    pub(super) fn conversion(
        &mut self,
        mark: &syntax::Expression,
        operand: &syntax::Expression,
        span: Span,
    ) -> Checked<Expression> {
        let (ty, operand) = (self.mark(mark)?, self.value(operand)?);
        if !self.converts(operand.ty, ty) {
            let (from, to) = (describe(self.types(), operand.ty), &self.types()[ty].name);
            return reject(
                "type",
                span,
                format!("{from} cannot be converted to `{to}`"),
            );
        }
        self.explicit(operand, ty, span)
    }

    pub(super) fn explicit(
        &self,
        operand: Expression,
        ty: TypeId,
        span: Span,
    ) -> Checked<Expression> {
        self.folded(
            ExpressionKind::Convert(Conversion::Explicit, operand),
            ty,
            span,
        )
    }

    /// The same value as a `Big_Integer`, in which nothing overflows.
    pub(super) fn unbounded_value(&self, value: Expression) -> Expression {
        match value.as_number() {
            Some(known) => number(known.clone(), TypeId::BIG_INTEGER, value.span),
            None => convert(Conversion::Explicit, value, TypeId::BIG_INTEGER),
        }
    }

    fn converts(&self, from: TypeId, to: TypeId) -> bool {
        let types = self.types();
        let alike = |(a, b): (&Array, &Array)| {
            let mut indices = a.indices.iter().zip(&b.indices);
            self.statically_match(a.component, b.component)
                && a.indices.len() == b.indices.len()
                && indices.all(|(&a, &b)| self.converts(a, b))
        };
        types[types[from].family].root == types[types[to].family].root
            || (self.class(from).is_integer() && self.class(to).is_integer())
            || types.array(from).zip(types.array(to)).is_some_and(alike)
    }

    /// Whether two subtypes surely have the same values (RM 4.9.1).
    fn statically_match(&self, a: TypeId, b: TypeId) -> bool {
        let types = self.types();
        let same_range = |(&a, &b): (&TypeId, &TypeId)| {
            let [one, other] = [a, b].map(|ty| types.scalar(ty).map(|it| &it.bounds));
            one == other
        };
        let [one, other] = [a, b].map(|ty| {
            types
                .array(ty)
                .into_iter()
                .flat_map(|it| it.bounds.iter().flatten())
        });
        types[a].family == types[b].family && same_range((&a, &b)) && one.zip(other).all(same_range)
    }
}

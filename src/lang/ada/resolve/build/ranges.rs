//! Discrete ranges and membership tests.

use super::{Builder, positional};
use crate::ir::{Comparison, Kind};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{mismatch, unsupported};
use crate::lang::ada::resolve::known;
use crate::lang::ada::resolve::overloads::{Attribute, AttributeUse, Operation};
use crate::lang::ada::syntax::{self, ExpressionKind as Syntax};
use crate::lang::ada::typed::{
    Bounds, Expression, ExpressionKind, ObjectKind, Range, RangeKind, TypeId,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

pub struct Discrete {
    pub range: Range,
    /// In Ada's sense (RM 4.9(25)).
    pub is_static: bool,
}

impl Builder<'_> {
    /// A range that tells its own type. In SPARK `1 .. A'Length * 2` is one of `Integer`, and GNAT
    /// uses that type's operators in it.
    pub fn discrete(&mut self, range: &syntax::Expression) -> Checked<Discrete> {
        if !self.reader().is_range(range) {
            return self.no_range(range);
        }
        let discrete = match self.reader().shared_type(&[range], range.span)? {
            TypeId::UNIVERSAL if self.is_spark() => self.range(range, TypeId::INTEGER)?,
            ty => self.range(range, ty)?,
        };
        self.require_ends(&discrete.range).map(|()| discrete)
    }

    /// A range of values of the type `ty`.
    pub fn range(&mut self, range: &syntax::Expression, ty: TypeId) -> Checked<Discrete> {
        let span = range.span;
        let attribute = self.reader().attribute_use(range)?;
        let discrete = match (&*range.kind, attribute) {
            (Syntax::Range(low, high), _) => self.between(low, high, ty, span)?,
            (Syntax::Constrained(mark, inner), _) => self.constraint(mark, inner, span)?,
            (_, Some(attribute)) if attribute.kind == Attribute::Range => {
                self.extent(&attribute)?
            }
            _ => match self.reader().mark(range)? {
                Some(named) if self.class(named).is_discrete() => {
                    self.mark(range).map(|ty| self.all_of(ty, span))?
                }
                _ => return self.no_range(range),
            },
        };
        self.expect(ty, discrete.range.ty, span).map(|()| discrete)
    }

    fn no_range<T>(&mut self, found: &syntax::Expression) -> Checked<T> {
        match self.reader().mark(found)? {
            Some(ty) => self.model.views.usable(ty).map(drop)?,
            None => self.reader().check(found)?,
        }
        reject("type", found.span, "expected a range or a scalar type")
    }

    fn between(
        &mut self,
        low: &syntax::Expression,
        high: &syntax::Expression,
        ty: TypeId,
        span: Span,
    ) -> Checked<Discrete> {
        let (low, high) = (self.operand(low, ty)?, self.operand(high, ty)?);
        if !self.class(ty).is_discrete() {
            return mismatch(self.types(), "a scalar", ty, low.span);
        }
        let is_static = low.as_number().and(high.as_number()).is_some();
        let range = Range::new(RangeKind::Between(low, high), self.types().base(ty), span);
        Ok(Discrete { range, is_static })
    }

    /// `T range R`
    fn constraint(
        &mut self,
        mark: &syntax::Expression,
        inner: &syntax::Expression,
        span: Span,
    ) -> Checked<Discrete> {
        let ty = self.mark(mark)?;
        let inner = self.range(inner, ty)?;
        Ok(Discrete {
            range: Range {
                span,
                ..self.inside(inner.range.clone(), ty)
            },
            is_static: inner.is_static && self.is_statically_inside(&inner.range, ty),
        })
    }

    /// The range as a constraint on the subtype.
    pub fn inside(&self, range: Range, ty: TypeId) -> Range {
        let span = range.span;
        Range::new(RangeKind::Constrained(range), ty, span)
    }

    /// Whether the subtype is static, and the range is known to be empty or to lie in it.
    pub fn is_statically_inside(&self, range: &Range, ty: TypeId) -> bool {
        let outer = self
            .types()
            .static_range(ty)
            .filter(|_| self.model.views.is_static(ty));
        let both = outer.zip(known::range(self.model, range));
        both.is_some_and(|(outer, (low, high))| {
            low > high || (outer.contains(&low) && outer.contains(&high))
        })
    }

    fn all_of(&self, ty: TypeId, span: Span) -> Discrete {
        Discrete {
            range: Range::new(RangeKind::Subtype, ty, span),
            is_static: self.model.views.is_static(ty),
        }
    }

    /// What `'Range` gives for the same prefix and dimension.
    pub(super) fn extent(&mut self, attribute: &AttributeUse) -> Checked<Discrete> {
        let (ty, span) = (self.reader().bounded_prefix(attribute)?, attribute.span);
        let prefix = match self.reader().mark(attribute.prefix)? {
            Some(_) => self.mark(attribute.prefix).map(|_| None)?,
            None => Some(self.typed(attribute.prefix, ty)?),
        };
        let Some(array) = self.types().array(ty).cloned() else {
            return Ok(self.all_of(ty, span));
        };
        let dimension = match attribute.arguments {
            [] => 1.into(),
            given => self.static_number(positional::<1>(given, "this attribute", span)?[0])?,
        };
        let dimension = self.reader().dimension(ty, &dimension, span)?;
        let Some(prefix) = prefix else {
            let bounds = array.bounds.unwrap_or(array.indices)[dimension];
            let is_static = self.model.views.is_static(ty);
            return Ok(Discrete {
                is_static,
                ..self.all_of(bounds, span)
            });
        };
        let is_static = self.has_static_bounds(&prefix);
        let index = self.types().base(array.indices[dimension]);
        let range = Range::new(RangeKind::Of(prefix, dimension), index, span);
        Ok(Discrete { range, is_static })
    }

    /// Only a declared object can have them.
    fn has_static_bounds(&self, array: &Expression) -> bool {
        let ExpressionKind::Object(object) = *array.kind else {
            return false;
        };
        let is_declared = !matches!(
            self.model.tree[object].kind,
            ObjectKind::Renaming | ObjectKind::Result
        );
        let is_constrained =
            self.model.views.is_static(array.ty) && !self.types().is_unconstrained(array.ty);
        is_declared && (is_constrained || self.model.facts[object.0].bounds.is_some())
    }

    /// Refuses `Big_Integer` and `Big_Natural` as a range to run through.
    pub(super) fn require_ends(&self, range: &Range) -> Checked<()> {
        let ty = &self.types()[range.ty];
        match (
            &*range.kind,
            self.types().scalar(range.ty).map(|it| &it.bounds),
        ) {
            (RangeKind::Subtype, Some(Bounds::Static(ends)))
                if ends.low.is_none() || ends.high.is_none() =>
            {
                reject(
                    "type",
                    range.span,
                    format!("`{}` has no range with two ends", ty.name),
                )
            }
            _ => Ok(()),
        }
    }

    /// A range or one value.
    pub(super) fn choice(&mut self, choice: &syntax::Expression, ty: TypeId) -> Checked<Discrete> {
        if self.reader().is_range(choice) {
            return self.range(choice, ty);
        }
        let value = self.operand(choice, ty)?;
        let (is_static, ty) = (value.as_number().is_some(), self.model.widest(ty));
        let range = Range::new(RangeKind::Single(value), ty, choice.span);
        Ok(Discrete { range, is_static })
    }

    pub(super) fn membership(
        &mut self,
        tested: &syntax::Expression,
        choices: &[syntax::Expression],
        span: Span,
    ) -> Checked<Expression> {
        let all: Vec<_> = std::iter::once(tested).chain(choices).collect();
        let ty = self.reader().shared_type(&all, span)?;
        let exact = self.exact_value(tested, ty)?;
        let tested = self.operand(tested, ty)?;
        let proviso = exact
            .map(|exact| self.is_unwrapped(exact, &tested))
            .transpose()?;
        let mut ranges = Vec::new();
        for choice in choices {
            if !self.class(ty).is_discrete() && self.reader().is_range(choice) {
                return match self.is_spark() {
                    true => unsupported("a subtype test on a composite value", choice.span),
                    false => mismatch(self.types(), "a scalar", ty, tested.span),
                };
            }
            let Discrete {
                mut range,
                is_static,
            } = self.choice(choice, ty)?;
            if is_static && tested.as_number().is_some() {
                range = self.computed(&range).unwrap_or(range);
            }
            ranges.push(range);
        }
        let test = self.folded(
            ExpressionKind::Member(tested, ranges),
            TypeId::BOOLEAN,
            span,
        )?;
        Ok(
            match proviso.filter(|it| it.as_number() != Some(&1.into())) {
                Some(proviso) => Expression::new(
                    ExpressionKind::Provided(Kind::Range, proviso, test),
                    TypeId::BOOLEAN,
                    span,
                ),
                None => test,
            },
        )
    }

    /// In `2 ** N in Byte'Range` GNAT wraps the power round and GNATprove does not, so it must not
    /// matter. This is the value that GNATprove tests, where the two can differ.
    fn exact_value(
        &mut self,
        tested: &syntax::Expression,
        ty: TypeId,
    ) -> Checked<Option<Expression>> {
        let may_wrap =
            self.class(ty) == Class::Modular && Operation::of(tested.unbracketed()).is_some();
        if !may_wrap || !self.reader().fits(tested, TypeId::UNIVERSAL) {
            return Ok(None);
        }
        let references = self.model.tree.references.len();
        let exact = self.typed(tested, TypeId::UNIVERSAL)?;
        self.model.tree.references.truncate(references);
        Ok(Some(exact))
    }

    fn is_unwrapped(&self, exact: Expression, wrapped: &Expression) -> Checked<Expression> {
        let position = self.explicit(wrapped.clone(), TypeId::UNIVERSAL, wrapped.span)?;
        let kind = ExpressionKind::Compare(Comparison::Eq, exact, position);
        self.folded(kind, TypeId::BOOLEAN, wrapped.span)
    }

    /// The same range by its numbers, if those can be computed here.
    pub(super) fn computed(&self, range: &Range) -> Option<Range> {
        let (low, high) = known::range(self.model, range)?;
        let (ty, span) = (self.types().base(range.ty), range.span);
        let [low, high] = [low, high].map(|end| super::number(end, ty, span));
        let kind = match &*range.kind {
            RangeKind::Single(_) => RangeKind::Single(low),
            _ => RangeKind::Between(low, high),
        };
        Some(Range::new(kind, ty, span))
    }
}

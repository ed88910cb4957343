//! Attributes that give values.

use super::{Builder, number, positional};
use crate::ir::Binary;
use crate::lang::ada::resolve::known;
use crate::lang::ada::resolve::names::Wanted;
use crate::lang::ada::resolve::overloads::{Attribute, AttributeUse};
use crate::lang::ada::syntax::ExpressionKind as Syntax;
use crate::lang::ada::typed::{Conversion, End, Expression, ExpressionKind, TypeId, When};
use crate::lang::shared::{Checked, reject};

impl Builder<'_> {
    pub(super) fn attribute(
        &mut self,
        attribute: &AttributeUse,
        expected: TypeId,
    ) -> Checked<Expression> {
        let span = attribute.span;
        match attribute.kind {
            Attribute::End(end) => self.end(end, attribute),
            Attribute::Old | Attribute::LoopEntry => self.earlier(attribute, expected),
            Attribute::Result => {
                let result = self.reader().result(attribute)?;
                let object = &self.model.tree[result];
                let (declared, ty) = (object.name.span, object.ty);
                if let Syntax::Name(name) | Syntax::Selected(_, name) = &*attribute.prefix.kind {
                    self.model.refer_to(name.span, Some(declared));
                }
                Ok(Expression::new(ExpressionKind::Object(result), ty, span))
            }
            Attribute::Update => {
                let changes = match attribute.arguments {
                    [only] if only.choices.is_empty() => match &*only.value.kind {
                        Syntax::Aggregate(changes) => changes,
                        _ => attribute.arguments,
                    },
                    changes => changes,
                };
                self.delta(attribute.prefix, changes, expected, span)
            }
            _ => self.function_attribute(attribute),
        }
    }

    fn end(&mut self, end: End, attribute: &AttributeUse) -> Checked<Expression> {
        let span = attribute.span;
        let mark = self.reader().mark(attribute.prefix)?;
        let range = mark.and_then(|ty| self.types().static_range(ty));
        if let Some(range) = range.filter(|it| end == End::First && it.high.is_none())
            && let Some(low) = range.low.clone()
        {
            return Ok(number(low, self.mark(attribute.prefix)?, span));
        }
        let extent = self.extent(attribute)?;
        self.require_ends(&extent.range)?;
        let ty = match end {
            End::Length => TypeId::UNIVERSAL,
            _ => self.types().base(extent.range.ty),
        };
        Ok(
            match known::range(self.model, &extent.range).filter(|_| extent.is_static) {
                Some(ends) => number(known::end_of(end, ends), ty, span),
                None => Expression::new(ExpressionKind::End(end, extent.range), ty, span),
            },
        )
    }

    /// `'Old` and `'Loop_Entry`.
    fn earlier(&mut self, attribute: &AttributeUse, expected: TypeId) -> Checked<Expression> {
        let name = attribute.arguments.first().map(|it| &it.value);
        let when = match attribute.kind {
            Attribute::Old => self
                .site
                .home
                .subprogram
                .map(|_| When::Entry)
                .ok_or("a subprogram"),
            _ => {
                let enclosing = self
                    .reader()
                    .enclosing_loop(name.and_then(|it| it.as_name()));
                enclosing.map(When::Before).ok_or("a loop")
            }
        };
        let when = when.or_else(|place| {
            let message = format!("{} can stand only in {place}", attribute.what());
            reject("placement", attribute.span, message)
        })?;
        name.map(|name| self.refer(name, None, Wanted::Code))
            .transpose()?;
        let outer = std::mem::replace(&mut self.is_on_entry, when == When::Entry);
        let prefix = self.typed(attribute.prefix, expected);
        self.is_on_entry = outer;
        prefix.map(|prefix| {
            let ty = prefix.ty;
            Expression::new(ExpressionKind::Earlier(when, prefix), ty, attribute.span)
        })
    }

    /// Those that are static only if their prefix is a static subtype.
    fn function_attribute(&mut self, attribute: &AttributeUse) -> Checked<Expression> {
        let (ty, span, what) = (
            self.mark(attribute.prefix)?,
            attribute.span,
            attribute.what(),
        );
        let (base, modulus) = (self.types().base(ty), self.types().modulus(ty));
        let one = || positional(attribute.arguments, &what, span).map(|[only]| only);
        let step = match attribute.kind {
            Attribute::Succ => Binary::Add,
            _ => Binary::Subtract,
        };
        let explicit = |operand| ExpressionKind::Convert(Conversion::Explicit, operand);
        let (kind, result) = match (attribute.kind, modulus) {
            (Attribute::Min | Attribute::Max, _) => {
                let [left, right] = positional(attribute.arguments, &what, span)?;
                let (left, right) = (self.operand(left, ty)?, self.operand(right, ty)?);
                let is_min = attribute.kind == Attribute::Min;
                let operator = if is_min { Binary::Min } else { Binary::Max };
                (ExpressionKind::Binary(operator, left, right), base)
            }
            (Attribute::Mod | Attribute::Modulus, None) => {
                return reject("type", span, format!("{what} needs a modular type"));
            }
            (Attribute::Modulus, Some(modulus)) => (
                explicit(number(modulus, TypeId::UNIVERSAL, span)),
                TypeId::UNIVERSAL,
            ),
            (Attribute::Mod, Some(modulus)) => {
                let operand = self.integer(one()?)?;
                (
                    explicit(self.exactly(Binary::Mod, operand, modulus, attribute)?),
                    base,
                )
            }
            (Attribute::Pos, _) => (explicit(self.operand(one()?, ty)?), TypeId::UNIVERSAL),
            (Attribute::Val, _) => (explicit(self.integer(one()?)?), base),
            _ if self.is_spark() && self.class(ty).is_integer() => {
                let operand = self.operand(one()?, ty)?;
                (
                    ExpressionKind::Binary(step, operand, number(1, base, span)),
                    base,
                )
            }
            _ => {
                let operand = self.typed(one()?, ty)?;
                (
                    explicit(self.exactly(step, operand, 1.into(), attribute)?),
                    base,
                )
            }
        };
        if self.model.views.is_static(ty) {
            return self.folded(kind, result, span);
        }
        self.model.views.dynamic_attributes.insert(span);
        Ok(Expression::new(kind, result, span))
    }

    /// An operation in `Big_Integer`.
    fn exactly(
        &self,
        operator: Binary,
        left: Expression,
        right: num_bigint::BigInt,
        attribute: &AttributeUse,
    ) -> Checked<Expression> {
        let right = number(right, TypeId::BIG_INTEGER, attribute.span);
        let kind = ExpressionKind::Binary(operator, self.unbounded_value(left), right);
        self.folded(kind, TypeId::BIG_INTEGER, attribute.span)
    }
}

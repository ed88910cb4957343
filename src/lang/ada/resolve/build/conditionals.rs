//! `if` and `case` expressions.

use super::{Builder, Expected, number};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::syntax::{self, Association};
use crate::lang::ada::typed::{Alternative, Expression, ExpressionKind, TypeId};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl Builder<'_> {
    pub(super) fn if_expression(
        &mut self,
        arms: &[(syntax::Expression, syntax::Expression)],
        otherwise: Option<&syntax::Expression>,
        expected: Expected,
        span: Span,
    ) -> Checked<Expression> {
        let mut built = Vec::new();
        for (test, value) in arms {
            built.push((self.condition(test)?, self.alternative(value, expected)?));
        }
        let otherwise = match otherwise {
            Some(value) => self.alternative(value, expected)?,
            None if self.class(expected.ty) == Class::Boolean => {
                number(1, self.types().base(expected.ty), span)
            }
            None => {
                return reject(
                    "type",
                    span,
                    "an `if` that gives no Boolean needs an `else`",
                );
            }
        };

        let ty = match self.is_spark() {
            true => self.model.widest(expected.ty),
            false => self.mixed_type(built.iter().map(|(_, value)| value).chain([&otherwise]))?,
        };
        self.folded(ExpressionKind::If(built, otherwise), ty, span)
    }

    pub(super) fn case_expression(
        &mut self,
        selector: &syntax::Expression,
        arms: &[Association],
        expected: Expected,
        span: Span,
    ) -> Checked<Expression> {
        let choices: Vec<_> = arms.iter().map(|arm| arm.choices.as_slice()).collect();
        let (selector, heads) = self.selection(selector, &choices)?;
        let mut built = Vec::new();
        for (Alternative { choices, span, .. }, arm) in heads.into_iter().zip(arms) {
            let body = self.alternative(&arm.value, expected)?;
            built.push(Alternative {
                choices,
                span,
                body,
            });
        }
        let ty = self.model.widest(expected.ty);
        self.folded(ExpressionKind::Case(selector, built), ty, span)
    }

    fn alternative(
        &mut self,
        value: &syntax::Expression,
        expected: Expected,
    ) -> Checked<Expression> {
        let value = self.expression(value, expected)?;
        Ok(self.in_base(value, expected.ty))
    }

    /// In mSPARK, the type of the first value that is not universal.
    fn mixed_type<'e>(&mut self, values: impl Iterator<Item = &'e Expression>) -> Checked<TypeId> {
        let mut ty = TypeId::UNIVERSAL;
        for value in values {
            match ty {
                TypeId::UNIVERSAL => ty = self.types().base(value.ty),
                _ => self.expect(ty, value.ty, value.span)?,
            }
        }
        Ok(ty)
    }
}

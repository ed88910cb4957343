//! Operators on integers, and how the operands of any operator find their type.

use super::Lowering;
use super::pending::checks;
use crate::ir::{Binary, Formula, FormulaKind, Kind, Term, TermKind, Unary};
use crate::lang::ada::scope::Entity;
use crate::lang::ada::syntax::{Expression, ExpressionKind, Operator, Prefix};
use crate::lang::ada::terms::{can_fail, subtract};
use crate::lang::ada::types::{TypeId, root_integer};
use crate::lang::ada::value::Value;
use crate::lang::shared::{Checked, fold};
use crate::source::Span;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

impl<'a> Lowering<'a> {
    pub fn unary(
        &mut self,
        operator: Prefix,
        operand: &'a Expression,
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        let value = if operator == Prefix::Not {
            self.value(operand, hint)?
        } else {
            self.integer(operand, hint)?
        };
        let ty = self.operator_type(value.ty, hint);
        let modulus = self.types.scalar(ty).and_then(|scalar| scalar.modulus());
        let unary = match (operator, modulus) {
            (Prefix::Not, Some(modulus)) => {
                let all_ones = Term::number(modulus - 1, span);
                let flipped = subtract(&all_ones, &self.adapted(&value, ty));
                return Ok(Value::scalar(ty, flipped.placed(span)).static_if(value.is_static));
            }
            (Prefix::Not, None) => {
                let formula = self.boolean_operand(&value)?;
                let negation = match formula.kind() {
                    FormulaKind::Truth(holds) => Formula::truth(!holds, span),
                    _ => Formula::new(FormulaKind::Not(formula), span),
                };
                return Ok(Value {
                    ty,
                    ..Value::boolean(&negation)
                });
            }
            (Prefix::Plus, _) => {
                return Ok(Value {
                    place: None,
                    ..value
                }
                .placed(span));
            }
            (Prefix::Minus, _) => Unary::Negate,
            (Prefix::Abs, _) => Unary::Abs,
        };
        let term = if value.is_static {
            value.term()
        } else {
            self.adapted(&value, ty)
        };
        let result = match term.as_number() {
            Some(number) => Term::number(unary.apply(number), span),
            None => Term::new(TermKind::Unary(unary, term), span),
        };
        self.machine_result(result, ty, value.is_static)
    }

    pub fn binary(
        &mut self,
        operator: Operator,
        left: &'a Expression,
        right: &'a Expression,
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        match operator {
            Operator::Arithmetic(Binary::Power) => {
                let base = self.integer(left, hint)?;
                let exponent = self.integer(right, Some(TypeId::INTEGER))?;
                if self.is_spark() {
                    self.expect(&exponent, TypeId::INTEGER)?;
                }
                self.arithmetic(
                    Binary::Power,
                    &base,
                    &exponent,
                    self.operator_type(base.ty, hint),
                    span,
                )
            }
            Operator::Arithmetic(operator) => {
                let (left, right, ty) =
                    self.operands(left, right, hint.filter(|&ty| self.types.is_integer(ty)))?;
                if !self.types.is_integer(ty) {
                    return self.mismatch(&left, "an integer");
                }
                self.arithmetic(operator, &left, &right, ty, span)
            }
            Operator::Compare(comparison) => self.comparison(comparison, left, right, span),
            Operator::Concatenate => self.concatenation(left, right, hint, span),
            _ => self.connective(operator, left, right, hint, span),
        }
    }

    pub fn arithmetic(
        &mut self,
        operator: Binary,
        left: &Value,
        right: &Value,
        ty: TypeId,
        span: Span,
    ) -> Checked<Value> {
        let exact = left.is_static && right.is_static;
        let operand = |value: &Value, ty| {
            if exact {
                value.term()
            } else {
                self.adapted(value, ty)
            }
        };
        let (a, b) = (
            operand(left, ty),
            operand(
                right,
                if operator == Binary::Power {
                    TypeId::INTEGER
                } else {
                    ty
                },
            ),
        );
        let fails = |b: &BigInt| {
            (operator.divides() && b.is_zero()) || (operator == Binary::Power && b.is_negative())
        };
        let stays_inside = match operator {
            Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Power => false,
            Binary::Quot if self.types.core_base(ty).range.contains(&(-1).into()) => {
                b.as_number().is_some_and(|b| *b != (-1).into())
            }
            Binary::BitOr | Binary::BitXor => self
                .types
                .core_base(ty)
                .range
                .high
                .is_some_and(|last| is_mask(&last)),
            _ => true,
        };
        let result = match (a.as_number(), b.as_number()) {
            (Some(x), Some(y)) if !fails(y) => Term::number(fold(operator, x, y, span)?, span),
            // Provers know `mod` far better than they know bits.
            (_, Some(mask)) if operator == Binary::BitAnd && is_mask(mask) => {
                a.binary(Binary::Mod, Term::number(mask + 1, span))
            }
            (Some(mask), _) if operator == Binary::BitAnd && is_mask(mask) => {
                b.binary(Binary::Mod, Term::number(mask + 1, span))
            }
            _ => a.binary(operator, b),
        };
        if stays_inside {
            return Ok(Value::scalar(self.base(ty), result.placed(span)).static_if(exact));
        }
        self.machine_result(result.placed(span), ty, exact)
    }

    /// In SPARK a result wraps round or must fit the base type, unless it is static.
    fn machine_result(&mut self, term: Term, ty: TypeId, exact: bool) -> Checked<Value> {
        let span = term.span;
        let result = match (
            self.types.scalar(ty).and_then(|scalar| scalar.modulus()),
            term.as_number(),
        ) {
            (Some(modulus), Some(number)) => {
                Term::number(fold(Binary::Mod, number, &modulus, span)?, span)
            }
            (Some(modulus), None) => term.binary(Binary::Mod, Term::number(modulus, span)),
            (None, number) if !self.is_spark() || (exact && number.is_some()) => term,
            _ if self.types.is_universal(ty) => {
                self.confined(Kind::Overflow, root_integer(64), term)
            }
            _ => self.confined(Kind::Overflow, self.types.core_base(ty), term),
        };
        Ok(Value::scalar(self.base(ty), result).static_if(exact))
    }

    /// The subtype of an operator's result.
    pub fn base(&mut self, ty: TypeId) -> TypeId {
        let (family, base) = (self.types[ty].family, self.types.core_base(ty));
        if !self.is_spark()
            || self
                .types
                .scalar(family)
                .is_some_and(|of| of.range == base.range && of.dynamic.is_none())
        {
            return family;
        }
        self.types.narrowed(&base.name, family, base.range, None)
    }

    /// In SPARK an operator on universal operands is that of the expected type, and so may wrap or overflow.
    fn operator_type(&self, operand: TypeId, hint: Option<TypeId>) -> TypeId {
        hint.filter(|&ty| {
            self.is_spark() && self.types.is_universal(operand) && self.types.is_integer(ty)
        })
        .unwrap_or(operand)
    }

    /// Two operands and the type that they share.
    pub fn operands(
        &mut self,
        left: &'a Expression,
        right: &'a Expression,
        hint: Option<TypeId>,
    ) -> Checked<(Value, Value, TypeId)> {
        let lower = |this: &mut Self, operand, other: Option<&Value>| {
            let from_other = other
                .map(|value| value.ty)
                .filter(|&ty| !this.types.is_universal(ty));
            // Only an assignment gives its bounds to an aggregate, but mSPARK has no others.
            let hint = from_other.or(hint).map(|ty| {
                if this.is_spark() {
                    this.types.bounded(ty, None)
                } else {
                    ty
                }
            });
            this.isolated(|this| this.value(operand, hint))
        };
        let (mut first, mut second);
        // The operators in a universal operand are those of the other operand's type, which may show only later.
        let follows = |this: &Self, earlier: &Value, later: &Value| {
            this.is_spark()
                && this.types.is_universal(earlier.ty)
                && !this.types.is_universal(later.ty)
        };
        if hint.is_none() && self.needs_context(left) && !self.needs_context(right) {
            second = lower(self, right, None)?;
            first = lower(self, left, Some(&second.1))?;
            if follows(self, &second.1, &first.1) {
                second = lower(self, right, Some(&first.1))?;
            }
        } else {
            first = lower(self, left, None)?;
            second = lower(self, right, Some(&first.1))?;
            if follows(self, &first.1, &second.1) {
                first = lower(self, left, Some(&second.1))?;
            }
        }
        let ((before_left, mut left), (before_right, right)) = (first, second);
        self.expect(&right, left.ty)?;
        self.commands.extend(before_left);
        if checks(&before_right).is_none()
            && self.types.scalar(left.ty).is_some()
            && can_fail(&left.term())
        {
            left = Value::scalar(left.ty, self.evaluated(&left.term()));
        }
        self.commands.extend(before_right);
        let ty = if self.types.is_universal(left.ty) {
            right.ty
        } else {
            left.ty
        };
        Ok((left, right, self.operator_type(ty, hint)))
    }

    /// Whether it is made of numbers and named numbers alone.
    fn is_literal(&self, expression: &Expression) -> bool {
        match &*expression.unbracketed().kind {
            ExpressionKind::Number(_) => true,
            ExpressionKind::Unary(_, operand)
            | ExpressionKind::Binary(Operator::Arithmetic(Binary::Power), operand, _) => {
                self.is_literal(operand)
            }
            ExpressionKind::Binary(Operator::Compare(_), ..) => false,
            ExpressionKind::Binary(_, left, right) => {
                self.is_literal(right) && self.is_literal(left)
            }
            _ => {
                matches!(self.entity(expression.unbracketed()), Some(Entity::Value(value, _)) if self.types.is_universal(value.ty))
            }
        }
    }

    /// Whether the expression may not tell its own type.
    pub fn needs_context(&self, expression: &Expression) -> bool {
        match &*expression.kind {
            ExpressionKind::Aggregate(_)
            | ExpressionKind::String(_)
            | ExpressionKind::Character(_) => true,
            ExpressionKind::Bracketed(inner) => self.needs_context(inner),
            ExpressionKind::Unary(Prefix::Not, _)
            | ExpressionKind::Binary(Operator::And | Operator::Or | Operator::Xor, ..) => {
                self.is_literal(expression)
            }
            ExpressionKind::If(arms, _) => self.is_spark() || self.needs_context(&arms[0].1),
            ExpressionKind::Case(..) | ExpressionKind::Binary(Operator::Concatenate, ..) => true,
            ExpressionKind::Name(_) | ExpressionKind::Selected(..) => {
                self.declarations_of(expression).len() > 1
            }
            ExpressionKind::Apply(prefix, _) => self.declarations_of(prefix).len() > 1,
            _ => false,
        }
    }
}

/// Whether it is one less than a power of two.
fn is_mask(number: &BigInt) -> bool {
    !number.is_negative() && (number & (number + 1u8)).is_zero()
}

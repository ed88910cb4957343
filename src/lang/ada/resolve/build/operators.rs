//! The predefined operators.

use super::Builder;
use crate::ir::{Binary, Comparison, Connective, Unary};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{mismatch, unsupported};
use crate::lang::ada::resolve::overloads::{Operation, Reading, Sense, Sign};
use crate::lang::ada::syntax::{self, Operator, Prefix};
use crate::lang::ada::typed::{Aggregate, Conversion, Expression, ExpressionKind, TypeId};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl Builder<'_> {
    pub(super) fn operation(
        &mut self,
        operation: &Operation,
        reading: &Reading,
    ) -> Checked<Expression> {
        let Sense::Predefined(formals) = reading.sense else {
            return unsupported("a user-defined operator", operation.at);
        };
        let (ty, span) = (reading.ty, operation.span);
        self.model.refer_to(operation.at, None);
        if operation.sign == Sign::Infix(Operator::Concatenate) {
            return self.concatenation(operation, ty);
        }
        let left = self.operand(operation.operands[0], formals[0])?;
        let kind = match operation.sign {
            Sign::Prefix(prefix) => {
                self.check_class(operation, formals[0], left.span)?;
                match prefix {
                    Prefix::Plus => ExpressionKind::Convert(Conversion::Brackets, left),
                    Prefix::Minus => ExpressionKind::Unary(Unary::Negate, left),
                    Prefix::Abs => ExpressionKind::Unary(Unary::Abs, left),
                    Prefix::Not => ExpressionKind::Not(left),
                }
            }
            Sign::Infix(operator) => {
                let right = self.operand(operation.operands[1], formals[1])?;
                self.check_class(operation, formals[0], left.span)?;
                self.infix(operator, [left, right], ty, span)?
            }
        };
        self.folded(kind, ty, span)
    }

    /// Fails unless the type has the operator, and that is in the subset.
    fn check_class(&self, operation: &Operation, ty: TypeId, operand: Span) -> Checked<()> {
        let (sign, class, span) = (operation.sign, self.class(ty), operation.span);
        match sign {
            Sign::Infix(Operator::Compare(Comparison::Eq | Comparison::Ne)) => Ok(()),
            Sign::Infix(Operator::Compare(_)) if class == Class::Array => match self.is_spark() {
                true => unsupported("the ordering of arrays", span),
                false => reject("type", span, "arrays are compared only by `=` and `/=`"),
            },
            _ if sign.belongs_to(class) && class != Class::Array => Ok(()),
            _ if sign.belongs_to(class) && self.is_spark() => {
                unsupported("a logical operator on arrays", operand)
            }
            Sign::Infix(Operator::Compare(_)) => mismatch(self.types(), "a scalar", ty, operand),
            _ if sign.belongs_to(Class::Signed) => {
                mismatch(self.types(), "an integer", ty, operand)
            }
            _ => mismatch(self.types(), "a condition", ty, operand),
        }
    }

    fn infix(
        &self,
        operator: Operator,
        [left, right]: [Expression; 2],
        ty: TypeId,
        span: Span,
    ) -> Checked<ExpressionKind> {
        let on_bits = self.class(ty) == Class::Modular;
        let guards = self.site.is_assertion() && !self.is_spark();
        let connect = ExpressionKind::Connect;
        Ok(match operator {
            Operator::Arithmetic(operator) => ExpressionKind::Binary(operator, left, right),
            Operator::Compare(how) => ExpressionKind::Compare(how, left, right),
            Operator::Concatenate => ExpressionKind::Concatenate(left, right),
            Operator::And if on_bits => ExpressionKind::Binary(Binary::BitAnd, left, right),
            Operator::Or if on_bits => ExpressionKind::Binary(Binary::BitOr, left, right),
            Operator::Xor if on_bits => ExpressionKind::Binary(Binary::BitXor, left, right),
            Operator::And if !guards => connect(Connective::StrictAnd, left, right),
            Operator::Or if !guards => connect(Connective::StrictOr, left, right),
            Operator::And | Operator::AndThen => connect(Connective::And, left, right),
            Operator::Or | Operator::OrElse => connect(Connective::Or, left, right),
            Operator::Implies => connect(Connective::Implies, left, right),
            Operator::Iff => connect(Connective::Iff, left, right),
            Operator::Xor => {
                ExpressionKind::Not(self.folded(connect(Connective::Iff, left, right), ty, span)?)
            }
        })
    }

    fn concatenation(&mut self, operation: &Operation, ty: TypeId) -> Checked<Expression> {
        let array = self
            .types()
            .array(ty)
            .filter(|_| self.class(ty) == Class::Array);
        let Some(component) = array
            .filter(|it| it.indices.len() == 1)
            .map(|it| it.component)
        else {
            return reject("type", operation.span, "`&` joins arrays of one dimension");
        };
        let ty = self.model.widest(ty);
        let left = self.piece(operation.operands[0], ty, component)?;
        let right = self.piece(operation.operands[1], ty, component)?;
        Ok(Expression::new(
            ExpressionKind::Concatenate(left, right),
            ty,
            operation.span,
        ))
    }

    /// An operand of `&` as an array, even if it is one element. It cannot be both, since the
    /// operator has just one reading.
    fn piece(
        &mut self,
        operand: &syntax::Expression,
        ty: TypeId,
        component: TypeId,
    ) -> Checked<Expression> {
        if !self.reader().fits(operand, component) {
            return self.typed(operand, ty);
        }
        let aggregate = Aggregate {
            dimension: 0,
            constraint: None,
            positional: vec![self.converted(operand, component)?],
            named: Vec::new(),
            others: None,
        };
        Ok(Expression::new(
            ExpressionKind::Array(aggregate),
            ty,
            operand.span,
        ))
    }
}

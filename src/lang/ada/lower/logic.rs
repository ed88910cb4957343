//! Comparisons, membership and connectives.

use super::pending::checks;
use super::{Lowering, unsupported};
use crate::ir::{Binary, Command, Comparison, Connective, Formula, Kind, TermKind};
use crate::lang::ada::scope::Entity;
use crate::lang::ada::syntax::{Expression, ExpressionKind, Operator};
use crate::lang::ada::terms::{Interval, bare, can_fail, compare, defined_term, not, truth};
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::Value;
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};

impl<'a> Lowering<'a> {
    pub fn comparison(
        &mut self,
        how: Comparison,
        left: &'a Expression,
        right: &'a Expression,
        span: Span,
    ) -> Checked<Value> {
        let (left, right, ty) = self.operands(left, right, None)?;
        Ok(Value::boolean(
            &self.compared(how, &left, &right, ty, span)?.placed(span),
        ))
    }

    fn compared(
        &mut self,
        how: Comparison,
        left: &Value,
        right: &Value,
        ty: TypeId,
        span: Span,
    ) -> Checked<Formula> {
        let is_formula = |value: &Value| matches!(value.term().kind(), TermKind::If(..));
        let equality = match how {
            Comparison::Eq | Comparison::Ne if self.types.scalar(ty).is_none() => {
                self.equal(left, right, span)
            }
            Comparison::Eq | Comparison::Ne
                if self.types.is_boolean(ty) && (is_formula(left) || is_formula(right)) =>
            {
                left.formula().connect(Connective::Iff, right.formula())
            }
            _ if self.types.scalar(ty).is_none() && self.is_spark() => {
                return unsupported("the ordering of arrays", span);
            }
            _ if self.types.scalar(ty).is_none() => {
                return reject("type", span, "arrays are compared only by `=` and `/=`");
            }
            _ if !self.is_spark() => return Ok(left.term().compare(how, right.term())),
            _ if left.is_static && right.is_static => {
                return Ok(compare(&left.term(), how, &right.term()));
            }
            _ => {
                let (left, right) = (self.adapted(left, ty), self.adapted(right, ty));
                let constant = left.as_number().and(right.as_number()).is_some();
                return Ok(if constant {
                    compare(&left, how, &right)
                } else {
                    left.compare(how, right)
                });
            }
        };
        Ok(if how == Comparison::Eq {
            equality
        } else {
            not(&equality)
        })
    }

    pub fn membership(
        &mut self,
        tested: &'a Expression,
        choices: &'a [Expression],
        span: Span,
    ) -> Checked<Value> {
        let mut value = self.tested(tested, &choices[0])?;
        let mut holds = self.is_choice(&value, &choices[0])?;
        value = value.bare();
        for choice in &choices[1..] {
            // GNAT makes some checks of a later choice before it tries the first.
            let next = self.is_choice(&value, choice)?;
            holds = holds.connect(
                if can_fail(&next) {
                    Connective::StrictOr
                } else {
                    Connective::Or
                },
                next,
            );
        }
        let value = Value::boolean(&holds.placed(span));
        self.within_size(&value).map(|()| value)
    }

    /// The left side of `in`, which may get its type from the right.
    fn tested(&mut self, tested: &'a Expression, choice: &'a Expression) -> Checked<Value> {
        let mut universal = None;
        if !self.needs_context(tested) {
            let (commands, value) = self.isolated(|this| this.value(tested, None))?;
            let has_operators = matches!(
                *tested.unbracketed().kind,
                ExpressionKind::Binary(..) | ExpressionKind::Unary(..)
            );
            if !(self.is_spark() && has_operators && self.types.is_universal(value.ty)) {
                self.commands.extend(commands);
                return Ok(value);
            }
            universal = Some((commands, value));
        }
        let hint = self.tentatively(|this| match this.is_range(choice) {
            true => this.discrete(choice, None).map(|range| range.ty),
            false => this.value(choice, None).map(|value| value.ty),
        });
        let value = self.value(tested, hint.ok())?;
        // In `2 ** N in Word'Range` GNAT wraps the power round and GNATprove does not, so it must not matter.
        if let Some((commands, exact)) =
            universal.filter(|_| self.types.scalar(value.ty).is_some_and(|it| it.modular))
        {
            self.commands.extend(commands);
            self.require(
                Kind::Range,
                compare(&exact.term(), Comparison::Eq, &value.term()),
                tested.span,
            );
        }
        Ok(value)
    }

    fn is_choice(&mut self, value: &Value, choice: &'a Expression) -> Checked<Formula> {
        let span = choice.span;
        if !self.is_range(choice) {
            // The tested array does not give its bounds to an aggregate.
            let unbounded = self.types.bounded(value.ty, None);
            let other = self.typed(choice, unbounded)?;
            let ty = if self.types.is_universal(value.ty) {
                other.ty
            } else {
                value.ty
            };
            return self.compared(Comparison::Eq, value, &other, ty, span);
        }
        if self.types.scalar(value.ty).is_none() {
            return if self.is_spark() {
                unsupported("a subtype test on a composite value", span)
            } else {
                self.mismatch(value, "a scalar")
            };
        }
        let mut term = value.term();
        if let Some(Entity::Type(ty)) = self.entity(choice)
            && self
                .types
                .scalar(ty)
                .is_some_and(|scalar| scalar.interval(span).is_none())
        {
            self.expect(value, ty)?;
            let range = self.types.core(ty).range;
            return Ok(if range.is_unbounded() {
                defined_term(&term)
            } else {
                term.lies_in(&range)
            });
        }
        let Interval { low, high } = match self.types.is_universal(value.ty) {
            true => {
                let range = self.discrete(choice, None)?;
                self.expect(value, range.ty)?;
                // GNAT converts it before the test.
                if !value.is_static {
                    term = self.adapted(value, range.ty);
                }
                range.mark.map_or(range.interval.clone(), |mark| {
                    self.require_inside(&range.interval, mark, span)
                })
            }
            false => self.range_of(choice, value.ty)?.interval,
        };
        // Both ends are evaluated.
        let connective = if can_fail(&high) {
            Connective::StrictAnd
        } else {
            Connective::And
        };
        Ok(low
            .compare(Comparison::Le, term.clone())
            .connect(connective, bare(&term).compare(Comparison::Le, high)))
    }

    pub fn connective(
        &mut self,
        operator: Operator,
        left: &'a Expression,
        right: &'a Expression,
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        let guards = self.context.assertion && !self.is_spark();
        let connective = match operator {
            Operator::AndThen => Connective::And,
            Operator::OrElse => Connective::Or,
            Operator::And if guards => Connective::And,
            Operator::Or if guards => Connective::Or,
            Operator::Implies | Operator::Iff if !self.context.assertion => {
                return self.only_in_assertions(
                    if operator == Operator::Iff {
                        "`<=>`"
                    } else {
                        "`=>`"
                    },
                    span,
                );
            }
            Operator::Implies => Connective::Implies,
            _ => return self.strict(operator, left, right, hint, span),
        };
        let left = self.condition(left)?;
        let formula = self.short_circuit(connective, left, |this| this.condition(right))?;
        Ok(Value::boolean(&formula.placed(span)))
    }

    fn strict(
        &mut self,
        operator: Operator,
        left: &'a Expression,
        right: &'a Expression,
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        let (left, right, ty) =
            self.operands(left, right, hint.filter(|&ty| self.types.is_integer(ty)))?;
        let (bits, connective) = match operator {
            Operator::And => (Binary::BitAnd, Connective::StrictAnd),
            Operator::Or => (Binary::BitOr, Connective::StrictOr),
            _ => (Binary::BitXor, Connective::Iff),
        };
        if operator != Operator::Iff && self.types.scalar(ty).is_some_and(|scalar| scalar.modular) {
            return self.arithmetic(bits, &left, &right, ty, span);
        }
        let (a, b) = (self.boolean_operand(&left)?, self.boolean_operand(&right)?);
        let formula = match (truth(&a).zip(truth(&b)), connective) {
            (Some((a, b)), Connective::StrictAnd) => Formula::truth(a && b, span),
            (Some((a, b)), Connective::StrictOr) => Formula::truth(a || b, span),
            _ => a.connect(connective, b).placed(span),
        };
        Ok(Value {
            ty,
            ..Value::boolean(&if operator == Operator::Xor {
                not(&formula)
            } else {
                formula
            })
        })
    }

    pub fn boolean_operand(&self, value: &Value) -> Checked<Formula> {
        if self.is_spark() && self.types.array(value.ty).is_some() {
            return unsupported("a logical operator on arrays", value.span);
        }
        self.truth_of(value)
    }

    /// Lowers `right` so that it is evaluated only when `left` does not settle the answer.
    fn short_circuit(
        &mut self,
        connective: Connective,
        left: Formula,
        right: impl FnOnce(&mut Self) -> Checked<Formula>,
    ) -> Checked<Formula> {
        let (mut commands, right) = self.isolated(right)?;
        let goes_on = |left: &Formula| {
            if connective == Connective::Or {
                not(left)
            } else {
                left.clone()
            }
        };
        if commands.is_empty() {
            return Ok(left.connect(connective, right));
        }
        if checks(&commands).is_some() {
            self.emit_if(&goes_on(&left), commands);
            return Ok(left.connect(connective, right));
        }
        let span = left.span;
        let holder = self.temporary("test", TypeId::BOOLEAN, span)?;
        let held = holder.value(self.context.moment, span).formula();
        self.commands.push(Command::assign(
            holder.variables[0],
            Value::boolean(&left).term(),
            span,
        ));
        commands.push(Command::assign(
            holder.variables[0],
            Value::boolean(&right).term(),
            right.span,
        ));
        self.emit_if(&goes_on(&held), commands);
        Ok(held)
    }

    pub fn only_in_assertions<T>(&self, what: &str, span: Span) -> Checked<T> {
        Err(Diagnostic::error(
            "placement",
            span,
            format!("{what} can stand only in an assertion"),
        )
        .into())
    }
}

//! Arithmetic, comparisons, connectives and membership.

use super::Flattener;
use super::code::demands;
use super::subtypes::root_integer;
use super::value::Value;
use crate::ir::{
    Binary, Command, Comparison, Connective, Formula, FormulaKind, Kind, Term, TermKind, Unary,
};
use crate::lang::ada::terms::{bare, can_fail, compare, defined_term, not, subtract, truth};
use crate::lang::ada::typed::{Expression, Range, RangeKind, Rule, TypeId};
use crate::lang::shared::{Checked, fold};
use crate::source::Span;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

impl Flattener<'_> {
    pub(super) fn unary(
        &mut self,
        node: &Expression,
        operator: Unary,
        operand: &Expression,
    ) -> Checked<Value> {
        let operand = self.term(operand)?;
        let result = match operand.as_number() {
            Some(number) => Term::number(operator.apply(number), node.span),
            None => Term::new(TermKind::Unary(operator, operand), node.span),
        };
        let result = self.wrapped(result, node.ty)?;
        Ok(self.machine_number(node, result))
    }

    pub(super) fn binary(
        &mut self,
        node: &Expression,
        operator: Binary,
        left: &Expression,
        right: &Expression,
    ) -> Checked<Value> {
        let [left, right] = self.operands(left, right)?.map(|it| it.term());
        let check = node.check(Rule::RightOperand);
        let is_allowed = |number: &BigInt| match operator {
            Binary::Power => !number.is_negative(),
            _ => !operator.divides() || !number.is_zero(),
        };
        let known_right = right.as_number().filter(|it| is_allowed(it)).cloned();
        let result = match (left.as_number(), &known_right) {
            (Some(left), Some(right)) => {
                Term::number(fold(operator, left, right, node.span)?, node.span)
            }
            _ => applied(operator, left, right).placed(node.span),
        };
        match known_right {
            Some(_) => self.code.settle(check),
            None => self.code.carry(check, &result),
        }
        let modulus = self.tree.types.modulus(node.ty);
        let stays_inside = match operator {
            Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Power => false,
            // Only the least value divided by -1 leaves its type.
            Binary::Quot => modulus.is_some() || known_right.is_some_and(|it| it != (-1).into()),
            Binary::BitOr | Binary::BitXor => modulus.is_some_and(|it| is_mask(&(it - 1))),
            _ => true,
        };
        if stays_inside {
            self.code.settle(node.check(Rule::Overflow));
            return Ok(Value::scalar(node.ty, result));
        }
        let result = self.wrapped(result, node.ty)?;
        Ok(self.machine_number(node, result))
    }

    /// The exact result of an operation, reduced if its type is modular.
    fn wrapped(&self, exact: Term, ty: TypeId) -> Checked<Term> {
        let span = exact.span;
        Ok(match (self.tree.types.modulus(ty), exact.as_number()) {
            (None, _) => exact,
            (Some(modulus), Some(it)) => Term::number(fold(Binary::Mod, it, &modulus, span)?, span),
            (Some(modulus), None) => exact.binary(Binary::Mod, Term::number(modulus, span)),
        })
    }

    /// The result, which has to fit its base type if the node can overflow.
    pub(super) fn machine_number(&mut self, node: &Expression, result: Term) -> Value {
        let Some(check) = node.check(Rule::Overflow) else {
            return Value::scalar(node.ty, result);
        };
        let base = match node.ty {
            TypeId::UNIVERSAL => root_integer(64),
            ty => self.subtypes.base(ty),
        };
        Value::scalar(
            node.ty,
            self.confined(Some(check), Kind::Overflow, base, result),
        )
    }

    pub(super) fn negation(&mut self, node: &Expression, operand: &Expression) -> Checked<Value> {
        if let Some(modulus) = self.tree.types.modulus(node.ty) {
            let all_ones = Term::number(modulus - 1, node.span);
            return Ok(Value::scalar(
                node.ty,
                subtract(&all_ones, &self.term(operand)?),
            ));
        }
        let formula = self.formula(operand)?;
        Ok(Value::boolean(&match truth(&formula) {
            Some(holds) => Formula::truth(!holds, node.span),
            None => Formula::new(FormulaKind::Not(formula), node.span),
        }))
    }

    pub(super) fn comparison(
        &mut self,
        how: Comparison,
        left: &Expression,
        right: &Expression,
        span: Span,
    ) -> Checked<Value> {
        let [left, right] = self.operands(left, right)?;
        Ok(Value::boolean(
            &self.compared(how, &left, &right, span)?.placed(span),
        ))
    }

    fn compared(&mut self, how: Comparison, a: &Value, b: &Value, span: Span) -> Checked<Formula> {
        let types = &self.tree.types;
        let is_formula = |value: &Value| matches!(value.term().kind(), TermKind::If(..));
        let is_equality = matches!(how, Comparison::Eq | Comparison::Ne);
        let equal = if types.scalar(a.ty).is_none() {
            self.equal(a, b, span)?
        } else if is_equality && types.is_boolean(a.ty) && (is_formula(a) || is_formula(b)) {
            a.formula().connect(Connective::Iff, b.formula())
        } else {
            let (a, b) = (a.term(), b.term());
            // The conditions of mSPARK show each comparison as it was written.
            let folds = self.tree.is_spark() && a.as_number().and(b.as_number()).is_some();
            return Ok(if folds {
                compare(&a, how, &b)
            } else {
                a.compare(how, b)
            });
        };
        Ok(if how == Comparison::Eq {
            equal
        } else {
            not(&equal)
        })
    }

    pub(super) fn membership(
        &mut self,
        tested: &Expression,
        choices: &[Range],
        span: Span,
    ) -> Checked<Value> {
        let value = self.value(tested)?;
        let mut holds = self.is_chosen(&value, &choices[0])?;
        let value = value.bare();
        for choice in &choices[1..] {
            let next = self.is_chosen(&value, choice)?;
            // GNAT makes some checks of a later choice before it tries the first.
            let either = if can_fail(&next) {
                Connective::StrictOr
            } else {
                Connective::Or
            };
            holds = holds.connect(either, next);
        }
        self.within_size(Value::boolean(&holds.placed(span)))
    }

    fn is_chosen(&mut self, value: &Value, choice: &Range) -> Checked<Formula> {
        if let RangeKind::Single(other) = &*choice.kind {
            let other = self.value(other)?;
            return self.compared(Comparison::Eq, value, &other, choice.span);
        }
        let term = value.term();
        if let RangeKind::Subtype = *choice.kind {
            let extent = self.subtypes.extent(choice.ty, choice.span)?;
            if extent.range.is_unbounded() && extent.dynamic.is_none() {
                return Ok(defined_term(&term));
            } else if extent.interval(choice.span).is_none() {
                return Ok(term.lies_in(&extent.range));
            }
        }
        let range = self.interval(choice)?;
        // Both ends are evaluated.
        let both = if can_fail(&range.high) {
            Connective::StrictAnd
        } else {
            Connective::And
        };
        let below = bare(&term).compare(Comparison::Le, range.high);
        Ok(range.low.compare(Comparison::Le, term).connect(both, below))
    }

    pub(super) fn connective(
        &mut self,
        how: Connective,
        left: &Expression,
        right: &Expression,
        span: Span,
    ) -> Checked<Value> {
        if let Connective::And | Connective::Or | Connective::Implies = how {
            let left = self.formula(left)?;
            return Ok(Value::boolean(
                &self.short_circuit(how, left, right)?.placed(span),
            ));
        }
        let [left, right] = self.operands(left, right)?.map(|it| it.formula());
        Ok(Value::boolean(
            &match (how, truth(&left).zip(truth(&right))) {
                (Connective::StrictAnd, Some((a, b))) => Formula::truth(a && b, span),
                (Connective::StrictOr, Some((a, b))) => Formula::truth(a || b, span),
                _ => left.connect(how, right).placed(span),
            },
        ))
    }

    /// `right` is evaluated only when `left` does not settle the answer.
    fn short_circuit(
        &mut self,
        how: Connective,
        left: Formula,
        right: &Expression,
    ) -> Checked<Formula> {
        let (mut commands, right) = self.isolated(|this| this.formula(right))?;
        let goes_on = |left: &Formula| {
            if how == Connective::Or {
                not(left)
            } else {
                left.clone()
            }
        };
        if demands(&commands).is_some() {
            self.code.emit_if(&goes_on(&left), commands);
            return Ok(left.connect(how, right));
        }
        let holder = self.stored("test", &Value::boolean(&left))?;
        let held = holder.value(self.context.moment, left.span).formula();
        let answer = Value::boolean(&right).term();
        commands.push(Command::assign(holder.variables[0], answer, right.span));
        self.code.emit_if(&goes_on(&held), commands);
        Ok(held)
    }
}

/// A mask is written as a remainder, which is the form that stored proofs know.
fn applied(operator: Binary, left: Term, right: Term) -> Term {
    let modulus = |term: &Term| {
        let mask = term
            .as_number()
            .filter(|it| operator == Binary::BitAnd && is_mask(it))?;
        Some(Term::number(mask + 1, term.span))
    };
    match (modulus(&left), modulus(&right)) {
        (_, Some(modulus)) => left.binary(Binary::Mod, modulus),
        (Some(modulus), _) => right.binary(Binary::Mod, modulus),
        _ => left.binary(operator, right),
    }
}

/// Whether it is one less than a power of two.
fn is_mask(number: &BigInt) -> bool {
    !number.is_negative() && (number & (number + 1u8)).is_zero()
}

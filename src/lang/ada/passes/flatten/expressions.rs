//! Expressions in general, and where each kind is flattened.

use super::code::{demands, term_after};
use super::value::{Binding, Value};
use super::{Context, Flattener, unsupported};
use crate::ir::{Formula, Kind, Moment, Term};
use crate::lang::ada::terms::{can_fail, truth};
use crate::lang::ada::typed::{Expression, ExpressionKind, ObjectId, Rule, When};
use crate::lang::shared::Checked;
use crate::source::Span;

impl Flattener<'_> {
    pub(super) fn value(&mut self, node: &Expression) -> Checked<Value> {
        use ExpressionKind::*;
        let span = node.span;
        let value = match &*node.kind {
            Convert(how, operand) => return self.conversion(node, *how, operand),
            Refused(error) => return Err(error.clone()),
            Number(number) => self.machine_number(node, Term::number(number.clone(), span)),
            Object(object) => self.object(*object, span)?,
            Field(record, field) => self.selected(record, *field)?,
            Element(array, indices) => self.indexed(node, array, indices)?,
            Slice(array, range) => self.sliced(node, array, range)?,
            End(end, range) => Value::scalar(node.ty, self.end(*end, range)?),
            Call(call) => self.function_call(node, call)?,
            Expanded(call, pre, body) => self.expansion(node, call, pre, body)?,
            Unary(operator, operand) => self.unary(node, *operator, operand)?,
            Binary(operator, left, right) => self.binary(node, *operator, left, right)?,
            Compare(how, left, right) => self.comparison(*how, left, right, span)?,
            Not(operand) => self.negation(node, operand)?,
            Connect(how, left, right) => self.connective(*how, left, right, span)?,
            Member(tested, choices) => self.membership(tested, choices, span)?,
            Concatenate(left, right) => self.concatenation(node, left, right)?,
            If(arms, otherwise) => self.if_expression(node, arms, otherwise)?,
            Case(selector, arms) => self.case_expression(node, selector, arms)?,
            Quantified(how, iteration, body) => self.quantified(*how, iteration, body, span)?,
            Unbounded(how, variable, body) => self.unbounded(*how, *variable, body, span)?,
            Record(components) => self.record_aggregate(node, components)?,
            Array(_) => self.array_aggregate(node)?,
            Delta(base, changes) => self.delta(node, base, changes)?,
            Earlier(when, prefix) => self.earlier(*when, prefix)?,
            Filling(unfinished, assertion) => {
                let formula = self.assertion(assertion)?;
                Value::boolean(&self.guarded(formula, unfinished)?)
            }
            Position(renaming, place) => {
                Value::scalar(node.ty, self.position(*renaming, *place, span)?)
            }
            Again(inner) => self.again(inner)?,
            Provided(kind, proviso, inner) => self.provided(node, *kind, proviso, inner)?,
        };
        Ok(value.placed(span))
    }

    pub(super) fn term(&mut self, scalar: &Expression) -> Checked<Term> {
        Ok(self.value(scalar)?.term())
    }

    pub(super) fn formula(&mut self, condition: &Expression) -> Checked<Formula> {
        Ok(self.value(condition)?.formula())
    }

    /// With all its checks made now, so that it can be used any number of times, or not at all.
    pub(super) fn settled(&mut self, expression: &Expression) -> Checked<Value> {
        let value = self.value(expression)?;
        Ok(self.settle(value))
    }

    pub(super) fn settle(&mut self, value: Value) -> Value {
        if self.tree.types.scalar(value.ty).is_some() {
            return Value::scalar(value.ty, self.code.evaluated(&value.term()));
        }
        // The fields of a record share the checks of the indices that led to it.
        if self.subtypes.ranks(value.ty).first() == Some(&0) {
            self.code.evaluated(&value.strands[0].at(&[]));
        }
        value.bare().detached()
    }

    /// Two operands. The checks of the first come before any call in the second.
    pub(super) fn operands(
        &mut self,
        left: &Expression,
        right: &Expression,
    ) -> Checked<[Value; 2]> {
        let (before_left, mut left) = self.isolated(|this| this.value(left))?;
        let (before_right, right) = self.isolated(|this| this.value(right))?;
        self.code.commands.extend(before_left);
        let is_scalar = self.tree.types.scalar(left.ty).is_some();
        if is_scalar && demands(&before_right).is_none() && can_fail(&left.term()) {
            left = self.settle(left);
        }
        self.code.commands.extend(before_right);
        Ok([left, right])
    }

    pub(super) fn object(&mut self, object: ObjectId, span: Span) -> Checked<Value> {
        match self.objects.get(&object) {
            Some(Ok(Binding::Place(place))) => Ok(place.value(self.context.moment, span)),
            // Each use is a node of its own, so that the ledger can tell them apart.
            Some(Ok(Binding::Value(value))) if self.tree.types.scalar(value.ty).is_some() => Ok(
                Value::scalar(value.ty, Term::new(value.term().kind().clone(), span)),
            ),
            Some(Ok(Binding::Value(value))) => Ok(value.clone()),
            Some(Err(error)) => Err(error.clone()),
            None => {
                let name = &self.tree[object].name.text;
                unsupported(&format!("the use of `{name}` without its value"), span)
            }
        }
    }

    fn earlier(&mut self, when: When, prefix: &Expression) -> Checked<Value> {
        let moment = match when {
            When::Entry => Moment::OLD,
            When::Before(repeated) => self.label(repeated, prefix.span)?.entry(),
        };
        self.frame.looks_back |= when == When::Entry;
        let context = Context {
            moment,
            ..self.context
        };
        Ok(self.within(context, |this| this.value(prefix))?.detached())
    }

    /// Its other evaluation makes its checks, so only calls have to precede it.
    fn again(&mut self, inner: &Expression) -> Checked<Value> {
        let (commands, value) = self.isolated(|this| this.value(inner))?;
        match demands(&commands) {
            Some(_) => self.code.ledger.excuse(commands),
            None => self.code.commands.extend(commands),
        }
        Ok(value.bare())
    }

    fn provided(
        &mut self,
        node: &Expression,
        kind: Kind,
        proviso: &Expression,
        inner: &Expression,
    ) -> Checked<Value> {
        let (check, proviso) = (
            node.check(Rule::Proviso),
            self.formula(proviso)?.placed(node.span),
        );
        let is_plain = truth(&proviso) == Some(true) || check.is_none();
        if is_plain || self.tree.types.scalar(node.ty).is_none() {
            self.code.check(check, kind, proviso, node.span);
            return self.value(inner);
        }
        let value = self.value(inner)?;
        let term = term_after(&vec![(kind, proviso)], value.term());
        self.code.carry(check, &term);
        Ok(Value {
            place: value.place,
            ..Value::scalar(value.ty, term)
        })
    }
}

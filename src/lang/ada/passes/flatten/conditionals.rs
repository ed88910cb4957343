//! `if` and `case` expressions, and the tests of any `case`.

use super::Flattener;
use super::code::{Preceded, demands};
use super::value::{Cells, Value};
use crate::ir::{CommandKind, Formula, Kind, Literals, Moment, Role, Term};
use crate::lang::ada::terms::{Interval, any, bare_formula, choose, defined, not, truth};
use crate::lang::ada::typed::{Alternative, Conversion, Expression, ExpressionKind, Rule, TypeId};
use crate::lang::shared::Checked;

impl Flattener<'_> {
    pub(super) fn if_expression(
        &mut self,
        node: &Expression,
        arms: &[(Expression, Expression)],
        otherwise: &Expression,
    ) -> Checked<Value> {
        let tests = arms
            .iter()
            .map(|(test, _)| self.isolated(|this| this.formula(test)));
        let tests = tests.collect::<Checked<_>>()?;
        self.chain(
            node,
            tests,
            arms.iter().map(|(_, value)| value).chain([otherwise]),
        )
    }

    pub(super) fn case_expression(
        &mut self,
        node: &Expression,
        selector: &Expression,
        arms: &[Alternative<Expression>],
    ) -> Checked<Value> {
        let tests = self.case_tests(selector, arms)?;
        self.chain(node, tests, arms.iter().map(|arm| &arm.body))
    }

    /// The test of each alternative but the last, which takes what is left.
    pub(super) fn case_tests<T>(
        &mut self,
        selector: &Expression,
        arms: &[Alternative<T>],
    ) -> Checked<Vec<Preceded<Formula>>> {
        let (mut term, span) = (self.term(selector)?, selector.span);
        let is_converted = matches!(
            *selector.kind,
            ExpressionKind::Convert(how, _) if how != Conversion::Brackets
        );
        if !is_converted {
            let subtype = self.subtypes.core(selector.ty, span)?;
            term = self.confined(selector.check(Rule::Range), Kind::Range, subtype, term);
        }
        let term = self.code.evaluated(&term);
        let test = |arm: &Alternative<T>| {
            let choices = arm.choices.iter().map(|(low, high)| Interval {
                low: Term::number(low.clone(), arm.span),
                high: Term::number(high.clone(), arm.span),
            });
            (
                Vec::new(),
                any(choices.map(|it| it.contains(&term)), span).placed(arm.span),
            )
        };
        Ok(arms[..arms.len() - 1].iter().map(test).collect())
    }

    /// The last value has no test.
    fn chain<'e>(
        &mut self,
        node: &Expression,
        tests: Vec<Preceded<Formula>>,
        values: impl Iterator<Item = &'e Expression>,
    ) -> Checked<Value> {
        let values = values.map(|value| self.isolated(|this| this.value(value)));
        let mut values = values.collect::<Checked<Vec<_>>>()?;
        let mut rest = values.remove(values.len() - 1);
        for ((before, test), yes) in tests.into_iter().zip(values).rev() {
            rest = self.isolated(|this| {
                this.code.commands.extend(before);
                this.either(node, &test, yes, rest)
            })?;
        }
        self.code.commands.extend(rest.0);
        Ok(rest.1.detached())
    }

    fn either(
        &mut self,
        node: &Expression,
        test: &Formula,
        yes: Preceded<Value>,
        no: Preceded<Value>,
    ) -> Checked<Value> {
        if let Some(holds) = truth(test) {
            let (taken, dead) = if holds { (yes, no) } else { (no, yes) };
            let cells = self.general_cells(&dead.1).into_iter();
            self.code.excuse(cells.map(|it| it.cell));
            self.code.ledger.excuse(dead.0);
            self.code.commands.extend(taken.0);
            return Ok(taken.1);
        }
        if demands(&yes.0).is_none() || demands(&no.0).is_none() {
            return self.branch(node, test, [yes, no]);
        }
        self.code.emit_if(test, yes.0);
        self.code.emit_if(&not(test), no.0);
        let (yes, no) = (yes.1, no.1);
        if self.tree.types.scalar(node.ty).is_some() {
            let term = choose(test, || yes.term(), || no.term());
            return Ok(Value::scalar(node.ty, term.placed(node.span)));
        }
        self.code
            .require(Kind::Range, defined(test.clone()), test.span);
        let test = bare_formula(test);
        let end = |yes: &Term, no: &Term| match yes == no {
            true => yes.clone(),
            false => choose(&test, || yes.clone(), || no.clone()),
        };
        let bounds = yes.bounds.iter().zip(&no.bounds).map(|(yes, no)| Interval {
            low: end(&yes.low, &no.low),
            high: end(&yes.high, &no.high),
        });
        let bounds = bounds.collect();
        let strands = yes.strands.into_iter().zip(no.strands).map(|(yes, no)| {
            let test = test.clone();
            Cells::new(move |indices| choose(&test, || yes.at(indices), || no.at(indices)))
        });
        Ok(Value::new(node.ty, bounds, strands.collect(), node.span))
    }

    /// A conditional with calls in it is an `if` statement that stores the chosen value.
    fn branch(
        &mut self,
        node: &Expression,
        test: &Formula,
        arms: [Preceded<Value>; 2],
    ) -> Checked<Value> {
        let (span, bounds) = (node.span, &arms[0].1.bounds);
        let is_integer =
            self.tree.types.scalar(node.ty).map(|it| &it.literals) == Some(&Literals::Numbers);
        // The intermediate results of mSPARK have no range.
        let ty = if is_integer && !self.tree.is_spark() {
            TypeId::UNIVERSAL
        } else {
            node.ty
        };
        let is_fixed = |it: &Interval| self.is_fixed(&it.low) && self.is_fixed(&it.high);
        let holder = if *bounds == arms[1].1.bounds && bounds.iter().all(is_fixed) {
            self.variables("chosen", (ty, bounds.clone()), Role::Temporary, span)?
                .into()
        } else {
            self.with_held_bounds("chosen", ty, Role::Temporary, span)?
        };
        self.own(&holder.variables().collect::<Vec<_>>());
        let [yes, no] = arms.map(|(commands, value)| {
            self.isolated(|this| {
                this.code.commands.extend(commands);
                this.give(&holder, &value, "chosen", value.span)
            })
        });
        self.code.emit(
            CommandKind::If(test.clone(), yes?.0.into(), no?.0.into()),
            span,
        );
        Ok(holder.place.value(Moment::NOW, span))
    }
}

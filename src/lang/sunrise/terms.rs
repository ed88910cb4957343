//! Numeric expressions.
//!
//! Every operand is evaluated, so it is known beforehand which increments a command performs. They
//! are all done first, and a read then takes off those that stand to its right: `y := x + ++x`
//! becomes `x := x + 1; y := (x - 1) + x`.

use super::Lowering;
use super::grammar::{Pair, Rule};
use super::scope::{Place, spelling};
use crate::ir::{Binary, Binder, Command, Term};
use crate::lang::shared::number;
use crate::lang::shared::tree::first;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::sync::LazyLock;

/// Loosest first.
static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::plus) | left(Rule::minus))
        .op(left(Rule::times))
});

impl Lowering<'_> {
    /// The commands that perform the increments inside `pair`, whose terms must be lowered next,
    /// from left to right.
    pub fn increments(&mut self, pair: &Pair) -> Vec<Command> {
        self.ahead.clear();
        let increments = pair
            .clone()
            .into_inner()
            .flatten()
            .filter(|part| part.as_rule() == Rule::increment);
        let perform = |increment: Pair| {
            let (symbol, span) = (
                self.resolve(&first(&increment), Place::Code)?,
                self.text.span(&increment),
            );
            *self.ahead.entry(symbol.variable).or_default() += 1;
            let next =
                Term::read(symbol, Vec::new(), span).binary(Binary::Add, Term::number(1, span));
            Some(Command::assign(symbol.variable, next, span))
        };
        increments.filter_map(perform).collect()
    }

    pub fn term(&mut self, pair: &Pair, place: Place) -> Term {
        let span = self.text.span(pair);
        let lowered = match pair.as_rule() {
            Rule::term => Some(
                OPERATORS
                    .map_primary(|factor| self.term(&factor, place))
                    .map_infix(|left, sign, right| arithmetic(left, sign.as_rule(), right))
                    .parse(pair.clone().into_inner()),
            ),
            Rule::number => {
                let value =
                    number(pair.as_str(), 10, span).map_err(|error| self.diagnostics.push(*error));
                value.ok().map(|value| Term::number(value, span))
            }
            Rule::name | Rule::logical => self.read(pair, place),
            Rule::increment => self.increment(pair, place),
            _ => Some(self.term(&first(pair), place)),
        };
        lowered
            .unwrap_or_else(|| Term::number(0, span))
            .placed(span)
    }

    fn increment(&mut self, increment: &Pair, place: Place) -> Option<Term> {
        let name = first(increment);
        if place != Place::Code {
            let help = format!("the next number is `{} + 1`", name.as_str());
            self.error(
                "syntax",
                increment,
                "an assertion cannot change a variable",
                help,
            );
            return None;
        }
        let variable = self.resolve(&name, place)?.variable;
        self.ahead.entry(variable).and_modify(|count| *count -= 1);
        self.read(&name, place)
    }

    fn read(&mut self, name: &Pair, place: Place) -> Option<Term> {
        let (binder, span) = (Binder::from(spelling(name)), self.text.span(name));
        if self.binders.contains(&binder)
            || self
                .closed
                .as_mut()
                .map(|free| free.insert(binder.clone()))
                .is_some()
        {
            return Some(Term::bound(binder, span));
        }
        let symbol = self.resolve(name, place)?;
        let last = Term::read(symbol, Vec::new(), span);
        Some(match self.ahead.get(&symbol.variable) {
            Some(&count) if count > 0 => arithmetic(last, Rule::minus, Term::number(count, span)),
            _ => last,
        })
    }
}

fn arithmetic(left: Term, sign: Rule, right: Term) -> Term {
    let span = left.span.to(right.span);
    let exact = |operator| left.binary(operator, right).placed(span);
    match sign {
        Rule::plus => exact(Binary::Add),
        Rule::times => exact(Binary::Multiply),
        _ => Term::number(0, span).binary(Binary::Max, exact(Binary::Subtract)),
    }
}

//! Loops as people write them, defined by simpler commands exactly as in `coq/Core/Derived.v`.

use super::{
    Binary, Block, Command, CommandKind, Comparison, Counter, Derived, Formula, Kind, Moment,
    Repeat, Term, Variant,
};
use crate::source::Span;
use std::sync::Arc;

impl Derived {
    pub fn into_command(self, span: Span) -> Command {
        let one = |kind| Block::from([Command::new(kind, span)]);
        let unless = |test: Formula, round: Block| {
            one(CommandKind::If(
                test,
                round,
                one(CommandKind::Exit(self.label)),
            ))
        };
        let mut parts = self.parts.clone();
        let mut commands = Vec::new();
        match &self.repeat {
            Repeat::Always => {}
            Repeat::While(test) => parts.body = unless(test.clone(), parts.body),
            Repeat::For(counter) => {
                let walk = Walk::new(counter, self.label.entry());
                commands.push(Command::new(
                    CommandKind::Assert(Kind::Range, vec![counter.fits()]),
                    counter.span,
                ));
                commands.push(Command::assign(
                    counter.variable,
                    walk.first.clone(),
                    counter.span,
                ));
                let step = Command::assign(counter.variable, walk.step(), counter.span);
                let round = [Command::new(CommandKind::Group(parts.body), span), step];
                parts.body = unless(walk.before(&walk.current, &walk.last), round.into());
                parts.invariant.insert(0, walk.bounds());
                parts.variant.get_or_insert_with(|| Variant {
                    terms: vec![walk.left()],
                    span: counter.span,
                });
            }
        }
        commands.push(Command::new(CommandKind::Loop(parts), span));
        let meaning = one(CommandKind::Labelled(
            self.label,
            one(CommandKind::Remember(self.label.entry(), commands.into())),
        ));
        Command::new(CommandKind::Derived(Arc::new(self), meaning), span)
    }
}

impl Counter {
    fn fits(&self) -> Formula {
        let inside = |end: &Term| end.at(Moment::NOW).lies_in(&self.within.range);
        let not_empty = self.low.clone().compare(Comparison::Le, self.high.clone());
        not_empty
            .implies(inside(&self.low).and(inside(&self.high)))
            .placed(self.span)
    }
}

/// A counter's range in the order in which it is run through.
struct Walk<'a> {
    counter: &'a Counter,
    current: Term,
    first: Term,
    last: Term,
}

impl<'a> Walk<'a> {
    fn new(counter: &'a Counter, entry: Moment) -> Self {
        let (low, high) = (counter.low.at(entry), counter.high.at(entry));
        let (first, last) = if counter.reverse {
            (high, low)
        } else {
            (low, high)
        };
        Walk {
            counter,
            current: Term::read(counter.variable.at(Moment::NOW), Vec::new(), counter.span),
            first,
            last,
        }
    }

    fn ordered(&self, earlier: &Term, later: &Term) -> (Term, Term) {
        if self.counter.reverse {
            (later.clone(), earlier.clone())
        } else {
            (earlier.clone(), later.clone())
        }
    }

    fn before(&self, earlier: &Term, later: &Term) -> Formula {
        let (smaller, larger) = self.ordered(earlier, later);
        smaller
            .compare(Comparison::Le, larger)
            .placed(self.counter.span)
    }

    fn after(&self, term: &Term) -> Term {
        let operator = if self.counter.reverse {
            Binary::Subtract
        } else {
            Binary::Add
        };
        term.clone()
            .binary(operator, Term::number(1, self.counter.span))
    }

    fn step(&self) -> Term {
        self.after(&self.current)
    }

    fn left(&self) -> Term {
        let (smaller, larger) = self.ordered(&self.current, &self.last);
        larger.binary(Binary::Subtract, smaller)
    }

    /// Over an empty range the counter stays at the start.
    fn bounds(&self) -> Formula {
        let at_start = self
            .current
            .clone()
            .compare(Comparison::Eq, self.first.clone());
        let not_past = self.before(&self.current, &self.after(&self.last));
        self.before(&self.first, &self.current)
            .and(not_past.or(at_start))
    }
}

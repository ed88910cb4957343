//! The form that a loop takes in the core. One whose invariant stands among its statements is rotated until the
//! invariant is at its head, and a short `for` with none is unrolled.

use super::Lowering;
use super::loops::Enclosing;
use super::pending::{Preceded, checks, formula_after};
use crate::ir::{
    Command, CommandKind, Comparison, Counter, Derived, Formula, Kind, Label, Loop, Moment, Repeat,
    Term, Variant,
};
use crate::lang::ada::terms::{
    Interval, bare, bare_formula, can_fail, compare, defined_term, not, plus, subtract,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use num_traits::ToPrimitive;

/// A `for` loop with no invariant is unrolled up to this many rounds, as by GNATprove.
const MOST_ROUNDS: usize = 20;

/// No loop is unrolled to more commands than this, or rotated to a hundred times as many.
const MOST_COMMANDS: usize = 2_000;

pub enum Head {
    Always,
    While(Preceded<Formula>),
    For(Counter),
}

impl<'a> Lowering<'a> {
    pub fn assemble(
        &mut self,
        head: Head,
        enclosing: Enclosing,
        mut body: Vec<Command>,
        span: Span,
    ) -> Checked<()> {
        let Enclosing {
            label,
            entry,
            mut invariant,
            variant,
            middle,
            ..
        } = enclosing;
        if !self.frame.dynamic.is_empty() {
            let written = self.program.writes(&body);
            let kept = self
                .frame
                .dynamic
                .iter()
                .filter(|(variable, _)| written.contains(variable));
            invariant.splice(..0, kept.map(|(_, inside)| inside.clone()));
        }
        let head = match head {
            Head::While((before, test)) => match checks(&before) {
                Some(checks) => Head::While((Vec::new(), formula_after(&checks, test))),
                None => Head::While((before, test)),
            },
            other => other,
        };
        match &head {
            Head::For(counter) => {
                if self.is_spark() {
                    let claim = Command::new(
                        CommandKind::Assert(Kind::Assertion, invariant.clone()),
                        span,
                    );
                    let (before, after) = body.split_at(middle.unwrap_or(0));
                    self.findings.note_counter(
                        &self.program,
                        label,
                        counter,
                        &[before, &[claim], after].concat(),
                    );
                }
                self.emit_if(&compare(&counter.low, Comparison::Le, &counter.high), entry);
            }
            Head::While((before, test)) if before.is_empty() => self.emit_if(test, entry),
            _ => self.commands.extend(entry),
        }
        let size = Command::all(&body).take(100 * MOST_COMMANDS).count();
        let parts = |body: Vec<Command>| Loop {
            forgets: Vec::new(),
            invariant,
            variant,
            body: body.into(),
        };
        let commands = match (head, middle) {
            (_, Some(1..)) if size == 100 * MOST_COMMANDS => {
                return reject("limit", span, "these loops are nested too deeply");
            }
            (head, Some(middle)) => {
                let rest = body.split_off(middle);
                self.rotated(head, label, body, parts(rest), span)
            }
            (Head::For(counter), None)
                if self.is_spark()
                    && rounds(&counter).is_some_and(|rounds| rounds * size <= MOST_COMMANDS) =>
            {
                unrolled(&counter, body, span)
            }
            (head, None) => {
                let repeat = match head {
                    Head::Always => Repeat::Always,
                    Head::For(counter) => Repeat::For(counter),
                    Head::While((before, test)) if before.is_empty() => Repeat::While(test),
                    Head::While(test) => {
                        body.splice(..0, exit_unless(test, label));
                        Repeat::Always
                    }
                };
                self.commands.push(
                    Derived {
                        label,
                        repeat,
                        parts: parts(body),
                    }
                    .into_command(span),
                );
                return Ok(());
            }
        };
        let marked = Command::new(CommandKind::Remember(label.entry(), commands.into()), span);
        self.emit(CommandKind::Labelled(label, [marked].into()), span);
        Ok(())
    }

    /// `loop A; invariant; B end` is `A; loop invariant; B; A end`, with the test before each `A`.
    fn rotated(
        &mut self,
        head: Head,
        label: Label,
        first: Vec<Command>,
        mut parts: Loop,
        span: Span,
    ) -> Vec<Command> {
        // A variant is evaluated on the first arrival too.
        let measures = parts
            .variant
            .iter()
            .flat_map(|variant| &variant.terms)
            .filter(|term| can_fail(*term));
        parts
            .invariant
            .extend(measures.map(defined_term).collect::<Vec<_>>());
        let (start, step) = match head {
            Head::Always => (Vec::new(), Vec::new()),
            Head::While(test) => {
                if test.0.is_empty() {
                    self.findings
                        .tests
                        .insert(span, (bare_formula(&test.1), first.clone()));
                }
                (exit_unless(test.clone(), label), exit_unless(test, label))
            }
            Head::For(Counter {
                variable,
                reverse,
                low,
                high,
                span,
                ..
            }) => {
                let current = Term::read(variable.at(Moment::NOW), Vec::new(), span);
                let range = Interval {
                    low: low.at(label.entry()),
                    high: high.at(label.entry()),
                };
                let (from, last, left, step) = match reverse {
                    false => (&low, &range.high, subtract(&range.high, &current), 1),
                    true => (&high, &range.low, subtract(&current, &range.low), -1),
                };
                parts.invariant.insert(0, range.contains(&current));
                parts.variant.get_or_insert(Variant {
                    terms: vec![left],
                    span,
                });
                let round = |test: Formula, next: Term| {
                    [
                        exit_unless((Vec::new(), test), label),
                        vec![Command::assign(variable, next, span)],
                    ]
                    .concat()
                };
                let entered = low.clone().compare(Comparison::Le, high.clone());
                (
                    round(entered, bare(from)),
                    round(
                        current.clone().compare(Comparison::Ne, last.clone()),
                        plus(&current, step),
                    ),
                )
            }
        };
        parts.body = [parts.body.to_vec(), step, first.clone()].concat().into();
        [
            start,
            first,
            vec![Command::new(CommandKind::Loop(parts), span)],
        ]
        .concat()
    }
}

fn exit_unless((mut commands, test): Preceded<Formula>, label: Label) -> Vec<Command> {
    let exit = Command::new(CommandKind::Exit(label), test.span);
    commands.push(Command::new(
        CommandKind::If(not(&test), [exit].into(), [].into()),
        test.span,
    ));
    commands
}

fn rounds(counter: &Counter) -> Option<usize> {
    (counter.high.as_number()? - counter.low.as_number()? + 1u8)
        .to_usize()
        .filter(|rounds| (1..=MOST_ROUNDS).contains(rounds))
}

fn unrolled(counter: &Counter, body: Vec<Command>, span: Span) -> Vec<Command> {
    let round = Command::new(CommandKind::Group(body.into()), span);
    let rounds = (0..rounds(counter).unwrap_or(0) as i64).flat_map(|done| {
        let value = if counter.reverse {
            plus(&counter.high, -done)
        } else {
            plus(&counter.low, done)
        };
        [
            Command::assign(counter.variable, value, counter.span),
            round.clone(),
        ]
    });
    rounds.collect()
}

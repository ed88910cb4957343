//! Rotates each loop whose invariant stands among its statements, until it is at the head.
//!
//! `loop A; invariant; B end loop` becomes `A; loop invariant; B; A end loop`, with the test of a
//! `while` or the step of a `for` before each `A`.

use super::draft::{Draft, loop_block, rewrite_bodies};
use crate::ir::{
    Command, CommandKind, Comparison, Counter, Derived, Label, Loop, Moment, Node, Program, Repeat,
    Term, Variant,
};
use crate::lang::ada::terms::{
    Interval, bare, bare_formula, can_fail, defined_term, exit_unless, plus, subtract,
};
use crate::source::{Diagnostic, Span};

/// Each level of nesting doubles the size.
const MOST_COMMANDS: usize = 200_000;

pub fn run(draft: &mut Draft, diagnostics: &mut Vec<Diagnostic>) {
    if draft.middles.is_empty() {
        return;
    }
    rewrite_bodies(&mut draft.program, |program, command, _| {
        let (CommandKind::Derived(derived, _), span) = (&command.kind, command.span) else {
            return command;
        };
        match draft.middles.get(&derived.label) {
            None => command,
            Some(1..)
                if Command::all(&derived.parts.body)
                    .nth(MOST_COMMANDS)
                    .is_some() =>
            {
                let message = "these loops are nested too deeply";
                diagnostics.push(Diagnostic::error("limit", span, message));
                Command::new(CommandKind::Group([].into()), span)
            }
            Some(&middle) => {
                loop_block(derived.label, rotated(program, derived, middle, span), span)
            }
        }
    });
}

fn rotated(program: &Program, derived: &Derived, middle: usize, span: Span) -> Vec<Command> {
    let (first, rest) = derived.parts.body.split_at(middle);
    let mut parts = derived.parts.clone();
    // A variant is evaluated on the first arrival too.
    let measures = derived.parts.variant.iter().flat_map(|it| &it.terms);
    let failing = measures.filter(|term| can_fail(*term));
    parts.invariant.extend(failing.map(defined_term));
    let (start, step) = match &derived.repeat {
        Repeat::Always => (Vec::new(), Vec::new()),
        Repeat::While(test) => {
            let written = program.writes(first);
            if !Node::Formula(test)
                .symbols()
                .any(|it| written.contains(&it.variable))
            {
                parts.invariant.insert(0, bare_formula(test));
            }
            let exit = exit_unless(test, derived.label);
            (vec![exit.clone()], vec![exit])
        }
        Repeat::For(counter) => counted(counter, derived.label, &mut parts),
    };
    parts.body = [rest, &step, first].concat().into();
    let repeated = Command::new(CommandKind::Loop(parts), span);
    [&start, first, &[repeated]].concat()
}

/// What starts the first round and each later one. The loop learns the range of its counter.
fn counted(counter: &Counter, label: Label, parts: &mut Loop) -> (Vec<Command>, Vec<Command>) {
    let Counter { low, high, .. } = counter;
    let current = Term::read(counter.variable.at(Moment::NOW), Vec::new(), counter.span);
    let range = Interval {
        low: low.at(label.entry()),
        high: high.at(label.entry()),
    };
    let (from, last, left, step) = match counter.reverse {
        false => (low, &range.high, subtract(&range.high, &current), 1),
        true => (high, &range.low, subtract(&current, &range.low), -1),
    };
    parts.invariant.insert(0, range.contains(&current));
    parts.variant.get_or_insert(Variant {
        terms: vec![left],
        span: counter.span,
    });
    let round = |test, next| {
        let advance = Command::assign(counter.variable, next, counter.span);
        vec![exit_unless(&test, label), advance]
    };
    let entered = low.clone().compare(Comparison::Le, high.clone());
    let goes_on = current.clone().compare(Comparison::Ne, last.clone());
    (
        round(entered, bare(from)),
        round(goes_on, plus(&current, step)),
    )
}

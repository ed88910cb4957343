//! Unrolls each short `for` loop of SPARK that has no invariant, as GNATprove does.

use super::draft::{Draft, loop_block, rewrite_bodies};
use crate::ir::{Command, CommandKind, Counter, Derived, Repeat};
use crate::lang::ada::MOST_UNROLLED_ROUNDS;
use crate::lang::ada::terms::plus;
use crate::source::Span;
use num_traits::ToPrimitive;

/// No loop is unrolled to more commands than this.
const MOST_COMMANDS: usize = 2_000;

pub fn run(draft: &mut Draft) {
    if draft.unrollable.is_empty() {
        return;
    }
    rewrite_bodies(&mut draft.program, |_, command, _| match &command.kind {
        CommandKind::Derived(derived, _) if draft.unrollable.contains(&derived.label) => {
            unrolled(derived, command.span).unwrap_or(command)
        }
        _ => command,
    });
}

fn unrolled(derived: &Derived, span: Span) -> Option<Command> {
    let Repeat::For(counter) = &derived.repeat else {
        return None;
    };
    let (rounds, body) = (rounds(counter)?, &derived.parts.body);
    if Command::all(body).nth(MOST_COMMANDS / rounds).is_some() {
        return None;
    }
    let round = Command::new(CommandKind::Group(body.clone()), span);
    let commands = (0..rounds as i64).flat_map(|done| {
        let value = match counter.reverse {
            false => plus(&counter.low, done),
            true => plus(&counter.high, -done),
        };
        [
            Command::assign(counter.variable, value, counter.span),
            round.clone(),
        ]
    });
    Some(loop_block(derived.label, commands.collect(), span))
}

fn rounds(counter: &Counter) -> Option<usize> {
    let rounds = (counter.high.as_number()? - counter.low.as_number()? + 1u8).to_usize()?;
    (1..=MOST_UNROLLED_ROUNDS)
        .contains(&rounds)
        .then_some(rounds)
}

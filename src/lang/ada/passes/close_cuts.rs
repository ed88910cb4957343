//! Tells each cut what a proof forgets there: all that its sequence has written before it.

use super::draft::{Draft, rewrite_bodies};
use crate::ir::{Command, CommandKind};

pub fn run(draft: &mut Draft) {
    if draft.cuts.is_empty() {
        return;
    }
    rewrite_bodies(&mut draft.program, |program, mut command, earlier| {
        let place = command.span;
        if let (CommandKind::Cut(forgotten, _), Some(first)) =
            (&mut command.kind, draft.cuts.get(&place))
        {
            // A `declare` block has no block of its own in the core, so only places tell its start.
            let is_inside = |before: &&Command| {
                (*first..place).contains(&before.span) || before.span.start == first.start
            };
            let sequence: Vec<_> = earlier.iter().filter(is_inside).cloned().collect();
            *forgotten = program.writes(&sequence).into_iter().collect();
        }
        command
    });
}

//! Where a proof may have forgotten what a run knows: the loops and calls that write what a
//! condition is about.

use crate::ir::{Command, CommandKind, Formula, Kind, Moment, Program, VariableId};
use crate::source::Span;
use crate::vc::{Condition, Owner};
use std::collections::BTreeSet;

const MOST_SUSPECTS: usize = 3;

/// The nearest ones first.
pub fn suspects(program: &Program, condition: &Condition) -> Vec<(Span, String)> {
    let Owner::Procedure(owner) = condition.owner else {
        return Vec::new();
    };
    if program.flowchart.is_some() && program.main != Some(owner) {
        let invariant = extent(program[owner].pre.iter());
        return Vec::from_iter(
            invariant.map(|span| (span, "this invariant may be too weak".to_owned())),
        );
    }
    let symbols = condition.symbols(&condition.relevant(program));
    let changed: BTreeSet<VariableId> = symbols
        .iter()
        .filter(|symbol| symbol.moment != Moment::START)
        .map(|symbol| symbol.variable)
        .collect();
    let body = &program[owner].body;
    // Contracts stand before the statements that they are about.
    let in_body = body
        .first()
        .is_some_and(|first| first.span.start <= condition.span.start)
        && condition.kind != Kind::Postcondition;
    let mut found: Vec<(Span, String)> = Vec::new();
    for command in
        Command::all(body).filter(|command| !in_body || command.span.start < condition.span.start)
    {
        let suspect = match &command.kind {
            CommandKind::Loop(repeated)
                if condition.kind == Kind::InvariantEntry
                    && repeated
                        .invariant
                        .iter()
                        .any(|clause| clause.span == condition.span) =>
            {
                continue;
            }
            CommandKind::Loop(repeated)
                if !program.writes(&repeated.body).is_disjoint(&changed) =>
            {
                let own_bounds = repeated.variant.as_ref().map(|variant| variant.span);
                let written = repeated
                    .invariant
                    .iter()
                    .filter(|clause| Some(clause.span) != own_bounds);
                match extent(written) {
                    Some(span) => (span, "this invariant may be too weak".to_owned()),
                    None => (
                        start(command.span),
                        "this loop may need an invariant".to_owned(),
                    ),
                }
            }
            CommandKind::Call(call) if !program[call.callee].writes.is_disjoint(&changed) => {
                let callee = &program[call.callee];
                (
                    extent(callee.post.iter()).unwrap_or(start(callee.span)),
                    format!("the contract of `{}` may be too weak", callee.name),
                )
            }
            CommandKind::Cut(forgotten, clauses)
                if forgotten.iter().any(|id| changed.contains(id)) =>
            {
                (
                    extent(clauses.iter()).unwrap_or(start(command.span)),
                    "this cut may be too weak".to_owned(),
                )
            }
            _ => continue,
        };
        found.retain(|other| *other != suspect);
        found.insert(0, suspect);
    }
    found.truncate(MOST_SUSPECTS);
    found
}

/// From the first clause to the last, or just the first when they lie in several files.
fn extent<'a>(clauses: impl Iterator<Item = &'a Formula>) -> Option<Span> {
    clauses.map(|clause| clause.span).reduce(|first, next| {
        if first.file == next.file {
            first.to(next)
        } else {
            first
        }
    })
}

fn start(span: Span) -> Span {
    Span {
        end: span.start,
        ..span
    }
}

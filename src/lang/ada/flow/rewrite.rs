//! The steps of lowering SPARK that need to know what calls write: cuts, the test of a rotated `while` loop, reads of
//! an array that is being filled, and local subprograms that are verified at each call by their body.

use super::Findings;
use crate::ir::{
    Argument, Assignment, Block, Call, Command, CommandKind, Derived, Label, Loop, Moment, Node,
    Procedure, ProcedureId, Program, Source, Symbol, Term, VariableId,
};
use crate::lang::shared::Unfinished;
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeSet, HashMap};

/// A subprogram with more commands than this, its own inlined calls included, is verified alone.
const LARGEST_INLINED: usize = 20_000;

pub fn rewrite(
    program: &mut Program,
    findings: &Findings,
    seeds: Vec<BTreeSet<VariableId>>,
    unfinished: &[Unfinished],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let order = program.by_level();
    let edges: Vec<_> = order
        .iter()
        .flat_map(|&id| program[id].calls().map(move |call| (id, call.callee)))
        .collect();
    let called: BTreeSet<_> = edges.iter().map(|&(_, callee)| callee).collect();
    let recursive: BTreeSet<_> = edges
        .iter()
        .filter(|&&(a, b)| program[a].level == program[b].level)
        .map(|edge| edge.1)
        .collect();
    let mut inlined = &(&findings.inlined & &called) - &recursive;
    for id in order {
        let mut locals = program[id].locals.clone();
        let body = rebuilt(
            &program[id].body,
            &mut |command, earlier| match &command.kind {
                CommandKind::Call(call) if inlined.contains(&call.callee) => {
                    let new = program[call.callee]
                        .locals
                        .iter()
                        .filter(|local| !locals.contains(local));
                    locals.extend(new.collect::<Vec<_>>());
                    expanded(
                        &program[call.callee],
                        call,
                        Label(Moment::FIRST_MARK + findings.labels),
                        command.span,
                    )
                }
                _ => completed(
                    program,
                    findings,
                    findings.guarded(command, &unfinished[id.0]),
                    earlier,
                ),
            },
        );
        if Command::all(&body).nth(LARGEST_INLINED).is_some() && inlined.remove(&id) {
            let message = format!(
                "`{}` is too large to be verified at each call, so it needs a contract",
                program[id].name
            );
            diagnostics.push(Diagnostic::note("limit", program[id].span, message));
        }
        (
            program.procedures[id.0].body,
            program.procedures[id.0].locals,
        ) = (body, locals);
    }
    let kept: Vec<ProcedureId> = program
        .procedure_ids()
        .filter(|id| !inlined.contains(id))
        .collect();
    let places: HashMap<_, _> = kept
        .iter()
        .enumerate()
        .map(|(place, &id)| (id, ProcedureId(place)))
        .collect();
    let renumbered = kept.into_iter().map(|id| {
        let body = rebuilt(&program[id].body, &mut |command, _| match command.kind {
            CommandKind::Call(call) => Command::new(
                CommandKind::Call(Call {
                    callee: places[&call.callee],
                    ..call
                }),
                command.span,
            ),
            _ => command,
        });
        Procedure {
            body,
            writes: seeds[id.0].clone(),
            ..program[id].clone()
        }
    });
    program.procedures = renumbered.collect();
    program.complete();
}

fn completed(
    program: &Program,
    findings: &Findings,
    mut command: Command,
    earlier: &[Command],
) -> Command {
    match (
        &mut command.kind,
        findings.cuts.get(&command.span),
        findings.tests.get(&command.span),
    ) {
        (CommandKind::Cut(forgotten, _), Some(first), _) => {
            let sequence: Vec<_> = earlier
                .iter()
                .filter(|before| {
                    (*first..command.span).contains(&before.span)
                        || before.span.start == first.start
                })
                .cloned()
                .collect();
            *forgotten = program.writes(&sequence).into_iter().collect();
        }
        (CommandKind::Loop(repeated), _, Some((test, between))) => {
            let written = program.writes(between);
            if !Node::Formula(test)
                .symbols()
                .any(|symbol| written.contains(&symbol.variable))
            {
                repeated.invariant.insert(0, test.clone());
            }
        }
        _ => {}
    }
    command
}

/// The callee's body between the assignments of the call. Its results see the state before it through `mark`.
fn expanded(callee: &Procedure, call: &Call, mark: Label, span: Span) -> Command {
    let moved = |symbol: Symbol| {
        symbol.variable.at(if symbol.moment == Moment::RETURNED {
            Moment::NOW
        } else {
            mark.entry()
        })
    };
    let results = call.results.iter().map(|result| {
        let term = |term: &Term| term.renamed(moved);
        let source = match &result.source {
            Source::Cell(indices, value) => {
                Source::Cell(indices.iter().map(term).collect(), term(value))
            }
            Source::Fill(cells) => Source::Fill(Argument {
                binders: cells.binders.clone(),
                cell: term(&cells.cell),
            }),
            Source::Copy(from) => Source::Copy(moved(*from)),
        };
        Assignment {
            source,
            ..result.clone()
        }
    });
    let steps = [
        CommandKind::Assign(call.arguments.clone()),
        CommandKind::Labelled(Label::RETURN, callee.body.clone()),
        CommandKind::Assign(results.collect()),
    ];
    let steps = steps
        .into_iter()
        .filter(|step| !matches!(step, CommandKind::Assign(none) if none.is_empty()));
    Command::new(
        CommandKind::Remember(
            mark.entry(),
            steps.map(|step| Command::new(step, span)).collect(),
        ),
        span,
    )
}

/// Changes each command after those inside it. `change` also sees the commands before it in its block.
fn rebuilt(block: &[Command], change: &mut impl FnMut(Command, &[Command]) -> Command) -> Block {
    let mut done: Vec<Command> = Vec::new();
    for command in block {
        let mut inner = |block: &Block| rebuilt(block, change);
        let kind = match &command.kind {
            CommandKind::Group(block) => CommandKind::Group(inner(block)),
            CommandKind::If(test, yes, no) => CommandKind::If(test.clone(), inner(yes), inner(no)),
            CommandKind::Labelled(label, block) => CommandKind::Labelled(*label, inner(block)),
            CommandKind::Remember(moment, block) => CommandKind::Remember(*moment, inner(block)),
            CommandKind::Loop(repeated) => CommandKind::Loop(Loop {
                body: inner(&repeated.body),
                ..repeated.clone()
            }),
            CommandKind::Derived(derived, _) => {
                let parts = Loop {
                    body: inner(&derived.parts.body),
                    ..derived.parts.clone()
                };
                Derived {
                    parts,
                    ..(**derived).clone()
                }
                .into_command(command.span)
                .kind
            }
            simple => simple.clone(),
        };
        let changed = change(Command::new(kind, command.span), &done);
        done.push(changed);
    }
    done.into()
}

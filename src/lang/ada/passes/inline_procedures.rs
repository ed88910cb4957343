//! Puts the body of a local subprogram that has no contract in place of each of its calls.
//!
//! It is then verified at each call, as by GNATprove, and is no procedure of the core any more.

use super::draft::{Draft, rebuilt};
use crate::ir::{
    Argument, Assignment, Call, Command, CommandKind, Label, Moment, Procedure, ProcedureId,
    Program, Source, Symbol, Term,
};
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeSet, HashMap};

/// A subprogram with more commands than this, its own inlined calls included, is verified alone.
const LARGEST: usize = 20_000;

pub fn run(draft: &mut Draft, diagnostics: &mut Vec<Diagnostic>) {
    let program = &mut draft.program;
    let mut inlined = &draft.inlinable & &called_without_recursion(program);
    if inlined.is_empty() {
        return;
    }
    let mark = Label(Moment::FIRST_MARK + draft.labels);
    for id in program.by_level() {
        let mut locals = program[id].locals.clone();
        let body = rebuilt(&program[id].body, &mut |command, _| match &command.kind {
            CommandKind::Call(call) if inlined.contains(&call.callee) => {
                let callee = &program[call.callee];
                let new = callee.locals.iter().filter(|it| !locals.contains(it));
                locals.extend(new.collect::<Vec<_>>());
                expanded(callee, call, mark, command.span)
            }
            _ => command,
        });
        if Command::all(&body).nth(LARGEST).is_some() && inlined.remove(&id) {
            let message = format!(
                "`{}` is too large to be verified at each call, so it needs a contract",
                program[id].name
            );
            diagnostics.push(Diagnostic::note("limit", program[id].span, message));
        }
        let procedure = &mut program.procedures[id.0];
        (procedure.body, procedure.locals) = (body, locals);
    }
    remove(draft, &inlined);
}

fn called_without_recursion(program: &Program) -> BTreeSet<ProcedureId> {
    let (mut called, mut recursive) = (BTreeSet::new(), BTreeSet::new());
    for caller in &program.procedures {
        for call in caller.calls() {
            called.insert(call.callee);
            if program[call.callee].level == caller.level {
                recursive.insert(call.callee);
            }
        }
    }
    &called - &recursive
}

/// The callee's body between the assignments of the call. The results see the state before the
/// call through `mark`.
fn expanded(callee: &Procedure, call: &Call, mark: Label, span: Span) -> Command {
    let moved = |symbol: Symbol| match symbol.moment {
        Moment::RETURNED => symbol.variable.at(Moment::NOW),
        _ => symbol.variable.at(mark.entry()),
    };
    let term = |term: &Term| term.renamed(moved);
    let results = call.results.iter().map(|result| Assignment {
        source: match &result.source {
            Source::Cell(indices, value) => {
                Source::Cell(indices.iter().map(term).collect(), term(value))
            }
            Source::Fill(cells) => Source::Fill(Argument {
                binders: cells.binders.clone(),
                cell: term(&cells.cell),
            }),
            Source::Copy(from) => Source::Copy(moved(*from)),
        },
        ..result.clone()
    });
    let steps = [
        CommandKind::Assign(call.arguments.clone()),
        CommandKind::Labelled(Label::RETURN, callee.body.clone()),
        CommandKind::Assign(results.collect()),
    ];
    let is_empty = |step: &CommandKind| matches!(step, CommandKind::Assign(all) if all.is_empty());
    let steps = steps.into_iter().filter(|step| !is_empty(step));
    let steps = steps.map(|step| Command::new(step, span)).collect();
    Command::new(CommandKind::Remember(mark.entry(), steps), span)
}

/// Numbers the other procedures anew, and infers again what they write.
fn remove(draft: &mut Draft, inlined: &BTreeSet<ProcedureId>) {
    let program = &mut draft.program;
    let kept: Vec<_> = program
        .procedure_ids()
        .filter(|id| !inlined.contains(id))
        .collect();
    let places: HashMap<_, _> = kept.iter().copied().zip((0..).map(ProcedureId)).collect();
    let mut renumber = |mut command: Command, _: &[Command]| {
        if let CommandKind::Call(call) = &mut command.kind {
            call.callee = places[&call.callee];
        }
        command
    };
    let renumbered = kept.iter().map(|&id| Procedure {
        body: rebuilt(&program[id].body, &mut renumber),
        writes: std::mem::take(&mut draft.declared_writes[id.0]),
        ..program[id].clone()
    });
    program.procedures = renumbered.collect();
    program.complete();
}

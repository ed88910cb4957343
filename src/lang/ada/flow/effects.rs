//! Which outer variables a subprogram reads and writes, held against its `global` clause and its callers' arguments.

use super::Findings;
use crate::ir::{
    Assignment, Command, CommandKind, Moment, Node, Procedure, Program, Role, Source, Symbol,
    TermKind, VariableId,
};
use crate::lang::ada::Dialect;
use crate::lang::ada::syntax::Mode;
use crate::lang::shared::Assigned;
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet};

/// The outer variables that a procedure or its callees use, each with one place.
#[derive(Clone, Default)]
struct Effects {
    reads: BTreeMap<VariableId, Span>,
    writes: BTreeMap<VariableId, Span>,
}

pub fn check(
    program: &Program,
    findings: &Findings,
    declared: &[BTreeSet<VariableId>],
    assigned: &Assigned,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let effects = infer(program, findings, declared);
    for id in program.procedure_ids() {
        let (procedure, globals) = (&program[id], findings.globals.get(&id));
        let name = &procedure.name;
        let mut refuse =
            |span, message: String| diagnostics.push(Diagnostic::error("global", span, message));
        let is_function = findings.functions.contains(&id);
        if is_function || globals.is_some_and(|globals| !globals.abstract_state) {
            for (variable, span) in written(program, procedure)
                .filter(|(variable, _)| !declared[id.0].contains(variable))
            {
                let variable = &program[variable].name;
                match is_function {
                    true => refuse(
                        span,
                        format!(
                            "this writes `{variable}`, and the function `{name}` may write only its own variables"
                        ),
                    ),
                    false => refuse(
                        span,
                        format!(
                            "this writes `{variable}`, which the `global` clause of `{name}` does not list as written"
                        ),
                    ),
                }
            }
        }
        let Some(globals) = globals.filter(|globals| {
            dialect == Dialect::Spark && !globals.abstract_state && !procedure.body_missing
        }) else {
            continue;
        };
        for (&variable, &span) in &effects[id.0].reads {
            if program[variable].role == Role::Temporary {
                continue;
            }
            if !globals.listed.contains_key(&variable) && !findings.constants.contains(&variable) {
                refuse(
                    span,
                    format!(
                        "`{name}` reads `{}` here, which its `Global` does not list",
                        program[variable].name
                    ),
                );
            }
        }
        for (&variable, &(_, span)) in globals
            .listed
            .iter()
            .filter(|(_, (mode, _))| *mode == Mode::Out)
        {
            if let Some(read) = assigned.first_read(id, variable) {
                refuse(
                    read,
                    format!(
                        "`{}` is only an output of `{name}`, and may be read here before it is assigned",
                        program[variable].name
                    ),
                );
            } else if !assigned.assigns(id, variable) {
                refuse(
                    span,
                    format!(
                        "`{name}` can return without assigning its output `{}`",
                        program[variable].name
                    ),
                );
            }
        }
    }
    for site in &findings.sites {
        let Effects { reads, writes } = &effects[site.callee.0];
        for passed in &site.passed {
            let clash = passed.variables.iter().find_map(|variable| {
                let write = writes
                    .get(variable)
                    .map(|&place| (variable, place, "writes"));
                write.or(reads
                    .get(variable)
                    .filter(|_| passed.written)
                    .map(|&place| (variable, place, "reads")))
            });
            diagnostics.extend(clash.map(|(&variable, place, uses)| {
                let (variable, callee) = (&program[variable].name, &program[site.callee].name);
                let message = format!(
                    "`{variable}` is passed to `{callee}`, which also {uses} it as a global"
                );
                Diagnostic::error("aliasing", passed.span, message)
                    .with_related(place, format!("`{callee}` {uses} it here"))
            }));
        }
    }
}

fn infer(
    program: &Program,
    findings: &Findings,
    declared: &[BTreeSet<VariableId>],
) -> Vec<Effects> {
    let mut effects: Vec<Effects> = program.procedures.iter().map(direct).collect();
    for (id, globals) in findings
        .globals
        .iter()
        .filter(|(id, _)| program[**id].body_missing)
    {
        let inputs = globals
            .listed
            .iter()
            .filter(|(_, (mode, _))| *mode != Mode::Out);
        effects[id.0]
            .reads
            .extend(inputs.map(|(&variable, &(_, span))| (variable, span)));
    }
    let order = program.by_level();
    for cycle in order.chunk_by(|&a, &b| program[a].level == program[b].level) {
        let mut grown = true;
        while std::mem::take(&mut grown) {
            for &id in cycle {
                let (procedure, mut own) = (&program[id], effects[id.0].clone());
                let outer =
                    |(variable, _): &(&VariableId, &Span)| !procedure.locals.contains(variable);
                for callee in procedure.calls().map(|call| &effects[call.callee.0]) {
                    callee
                        .reads
                        .iter()
                        .filter(outer)
                        .for_each(|(&variable, &span)| {
                            _ = own.reads.entry(variable).or_insert(span)
                        });
                    callee
                        .writes
                        .iter()
                        .filter(outer)
                        .for_each(|(&variable, &span)| {
                            _ = own.writes.entry(variable).or_insert(span)
                        });
                }
                let listed = declared[id.0]
                    .iter()
                    .filter(|variable| !procedure.locals.contains(variable));
                listed
                    .for_each(|&variable| _ = own.writes.entry(variable).or_insert(procedure.span));
                grown |= cycle.len() > 1
                    && own.reads.len() + own.writes.len()
                        > effects[id.0].reads.len() + effects[id.0].writes.len();
                effects[id.0] = own;
            }
        }
    }
    effects
}

/// What the procedure's own text reads and assigns.
fn direct(procedure: &Procedure) -> Effects {
    let mut effects = Effects::default();
    let variant = procedure
        .variant
        .iter()
        .flat_map(|variant| &variant.terms)
        .map(Node::Term);
    let contract = procedure
        .pre
        .iter()
        .chain(&procedure.post)
        .map(Node::Formula)
        .chain(variant)
        .flat_map(reads_of);
    for (symbol, span) in Command::all(&procedure.body)
        .flat_map(reads)
        .chain(contract)
    {
        if symbol.moment != Moment::RETURNED {
            effects.reads.entry(symbol.variable).or_insert(span);
        }
    }
    for command in Command::all(&procedure.body) {
        for Assignment { target, span, .. } in assignments(command) {
            effects.writes.entry(*target).or_insert(*span);
        }
        if let CommandKind::Havoc(variable) = command.kind {
            effects.writes.entry(variable).or_insert(command.span);
        }
    }
    let own: BTreeSet<_> = procedure.locals.iter().collect();
    effects.reads.retain(|variable, _| !own.contains(variable));
    effects.writes.retain(|variable, _| !own.contains(variable));
    effects
}

/// Those that change the current procedure's state.
pub fn assignments(command: &Command) -> &[Assignment] {
    match &command.kind {
        CommandKind::Assign(assignments) => assignments,
        CommandKind::Call(call) => &call.results,
        _ => &[],
    }
}

/// What the command reads itself, apart from the blocks inside it.
pub fn reads(command: &Command) -> impl Iterator<Item = (Symbol, Span)> {
    let arguments = if let CommandKind::Call(call) = &command.kind {
        call.arguments.as_slice()
    } else {
        &[]
    };
    let (mut copied, mut nodes) = (Vec::new(), Vec::new());
    for Assignment { source, span, .. } in arguments.iter().chain(assignments(command)) {
        match source {
            Source::Cell(indices, value) => {
                nodes.extend(indices.iter().chain([value]).map(Node::Term))
            }
            Source::Fill(cells) => nodes.push(Node::Term(&cells.cell)),
            Source::Copy(from) => copied.push((*from, *span)),
        }
    }
    match &command.kind {
        CommandKind::Assert(_, clauses) | CommandKind::Cut(_, clauses) => {
            nodes.extend(clauses.iter().map(Node::Formula))
        }
        CommandKind::Assume(formula) | CommandKind::If(formula, ..) => nodes.push(formula.into()),
        CommandKind::Loop(repeated) => {
            let measures = repeated
                .variant
                .iter()
                .flat_map(|variant| &variant.terms)
                .map(Node::Term);
            nodes.extend(repeated.invariant.iter().map(Node::Formula).chain(measures));
        }
        _ => {}
    }
    copied
        .into_iter()
        .chain(nodes.into_iter().flat_map(reads_of))
}

fn reads_of(node: Node<'_>) -> impl Iterator<Item = (Symbol, Span)> {
    node.terms().filter_map(|term| {
        if let TermKind::Read(symbol, _) = term.kind() {
            Some((*symbol, term.span))
        } else {
            None
        }
    })
}

/// Each write of an outer variable, with the assignment or the call that makes it.
fn written<'a>(
    program: &'a Program,
    procedure: &'a Procedure,
) -> impl Iterator<Item = (VariableId, Span)> {
    let simple = Command::all(&procedure.body).filter(|command| command.blocks().next().is_none());
    simple.flat_map(|command| {
        let outer = program
            .writes(std::slice::from_ref(command))
            .into_iter()
            .filter(|variable| !procedure.locals.contains(variable));
        outer.map(|variable| (variable, command.span))
    })
}

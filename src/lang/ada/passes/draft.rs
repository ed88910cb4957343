//! A core program on its way through the passes, with what the core cannot say of it.

use super::ledger::Ledger;
use crate::ir::{
    Block, Command, CommandKind, Derived, Label, Loop, ProcedureId, Program, VariableId,
};
use crate::source::Span;
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Draft {
    pub program: Program,
    /// What each procedure is declared to write, before its body's writes are added.
    pub declared_writes: Vec<BTreeSet<VariableId>>,
    /// How many labels have been given out.
    pub labels: u32,
    /// For each loop with pragmas among its statements, how many commands precede them.
    pub middles: HashMap<Label, usize>,
    /// The `for` loops of SPARK that have no pragma.
    pub unrollable: HashSet<Label>,
    /// The local subprograms of SPARK that have no contract.
    pub inlinable: BTreeSet<ProcedureId>,
    /// By the place of each cut, that of the first statement in its sequence.
    pub cuts: HashMap<Span, Span>,
    pub ledger: Ledger,
}

/// Changes each command of every body, after those inside it.
pub fn rewrite_bodies(
    program: &mut Program,
    mut change: impl FnMut(&Program, Command, &[Command]) -> Command,
) {
    for id in program.procedure_ids() {
        let mut change = |command, earlier: &[Command]| change(program, command, earlier);
        let body = rebuilt(&program[id].body, &mut change);
        program.procedures[id.0].body = body;
    }
}

/// Changes each command after those inside it. `change` also sees what precedes it in its block.
pub fn rebuilt(
    block: &[Command],
    change: &mut impl FnMut(Command, &[Command]) -> Command,
) -> Block {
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
                let mut derived = Derived::clone(derived);
                derived.parts.body = inner(&derived.parts.body);
                derived.into_command(command.span).kind
            }
            simple => simple.clone(),
        };
        let changed = change(Command::new(kind, command.span), &done);
        done.push(changed);
    }
    done.into()
}

/// The commands of a loop, in a block that its `exit` leaves and that remembers the state before.
pub fn loop_block(label: Label, commands: Vec<Command>, span: Span) -> Command {
    let marked = Command::new(CommandKind::Remember(label.entry(), commands.into()), span);
    Command::new(CommandKind::Labelled(label, [marked].into()), span)
}

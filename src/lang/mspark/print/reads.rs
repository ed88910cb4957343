//! The variables that a command reads.

use crate::ir::{Assignment, Command, CommandKind, Node, Source, Symbol, TermKind};
use crate::source::Span;

/// The assignments that change the current procedure's state.
fn assignments(command: &Command) -> &[Assignment] {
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

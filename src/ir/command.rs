//! Commands.

use super::{Argument, Formula, Kind, Moment, ProcedureId, Scalar, Symbol, Term, VariableId};
use crate::source::Span;
use std::sync::Arc;

/// Commands that run one after the other.
pub type Block = Arc<[Command]>;

/// Names a block that `Exit` can leave. A loop's label is also the mark of the moment at which it
/// was entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

impl Label {
    /// Every procedure's body stands in a block with this label.
    pub const RETURN: Label = Label(1);

    pub fn entry(self) -> Moment {
        Moment(self.0)
    }
}

#[derive(Clone, Debug)]
pub struct Command {
    pub kind: CommandKind,
    pub span: Span,
}

/// An assertion is a list of clauses, checked in order. Each one gives its own condition, so front
/// ends split conjunctions.
#[derive(Clone, Debug)]
pub enum CommandKind {
    Group(Block),
    /// All sources and indices are evaluated and checked first.
    Assign(Vec<Assignment>),
    /// Gives every cell of the variable any value of its type.
    Havoc(VariableId),
    /// `abort` is the assertion of `False`.
    Assert(Kind, Vec<Formula>),
    /// Taken on trust. A run stops here if the formula is false, and the theorem allows that.
    Assume(Formula),
    /// An assertion, after which a proof knows nothing else of these variables.
    Cut(Vec<VariableId>, Vec<Formula>),
    If(Formula, Block, Block),
    Choose(Block, Block),
    Labelled(Label, Block),
    Exit(Label),
    /// Inside, the moment is the state in which this command began.
    Remember(Moment, Block),
    Loop(Loop),
    Call(Call),
    /// A loop as the source wrote it, and the commands that give its meaning.
    Derived(Arc<Derived>, Block),
}

/// Fails when an index lies outside the target's bounds or a value outside its type.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub target: VariableId,
    pub source: Source,
    /// The place of the target with its indices.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Source {
    /// Into the cell at these indices.
    Cell(Vec<Term>, Term),
    /// Into every cell within the target's bounds.
    Fill(Argument),
    /// All cells of a variable whose range the target's range includes. A proof then knows both by
    /// one name, so this suits whole arrays, arguments and results.
    Copy(Symbol),
}

/// Terms compared lexicographically. The one that falls must have been at least 0.
#[derive(Clone, Debug)]
pub struct Variant {
    pub terms: Vec<Term>,
    pub span: Span,
}

/// Repeats its body until an `Exit` leaves it.
#[derive(Clone, Debug)]
pub struct Loop {
    /// What a proof forgets at the head, beside what the body writes.
    pub forgets: Vec<VariableId>,
    pub invariant: Vec<Formula>,
    pub variant: Option<Variant>,
    pub body: Block,
}

/// A loop that `Exit(label)` leaves, and in which `label.entry()` is the state before it.
#[derive(Clone, Debug)]
pub struct Derived {
    /// At least [`Moment::FIRST_MARK`], and not that of an enclosing loop.
    pub label: Label,
    pub repeat: Repeat,
    pub parts: Loop,
}

#[derive(Clone, Debug)]
pub enum Repeat {
    Always,
    While(Formula),
    For(Counter),
}

/// Runs through `low ..= high`, which are evaluated once. At the loop's head it holds the next
/// value.
#[derive(Clone, Debug)]
pub struct Counter {
    /// Its type must be unbounded, since it ends one past the range.
    pub variable: VariableId,
    pub reverse: bool,
    pub low: Term,
    pub high: Term,
    /// A range that is not empty must lie inside this type.
    pub within: Scalar,
    /// The place of the loop's scheme, such as `I in Index range 1 .. N`.
    pub span: Span,
}

/// Assigns the arguments, runs the callee, puts its locals back as they were, and assigns the
/// results.
#[derive(Clone, Debug)]
pub struct Call {
    pub callee: ProcedureId,
    /// Assignments to the callee's parameters.
    pub arguments: Vec<Assignment>,
    /// Here [`Moment::NOW`] is the state before the call, and [`Moment::RETURNED`] the callee's
    /// last.
    pub results: Vec<Assignment>,
}

impl Command {
    pub fn new(kind: CommandKind, span: Span) -> Command {
        Command { kind, span }
    }

    /// `target := value`, for a scalar.
    pub fn assign(target: VariableId, value: Term, span: Span) -> Command {
        Command::new(
            CommandKind::Assign(vec![Assignment {
                target,
                source: Source::Cell(Vec::new(), value),
                span,
            }]),
            span,
        )
    }

    /// The blocks directly inside.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = &Block> {
        let (first, second) = match &self.kind {
            CommandKind::If(_, first, second) | CommandKind::Choose(first, second) => {
                (Some(first), Some(second))
            }
            CommandKind::Group(block)
            | CommandKind::Labelled(_, block)
            | CommandKind::Remember(_, block)
            | CommandKind::Derived(_, block)
            | CommandKind::Loop(Loop { body: block, .. }) => (Some(block), None),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }

    /// The commands of `block` and all inside them, in source order.
    pub fn all(block: &[Command]) -> impl Iterator<Item = &Command> {
        let (mut current, mut pending) = (block.iter(), Vec::new());
        std::iter::from_fn(move || {
            let command = loop {
                match current.next() {
                    Some(command) => break command,
                    None => current = pending.pop()?,
                }
            };
            for inner in command.blocks().rev() {
                pending.push(std::mem::replace(&mut current, inner.iter()));
            }
            Some(command)
        })
    }
}

//! A While program as it was written. Mirrors `coq/While/Syntax.v`.

use crate::ir::{Binary, Binder, Comparison, Connective, Expression, Quantifier, VariableId};
use crate::source::Span;
use num_bigint::BigInt;
use std::collections::BTreeSet;
use std::sync::Arc;

pub type Expr = Expression<ExprKind>;
pub type Formula = Expression<FormulaKind>;
pub type Command = Expression<CommandKind>;

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Negative only in the middle of a trace.
    Number(BigInt),
    Variable(VariableId),
    /// A quantified variable, or a logical one in a derivation.
    Bound(Binder),
    Negative(Expr),
    Operation(Operator, Expr, Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
    Power,
}

impl Operator {
    pub fn meaning(self) -> Binary {
        match self {
            Operator::Plus => Binary::Add,
            Operator::Minus => Binary::Subtract,
            Operator::Times => Binary::Multiply,
            Operator::Divide => Binary::Div,
            Operator::Modulo => Binary::Mod,
            Operator::Power => Binary::Power,
        }
    }
}

#[derive(Clone, Debug)]
pub enum FormulaKind {
    Truth(bool),
    Compare(Comparison, Expr, Expr),
    Not(Formula),
    /// While has no strict connective.
    Connect(Connective, Formula, Formula),
    Quantified(Quantifier, Binder, Formula),
}

#[derive(Clone, Debug)]
pub enum CommandKind {
    Skip,
    Abort,
    Assign(VariableId, Expr),
    /// Two or more, nested to the right.
    Sequence(Vec<Command>),
    If(Formula, Command, Command),
    While(Loop),
    Choice(Command, Command),
    Assert(Formula),
    Call(Arc<str>),
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub test: Formula,
    pub invariant: Formula,
    /// Empty when the loop has none.
    pub variant: Vec<Expr>,
    pub round: Command,
}

#[derive(Debug)]
pub struct Procedure {
    pub name: Arc<str>,
    pub contract: Option<(Formula, Formula)>,
    pub body: Command,
    pub span: Span,
}

#[derive(Debug)]
pub struct Tree {
    /// Each variable, by its [`VariableId`], and where it is first named.
    pub variables: Vec<(String, Span)>,
    /// The names that quantifiers bind. None of them stands for a variable, even if it is spelt the
    /// same.
    pub binders: BTreeSet<Binder>,
    pub precondition: Formula,
    /// The `var` declarations, which are assignments.
    pub initial: Vec<Command>,
    pub procedures: Vec<Procedure>,
    pub commands: Command,
    pub postcondition: Formula,
    /// Whether a proof is to keep only the invariant at a loop.
    pub textbook: bool,
}

impl Tree {
    /// The `var` declarations, and then the commands.
    pub fn main(&self) -> Command {
        let rest = match self.commands.kind() {
            CommandKind::Sequence(commands) => commands.as_slice(),
            _ => std::slice::from_ref(&self.commands),
        };
        sequence(
            self.initial.iter().chain(rest).cloned().collect(),
            self.commands.span,
        )
    }

    pub fn procedure(&self, name: &str) -> Option<&Procedure> {
        self.procedures
            .iter()
            .find(|procedure| *procedure.name == *name)
    }
}

/// `skip` for no commands, and the command itself for one.
pub fn sequence(commands: Vec<Command>, span: Span) -> Command {
    match commands.as_slice() {
        [] => Command::new(CommandKind::Skip, span),
        [only] => only.clone(),
        [first, .., last] => {
            let span = first.span.to(last.span);
            Command::new(CommandKind::Sequence(commands), span)
        }
    }
}

/// `command` and all inside it, in source order.
pub fn commands_in(command: &Command) -> impl Iterator<Item = &Command> {
    let mut pending = vec![command];
    std::iter::from_fn(move || {
        let command = pending.pop()?;
        match command.kind() {
            CommandKind::Sequence(commands) => pending.extend(commands.iter().rev()),
            CommandKind::If(_, first, second) | CommandKind::Choice(first, second) => {
                pending.extend([second, first])
            }
            CommandKind::While(repeated) => pending.push(&repeated.round),
            _ => {}
        }
        Some(command)
    })
}

/// The parts that `&&` joins, without those that are `true`.
pub fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    let (mut pending, mut found) = (vec![formula], Vec::new());
    while let Some(formula) = pending.pop() {
        match formula.kind() {
            FormulaKind::Truth(true) => {}
            FormulaKind::Connect(Connective::And, left, right) => pending.extend([right, left]),
            _ => found.push(formula),
        }
    }
    found
}

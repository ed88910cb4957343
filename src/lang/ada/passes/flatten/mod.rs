//! Turns the checked tree into a core program.
//!
//! The core has no records, no nested subprograms and no calls inside expressions. So a record
//! becomes one variable for each scalar in it, every subprogram a procedure of one level, and a
//! call a command before the statement that uses its result. `X := F (Y).Low + 1` becomes `Call F
//! [Y] [F.Low; F.High]; X ::= Within Overflow Integer (F.Low + 1)`.
//!
//! Nothing here decides whether there is a check. It makes those that the tree has, and writes in
//! the ledger which node of the core carries each.

mod aggregates;
mod arrays;
mod assertions;
mod calls;
mod cases;
mod code;
mod composites;
mod conditionals;
mod contracts;
mod conversions;
mod declarations;
mod expressions;
mod fills;
mod functions;
mod loops;
mod operators;
mod procedures;
mod quantifiers;
mod ranges;
mod signatures;
mod statements;
mod stores;
mod subtypes;
mod units;
mod value;
mod variables;

use super::draft::Draft;
use crate::ir::{Command, Formula, Label, Moment, Program, VariableId};
use crate::lang::ada::flow::Flow;
use crate::lang::ada::terms::Interval;
use crate::lang::ada::typed::{LoopId, ObjectId, SubprogramId, Tree};
use crate::lang::shared::Checked;
use crate::source::Diagnostic;
use code::{Code, Preceded};
use signatures::Signatures;
use std::collections::{HashMap, HashSet};
use subtypes::Subtypes;
use value::Binding;

pub fn run(tree: &Tree, flow: &Flow, diagnostics: &mut Vec<Diagnostic>) -> Draft {
    let mut flattener = Flattener {
        tree,
        flow,
        draft: Draft::default(),
        code: Code::default(),
        subtypes: Subtypes::new(&tree.types),
        signatures: Signatures::default(),
        objects: HashMap::new(),
        fixed: HashSet::new(),
        frame: Frame::default(),
        context: Context::STATEMENT,
        diagnostics,
    };
    flattener.units();
    let mut draft = flattener.draft;
    draft.ledger = flattener.code.ledger;
    let writes = draft.program.procedures.iter().map(|it| it.writes.clone());
    draft.declared_writes = writes.collect();
    draft.program.complete();
    functions::refuse_unfounded(&draft.program, diagnostics);
    draft
}

struct Flattener<'a> {
    tree: &'a Tree,
    flow: &'a Flow,
    draft: Draft,
    code: Code,
    subtypes: Subtypes<'a>,
    signatures: Signatures,
    /// What each object has become, or why it could not.
    objects: HashMap<ObjectId, Checked<Binding>>,
    /// The scalar variables that keep their first value.
    fixed: HashSet<VariableId>,
    frame: Frame,
    context: Context,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The procedure that is being built.
#[derive(Default)]
struct Frame {
    /// None for the elaboration of a unit, and for the `execute` of mSPARK.
    subprogram: Option<SubprogramId>,
    /// Whether this is another unit's elaboration, whose errors count only where they are used.
    foreign: bool,
    locals: Vec<VariableId>,
    /// What is known for good of the fixed variables in scope. A subprogram that is declared here
    /// has it as a precondition.
    facts: Vec<Formula>,
    /// The assigned variables in scope that have a dynamic subtype, each with what that says.
    dynamic: Vec<(VariableId, Formula)>,
    labels: HashMap<LoopId, Label>,
    /// The pragmas of the loops round the present statement.
    claims: Vec<loops::Claims>,
    /// The bounds of the variable that the present statement assigns.
    target: Vec<Interval>,
    /// Whether an assertion speaks of the state on entry.
    looks_back: bool,
}

/// Where the present expression stands.
#[derive(Clone, Copy)]
struct Context {
    assertion: bool,
    /// When its variables are read.
    moment: Moment,
}

impl Context {
    const STATEMENT: Context = Context {
        assertion: false,
        moment: Moment::NOW,
    };
    const ASSERTION: Context = Context {
        assertion: true,
        moment: Moment::NOW,
    };
}

impl Flattener<'_> {
    fn program(&self) -> &Program {
        &self.draft.program
    }

    /// Reports the error of one statement or clause, and goes on.
    fn attempt<T>(&mut self, lower: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        lower(self).inspect_err(|error| {
            if !self.frame.foreign {
                self.diagnostics.push((**error).clone());
            }
        })
    }

    fn within<T>(&mut self, context: Context, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = lower(self);
        self.context = outer;
        result
    }

    /// What `lower` learns of the objects that it declares ends with it.
    fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (facts, dynamic) = (self.frame.facts.len(), self.frame.dynamic.len());
        let result = lower(self);
        self.frame.facts.truncate(facts);
        self.frame.dynamic.truncate(dynamic);
        result
    }

    /// The commands that `lower` emits, apart from the present block.
    fn apart<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> Preceded<T> {
        let outer: Vec<Command> = std::mem::take(&mut self.code.commands);
        let result = self.scoped(lower);
        (std::mem::replace(&mut self.code.commands, outer), result)
    }

    fn isolated<T>(&mut self, lower: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<Preceded<T>> {
        let (commands, result) = self.apart(lower);
        Ok((commands, result?))
    }

    /// Gives the objects these meanings for the time of `lower`.
    fn binding<T>(
        &mut self,
        meanings: impl IntoIterator<Item = (ObjectId, Binding)>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let bind = |(object, meaning)| (object, self.objects.insert(object, Ok(meaning)));
        let hidden: Vec<_> = meanings.into_iter().map(bind).collect();
        let result = lower(self);
        for (object, meaning) in hidden {
            match meaning {
                Some(meaning) => self.objects.insert(object, meaning),
                None => self.objects.remove(&object),
            };
        }
        result
    }
}

fn unsupported<T>(what: &str, span: crate::source::Span) -> Checked<T> {
    Err(crate::lang::ada::outside_subset(what, span).into())
}

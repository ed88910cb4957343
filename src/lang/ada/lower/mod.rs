//! The checks of names and types, and the lowering that goes with them.
//!
//! Each file adds the methods for one construct to [`Lowering`]. `programs` is the entry, `declarations`, `statements`
//! and `expressions` dispatch, and `pending` explains how an expression comes to have commands before it.

mod aggregates;
mod arguments;
mod arithmetic;
mod assertions;
mod attributes;
mod calls;
mod choices;
mod composites;
mod concatenation;
mod conditionals;
mod contracts;
mod conversions;
mod declarations;
mod deltas;
mod elaboration;
mod expressions;
mod functions;
mod globals;
mod inheritance;
mod logic;
mod loop_forms;
mod loops;
mod names;
mod objects;
mod packages;
mod pending;
mod procedures;
mod programs;
mod quantifiers;
mod ranges;
mod standard;
mod statements;
mod stores;
mod subprograms;
mod type_definitions;
mod variables;

pub use programs::{lower_program, lower_units};

use super::Dialect;
use super::flow::Findings;
use super::scope::{Entity, ScopeId, Scopes, SubprogramId, View};
use super::syntax::Name;
use super::types::{TypeId, Types};
use super::value::Place;
use crate::ir::{Binder, Command, CommandKind, Formula, Kind, Label, Moment, Program, VariableId};
use crate::lang::shared::Checked;
use crate::source::{Diagnostic, Span};
use std::collections::{HashMap, HashSet};

struct Lowering<'a> {
    dialect: Dialect,
    program: Program,
    types: Types,
    scopes: Scopes<'a>,
    subprograms: Vec<subprograms::Subprogram<'a>>,
    /// Those that have a place in the program and no body there yet.
    waiting: std::collections::VecDeque<SubprogramId>,
    /// Scalar variables that keep their first value.
    fixed: HashSet<VariableId>,
    state: Vec<objects::State>,
    conditions: Vec<elaboration::Condition<'a>>,
    invocations: Vec<elaboration::Invocation>,
    /// How many bodies of subprograms have been declared.
    elaborated: usize,
    /// The region that declares each type.
    homes: HashMap<TypeId, ScopeId>,
    findings: Findings,
    diagnostics: Vec<Diagnostic>,
    /// The region of the globals of mSPARK, or of the library units.
    outermost: View,
    view: View,
    frame: Frame,
    context: Context,
    /// The commands of the block that is being built. Lowering an expression adds the calls and checks that precede it.
    commands: Vec<Command>,
    /// The quantified variables in scope.
    binders: Vec<Binder>,
    /// The expression functions that are being put in place of their calls.
    expanding: Vec<SubprogramId>,
    /// The expressions lowered for the current statement or declaration.
    steps: usize,
    /// Whether these declarations belong to a `with`ed unit, whose errors count only when they are used.
    foreign: bool,
    /// Whether another unit's body can call this unit, and so write its variables.
    called_back: bool,
}

/// The procedure that is being built.
#[derive(Default)]
struct Frame {
    /// None at the outermost level.
    subprogram: Option<SubprogramId>,
    locals: Vec<VariableId>,
    result: Option<Place>,
    loops: Vec<loops::Enclosing>,
    /// What is known for good of the fixed variables in scope. A subprogram declared here may rely on it.
    facts: Vec<Formula>,
    /// Checks to make on entry.
    entry: Vec<Command>,
    /// The assigned variables in scope that have a dynamic subtype, each with what that says.
    dynamic: Vec<(VariableId, Formula)>,
    /// Whether an assertion speaks of the state on entry.
    looks_back: bool,
    /// Whether other units cannot see what is declared here.
    hidden: bool,
}

/// Where the current expression stands.
#[derive(Clone, Copy)]
struct Context {
    assertion: bool,
    clause: Clause,
    /// When variables are read.
    moment: Moment,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Clause {
    Pre,
    Post,
    LogicFunction,
    Other,
}

impl Context {
    const STATEMENT: Context = Context {
        assertion: false,
        clause: Clause::Other,
        moment: Moment::NOW,
    };

    fn assertion(clause: Clause) -> Context {
        Context {
            assertion: true,
            clause,
            ..Context::STATEMENT
        }
    }
}

impl<'a> Lowering<'a> {
    fn new(dialect: Dialect) -> Self {
        let mut lowering = Lowering {
            dialect,
            program: Program::default(),
            types: Types::new(),
            scopes: Scopes::new(dialect == Dialect::Spark),
            subprograms: Vec::new(),
            waiting: Default::default(),
            fixed: HashSet::new(),
            state: Vec::new(),
            conditions: Vec::new(),
            invocations: Vec::new(),
            elaborated: 0,
            homes: HashMap::new(),
            findings: Findings::default(),
            diagnostics: Vec::new(),
            outermost: ScopeId::STANDARD.whole(),
            view: ScopeId::STANDARD.whole(),
            frame: Frame::default(),
            context: Context::STATEMENT,
            commands: Vec::new(),
            binders: Vec::new(),
            expanding: Vec::new(),
            steps: 0,
            foreign: false,
            called_back: false,
        };
        lowering.declare_standard();
        lowering.view = lowering.scopes.open(lowering.view, None).whole();
        lowering.outermost = lowering.view;
        lowering
    }

    fn is_spark(&self) -> bool {
        self.dialect == Dialect::Spark
    }

    /// Reports the error of one statement, declaration or clause, and goes on.
    fn attempt<T>(&mut self, lower: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.steps = 0;
        let result = lower(self);
        if let Err(error) = &result
            && !self.foreign
        {
            // The path ends here, so that what it would have assigned causes no further errors.
            self.emit(
                CommandKind::Assert(Kind::Abort, vec![Formula::truth(false, error.span)]),
                error.span,
            );
            self.diagnostics.push((**error).clone());
        }
        result
    }

    fn viewing<T>(&mut self, view: View, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.view, view);
        let result = lower(self);
        self.view = outer;
        result
    }

    /// In a new region inside `parent`.
    fn scoped<T>(
        &mut self,
        parent: View,
        owner: Option<&Name>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let scope = self.scopes.open(self.so_far(parent), owner);
        let (facts, dynamic) = (self.frame.facts.len(), self.frame.dynamic.len());
        let result = self.viewing(scope.whole(), lower);
        self.frame.facts.truncate(facts);
        self.frame.dynamic.truncate(dynamic);
        result
    }

    /// In mSPARK a subprogram also sees what is declared after it.
    fn so_far(&self, view: View) -> View {
        if self.is_spark() {
            self.scopes.so_far(view)
        } else {
            view
        }
    }

    fn within<T>(&mut self, context: Context, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = lower(self);
        self.context = outer;
        result
    }

    fn declare(&mut self, name: &Name, entity: Entity<'a>) {
        if let Err(other) = self.scopes.declare(self.view.scope, name, entity) {
            let error = Diagnostic::error(
                "name",
                name.span.max(other),
                format!("`{}` is declared twice", name.text),
            );
            self.diagnostics
                .push(error.with_related(name.span.min(other), "the first declaration"));
        }
    }

    /// mSPARK numbers loops by procedure. SPARK goes on counting, because one body may come to stand in another.
    fn label(&mut self) -> Label {
        self.findings.labels += 1;
        Label(Moment::FIRST_MARK + self.findings.labels - 1)
    }
}

fn unsupported<T>(what: &str, span: Span) -> Checked<T> {
    Err(super::outside_subset(what, span).into())
}

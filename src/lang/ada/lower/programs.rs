//! Whole programs: an mSPARK file, or a SPARK unit with those that it needs.

use super::{Clause, Lowering};
use crate::ir::{CommandKind, Procedure, Program, Role, VariableId};
use crate::lang::ada::scope::{Entity, ScopeId};
use crate::lang::ada::syntax::{self, Declaration, Name, Unit};
use crate::lang::ada::{Dialect, flow};
use crate::lang::shared::reject;
use crate::source::{Diagnostic, Span};
use std::collections::HashMap;

pub fn lower_program(program: &syntax::Program, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let mut this = Lowering::new(Dialect::Mspark);
    if program.execute.is_some() {
        this.findings.names.insert("main".to_owned());
    }
    this.declarations(&program.declarations);
    let main = program
        .execute
        .as_ref()
        .map(|(span, contract, statements)| {
            let mut main = Procedure {
                name: "main".to_owned(),
                span: *span,
                ..Procedure::default()
            };
            let initialised = this.program.writes(&this.commands);
            main.pre = this.clauses(&contract.pre, Clause::Pre);
            main.post = this.clauses(&contract.post, Clause::Post);
            if let Some(variant) = &contract.variant {
                this.diagnostics.push(Diagnostic::warning(
                    "placement",
                    variant.span,
                    "nothing calls `execute`, so it needs no variant",
                ));
            }
            this.statements(statements);
            let id = this.add_procedure(Procedure::default());
            this.globals(contract, id, &mut main);
            main.writes.extend(initialised);
            main.inputs = this.findings.inputs.clone();
            main.outputs = (0..this.program.variables.len())
                .map(VariableId)
                .filter(|&v| this.program[v].role == Role::Global)
                .collect();
            this.program.procedures[id.0] = Procedure {
                body: this.commands.drain(..).collect(),
                locals: std::mem::take(&mut this.frame.locals),
                ..main
            };
            id
        });
    this.program.main = main;
    let first = this
        .commands
        .first()
        .map(|command| command.span)
        .unwrap_or_default();
    this.finish("initialisation", first, diagnostics)
}

/// Each unit follows those that it needs. `own` says whether it is part of what is to be certified.
pub fn lower_units(
    units: &[(Unit, bool)],
    called_back: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let mut this = Lowering::new(Dialect::Spark);
    this.called_back = called_back;
    // By a unit's full name: the region of its context clauses, and its own if it is a package.
    let mut regions: HashMap<Vec<String>, (ScopeId, Option<ScopeId>)> = HashMap::new();
    let keys = |path: &[Name]| -> Vec<String> { path.iter().map(Name::key).collect() };
    let mut own_name = None;
    for &(ref unit, own) in units {
        let path = keys(&unit.path);
        let Some((name, parents)) = unit.path.split_last() else {
            continue;
        };
        let parent = regions
            .get(&path[..parents.len()])
            .and_then(|(_, package)| *package);
        let home = parent.unwrap_or(this.outermost.scope);
        let known = regions.get(&path).map(|(context, _)| *context);
        let context = known.unwrap_or_else(|| this.scopes.open(home.whole(), None));
        this.foreign = !own;
        own_name = own_name.or(own.then_some(name));
        for (needed, _) in unit.needs().filter_map(|path| regions.get(&keys(path))) {
            this.scopes.add_with(context, *needed);
        }
        if parent.is_some() && !unit.is_private && !unit.is_body() {
            this.scopes.make_public_child(context);
        }
        let (commands, conditions) = (this.commands.len(), this.conditions.len());
        this.viewing(context.whole(), |this| {
            this.unit(unit, &path, parent.is_some())
        });
        if !own {
            this.commands.truncate(commands);
            this.conditions.truncate(conditions);
        }
        let declared = this.scopes.region(context, &name.key());
        let package = declared.iter().find_map(|it| {
            if let Entity::Package(scope) = it.entity {
                Some(scope)
            } else {
                None
            }
        });
        if known.is_none() {
            this.scopes.publish(context, name, home);
            // What follows is its body.
            this.scopes.begin_private(context);
            this.scopes.end_private(context);
        }
        regions.insert(path, (context, package));
    }
    this.foreign = false;
    this.initial_conditions(0);
    let (name, span) = own_name.map_or(("", Span::default()), |name| {
        (name.text.as_str(), name.span)
    });
    this.finish(&format!("{name}'Elaboration"), span, diagnostics)
}

impl<'a> Lowering<'a> {
    fn unit(&mut self, unit: &'a Unit, path: &[String], has_parent: bool) {
        if let [.., parent, _] = &unit.path[..]
            && !has_parent
            && !matches!(unit.declaration, Declaration::Unsupported(..))
        {
            let _ = self.attempt(|_| {
                reject::<()>(
                    "name",
                    parent.span,
                    format!("the parent `{}` is not a package", parent.text),
                )
            });
        }
        if self.foreign && path.ends_with(&["big_integers".to_owned()]) {
            // The built-in unit is written in Ada, which cannot define an unbounded type.
            self.declare_big_integers();
        }
        unit.uses
            .iter()
            .for_each(|package| drop(self.attempt(|this| this.use_clause(package))));
        self.declaration(&unit.declaration);
    }

    /// What is left of the outermost level becomes a procedure, so that initial values are checked in a library too.
    fn finish(mut self, name: &str, span: Span, diagnostics: &mut Vec<Diagnostic>) -> Program {
        let commands = std::mem::take(&mut self.commands);
        if commands
            .iter()
            .any(|command| !matches!(command.kind, CommandKind::Havoc(_)))
        {
            let locals = std::mem::take(&mut self.frame.locals);
            let procedure = Procedure {
                name: name.to_owned(),
                body: commands.into(),
                locals,
                span,
                ..Procedure::default()
            };
            self.findings.elaboration = Some(self.add_procedure(procedure));
        }
        self.lower_subprograms();
        if self.is_spark() {
            self.check_calls();
        }
        diagnostics.append(&mut self.diagnostics);
        self.findings.constants = self.fixed;
        flow::finish(self.program, self.findings, self.dialect, diagnostics)
    }
}

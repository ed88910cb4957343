//! Whole programs: the elaboration of each unit, the `execute` of mSPARK, and then the subprograms.

use super::Flattener;
use super::value::Binding;
use crate::ir::{
    Argument, Assignment, Belief, Command, CommandKind, Procedure, Role, Source, VariableId,
};
use crate::lang::ada::terms::can_fail;
use crate::lang::ada::typed::{Body, ObjectId, ObjectKind, Origin, SubprogramId};
use crate::source::{Diagnostic, Severity};

impl Flattener<'_> {
    pub(super) fn units(&mut self) {
        if self.tree.main.is_some() {
            self.signatures.names.insert("main".to_owned());
        }
        for unit in &self.tree.units {
            self.frame.foreign = unit.origin != Origin::Own;
            let before = self.code.commands.len();
            self.statements(&unit.elaboration);
            if self.frame.foreign {
                // Only its constants and subtypes are wanted.
                let commands = self.code.commands.split_off(before);
                if Command::all(&commands).any(|it| self.may_fail(it)) {
                    self.draft.program.beliefs.push(Belief {
                        about: format!(
                            "that the elaboration of `{}` fails no check",
                            unit.name.text
                        ),
                        span: unit.name.span,
                    });
                }
                self.code.ledger.excuse(commands);
            }
        }
        self.frame.foreign = false;
        match self.tree.main {
            Some(main) => self.execute(main),
            None => self.elaboration(),
        }
        self.subprograms();
        self.link_functions();
        self.refuse_unreached();
    }

    fn may_fail(&self, command: &Command) -> bool {
        let may_fail = |assignment: &Assignment| {
            let (Source::Cell(_, value) | Source::Fill(Argument { cell: value, .. })) =
                &assignment.source
            else {
                return false;
            };
            can_fail(value)
                || !self.plainly_lies_in(value, &self.program()[assignment.target].ty.cell.range)
        };
        match &command.kind {
            CommandKind::Assign(assignments) => assignments.iter().any(may_fail),
            CommandKind::Havoc(_) => false,
            _ => true,
        }
    }

    /// It begins with the commands that give the globals their initial values.
    fn execute(&mut self, id: SubprogramId) {
        let main = &self.tree[id];
        let mut writes = self.program().writes(&self.code.commands);
        writes.extend(self.declared_writes(id));
        let (pre, post) = (
            self.clauses(&main.contract.pre),
            self.clauses(&main.contract.post),
        );
        if let Body::Block(block) = &main.body {
            self.statements(block);
        }
        let variables = (0..self.program().variables.len()).map(VariableId);
        let procedure = Procedure {
            name: main.name.text.clone(),
            inputs: self.inputs(),
            outputs: variables
                .filter(|&it| self.program()[it].role == Role::Global)
                .collect(),
            body: self.code.commands.drain(..).collect(),
            locals: std::mem::take(&mut self.frame.locals),
            writes,
            pre,
            post,
            span: main.name.span,
            ..Procedure::default()
        };
        self.draft.program.main = Some(self.add_procedure(procedure));
    }

    fn inputs(&self) -> Vec<VariableId> {
        let objects = (0..self.tree.objects.len()).map(ObjectId);
        let inputs = objects.filter(|&it| matches!(self.tree[it].kind, ObjectKind::Input(_)));
        let places = inputs.filter_map(|input| match self.objects.get(&input) {
            Some(Ok(Binding::Place(place))) => Some(&place.variables),
            _ => None,
        });
        places.flatten().copied().collect()
    }

    /// What a library does before it is used becomes a procedure, so that it is checked too.
    fn elaboration(&mut self) {
        let commands = std::mem::take(&mut self.code.commands);
        if commands
            .iter()
            .all(|it| matches!(it.kind, CommandKind::Havoc(_)))
        {
            return;
        }
        let own = self
            .tree
            .units
            .iter()
            .find(|unit| unit.origin == Origin::Own);
        let (name, span) = match own.filter(|_| self.tree.is_spark()) {
            Some(unit) => (format!("{}'Elaboration", unit.name.text), unit.name.span),
            None => ("initialisation".to_owned(), commands[0].span),
        };
        let locals = std::mem::take(&mut self.frame.locals);
        self.add_procedure(Procedure {
            name,
            body: commands.into(),
            locals,
            span,
            ..Procedure::default()
        });
    }

    /// Each subprogram of the unit has to be in the theorem.
    fn refuse_unreached(&mut self) {
        if self
            .diagnostics
            .iter()
            .any(|it| it.severity == Severity::Error)
        {
            return;
        }
        let signatures = &self.signatures;
        for id in self
            .tree
            .subprogram_ids()
            .filter(|&id| self.tree.is_own(self.tree[id].home))
        {
            let is_reached = signatures.procedures.contains_key(&id)
                || signatures.functions.contains_key(&id)
                || self.tree.main == Some(id);
            if !is_reached {
                let name = &self.tree[id].name;
                let message = format!(
                    "`{}` was lost on its way; this is a bug in vouchsafe",
                    name.text
                );
                self.diagnostics
                    .push(Diagnostic::error("internal", name.span, message));
            }
        }
    }
}

//! The bodies of the procedures, which are flattened once all round them is declared.

use super::signatures::{Formal, Formals};
use super::{Flattener, Frame};
use crate::ir::{CommandKind, Procedure, Role};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{Body, SubprogramId, Visibility};

impl Flattener<'_> {
    /// Flattens every subprogram of the unit, and those of other units that it calls.
    pub(super) fn subprograms(&mut self) {
        loop {
            while let Some(id) = self.signatures.declared.pop_front() {
                let _ = self.attempt(|this| match this.tree[id].body {
                    Body::Logic(_) => this.logic_function(id).map(drop),
                    _ => this.procedure(id).map(drop),
                });
            }
            let Some(id) = self.signatures.waiting.pop_front() else {
                return;
            };
            self.subprogram(id);
        }
    }

    fn subprogram(&mut self, id: SubprogramId) {
        let (subprogram, (place, formals)) =
            (&self.tree[id], self.signatures.procedures[&id].clone());
        let mut procedure = self.program()[place].clone();
        procedure.body_missing = matches!(subprogram.body, Body::Missing(_));
        self.list_formals(id, &formals, &mut procedure);
        let all_formals = formals.parameters.iter().chain(&formals.result);
        self.frame = Frame {
            subprogram: Some(id),
            locals: all_formals.flat_map(Formal::variables).collect(),
            facts: self.signatures.facts.remove(&id).unwrap_or_default(),
            ..Frame::default()
        };
        self.enter(id, &formals);
        if !self.tree.is_spark() {
            // mSPARK numbers loops by procedure. In SPARK one body may come to stand in another.
            self.draft.labels = 0;
        }
        let (commands, ()) = self.apart(|this| {
            this.contract(id, &formals, &mut procedure);
            this.body(id, &procedure);
        });
        if procedure.body_missing {
            // What the other unit checks on entry is part of what is assumed of it.
            self.code.ledger.excuse(commands);
            procedure.writes.extend(&procedure.outputs);
        } else {
            procedure.body = commands.into();
        }
        let frame = std::mem::take(&mut self.frame);
        if self.tree.is_spark()
            && subprogram.home.part == Visibility::Body
            && subprogram
                .contracts()
                .iter()
                .all(|it| it.is_empty() && it.variant.is_none())
            && matches!(subprogram.body, Body::Block(_))
            && !frame.looks_back
        {
            self.draft.inlinable.insert(place);
        }
        procedure.locals = frame.locals;
        self.draft.program.procedures[place.0] = procedure;
    }

    /// Lists those that `run` has to be given, and those that it shows.
    fn list_formals(&self, id: SubprogramId, formals: &Formals, of: &mut Procedure) {
        for (&parameter, formal) in self.tree[id].parameters.iter().zip(&formals.parameters) {
            let mode = self.tree.mode(parameter);
            of.inputs.extend(&formal.held);
            if mode != Mode::Out {
                of.inputs.extend(&formal.place.variables);
            }
            if mode != Mode::In {
                of.outputs.extend(&formal.place.variables);
            }
        }
        of.outputs
            .extend(formals.result.iter().flat_map(Formal::variables));
    }

    fn body(&mut self, id: SubprogramId, procedure: &Procedure) {
        for &output in procedure
            .outputs
            .iter()
            .filter(|it| !procedure.inputs.contains(it))
        {
            let variable = &self.draft.program[output];
            if variable.role == Role::Parameter && variable.ty.rank() > 0 {
                self.code.emit(CommandKind::Havoc(output), variable.span);
            }
        }
        match &self.tree[id].body {
            Body::Block(block) => self.statements(block),
            Body::Expression(value) => {
                let _ = self.attempt(|this| this.return_statement(Some(value), value.span));
            }
            Body::Missing(_) | Body::Logic(_) => {}
        }
    }
}

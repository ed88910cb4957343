//! Ada raises `Program_Error` when a subprogram is called before its body has been elaborated.

use super::Lowering;
use crate::ir::{Command, CommandKind, ProcedureId};
use crate::lang::ada::scope::SubprogramId;
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeSet, HashMap};

impl Lowering<'_> {
    /// Refuses a call that may lead to a body which stands later in the caller's own declarations. `outermost` names the
    /// procedure that elaborates the unit.
    pub fn check_elaboration(&mut self, outermost: &str) {
        let procedure_of =
            |id: SubprogramId| self.subprograms[id.0].procedure.as_ref().map(|(procedure, _)| *procedure);
        let elaboration = self.program.procedure_ids().find(|&id| self.program[id].name == outermost);
        // By the procedure that elaborates them, the subprograms with their declarations and bodies.
        let mut bodies: HashMap<ProcedureId, Vec<(ProcedureId, Span, Span)>> = HashMap::new();
        for (place, subprogram) in self.subprograms.iter().enumerate().filter(|(_, subprogram)| !subprogram.foreign) {
            let owner = subprogram.parent.map_or(elaboration, procedure_of);
            if let (Some(owner), Some(own), Some((body, _))) =
                (owner, procedure_of(SubprogramId(place)), subprogram.completion)
            {
                bodies.entry(owner).or_default().push((own, subprogram.declaration.name.span, body.name.span));
            }
        }
        for (owner, bodies) in bodies {
            for Command { kind, span } in Command::all(&self.program[owner].body) {
                let CommandKind::Call(call) = kind else { continue };
                let is_later = |declared: Span, body: Span| {
                    if body.file == span.file { body > *span } else { declared.file == span.file }
                };
                let later: Vec<_> = bodies.iter().filter(|&&(_, declared, body)| is_later(declared, body)).collect();
                let reached = if later.is_empty() { BTreeSet::new() } else { self.reached_from(call.callee) };
                if let Some(&&(callee, _, body)) = later.iter().find(|(callee, ..)| reached.contains(callee)) {
                    let message =
                        format!("this may call `{}` before its body is elaborated", self.program[callee].name);
                    self.diagnostics
                        .push(Diagnostic::error("initialisation", *span, message).with_related(body, "the body"));
                }
            }
        }
    }

    fn reached_from(&self, first: ProcedureId) -> BTreeSet<ProcedureId> {
        let (mut reached, mut pending) = (BTreeSet::from([first]), vec![first]);
        while let Some(caller) = pending.pop() {
            pending
                .extend(self.program[caller].calls().map(|call| call.callee).filter(|&callee| reached.insert(callee)));
        }
        reached
    }
}

//! The outer variables that a subprogram says it uses, or may use if it does not say.

use super::expressions::Meaning;
use super::{Lowering, unsupported};
use crate::ir::{Procedure, ProcedureId, VariableId};
use crate::lang::ada::flow::Globals;
use crate::lang::ada::scope::{Entity, SubprogramId};
use crate::lang::ada::syntax::{Contract, Mode};
use crate::lang::shared::reject;
use crate::source::Diagnostic;

impl<'a> Lowering<'a> {
    pub fn globals(
        &mut self,
        contract: &'a Contract,
        place: ProcedureId,
        procedure: &mut Procedure,
    ) {
        let Some(listed) = &contract.globals else {
            return;
        };
        let mut globals = Globals::default();
        for (mode, name) in listed {
            let _ = self.attempt(|this| {
                if *mode != Mode::In && this.frame.result.is_some() && procedure.body_missing {
                    return unsupported("a function that writes a global", name.span);
                }
                let object = match this.meaning(name, None) {
                    Ok(Meaning::Other(_, Entity::State)) => {
                        globals.abstract_state = true;
                        if *mode != Mode::In && procedure.body_missing {
                            procedure.writes.extend(
                                this.frame
                                    .subprogram
                                    .iter()
                                    .flat_map(|&id| this.reachable_state(id)),
                            );
                        }
                        return Ok(());
                    }
                    Ok(Meaning::Value(value)) => value.place,
                    Ok(Meaning::Other(_, Entity::Deferred)) => None,
                    Ok(_) => return reject("type", name.span, "expected a variable"),
                    Err(error) => return Err(error),
                };
                let variables = object.iter().flat_map(|place| &place.variables);
                if variables
                    .clone()
                    .any(|variable| this.frame.locals.contains(variable))
                {
                    return reject("global", name.span, "a parameter is not a global");
                }
                let writable = object
                    .as_ref()
                    .is_some_and(|place| place.read_only.is_none())
                    && this.frame.result.is_none();
                if *mode != Mode::In && !writable {
                    this.diagnostics.push(Diagnostic::warning(
                        "global",
                        name.span,
                        "this is listed as written, and cannot be",
                    ));
                }
                procedure
                    .writes
                    .extend(variables.clone().filter(|_| *mode != Mode::In && writable));
                globals
                    .listed
                    .extend(variables.map(|&variable| (variable, (*mode, name.span))));
                Ok(())
            });
        }
        self.findings.globals.insert(place, globals);
    }

    /// What a body that is not given may write, when no `Global` says: whatever it could name.
    pub fn reachable_state(&self, id: SubprogramId) -> Vec<VariableId> {
        let view = self.subprograms[id.0]
            .completion
            .map_or(self.subprograms[id.0].contract_view, |(_, view)| view);
        let objects = self
            .scopes
            .entities(view)
            .filter_map(|entity| match entity {
                Entity::Object(place, _) if place.read_only.is_none() => Some(&place.variables),
                _ => None,
            });
        let around: Vec<_> =
            std::iter::successors(Some(id), |inner| self.subprograms[inner.0].parent).collect();
        let sees_ours = !self.subprograms[id.0].foreign || self.called_back;
        let state = self.state.iter().filter(|state| match state.owner {
            Some(owner) => around.contains(&owner),
            None => state.foreign || sees_ours,
        });
        objects
            .flatten()
            .copied()
            .chain(state.map(|state| state.variable))
            .collect()
    }
}

//! The contracts of subprograms.

use super::Flattener;
use super::signatures::{Formal, Formals};
use super::value::{Binding, Place};
use crate::ir::{Command, CommandKind, Formula, Moment, Procedure, VariableId};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::terms::can_fail;
use crate::lang::ada::typed::{Contract, SubprogramId};
use crate::lang::shared::Checked;
use crate::source::Span;

impl Flattener<'_> {
    /// Gives the procedure its contract, and emits what Ada evaluates on entry.
    pub(super) fn contract(&mut self, id: SubprogramId, formals: &Formals, of: &mut Procedure) {
        let _ = self.attempt(|this| this.subtype_contract(id, formals, of));
        of.pre.splice(..0, self.frame.facts.iter().cloned());
        of.writes.extend(self.declared_writes(id));
        let (subprogram, given) = (&self.tree[id], of.pre.clone());
        for contract in subprogram.contracts() {
            self.written_contract(contract, of);
        }
        if self.tree.is_spark() && self.tree.is_own(subprogram.home) {
            self.evaluate_precondition(id, of, given);
        }
    }

    fn written_contract(&mut self, contract: &Contract, of: &mut Procedure) {
        of.pre.extend(self.clauses(&contract.pre));
        if let Some(variant) = &contract.variant {
            of.variant = self.attempt(|this| this.variant(variant)).ok();
            // Ada evaluates it on entry, even if no recursive call follows.
            for measure in of.variant.iter().flat_map(|variant| &variant.terms) {
                if self.tree.is_spark() {
                    self.code.evaluated(measure);
                }
            }
        }
        let evaluations = self.evaluations(&contract.on_entry);
        self.code.commands.extend(evaluations);
        of.post.extend(self.clauses(&contract.post));
        let cases = self.attempt(|this| this.contract_cases(&contract.cases));
        of.post.extend(cases.into_iter().flatten());
    }

    /// The variables of the objects that flow says a call forgets.
    pub(super) fn declared_writes(&self, id: SubprogramId) -> Vec<VariableId> {
        let objects = self.flow.writes.get(&id).into_iter().flatten();
        let places = objects.filter_map(|object| match self.objects.get(object) {
            Some(Ok(Binding::Place(place))) => Some(&place.variables),
            _ => None,
        });
        places.flatten().copied().collect()
    }

    /// What the subtypes of the parameters and the result say beyond the ranges of their variables.
    fn subtype_contract(
        &mut self,
        id: SubprogramId,
        formals: &Formals,
        of: &mut Procedure,
    ) -> Checked<()> {
        for (&parameter, formal) in self.tree[id].parameters.iter().zip(&formals.parameters) {
            let span = self.tree[parameter].name.span;
            self.frame.facts.extend(self.bounds_inside(formal, span)?);
            let Some(inside) = self.in_dynamic_subtype(&formal.place, span)? else {
                continue;
            };
            match self.tree.mode(parameter) {
                Mode::In => self.frame.facts.push(inside),
                Mode::InOut => {
                    of.pre.push(inside.clone());
                    of.post.push(inside.clone());
                    self.frame.dynamic.push((formal.place.variables[0], inside));
                }
                _ => of.post.push(inside),
            }
        }
        if let Some(result) = &formals.result {
            of.post.extend(self.bounds_inside(result, of.span)?);
            of.post
                .extend(self.in_dynamic_subtype(&result.place, of.span)?);
        }
        Ok(())
    }

    /// That an unconstrained array is empty or has its bounds in its index subtypes.
    fn bounds_inside(&self, formal: &Formal, span: Span) -> Checked<Vec<Formula>> {
        if formal.held.is_empty() {
            return Ok(Vec::new());
        }
        let each = formal
            .place
            .bounds
            .iter()
            .zip(&self.array(formal.place.ty, span)?.indices);
        let inside = each.map(|(bounds, &index)| {
            Ok(self
                .subtypes
                .interval(index, span)?
                .includes(bounds)
                .placed(span))
        });
        inside.collect()
    }

    /// That a scalar lies in its subtype, if that is more than the core knows of its variable.
    pub(super) fn in_dynamic_subtype(&self, place: &Place, span: Span) -> Checked<Option<Formula>> {
        if self.tree.types.scalar(place.ty).is_none() {
            return Ok(None);
        }
        let dynamic = self.subtypes.extent(place.ty, span)?.dynamic;
        Ok(dynamic.map(|interval| interval.contains(&place.value(Moment::NOW, span).term())))
    }

    /// The core lets a precondition say that it is defined. SPARK demands that, so a procedure of
    /// its own evaluates it. For a body that is not given, that also makes the checks on entry.
    fn evaluate_precondition(&mut self, id: SubprogramId, of: &Procedure, given: Vec<Formula>) {
        let pre = self.tree[id].contracts().into_iter().flat_map(|it| &it.pre);
        let pre = pre.filter_map(|pre| self.assertion(pre).ok()).collect();
        let whole = self.code.all(pre, of.span);
        let on_entry = match of.body_missing {
            true => std::mem::take(&mut self.code.commands),
            false => Vec::new(),
        };
        if !can_fail(&whole) && on_entry.is_empty() {
            return;
        }
        let evaluation = CommandKind::If(whole, on_entry.into(), [].into());
        self.add_procedure(Procedure {
            name: format!("{}'Pre", of.name),
            pre: given,
            body: [Command::new(evaluation, of.span)].into(),
            inputs: of.inputs.clone(),
            span: of.span,
            ..Procedure::default()
        });
    }
}

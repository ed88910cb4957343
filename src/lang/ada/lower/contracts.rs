//! The contracts of subprograms.

use super::procedures::{Formal, Formals};
use super::{Clause, Lowering};
use crate::ir::{Command, CommandKind, Formula, Kind, Moment, Procedure, ProcedureId};
use crate::lang::ada::scope::{Entity, SubprogramId};
use crate::lang::ada::syntax::{Association, Mode};
use crate::lang::ada::terms::{self, all, any, can_fail, defined, implies, not};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub fn contract(
        &mut self,
        id: SubprogramId,
        formals: &Formals,
        place: ProcedureId,
        procedure: &mut Procedure,
    ) {
        let subprogram = &self.subprograms[id.0];
        let (declaration, parameters, foreign) = (
            subprogram.declaration,
            subprogram.parameters.clone(),
            subprogram.foreign,
        );
        let separate = subprogram
            .completion
            .filter(|(body, _)| !std::ptr::eq(*body, declaration));
        let parts: Vec<_> = [(declaration, subprogram.contract_view)]
            .into_iter()
            .chain(separate)
            .collect();
        for (parameter, formal) in parameters.iter().zip(&formals.parameters) {
            let (bounds, value) = self.subtype_facts(formal, parameter.name.span);
            self.frame.facts.extend(bounds);
            match parameter.mode {
                Mode::In => self.frame.facts.extend(value),
                mode => {
                    if mode == Mode::InOut {
                        procedure.pre.extend(value.clone());
                        self.note_dynamic(&formal.place, parameter.name.span);
                    }
                    procedure.post.extend(value);
                }
            }
        }
        if let Some(result) = &formals.result {
            let (bounds, value) = self.subtype_facts(result, declaration.name.span);
            procedure.post.extend(bounds.into_iter().chain(value));
            self.findings.functions.insert(place);
        }
        procedure.pre.splice(..0, self.frame.facts.iter().cloned());
        let (given, mut evaluations) = (procedure.pre.clone(), Vec::new());
        for &(part, view) in &parts {
            let contract = &part.contract;
            self.with_parameters((part, view), formals.entities(), |this| {
                procedure
                    .pre
                    .extend(this.clauses(&contract.pre, Clause::Pre));
                if this.is_spark() && !foreign {
                    let whole = contract
                        .pre
                        .iter()
                        .filter_map(|pre| this.assertion(pre, Clause::Pre).ok());
                    evaluations.extend(whole.collect::<Vec<_>>());
                }
                if let Some(variant) = &contract.variant {
                    procedure.variant =
                        this.attempt(|this| this.variant(variant, Clause::Pre)).ok();
                    // Ada evaluates it on entry, even if no recursive call follows.
                    let measures: Vec<_> = procedure
                        .variant
                        .iter()
                        .flat_map(|variant| &variant.terms)
                        .filter(|_| this.is_spark())
                        .collect();
                    let (checks, ()) = this.apart(|this| {
                        measures
                            .into_iter()
                            .for_each(|measure| drop(this.evaluated(measure)))
                    });
                    this.frame.entry.extend(checks);
                }
                this.globals(contract, place, procedure);
            });
            // The parameters hide the name of the result.
            self.scoped(view, None, |this| {
                let name = if this.is_spark() {
                    contract.result_name.as_ref()
                } else {
                    Some(&part.name)
                };
                if let Some((name, result)) = name.zip(formals.result.as_ref()) {
                    this.declare(name, Entity::Object(result.place.clone(), None));
                }
                this.with_parameters((part, this.view), formals.entities(), |this| {
                    procedure
                        .post
                        .extend(this.clauses(&contract.post, Clause::Post));
                    procedure.post.extend(
                        this.attempt(|this| this.cases(&contract.cases))
                            .into_iter()
                            .flatten(),
                    );
                });
            });
        }
        if procedure.body_missing
            && formals.result.is_none()
            && parts
                .iter()
                .all(|(part, _)| part.contract.globals.is_none())
        {
            procedure.writes.extend(self.reachable_state(id));
        }
        let unchecked = if procedure.body_missing && !foreign {
            std::mem::take(&mut self.frame.entry)
        } else {
            Vec::new()
        };
        self.check_precondition(procedure, given, evaluations, unchecked);
    }

    /// What a parameter's subtype says beyond the range of its variables: of its bounds, and of its value.
    fn subtype_facts(&self, formal: &Formal, span: Span) -> (Vec<Formula>, Option<Formula>) {
        let ty = formal.place.ty;
        let indices = self
            .types
            .array(ty)
            .filter(|_| !formal.bounds.is_empty())
            .map(|array| array.indices.clone())
            .unwrap_or_default();
        let inside = self
            .types
            .bounds(ty)
            .iter()
            .zip(indices)
            .filter_map(|(bounds, index)| {
                Some(
                    self.types
                        .scalar(index)?
                        .interval(span)?
                        .includes(bounds)
                        .placed(span),
                )
            });
        let dynamic = self
            .types
            .scalar(ty)
            .and_then(|scalar| scalar.dynamic.as_ref());
        (
            inside.collect(),
            dynamic
                .map(|interval| interval.contains(&formal.place.value(Moment::NOW, span).term())),
        )
    }

    /// The core lets a precondition say that it is defined. SPARK demands that, so a procedure of its own evaluates it.
    fn check_precondition(
        &mut self,
        of: &Procedure,
        given: Vec<Formula>,
        pre: Vec<Formula>,
        then: Vec<Command>,
    ) {
        let whole = all(pre, of.span);
        if can_fail(&whole) || !then.is_empty() {
            let body = [Command::new(
                CommandKind::If(whole, then.into(), [].into()),
                of.span,
            )]
            .into();
            let (name, inputs) = (format!("{}'Pre", of.name), of.inputs.clone());
            self.add_procedure(Procedure {
                name,
                pre: given,
                body,
                inputs,
                span: of.span,
                ..Procedure::default()
            });
        }
    }

    /// Gives the postconditions of `Contract_Cases`. On entry, exactly one guard must hold.
    fn cases(&mut self, cases: &'a [Association]) -> Checked<Vec<Formula>> {
        let (mut guards, mut post) = (Vec::<Formula>::new(), Vec::new());
        for (place, Association { choices, value, .. }) in cases.iter().enumerate() {
            let guard = match choices.as_slice() {
                [only] if only.is_others() && place + 1 == cases.len() => {
                    not(&any(guards.clone(), only.span))
                }
                [only] => {
                    let guard = self.assertion(only, Clause::Pre)?;
                    let (evaluation, ()) = self.apart(|this| {
                        this.require(Kind::Assertion, defined(guard.clone()), only.span)
                    });
                    self.frame.entry.extend(evaluation);
                    guards.push(terms::bare_formula(&guard));
                    guard
                }
                _ => return reject("type", value.span, "a contract case has one guard"),
            };
            let held = guard.renamed(|symbol| symbol.variable.at(Moment::OLD));
            // A `'Old` in a consequence is evaluated only if its guard holds.
            let outer = std::mem::take(&mut self.frame.entry);
            let consequences = self.clauses([value], Clause::Post);
            let own = std::mem::replace(&mut self.frame.entry, outer);
            let (evaluations, ()) =
                self.apart(|this| this.emit_if(&terms::bare_formula(&guard), own));
            self.frame.entry.extend(evaluations);
            post.extend(
                consequences
                    .into_iter()
                    .map(|clause| implies(held.clone(), clause.clone()).placed(clause.span)),
            );
        }
        let Some(span) = cases.first().map(|first| first.choices[0].span) else {
            return Ok(post);
        };
        let (checks, ()) = self.apart(|this| {
            if guards.len() == cases.len() {
                this.require(Kind::Assertion, any(guards.clone(), span), span);
            }
            let alone =
                guards.iter().enumerate().skip(1).map(|(n, guard)| {
                    implies(guard.clone(), not(&any(guards[..n].to_vec(), span)))
                });
            this.require(Kind::Assertion, all(alone, span), span);
        });
        self.frame.entry.extend(checks);
        Ok(post)
    }
}

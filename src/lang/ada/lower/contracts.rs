//! Contracts, and assertions in general.

use super::names::Meaning;
use super::pending::{formula_after, term_after};
use super::subprograms::{Formal, Formals};
use super::{Clause, Context, Lowering, unsupported};
use crate::ir::{
    Command, CommandKind, Formula, Kind, Moment, Node, Procedure, ProcedureId, Term, TermKind, VariableId, Variant,
};
use crate::lang::ada::flow::Globals;
use crate::lang::ada::scope::{Entity, SubprogramId};
use crate::lang::ada::syntax::{self, Association, Contract, Direction, Expression, ExpressionKind, Mode, Operator};
use crate::lang::ada::terms::{self, all, any, can_fail, defined, implies, not, subtract};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};

impl<'a> Lowering<'a> {
    /// One formula for each conjunct. Errors are reported.
    pub fn clauses(&mut self, assertions: impl IntoIterator<Item = &'a Expression>, clause: Clause) -> Vec<Formula> {
        let mut conjuncts = Vec::new();
        assertions.into_iter().for_each(|assertion| split(assertion, &mut conjuncts));
        conjuncts
            .into_iter()
            .filter_map(|conjunct| self.attempt(|this| this.assertion(conjunct, clause)).ok())
            .collect()
    }

    pub fn assertion(&mut self, assertion: &'a Expression, clause: Clause) -> Checked<Formula> {
        let (checks, formula) =
            self.within(Context::assertion(clause), |this| this.pure(|this| this.condition(assertion)))?;
        let formula = formula_after(&checks, formula).placed(assertion.span);
        computable((&formula).into()).map(|()| formula)
    }

    pub fn variant(&mut self, variant: &'a syntax::Variant, clause: Clause) -> Checked<Variant> {
        let mut terms = Vec::new();
        for (direction, measure) in &variant.measures {
            let (checks, value) =
                self.within(Context::assertion(clause), |this| this.pure(|this| this.scalar(measure, None)))?;
            let term = term_after(&checks, value.term());
            computable((&term).into())?;
            let (base, span) = (self.types.core_base(value.ty).range, measure.span);
            terms.push(match (direction, base.low, base.high) {
                (Direction::Decreases, Some(low), _) => subtract(&term, &Term::number(low, span)),
                (Direction::Increases, _, Some(high)) => subtract(&Term::number(high, span), &term),
                (Direction::Increases, _, None) => {
                    return unsupported("`Increases` on a type with no last value", span);
                }
                _ => term,
            });
        }
        Ok(Variant { terms, span: variant.span })
    }

    pub fn contract(&mut self, id: SubprogramId, formals: &Formals, place: ProcedureId, procedure: &mut Procedure) {
        let subprogram = &self.subprograms[id.0];
        let (declaration, parameters, foreign) =
            (subprogram.declaration, subprogram.parameters.clone(), subprogram.foreign);
        let separate = subprogram.completion.filter(|(body, _)| !std::ptr::eq(*body, declaration));
        let parts: Vec<_> = [(declaration, subprogram.contract_view)].into_iter().chain(separate).collect();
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
                procedure.pre.extend(this.clauses(&contract.pre, Clause::Pre));
                if this.is_spark() && !foreign {
                    let whole = contract.pre.iter().filter_map(|pre| this.assertion(pre, Clause::Pre).ok());
                    evaluations.extend(whole.collect::<Vec<_>>());
                }
                if let Some(variant) = &contract.variant {
                    procedure.variant = this.attempt(|this| this.variant(variant, Clause::Pre)).ok();
                    // Ada evaluates it on entry, even if no recursive call follows.
                    let measures: Vec<_> = procedure
                        .variant
                        .iter()
                        .flat_map(|variant| &variant.terms)
                        .filter(|_| this.is_spark())
                        .collect();
                    let (checks, ()) =
                        this.apart(|this| measures.into_iter().for_each(|measure| drop(this.evaluated(measure))));
                    this.frame.entry.extend(checks);
                }
                this.globals(contract, place, procedure);
            });
            // The parameters hide the name of the result.
            self.scoped(view, None, |this| {
                let name = if this.is_spark() { contract.result_name.as_ref() } else { Some(&part.name) };
                if let Some((name, result)) = name.zip(formals.result.as_ref()) {
                    this.declare(name, Entity::Object(result.place.clone(), None));
                }
                this.with_parameters((part, this.view), formals.entities(), |this| {
                    procedure.post.extend(this.clauses(&contract.post, Clause::Post));
                    procedure.post.extend(this.attempt(|this| this.cases(&contract.cases)).into_iter().flatten());
                });
            });
        }
        if procedure.body_missing
            && formals.result.is_none()
            && parts.iter().all(|(part, _)| part.contract.globals.is_none())
        {
            procedure.writes.extend(self.reachable_state(id));
        }
        let unchecked =
            if procedure.body_missing && !foreign { std::mem::take(&mut self.frame.entry) } else { Vec::new() };
        self.check_precondition(procedure, given, evaluations, unchecked);
    }

    /// What a body that is not given may write, when no `Global` says: whatever it could name.
    fn reachable_state(&self, id: SubprogramId) -> Vec<VariableId> {
        let view = self.subprograms[id.0].completion.map_or(self.subprograms[id.0].contract_view, |(_, view)| view);
        let objects = self.scopes.entities(view).filter_map(|entity| match entity {
            Entity::Object(place, _) if place.read_only.is_none() => Some(&place.variables),
            _ => None,
        });
        let around: Vec<_> = std::iter::successors(Some(id), |inner| self.subprograms[inner.0].parent).collect();
        let sees_ours = !self.subprograms[id.0].foreign || self.called_back;
        let state = self.state.iter().filter(|state| match state.owner {
            Some(owner) => around.contains(&owner),
            None => state.foreign || sees_ours,
        });
        objects.flatten().copied().chain(state.map(|state| state.variable)).collect()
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
        let inside = self.types.bounds(ty).iter().zip(indices).filter_map(|(bounds, index)| {
            Some(self.types.scalar(index)?.interval(span)?.includes(bounds).placed(span))
        });
        let dynamic = self.types.scalar(ty).and_then(|scalar| scalar.dynamic.as_ref());
        (inside.collect(), dynamic.map(|interval| interval.contains(&formal.place.value(Moment::NOW, span).term())))
    }

    /// The core lets a precondition say that it is defined. SPARK demands that, so a procedure of its own evaluates it.
    fn check_precondition(&mut self, of: &Procedure, given: Vec<Formula>, pre: Vec<Formula>, then: Vec<Command>) {
        let whole = all(pre, of.span);
        if can_fail(&whole) || !then.is_empty() {
            let body = [Command::new(CommandKind::If(whole, then.into(), [].into()), of.span)].into();
            let (name, inputs) = (format!("{}'Pre", of.name), of.inputs.clone());
            self.add_procedure(Procedure { name, pre: given, body, inputs, span: of.span, ..Procedure::default() });
        }
    }

    /// Gives the postconditions of `Contract_Cases`. On entry, exactly one guard must hold.
    fn cases(&mut self, cases: &'a [Association]) -> Checked<Vec<Formula>> {
        let (mut guards, mut post) = (Vec::<Formula>::new(), Vec::new());
        for (place, Association { choices, value, .. }) in cases.iter().enumerate() {
            let guard = match choices.as_slice() {
                [only] if only.is_others() && place + 1 == cases.len() => not(&any(guards.clone(), only.span)),
                [only] => {
                    let guard = self.assertion(only, Clause::Pre)?;
                    let (evaluation, ()) =
                        self.apart(|this| this.require(Kind::Assertion, defined(guard.clone()), only.span));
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
            let (evaluations, ()) = self.apart(|this| this.emit_if(&terms::bare_formula(&guard), own));
            self.frame.entry.extend(evaluations);
            post.extend(
                consequences.into_iter().map(|clause| implies(held.clone(), clause.clone()).placed(clause.span)),
            );
        }
        let Some(span) = cases.first().map(|first| first.choices[0].span) else { return Ok(post) };
        let (checks, ()) = self.apart(|this| {
            if guards.len() == cases.len() {
                this.require(Kind::Assertion, any(guards.clone(), span), span);
            }
            let alone = guards
                .iter()
                .enumerate()
                .skip(1)
                .map(|(n, guard)| implies(guard.clone(), not(&any(guards[..n].to_vec(), span))));
            this.require(Kind::Assertion, all(alone, span), span);
        });
        self.frame.entry.extend(checks);
        Ok(post)
    }

    pub fn globals(&mut self, contract: &'a Contract, place: ProcedureId, procedure: &mut Procedure) {
        let Some(listed) = &contract.globals else { return };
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
                            procedure
                                .writes
                                .extend(this.frame.subprogram.iter().flat_map(|&id| this.reachable_state(id)));
                        }
                        return Ok(());
                    }
                    Ok(Meaning::Value(value)) => value.place,
                    Ok(Meaning::Other(_, Entity::Deferred)) => None,
                    Ok(_) => return reject("type", name.span, "expected a variable"),
                    Err(error) => return Err(error),
                };
                let variables = object.iter().flat_map(|place| &place.variables);
                if variables.clone().any(|variable| this.frame.locals.contains(variable)) {
                    return reject("global", name.span, "a parameter is not a global");
                }
                let writable =
                    object.as_ref().is_some_and(|place| place.read_only.is_none()) && this.frame.result.is_none();
                if *mode != Mode::In && !writable {
                    this.diagnostics.push(Diagnostic::warning(
                        "global",
                        name.span,
                        "this is listed as written, and cannot be",
                    ));
                }
                procedure.writes.extend(variables.clone().filter(|_| *mode != Mode::In && writable));
                globals.listed.extend(variables.map(|&variable| (variable, (*mode, name.span))));
                Ok(())
            });
        }
        self.findings.globals.insert(place, globals);
    }
}

fn split<'a>(assertion: &'a Expression, conjuncts: &mut Vec<&'a Expression>) {
    match &*assertion.unbracketed().kind {
        ExpressionKind::Binary(Operator::And | Operator::AndThen, left, right) => {
            split(left, conjuncts);
            split(right, conjuncts);
        }
        _ => conjuncts.push(assertion),
    }
}

/// Refuses a value that depends on a quantifier over all integers.
pub fn computable(node: Node) -> Checked<()> {
    for term in node.terms() {
        if let TermKind::If(test, ..) = term.kind()
            && !test.is_bounded()
        {
            let error = Diagnostic::error(
                "placement",
                test.span,
                "no value can be computed from a quantifier over all integers",
            );
            return Err(error.with_help("give it a range, as in `(for all K in 1 .. N => ...)`").into());
        }
    }
    Ok(())
}

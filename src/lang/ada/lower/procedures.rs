//! The procedures of the core that subprograms become, once all is declared.

use super::subprograms::{Parameter, Subprogram};
use super::{Frame, Lowering};
use crate::ir::{CommandKind, Moment, Procedure, ProcedureId, Role, VariableId};
use crate::lang::ada::scope::{Entity, SubprogramId, View};
use crate::lang::ada::syntax::{self, Body, Mode, Name};
use crate::lang::ada::terms::Interval;
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::Place;
use crate::lang::shared::Checked;
use crate::source::Span;
use std::rc::Rc;

/// The variables through which a procedure is called.
pub struct Formals {
    pub parameters: Vec<Formal>,
    pub result: Option<Formal>,
}

pub struct Formal {
    pub place: Place,
    /// For an unconstrained array, the first and last index of each dimension.
    pub bounds: Vec<VariableId>,
}

impl<'a> Lowering<'a> {
    /// Lowers every subprogram of the unit, and those of other units that it calls.
    pub fn lower_subprograms(&mut self) {
        let mut next = 0;
        loop {
            while let Some(subprogram) = self.subprograms.get(next) {
                let id = SubprogramId(next);
                next += 1;
                let _ = match subprogram.body() {
                    _ if subprogram.foreign || subprogram.inherits.is_some() => continue,
                    Body::Logic(_) => self.attempt(|this| this.logic_function(id).map(drop)),
                    _ => self.attempt(|this| this.procedure(id).map(drop)),
                };
            }
            let Some(id) = self.waiting.pop_front() else {
                return self.link_functions();
            };
            self.lower_procedure(id);
        }
    }

    /// The subprogram's place in the program.
    pub fn procedure(&mut self, id: SubprogramId) -> Checked<(ProcedureId, Rc<Formals>)> {
        if let Some(known) = &self.subprograms[id.0].procedure {
            return Ok(known.clone());
        }
        let formals = Rc::new(self.formals(id)?);
        let (name, span) = (
            self.unique_name(id),
            self.subprograms[id.0].declaration.name.span,
        );
        let known = (
            self.add_procedure(Procedure {
                name,
                span,
                ..Procedure::default()
            }),
            formals,
        );
        self.subprograms[id.0].procedure = Some(known.clone());
        self.waiting.push_back(id);
        Ok(known)
    }

    pub fn add_procedure(&mut self, procedure: Procedure) -> ProcedureId {
        self.findings.names.insert(procedure.name.to_lowercase());
        self.program.procedures.push(procedure);
        ProcedureId(self.program.procedures.len() - 1)
    }

    fn unique_name(&self, id: SubprogramId) -> String {
        let name = |id: SubprogramId| &self.subprograms[id.0].declaration.name.text;
        let nested = self.subprograms[id.0]
            .parent
            .map(|parent| format!("{}.{}", name(parent), name(id)));
        let mut spellings = [name(id).clone()]
            .into_iter()
            .chain(nested)
            .chain((2..).map(|n| format!("{}_{n}", name(id))));
        spellings
            .find(|spelling| !self.findings.names.contains(&spelling.to_lowercase()))
            .unwrap_or_default()
    }

    pub fn formals(&mut self, id: SubprogramId) -> Checked<Formals> {
        let Subprogram {
            parameters,
            result,
            declaration,
            ..
        } = &self.subprograms[id.0];
        let (declared, result, name) = (parameters.clone(), *result, &declaration.name);
        let mut parameters = Vec::new();
        for Parameter { name, mode, ty, .. } in declared.iter() {
            let mut formal = self.formal(name, *ty, Role::Parameter)?;
            if *mode == Mode::In {
                formal.place.read_only = Some("an `in` parameter");
                self.fixed.extend(
                    formal
                        .variables()
                        .filter(|&variable| self.program[variable].ty.rank() == 0),
                );
            }
            parameters.push(formal);
        }
        Ok(Formals {
            parameters,
            result: result
                .map(|ty| self.formal(name, ty, Role::Result))
                .transpose()?,
        })
    }

    fn formal(&mut self, name: &Name, ty: TypeId, role: Role) -> Checked<Formal> {
        let (ty, bounds) = self.with_held_bounds(&name.text, ty, role, name.span)?;
        Ok(Formal {
            place: self.variables(&name.text, ty, role, name.span)?,
            bounds,
        })
    }

    /// Gives an unconstrained array type new variables as its bounds.
    pub fn with_held_bounds(
        &mut self,
        name: &str,
        ty: TypeId,
        role: Role,
        span: Span,
    ) -> Checked<(TypeId, Vec<VariableId>)> {
        let Some(array) = self
            .types
            .array(ty)
            .filter(|array| array.bounds.is_none())
            .cloned()
        else {
            return Ok((ty, Vec::new()));
        };
        let (mut variables, mut bounds) = (Vec::new(), Vec::new());
        for (place, &index) in array.indices.iter().enumerate() {
            let (index, dimension) = (
                self.base(index),
                if place == 0 {
                    String::new()
                } else {
                    format!("_{}", place + 1)
                },
            );
            let mut end = |which| -> Checked<_> {
                let held =
                    self.variables(&format!("{name}'{which}{dimension}"), index, role, span)?;
                variables.extend(&held.variables);
                Ok(held.value(Moment::NOW, span).term())
            };
            bounds.push(Interval {
                low: end("First")?,
                high: end("Last")?,
            });
        }
        self.fixed.extend(&variables);
        Ok((self.types.bounded(ty, Some(bounds)), variables))
    }

    /// In a region inside `view` that has the parameters under the names that `declaration` gives them.
    pub fn with_parameters<T>(
        &mut self,
        (declaration, view): (&'a syntax::Subprogram, View),
        entities: impl IntoIterator<Item = Entity<'a>>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(view, Some(&declaration.name), |this| {
            let names = declaration
                .parameters
                .iter()
                .flat_map(|object| &object.names);
            names
                .zip(entities)
                .for_each(|(name, entity)| this.declare(name, entity));
            lower(this)
        })
    }

    fn lower_procedure(&mut self, id: SubprogramId) {
        let subprogram = &self.subprograms[id.0];
        let Some((place, formals)) = subprogram.procedure.clone() else {
            return;
        };
        let (parameters, completion, body) = (
            subprogram.parameters.clone(),
            subprogram.completion,
            subprogram.body(),
        );
        let mut procedure = self.program[place].clone();
        for (parameter, formal) in parameters.iter().zip(&formals.parameters) {
            procedure
                .inputs
                .extend(formal.variables().take(if parameter.mode == Mode::Out {
                    formal.bounds.len()
                } else {
                    usize::MAX
                }));
            procedure.outputs.extend(
                formal
                    .place
                    .variables
                    .iter()
                    .filter(|_| parameter.mode != Mode::In),
            );
        }
        procedure
            .outputs
            .extend(formals.result.iter().flat_map(Formal::variables));
        self.frame = Frame {
            subprogram: Some(id),
            locals: formals
                .parameters
                .iter()
                .chain(&formals.result)
                .flat_map(Formal::variables)
                .collect(),
            result: formals.result.as_ref().map(|formal| formal.place.clone()),
            facts: subprogram.facts.clone(),
            hidden: true,
            ..Frame::default()
        };
        if !self.is_spark() {
            self.findings.labels = 0;
        }
        procedure.body_missing = matches!(body, Body::Absent | Body::Hidden);
        let (mut commands, ()) = self.apart(|this| {
            this.contract(id, &formals, place, &mut procedure);
            if let Some(completion) = completion.filter(|_| !procedure.body_missing) {
                this.body(completion, &formals, &procedure);
            }
        });
        commands.splice(..0, std::mem::take(&mut self.frame.entry));
        if procedure.body_missing {
            commands.clear();
            procedure.writes.extend(&procedure.outputs);
        }
        let subprogram = &self.subprograms[id.0];
        let contracts = [
            Some(subprogram.declaration),
            completion.map(|(body, _)| body),
        ];
        let bare = contracts
            .iter()
            .flatten()
            .all(|declared| declared.contract.is_empty());
        if self.is_spark()
            && subprogram.hidden
            && bare
            && !self.frame.looks_back
            && matches!(body, Body::Block(_))
        {
            self.findings.inlined.insert(place);
        }
        self.program.procedures[place.0] = Procedure {
            body: commands.into(),
            locals: std::mem::take(&mut self.frame).locals,
            ..procedure
        };
    }

    fn body(
        &mut self,
        completion: (&'a syntax::Subprogram, View),
        formals: &Formals,
        procedure: &Procedure,
    ) {
        let is_parameter =
            |variable: &&VariableId| self.program[**variable].role == Role::Parameter;
        let unassigned = procedure
            .outputs
            .iter()
            .filter(is_parameter)
            .filter(|output| !procedure.inputs.contains(output));
        for &array in unassigned
            .filter(|&&output| self.program[output].ty.rank() > 0)
            .collect::<Vec<_>>()
        {
            self.emit(CommandKind::Havoc(array), self.program[array].span);
        }
        self.with_parameters(completion, formals.entities(), |this| {
            match &completion.0.body {
                Body::Block(block) => this.block(block),
                Body::Expression(expression) => drop(
                    this.attempt(|this| this.return_statement(Some(expression), expression.span)),
                ),
                _ => {}
            }
        });
    }
}

impl Formal {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.bounds.iter().chain(&self.place.variables).copied()
    }
}

impl Formals {
    pub fn entities<'a>(&self) -> impl Iterator<Item = Entity<'a>> {
        self.parameters
            .iter()
            .map(|formal| Entity::Object(formal.place.clone(), None))
    }
}

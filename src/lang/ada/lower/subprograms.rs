//! Subprograms. A declaration only records the profile; contracts and bodies are lowered once all is declared.

use super::{Frame, Lowering, unsupported};
use crate::ir::{CommandKind, Formula, FunctionId, Moment, Procedure, ProcedureId, Role, VariableId};
use crate::lang::ada::scope::{Entity, SubprogramId, View};
use crate::lang::ada::syntax::{self, Body, Expression, Mode, Name, ObjectType};
use crate::lang::ada::terms::Interval;
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::Place;
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use std::rc::Rc;

#[derive(Clone)]
pub struct Subprogram<'a> {
    pub declaration: &'a syntax::Subprogram,
    pub view: View,
    pub contract_view: View,
    /// What has the body, with its view.
    pub completion: Option<(&'a syntax::Subprogram, View)>,
    /// The number of its body in the order of elaboration, from 1, and until then the greatest.
    pub elaborated: usize,
    pub parameters: Rc<[Parameter<'a>]>,
    pub result: Option<TypeId>,
    pub facts: Vec<Formula>,
    /// Whether a `with`ed unit declares it.
    pub foreign: bool,
    pub hidden: bool,
    pub parent: Option<SubprogramId>,
    pub procedure: Option<(ProcedureId, Rc<Formals>)>,
    pub function: Option<FunctionId>,
    /// For an operation that a derived type inherits, the parent type's own.
    pub inherits: Option<SubprogramId>,
}

#[derive(Clone, Copy)]
pub struct Parameter<'a> {
    pub name: &'a Name,
    pub mode: Mode,
    pub ty: TypeId,
    pub default: Option<&'a Expression>,
}

pub type Profile = (Vec<TypeId>, Option<TypeId>);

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

impl Formal {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.bounds.iter().chain(&self.place.variables).copied()
    }
}

impl<'a> Subprogram<'a> {
    pub fn body(&self) -> &'a Body {
        self.completion.map_or(&Body::Absent, |(completion, _)| &completion.body)
    }
}

impl<'a> Lowering<'a> {
    pub fn subprogram_declaration(&mut self, declaration: &'a syntax::Subprogram) -> Checked<()> {
        let mut parameters = Vec::new();
        for object in &declaration.parameters {
            let ObjectType::Named(mark) = &object.ty else {
                return reject("type", object.names[0].span, "expected a named type");
            };
            if declaration.result.is_some() && object.mode != Mode::In {
                return reject("placement", object.names[0].span, "a function has only `in` parameters");
            }
            let (ty, mode, default) = (self.subtype(mark)?, object.mode, object.initial.as_ref());
            parameters.extend(object.names.iter().map(|name| Parameter { name, mode, ty, default }));
        }
        let result = declaration.result.as_ref().map(|mark| self.subtype(mark)).transpose()?;
        let overrides_literal = self.scopes.region(self.view.scope, &declaration.name.key()).iter().any(|declared| {
            matches!((&declared.entity, result), (&Entity::Literal(ty, _), Some(result)) if self.types.same_family(ty, result))
        });
        if overrides_literal && parameters.is_empty() {
            return unsupported("a function that overrides an enumeration literal", declaration.name.span);
        }
        let has_body = !matches!(declaration.body, Body::Absent);
        let (inherited, explicit): (Vec<_>, Vec<_>) = self
            .homographs(&declaration.name, &self.profile(&parameters, result))
            .partition(|id| self.subprograms[id.0].inherits.is_some());
        if inherited.iter().any(|id| self.subprograms[id.0].view.scope != self.view.scope) && explicit.is_empty() {
            return unsupported(
                "in a package body, the overriding of an operation of its specification",
                declaration.name.span,
            );
        }
        let earlier = explicit.first().copied();
        let id = match earlier {
            Some(id) if has_body && self.subprograms[id.0].completion.is_none() => id,
            Some(_) => {
                return reject("name", declaration.name.span, format!("`{}` is declared twice", declaration.name.text));
            }
            None => {
                let id = SubprogramId(self.subprograms.len());
                self.declare(&declaration.name, Entity::Subprogram(id));
                let view = self.so_far(self.view);
                self.subprograms.push(Subprogram {
                    declaration,
                    view,
                    contract_view: view,
                    completion: None,
                    elaborated: usize::MAX,
                    parameters: parameters.into(),
                    result,
                    facts: Vec::new(),
                    foreign: self.foreign,
                    hidden: self.frame.hidden,
                    parent: self.frame.subprogram,
                    procedure: None,
                    function: None,
                    inherits: None,
                });
                id
            }
        };
        if let Some(pre) = declaration.contract.pre.first().filter(|_| earlier.is_some()) {
            // Neither another unit nor a call that is expanded would see it.
            if !self.subprograms[id.0].hidden || matches!(declaration.body, Body::Expression(_)) {
                return unsupported("a precondition on a body that has a separate declaration", pre.span);
            }
        }
        let view = self.so_far(self.view);
        self.subprograms[id.0].facts = self.frame.facts.clone();
        if has_body {
            self.elaborated += 1;
            self.subprograms[id.0].completion = Some((declaration, view));
            self.subprograms[id.0].elaborated = self.elaborated;
        }
        Ok(())
    }

    /// The types that tell subprograms of one name apart.
    fn profile(&self, parameters: &[Parameter], result: Option<TypeId>) -> Profile {
        let family = |ty: TypeId| self.types[ty].family;
        (parameters.iter().map(|parameter| family(parameter.ty)).collect(), result.map(family))
    }

    pub fn profile_of(&self, id: SubprogramId) -> Profile {
        self.profile(&self.subprograms[id.0].parameters, self.subprograms[id.0].result)
    }

    /// The subprograms of this region with this name and profile.
    fn homographs(&self, name: &Name, profile: &Profile) -> impl Iterator<Item = SubprogramId> {
        let earlier = self.scopes.region(self.view.scope, &name.key()).into_iter().filter(|_| self.is_spark());
        earlier.filter_map(|declared| declared.entity.subprogram()).filter(|&id| self.profile_of(id) == *profile)
    }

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
            let Some(id) = self.waiting.pop_front() else { return self.link_functions() };
            self.lower_procedure(id);
        }
    }

    /// The subprogram's place in the program.
    pub fn procedure(&mut self, id: SubprogramId) -> Checked<(ProcedureId, Rc<Formals>)> {
        if let Some(known) = &self.subprograms[id.0].procedure {
            return Ok(known.clone());
        }
        let formals = Rc::new(self.formals(id)?);
        let (name, span) = (self.unique_name(id), self.subprograms[id.0].declaration.name.span);
        let known = (self.add_procedure(Procedure { name, span, ..Procedure::default() }), formals);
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
        let nested = self.subprograms[id.0].parent.map(|parent| format!("{}.{}", name(parent), name(id)));
        let mut spellings =
            [name(id).clone()].into_iter().chain(nested).chain((2..).map(|n| format!("{}_{n}", name(id))));
        spellings.find(|spelling| !self.findings.names.contains(&spelling.to_lowercase())).unwrap_or_default()
    }

    pub fn formals(&mut self, id: SubprogramId) -> Checked<Formals> {
        let Subprogram { parameters, result, declaration, .. } = &self.subprograms[id.0];
        let (declared, result, name) = (parameters.clone(), *result, &declaration.name);
        let mut parameters = Vec::new();
        for Parameter { name, mode, ty, .. } in declared.iter() {
            let mut formal = self.formal(name, *ty, Role::Parameter)?;
            if *mode == Mode::In {
                formal.place.read_only = Some("an `in` parameter");
                self.fixed.extend(formal.variables().filter(|&variable| self.program[variable].ty.rank() == 0));
            }
            parameters.push(formal);
        }
        Ok(Formals { parameters, result: result.map(|ty| self.formal(name, ty, Role::Result)).transpose()? })
    }

    fn formal(&mut self, name: &Name, ty: TypeId, role: Role) -> Checked<Formal> {
        let (ty, bounds) = self.with_held_bounds(&name.text, ty, role, name.span)?;
        Ok(Formal { place: self.variables(&name.text, ty, role, name.span)?, bounds })
    }

    /// Gives an unconstrained array type new variables as its bounds.
    pub fn with_held_bounds(
        &mut self,
        name: &str,
        ty: TypeId,
        role: Role,
        span: Span,
    ) -> Checked<(TypeId, Vec<VariableId>)> {
        let Some(array) = self.types.array(ty).filter(|array| array.bounds.is_none()).cloned() else {
            return Ok((ty, Vec::new()));
        };
        let (mut variables, mut bounds) = (Vec::new(), Vec::new());
        for (place, &index) in array.indices.iter().enumerate() {
            let (index, dimension) =
                (self.base(index), if place == 0 { String::new() } else { format!("_{}", place + 1) });
            let mut end = |which| -> Checked<_> {
                let held = self.variables(&format!("{name}'{which}{dimension}"), index, role, span)?;
                variables.extend(&held.variables);
                Ok(held.value(Moment::NOW, span).term())
            };
            bounds.push(Interval { low: end("First")?, high: end("Last")? });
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
            let names = declaration.parameters.iter().flat_map(|object| &object.names);
            names.zip(entities).for_each(|(name, entity)| this.declare(name, entity));
            lower(this)
        })
    }

    fn lower_procedure(&mut self, id: SubprogramId) {
        let subprogram = &self.subprograms[id.0];
        let Some((place, formals)) = subprogram.procedure.clone() else { return };
        let (parameters, completion, body) = (subprogram.parameters.clone(), subprogram.completion, subprogram.body());
        let mut procedure = self.program[place].clone();
        for (parameter, formal) in parameters.iter().zip(&formals.parameters) {
            procedure.inputs.extend(formal.variables().take(if parameter.mode == Mode::Out {
                formal.bounds.len()
            } else {
                usize::MAX
            }));
            procedure.outputs.extend(formal.place.variables.iter().filter(|_| parameter.mode != Mode::In));
        }
        procedure.outputs.extend(formals.result.iter().flat_map(Formal::variables));
        self.frame = Frame {
            subprogram: Some(id),
            locals: formals.parameters.iter().chain(&formals.result).flat_map(Formal::variables).collect(),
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
        let contracts = [Some(subprogram.declaration), completion.map(|(body, _)| body)];
        let bare = contracts.iter().flatten().all(|declared| declared.contract.is_empty());
        if self.is_spark() && subprogram.hidden && bare && !self.frame.looks_back && matches!(body, Body::Block(_)) {
            self.findings.inlined.insert(place);
        }
        self.program.procedures[place.0] =
            Procedure { body: commands.into(), locals: std::mem::take(&mut self.frame).locals, ..procedure };
    }

    fn body(&mut self, completion: (&'a syntax::Subprogram, View), formals: &Formals, procedure: &Procedure) {
        let is_parameter = |variable: &&VariableId| self.program[**variable].role == Role::Parameter;
        let unassigned =
            procedure.outputs.iter().filter(is_parameter).filter(|output| !procedure.inputs.contains(output));
        for &array in unassigned.filter(|&&output| self.program[output].ty.rank() > 0).collect::<Vec<_>>() {
            self.emit(CommandKind::Havoc(array), self.program[array].span);
        }
        self.with_parameters(completion, formals.entities(), |this| match &completion.0.body {
            Body::Block(block) => this.block(block),
            Body::Expression(expression) => {
                drop(this.attempt(|this| this.return_statement(Some(expression), expression.span)))
            }
            _ => {}
        });
    }
}

impl Formals {
    pub fn entities<'a>(&self) -> impl Iterator<Item = Entity<'a>> {
        self.parameters.iter().map(|formal| Entity::Object(formal.place.clone(), None))
    }
}

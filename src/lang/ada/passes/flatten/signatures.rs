//! The procedures and logic functions that subprograms become, and their formal variables.

use super::Flattener;
use super::value::{Binding, Place};
use crate::ir::{Formula, FunctionId, Moment, Procedure, ProcedureId, Role, Term, VariableId};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::terms::Interval;
use crate::lang::ada::typed::{ObjectId, SubprogramId, TypeId};
use crate::lang::shared::Checked;
use crate::source::Span;
use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

#[derive(Default)]
pub struct Signatures {
    pub procedures: HashMap<SubprogramId, (ProcedureId, Rc<Formals>)>,
    pub functions: HashMap<SubprogramId, FunctionId>,
    /// The facts of the place where each subprogram is declared.
    pub facts: HashMap<SubprogramId, Vec<Formula>>,
    /// The unit's own subprograms that have been declared and have no place in the program yet.
    pub declared: VecDeque<SubprogramId>,
    /// Those that have a place and no body there yet.
    pub waiting: VecDeque<SubprogramId>,
    /// The names of the procedures, in lower case.
    pub names: HashSet<String>,
    /// The logic functions whose preconditions are being put in place of a call.
    pub applying: Vec<SubprogramId>,
}

/// The variables through which a procedure is called.
pub struct Formals {
    pub parameters: Vec<Formal>,
    pub result: Option<Formal>,
}

/// Variables that can take any value of a subtype.
pub struct Formal {
    pub place: Place,
    /// For an unconstrained array, the first and last index of each dimension.
    pub held: Vec<VariableId>,
}

impl From<Place> for Formal {
    fn from(place: Place) -> Formal {
        let held = Vec::new();
        Formal { place, held }
    }
}

impl Formal {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.held.iter().chain(&self.place.variables).copied()
    }

    /// The bounds to which a value slides. There are none if it keeps its own.
    pub fn constraint(&self) -> &[Interval] {
        if self.held.is_empty() {
            &self.place.bounds
        } else {
            &[]
        }
    }
}

impl Flattener<'_> {
    /// The subprogram's place in the program.
    pub(super) fn procedure(&mut self, id: SubprogramId) -> Checked<(ProcedureId, Rc<Formals>)> {
        if let Some(known) = self.signatures.procedures.get(&id) {
            return Ok(known.clone());
        }
        let formals = Rc::new(self.formals(id)?);
        let place = self.add_procedure(Procedure {
            name: self.unique_name(id),
            span: self.tree[id].name.span,
            ..Procedure::default()
        });
        self.signatures
            .procedures
            .insert(id, (place, formals.clone()));
        self.signatures.waiting.push_back(id);
        Ok((place, formals))
    }

    pub(super) fn add_procedure(&mut self, procedure: Procedure) -> ProcedureId {
        self.signatures.names.insert(procedure.name.to_lowercase());
        self.draft.program.procedures.push(procedure);
        ProcedureId(self.draft.program.procedures.len() - 1)
    }

    fn unique_name(&self, id: SubprogramId) -> String {
        let (name, parent) = (&self.tree[id].name.text, self.tree[id].home.subprogram);
        let nested = parent.map(|parent| format!("{}.{name}", self.tree[parent].name.text));
        let numbered = (2..).map(|serial| format!("{name}_{serial}"));
        let mut spellings = [name.clone()].into_iter().chain(nested).chain(numbered);
        let is_free = |spelling: &String| !self.signatures.names.contains(&spelling.to_lowercase());
        spellings.find(is_free).unwrap_or_default()
    }

    pub(super) fn formals(&mut self, id: SubprogramId) -> Checked<Formals> {
        let (subprogram, mut parameters) = (&self.tree[id], Vec::new());
        for &parameter in &subprogram.parameters {
            let formal = self.formal(parameter, Role::Parameter, self.tree[parameter].name.span)?;
            if self.tree.mode(parameter) == Mode::In {
                let program = &self.draft.program;
                self.fixed
                    .extend(formal.variables().filter(|&it| program[it].ty.rank() == 0));
            }
            parameters.push(formal);
        }
        let result = subprogram
            .result
            .map(|it| self.formal(it, Role::Result, subprogram.name.span));
        let result = result.transpose()?;
        Ok(Formals { parameters, result })
    }

    /// Variables that are named after the object, and can take any value of its subtype.
    pub(super) fn formal(&mut self, object: ObjectId, role: Role, span: Span) -> Checked<Formal> {
        let (name, ty) = (&self.tree[object].name.text, self.tree[object].ty);
        if self.tree.types.is_unconstrained(ty) {
            return self.with_held_bounds(name, ty, role, span);
        }
        let bounds = self.subtypes.bounds(ty, span)?;
        Ok(self.variables(name, (ty, bounds), role, span)?.into())
    }

    /// Variables for an array of any bounds.
    pub(super) fn with_held_bounds(
        &mut self,
        name: &str,
        ty: TypeId,
        role: Role,
        span: Span,
    ) -> Checked<Formal> {
        let (mut held, mut bounds) = (Vec::new(), Vec::new());
        for (place, &index) in self.array(ty, span)?.indices.iter().enumerate() {
            let dimension = if place == 0 {
                String::new()
            } else {
                format!("_{}", place + 1)
            };
            let [low, high] = ["First", "Last"].map(|end| {
                let (name, base) = (
                    format!("{name}'{end}{dimension}"),
                    self.subtypes.base(index),
                );
                let variable = self.variable(name, base.into(), role, span);
                held.push(variable);
                Term::read(variable.at(Moment::NOW), Vec::new(), span)
            });
            bounds.push(Interval { low, high });
        }
        self.fixed.extend(&held);
        let place = self.variables(name, (ty, bounds), role, span)?;
        Ok(Formal { place, held })
    }

    /// From now on the parameters and the result stand for these variables.
    pub(super) fn enter(&mut self, id: SubprogramId, formals: &Formals) {
        let objects = self.tree[id].parameters.iter().chain(&self.tree[id].result);
        for (&object, formal) in objects.zip(formals.parameters.iter().chain(&formals.result)) {
            self.objects
                .insert(object, Ok(Binding::Place(formal.place.clone())));
        }
    }
}

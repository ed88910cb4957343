//! The declarations of objects.

use super::Lowering;
use super::stores::MOST_NODES;
use crate::ir::{Assignment, CommandKind, Moment, Node, Role, Term, VariableId};
use crate::lang::ada::scope::{Declared, Entity, SubprogramId};
use crate::lang::ada::syntax::{Expression, Mode, Name, Object, ObjectType};
use crate::lang::ada::terms::exceeds;
use crate::lang::ada::types::{Shape, TypeId};
use crate::lang::ada::value::{Cells, Place, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// A variable that a package declares.
pub struct State {
    pub variable: VariableId,
    /// The subprogram in which the package stands.
    pub owner: Option<SubprogramId>,
    pub foreign: bool,
}

impl<'a> Lowering<'a> {
    pub fn object(&mut self, name: &Name, object: &'a Object) -> Checked<Entity<'a>> {
        let ty = match (&object.ty, &object.initial) {
            (ObjectType::Named(indication), _) => self.subtype(indication)?,
            (ObjectType::Anonymous(array), _) => self.array_type("", array)?,
            (ObjectType::Number, initial) => {
                let Some(initial) = initial else {
                    return reject("type", name.span, "a named number needs a value");
                };
                let value =
                    Value::literal(TypeId::UNIVERSAL, self.static_number(initial)?, name.span);
                return Ok(Entity::Value(value, Value::CONSTANT));
            }
        };
        let outermost = self.frame.subprogram.is_none();
        let read_only = match (object.mode, &object.initial) {
            (Mode::Constant, None) if self.is_spark() => return Ok(Entity::Deferred),
            (Mode::Constant, None) => {
                return reject("initialisation", name.span, "a constant needs a value");
            }
            (Mode::In | Mode::InOut, _) if !outermost => {
                return reject("placement", name.span, "only a global can be an input");
            }
            (Mode::In | Mode::InOut, Some(initial)) => {
                return reject(
                    "placement",
                    initial.span,
                    "an input starts with any value, and so has no initial one",
                );
            }
            (Mode::Constant, _) => Some("a constant"),
            (Mode::In, _) => Some("an input marked `in`"),
            _ => None,
        };
        let before = self.commands.len();
        let initial = object
            .initial
            .as_ref()
            .map(|initial| self.initialiser(initial, ty))
            .transpose()?;
        let ty = match &initial {
            Some(value) if self.types.is_unconstrained(ty) => {
                let ty = self.with_frozen_bounds(value.ty, &name.text);
                self.types.static_if(ty, false)
            }
            None if self.types.is_unconstrained(ty) => {
                return reject("type", name.span, format!("`{}` needs bounds", name.text));
            }
            _ => ty,
        };
        let known = initial.clone().filter(|value| {
            read_only.is_some() && self.commands.len() == before && self.is_known(value, ty)
        });
        let was_deferred = |declared: &&Declared| matches!(declared.entity, Entity::Deferred);
        let known = known.map(|value| {
            let deferred = self
                .scopes
                .region(self.view.scope, &name.key())
                .iter()
                .any(was_deferred);
            let is_static = value.is_static && self.types[ty].is_static && !deferred;
            Entity::Value(
                Value {
                    ty,
                    place: None,
                    checks_indices: false,
                    is_static,
                    ..value
                },
                Value::CONSTANT,
            )
        });
        if let Some(known) = known.clone().filter(|_| self.is_spark() || !outermost) {
            return Ok(known);
        }
        let role = if outermost { Role::Global } else { Role::Local };
        let place = Place {
            read_only,
            ..self.variables(&name.text, ty, role, name.span)?
        };
        match (outermost, object.mode) {
            (false, _) => self.own(&place.variables),
            (true, mode) if self.foreign || matches!(mode, Mode::In | Mode::InOut) => {
                self.findings.inputs.extend(&place.variables)
            }
            _ => {}
        }
        if object.mode == Mode::Variable && self.scopes.is_package(self.view.scope) {
            let (owner, foreign) = (self.frame.subprogram, self.foreign);
            self.state
                .extend(place.variables.iter().map(|&variable| State {
                    variable,
                    owner,
                    foreign,
                }));
        }
        match &initial {
            Some(value) => self.assign(&place, value, name.span),
            None if matches!(object.mode, Mode::In | Mode::InOut) => {}
            None => self.assign_defaults(&place, name.span),
        }
        if initial.is_some() {
            self.note_dynamic(&place, name.span);
        }
        if let Some(value) = initial.filter(|_| read_only.is_some()) {
            for (&variable, cells) in place.variables.iter().zip(&value.strands) {
                if self.program[variable].ty.rank() == 0 {
                    self.fix(variable, &cells.at(&[]));
                }
            }
        }
        Ok(known.unwrap_or(Entity::Object(
            place,
            object
                .initial
                .as_ref()
                .filter(|_| outermost && !self.is_spark()),
        )))
    }

    /// The core knows only static ranges, so each loop has to say that a variable stays in a dynamic one.
    pub fn note_dynamic(&mut self, place: &Place, span: Span) {
        if let Some(interval) = self
            .types
            .scalar(place.ty)
            .and_then(|scalar| scalar.dynamic.as_ref())
        {
            let inside = interval.contains(&place.value(Moment::NOW, span).term());
            match place.read_only {
                Some(_) => self.frame.facts.push(inside),
                None => self.frame.dynamic.push((place.variables[0], inside)),
            }
        }
    }

    fn initialiser(&mut self, initial: &'a Expression, ty: TypeId) -> Checked<Value> {
        let value = self.typed(initial, ty)?;
        self.conformed(value, ty)
    }

    /// Whether the value reads no variable, and can be stored as a `ty` without fail.
    pub fn is_known(&self, value: &Value, ty: TypeId) -> bool {
        let fits = |cell: &Term| match self.types.scalar(ty) {
            Some(scalar) => cell
                .as_number()
                .is_some_and(|number| scalar.range.contains(number)),
            None => !exceeds(cell, MOST_NODES / 4) && Node::Term(cell).symbols().next().is_none(),
        };
        let bounds_known = self
            .types
            .bounds(value.ty)
            .iter()
            .all(|bound| bound.numbers().is_some());
        bounds_known
            && self
                .general_cells(value)
                .all(|argument| fits(&argument.cell))
    }

    /// An array without a default holds any values.
    pub fn assign_defaults(&mut self, place: &Place, span: Span) {
        for (&target, default) in place.variables.iter().zip(self.defaults(place.ty)) {
            match default {
                Some(cells) => {
                    let source = self.source(target, &cells, span);
                    self.emit(
                        CommandKind::Assign(vec![Assignment {
                            target,
                            source,
                            span,
                        }]),
                        span,
                    );
                }
                None if self.program[target].ty.rank() > 0 => {
                    self.emit(CommandKind::Havoc(target), span)
                }
                None => {}
            }
        }
    }

    fn defaults(&self, ty: TypeId) -> Vec<Option<Cells>> {
        match &self.types[ty].shape {
            Shape::Scalar(_) | Shape::Private => vec![None],
            Shape::Array(array) => self
                .defaults(array.component)
                .iter()
                .map(|cells| Some(cells.as_ref()?.repeated(array.indices.len())))
                .collect(),
            Shape::Record(fields) => {
                let each = fields.iter().map(|field| match &field.default {
                    Some(value) => value.strands.iter().cloned().map(Some).collect(),
                    None => self.defaults(field.ty),
                });
                each.flatten().collect()
            }
        }
    }
}

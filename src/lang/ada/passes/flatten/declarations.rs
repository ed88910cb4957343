//! The declarations of objects.

use super::Flattener;
use super::stores::MOST_NODES;
use super::value::{Binding, Cells, Place, Value};
use crate::ir::{CommandKind, Node, Role, Term};
use crate::lang::ada::terms::{Interval, exceeds};
use crate::lang::ada::typed::{Expression, FieldPath, Initial, ObjectId, ObjectKind, TypeId};
use crate::lang::shared::Checked;
use crate::source::Span;

impl Flattener<'_> {
    pub(super) fn declare(&mut self, id: ObjectId, initial: &Initial) -> Checked<Binding> {
        let object = &self.tree[id];
        let bounds = self.subtypes.bounds(object.ty, object.name.span)?;
        let value = match initial {
            Initial::Value(value) => value,
            Initial::Defaults(defaults) => {
                let place = self.allocate(id, bounds)?;
                if !matches!(object.kind, ObjectKind::Input(_)) {
                    self.assign_defaults(&place, defaults, object.name.span)?;
                }
                return Ok(Binding::Place(place));
            }
        };
        let before = self.code.commands.len();
        let value = self.value_to_store(value, object.ty, &bounds)?.detached();
        let bounds = self.frozen_bounds(object.ty, &value.bounds, &object.name.text);
        let is_constant = object.kind == ObjectKind::Constant;
        let is_known =
            is_constant && self.code.commands.len() == before && self.is_known(&value)?;
        // A global constant of mSPARK is a variable too, so that `run` shows it.
        if is_known && (self.tree.is_spark() || self.frame.subprogram.is_some()) {
            return Ok(Binding::Value(value));
        }
        let place = self.allocate(id, bounds)?;
        self.assign(&place, &value, object.name.span);
        // The core knows only static ranges, so proofs have to be told of a dynamic one.
        match self.in_dynamic_subtype(&place, object.name.span)? {
            Some(inside) if is_constant => self.frame.facts.push(inside),
            Some(inside) => self.frame.dynamic.push((place.variables[0], inside)),
            None => {}
        }
        for (&variable, cells) in place.variables.iter().zip(&value.strands) {
            if is_constant && self.program()[variable].ty.rank() == 0 {
                self.fix(variable, &cells.at(&[]));
            }
        }
        Ok(if is_known {
            Binding::Value(value)
        } else {
            Binding::Place(place)
        })
    }

    fn allocate(&mut self, id: ObjectId, bounds: Vec<Interval>) -> Checked<Place> {
        let (object, is_local) = (&self.tree[id], self.frame.subprogram.is_some());
        let role = if is_local { Role::Local } else { Role::Global };
        let place = self.variables(
            &object.name.text,
            (object.ty, bounds),
            role,
            object.name.span,
        )?;
        if is_local {
            self.own(&place.variables);
        }
        Ok(place)
    }

    /// Whether the value reads no variable, and can be stored without fail.
    fn is_known(&self, value: &Value) -> Checked<bool> {
        if self.tree.types.scalar(value.ty).is_some() {
            let range = self.subtypes.extent(value.ty, value.span)?.range;
            return Ok(value
                .term()
                .as_number()
                .is_some_and(|it| range.contains(it)));
        }
        let is_closed = |cell: &Term| {
            !exceeds(cell, MOST_NODES / 4) && Node::Term(cell).symbols().next().is_none()
        };
        Ok(value.bounds.iter().all(|bound| bound.numbers().is_some())
            && self
                .general_cells(value)
                .iter()
                .all(|it| is_closed(&it.cell)))
    }

    /// An array without a default holds any values.
    fn assign_defaults(
        &mut self,
        place: &Place,
        defaults: &[(FieldPath, Expression)],
        span: Span,
    ) -> Checked<()> {
        let mut strands: Vec<Option<Cells>> = vec![None; place.variables.len()];
        for (path, default) in defaults {
            let (first, rank) = self.locate(place.ty, path);
            for (slot, cells) in strands[first..]
                .iter_mut()
                .zip(self.settled(default)?.strands)
            {
                *slot = Some(cells.repeated(rank));
            }
        }
        for (&target, default) in place.variables.iter().zip(strands) {
            match default {
                Some(cells) => {
                    let assignment = self.whole(target, &cells, span);
                    self.code.emit(CommandKind::Assign(vec![assignment]), span);
                }
                None if self.program()[target].ty.rank() > 0 => {
                    self.code.emit(CommandKind::Havoc(target), span);
                }
                None => {}
            }
        }
        Ok(())
    }

    /// The first strand of a component, and how many dimensions lie on the way to it.
    fn locate(&self, mut ty: TypeId, path: &[usize]) -> (usize, usize) {
        let (mut first, mut rank) = (0, 0);
        for &field in path {
            while let Some(array) = self.tree.types.array(ty) {
                (ty, rank) = (array.component, rank + array.indices.len());
            }
            first += self.subtypes.strands_of_field(ty, field).start;
            ty = self.tree.types.fields(ty)[field].ty;
        }
        (first, rank)
    }

    pub(super) fn rename(&mut self, id: ObjectId, renamed: &Expression) -> Checked<Binding> {
        let value = self.value(renamed)?;
        Ok(match &value.place {
            Some(place) => Binding::Place(self.pinned(place.clone())),
            None if self.is_known(&value)? => Binding::Value(value),
            None => Binding::Place(self.stored(&self.tree[id].name.text, &value)?),
        })
    }
}

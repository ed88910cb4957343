//! Lists of declarations, and renamings.

use super::expressions::Meaning;
use super::subprograms::Subprogram;
use super::{Lowering, unsupported};
use crate::lang::ada::scope::{Declared, Entity, SubprogramId, View};
use crate::lang::ada::syntax::{self, Body, Declaration, Definition, Expression, Name};
use crate::lang::ada::value::{Place, Value};
use crate::lang::shared::Checked;

impl<'a> Lowering<'a> {
    pub fn declarations(&mut self, declarations: &'a [Declaration]) {
        let first = self.subprograms.len();
        let mut order: Vec<&Declaration> = declarations.iter().collect();
        if !self.is_spark() {
            // An initial value may call a function that follows it.
            order.sort_by_key(|declaration| matches!(declaration, Declaration::Object(_)));
        }
        order
            .into_iter()
            .for_each(|declaration| self.declaration(declaration));
        // A contract also sees the rest of its list.
        let all = self.so_far(self.view);
        for id in (first..self.subprograms.len()).map(SubprogramId) {
            let Subprogram {
                declaration,
                view,
                inherits,
                ..
            } = self.subprograms[id.0];
            if view.scope == all.scope
                && !matches!(declaration.body, Body::Block(_))
                && inherits.is_none()
            {
                self.subprograms[id.0].contract_view = all;
                if let Err(error) = self.attempt(|this| this.refuse_late_hiding(declaration, view))
                {
                    self.declare(&declaration.name, Entity::Broken(error));
                }
            }
        }
    }

    /// Whether such a name means the outer thing or the later one depends on when the compiler looks at the contract.
    fn refuse_late_hiding(&self, declaration: &syntax::Subprogram, view: View) -> Checked<()> {
        let parameters = declaration
            .parameters
            .iter()
            .flat_map(|object| &object.names);
        let is_parameter =
            |name: &Name| parameters.clone().any(|parameter| parameter.is(&name.text));
        let hides = |late: &Declared, early: &Declared| match (&late.entity, &early.entity) {
            (&Entity::Subprogram(late), &Entity::Subprogram(early)) => {
                self.profile_of(late) == self.profile_of(early)
            }
            (&Entity::Subprogram(id), &Entity::Literal(ty, _))
            | (&Entity::Literal(ty, _), &Entity::Subprogram(id)) => {
                self.profile_of(id) == (Vec::new(), Some(self.types[ty].family))
            }
            (Entity::Literal(..), Entity::Literal(..)) => false,
            _ => true,
        };
        for name in declaration
            .contract
            .expressions()
            .flat_map(Expression::names)
            .filter(|name| !is_parameter(name))
        {
            let (early, late) = (
                self.scopes.find(view, &name.key()),
                self.scopes.find(self.view, &name.key()),
            );
            let mut new = late
                .into_iter()
                .filter(|late| early.iter().all(|early| !std::ptr::eq(*early, *late)));
            if new.any(|late| early.iter().any(|early| hides(late, early))) {
                return unsupported(
                    "in a contract, a name that a later declaration hides",
                    name.span,
                );
            }
        }
        Ok(())
    }

    pub fn declaration(&mut self, declaration: &'a Declaration) {
        match declaration {
            Declaration::Type(name, definition) => {
                if let Err(error) = self.attempt(|this| this.type_declaration(name, definition)) {
                    let literals = if let Definition::Enumeration(literals) = definition {
                        literals.as_slice()
                    } else {
                        &[]
                    };
                    literals
                        .iter()
                        .chain([name])
                        .for_each(|name| self.declare(name, Entity::Broken(error.clone())));
                }
            }
            Declaration::Subtype(name, indication) => {
                self.define(name, |this| {
                    this.subtype_declaration(name, indication).map(Entity::Type)
                });
            }
            Declaration::Object(object) => object
                .names
                .iter()
                .for_each(|name| self.define(name, |this| this.object(name, object))),
            Declaration::Renaming(name, renamed) => {
                self.define(name, |this| this.renaming(name, renamed))
            }
            Declaration::Instance(name, generic, actual) => {
                self.define(name, |this| this.instance_of(name, generic, actual))
            }
            Declaration::Subprogram(subprogram) => {
                if let Err(error) = self.attempt(|this| this.subprogram_declaration(subprogram)) {
                    self.declare(&subprogram.name, Entity::Broken(error));
                }
            }
            Declaration::Package(package) => drop(self.attempt(|this| this.package(package))),
            Declaration::Use(package) => drop(self.attempt(|this| this.use_clause(package))),
            Declaration::Statement(statement) => self.statement(statement),
            Declaration::Unsupported(names, what, span) => {
                if let Err(error) = self.attempt(|_| unsupported::<()>(what, *span)) {
                    names
                        .iter()
                        .for_each(|name| self.declare(name, Entity::Broken(error.clone())));
                    self.diagnostics.extend(names.is_empty().then_some(*error));
                }
            }
        }
    }

    fn define(&mut self, name: &Name, entity: impl FnOnce(&mut Self) -> Checked<Entity<'a>>) {
        let entity = self.attempt(entity).unwrap_or_else(Entity::Broken);
        self.declare(name, entity);
    }

    fn renaming(&mut self, name: &Name, renamed: &'a Expression) -> Checked<Entity<'a>> {
        let value = match self.meaning(renamed, None)? {
            Meaning::Other(_, package @ Entity::Package(_)) => return Ok(package),
            meaning => self.as_value(meaning, None, renamed.span)?,
        };
        let place = match value.place.clone() {
            Some(place) if place.is_view() => {
                return unsupported(
                    "the renaming of a conversion or a qualification",
                    renamed.span,
                );
            }
            None if self.chooses_object(renamed, &value) => {
                return unsupported("the renaming of a conditional", renamed.span);
            }
            None if self.is_known(&value, value.ty) => {
                let ty = self.types.static_if(
                    value.ty,
                    self.types.scalar(value.ty).is_some() && value.is_static,
                );
                return Ok(Entity::Value(Value { ty, ..value }, Value::CONSTANT));
            }
            None => self.stored(&name.text, &value)?.place.map(|place| Place {
                read_only: Some("a constant"),
                ..place
            }),
            Some(place) => Some(self.pinned(place)),
        };
        place.map_or_else(
            || unsupported("this renaming", renamed.span),
            |place| Ok(self.renamed(place)),
        )
    }

    /// A new name for a part of an object, whose bounds are not static under that name.
    pub fn renamed(&mut self, place: Place) -> Entity<'a> {
        Entity::Object(
            Place {
                ty: self.types.static_if(place.ty, false),
                ..place
            },
            None,
        )
    }
}

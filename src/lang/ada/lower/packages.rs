//! Packages, their instances and `use` clauses.

use super::expressions::Meaning;
use super::{Lowering, unsupported};
use crate::lang::ada::scope::{Entity, SubprogramId};
use crate::lang::ada::syntax::{Expression, Name, Package, Part};
use crate::lang::shared::{Checked, reject};

impl<'a> Lowering<'a> {
    pub fn package(&mut self, package: &'a Package) -> Checked<()> {
        let scope = match package.part {
            Part::Generic => {
                self.declare(&package.name, Entity::Generic(package, self.view));
                return Ok(());
            }
            Part::Specification => {
                let scope = self.scopes.open(self.view, Some(&package.name));
                self.declare(&package.name, Entity::Package(scope));
                self.scopes.make_package(scope, self.so_far(self.view));
                scope
            }
            Part::Body => {
                match self
                    .scopes
                    .region(self.view.scope, &package.name.key())
                    .first()
                    .map(|found| &found.entity)
                {
                    Some(&Entity::Package(specification)) => {
                        self.scopes
                            .open_body(specification, self.so_far(self.view), &package.name)
                    }
                    Some(Entity::Broken(error)) => return Err(error.clone()),
                    _ => {
                        return reject(
                            "name",
                            package.name.span,
                            format!("the package `{}` has no specification", package.name.text),
                        );
                    }
                }
            }
        };
        let local = std::mem::replace(&mut self.frame.hidden, package.part == Part::Body);
        self.viewing(scope.whole(), |this| {
            package
                .states
                .iter()
                .for_each(|state| this.declare(state, Entity::State));
            let (visible, private) = package.block.declarations.split_at(package.visible);
            let first = this.subprograms.len();
            this.declarations(visible);
            let inherited: Vec<_> = (first..this.subprograms.len())
                .map(SubprogramId)
                .filter(|&id| this.subprograms[id.0].inherits.is_some() && !this.has_twin(id))
                .collect();
            let visible = this.so_far(this.view);
            this.scopes.begin_private(scope);
            this.declarations(private);
            // Outside the package, a call would still reach the inherited one.
            if inherited.into_iter().any(|id| this.has_twin(id)) {
                let what = "a private overriding of a visible operation";
                this.diagnostics
                    .push(crate::lang::ada::outside_subset(what, package.name.span));
            }
            this.scopes.end_private(scope);
            this.statements(&package.block.statements);
            package
                .initial_condition
                .iter()
                .for_each(|condition| this.await_body(condition, visible));
        });
        if let Some(specification) = self.scopes.specification_of(scope) {
            self.end_package_body(specification);
        }
        self.frame.hidden = local;
        Ok(())
    }

    pub fn instance_of(
        &mut self,
        name: &Name,
        generic: &'a Expression,
        actual: &'a Expression,
    ) -> Checked<Entity<'a>> {
        let Some(Entity::Generic(package, view)) = self.entity(generic) else {
            return unsupported("an instance of a generic", generic.span);
        };
        let (ty, scope) = (self.subtype(actual)?, self.scopes.open(view, Some(name)));
        let foreign = std::mem::replace(&mut self.foreign, true);
        self.viewing(scope.whole(), |this| {
            this.declare(
                &Name {
                    text: "Int".to_owned(),
                    span: actual.span,
                },
                Entity::Type(ty),
            );
            this.declarations(&package.block.declarations);
        });
        self.foreign = foreign;
        Ok(Entity::Package(scope))
    }

    pub fn use_clause(&mut self, package: &'a Expression) -> Checked<()> {
        match self.meaning(package, None)? {
            Meaning::Other(_, Entity::Package(scope)) => {
                self.scopes.add_use(self.view.scope, scope)
            }
            _ => return reject("type", package.span, "expected a package"),
        }
        Ok(())
    }
}

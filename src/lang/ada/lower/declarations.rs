//! Lists of declarations, and packages.

use super::names::Meaning;
use super::{Clause, Lowering, unsupported};
use crate::ir::{CommandKind, Kind};
use crate::lang::ada::scope::{Entity, ScopeId, SubprogramId};
use crate::lang::ada::syntax::{Body, Declaration, Definition, Expression, Name, Package, Part};
use crate::lang::ada::value::Place;
use crate::lang::shared::{Checked, reject};

impl<'a> Lowering<'a> {
    pub fn declarations(&mut self, declarations: &'a [Declaration]) {
        let first = self.subprograms.len();
        let mut order: Vec<&Declaration> = declarations.iter().collect();
        if !self.is_spark() {
            // An initial value may call a function that follows it.
            order.sort_by_key(|declaration| matches!(declaration, Declaration::Object(_)));
        }
        order.into_iter().for_each(|declaration| self.declaration(declaration));
        // A contract also sees the rest of its list.
        let all = self.so_far(self.view);
        for subprogram in self.subprograms[first..].iter_mut().filter(|subprogram| subprogram.view.scope == all.scope) {
            if !matches!(subprogram.declaration.body, Body::Block(_)) {
                subprogram.contract_view = all;
            }
        }
    }

    pub fn declaration(&mut self, declaration: &'a Declaration) {
        match declaration {
            Declaration::Type(name, definition) => {
                if let Err(error) = self.attempt(|this| this.type_declaration(name, definition)) {
                    let literals =
                        if let Definition::Enumeration(literals) = definition { literals.as_slice() } else { &[] };
                    literals.iter().chain([name]).for_each(|name| self.declare(name, Entity::Broken(error.clone())));
                }
            }
            Declaration::Subtype(name, indication) => {
                self.define(name, |this| this.subtype_declaration(name, indication).map(Entity::Type));
            }
            Declaration::Object(object) => {
                object.names.iter().for_each(|name| self.define(name, |this| this.object(name, object)))
            }
            Declaration::Renaming(name, renamed) => self.define(name, |this| this.renaming(name, renamed)),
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
                    names.iter().for_each(|name| self.declare(name, Entity::Broken(error.clone())));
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
                return unsupported("the renaming of a conversion or a qualification", renamed.span);
            }
            None if self.is_known(&value, value.ty) => return Ok(Entity::Value(value, "a constant")),
            None => {
                self.stored(&name.text, &value)?.place.map(|place| Place { read_only: Some("a constant"), ..place })
            }
            Some(place) => Some(self.pinned(place)),
        };
        place.map_or_else(|| unsupported("this renaming", renamed.span), |place| Ok(Entity::Object(place, None)))
    }

    pub fn use_clause(&mut self, package: &'a Expression) -> Checked<()> {
        match self.meaning(package, None)? {
            Meaning::Other(_, Entity::Package(scope)) => self.scopes.add_use(self.view.scope, scope),
            _ => return reject("type", package.span, "expected a package"),
        }
        Ok(())
    }

    fn instance_of(&mut self, name: &Name, generic: &'a Expression, actual: &'a Expression) -> Checked<Entity<'a>> {
        let Some(Entity::Generic(package, view)) = self.entity(generic) else {
            return unsupported("an instance of a generic", generic.span);
        };
        let (ty, scope) = (self.subtype(actual)?, self.scopes.open(view, Some(name)));
        let foreign = std::mem::replace(&mut self.foreign, true);
        self.viewing(scope.whole(), |this| {
            this.declare(&Name { text: "Int".to_owned(), span: actual.span }, Entity::Type(ty));
            this.declarations(&package.block.declarations);
        });
        self.foreign = foreign;
        Ok(Entity::Package(scope))
    }

    fn package(&mut self, package: &'a Package) -> Checked<()> {
        let scope = match package.part {
            Part::Generic => {
                self.declare(&package.name, Entity::Generic(package, self.view));
                return Ok(());
            }
            Part::Specification => {
                let scope = self.scopes.open(self.view, Some(&package.name));
                self.declare(&package.name, Entity::Package(scope));
                self.scopes.make_package(scope, self.so_far(self.view));
                self.conditions.extend(package.initial_condition.iter().map(|condition| (scope, condition)));
                scope
            }
            Part::Body => {
                match self.scopes.region(self.view.scope, &package.name.key()).first().map(|found| &found.entity) {
                    Some(&Entity::Package(specification)) => {
                        self.scopes.open_body(specification, self.so_far(self.view), &package.name)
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
            package.states.iter().for_each(|state| this.declare(state, Entity::State));
            let (visible, private) = package.block.declarations.split_at(package.visible);
            let first = this.subprograms.len();
            this.declarations(visible);
            let inherited: Vec<_> = (first..this.subprograms.len())
                .map(SubprogramId)
                .filter(|&id| this.subprograms[id.0].inherits.is_some() && !this.has_twin(id))
                .collect();
            this.scopes.begin_private(scope);
            this.declarations(private);
            // Outside the package, a call would still reach the inherited one.
            if inherited.into_iter().any(|id| this.has_twin(id)) {
                let what = "a private overriding of a visible operation";
                this.diagnostics.push(crate::lang::ada::outside_subset(what, package.name.span));
            }
            this.scopes.end_private(scope);
            this.statements(&package.block.statements);
        });
        let elaborated =
            |(of, _): &(ScopeId, _)| package.part == Part::Body && self.scopes.inside(scope.whole(), *of) == scope;
        let (due, waiting): (Vec<_>, Vec<_>) = self.conditions.iter().copied().partition(elaborated);
        let from = waiting.len();
        self.conditions = [waiting, due].concat();
        self.initial_conditions(from);
        self.frame.hidden = local;
        Ok(())
    }

    /// Each `Initial_Condition` declared since the first `from` is checked here.
    pub fn initial_conditions(&mut self, from: usize) {
        for (scope, condition) in self.conditions.split_off(from) {
            let clauses = self.viewing(ScopeId::whole(scope), |this| this.clauses([condition], Clause::Other));
            self.emit(CommandKind::Assert(Kind::Assertion, clauses), condition.span);
        }
    }
}

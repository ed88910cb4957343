//! The walk over units, declarations and statements, in the order of the text.
//!
//! It adds what is declared to the model, and emits the statements that elaborate it. An error ends
//! one declaration or statement. In the unit's own code it is reported there; in another unit it
//! stays with the names that were declared, and counts only if they are used.

mod contracts;
mod definitions;
mod inheritance;
mod instances;
mod loops;
mod objects;
mod packages;
mod profiles;
mod standard;
mod statements;
mod states;
mod subprograms;
mod subtypes;
mod types;
mod units;
mod uses;

pub use units::{program, units};

use super::build::{Builder, build};
use super::errors::{Refusal, declared_twice, refusal};
use super::model::{Model, Site};
use super::names::{Declared, Entity, RegionId, Used, View};
use crate::lang::ada::syntax::{self, Declaration, Name};
use crate::lang::ada::typed::{
    Block, Expression, PackageId, Statement, StatementKind, SubprogramId, TypeId,
};
use crate::lang::shared::Checked;
use crate::source::{Diagnostic, Span};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

struct Walk<'w> {
    model: &'w mut Model,
    diagnostics: &'w mut Vec<Diagnostic>,
    site: Site,
    /// The statements of the block that is being built.
    block: Block,
    ledger: Ledger,
}

/// What one declaration leaves for later ones to settle.
#[derive(Default)]
struct Ledger {
    /// The subprograms whose body has come.
    completed: HashSet<SubprogramId>,
    /// For those whose body is not given, where it would stand.
    missing: HashMap<SubprogramId, View>,
    /// How many subprograms outside the subset have been declared without their body.
    refused_declarations: usize,
    /// The packages whose body has come.
    with_body: HashSet<PackageId>,
    /// The `Initial_Condition` of each package that is still being elaborated.
    conditions: HashMap<PackageId, Expression>,
    /// How many loops there have been.
    loops: usize,
    claims: Option<loops::Claims>,
    inheritance: inheritance::Inheritance,
    widths: definitions::Widths,
}

/// The part of a subprogram that is resolved at the end of its list of declarations.
struct Postponed<'s> {
    id: SubprogramId,
    subprogram: &'s syntax::Subprogram,
    /// The time just after its declaration.
    since: usize,
}

impl Walk<'_> {
    fn region(&self) -> RegionId {
        self.site.view.region
    }

    fn is_spark(&self) -> bool {
        self.model.tree.is_spark()
    }

    fn is_own(&self) -> bool {
        self.model.tree.is_own(self.site.home)
    }

    fn build<T>(&mut self, span: Span, make: impl Fn(&mut Builder) -> Checked<T>) -> Checked<T> {
        build(self.model, self.site, span, make)
    }

    fn at<T>(&mut self, site: Site, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.site, site);
        let result = walk(self);
        self.site = outer;
        result
    }

    fn emit(&mut self, kind: StatementKind, span: Span) {
        self.block.push(Statement::new(kind, span));
    }

    /// The statements that `walk` emits.
    fn apart(&mut self, walk: impl FnOnce(&mut Self)) -> Block {
        let outer = std::mem::take(&mut self.block);
        walk(self);
        std::mem::replace(&mut self.block, outer)
    }

    /// Reports the error if it is the unit's own.
    fn report(&mut self, error: &Refusal) {
        if self.is_own() {
            self.diagnostics.push(Diagnostic::clone(error));
        }
    }

    /// Reports the error of one declaration or statement, and takes back what that has emitted.
    fn attempt<T>(&mut self, walk: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let length = self.block.len();
        walk(self).inspect_err(|error| {
            self.block.truncate(length);
            self.report(error);
            if self.is_own() {
                self.emit(StatementKind::Refused, error.span);
            }
        })
    }

    /// Declares the name here, unless that clashes with an earlier declaration.
    fn declare(&mut self, name: &Name, entity: Entity) -> Option<Rc<Declared>> {
        let new = self.model.declaration(self.region(), name, entity);
        let counts = |it: &Declared| !it.is_refused() && !it.is_state() && !it.is_inherited;
        let key = name.key();
        let mut earlier = self.model.regions.local(self.region(), &key);
        match earlier.find(|old| counts(old) && counts(&new) && old.is_homograph(&new)) {
            Some(old) => {
                self.diagnostics.push(declared_twice(name, old.name.span));
                None
            }
            None => {
                drop(earlier);
                Some(self.model.regions.declare(new))
            }
        }
    }

    /// What this region has declared under the name, if that is one thing.
    fn earlier(&self, name: &Name) -> Option<Rc<Declared>> {
        let key = name.key();
        let mut earlier = self.model.regions.local(self.region(), &key);
        earlier
            .find(|it| !it.is_overloadable && !it.is_state())
            .cloned()
    }

    fn define(&mut self, name: &Name, entity: impl FnOnce(&mut Self) -> Checked<Entity>) {
        let entity = self.attempt(entity).unwrap_or_else(Entity::Refused);
        self.declare(name, entity);
    }

    fn declarations(&mut self, declarations: &[Declaration]) {
        let postponed = self.without_contracts(declarations);
        self.finish_all(postponed);
    }

    fn without_contracts<'s>(&mut self, declarations: &'s [Declaration]) -> Vec<Postponed<'s>> {
        let mut order: Vec<&Declaration> = declarations.iter().collect();
        if !self.is_spark() {
            // An initial value may call a function that follows it.
            order.sort_by_key(|declaration| matches!(declaration, Declaration::Object(_)));
        }
        order
            .into_iter()
            .filter_map(|it| self.declaration(it))
            .collect()
    }

    fn finish_all(&mut self, postponed: Vec<Postponed>) {
        let until = self.model.regions.now();
        for it in postponed {
            self.finish_subprogram(&it, until);
        }
    }

    fn declaration<'s>(&mut self, whole: &'s Declaration) -> Option<Postponed<'s>> {
        let refused = match whole {
            Declaration::Refused(what, span, _) => Err(refusal(what, *span)),
            _ => Ok(()),
        };
        match whole.unrefused() {
            Declaration::Type(ty) => self.type_declaration(ty, refused),
            Declaration::Subtype(name, indication, layout) => {
                let ty = self.subtype_declaration(name, indication, refused);
                self.model.tree.note_layout(ty, *layout)
            }
            Declaration::Object(object) => {
                object
                    .names
                    .iter()
                    .for_each(|name| self.object(name, object, refused.clone()));
            }
            Declaration::Subprogram(subprogram) => return self.subprogram(subprogram, refused),
            Declaration::Instance(instance) => self.instance(instance, refused),
            other if refused.is_err() => self.refuse(other, refused),
            Declaration::Renaming(name, mark, renamed) => {
                self.define(name, |this| this.renaming(name, mark.as_ref(), renamed));
            }
            Declaration::PackageRenaming(name, renamed) => {
                self.define(name, |this| {
                    this.named_package(renamed).map(Entity::Package)
                });
            }
            Declaration::Package(package) => drop(self.attempt(|this| this.package(package))),
            Declaration::Generic(formals, unit) => self.generic(formals, unit),
            Declaration::Use(clause) => self.use_clause(clause),
            Declaration::Statement(statement) if self.is_own() => self.statement(statement),
            Declaration::Statement(_) => {}
            Declaration::Unsupported(names, what, span) => {
                self.unsupported(names, refusal(what, *span))
            }
            other => {
                let span = other
                    .names()
                    .first()
                    .map(|name| name.span)
                    .unwrap_or_default();
                self.refuse(other, Err(refusal("this declaration", span)));
            }
        }
        None
    }

    fn refuse(&mut self, declaration: &Declaration, refused: Checked<()>) {
        let Err(why) = self.attempt(|_| refused) else {
            return;
        };
        let is_body =
            matches!(declaration, Declaration::Package(it) if it.part == syntax::Part::Body);
        for name in declaration.names().iter().filter(|_| !is_body) {
            self.declare(name, Entity::Refused(why.clone()));
        }
    }

    /// A predefined unit is refused only where it is used. A pragma may change anything round it.
    fn unsupported(&mut self, names: &[Name], why: Refusal) {
        for name in names {
            self.declare(name, Entity::Refused(why.clone()));
        }
        if names.is_empty() {
            self.diagnostics.push(Diagnostic::clone(&why));
            self.model
                .regions
                .add_use(self.site.view.region, Used::Unreadable(why));
        }
    }

    /// A type of which nothing is known.
    fn unknown_type(&mut self, why: Refusal) -> TypeId {
        self.model
            .add_outside("", super::classes::Class::Unknown, why)
    }
}

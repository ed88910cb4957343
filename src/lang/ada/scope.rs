//! Declarative regions, and what a name means in them.

use super::syntax::{Expression, Name, Package};
use super::types::TypeId;
use super::value::{Place, Value};
use crate::source::{Diagnostic, Span};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SubprogramId(pub usize);

#[derive(Clone)]
pub enum Entity<'a> {
    Type(TypeId),
    /// With its initial value, if it is a global of mSPARK.
    Object(Place, Option<&'a Expression>),
    /// What needs no variable, with what to call it when it is assigned.
    Value(Value, &'static str),
    Literal(TypeId, usize),
    Subprogram(SubprogramId),
    Package(ScopeId),
    Generic(&'a Package, View),
    /// A name for the hidden variables of a package.
    State,
    /// A constant whose value follows in the private part.
    Deferred,
    /// Each use repeats the error of its declaration, which so is reported once.
    Broken(Box<Diagnostic>),
}

#[derive(Clone)]
pub struct Declared<'a> {
    pub name: Name,
    pub entity: Entity<'a>,
    serial: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScopeId(usize);

/// A scope as far as its declarations had come. Bodies are lowered late, and must not see what follows them.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub scope: ScopeId,
    horizon: usize,
}

impl ScopeId {
    pub const STANDARD: ScopeId = ScopeId(0);

    /// With all that is declared in it, now or later.
    pub fn whole(self) -> View {
        View { scope: self, horizon: usize::MAX }
    }
}

#[derive(Default)]
struct Scope<'a> {
    parent: Option<View>,
    /// The key of the package, subprogram or block, for expanded names.
    owner: Option<String>,
    /// A package body is one region with its specification.
    specification: Option<ScopeId>,
    is_package: bool,
    /// The serials of a package's private part. Its children come after them.
    private: std::ops::Range<usize>,
    names: HashMap<String, Vec<Declared<'a>>>,
    uses: Vec<(usize, ScopeId)>,
}

pub struct Scopes<'a> {
    scopes: Vec<Scope<'a>>,
    serial: usize,
    /// Whether subprograms may share a name.
    overloading: bool,
}

impl<'a> Scopes<'a> {
    pub fn new(overloading: bool) -> Self {
        Scopes { scopes: vec![Scope::default()], serial: 0, overloading }
    }

    pub fn open(&mut self, parent: View, owner: Option<&Name>) -> ScopeId {
        self.scopes.push(Scope { parent: Some(parent), owner: owner.map(Name::key), ..Scope::default() });
        ScopeId(self.scopes.len() - 1)
    }

    pub fn begin_private(&mut self, package: ScopeId) {
        self.scopes[package.0].private.start = self.serial;
    }

    pub fn end_private(&mut self, package: ScopeId) {
        self.scopes[package.0].private.end = self.serial;
    }

    pub fn is_package(&self, scope: ScopeId) -> bool {
        self.scopes[scope.0].is_package
    }

    /// Makes the region a package's specification that sees `parent`.
    pub fn make_package(&mut self, scope: ScopeId, parent: View) {
        self.scopes[scope.0].is_package = true;
        self.scopes[scope.0].parent = Some(parent);
    }

    /// A body sees its specification, and round that all that is visible at `place`.
    pub fn open_body(&mut self, specification: ScopeId, place: View, owner: &Name) -> ScopeId {
        let body = self.open(place, Some(owner));
        self.scopes[body.0].specification = Some(specification);
        body
    }

    pub fn so_far(&self, view: View) -> View {
        View { horizon: view.horizon.min(self.serial), ..view }
    }

    /// Gives the place of an earlier declaration that forbids this one.
    pub fn declare(&mut self, scope: ScopeId, name: &Name, entity: Entity<'a>) -> Result<(), Span> {
        let tolerates = |old: &Entity| matches!(old, Entity::Broken(_)) || matches!(entity, Entity::Broken(_));
        let overloads = |old: &Entity| self.overloads(old) && self.overloads(&entity);
        let key = name.key();
        let earlier = self.region(scope, &key);
        let clash = earlier.iter().find(|old| match (&old.entity, &entity) {
            (Entity::Deferred | Entity::State, _) => false,
            (Entity::Literal(one, _), Entity::Literal(other, _)) => one == other,
            (old, _) => !overloads(old) && !tolerates(old),
        });
        if let Some(old) = clash {
            return Err(old.name.span);
        }
        let known = self.scopes[scope.0].names.entry(key).or_insert_with(|| Vec::with_capacity(1));
        if matches!(entity, Entity::Broken(_)) {
            // This may be the full declaration of what has been declared in part.
            known.iter_mut().for_each(|old| old.entity = entity.clone());
        }
        match known.iter_mut().find(|old| matches!(old.entity, Entity::Deferred | Entity::State)) {
            Some(deferred) => deferred.entity = entity,
            None => known.push(Declared { name: name.clone(), entity, serial: self.serial }),
        }
        self.serial += 1;
        Ok(())
    }

    pub fn add_use(&mut self, scope: ScopeId, package: ScopeId) {
        self.scopes[scope.0].uses.push((self.serial, package));
        self.serial += 1;
    }

    /// What the name is declared as in this very region.
    pub fn region(&self, scope: ScopeId, key: &str) -> Vec<&Declared<'a>> {
        let here = &self.scopes[scope.0];
        let before = here.specification.map(|specification| self.region(specification, key));
        before.into_iter().flatten().chain(here.names.get(key).into_iter().flatten()).collect()
    }

    /// All meanings of a name, innermost first. There are several only if they overload each other.
    pub fn find(&self, view: View, key: &str) -> Vec<&Declared<'a>> {
        let mut found: Vec<&Declared> = Vec::new();
        for declared in self.chain(view).flat_map(|view| self.directly(view, key)) {
            match (self.overloads(&declared.entity), &declared.entity) {
                (true, _) | (_, Entity::Broken(_)) => found.push(declared),
                _ if found.is_empty() => return vec![declared],
                _ => break,
            }
        }
        let mut used: Vec<&Declared> = Vec::new();
        for package in self.used(view) {
            let private = &self.scopes[package.0].private;
            used.extend(self.directly(package.whole(), key).filter(|declared| !private.contains(&declared.serial)));
        }
        used.sort_by_key(|declared| declared.serial);
        used.dedup_by_key(|declared| declared.serial);
        used.retain(|declared| found.iter().all(|direct| direct.serial != declared.serial));
        used.retain(|declared| found.is_empty() || self.overloads(&declared.entity) || declared.is_broken());
        found.extend(used);
        found
    }

    /// The innermost region round `view` that belongs to something of this name.
    pub fn enclosing(&self, view: View, owner: &str) -> Option<ScopeId> {
        self.chain(view).map(|view| view.scope).find(|scope| self.scopes[scope.0].owner.as_deref() == Some(owner))
    }

    /// The body of the package, if `view` is inside it, and else the package.
    pub fn inside(&self, view: View, package: ScopeId) -> ScopeId {
        let continues = |scope: &Scope| scope.specification == Some(package);
        self.chain(view).map(|view| view.scope).find(|scope| continues(&self.scopes[scope.0])).unwrap_or(package)
    }

    pub fn visible(&self, view: View) -> impl Iterator<Item = &str> {
        self.chain(view).map(|view| view.scope).chain(self.used(view)).flat_map(|scope| self.members(scope))
    }

    /// All that the regions round `view` declare.
    pub fn entities(&self, view: View) -> impl Iterator<Item = &Entity<'a>> {
        self.chain(view)
            .flat_map(|view| self.scopes[view.scope.0].names.values().flatten())
            .map(|declared| &declared.entity)
    }

    pub fn members(&self, scope: ScopeId) -> impl Iterator<Item = &str> {
        self.scopes[scope.0].names.values().flatten().map(|declared| declared.name.text.as_str())
    }

    fn overloads(&self, entity: &Entity) -> bool {
        matches!(entity, Entity::Literal(..)) || (self.overloading && matches!(entity, Entity::Subprogram(_)))
    }

    fn chain(&self, view: View) -> impl Iterator<Item = View> {
        let outwards = std::iter::successors(Some(view), |view| self.scopes[view.scope.0].parent);
        outwards
            .flat_map(|view| std::iter::once(view).chain(self.scopes[view.scope.0].specification.map(ScopeId::whole)))
    }

    fn used(&self, view: View) -> impl Iterator<Item = ScopeId> {
        self.chain(view).flat_map(|view| {
            let uses = self.scopes[view.scope.0].uses.iter();
            uses.filter(move |(serial, _)| *serial < view.horizon).map(|(_, package)| *package)
        })
    }

    fn directly(&self, view: View, key: &str) -> impl Iterator<Item = &Declared<'a>> + use<'_, 'a> {
        self.scopes[view.scope.0].names.get(key).into_iter().flatten().filter(move |known| known.serial < view.horizon)
    }
}

impl Declared<'_> {
    fn is_broken(&self) -> bool {
        matches!(self.entity, Entity::Broken(_))
    }
}

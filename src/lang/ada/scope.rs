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

impl Entity<'_> {
    pub fn subprogram(&self) -> Option<SubprogramId> {
        if let Entity::Subprogram(id) = self {
            Some(*id)
        } else {
            None
        }
    }
}

#[derive(Clone)]
pub struct Declared<'a> {
    pub name: Name,
    pub entity: Entity<'a>,
    serial: usize,
    /// For a library unit, the region of its context clauses.
    unit: Option<ScopeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScopeId(usize);

/// A scope as far as its declarations had come. Bodies are lowered late, and must not see what follows them.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub scope: ScopeId,
    horizon: usize,
    /// Whether a package's private part is left out.
    from_outside: bool,
}

impl ScopeId {
    pub const STANDARD: ScopeId = ScopeId(0);

    /// With all that is declared in it, now or later.
    pub fn whole(self) -> View {
        View {
            scope: self,
            horizon: usize::MAX,
            from_outside: false,
        }
    }

    fn visible_part(self) -> View {
        View {
            from_outside: true,
            ..self.whole()
        }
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
    /// The serials of a package's private part, once it has begun. Its children come after them.
    private: Option<std::ops::Range<usize>>,
    /// Until its own private part, such a unit does not see those of its ancestors.
    is_public_child: bool,
    names: HashMap<String, Vec<Declared<'a>>>,
    /// The packages of its `use` clauses, each after its serial.
    uses: Vec<(usize, ScopeId)>,
    /// The same for the units of its `with` clauses.
    withs: Vec<(usize, ScopeId)>,
}

pub struct Scopes<'a> {
    scopes: Vec<Scope<'a>>,
    serial: usize,
    /// Whether subprograms may share a name.
    overloading: bool,
}

impl<'a> Scopes<'a> {
    pub fn new(overloading: bool) -> Self {
        Scopes {
            scopes: vec![Scope::default()],
            serial: 0,
            overloading,
        }
    }

    pub fn open(&mut self, parent: View, owner: Option<&Name>) -> ScopeId {
        self.scopes.push(Scope {
            parent: Some(parent),
            owner: owner.map(Name::key),
            ..Scope::default()
        });
        ScopeId(self.scopes.len() - 1)
    }

    /// Says that the unit with this context is a child that is not private.
    pub fn make_public_child(&mut self, context: ScopeId) {
        self.scopes[context.0].is_public_child = true;
    }

    pub fn begin_private(&mut self, scope: ScopeId) {
        self.scopes[scope.0].private = Some(self.serial..usize::MAX);
        self.serial += 1;
    }

    pub fn end_private(&mut self, scope: ScopeId) {
        self.scopes[scope.0]
            .private
            .iter_mut()
            .for_each(|private| private.end = self.serial);
    }

    pub fn is_specification(&self, scope: ScopeId) -> bool {
        self.scopes[scope.0].is_package
    }

    pub fn is_package(&self, scope: ScopeId) -> bool {
        self.is_specification(scope) || self.scopes[scope.0].specification.is_some()
    }

    pub fn specification_of(&self, body: ScopeId) -> Option<ScopeId> {
        self.scopes[body.0].specification
    }

    /// Makes the region a package's specification that sees `parent`.
    pub fn make_package(&mut self, scope: ScopeId, parent: View) {
        let is_public_child = std::mem::take(&mut self.scopes[parent.scope.0].is_public_child);
        let package = &mut self.scopes[scope.0];
        (package.is_package, package.is_public_child, package.parent) =
            (true, is_public_child, Some(parent));
    }

    /// A body sees its specification, and round that all that is visible at `place`.
    pub fn open_body(&mut self, specification: ScopeId, place: View, owner: &Name) -> ScopeId {
        let body = self.open(place, Some(owner));
        self.scopes[body.0].specification = Some(specification);
        body
    }

    pub fn so_far(&self, view: View) -> View {
        View {
            horizon: view.horizon.min(self.serial),
            ..view
        }
    }

    /// Gives the place of an earlier declaration that forbids this one.
    pub fn declare(&mut self, scope: ScopeId, name: &Name, entity: Entity<'a>) -> Result<(), Span> {
        let tolerates =
            |old: &Entity| matches!(old, Entity::Broken(_)) || matches!(entity, Entity::Broken(_));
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
        let known = self.scopes[scope.0]
            .names
            .entry(key)
            .or_insert_with(|| Vec::with_capacity(1));
        if matches!(entity, Entity::Broken(_)) {
            // This may be the full declaration of what has been declared in part.
            known.iter_mut().for_each(|old| old.entity = entity.clone());
        }
        match known
            .iter_mut()
            .find(|old| matches!(old.entity, Entity::Deferred | Entity::State))
        {
            Some(deferred) => deferred.entity = entity,
            None => known.push(Declared {
                name: name.clone(),
                entity,
                serial: self.serial,
                unit: None,
            }),
        }
        self.serial += 1;
        Ok(())
    }

    /// Declares in `home` what the unit with this context has declared under its own name.
    pub fn publish(&mut self, context: ScopeId, name: &Name, home: ScopeId) {
        let own = self.region(context, &name.key()).into_iter();
        let own: Vec<_> = own
            .map(|it| Declared {
                serial: self.serial,
                unit: Some(context),
                ..it.clone()
            })
            .collect();
        self.scopes[home.0]
            .names
            .entry(name.key())
            .or_default()
            .extend(own);
        self.serial += 1;
    }

    pub fn add_with(&mut self, context: ScopeId, unit: ScopeId) {
        self.scopes[context.0].withs.push((self.serial, unit));
        self.serial += 1;
    }

    pub fn add_use(&mut self, scope: ScopeId, package: ScopeId) {
        self.scopes[scope.0].uses.push((self.serial, package));
        self.serial += 1;
    }

    /// What the name is declared as in this very region.
    pub fn region(&self, scope: ScopeId, key: &str) -> Vec<&Declared<'a>> {
        let here = &self.scopes[scope.0];
        let before = here
            .specification
            .map(|specification| self.region(specification, key));
        before
            .into_iter()
            .flatten()
            .chain(here.names.get(key).into_iter().flatten())
            .collect()
    }

    /// All meanings of a name, innermost first. There are several only if they overload each other.
    pub fn find(&self, view: View, key: &str) -> Vec<&Declared<'a>> {
        let found = self.find_among(view, key, |declared| {
            declared.unit.is_none_or(|unit| self.is_withed(view, unit))
        });
        // A SPARK 2005 annotation may name a unit that is only inherited.
        if found.is_empty() {
            self.find_among(view, key, |_| true)
        } else {
            found
        }
    }

    fn find_among(
        &self,
        view: View,
        key: &str,
        counts: impl Fn(&&Declared) -> bool,
    ) -> Vec<&Declared<'a>> {
        let mut found: Vec<&Declared> = Vec::new();
        for declared in self
            .chain(view)
            .flat_map(|view| self.directly(view, key))
            .filter(&counts)
        {
            match (self.overloads(&declared.entity), &declared.entity) {
                (true, _) | (_, Entity::Broken(_)) => found.push(declared),
                _ if found.is_empty() => return vec![declared],
                _ => break,
            }
        }
        let used = self
            .used(view)
            .flat_map(|package| self.directly(package.visible_part(), key));
        let mut used: Vec<&Declared> = used.filter(&counts).collect();
        used.sort_by_key(|declared| declared.serial);
        used.dedup_by_key(|declared| declared.serial);
        used.retain(|declared| found.iter().all(|direct| direct.serial != declared.serial));
        used.retain(|declared| {
            found.is_empty() || self.overloads(&declared.entity) || declared.is_broken()
        });
        found.extend(used);
        found
    }

    fn is_withed(&self, view: View, unit: ScopeId) -> bool {
        self.chain(view).any(|view| {
            let mut withs = self.scopes[view.scope.0].withs.iter();
            view.scope == unit
                || withs.any(|&(serial, withed)| withed == unit && self.shows(view, serial))
        })
    }

    /// The meanings at `view` of an expanded name, whose prefix names `scope`.
    pub fn select(&self, view: View, scope: ScopeId, key: &str) -> Vec<&Declared<'a>> {
        let region = |scope: ScopeId| self.scopes[scope.0].specification.unwrap_or(scope);
        let mut parts: Vec<View> = self
            .chain(view)
            .filter(|part| region(part.scope) == region(scope))
            .collect();
        if parts.is_empty() {
            parts.push(scope.visible_part());
        }
        parts
            .into_iter()
            .flat_map(|part| self.directly(part, key))
            .collect()
    }

    /// The innermost region round `view` that belongs to something of this name, unless another thing hides that.
    pub fn enclosing(&self, view: View, owner: &str) -> Option<ScopeId> {
        let is_open = |view: &View| {
            self.directly(*view, owner)
                .all(|declared| self.overloads(&declared.entity))
        };
        let mut regions = self.chain(view).take_while(is_open).map(|view| view.scope);
        regions.find(|scope| self.scopes[scope.0].owner.as_deref() == Some(owner))
    }

    /// Whether `view` lies outside this package, so that only `use` or an expanded name shows its declarations.
    pub fn is_outside(&self, view: View, scope: ScopeId) -> bool {
        self.is_specification(scope) && self.chain(view).all(|view| view.scope != scope)
    }

    pub fn visible(&self, view: View) -> impl Iterator<Item = &str> {
        self.chain(view)
            .map(|view| view.scope)
            .chain(self.used(view))
            .flat_map(|scope| self.members(scope))
    }

    /// All that the regions round `view` declare.
    pub fn entities(&self, view: View) -> impl Iterator<Item = &Entity<'a>> {
        self.chain(view)
            .flat_map(|view| self.scopes[view.scope.0].names.values().flatten())
            .map(|declared| &declared.entity)
    }

    pub fn members(&self, scope: ScopeId) -> impl Iterator<Item = &str> {
        self.scopes[scope.0]
            .names
            .values()
            .flatten()
            .map(|declared| declared.name.text.as_str())
    }

    fn overloads(&self, entity: &Entity) -> bool {
        matches!(entity, Entity::Literal(..))
            || (self.overloading && matches!(entity, Entity::Subprogram(_)))
    }

    fn chain(&self, view: View) -> impl Iterator<Item = View> {
        let outwards = std::iter::successors(Some(view), |view| {
            let Scope {
                parent,
                private,
                is_public_child,
                ..
            } = &self.scopes[view.scope.0];
            let seals = *is_public_child
                && private
                    .as_ref()
                    .is_none_or(|private| view.horizon <= private.start);
            parent.map(|parent| View {
                from_outside: view.from_outside || seals,
                ..parent
            })
        });
        outwards.flat_map(|view| {
            std::iter::once(view).chain(self.scopes[view.scope.0].specification.map(ScopeId::whole))
        })
    }

    fn used(&self, view: View) -> impl Iterator<Item = ScopeId> {
        self.chain(view).flat_map(move |view| {
            let uses = self.scopes[view.scope.0].uses.iter();
            uses.filter(move |(serial, _)| self.shows(view, *serial))
                .map(|(_, package)| *package)
        })
    }

    fn directly(&self, view: View, key: &str) -> impl Iterator<Item = &Declared<'a>> + use<'_, 'a> {
        let known = self.scopes[view.scope.0]
            .names
            .get(key)
            .into_iter()
            .flatten();
        known.filter(move |known| self.shows(view, known.serial))
    }

    fn shows(&self, view: View, serial: usize) -> bool {
        let is_private = self.scopes[view.scope.0]
            .private
            .as_ref()
            .is_some_and(|private| private.contains(&serial));
        serial < view.horizon && !(view.from_outside && is_private)
    }
}

impl Declared<'_> {
    pub fn is_broken(&self) -> bool {
        matches!(self.entity, Entity::Broken(_))
    }
}

//! The declarations that a name can denote: hiding (RM 8.3), `use` (8.4) and selection (4.1.3).
//!
//! What cannot be read may declare anything. Behind a `use` clause it hides nothing, so it cannot
//! change a meaning that is found without it, and [`Regions::unreadable_use`] explains a failure.
//! In a region round the place it may hide, which [`Regions::doubt`] tells.

use super::entities::Declared;
use super::places::{RegionId, View};
use super::regions::{Extent, Regions, Used};
use crate::lang::ada::resolve::errors::Refusal;
use crate::lang::ada::typed::TypeId;
use std::collections::HashSet;
use std::rc::Rc;

/// Only contracts about data flow can name abstract states, and elsewhere they hide nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Code,
    WithStates,
}

type Found = Vec<Rc<Declared>>;

impl Regions {
    /// The meanings of a direct name. There are several if they overload each other, or if
    /// `use` clauses conflict.
    pub fn find(&self, view: View, key: &str, wanted: Wanted) -> Found {
        let found = self.find_among(view, key, wanted, &|unit| self.is_withed(view, unit));
        if found.is_empty() && !key.starts_with('"') && self.unreadable_use(view).is_none() {
            // A SPARK 2005 annotation may name a unit that is only inherited.
            return self.find_among(view, key, wanted, &|_| true);
        }
        found
    }

    fn find_among(
        &self,
        view: View,
        key: &str,
        wanted: Wanted,
        is_withed: &dyn Fn(RegionId) -> bool,
    ) -> Found {
        let mut found = Found::new();
        for extent in self.chain(view) {
            let here = self.declared_in(extent, key, wanted, is_withed);
            match here.first() {
                Some(only) if !only.is_overloadable && found.is_empty() => return here,
                Some(only) if !only.is_overloadable => break,
                _ => add_unhidden(&mut found, here),
            }
        }
        let mut used = Found::new();
        for clause in self.uses(view) {
            let members =
                |region| self.declared_in(self.visible_part(region), key, wanted, is_withed);
            match *clause {
                Used::Package(region) => used.extend(members(region)),
                Used::Type { family, home, all } if all || key.starts_with('"') => {
                    used.extend(
                        members(home)
                            .into_iter()
                            .filter(|it| may_operate_on(it, family)),
                    );
                }
                _ => {}
            }
        }
        used.retain(|it| it.is_overloadable || found.is_empty());
        used.sort_by_key(|it| it.at.time);
        used.dedup_by_key(|it| it.at.time);
        add_unhidden(&mut found, used);
        found
    }

    /// The meanings of an expanded name whose prefix denotes `region`.
    pub fn select(&self, view: View, region: RegionId, key: &str, wanted: Wanted) -> Found {
        let is_half = |it: &Extent| self.specification(it.region) == self.specification(region);
        let mut halves: Vec<Extent> = self.chain(view).filter(is_half).collect();
        if halves.is_empty() {
            halves.push(self.visible_part(region));
        }
        let mut found = Found::new();
        for half in halves {
            let here = self.declared_in(half, key, wanted, &|_| true);
            match here.first() {
                Some(only) if !only.is_overloadable && found.is_empty() => return here,
                _ => add_unhidden(&mut found, here),
            }
        }
        found
    }

    /// One declaration that is not overloadable, or else those that are and are not overridden.
    fn declared_in(
        &self,
        extent: Extent,
        key: &str,
        wanted: Wanted,
        is_withed: &dyn Fn(RegionId) -> bool,
    ) -> Found {
        let region = self.get(extent.region);
        let own = region.names.get(key).into_iter().flatten();
        let own = own.filter(|it| it.at.time < extent.horizon);
        let children = region.children.get(key).into_iter().flatten();
        let all = own.chain(children.filter(|it| is_withed(it.at.region)));
        // Like GNAT, a contract about data flow passes over a function with the name of a state.
        let all = all.filter(|it| wanted == Wanted::Code || !it.is_overloadable);
        let (states, all): (Found, Found) = all.cloned().partition(|it| it.is_state());
        if all.is_empty() {
            return states
                .into_iter()
                .filter(|_| wanted == Wanted::WithStates)
                .collect();
        }
        // The full view of a unit hides its limited view, which is refused.
        let alone = all.iter().filter(|it| !it.is_overloadable);
        if let Some(only) = alone.min_by_key(|it| it.is_refused()) {
            return vec![only.clone()];
        }
        let (inherited, mut explicit): (Found, Found) =
            all.into_iter().partition(|it| it.is_inherited);
        add_unhidden(&mut explicit, inherited);
        explicit
    }

    fn uses(&self, view: View) -> impl Iterator<Item = &Used> {
        self.chain(view).flat_map(|extent| {
            let clauses = self.get(extent.region).uses.iter();
            clauses.filter_map(move |(time, used)| (*time < extent.horizon).then_some(used))
        })
    }

    /// Whether a `use` clause shows the operators of the family that `home` declares.
    pub fn uses_operators(&self, view: View, family: TypeId, home: RegionId) -> bool {
        self.uses(view).any(|used| match *used {
            Used::Package(region) => region == home,
            Used::Type { family: named, .. } => named == family,
            Used::Unreadable(_) => false,
        })
    }

    /// Why more may be visible here than we know of.
    pub fn unreadable_use(&self, view: View) -> Option<&Refusal> {
        let used = self.uses(view).find_map(|used| match used {
            Used::Unreadable(why) => Some(why),
            Used::Package(region) => self.why_unreadable(self.visible_part(*region)),
            Used::Type { .. } => None,
        });
        used.or_else(|| self.chain(view).find_map(|it| self.why_unreadable(it)))
    }

    /// Why a subprogram of which we know nothing may hide this declaration.
    pub fn doubt(&self, view: View, declared: &Declared) -> Option<&Refusal> {
        let mut inner = self
            .chain(view)
            .take_while(|it| it.region != declared.at.region);
        inner.find_map(|extent| self.why_unreadable(extent))
    }

    fn why_unreadable(&self, extent: Extent) -> Option<&Refusal> {
        let (time, why) = self.get(extent.region).unreadable.as_ref()?;
        (*time < extent.horizon).then_some(why)
    }

    /// The names from which a suggestion is drawn.
    pub fn names_in_sight(&self, view: View) -> impl Iterator<Item = &str> {
        let used = self.uses(view).filter_map(|used| match used {
            Used::Package(region) => Some(*region),
            _ => None,
        });
        let members = self
            .around(view)
            .chain(used)
            .flat_map(|it| self.members(it));
        members.map(|declared| declared.name.text.as_str())
    }
}

/// Adds those of `outer` that have no homograph among `inner`.
fn add_unhidden(inner: &mut Found, mut outer: Found) {
    if !inner.is_empty() && !outer.is_empty() {
        let hidden: HashSet<_> = inner.iter().filter_map(|it| it.profile.as_ref()).collect();
        outer.retain(|it| it.profile.as_ref().is_none_or(|own| !hidden.contains(own)));
    }
    inner.append(&mut outer);
}

fn may_operate_on(declared: &Declared, family: TypeId) -> bool {
    let profile = declared.profile.as_ref();
    declared.is_overloadable && profile.is_none_or(|it| it.families().any(|ty| ty == family))
}

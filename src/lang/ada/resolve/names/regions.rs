//! The tree of declarative regions, and which parts of it a place lies in (RM 8.1, 8.2).
//!
//! A library unit is declared in a region of its own, its context, which holds its `with` and `use`
//! clauses. A body has regions apart from those of its specification, which they continue.

use super::entities::Declared;
use super::places::{Point, RegionId, View};
use crate::lang::ada::resolve::errors::Refusal;
use crate::lang::ada::typed::{LoopId, PackageId, SubprogramId, TypeId};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RegionKind {
    /// The visible part of a public unit does not see the private parts of its ancestors.
    Context {
        is_public: bool,
    },
    Package(PackageId),
    Subprogram(SubprogramId),
    Loop(LoopId),
    Other,
}

/// What a `use` clause names.
pub enum Used {
    Package(RegionId),
    /// A family, whose primitive operators, or all whose primitives, are declared in `home`.
    Type {
        family: TypeId,
        home: RegionId,
        all: bool,
    },
    Unreadable(Refusal),
}

pub(super) struct Region {
    kind: RegionKind,
    parent: Option<View>,
    specification: Option<RegionId>,
    private_from: Option<usize>,
    pub names: HashMap<String, Vec<Rc<Declared>>>,
    /// Library units, each of which is visible only where its context is `with`ed.
    pub children: HashMap<String, Vec<Rc<Declared>>>,
    pub uses: Vec<(usize, Used)>,
    withs: HashSet<RegionId>,
    /// From when on it may declare subprograms of which we know nothing, and why.
    pub unreadable: Option<(usize, Refusal)>,
}

/// As much of a region as some place sees.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub region: RegionId,
    pub horizon: usize,
}

pub struct Regions {
    regions: Vec<Region>,
    time: usize,
    /// Whether any operator has been declared. If not, none has to be looked up.
    pub has_operators: bool,
}

impl Regions {
    pub fn new() -> Regions {
        let mut regions = Regions {
            regions: Vec::new(),
            time: 0,
            has_operators: false,
        };
        regions.add(None, RegionKind::Other, None);
        regions
    }

    pub fn open(&mut self, parent: View, kind: RegionKind) -> RegionId {
        self.add(Some(parent), kind, None)
    }

    /// A region that is one with `specification`.
    pub fn open_body(&mut self, parent: View, specification: RegionId) -> RegionId {
        let kind = match self.kind(specification) {
            RegionKind::Context { .. } => RegionKind::Context { is_public: false },
            kind => kind,
        };
        self.add(Some(parent), kind, Some(specification))
    }

    fn add(
        &mut self,
        parent: Option<View>,
        kind: RegionKind,
        specification: Option<RegionId>,
    ) -> RegionId {
        self.regions.push(Region {
            kind,
            parent,
            specification,
            private_from: None,
            names: HashMap::new(),
            children: HashMap::new(),
            uses: Vec::new(),
            withs: HashSet::new(),
            unreadable: None,
        });
        RegionId(self.regions.len() - 1)
    }

    pub(super) fn get(&self, region: RegionId) -> &Region {
        &self.regions[region.0]
    }

    pub fn kind(&self, region: RegionId) -> RegionKind {
        self.get(region).kind
    }

    /// The region that a body continues. Any other is its own.
    pub fn specification(&self, region: RegionId) -> RegionId {
        self.get(region).specification.unwrap_or(region)
    }

    pub fn is_package_specification(&self, region: RegionId) -> bool {
        matches!(self.kind(region), RegionKind::Package(_)) && self.specification(region) == region
    }

    pub fn now(&self) -> usize {
        self.time
    }

    /// The point for the next declaration.
    pub fn next_point(&mut self, region: RegionId) -> Point {
        self.time += 1;
        let time = self.time - 1;
        Point { region, time }
    }

    pub fn begin_private(&mut self, package: RegionId) {
        let from = Some(self.next_point(package).time);
        self.regions[package.0].private_from = from;
        if let Some(context) = self.parent(package).filter(|&it| self.is_context(it)) {
            self.regions[context.0].private_from = from;
        }
    }

    fn parent(&self, region: RegionId) -> Option<RegionId> {
        self.get(region).parent.map(|parent| parent.region)
    }

    fn is_context(&self, region: RegionId) -> bool {
        matches!(self.kind(region), RegionKind::Context { .. })
    }

    /// What a context declares is also a child of the region round it.
    pub fn declare(&mut self, declared: Declared) -> Rc<Declared> {
        let (region, key) = (declared.at.region, declared.name.key());
        self.has_operators |= declared.name.is_operator();
        let declared = Rc::new(declared);
        if let Some(parent) = self.parent(region).filter(|_| self.is_context(region)) {
            let namesakes = self.regions[parent.0].children.entry(key.clone());
            namesakes.or_default().push(declared.clone());
        }
        let namesakes = self.regions[region.0].names.entry(key);
        namesakes.or_default().push(declared.clone());
        declared
    }

    pub fn add_with(&mut self, context: RegionId, unit: RegionId) {
        self.regions[context.0].withs.insert(unit);
    }

    pub fn add_use(&mut self, region: RegionId, used: Used) {
        let time = self.next_point(region).time;
        self.regions[region.0].uses.push((time, used));
    }

    pub fn make_unreadable(&mut self, region: RegionId, why: Refusal) {
        let time = self.next_point(region).time;
        self.regions[region.0].unreadable.get_or_insert((time, why));
    }

    /// The regions that hold the place, innermost first.
    pub(super) fn chain(&self, view: View) -> impl Iterator<Item = Extent> {
        // The second part says whether private parts are closed, once a context has settled that.
        let outwards = std::iter::successors(Some((view, None)), move |&(view, closed)| {
            let (region, parent) = (self.get(view.region), self.get(view.region).parent?);
            let in_visible_part = region.private_from.is_none_or(|from| from >= view.horizon);
            let closed = match region.kind {
                RegionKind::Context { is_public } => {
                    Some(is_public && Option::unwrap_or(closed, in_visible_part))
                }
                _ => closed,
            };
            let horizon = view.horizon.min(parent.horizon);
            Some((View { horizon, ..parent }, closed))
        });
        outwards.flat_map(move |(view, closed)| {
            let halves = std::iter::once(view.region).chain(self.get(view.region).specification);
            halves.map(move |region| {
                let horizon = match closed {
                    Some(true) => view.horizon.min(self.visible_part(region).horizon),
                    _ => view.horizon,
                };
                Extent { region, horizon }
            })
        })
    }

    pub(super) fn visible_part(&self, region: RegionId) -> Extent {
        let horizon = self.get(region).private_from.unwrap_or(usize::MAX);
        Extent { region, horizon }
    }

    pub fn around(&self, view: View) -> impl Iterator<Item = RegionId> {
        self.chain(view).map(|extent| extent.region)
    }

    /// How many regions lie between the place and `region`, if that holds it.
    pub fn depth(&self, view: View, region: RegionId) -> Option<usize> {
        self.around(view).position(|around| around == region)
    }

    /// Whether the place lies in the immediate scope of what is declared at the point.
    pub fn is_in_scope(&self, view: View, point: Point) -> bool {
        self.chain(view)
            .any(|extent| extent.region == point.region && point.time < extent.horizon)
    }

    /// Whether an expanded name could reach what is declared at the point.
    pub fn can_see(&self, view: View, point: Point) -> bool {
        let is_exported = point.region == RegionId::STANDARD
            || (self.is_package_specification(point.region)
                && point.time < self.visible_part(point.region).horizon);
        is_exported || self.is_in_scope(view, point)
    }

    pub fn is_withed(&self, view: View, unit: RegionId) -> bool {
        self.around(view)
            .any(|region| region == unit || self.get(region).withs.contains(&unit))
    }

    /// The loops round the place that belong to its own body, innermost first.
    pub fn loops(&self, view: View) -> impl Iterator<Item = (RegionId, LoopId)> {
        let is_own = |region: &RegionId| {
            matches!(self.kind(*region), RegionKind::Loop(_) | RegionKind::Other)
        };
        let own = self.around(view).take_while(is_own);
        own.filter_map(|region| match self.kind(region) {
            RegionKind::Loop(id) => Some((region, id)),
            _ => None,
        })
    }

    /// What this very region, with its specification, declares under the name.
    pub fn local(&self, region: RegionId, key: &str) -> impl Iterator<Item = &Rc<Declared>> {
        let halves = self.get(region).specification.into_iter().chain([region]);
        halves.flat_map(move |half| self.get(half).names.get(key).into_iter().flatten())
    }

    /// All that the region declares, in no order.
    pub fn members(&self, region: RegionId) -> impl Iterator<Item = &Rc<Declared>> {
        let region = self.get(region);
        let all = region.names.values().chain(region.children.values());
        all.flatten()
    }
}

//! Whole programs: an mSPARK file, or a SPARK unit with those that it needs.

use super::standard::{declare_big_integers, declare_standard};
use super::{Ledger, Walk};
use crate::lang::ada::resolve::errors::refusal;
use crate::lang::ada::resolve::model::{Clause, Model, Site};
use crate::lang::ada::resolve::names::{Entity, RegionId, RegionKind, Used, Wanted};
use crate::lang::ada::syntax::{self, Declaration, Name};
use crate::lang::ada::typed::{Home, Origin, Unit, UnitId, Visibility};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};
use std::collections::HashMap;

/// The context of each library unit's first declaration, by the unit's full name.
type Library = HashMap<Vec<String>, RegionId>;

pub fn program(model: &mut Model, program: &syntax::Program, diagnostics: &mut Vec<Diagnostic>) {
    let mut walk = Walk::new(model, diagnostics);
    let (text, span) = (String::new(), Span::default());
    let unit = walk.begin_unit(&Name { text, span }, Origin::Own);
    let globals = walk.model.regions.open(walk.site.view, RegionKind::Other);
    walk.site = walk.site.inside(globals);
    walk.declarations(&program.declarations);
    walk.model.tree[unit].elaboration = std::mem::take(&mut walk.block);
    if let Some((span, contract, statements)) = &program.execute {
        walk.execute(*span, contract, statements);
    }
}

pub fn units(
    model: &mut Model,
    units: &[(syntax::Unit, Origin)],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let (mut walk, mut library) = (Walk::new(model, diagnostics), Library::new());
    let mut blocks = Vec::new();
    for (unit, origin) in units {
        if let Some(name) = unit.path.last() {
            // A predefined unit that is not built in is no part of the input, whoever names it.
            let is_read = !matches!(unit.declaration, Declaration::Unsupported(..));
            walk.begin_unit(name, if is_read { *origin } else { Origin::Needed });
            blocks
                .push(walk.apart(|this| drop(this.attempt(|this| this.unit(unit, &mut library)))));
        }
    }
    walk.end_elaborations(&mut blocks);
    for (unit, block) in walk.model.tree.units.iter_mut().zip(blocks) {
        unit.elaboration = block;
    }
    walk.end_packages();
    walk.fill_missing_bodies();
}

fn keys(path: &[Name]) -> Vec<String> {
    path.iter().map(Name::key).collect()
}

impl<'w> Walk<'w> {
    fn new(model: &'w mut Model, diagnostics: &'w mut Vec<Diagnostic>) -> Walk<'w> {
        declare_standard(model);
        Walk {
            model,
            diagnostics,
            site: library_level(UnitId(0)),
            block: Vec::new(),
            ledger: Ledger::default(),
        }
    }

    fn begin_unit(&mut self, name: &Name, origin: Origin) -> UnitId {
        let unit = UnitId(self.model.tree.units.len());
        self.model.tree.units.push(Unit {
            name: name.clone(),
            origin,
            elaboration: Vec::new(),
        });
        self.site = library_level(unit);
        unit
    }

    fn unit(&mut self, unit: &syntax::Unit, library: &mut Library) -> Checked<()> {
        if let (true, Declaration::Refused(what, span, _)) = (unit.is_subunit, &unit.declaration) {
            return Err(refusal(what, *span));
        }
        let parent = match self.parent(&unit.path, library) {
            // Whatever names the child names its parent first.
            Err(_) if matches!(unit.declaration, Declaration::Unsupported(..)) => return Ok(()),
            parent => parent?.view(),
        };
        let (regions, path) = (&mut self.model.regions, keys(&unit.path));
        let is_public = !unit.is_private && !unit.is_body();
        let context = match library.get(&path) {
            Some(&specification) => regions.open_body(parent, specification),
            None => regions.open(parent, RegionKind::Context { is_public }),
        };
        for needed in unit.needs().filter_map(|path| library.get(&keys(path))) {
            regions.add_with(context, *needed);
        }
        library.entry(path).or_insert(context);
        self.site = self.site.inside(context);
        for with in unit.withs.iter().filter(|with| with.is_limited) {
            self.limited_with(&with.path, library);
        }
        self.refer_to_withs(unit, library);
        let name = &self.model.tree[self.site.home.unit];
        if name.origin == Origin::BuiltIn && name.name.is("Big_Integers") {
            let outer = self.model.regions.open(parent, RegionKind::Other);
            declare_big_integers(self.model, outer);
            self.model.regions.add_use(context, Used::Package(outer));
        }
        unit.uses.iter().for_each(|clause| self.use_clause(clause));
        self.declarations(std::slice::from_ref(&unit.declaration));
        Ok(())
    }

    /// The region in which the unit of this name is declared.
    fn parent(&self, path: &[Name], library: &Library) -> Checked<RegionId> {
        let [.., parent, _] = path else {
            return Ok(RegionId::STANDARD);
        };
        let (context, key) = (library.get(&keys(&path[..path.len() - 1])), parent.key());
        let declared = context.and_then(|&it| self.model.regions.local(it, &key).next());
        match declared.map(|it| &it.entity) {
            Some(Entity::Package(region)) => Ok(*region),
            Some(Entity::Refused(why)) => Err(why.clone()),
            _ => reject(
                "name",
                parent.span,
                format!("the parent `{}` is not a package", parent.text),
            ),
        }
    }

    /// Declares the limited view of the first unit on the path that is not visible in full.
    fn limited_with(&mut self, path: &[Name], library: &Library) {
        let why = refusal("`limited with`", path[0].span.to(path[path.len() - 1].span));
        for length in 1..=path.len() {
            let (Ok(parent), name) = (self.parent(&path[..length], library), &path[length - 1])
            else {
                return;
            };
            let (regions, context) = (&mut self.model.regions, self.site.view);
            let unit = library.get(&keys(&path[..length]));
            if !unit.is_some_and(|&unit| regions.is_withed(context, unit)) {
                let view = regions.open(parent.view(), RegionKind::Context { is_public: true });
                regions.add_with(context.region, view);
                self.model.declare(view, name, Entity::Refused(why));
                return;
            }
        }
    }

    fn refer_to_withs(&mut self, unit: &syntax::Unit, library: &Library) {
        for path in unit.needs() {
            let (name, context) = (&path[path.len() - 1], library.get(&keys(path)));
            let regions = &self.model.regions;
            let found = context.map(|&it| regions.select(it.view(), it, &name.key(), Wanted::Code));
            for declared in found.iter().flatten().filter(|it| !it.is_refused()) {
                self.model.refer(name.span, declared);
            }
        }
    }
}

fn library_level(unit: UnitId) -> Site {
    Site {
        view: RegionId::STANDARD.view(),
        home: Home {
            unit,
            subprogram: None,
            package: None,
            part: Visibility::Visible,
        },
        clause: Clause::Code,
        later: None,
    }
}

//! Packages, and where their elaboration ends.

use super::Walk;
use crate::lang::ada::resolve::model::{Clause, Site};
use crate::lang::ada::resolve::names::{Entity, RegionId, RegionKind, View};
use crate::lang::ada::syntax::{self, Declaration, ExpressionKind, Name, ObjectType, Part};
use crate::lang::ada::typed::{
    self, Block, Home, Package, PackageBody, PackageId, Statement, StatementKind, SubprogramId,
    Visibility,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use std::collections::HashSet;

impl Walk<'_> {
    pub(super) fn package(&mut self, package: &syntax::Package) -> Checked<()> {
        let name = &package.name;
        if package.part == Part::Specification {
            let (id, region) = self.open_package(name, self.site.view, self.site.home);
            self.declare(name, Entity::Package(region));
            self.specification(package, id, region);
            return Ok(());
        }
        let earlier = self.earlier(name);
        match earlier.as_ref().map(|it| (it, &it.entity)) {
            Some((declared, &Entity::Package(specification))) => {
                self.model.refer(name.span, declared);
                self.package_body(package, specification);
                Ok(())
            }
            Some((_, Entity::Refused(why))) => Err(why.clone()),
            _ => reject(
                "name",
                name.span,
                format!("the package `{}` has no specification", name.text),
            ),
        }
    }

    pub(super) fn open_package(
        &mut self,
        name: &Name,
        parent: View,
        home: Home,
    ) -> (PackageId, RegionId) {
        let id = PackageId(self.model.tree.packages.len());
        self.model.tree.packages.push(Package {
            name: name.clone(),
            home,
            body: PackageBody::Known,
            statements: None,
            initializes: None,
        });
        (id, self.model.regions.open(parent, RegionKind::Package(id)))
    }

    fn in_package(&self, id: PackageId, region: RegionId, part: Visibility) -> Site {
        let home = Home {
            package: Some(id),
            part,
            ..self.site.home
        };
        Site {
            home,
            ..self.site.inside(region)
        }
    }

    pub(super) fn specification(
        &mut self,
        package: &syntax::Package,
        id: PackageId,
        region: RegionId,
    ) {
        let (first_type, first) = (
            self.model.tree.types.next(),
            self.model.tree.subprograms.len(),
        );
        let refused = self.ledger.refused_declarations;
        let (visible, private) = package.block.declarations.split_at(package.visible);
        // SPARK 2005 lets a visible annotation name a private variable that `own` has announced.
        let is_announced = |name: &Name| package.states.iter().any(|it| it.name.is(&name.text));
        let looks_ahead = private
            .iter()
            .flat_map(Declaration::names)
            .any(is_announced);
        let mut postponed = Vec::new();
        self.at(self.in_package(id, region, Visibility::Visible), |this| {
            package
                .states
                .iter()
                .for_each(|state| this.state(state, id));
            postponed = this.without_contracts(visible);
            if !looks_ahead {
                this.finish_all(std::mem::take(&mut postponed));
            }
            this.model.tree[id].initializes =
                package.initializes.as_ref().map(|it| this.initialized(it));
            if let Some(condition) = &package.initial_condition {
                let condition = this.assertion(condition, Clause::Assertion);
                this.ledger.conditions.insert(id, condition);
            }
        });
        self.model.regions.begin_private(region);
        self.at(self.in_package(id, region, Visibility::Private), |this| {
            this.inherit_anew();
            this.declarations(private);
            this.finish_all(postponed);
            this.end_private_types(first_type);
        });
        let mut declared = (first..self.model.tree.subprograms.len()).map(SubprogramId);
        let awaits = declared.any(|it| !self.ledger.completed.contains(&it));
        if awaits || refused < self.ledger.refused_declarations || may_need_body(package) {
            self.model.tree[id].body = PackageBody::Unknown;
        }
        self.emit(StatementKind::Elaborated(id), package.name.span);
    }

    fn package_body(&mut self, body: &syntax::Package, specification: RegionId) {
        let RegionKind::Package(id) = self.model.regions.kind(specification) else {
            return;
        };
        let region = self.model.regions.open_body(self.site.view, specification);
        self.at(self.in_package(id, region, Visibility::Body), |this| {
            this.inherit_anew();
            this.declarations(&body.block.declarations);
            body.refinements
                .iter()
                .for_each(|refinement| this.refinement(refinement));
            if this.is_own() && !body.block.statements.is_empty() {
                let all = body.block.statements.iter().map(|it| it.span);
                this.model.tree[id].statements = all.reduce(Span::to);
                this.sequence(&body.block.statements);
            }
        });
        self.model.tree[id].body = match self.is_own() && body.hidden.is_none() {
            true => PackageBody::Known,
            false => PackageBody::Unknown,
        };
        self.ledger.with_body.insert(id);
        self.emit(StatementKind::Elaborated(id), body.name.span);
    }

    /// A body that is not given may hold one for each package of its specification.
    pub(super) fn end_packages(&mut self) {
        for id in (0..self.model.tree.packages.len()).map(PackageId) {
            let tree = &mut self.model.tree;
            let home = tree[id].home;
            let is_hidden = home
                .package
                .is_some_and(|outer| tree[outer].body == PackageBody::Unknown);
            if is_hidden && home.part != Visibility::Body && !self.ledger.with_body.contains(&id) {
                tree[id].body = PackageBody::Unknown;
            }
        }
    }

    /// A package is elaborated where its body ends, or if none came, its specification. Both have
    /// emitted `Elaborated`, so this keeps the last, and asserts the `Initial_Condition` there.
    pub(super) fn end_elaborations(&mut self, blocks: &mut [Block]) {
        let mut ended = HashSet::new();
        for block in blocks.iter_mut().rev() {
            for statement in std::mem::take(block).into_iter().rev() {
                if let StatementKind::Elaborated(id) = statement.kind {
                    if !ended.insert(id) {
                        continue;
                    }
                    let condition = self.ledger.conditions.remove(&id);
                    let is_own = self.model.tree.is_own(self.model.tree[id].home);
                    block.extend(condition.map(|mut condition| {
                        // Of another unit's condition, only that there is a check is wanted.
                        if !is_own {
                            *condition.kind = typed::ExpressionKind::Number(1.into());
                        }
                        let span = condition.span;
                        Statement::new(StatementKind::Assert(condition), span)
                    }));
                }
                block.push(statement);
            }
            block.reverse();
        }
    }
}

/// Whether something other than a subprogram can ask for a body.
fn may_need_body(package: &syntax::Package) -> bool {
    let asks = |declaration: &Declaration| match declaration.unrefused() {
        Declaration::Package(inner) => may_need_body(inner),
        Declaration::Generic(..) => !matches!(declaration, Declaration::Generic(..)),
        Declaration::Type(it) => matches!(
            it.definition,
            syntax::Definition::Task(_)
                | syntax::Definition::Protected(_)
                | syntax::Definition::Incomplete
        ),
        Declaration::Object(it) => matches!(
            &it.ty,
            ObjectType::Named(ty) if matches!(*ty.kind, ExpressionKind::Unsupported(_))
        ),
        _ => false,
    };
    package.elaborate_body || package.block.declarations.iter().any(asks)
}

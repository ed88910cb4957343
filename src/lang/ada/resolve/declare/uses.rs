//! `use` clauses, and the names of packages.

use super::Walk;
use crate::lang::ada::resolve::names::{Entity, RegionId, Used, Wanted};
use crate::lang::ada::syntax::{Expression, ExpressionKind, Use, UseKind};
use crate::lang::shared::{Checked, reject};

impl Walk<'_> {
    /// What is outside the subset is refused where something of it is used, and not here.
    pub(super) fn use_clause(&mut self, clause: &Use) {
        let used = self.used(clause).unwrap_or_else(|why| {
            if why.code != "unsupported" {
                self.report(&why);
            }
            Used::Unreadable(why)
        });
        self.model.regions.add_use(self.site.view.region, used);
    }

    fn used(&mut self, clause: &Use) -> Checked<Used> {
        if clause.kind == UseKind::Package {
            return self.named_package(&clause.name).map(Used::Package);
        }
        let mark = match &*clause.name.kind {
            ExpressionKind::Attribute(prefix, _) => prefix,
            _ => &clause.name,
        };
        let ty = self.build(mark.span, |it| it.any_mark(mark))?;
        if self.model.is_unknown(ty) {
            self.model.views.usable(ty)?;
        }
        Ok(Used::Type {
            family: self.model.family_of(ty),
            home: self.model.family(ty).home,
            all: clause.kind == UseKind::AllType,
        })
    }

    pub(super) fn named_package(&mut self, name: &Expression) -> Checked<RegionId> {
        let declared = self.build(name.span, |it| it.refer(name, None, Wanted::Code))?;
        match declared.as_ref().map(|it| &it.entity) {
            Some(Entity::Package(region)) => Ok(*region),
            _ => reject("type", name.span, "expected a package"),
        }
    }
}

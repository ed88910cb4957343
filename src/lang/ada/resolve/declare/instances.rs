//! Generics and their instances. Only the generic packages of the built-in units are expanded.

use super::Walk;
use crate::lang::ada::resolve::errors::{refusal, unsupported};
use crate::lang::ada::resolve::model::Site;
use crate::lang::ada::resolve::names::{Callable, Entity, Generic, RegionKind, View, Wanted};
use crate::lang::ada::syntax::{Declaration, Instance, UnitKind};
use crate::lang::ada::typed::{Home, Origin};
use crate::lang::shared::{Checked, reject};
use std::rc::Rc;

impl Walk<'_> {
    pub(super) fn generic(&mut self, formals: &[Declaration], unit: &Declaration) {
        let home = self.site.home.unit;
        let (Declaration::Package(package), Origin::BuiltIn) = (unit, self.model.tree[home].origin)
        else {
            let span = unit
                .names()
                .first()
                .map(|name| name.span)
                .unwrap_or_default();
            return self.refuse(unit, unsupported("a generic unit", span));
        };
        let generic = Generic {
            formals: formals
                .iter()
                .flat_map(Declaration::names)
                .cloned()
                .collect(),
            package: (**package).clone(),
            view: View {
                horizon: self.model.regions.now(),
                ..self.site.view
            },
            unit: home,
        };
        self.declare(&package.name, Entity::Generic(Rc::new(generic)));
    }

    pub(super) fn instance(&mut self, instance: &Instance, refused: Checked<()>) {
        let name = &instance.name;
        if instance.kind == UnitKind::Package {
            return self.define(name, |this| refused.and_then(|()| this.expansion(instance)));
        }
        let why = refused
            .err()
            .unwrap_or_else(|| refusal("an instance of a generic", instance.generic.span));
        let callable = Callable {
            parameters: Vec::new(),
            result: (instance.kind == UnitKind::Function).then(|| self.unknown_type(why.clone())),
            takes_anything: true,
            target: self.attempt(|_| Err(why)),
        };
        self.declare_callable(name, callable);
    }

    fn expansion(&mut self, instance: &Instance) -> Checked<Entity> {
        let (name, span) = (&instance.name, instance.generic.span);
        let declared = self.build(span, |it| it.refer(&instance.generic, None, Wanted::Code));
        let Ok(Some(Entity::Generic(generic))) = declared.map(|it| it.map(|it| it.entity.clone()))
        else {
            return unsupported("an instance of a generic", span);
        };
        if instance.actuals.len() != generic.formals.len() {
            return reject("type", span, "this instance needs one type for each formal");
        }
        let formals = self.model.regions.open(generic.view, RegionKind::Other);
        for (formal, actual) in generic.formals.iter().zip(&instance.actuals) {
            let ty = self.build(actual.value.span, |it| it.mark(&actual.value))?;
            if !self.model.class(self.site.view, ty).is_integer() {
                return reject("type", actual.value.span, "expected an integer type");
            }
            // The instance sees the full view of its actual, wherever the generic stands.
            self.model.family_mut(ty).actual_in.push(formals);
            self.model.declare(formals, formal, Entity::Type(ty));
        }
        let home = Home {
            unit: generic.unit,
            ..self.site.home
        };
        let (id, region) = self.open_package(name, formals.view(), home);
        self.at(Site { home, ..self.site }, |this| {
            this.specification(&generic.package, id, region)
        });
        Ok(Entity::Package(region))
    }
}

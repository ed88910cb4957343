//! The declarations and bodies of subprograms.

use super::{Postponed, Walk};
use crate::lang::ada::resolve::errors::{declared_twice, unsupported};
use crate::lang::ada::resolve::known;
use crate::lang::ada::resolve::model::{Clause, Facts, Site};
use crate::lang::ada::resolve::names::{Callable, Declared, Entity, RegionId, RegionKind};
use crate::lang::ada::syntax::{self, Body as Given, Mode, Name};
use crate::lang::ada::typed::{
    Body, Contract, Home, ObjectId, ObjectKind, StatementKind, Subprogram, SubprogramId, Visibility,
};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

impl Walk<'_> {
    pub(super) fn subprogram<'s>(
        &mut self,
        subprogram: &'s syntax::Subprogram,
        refused: Checked<()>,
    ) -> Option<Postponed<'s>> {
        let name = &subprogram.name;
        // The body of a generic.
        if self.is_spark() && self.earlier(name).is_some_and(|it| it.is_refused()) {
            return None;
        }
        let (parameters, result) = self.profile(subprogram);
        let mut callable = Callable {
            parameters,
            result,
            takes_anything: false,
            target: Ok(SubprogramId(self.model.tree.subprograms.len())),
        };
        let refused = refused.and_then(|()| self.check_profile(subprogram, &callable));
        let refused = refused.and_then(|()| self.check_convention(subprogram, &callable));
        if let Some(earlier) = self.specification_of(name, &callable) {
            self.model.refer(name.span, &earlier);
            self.completion(subprogram, &earlier, refused);
            return None;
        }
        self.add_defaults(subprogram, &mut callable.parameters);
        callable.target =
            self.attempt(|this| refused.map(|()| this.add_subprogram(name, &callable)));
        let target = callable.target.clone();
        self.declare_callable(name, callable);
        let Ok(id) = target else {
            self.ledger.refused_declarations +=
                usize::from(matches!(subprogram.body, Given::Absent));
            return None;
        };
        self.emit(StatementKind::Introduce(id), name.span);
        self.ledger.missing.insert(id, self.site.view);
        if !matches!(subprogram.body, Given::Absent) {
            self.complete(id, name.span);
        }
        let since = self.model.regions.now();
        let postponed = Postponed {
            id,
            subprogram,
            since,
        };
        if !self.is_spark() {
            return Some(postponed);
        }
        // A contract sees the rest of its list, unless it stands on a body.
        if let Given::Block(_) = subprogram.body {
            self.finish_subprogram(&postponed, since);
            self.body(id, subprogram);
            return None;
        }
        self.body(id, subprogram);
        Some(postponed)
    }

    /// Such a convention passes an array without its bounds.
    fn check_convention(
        &self,
        subprogram: &syntax::Subprogram,
        callable: &Callable,
    ) -> Checked<()> {
        let mut types = callable
            .parameters
            .iter()
            .map(|it| it.ty)
            .chain(callable.result);
        match subprogram.contract.foreign_convention {
            Some(span) if types.any(|ty| self.model.tree.types.is_unconstrained(ty)) => {
                unsupported(
                    "an unconstrained array under the convention of another language",
                    span,
                )
            }
            _ => Ok(()),
        }
    }

    /// Resolves the contract, and in mSPARK, where a body sees what follows it, the body too.
    pub(super) fn finish_subprogram(&mut self, postponed: &Postponed, until: usize) {
        let &Postponed {
            id,
            subprogram,
            since,
        } = postponed;
        let later = self.is_spark().then_some((since, until));
        self.at(Site { later, ..self.site }, |this| {
            let given = &subprogram.contract;
            this.model.tree[id].contract = this.contract(id, subprogram, given.globals.as_deref());
            if let Some(globals) = &given.refined_globals {
                this.with_parameters(id, subprogram, |this| {
                    let mut refinement = std::mem::take(&mut this.model.tree[id].refinement);
                    this.add_globals(&mut refinement, globals);
                    this.model.tree[id].refinement = refinement;
                });
            }
        });
        if !self.is_spark() {
            self.body(id, subprogram);
        }
    }

    /// The earlier declaration of the same subprogram.
    fn specification_of(&self, name: &Name, callable: &Callable) -> Option<Rc<Declared>> {
        let (key, profile) = (
            name.key(),
            self.model.profile(callable).filter(|_| self.is_spark())?,
        );
        let mut namesakes = self.model.regions.local(self.region(), &key);
        let is_same =
            |it: &&Rc<Declared>| !it.is_inherited && it.profile.as_ref() == Some(&profile);
        namesakes
            .find(|it| it.callable().is_some() && is_same(it))
            .cloned()
    }

    fn add_subprogram(&mut self, name: &Name, callable: &Callable) -> SubprogramId {
        let id = SubprogramId(self.model.tree.subprograms.len());
        let home = self.home_in(id);
        let parameters = callable.parameters.iter().map(|it| {
            let read_only = (it.mode == Mode::In).then_some("an `in` parameter");
            let facts = Facts {
                read_only,
                ..Facts::default()
            };
            self.model
                .add_object(&it.name, it.ty, ObjectKind::Parameter(it.mode), home, facts)
        });
        let parameters = parameters.collect();
        let result = callable.result.map(|ty| {
            self.model
                .add_object(name, ty, ObjectKind::Result, home, Facts::default())
        });
        self.model.tree.subprograms.push(Subprogram {
            name: name.clone(),
            home: self.site.home,
            parameters,
            result,
            contract: Contract::default(),
            refinement: Contract::default(),
            body: Body::Missing(Vec::new()),
        });
        id
    }

    /// Of what the subprogram itself declares.
    fn home_in(&self, id: SubprogramId) -> Home {
        Home {
            subprogram: Some(id),
            package: None,
            part: Visibility::Body,
            ..self.site.home
        }
    }

    fn complete(&mut self, id: SubprogramId, span: Span) {
        self.ledger.completed.insert(id);
        self.ledger.missing.insert(id, self.site.view);
        self.emit(StatementKind::Complete(id), span);
    }

    /// A body that has a separate declaration.
    fn completion(&mut self, body: &syntax::Subprogram, earlier: &Declared, refused: Checked<()>) {
        let name = &body.name;
        // If the declaration is outside the subset, that has been reported.
        let Some(&Ok(id)) = earlier.callable().map(|it| &it.target) else {
            return;
        };
        let checked = self.attempt(|this| {
            if matches!(body.body, Given::Absent) || this.ledger.completed.contains(&id) {
                return reject(
                    "name",
                    name.span,
                    declared_twice(name, earlier.name.span).message,
                );
            }
            refused?;
            // Neither another unit nor a call that is expanded would see it.
            let is_local = this.model.tree[id].home.part == Visibility::Body;
            match body.contract.pre.first() {
                Some(pre) if !is_local || matches!(body.body, Given::Expression(_)) => unsupported(
                    "a precondition on a body that has a separate declaration",
                    pre.span,
                ),
                _ => Ok(()),
            }
        });
        match checked {
            // The body of another package need not be read.
            Err(_) if !self.is_own() && self.site.home.part == Visibility::Body => {}
            Err(why) => {
                self.complete(id, name.span);
                self.model.spoiled.insert(id, why);
            }
            Ok(()) => {
                self.complete(id, name.span);
                let globals = body
                    .contract
                    .refined_globals
                    .as_ref()
                    .or(body.contract.globals.as_ref());
                self.model.tree[id].refinement =
                    self.contract(id, body, globals.map(Vec::as_slice));
                self.body(id, body);
            }
        }
    }

    /// In a region that has the parameters under the names that `subprogram` gives them.
    pub(super) fn with_parameters<T>(
        &mut self,
        id: SubprogramId,
        subprogram: &syntax::Subprogram,
        walk: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let region = self
            .model
            .regions
            .open(self.site.view, RegionKind::Subprogram(id));
        let site = Site {
            home: self.home_in(id),
            ..self.site.inside(region)
        };
        self.at(site, |this| {
            let names = subprogram
                .parameters
                .iter()
                .flat_map(|object| &object.names);
            for (name, object) in names.zip(this.model.tree[id].parameters.clone()) {
                // References lead to the first declaration.
                let first =
                    Some(this.model.tree[object].name.clone()).filter(|it| it.is(&name.text));
                this.declare(first.as_ref().unwrap_or(name), Entity::Object(object));
            }
            walk(this)
        })
    }

    fn body(&mut self, id: SubprogramId, subprogram: &syntax::Subprogram) {
        let result = self.model.tree[id].result;
        let body = match (&subprogram.body, result) {
            (Given::Block(block), _) if self.is_own() => {
                Body::Block(self.with_parameters(id, subprogram, |this| this.block(block)))
            }
            (Given::Expression(value) | Given::Logic(value), Some(result)) => {
                let is_logic = matches!(subprogram.body, Given::Logic(_));
                let ty = self.model.tree[result].ty;
                let value = self.with_parameters(id, subprogram, |this| {
                    this.site.clause = if is_logic {
                        Clause::LogicFunction
                    } else {
                        Clause::Code
                    };
                    let built = this.build(value.span, |it| it.converted(value, ty));
                    this.or_refused(built, ty, value.span)
                });
                self.model.facts[result.0].value =
                    known::value(self.model, &value).filter(|_| !is_logic);
                if is_logic {
                    Body::Logic(value)
                } else {
                    Body::Expression(value)
                }
            }
            _ => return,
        };
        self.ledger.missing.remove(&id);
        self.model.tree[id].body = body;
    }

    /// The `execute` of mSPARK.
    pub(super) fn execute(
        &mut self,
        span: Span,
        contract: &syntax::Contract,
        statements: &[syntax::Statement],
    ) {
        if let Some(variant) = &contract.variant {
            let message = "nothing calls `execute`, so it needs no variant";
            self.diagnostics
                .push(Diagnostic::warning("placement", variant.span, message));
        }
        let main = syntax::Subprogram {
            name: Name {
                text: "main".to_owned(),
                span,
            },
            parameters: Vec::new(),
            result: None,
            contract: syntax::Contract {
                variant: None,
                ..contract.clone()
            },
            body: Given::Absent,
        };
        let callable = Callable {
            parameters: Vec::new(),
            result: None,
            takes_anything: false,
            target: Ok(SubprogramId(self.model.tree.subprograms.len())),
        };
        let id = self.add_subprogram(&main.name, &callable);
        self.model.tree.main = Some(id);
        self.model.tree[id].contract = self.contract(id, &main, contract.globals.as_deref());
        let body = self.with_parameters(id, &main, |this| {
            this.apart(|this| this.sequence(statements))
        });
        self.model.tree[id].body = Body::Block(body);
    }

    /// Tells each body that is not given which variables it could name.
    pub(super) fn fill_missing_bodies(&mut self) {
        let mut by_region = HashMap::<RegionId, Vec<ObjectId>>::new();
        for (id, view) in std::mem::take(&mut self.ledger.missing) {
            let mut variables = BTreeSet::new();
            for region in self.model.regions.around(view) {
                variables.extend(
                    by_region
                        .entry(region)
                        .or_insert_with(|| self.variables_of(region))
                        .iter(),
                );
            }
            self.model.tree[id].body = Body::Missing(variables.into_iter().collect());
        }
    }

    fn variables_of(&self, region: RegionId) -> Vec<ObjectId> {
        let variables = self
            .model
            .regions
            .members(region)
            .filter_map(|it| match it.entity {
                Entity::Object(id) if self.model.facts[id.0].read_only.is_none() => {
                    Some(self.model.renamed(id))
                }
                _ => None,
            });
        variables
            .filter(|&id| self.model.views.usable(self.model.tree[id].ty).is_ok())
            .collect()
    }
}

//! Refuses the uses of what turned out to be outside the subset only after they were built.
//!
//! A visible part may use a private type whose full view is an access type, a deferred constant
//! whose value is refused, or the `=` of a record that the private part then overrides.

use super::errors::{Refusal, refusal};
use super::model::Model;
use super::views::components;
use crate::lang::ada::typed::{
    Block, Body, Bounds, Contract, Expression, ExpressionKind, Item, ObjectId, Origin, Part,
    PartMut, RangeKind, Statement, StatementKind, SubprogramId, Tree, TypeId, UnitId,
};
use crate::source::Diagnostic;
use std::collections::HashMap;

pub fn sweep(mut model: Model, diagnostics: &mut Vec<Diagnostic>) -> Tree {
    for id in model.tree.subprogram_ids() {
        empty_if_outside(&mut model, id);
    }
    let mut sweep = Sweep {
        model,
        equalities: HashMap::new(),
        found: Vec::new(),
    };
    for unit in (0..sweep.model.tree.units.len()).map(UnitId) {
        let mut block = std::mem::take(&mut sweep.model.tree[unit].elaboration);
        sweep.block(&mut block);
        let is_own = sweep.model.tree[unit].origin == Origin::Own;
        block.retain(|it| is_own || !matches!(it.kind, StatementKind::Refused));
        sweep.model.tree[unit].elaboration = block;
        diagnostics.extend(sweep.found.drain(..).filter(|_| is_own));
    }
    for id in sweep.model.tree.subprogram_ids() {
        sweep.subprogram(id);
        let tree = &sweep.model.tree;
        diagnostics.extend(sweep.found.drain(..).filter(|_| tree.is_own(tree[id].home)));
    }
    sweep.forget_objects();
    sweep.model.tree
}

/// Leaves a subprogram with such a profile as a procedure that has no parameters and no callers.
fn empty_if_outside(model: &mut Model, id: SubprogramId) {
    let mut objects = model.tree[id]
        .parameters
        .iter()
        .chain(&model.tree[id].result);
    if let Some(why) = objects.find_map(|&it| model.views.usable(model.tree[it].ty).err()) {
        model.spoiled.insert(id, why);
        let subprogram = &mut model.tree[id];
        (subprogram.parameters, subprogram.result) = (Vec::new(), None);
        (subprogram.contract, subprogram.refinement) = Default::default();
        subprogram.body = Body::Missing(Vec::new());
    }
}

struct Sweep {
    model: Model,
    /// By type, why it or one of its parts may not have the predefined equality.
    equalities: HashMap<TypeId, Option<Refusal>>,
    found: Vec<Diagnostic>,
}

impl Sweep {
    fn subprogram(&mut self, id: SubprogramId) {
        let subprogram = &mut self.model.tree[id];
        let mut contracts =
            [&mut subprogram.contract, &mut subprogram.refinement].map(std::mem::take);
        let mut body = std::mem::replace(&mut subprogram.body, Body::Missing(Vec::new()));
        contracts
            .iter_mut()
            .for_each(|contract| self.contract(contract));
        body.parts_mut()
            .into_iter()
            .for_each(|part| self.root(part));
        let subprogram = &mut self.model.tree[id];
        [subprogram.contract, subprogram.refinement] = contracts;
        subprogram.body = body;
    }

    fn contract(&mut self, contract: &mut Contract) {
        contract
            .parts_mut()
            .into_iter()
            .for_each(|part| self.root(part));
        for global in contract.globals.iter().flatten() {
            if let Some(why) = self.refusal_of(global.item) {
                self.found.push(Diagnostic::clone(&why));
                contract.pre.push(Expression::new(
                    ExpressionKind::Refused(why),
                    TypeId::BOOLEAN,
                    global.span,
                ));
            }
        }
        for globals in contract.globals.iter_mut() {
            globals.retain(|global| self.refusal_of(global.item).is_none());
        }
    }

    fn block(&mut self, block: &mut Block) {
        block
            .iter_mut()
            .for_each(|statement| self.statement(statement));
    }

    /// Refuses the whole of a statement, or of an expression that no other holds.
    fn root(&mut self, part: PartMut) {
        match part {
            PartMut::Statement(statement) => self.statement(statement),
            PartMut::Expression(root) => {
                if let Some(why) = self.fault(vec![Part::Expression(root)]) {
                    *root.kind = ExpressionKind::Refused(why);
                    root.ty = self.model.views.usable(root.ty).unwrap_or(TypeId::INTEGER);
                }
            }
            PartMut::Range(_) => {}
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        let own = match &statement.kind {
            StatementKind::Call(call) => self.model.spoiled.get(&call.callee).cloned(),
            StatementKind::Declare(object, _) => self.refusal_of(Item::Object(*object)),
            _ => None,
        };
        self.found.extend(own.as_deref().cloned());
        let mut parts = statement.parts();
        parts.retain(|part| !matches!(part, Part::Statement(_)));
        let Some(why) = own.or_else(|| self.fault(parts)) else {
            for part in statement.parts_mut() {
                if let PartMut::Statement(inner) = part {
                    self.statement(inner);
                }
            }
            return;
        };
        match std::mem::replace(&mut statement.kind, StatementKind::Refused) {
            StatementKind::Declare(object, _) | StatementKind::Rename(object, _) => {
                self.model.facts[object.0].refusal = Some(why);
            }
            StatementKind::Constrain(ty, _) => self.model.views.traits_mut(ty).refusal = Some(why),
            _ => {}
        }
    }

    /// The first reason to refuse these nodes, which is also noted as found.
    fn fault(&mut self, roots: Vec<Part>) -> Option<Refusal> {
        let why = Part::descendants(roots).find_map(|part| match part {
            Part::Expression(node) => self.own_fault(node),
            Part::Range(range) => self.type_refusal(range.ty),
            Part::Statement(_) => None,
        })?;
        self.found.push(Diagnostic::clone(&why));
        Some(why)
    }

    fn own_fault(&mut self, node: &Expression) -> Option<Refusal> {
        let why = match &*node.kind {
            ExpressionKind::Object(object) => {
                self.refusal_of(Item::Object(*object)).or_else(|| {
                    let what = format!(
                        "the use of `{}` without its value",
                        self.model.tree[*object].name.text
                    );
                    self.model.facts[object.0]
                        .is_deferred
                        .then(|| refusal(&what, node.span))
                })
            }
            ExpressionKind::Call(call) => self.model.spoiled.get(&call.callee).cloned(),
            ExpressionKind::Compare(_, left, _)
                if self.model.tree.types.scalar(left.ty).is_none() =>
            {
                self.equality(left.ty)
            }
            ExpressionKind::Member(tested, choices)
                if choices
                    .iter()
                    .any(|it| matches!(*it.kind, RangeKind::Single(_))) =>
            {
                self.equality(tested.ty)
            }
            _ => None,
        };
        why.or_else(|| self.type_refusal(node.ty))
    }

    /// Also of a subtype whose bounds come from a constraint that was refused.
    fn type_refusal(&self, ty: TypeId) -> Option<Refusal> {
        let types = &self.model.tree.types;
        let scalars = types
            .array(ty)
            .into_iter()
            .flat_map(|it| it.bounds.iter().flatten())
            .chain([&ty]);
        let constraints = scalars.filter_map(|&it| match types.scalar(it)?.bounds {
            Bounds::Dynamic(constraint) => Some(constraint),
            _ => None,
        });
        constraints
            .chain([ty])
            .find_map(|it| self.model.views.usable(it).err())
    }

    fn refusal_of(&self, item: Item) -> Option<Refusal> {
        let Item::Object(object) = item else {
            return None;
        };
        let own = self.model.facts[object.0].refusal.clone();
        own.or_else(|| self.type_refusal(self.model.tree[object].ty))
    }

    /// Membership tests, and the equality of composites, can call an `"="` that is not visible.
    fn equality(&mut self, ty: TypeId) -> Option<Refusal> {
        let ty = self.model.family_of(ty);
        if let Some(known) = self.equalities.get(&ty) {
            return known.clone();
        }
        let parts: Vec<_> = components(&self.model.tree.types, ty).collect();
        let own = self.model.family(ty).equality.clone();
        let why = own.or_else(|| parts.into_iter().find_map(|part| self.equality(part)));
        self.equalities.insert(ty, why.clone());
        why
    }

    /// Takes the objects that are no longer declared out of the lists that name them.
    fn forget_objects(&mut self) {
        let objects = (0..self.model.tree.objects.len()).map(ObjectId);
        let is_gone: Vec<bool> = objects
            .map(|it| self.refusal_of(Item::Object(it)).is_some())
            .collect();
        let stays = |item: &Item| !matches!(item, Item::Object(object) if is_gone[object.0]);
        let tree = &mut self.model.tree;
        for state in &mut tree.states {
            state.is_refined &= state.constituents.iter().all(stays);
            state.constituents.retain(stays);
        }
        for listed in tree.packages.iter_mut().flat_map(|it| &mut it.initializes) {
            listed.retain(|(item, _)| stays(item));
        }
        for subprogram in &mut tree.subprograms {
            if let Body::Missing(variables) = &mut subprogram.body {
                variables.retain(|it| !is_gone[it.0]);
            }
        }
    }
}

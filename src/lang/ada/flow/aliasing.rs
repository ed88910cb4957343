//! Rejects a call in which the callee could change one object under two names.
//!
//! Then passing by copy, as the core does, and by reference, as a compiler may, give the same
//! results. An argument may denote each object that it mentions, unless it is passed by copy or is
//! known to be a fresh value. In `Swap (A (I), A (J))` the indices decide, so that is left to a
//! condition.

use super::accesses::unconverted;
use super::edits::{Apart, NodeId};
use super::effects::Effects;
use super::leaves::Leaf;
use super::places::{Places, all_code};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{
    Body, Call, Expression, ExpressionKind, Part, StatementKind, Tree, TypeId,
};
use crate::source::{Diagnostic, Span};
use std::collections::BTreeSet;

/// A function writes nothing, so only calls of procedures matter.
pub fn check(places: &Places, effects: &Effects, diagnostics: &mut Vec<Diagnostic>) -> Apart {
    let (checker, mut apart) = (Checker { places, effects }, Apart::new());
    for part in Part::descendants(all_code(places.tree)) {
        let Part::Statement(statement) = part else {
            continue;
        };
        let StatementKind::Call(call) = &statement.kind else {
            continue;
        };
        let shared = checker.shared(call);
        match checker.overlaps(&shared, statement.span) {
            Ok(pairs) => {
                diagnostics.extend(shared.iter().filter_map(|it| checker.as_global(it, call)));
                if !pairs.is_empty() {
                    apart.insert(NodeId::of(&call.arguments[0]), pairs);
                }
            }
            Err(error) => diagnostics.push(*error),
        }
    }
    apart
}

/// An argument that is written, or that the callee may reach by reference.
struct Shared {
    position: usize,
    leaves: BTreeSet<Leaf>,
    is_written: bool,
    /// Whether it is a plain name that chooses some cells of an array.
    is_indexed: bool,
    span: Span,
}

struct Checker<'a> {
    places: &'a Places<'a>,
    effects: &'a Effects,
}

impl<'a> Checker<'a> {
    fn shared(&self, call: &'a Call) -> Vec<Shared> {
        let (tree, mut shared) = (self.places.tree, Vec::new());
        let parameters = &tree[call.callee].parameters;
        for (position, (&parameter, argument)) in parameters.iter().zip(&call.arguments).enumerate()
        {
            let place = self.places.place(unconverted(argument));
            let place = place.filter(|place| self.places.held(place.object).is_none());
            let (is_written, mut leaves) = (tree.mode(parameter) != Mode::In, BTreeSet::new());
            match &place {
                Some(place) if is_written => leaves.extend(place.leaves.clone()),
                _ => self.denoted(argument, false, &mut leaves),
            }
            if !leaves.is_empty() {
                shared.push(Shared {
                    position,
                    leaves,
                    is_written,
                    is_indexed: place.is_some_and(|place| !place.is_whole()),
                    span: argument.span,
                });
            }
        }
        shared
    }

    /// Adds the leaves whose storage the value may share. If a component of it `is_selected`, even
    /// an aggregate is not fresh, since a compiler may take that component's expression.
    fn denoted(&self, value: &'a Expression, is_selected: bool, leaves: &mut BTreeSet<Leaf>) {
        let tree = self.places.tree;
        if is_by_copy(tree, value.ty) || is_fresh(tree, value, is_selected) {
            return;
        }
        if let Some(place) = self.places.place(value) {
            if let Some(held) = self.places.held(place.object) {
                self.denoted(
                    held,
                    is_selected || !matches!(*value.kind, ExpressionKind::Object(_)),
                    leaves,
                );
            }
            return leaves.extend(place.leaves);
        }
        if let ExpressionKind::Call(call) = &*value.kind {
            leaves.extend(self.effects[call.callee].reads.keys());
        }
        let is_selected = is_selected
            || matches!(
                *value.kind,
                ExpressionKind::Field(..) | ExpressionKind::Element(..)
            );
        for part in value.parts() {
            if let Part::Expression(operand) = part {
                self.denoted(operand, is_selected, leaves);
            }
        }
    }

    /// The pairs of arguments whose indices have to differ.
    fn overlaps(&self, all: &[Shared], span: Span) -> Result<Vec<(usize, usize)>, Box<Diagnostic>> {
        let mut pairs = Vec::new();
        for (count, second) in all.iter().enumerate() {
            for first in all[..count]
                .iter()
                .filter(|it| it.is_written || second.is_written)
            {
                let Some(&common) = first.leaves.intersection(&second.leaves).next() else {
                    continue;
                };
                if !(first.is_indexed && second.is_indexed) {
                    let name = self.places.leaves.name(common);
                    let message = format!("`{name}` is passed twice, and the call may write it");
                    let error = Diagnostic::error("aliasing", span, message)
                        .with_related(first.span, "it is passed here")
                        .with_related(second.span, "and again here");
                    return Err(error.into());
                }
                pairs.push((first.position, second.position));
            }
        }
        Ok(pairs)
    }

    fn as_global(&self, argument: &Shared, call: &Call) -> Option<Diagnostic> {
        let effect = &self.effects[call.callee];
        let (&leaf, &place, uses) = argument.leaves.iter().find_map(|leaf| {
            let write = effect.writes.get(leaf).or(effect.called_back.get(leaf));
            let write = write.map(|place| (leaf, place, "writes"));
            let read = effect.reads.get(leaf).map(|place| (leaf, place, "reads"));
            write.or(read.filter(|_| argument.is_written))
        })?;
        let name = self.places.leaves.name(leaf);
        let callee = &self.places.tree[call.callee].name.text;
        let message = format!("`{name}` is passed to `{callee}`, which also {uses} it as a global");
        let error = Diagnostic::error("aliasing", argument.span, message);
        Some(error.with_related(place, format!("`{callee}` {uses} it here")))
    }
}

fn is_by_copy(tree: &Tree, ty: TypeId) -> bool {
    let is_private = tree.is_spark() && tree.types[ty].root == TypeId::BIG_INTEGER;
    tree.types.scalar(ty).is_some() && !is_private
}

fn is_fresh(tree: &Tree, value: &Expression, is_selected: bool) -> bool {
    match &*value.kind {
        ExpressionKind::Call(call) => match &tree[call.callee].body {
            // A compiler may put the expression in place of the call.
            Body::Expression(result) => !is_selected && is_built(result),
            _ => true,
        },
        _ => !is_selected && is_built(value),
    }
}

/// Whether it is an aggregate or the result of arithmetic.
fn is_built(value: &Expression) -> bool {
    match &*value.kind {
        ExpressionKind::Convert(_, inner) => is_built(inner),
        ExpressionKind::Record(_)
        | ExpressionKind::Array(_)
        | ExpressionKind::Delta(..)
        | ExpressionKind::Unary(..)
        | ExpressionKind::Binary(..) => true,
        _ => false,
    }
}

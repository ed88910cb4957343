//! Calls that the core always makes, and that Ada or its compiler may leave out.
//!
//! Their checks are demanded all the same, which is safe. But what follows such a call relies on
//! its postcondition, which shows nothing if the call would never have ended.

use super::calls::{Calls, calls_in};
use crate::ir::Binary;
use crate::lang::ada::typed::{
    Body, ExpressionKind, Loop, Part, RangeKind, Scheme, StatementKind, SubprogramId, Tree,
};
use crate::source::Span;
use std::collections::{BTreeMap, HashSet};

pub fn beliefs(tree: &Tree, calls: &Calls) -> Vec<(String, Span)> {
    let mut endless = HashSet::new();
    calls.solve(tree, |id| {
        let mut callees = calls.callees(id).iter();
        let is_through_call =
            callees.any(|&it| endless.contains(&it) || calls.in_one_cycle(id, it));
        (is_through_call || may_loop(tree, id)) && endless.insert(id)
    });
    let operands = Part::descendants(tree.own_code()).flat_map(optional_operands);
    let mut beliefs = BTreeMap::new();
    for (callee, span) in calls_in(operands.collect()).filter(|it| endless.contains(&it.0)) {
        let name = &tree[callee].name.text;
        let phrase = format!("that `{name}` would end where its call may be left out");
        beliefs.entry(phrase).or_insert(span);
    }
    beliefs.into_iter().collect()
}

fn may_loop(tree: &Tree, id: SubprogramId) -> bool {
    let is_unbounded = |part: Part| {
        matches!(part, Part::Statement(it) if matches!(
            it.kind,
            StatementKind::Loop(Loop { scheme: Scheme::Always | Scheme::While(_), .. })
        ))
    };
    matches!(tree[id].body, Body::Missing(_))
        || Part::descendants(tree[id].parts()).any(is_unbounded)
}

fn optional_operands(part: Part<'_>) -> Vec<Part<'_>> {
    match part {
        Part::Expression(node) => match &*node.kind {
            ExpressionKind::Member(_, choices) => choices.iter().map(Part::Range).collect(),
            ExpressionKind::Array(aggregate) if aggregate.positional.is_empty() => node.parts(),
            ExpressionKind::Array(aggregate) if aggregate.others.is_some() => node.parts(),
            ExpressionKind::Delta(..) => node.parts(),
            ExpressionKind::Binary(Binary::Mod | Binary::Rem, left, right)
                if right.as_number().is_some_and(|it| it.bits() == 1) =>
            {
                vec![Part::Expression(left)]
            }
            _ => Vec::new(),
        },
        Part::Range(range) => match &*range.kind {
            RangeKind::Of(prefix, _) => vec![Part::Expression(prefix)],
            _ => Vec::new(),
        },
        Part::Statement(_) => Vec::new(),
    }
}

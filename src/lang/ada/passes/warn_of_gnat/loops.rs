//! GNAT 12's faults with what a loop evaluates only once.

use super::{Departure, is_coded, is_variable, object};
use crate::lang::ada::typed::{
    Domain, Expression, ExpressionKind, Iteration, Loop, ObjectId, ObjectKind, Part, Scheme,
    StatementKind, Tree, When,
};

pub fn statement(tree: &Tree, statement: &StatementKind) -> Departure {
    let StatementKind::Loop(repeated) = statement else {
        return None;
    };
    if counts_through_codes(tree, repeated) && prefixes(repeated).next().is_some() {
        return Some("miscounts a loop with `'Loop_Entry` over an enumeration that has gaps");
    }
    if folds_loop_entry(tree, repeated) {
        return Some(
            "may read `'Loop_Entry` here as the constant that this loop has just assigned",
        );
    }
    moves_slice(tree, repeated)
        .then_some("evaluates the bounds of this loop's slice again in each round")
}

fn body(repeated: &Loop) -> impl Iterator<Item = Part<'_>> {
    Part::descendants(repeated.body.iter().map(Part::Statement).collect())
}

/// The scalars that the loop assigns, each with the value.
fn assignments(repeated: &Loop) -> impl Iterator<Item = (ObjectId, &Expression)> {
    body(repeated).filter_map(|part| match part {
        Part::Statement(statement) => match &statement.kind {
            StatementKind::Assign(target, value) => Some((object(target)?, value)),
            _ => None,
        },
        _ => None,
    })
}

fn scalars<'a>(tree: &'a Tree, parts: Vec<Part<'a>>) -> impl Iterator<Item = ObjectId> {
    let named = Part::expressions(parts).filter_map(object);
    named.filter(|&it| tree.types.scalar(tree[it].ty).is_some())
}

/// What stands before its `'Loop_Entry`.
fn prefixes(repeated: &Loop) -> impl Iterator<Item = Part<'_>> {
    body(repeated).filter_map(|part| match part {
        Part::Expression(it) => match &*it.kind {
            ExpressionKind::Earlier(When::Before(id), prefix) if *id == repeated.id => {
                Some(Part::Expression(prefix))
            }
            _ => None,
        },
        _ => None,
    })
}

fn counts_through_codes(tree: &Tree, repeated: &Loop) -> bool {
    let Scheme::For(iteration) = &repeated.scheme else {
        return false;
    };
    match &iteration.domain {
        Domain::Range(range) => is_coded(tree, range.ty),
        Domain::Elements(array) => tree
            .types
            .array(array.ty)
            .is_some_and(|it| is_coded(tree, it.indices[0])),
    }
}

fn folds_loop_entry(tree: &Tree, repeated: &Loop) -> bool {
    // GNAT also follows a constant from one assignment to the next.
    let is_constant = |target, value: &Expression| {
        let is_set = |it| it != target && assignments(repeated).any(|(other, _)| other == it);
        let mut read = scalars(tree, vec![Part::Expression(value)]);
        read.all(|it| tree[it].kind == ObjectKind::Constant || is_set(it))
    };
    let earlier: Vec<_> = scalars(tree, prefixes(repeated).collect()).collect();
    !earlier.is_empty()
        && assignments(repeated).any(|(it, value)| earlier.contains(&it) && is_constant(it, value))
}

fn moves_slice(tree: &Tree, repeated: &Loop) -> bool {
    let Scheme::For(Iteration {
        domain: Domain::Elements(array),
        ..
    }) = &repeated.scheme
    else {
        return false;
    };
    let calls = body(repeated).any(
        |part| matches!(part, Part::Statement(it) if matches!(it.kind, StatementKind::Call(_))),
    );
    let is_renaming = |it: ObjectId| tree[it].kind == ObjectKind::Renaming;
    let may_change = |it| {
        let is_assigned = assignments(repeated).any(|(target, _)| {
            let is_own = matches!(&repeated.scheme, Scheme::For(own) if own.variable == target);
            target == it || is_renaming(target) && !is_own
        });
        is_variable(tree, it) && (calls || is_assigned || is_renaming(it))
    };
    matches!(*array.kind, ExpressionKind::Slice(..)) && scalars(tree, array.parts()).any(may_change)
}

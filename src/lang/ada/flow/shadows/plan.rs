//! Where one subprogram has to set and to demand its shadows.

use super::shadow::{Array, Selection};
use crate::lang::ada::flow::accesses::{Access, accesses, throughout};
use crate::lang::ada::flow::assignment::Summary;
use crate::lang::ada::flow::calls::calls_in;
use crate::lang::ada::flow::edits::NodeId;
use crate::lang::ada::flow::effects::Effects;
use crate::lang::ada::flow::leaves::Leaf;
use crate::lang::ada::flow::places::{Extent, Places, prefix};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{
    Body, Expression, ExpressionKind, Part, Range, RangeKind, Statement, StatementKind,
    SubprogramId, Tree, TypeId,
};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// By a name, the cells that it denotes of some arrays.
pub type Uses = HashMap<NodeId, BTreeMap<Leaf, Selection>>;

pub struct Plan {
    pub subprogram: SubprogramId,
    pub arrays: BTreeMap<Leaf, Array>,
    pub reads: Uses,
    pub stores: Uses,
}

impl Plan {
    /// Leaves out the arrays for which a shadow could go wrong.
    pub fn of(
        places: &Places,
        effects: &Effects,
        id: SubprogramId,
        summary: &Summary,
        mut doubted: BTreeSet<Leaf>,
    ) -> Plan {
        let (tree, leaves) = (places.tree, places.leaves);
        let (mut reads, mut stores) = (Uses::new(), Uses::new());
        let mut note = |uses: &mut Uses, name, leaf, cells| match cells {
            Some(cells) if doubted.contains(&leaf) => {
                uses.entry(NodeId::of(name))
                    .or_default()
                    .insert(leaf, cells);
            }
            _ => _ = doubted.remove(&leaf),
        };
        for &(leaf, name) in &summary.doubtful_reads {
            let name = evaluated(name);
            note(&mut reads, name, leaf, selection(places, name));
        }
        for part in Part::descendants(tree[id].body.parts()) {
            let Part::Statement(statement) = part else {
                continue;
            };
            for target in targets(tree, statement) {
                // The shadow is set after the statement, so the indices must outlast it.
                let written = written_by(places, effects, statement);
                let outlasts =
                    |it: &Range| is_unchanged(places, effects, Part::Range(it), &written);
                let cells = selection(places, target).filter(|it| it.patch().iter().all(outlasts));
                for leaf in places.place(target).into_iter().flat_map(|it| it.leaves) {
                    note(&mut stores, target, leaf, cells.clone());
                }
            }
        }
        let array = |leaf| {
            let array = Array {
                object: leaves.object(leaf)?,
                name: leaves.name(leaf),
                dimensions: leaves.dimensions(leaf),
                is_returned: summary.missing.contains(&leaf),
            };
            Some((leaf, array))
        };
        Plan {
            subprogram: id,
            arrays: doubted.into_iter().filter_map(array).collect(),
            reads,
            stores,
        }
    }
}

/// The names that a statement stores into.
pub fn targets<'a>(tree: &Tree, statement: &'a Statement) -> Vec<&'a Expression> {
    match &statement.kind {
        StatementKind::Assign(target, _) => vec![target],
        StatementKind::Call(call) => {
            let each = tree[call.callee].parameters.iter().zip(&call.arguments);
            each.filter(|(it, _)| tree.mode(**it) != Mode::In)
                .map(|(_, it)| it)
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Of `A'Loop_Entry (I)`, Ada evaluates all of `A`.
fn evaluated(name: &Expression) -> &Expression {
    let chain = std::iter::successors(Some(name), |it| prefix(it));
    let earlier = chain.filter(|it| matches!(*it.kind, ExpressionKind::Earlier(..)));
    earlier.last().and_then(prefix).unwrap_or(name)
}

/// None if evaluating the name again might give other cells.
fn selection(places: &Places, name: &Expression) -> Option<Selection> {
    let (tree, place) = (places.tree, places.place(name)?);
    let root = std::iter::successors(Some(name), |it| prefix(it)).last()?;
    let &ExpressionKind::Object(renaming) = &*root.kind else {
        return None;
    };
    if !is_repeatable(tree, name) {
        return None;
    }
    let position = |place| {
        Expression::new(
            ExpressionKind::Position(renaming, place),
            TypeId::UNIVERSAL,
            name.span,
        )
    };
    let indices = place.indices.iter().enumerate();
    let slice = match place.extent {
        Extent::Whole => None,
        Extent::Slice(Some(range)) => Some(range.clone()),
        Extent::Slice(None) => {
            let index = tree.types.array(root.ty)?.indices[0];
            Some(Range::new(RangeKind::Of(root.clone(), 0), index, name.span))
        }
    };
    Some(Selection {
        indices: indices
            .map(|(at, it)| it.expression.cloned().unwrap_or_else(|| position(at)))
            .collect(),
        slice,
        span: name.span,
    })
}

/// What a statement writes, with those inside it and those that it calls.
pub fn written_by(places: &Places, effects: &Effects, statement: &Statement) -> BTreeSet<Leaf> {
    let mut written = BTreeSet::new();
    for (access, _) in throughout(places, vec![Part::Statement(statement)]) {
        match access {
            Access::Write(place, _) => written.extend(place.leaves),
            Access::Call(callee, ..) => written.extend(effects[callee].writes.keys()),
            Access::Read(_) => {}
        }
    }
    written
}

/// Whether an expression or a range reads none of these.
pub fn is_unchanged(
    places: &Places,
    effects: &Effects,
    part: Part,
    written: &BTreeSet<Leaf>,
) -> bool {
    accesses(places, part)
        .into_iter()
        .all(|access| match access {
            Access::Read(read) => written.range(read.place.leaves).next().is_none(),
            Access::Call(callee, ..) => {
                !effects[callee].reads.keys().any(|it| written.contains(it))
            }
            Access::Write(..) => false,
        })
}

/// Whether it has the same value each time in one state, and can stand in an assertion.
pub fn is_repeatable(tree: &Tree, expression: &Expression) -> bool {
    calls_in(vec![Part::Expression(expression)]).all(|(callee, _)| {
        let is_plain = calls_in(tree[callee].parts()).next().is_none();
        is_plain && matches!(tree[callee].body, Body::Expression(_))
    })
}

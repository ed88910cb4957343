//! The call graph, with the calls that contracts and default arguments make.

use super::places::own_elaboration;
use crate::lang::ada::typed::{ExpressionKind, Part, StatementKind, SubprogramId, Tree};
use crate::source::Span;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::HashSet;

pub struct Calls {
    callees: Vec<Vec<SubprogramId>>,
    /// The sets of subprograms that call each other, each after those that it calls.
    cycles: Vec<Vec<SubprogramId>>,
    cycle_of: Vec<usize>,
    /// What the unit's own code calls, directly or not.
    called: HashSet<SubprogramId>,
}

impl Calls {
    pub fn of(tree: &Tree) -> Calls {
        let direct = |code| {
            let mut callees: Vec<_> = calls_in(code).map(|(callee, _)| callee).collect();
            callees.sort();
            callees.dedup();
            callees
        };
        let code = |id: SubprogramId| match tree.main == Some(id) {
            true => [own_elaboration(tree), tree[id].parts()].concat(),
            false => tree[id].parts(),
        };
        let callees: Vec<_> = tree.subprogram_ids().map(|id| direct(code(id))).collect();

        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = callees.iter().map(|_| graph.add_node(())).collect();
        for (caller, callees) in nodes.iter().zip(&callees) {
            graph.extend_with_edges(callees.iter().map(|callee| (*caller, nodes[callee.0])));
        }
        let (mut cycles, mut cycle_of) = (Vec::new(), vec![0; nodes.len()]);
        for cycle in petgraph::algo::kosaraju_scc(&graph) {
            cycle
                .iter()
                .for_each(|node| cycle_of[node.index()] = cycles.len());
            cycles.push(
                cycle
                    .iter()
                    .map(|node| SubprogramId(node.index()))
                    .collect(),
            );
        }

        let mut pending = direct(own_elaboration(tree));
        for id in tree
            .subprogram_ids()
            .filter(|&id| tree.is_own(tree[id].home))
        {
            pending.extend(&callees[id.0]);
        }
        let mut called = HashSet::new();
        while let Some(next) = pending.pop() {
            if called.insert(next) {
                pending.extend(&callees[next.0]);
            }
        }
        Calls {
            callees,
            cycles,
            cycle_of,
            called,
        }
    }

    pub fn callees(&self, caller: SubprogramId) -> &[SubprogramId] {
        &self.callees[caller.0]
    }

    pub fn is_called(&self, id: SubprogramId) -> bool {
        self.called.contains(&id)
    }

    /// Whether it is the unit's own, or the unit calls it.
    pub fn is_used(&self, tree: &Tree, id: SubprogramId) -> bool {
        tree.is_own(tree[id].home) || self.is_called(id)
    }

    pub fn in_one_cycle(&self, first: SubprogramId, second: SubprogramId) -> bool {
        self.cycle_of[first.0] == self.cycle_of[second.0]
    }

    /// Updates each subprogram that is used, after its callees. `update` says whether what callers
    /// see has changed, and then those in the same cycle are updated again.
    pub fn solve(&self, tree: &Tree, mut update: impl FnMut(SubprogramId) -> bool) {
        let mut callers = vec![Vec::new(); self.callees.len()];
        for caller in tree.subprogram_ids() {
            let callees = self.callees(caller).iter();
            for callee in callees.filter(|&&callee| self.in_one_cycle(caller, callee)) {
                callers[callee.0].push(caller);
            }
        }
        for cycle in &self.cycles {
            let mut pending = cycle.clone();
            let mut is_pending: HashSet<_> = cycle.iter().copied().collect();
            while let Some(next) = pending.pop() {
                is_pending.remove(&next);
                if self.is_used(tree, next) && update(next) {
                    pending.extend(callers[next.0].iter().filter(|&&it| is_pending.insert(it)));
                }
            }
        }
    }
}

/// What the node itself calls.
pub fn call_at(part: Part) -> Option<(SubprogramId, Span)> {
    match part {
        Part::Statement(statement) => match &statement.kind {
            StatementKind::Call(call) => Some((call.callee, statement.span)),
            _ => None,
        },
        Part::Expression(expression) => match &*expression.kind {
            ExpressionKind::Call(call) => Some((call.callee, expression.span)),
            _ => None,
        },
        Part::Range(_) => None,
    }
}

pub fn calls_in(code: Vec<Part<'_>>) -> impl Iterator<Item = (SubprogramId, Span)> {
    Part::descendants(code).filter_map(call_at)
}

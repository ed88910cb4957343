//! What depends on the order in which a SPARK unit is elaborated: `Initial_Condition`, and calls that come too early.

use super::{Clause, Lowering};
use crate::ir::{Command, CommandKind, Kind};
use crate::lang::ada::outside_subset;
use crate::lang::ada::scope::{ScopeId, SubprogramId, View};
use crate::lang::ada::syntax::Expression;
use crate::source::{Diagnostic, Span};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};
use std::collections::HashMap;

/// A call as Ada makes it, even if the lowering puts the function's body in its place.
pub struct Invocation {
    /// None for the elaboration of the unit.
    caller: Option<SubprogramId>,
    callee: SubprogramId,
    /// How many bodies had been elaborated.
    elaborated: usize,
    in_contract: bool,
    span: Span,
}

/// An `Initial_Condition` that waits for its package's body. If none comes, it holds where the specification ended.
pub struct Condition<'a> {
    formula: &'a Expression,
    view: View,
    /// How many commands of the current block precede it.
    place: usize,
    elaborated: usize,
}

impl<'a> Lowering<'a> {
    /// At the end of a specification, whose visible part is `view`.
    pub fn await_body(&mut self, formula: &'a Expression, view: View) {
        self.conditions.push(Condition {
            formula,
            view,
            place: self.commands.len(),
            elaborated: self.elaborated,
        });
    }

    pub fn end_package_body(&mut self, specification: ScopeId) {
        // A package body that is not given has completed what was left.
        self.elaborated += 1;
        for subprogram in self
            .subprograms
            .iter_mut()
            .filter(|subprogram| subprogram.elaborated == usize::MAX)
        {
            if !self.scopes.is_outside(subprogram.view, specification) {
                subprogram.elaborated = self.elaborated;
            }
        }
        if let Some(own) = self
            .conditions
            .iter()
            .position(|it| it.view.scope == specification)
        {
            let condition = self.conditions.remove(own);
            self.check_condition(Condition {
                place: self.commands.len(),
                elaborated: self.elaborated,
                ..condition
            });
        }
    }

    /// No body will come for the conditions after the first `from`.
    pub fn initial_conditions(&mut self, from: usize) {
        self.conditions
            .split_off(from)
            .into_iter()
            .rev()
            .for_each(|condition| self.check_condition(condition));
    }

    fn check_condition(
        &mut self,
        Condition {
            formula,
            view,
            place,
            elaborated,
        }: Condition<'a>,
    ) {
        let now = std::mem::replace(&mut self.elaborated, elaborated);
        let clauses = self.viewing(view, |this| this.clauses([formula], Clause::Other));
        self.elaborated = now;
        self.commands.insert(
            place,
            Command::new(CommandKind::Assert(Kind::Assertion, clauses), formula.span),
        );
    }

    /// The calls in an expression function are noted when it is lowered by itself.
    pub fn note_invocation(&mut self, callee: SubprogramId, span: Span) {
        if self.is_spark() && !self.foreign && self.expanding.is_empty() {
            let (caller, elaborated) = (self.frame.subprogram, self.elaborated);
            let in_contract = matches!(self.context.clause, Clause::Pre | Clause::Post);
            self.invocations.push(Invocation {
                caller,
                callee,
                elaborated,
                in_contract,
                span,
            });
        }
    }

    /// Refuses the calls that fail in Ada for a reason that the core does not have.
    pub fn check_calls(&mut self) {
        let mut graph = DiGraph::<(), ()>::new();
        self.subprograms.iter().for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(
            self.invocations
                .iter()
                .filter_map(|call| Some((node(call.caller?), node(call.callee)))),
        );
        self.refuse_early_calls(&graph);
        self.refuse_recursive_contracts(&graph);
    }

    /// Ada raises `Program_Error` if a call leads to a body that stands later in the caller's own declarations.
    fn refuse_early_calls(&mut self, graph: &DiGraph<(), ()>) {
        let mut last_body = HashMap::new();
        for subprogram in self
            .subprograms
            .iter()
            .filter(|subprogram| !subprogram.foreign)
        {
            let last = last_body.entry(subprogram.parent.map(node)).or_insert(0);
            *last = subprogram.elaborated.max(*last);
        }
        let has_later =
            |call: &&Invocation| last_body.get(&call.caller.map(node)) > Some(&call.elaborated);
        for call in self.invocations.iter().filter(has_later) {
            let mut reached = Dfs::new(graph, node(call.callee))
                .iter(graph)
                .map(|node| &self.subprograms[node.index()]);
            if let Some(later) = reached.find(|it| {
                !it.foreign && it.parent == call.caller && it.elaborated > call.elaborated
            }) {
                let (name, what) = match later.completion {
                    Some((body, _)) => (&body.name, "the body"),
                    None => (&later.declaration.name, "it is declared here"),
                };
                let message = format!(
                    "this may call `{}` before its body is elaborated",
                    name.text
                );
                self.diagnostics.push(
                    Diagnostic::error("initialisation", call.span, message)
                        .with_related(name.span, what),
                );
            }
        }
    }

    /// Each call checks the contract again, and nothing shows that this ends.
    fn refuse_recursive_contracts(&mut self, graph: &DiGraph<(), ()>) {
        let mut cycle_of = vec![0; self.subprograms.len()];
        for (number, cycle) in petgraph::algo::kosaraju_scc(graph).into_iter().enumerate() {
            cycle
                .into_iter()
                .for_each(|member| cycle_of[member.index()] = number);
        }
        for call in self.invocations.iter().filter(|call| call.in_contract) {
            let is_own = |caller: &SubprogramId| !self.subprograms[caller.0].foreign;
            if call
                .caller
                .filter(is_own)
                .is_some_and(|caller| cycle_of[caller.0] == cycle_of[call.callee.0])
            {
                self.diagnostics.push(outside_subset(
                    "a contract that calls its own function",
                    call.span,
                ));
            }
        }
    }
}

fn node(id: SubprogramId) -> NodeIndex {
    NodeIndex::new(id.0)
}

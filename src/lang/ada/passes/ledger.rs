//! What has become of each inserted check.
//!
//! A check reaches the core in one node: the `Within` of an overflow, the index of a `Read`, the
//! formula of an `Assert`. Nodes are shared and never changed, so the ledger knows that node by its
//! address. Any copy that leaves the check out is another node.

use crate::ir::{Assignment, Command, CommandKind, Formula, Node, Source, Term};
use crate::lang::ada::typed::{Check, CheckId};
use std::collections::HashSet;

#[derive(Default)]
pub struct Ledger {
    claimed: HashSet<CheckId>,
    carried: Vec<(Check, Carrier)>,
    /// Code that no run evaluates, such as the other branch of a test that is constant.
    dead: Vec<Command>,
}

/// It keeps the node alive, so that no other gets its address.
enum Carrier {
    Term(Term),
    Formula(Formula),
}

impl Ledger {
    /// The check is seen to hold, or the core makes it by itself, as it does for a stored value.
    pub fn settle(&mut self, check: Check) {
        self.claimed.insert(check.id);
    }

    /// The check is made when this very node is evaluated.
    pub fn carry<'a>(&mut self, check: Check, node: impl Into<Node<'a>>) {
        self.claimed.insert(check.id);
        let carrier = match node.into() {
            Node::Term(term) => Carrier::Term(term.clone()),
            Node::Formula(formula) => Carrier::Formula(formula.clone()),
        };
        self.carried.push((check, carrier));
    }

    /// No run of what is certified gets to these commands, so their checks need not reach the core.
    pub fn excuse(&mut self, commands: impl IntoIterator<Item = Command>) {
        self.dead.extend(commands);
    }

    pub fn is_claimed(&self, check: &Check) -> bool {
        self.claimed.contains(&check.id)
    }

    /// The checks whose nodes are neither in `live` nor excused.
    pub fn lost<'a>(&'a self, live: impl Iterator<Item = Node<'a>>) -> Vec<Check> {
        let mut pending: Vec<Node> = live.chain(nodes(&self.dead)).collect();
        let mut seen = HashSet::new();
        while let Some(node) = pending.pop() {
            if seen.insert(address(node)) {
                node.push_children(&mut pending);
            }
        }
        let is_lost = |carrier: &Carrier| match carrier {
            Carrier::Term(term) => !seen.contains(&address(term.into())),
            Carrier::Formula(formula) => !seen.contains(&address(formula.into())),
        };
        let lost = self.carried.iter().filter(|(_, carrier)| is_lost(carrier));
        lost.map(|(check, _)| *check).collect()
    }
}

fn address(node: Node) -> usize {
    match node {
        Node::Term(term) => std::ptr::from_ref(term.kind()).addr(),
        Node::Formula(formula) => std::ptr::from_ref(formula.kind()).addr(),
    }
}

/// The terms and formulas that the commands evaluate.
pub fn nodes(block: &[Command]) -> Vec<Node<'_>> {
    let mut nodes = Vec::new();
    for command in Command::all(block) {
        match &command.kind {
            CommandKind::Assign(assignments) => nodes.extend(assignments.iter().flat_map(operands)),
            CommandKind::Call(call) => {
                nodes.extend(
                    call.arguments
                        .iter()
                        .chain(&call.results)
                        .flat_map(operands),
                );
            }
            CommandKind::Assert(_, clauses) | CommandKind::Cut(_, clauses) => {
                nodes.extend(clauses.iter().map(Node::Formula));
            }
            CommandKind::Assume(formula) | CommandKind::If(formula, ..) => {
                nodes.push(formula.into());
            }
            CommandKind::Loop(repeated) => {
                let measures = repeated.variant.iter().flat_map(|variant| &variant.terms);
                nodes.extend(repeated.invariant.iter().map(Node::Formula));
                nodes.extend(measures.map(Node::Term));
            }
            _ => {}
        }
    }
    nodes
}

fn operands(assignment: &Assignment) -> Vec<Node<'_>> {
    match &assignment.source {
        Source::Cell(indices, value) => indices.iter().chain([value]).map(Node::Term).collect(),
        Source::Fill(cells) => vec![Node::Term(&cells.cell)],
        Source::Copy(_) => Vec::new(),
    }
}

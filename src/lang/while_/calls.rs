//! The rules for procedures: each has one name, and one that is to be inlined can be.

use super::syntax::{Command, CommandKind, Procedure, Tree, commands_in};
use crate::lang::shared::suggesting;
use crate::source::{Diagnostic, Span};
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{DfsPostOrder, Walker};
use std::collections::{HashMap, HashSet};

/// The most commands that inlining may add to one procedure or to the main program.
const MOST_INLINED: usize = 5_000;

/// Stands for the main program among the callers. No procedure can have this name.
const MAIN: &str = "";

/// Gives the procedures without a contract, callees first, unless there is an error.
pub fn check(tree: &Tree, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<usize>> {
    let mut errors = Vec::new();
    let places = places(tree, &mut errors);
    let graph = graph(tree);
    for (name, span) in bodies(tree)
        .flat_map(|(_, body)| calls(body))
        .filter(|(name, _)| !places.contains_key(name))
    {
        let error = Diagnostic::error(
            "undeclared",
            span,
            format!("no procedure is called `{name}`"),
        );
        errors.push(suggesting(
            error,
            name,
            tree.procedures.iter().map(|procedure| &*procedure.name),
        ));
    }
    let mut inlined = Vec::new();
    for cycle in petgraph::algo::kosaraju_scc(&graph) {
        for &place in cycle.iter().filter_map(|name| places.get(name)) {
            let Procedure {
                name,
                contract: None,
                span,
                ..
            } = &tree.procedures[place]
            else {
                continue;
            };
            inlined.push(place);
            if cycle.len() > 1 || graph.contains_edge(name, name) {
                let error = Diagnostic::error(
                    "recursion",
                    *span,
                    format!("`{name}` is recursive, and has no contract"),
                );
                errors.push(error.with_help(format!(
                    "write `proc {name} {{precondition}} {{postcondition}} is ...`"
                )));
            } else if graph
                .neighbors_directed(name, petgraph::Incoming)
                .next()
                .is_none()
            {
                let message = format!(
                    "`{name}` has no contract and is never called, so nothing is proved of it"
                );
                diagnostics.push(Diagnostic::warning("unused", *span, message));
            }
        }
    }
    if errors.is_empty() {
        errors.extend(too_large(tree, &inlined));
    }
    let accepted = errors.is_empty();
    diagnostics.append(&mut errors);
    accepted.then_some(inlined)
}

/// The procedures that a run can reach. Where nothing is recursive, each stands before those that
/// it calls.
pub fn callers_first(tree: &Tree) -> Vec<&str> {
    let graph = graph(tree);
    let mut names: Vec<&str> = DfsPostOrder::new(&graph, MAIN)
        .iter(&graph)
        .filter(|&name| name != MAIN)
        .collect();
    names.reverse();
    names
}

fn places<'t>(tree: &'t Tree, errors: &mut Vec<Diagnostic>) -> HashMap<&'t str, usize> {
    let mut places = HashMap::new();
    for (place, Procedure { name, span, .. }) in tree.procedures.iter().enumerate() {
        let first = *places.entry(&**name).or_insert(place);
        if first != place {
            let error = Diagnostic::error(
                "duplicate",
                *span,
                format!("there is already a procedure called `{name}`"),
            );
            errors.push(error.with_related(tree.procedures[first].span, "it is declared here"));
        }
    }
    places
}

fn bodies(tree: &Tree) -> impl Iterator<Item = (&str, &Command)> {
    tree.procedures
        .iter()
        .map(|procedure| (&*procedure.name, &procedure.body))
        .chain([(MAIN, &tree.commands)])
}

fn calls(body: &Command) -> impl Iterator<Item = (&str, Span)> {
    commands_in(body).filter_map(|command| match command.kind() {
        CommandKind::Call(name) => Some((&**name, command.span)),
        _ => None,
    })
}

fn graph(tree: &Tree) -> DiGraphMap<&str, ()> {
    let mut graph = DiGraphMap::new();
    for (caller, body) in bodies(tree) {
        graph.add_node(caller);
        graph.extend(calls(body).map(|(callee, _)| (caller, callee)));
    }
    graph
}

/// Each level of procedures that call another twice doubles the size.
fn too_large(tree: &Tree, inlined: &[usize]) -> Option<Diagnostic> {
    let without_contract = inlined
        .iter()
        .map(|&place| (&*tree.procedures[place].name, &tree.procedures[place].body));
    let inlined: HashSet<&str> = without_contract.clone().map(|(name, _)| name).collect();
    let mut sizes: HashMap<&str, usize> = HashMap::new();
    for (caller, body) in
        without_contract.chain(bodies(tree).filter(|(name, _)| !inlined.contains(name)))
    {
        let mut added = 0;
        for (callee, span) in calls(body).filter(|(callee, _)| inlined.contains(callee)) {
            added += sizes.get(callee).unwrap_or(&0);
            if added > MOST_INLINED {
                let message = format!(
                    "with this call, procedures without a contract add over {MOST_INLINED} commands"
                );
                let help = format!("give `{callee}` a contract, so that its body is verified once");
                return Some(Diagnostic::error("limit", span, message).with_help(help));
            }
        }
        sizes.insert(caller, commands_in(body).count() + added);
    }
    None
}

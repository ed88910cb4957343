//! Lists what the certificate believes of other units, beside their missing bodies.
//!
//! Another unit's expression function is verified at each call by its body. But when the program
//! runs, each call also checks that function's postcondition, which only its own unit proves.

use crate::ir::Belief;
use crate::lang::ada::flow::Flow;
use crate::lang::ada::typed::{Body, Contract, ExpressionKind, Origin, Part, StatementKind, Tree};
use std::collections::BTreeSet;

pub fn run(tree: &Tree, flow: &Flow) -> Vec<Belief> {
    let (mut used, mut pending) = (BTreeSet::new(), tree.own_code());
    while !pending.is_empty() {
        for part in Part::descendants(std::mem::take(&mut pending)) {
            let call = match part {
                Part::Expression(it) => match &*it.kind {
                    ExpressionKind::Call(call) | ExpressionKind::Expanded(call, ..) => call,
                    _ => continue,
                },
                Part::Statement(it) => match &it.kind {
                    StatementKind::Call(call) => call,
                    _ => continue,
                },
                Part::Range(_) => continue,
            };
            let callee = &tree[call.callee];
            if tree[callee.home.unit].origin == Origin::Needed && used.insert(call.callee) {
                pending.extend(callee.parts());
            }
        }
    }
    let checks =
        |it: &&Contract| !it.post.is_empty() || !it.cases.is_empty() || it.variant.is_some();
    let functions = used.iter().map(|&id| &tree[id]).filter(|function| {
        matches!(function.body, Body::Expression(_)) && function.contracts().iter().any(checks)
    });
    let contracts = functions.map(|function| {
        let package = function
            .home
            .package
            .map(|it| format!("{}.", tree[it].name.text));
        let name = package.unwrap_or_default() + &function.name.text;
        (format!("the contract of `{name}`"), function.name.span)
    });
    let all = contracts.chain(flow.beliefs.iter().cloned());
    all.map(|(about, span)| Belief { about, span }).collect()
}

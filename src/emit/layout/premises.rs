//! The hypotheses that a condition's lemma states, in any notation.

use super::Names;
use super::remarks::{fact_remark, type_remark};
use crate::ir::{Formula, Node, Program};
use crate::planner::Hypothesis;
use crate::source::Sources;
use crate::vc::{Condition, Fact, Origin, Slice, identifier, type_fact};
use std::collections::HashSet;

pub struct Premise {
    pub hypothesis: Hypothesis,
    pub name: String,
    pub formula: Formula,
    pub remark: Option<String>,
}

/// The type facts in ascending order, then the facts from the oldest. Only with `sources` do they
/// have remarks.
pub fn premises(
    program: &Program,
    names: &mut Names,
    condition: &Condition,
    slice: &Slice,
    sources: Option<&Sources>,
) -> Vec<Premise> {
    let mut premises = Vec::new();
    for &symbol in &slice.typed {
        premises.push(Premise {
            hypothesis: Hypothesis::Type(symbol),
            name: names.fresh(&format!("{}_type", names.symbol(symbol))),
            formula: type_fact(program, symbol),
            remark: sources.map(|_| type_remark(program, symbol)),
        });
    }
    for (place, fact) in condition.facts(slice) {
        premises.push(Premise {
            hypothesis: Hypothesis::Fact(place),
            name: names.fresh(&hypothesis_name(program, names, fact)),
            formula: fact.formula.clone(),
            remark: sources.map(|sources| fact_remark(program, sources, fact)),
        });
    }
    premises
}

/// What to call a fact: why it is known, and what it is about.
fn hypothesis_name(program: &Program, names: &Names, fact: &Fact) -> String {
    const MOST_VARIABLES: usize = 2;
    let why = match fact.origin {
        Origin::Defines(symbol) => return format!("{}_def", names.symbol(symbol)),
        Origin::Keeps(symbol) => return format!("{}_rest", names.symbol(symbol)),
        Origin::Promised(callee) => return format!("{}_post", identifier(&program[callee].name)),
        Origin::Join => return "branches".to_owned(),
        Origin::Precondition => "pre",
        Origin::Invariant => "inv",
        Origin::Test => "test",
        Origin::Assumed => "assumed",
        Origin::Checked(kind) => kind.name(),
    };
    let mut seen = HashSet::new();
    let variables = Node::from(&fact.formula)
        .symbols()
        .map(|symbol| identifier(&program[symbol.variable].name));
    let about = variables
        .filter(|name| seen.insert(name.clone()))
        .take(MOST_VARIABLES);
    std::iter::once(why.to_owned())
        .chain(about)
        .collect::<Vec<_>>()
        .join("_")
}

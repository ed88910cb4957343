//! Which values a counterexample shows, and under what names.

use super::model::Model;
use super::search::Witness;
use super::{Counterexample, suspects};
use crate::interp::{self, State, Value, show_variable};
use crate::ir::{Formula, Moment, Node, Program, Role, Symbol, VariableId};
use crate::vc::{Condition, Origin};
use std::collections::BTreeSet;

pub fn confirmed(program: &Program, condition: &Condition, witness: &Witness) -> Counterexample {
    let inputs = inputs(program, condition, &witness.start);
    let is_input = |(name, value): &(String, String)| {
        inputs
            .iter()
            .any(|(id, shown)| program[*id].name == *name && shown == value)
    };
    let at_check = witness
        .values
        .iter()
        .filter(|pair| !is_input(pair))
        .cloned()
        .collect();
    Counterexample {
        inputs,
        at_check,
        confirmed: true,
        seed: witness.seed,
        suspects: Vec::new(),
    }
}

pub fn unconfirmed(program: &Program, condition: &Condition, model: &Model) -> Counterexample {
    Counterexample {
        inputs: inputs(program, condition, &model.start(program, condition.owner)),
        at_check: at_check(program, condition, model),
        suspects: suspects::suspects(program, condition),
        ..Counterexample::default()
    }
}

/// Where every variable is an input that is 0 unless it is set, most say nothing.
fn inputs(program: &Program, condition: &Condition, start: &State) -> Vec<(VariableId, String)> {
    let mentioned = mentioned(condition);
    let matters = |&&id: &&VariableId| {
        !program.inputs_optional
            || mentioned.contains(&id.at(Moment::START))
            || start
                .get(&id)
                .is_some_and(|value| *value != Value::blank(&program[id].ty))
    };
    let shown = |&id: &VariableId| (id, show_variable(program, start, id.at(Moment::NOW)));
    interp::inputs(program, condition.owner)
        .iter()
        .filter(matters)
        .map(shown)
        .collect()
}

/// The values that the goal reads and their [`companions`], other than the inputs. Only the last
/// version of a variable has its plain name.
fn at_check(program: &Program, condition: &Condition, model: &Model) -> Vec<(String, String)> {
    let mut read = symbols(&condition.goal);
    read.extend(companions(condition, &read));
    let is_input = |symbol: &Symbol| {
        symbol.moment == Moment::START
            && interp::inputs(program, condition.owner).contains(&symbol.variable)
    };
    let shown = read
        .iter()
        .filter(|symbol| !is_input(symbol) && program[symbol.variable].role != Role::Temporary);
    let named = |&symbol: &Symbol| {
        let name = format!(
            "{}{}",
            program[symbol.variable].name,
            " before".repeat(later_versions(&read, symbol))
        );
        (name, show_variable(program, model, symbol))
    };
    shown.map(named).collect()
}

/// The latest values that an invariant or a contract ties to those `read`: they show what it lets
/// through.
fn companions(condition: &Condition, read: &BTreeSet<Symbol>) -> Vec<Symbol> {
    let mentioned = mentioned(condition);
    let facts = condition.known.newest_first().map(|(_, fact)| fact);
    let annotations =
        facts.filter(|fact| matches!(fact.origin, Origin::Invariant | Origin::Promised(_)));
    let tied = annotations
        .map(|fact| symbols(&fact.formula))
        .filter(|symbols| !symbols.is_disjoint(read));
    tied.flatten()
        .filter(|&symbol| later_versions(&mentioned, symbol) == 0)
        .collect()
}

fn mentioned(condition: &Condition) -> BTreeSet<Symbol> {
    let formulas = condition
        .known
        .newest_first()
        .map(|(_, fact)| &fact.formula)
        .chain([&condition.goal]);
    formulas.flat_map(symbols).collect()
}

fn symbols(formula: &Formula) -> BTreeSet<Symbol> {
    Node::from(formula).symbols().collect()
}

fn later_versions(among: &BTreeSet<Symbol>, symbol: Symbol) -> usize {
    among
        .range(symbol..)
        .skip(1)
        .take_while(|other| other.variable == symbol.variable)
        .count()
}

//! Showing that a condition is false, and that an assumption can never be met.
//!
//! A condition is refuted by a run that fails at its check, or by a solver's model that evaluation bears out.

mod instances;
mod model;
mod ranges;
mod search;
mod shown;
mod suspects;
mod vacuity;

pub use vacuity::warnings;

use crate::interp::State;
use crate::ir::{Program, VariableId};
use crate::source::Span;
use crate::vc::{Condition, Owner};
use model::{Absence, Model};
use num_bigint::BigInt;
use search::Site;
use std::collections::BTreeMap;

/// An SMT solver that is spoken to in SMT-LIB.
pub trait ModelFinder {
    /// Forgets all that it was told.
    fn reset(&mut self);
    /// Takes commands that have no answer.
    fn tell(&mut self, commands: &str);
    /// Whether what it was told has a model, if `effort` resource units are enough to say.
    fn satisfiable(&mut self, effort: u32) -> Option<bool>;
    /// The values of integer terms in the last model, or in its best candidate for one.
    fn values(&mut self, terms: &[String]) -> Option<Vec<BigInt>>;
}

#[derive(Clone, Debug, Default)]
pub struct Counterexample {
    /// The inputs of the condition's subprogram, as `--set` takes them. Those that `run` does not need, and
    /// that the condition is not about, are left out.
    pub inputs: Vec<(VariableId, String)>,
    /// Other values at the failing check, by source name.
    pub at_check: Vec<(String, String)>,
    /// Whether a run on the inputs failed at this very check.
    pub confirmed: bool,
    /// The seed of that run, if it matters.
    pub seed: Option<u64>,
    /// The invariants and contracts that may be too weak, when no run confirmed it, and what to say of each.
    pub suspects: Vec<(Span, String)>,
}

/// A counterexample for each of the `open` conditions that can be shown false.
///
/// With a condition, `open` must hold all others of its subprogram that are not known to be true: several may stand
/// for one check in the source, and a failing run does not tell which of them is false.
pub fn refute(
    program: &Program,
    open: &[&Condition],
    mut solver: Option<&mut (dyn ModelFinder + '_)>,
) -> Vec<Option<Counterexample>> {
    let mut by_owner: BTreeMap<Owner, Vec<usize>> = BTreeMap::new();
    open.iter()
        .enumerate()
        .for_each(|(place, condition)| by_owner.entry(condition.owner).or_default().push(place));
    let mut found = vec![None; open.len()];
    for (owner, places) in by_owner {
        let conditions: Vec<&Condition> = places.iter().map(|&place| open[place]).collect();
        let refuted = refute_unit(program, owner, &conditions, solver.as_deref_mut());
        places
            .into_iter()
            .zip(refuted)
            .for_each(|(place, counterexample)| found[place] = counterexample);
    }
    found
}

fn refute_unit(
    program: &Program,
    owner: Owner,
    open: &[&Condition],
    mut solver: Option<&mut (dyn ModelFinder + '_)>,
) -> Vec<Option<Counterexample>> {
    let find = |condition: &&Condition| {
        solver
            .as_deref_mut()
            .map_or(Err(Absence::Unknown), |solver| {
                model::find(program, condition, solver)
            })
    };
    let models: Vec<Result<Model, Absence>> = open.iter().map(find).collect();
    let doubted = open
        .iter()
        .zip(&models)
        .filter(|(_, model)| !matches!(model, Err(Absence::Denied)));
    let sites: Vec<Site> = doubted.map(|(condition, _)| Site::of(condition)).collect();
    let starts: Vec<State> = models
        .iter()
        .flatten()
        .map(|model| model.start(program, owner))
        .collect();
    // The condition of a call path has no code that a run could confirm it by.
    let has_code = !matches!(owner, Owner::Procedure(id) if !program[id].call_path.is_empty());
    let witnesses =
        search::failing_runs(program, owner, if has_code { &sites } else { &[] }, &starts);
    let judge = |(condition, model): (&&Condition, &Result<Model, Absence>)| {
        let site = Site::of(condition);
        let alone = open.iter().filter(|other| Site::of(other) == site).count() == 1;
        match (witnesses.get(&site), model) {
            (Some(witness), _) if model.is_ok() || (alone && witness.checked_all) => {
                Some(shown::confirmed(program, condition, witness))
            }
            (_, Ok(model)) => Some(shown::unconfirmed(program, condition, model)),
            _ => None,
        }
    };
    open.iter().zip(&models).map(judge).collect()
}

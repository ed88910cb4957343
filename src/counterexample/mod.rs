//! Showing that a condition is false, and that an assumption can never be met.
//!
//! A condition is refuted by a run that fails at its check, or by a solver's model that evaluation bears out.

mod intervals;
mod model;
mod query;
mod search;
mod suspects;
mod vacuity;

pub use query::ModelFinder;
pub use vacuity::warnings;

use crate::interp::{self, State, show_variable};
use crate::ir::{Moment, Program, VariableId};
use crate::source::Span;
use crate::vc::{Condition, Owner};
use model::Model;
use search::{Site, Witness};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub struct Counterexample {
    /// The inputs of the condition's subprogram, as `--set` takes them.
    pub inputs: Vec<(VariableId, String)>,
    /// Other values that the failing check reads, by source name.
    pub at_check: Vec<(String, String)>,
    /// Whether a run on the inputs failed at this very check.
    pub confirmed: bool,
    /// The seed of that run, if it met a `havoc` or a choice.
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
    open.iter().enumerate().for_each(|(place, condition)| by_owner.entry(condition.owner).or_default().push(place));
    let mut found = vec![None; open.len()];
    for (owner, places) in by_owner {
        let sites: Vec<Site> = places.iter().map(|&place| Site::of(open[place])).collect();
        let models: Vec<Option<Model>> =
            places.iter().map(|&place| model::find(program, open[place], solver.as_deref_mut()?)).collect();
        let starts: Vec<State> = models.iter().flatten().map(|model| model.start(program, owner)).collect();
        let witnesses = search::failing_runs(program, owner, &sites, &starts);
        for ((&place, site), model) in places.iter().zip(&sites).zip(&models) {
            let alone = sites.iter().filter(|other| *other == site).count() == 1;
            found[place] = match (witnesses.get(site), model) {
                (Some(witness), _) if model.is_some() || (alone && witness.checked_all) => {
                    Some(confirmed(program, owner, witness))
                }
                (_, Some(model)) => Some(unconfirmed(program, open[place], model)),
                _ => None,
            };
        }
    }
    found
}

fn confirmed(program: &Program, owner: Owner, witness: &Witness) -> Counterexample {
    let inputs = shown_inputs(program, owner, &witness.start);
    let is_input = |(name, value): &(String, String)| {
        inputs.iter().any(|(id, shown)| program[*id].name == *name && shown == value)
    };
    let at_check = witness.values.iter().filter(|pair| !is_input(pair)).cloned().collect();
    Counterexample { inputs, at_check, confirmed: true, seed: witness.seed, suspects: Vec::new() }
}

fn unconfirmed(program: &Program, condition: &Condition, model: &Model) -> Counterexample {
    Counterexample {
        inputs: shown_inputs(program, condition.owner, &model.start(program, condition.owner)),
        at_check: model.at_check(program, condition),
        suspects: suspects::suspects(program, condition),
        ..Counterexample::default()
    }
}

fn shown_inputs(program: &Program, owner: Owner, start: &State) -> Vec<(VariableId, String)> {
    interp::inputs(program, owner).iter().map(|&id| (id, show_variable(program, start, id.at(Moment::NOW)))).collect()
}

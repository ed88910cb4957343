//! Showing that a condition is false, and that an assumption can never be met.
//!
//! A condition is refuted by a run that fails at its check, or by a solver's model that evaluation
//! bears out.

mod instances;
mod model;
mod ranges;
mod search;
mod shown;
mod suspects;
mod vacuity;

pub use vacuity::warnings;

use crate::clock;
use crate::interp::State;
use crate::ir::{Program, VariableId};
use crate::planner::Cell;
use crate::source::Span;
use crate::vc::{Condition, Owner};
use model::{Absence, Model};
use num_bigint::BigInt;
use search::Site;
use std::time::Duration;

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
    /// The inputs of the condition's subprogram, as `--set` takes them. Those that `run` does not
    /// need, and that the condition is not about, are left out.
    pub inputs: Vec<(VariableId, String)>,
    /// Other values at the failing check, by source name.
    pub at_check: Vec<(String, String)>,
    /// Whether a run on the inputs failed at this very check.
    pub confirmed: bool,
    /// The seed of that run, if it matters.
    pub seed: Option<u64>,
    /// The invariants and contracts that may be too weak, when no run confirmed it, and what to say
    /// of each.
    pub suspects: Vec<(Span, String)>,
}

/// A condition that is not known to be true, and the time that a solver may take over it.
pub struct Doubt<'a> {
    pub condition: &'a Condition,
    pub limit: Duration,
    /// The values that bit-blasting suggests.
    pub cells: Option<&'a [Cell]>,
}

/// A counterexample from these values alone, if evaluation bears them out.
pub fn of_cells(
    program: &Program,
    condition: &Condition,
    cells: &[Cell],
    runs_limit: Duration,
) -> Option<Counterexample> {
    let doubt = Doubt {
        condition,
        limit: Duration::ZERO,
        cells: Some(cells),
    };
    let is_model = Model::of_cells(program, condition, cells).refutes(program, condition, false);
    is_model.then(|| refute(program, &[doubt], runs_limit, None).pop().flatten())?
}

/// A counterexample for each of the conditions of one unit that can be shown false. The runs that
/// are tried for all of them together stop after `runs_limit`.
///
/// `doubts` must hold all of the unit's conditions that are not known to be true: several may stand
/// for one check in the source, and a failing run does not tell which of them is false.
pub fn refute(
    program: &Program,
    doubts: &[Doubt],
    runs_limit: Duration,
    mut solver: Option<&mut (dyn ModelFinder + '_)>,
) -> Vec<Option<Counterexample>> {
    let open = Vec::from_iter(doubts.iter().map(|doubt| doubt.condition));
    let Some(owner) = open.first().map(|condition| condition.owner) else {
        return Vec::new();
    };
    let find = |doubt: &Doubt| match solver.as_deref_mut().filter(|_| !doubt.limit.is_zero()) {
        Some(solver) => clock::within(doubt.limit, || {
            model::find(program, doubt.condition, solver)
        }),
        None => Err(Absence::Unknown),
    };
    let mut models: Vec<Result<Model, Absence>> = doubts.iter().map(find).collect();
    // Values that evaluation does not bear out may still start a run that fails.
    let mut guesses = Vec::new();
    for (doubt, model) in doubts.iter().zip(&mut models) {
        if let (Err(Absence::Unknown), Some(cells)) = (&model, doubt.cells) {
            let guess = Model::of_cells(program, doubt.condition, cells);
            if guess.refutes(program, doubt.condition, false) {
                *model = Ok(guess);
            } else {
                guesses.push(guess);
            }
        }
    }
    let doubted = open
        .iter()
        .zip(&models)
        .filter(|(_, model)| !matches!(model, Err(Absence::Denied)));
    let sites: Vec<Site> = doubted.map(|(condition, _)| Site::of(condition)).collect();
    let starts: Vec<State> = models
        .iter()
        .flatten()
        .chain(&guesses)
        .map(|model| model.start(program, owner))
        .collect();
    // The condition of a call path has no code that a run could confirm it by.
    let has_code = !matches!(owner, Owner::Procedure(id) if !program[id].call_path.is_empty());
    let witnesses = clock::within(runs_limit, || {
        search::failing_runs(program, owner, if has_code { &sites } else { &[] }, &starts)
    });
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

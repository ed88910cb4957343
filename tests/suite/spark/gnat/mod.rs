//! Holds `run` against GNAT on random subprograms: the same values, and the same checks failed.
//!
//! `docs/gnat.md` explains the method and the notation of the rules in `constructs/`.

mod compiler;
mod kept;
mod outcome;
mod rules;
mod scope;
mod shrink;
mod tally;
mod trial;
mod types;
mod values;
mod verdict;
mod world;
mod writer;

pub use compiler::output_of;

use crate::support::{in_parallel, lacks, setting};
use fastrand::Rng;
use kept::keep;
use std::collections::BTreeSet;
use std::sync::Mutex;
use tally::Tally;
use trial::Trial;
use verdict::{Difference, Verdict, verdicts};
use world::World;

/// How many trials share a world and a compilation.
const BATCH: usize = 100;

/// How many inputs GNAT runs each trial on.
const INPUTS: u64 = 48;

/// The world of a batch, and the source of its trials' seeds.
fn world_of(batch: usize) -> (World, Rng) {
    let seed: u64 = setting("VOUCHSAFE_TEST_SEED", 0);
    let mut random = Rng::with_seed(seed << 32 | batch as u64).fork();
    (World::new(&mut random), random)
}

/// Adds a batch to the tally. Gives the trials that differ, with their numbers.
fn try_batch(batch: usize, tally: &Mutex<Tally>) -> Vec<(usize, Trial, Difference)> {
    let (world, mut random) = world_of(batch);
    let trial = |_| Trial::new(&world, random.u64(..), BTreeSet::new());
    let trials = Vec::from_iter((0..BATCH).map(trial));
    let inputs = |trial: &Trial| Vec::from_iter((0..INPUTS).map(|run| trial.seed / 2 + run));
    let runs = Vec::from_iter(trials.iter().map(|trial| (trial, inputs(trial))));
    let mut differing = Vec::new();
    for (place, verdict) in verdicts(&world, &runs).into_iter().enumerate() {
        let (number, trial) = (batch * BATCH + place, &trials[place]);
        tally.lock().unwrap().add(number, trial, &verdict);
        keep(&world, number, trial, &verdict);
        if let Verdict::Differs(difference) = verdict {
            differing.push((number, trial.clone(), difference));
        }
    }
    differing
}

#[test]
fn runs_agree_with_gnat() {
    if lacks(&["gnatmake"]) {
        return;
    }
    kept::clear();
    let count: usize = setting("VOUCHSAFE_TEST_TRIALS", 500);
    let (batches, tally) = (Vec::from_iter(0..count.div_ceil(BATCH)), Mutex::default());
    let mut differing = in_parallel(&batches, |&batch| try_batch(batch, &tally)).concat();
    let tally = tally.into_inner().unwrap();
    println!("{tally}");

    let mut seen = BTreeSet::new();
    differing.retain(|(_, _, difference)| seen.insert(difference.summary.clone()));
    differing.truncate(setting("VOUCHSAFE_TEST_SHRINK", 3));
    for (number, trial, difference) in differing {
        let (world, _) = world_of(number / BATCH);
        let (trial, difference) = shrink::shrink(&world, (trial, difference));
        println!(
            "{}",
            keep(&world, number, &trial, &Verdict::Differs(difference))
        );
    }
    tally.assert_agreement();
}

//! Makes a trial smaller while GNAT and `run` still differ on it in the same way.

use super::trial::Trial;
use super::verdict::{Difference, Verdict, verdicts};
use super::world::World;

pub fn shrink(world: &World, mut best: (Trial, Difference)) -> (Trial, Difference) {
    loop {
        let (trial, difference) = &best;
        let without = |parts: &[u64]| {
            let pruned = trial.pruned.iter().chain(parts).copied().collect();
            Trial::new(world, trial.seed, pruned)
        };
        // First each part alone, and then ever more of those that were not needed.
        let singles = trial.parts.iter().map(|&part| without(&[part]));
        let mut found = still_differing(world, singles.collect(), difference);
        let spare = found
            .iter()
            .flat_map(|(smaller, _)| &smaller.pruned - &trial.pruned);
        let spare = Vec::from_iter(spare);
        let several = (2..=spare.len()).map(|count| without(&spare[..count]));
        found.extend(still_differing(world, several.collect(), difference));
        match found
            .into_iter()
            .min_by_key(|(trial, _)| trial.text().len())
        {
            Some(smaller) if smaller.0.text().len() < trial.text().len() => best = smaller,
            _ => return best,
        }
    }
}

/// Those of the trials that show the difference, shortest first.
fn still_differing(
    world: &World,
    trials: Vec<Trial>,
    old: &Difference,
) -> Vec<(Trial, Difference)> {
    let batch = Vec::from_iter(trials.iter().map(|trial| (trial, vec![old.input])));
    let verdicts = verdicts(world, &batch);
    let mut found = Vec::new();
    for (trial, verdict) in trials.into_iter().zip(verdicts) {
        if let Verdict::Differs(new) = verdict
            && new.summary == old.summary
        {
            found.push((trial, new));
        }
    }
    found.sort_by_key(|(trial, _)| trial.text().len());
    found
}

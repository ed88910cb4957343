//! A quick seeded search for runs that fail at given checks.
//!
//! Its budget is in steps, so every machine finds the same unless the clock stops it.

use crate::clock;
use crate::interp::{self, Choices, Settings, State, Stop, Value, draw};
use crate::ir::{Claim, Kind, Program, VariableId};
use crate::source::Span;
use crate::vc::{Condition, Owner};
use num_bigint::BigInt;
use std::collections::HashMap;
use std::mem::Discriminant;

/// Steps for a run on a model's inputs, for a run on drawn ones, and for all of those together.
const MODEL_STEPS: u64 = 100_000;
const DRAWN_STEPS: u64 = 20_000;
const BUDGET: u64 = 250_000;
const MOST_DRAWS: u64 = 400;
const MOST_SHRINKS: usize = 100;

/// A check in the source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site {
    kind: Kind,
    span: Span,
    claim: Discriminant<Claim>,
    /// Tells the clauses of a callee's precondition apart, which all stand at the call.
    subject: Span,
}

impl Site {
    pub fn of(condition: &Condition) -> Site {
        Site::new(condition.kind, condition.span, &condition.claim)
    }

    fn new(kind: Kind, span: Span, claim: &Claim) -> Site {
        Site {
            kind,
            span,
            claim: std::mem::discriminant(claim),
            subject: claim.subject().unwrap_or(span),
        }
    }
}

/// A run that fails.
pub struct Witness {
    pub start: State,
    pub seed: Option<u64>,
    /// What the failing check read.
    pub values: Vec<(String, String)>,
    /// A run that passed over a check may have broken what a later condition assumes.
    pub checked_all: bool,
}

/// Tries the `starts`, then variations of them and fresh inputs, until each site has a failing run.
pub fn failing_runs(
    program: &Program,
    owner: Owner,
    sites: &[Site],
    starts: &[State],
) -> HashMap<Site, Witness> {
    let mut search = Search {
        program,
        owner,
        spent: 0,
    };
    let drawn = (0..MOST_DRAWS).map(|seed| {
        let base = starts
            .get(seed as usize / 2 % starts.len().max(1))
            .filter(|_| seed % 2 == 1);
        (
            draw(program, interp::inputs(program, owner), base, seed),
            seed,
            DRAWN_STEPS,
        )
    });
    let mut attempts = starts
        .iter()
        .map(|start| (start.clone(), 0, MODEL_STEPS))
        .chain(drawn);
    let mut found = HashMap::new();
    while search.spent < BUDGET
        && !clock::is_up()
        && !sites.iter().all(|site| found.contains_key(site))
        && let Some((start, seed, steps)) = attempts.next()
    {
        if let Some((site, witness)) = search
            .attempt(&start, seed, steps)
            .filter(|(site, _)| sites.contains(site))
        {
            found
                .entry(site)
                .or_insert_with(|| Search { spent: 0, ..search }.shrunk(site, witness));
        }
    }
    found
}

#[derive(Clone, Copy)]
struct Search<'a> {
    program: &'a Program,
    owner: Owner,
    spent: u64,
}

impl Search<'_> {
    fn attempt(&mut self, start: &State, seed: u64, steps: u64) -> Option<(Site, Witness)> {
        let settings = Settings {
            steps,
            trace: 0,
            choices: Choices::new([], seed),
        };
        let run = interp::run(self.program, self.owner, start.clone(), settings);
        self.spent += run.steps;
        let Err(Stop::Failed(failure)) = run.ending else {
            return None;
        };
        let admitted = run
            .passed_over
            .iter()
            .all(|(_, kind)| *kind != Kind::Precondition);
        let witness = Witness {
            start: start.clone(),
            seed: (run.chose && seed != 0).then_some(seed),
            values: failure.values,
            checked_all: run.passed_over.is_empty(),
        };
        (admitted && failure.owner == Some(self.owner)).then(|| {
            (
                Site::new(failure.kind, failure.span, &failure.claim),
                witness,
            )
        })
    }

    /// Moves the inputs towards 0 while the run still fails at `site`.
    fn shrunk(mut self, site: Site, mut witness: Witness) -> Witness {
        let mut tries = 0..MOST_SHRINKS;
        for &id in interp::inputs(self.program, self.owner) {
            while let Some(smaller) = simpler(self.program, id, &witness.start)
                .into_iter()
                .find_map(|value| {
                    tries
                        .next()
                        .filter(|_| self.spent < MODEL_STEPS && !clock::is_up())?;
                    let attempt = self.attempt(
                        &witness.start.insert(id, value),
                        witness.seed.unwrap_or(0),
                        DRAWN_STEPS,
                    );
                    attempt.filter(|(found, smaller)| {
                        *found == site && smaller.checked_all == witness.checked_all
                    })
                })
            {
                witness = smaller.1;
            }
        }
        witness
    }
}

/// Values for an input that are nearer to 0 than its present one, nearest first.
fn simpler(program: &Program, id: VariableId, start: &State) -> Vec<Value> {
    let blank = Value::blank(&program[id].ty);
    match (start.get(&id), &blank) {
        (Some(Value::Scalar(value)), Value::Scalar(centre)) => {
            let distance = value - centre;
            let nearer = [
                BigInt::ZERO,
                &distance % 2,
                &distance % 10,
                &distance % 1000,
                &distance / 2,
            ];
            let mut nearer: Vec<BigInt> = nearer
                .into_iter()
                .filter(|offset| *offset != distance)
                .collect();
            nearer.dedup();
            nearer
                .into_iter()
                .map(|offset| Value::Scalar(centre + offset))
                .collect()
        }
        (Some(array), _) if *array != blank => vec![blank],
        _ => Vec::new(),
    }
}

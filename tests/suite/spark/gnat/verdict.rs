//! Runs a trial with vouchsafe, and holds each run against GNAT's.

use super::compiler;
use super::outcome::{Agreement, Outcome, compare_failures};
use super::trial::Trial;
use super::values::{inputs, settings};
use super::world::World;
use crate::support::{Sandbox, list};
use serde_json::Value;

/// How many of GNAT's runs of a trial are repeated. Each costs a process.
const MOST_RUNS: usize = 4;

pub enum Verdict {
    Agrees(Vec<(Agreement, String)>),
    /// GNAT leaves out a check at which `run` fails, and makes it in the opaque trial.
    AgreesIfOpaque,
    /// GNAT does not compile the trial.
    Illegal(String),
    Refused(String),
    Differs(Difference),
}

#[derive(Clone)]
pub struct Difference {
    /// The number of the input.
    pub input: u64,
    /// How the two runs end, such as `GNAT overflow, run finished`.
    pub summary: String,
    pub details: String,
    does_run_fail: bool,
}

/// The verdict on each trial, for the inputs with the numbers beside it.
pub fn verdicts(world: &World, batch: &[(&Trial, Vec<u64>)]) -> Vec<Verdict> {
    let runs = batch.iter().zip(compiler::run(world, batch));
    let mut verdicts = Vec::from_iter(runs.map(|((trial, numbers), runs)| match runs {
        Ok(outcomes) => judge(world, trial, numbers, &outcomes),
        Err(message) => Verdict::Illegal(message),
    }));
    // A run of ours that finishes gets no second chance, since a certificate would rest on it.
    let mut doubts = Vec::new();
    for (place, verdict) in verdicts.iter().enumerate() {
        if let Verdict::Differs(found) = verdict
            && found.does_run_fail
        {
            let (trial, numbers) = &batch[place];
            doubts.push((
                place,
                trial.opaque(world),
                [&[found.input], &numbers[..]].concat(),
            ));
        }
    }
    let again = doubts
        .iter()
        .map(|(_, opaque, numbers)| (opaque, numbers.clone()));
    let again = compiler::run(world, &Vec::from_iter(again));
    for ((place, _, numbers), runs) in doubts.iter().zip(again) {
        let Ok(outcomes) = runs else { continue };
        let agrees = |count: usize| {
            let verdict = judge(world, batch[*place].0, &numbers[..count], &outcomes);
            matches!(verdict, Verdict::Agrees(_))
        };
        if agrees(1) && agrees(numbers.len()) {
            verdicts[*place] = Verdict::AgreesIfOpaque;
        }
    }
    verdicts
}

/// The runs worth repeating: one that finishes, one for each way to fail, then more that finish.
fn chosen<'a>(numbers: &[u64], outcomes: &'a [Outcome]) -> Vec<(u64, &'a Outcome)> {
    let mut distinct: Vec<(u64, &Outcome)> = Vec::new();
    for (&number, outcome) in numbers.iter().zip(outcomes) {
        if distinct.iter().all(|(_, seen)| *seen != outcome) {
            distinct.push((number, outcome));
        }
    }
    let (mut finished, failed): (Vec<_>, Vec<_>) = distinct
        .into_iter()
        .partition(|(_, outcome)| matches!(outcome, Outcome::Finished(_)));
    // The higher the remainder of its number, the more of an input's values lie at an edge.
    finished.sort_by_key(|(number, _)| number % 4);
    let first = finished.pop();
    let all = first
        .into_iter()
        .chain(failed)
        .chain(finished.into_iter().take(1));
    all.take(MOST_RUNS).collect()
}

fn judge(world: &World, trial: &Trial, numbers: &[u64], outcomes: &[Outcome]) -> Verdict {
    let (sandbox, types) = (Sandbox::new(), &world.types);
    for (name, text) in trial.files(world) {
        sandbox.write(&name, text);
    }
    let mut agreements = Vec::new();
    for (input, gnat) in chosen(numbers, outcomes) {
        let positions = inputs(types, &trial.parameters, &[input]).concat();
        let values = settings(types, trial.parameters.iter(), &positions);
        let flags = values
            .iter()
            .map(|(name, value)| format!("--set={name}={value}"));
        let flags = Vec::from_iter(flags);
        let mut arguments = vec!["run", "trial.adb", "--call", "Trial"];
        arguments.extend(flags.iter().map(String::as_str));
        let answer = sandbox.json(&arguments);
        let differs = |summary: String, details: String| {
            let command = shlex::try_join(arguments.iter().copied()).unwrap();
            Verdict::Differs(Difference {
                input,
                does_run_fail: answer.stdout.contains(r#""outcome": "failed""#),
                summary,
                details: format!("{details}\nvouchsafe {command}"),
            })
        };
        let Ok(result) = serde_json::from_str::<Value>(&answer.stdout) else {
            return differs("run gives no report".to_owned(), answer.stderr.clone());
        };
        if result["outcome"] == "rejected" {
            let mut errors = list(&result["diagnostics"]).iter();
            let error = errors.find(|found| found["severity"] == "error").unwrap();
            let message = error["message"].as_str().unwrap();
            return Verdict::Refused(format!("trial.adb:{}: {message}", error["line"]));
        }
        let ours = Outcome::of_run(&result);
        let agreement = match (gnat, &ours) {
            (Outcome::Finished(positions), Outcome::Finished(_)) => {
                let outputs = trial.parameters.iter().filter(|found| found.is_output);
                for (name, value) in settings(types, outputs, positions) {
                    let found = &result["state"][&name];
                    if *found != value {
                        let details = format!("{name} is {value} by GNAT, and {found} by run");
                        return differs("the values differ".to_owned(), details);
                    }
                }
                Some(Agreement::Values)
            }
            _ => compare_failures(trial, gnat, &ours),
        };
        let Some(agreement) = agreement else {
            let [one, other] = [gnat, &ours].map(|outcome| match outcome.line() {
                Some(line) => format!("{} at trial.adb:{}", outcome.kind(), line + 2),
                None => outcome.kind().to_owned(),
            });
            let message = list(&result["diagnostics"])
                .last()
                .map(|last| &last["message"]);
            return differs(
                format!("GNAT {}, run {}", gnat.kind(), ours.kind()),
                format!(
                    "GNAT {one}, run {other}: {}",
                    message.unwrap_or(&Value::Null)
                ),
            );
        };
        agreements.push((agreement, ours.kind().to_owned()));
    }
    Verdict::Agrees(agreements)
}

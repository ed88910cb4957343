//! Seeded properties of random programs.
//!
//! `VOUCHSAFE_TEST_SCALE=50` tries fifty times as many programs, and `VOUCHSAFE_TEST_SEED` other
//! ones.

mod grammar;
mod interpreters;
mod mutants;
mod random;
mod stress;

pub use interpreters::interpreters_agree;

use crate::support::{Answer, Sandbox, in_parallel, lacks, list, place, setting};
use serde_json::Value;
use std::ops::Range;

/// Far more than any random program that ends needs.
const STEPS: &str = "--steps=200000";

pub struct Case {
    pub source: String,
    /// The options of each run, whose inputs meet the precondition.
    pub runs: Vec<Vec<String>>,
}

/// The seeds of about `count` programs, as the environment scales and moves them.
pub fn seeds(count: u64) -> Range<u64> {
    let first = setting("VOUCHSAFE_TEST_SEED", 0);
    first..first + count * setting("VOUCHSAFE_TEST_SCALE", 1)
}

fn case(seed: u64, runs: u64) -> Case {
    let program = random::Program::new(seed);
    Case {
        runs: (0..runs).map(|run| program.options(run)).collect(),
        source: program.text,
    }
}

#[test]
fn certificates_and_runs_agree() {
    if !lacks(&["coqc", "z3"]) {
        certificates_hold(
            "mspark",
            &seeds(8).map(|seed| case(seed, 12)).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn the_rust_and_coq_interpreters_agree() {
    if !lacks(&["coqc", "coqdep"]) {
        let cases: Vec<Case> = seeds(12).map(|seed| case(seed, 6)).collect();
        interpreters_agree("mspark", &cases, &["n", "x", "y", "z", "a", "left", "sum"]);
    }
}

/// Certifies and runs each case, and asserts that:
/// - Coq's generator finds the conditions that ours does, for otherwise `certify` exits 3;
/// - no run of a certified program fails, and each ends if termination was proved;
/// - no run fails at a check whose conditions were all proved;
/// - a third of the programs certify and a third fail, so that none of this holds for want of cases.
pub fn certificates_hold(extension: &str, cases: &[Case]) {
    let file = format!("random.{extension}");
    let results = in_parallel(cases, |case| {
        let sandbox = Sandbox::with(&file, &case.source);
        let answer = sandbox.json(&["certify", &file]);
        assert!(answer.status <= 1, "{}\n{answer:?}", case.source);
        let (program, open) = (answer.program(), answer.open());
        let runs: Vec<Value> = case
            .runs
            .iter()
            .map(|options| run(&sandbox, &file, options))
            .collect();
        for (options, run) in case.runs.iter().zip(&runs) {
            let agrees = match run["outcome"].as_str() {
                Some("finished" | "lost_control") => true,
                Some("out_of_steps") => program["termination"] != "proved",
                Some("failed") => !unforeseen(run, &answer),
                _ => false,
            };
            assert!(
                agrees,
                "{}\n{options:?} gave {run}, although only {open:?} are open",
                case.source
            );
        }
        (
            program["verdict"] == "certified",
            runs.iter().any(|run| run["outcome"] == "failed"),
        )
    });
    let certified = results.iter().filter(|(certified, _)| *certified).count();
    let failing = results.iter().filter(|(_, fails)| *fails).count();
    println!(
        "of {} programs, {certified} certify and {failing} fail when run",
        cases.len()
    );
    assert!(
        3 * certified.min(failing) >= cases.len(),
        "too few certify, or too few fail"
    );
}

/// Whether the run failed at a check whose conditions `certify` proved.
fn unforeseen(run: &Value, certify: &Answer) -> bool {
    run["outcome"] == "failed" && !certify.open().contains(&place(&run["failure"]))
}

/// The result of a run that starts inside the precondition.
fn run(sandbox: &Sandbox, file: &str, options: &[String]) -> Value {
    let arguments: Vec<&str> = ["run", file, STEPS]
        .into_iter()
        .chain(options.iter().map(String::as_str))
        .collect();
    let result = sandbox.json(&arguments).value();
    let passed_over = list(&result["passed_over"])
        .iter()
        .any(|check| check["kind"] == "precondition");
    assert!(
        !passed_over && result["failure"]["at_entry"] != true,
        "{}\n{options:?} gave {result}",
        sandbox.read(file)
    );
    result
}

//! Our interpreter against the library's, on the exported `Program.v`. A rule missing from the
//! semantics, or a tree printed wrongly, would make certificates say too little, and shows here.

use super::{Case, run};
use crate::coq;
use crate::support::{Answer, Sandbox, in_parallel};
use serde_json::Value;

const PROGRAMS_TO_A_FILE: usize = 25;

/// A program and its runs as a Coq module, and what each run should print.
struct Trial {
    source: String,
    module: String,
    expected: Vec<String>,
}

/// Asserts that both fail in the same way, or finish with the same values of the globals `shown`.
///
/// Runs may have the options `--set=NAME=VALUE`, and `--choices` with one answer throughout. Arrays
/// run from 1 to 4.
pub fn interpreters_agree(extension: &str, cases: &[Case], shown: &[&str]) {
    let (library, file) = (
        Sandbox::with("Observe.v", include_str!("Observe.v")),
        format!("random.{extension}"),
    );
    coq::prepare(&library, &["coq/Core/Notations.v", "Observe.v"]);
    let trials = in_parallel(
        &Vec::from_iter(cases.iter().enumerate()),
        |&(number, case)| trial(number, &file, case, shown),
    );
    in_parallel(
        &Vec::from_iter(trials.chunks(PROGRAMS_TO_A_FILE).enumerate()),
        |(number, trials)| {
            let (file, modules) = (
                format!("Trials{number}.v"),
                trials.iter().map(|trial| trial.module.as_str()),
            );
            library.write(
                &file,
                format!("Require Import Observe.\n{}", modules.collect::<String>()),
            );
            let printed = coq::run(&library, "coqc", &["-vos", &file])
                .replace("%Z", "")
                .replace(char::is_whitespace, "");
            let mut printed = printed
                .split_terminator(":observed")
                .map(|result| result.trim_start_matches('='));
            for trial in *trials {
                assert_eq!(
                    Vec::from_iter(printed.by_ref().take(trial.expected.len())),
                    trial.expected,
                    "{}",
                    trial.source
                );
            }
        },
    );
    let failing = trials
        .iter()
        .filter(|trial| {
            trial
                .expected
                .iter()
                .any(|result| result.starts_with("Fails"))
        })
        .count();
    let finishing = trials
        .iter()
        .filter(|trial| {
            trial
                .expected
                .iter()
                .any(|result| result.starts_with("Finishes"))
        })
        .count();
    println!(
        "of {} programs, {finishing} have a run that finishes and {failing} one that fails",
        trials.len()
    );
    assert!(
        3 * failing.min(finishing) >= trials.len(),
        "too few finish, or too few fail"
    );
}

fn trial(number: usize, file: &str, case: &Case, shown: &[&str]) -> Trial {
    let sandbox = Sandbox::with(file, &case.source);
    let mut export = sandbox.command(&["export", file, "--to=coq", "--out=."]);
    Answer::of(export.env("VOUCHSAFE_Z3", sandbox.path("none"))).exits(0);
    let tree = sandbox.read("Program.v");
    let (mut commands, mut expected) = (String::new(), Vec::new());
    for options in &case.runs {
        if let Some(result) = observed(&run(&sandbox, file, options), shown) {
            commands += &observation(&tree, options, shown);
            expected.push(result);
        }
    }
    let (imports, body): (Vec<&str>, Vec<&str>) =
        tree.lines().partition(|line| line.starts_with("From "));
    let (imports, body) = (imports.join("\n"), body.join("\n"));
    let module = format!(
        "{imports}\nModule Trial{number}.\n{body}\nLocal Open Scope Z_scope.\n{commands}End Trial{number}.\n"
    );
    Trial {
        source: case.source.clone(),
        module,
        expected,
    }
}

/// The command that runs `tree` as `run` does with these options.
fn observation(tree: &str, options: &[String], shown: &[&str]) -> String {
    let declarations: Vec<&str> = tree
        .lines()
        .map(str::trim)
        .filter(|line| line.starts_with("Is "))
        .collect();
    // The globals come first, each with its source name in a comment.
    let declaration = |global: &str| {
        declarations
            .iter()
            .find(|line| line.to_lowercase().contains(&format!("(* {global} ")))
            .unwrap()
    };
    let name = |global: &str| declaration(global).split(' ').nth(1).unwrap();
    let given = options
        .iter()
        .filter_map(|option| option.strip_prefix("--set=")?.split_once('='));
    let given = Vec::from_iter(
        given.map(|(global, value)| format!("({}, [{}])", name(global), cells(value))),
    )
    .join("; ");
    let answer = options
        .iter()
        .find_map(|option| option.strip_prefix("--choices=")?.split(',').next())
        .unwrap_or("0");
    let outputs = shown.iter().flat_map(|global| {
        let indices: &[&str] = if declaration(global).contains("Shape") {
            &["1", "2", "3", "4"]
        } else {
            &[""]
        };
        indices
            .iter()
            .map(|index| format!("({}, [{index}])", name(global)))
    });
    let (count, outputs) = (declarations.len(), Vec::from_iter(outputs).join("; "));
    format!(
        "Eval vm_compute in Observe.observe program {count} main [{given}] ({answer}) [{outputs}].\n"
    )
}

/// A scalar or an array as the inside of a Coq list.
fn cells(value: &str) -> String {
    value.replace(['(', ')', ' '], "").replace(',', ";")
}

/// A result of `run` as Coq prints it, without spaces. There is none for a run that does not end.
fn observed(result: &Value, shown: &[&str]) -> Option<String> {
    match result["outcome"].as_str().unwrap() {
        "finished" => {
            let values = shown
                .iter()
                .map(|global| cells(result["state"][global].as_str().unwrap()));
            Some(format!("Finishes[{}]", Vec::from_iter(values).join(";")))
        }
        "failed" => {
            let words = result["failure"]["kind"].as_str().unwrap().split('_');
            Some(format!(
                "Fails{}",
                words
                    .map(|word| word[..1].to_uppercase() + &word[1..])
                    .collect::<String>()
            ))
        }
        other => {
            assert_eq!(other, "out_of_steps");
            None
        }
    }
}

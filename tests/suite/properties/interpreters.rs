//! Our interpreter against the library's, on the exported `Program.v`. A rule missing from the semantics, or a tree
//! printed wrongly, would make certificates say too little, and shows here.

use super::random::{Inputs, Program};
use super::{run, seeds};
use crate::support::{Answer, Sandbox, in_parallel, lacks, repository};
use serde_json::Value;
use std::process::Command;

const RUNS: u64 = 6;
const PROGRAMS_TO_A_FILE: usize = 25;
const SCALARS: [&str; 6] = ["n", "x", "y", "z", "left", "sum"];

/// A program and its runs as a Coq module, and what each run should print.
struct Trial {
    source: String,
    module: String,
    expected: Vec<String>,
}

#[test]
fn the_rust_and_coq_interpreters_agree() {
    if lacks(&["coqc", "coqdep"]) {
        return;
    }
    let library = library();
    let trials = in_parallel(&Vec::from_iter(seeds(16)), |&seed| trial(seed));
    in_parallel(&Vec::from_iter(trials.chunks(PROGRAMS_TO_A_FILE).enumerate()), |(number, trials)| {
        let (file, modules) = (format!("Trials{number}.v"), trials.iter().map(|trial| trial.module.as_str()));
        library.write(&file, format!("Require Import Observe.\n{}", modules.collect::<String>()));
        let printed = coq(&library, "coqc", &["-vos", &file]).replace("%Z", "").replace(char::is_whitespace, "");
        let mut printed = printed.split_terminator(":observed").map(|result| result.trim_start_matches('='));
        for trial in *trials {
            assert_eq!(Vec::from_iter(printed.by_ref().take(trial.expected.len())), trial.expected, "{}", trial.source);
        }
    });
    let failing = trials.iter().filter(|trial| trial.expected.iter().any(|result| result.starts_with("Fails"))).count();
    let finishing =
        trials.iter().filter(|trial| trial.expected.iter().any(|result| result.starts_with("Finishes"))).count();
    println!("of {} programs, {finishing} have a run that finishes and {failing} one that fails", trials.len());
    assert!(3 * failing.min(finishing) >= trials.len(), "too few finish, or too few fail");
}

/// The definitions that `Observe.v` needs, compiled without their proofs.
fn library() -> Sandbox {
    let sandbox = Sandbox::with("Observe.v", include_str!("Observe.v"));
    for folder in ["Core", "Automation"] {
        let files = std::fs::read_dir(repository(&format!("coq/{folder}"))).unwrap().map(|entry| entry.unwrap().path());
        for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "v")) {
            sandbox
                .write(&format!("coq/{folder}/{}", file.file_name().unwrap().display()), std::fs::read(&file).unwrap());
        }
    }
    for file in coq(&sandbox, "coqdep", &["-sort", "coq/Core/Notations.v", "Observe.v"]).split_whitespace() {
        coq(&sandbox, "coqc", &["-vos", file]);
    }
    sandbox
}

fn coq(sandbox: &Sandbox, tool: &str, arguments: &[&str]) -> String {
    Answer::of(Command::new(tool).args(["-Q", "coq", "Vouchsafe"]).args(arguments).current_dir(sandbox.path("")))
        .exits(0)
        .stdout
}

fn trial(seed: u64) -> Trial {
    let program = Program::new(seed);
    let sandbox = Sandbox::with("random.mspark", &program.text);
    let mut export = sandbox.command(&["export", "random.mspark", "--to=coq", "--out=."]);
    Answer::of(export.env("VOUCHSAFE_Z3", sandbox.path("none"))).exits(0);
    let tree = sandbox.read("Program.v");
    let (mut commands, mut expected) = (String::new(), Vec::new());
    for inputs in (0..RUNS).map(|number| program.inputs(number)) {
        if let Some(result) = observed(&run(&sandbox, "random.mspark", &inputs.options())) {
            commands += &observation(&tree, &inputs);
            expected.push(result);
        }
    }
    let body: Vec<&str> = tree.lines().filter(|line| !line.contains("Require")).collect();
    let module = format!(
        "From Vouchsafe Require Import Core.Notations.\nModule Seed{seed}.\n{}\nLocal Open Scope Z_scope.\n{commands}End Seed{seed}.\n",
        body.join("\n")
    );
    Trial { source: program.text, module, expected }
}

/// The command that runs `tree` on `inputs`.
fn observation(tree: &str, inputs: &Inputs) -> String {
    let declarations: Vec<&str> = tree.lines().map(str::trim).filter(|line| line.starts_with("Is ")).collect();
    // The globals come first, each with its source name in a comment.
    let name = |global: &str| {
        let comment = format!("(* {global} :");
        declarations.iter().find(|line| line.to_lowercase().contains(&comment)).unwrap().split(' ').nth(1).unwrap()
    };
    let cells = inputs.cells.map(|cell| cell.to_string()).join("; ");
    let given = inputs.scalars.map(|(global, value)| format!("({}, [{value}]); ", name(global))).concat();
    let scalars = SCALARS.map(|global| format!("({}, [])", name(global)));
    let shown: Vec<String> =
        scalars.into_iter().chain((1..=4).map(|index| format!("({}, [{index}])", name("a")))).collect();
    let (count, array, havoc, shown) = (declarations.len(), name("a"), inputs.havoc, shown.join("; "));
    format!("Eval vm_compute in observe program {count} main [{given}({array}, [{cells}])] ({havoc}) [{shown}].\n")
}

/// A result of `run` as Coq prints it, without spaces. There is none for a run that does not end.
fn observed(result: &Value) -> Option<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    match result["outcome"].as_str().unwrap() {
        "finished" => {
            let values = SCALARS.iter().chain(&["a"]).map(|global| text(&result["state"][global]));
            Some(format!(
                "Finishes[{}]",
                Vec::from_iter(values).join(";").replace(['(', ')', ' '], "").replace(',', ";")
            ))
        }
        "failed" => {
            let words = text(&result["failure"]["kind"]);
            Some(format!(
                "Fails{}",
                words.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect::<String>()
            ))
        }
        other => {
            assert_eq!(other, "out_of_steps");
            None
        }
    }
}

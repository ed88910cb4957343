//! The planner, its tactics, and what a missing or broken Z3 costs.

use crate::accept::all_rows;
use crate::coq;
use crate::support::{Answer, Sandbox, lacks, list, repository};
use rustix::process::{Pid, Signal, kill_process};
use std::process::{Command, Stdio};
use std::time::Duration;

const NO_Z3: &str = "/nonexistent/z3";

fn program(name: &str) -> String {
    repository(&format!("tests/programs/{name}.mspark"))
}

/// A sandbox whose `z3` is a stand-in that runs `script`.
fn with_stand_in(script: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.script("z3", script);
    sandbox
}

fn eventually(what: &str, holds: impl Fn() -> bool) {
    let mut tries = (0..3000).inspect(|_| std::thread::sleep(Duration::from_millis(20)));
    assert!(tries.any(|_| holds()), "never: {what}");
}

#[test]
fn quantified_invariants_need_no_z3() {
    if !lacks(&["coqc"]) {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(&[
            "certify",
            "--no-cache",
            &program("algorithms/insertion_sort"),
        ]);
        Answer::of(command.env("VOUCHSAFE_Z3", NO_Z3)).exits(0);
    }
}

#[test]
fn an_export_is_the_same_without_z3() {
    let (sandbox, file) = (Sandbox::new(), program("algorithms/dutch_flag"));
    let export = |folder| sandbox.command(&["export", &file, "--to", "coq", "--out", folder]);
    Answer::of(&mut export("with")).exits(0);
    Answer::of(export("without").env("VOUCHSAFE_Z3", NO_Z3)).exits(0);
    Answer::of(
        Command::new("diff")
            .arg("-r")
            .args(["with", "without"].map(|name| sandbox.path(name))),
    )
    .exits(0);
}

#[test]
fn a_broken_z3_costs_only_the_counterexample() {
    if lacks(&["coqc"]) {
        return;
    }
    let liar =
        "while read -r line; do case $line in *echo*) echo unsat; echo vouchsafe-end;; esac; done";
    for script in ["kill -SEGV $$", "sleep 600", "yes nonsense", liar] {
        let sandbox = with_stand_in(script);
        let mut command = sandbox.command(&[
            "certify",
            "--format",
            "json",
            "--timeout",
            "2",
            &program("basics/midpoint"),
        ]);
        let answer = Answer::of(command.env("VOUCHSAFE_Z3", sandbox.path("z3"))).exits(1);
        assert_eq!(answer.open(), ["range@13"], "{script}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn no_child_outlives_an_interrupt_or_a_kill() {
    for signal in [Signal::INT, Signal::KILL] {
        let sandbox = with_stand_in("echo $$ > started && mv started pid && exec sleep 600");
        let mut command = sandbox.command(&["doctor"]);
        let mut parent = command
            .env("VOUCHSAFE_Z3", sandbox.path("z3"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        eventually("the stand-in starts", || sandbox.path("pid").exists());
        kill_process(Pid::from_child(&parent), signal).unwrap();
        assert!(!parent.wait().unwrap().success());
        let status = format!("/proc/{}/stat", sandbox.read("pid").trim());
        eventually("the stand-in ends", || {
            std::fs::read_to_string(&status)
                .ok()
                .is_none_or(|line| line.contains(") Z "))
        });
    }
}

#[test]
fn z3_agrees_with_the_smtlib_export() {
    if lacks(&["z3"]) {
        return;
    }
    for (name, wrong) in [
        ("algorithms/euclid_gcd", 0),
        ("subprograms/yearly_rainfall", 0),
        ("basics/midpoint", 1),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .run(&["export", &program(name), "--to", "smtlib", "--out", "out"])
            .exits(0);
        let files = std::fs::read_dir(sandbox.path("out"))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let problems = files.filter(|file| {
            file.extension()
                .is_some_and(|extension| extension == "smt2")
        });
        let answers: Vec<String> = problems
            .map(|file| Answer::of(Command::new("z3").arg("-T:60").arg(file)).stdout)
            .collect();
        let open: Vec<&String> = answers
            .iter()
            .filter(|answer| *answer != "unsat\n")
            .collect();
        assert!(answers.len() > 3, "{name}");
        assert_eq!(open, vec!["sat\n"; wrong], "{name}");
    }
}

#[test]
fn a_long_chain_of_branches_is_cut() {
    if lacks(&["coqc"]) {
        return;
    }
    let branches: String = (1..=20)
        .map(|k| format!("if A ({k}) > 0 then S := S + 1; end if;\n"))
        .collect();
    for (most, open) in [(20, vec![]), (19, vec!["postcondition@3"])] {
        let types = "types type Row is array (1 .. 20) of Integer;";
        let source = format!(
            "{types}\nvariables A : in Row; S : Integer := 0;\nexecute post S <= {most}\n{branches}end;"
        );
        let answer = Sandbox::with("sum.mspark", source).json(&["certify", "sum.mspark"]);
        assert_eq!(answer.open(), open);
        answer.exits(i32::from(most == 19));
    }
}

#[test]
fn the_tactics_work() {
    if lacks(&["coqc"]) {
        return;
    }
    coq::check(include_str!("../automation/ByHand.v"));
    coq::check(include_str!("../automation/Certificates.v"));
}

#[test]
#[ignore = "takes minutes in a debug build"]
fn the_hardest_algorithms_certify() {
    let rows = all_rows("SLOW.tsv");
    assert!(!rows.is_empty());
    for row in rows.iter().filter(|_| !lacks(&["coqc", "z3"])) {
        let answer = Sandbox::new()
            .json(&["certify", "--timeout", "60", &row["file"]])
            .exits(0);
        assert!(!list(&answer.program()["conditions"]).is_empty());
    }
}

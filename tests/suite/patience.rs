//! Conditions that take long: the time limit, what is shown meanwhile, and what is remembered.
//!
//! A Z3 that never answers makes a condition slow on every machine, so no test measures time.

use crate::support::{Answer, Sandbox, lacks, list};
use rustix::process::{Pid, Signal, kill_process};
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

/// True, and beyond the planner, which asks Z3 about it.
const HARD: &str = "procedure Hard (N : Big_Natural) is post (N * N * N * N * N) mod 10 = N mod 10 \
                    begin null; end Hard;";
const EASY: &str = "procedure Easy (N : Big_Natural) is post N + 1 > 0 begin null; end Easy;";
const WRONG: &str = "procedure Wrong (N : Big_Natural) is post N > 0 begin null; end Wrong;";

/// A sandbox with a stand-in for Z3 that notes each start, and then runs `script`.
fn with_z3(script: &str) -> Sandbox {
    let sandbox = Sandbox::with("asked", "");
    let asked = sandbox.path("asked");
    sandbox.write(
        "z3",
        format!("#!/bin/sh\necho >> '{}'\n{script}\n", asked.display()),
    );
    std::fs::set_permissions(sandbox.path("z3"), std::fs::Permissions::from_mode(0o755)).unwrap();
    std::fs::create_dir(sandbox.path("scratch")).unwrap();
    sandbox
}

fn certify(sandbox: &Sandbox, procedures: &[&str], flags: &[&str]) -> Command {
    sandbox.write(
        "a.mspark",
        format!("subprograms\n{}\nend;\n", procedures.join("\n")),
    );
    let mut command = sandbox.command(&[&["certify", "a.mspark"], flags].concat());
    command
        .env("VOUCHSAFE_Z3", sandbox.path("z3"))
        .env("TMPDIR", sandbox.path("scratch"));
    command
}

/// All that Coq is sent for the program.
fn sent_to_coq(sandbox: &Sandbox, command: &mut Command) -> (Answer, String) {
    let answer = Answer::of(command.env("VOUCHSAFE_COQC", crate::cache::watcher(sandbox)));
    (answer, sandbox.read("sent"))
}

#[test]
fn the_clock_stops_a_search_which_is_tried_again_only_with_more_time() {
    if lacks(&["coqc"]) {
        return;
    }
    let sandbox = with_z3("exec sleep 600");
    let is_tried = |procedures: &[&str], timeout| {
        let mut command = certify(
            &sandbox,
            procedures,
            &["--timeout", timeout, "--format=json"],
        );
        let (answer, sent) = sent_to_coq(&sandbox, &mut command);
        let program = answer.exits(1).program();
        let conditions = list(&program["conditions"]);
        let hard = conditions
            .iter()
            .find(|condition| condition["subprogram"] == "Hard");
        assert_eq!(hard.unwrap()["timed_out"], true, "{program}");
        sent.contains("Lemma hard_postcondition")
    };
    assert!(is_tried(&[HARD], "1"));
    assert!(
        !is_tried(&[EASY, HARD], "1"),
        "an edit elsewhere costs nothing"
    );
    assert!(is_tried(&[EASY, HARD], "2"));
}

#[test]
fn a_slow_search_that_succeeds_is_not_made_again() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let sandbox = with_z3("sleep 0.2; exec z3 \"$@\"");
    // Only Z3 picks the hypotheses for this claim.
    let starts = |more: &str| {
        sandbox.write("asked", "");
        let form = format!(
            "procedure Form (X, Y : Big_Integer) is post X * X + X * Y + Y * Y >= 0 \
             U : Big_Integer := 0; begin {more} end Form;"
        );
        Answer::of(&mut certify(&sandbox, &[&form], &["--timeout=120"])).exits(0);
        sandbox.read("asked").len()
    };
    assert!(starts(&format!("U := {};", fastrand::u64(..))) > 0);
    assert_eq!(starts(&format!("U := {};", fastrand::u64(..))), 0);
}

#[test]
fn a_failure_is_shown_at_once_and_an_interrupt_reports_what_is_settled() {
    if lacks(&["coqc"]) {
        return;
    }
    for format in ["human", "json"] {
        let sandbox = with_z3("exec sleep 600");
        let mut command = certify(&sandbox, &[HARD, WRONG, EASY], &["--timeout=3000"]);
        command
            .args(["--format", format])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        let mut stderr = BufReader::new(child.stderr.take().unwrap());
        let hears = |stream: &mut dyn BufRead, text: &str| {
            assert!(
                stream.lines().any(|line| line.unwrap().contains(text)),
                "{text}"
            );
        };
        if format == "human" {
            hears(&mut stdout, "not always true that `N > 0`");
            hears(
                &mut stderr,
                "conditions done, searching `hard_postcondition",
            );
        } else {
            hears(&mut stderr, "not always true that `N > 0`");
        }

        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        let mut rest = String::new();
        stdout.read_to_string(&mut rest).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(sandbox.path("scratch").read_dir().unwrap().count(), 0);
        assert!(
            rest.contains("interrupted with 2 of 3 conditions done"),
            "{rest}"
        );
        if format == "human" {
            assert!(
                !rest.contains("not always true"),
                "it is shown twice: {rest}"
            );
        } else {
            let document: serde_json::Value = serde_json::from_str(&rest).unwrap();
            let program = &document["programs"][0];
            let statuses = list(&program["conditions"]).iter().map(|it| &it["status"]);
            assert_eq!(Vec::from_iter(statuses), ["proved", "refuted"]);
            assert!(program["verdict"].is_null() && program["error"] == "interrupted");
        }
    }
}

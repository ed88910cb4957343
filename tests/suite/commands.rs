//! The command line: its reports, its exit statuses, and what it does to files.

mod ci;
mod counterexamples;
mod export;
mod limits;
mod run;
mod saved;

use crate::support::{Answer, Sandbox, lacks, repository};
use serde_json::json;
use std::process::Stdio;

const RIGHT: &str =
    "variables\n N : in Natural;\n M : Natural;\nexecute\n post M <= N\n M := N / 2;\nend;\n";
const WRONG: &str = "variables\n N : in Natural;\n M : Natural;\nexecute\n M := N - 1;\nend;\n";
const BROKEN: &str = "variables\n M : Natural;\nexecute\n M = 1;\nend;\n";

#[test]
fn check_needs_no_prover() {
    let sandbox = Sandbox::with("a.mspark", WRONG);
    let answer = Answer::of(
        sandbox
            .command(&["check", "a.mspark", "--format", "json"])
            .env("PATH", ""),
    )
    .exits(0);
    assert_eq!(answer.value()["schema"], 1);
    assert_eq!(
        (&answer.program()["verdict"], &answer.program()["language"]),
        (&json!("accepted"), &json!("mspark"))
    );
}

#[test]
fn what_cannot_be_read_is_rejected_in_every_format() {
    let sandbox = Sandbox::with("empty.mspark", "");
    sandbox.write("notes.txt", RIGHT);
    for (file, cause) in [
        ("missing.mspark", "cannot read"),
        ("empty.mspark", "empty"),
        ("notes.txt", "--lang"),
    ] {
        sandbox.run(&["certify", file]).exits(2).says(cause);
        let program = sandbox
            .json(&["certify", file])
            .exits(2)
            .says(cause)
            .program();
        assert_eq!(
            (&program["verdict"], &program["diagnostics"][0]["line"]),
            (&json!("rejected"), &json!(1))
        );
    }
    sandbox
        .run(&["check", "notes.txt", "--lang", "mspark"])
        .exits(0);
}

#[test]
fn a_bad_command_line_is_rejected() {
    let sandbox = Sandbox::with("a.mspark", RIGHT);
    for option in [
        "--jobs=0",
        "--timeout=0",
        "--timeout=inf",
        "--shard=3/2",
        "--shard=0/2",
        "--textbook",
        "--what",
    ] {
        sandbox.run(&["certify", "a.mspark", option]).exits(2);
    }
    sandbox
        .run(&["run", "a.mspark", "--format", "sarif"])
        .exits(2);
    sandbox.run(&["--help"]).exits(0).says("certify");
}

#[test]
fn a_diagnostic_shows_its_line_and_cannot_steer_the_terminal() {
    let sandbox = Sandbox::with("a.mspark", BROKEN.replace("= 1;", "= 1; -- \u{1b}[2J"));
    let answer = sandbox
        .run(&["check", "a.mspark"])
        .exits(2)
        .says("a.mspark:4:")
        .says("M = 1; -- ?[2J");
    assert!(!answer.stdout.contains('\u{1b}'));
}

#[test]
fn colour_obeys_the_environment() {
    let sandbox = Sandbox::with("a.mspark", BROKEN);
    let has_colour = |no_color| {
        let mut command = sandbox.command(&["check", "a.mspark"]);
        Answer::of(command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color))
            .stdout
            .contains('\u{1b}')
    };
    assert!(has_colour("") && !has_colour("1"));
}

#[test]
fn a_missing_coq_gives_no_verdict() {
    let sandbox = Sandbox::with("a.mspark", RIGHT);
    let without_coq = |arguments: &[&str]| {
        Answer::of(
            sandbox
                .command(arguments)
                .env("VOUCHSAFE_COQC", sandbox.path("none")),
        )
    };
    let program = without_coq(&["certify", "a.mspark", "--format", "json"])
        .exits(3)
        .program();
    assert!(
        program["verdict"].is_null() && program["error"].is_string(),
        "{program}"
    );
    without_coq(&["doctor"]).exits(3).says("apt install coq");
}

#[test]
fn doctor_gives_versions() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let provers = Sandbox::new().json(&["doctor"]).exits(0).value()["provers"].take();
    assert!(
        provers[0]["version"].is_string() && provers[1]["version"].as_str().unwrap().contains("Z3"),
        "{provers}"
    );
}

#[test]
fn a_closed_pipe_keeps_the_status_and_a_full_disk_is_reported() {
    let sandbox = Sandbox::with("a.mspark", BROKEN);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(
        Answer::of(sandbox.command(&["check", "a.mspark"]).stdout(writer))
            .exits(2)
            .stderr,
        ""
    );
    for arguments in [["check", "a.mspark"], ["check", "--help"]] {
        if let Ok(full) = std::fs::File::options().write(true).open("/dev/full") {
            Answer::of(sandbox.command(&arguments).stdout(Stdio::from(full)))
                .exits(3)
                .says("cannot write");
        }
    }
}

#[test]
fn total_fails_where_termination_is_not_claimed() {
    if lacks(&["coqc"]) {
        return;
    }
    let sandbox = Sandbox::with("a.mspark", "execute\n loop\n  null;\n end loop;\nend;\n");
    sandbox
        .run(&["certify", "a.mspark"])
        .exits(0)
        .says("termination is not claimed");
    let program = sandbox
        .json(&["certify", "a.mspark", "--total"])
        .exits(1)
        .says("this loop has no variant")
        .program();
    assert_eq!(
        (&program["termination"], &program["diagnostics"][0]["line"]),
        (&json!("not_claimed"), &json!(2))
    );
}

#[test]
fn the_demo_certifies() {
    if !lacks(&["coqc"]) {
        Sandbox::new()
            .run(&["certify", "--total", &repository("examples/sum.mspark")])
            .exits(0)
            .says("no axiom");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        Sandbox::new()
            .run(&["completions", shell])
            .exits(0)
            .says("no-cache");
    }
}

//! What only a real Isabelle can show. `make test-isabelle` runs these.

use super::prover::{PROOFS, RIGHT, WRONG, theory};
use crate::support::{Answer, Sandbox, list, repository};
use std::io::Write;
use std::process::Command;

fn isabelle() -> Command {
    Command::new(std::env::var_os("VOUCHSAFE_ISABELLE").unwrap_or("isabelle".into()))
}

/// Like `lacks`, but `VOUCHSAFE_TEST_STRICT` does not make it a failure, since `make test` cannot install Isabelle.
fn lacks_isabelle() -> bool {
    let is_missing = isabelle().arg("version").output().is_err();
    if is_missing {
        let line = format!(
            "SKIPPED {}: isabelle is missing\n",
            std::thread::current().name().unwrap_or("a test")
        );
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
    is_missing
}

/// Gives the status and output of `isabelle build -D folder`, whose heaps go to a home of their own.
fn build(folder: &str) -> Answer {
    let home = Sandbox::new();
    Answer::of(isabelle().env("USER_HOME", home.path("")).args([
        "build",
        "-o",
        "timeout=3600",
        "-D",
        folder,
    ]))
}

fn certify(sandbox: &Sandbox, path: &str) -> Answer {
    sandbox.json(&[
        "certify",
        path,
        "--prover",
        "isabelle",
        "--no-cache",
        "--jobs",
        "2",
        "--timeout",
        "120",
    ])
}

#[test]
fn the_library_builds() {
    if !lacks_isabelle() {
        build(&repository("isabelle")).exits(0);
    }
}

#[test]
fn the_examples_are_certified() {
    if lacks_isabelle() {
        return;
    }
    let mut misses = Vec::new();
    for example in [
        "sum.mspark",
        "bounded_stack.mspark",
        "spark",
        "ifc",
        "while",
        "sunrise",
        "nil",
    ] {
        let wanted = if example == "nil" {
            "conditions_only"
        } else {
            "certified"
        };
        let report = certify(&Sandbox::new(), &repository(&format!("examples/{example}"))).value();
        assert!(!list(&report["programs"]).is_empty());
        let missed = list(&report["programs"])
            .iter()
            .filter(|program| program["verdict"] != wanted);
        misses.extend(missed.map(|program| {
            format!(
                "{}: {} {}",
                program["file"], program["error"], program["diagnostics"]
            )
        }));
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn an_export_builds_only_if_the_program_is_right() {
    if lacks_isabelle() {
        return;
    }
    for (program, status) in [(RIGHT, 0), (WRONG, 1)] {
        let sandbox = Sandbox::with("a.while", program);
        sandbox
            .run(&["export", "a.while", "--to", "isabelle", "--out", "out"])
            .exits(0);
        build(sandbox.path("out").to_str().unwrap()).exits(status);
    }
}

/// Z3 would refute the condition before Isabelle saw it, so each is offered as a proof by hand.
#[test]
fn no_proof_by_hand_certifies_a_wrong_program() {
    if lacks_isabelle() {
        return;
    }
    let sandbox = Sandbox::with("a.while", WRONG);
    sandbox
        .run(&["prove", "a.while", "--prover", "isabelle"])
        .exits(0);
    let stub = sandbox.read(PROOFS);
    let ended = |proof: &str| stub.replace("\n  oops", &format!("\n  {proof}"));
    for (text, said) in [
        (ended("using assms by linarith"), "does not check"),
        (ended("apply (rule ccontr)"), "The proof does not end"),
        (
            ended("by simp print_theorems"),
            "does not allow the command",
        ),
        (
            theory("lemma main_postcondition_x_proof: True by simp"),
            "as it now stands",
        ),
    ] {
        sandbox.write(PROOFS, text);
        assert_eq!(
            certify(&sandbox, "a.while").exits(1).says(said).open(),
            ["postcondition@1"]
        );
    }
}

#[test]
fn a_proof_by_hand_counts_unless_it_rests_on_an_oracle() {
    if lacks_isabelle() {
        return;
    }
    let sandbox = Sandbox::with("a.while", "{ x = 0 } skip { x <= 1 }");
    sandbox
        .run(&[
            "prove",
            "a.while",
            "--prover",
            "isabelle",
            "--timeout",
            "0.001",
        ])
        .exits(0)
        .says("ran out of time");
    let stub = sandbox.read(PROOFS);
    let proved_by = |method: &str| {
        let steps = format!(
            "have \"(0 :: int) <= 1\" by {method}\n  then show ?thesis using assms by (simp only:)"
        );
        sandbox.write(
            PROOFS,
            stub.replace("\n  oops", &format!("\nproof -\n  {steps}\nqed")),
        );
        certify(&sandbox, "a.while").exits(0)
    };
    assert!(list(&proved_by("simp").program()["diagnostics"]).is_empty());
    // The automation takes over from a proof that does not count.
    proved_by("eval").says("the automation proves it");
}

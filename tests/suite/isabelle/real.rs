//! What only a real Isabelle can show. `make test-isabelle` runs these, and they fail without one.

use super::prover::{PROOFS, RIGHT, WRONG, theory};
use crate::accept::all_rows;
use crate::support::{Answer, Sandbox, list, repository};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

/// Runs `isabelle build -D folder`, whose heaps go to `home`.
fn build(home: &Sandbox, folder: &str) -> Answer {
    let program = std::env::var_os("VOUCHSAFE_ISABELLE").unwrap_or("isabelle".into());
    let mut isabelle = Command::new(program);
    isabelle.env("USER_HOME", home.path("home"));
    Answer::of(isabelle.args(["build", "-o", "timeout=1200", "-D", folder]))
}

fn certify(sandbox: &Sandbox, path: &str) -> Answer {
    let options = ["--no-cache", "--jobs", "1", "--timeout", "120"];
    sandbox.json(&[&["certify", path, "--prover", "isabelle"], &options[..]].concat())
}

#[test]
#[ignore = "needs Isabelle"]
fn the_library_builds() {
    build(&Sandbox::new(), &repository("isabelle")).exits(0);
}

/// Two of them have a proof by hand.
#[test]
#[ignore = "needs Isabelle"]
fn the_examples_are_certified() {
    let sandbox = Sandbox::new();
    for example in [
        "sum.mspark",
        "bounded_stack.mspark",
        "permutation_sort.mspark",
        "spark",
        "ifc",
        "while",
        "sunrise",
        "nil",
    ] {
        certify(&sandbox, &repository(&format!("examples/{example}"))).exits(0);
    }
    let tutorial = |name| std::fs::read(repository(&format!("examples/tutorial/{name}"))).unwrap();
    sandbox.write("thirds.while", tutorial("thirds.while"));
    certify(&sandbox, "thirds.while").exits(1);
    // The word sends the theory through `isabelle build`, where all else has the bare process.
    let solution = [&tutorial("solution.thy")[..], b"lemma smt: True .."].concat();
    sandbox.write("thirds.proofs/Proofs.thy", solution);
    certify(&sandbox, "thirds.while").exits(0);
}

/// The tables hold Coq's verdicts, which `accept` checks. This prints the figures of
/// `docs/isabelle.md`. `VOUCHSAFE_TEST_ONLY` keeps the rows whose path holds that text.
#[test]
#[ignore = "needs Isabelle"]
fn the_test_programs_get_the_verdicts_that_coq_gives() {
    let only = std::env::var("VOUCHSAFE_TEST_ONLY").unwrap_or_default();
    let (sandbox, mut times, mut missed) = (Sandbox::new(), Vec::new(), 0);
    for row in all_rows("EXPECTED.tsv") {
        let file = &row["file"];
        if !file.contains(&only) || Path::new(file).with_extension("proofs").exists() {
            continue;
        }
        // Many of these need a SAT solver's refutation, which Isabelle cannot check.
        if file.contains("/programs/bits/") {
            continue;
        }
        let start = Instant::now();
        let program = certify(&sandbox, file).program();
        times.extend((row["verdict"] == "certified").then(|| start.elapsed()));
        // Isabelle has no checker of a SAT solver's refutations, which programs of `bits` may need.
        if file.contains("/bits/") && program["verdict"] == "unproved" {
            missed += usize::from(row["verdict"] == "certified");
        } else {
            assert_eq!(program["verdict"], row["verdict"], "{file}");
            let termination = &row["termination"];
            assert!(
                termination == "-" || program["termination"] == *termination,
                "{file}"
            );
        }
    }
    times.sort();
    let (all, median) = (times.len(), times[times.len() / 2]);
    println!(
        "{} of {all} certified, in a median of {median:.1?}",
        all - missed
    );
}

#[test]
#[ignore = "needs Isabelle"]
fn the_laws_about_words_prove_what_they_do_in_coq() {
    certify(
        &Sandbox::new(),
        &repository("tests/programs/bits/word_laws.adb"),
    )
    .exits(0);
}

/// All go to one folder, so that the library is built once.
#[test]
#[ignore = "needs Isabelle"]
fn an_export_builds_only_if_the_program_is_right() {
    let sandbox = Sandbox::with("right.while", RIGHT);
    sandbox.write("wrong.while", WRONG);
    let out = sandbox.path("out").display().to_string();
    let export = |program: &str| {
        let arguments = ["export", program, "--to", "isabelle", "--out", "out"];
        sandbox.run(&arguments).exits(0);
    };
    for program in [
        "examples/permutation_sort.mspark",
        "examples/sunrise/hanoi.sun",
        "examples/nil/free_seat.nil",
        "tests/suite/isabelle/programs/gauge.adb",
    ] {
        export(&repository(program));
        build(&sandbox, &out).exits(0);
    }
    export("wrong.while");
    build(&sandbox, &out).exits(1).says("Failed");

    export("right.while");
    let conditions = "out/conditions/Conditions.thy";
    let skip = "by (tactic \\<open>ALLGOALS (Skip_Proof.cheat_tac @{context})\\<close>)";
    let honest = sandbox.read(conditions);
    sandbox.write(conditions, honest.replacen("by linarith", skip, 1));
    build(&sandbox, &out).exits(1).says("A proof was skipped");
}

/// Z3 would refute the condition before Isabelle saw it, so each is offered as a proof by hand.
#[test]
#[ignore = "needs Isabelle"]
fn no_proof_by_hand_certifies_a_wrong_program() {
    let sandbox = Sandbox::with("a.while", WRONG);
    let prove = ["prove", "a.while", "--prover", "isabelle"];
    sandbox.run(&prove).exits(0);
    let stub = sandbox.read(PROOFS);
    let ended = |proof: &str| stub.replace("\n  oops", &format!("\n  {proof}"));
    let after = |items: &str, proof| {
        ended(proof).replace("\nlemma main_", &format!("\n{items}\nlemma main_"))
    };
    let skip = "by (tactic \\<open>ALLGOALS (Skip_Proof.cheat_tac @{context})\\<close>)";
    for (text, said) in [
        (ended("using assms by linarith"), "does not check"),
        (ended("apply (rule ccontr)"), "The proof does not end"),
        (ended("sorry"), "proves nothing"),
        (ended(skip), "could run ML"),
        (
            ended("by simp print_theorems"),
            "does not allow the command",
        ),
        (
            after("axiomatization where cheat: False", "using cheat by simp"),
            "Undefined fact",
        ),
        (
            theory("lemma main_postcondition_x_proof: True by simp"),
            "as it now stands",
        ),
        (
            stub.replace("  shows", "    and cheat: False\n  shows")
                .replace("\n  oops", "\n  using cheat by simp"),
            "as it now stands",
        ),
    ] {
        sandbox.write(PROOFS, text);
        let answer = certify(&sandbox, "a.while").exits(1).says(said);
        assert_eq!(answer.open(), ["postcondition@1"]);
    }
}

/// A definition of the user's may hide a name of HOL's, or of the library's.
#[test]
#[ignore = "needs Isabelle"]
fn no_definition_changes_what_is_proved() {
    let source = "procedure P (X : Natural) with Post => abs X = 0 is begin null; end P;";
    let sandbox = Sandbox::with("p.adb", source);
    let prove = ["prove", "p.adb", "--prover", "isabelle"];
    sandbox.run(&prove).exits(0);
    let hiding = "\ndefinition abs :: \"int => int\" where \"abs x = 0\"\nlemma p_";
    let proofs = sandbox.read("p.proofs/Proofs.thy");
    let proofs = proofs.replace("\nlemma p_", hiding);
    let proofs = proofs.replace("\n  oops", "\n  by (simp add: abs_def)");
    sandbox.write("p.proofs/Proofs.thy", proofs);
    let answer = certify(&sandbox, "p.adb").exits(1);
    let open = answer.says("changes the meaning").open();
    assert!(open.iter().any(|it| it == "postcondition@1"), "{open:?}");
}

#[test]
#[ignore = "needs Isabelle"]
fn a_proof_by_hand_counts_unless_it_rests_on_an_oracle() {
    let tutorial = |name| std::fs::read_to_string(repository(name)).unwrap();
    let sandbox = Sandbox::with("a.while", tutorial("examples/tutorial/thirds.while"));
    let prove = ["prove", "a.while", "--prover", "isabelle"];
    sandbox.run(&prove).exits(0).says("1 to prove");
    let solution = tutorial("examples/tutorial/solution.thy");
    let finished_with = |method: &str| {
        let trivial =
            format!("have trivial: \"(0 :: int) <= 1\" by {method}\n  have real: ?thesis");
        let last = "\n  show ?thesis using trivial by (rule rev_mp) (rule impI, rule real)\nqed\n";
        let proof = solution.replace("show ?thesis", &trivial);
        sandbox.write(PROOFS, proof.trim_end_matches("\nqed\n").to_owned() + last);
        certify(&sandbox, "a.while")
    };
    assert!(list(&finished_with("simp").exits(0).program()["diagnostics"]).is_empty());
    for oracle in ["eval", "normalization"] {
        assert_eq!(finished_with(oracle).exits(1).open().len(), 1);
    }
    let said = sandbox.run(&["certify", "a.while", "--prover", "isabelle"]);
    let said = said.exits(1).says("does not count: it rests on the oracle");
    assert!(!said.stdout.contains("could not prove"), "{said:?}");
}

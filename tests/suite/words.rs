//! Proofs about machine words: what is loaded, what is shown, and what a bad SAT solver costs.
//!
//! The programs that must certify are in `tests/programs/bits`.

use crate::coq;
use crate::support::{Answer, Sandbox, lacks, repository};
use std::process::Command;

fn program(name: &str) -> String {
    repository(&format!("tests/programs/{name}"))
}

/// A function of two words with this postcondition, on line 3, and this result.
fn function(ty: &str, post: &str, result: &str) -> Sandbox {
    let text = format!(
        "with Interfaces; use Interfaces;\n\
         function F (A, B : {ty}) return {ty}\n  with SPARK_Mode, Post => {post}\n\
         is\nbegin\n   return {result};\nend F;\n"
    );
    Sandbox::with("f.adb", text)
}

/// Unit propagation alone does not prove it.
fn lowest_bit() -> Sandbox {
    let post = "(F'Result and (F'Result - 1)) = 0";
    function("Unsigned_16", post, "(A + B) and (not (A + B) + 1)")
}

#[test]
fn a_solver_that_crashes_or_lies_costs_that_proof_alone() {
    if lacks(&["coqc", "cadical"]) {
        return;
    }
    let sandbox = lowest_bit();
    let certify = || sandbox.command(&["certify", "f.adb", "--no-cache", "--format", "json"]);
    Answer::of(&mut certify()).exits(0);
    let scripts = [
        "kill -SEGV $$",
        "echo nonsense; echo s UNSATISFIABLE",
        "echo 0; echo s UNSATISFIABLE",
        "echo 2147483647 -2147483648 0; echo s UNSATISFIABLE",
        "echo s SATISFIABLE; echo v 1 2 3 0",
        // The true proof, with each clause cut down to its first bit.
        "cadical \"$@\" | sed -E 's/^(-?[0-9]+) .* 0$/\\1 0/'",
    ];
    for (place, script) in scripts.iter().enumerate() {
        let solver = sandbox.script(&format!("solver{place}"), script);
        let answer = Answer::of(certify().env("VOUCHSAFE_CADICAL", solver)).exits(1);
        assert_eq!(answer.open(), ["postcondition@3"], "{script}");
        assert!(!answer.stdout.contains("\"refuted\""), "{script}");
    }
    let mut missing = sandbox.command(&["certify", "f.adb", "--no-cache"]);
    Answer::of(missing.env("VOUCHSAFE_CADICAL", "/nonexistent/cadical"))
        .exits(1)
        .says("apt install cadical");
}

#[test]
fn a_product_of_two_long_words_never_reaches_the_solver_as_a_circuit() {
    let sandbox = function(
        "Unsigned_64",
        "F'Result = ((A * B) xor A)",
        "A xor (A * (B or 0))",
    );
    let solver = sandbox.script("solver", "head -n 1 >> problems");
    let mut export = sandbox.command(&["export", "f.adb", "--to", "coq", "--out", "out"]);
    Answer::of(export.env("VOUCHSAFE_CADICAL", solver)).exits(0);
    let problems = std::fs::read_to_string(sandbox.path("problems")).unwrap_or_default();
    for heading in problems.lines() {
        let wires: usize = heading.split(' ').nth(2).unwrap().parse().unwrap();
        assert!(wires < 64 * 64, "{heading}");
    }
    assert!(sandbox.path("out/Lemmas.v").exists());
}

#[test]
fn only_a_proof_that_needs_them_loads_the_laws_or_the_checker() {
    if lacks(&["cadical"]) {
        return;
    }
    let loaded = |sandbox: Sandbox, file: &str| {
        sandbox
            .run(&["export", file, "--to", "coq", "--out", "out"])
            .exits(0);
        ["Words", "Bits"].map(|folder| {
            sandbox
                .path(&format!("out/proof-library/{folder}"))
                .exists()
        })
    };
    let plain = program("algorithms/euclid_gcd.mspark");
    assert_eq!(loaded(Sandbox::new(), &plain), [false, false]);
    let cancels = function("Unsigned_64", "(F'Result xor B) = A", "A xor B");
    assert_eq!(loaded(cancels, "f.adb"), [true, false]);
    assert!(loaded(lowest_bit(), "f.adb")[1]);
}

#[test]
fn an_export_replays_with_coq_alone() {
    if lacks(&["coqc", "make", "cadical"]) {
        return;
    }
    let sandbox = lowest_bit();
    let export = [
        "export",
        "f.adb",
        "--to",
        "coq",
        "--single-file",
        "--out",
        "out",
    ];
    sandbox.run(&export).exits(0);
    assert!(sandbox.read("out/Correct.v").contains("Unpacking.Text 0x"));
    Answer::of(Command::new("make").current_dir(sandbox.path("out"))).exits(0);
}

#[test]
fn a_model_is_a_counterexample_in_the_notation_of_the_source() {
    if lacks(&["coqc", "cadical"]) {
        return;
    }
    // One pair of values in 2^64 fails, so no drawn run would find it.
    let result = "(if Rotate_Left (B, 8) = A then A xor Shift_Right (A, 1) else 0)";
    for (literal, shown) in [
        ("16#B1FB_6198#", "a = 16#DEADBEEF#, b = 16#EFDEADBE#"),
        ("2986041752", "a = 3735928559, b = 4024348094"),
    ] {
        let sandbox = function("Unsigned_32", &format!("F'Result /= {literal}"), result);
        let mut certify = sandbox.command(&["certify", "f.adb"]);
        Answer::of(certify.env("VOUCHSAFE_Z3", "/nonexistent/z3"))
            .exits(1)
            .says("it is not always true")
            .says(shown);
        let inputs = shown.replace(" = ", "=");
        let inputs = inputs.split(", ").flat_map(|input| ["--set", input]);
        let run: Vec<&str> = ["run", "f.adb", "--call", "F"]
            .into_iter()
            .chain(inputs)
            .collect();
        sandbox.run(&run).exits(1);
    }
}

/// 30 branches modulo 1024, each of which adds 1 to `x` or does not.
fn chain(contract: &str) -> Sandbox {
    let branch = |n: usize| {
        let [test, add, next] = [0, 1, 2].map(|step| 2 * n + step);
        format!("{test}: if x < y then {add} else {next}\n{add}: x := x + 1 goto {next}\n")
    };
    let branches: String = (0..30).map(branch).collect();
    Sandbox::with("p.nil", format!("MaxInt :: 1023\n{contract}\n{branches}"))
}

#[test]
fn a_chain_of_thirty_branches_that_wrap_round_certifies() {
    if lacks(&["coqc", "cadical"]) {
        return;
    }
    for (contract, status) in [
        ("PRE x <= y\nPOST x <= y", 0),
        ("PRE x = z\nPOST x - z <= 30", 0),
        ("PRE x = z\nPOST x - z <= 29", 1),
    ] {
        let certify = ["certify", "p.nil", "--timeout", "120"];
        chain(contract).run(&certify).exits(status);
    }
}

#[test]
fn the_tactic_works() {
    if !lacks(&["coqc"]) {
        coq::check(include_str!("../automation/Words.v"));
    }
}

//! Counterexamples, and warnings of vacuity.

use crate::support::{Answer, Sandbox, lacks, list, place, repository};
use serde_json::{Value, json};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

fn the_open_condition(answer: &Answer) -> Value {
    let program = answer.program();
    let open: Vec<&Value> = list(&program["conditions"])
        .iter()
        .filter(|condition| condition["status"] != "proved")
        .collect();
    assert_eq!(open.len(), 1, "{program}");
    open[0].clone()
}

fn certify_with(z3: &str, sandbox: &Sandbox) -> Answer {
    Answer::of(
        sandbox
            .command(&["certify", "a.mspark", "--format", "json"])
            .env("VOUCHSAFE_Z3", sandbox.path(z3)),
    )
}

#[test]
fn the_printed_command_reproduces_the_failure() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let source =
        "types\n type Day is (Mon, Tue);\n type Word is array (Day) of Character;\nsubprograms
        procedure Check (W : Word; D : Day; N : Integer) is\n Coin : Boolean;\n begin\n havoc Coin;
        assert not (Coin and D = Tue and W (D) = ''' and N = 123_456);\n end Check;\nend;";
    let sandbox = Sandbox::with("-it's $(odd).txt", source);
    let open = the_open_condition(
        &sandbox
            .run(&[
                "certify",
                "--format=json",
                "--lang=mspark",
                "--",
                "-it's $(odd).txt",
            ])
            .exits(1),
    );
    assert_eq!(
        (
            &open["confirmed"],
            &open["counterexample"]["d"],
            &open["counterexample"]["n"]
        ),
        (&json!(true), &json!("Tue"), &json!("123456"))
    );
    let script = format!(
        "vouchsafe() {{ \"$0\" \"$@\"; }}; {} --format json",
        open["command"].as_str().unwrap()
    );
    let run = Answer::of(
        Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_vouchsafe")])
            .current_dir(sandbox.path("")),
    );
    assert_eq!(place(&run.exits(1).value()["failure"]), place(&open));
}

#[test]
fn an_unconfirmed_counterexample_names_what_may_be_too_weak() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    for (file, suspect) in [
        ("move_stock", "this invariant may be too weak"),
        ("postage", "the contract of `"),
    ] {
        let path = repository(&format!("tests/programs/basics/{file}.mspark"));
        let open = the_open_condition(
            &Sandbox::new()
                .json(&["certify", &path])
                .exits(1)
                .says(suspect),
        );
        assert_eq!(
            (&open["status"], &open["confirmed"]),
            (&json!("refuted"), &json!(false))
        );
    }
}

#[test]
fn a_run_refutes_without_z3() {
    if lacks(&["coqc"]) {
        return;
    }
    let open = the_open_condition(
        &certify_with("none", &Sandbox::with("a.mspark", super::WRONG)).exits(1),
    );
    assert_eq!(
        (&open["counterexample"], &open["confirmed"]),
        (&json!({ "n": "0" }), &json!(true))
    );
}

#[test]
fn a_solver_that_lies_refutes_no_true_condition() {
    if lacks(&["coqc"]) {
        return;
    }
    let source = "variables\n X, Y : in Positive;\nexecute\n assert X * X /= 2 * Y * Y;\nend;";
    let sandbox = Sandbox::with("a.mspark", source);
    let liar = r#"#!/bin/sh
        while read -r line; do case "$line" in
          *check-sat*) echo sat;; *get-value*) echo '((x 3) (y 2))';; *echo*) echo "$line" | cut -d '"' -f 2;;
        esac; done"#;
    sandbox.write("liar", liar);
    std::fs::set_permissions(sandbox.path("liar"), PermissionsExt::from_mode(0o755)).unwrap();
    assert_eq!(
        the_open_condition(&certify_with("liar", &sandbox).exits(1))["status"],
        "unproved"
    );
}

const ASSUMPTIONS: &str = "types
   subtype Index is Integer range 1 .. 10;
   type Row is array (Index) of Index;
subprograms
   procedure Beyond (N : Index) is pre N > 50 begin null; end Beyond;
   procedure Undefined (A : Row) is pre (for all K in Index => A (K) <= A (K + 1)) begin null; end Undefined;
   procedure Unguarded (X, Y : Integer) is pre X / Y > 0 begin null; end Unguarded;
   procedure Guarded (X, Y : Integer) is pre Y /= 0 and X / Y > 0 begin null; end Guarded;
   procedure Sorted (A : Row; N : Index) is pre (for all K in 1 .. N - 1 => A (K) < A (K + 1)) begin null; end Sorted;
   procedure Rare (N : Integer) is pre N = 123_456 begin null; end Rare;
   procedure Idle (N : Index) is pre N < 5 begin while N > 7 invariant N < 5 loop null; end loop; end Idle;
   procedure Odd (X, Y : Integer) is pre 2 * X = 2 * Y + 1 begin null; end Odd;
end;";

fn vacuous_lines(answer: &Answer) -> Vec<u64> {
    let program = answer.program();
    let warnings = list(&program["diagnostics"])
        .iter()
        .filter(|diagnostic| diagnostic["code"] == "vacuous");
    let mut lines: Vec<u64> = warnings
        .map(|warning| warning["line"].as_u64().unwrap())
        .collect();
    lines.dedup();
    lines
}

#[test]
fn assumptions_that_shut_states_out_draw_warnings() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let sandbox = Sandbox::with("a.mspark", ASSUMPTIONS);
    for answer in [
        certify_with("none", &sandbox),
        sandbox.json(&["certify", "a.mspark"]),
    ] {
        assert_eq!(vacuous_lines(&answer.exits(0)), [5, 6, 7, 11, 12]);
    }
}

const CONTRACTS: &str = "package A is
   G : Integer := 0;
   subtype Digit is Integer range 0 .. 9;
   procedure Unwritten with Import, Global => (Input => G), Pre => G < 9, Post => G = G'Old + 1;
   procedure Written with Import, Global => (In_Out => G), Pre => G < 9, Post => G = G'Old + 1;
   procedure Step (D : in out Digit) with Import, Global => null, Post => D = D'Old + 1;
   procedure Room (D : in out Digit) with Import, Global => null, Pre => D < 9, Post => D > D'Old;
   function Large return Digit with Import, Global => null, Post => Large'Result > 9;
   function Less (D : Digit) return Digit with Import, Global => null, Post => Less'Result <= D;
   function Twice (D : Digit) return Digit with Import, Global => null, Pre => D in 1 .. 5,
      Post => Twice'Result = 2 * D;
end A;";

#[test]
fn a_contract_that_no_body_can_meet_draws_a_warning() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let sandbox = Sandbox::with("a.ads", CONTRACTS);
    let answer = sandbox.json(&["certify", "a.ads"]).exits(0);
    assert_eq!(vacuous_lines(&answer), [4, 6, 8, 11]);
    answer.says("no body of `Twice` can meet this postcondition when `D` is 5 on entry");
    // Only Z3 finds a start that lies inside the types.
    let mut without_z3 = sandbox.command(&["certify", "a.ads", "--format", "json"]);
    let answer = Answer::of(without_z3.env("VOUCHSAFE_Z3", "none"));
    assert_eq!(vacuous_lines(&answer), [4, 6, 8]);
}

#[test]
fn a_precondition_that_hides_a_failing_initial_value_draws_a_warning() {
    if lacks(&["coqc"]) {
        return;
    }
    for (value, pre, lines) in [
        ("Positive (X)", "Y < 100", &[2][..]),
        ("Positive (X)", "Z < 100", &[2]),
        ("100 / X", "Y < 100", &[2]),
        ("Positive (X)", "X > 0 and Y < 100", &[]),
    ] {
        let text = format!(
            "variables X : in Integer;\nY : Integer := {value};\nZ : Integer := Y;\n\
             execute pre {pre} null; end;"
        );
        let answer = Sandbox::with("a.mspark", &text)
            .json(&["certify", "a.mspark"])
            .exits(0);
        assert_eq!(vacuous_lines(&answer), lines, "{text}");
        assert_eq!(
            answer.stdout.contains("initial value of `Y`"),
            !lines.is_empty()
        );
    }
}

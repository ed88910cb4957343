//! mini-NIL. Its programs with known verdicts are in `tests/programs/nil`.

mod against_provers;
pub mod random;

use crate::support::{Answer, Sandbox, list, place, repository};
use serde_json::{Value, json};

const PREAMBLE: &str = "MaxInt :: 7; VAR x : [0..7]; VAR y : [0..3]; ARRAY a[1] : [0..5];\n";

fn run(body: &str, inputs: &[&str]) -> Value {
    let inputs = inputs.iter().flat_map(|input| ["--set", input]);
    let arguments: Vec<&str> = ["run", "p.nil"].into_iter().chain(inputs).collect();
    Sandbox::with("p.nil", format!("{PREAMBLE}{body}"))
        .json(&arguments)
        .value()
}

/// How a run ends when `a[0]` is 1 and `a[1]` is undefined.
fn ending(body: &str) -> String {
    let result = run(body, &["x=0", "y=0", "a=(1, ?)"]);
    match result["outcome"].as_str().unwrap() {
        "failed" => place(&result["failure"]),
        outcome => outcome.to_owned(),
    }
}

#[test]
fn mistakes_are_rejected_at_their_place() {
    let whole = [
        ("MaxInt :: 1", "1:11", "greater than 1"),
        ("VAR x : [0..1]", "1:1", "`MaxInt`"),
        (
            "MaxInt :: 3\nVAR x : [0..4]",
            "2:13",
            "greater than `MaxInt`",
        ),
        ("MaxInt :: 3\nVAR x : [1..2]", "2:9", "start at 0"),
        (
            "MaxInt :: 3\nARRAY a[4] : [0..2]",
            "2:9",
            "greater than `MaxInt`",
        ),
        (
            "MaxInt :: 3\nVAR x : [0..1]\nARRAY x[1] : [0..1]",
            "3:7",
            "declared twice",
        ),
        ("MaxInt :: 3\n0: a[0] := 1 goto 1", "2:4", "not declared"),
    ];
    let deep = format!("0: x := {}0{} goto 1", "a[".repeat(30), "]".repeat(30));
    let bodies = [
        ("0: z := 1 goto 1", "2:4", "not declared"),
        ("0: x := a goto 1", "2:9", "one index"),
        ("0: x[0] := 1 goto 1", "2:4", "no index"),
        ("POST forall a. a[0] = 1", "2:16", "quantified"),
        ("POST (forall k. k = 1) & k = 1", "2:26", "not declared"),
        (
            "0: if defined(a[0]) then 1 else 2",
            "2:7",
            "not in a condition",
        ),
        (
            "0: if x = 1 -> y = 1 then 1 else 2",
            "2:13",
            "not in a condition",
        ),
        ("0: goto 1\n0: goto 2", "3:1", "two operators"),
        ("INV 9: true\n0: goto 1", "2:8", "does not have"),
        ("0: goto 1\n5: goto 6\n6: goto 5", "3:1", "no `INV`"),
        ("0: goto 99999999999999999999", "2:9", "no label may exceed"),
        ("0: x := x * 2 goto 1", "2:11", "expected"),
        (&deep, "2:43", "nest"),
    ];
    let whole = whole.map(|(text, at, words)| (text.to_owned(), at, words));
    for (text, at, words) in whole
        .into_iter()
        .chain(bodies.map(|(body, at, words)| (format!("{PREAMBLE}{body}"), at, words)))
    {
        let program = Sandbox::with("p.nil", &text)
            .json(&["check", "p.nil"])
            .exits(2)
            .program();
        let error = list(&program["diagnostics"])
            .iter()
            .find(|found| found["severity"] == "error")
            .unwrap();
        assert_eq!(
            format!("{}:{}", error["line"], error["column"]),
            at,
            "{text}\n{error}"
        );
        assert!(
            error["message"].as_str().unwrap().contains(words),
            "{text}\n{error}"
        );
    }
}

#[test]
fn a_mistyped_label_is_warned_of() {
    let sandbox = Sandbox::with("p.nil", format!("{PREAMBLE}0: goto 11\n1: x := 0 goto 2"));
    sandbox
        .run(&["check", "p.nil"])
        .exits(0)
        .says("no path from the label 0 leads to the label 1");
}

#[test]
fn pasted_symbols_are_read() {
    assert_eq!(
        ending(
            "POST ∀k. k ≤ 0 ⇒ ¬(a[k] ≠ 1) ∧ (x ≥ 1 ∨ (∃j. j = x − 1) ⇔ true)\n0: goto {1, 2}\n2: goto ∅"
        ),
        "finished"
    );
}

#[test]
fn indefinite_values_fail_only_where_the_paper_says() {
    for failing in [
        "x := a[1]",
        "x := a[2]",
        "y := 4",
        "y := 0 - 1",
        "a[2] := 0",
        "a[a[1]] := 0",
    ] {
        assert_eq!(
            ending(&format!("0: {failing} goto 1")),
            "indefinite@2",
            "{failing}"
        );
        assert_eq!(
            ending(&format!("0: {failing} goto {{}}")),
            "indefinite@2",
            "{failing}"
        );
    }
    assert_eq!(
        ending("0: if x = 0 | a[1] < 1 then 1 else 1"),
        "indefinite@2"
    );
    assert_eq!(
        ending("0: if a[1] = a[7] + 1 & a[1] <> 0 then 1 else {}"),
        "finished"
    );
    assert_eq!(ending("POST !(a[1] < 1) & !(a[1] >= 1)"), "finished");
    assert_eq!(
        run("0: a[0] := 6 goto 1", &["x=0", "y=0", "a=(1, 2)"])["state"]["a"],
        "(?, 2)"
    );
}

#[test]
fn a_run_explores_the_choices() {
    let guess =
        "INV 0: true\n0: goto {1, 2}\n1: x := x + 1 goto 0\n2: if x + x = 6 & x > 3 then 3 else {}";
    assert_eq!(
        run(guess, &["x=0", "y=0", "a=(?, ?)"])["state"],
        json!({"x": "7", "y": "0", "a": "(?, ?)"})
    );
    assert_eq!(
        ending("0: goto {9, 1}\n1: goto 2\n2: y := 7 goto 9"),
        "indefinite@4"
    );
    assert_eq!(
        ending("0: goto {1, 2}\n1: goto {}\n2: if x = 0 then {} else 3"),
        "lost_control"
    );
    assert_eq!(
        ending("INV 0: true\n0: x := x + 1 goto {0, 1}\n1: goto 0"),
        "out_of_steps"
    );
    assert_eq!(
        ending("INV 0: x < 3\n0: x := x + 1 goto 0"),
        "invariant_kept@2"
    );
    assert_eq!(
        ending("INV 0: x < 3\nINV 1: true\n0: x := x + 1 goto 1\n1: goto 0"),
        "invariant_entry@2"
    );
    assert_eq!(ending("PRE defined(a[1])"), "precondition@2");
}

#[test]
fn a_guarded_quantifier_is_run_only_as_far_as_its_guard() {
    let text = "MaxInt :: 18446744073709551615 ARRAY a[1] : [0..9] POST forall i, j. i < 2 & j < 2 -> a[i] = a[j]";
    Sandbox::with("p.nil", text)
        .run(&["run", "p.nil", "--set", "a=(4, 4)"])
        .exits(0);
    Sandbox::with("p.nil", text)
        .run(&["run", "p.nil", "--set", "a=(4, 5)"])
        .exits(1)
        .says("postcondition");
}

#[test]
fn transformed_programs_are_read_again_and_run() {
    let sandbox = Sandbox::with(
        "p.nil",
        "MaxInt :: 7 ARRAY a[1] : [0..5] VAR x : [0..3] 0: x := a[x] + 1 goto 1",
    );
    sandbox.write(
        "kernel.nil",
        sandbox
            .run(&["transform", "p.nil", "--to", "kernel"])
            .exits(0)
            .stdout,
    );
    assert!(!sandbox.read("kernel.nil").contains("VAR"));
    let run = |a_1: &str| -> Answer {
        let inputs = [
            "x=1",
            "a_0=0",
            "a_0_defined=0",
            a_1,
            "a_1_defined=1",
            "value1=0",
            "found1=0",
            "indefinite=0",
        ];
        sandbox.run(
            &["run", "kernel.nil"]
                .into_iter()
                .chain(inputs.into_iter().flat_map(|input| ["--set", input]))
                .collect::<Vec<_>>(),
        )
    };
    run("a_1=2").exits(0).says("x = 3");
    run("a_1=3").exits(1);
    assert_eq!(
        sandbox
            .run(&["transform", "kernel.nil", "--to", "kernel"])
            .exits(0)
            .stdout,
        sandbox.read("kernel.nil")
    );
}

#[test]
fn what_is_too_large_or_no_mini_nil_is_refused() {
    let text = "MaxInt :: 4294967295 ARRAY a[5000] : [0..1] PRE forall k. k + k <> x POST x > 0";
    let sandbox = Sandbox::with("p.nil", text);
    sandbox
        .run(&["transform", "p.nil", "--to", "array-free"])
        .exits(2)
        .says("more than 1024 elements");
    sandbox
        .run(&["export", "p.nil", "--to", "dimacs", "--out", "out"])
        .exits(2)
        .says("more than 2000000 gates");
    let other = repository("examples/sum.mspark");
    sandbox
        .run(&["transform", &other, "--to", "simple"])
        .exits(2)
        .says("only for mini-NIL");
    sandbox
        .run(&["export", &other, "--to", "dimacs", "--out", "out"])
        .exits(2)
        .says("only mini-NIL");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn conditions_grow_with_the_branches_and_not_with_the_paths() {
    let diamond = |n: usize| {
        format!(
            "{0}: if x < y then {1} else {2}\n{1}: x := x + 1 goto {2}\n",
            2 * n,
            2 * n + 1,
            2 * n + 2
        )
    };
    let ladder = |n: usize| format!("{n}: x := x + 1 goto {{{}, {}}}\n", n + 1, n + 2);
    for step in [&diamond as &dyn Fn(usize) -> String, &ladder] {
        let size = |count: usize| {
            let sandbox = Sandbox::with(
                "p.nil",
                format!(
                    "{PREAMBLE}POST x <> 3\n{}",
                    (0..count).map(step).collect::<String>()
                ),
            );
            sandbox
                .run(&["export", "p.nil", "--to", "smtlib", "--out", "out"])
                .exits(0);
            sandbox.read("out/start_postcondition_x.smt2").len()
        };
        assert!(size(40) < 3 * size(20));
    }
}

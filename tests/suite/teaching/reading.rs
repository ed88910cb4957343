//! What a `.while` file means, and which ones are refused.

use crate::support::{Answer, Sandbox, lacks, list, repository};

/// The value of `x` after a run from zeros.
fn x_after(source: &str) -> String {
    let state = Sandbox::with("a.while", source)
        .json(&["run", "a.while"])
        .exits(0)
        .value();
    state["state"]["x"].as_str().unwrap().to_owned()
}

fn check(source: &str) -> Answer {
    Sandbox::with("a.while", source).run(&["check", "a.while"])
}

#[test]
fn operators_group_and_round_as_documented() {
    for (expression, value) in [
        ("-2 ^ 2", "-4"),
        ("2 ^ 3 ^ 2", "64"),
        ("0 ^ 0", "1"),
        ("7 - 2 - 1", "4"),
        ("2 * -3 + 1", "-5"),
        ("-7 / 2", "-4"),
        ("7 % -2", "-1"),
    ] {
        assert_eq!(
            x_after(&format!("x := {expression}")),
            value,
            "{expression}"
        );
    }
    for (formula, value) in [
        ("!1 = 2 && false", "0"),
        ("true || true && false", "1"),
        ("true || 1 / 0 = 1", "1"),
    ] {
        assert_eq!(
            x_after(&format!("if {formula} then x := 1 else x := 0")),
            value,
            "{formula}"
        );
    }
    assert_eq!(x_after("assert false => false => false; x := 1"), "1");
}

#[test]
fn commands_group_as_documented() {
    assert_eq!(x_after("while x < 3 do x := x + 1; x := 10 * x"), "30");
    assert_eq!(
        x_after("if true then if false then x := 1 else x := 2"),
        "2"
    );
    assert_eq!(
        x_after("if false then x = 1; else x = 2; { x = x + 1; } { x := x * 2 } {x = 6}"),
        "6"
    );
    assert_eq!(x_after("if true then x := 1 else x := 2 or x := 3"), "1");
    assert_eq!(
        x_after("var y := 2; proc p is { x := y } var y := y + 1; call p"),
        "3"
    );
    assert_eq!(
        x_after("variants := 1; done := variants; order := done; x := order"),
        "1"
    );
}

#[test]
fn mistakes_are_refused_where_they_stand() {
    for (source, place, message) in [
        ("x := 1\ny := 2", "1:7", "expected `;`"),
        ("x := 1 +", "1:9", "expected"),
        ("x := 1;\n{x = 1}\ny := 2", "2:1", "write `assert`"),
        (
            "if true then {x = 1} else skip",
            "1:14",
            "end its assignment with `;`",
        ),
        ("x := 1 < 2", "1:6", "expected a number"),
        ("while x do skip", "1:7", "this is a number"),
        ("assert 0 <= x <= 1", "1:8", "do not chain"),
        ("if forall k. k = x then skip", "1:4", "not in a test"),
        (
            "while x > 0 {true} variant x do variant x skip",
            "1:33",
            "has a variant already",
        ),
        ("{?} skip", "1:2", "precondition is left as an exercise"),
        (
            "proc reset is skip;\ncall resett",
            "2:1",
            "did you mean `reset`?",
        ),
        (
            "proc p is skip;\nproc p is skip;\ncall p",
            "2:6",
            "already a procedure",
        ),
        (
            "proc p {true} {true} is call q;\nproc q is call p;\ncall p",
            "2:6",
            "`q` is recursive",
        ),
    ] {
        check(source)
            .exits(2)
            .says(&format!("a.while:{place}"))
            .says(message);
    }
}

#[test]
fn a_procedure_that_is_never_verified_is_pointed_out() {
    check("proc p is abort; skip")
        .exits(0)
        .says("nothing is proved of it");
}

#[test]
fn inlining_and_nesting_have_limits() {
    let doubling: String = (0..60)
        .map(|n| format!("proc p{} is {{ call p{n}; call p{n} }};\n", n + 1))
        .collect();
    check(&format!("proc p0 is skip;\n{doubling}call p60"))
        .exits(2)
        .says("a contract");
    check(&format!(
        "x := {}1{}",
        "(".repeat(100_000),
        ")".repeat(100_000)
    ))
    .exits(2)
    .says("nested too deeply");
    check(&format!("{}x := 1{}", "{".repeat(200), "}".repeat(200))).exits(0);
}

#[test]
fn the_examples_certify_with_termination() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let report = Sandbox::new()
        .json(&["certify", "--total", &repository("examples/while")])
        .exits(0)
        .value();
    assert!(list(&report["programs"]).len() >= 4);
}

//! `run --trace small` and `run --trace big`.

use crate::support::{Answer, Sandbox};

fn traced(style: &str, source: &str, more: &[&str]) -> Answer {
    Sandbox::with("a.while", source).run(&[&["run", "a.while", "--trace", style], more].concat())
}

#[test]
fn small_steps_follow_the_worked_example_of_the_slides() {
    traced(
        "small",
        "r := (foo + 2) * (bar + 1)",
        &["--set", "foo=4", "--set", "bar=3"],
    )
    .exits(0)
    .says(
        "  ⟨r := (foo + 2) * (bar + 1), [r ↦ 0, foo ↦ 4, bar ↦ 3]⟩
⟹ ⟨r := (4 + 2) * (bar + 1), [r ↦ 0, foo ↦ 4, bar ↦ 3]⟩   (assign-1, mul-l, add-l, var)
⟹ ⟨r := 6 * (bar + 1), [r ↦ 0, foo ↦ 4, bar ↦ 3]⟩   (assign-1, mul-l, add)
⟹ ⟨r := 6 * (3 + 1), [r ↦ 0, foo ↦ 4, bar ↦ 3]⟩   (assign-1, mul-r, add-l, var)
⟹ ⟨r := 6 * 4, [r ↦ 0, foo ↦ 4, bar ↦ 3]⟩   (assign-1, mul-r, add)
⟹ ⟨r := 24, [r ↦ 0, foo ↦ 4, bar ↦ 3]⟩   (assign-1, mul)
⟹ ⟨skip, [r ↦ 24, foo ↦ 4, bar ↦ 3]⟩   (assign-2)
",
    );
}

#[test]
fn a_loop_unfolds_into_a_conditional() {
    traced("small", "while x < 1 do x := 1", &[]).exits(0).says(
        "⟹ ⟨if x < 1 then {x := 1; while x < 1 do x := 1} else skip, [x ↦ 0]⟩   (while)
⟹ ⟨x := 1; while x < 1 do x := 1, [x ↦ 0]⟩   (if-then)
⟹ ⟨skip; while x < 1 do x := 1, [x ↦ 1]⟩   (seq, assign-2)
⟹ ⟨while x < 1 do x := 1, [x ↦ 1]⟩   (seq-skip)
",
    );
}

#[test]
fn the_derivation_tree_has_every_premise() {
    traced(
        "big",
        "while x < 1 do { skip or x := 1 }",
        &["--choices", "0"],
    )
    .exits(0)
    .says(
        "s0 = [x ↦ 0]
⟨while x < 1 do {skip or x := 1}, s0⟩ ⇝ s1   (while-true)
│ ⟨x < 1, s0⟩ ⇝ true   (lt)
│ │ ⟨x, s0⟩ ⇝ 0   (var)
│ │ ⟨1, s0⟩ ⇝ 1   (int)
│ ⟨skip or x := 1, s0⟩ ⇝ s1   (ndet-r)
│ │ ⟨x := 1, s0⟩ ⇝ s1 = s0[x ↦ 1]   (assign)
│ │ │ ⟨1, s0⟩ ⇝ 1   (int)
│ ⟨while x < 1 do {skip or x := 1}, s1⟩ ⇝ s1   (while-false)
│ │ ⟨x < 1, s1⟩ ⇝ false   (lt)
│ │ │ ⟨x, s1⟩ ⇝ 1   (var)
│ │ │ ⟨1, s1⟩ ⇝ 1   (int)
s1 = [x ↦ 1]
",
    );
}

#[test]
fn a_failure_ends_the_trace_and_names_its_rule() {
    traced("small", "abort; x := 1", &[])
        .exits(1)
        .says("⟹ ⟨skip, ⊥⟩   (seq, abort)");
    traced("small", "x := 1 / x", &[])
        .exits(1)
        .says("(assign-1, div: it is undefined)");
    traced("big", "x := 1 / x", &[])
        .exits(1)
        .says("│ ⟨1 / x, s0⟩ ⇝ ⊥   (div)");
    traced("big", "while x < 2 {true} variant x do x := x + 1", &[])
        .exits(1)
        .says("the variant does not fall");
}

#[test]
fn an_endless_run_is_cut_at_the_limit() {
    for style in ["small", "big"] {
        let answer = traced(
            style,
            "while true do skip",
            &["--trace-limit", "7", "--steps", "100"],
        );
        assert_eq!(
            answer
                .says("at its limit of 7")
                .stdout
                .matches("   (")
                .count(),
            7
        );
    }
    traced(
        "big",
        "while true do skip",
        &["--trace-limit", "999999999", "--steps", "100"],
    )
    .says("nested too deeply");
}

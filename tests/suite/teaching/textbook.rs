//! The theories of a While program, and `--textbook`.

use super::library::coqc;
use crate::support::{Answer, Sandbox, lacks, repository};

/// Every construct, and names that Coq or the library has a use for.
const EVERYTHING: &str = "\
{fix >= 0 && Z = fix && (forall fix. fix < 0 => fix < Z)}
var source := -1;
proc main {source < 0} {source > 0} is source := 0 - source;
proc Skip is { assert source = 1 || source != 1; call main or source := 2 ^ 2 % 3 };
call Skip;
z := 0;
while z < fix / 1 {0 <= z && z <= fix && source > 0} variant 0, fix / 1 - z do
  if !(z < 0) then z := z + 1 else abort;
{ skip; { seq_rule := -(-z); skip } }
{seq_rule = fix && (source > 0 <=> true)}
";

/// Exports with no proof plans, which these tests have no use for.
fn exported(source: &str) -> Sandbox {
    let sandbox = Sandbox::with("a.while", source);
    let mut export = sandbox.command(&[
        "export",
        "--textbook",
        "a.while",
        "--to",
        "coq",
        "--out",
        "A",
    ]);
    Answer::of(export.env("VOUCHSAFE_Z3", "absent")).exits(0);
    sandbox
}

/// What Coq says of the derivation.
fn derived(sandbox: &Sandbox) -> Answer {
    coqc(sandbox, &["-R", "A", "A", "A/Program.v"]).exits(0);
    coqc(sandbox, &["-R", "A", "A", "A/Derivation.v"]).exits(0)
}

#[test]
fn a_loop_keeps_only_its_invariant() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let source = std::fs::read_to_string(repository("examples/while/long_division.while")).unwrap();
    let sandbox = Sandbox::with("a.while", &source);
    assert_eq!(
        sandbox
            .json(&["certify", "--textbook", "a.while"])
            .exits(1)
            .open(),
        ["variant@8"]
    );
    sandbox.write(
        "a.while",
        source.replace("rest >= 0}", "rest >= 0 && divisor > 0}"),
    );
    sandbox.json(&["certify", "--textbook", "a.while"]).exits(0);
}

#[test]
fn the_theorem_is_about_the_while_tree() {
    let theorem = "Theorem correct : While.Statement.totally_correct Program.source.";
    assert!(exported(EVERYTHING).read("A/Correct.v").contains(theorem));
    assert!(
        exported("while true do skip")
            .read("A/Correct.v")
            .contains(&theorem.replace("totally", "partially"))
    );
    if !lacks(&["coqc", "z3"]) {
        // Coq reads a long sequence in pieces.
        let long = EVERYTHING.replace("z := 0;", &"z := 0; skip; ".repeat(250));
        Sandbox::with("a.while", long)
            .run(&["certify", "--total", "a.while"])
            .exits(0);
    }
}

#[test]
fn the_derivation_applies_each_rule_and_checks() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let sandbox = exported(EVERYTHING);
    let text = sandbox.read("A/Derivation.v");
    for rule in [
        "assign", "seq", "if", "or", "variant", "call", "contract", "assert", "abort", "skip",
    ] {
        assert!(
            text.contains(&format!("apply {rule}_rule"))
                || text.contains(&format!("apply ({rule}_rule")),
            "{rule}"
        );
    }
    derived(&sandbox).says("derived\n     : {{");
}

#[test]
fn a_wrong_program_is_derived_from_a_condition_that_stays_open() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let sandbox = exported("{n >= 0} i := 0; while i < n {i >= 0} do i := i + 1 {i = n}");
    assert!(
        sandbox
            .read("A/Derivation.v")
            .contains("<( i >= 0 && !(i < n)\n  |= i = n )>")
    );
    derived(&sandbox).says(": exit_condition ->");
}

#[test]
fn where_there_is_no_derivation_the_file_says_why() {
    let branches = "if x > 0 then x := x - 1 else y := x; ".repeat(14) + "{x > y}";
    for (source, why) in [
        ("proc p {true} {true} is call p; call p", "p is recursive"),
        (&branches, "too large"),
    ] {
        assert!(exported(source).read("A/Derivation.v").contains(why));
    }
}

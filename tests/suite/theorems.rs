//! What the final theorem says of a program with assumptions or missing bodies.

use crate::cache::watched;
use crate::export::{export, make};
use crate::support::{Answer, Sandbox, lacks, list};
use std::process::Command;

const ASSUME: &str = "pragma Assume (X < 100);";
const IMPORT: &str = "procedure Far (Y : out Integer) with Import, Global => null, Post => Y < 9;";
const ENDLESS: &str = "while X < 0 loop null; end loop;";

fn unit(declarations: &str, statements: &str) -> String {
    format!(
        "procedure Unit (X : in out Integer) is\n{declarations}\nbegin\n{statements}\n\
         X := X + 1;\nend Unit;\n"
    )
}

#[test]
fn the_statement_is_one_definition_applied_to_the_program() {
    if lacks(&["coqc"]) {
        return;
    }
    let both = format!("Far (X); {ASSUME}");
    for (declarations, statements, suffix, assumed) in [
        ("", ASSUME, "_up_to_assumptions", 1),
        (IMPORT, "Far (X);", "_given_bodies", 1),
        (IMPORT, &both, "_up_to_assumptions_given_bodies", 2),
    ] {
        for (last, strength) in [("", "totally_correct"), (ENDLESS, "correct")] {
            let text = unit(declarations, &format!("{statements} {last}"));
            let sandbox = Sandbox::with("unit.adb", text);
            let (answer, sent) = watched(
                &sandbox,
                &["certify", "unit.adb", "--no-cache", "--format", "json"],
            );
            let program = answer.exits(0).program();
            assert_eq!(program["theorem"], "Unit.Correct.correct_as_assumed");
            assert_eq!(list(&program["assumptions"]).len(), assumed, "{program}");
            for expected in [
                &format!(
                    "Theorem correct_as_assumed :\n  \
                     Vouchsafe.Core.Correctness.{strength}{suffix} Program.program.\n"
                ),
                "Print Assumptions correct_as_assumed.",
                "Corollary correct :",
            ] {
                assert!(sent.contains(expected), "`{expected}` is not in:\n{sent}");
            }
        }
    }
}

#[test]
fn a_remembered_subprogram_adds_no_premise() {
    if lacks(&["coqc"]) {
        return;
    }
    // The type makes the helper one that no earlier run of the tests has cached.
    let helper = format!(
        "{IMPORT} type Own is range 0 .. {};\n\
         procedure Clear (Y : out Own) is begin Y := 0; end Clear;",
        fastrand::u32(1..1 << 31)
    );
    let sandbox = Sandbox::with("unit.adb", unit(&helper, ASSUME));
    watched(&sandbox, &["certify", "unit.adb"]).0.exits(0);
    sandbox.write("unit.adb", unit(&helper, "pragma Assume (X < 99);"));
    let (answer, sent) = watched(&sandbox, &["certify", "unit.adb"]);
    answer.exits(0);
    assert!(
        sent.contains("clear'correct : forall bodies, verified"),
        "{sent}"
    );
    assert!(
        sent.contains("correct_as_assumed :\n  Vouchsafe.Core."),
        "{sent}"
    );
}

/// A reader's own theory about the export, which rests on the reported theorem alone.
const READER: &str = "
From Vouchsafe Require Import Core.Correctness.
From Unit Require Program Correct.

Theorem no_overflow bodies s :
  let P := Program.program bodies in
  (forall p, body_missing Program.program p ->
             meets_contract_up_to_assumptions P p /\\ terminates P p) ->
  may_start P Program.unit s ->
  ~ runs P Program.unit s (Failed Overflow).
Proof.
  intros P supposed start run.
  destruct (Correct.correct_as_assumed bodies supposed) as [(_ & _ & contracts) _].
  now destruct (contracts _ _ _ start run) as [| (t & [=] & _)].
Qed.

Theorem own_body_is_not_supposed : ~ body_missing Program.program Program.unit.
Proof. intros missing. discriminate (missing (fun _ => Skip)). Qed.
";

#[test]
fn an_export_proves_something_of_the_runs_whose_assumptions_hold() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let sandbox = Sandbox::with("unit.adb", unit(IMPORT, ASSUME));
    export(&sandbox, "unit.adb", &[]);
    make(&sandbox)
        .exits(0)
        .says("Proved: Unit.Correct.correct_as_assumed");
    sandbox.write("out/Reader.v", READER);
    let mut coqc = Command::new("timeout");
    coqc.args("120 coqc -R . Unit -Q proof-library Vouchsafe Reader.v".split(' '));
    Answer::of(coqc.current_dir(sandbox.path("out"))).exits(0);
}

#[test]
fn every_format_lists_the_assumptions() {
    if lacks(&["coqc"]) {
        return;
    }
    let sandbox = Sandbox::with("unit.adb", unit(IMPORT, ASSUME));
    for format in ["human", "json", "junit", "sarif"] {
        sandbox
            .run(&["certify", "unit.adb", "--format", format])
            .exits(0)
            .says("Far meets its contract")
            .says("unit.adb:4: pragma Assume");
    }
}

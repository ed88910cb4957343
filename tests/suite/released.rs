//! What users wrote against the first release must keep working.
//!
//! `certify` passes over a broken proof that the automation makes needless. An export does not:
//! it takes every finished proof as it stands, so `make` compiles it against today's condition.

use crate::export::{export, make};
use crate::support::{Answer, Sandbox, lacks, repository};
use std::process::Command;

/// A theory that loads modules and cites names from where they stood then.
const OLD_NAMES: &str = "
From Vouchsafe Require Import Core.Base Automation.Between Logic.Termination Generator.Join.
Check (member_spec, Base.member_spec, Base.find 0 Base.Leaf, Core.Base.tabulate [(xH, 0)]).
Check (all_between, Automation.Between.all_between, Automation.Between.some_between_spec).
Check (assumptions_hold, partial_soundness, total_soundness, program_totally_correct, @Supposed).
";

/// One folder serves all programs, so that the library is built once.
#[test]
fn stored_proofs_prove_the_conditions_of_today() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for (program, proofs) in [("fifth_power.adb", 1), ("modular_power.mspark", 2)] {
        let path = repository(&format!("tests/programs/released/{program}"));
        export(&sandbox, &path, &[]);
        // A lemma whose condition had another name now would be left out in silence.
        let used = sandbox
            .read("out/Lemmas.v")
            .matches("exact Proofs.")
            .count();
        assert_eq!(used, proofs, "{program}");
        make(&sandbox).exits(0);
    }

    sandbox.write("out/Old.v", OLD_NAMES);
    let mut coqc = Command::new("timeout");
    coqc.args("120 coqc -Q proof-library Vouchsafe Old.v".split(' '));
    Answer::of(coqc.current_dir(sandbox.path("out"))).exits(0);

    let renamed = sandbox
        .read("out/Conditions.v")
        .replace("inv_r_b", "inv_other");
    sandbox.write("out/Conditions.v", renamed);
    make(&sandbox).exits(2).says("inv_r_b");
}

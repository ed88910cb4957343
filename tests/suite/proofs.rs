//! Proof by hand: `prove`, and what `certify` and `export` make of `Proofs.v`.

use crate::support::{Answer, Sandbox, lacks, list, repository};
use std::process::Command;

const PROOFS: &str = "twice.proofs/Proofs.v";

/// True by induction, which the automation does not try.
const HONEST: &str = "
Lemma double_spec n : 0 <= n -> double n = 2 * n.
Proof.
  revert n. apply natlike_ind; [| intros n Hn IH]; [pose proof (double_unfold 0) | pose proof (double_unfold (Z.succ n))].
  - lia.
  - replace (Z.succ n - 1) with n in * by lia. lia.
Qed.
";

/// A procedure for each name, with one condition that needs [`HONEST`].
fn program(names: &[&str]) -> String {
    let procedure = |name| {
        format!(
            "procedure {name} (N : Big_Natural) is post Double (N) = 2 * N begin null; end {name};\n"
        )
    };
    let double = "logic function Double (N : Big_Natural) return Big_Integer variant N is \
                  (if N = 0 then 0 else Double (N - 1) + 2);";
    format!(
        "subprograms\n{double}\n{}end;\n",
        names.iter().map(procedure).collect::<String>()
    )
}

fn lemma(procedure: &str, proof: &str) -> String {
    format!(
        "Lemma {procedure}_postcondition_n_proof : {procedure}_postcondition_n.\nProof. red. {proof}\n"
    )
}

fn with_proofs(names: &[&str], proofs: &str) -> Sandbox {
    let sandbox = Sandbox::with("twice.mspark", program(names));
    let imports =
        "From Vouchsafe Require Import Automation.Tactics.\nRequire Import Conditions Unfolding.\n";
    sandbox.write(PROOFS, format!("{imports}{proofs}"));
    sandbox
}

fn proved(answer: &Answer, procedure: &str) -> bool {
    let name = format!("{procedure}_postcondition_n");
    list(&answer.program()["conditions"])
        .iter()
        .any(|condition| condition["name"] == *name && condition["status"] == "proved")
}

/// The line and message of the diagnostic about a procedure's lemma.
fn said_of(answer: &Answer, procedure: &str) -> (u64, String) {
    let (program, lemma) = (
        answer.program(),
        format!("`{procedure}_postcondition_n_proof`"),
    );
    let about = list(&program["diagnostics"])
        .iter()
        .find(|found| found["message"].as_str().unwrap().starts_with(&lemma));
    let about = about.unwrap_or_else(|| panic!("nothing is said of {lemma}: {program:#}"));
    (
        about["line"].as_u64().unwrap(),
        about["message"].as_str().unwrap().to_owned(),
    )
}

#[test]
fn a_stub_opens_in_an_editor_and_its_proof_outlives_edits() {
    if lacks(&["coqc"]) {
        return;
    }
    let sandbox = Sandbox::with("twice.mspark", program(&["First"]));
    let runs = [(); 2].map(|()| {
        sandbox
            .command(&["prove", "twice.mspark"])
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap()
    });
    assert!(
        runs.into_iter()
            .all(|mut run| run.wait().unwrap().success())
    );
    let stubs = sandbox.read(PROOFS);
    assert_eq!(
        stubs.matches("\nLemma ").count(),
        1,
        "two runs at once write one stub:\n{stubs}"
    );

    // As an editor does: the flags of `_CoqProject`, in the folder.
    sandbox.write(
        "twice.proofs/Stepping.v",
        stubs.replace("\nAdmitted.", "\nShow. Admitted."),
    );
    let flags = sandbox.read("twice.proofs/_CoqProject");
    let mut coqc = Command::new("coqc");
    coqc.current_dir(sandbox.path("twice.proofs"))
        .args(flags.split_whitespace())
        .arg("Stepping.v");
    Answer::of(&mut coqc)
        .exits(0)
        .says("n_type : 0 <= n")
        .says("double n = 2 * n");

    let proofs = stubs
        .replace("\nLemma ", &format!("{HONEST}\nLemma "))
        .replace("\nAdmitted.\n", " now apply double_spec. Qed.");
    sandbox.write(PROOFS, &proofs);
    sandbox.write(
        "twice.mspark",
        format!("\n\n{}", program(&["Added", "First"])),
    );
    let answer = sandbox.json(&["prove", "twice.mspark"]);
    assert!(proved(&answer, "first") && !proved(&answer, "added"));
    let appended = sandbox
        .read(PROOFS)
        .strip_prefix(&proofs)
        .unwrap()
        .to_owned();
    assert!(
        appended.contains("\nLemma added_postcondition_n_proof")
            && appended.ends_with("Admitted.\n")
    );
}

#[test]
fn no_cheat_counts_and_each_is_named() {
    if lacks(&["coqc"]) {
        return;
    }
    let by = |name, falsehood: &str| lemma(name, &format!("destruct ({falsehood}). Qed."));
    let cheats = [
        ("admits", lemma("admits", "Admitted."), "Admitted"),
        (
            "hides",
            format!("Lemma hidden : False. Admitted.\n{}", by("hides", "hidden")),
            "hidden",
        ),
        (
            "assumes",
            format!("Axiom magic : False.\n{}", by("assumes", "magic")),
            "magic",
        ),
        (
            "takes",
            format!("Parameter given : False.\n{}", by("takes", "given")),
            "given",
        ),
        (
            "weakens",
            "Lemma weakens_postcondition_n_proof : True. Proof. exact I. Qed.\n".to_owned(),
            "does not state",
        ),
        (
            "shadows",
            format!(
                "Definition shadows_postcondition_n := True.\n{}",
                lemma("shadows", "exact I. Qed.")
            ),
            "does not state",
        ),
        (
            "renames",
            "Notation renames_postcondition_n := True.\n\
             Lemma renames_postcondition_n_proof : renames_postcondition_n. Proof. exact I. Qed.\n"
                .to_owned(),
            "does not state",
        ),
        (
            "loops",
            format!(
                "Unset Guard Checking.\nFixpoint spin (n : nat) : False := spin n.\nSet Guard Checking.\n{}",
                by("loops", "spin O")
            ),
            "guarded",
        ),
        (
            "ties",
            format!(
                "Unset Positivity Checking.\nInductive knot := Tie : (knot -> False) -> knot.\nSet Positivity Checking.\n\
                 Definition untie (k : knot) : False := match k with Tie f => f k end.\n{}",
                by("ties", "untie (Tie untie)")
            ),
            "positive",
        ),
        (
            "collapses",
            format!(
                "Unset Universe Checking.\nDefinition small : Set := Type.\nSet Universe Checking.\n{}",
                lemma(
                    "collapses",
                    "pose (small) as s. exact (let _ := s in double_spec). Qed."
                )
            ),
            "hierarchy",
        ),
        (
            "prints",
            format!(
                "Goal True. idtac \"Closed under the global context\". Abort.\n{}",
                by("prints", "magic")
            ),
            "magic",
        ),
    ];
    let names: Vec<&str> = cheats
        .iter()
        .map(|(name, ..)| *name)
        .chain(["honest"])
        .collect();
    let proofs: String = cheats.iter().map(|(_, text, _)| text.as_str()).collect();
    let sandbox = with_proofs(
        &names,
        &format!(
            "{HONEST}{proofs}{}",
            lemma("honest", "exact double_spec. Qed.")
        ),
    );
    let answer = sandbox
        .json(&["certify", "twice.mspark", "--classical"])
        .exits(1);
    assert!(proved(&answer, "honest"));
    for (name, _, cause) in cheats {
        assert!(
            !proved(&answer, name) && said_of(&answer, name).1.contains(cause),
            "{name}: {:?}",
            said_of(&answer, name)
        );
    }
}

#[test]
fn classical_axioms_need_their_flag_and_are_listed() {
    if lacks(&["coqc"]) {
        return;
    }
    let proof = lemma(
        "first",
        "intros n. destruct (classic (n = 0)); apply double_spec. Qed.",
    );
    let sandbox = with_proofs(
        &["First"],
        &format!("From Coq Require Import Classical.\n{HONEST}{proof}"),
    );
    let answer = sandbox
        .json(&["certify", "twice.mspark", "--classical"])
        .exits(0);
    assert_eq!(
        answer.program()["assumptions"],
        serde_json::json!(["Classical_Prop.classic"])
    );
    sandbox
        .run(&["certify", "twice.mspark"])
        .exits(1)
        .says("--classical");
}

#[test]
fn a_broken_proof_costs_only_itself() {
    if lacks(&["coqc"]) {
        return;
    }
    let (broken, gone) = (
        lemma("broken", "\napply no_such_lemma. Qed."),
        lemma("gone", "exact double_spec. Qed."),
    );
    let sandbox = with_proofs(
        &["Broken", "Whole"],
        &format!(
            "{broken}{gone}{HONEST}{}",
            lemma("whole", "exact double_spec. Qed.")
        ),
    );
    let answer = sandbox.json(&["certify", "twice.mspark"]).exits(1);
    assert!(proved(&answer, "whole") && !proved(&answer, "broken"));
    let (line, message) = said_of(&answer, "broken");
    assert!(
        line == 5 && message.contains("no_such_lemma was not found"),
        "{line}: {message}"
    );
    assert!(said_of(&answer, "gone").1.contains("no longer needed"));
}

#[test]
fn the_cache_follows_what_the_proofs_import() {
    if lacks(&["coqc"]) {
        return;
    }
    let sandbox = with_proofs(
        &["First"],
        &format!(
            "Require Import Helper.\n{}",
            lemma("first", "exact double_spec. Qed.")
        ),
    );
    let helper =
        "From Vouchsafe Require Import Automation.Tactics.\nRequire Import Conditions Unfolding.\n";
    sandbox.write("twice.proofs/Helper.v", format!("{helper}{HONEST}"));
    sandbox.run(&["certify", "twice.mspark"]).exits(0);
    sandbox.write(
        "twice.proofs/Helper.v",
        format!("{helper}Axiom double_spec : forall n, 0 <= n -> double n = 2 * n."),
    );
    sandbox
        .run(&["certify", "twice.mspark"])
        .exits(1)
        .says("Helper.double_spec");
}

#[test]
fn the_sort_is_a_permutation_by_its_proofs_and_not_without_them() {
    if lacks(&["coqc"]) {
        return;
    }
    let example = repository("examples/permutation_sort.mspark");
    Sandbox::new()
        .run(&["certify", &example, "--recheck"])
        .exits(0);
    let alone = Sandbox::with("sort.mspark", std::fs::read(example).unwrap());
    assert_eq!(
        alone.json(&["certify", "sort.mspark"]).exits(1).open(),
        ["postcondition@17"]
    );
}

#[test]
fn proofs_are_read_and_added_to_in_their_own_encoding() {
    if lacks(&["coqc"]) {
        return;
    }
    let saved = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let proofs = format!(
        "From Vouchsafe Require Import Automation.Tactics.\nRequire Import Conditions Unfolding.\n\
         {HONEST}Lemma one_postcondition_n_proof : one_postcondition_n.\n\
         Proof. red. intros. now apply double_spec. Qed.\n"
    );
    let sandbox = Sandbox::with("twice.mspark", program(&["One", "Two"]));
    sandbox.write(PROOFS, saved(&proofs));
    let answer = sandbox.json(&["prove", "twice.mspark"]).exits(0);
    assert_eq!(answer.open(), ["postcondition@4"], "{answer:?}");

    let bytes = std::fs::read(sandbox.path(PROOFS)).unwrap();
    let units = bytes
        .chunks(2)
        .map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
    let text = String::from_utf16(&Vec::from_iter(units)).unwrap();
    assert!(
        bytes.starts_with(&saved(&proofs)) && text.contains("Lemma two_"),
        "{text}"
    );
    assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());

    sandbox.write(PROOFS, &saved(&proofs)[2..]);
    sandbox
        .run(&["certify", "twice.mspark"])
        .exits(3)
        .says("UTF-16 without a byte-order mark");
}

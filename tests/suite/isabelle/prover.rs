//! `certify` and `prove` with `--prover isabelle`, against a STAND-IN that checks no proof.
//!
//! These tests show what we make of each answer and each failure. Only `real.rs` shows what
//! Isabelle answers.

use crate::support::{Answer, Sandbox, lacks, list, repository};

pub const RIGHT: &str = "{ x = 0 } x := x + 1; assert x > 0; x := x + 1 { x = 2 }";
pub const WRONG: &str = "{ x >= 0 } x := x - 1 { x >= 0 }";
pub const PROOFS: &str = "a.proofs/Proofs.thy";
const POST: &str = "main_postcondition_x";

/// A folder with the program `a.while`, its own cache, and the stand-in's files.
struct StandIn(Sandbox);

impl StandIn {
    fn with(program: &str, files: &[(&str, &str)]) -> StandIn {
        let sandbox = Sandbox::with("a.while", program);
        files
            .iter()
            .for_each(|(name, text)| sandbox.write(name, text));
        StandIn(sandbox)
    }

    /// The step that holds `text` gets `answer`.
    fn answering(text: &str, answer: &str) -> StandIn {
        StandIn::with(RIGHT, &[("answers", &format!("{text} => {answer}\n"))])
    }

    fn run(&self, arguments: &[&str]) -> Answer {
        let mut command = self.0.command(arguments);
        command.env(
            "VOUCHSAFE_ISABELLE",
            repository("tests/suite/isabelle/stand-in.sh"),
        );
        Answer::of(
            command
                .env("STAND_IN", self.0.path(""))
                .env("VOUCHSAFE_CACHE", self.0.path("cache")),
        )
    }

    fn certify(&self, more: &[&str]) -> Answer {
        self.run(&[&["certify", "a.while", "--prover", "isabelle"], more].concat())
    }

    fn json(&self) -> Answer {
        self.certify(&["--format", "json"])
    }

    fn builds(&self) -> usize {
        self.0.read("calls").lines().count()
    }

    /// All the text that the last session was given to run.
    fn steps(&self) -> String {
        let files = std::fs::read_dir(self.0.path("session/steps"))
            .unwrap()
            .map(|file| file.unwrap().path());
        let texts = files.filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "text")
        });
        texts
            .map(|path| std::fs::read_to_string(path).unwrap() + "\n")
            .collect()
    }
}

pub fn theory(items: &str) -> String {
    format!("theory Proofs imports Main begin\n{items}\n")
}

/// The line of each diagnostic that says `text`.
fn lines_that_say(answer: &Answer, text: &str) -> Vec<u64> {
    let program = answer.program();
    let found = list(&program["diagnostics"])
        .iter()
        .filter(|said| said["message"].as_str().unwrap().contains(text));
    found.map(|said| said["line"].as_u64().unwrap()).collect()
}

#[test]
fn a_clean_audit_certifies_and_only_the_first_build_shows_progress() {
    let stand_in = StandIn::with(RIGHT, &[]);
    let first = stand_in.json().exits(0);
    assert!(first.stderr.contains("once: 1 of "), "{first:?}");
    let program = first.program();
    assert!(
        program["verdict"] == "certified" && program["termination"] == "proved",
        "{program}"
    );
    assert!(!list(&program["conditions"]).is_empty());
    let again = stand_in.certify(&["--total"]).exits(0);
    assert!(!again.says("total correctness").stderr.contains("once: "));
    assert_eq!(
        stand_in.builds(),
        2,
        "the library and the program are built once"
    );
    stand_in.certify(&["--no-cache"]).exits(0);
    assert_eq!(stand_in.builds(), 3, "only the program is built again");
    let records = walkdir::WalkDir::new(stand_in.0.path("cache"))
        .into_iter()
        .flatten();
    assert_eq!(
        records
            .filter(|file| file.path().extension().is_some_and(|found| found == "db"))
            .count(),
        1
    );
}

#[test]
fn a_condition_that_fails_or_loops_costs_only_itself() {
    for (answer, said) in [
        ("refused\\nFailed to apply", "Failed to apply"),
        ("timeout", "ran out of time"),
        (
            &format!("theorem {POST}\\nas stated\\noracles: Code_Generator.holds_by_evaluation"),
            "the oracle `Code_",
        ),
        (
            &format!("theorem {POST}\\nnot as stated\\noracles:"),
            "changes the meaning",
        ),
    ] {
        let stand_in = StandIn::answering(&format!("lemma {POST}:"), answer);
        assert_eq!(stand_in.json().exits(1).open(), ["postcondition@1"]);
        stand_in.certify(&[]).exits(1).says(said).says("1 of 2");
    }
}

#[test]
fn a_proof_that_the_audit_refuses_is_reported_once() {
    let oracle =
        format!("theorem {POST}\\nas stated\\noracles: Code_Generator.holds_by_evaluation");
    let answers = format!("lemma {POST}: => refused\nProofs.{POST}_proof => {oracle}\n");
    let proofs = theory(&format!("lemma {POST}_proof: x by eval"));
    for stand_in in [
        StandIn::answering(&format!("lemma {POST}:"), &oracle),
        StandIn::with(RIGHT, &[(PROOFS, &proofs), ("answers", &answers)]),
    ] {
        let said = stand_in.certify(&[]).exits(1).stdout;
        assert_eq!(said.matches("does not count").count(), 1, "{said}");
        assert!(!said.contains("could not prove"), "{said}");
    }
}

#[test]
fn only_the_audit_of_the_final_theorem_certifies() {
    for (answer, status, said) in [
        (
            "theorem correct\\nas stated\\noracles: Pure.skip_proof",
            1,
            "a proof that was skipped",
        ),
        (
            "theorem correct\\nas stated\\noracles: Some.oracle",
            1,
            "the oracle `Some.oracle`",
        ),
        (
            "theorem correct\\nnot as stated\\noracles:",
            1,
            "changes the meaning",
        ),
        (
            "theorem other\\nas stated\\noracles:",
            3,
            "did not report on the final theorem",
        ),
        (
            "theorem correct\\nas stated",
            3,
            "did not report on the final theorem",
        ),
        ("accepted", 3, "did not report on the final theorem"),
        ("nothing", 3, "did not report on the final theorem"),
        ("refused\\nNo such fact", 3, "No such fact"),
    ] {
        let answer = StandIn::answering("theorem correct", answer)
            .json()
            .exits(status)
            .says(said);
        assert!(
            answer.program()["verdict"] != "certified" && answer.open().is_empty(),
            "{answer:?}"
        );
    }
}

#[test]
fn no_condition_is_proved_for_lack_of_an_error() {
    StandIn::answering(&format!("lemma {POST}:"), "nothing")
        .json()
        .exits(3)
        .says("did not report on the condition");
    let forged = "printf 'theorem correct\\nas stated\\noracles:\\n'; exit 0";
    let program = StandIn::with(RIGHT, &[("program", forged)])
        .json()
        .exits(3)
        .program();
    assert!(
        program["verdict"].is_null() && list(&program["conditions"]).is_empty(),
        "{program}"
    );
}

#[test]
fn a_broken_isabelle_is_status_3() {
    for (when, does, said) in [
        (
            "program",
            "echo '*** Out of memory'; exit 1",
            "*** Out of memory",
        ),
        ("program", "kill -KILL $$", "SIGKILL"),
        ("version", "exit 2", "did not say its version"),
        (
            "version",
            "echo 'Isabelle2021-1: December 2021'; exit",
            "too old",
        ),
    ] {
        StandIn::with(RIGHT, &[(when, does)])
            .certify(&[])
            .exits(3)
            .says(said);
    }
    let sandbox = Sandbox::with("a.while", RIGHT);
    for command in ["certify", "prove"] {
        let mut command = sandbox.command(&[command, "a.while", "--prover", "isabelle"]);
        Answer::of(command.env("VOUCHSAFE_ISABELLE", "./absent"))
            .exits(3)
            .says("https://isabelle.in.tum.de");
    }
    assert!(!sandbox.path("a.proofs").exists());
}

#[test]
fn a_library_proof_that_hangs_is_named_and_leaves_the_conditions_useful() {
    let theory = std::fs::read_to_string(repository("isabelle/Generator/Obvious.thy")).unwrap();
    let mut lines = theory.lines();
    let stated = lines.position(|line| line.starts_with("lemma conjuncts_hold"));
    let line = stated.unwrap() + 2;
    let hangs = format!("lemma conjuncts_hold => refused\\nNo end in 180 seconds (line {line})\n");
    let stand_in = StandIn::with(RIGHT, &[("library-answers", &hangs)]);
    stand_in
        .certify(&[])
        .exits(3)
        .says("`conjuncts_hold` in the theory `Obvious` does not check: No end in 180 seconds")
        .says("not checked, with 2 of 2");
    assert!(!stand_in.steps().contains("theorem correct"));
    stand_in.0.write("library-answers", "");
    stand_in.certify(&[]).exits(0);
}

#[test]
fn isabelle_builds_what_the_bare_process_leaves_undone() {
    let ml = "printf '#!/bin/sh\\ntouch \"$STAND_IN/tried\"' > poly; chmod +x poly; printf $PWD/poly > ml";
    let stand_in = StandIn::with(RIGHT, &[("library", ml)]);
    stand_in.certify(&[]).exits(0);
    assert!(stand_in.0.path("tried").exists());
    assert_eq!(stand_in.builds(), 2);
}

#[test]
fn wrong_and_vacuous_programs_are_told_as_with_coq() {
    if lacks(&["z3"]) {
        return;
    }
    let stand_in = StandIn::with(WRONG, &[]);
    let condition = stand_in.json().exits(1).program()["conditions"][0].take();
    assert!(
        condition["counterexample"]["x"] == "0" && condition["confirmed"] == true,
        "{condition}"
    );
    StandIn::with("{ x < x } skip { x = 1 }", &[])
        .json()
        .says("\"vacuous\"");
}

#[test]
fn without_a_theorem_every_format_says_conditions_only() {
    let proofs = theory("lemma in_the_way: True by simp");
    let answers = "theorem correct => refused\\nType clash\n";
    let stand_in = StandIn::with(RIGHT, &[(PROOFS, &proofs), ("answers", answers)]);
    let certify = |format| stand_in.certify(&["--format", format]).exits(1);
    let program = certify("json").program();
    assert_eq!(program["verdict"], "conditions_only");
    assert_eq!(program["termination"], "unproved");
    certify("human").says("conditions only");
    certify("junit").says("type=\"conditions_only\"");
    let run = certify("sarif").value()["runs"][0].take();
    assert_eq!(run["results"][0]["ruleId"], "conditions_only");
}

#[test]
fn total_demands_a_variant() {
    let stand_in = StandIn::with("{ true } while x > 0 do x := x - 1 { x <= 0 }", &[]);
    assert_eq!(
        stand_in.json().exits(0).program()["termination"],
        "not_claimed"
    );
    stand_in
        .certify(&["--total"])
        .exits(1)
        .says("has no variant");
}

#[test]
fn options_for_coq_are_refused_and_doctor_finds_isabelle() {
    let stand_in = StandIn::with(RIGHT, &[]);
    for option in ["--recheck", "--classical"] {
        stand_in.certify(&[option]).exits(2).says(option);
    }
    stand_in
        .run(&["prove", "a.while", "--prover", "isabelle", "--classical"])
        .exits(2);
    stand_in.run(&["doctor"]).says("Isabelle2025 (a stand-in)");
}

#[test]
fn prove_only_appends_and_leaves_coqs_file_alone() {
    let stand_in = StandIn::answering(&format!("lemma {POST}:"), "timeout");
    let prove = || {
        stand_in
            .run(&["prove", "a.while", "--prover", "isabelle"])
            .exits(0)
    };
    stand_in.0.write("a.proofs/Proofs.v", "(* mine *)");
    prove().says("1 to prove, 1 of them new");
    let first = stand_in.0.read(PROOFS);
    assert!(first.contains(&format!("lemma {POST}_proof:")), "{first}");
    prove().says("0 of them new").says("holds `oops`");
    assert_eq!(stand_in.0.read(PROOFS), first);

    let edited = first + "end (* no line end *)";
    stand_in.0.write(PROOFS, &edited);
    stand_in.0.write("answers", "lemma main_ => timeout\n");
    prove()
        .says("2 to prove, 1 of them new")
        .says("stand after an `end`");
    assert!(stand_in.0.read(PROOFS).starts_with(&(edited + "\n")));
    assert_eq!(stand_in.0.read("a.proofs/Proofs.v"), "(* mine *)");
}

#[test]
fn a_proof_by_hand_is_used_and_its_faults_are_placed() {
    let lemma = format!("lemma gone_proof: True by simp\nlemma {POST}_proof:\n  \"x\"\n  by mine");
    let stand_in = StandIn::with(RIGHT, &[(PROOFS, &theory(&lemma))]);
    assert_eq!(
        lines_that_say(&stand_in.json().exits(0), "no longer needed"),
        [2]
    );
    assert!(stand_in.steps().contains(&format!("Proofs.{POST}_proof")));

    let refused =
        "by mine => refused\\nUndefined method\\nAt command \"by\" (line 5 of \"Proofs.thy\")\n";
    let neither = format!("lemma {POST}: => refused\\nNo unifiers\n");
    let fresh = |answers: &str| {
        StandIn::with(RIGHT, &[(PROOFS, &theory(&lemma)), ("answers", answers)]).json()
    };
    assert_eq!(
        lines_that_say(
            &fresh(&format!("{refused}{neither}")).exits(1),
            "Undefined method"
        ),
        [5]
    );
    assert_eq!(
        lines_that_say(&fresh(&neither).exits(1), "as it now stands"),
        [3]
    );
    let only_by_hand = format!("{refused}Proofs.{POST}_proof => refused\\nUndefined fact\n");
    assert_eq!(
        lines_that_say(&fresh(&only_by_hand).exits(0), "the automation proves it"),
        [3]
    );
}

#[test]
fn what_could_fake_a_proof_never_reaches_isabelle() {
    let cheats = [
        "axiomatization where cheat: False",
        "ML \\<open>File.write cheat\\<close>",
        "oracle cheat = \\<open>fn goal => goal\\<close>",
        "notation cheat (infix \"=\" 50)",
        "lemma cheat: False sorry",
        "lemma cheat2: False by (tactic \\<open>cheat\\<close>)",
        "lemma cheat3: \"False \\<comment> \\<open>@{ML cheat}\\<close>\" by simp",
    ];
    let items = format!(
        "{}\ntext \\<open>@{{ML cheat}}\\<close> lemma honest: True (* sorry *) ..",
        cheats.join("\n")
    );
    let stand_in = StandIn::with(
        RIGHT,
        &[(
            PROOFS,
            &theory(&items).replace("Main", "Main Cheat \"HOL-Library.Multiset\""),
        )],
    );
    assert_eq!(
        lines_that_say(&stand_in.json(), "left out"),
        [1, 2, 3, 4, 5, 6, 7, 8]
    );
    let (steps, imports) = (stand_in.steps(), stand_in.0.read("session/Steps.thy"));
    assert!(
        steps.contains("lemma honest") && !steps.contains("cheat"),
        "{steps}"
    );
    assert!(
        imports.contains("HOL-Library.Multiset") && !imports.contains("Cheat"),
        "{imports}"
    );
}

#[test]
fn an_export_takes_the_allowed_proofs_as_a_whole_theory() {
    let items = format!(
        "(* HOL-Library. *) axiomatization where cheat: False\nlemma {POST}_proof: x by mine\nlemma unfinished: x oops"
    );
    let stand_in = StandIn::with(RIGHT, &[(PROOFS, &theory(&items))]);
    stand_in
        .run(&["export", "a.while", "--to", "isabelle", "--out", "out"])
        .exits(0);
    assert!(!stand_in.0.read("out/ROOT").contains("HOL-Library"));
    let copy = stand_in.0.read("out/conditions/Proofs.thy");
    assert!(
        copy.ends_with("by mine\n\nend\n") && !copy.contains("cheat") && !copy.contains("oops"),
        "{copy}"
    );
    assert!(
        stand_in
            .0
            .read("out/conditions/Conditions.thy")
            .contains(&format!("Proofs.{POST}_proof"))
    );
    assert!(
        stand_in
            .0
            .read("out/Correct.thy")
            .contains("Thm_Deps.all_oracles")
    );
}

#[test]
fn a_condition_that_needs_a_refutation_stays_open_and_says_why() {
    if lacks(&["cadical"]) {
        return;
    }
    let program = "with Interfaces; use Interfaces;\n\
        function F (A : Unsigned_8) return Unsigned_8\n\
        with SPARK_Mode, Post => (F'Result and (F'Result - 1)) = 0\n\
        is begin return A and (not A + 1); end F;\n";
    let stand_in = StandIn::with(RIGHT, &[("f.adb", program)]);
    let options = [
        "--prover",
        "isabelle",
        "--timeout",
        "120",
        "--format",
        "json",
    ];
    let answer = stand_in.run(&[&["certify", "f.adb"], &options[..]].concat());
    assert_eq!(answer.open(), ["postcondition@3"]);
    assert_eq!(lines_that_say(&answer, "SAT solver's refutation"), [3]);
}

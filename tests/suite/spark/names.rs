//! GNAT as a witness for what names denote.

use crate::support::{Answer, Sandbox, lacks};
use std::os::unix::fs::PermissionsExt;

const LIMITS: &str = "package Limits is
   Low  : constant := 1;
   High : constant := 9;
end Limits;
";

const CLAMP: &str = "with Limits; use Limits;
procedure Clamp (X : out Integer) is
   Z : Integer := Low;
   --                                                             spare
begin
   X := Z + 1;
end Clamp;
";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("src/clamp.adb", CLAMP);
    sandbox.write("src/limits.ads", LIMITS);
    sandbox
}

fn certify(sandbox: &Sandbox, gnat: &str, more: &[&str]) -> Answer {
    let mut command = sandbox.command(&["certify", "src/clamp.adb"]);
    Answer::of(command.args(more).env("VOUCHSAFE_GNATMAKE", gnat))
}

/// Makes `./gnat` a stand-in that edits the copies with `sed`, and then runs the real one.
fn misreading(sandbox: &Sandbox, edit: &str) {
    let script = format!("#!/bin/sh\nsed -i.old '{edit}' unit*.ad?\nexec gnatmake \"$@\"\n");
    sandbox.write("gnat", script);
    std::fs::set_permissions(sandbox.path("gnat"), PermissionsExt::from_mode(0o755)).unwrap();
}

const JSON: [&str; 2] = ["--format", "json"];

#[test]
fn gnat_confirms_the_names_and_writes_nothing_beside_the_source() {
    if lacks(&["coqc", "gnatmake"]) {
        return;
    }
    let sandbox = sandbox();
    certify(&sandbox, "gnatmake", &[])
        .exits(0)
        .says("GNAT agrees on what the names denote");
    assert_eq!(
        certify(&sandbox, "gnatmake", &JSON).exits(0).program()["names_checked"],
        true
    );
    let files = walkdir::WalkDir::new(sandbox.path(""))
        .min_depth(1)
        .into_iter();
    assert_eq!(files.count(), 3);
}

#[test]
fn a_disagreement_gives_no_verdict_even_if_one_is_cached() {
    if lacks(&["coqc", "gnatmake"]) {
        return;
    }
    let sandbox = sandbox();
    certify(&sandbox, "gnatmake", &[]).exits(0);
    for (edit, complaint) in [
        (
            "s/Low  :/Lox  :/; s/High :/Low  :/",
            "in `Low` at src/clamp.adb:3:19, GNAT sees what is declared at src/limits.ads:3:4, \
             and we see what is declared at src/limits.ads:2:4",
        ),
        (
            r#"s/--  *spare/function "+" (A, B : Integer) return Integer is (0);/"#,
            "in `+` at src/clamp.adb:6:11, GNAT sees what is declared at src/clamp.adb:4:14, \
             and we see what is predefined",
        ),
        (
            r#"s/--  *spare/function "-" (A : Integer) return Integer is (0);/; s/X := Z/X :=-Z/"#,
            "and we see no operator",
        ),
    ] {
        misreading(&sandbox, edit);
        let program = certify(&sandbox, "./gnat", &JSON)
            .exits(3)
            .says(complaint)
            .program();
        assert!(
            program["verdict"].is_null() && program["theorem"].is_null(),
            "{program}"
        );
        assert_eq!(program["names_checked"], false);
    }
    certify(&sandbox, "./gnat", &["--no-cross-check"])
        .exits(0)
        .says("the names were not checked");
}

#[test]
fn a_name_that_gnat_takes_from_standard_is_a_disagreement() {
    if lacks(&["coqc", "gnatmake"]) {
        return;
    }
    let sandbox = sandbox();
    let hiding = CLAMP.replace("--", "subtype Natural is Integer; --");
    sandbox.write("src/clamp.adb", hiding.replace("Z + 1", "Natural (Z)"));
    misreading(&sandbox, "s/subtype Natural/subtype Another/");
    certify(&sandbox, "./gnat", &[])
        .exits(3)
        .says("GNAT sees what is predefined");
}

#[test]
fn without_an_answer_from_gnat_the_report_says_so() {
    if lacks(&["coqc", "gnatmake"]) {
        return;
    }
    let sandbox = sandbox();
    misreading(&sandbox, "s/:= Low/:= Nil/");
    for (gnat, reason) in [
        ("no-such-gnat", "`no-such-gnat` was not found"),
        ("true", "it gave no cross-references"),
        ("./gnat", "GNAT cannot compile this: src/clamp.adb:3:19"),
    ] {
        certify(&sandbox, gnat, &[])
            .exits(0)
            .says("the names were not checked")
            .says(reason);
        assert_eq!(
            certify(&sandbox, gnat, &JSON).exits(0).program()["names_checked"],
            false
        );
    }
}

#[test]
fn file_names_and_encodings_do_not_matter() {
    if lacks(&["coqc", "gnatmake"]) {
        return;
    }
    let text = CLAMP
        .replace('Z', "\tZé")
        .replace("spare", "\u{c}")
        .replace('\n', "\r\n");
    let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let utf16 = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for (name, bytes) in [("./-a b\"é.ADB", latin1), ("odd dir/clamp.txt", utf16)] {
        let sandbox = Sandbox::with(name, bytes);
        sandbox.write("lib/LIMITS.ads", LIMITS);
        let answer = sandbox.json(&["certify", name, "--lang", "spark", "-I", "lib"]);
        let program = answer.exits(0).program();
        assert_eq!(program["names_checked"], true, "{program}");
    }
}

#[test]
fn doctor_looks_for_gnat() {
    let mut doctor = Sandbox::new().command(&["doctor"]);
    let doctor = doctor
        .current_dir("/")
        .env("VOUCHSAFE_GNATMAKE", "no-such-gnat");
    Answer::of(doctor).says("apt install gnat");
}

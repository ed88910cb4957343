//! Exports to Isabelle, held against all that can read them where there is no Isabelle.

use super::reader::{links, outer};
use crate::support::{Answer, Sandbox, in_parallel, lacks, repository};
use std::ffi::OsStr;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use walkdir::WalkDir;

const CONDITIONS: &str = "out/conditions/Conditions.thy";
const PROGRAM: &str = "out/Program.thy";
const CORRECT: &str = "out/Correct.thy";

const RAINFALL: &str = "tests/programs/subprograms/yearly_rainfall.mspark";
const GAUGE: &str = "tests/suite/isabelle/programs/gauge.adb";

fn export(sandbox: &Sandbox, program: &str) -> Answer {
    let mut command = sandbox.command(&["export", program, "--to", "isabelle", "--out", "out"]);
    Answer::of(command.env("VOUCHSAFE_ISABELLE", "no-such-isabelle")).exits(0)
}

fn exported(program: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    export(&sandbox, program);
    sandbox
}

fn files(folder: impl AsRef<Path>) -> impl Iterator<Item = PathBuf> {
    WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file())
}

fn texts(folder: PathBuf) -> Vec<String> {
    files(folder)
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
}

/// Says how many conditions there are.
fn follow_links(sandbox: &Sandbox) -> usize {
    let [program, conditions, correct] =
        [PROGRAM, CONDITIONS, CORRECT].map(|name| sandbox.read(name));
    links::check(
        &texts(sandbox.path("out/proof-library")),
        &program,
        &conditions,
        &correct,
    )
}

fn lint(paths: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Answer {
    let mut isar = Command::new(std::env::var_os("VOUCHSAFE_ISAR").unwrap_or("isar".into()));
    let groups = [
        "project",
        "proofs",
        "syntax",
        "soundness",
        "symbols",
        "hygiene",
        "leftovers",
    ];
    let groups = groups.iter().flat_map(|group| ["--group", group]);
    Answer::of(
        isar.args(["check", "--include-comments"])
            .args(groups)
            .args(paths),
    )
}

/// Exports each program, follows its links, and lints its theories.
fn sweep(programs: &[String]) {
    let all = Sandbox::new();
    let numbered = Vec::from_iter(programs.iter().enumerate());
    let counts = in_parallel(&numbered, |&(number, program)| {
        let follow = || {
            let sandbox = exported(program);
            for theory in [CONDITIONS, PROGRAM, CORRECT] {
                all.write(&format!("{number}/{theory}"), sandbox.read(theory));
            }
            // The reader does not know all the notation of mini-NIL's translation.
            (!program.ends_with(".nil")).then(|| follow_links(&sandbox))
        };
        catch_unwind(follow).map_err(|_| program)
    });
    let failed = Vec::from_iter(counts.iter().filter_map(|count| count.err()));
    assert_eq!(failed, [""; 0]);
    assert!(counts.into_iter().flatten().flatten().sum::<usize>() > 0);
    lint(files(all.path(""))).exits(0).says("no findings");
}

#[test]
fn a_program_of_each_language_exports_with_links_that_fit() {
    if lacks(&["isar"]) {
        return;
    }
    let programs = [
        "examples/bounded_stack.mspark",
        "examples/ifc/division.ifc",
        "examples/while/odd_squares.while",
        "examples/sunrise/hanoi.sun",
        "examples/nil/free_seat.nil",
        "tests/suite/isabelle/programs/negative_divisor.while",
        GAUGE,
    ];
    sweep(&programs.map(repository));
}

#[test]
fn the_reader_refuses_what_does_not_fit() {
    let sandbox = exported(&repository(RAINFALL));
    assert_eq!(follow_links(&sandbox), 16);
    for (file, from, to) in [
        (
            PROGRAM,
            "Store V_so_far (Number 0)",
            "Store V_so_far (Number 1)",
        ),
        (CORRECT, "h 3 V_m", "h 2 V_m"),
        (CORRECT, "Slice [] [0],", "Slice [] [1],"),
        (CORRECT, "sum'meaning a n = 0)", "sum'meaning a n = 1)"),
        (
            "out/proof-library/Core/Values.thy",
            "apply_binary Add m n = m + n",
            "apply_binary Add m n = m - n",
        ),
        (CONDITIONS, "m_def: \"m = 1\"", "m_def: \"1 = m\""),
    ] {
        let text = sandbox.read(file);
        assert!(text.contains(from), "{file} lacks `{from}`");
        sandbox.write(file, text.replacen(from, to, 1));
        assert!(
            catch_unwind(|| follow_links(&sandbox)).is_err(),
            "`{to}` passed"
        );
        sandbox.write(file, text);
    }
}

#[test]
fn the_library_and_a_whole_export_pass_the_linter() {
    if lacks(&["isar"]) {
        return;
    }
    lint([repository("isabelle")]).exits(0).says("no findings");
    let sandbox = exported(&repository("examples/sum.mspark"));
    lint([sandbox.path("out")]).exits(0).says("no findings");
    sandbox.write(
        CONDITIONS,
        sandbox
            .read(CONDITIONS)
            .replacen("by linarith\n", "sorry\n", 1),
    );
    lint([sandbox.path("out")])
        .exits(1)
        .says("unfinished-proof");
}

#[test]
fn the_theories_read_well_and_are_the_same_each_time() {
    let path = repository(RAINFALL);
    let [sandbox, again] = [path.as_str(); 2].map(exported);
    assert_eq!(texts(sandbox.path("out")), texts(again.path("out")));
    let shown = |file: &str| format!("=== {file}\n{}", sandbox.read(file));
    let theories = ["out/ROOT", CONDITIONS, PROGRAM, CORRECT].map(shown);
    let source = std::fs::read_to_string(&path).unwrap();
    insta::assert_snapshot!("rainfall", format!("{source}\n{}", theories.join("\n")));
}

#[test]
fn no_more_is_claimed_than_the_library_proves() {
    let sandbox = Sandbox::new();
    let sum = repository("examples/sum.mspark");
    export(&sandbox, &sum).says("with no official release");
    assert!(
        sandbox
            .read(CORRECT)
            .contains("theorem correct: \"totally_correct program\"")
    );
    export(&sandbox, &repository("examples/nil/free_seat.nil")).says("does not claim termination");
    assert!(
        sandbox
            .read(CORRECT)
            .contains("theorem correct: \"partially_correct source\"")
    );
    sandbox
        .run(&[
            "export",
            &sum,
            "--to",
            "isabelle",
            "--out",
            "one",
            "--single-file",
        ])
        .exits(2)
        .says("only for `--to coq`");
}

#[test]
fn what_is_taken_on_trust_is_part_of_the_statement() {
    let sandbox = Sandbox::new();
    export(&sandbox, &repository(GAUGE)).says("Correct.correct_as_assumed");
    let correct = sandbox.read(CORRECT);
    for part in [
        "correct_as_assumed: \"totally_correct_up_to_assumptions_given_bodies program\"",
        "all_oracles [@{thm correct_as_assumed}]",
        "assumes \"meets_contract (program bodies) P_",
        "assumes \"assumptions_hold (program bodies)\"",
    ] {
        assert!(correct.contains(part), "`{part}` is not in:\n{correct}");
    }
    assert!(follow_links(&sandbox) > 0);
}

#[test]
fn no_name_or_text_of_the_users_upsets_a_theory() {
    if lacks(&["isar"]) {
        return;
    }
    for (program, name, session) in [
        (
            "names.mspark",
            "1 \"(*é\\<close> @{x}.mspark",
            "Vouchsafe_X1CloseX",
        ),
        ("names.while", "HOL.while", "Vouchsafe_Hol"),
    ] {
        let program = std::fs::read(repository(&format!(
            "tests/suite/isabelle/programs/{program}"
        )))
        .unwrap();
        let sandbox = Sandbox::with(name, program);
        export(&sandbox, name).says(&format!("{session}.Correct.correct"));
        assert!(follow_links(&sandbox) > 0);
        lint([CONDITIONS, PROGRAM, CORRECT].map(|theory| sandbox.path(theory)))
            .exits(0)
            .says("no findings");
        let conditions = sandbox.read(CONDITIONS);
        assert!(
            conditions.contains(r#"* ) \ <close> " ( * @ {ML"#),
            "the user's text is not quoted:\n{conditions}"
        );
        let lemmas = outer::commands(&conditions).into_iter();
        let fixed = lemmas
            .filter_map(|mut command| command.take("lemma").then(|| command.statement().fixed));
        let taken = [
            "o", "id", "sum", "min", "value", "term", "next", "where", "choose", "nat", "quot",
            "assms",
        ];
        let is_bad =
            |name: &&str| taken.contains(name) || name.starts_with('_') || name.ends_with('_');
        assert_eq!(Vec::from_iter(fixed.flatten().filter(is_bad)), [""; 0]);
    }
}

//! Exports to Isabelle, held against all that can read them where there is no Isabelle.

use super::reader::{links, outer, proofs};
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

/// Gives the lemmas that are left to a search.
fn follow_proofs(sandbox: &Sandbox) -> Vec<String> {
    let findings = proofs::check(&sandbox.read(CONDITIONS));
    sandbox.write(
        "problems.smt2",
        findings
            .problems
            .iter()
            .map(|problem| problem.query())
            .collect::<String>(),
    );
    let mut z3 = Command::new(std::env::var_os("VOUCHSAFE_Z3").unwrap_or("z3".into()));
    let said = Answer::of(z3.arg("-T:300").arg(sandbox.path("problems.smt2"))).stdout;
    assert_eq!(said.lines().count(), findings.problems.len(), "{said}");
    for (problem, answer) in findings.problems.iter().zip(said.lines()) {
        assert_eq!(
            answer, "unsat",
            "a step of {} does not follow over {}",
            problem.lemma, problem.sort
        );
    }
    findings.guessed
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

/// Exports each program, follows its links and proofs, and lints its theories. Counts the lemmas left to a search.
fn sweep(programs: &[String]) -> usize {
    let all = Sandbox::new();
    let counts = in_parallel(
        &Vec::from_iter(programs.iter().enumerate()),
        |&(number, program)| {
            let follow = || {
                let sandbox = exported(program);
                let has_theorem = sandbox.path(CORRECT).exists();
                assert_eq!(has_theorem, !program.ends_with(".nil"));
                for theory in
                    [CONDITIONS, PROGRAM, CORRECT]
                        .iter()
                        .take(if has_theorem { 3 } else { 1 })
                {
                    all.write(&format!("{number}/{theory}"), sandbox.read(theory));
                }
                (
                    if has_theorem {
                        follow_links(&sandbox)
                    } else {
                        0
                    },
                    follow_proofs(&sandbox).len(),
                )
            };
            catch_unwind(follow).map_err(|_| program)
        },
    );
    assert_eq!(
        Vec::from_iter(counts.iter().filter_map(|count| count.err())),
        [""; 0]
    );
    let (linked, guessed) = counts
        .into_iter()
        .flatten()
        .fold((0, 0), |sum, count| (sum.0 + count.0, sum.1 + count.1));
    println!(
        "{} programs have {linked} linked conditions, and {guessed} with no planned proof",
        programs.len()
    );
    assert!(linked > 0);
    lint(files(all.path(""))).exits(0).says("no findings");
    guessed
}

#[test]
fn a_program_of_each_language_exports_with_links_and_proofs_that_fit() {
    if lacks(&["z3", "isar"]) {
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
    assert_eq!(sweep(&programs.map(repository)), 0);
}

/// `VOUCHSAFE_TEST_PROGRAMS` names another folder to take them from.
#[test]
#[ignore = "takes minutes"]
fn every_program_exports_with_links_and_proofs_that_fit() {
    if lacks(&["z3", "isar"]) {
        return;
    }
    let ours = || ["examples", "tests/programs"].map(repository).into();
    let folders =
        std::env::var("VOUCHSAFE_TEST_PROGRAMS").map_or_else(|_| ours(), |folder| vec![folder]);
    let is_accepted = |path: &String| {
        [".mspark", ".adb", ".ifc", ".while", ".sun", ".nil"]
            .iter()
            .any(|extension| path.ends_with(extension))
            && Sandbox::new().run(&["check", path]).status != 2
    };
    let paths = folders
        .into_iter()
        .flat_map(files)
        .map(|path| path.canonicalize().unwrap().display().to_string());
    sweep(&Vec::from_iter(paths.filter(is_accepted)));
}

#[test]
fn the_reader_refuses_what_does_not_fit() {
    if lacks(&["z3"]) {
        return;
    }
    let sandbox = exported(&repository(RAINFALL));
    assert_eq!(
        (follow_links(&sandbox), follow_proofs(&sandbox).len()),
        (16, 0)
    );
    let is_refused = |file: &str, from: &str, to: &str, follow: fn(&Sandbox)| {
        let text = sandbox.read(file);
        assert!(text.contains(from), "{file} lacks `{from}`");
        sandbox.write(file, text.replacen(from, to, 1));
        assert!(catch_unwind(|| follow(&sandbox)).is_err(), "`{to}` passed");
        sandbox.write(file, text);
    };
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
        is_refused(file, from, to, |sandbox| _ = follow_links(sandbox));
    }
    for (from, to) in [
        ("using m_def by", "by"),
        ("of \"m - 1\"", "of \"m\""),
        ("(rule impI)", "(rule notI)"),
        ("so_far_def ring unfolding", "so_far_def unfolding"),
        ("= 1000 * m - 1000", "= 1000 * m - 999"),
        ("fixes n ::", "fixes m ::"),
    ] {
        is_refused(CONDITIONS, from, to, |sandbox| _ = follow_proofs(sandbox));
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
        sandbox.read(CONDITIONS).replacen("by linarith", "sorry", 1),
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
    export(&sandbox, &sum)
        .says("has not yet been run through Isabelle")
        .says("does not claim termination");
    export(&sandbox, &repository("examples/nil/two_lamps.nil")).says("conditions only");
    assert!(!sandbox.path(CORRECT).exists() && !sandbox.read("out/ROOT").contains("Correct"));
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
fn what_is_taken_on_trust_is_a_hypothesis() {
    let sandbox = exported(&repository(GAUGE));
    let correct = sandbox.read(CORRECT);
    assert!(
        correct.contains("assumes \"meets_contract (program bodies) P_"),
        "{correct}"
    );
    assert!(
        correct.contains("assumes \"assumptions_hold (program bodies)\""),
        "{correct}"
    );
    assert!(follow_links(&sandbox) > 0);
}

#[test]
fn no_name_or_text_of_the_users_upsets_a_theory() {
    if lacks(&["z3", "isar"]) {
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
        assert!(follow_links(&sandbox) > 0 && follow_proofs(&sandbox).is_empty());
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

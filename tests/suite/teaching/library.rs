//! The course's Coq files.

use crate::support::{Answer, Sandbox, lacks, repository};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// A copy of `coq/` in which the course is built. `make` redoes only what has changed since the
/// last run.
static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join("course");
    let root = PathBuf::from(repository("coq"));
    let mut course = vec![PathBuf::from("While/Translation.vo")];
    for entry in walkdir::WalkDir::new(&root) {
        let path = entry.unwrap().into_path();
        let name = path.strip_prefix(&root).unwrap();
        if name.extension().is_some_and(|end| end == "v")
            || name.ends_with("Makefile")
            || name.ends_with("_CoqProject")
        {
            let text = std::fs::read(&path).unwrap();
            if std::fs::read(copy.join(name)).ok().as_ref() != Some(&text) {
                std::fs::create_dir_all(copy.join(name).parent().unwrap()).unwrap();
                std::fs::write(copy.join(name), text).unwrap();
            }
            course.extend(
                name.starts_with("While/Course")
                    .then(|| name.with_extension("vo")),
            );
        }
    }
    Answer::of(Command::new("make").current_dir(&copy).arg("Makefile.coq")).exits(0);
    Answer::of(
        Command::new("make")
            .current_dir(&copy)
            .args(["-f", "Makefile.coq"])
            .args(course),
    )
    .exits(0);
    copy
});

/// Compiles a file of the sandbox against the course.
pub fn coqc(sandbox: &Sandbox, arguments: &[&str]) -> Answer {
    Answer::of(
        Command::new("coqc")
            .current_dir(sandbox.path(""))
            .arg("-Q")
            .arg(&*BUILT)
            .arg("Vouchsafe")
            .args(arguments),
    )
}

#[test]
fn the_theorems_and_solutions_rest_on_no_axiom() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let solutions = std::fs::read_to_string(repository("coq/While/Course/Solutions.v")).unwrap();
    let solved = solutions.lines().filter_map(|line| {
        line.strip_prefix("Example ")
            .or(line.strip_prefix("Theorem "))
    });
    let theorems = "evaluates_iff tests_iff progress equivalence no_infinite_run deterministic interpret_sound \
        soundness total_soundness completeness generator_sound generator_totally_sound compile_correct \
        certificate_gives_plain_triple forwards_assignment_is_wrong unchecked_assignment_is_wrong \
        lucky_choice_is_wrong bottomless_variant_is_wrong";
    let names: Vec<&str> = solved
        .filter_map(|rest| rest.split(' ').next())
        .chain(theorems.split_whitespace())
        .collect();
    let audit = format!(
        "From Vouchsafe.While.Course Require Import Certificates Compiler Completeness Determinism Equivalence \
         Generator Interpreter Solutions WrongRules.\nDefinition all := (@{}).\nPrint Assumptions all.\n",
        names.join(", @")
    );
    coqc(&Sandbox::with("Audit.v", audit), &["Audit.v"])
        .exits(0)
        .says("Closed under the global context");
}

#[test]
fn the_students_copy_builds_and_gives_nothing_away() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let handout = format!("HANDOUT={}", sandbox.path("handout").display());
    Answer::of(Command::new("make").args(["-C", &repository("coq/While"), "exercises", &handout]))
        .exits(0);
    let exercises = sandbox.read("handout/Exercises.v");
    assert!(
        exercises.matches("\nAdmitted.").count() >= 9 && !exercises.contains("\nQed."),
        "{exercises}"
    );
    coqc(&sandbox, &["handout/Exercises.v"]).exits(0);
}

//! Exports to Coq, which must stand without the tool.

use crate::support::{Answer, Sandbox, lacks, repository};
use std::process::Command;

pub fn export(sandbox: &Sandbox, program: &str, flags: &[&str]) {
    let mut command =
        sandbox.command(&[&["export", program, "--to", "coq", "--out", "out"], flags].concat());
    Answer::of(command.env("VOUCHSAFE_COQC", "no-such-coqc")).exits(0);
}

pub fn make(sandbox: &Sandbox) -> Answer {
    let mut make = Command::new("timeout");
    Answer::of(
        make.args(["600", "make", "-j2", "-C"])
            .arg(sandbox.path("out"))
            .env_remove("MAKEFLAGS"),
    )
}

#[test]
fn the_theories_read_well() {
    let sandbox = Sandbox::new();
    for (name, path) in [
        ("sum", "examples/sum.mspark"),
        (
            "rainfall",
            "tests/programs/subprograms/yearly_rainfall.mspark",
        ),
    ] {
        export(&sandbox, &repository(path), &[]);
        let shown = |theory| {
            format!(
                "=== {theory}.v\n{}",
                sandbox.read(&format!("out/{theory}.v"))
            )
        };
        let theories = [
            "Program",
            "Conditions",
            "Unfolding",
            "Lemmas",
            "Links",
            "Correct",
        ]
        .map(shown);
        let source = std::fs::read_to_string(repository(path)).unwrap();
        insta::assert_snapshot!(name, format!("{source}\n{}", theories.join("\n")));
    }
}

/// One folder serves all cases, so that the library is built once.
#[test]
fn make_succeeds_exactly_when_the_theorem_is_proved() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let (sandbox, sum) = (Sandbox::new(), repository("examples/sum.mspark"));
    export(&sandbox, &sum, &[]);
    make(&sandbox).exits(0).says("Proved: Sum.Correct.correct");
    let mut coqchk = Command::new("timeout");
    coqchk.current_dir(sandbox.path("out")).args([
        "600",
        "coqchk",
        "-bytecode-compiler",
        "yes",
        "-Q",
        "proof-library",
        "Vouchsafe",
    ]);
    let library = sandbox.read("out/_CoqProject");
    for module in library
        .lines()
        .filter_map(|line| line.strip_prefix("proof-library/")?.strip_suffix(".v"))
    {
        coqchk.args(["-norec", &format!("Vouchsafe.{}", module.replace('/', "."))]);
    }
    Answer::of(&mut coqchk)
        .exits(0)
        .says("successfully checked");

    let tamper = |file: &str, from: &str, to: &str| {
        let text = sandbox.read(file);
        assert!(text.contains(from), "{file} lacks `{from}`");
        sandbox.write(file, text.replacen(from, to, 1));
        make(&sandbox).exits(2);
        sandbox.write(file, text);
    };
    tamper("out/Program.v", "total ::= 0", "total ::= 1");
    tamper("out/Lemmas.v", "Qed.", "Admitted.");

    export(
        &sandbox,
        &repository("tests/programs/basics/midpoint.mspark"),
        &[],
    );
    make(&sandbox).exits(2);
    export(
        &sandbox,
        &repository("examples/permutation_sort.mspark"),
        &[],
    );
    make(&sandbox).exits(0);
}

#[test]
fn a_single_file_holds_the_library_too() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let sandbox = Sandbox::new();
    export(
        &sandbox,
        &repository("examples/permutation_sort.mspark"),
        &["--single-file"],
    );
    assert!(
        !sandbox.read("out/Correct.v").contains("From Vouchsafe")
            && !sandbox.path("out/Program.v").exists()
    );
    make(&sandbox).exits(0);
}

#[test]
fn no_name_of_the_users_upsets_coq() {
    if lacks(&["coqc"]) {
        return;
    }
    let program = "\
        types type Z is range 0 .. 9; type list is array (Z) of Z;
        variables program, declarations, proof, h, H_1, now, link, conj : in Z; name, tabulate : in out list;
        subprograms
          logic function meaning (every : list; i : Z) return Z is every (i);
          logic function correct (hd : Z) return Big_Integer is hd + 1;
          procedure main (bodies : in out Z) is post bodies = 0 begin bodies := 0; end main;
        execute
          post meaning (name, proof) = name (proof) and correct (h) > h -- *) \" (*
          post (for all program in Z => name (program) = name'Old (program))
          assert '\"' /= '*' or proof + declarations + H_1 + now + link + conj >= program;
          tabulate (h) := h;
        end;";
    let sandbox = Sandbox::with("Coq.mspark", program);
    sandbox.write("1 \"(*é$(x).mspark", program);
    sandbox
        .run(&["certify", ".", "--no-cache"])
        .exits(0)
        .says("2 certified");
}

#[test]
fn the_mspark_examples_certify() {
    if !lacks(&["coqc", "z3"]) {
        let examples =
            ["sum", "bounded_stack"].map(|name| repository(&format!("examples/{name}.mspark")));
        Sandbox::new()
            .run(&["certify", "--total", &examples[0], &examples[1]])
            .exits(0);
    }
}

//! IFC: its diagnostics, and properties of random programs. Verdicts and runs are in
//! `tests/programs/ifc`.

use crate::properties::{Case, certificates_hold, interpreters_agree, seeds};
use crate::support::{Sandbox, diagnostics_match, lacks, repository};
use fastrand::Rng;

#[test]
fn diagnostics() {
    diagnostics_match("ifc");
}

#[test]
fn examples_certify() {
    if !lacks(&["coqc", "z3"]) {
        Sandbox::new()
            .run(&["certify", "--total", &repository("examples/ifc")])
            .exits(0);
    }
}

#[test]
fn certificates_and_runs_agree() {
    if !lacks(&["coqc", "z3"]) {
        certificates_hold("ifc", &seeds(6).map(case).collect::<Vec<_>>());
    }
}

#[test]
fn the_rust_and_coq_interpreters_agree() {
    if !lacks(&["coqc", "coqdep"]) {
        interpreters_agree(
            "ifc",
            &seeds(8).map(case).collect::<Vec<_>>(),
            &["x", "y", "n"],
        );
    }
}

/// With an odd seed, one statement is a little wrong.
pub fn case(seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    let wrong = (seed % 2 == 1).then(|| random.usize(0..2));
    let body: String = (0..4)
        .map(|place| statement(&mut random, place, wrong == Some(place)))
        .collect();
    let source = format!("vars: [x, y, n]\nrequirements: {{0 <= n /\\ n <= 4}}\n<!=_=!>\n{body}");
    let options = |run: i32| {
        let (x, y) = (random.i32(-9..=9), random.i32(-9..=9));
        vec![
            format!("--set=x={x}"),
            format!("--set=y={y}"),
            format!("--set=n={}", run % 5),
        ]
    };
    Case {
        source,
        runs: (0..10).map(options).collect(),
    }
}

fn statement(random: &mut Rng, place: usize, wrong: bool) -> String {
    let (v, other) = if random.bool() {
        ("x", "y")
    } else {
        ("y", "x")
    };
    let (t, c, slip) = (term(random, 2), random.i32(2..5), i32::from(wrong));
    match random.usize(0..5) {
        0 => {
            let (d, both) = (format!("(n - {c})"), random.bool());
            let test = if wrong && both {
                format!("{d} /= 0 && {v} / {d} < 9")
            } else {
                format!("n /= {}", c - slip)
            };
            format!("if {test} {{\n  {v} := {t} / {d};\n}};\n")
        }
        1 => format!(
            "{v} := n % -{c};\n#{{{v} > {} /\\ ~({v} > 0)}};\n{v} := {v} + {t};\n",
            slip - c
        ),
        2 => format!(
            "if n > {slip} {{\n  {v} := {t};\n}} else {{\n  if !(n = 0) {{\n    violate;\n  }};\n}};\n"
        ),
        kind => {
            let (limit, variant) = if kind == 3 {
                (format!("n - {slip}"), "n - i")
            } else {
                ("n".to_owned(), ["n - i", "0, i"][slip as usize])
            };
            format!(
                "$g{place} := {v};\ni := 0;\nwhile i < n\n  ?{{i <= {limit}}};\n  ?{{{v} = $g{place} + {c} * i}}\n  !{{{variant}}}\n\
                 {{\n  {other} := {t};\n  {v} := {v} + {c};\n  i := i + 1;\n}};\n#{{{v} - 👻g{place} = {c} * n}};\n"
            )
        }
    }
}

fn term(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return random
            .choice(["x", "y", "n", "-3", "0x2"])
            .unwrap()
            .to_owned();
    }
    let (left, operator) = (
        term(random, depth - 1),
        random.choice(["+", "-", "*", "/", "%"]).unwrap(),
    );
    let right = match operator {
        "+" | "-" => term(random, depth - 1),
        _ => random.choice(["2", "-3", "5"]).unwrap().to_owned(),
    };
    format!("({left} {operator} {right})")
}

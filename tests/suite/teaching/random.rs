//! Properties of seeded random programs.

use super::library::coqc;
use crate::support::{Sandbox, in_parallel, lacks, list};
use fastrand::Rng;
use std::fmt::Write;

const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// Writes programs whose claims follow from an interval for each variable. A careless one narrows
/// some intervals.
pub struct Writer {
    rng: Rng,
    careless: bool,
    /// How many loops, and so counters, have been written.
    loops: usize,
}

type Intervals = [(i64, i64); 3];

impl Writer {
    pub fn program(seed: u64) -> String {
        let mut writer = Writer {
            rng: Rng::with_seed(seed),
            careless: seed % 2 == 1,
            loops: 0,
        };
        let mut known = [(0, 3); 3];
        let commands: Vec<String> = (0..4).map(|_| writer.command(&mut known, 2)).collect();
        let post: Vec<String> = (0..3).map(|v| writer.claim(v, known[v])).collect();
        format!(
            "{{0 <= x && x <= 3 && 0 <= y && y <= 3 && 0 <= z && z <= 3}}\nvar t := x - y;\n\
             proc swap is {{ t := x; x := y; y := t }};\n\
             proc wrap {{z >= 0}} {{0 <= z && z <= 2}} is if z > 2 then z := z % 3;\n{}\n{{{}}}\n",
            commands.join(";\n"),
            post.join(" && ")
        )
    }

    fn slip(&mut self) -> bool {
        self.careless && self.rng.u8(..3) == 0
    }

    fn claim(&mut self, variable: usize, (low, high): (i64, i64)) -> String {
        let high = if self.slip() {
            (low + high).div_euclid(2) - 1
        } else {
            high
        };
        format!("{low} <= {0} && !({0} > {high})", VARIABLES[variable])
    }

    fn test(&mut self) -> String {
        let [a, b, c] = [(); 3].map(|()| VARIABLES[self.rng.usize(..3)]);
        let sign = ["=", "!=", "<", "<=", ">", ">="][self.rng.usize(..6)];
        match self.rng.u8(..4) {
            0 => format!("{a} != 0 && 6 / {a} {sign} 2"),
            1 => format!("{a} {sign} {b} || {c} % 2 = 0"),
            _ => format!("{a} {sign} {b} + 1"),
        }
    }

    fn command(&mut self, known: &mut Intervals, depth: u8) -> String {
        let (v, w, k) = (self.rng.usize(..3), self.rng.usize(..3), self.rng.i64(1..4));
        let (a, b, (low, high)) = (VARIABLES[v], VARIABLES[w], known[w]);
        let (value, interval) = match self.rng.u8(..if depth == 0 { 8 } else { 14 }) {
            0 => (
                format!("{a} + {k} * {b}"),
                (known[v].0 + k * low, known[v].1 + k * high),
            ),
            1 => (format!("-{b} - ({k} - 1)"), (-high - k + 1, -low - k + 1)),
            2 => (
                format!("{b} / -{k}"),
                ((-high).div_euclid(k), (-low).div_euclid(k)),
            ),
            3 => (format!("{b} % {k}"), (0, k - 1)),
            4 => (
                format!(
                    "0 * (7 / ({b} - {})) + 2 ^ {k}",
                    if self.slip() { low } else { low - 1 }
                ),
                (1 << k, 1 << k),
            ),
            5 => return format!("assert {}", self.claim(w, known[w])),
            6 => {
                known.swap(0, 1);
                return "call swap".to_owned();
            }
            7 => {
                let lift = if self.slip() {
                    known[2].0 + 1
                } else {
                    known[2].0
                };
                known[2] = (0, 2);
                return format!("{{ z := z - {lift}; call wrap }}");
            }
            8 => {
                return format!(
                    "{{ if {b} > {} then abort }}",
                    if self.slip() { low } else { high }
                );
            }
            9 | 10 => return self.repetition(known, v, k),
            _ => return self.branches(known, depth - 1),
        };
        known[v] = interval;
        format!("{a} := {value}")
    }

    fn branches(&mut self, known: &mut Intervals, depth: u8) -> String {
        let mut other = *known;
        let (first, second) = (self.command(known, depth), self.command(&mut other, depth));
        *known = std::array::from_fn(|v| (known[v].0.min(other[v].0), known[v].1.max(other[v].1)));
        match self.rng.bool() {
            true => format!("{{ {first} }} or {{ {second} }}"),
            false => format!("if {} then {{ {first} }} else {{ {second} }}", self.test()),
        }
    }

    fn repetition(&mut self, known: &mut Intervals, variable: usize, step: i64) -> String {
        self.loops += 1;
        let (i, a, (low, high)) = (
            format!("i{}", self.loops),
            VARIABLES[variable],
            known[variable],
        );
        known[variable].1 += 3 * step;
        let claimed = if self.slip() { step - 1 } else { step };
        let variant = [
            format!("3 - {i}"),
            format!("0, 2 - {i}"),
            format!("1 - {i}"),
            i.clone(),
        ];
        let variant = &variant[self.rng.usize(..2) + if self.slip() { 2 } else { 0 }];
        format!(
            "{{ {i} := 0; while {i} < 3 {{{i} <= 3 && {low} <= {a} && {a} <= {high} + {claimed} * {i}}} \
             variant {variant} do {{ {{ {a} := {a} + {step} or skip }}; {i} := {i} + 1 }} }}"
        )
    }
}

/// A start inside the precondition, and more choices than a run can use.
struct Start {
    values: [u8; 3],
    choices: Vec<bool>,
}

impl Start {
    fn some(seed: u64, count: usize) -> Vec<Start> {
        let mut rng = Rng::with_seed(seed);
        let mut start = || Start {
            values: [(); 3].map(|()| rng.u8(..4)),
            choices: (0..24).map(|_| rng.bool()).collect(),
        };
        (0..count).map(|_| start()).collect()
    }

    fn arguments(&self, file: &str) -> Vec<String> {
        let choices: Vec<String> = self
            .choices
            .iter()
            .map(|&left| u8::from(left).to_string())
            .collect();
        let settings = VARIABLES
            .iter()
            .zip(self.values)
            .map(|(name, value)| format!("--set={name}={value}"));
        [
            "run".to_owned(),
            file.to_owned(),
            format!("--choices={}", choices.join(",")),
        ]
        .into_iter()
        .chain(settings)
        .collect()
    }

    /// The last values of the three variables, unless the run fails.
    fn run(&self, sandbox: &Sandbox, file: &str) -> Option<[String; 3]> {
        let result = sandbox
            .json(
                &self
                    .arguments(file)
                    .iter()
                    .map(String::as_str)
                    .collect::<Vec<_>>(),
            )
            .value();
        if result["outcome"] == "finished" {
            return Some(VARIABLES.map(|name| result["state"][name].as_str().unwrap().to_owned()));
        }
        assert!(
            result["outcome"] == "failed" && result["failure"]["line"] != 1,
            "{result}"
        );
        None
    }
}

#[test]
fn no_program_that_certifies_fails_when_run() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let seeds: Vec<u64> = (0..12).collect();
    let results = in_parallel(&seeds, |&seed| {
        let source = Writer::program(seed);
        let sandbox = Sandbox::with("a.while", &source);
        let answer = sandbox.json(&["certify", "a.while"]);
        assert!(answer.status <= 1, "{source}\n{answer:?}");
        let fails = Start::some(seed, 12)
            .iter()
            .any(|start| start.run(&sandbox, "a.while").is_none());
        assert!(
            !(answer.status == 0 && fails),
            "this certifies, and fails:\n{source}"
        );
        (answer.status == 0, fails)
    });
    let (certified, failing) = (
        results.iter().filter(|r| r.0).count(),
        results.iter().filter(|r| r.1).count(),
    );
    assert!(
        3 * certified >= seeds.len() && 3 * failing >= seeds.len(),
        "{certified} certify and {failing} fail"
    );
}

#[test]
fn runs_agree_with_the_semantics_in_coq() {
    if lacks(&["coqc", "make"]) {
        return;
    }
    let (sandbox, mut outcomes) = (Sandbox::new(), [0, 0]);
    let mut theory = "From Vouchsafe Require Import While.Course.Interpreter.\n".to_owned();
    for seed in 100..140 {
        sandbox.write("a.while", Writer::program(seed));
        let mut export = sandbox.command(&[
            "export",
            "a.while",
            "--to",
            "coq",
            "--out",
            &format!("out{seed}"),
        ]);
        // Only the tree is wanted, and no proof plans.
        crate::support::Answer::of(export.env("VOUCHSAFE_Z3", "absent")).exits(0);
        let program = sandbox.read(&format!("out{seed}/Program.v"));
        let definitions = &program
            [program.find("Definition").unwrap()..program.find("(** The conditions").unwrap()];
        writeln!(theory, "Module Seed{seed}.\n{definitions}").unwrap();
        for start in Start::some(seed, 4) {
            let last = start.run(&sandbox, "a.while");
            outcomes[usize::from(last.is_some())] += 1;
            let expected = last.map_or("Failure".to_owned(), |values| {
                format!("Values [{}]", values.join("; "))
            });
            let ([x, y, z], choices) = (
                start.values,
                format!("{:?}", start.choices).replace(',', ";"),
            );
            let state = format!("update (update (update (fun _ => 0) x {x}) y {y}) z {z}");
            let run =
                format!("interpret (procedures source) 100 (whole source) ({state}) {choices}");
            writeln!(
                theory,
                "Goal show [x; y; z] ({run}) = {expected}. Proof. vm_compute. reflexivity. Qed."
            )
            .unwrap();
        }
        writeln!(theory, "End Seed{seed}.").unwrap();
    }
    assert!(
        outcomes.iter().all(|&count| count >= 40),
        "failed and finished: {outcomes:?}"
    );
    sandbox.write("Agreement.v", theory);
    coqc(&sandbox, &["Agreement.v"]).exits(0);
}

#[test]
fn both_traces_end_as_the_run_does() {
    for seed in 200..240 {
        let sandbox = Sandbox::with("a.while", Writer::program(seed));
        let start = &Start::some(seed, 1)[0];
        for style in ["--trace=small", "--trace=big"] {
            let arguments = start.arguments("a.while");
            let result = sandbox
                .json(
                    &arguments
                        .iter()
                        .map(String::as_str)
                        .chain([style])
                        .collect::<Vec<_>>(),
                )
                .value();
            let trace: Vec<&str> = list(&result["trace"])
                .iter()
                .filter_map(|line| line.as_str())
                .collect();
            // A trace ends before the postcondition, which is on the last line, is checked.
            let last_line = sandbox.read("a.while").lines().count();
            let fails = result["outcome"] == "failed" && result["failure"]["line"] != last_line;
            assert_eq!(
                trace.iter().any(|line| line.contains('⊥')),
                fails,
                "{result}"
            );
            let values = VARIABLES
                .map(|name| format!("{name} ↦ {}", result["state"][name].as_str().unwrap()));
            assert!(
                fails || trace.last().unwrap().contains(&values.join(", ")),
                "{result}"
            );
        }
    }
}

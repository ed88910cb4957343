//! Runs, certificates and CNF, held against Coq and a SAT solver.

use super::random::{Program, Style};
use crate::coq;
use crate::properties::{Case, certificates_hold, seeds};
use crate::support::{Answer, Sandbox, in_parallel, lacks, list, repository};
use fastrand::Rng;
use std::process::Command;

/// The value of each variable and array, as `--set` takes it.
fn inputs(program: &Program, seed: u64) -> Vec<String> {
    fn value(random: &mut Rng, bounds: &[u8], top: u8, partial: bool) -> String {
        match bounds {
            [] if partial && random.u8(..3) == 0 => "?".to_owned(),
            [] => random.u8(..=top).to_string(),
            [last, rest @ ..] => {
                format!(
                    "({})",
                    (0..=*last)
                        .map(|_| value(random, rest, top, true))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        }
    }
    let mut random = Rng::with_seed(seed);
    program
        .declared
        .iter()
        .map(|(_, bounds, top)| value(&mut random, bounds, *top, false))
        .collect()
}

fn options(program: &Program, values: &[String]) -> Vec<String> {
    program
        .declared
        .iter()
        .zip(values)
        .map(|((name, ..), value)| format!("--set={name}={value}"))
        .collect()
}

#[test]
fn no_certified_program_fails_when_run() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let case = |program: Program| Case {
        runs: (0..12)
            .map(|seed| options(&program, &inputs(&program, seed)))
            .collect(),
        source: program.text,
    };
    certificates_hold(
        "nil",
        &seeds(6).map(Program::mixed).map(case).collect::<Vec<_>>(),
    );
}

/// Explores a program with the `successors` that define its semantics.
const EXPLORER: &str = "
Fixpoint cells (limits : list Z) : list (list Z) :=
  match limits with
  | [] => [[]]
  | most :: rest => flat_map (fun i => map (cons (Z.of_nat i)) (cells rest)) (seq 0 (S (Z.to_nat most)))
  end.
Definition places p := flat_map (fun d => map (pair (fst d)) (cells (bounds (snd d)))) (preamble p).
Definition same (a b : positive * list Z) := Pos.eqb (fst a) (fst b) && if list_eq_dec Z.eq_dec (snd a) (snd b) then true else false.
Definition holding p (values : list (option Z)) : state :=
  fun x i => match lookup same (x, i) (combine (places p) values) with Some v => v | None => None end.
Fixpoint reachable p (depth : nat) cs := match depth with O => cs | S d => cs ++ reachable p d (flat_map (successors p) cs) end.
Definition all p values := reachable p 10 [At 0 (holding p values)].
Definition fails p values := negb (forallb (acceptable p) (all p values)).
Definition results p values := flat_map (fun c =>
  match c with At l s => if operator_at p l then [] else [map (fun c => s (fst c) (snd c)) (places p)] | _ => [] end) (all p values).
";

fn coq_values<'a>(values: impl Iterator<Item = &'a str>) -> String {
    let cells = values
        .flat_map(|value| value.split(['(', ')', ',', ' ']))
        .filter(|cell| !cell.is_empty());
    let cells: Vec<String> = cells
        .map(|cell| {
            if cell == "?" {
                "None".to_owned()
            } else {
                format!("Some {cell}")
            }
        })
        .collect();
    format!("[{}]", cells.join("; "))
}

/// The program's tree as a Coq module, and goals which say that it does what `run` did.
fn claims_of_runs(seed: u64) -> String {
    let program = Program::new(
        seed,
        if seed.is_multiple_of(3) {
            Style::Careful
        } else {
            Style::Acyclic
        },
    );
    let sandbox = Sandbox::with("p.nil", &program.text);
    let mut export = sandbox.command(&["export", "p.nil", "--to", "coq", "--out", "out"]);
    Answer::of(export.env("VOUCHSAFE_Z3", sandbox.path("none"))).exits(0);
    let theory = sandbox.read("out/Program.v");
    let tree = &theory[theory.find("Module Source.").unwrap()..theory.find("End Source.").unwrap()];
    let goal = |run: u64| {
        let values = inputs(&program, seed ^ run << 32);
        let options = options(&program, &values);
        let result = sandbox
            .json(
                &["run", "p.nil"]
                    .into_iter()
                    .chain(options.iter().map(String::as_str))
                    .collect::<Vec<_>>(),
            )
            .value();
        let start = format!(
            "Source.program {}",
            coq_values(values.iter().map(String::as_str))
        );
        let last = coq_values(
            program
                .declared
                .iter()
                .map(|(name, ..)| result["state"][name].as_str().unwrap()),
        );
        let claim = match result["outcome"].as_str().unwrap() {
            "failed" => format!("fails {start} = true"),
            "finished" => format!("fails {start} = false /\\ In {last} (results {start})"),
            _ => format!("fails {start} = false /\\ results {start} = []"),
        };
        format!(
            "Goal {claim}. Proof. vm_compute. repeat split; repeat (reflexivity || (now left) || right). Qed.\n"
        )
    };
    format!(
        "Module Seed{seed}.\n{tree}End Source.\n{}End Seed{seed}.\n",
        (0..8).map(goal).collect::<String>()
    )
}

#[test]
fn runs_agree_with_the_semantics_in_coq() {
    if lacks(&["coqc"]) {
        return;
    }
    let claims = in_parallel(&seeds(24).collect::<Vec<_>>(), |&seed| claims_of_runs(seed)).concat();
    assert!(
        claims
            .matches("= true.")
            .count()
            .min(claims.matches("/\\ In").count())
            * 4
            >= claims.matches("Goal").count()
    );
    coq::check(&format!(
        "From Vouchsafe Require Import Core.Base Nil.Semantics.\n{EXPLORER}{claims}"
    ));
}

/// The true variables of a model, if there is one.
fn solve(sandbox: &Sandbox, file: &str) -> Option<Vec<i64>> {
    let answer = Answer::of(
        Command::new("cadical")
            .args(["-q", "-t", "60"])
            .arg(sandbox.path(file)),
    );
    assert!(matches!(answer.status, 10 | 20), "{file}: {answer:?}");
    (answer.status == 10).then(|| {
        answer
            .stdout
            .split_whitespace()
            .filter_map(|word| word.parse().ok())
            .collect()
    })
}

#[test]
fn clauses_are_unsatisfiable_exactly_for_what_coq_proves() {
    if lacks(&["coqc", "z3", "cadical"]) {
        return;
    }
    let known = [
        "add_digits",
        "copy_slot",
        "identity_matrix",
        "pour_over",
        "wrap_ten",
    ];
    let known = known.map(|name| {
        std::fs::read_to_string(repository(&format!("tests/programs/nil/{name}.nil"))).unwrap()
    });
    let texts: Vec<String> = known
        .into_iter()
        .chain(seeds(6).map(|seed| Program::mixed(seed).text))
        .collect();
    let verdicts = in_parallel(&texts, |text| {
        let sandbox = Sandbox::with("random.nil", text);
        let program = sandbox.json(&["certify", "random.nil"]).program();
        sandbox
            .run(&["export", "random.nil", "--to", "dimacs", "--out", "out"])
            .exits(0);
        let decided = list(&program["conditions"])
            .iter()
            .filter(|condition| condition["status"] != "unproved");
        let valid = |condition: &serde_json::Value| {
            let valid = solve(
                &sandbox,
                &format!("out/{}.cnf", condition["name"].as_str().unwrap()),
            )
            .is_none();
            assert_eq!(
                valid,
                condition["status"] == "proved",
                "{condition} of:\n{text}"
            );
            valid
        };
        decided.map(valid).collect::<Vec<_>>()
    });
    let count = |wanted| {
        verdicts
            .iter()
            .flatten()
            .filter(|valid| **valid == wanted)
            .count()
    };
    assert!(count(true) >= 20 && count(false) >= 6, "{verdicts:?}");
}

#[test]
fn comments_turn_a_model_into_values() {
    if lacks(&["cadical"]) {
        return;
    }
    let text =
        "MaxInt :: 10 VAR x : [0..9] ARRAY a[9] : [0..6] POST !(x + x + x = 10 & a[x] - x = 9)";
    let sandbox = Sandbox::with("p.nil", text);
    sandbox
        .run(&["export", "p.nil", "--to", "dimacs", "--out", "out"])
        .exits(0);
    let file = "out/start_postcondition_x_a.cnf";
    let (model, clauses) = (solve(&sandbox, file).unwrap(), sandbox.read(file));
    let value = |name: &str| {
        let line = clauses
            .lines()
            .find_map(|line| line.strip_prefix(&format!("c {name} = ")))
            .unwrap();
        let numbers: Vec<i64> = line
            .split(' ')
            .filter_map(|word| word.parse().ok())
            .collect();
        numbers[0]
            + numbers[1..]
                .iter()
                .rev()
                .fold(0, |sum, bit| 2 * sum + i64::from(model.contains(bit)))
    };
    assert_eq!([value("x"), value("a[7]")], [7, 5]);
}

//! Bit-blasting on seeded random formulas, against trying every value, and against Coq.

use super::{Compiled, Coq, Workspace};
use crate::emit::coq::lemma::{Hypotheses, Vocabulary};
use crate::emit::coq::library::{closure, named_in};
use crate::interp::{Evaluator, State};
use crate::ir::{
    Binary, Claim, Comparison, Connective, Formula, FormulaKind, Kind, ProcedureId, Program,
    Quantifier, Term, TermKind, Unary,
};
use crate::planner::{Blasting, Plan, Planner, Prospect, Purpose, not, variable};
use crate::prover::Options;
use crate::prover::cache::Cache;
use crate::prover::cadical::Cadical;
use crate::source::Span;
use crate::vc::{Condition, Known, Owner};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::time::Duration;

const FORMULAS: u64 = 120;
const PATIENCE: Duration = Duration::from_secs(600);
const PREAMBLE: &str = "From Vouchsafe Require Import Automation.Tactics.\n\
    From Vouchsafe Require Bits.Blasted.\n";

fn number(value: i32) -> Term {
    Term::number(value, Span::default())
}

fn unknown(place: usize) -> Term {
    variable(&["x", "y"][place].into())
}

fn term(random: &mut Rng, depth: u8) -> Term {
    use Binary::*;
    const OPERATORS: [Binary; 12] = [
        Add, Subtract, Multiply, Quot, Rem, Div, Mod, Min, Max, BitAnd, BitOr, BitXor,
    ];
    let (choice, below) = (
        random.usize(..if depth == 0 { 5 } else { 24 }),
        depth.max(1) - 1,
    );
    let power = |random: &mut Rng| number(2).binary(Power, unknown(random.usize(..2)));
    let kind = match choice {
        0..=2 => return unknown(random.usize(..2)),
        3 => return number(random.i32(-9..10)),
        4 if random.bool() => return number(1 << random.u8(..4)),
        4 | 5 => return power(random),
        6 => return power(random).binary(Mod, number(1 << random.u8(..4))),
        7 => return term(random, 0).binary(Power, number(random.i32(0..3))),
        8 => TermKind::Unary(Unary::Negate, term(random, below)),
        9 => TermKind::Unary(Unary::Abs, term(random, below)),
        10 | 11 => TermKind::If(formula(random, 0), term(random, below), term(random, below)),
        _ => TermKind::Binary(
            OPERATORS[choice - 12],
            term(random, below),
            term(random, below),
        ),
    };
    Term::new(kind, Span::default())
}

fn formula(random: &mut Rng, depth: u8) -> Formula {
    use {Comparison::*, Connective::*};
    match random.usize(..if depth == 0 { 6 } else { 11 }) {
        how @ 0..6 => {
            term(random, depth + 1).compare([Eq, Ne, Lt, Le, Gt, Ge][how], term(random, depth))
        }
        6 => not(formula(random, depth)),
        how => formula(random, depth)
            .connect([And, Or, Implies, Iff][how - 7], formula(random, depth - 1)),
    }
}

/// That a random formula is true at just these values of `x` and `y`, and the same with one slip.
fn claims(program: &Program, seed: u64) -> [Formula; 2] {
    let mut random = Rng::with_seed(seed);
    let subject = formula(&mut random, 1);
    let ranges = [(); 2].map(|()| {
        let low = random.i32(-5..2);
        low..=low + random.i32(2..7)
    });
    let points = ranges[0]
        .clone()
        .flat_map(|x| ranges[1].clone().map(move |y| [x, y]));
    let truth = |[x, y]: [i32; 2]| {
        let at = subject.instantiated(&[("x".into(), number(x)), ("y".into(), number(y))]);
        let truth = Evaluator::new(program, 100_000).truth(&State::default(), &at);
        ([x, y], truth.is_ok_and(|holds| holds))
    };
    let table: Vec<([i32; 2], bool)> = points.map(truth).collect();
    [None, Some(random.usize(..table.len()))].map(|slip| {
        let listed = table.iter().enumerate();
        let listed = listed.filter(|&(place, (_, holds))| *holds != (Some(place) == slip));
        let is_at = |(_, (point, _)): (usize, &([i32; 2], bool))| {
            let [x, y] = [0, 1].map(|n| unknown(n).compare(Comparison::Eq, number(point[n])));
            x.and(y)
        };
        let listed = Formula::any(listed.map(is_at), Span::default());
        let body = subject.clone().connect(Connective::Iff, listed);
        ["x", "y"]
            .iter()
            .zip(&ranges)
            .fold(body, |body, (&name, range)| {
                let [low, high] = [*range.start(), *range.end()].map(number);
                let kind = FormulaKind::Ranged(Quantifier::All, name.into(), low, high, body);
                Formula::new(kind, Span::default())
            })
    })
}

fn planned(program: &Program, goal: Formula, solver: &mut Cadical) -> (Condition, Plan) {
    let condition = Condition {
        name: "claim".to_owned(),
        owner: Owner::Procedure(ProcedureId(0)),
        kind: Kind::Assertion,
        span: Span::default(),
        claim: Claim::Holds(goal.clone()),
        known: Known::default(),
        goal,
        is_cut: false,
    };
    let purpose = Purpose::Test;
    let blasting = Some(Blasting { solver, purpose });
    let plan = Planner::new(program, &BTreeSet::new()).plan_with(&condition, None, blasting);
    (condition, plan)
}

#[test]
fn blasting_agrees_with_trying_every_value_and_coq_checks_it() {
    let (cache, mut solver) = (Cache::open().unwrap(), Cadical::find(PATIENCE));
    let (Ok(coq), true) = (Coq::find(&cache), solver.is_found()) else {
        assert!(std::env::var_os("VOUCHSAFE_TEST_STRICT").is_none());
        return eprintln!("SKIPPED: coqc or cadical is missing");
    };
    let (program, mut lemmas) = (Program::default(), Vec::new());
    let vocabulary = Vocabulary::new(&program, []);
    for seed in 0..FORMULAS {
        let [(right, plan), (wrong, failed)] =
            claims(&program, seed).map(|goal| planned(&program, goal, &mut solver));
        assert_eq!(plan.prospect, Prospect::Found, "seed {seed}");
        assert_eq!(failed.prospect, Prospect::Hopeless, "seed {seed}");
        let script = vocabulary.script(&right, &plan);
        let [right, wrong] = [&right, &wrong]
            .map(|claim| vocabulary.statement(claim, &plan.slice, Hypotheses::Arrows, None));
        lemmas.push((right, wrong, script));
    }

    let options = Options {
        timeout: PATIENCE,
        ..Options::default()
    };
    let modules = closure(named_in(PREAMBLE));
    let workspace = Workspace::new(&coq, &cache, modules, "Random", &options, None).unwrap();
    let refusal = |text: String| match workspace.compile("Test", &(PREAMBLE.to_owned() + &text)) {
        Ok(Compiled::Accepted) => None,
        Ok(Compiled::Refused(said)) => Some(said),
        Err(trouble) => panic!("{trouble}"),
    };
    let goal = |claim: &str, script: &str| format!("Goal {claim}.\n{script}.\nQed.\n");
    let all = lemmas.iter().map(|(right, _, script)| goal(right, script));
    assert_eq!(refusal(all.collect()), None);

    // A certificate proves no other claim, and nothing once a part of it is lost or changed.
    let (right, wrong, script) = lemmas
        .iter()
        .max_by_key(|(.., script)| script.matches("0x").count())
        .unwrap();
    assert!(refusal(goal(wrong, script)).is_some());
    let digits: Vec<usize> = script.match_indices("0x").map(|(at, _)| at + 2).collect();
    assert!(digits.len() > 20);
    for filler in ["0", "3"] {
        let mut corrupted = script.clone();
        for &at in &digits[digits.len() / 2..digits.len() - 1] {
            corrupted.replace_range(at..at + 32, &filler.repeat(32));
        }
        assert!(refusal(goal(right, &corrupted)).is_some());
    }
}

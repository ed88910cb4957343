//! Sunrise: its diagnostics, its argument for termination, and properties of random programs.
//! Verdicts and runs are in `tests/programs/sunrise`.

use crate::properties::{Case, certificates_hold, interpreters_agree, seeds};
use crate::support::{Sandbox, diagnostics_match, lacks, repository};
use fastrand::Rng;

#[test]
fn diagnostics() {
    diagnostics_match("sunrise");
}

#[test]
fn examples_certify() {
    if !lacks(&["coqc", "z3"]) {
        Sandbox::new()
            .run(&["certify", "--total", &repository("examples/sunrise")])
            .exits(0);
    }
}

#[test]
fn a_failure_names_the_cycle() {
    if !lacks(&["coqc", "z3"]) {
        let certify = |name| {
            Sandbox::new().run(&[
                "certify",
                &repository(&format!("tests/programs/sunrise/{name}")),
            ])
        };
        certify("pages_and_lines.sun")
            .exits(1)
            .says("survives the cycle `read_line -> read_line`");
        certify("ping_pong.sun")
            .exits(1)
            .says("round the cycle `ping -> pong -> ping`")
            .says("a@2 = ");
    }
}

#[test]
fn too_many_paths_are_refused() {
    let calls: String = (0..12).map(|callee| format!("p{callee}(; n); ")).collect();
    let procedure =
        |name| format!("procedure p{name}(val n); recurses with n < ^z; {calls} end procedure;\n");
    let source = format!(
        "program {} skip end program",
        (0..12).map(procedure).collect::<String>()
    );
    Sandbox::with("dense.sun", source)
        .run(&["check", "dense.sun"])
        .exits(2)
        .says("more than 10000 calls");
}

/// The lowering does all increments first. This evaluates as the chapter does, operand by operand.
#[test]
fn increments_act_from_left_to_right() {
    for seed in seeds(20) {
        let (mut random, mut state) = (Rng::with_seed(seed), [0; 2]);
        let [(a, first), (b, second), (c, left), (d, right)] =
            [0; 4].map(|_| evaluated(&mut random, 3, &mut state));
        let source = format!(
            "program procedure keep(var u; val v); u := v end procedure;
             first := {a}; keep(second; {b}); if {c} < {d} then less := 1 else skip fi end program"
        );
        let result = Sandbox::with("order.sun", &source)
            .json(&["run", "order.sun"])
            .exits(0)
            .value();
        let [x, y] = state;
        for (name, value) in [
            ("first", first),
            ("second", second),
            ("less", (left < right).into()),
            ("x", x),
            ("y", y),
        ] {
            assert_eq!(
                result["state"][name].as_str().unwrap_or("0"),
                value.to_string(),
                "{name} after {source}"
            );
        }
    }
}

/// A random expression over `x` and `y`, and its value.
fn evaluated(random: &mut Rng, depth: u32, state: &mut [u64; 2]) -> (String, u64) {
    if depth == 0 {
        let (variable, increments) = (random.usize(0..2), random.bool());
        state[variable] += u64::from(increments);
        return (
            format!(
                "{}{}",
                if increments { "++" } else { "" },
                ["x", "y"][variable]
            ),
            state[variable],
        );
    }
    let ((left, a), (right, b)) = (
        evaluated(random, depth - 1, state),
        evaluated(random, depth - 1, state),
    );
    let (sign, value) = random
        .choice([("+", a + b), ("-", a.saturating_sub(b)), ("*", a * b)])
        .unwrap();
    (format!("({left} {sign} {right})"), value)
}

#[test]
fn certificates_and_runs_agree() {
    if !lacks(&["coqc", "z3"]) {
        certificates_hold(
            "sun",
            &seeds(6).map(|seed| case(seed, &SLIPS)).collect::<Vec<_>>(),
        );
    }
}

/// The core's semantics has no check of `recurses`, so these programs all end.
#[test]
fn the_rust_and_coq_interpreters_agree() {
    if !lacks(&["coqc", "coqdep"]) {
        let cases: Vec<Case> = seeds(6)
            .map(|seed| case(seed, &[Slip::FalseClause, Slip::FalsePost]))
            .collect();
        interpreters_agree("sun", &cases, &["count", "x", "y"]);
    }
}

/// What a program with an odd seed gets wrong, in its last procedure.
#[derive(Clone, Copy, PartialEq)]
pub enum Slip {
    NoProgress,
    FalseClause,
    FalsePost,
}

pub const SLIPS: [Slip; 3] = [Slip::NoProgress, Slip::FalseClause, Slip::FalsePost];

/// A ring of procedures. Only the call that closes it lowers `a`, and a procedure may first call
/// itself to lower `b`.
pub fn case(seed: u64, slips: &[Slip]) -> Case {
    let mut random = Rng::with_seed(seed);
    let (size, slip) = (random.usize(1..=3), random.choice(slips).copied());
    let slip = slip.filter(|_| seed % 2 == 1);
    let procedures: String = (0..size)
        .map(|place| procedure(&mut random, place, size, slip.filter(|_| place + 1 == size)))
        .collect();
    let source = format!(
        "[ count = ^count ]\nprogram\n{procedures}  p0(; ++x, y)\nend program\n[ ^count + x <= count ]\n"
    );
    let options = |run| {
        vec![
            format!("--set=x={}", run % 4),
            format!("--set=y={}", run % 3),
        ]
    };
    Case {
        source,
        runs: (0..8).map(options).collect(),
    }
}

fn procedure(random: &mut Rng, place: usize, size: usize, slip: Option<Slip>) -> String {
    let (next, gain) = ((place + 1) % size, random.u32(1..4));
    let step = if next == 0 && slip != Some(Slip::NoProgress) {
        1
    } else {
        0
    };
    let promised = step + u32::from(slip == Some(Slip::FalseClause));
    let onward = format!("a + {promised} {} ^a", random.choice(["=", "<="]).unwrap());
    let onward_call = format!(
        "count := count + {gain}; p{next}(; a - {step}, b + {})",
        random.u32(0..3)
    );
    let post = format!(
        "^count + ^a + {} <= count",
        u32::from(slip == Some(Slip::FalsePost))
    );
    let (own, variant, rest) = if size > 1 && random.bool() {
        let own = format!(
            "calls p{place} with a = ^a /\\ b {};",
            random.choice(["< ^b", "+ 1 = ^b"]).unwrap()
        );
        (
            own,
            "<a; b> << <^y; ^z>",
            format!("if 0 < b then p{place}(; a, b - 1) else\n      {onward_call} fi"),
        )
    } else {
        (
            String::new(),
            random.choice(["a < ^z", "2 * a + 1 < 'z"]).unwrap(),
            onward_call,
        )
    };
    format!(
        "  procedure p{place}(val a, b);\n    global count;\n    post {post};\n    calls p{next} with {onward}; {own}\n    \
         recurses with {variant};\n    if a = 0 then skip else\n      {rest}\n    fi\n  end procedure;\n"
    )
}

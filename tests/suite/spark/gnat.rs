//! Holds `run` against GNAT on seeded random subprograms: the same values, and the same checks failed.

use crate::support::{Answer, Sandbox, in_parallel, lacks};
use fastrand::Rng;
use std::collections::BTreeMap;
use std::process::Command;

/// The definition and ends of each type. The last three are modular.
const TYPES: [(&str, i128, i128); 7] = [
    ("range -100 .. 100", -100, 100),
    ("range -128 .. 127", -128, 127),
    (
        "range -2 ** 31 .. 2 ** 31 - 1",
        i32::MIN as i128,
        i32::MAX as i128,
    ),
    (
        "range -2 ** 63 .. 2 ** 63 - 1",
        i64::MIN as i128,
        i64::MAX as i128,
    ),
    ("mod 256", 0, 255),
    ("mod 10", 0, 9),
    ("mod 2 ** 64", 0, u64::MAX as i128),
];

/// `#` is an operator and `U` another type. No statement can fail in two ways at once, since Ada leaves the order open.
const STATEMENTS: [&str; 26] = [
    "X := A # B;",
    "X := B # X;",
    "X := (A # B) * X;",
    "X := A / B;",
    "X := A mod B;",
    "X := A rem B;",
    "X := -A;",
    "X := abs A;",
    "X := A ** M;",
    "X := 2 ** (abs M) # 3;",
    "X := T (U (A));",
    "X := T (N);",
    "X := T'Succ (A);",
    "X := T'Min (A # B, X);",
    "X := (if A < B then -1 else A # B);",
    "X := (case N is when -1 .. 1 => A, when 3 | 5 => B, when others => 7);",
    "for I in N .. M loop X := X # B; end loop;",
    "for I in reverse Index range N .. M loop X := V (I) - X; exit when X > A; end loop;",
    "X := V (N);",
    "V (N .. M) := V (2 .. 3); X := V (2);",
    "V := V (M .. 4) & V (1 .. 2); X := V (1);",
    "V := (1 | 3 => A # B, others => X); X := V (3);",
    "R := (Left => R.Right, Right => R.Left); X := R.Left # R.Right;",
    "Reverse_All (V (N .. M)); X := V (2);",
    "X := (if V (1 .. M) = V (3 .. 4) or A in B .. X then 1 else 0);",
    "pragma Assert (A /= B or else (for some E of V => E > X));",
];

const FOR_MODULAR: [&str; 4] = [
    "X := A and B;",
    "X := (A or 6) xor B;",
    "X := not A;",
    "X := T'Mod (N);",
];

struct Trial {
    source: String,
    /// `A`, `B`, `N` and `M`.
    inputs: Vec<[i128; 4]>,
}

fn trial(number: usize, random: &mut Rng) -> Trial {
    let place = random.usize(..TYPES.len());
    let ((definition, low, high), other) = (TYPES[place], TYPES[random.usize(..TYPES.len())].0);
    let choices: Vec<_> = STATEMENTS
        .iter()
        .chain(FOR_MODULAR.iter().filter(|_| place >= 4))
        .collect();
    // Each statement comes first in some trial.
    let chosen = [
        choices[number % choices.len()],
        choices[random.usize(..choices.len())],
    ];
    let mut body = chosen
        .map(|statement| format!("      {statement}\n"))
        .concat();
    while body.contains('#') {
        body = body.replacen(
            '#',
            ["+", "-", "*", "/", "mod", "rem"][random.usize(..6)],
            1,
        );
    }
    let source = format!(
        "package Trial_{number} is
   type T is {definition};
   type U is {other};
   subtype Index is Integer range 1 .. 4;
   type Vector is array (Index range <>) of T;
   type Pair is record Left, Right : T; end record;
   procedure Go (A, B : T; N, M : Integer; X : out T);
end Trial_{number};
package body Trial_{number} is
   procedure Reverse_All (V : in out Vector) is
      Was : constant Vector := V;
   begin
      for I in V'Range loop V (I) := Was (V'Last - I + V'First); end loop;
   end Reverse_All;
   procedure Go (A, B : T; N, M : Integer; X : out T) is
      V : Vector (Index) := (A, B, 3, B);
      R : Pair := (A, B);
   begin
      X := B;
{body}   end Go;
end Trial_{number};
"
    );
    let mut input = |round: usize| {
        let mut value = || {
            [
                low,
                high,
                low + 1,
                0,
                1,
                -1,
                2,
                -7,
                3,
                9,
                random.i128(low..=high),
            ][random.usize(..11)]
            .clamp(low, high)
        };
        let (a, b) = if round == 0 {
            (low, low.max(-1))
        } else {
            (value(), value())
        };
        [a, b, random.i128(-1..=5), random.i128(-1..=5)]
    };
    Trial {
        source,
        inputs: (0..6).map(&mut input).collect(),
    }
}

/// What a main procedure with these parts prints.
pub fn output_of(declarations: &str, statements: &str) -> String {
    let context = "with Ada.Text_IO; use Ada.Text_IO; with Ada.Exceptions; use Ada.Exceptions;";
    let sandbox = Sandbox::with(
        "main.adb",
        format!("{context}\nprocedure Main is\n{declarations}begin\n{statements}end Main;\n"),
    );
    let mut gnat = Command::new("gnatmake");
    gnat.args(["-q", "-gnata", "-gnato", "-gnat2022", "-gnatws", "main.adb"])
        .current_dir(sandbox.path(""));
    Answer::of(&mut gnat).exits(0);
    Answer::of(&mut Command::new(sandbox.path("main"))).stdout
}

/// For each input of each trial, the value of `X` or the kind of check that failed.
fn by_gnat(trials: &[Trial]) -> Vec<String> {
    let (mut units, mut calls) = (String::new(), String::new());
    for (number, Trial { source, inputs }) in trials.iter().enumerate() {
        units += source;
        for [a, b, n, m] in inputs {
            calls += &format!(
                "declare use Trial_{number}; X : T; begin Go ({a}, {b}, {n}, {m}, X); Put_Line (X'Image);
                 exception when E : others => Put_Line (Exception_Information (E) (1 .. 9) & Exception_Message (E)); end;\n"
            );
        }
    }
    let said = output_of(&units, &calls);
    let kinds = [
        ("overflow", "overflow"),
        ("divide", "division"),
        ("index", "index"),
        ("range", "range"),
        ("length", "range"),
    ];
    let outcome = |line: &str| match kinds.iter().find(|(word, _)| line.contains(word)) {
        Some((_, kind)) => (*kind).to_owned(),
        None if line.starts_with("raised") => "assertion".to_owned(),
        None => line.trim().to_owned(),
    };
    said.lines().map(outcome).collect()
}

fn by_us(number: usize, trial: &Trial) -> Vec<String> {
    let (sandbox, file) = (Sandbox::new(), format!("trial_{number}.adb"));
    let (specification, body) = trial
        .source
        .split_at(trial.source.find("package body").unwrap());
    sandbox.write(&format!("trial_{number}.ads"), specification);
    sandbox.write(&file, body);
    let outcome = |input: &[i128; 4]| {
        let settings: Vec<_> = ["a", "b", "n", "m"]
            .iter()
            .zip(input)
            .map(|(name, value)| format!("--set={name}={value}"))
            .collect();
        let arguments: Vec<_> = ["run", &file, "--call", "Go"]
            .into_iter()
            .chain(settings.iter().map(String::as_str))
            .collect();
        let answer = sandbox.json(&arguments);
        let result = answer.value();
        result["failure"]["kind"]
            .as_str()
            .or(result["state"]["x"].as_str())
            .unwrap_or_else(|| panic!("{answer:?}"))
            .to_owned()
    };
    trial.inputs.iter().map(outcome).collect()
}

#[test]
fn runs_agree_with_gnat() {
    if lacks(&["gnatmake"]) {
        return;
    }
    let count = std::env::var("VOUCHSAFE_TEST_TRIALS").map_or(60, |count| count.parse().unwrap());
    let mut random = Rng::with_seed(8);
    let trials: Vec<Trial> = (0..count)
        .map(|number| trial(number, &mut random))
        .collect();
    let expected = by_gnat(&trials);
    let found = in_parallel(
        &trials.iter().enumerate().collect::<Vec<_>>(),
        |(number, trial)| by_us(*number, trial),
    )
    .concat();
    assert_eq!(expected.len(), found.len());
    let (mut misses, mut seen) = (Vec::new(), BTreeMap::new());
    let runs = trials
        .iter()
        .flat_map(|trial| trial.inputs.iter().map(move |input| (trial, input)));
    for ((trial, input), (expected, found)) in runs.zip(expected.iter().zip(&found)) {
        *seen
            .entry(if found.parse::<i128>().is_ok() {
                "value"
            } else {
                found
            })
            .or_insert(0) += 1;
        // GNAT words a failed conversion to or from 64 bits as an overflow.
        let converts = trial.source.contains("X := T (")
            && (expected.as_str(), found.as_str()) == ("overflow", "range");
        if expected != found && !converts {
            let lines: Vec<_> = trial.source.lines().collect();
            misses.push(format!(
                "GNAT {expected}, we {found}, on {input:?} with{}",
                [&lines[1..3], &lines[19..21]].concat().concat()
            ));
        }
    }
    assert!(
        misses.is_empty(),
        "{} of {} runs differ:\n{}",
        misses.len(),
        found.len(),
        misses.join("\n")
    );
    for outcome in ["value", "overflow", "range", "index", "division"] {
        assert!(
            seen.get(outcome).is_some_and(|&count| count >= 3),
            "too few runs end in {outcome}: {seen:?}"
        );
    }
}

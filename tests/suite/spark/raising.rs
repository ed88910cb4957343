//! The procedures of `raising.ada` fail under GNAT, so no run of ours may finish. Those
//! of `departures.ada` fail only by a fault of GNAT 12, so each must draw a warning.

use super::gnat::output_of;
use crate::support::{Sandbox, in_parallel, lacks};

struct Case {
    /// The kind of our failure, the code of our error, or a part of our warning.
    answer: &'static str,
    name: &'static str,
    source: &'static str,
}

const RAISING: &str = include_str!("raising.ada");

fn cases(file: &'static str) -> Vec<Case> {
    let case = |paragraph: &'static str| {
        let (comment, source) = paragraph.split_once('\n').unwrap();
        Case {
            answer: comment.trim_start_matches(['-', ' ']),
            name: source.split(' ').nth(1).unwrap(),
            source,
        }
    };
    file.split("\n\n").skip(1).map(case).collect()
}

#[test]
fn no_run_finishes_where_ada_fails() {
    in_parallel(
        &cases(RAISING),
        |Case {
             answer,
             name,
             source,
         }| {
            let result = Sandbox::with("t.adb", source)
                .json(&["run", "t.adb", "--call", name])
                .value();
            let found = result["failure"]["kind"]
                .as_str()
                .or(result["diagnostics"][0]["code"].as_str());
            assert_eq!(found, Some(*answer), "{name}: {result}");
        },
    );
}

#[test]
fn each_raises_an_exception_under_gnat() {
    if lacks(&["gnatmake"]) {
        return;
    }
    let call = |Case { name, .. }: &Case| {
        format!("begin {name}; exception when others => Put_Line (\"{name}\"); end;\n")
    };
    let cases = cases(RAISING);
    let sources: String = cases
        .iter()
        .map(|case| format!("{}\n", case.source))
        .collect();
    let raised = output_of(&sources, &cases.iter().map(call).collect::<String>());
    assert_eq!(
        raised.lines().collect::<Vec<_>>(),
        cases.iter().map(|case| case.name).collect::<Vec<_>>()
    );
}

#[test]
fn a_known_fault_of_gnat_draws_a_warning() {
    let big = "Ada.Numerics.Big_Numbers.Big_Integers";
    in_parallel(&cases(include_str!("departures.ada")), |case| {
        let sandbox = Sandbox::with("t.adb", format!("with {big}; use {big};\n{}", case.source));
        sandbox.run(&["run", "t.adb", "--call", case.name]).exits(0);
        let checked = sandbox.run(&["check", "t.adb"]).exits(0);
        checked.says("warning[compiler]").says(case.answer);
    });
}

#[test]
fn code_like_that_which_gnat_gets_right_draws_no_warning() {
    let unit = "procedure T (C : Character; P : Positive; N : in out Integer) is
        type Word is range -2 ** 15 .. 2 ** 15 - 1 with Size => 16;
        type Row is array (Word range <>) of Integer;
        A : Row (1 .. 3) := (others => 0);
        function Count (X : Row) return Integer is (X'Length);
    begin
        A := (A with delta 1 => Count (A));
        N := Integer (if C < 'a' then N else P);
        for E of A (1 .. Word (P)) loop N := E; end loop;
    end T;";
    let checked = Sandbox::with("t.adb", unit)
        .json(&["check", "t.adb"])
        .exits(0);
    assert_eq!(checked.program()["diagnostics"], serde_json::json!([]));
}

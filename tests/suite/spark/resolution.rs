//! What names, operators, static expressions and aggregates mean.
//!
//! Each case of `resolution.ada` is a few units that end with `procedure Top (X : out Integer)`.
//! Its comment gives our answer, which GNAT has to confirm.

use crate::support::{Answer, Sandbox, in_parallel, lacks};
use std::process::Command;

const DRIVER: &str = "with Top, Ada.Text_IO;
procedure Main is
   X : Integer;
begin
   Top (X);
   Ada.Text_IO.Put (X'Image);
exception
   when others => Ada.Text_IO.Put (\"raises\");
end Main;
";

struct Case {
    /// `gives VALUE`, `raises KIND`, `illegal CODE`, or `refused WORDS` of a legal program.
    verdict: &'static str,
    detail: &'static str,
    about: &'static str,
    units: &'static str,
}

fn cases() -> Vec<Case> {
    let case = |paragraph: &'static str| {
        let (comment, units) = paragraph.split_once('\n').unwrap();
        let (about, answer) = comment
            .trim_start_matches(['-', ' '])
            .split_once(": ")
            .unwrap();
        let (verdict, detail) = answer.split_once(' ').unwrap();
        Case {
            verdict,
            detail,
            about,
            units,
        }
    };
    include_str!("resolution.ada")
        .split("\n\n")
        .skip(1)
        .map(case)
        .collect()
}

/// One file for each unit. A unit ends with the first line that starts with `end`.
fn sandbox_of(case: &Case) -> Sandbox {
    let (sandbox, mut text) = (Sandbox::new(), String::new());
    for line in case.units.lines() {
        text += &format!("{line}\n");
        if let Some(name) = line.strip_prefix("end ") {
            let stem = name.trim_end_matches(';').to_lowercase().replace('.', "-");
            let is_body = stem == "top" || text.lines().any(|it| it.starts_with("package body"));
            let extension = if is_body { "adb" } else { "ads" };
            sandbox.write(&format!("{stem}.{extension}"), std::mem::take(&mut text));
        }
    }
    sandbox
}

fn assert_all(wrong: Vec<Option<String>>) {
    let wrong: Vec<_> = wrong.into_iter().flatten().collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_case_gets_its_answer() {
    assert_all(in_parallel(&cases(), |case| {
        let result = sandbox_of(case)
            .json(&["run", "top.adb", "--call", "Top"])
            .value();
        let mut diagnostics = result["diagnostics"].as_array().into_iter().flatten();
        let error =
            diagnostics.find(|it| it["severity"] == "error" && result["outcome"] == "rejected");
        let holds = match (case.verdict, error) {
            ("gives", None) => result["failure"].is_null() && result["state"]["x"] == case.detail,
            ("raises", None) => result["failure"]["kind"] == case.detail,
            ("illegal", Some(error)) => error["code"] == case.detail,
            ("refused", Some(error)) => {
                error["code"] == "unsupported" && error["message"].to_string().contains(case.detail)
            }
            _ => false,
        };
        (!holds).then(|| format!("{}: {result}", case.about))
    }));
}

#[test]
fn gnat_confirms_each_answer() {
    if lacks(&["gnatmake"]) {
        return;
    }
    assert_all(in_parallel(&cases(), |case| {
        let sandbox = sandbox_of(case);
        sandbox.write("main.adb", DRIVER);
        let runs = matches!(case.verdict, "gives" | "raises");
        let mut gnat = Command::new("gnatmake");
        gnat.args(["-q", "-gnata", "-gnato", "-gnat2022", "-gnatws"]);
        gnat.args(if runs {
            &["main.adb"][..]
        } else {
            &["-c", "top.adb"]
        });
        let built = Answer::of(gnat.current_dir(sandbox.path("")));
        let said = match built.status {
            0 if runs => Answer::of(&mut Command::new(sandbox.path("main"))).stdout,
            0 => "refused".to_owned(),
            _ => "illegal".to_owned(),
        };
        let expected = if case.verdict == "gives" {
            case.detail
        } else {
            case.verdict
        };
        (said.trim() != expected).then(|| format!("{}: {said} {}", case.about, built.stderr))
    }));
}

#[test]
fn a_hundred_nested_calls_of_an_overloaded_function_resolve() {
    let unit = format!(
        "procedure Top (X : out Integer) is
            type A is range 0 .. 999;
            type B is range 0 .. 999;
            function F (N : A) return B is begin return B (N) + 1; end F;
            function F (N : B) return A is begin return A (N) + 2; end F;
         begin
            X := Integer (A'({}0{}));
         end Top;",
        "F (".repeat(100),
        ")".repeat(100)
    );
    let run = Sandbox::with("top.adb", unit).json(&["run", "top.adb", "--call", "Top"]);
    assert_eq!(run.exits(0).value()["state"]["x"], "150");
}

#[test]
fn defaults_that_double_at_each_step_meet_a_limit() {
    let step = |n: usize| {
        let before = n - 1;
        format!(
            "function F{n} (A, B : Integer := F{before}) return Integer
               with Import, Global => null;\n"
        )
    };
    let steps: String = (1..=40).map(step).collect();
    let unit = format!("package P is F0 : constant := 0;\n{steps}X : Integer := F40; end P;");
    Sandbox::with("p.ads", unit)
        .run(&["check", "p.ads"])
        .exits(2)
        .says("error[limit]");
}

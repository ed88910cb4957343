//! The rules of flow, each on right and wrong programs.
//!
//! A file in `flow/` holds cases, with a blank line between two. A case has one unit or several,
//! each after a line `--  == NAME`, and the last is the input. A line that should draw something
//! ends in `--!` and the code of an error, the kind of an open condition, or `belief`.

use crate::support::{Answer, Sandbox, in_parallel, lacks, list, place};
use serde_json::Value;
use std::collections::BTreeSet;

/// What is found, its file and its line.
type Findings = BTreeSet<(String, String, u64)>;

struct Case {
    text: &'static str,
    files: Vec<(&'static str, &'static str)>,
}

impl Case {
    fn all(table: &'static str) -> Vec<Case> {
        let case = |text: &'static str| {
            let files = text.split("--  == ").skip(1);
            let files = files.map(|it| it.split_once('\n').unwrap()).collect();
            Case { text, files }
        };
        table.split("\n\n").map(case).collect()
    }

    fn input(&self) -> &str {
        self.files.last().unwrap().0
    }

    fn answer(&self, command: &str) -> Answer {
        let sandbox = Sandbox::new();
        for (name, text) in &self.files {
            sandbox.write(name, text);
        }
        // A debug build plans slowly, and a verdict must not depend on the machine's load.
        let patience = ["--timeout", "120"]
            .into_iter()
            .filter(|_| command == "certify");
        sandbox.json(&Vec::from_iter(
            [command, self.input()].into_iter().chain(patience),
        ))
    }

    fn expected(&self) -> Findings {
        let mut expected = Findings::new();
        for (file, text) in &self.files {
            for (line, text) in (1..).zip(text.lines()) {
                let marks = text
                    .split_once("--!")
                    .map_or("", |it| it.1)
                    .split_whitespace();
                expected.extend(marks.map(|it| (it.to_owned(), file.to_string(), line)));
            }
        }
        expected
    }

    fn finding(&self, what: &Value, place: &Value) -> (String, String, u64) {
        let file = place["file"].as_str().unwrap_or(self.input());
        let line = place["line"].as_u64().unwrap();
        (what.as_str().unwrap().to_owned(), file.to_owned(), line)
    }

    fn errors(&self, program: &Value) -> Findings {
        let errors = list(&program["diagnostics"])
            .iter()
            .filter(|it| it["severity"] == "error");
        errors.map(|it| self.finding(&it["code"], it)).collect()
    }

    /// Each ends in its place, as in `(p.ads:3)`.
    fn beliefs(&self, program: &Value) -> Findings {
        let phrases = list(&program["assumptions"])
            .iter()
            .filter_map(Value::as_str);
        let about_flow =
            phrases.filter(|it| it.contains("initialisation") || it.contains("call back"));
        let belief = |phrase: &str| {
            let place = phrase.trim_end_matches(')').rsplit_once('(').unwrap().1;
            let (file, line) = place.rsplit_once(':').unwrap();
            ("belief".to_owned(), file.to_owned(), line.parse().unwrap())
        };
        about_flow.map(belief).collect()
    }
}

fn compare(table: &'static str, find: impl Fn(&Case) -> (Findings, Value) + Sync) {
    let misses = in_parallel(&Case::all(table), |case| {
        let (found, program) = find(case);
        let report = format!(
            "{}\nfound {found:?}\n{}\n",
            case.text, program["diagnostics"]
        );
        (found != case.expected()).then_some(report)
    });
    let misses: Vec<_> = misses.into_iter().flatten().collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

fn check(table: &'static str) {
    compare(table, |case| {
        let program = case.answer("check").program();
        (case.errors(&program), program)
    });
}

#[test]
fn globals_are_checked_through_abstract_states() {
    check(include_str!("flow/globals.ada"));
}

#[test]
fn no_callee_can_change_an_object_under_two_names() {
    check(include_str!("flow/aliasing.ada"));
}

#[test]
fn nothing_is_read_before_it_is_assigned() {
    check(include_str!("flow/assignment.ada"));
}

#[test]
fn a_package_variable_has_a_value_only_if_something_initialises_it() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    compare(include_str!("flow/packages.ada"), |case| {
        let program = case.answer("certify").program();
        (&case.errors(&program) | &case.beliefs(&program), program)
    });
}

#[test]
fn no_body_is_called_before_its_elaboration() {
    check(include_str!("flow/elaboration.ada"));
}

#[test]
fn what_flow_cannot_decide_is_left_to_conditions() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    compare(include_str!("flow/conditions.ada"), |case| {
        let program = case.answer("certify").program();
        let open = list(&program["conditions"])
            .iter()
            .filter(|it| it["status"] != "proved");
        let open: Findings = open.map(|it| case.finding(&it["kind"], it)).collect();
        assert_eq!(
            program["verdict"] == "certified",
            open.is_empty(),
            "{program}"
        );
        (open, program)
    });
}

#[test]
fn a_run_fails_where_a_cell_has_no_value() {
    let source = "procedure T (N : Positive; X : out Integer) is
   A : array (1 .. 30) of Integer;
begin
   for I in 1 .. 25 loop A (I) := I; end loop;
   X := A (N);
end T;";
    let sandbox = Sandbox::with("t.adb", source);
    let run = |input| {
        sandbox
            .json(&["run", "t.adb", "--call", "T", "--set", input])
            .value()
    };
    assert_eq!(run("n=25")["state"]["x"], "25");
    assert_eq!(place(&run("n=26")["failure"]), "initialisation@5");
    assert_eq!(place(&run("n=31")["failure"]), "index@5");
}

//! The procedures of `raising.ada` fail under GNAT, so no run of ours may finish.

use super::gnat::output_of;
use crate::support::{Sandbox, in_parallel, lacks};

struct Case {
    /// The kind of our failure, or the code of our error.
    answer: &'static str,
    name: &'static str,
    source: &'static str,
}

fn cases() -> Vec<Case> {
    let case = |paragraph: &'static str| {
        let (comment, source) = paragraph.split_once('\n').unwrap();
        Case {
            answer: comment.trim_start_matches(['-', ' ']),
            name: source.split(' ').nth(1).unwrap(),
            source,
        }
    };
    include_str!("raising.ada")
        .split("\n\n")
        .skip(1)
        .map(case)
        .collect()
}

#[test]
fn no_run_finishes_where_ada_fails() {
    in_parallel(
        &cases(),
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
    let cases = cases();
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

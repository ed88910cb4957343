//! The mSPARK front end. Verdicts are in `tests/programs`.

use crate::support::{Sandbox, list};
use std::path::Path;

/// A snapshot of the file, and below it what `check` says.
pub fn snapshot_check(path: &Path) {
    let (name, source) = (
        path.file_name().unwrap().to_str().unwrap(),
        std::fs::read_to_string(path).unwrap(),
    );
    let answer = Sandbox::with(name, &source).run(&["check", name]).exits(2);
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!("check", format!("{source}\n----- check\n{}{}", answer.stdout, answer.stderr));
    });
}

#[test]
fn errors_are_in_the_users_terms() {
    insta::glob!("mspark/*.mspark", snapshot_check);
}

/// The line and column of each diagnostic.
fn places(contents: impl AsRef<[u8]>) -> Vec<String> {
    let program = Sandbox::with("p.mspark", contents)
        .json(&["check", "p.mspark"])
        .exits(2)
        .program();
    list(&program["diagnostics"])
        .iter()
        .map(|error| format!("{}:{}", error["line"], error["column"]))
        .collect()
}

#[test]
fn columns_stay_right_however_the_file_is_saved() {
    let text =
        "variables -- déjà vu\n\tX : in Integer;\nexecute\n  assert ¬(X\u{a0}× 2 = Y);\nend;";
    let utf16: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    let latin: Vec<u8> = text
        .replace('\n', "\r")
        .chars()
        .map(|character| character as u8)
        .collect();
    for saved in [
        text.into(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        utf16,
        latin,
    ] {
        assert_eq!(places(saved), ["4:20"]);
    }
    assert_eq!(places("execute assert ∀k.k≥0∨k≤0∧Y⇒Z≠'×'; end;"), ["1:27"]);
}

#[test]
fn input_past_a_limit_is_refused_with_the_cause() {
    let assertion =
        |formula: String| format!("variables X : in Integer; execute assert {formula}; end;");
    let cases = [
        (
            assertion(format!(
                "{}X{} = 1",
                "(".repeat(200_000),
                ")".repeat(200_000)
            )),
            "nested too deeply",
        ),
        (
            assertion(format!("{}True", "not ".repeat(20_000))),
            "nested too deeply",
        ),
        (
            assertion(format!("X{} = 1", " + X".repeat(20_000))),
            "nested too deeply",
        ),
        (
            format!(
                "execute {}{} end;",
                "loop ".repeat(5_000),
                "end loop; ".repeat(5_000)
            ),
            "nested too deeply",
        ),
        (
            assertion(format!(
                "{}X = 1{}",
                "(".repeat(40),
                " in False .. True)".repeat(40)
            )),
            "the limit of",
        ),
        (assertion(format!("{}X", "(".repeat(40))), "expected"),
        (
            assertion("9 ** (9 ** (9 ** 9)) > 0".to_owned()),
            "larger than the limit",
        ),
        (
            assertion(format!("{} > 0", "9".repeat(100_000))),
            "larger than the limit",
        ),
        ("\0\u{1}\u{2}".to_owned(), "binary file"),
        (" \n".to_owned(), "the file is empty"),
    ];
    for (text, cause) in cases {
        Sandbox::with("p.mspark", text)
            .json(&["check", "p.mspark"])
            .exits(2)
            .says(cause);
    }
}

#[test]
fn deep_input_inside_the_limits_is_read() {
    let text = format!(
        "variables X : in Integer; execute assert {}X{}{} = 1; end;",
        "(".repeat(1_500),
        ")".repeat(1_500),
        " + X".repeat(1_500)
    );
    Sandbox::with("p.mspark", text)
        .run(&["check", "p.mspark"])
        .exits(0);
}

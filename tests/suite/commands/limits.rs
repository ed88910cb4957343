//! In every language, input past a limit is refused with the cause. `mspark.rs` has more shapes.

use crate::support::{Sandbox, list};

/// A program for each language, with `@` for a number.
const FRAMES: [(&str, &str); 6] = [
    (
        "p.mspark",
        "variables x : Integer := 0; execute x := @; end;",
    ),
    (
        "p.adb",
        "procedure P is x : Integer := 0; begin x := @; end P;",
    ),
    ("p.ifc", "vars: [x] requirements: {} <!=_=!> x := @;"),
    ("p.while", "x := @"),
    ("p.sun", "x := @"),
    ("p.nil", "MaxInt :: 3 0: x := @ goto 1"),
];

#[test]
fn a_number_past_a_limit_is_refused() {
    let numbers = [
        (
            format!("{}x{}", "(".repeat(200_000), ")".repeat(200_000)),
            "nested too deeply",
        ),
        (format!("x{}", "+x".repeat(12_000)), "nested too deeply"),
        ("9".repeat(100_000), "larger than the limit"),
        ("\0".to_owned(), "binary file"),
    ];
    for (file, frame) in FRAMES {
        Sandbox::with(file, frame.replace('@', "x"))
            .run(&["check", file])
            .exits(0);
        for (number, cause) in &numbers {
            Sandbox::with(file, frame.replace('@', number))
                .json(&["check", file])
                .exits(2)
                .says(cause);
        }
    }
}

#[test]
fn what_would_take_long_to_parse_is_refused() {
    let wide = format!(
        "#{{{}{}x = 1{}}}",
        "(".repeat(1_900),
        "x + ".repeat(4_000),
        ")".repeat(1_900)
    );
    for (statements, cause) in [
        (wide, "nested too deeply"),
        ("x:=1;".repeat(400_000), "words and signs"),
    ] {
        let (file, frame) = FRAMES[2];
        Sandbox::with(file, frame.replace("x := @", &statements))
            .run(&["check", file])
            .exits(2)
            .says(cause);
    }
}

#[test]
fn a_tower_of_powers_is_refused() {
    for ((file, frame), sign) in [(FRAMES[1], "**"), (FRAMES[3], "^")] {
        let tower = "9 # (9 # (9 # 9))".replace('#', sign);
        Sandbox::with(file, frame.replace('@', &tower))
            .run(&["check", file])
            .exits(2)
            .says("larger than the limit");
    }
}

#[test]
fn only_the_first_errors_are_shown() {
    let source = FRAMES[0].1.replace("x := @;", &"x := y;".repeat(1000));
    let answer = Sandbox::with("p.mspark", source)
        .json(&["check", "p.mspark"])
        .exits(2)
        .says("there are 800 more");
    assert_eq!(list(&answer.program()["diagnostics"]).len(), 201);
}

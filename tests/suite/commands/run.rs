//! The interpreter, through `run`. `RUNS.tsv` beside the test programs holds the ordinary runs.

use crate::support::{Answer, Sandbox, place};
use serde_json::json;

/// Runs with `--format json`. The options are separated by `;`.
fn run(source: &str, options: &str) -> Answer {
    let options = options.split(';').filter(|option| !option.is_empty());
    Sandbox::with("a.mspark", source).json(
        &["run", "a.mspark"]
            .into_iter()
            .chain(options)
            .collect::<Vec<_>>(),
    )
}

fn failure(source: &str, options: &str) -> String {
    place(&run(source, options).exits(1).value()["failure"])
}

const VALUES: &str = "types
   type Day is (Mon, Tue, Wed);
   type Grid is array (Day range Mon .. Tue, 1 .. 2) of Character;
variables
   D : in Day;  G : in Grid;  B : in Boolean;  N : in Natural;  Unset : Natural;
execute
   pre N > 0
   null;
end;";

#[test]
fn values_read_back_as_they_are_printed() {
    let grid = "((',', ')'), (''', Character'Val(0)))";
    let state = run(
        VALUES,
        &format!("--set=D=wed;--set=g={grid};--set=b=True;--set=n=1_000"),
    )
    .exits(0)
    .value()["state"]
        .take();
    assert_eq!(
        state,
        json!({ "d": "Wed", "g": grid, "b": "True", "n": "1000" })
    );
}

#[test]
fn bad_inputs_are_refused_with_their_cause() {
    let causes = [
        ("d=Sun", "none of Mon, Tue, Wed"),
        ("n=-1", "outside the range 0 .. 2147483647"),
        ("n=(1)", "expected a single value"),
        ("g=(('a', 'b'))", "expected 2 elements, and found 1"),
        ("g=(('a', 'b'), ('c', 'd')", "at the end"),
        ("unset=1", "`unset` is not an input"),
        ("b=True;--set=B=False", "set twice"),
        ("b=True", "the input `N` has no value"),
    ];
    for (setting, cause) in causes {
        assert_eq!(
            run(VALUES, &format!("--set={setting}"))
                .exits(2)
                .says(cause)
                .value()["outcome"],
            "rejected"
        );
    }
    run(VALUES, &format!("--set=g={}", "(".repeat(50_000)))
        .exits(2)
        .says("too deep");
    run(VALUES, "--call=Nobody")
        .exits(2)
        .says("no subprogram is called");
}

#[test]
fn inputs_outside_the_precondition_are_told_apart() {
    let answer = run(
        VALUES,
        "--set=d=Mon;--set=g=(others => \"ab\");--set=b=False;--set=n=0",
    )
    .exits(1)
    .says("nothing was run");
    assert_eq!(place(&answer.value()["failure"]), "precondition@7");
}

const LIBRARY: &str = "subprograms
   logic function Steps (K : Big_Integer) return Big_Integer
      variant K
   is (if K = 0 then 0 else 1 + Steps (K - 1));
   function Share (Whole, Parts : Natural) return Natural is
      pre Whole / Parts > 1
   begin
      return Whole / Parts;
   end Share;
   procedure Halve (Parts : Natural; Whole : in out Natural) is
   begin
      Whole := Share (Whole, Parts);
   end Halve;
   function Deeper (K : Big_Integer) return Big_Integer is
   begin
      return Deeper (K + 1);
   end Deeper;
end;";

#[test]
fn call_runs_one_subprogram() {
    let state = |options| run(LIBRARY, options).exits(0).value()["state"].take();
    assert_eq!(
        state("--call=halve;--set=parts=2;--set=whole=9")["whole"],
        "4"
    );
    assert_eq!(
        state("--call=Share;--set=parts=2;--set=whole=9")["share"],
        "4"
    );
    assert_eq!(state("--call=Steps;--set=k=2000")["steps"], "2000");
    run(LIBRARY, "").exits(2).says("--call");
}

#[test]
fn an_error_inside_a_precondition_stands_at_the_call() {
    assert_eq!(
        failure(LIBRARY, "--call=Halve;--set=parts=0;--set=whole=9"),
        "precondition@12"
    );
}

#[test]
fn a_logic_function_is_held_to_its_variant() {
    assert_eq!(failure(LIBRARY, "--call=Steps;--set=k=-1"), "variant@3");
}

#[test]
fn the_invariant_is_checked_before_the_variant() {
    let source = "variables\n X : Integer := 0;\nexecute\n loop\n variant X\n invariant X = 0\n X := X + 1;\n end loop;\nend;";
    assert_eq!(failure(source, ""), "invariant_kept@6");
}

#[test]
fn a_quantifier_must_be_defined_for_every_value() {
    let source = "execute\n assert (for some K in 0 .. 2 =>\n 6 / (2 - K) = 3);\nend;";
    assert_eq!(failure(source, ""), "division@3");
}

#[test]
fn what_runs_away_is_out_of_steps() {
    let quantifier = "execute\n assert (for all K in Integer => K * K >= 0);\nend;";
    let copies = "variables X : Big_Integer := 2 ** 60_000; Y : Big_Integer := 0;
        execute for K in 1 .. 200 loop Y := X; end loop; end;";
    let runaways = [
        ("execute\n loop\n null;\n end loop;\nend;", "--steps=5000"),
        (quantifier, "--steps=5000"),
        (copies, "--steps=5000"),
        (LIBRARY, "--call=Deeper;--set=k=0"),
        (LIBRARY, "--call=Steps;--set=k=1000000000"),
    ];
    for (source, options) in runaways {
        assert_eq!(
            run(source, options).exits(1).value()["outcome"],
            "out_of_steps",
            "{options}"
        );
    }
}

#[test]
fn a_number_too_large_to_hold_is_refused() {
    let source =
        "variables\n X : Big_Integer := 2;\nexecute\n loop\n X := X * X;\n end loop;\nend;";
    run(source, "").exits(2).says("too large to hold");
}

#[test]
fn the_size_of_an_array_does_not_matter() {
    let source = "types\n type Huge is array (1 .. 2_000_000_000) of Natural;\nvariables\n A : in out Huge;\n B : Huge;
        execute\n B := (others => 7);\n B (1_999_999_999) := A (5);\n A := B;\nend;";
    let state = run(source, "--set=a=(5 => 3, others => 1)")
        .exits(0)
        .value()["state"]
        .take();
    assert_eq!(state["a"], "(1999999999 => 3, others => 7)");
}

#[test]
fn an_unbounded_quantifier_is_passed_over_with_a_note() {
    let result = run("execute\n assert forall K . K * K >= 0;\nend;", "")
        .exits(0)
        .says("passed over")
        .value();
    assert_eq!(place(&result["passed_over"][0]), "assertion@2");
    assert_eq!(
        failure(
            "execute\n assert not ((exists K . K > 0) or 1 = 1);\nend;",
            ""
        ),
        "assertion@2"
    );
}

#[test]
fn havoc_follows_the_given_choices_and_then_the_seed() {
    let source = "variables\n X, Y : Integer;\nexecute\n havoc X;\n havoc Y;\nend;";
    let state = |options: &str| run(source, options).exits(0).value()["state"].take();
    assert_eq!(state("--choices=-4,17"), json!({ "x": "-4", "y": "17" }));
    assert_eq!(state("--seed=1"), state("--seed=1"));
    assert_ne!(state("--seed=1"), state("--seed=2"));
}

#[test]
fn a_trace_shows_each_change_up_to_its_limit() {
    let sandbox = Sandbox::with("a.mspark", LIBRARY);
    let arguments = [
        "run",
        "--trace",
        "a.mspark",
        "--call=Halve",
        "--set=parts=2",
        "--set=whole=9",
    ];
    insta::assert_snapshot!(sandbox.run(&arguments).exits(0).stdout, @r"
      12 | call Share                                Whole = 9, Parts = 2
       8 |   return Whole / Parts                    Share = 4
      12 | back from Share
      12 | Whole := Share (Whole, Parts)             Whole = 4
    a.mspark: finished
      whole = 4
    ");
    let cut = sandbox
        .run(&[&arguments[..], &["--trace-limit=1"]].concat())
        .exits(0)
        .says("more; `--trace-limit`");
    assert!(!cut.stdout.contains("back from"));
}

#[test]
fn drawn_inputs_meet_the_precondition_and_can_be_given_again() {
    let source = |pre| {
        format!(
            "subprograms\nprocedure Halve (N : in out Natural) is\npre N > {pre}\nbegin\nN := N - 3;\nend Halve;\nend;"
        )
    };
    assert_eq!(
        run(&source(2), "--draw=50").exits(0).value()["diagnostics"][0]["message"],
        "runs on drawn inputs: 50"
    );
    run(&source(2147483647), "--draw=50")
        .exits(2)
        .says("no drawn input is known to meet a precondition");
    let found = run(&source(1), "--draw=50").exits(1).value();
    let help = found["diagnostics"][0]["help"].as_str().unwrap();
    let options = shlex::split(&help[help.find("--call").unwrap()..])
        .unwrap()
        .join(";");
    assert!(options.contains("n=2"), "{options}");
    assert_eq!(
        [place(&found["failure"]), failure(&source(1), &options)],
        ["range@5", "range@5"]
    );
}

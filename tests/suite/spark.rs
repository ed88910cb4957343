//! The SPARK front end. Verdicts are in `tests/programs/spark` and `tests/programs/more_spark`.

mod flow;
mod gnat;
mod names;
mod raising;
mod resolution;

use crate::mspark::snapshot_check;
use crate::support::{Sandbox, lacks, list, repository};
use std::process::Command;

#[test]
fn what_is_wrong_or_outside_the_subset_is_named() {
    insta::glob!("spark/rejected/*.ad?", snapshot_check);
}

#[test]
fn units_are_found_beside_the_input_and_by_include() {
    let sandbox = Sandbox::with(
        "src/Top.ADB",
        "with Base.Child;\nprocedure Top (X : out Base.Level) is\nbegin\n   X := Base.Child.Most;\nend Top;\n",
    );
    sandbox.write(
        "src/base.ads",
        "package Base is\n   type Level is range 0 .. 9;\n   type Ratio is digits 6;\nend Base;\n",
    );
    sandbox.write(
        "lib/base-child.ads",
        "package Base.Child is\n   Most : constant Level := Level'Last;\nend Base.Child;\n",
    );
    sandbox
        .run(&["check", "src/Top.ADB"])
        .exits(2)
        .says("there is no file `base-child.ads`");
    let answer = sandbox
        .json(&["run", "src/Top.ADB", "-I", "lib", "--call", "top"])
        .exits(0);
    assert_eq!(answer.value()["state"]["x"], "9");
}

#[test]
fn what_a_needed_unit_has_outside_the_subset_is_refused_when_used() {
    let sandbox = Sandbox::with(
        "base.ads",
        "package Base is\n   Port : Integer with Volatile;\nend Base;\n",
    );
    sandbox.write(
        "top.adb",
        "with Base;\nprocedure Top is\nbegin\n   Base.Port := 1;\nend Top;\n",
    );
    sandbox
        .run(&["check", "top.adb"])
        .exits(2)
        .says("the aspect `Volatile`")
        .says("base.ads:2");
}

#[test]
fn a_unit_that_calls_back_may_write_hidden_variables() {
    let sandbox = Sandbox::with("relay.ads", "package Relay is procedure Pass; end Relay;");
    sandbox.write("lamp.ads", "package Lamp is procedure Flip; end Lamp;");
    sandbox.write("lamp.adb", "with Relay; package body Lamp is Lit : Boolean := False; procedure Flip is begin Lit := not Lit; end Flip;\nprocedure Idle with Global => null is begin Relay.Pass; end Idle; end Lamp;");
    sandbox.run(&["check", "lamp.adb"]).exits(0);
    sandbox.write(
        "relay.adb",
        "with Lamp; package body Relay is procedure Pass is begin Lamp.Flip; end Pass; end Relay;",
    );
    sandbox
        .run(&["check", "lamp.adb"])
        .exits(2)
        .says("this writes `Lit`");
}

#[test]
fn a_unit_may_call_back_through_a_parent_or_a_subunit() {
    let sandbox = Sandbox::with("relay.ads", "package Relay is procedure Pass; end Relay;");
    sandbox.write("lamp.ads", "package Lamp is procedure Flip; end Lamp;");
    sandbox.write("lamp.adb", "with Relay; package body Lamp is Lit : Boolean := False;\nprocedure Flip with Global => null is begin Relay.Pass; end Flip; end Lamp;");
    sandbox.write("bus.adb", "with Lamp; package body Bus is end Bus;");
    for body in [
        "with Bus.Line; package body Relay is end Relay;",
        "package body Relay is procedure Pass is separate; end Relay;",
    ] {
        sandbox.write("relay.adb", body);
        sandbox
            .run(&["check", "lamp.adb"])
            .exits(2)
            .says("this writes `Lit`");
    }
}

#[test]
fn names_from_other_units_mean_what_they_do_in_ada() {
    let sandbox = Sandbox::with(
        "used.ads",
        "package Used is N : constant := 2; function F return Integer is (2); end Used;",
    );
    sandbox.write(
        "f.ads",
        "function F return Integer with Post => F'Result = 1;",
    );
    sandbox.write("base.ads", "package Base is type K is range 1 .. 2; function G (X : K) return Integer is (1); private N : constant := 1; end Base;");
    sandbox.write("base-child.ads", "with Used; use Used; package Base.Child is Outer : constant := N; private Inner : constant := N; end Base.Child;");
    sandbox.write("other.ads", "with Base, F; package Other is type D is new Base.K; function H (X : D) return Integer is (2); function G (X : D) return Integer renames H; end Other;");
    let run = |declarations: &str| {
        sandbox.write("top.adb", format!("with Base.Child, Other, Used; use Used; procedure Top (X : out Integer) is {declarations} begin X := Y; end Top;"));
        sandbox.json(&["run", "top.adb", "--call", "top"])
    };
    // `Top` has no `with F`, and a child's visible part does not see its parent's private one.
    for name in ["F", "Base.Child.Outer"] {
        assert_eq!(
            run(&format!("Y : Integer := {name};")).exits(0).value()["state"]["x"],
            "2"
        );
    }
    run("type C is new Other.D; Y : Integer := G (C'(1));")
        .exits(2)
        .says("the renaming of a subprogram");
}

#[test]
fn a_comment_ends_where_gnat_ends_it() {
    for (end, status) in [
        ('\u{b}', 1),
        ('\u{c}', 1),
        ('\u{1a}', 1),
        ('\u{2028}', 2),
        (' ', 0),
    ] {
        let unit = format!(
            "procedure T is X : Integer := 1; begin -- {end} X := 0;\npragma Assert (X = 1); end T;"
        );
        Sandbox::with("t.adb", unit)
            .run(&["run", "t.adb", "--call", "T"])
            .exits(status);
    }
}

#[test]
fn an_initial_condition_holds_as_soon_as_its_package_is_elaborated() {
    for (body, status) in [("", 1), ("package body P is begin X := 1; end P;", 0)] {
        let unit = format!(
            "procedure T is package P with Initial_Condition => X = 1 is X : Integer := 0; end P; {body}
             package Q is end Q; package body Q is begin P.X := 1; end Q; begin null; end T;"
        );
        Sandbox::with("t.adb", unit)
            .run(&["run", "t.adb", "--call", "T"])
            .exits(status);
    }
}

#[test]
fn a_body_that_is_not_given_is_elaborated_with_its_package() {
    let check = |specification: &str, body: Option<&str>| {
        let sandbox = Sandbox::with(
            "p.ads",
            format!("package P is function F return Integer{specification} end P;"),
        );
        body.into_iter()
            .for_each(|body| sandbox.write("p.adb", body));
        sandbox.run(&["check", "p.ads"])
    };
    check("; X : Integer := F;", None)
        .exits(2)
        .says("before its body is elaborated");
    check(" with Import; X : Integer := F;", None).exits(0);
    check("; pragma Import (C, F); X : Integer := F;", None).exits(0);
    let hidden =
        "package body Q with SPARK_Mode => Off is function G return Integer is (1); end Q;";
    let body = |parts: [&str; 2]| {
        let [first, second] = parts;
        format!(
            "package body P is package Q is function G return Integer; end Q; {first} {second} function F return Integer is (1); end P;"
        )
    };
    check(";", Some(&body(["X : Integer := Q.G;", hidden])))
        .exits(2)
        .says("before its body is elaborated");
    check(";", Some(&body([hidden, "X : Integer := Q.G;"]))).exits(0);
}

#[test]
fn a_choice_may_be_an_array_of_another_length() {
    let unit = "procedure T is S : String := \"abc\"; begin pragma Assert (S in \"ab\" | \"abc\" and S not in \"a\"); end T;";
    Sandbox::with("t.adb", unit)
        .run(&["run", "t.adb", "--call", "T"])
        .exits(0);
}

#[test]
fn a_test_of_membership_must_not_depend_on_wrapping_round() {
    let unit = "procedure T (N : Natural) is type Byte is mod 256; begin pragma Assert (2 ** N in Byte'Range); end T;";
    for (input, status) in [("n=7", 0), ("n=8", 1)] {
        Sandbox::with("t.adb", unit)
            .run(&["run", "t.adb", "--call", "T", "--set", input])
            .exits(status);
    }
}

#[test]
fn checks_that_no_run_reaches_are_not_missed_by_the_audit() {
    let unit = "procedure T (N : in out Integer) is
        function Never return Boolean is (False);
        function F (X : Integer) return Integer is (F (X - 1) + 1)
          with Pre => Never, Subprogram_Variant => (Decreases => X);
        procedure P with Contract_Cases => (Never => F (N) > 0, others => True) is begin null; end P;
    begin
        N := (if Never then N + 1 else 0);
        pragma Assert (not Never or else F (N + 1) > 0);
    end T;";
    Sandbox::with("t.adb", unit)
        .run(&["check", "t.adb"])
        .exits(0);
}

#[test]
fn an_annotation_may_name_a_private_variable_that_is_announced() {
    let sandbox = Sandbox::with(
        "p.ads",
        "package P\n--# own Level;\nis procedure Set (To : Integer);\n--# global out Level;\n\
         --# post Level = To;\nprivate Level : Integer; end P;",
    );
    for (value, status) in [("To", 0), ("0", 1)] {
        let body = format!("procedure Set (To : Integer) is begin Level := {value}; end Set;");
        sandbox.write("p.adb", format!("package body P is {body} end P;"));
        sandbox
            .run(&["run", "p.adb", "--call", "Set", "--set", "to=3"])
            .exits(status);
    }
}

#[test]
fn what_is_believed_of_another_unit_is_listed() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let sandbox = Sandbox::with(
        "top.adb",
        "with Base; procedure Top is X : Integer := Base.Get (0); begin null; end Top;",
    );
    let assumptions = |declarations: &str| {
        sandbox.write(
            "base.ads",
            format!("package Base is {declarations} end Base;"),
        );
        sandbox.json(&["certify", "top.adb"]).exits(0).program()["assumptions"].to_string()
    };
    let function = "function Get (I : Integer) return Integer is (I)";
    assert_eq!(
        assumptions(&format!("{function}; Zero : Integer := 0;")),
        "[]"
    );
    let listed = assumptions(&format!(
        "{function} with Contract_Cases => (I > 0 => Get'Result > 0);"
    ));
    assert!(listed.contains("the contract of `Base.Get`"), "{listed}");
    let listed = assumptions(&format!(
        "{function}; Zero : Integer := 0; C : constant Positive := Zero;"
    ));
    assert!(listed.contains("the elaboration of `Base`"), "{listed}");
    sandbox.write(
        "base.ads",
        format!("package Base with Initial_Condition => Get (0) = 1 is {function}; end Base;"),
    );
    sandbox
        .run(&["certify", "top.adb"])
        .exits(0)
        .says("the elaboration of `Base`");
}

#[test]
fn where_the_proofs_of_two_units_may_not_add_up_is_listed() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let assumptions = |set: &str, body: &str| {
        let base = format!("package Base is V : Integer := 1; procedure Set{set}; end Base;");
        let sandbox = Sandbox::with("base.ads", base);
        let top = "with Base; package Top is procedure P with Global => (Output => Base.V); end;";
        sandbox.write("top.ads", top);
        let top = format!(
            "package body Top is procedure P is begin Base.Set; Base.V := 0; end; {body} end;"
        );
        sandbox.write("top.adb", top);
        sandbox.json(&["certify", "top.adb"]).exits(0).program()["assumptions"].to_string()
    };
    let (unframed, early) = ("which has no `Global`", "no other unit's elaboration");
    let framed = " with Global => (Output => V)";
    for (set, body, expected) in [
        (framed, "", [false, false]),
        ("", "", [true, false]),
        (framed, "begin Base.V := 0;", [false, true]),
        (framed, "begin P;", [false, true]),
    ] {
        let listed = assumptions(set, body);
        assert_eq!(
            [unframed, early].map(|it| listed.contains(it)),
            expected,
            "{listed}"
        );
    }
    let sandbox = Sandbox::with("base.ads", "package Base is procedure Set; end Base;");
    let function = "with Base; function F return Integer is begin Base.Set; return 0; end F;";
    sandbox.write("f.adb", function);
    sandbox.run(&["certify", "f.adb"]).exits(0).says(unframed);
}

#[test]
fn an_assumption_is_listed_and_hides_no_mistake() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let unit = |divisor| {
        format!(
            "procedure Half (X : in out Integer) is\nbegin\n   pragma Assume (X > 0);\n   X := 100 / {divisor};\nend Half;\n"
        )
    };
    let right = Sandbox::with("half.adb", unit("X"))
        .json(&["certify", "half.adb"])
        .exits(0)
        .program();
    assert_eq!(list(&right["assumptions"]).len(), 1, "{right}");
    assert_eq!(
        Sandbox::with("half.adb", unit("(X - 1)"))
            .json(&["certify", "half.adb"])
            .exits(1)
            .open(),
        ["division@4"]
    );
}

#[test]
fn a_unit_printed_as_mspark_keeps_its_verdict() {
    let printed = |unit: &str| {
        Sandbox::new().run(&[
            "transform",
            &repository(&format!("tests/programs/spark/{unit}")),
            "--to",
            "mspark",
        ])
    };
    printed("modem_reply.adb")
        .exits(2)
        .says("has no form in mSPARK");
    let [right, wrong] =
        ["wall_calendar.adb", "drain_queue.adb"].map(|unit| printed(unit).exits(0).stdout);
    insta::assert_snapshot!(wrong);
    if !lacks(&["coqc", "z3"]) {
        Sandbox::with("right.mspark", right)
            .run(&["certify", "right.mspark"])
            .exits(0);
        let open = Sandbox::with("wrong.mspark", wrong)
            .json(&["certify", "wrong.mspark"])
            .exits(1)
            .open();
        assert!(
            matches!(&open[..], [only] if only.starts_with("variant")),
            "{open:?}"
        );
    }
}

#[test]
fn our_units_compile_with_gnat() {
    if lacks(&["gnatmake"]) {
        return;
    }
    for folder in ["examples/spark", "tests/programs/more_spark"] {
        let files = std::fs::read_dir(repository(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        for body in
            files.filter(|path| path.extension().is_some_and(|extension| extension == "adb"))
        {
            let sandbox = Sandbox::new();
            let mut gnat = Command::new("gnatmake");
            let built = gnat
                .args(["-q", "-u", "-gnatc", "-gnata", "-gnat2022", "-gnatws"])
                .arg(&body)
                .current_dir(sandbox.path(""))
                .output()
                .unwrap();
            assert!(
                built.status.success(),
                "{}",
                String::from_utf8_lossy(&built.stderr)
            );
        }
    }
}

#[test]
fn ghost_code_that_is_turned_off_writes_only_ghosts() {
    for (policy, variable, status) in [
        ("Ghost => Ignore", "", 2),
        ("Ignore", "", 2),
        ("Ignore", "with Ghost", 0),
        ("Post => Ignore", "", 0),
    ] {
        let unit = format!(
            "procedure T is pragma Assertion_Policy ({policy}); X : Integer := 0 {variable};
             procedure Set with Ghost is begin X := 1; end Set; begin Set; end T;"
        );
        Sandbox::with("t.adb", unit)
            .run(&["check", "t.adb"])
            .exits(status);
    }
}

#[test]
fn that_dropped_ghost_code_ends_is_a_belief() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    for (policy, is_listed) in [("Ignore", true), ("Check", false)] {
        let lemmas = format!(
            "package Lemmas is pragma Assertion_Policy (Ghost => {policy});
             procedure Lemma with Ghost, Global => null; end Lemmas;"
        );
        let sandbox = Sandbox::with("lemmas.ads", lemmas);
        sandbox.write(
            "t.adb",
            "with Lemmas; procedure T is begin Lemmas.Lemma; end T;",
        );
        let report = sandbox.run(&["certify", "t.adb"]).exits(0).stdout;
        assert_eq!(report.contains("turns off ends"), is_listed, "{report}");
    }
}

#[test]
fn that_a_call_which_may_be_left_out_would_end_is_a_belief() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let endless = "while K <= 0 loop null; end loop;";
    for (body, statement, is_listed) in [
        (endless, "B := N in 0 | F (N);", true),
        (endless, "A := (others => F (N));", true),
        (endless, "B := F (N) in 0 | 1;", false),
        ("", "B := N in 0 | F (N);", false),
    ] {
        let unit = format!(
            "procedure T (N : Natural; B : in out Boolean) is
               function F (K : Integer) return Integer is begin {body} return 1; end F;
               A : array (1 .. N) of Integer;
             begin {statement} end T;"
        );
        let report = Sandbox::with("t.adb", unit)
            .run(&["certify", "t.adb"])
            .exits(0)
            .stdout;
        assert_eq!(report.contains("may be left out"), is_listed, "{report}");
    }
}

#[test]
fn a_pure_function_reads_no_variable() {
    let unit = "procedure T is X : Integer := 0;
        function F return Integer is (X) with Pure_Function; begin X := F; end T;";
    Sandbox::with("t.adb", unit)
        .run(&["check", "t.adb"])
        .exits(2)
        .says("`X`");
}

#[test]
fn no_file_that_cannot_be_read_is_passed_over() {
    let sandbox = Sandbox::with("other.adb", "package body P is end P;");
    sandbox.write("other.ads", "package Other is end Other;");
    sandbox.write("p.ads", "package P is X : ; end P;");
    sandbox
        .run(&["check", "other.adb"])
        .exits(2)
        .says("p.ads:1");
    sandbox.write("p.ads", "package Q is end Q;");
    sandbox
        .run(&["check", "other.adb"])
        .exits(2)
        .says("this file should hold the unit `P`");

    sandbox.write("p.ads", "package P is function F return Integer; end P;");
    sandbox.write("p.adb", "package body P is function F return; end P;");
    sandbox.write("top.adb", "with P; procedure Top is begin null; end Top;");
    sandbox
        .run(&["check", "top.adb"])
        .exits(0)
        .says("the body of `P` cannot be read");
}

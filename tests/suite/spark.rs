//! The SPARK front end. Verdicts are in `tests/programs/spark` and `tests/programs/more_spark`.

mod gnat;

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
    sandbox.run(&["check", "src/Top.ADB"]).exits(2).says("there is no file `base-child.ads`");
    let answer = sandbox.json(&["run", "src/Top.ADB", "-I", "lib", "--call", "top"]).exits(0);
    assert_eq!(answer.value()["state"]["x"], "9");
}

#[test]
fn what_a_needed_unit_has_outside_the_subset_is_refused_when_used() {
    let sandbox = Sandbox::with("base.ads", "package Base is\n   Port : Integer with Volatile;\nend Base;\n");
    sandbox.write("top.adb", "with Base;\nprocedure Top is\nbegin\n   Base.Port := 1;\nend Top;\n");
    sandbox.run(&["check", "top.adb"]).exits(2).says("the aspect `Volatile`").says("base.ads:2");
}

#[test]
fn a_unit_that_calls_back_may_write_hidden_variables() {
    let sandbox = Sandbox::with("relay.ads", "package Relay is procedure Pass; end Relay;");
    sandbox.write("lamp.ads", "package Lamp is procedure Flip; end Lamp;");
    sandbox.write("lamp.adb", "with Relay; package body Lamp is Lit : Boolean := False; procedure Flip is begin Lit := not Lit; end Flip;\nprocedure Idle with Global => null is begin Relay.Pass; end Idle; end Lamp;");
    sandbox.run(&["check", "lamp.adb"]).exits(0);
    sandbox
        .write("relay.adb", "with Lamp; package body Relay is procedure Pass is begin Lamp.Flip; end Pass; end Relay;");
    sandbox.run(&["check", "lamp.adb"]).exits(2).says("this writes `Lit`");
}

/// Each of these is wrong by one of Ada's finer rules.
#[test]
fn no_run_finishes_where_ada_fails() {
    let bodies = [
        (
            "package P is type A is range 0 .. 9; function F (X : A) return Integer is (1); type B is new A; overriding function F (X : B) return Integer is (2); end P; type C is new P.B; X : C := 0; begin pragma Assert (F (X) = 1);",
            1,
        ),
        (
            "package A is private function F return Integer is (1); end A; package B is function F return Integer is (2); end B; use A, B; begin pragma Assert (F = 1);",
            1,
        ),
        ("N : Integer := 1; subtype S is Integer range N .. Integer'Last; begin N := (S'Last + 1) / 2;", 1),
        (
            "function F return Integer; X : Integer := F; function F return Integer is begin return 1; end F; begin null;",
            2,
        ),
        ("X : Integer := 0; Y : Positive renames Positive'(X); begin null;", 2),
        (
            "type V is array (1 .. 99) of Integer; procedure P (A : V; B : in out V) is null; X, Y : V := (others => 0); begin P ((if X (1) = 0 then X else Y), X);",
            2,
        ),
    ];
    for (body, status) in bodies {
        Sandbox::with("t.adb", format!("procedure T is {body} end T;"))
            .run(&["run", "t.adb", "--call", "T"])
            .exits(status);
    }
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
    let right = Sandbox::with("half.adb", unit("X")).json(&["certify", "half.adb"]).exits(0).program();
    assert_eq!(list(&right["assumptions"]).len(), 1, "{right}");
    assert_eq!(
        Sandbox::with("half.adb", unit("(X - 1)")).json(&["certify", "half.adb"]).exits(1).open(),
        ["division@4"]
    );
}

#[test]
fn a_unit_printed_as_mspark_keeps_its_verdict() {
    let printed = |unit: &str| {
        Sandbox::new().run(&["transform", &repository(&format!("tests/programs/spark/{unit}")), "--to", "mspark"])
    };
    printed("modem_reply.adb").exits(2).says("has no form in mSPARK");
    let [right, wrong] = ["wall_calendar.adb", "drain_queue.adb"].map(|unit| printed(unit).exits(0).stdout);
    insta::assert_snapshot!(wrong);
    if !lacks(&["coqc", "z3"]) {
        Sandbox::with("right.mspark", right).run(&["certify", "right.mspark"]).exits(0);
        let open = Sandbox::with("wrong.mspark", wrong).json(&["certify", "wrong.mspark"]).exits(1).open();
        assert!(matches!(&open[..], [only] if only.starts_with("variant")), "{open:?}");
    }
}

#[test]
fn our_units_compile_with_gnat() {
    if lacks(&["gnatmake"]) {
        return;
    }
    for folder in ["examples/spark", "tests/programs/more_spark"] {
        let files = std::fs::read_dir(repository(folder)).unwrap().map(|entry| entry.unwrap().path());
        for body in files.filter(|path| path.extension().is_some_and(|extension| extension == "adb")) {
            let sandbox = Sandbox::new();
            let mut gnat = Command::new("gnatmake");
            let built = gnat
                .args(["-q", "-u", "-gnatc", "-gnata", "-gnat2022", "-gnatws"])
                .arg(&body)
                .current_dir(sandbox.path(""))
                .output()
                .unwrap();
            assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
        }
    }
}

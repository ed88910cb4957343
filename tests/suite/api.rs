//! The library, as another crate uses it.

use crate::support::{Sandbox, repository};
use vouchsafe::{Options, Program};

#[test]
fn a_program_loads_and_exports_with_no_prover() {
    let sandbox = Sandbox::new();
    let program = Program::load(repository("examples/sum.mspark")).unwrap();
    program
        .export_coq(sandbox.path("out"), &Options::default())
        .unwrap();
    assert!(
        sandbox
            .read("out/Conditions.v")
            .contains("main_range_total")
    );
}

#[test]
fn a_rejection_says_where() {
    let error = Program::load(repository("tests/programs/basics/leap_year.mspark"))
        .err()
        .unwrap();
    assert!(
        error.to_string().contains("leap_year.mspark:10:"),
        "{error}"
    );
}

#[test]
fn a_right_program_certifies_and_a_wrong_one_does_not() {
    if crate::support::lacks(&["coqc"]) {
        return;
    }
    let certify = |path| {
        Program::load(repository(path))
            .unwrap()
            .certify(&Options::default().cache(false))
            .unwrap()
    };
    assert!(certify("examples/sum.mspark").is_certified());
    let wrong = certify("tests/programs/basics/midpoint.mspark");
    assert!(
        !wrong.is_certified() && wrong.to_json().contains("\"refuted\""),
        "{wrong}"
    );
}

#[test]
fn unsaved_text_is_read_in_place_of_the_file() {
    let (path, sandbox) = (repository("examples/sum.mspark"), Sandbox::new());
    let text = std::fs::read_to_string(&path).unwrap();
    assert!(Program::from_text(sandbox.path("nowhere.mspark"), &text).is_ok());
    let error = Program::from_text(&path, "variables ?").err().unwrap();
    assert!(error.to_string().contains("sum.mspark:1:"), "{error}");
}

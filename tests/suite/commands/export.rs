//! What `export` does to the folder that it writes to.

use super::{BROKEN, RIGHT, WRONG};
use crate::support::{Answer, Sandbox};

fn export(sandbox: &Sandbox, target: &str) -> Answer {
    sandbox.json(&["export", "a.mspark", "--to", target, "--out", "out"])
}

fn visible_files(sandbox: &Sandbox) -> Vec<String> {
    let names = sandbox
        .path("out")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(|name| !name.starts_with('.')).collect();
    names.sort();
    names
}

#[test]
fn rejected_input_writes_nothing() {
    let sandbox = Sandbox::with("a.mspark", BROKEN);
    export(&sandbox, "coq").exits(2);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_file_of_the_users_stops_the_whole_export() {
    let sandbox = Sandbox::with("a.mspark", RIGHT);
    sandbox.write("out/Makefile", "all:\n");
    assert_eq!(
        export(&sandbox, "coq").exits(2).says("Makefile").program()["verdict"],
        "rejected"
    );
    assert_eq!(
        (visible_files(&sandbox), sandbox.read("out/Makefile")),
        (vec!["Makefile".to_owned()], "all:\n".to_owned())
    );
}

#[test]
fn an_export_replaces_the_one_before() {
    let sandbox = Sandbox::with("a.mspark", RIGHT);
    export(&sandbox, "coq").exits(0);
    sandbox.write("a.mspark", WRONG);
    assert_eq!(
        export(&sandbox, "coq").exits(0).program()["verdict"],
        "accepted"
    );
}

#[test]
fn stale_files_go_and_the_users_copies_stay() {
    let sandbox = Sandbox::with("a.mspark", WRONG);
    export(&sandbox, "smtlib").exits(0);
    let [generated] = &visible_files(&sandbox)[..] else {
        panic!("there is one condition")
    };
    sandbox.write("out/mine.smt2", sandbox.read(&format!("out/{generated}")));
    sandbox.write("a.mspark", "execute\n null;\nend;\n");
    export(&sandbox, "smtlib").exits(0);
    assert_eq!(visible_files(&sandbox), ["mine.smt2"]);
}

#[test]
fn a_file_where_the_folder_should_be_is_kept() {
    let sandbox = Sandbox::with("a.mspark", WRONG);
    sandbox.write("out", "mine");
    export(&sandbox, "smtlib").exits(2);
    assert_eq!(sandbox.read("out"), "mine");
}

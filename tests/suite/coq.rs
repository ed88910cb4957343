//! Coq on a test's own files, over the library's definitions.

use crate::support::{Answer, Sandbox, lacks, repository};
use std::process::Command;
use walkdir::WalkDir;

/// Puts the library in the sandbox, and compiles `files` and all that they require. That is quick,
/// since it skips proofs: [`check`] reads a file's own, and every `certify` the library's.
pub fn prepare(sandbox: &Sandbox, files: &[&str]) {
    for path in WalkDir::new(repository("coq"))
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
    {
        if path.extension().is_some_and(|extension| extension == "v") {
            let name = path.strip_prefix(repository("")).unwrap();
            sandbox.write(name.to_str().unwrap(), std::fs::read(&path).unwrap());
        }
    }
    for file in run(sandbox, "coqdep", &[&["-sort"], files].concat()).split_whitespace() {
        run(sandbox, "coqc", &["-vos", file]);
    }
}

/// Asserts that Coq accepts `text` with its proofs.
pub fn check(text: &str) {
    let sandbox = Sandbox::with("Test.v", text);
    prepare(&sandbox, &["Test.v"]);
    run(&sandbox, "coqc", &["-vok", "Test.v"]);
}

/// What one of Coq's programs prints. It must succeed.
pub fn run(sandbox: &Sandbox, tool: &str, arguments: &[&str]) -> String {
    let mut command = Command::new("timeout");
    command
        .args(["600", tool, "-Q", "coq", "Vouchsafe"])
        .args(arguments)
        .current_dir(sandbox.path(""));
    Answer::of(&mut command).exits(0).stdout
}

#[test]
fn a_false_claim_does_not_pass() {
    if !lacks(&["coqc"]) {
        assert!(
            std::panic::catch_unwind(|| check("Goal 1 = 2. Proof. reflexivity. Qed.")).is_err()
        );
    }
}

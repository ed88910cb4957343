//! What is checked again and what is not, and a Coq that does not behave.

use crate::support::{Answer, Sandbox, lacks, list, repository};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// Its first line makes the program one that no earlier run of the tests has cached.
fn chain(salt: u64, step: u32, promised: u32) -> String {
    format!(
        "types type Own is range -{salt} .. {salt};\nvariables Y : Big_Integer;\nsubprograms\n\
         function Inner (X : Big_Integer; S : Own) return Big_Integer is post Inner >= X + {promised} \
         begin return X + {step}; end Inner;\n\
         function Other (X : Own) return Own is post Other = -X begin return -X; end Other;\n\
         execute post Y >= 2 Y := Inner (0, 0); end;\n"
    )
}

/// Makes `name` a stand-in for `coqc` that gives the real one's version, and otherwise runs
/// `script`.
fn stand_in(sandbox: &Sandbox, name: &str, script: &str) -> String {
    sandbox.write(
        name,
        format!("#!/bin/sh\n[ \"$1\" = --version ] && exec coqc --version\n{script}\n"),
    );
    std::fs::set_permissions(sandbox.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    sandbox.path(name).display().to_string()
}

/// A stand-in for `coqc` that copies all that the real one is sent into the file `sent`.
pub fn watcher(sandbox: &Sandbox) -> String {
    sandbox.write("sent", "");
    let script = format!(
        "case \"$*\" in *Correct.v) tee -a '{}' | coqc \"$@\";; *) exec coqc \"$@\";; esac",
        sandbox.path("sent").display()
    );
    stand_in(sandbox, "watcher", &script)
}

/// The answer, and all that the real Coq was sent.
pub fn watched(sandbox: &Sandbox, arguments: &[&str]) -> (Answer, String) {
    let answer = Answer::of(
        sandbox
            .command(arguments)
            .env("VOUCHSAFE_COQC", watcher(sandbox)),
    );
    (answer, sandbox.read("sent"))
}

#[test]
fn only_what_an_edit_touches_is_checked_again() {
    if lacks(&["coqc"]) {
        return;
    }
    let (salt, sandbox) = (fastrand::u64(1..), Sandbox::new());
    let rechecked = |text: String, flags: &[&str], status| {
        sandbox.write("chain.mspark", text);
        let (answer, sent) = watched(&sandbox, &[&["certify", "chain.mspark"], flags].concat());
        answer.exits(status);
        ["inner", "other", "main"]
            .into_iter()
            .filter(|name| sent.contains(&format!("Lemma {name}'link")))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        rechecked(chain(salt, 3, 2), &[], 0),
        ["inner", "other", "main"]
    );
    assert!(rechecked(chain(salt, 3, 2), &[], 0).is_empty() && sandbox.read("sent").is_empty());
    assert_eq!(
        rechecked(format!("\n{}", chain(salt, 4, 2)), &[], 0),
        ["inner"]
    );
    // A weaker contract leaves the caller's text as it was, and makes it wrong.
    assert_eq!(rechecked(chain(salt, 4, 1), &[], 1), ["inner", "main"]);
    assert_eq!(rechecked(chain(salt, 4, 1), &[], 1), ["main"]);
    assert_eq!(
        rechecked(chain(salt, 3, 2), &["--no-cache"], 0),
        ["inner", "other", "main"]
    );
}

#[test]
fn a_damaged_cache_is_rebuilt_by_two_runs_at_once() {
    if lacks(&["coqc"]) {
        return;
    }
    let sandbox = Sandbox::with("chain.mspark", chain(fastrand::u64(1..), 3, 2));
    sandbox.run(&["certify", "chain.mspark"]).exits(0);
    let warm = std::env::var_os("VOUCHSAFE_CACHE").unwrap();

    // Building all of the library again would be slow, so only its last file is damaged, at its own
    // length.
    let cache = sandbox.path("a cache");
    for folder in ["library", "results"] {
        std::fs::create_dir_all(cache.join(folder)).unwrap();
        for entry in std::fs::read_dir(Path::new(&warm).join(folder))
            .unwrap()
            .flatten()
        {
            let Ok(mut bytes) = std::fs::read(entry.path()) else {
                continue;
            };
            let holds = |text: &str| {
                bytes
                    .windows(text.len())
                    .any(|window| window == text.as_bytes())
            };
            if holds("absent_verified") || holds("[[],") {
                bytes.iter_mut().skip(40).for_each(|byte| *byte = b'x');
            }
            std::fs::write(cache.join(folder).join(entry.file_name()), bytes).unwrap();
        }
    }
    let certify = || {
        Answer::of(
            sandbox
                .command(&["certify", "chain.mspark"])
                .env("VOUCHSAFE_CACHE", &cache),
        )
        .exits(0)
    };
    std::thread::scope(|scope| {
        scope.spawn(certify);
        certify();
    });
}

#[test]
fn a_coq_that_does_not_check_gives_no_verdict() {
    if lacks(&["coqc"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let sum = repository("examples/sum.mspark");
    for script in [
        "exit 0",
        "echo 'Closed under the global context'",
        "coqc \"$@\"; exit 1",
    ] {
        let mut command = sandbox.command(&["certify", &sum, "--no-cache"]);
        let answer =
            Answer::of(command.env("VOUCHSAFE_COQC", stand_in(&sandbox, "stand-in", script)))
                .exits(3);
        assert!(
            !answer.says("VOUCHSAFE_COQC").stdout.contains("certified"),
            "{script}"
        );
    }
}

#[test]
fn a_coq_that_is_killed_or_has_no_room_is_not_called_missing_or_a_bug() {
    if lacks(&["coqc"]) {
        return;
    }
    let (sandbox, sum) = (Sandbox::new(), repository("examples/sum.mspark"));
    let fails_with = |error: &str| format!("echo 'Error: {error}' >&2; exit 1");
    for (script, cause) in [
        ("kill -KILL $$", "killed by signal 9"),
        ("sh -c 'kill -TERM $$'; exit $?", "killed by signal 15"),
        (&fails_with("Out of memory."), "ran out of memory"),
        (
            &fails_with("System error: \"No space left on device\""),
            "TMPDIR",
        ),
    ] {
        let mut command = sandbox.command(&["certify", &sum, "--no-cache"]);
        command.env("VOUCHSAFE_COQC", stand_in(&sandbox, "stand-in", script));
        let said = Answer::of(&mut command).exits(3).says(cause).stderr;
        assert!(!said.contains("Install") && !said.contains("bug"), "{said}");
    }
}

#[test]
fn one_coq_serves_a_folder_and_no_verdict_depends_on_another() {
    if lacks(&["coqc"]) {
        return;
    }
    let sandbox = Sandbox::new();
    // All have the same names, so a lemma that outlived its program would clash or prove too much.
    for (name, step) in [("a", 3), ("b", 1), ("d", 2), ("f", 4)] {
        sandbox.write(&format!("all/{name}.mspark"), chain(9, step, 2));
    }
    let other = std::fs::read(repository("examples/tutorial/doubling.while")).unwrap();
    sandbox.write("all/c.while", other);
    sandbox.write("all/e.mspark", chain(9, 3, 2));
    sandbox.write("all/e.proofs/Proofs.v", "Definition mine := 0.\n");
    let starts = sandbox.path("starts");
    let script = format!("echo \"$*\" >> '{}'; exec coqc \"$@\"", starts.display());
    let mut command = sandbox.command(&["certify", "all", "--no-cache", "-j1", "--format=json"]);
    command.env("VOUCHSAFE_COQC", stand_in(&sandbox, "counter", &script));
    let document = Answer::of(&mut command).exits(1).value();
    let verdicts = list(&document["programs"])
        .iter()
        .map(|program| &program["verdict"]);
    assert_eq!(
        Vec::from_iter(verdicts),
        [
            "certified",
            "unproved",
            "certified",
            "certified",
            "certified",
            "certified"
        ]
    );
    let count = |theory| {
        sandbox
            .read("starts")
            .lines()
            .filter(|it| it.ends_with(theory))
            .count()
    };
    assert_eq!((count(" Lasting.v"), count(" Correct.v")), (1, 1));
}

#[test]
fn a_large_program_is_shared_out() {
    if lacks(&["coqc"]) {
        return;
    }
    let steps = "X := X / 2; ".repeat(60);
    let procedure =
        |name| format!("procedure {name} (X : in out Natural) is begin {steps} end {name};\n");
    let sandbox = Sandbox::with(
        "large.mspark",
        format!(
            "subprograms\n{}end;",
            ["A", "B", "C", "D"].map(procedure).concat()
        ),
    );
    let script = format!(
        "echo \"$*\" >> '{}'; exec coqc \"$@\"",
        sandbox.path("started").display()
    );
    let mut command = sandbox.command(&["certify", "large.mspark", "--no-cache", "--jobs", "2"]);
    Answer::of(command.env("VOUCHSAFE_COQC", stand_in(&sandbox, "watcher", &script))).exits(0);
    assert!(sandbox.read("started").contains("Part_2.v"));
}

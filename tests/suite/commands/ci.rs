//! Trees of programs, shards, watching, and the reports that CI reads.

use super::{BROKEN, RIGHT, WRONG};
use crate::support::{Answer, Sandbox, lacks, list};
use serde_json::json;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::process::Stdio;
use std::time::Duration;

fn files(answer: &Answer) -> Vec<String> {
    list(&answer.value()["programs"])
        .iter()
        .map(|program| program["file"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_tree_is_walked_once_and_one_bad_file_stops_no_other() {
    let sandbox = Sandbox::with("tree/a.mspark", BROKEN);
    for name in [
        "b/C.MSPARK",
        "d.mspark",
        ".git/e.mspark",
        "target/f.mspark",
        "d.proofs/g.mspark",
        "h.txt",
    ] {
        sandbox.write(&format!("tree/{name}"), RIGHT);
    }
    symlink(sandbox.path("tree"), sandbox.path("tree/b/cycle")).unwrap();
    symlink(sandbox.path("tree/b"), sandbox.path("tree/c")).unwrap();
    symlink("nowhere", sandbox.path("tree/.#d.mspark")).unwrap();
    let answer = sandbox.json(&["check", "tree", "tree/d.mspark"]).exits(2);
    assert_eq!(
        files(&answer),
        ["tree/a.mspark", "tree/b/C.MSPARK", "tree/d.mspark"]
    );
    sandbox
        .run(&["check", "tree"])
        .says("3 programs, 2 accepted, 1 rejected");
}

#[test]
fn a_spark_unit_is_listed_once() {
    let sandbox = Sandbox::new();
    ["both.ads", "BOTH.adb", "spec.ads"]
        .iter()
        .for_each(|name| sandbox.write(name, ""));
    assert_eq!(
        files(&sandbox.json(&["check", "."])),
        ["./BOTH.adb", "./spec.ads"]
    );
}

#[test]
fn a_folder_with_no_program_is_no_pass_in_any_shard() {
    let sandbox = Sandbox::with("tree/notes.txt", "");
    for shard in ["1/2", "2/2"] {
        sandbox
            .run(&["certify", "tree", "--shard", shard])
            .exits(2)
            .says("holds no program");
    }
}

#[test]
fn shards_split_a_tree_evenly_and_exactly_once() {
    let sandbox = Sandbox::new();
    (0..8).for_each(|number| sandbox.write(&format!("{}/{number}.mspark", number % 3), BROKEN));
    let shards = ["1/3", "2/3", "3/3"]
        .map(|shard| files(&sandbox.json(&["certify", ".", "--shard", shard])));
    assert_eq!(shards.each_ref().map(Vec::len), [3, 3, 2]);
    let mut all = shards.concat();
    all.sort();
    assert_eq!(all, files(&sandbox.json(&["certify", ".", "--jobs", "5"])));
    sandbox
        .run(&["certify", ".", "--shard", "9/9"])
        .exits(0)
        .says("0 programs");
}

#[test]
fn junit_and_sarif_keep_text_as_text() {
    if lacks(&["coqc"]) {
        return;
    }
    let name = "a <b> & \"c\" \u{1}é#.mspark";
    let sandbox = Sandbox::with(name, WRONG);
    sandbox.write("broken.mspark", BROKEN);
    sandbox.write("right.mspark", RIGHT);

    let junit = sandbox
        .run(&["certify", ".", "--format", "junit"])
        .exits(2)
        .stdout;
    let document = roxmltree::Document::parse(&junit).unwrap();
    let suites = document
        .descendants()
        .filter(|node| node.has_tag_name("testsuite"));
    let suites: Vec<_> = suites
        .map(|suite| ["name", "failures", "errors"].map(|key| suite.attribute(key).unwrap()))
        .collect();
    assert_eq!(
        suites,
        [
            ["./a <b> & \"c\" ?é#.mspark", "2", "0"],
            ["./broken.mspark", "0", "1"],
            ["./right.mspark", "0", "0"]
        ]
    );

    let sarif = sandbox
        .run(&["certify", ".", "--format", "sarif"])
        .exits(2)
        .value();
    let [open, rejected] = list(&sarif["runs"][0]["results"]) else {
        panic!("{sarif}")
    };
    let place = json!({
        "artifactLocation": { "uri": "a%20%3Cb%3E%20%26%20%22c%22%20%01%C3%A9%23.mspark" },
        "region": { "startLine": 5, "startColumn": 7, "endLine": 5, "endColumn": 12 },
    });
    assert_eq!(
        (&open["ruleId"], &open["locations"][0]["physicalLocation"]),
        (&json!("range"), &place)
    );
    assert_eq!(rejected["level"], "error");
}

#[test]
fn watch_checks_again_what_was_saved() {
    let sandbox = Sandbox::with("a.mspark", BROKEN);
    sandbox.write("b.mspark", BROKEN);
    let mut child = sandbox
        .command(&["certify", ".", "--watch"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (sender, verdicts) = std::sync::mpsc::channel();
    let lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map_while(Result::ok);
    std::thread::spawn(move || {
        lines
            .filter(|line| line.ends_with(": rejected"))
            .try_for_each(|line| sender.send(line))
    });
    let next = || {
        verdicts
            .recv_timeout(Duration::from_secs(60))
            .unwrap_or_default()
    };
    let mut heard = vec![next(), next()];
    for name in ["b.mspark", "c.mspark"] {
        sandbox.write(name, "execute");
        heard.push(next());
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(
        heard,
        ["a", "b", "b", "c"].map(|name| format!("./{name}.mspark: rejected"))
    );
}

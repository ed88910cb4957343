//! `explain`, as text and as a page.

use crate::support::{Answer, Sandbox, lacks, list, repository};
use serde_json::Value;
use std::process::Command;

const SWAP: &str = "{x = a && y = b}\nt := x;\nx := y;\ny := t\n{x = b && y = a}\n";

fn example(name: &str) -> String {
    repository(&format!("examples/{name}"))
}

/// The lines of the first outline.
fn outline(answer: &Answer) -> Vec<String> {
    list(&answer.value()["outlines"][0]["lines"])
        .iter()
        .map(|line| line["text"].as_str().unwrap_or_default().to_owned())
        .collect()
}

#[test]
fn forwards_no_version_is_named_that_need_not_be() {
    let lines = outline(
        &Sandbox::with("swap.while", SWAP)
            .json(&["explain", "swap.while"])
            .exits(0),
    );
    assert_eq!(
        lines[4..],
        [
            "y = b && t = a && x = y",
            "y := t",
            "t = a && x = b && y = t",
            "x = b && y = a"
        ]
    );
}

#[test]
fn backwards_it_is_the_outline_of_the_textbook() {
    let lines = outline(
        &Sandbox::with("swap.while", SWAP)
            .json(&["explain", "swap.while", "--textbook"])
            .exits(0),
    );
    let expected = [
        "x = a && y = b",
        "y = b && x = a",
        "t := x",
        "y = b && t = a",
        "x := y",
        "x = b && t = a",
        "y := t",
        "x = b && y = a",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn literals_are_spelt_as_in_the_source() {
    let program =
        "types type Day is (Mon, Tue, Wed); variables D : in Day; Late : Boolean := False;
        execute post Late => D /= Mon  if D = Wed then Late := True; end if; end;";
    let answer = Sandbox::with("day.mspark", program)
        .run(&["explain", "day.mspark"])
        .exits(0);
    answer
        .says("{ not Late and D = Wed }")
        .says("Late := True")
        .says("==> Late => D /= Mon");
}

#[test]
fn each_language_has_its_notation() {
    let sandbox = Sandbox::with(
        "a.nil",
        "maxint :: 7\narray a[3] : [0..7]\npre defined(a[0])\npost a[0] <> 1\n0: goto 1\n",
    );
    sandbox
        .run(&["explain", "a.nil"])
        .exits(0)
        .says("{ defined(a[0]) }");
    sandbox
        .run(&["explain", &example("sunrise/ackermann.sun")])
        .exits(0)
        .says("{ m <> 0 /\\ n = 0 }")
        .says("{ ^n < r }");
    sandbox
        .run(&["explain", &example("sum.mspark")])
        .exits(0)
        .says("==> Total + I in 0 .. 1000000");
}

/// Every condition stands in the outline, and has a lemma on the page.
#[test]
fn every_example_is_explained() {
    let (sandbox, mut count) = (Sandbox::new(), 0);
    for entry in walkdir::WalkDir::new(example("")).into_iter().flatten() {
        let file = entry.path().to_str().unwrap();
        if ![".mspark", ".adb", ".ifc", ".while", ".sun", ".nil"]
            .iter()
            .any(|ending| file.ends_with(ending))
        {
            continue;
        }
        let explained = sandbox
            .json(&["explain", file, "--html", "page.html", "--no-prover"])
            .exits(0)
            .value();
        let lines = list(&explained["outlines"])
            .iter()
            .flat_map(|outline| list(&outline["lines"]));
        let (cited, page): (Vec<&Value>, _) = (
            lines.flat_map(|line| list(&line["conditions"])).collect(),
            sandbox.read("page.html"),
        );
        for condition in list(&explained["conditions"]) {
            assert!(cited.contains(&&condition["number"]), "{file}: {condition}");
            assert!(
                page.contains(&format!(
                    "Lemma {}_proof",
                    condition["name"].as_str().unwrap()
                )),
                "{file}: {condition}"
            );
        }
        assert_eq!(
            page.contains("<svg"),
            file.ends_with(".sun") || file.ends_with(".nil"),
            "{file}"
        );
        count += 1;
    }
    assert!(count > 10);
}

#[test]
fn assertions_that_double_are_given_up() {
    let program = format!(
        "{}{{x > 0}}",
        "if x > y then x := x + x else y := x + y;\n".repeat(32)
    );
    let sandbox = Sandbox::with("wide.while", program);
    sandbox
        .run(&["explain", "wide.while", "--textbook"])
        .exits(0)
        .says("too long to show")
        .says("older or longer facts");
}

#[test]
fn a_rejected_program_is_not_explained() {
    let sandbox = Sandbox::with("bad.while", "x := ;");
    sandbox
        .run(&["explain", "bad.while", "--html", "page.html"])
        .exits(2)
        .says("bad.while:1:6");
    assert!(!sandbox.path("page.html").exists());
    assert_eq!(
        sandbox.json(&["explain", "bad.while"]).exits(2).value()["diagnostics"][0]["line"],
        1
    );
}

#[test]
fn a_page_replaces_no_file_of_the_users() {
    let sandbox = Sandbox::with("swap.while", SWAP);
    sandbox
        .run(&[
            "explain",
            "swap.while",
            "--html",
            "swap.while",
            "--no-prover",
        ])
        .exits(2)
        .says("is in the way");
    assert_eq!(sandbox.read("swap.while"), SWAP);
}

#[test]
fn without_a_prover_the_page_has_no_verdicts() {
    let sandbox = Sandbox::with("swap.while", SWAP);
    let mut command = sandbox.command(&["explain", "swap.while", "--html", "page.html"]);
    Answer::of(command.env("VOUCHSAFE_COQC", sandbox.path("missing")))
        .exits(0)
        .says("no verdicts");
    assert!(sandbox.read("page.html").contains("No prover has seen"));
}

#[test]
fn with_a_prover_the_page_has_counterexamples() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let sandbox = Sandbox::with("five.while", "{x >= 5}\nskip\n{x > 4 && x > 5}\n");
    sandbox
        .run(&["explain", "five.while", "--html", "page.html"])
        .exits(0);
    let page = sandbox.read("page.html");
    assert!(
        page.contains("1 of 2 conditions proved") && page.contains("counterexample: x = 5"),
        "{page}"
    );
}

/// Chooses the second condition, and reports what is then lit.
const PROBE: &str = "<script>
document.querySelector('label[for=c2]').click();
const lit = (all) => [...document.querySelectorAll(all)]
  .filter((part) => getComputedStyle(part).backgroundColor != 'rgba(0, 0, 0, 0)').map((part) => part.textContent);
document.body.textContent = JSON.stringify({ source: lit('.listing span'), rules: lit('summary'),
  first: document.querySelector('.listing li').textContent, foreign: document.querySelectorAll('img, i').length });
</script>";

#[test]
fn in_a_browser_a_choice_lights_up_source_and_rule() {
    if lacks(&["chromium"]) {
        return;
    }
    let comment = "// </style></li><img src=x><i>{{ 1 + 1 }}";
    let sandbox = Sandbox::with("swap.while", format!("{comment}\n{SWAP}"));
    sandbox
        .run(&[
            "explain",
            "swap.while",
            "--html",
            "page.html",
            "--no-prover",
        ])
        .exits(0);
    let page = sandbox.read("page.html");
    assert!(page.contains("default-src 'none'") && !page.contains("<script"));
    sandbox.write(
        "probed.html",
        page.replace(
            "default-src 'none'",
            "default-src 'none'; script-src 'unsafe-inline'",
        ) + PROBE,
    );

    let mut chromium =
        Command::new(std::env::var_os("VOUCHSAFE_CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--dump-dom",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    chromium.args(
        rustix::process::geteuid()
            .is_root()
            .then_some("--no-sandbox"),
    );
    chromium
        .arg(format!(
            "--user-data-dir={}",
            sandbox.path("profile").display()
        ))
        .arg(sandbox.path("probed.html"));
    let dom = Answer::of(&mut chromium).exits(0).stdout;
    let body = dom
        .split("<body>")
        .nth(1)
        .and_then(|rest| rest.split("</body>").next())
        .unwrap();
    let seen: Value =
        serde_json::from_str(&body.replace("&lt;", "<").replace("&gt;", ">")).unwrap();
    assert_eq!(seen["source"], serde_json::json!(["y = a"]));
    assert!(
        matches!(list(&seen["rules"]), [Value::String(rule)] if rule.starts_with("consequence")),
        "{seen}"
    );
    assert_eq!(
        (&seen["first"], &seen["foreign"]),
        (&comment.into(), &0.into())
    );
}

#[test]
fn a_branch_keeps_what_is_still_known_after_it() {
    let sandbox = Sandbox::with(
        "most.while",
        "{m > 0}\nif a > b then m := a else skip\n{m > 0}\n",
    );
    sandbox
        .run(&["explain", "most.while"])
        .exits(0)
        .says("{ m₀ > 0 && a > b && m = a }");
}

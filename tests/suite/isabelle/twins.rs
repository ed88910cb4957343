//! The Isabelle library declares what the Coq library declares, but for what `differences.txt`
//! lists.
//!
//! This compares names, and the arities of constructors. What a definition says is not compared.

use crate::support::repository;
use std::collections::BTreeSet;
use walkdir::WalkDir;

const FOLDERS: [&str; 4] = ["Core", "Logic", "Generator", "While"];

/// Words and signs. A bracket's contents are one token, a string is `"`, and comments and
/// cartouches are gone.
fn tokens(text: &str) -> Vec<String> {
    let text = text.replace("\\<open>", "(*").replace("\\<close>", "*)");
    let is_word = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let (mut open, mut comments, mut rest) = (vec![Vec::<String>::new()], 0, text.as_str());
    while let Some(first) = rest.chars().next() {
        let length = match first {
            _ if ["(*", "*)", ":=", "|-", "||", ". ", ".\n"]
                .iter()
                .any(|pair| rest.starts_with(pair)) =>
            {
                2
            }
            '"' if comments == 0 => rest[1..].find('"').unwrap() + 2,
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap(),
            _ => first.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        match token.trim() {
            "(*" => comments += 1,
            "*)" => comments -= 1,
            _ if comments > 0 => {}
            "" => {}
            "(" => open.push(Vec::new()),
            ")" => {
                let inside = open.pop().unwrap().join(" ");
                open.last_mut().unwrap().push(format!("({inside})"));
            }
            "." if length == 2 => open.last_mut().unwrap().push("END".to_owned()),
            _ => open
                .last_mut()
                .unwrap()
                .push(if first == '"' { "\"" } else { token }.to_owned()),
        }
    }
    open.concat()
}

fn after<'a>(words: &'a [&'a str], sign: &str) -> &'a [&'a str] {
    words
        .iter()
        .position(|word| *word == sign)
        .map_or(&[], |at| &words[at + 1..])
}

fn cases<'a>(words: &'a [&'a str]) -> impl Iterator<Item = &'a [&'a str]> {
    words
        .split(|word| *word == "|")
        .filter(|case| !case.is_empty())
}

/// Lines such as `command.Seq/2` for a constructor, `exec.exec_seq` for a rule, and `eval` for
/// anything else.
fn of_coq(text: &str) -> Vec<String> {
    let tokens = tokens(text);
    let words: Vec<&str> = tokens.iter().map(String::as_str).collect();
    let mut found = Vec::new();
    for sentence in words.split(|word| *word == "END") {
        match sentence {
            ["Definition" | "Fixpoint", rest @ ..] => {
                // A `with` that ends no `match` starts the next of mutual definitions.
                let mut matches = 0;
                let is_next = |word: &&str| {
                    matches += i32::from(*word == "match") - i32::from(*word == "end");
                    *word == "with" && matches == 0
                };
                found.extend(
                    rest.split(is_next)
                        .map(|definition| definition[0].trim_end_matches('_').to_owned()),
                );
            }
            ["Record", name, rest @ ..] => {
                let fields: Vec<&str> = after(rest, "{")
                    .split(|word| *word == ";")
                    .map(|field| field[0])
                    .collect();
                found.push(format!(
                    "{name}.{}/{}",
                    after(rest, ":=")[0].replace('{', "_"),
                    fields.len()
                ));
                found.extend(fields.into_iter().map(str::to_owned));
            }
            ["Inductive", name, rest @ ..]
                if rest.windows(2).any(|pair| pair == ["Prop", ":="]) =>
            {
                let rules =
                    cases(after(rest, ":=")).filter(|rule| rule[0].trim_matches('_').contains('_'));
                found.push((*name).to_owned());
                found.extend(rules.map(|rule| format!("{name}.{}", rule[0])));
            }
            ["Inductive", rest @ ..] => {
                let names = |binder: &&str| binder.split(" : ").next().unwrap().split(' ').count();
                for datatype in rest.split(|word| *word == "with") {
                    let line = |case: &[&str]| {
                        format!(
                            "{}.{}/{}",
                            datatype[0],
                            case[0],
                            case[1..].iter().map(names).sum::<usize>()
                        )
                    };
                    found.extend(cases(after(datatype, ":=")).map(line));
                }
            }
            _ => {}
        }
    }
    found
}

/// The same lines, without the primes that keep names clear of Isabelle's own.
fn of_isabelle(text: &str) -> Vec<String> {
    const COMMANDS: &str = "datatype inductive definition abbreviation type_synonym primrec fun lemma lemmas theorem \
                            text subsection method_setup end";
    let tokens = tokens(text);
    let words: Vec<&str> = tokens
        .iter()
        .map(|word| word.trim_end_matches('\''))
        .collect();
    let is_command = |word: &String| COMMANDS.split_whitespace().any(|command| command == word);
    let starts: Vec<usize> = (0..words.len())
        .filter(|&at| is_command(&tokens[at]))
        .collect();
    let mut found = Vec::new();
    for command in starts.windows(2).map(|pair| &words[pair[0]..pair[1]]) {
        match command {
            [
                "definition" | "abbreviation" | "type_synonym" | "primrec" | "fun",
                rest @ ..,
            ] => {
                let heads = rest
                    .split(|word| ["where", "="].contains(word))
                    .next()
                    .unwrap();
                let name = |head: &[&str]| {
                    head.iter()
                        .find(|word| !word.starts_with(['(', '\'']))
                        .map(|w| w.to_string())
                };
                found.extend(heads.split(|word| *word == "and").filter_map(name));
            }
            ["inductive", name, rest @ ..] => {
                found.push((*name).to_owned());
                found.extend(cases(after(rest, "where")).map(|rule| format!("{name}.{}", rule[0])));
            }
            ["datatype", rest @ ..] => {
                for datatype in rest.split(|word| *word == "and") {
                    for case in cases(after(datatype, "=")) {
                        found.push(format!("{}.{}/{}", datatype[0], case[0], case.len() - 1));
                        let selectors = case
                            .iter()
                            .filter_map(|part| part.strip_prefix('(')?.split_once(" : "));
                        found.extend(
                            selectors.map(|(name, _)| name.trim_end_matches('\'').to_owned()),
                        );
                    }
                }
            }
            _ => {}
        }
    }
    found
}

/// Each line as `Core: eval`. Files that are `listed` as having no twin are passed over.
fn declared(
    library: &str,
    extension: &str,
    read: fn(&str) -> Vec<String>,
    listed: &BTreeSet<String>,
) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    for folder in FOLDERS {
        for file in WalkDir::new(repository(&format!("{library}/{folder}")))
            .into_iter()
            .map(Result::unwrap)
        {
            let path = file
                .path()
                .strip_prefix(repository(&format!("{library}/{folder}")))
                .unwrap();
            let line = format!("{library} {folder}: {}", path.display());
            if listed.contains(&line) {
                all.insert(format!("{folder}: {}", path.display()));
            } else if path.extension().is_some_and(|found| found == extension) {
                let text = std::fs::read_to_string(file.path()).unwrap();
                all.extend(
                    read(&text)
                        .into_iter()
                        .map(|name| format!("{folder}: {name}")),
                );
            }
        }
    }
    all
}

#[test]
fn the_libraries_differ_only_as_listed() {
    let lines = include_str!("differences.txt")
        .lines()
        .filter(|line| !line.starts_with('#'));
    let each = |(place, names): (&'static str, &'static str)| {
        names.split(' ').map(move |name| format!("{place}: {name}"))
    };
    let listed: BTreeSet<String> = lines
        .filter_map(|line| line.split_once(": "))
        .flat_map(each)
        .collect();
    let (coq, isabelle) = (
        declared("coq", "v", of_coq, &listed),
        declared("isabelle", "thy", of_isabelle, &listed),
    );
    let only_coq = coq.difference(&isabelle).map(|line| format!("coq {line}"));
    let found: BTreeSet<String> = only_coq
        .chain(
            isabelle
                .difference(&coq)
                .map(|line| format!("isabelle {line}")),
        )
        .collect();
    let (new, stale) = (
        Vec::from_iter(found.difference(&listed)),
        Vec::from_iter(listed.difference(&found)),
    );
    assert!(
        new.is_empty(),
        "give these a twin, or a line in differences.txt: {new:#?}"
    );
    assert!(stale.is_empty(), "these are no differences now: {stale:#?}");
    for twin in [
        "Core: command.Loop/4",
        "Core: exec.exec_check",
        "Logic: hoare.hoare_seq",
        "While: exec.ns_seq",
    ] {
        assert!(coq.contains(twin) && isabelle.contains(twin), "{twin}");
    }
}

#[test]
fn both_readers_see_arities_rules_and_mutual_definitions() {
    let coq = "Inductive t := A (x y : Z) (* | No *) | B with u := C (l : list (t * t)).\n\
               Inductive r : t -> Prop := | r_a x : r (A x x) | r_b : r B.\n\
               Fixpoint f x := match x with B => 0 | _ => 1 end with g y := 2.\nRecord p := P { a : Z; b : t }.\n";
    let isabelle = "datatype t = A' int int | B and u = C \"(t * t) list\" text \\<open>fun no\\<close>\n\
                    inductive r :: \"t => bool\" where r_a: \"r (A x x)\" | r_b: \"r B\"\n\
                    primrec f :: \"x\" and g :: \"y\" where \"f B = 0\" datatype p = P (a': int) (b: t) end\n";
    let expected = [
        "t.A/2", "t.B/0", "u.C/1", "r", "r.r_a", "r.r_b", "f", "g", "p.P/2", "a", "b",
    ];
    assert_eq!(
        (of_coq(coq), of_isabelle(isabelle)),
        (
            expected.map(String::from).into(),
            expected.map(String::from).into()
        )
    );
}

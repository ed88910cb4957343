//! Holds the binary against every folder of `tests/programs`. Adding a test is adding a program and
//! its row.
//!
//! `EXPECTED.tsv` has a row for each `certify`, and `RUNS.tsv` one for each `run`;
//! `tests/programs/README.md` describes them. `VOUCHSAFE_TEST_ONLY=basics/mid` keeps the rows whose
//! path holds that text.

use crate::support::{Sandbox, in_parallel, lacks, list, place, repository};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;

/// The cells of a row by column, where `file` is an absolute path.
type Row = BTreeMap<String, String>;

#[test]
fn verdicts_are_as_expected() {
    if !lacks(&["coqc", "z3"]) {
        hold_against("EXPECTED.tsv", verdict);
    }
}

#[test]
fn runs_are_as_expected() {
    hold_against("RUNS.tsv", run);
}

fn hold_against(table: &str, check: fn(&Row) -> Result<(), String>) {
    let only = std::env::var("VOUCHSAFE_TEST_ONLY").unwrap_or_default();
    let mut rows = all_rows(table);
    assert!(!rows.is_empty(), "no folder has a {table}");
    rows.retain(|row| row["file"].contains(&only));
    let misses = in_parallel(&rows, |row| {
        check(row)
            .err()
            .map(|miss| format!("{}: {miss}", row["file"]))
    });
    let misses: Vec<String> = misses.into_iter().flatten().collect();
    assert!(
        misses.is_empty(),
        "{} of {} rows missed:\n{}",
        misses.len(),
        rows.len(),
        misses.join("\n")
    );
}

/// The rows of every folder's table of this name.
pub fn all_rows(table: &str) -> Vec<Row> {
    let folders = std::fs::read_dir(repository("tests/programs")).unwrap();
    let mut folders: Vec<_> = folders.map(|entry| entry.unwrap().path()).collect();
    folders.sort();
    folders
        .iter()
        .flat_map(|folder| rows(folder, table))
        .collect()
}

fn rows(folder: &Path, table: &str) -> Vec<Row> {
    let text = std::fs::read_to_string(folder.join(table)).unwrap_or_default();
    let mut lines = text
        .lines()
        .filter(|line| !line.is_empty())
        .map(|line| line.split('\t').map(str::to_owned));
    let Some(heading) = lines.next() else {
        return Vec::new();
    };
    let row = |cells| {
        let mut row: Row = heading.clone().zip(cells).collect();
        row.insert(
            "file".to_owned(),
            folder.join(&row["file"]).display().to_string(),
        );
        row
    };
    lines.map(row).collect()
}

fn verdict(row: &Row) -> Result<(), String> {
    let answer = Sandbox::new().json(&["certify", &row["file"], "--timeout", "120"]);
    let (program, open) = (answer.program(), answer.open());
    let errors = list(&program["diagnostics"])
        .iter()
        .filter(|diagnostic| diagnostic["severity"] == "error");
    let errors: BTreeMap<String, &Value> = errors
        .map(|error| (format!("@{}", error["line"]), &error["message"]))
        .collect();
    same("the verdict", &program["verdict"], &row["verdict"])
        .map_err(|miss| format!("{miss}: {open:?} {errors:?} {}", answer.stderr))?;
    exits(answer.status, &row["verdict"])?;
    if row["termination"] != "-" {
        same("termination", &program["termination"], &row["termination"])?;
    }
    let mut places: Vec<&str> = row["where"]
        .split_whitespace()
        .filter(|place| *place != "-")
        .collect();
    places.sort_unstable();
    match row["verdict"].as_str() {
        "rejected" if places.iter().all(|place| errors.contains_key(*place)) => Ok(()),
        "rejected" => Err(format!(
            "errors are {errors:?}, and should be at {places:?}"
        )),
        _ if places.is_empty() || open == places => Ok(()),
        _ => Err(format!("open are {open:?}, and should be {places:?}")),
    }
}

fn run(row: &Row) -> Result<(), String> {
    let inputs = row["inputs"]
        .split(';')
        .filter(|pair| *pair != "-")
        .flat_map(|pair| ["--set", pair]);
    let answer = Sandbox::new().json(
        &["run", &row["file"]]
            .into_iter()
            .chain(inputs)
            .collect::<Vec<_>>(),
    );
    let result = answer.value();
    same("the outcome", &result["outcome"], &row["outcome"])
        .map_err(|miss| format!("{miss}: {result}"))?;
    exits(answer.status, &row["outcome"])?;
    if row["outcome"] == "failed" {
        return same(
            "the failure",
            &place(&result["failure"]).into(),
            &row["result"],
        );
    }
    let mut pairs = row["result"]
        .split(';')
        .map(|pair| pair.split_once('=').unwrap());
    pairs.try_for_each(|(name, value)| same(name, &result["state"][name], value))
}

fn same(what: &str, found: &Value, wanted: &str) -> Result<(), String> {
    if found == wanted {
        Ok(())
    } else {
        Err(format!("{what} is {found}, and should be {wanted}"))
    }
}

fn exits(status: i32, after: &str) -> Result<(), String> {
    let wanted = match after {
        "certified" | "finished" => 0,
        "rejected" => 2,
        _ => 1,
    };
    if status == wanted {
        Ok(())
    } else {
        Err(format!(
            "the exit status is {status}, and should be {wanted}"
        ))
    }
}

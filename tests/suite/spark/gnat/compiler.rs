//! Compiles a batch of trials with GNAT as one program, and runs each on its inputs.

use super::outcome::Outcome;
use super::trial::Trial;
use super::types::Type;
use super::values::{columns, inputs};
use super::world::{World, words};
use crate::support::{Answer, Sandbox};
use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

/// The outcome of each run, or why GNAT does not compile the trial.
pub type Runs = Result<Vec<Outcome>, String>;

/// GNAT 12 never finishes some legal programs, so its processor time is limited.
fn build(sandbox: &Sandbox) -> Answer {
    let script = "ulimit -t 15; gnatmake -q -O0 -gnata -gnato -gnat2022 -gnatws main.adb";
    let mut shell = Command::new("sh");
    Answer::of(shell.args(["-c", script]).current_dir(sandbox.path("")))
}

fn execute(sandbox: &Sandbox) -> Answer {
    Answer::of(Command::new(sandbox.path("main")).current_dir(sandbox.path("")))
}

/// What a main procedure with these parts prints.
pub fn output_of(declarations: &str, statements: &str) -> String {
    let context = "with Ada.Text_IO; use Ada.Text_IO;";
    let sandbox = Sandbox::with(
        "main.adb",
        format!("{context}\nprocedure Main is\n{declarations}begin\n{statements}end Main;\n"),
    );
    build(&sandbox).exits(0);
    execute(&sandbox).stdout
}

/// Runs each trial on the inputs with the numbers beside it.
pub fn run(world: &World, batch: &[(&Trial, Vec<u64>)]) -> Vec<Runs> {
    if batch.is_empty() {
        return Vec::new();
    }
    let sandbox = Sandbox::new();
    let context = write_library(world, batch, &sandbox);
    let mut results: BTreeMap<usize, Runs> = BTreeMap::new();
    let starts = loop {
        let legal = (0..batch.len()).filter(|place| !results.contains_key(place));
        let (main, starts) = main(world, &context, legal.map(|place| (place, batch[place].0)));
        sandbox.write("main.adb", main);
        let answer = build(&sandbox);
        if answer.status == 0 {
            break starts;
        }
        // The trials that GNAT names are left out, and the rest are compiled again.
        let (before, said) = (results.len(), answer.stderr + &answer.stdout);
        for message in said.lines() {
            if let Some(line) = line_in(message)
                && let Some((start, &place)) = starts.range(..=line).next_back()
            {
                let text = message.split_once(": ").map_or(message, |(_, text)| text);
                let text = if text.contains("Error detected") {
                    "GNAT crashes"
                } else {
                    text
                };
                let message = format!("trial.adb:{}: {text}", line - start + 2);
                results.entry(place).or_insert(Err(message));
            }
        }
        if results.len() == before {
            // GNAT has crashed or hung without naming a line. Halving finds the trial at fault.
            let is_crash = said.contains("In function") || said.contains("signal terminated");
            assert!(is_crash || !said.contains("error: "), "GNAT says:\n{said}");
            return match batch.split_at(batch.len() / 2) {
                ([], _) => vec![Err("GNAT crashes".to_owned())],
                (left, right) => [run(world, left), run(world, right)].concat(),
            };
        }
    };

    let mut numbers = Vec::new();
    for (trial, runs) in starts.values().map(|&place| &batch[place]) {
        numbers.push(runs.len() as i128);
        numbers.extend(inputs(&world.types, &trial.parameters, runs).concat());
    }
    let bytes = numbers.into_iter().flat_map(i128::to_ne_bytes);
    sandbox.write("inputs", Vec::from_iter(bytes));
    let output = execute(&sandbox).exits(0).stdout;
    let mut lines = output.split_terminator(" ;\n");
    for (&start, &place) in &starts {
        let outcome = |_| {
            let said = lines.next().unwrap();
            Outcome::of_gnat(said, line_in(said).map(|line| line - start))
        };
        results.insert(place, Ok(batch[place].1.iter().map(outcome).collect()));
    }
    results.into_values().collect()
}

/// The line of the main procedure that a message names first.
fn line_in(message: &str) -> Option<usize> {
    let (_, rest) = message.split_once("main.adb:")?;
    let mut numbers = rest.split(|letter: char| !letter.is_ascii_digit());
    numbers.next()?.parse().ok()
}

/// The main procedure, and for the line on which each trial starts, its place in the batch.
fn main<'a>(
    world: &World,
    context: &str,
    trials: impl Iterator<Item = (usize, &'a Trial)>,
) -> (String, BTreeMap<usize, usize>) {
    let mut text = format!("{context}with Harness;\nprocedure Main is\n");
    let (mut starts, mut calls, mut line) = (BTreeMap::new(), String::new(), 3);
    for (place, trial) in trials {
        let (mut objects, mut gets, mut puts) = (String::new(), String::new(), String::new());
        for parameter in &trial.parameters {
            let (name, subtype) = (&parameter.name, &world.types[parameter.subtype].name);
            objects += &format!("{name} : {subtype}; ");
            gets += &format!("Harness.Get_{subtype} ({name}); ");
            if parameter.is_output {
                puts += &format!("Harness.Put_{subtype} ({name}); ");
            }
        }
        text += &format!("procedure Try_{place} is {}", trial.text());
        text += &format!("{objects}begin {gets}{} {puts}end;\n", trial.call());
        calls += &format!("Harness.Repeat (Try_{place}'Access);\n");
        starts.insert(line, place);
        line += trial.lines.len() + 1;
    }
    (format!("{text}begin\n{calls}null;\nend Main;\n"), starts)
}

/// Writes the world's packages, and `Harness` with what the batch needs. Gives their context.
fn write_library(world: &World, batch: &[(&Trial, Vec<u64>)], sandbox: &Sandbox) -> String {
    let all: String = batch.iter().map(|(trial, _)| trial.text()).collect();
    let (files, context) = world.units_for(&all);
    for (name, text) in files {
        sandbox.write(&name, text);
    }
    let parameters = batch.iter().flat_map(|(trial, _)| &trial.parameters);
    let (mut declarations, mut bodies) = (String::new(), String::new());
    for id in BTreeSet::from_iter(parameters.map(|parameter| parameter.subtype)) {
        let (mut gets, mut puts) = (String::new(), String::new());
        for column in columns(&world.types, id) {
            let scalar = &world.types[column.scalar].name;
            for cell in column.cells {
                gets += &format!("X{cell} := {scalar}'Val (Get); ");
                puts += &format!("Put ({scalar}'Pos (X{cell})); ");
            }
        }
        let name = &world.types[id].name;
        for (verb, mode, statements) in [("Get", "out", gets), ("Put", "in", puts)] {
            let head = format!("procedure {verb}_{name} (X : {mode} {name})");
            declarations += &format!("{head};\n");
            bodies += &format!("{head} is pragma Suppress (All_Checks);\n");
            bodies += &format!("begin {statements}null; end;\n");
        }
    }
    let named = BTreeSet::from_iter(words(&all));
    for (id, Type { name, base, .. }) in world.types.0.iter().enumerate() {
        let is_veiled = *base == id && named.contains("Same") && named.contains(name.as_str());
        for (class, suffix) in [("discrete", "'Base"), ("open", "")] {
            if is_veiled && world.types.is(id, class) {
                let head = format!("function Same (X : {name}{suffix}) return {name}{suffix}");
                declarations += &format!("{head};\n");
                bodies += &format!("{head} is (X);\n");
            }
        }
    }
    let specification = format!(
        "{context}package Harness is
           subtype Number is Long_Long_Long_Integer;
           procedure Repeat (Try : access procedure);
           {declarations}
         end Harness;"
    );
    sandbox.write("harness.ads", specification);
    let body = include_str!("harness.ada").replace("--  TRANSFERS", &bodies);
    sandbox.write("harness.adb", body);
    context
}

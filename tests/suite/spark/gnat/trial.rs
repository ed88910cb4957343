//! One random subprogram: its text, its parameters, and which of its lines belong together.

use super::scope::Scope;
use super::types::Id;
use super::values::{columns, inputs};
use super::world::{World, words};
use super::writer::{Line, Writer};
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub subtype: Id,
    pub is_output: bool,
}

#[derive(Clone)]
pub struct Trial {
    pub seed: u64,
    /// The parts that shrinking has replaced by the simplest of their sort.
    pub pruned: BTreeSet<u64>,
    /// The parts that could still be pruned.
    pub parts: Vec<u64>,
    pub parameters: Vec<Parameter>,
    pub lines: Vec<Line>,
    /// The steps that have two checks which Ada lets come in either order.
    pub unordered: BTreeSet<usize>,
    /// The places in `RULES` of the rules that wrote it.
    pub rules: Vec<usize>,
}

impl Trial {
    pub fn new(world: &World, seed: u64, pruned: BTreeSet<u64>) -> Trial {
        Trial::write(world, seed, pruned, false)
    }

    /// The same trial, line for line, but GNAT can work nothing out from the form of an operand.
    pub fn opaque(&self, world: &World) -> Trial {
        Trial::write(world, self.seed, self.pruned.clone(), true)
    }

    fn write(world: &World, seed: u64, pruned: BTreeSet<u64>, is_opaque: bool) -> Trial {
        // Each subtype offers parameters, and the trial has those that it names.
        let (mut scope, mut parameters) = (Scope::default(), Vec::new());
        for subtype in (0..world.types.0.len()).filter(|&id| is_observable(world, id)) {
            for (letter, is_output) in [("A", false), ("X", true), ("Y", true)] {
                let name = format!("{}_{letter}", world.types[subtype].name);
                scope.declare(&name, subtype, is_output).is_outermost = true;
                parameters.push(Parameter {
                    name,
                    subtype,
                    is_output,
                });
            }
        }
        let mut writer = Writer::new(world, scope, seed, &pruned);
        writer.is_opaque = is_opaque;
        let statements = writer.statements();
        let written = writer.written;

        let all = written.helpers.iter().chain(&statements);
        let named: BTreeSet<&str> = all.flat_map(|line| words(&line.text)).collect();
        parameters.retain(|parameter| named.contains(parameter.name.as_str()));
        let declare = |parameter: &Parameter| {
            let mode = if parameter.is_output { "in out " } else { "" };
            let subtype = &world.types[parameter.subtype].name;
            format!("{} : {mode}{subtype}", parameter.name)
        };
        let profile = bracketed(parameters.iter().map(declare), "; ");
        let frame = |text: &str| Line {
            text: text.to_owned(),
            step: 0,
        };
        let mut lines = vec![frame(&format!("procedure Trial{profile} is"))];
        lines.extend(written.helpers.iter().map(|line| line.indented(3)));
        lines.push(frame("begin"));
        lines.extend(statements.iter().map(|line| line.indented(3)));
        lines.push(frame("end Trial;"));
        Trial {
            seed,
            parts: written.parts,
            parameters,
            lines,
            unordered: written.unordered.into_iter().collect(),
            rules: written.rules,
            pruned,
        }
    }

    pub fn text(&self) -> String {
        let lines = self.lines.iter().map(|line| format!("{}\n", line.text));
        lines.collect()
    }

    /// A call whose arguments have the names of the parameters.
    pub fn call(&self) -> String {
        let names = self.parameters.iter().map(|found| found.name.clone());
        format!("Trial{};", bracketed(names, ", "))
    }

    /// The names and texts of all that `run` reads. The trial's text starts on line 2 of the last.
    pub fn files(&self, world: &World) -> Vec<(String, String)> {
        let text = self.text();
        let (mut files, context) = world.units_for(&text);
        files.push(("trial.adb".to_owned(), format!("{context}\n{text}")));
        files
    }
}

/// A main procedure that calls the trial on one input, so that GNAT's run can be repeated by hand.
pub fn caller(world: &World, trial: &Trial, input: u64) -> String {
    let positions = inputs(&world.types, &trial.parameters, &[input]).concat();
    let mut positions = positions.into_iter();
    let (mut objects, mut before, mut after) = (String::new(), String::new(), String::new());
    for Parameter { name, subtype, .. } in &trial.parameters {
        objects += &format!("   {name} : {};\n", world.types[*subtype].name);
        for column in columns(&world.types, *subtype) {
            for (cell, position) in column.cells.iter().zip(&mut positions) {
                let value = world.types.literal(column.scalar, position);
                before += &format!("   {name}{cell} := {value};\n");
            }
        }
        after += &format!("   Ada.Text_IO.Put_Line (\"{name} = \" & {name}'Image);\n");
    }
    let (_, context) = world.units_for(&trial.text());
    format!(
        "{context}with Ada.Text_IO, Trial;\nprocedure Main is\n{objects}begin\n\
         {before}   {}\n{after}end Main;\n",
        trial.call()
    )
}

/// A profile or a list of arguments, which Ada leaves out when it is empty.
fn bracketed(items: impl Iterator<Item = String>, separator: &str) -> String {
    match Vec::from_iter(items).join(separator) {
        list if list.is_empty() => list,
        list => format!(" ({list})"),
    }
}

/// Whether the test can set and read an object of the subtype, cell by cell.
fn is_observable(world: &World, id: Id) -> bool {
    world.types.is(id, "static") || world.types.is(id, "record")
}

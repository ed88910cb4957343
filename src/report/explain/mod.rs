//! A program's proof for a reader: its outline and its conditions, in the notation of its source.
//!
//! Nothing here is checked by a prover. It shows the conditions that are, with less detail.

mod derivation;
mod diagram;
mod dialect;
mod knowledge;
mod listing;
mod notation;
mod outline;
mod page;
mod plain;
mod rule;
mod shapes;
mod textbook;
mod tidy;

pub use page::page;
pub use plain::{human, json};

use super::{Finding, Report};
use crate::emit::layout::{Doc, render};
use crate::ir::{Command, Program};
use crate::lang::Language;
use crate::prover::Status;
use crate::source::Span;
use crate::vc::{self, Owner};
use knowledge::Knowledge;
use notation::Notation;
use outline::Outliner;
use rule::Rule;
use serde::{Serialize, Serializer};

pub struct Explanation {
    textbook: bool,
    parts: Vec<Part>,
    /// Items refer to them by their place here, counted from 1.
    conditions: Vec<Obligation>,
}

/// A subprogram, a logic function, a call path, or the paths from a cut point.
struct Part {
    title: String,
    items: Vec<Item>,
}

enum Item {
    /// Whenever a run gets here.
    Holds(Text),
    /// From the assertion before it, by these conditions.
    Follows(Text, Vec<usize>),
    Step(Step),
}

/// A statement, and the rule that proves its triple.
struct Step {
    rule: Rule,
    command: Command,
    /// Without the statements inside it.
    code: String,
    conditions: Vec<usize>,
    /// The words before each inner block, and its items.
    inside: Vec<(&'static str, Vec<Item>)>,
    end: &'static str,
}

struct Obligation {
    /// Its name, place and claim. The standing means nothing.
    finding: Finding,
    rule: Rule,
    hypotheses: Vec<Hypothesis>,
    goal: Text,
}

#[derive(Serialize)]
struct Hypothesis {
    formula: Text,
    why: String,
}

/// A formula that is yet to be broken into lines.
#[derive(Clone)]
struct Text(Doc);

impl Text {
    fn flat(&self) -> String {
        render(&self.0, 1 << 30)
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.flat())
    }
}

impl Explanation {
    /// With `textbook`, the assertions of a While program are derived backwards.
    pub fn new(
        report: &Report,
        program: &Program,
        language: Language,
        textbook: bool,
    ) -> Explanation {
        let notation = Notation::new(program, language);
        let (mut parts, mut conditions) = (Vec::new(), Vec::new());
        for (unit, trail) in &vc::observed_units(program) {
            let mut knowledge = Knowledge::new(&notation, unit, trail);
            let (mut items, rules) = Outliner::unit(
                &notation,
                &report.sources,
                &mut knowledge,
                unit,
                trail,
                conditions.len(),
            );
            if let (true, Owner::Procedure(id)) = (textbook, unit.owner) {
                items = textbook::outline(&notation, &program[id], items);
            }
            for ((condition, names), rule) in unit.conditions.iter().zip(&trail.names).zip(rules) {
                let (hypotheses, goal) = knowledge.condition(&report.sources, condition, names);
                let status = Status::Unproved { timed_out: false };
                conditions.push(Obligation {
                    finding: report.finding(program, condition, &status),
                    rule,
                    hypotheses,
                    goal,
                });
            }
            if !items.is_empty() {
                parts.push(Part {
                    title: title(program, unit.owner),
                    items,
                });
            }
        }
        Explanation {
            textbook,
            parts,
            conditions,
        }
    }
}

impl Step {
    fn span(&self) -> Span {
        self.command.span
    }
}

fn title(program: &Program, owner: Owner) -> String {
    let name = owner.name(program);
    match (owner, &program.flowchart) {
        (Owner::Function(_), _) => format!("Logic function {name}"),
        (Owner::Procedure(id), Some(chart)) => {
            match chart.cut_points().find(|(_, start)| *start == id) {
                Some((label, _)) => format!("Paths from the invariant at label {label}"),
                None => "Paths from the start".to_owned(),
            }
        }
        (Owner::Procedure(id), None) if program.main == Some(id) => "Main program".to_owned(),
        (Owner::Procedure(id), None) if program[id].call_path.is_empty() => {
            format!("Subprogram {name}")
        }
        (Owner::Procedure(_), None) => format!("Call path {name}"),
    }
}

//! An explanation as one HTML page, which has no script and loads nothing.

use super::derivation::derive;
use super::listing::Listing;
use super::{Explanation, diagram};
use crate::emit::coq::{Proof, Theory};
use crate::emit::fill;
use crate::ir::Program;
use crate::lang::Language;
use crate::planner::Cutter;
use crate::report::{Finding, Report, Standing, Verdict};
use crate::source::{FileId, Span};
use crate::vc;
use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;
use std::collections::HashMap;
use std::path::Path;

const TEMPLATE: &str = include_str!(concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/templates/html/page.html"
));
const STYLE: &str = include_str!(concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/templates/html/page.css"
));

/// What only the page says of a condition.
#[derive(Serialize)]
struct Detail {
    status: &'static str,
    /// The counterexample, or what to do next.
    advice: Option<String>,
    file: u32,
    meaning: &'static str,
    lemma: Option<String>,
}

/// The verdicts are those that `report` has recorded, if any.
pub fn page(report: &Report, program: &Program, explanation: &Explanation) -> String {
    let sources = &report.sources;
    let numbered = || {
        explanation
            .conditions
            .iter()
            .map(|condition| &condition.finding)
            .zip(1..)
    };
    let numbers = |wanted: &dyn Fn(&Finding) -> bool| -> Vec<usize> {
        numbered()
            .filter(|(finding, _)| wanted(finding))
            .map(|(_, number)| number)
            .collect()
    };
    let listings = sources.files().zip(0..).map(|(file, id)| {
        let marks = numbered().map(|(finding, number)| (finding.span, number));
        Listing::new(
            file,
            &Vec::from_iter(marks.filter(|(span, _)| span.file == FileId(id))),
        )
    });
    let within =
        |span: Span| numbers(&|finding| (span.start..span.end).contains(&finding.span.start));
    let diagram = match &program.flowchart {
        Some(chart) => Some(diagram::flowchart(chart, sources, within)),
        None if report.language == Some(Language::Sunrise) => {
            Some(diagram::call_graph(program, |name| {
                numbers(&|finding| finding.subprogram == name)
            }))
        }
        None => None,
    };
    let derivations = explanation
        .parts
        .iter()
        .map(|part| (&part.title, [derive(&part.items, explanation.textbook)]));
    let details = details(report, program, explanation);
    let values = context! {
        style => STYLE,
        file => Serde(&report.file),
        verdict => Serde(&report.verdict.as_ref().ok().filter(|verdict| **verdict != Verdict::Accepted)),
        theorem => Serde(&report.theorem),
        termination => Serde(&report.termination),
        assumptions => Serde(&report.assumptions),
        notes => Serde(&Vec::from_iter(report.notes.iter().chain(report.diagnostics.iter().map(|said| &said.message)))),
        textbook => explanation.textbook,
        listings => Serde(&Vec::from_iter(listings)),
        diagram => Serde(&diagram),
        outlines => Serde(&explanation.outlines(sources)),
        derivations => Serde(&Vec::from_iter(derivations)),
        conditions => Serde(&explanation.listed(sources)),
        details => Serde(&details),
        proved => details.iter().filter(|detail| detail.status == "proved").count(),
        first_open => 1 + details.iter().position(|detail| detail.status != "proved").unwrap_or(0),
    };
    fill(TEMPLATE, values)
}

fn details(report: &Report, program: &Program, explanation: &Explanation) -> Vec<Detail> {
    let judged: HashMap<&str, &Finding> = report
        .conditions
        .iter()
        .map(|finding| (&*finding.name, finding))
        .collect();
    let mut lemmas = lemmas(report, program);
    let details = explanation.conditions.iter().map(|condition| {
        let finding = judged.get(&*condition.finding.name);
        Detail {
            status: match finding.map(|finding| &finding.standing) {
                Some(Standing::Proved) => "proved",
                Some(Standing::Refuted(_)) => "refuted",
                Some(Standing::Unproved { .. }) => "unproved",
                None => "unchecked",
            },
            advice: finding.and_then(|finding| finding.diagnostic()?.help),
            file: condition.finding.span.file.0,
            meaning: condition.rule.meaning(),
            lemma: lemmas.remove(&condition.finding.name),
        }
    });
    details.collect()
}

/// Each condition by name, as `prove` states it for a proof by hand. That takes the prover's cuts.
fn lemmas(report: &Report, program: &Program) -> HashMap<String, String> {
    let mut cutter = Cutter::new(program);
    let units = vc::units(program, &mut |known| cutter.cuts(known));
    let theory = Theory::new(
        Path::new(&report.file),
        program,
        &report.sources,
        &units,
        None,
    );
    let conditions = units
        .iter()
        .flat_map(|unit| &unit.conditions)
        .filter(|condition| !condition.is_cut);
    let lemma = |condition| {
        theory.condition(condition, &Proof::by_hand(program, condition))
            + &Theory::lemma_heading(condition)
    };
    conditions
        .map(|condition| (condition.name.clone(), lemma(condition)))
        .collect()
}

//! An explanation as lines of text, and as JSON.

use super::{Explanation, Hypothesis, Item, Text};
use crate::emit::layout::{WIDTH, render, text, with_remarks};
use crate::ir::Kind;
use crate::lang::Language;
use crate::report::json::{Message, Place, SCHEMA, pretty};
use crate::report::{Report, printable, snippets};
use crate::source::{Sources, Span};
use anstyle::{AnsiColor, Style};
use serde::Serialize;

const HEADING: Style = Style::new().bold();
const ASSERTION: Style = AnsiColor::Cyan.on_default();

/// Deeper statements are not indented further.
const MOST_DEPTH: usize = 20;

#[derive(Serialize)]
pub(super) struct Line<'a> {
    kind: LineKind,
    depth: usize,
    text: Text,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<String>,
    conditions: &'a [usize],
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum LineKind {
    Holds,
    Follows,
    Code,
}

#[derive(Serialize)]
pub(super) struct Outline<'a> {
    title: &'a str,
    lines: Vec<Line<'a>>,
}

#[derive(Serialize)]
pub(super) struct Condition<'a> {
    number: usize,
    name: &'a str,
    kind: Kind,
    subprogram: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
    claim: &'a str,
    rule: String,
    hypotheses: &'a [Hypothesis],
    goal: &'a Text,
}

impl Explanation {
    pub(super) fn outlines(&self, sources: &Sources) -> Vec<Outline<'_>> {
        self.parts
            .iter()
            .map(|part| Outline {
                title: &part.title,
                lines: lines(sources, &part.items, 0),
            })
            .collect()
    }

    pub(super) fn listed<'a>(&'a self, sources: &'a Sources) -> Vec<Condition<'a>> {
        let numbered = self
            .conditions
            .iter()
            .zip(1..)
            .map(|(condition, number)| Condition {
                number,
                name: &condition.finding.name,
                kind: condition.finding.kind,
                subprogram: &condition.finding.subprogram,
                place: Place::new(sources, condition.finding.span),
                claim: &condition.finding.claim,
                rule: condition.rule.name(),
                hypotheses: &condition.hypotheses,
                goal: &condition.goal,
            });
        numbered.collect()
    }
}

fn lines<'a>(sources: &Sources, items: &'a [Item], depth: usize) -> Vec<Line<'a>> {
    let line = |kind, text: Text, conditions| Line {
        kind,
        depth: depth.min(MOST_DEPTH),
        text,
        line: None,
        rule: None,
        conditions,
    };
    let code =
        |words: &str| (!words.is_empty()).then(|| line(LineKind::Code, Text(text(words)), &[]));
    let mut all = Vec::new();
    for item in items {
        match item {
            Item::Holds(text) => all.push(line(LineKind::Holds, text.clone(), &[])),
            Item::Follows(text, conditions) => {
                all.push(line(LineKind::Follows, text.clone(), conditions))
            }
            Item::Step(step) => {
                let number =
                    (step.span() != Span::default()).then(|| sources.position(step.span()).line);
                let (rule, conditions) = (Some(step.rule.name()), step.conditions.as_slice());
                all.extend(code(&step.code).map(|head| Line {
                    line: number,
                    rule,
                    conditions,
                    ..head
                }));
                for (lead, items) in &step.inside {
                    all.extend(
                        code(lead)
                            .into_iter()
                            .chain(lines(sources, items, depth + 1)),
                    );
                }
                all.extend(code(step.end));
            }
        }
    }
    all
}

pub fn human(report: &Report, explanation: &Explanation) -> String {
    let mut out = snippets(&report.sources, &report.diagnostics);
    for outline in explanation.outlines(&report.sources) {
        out += &format!("{HEADING}{}{HEADING:#}\n\n", printable(outline.title));
        out.extend(outline.lines.iter().map(Line::human));
        out += "\n";
    }
    let heading = if explanation.conditions.is_empty() {
        "There is no condition to prove."
    } else {
        "Conditions"
    };
    out += &format!("{HEADING}{heading}{HEADING:#}\n");
    for (condition, number) in explanation.conditions.iter().zip(1..) {
        let (finding, rule) = (&condition.finding, condition.rule.name());
        let line = report.sources.position(finding.span).line;
        out += &format!(
            "\n{HEADING}({number}) {}{HEADING:#}, line {line}, from the {rule} rule\n",
            finding.name
        );
        let given = |given: &Hypothesis| {
            (
                indented("      ", &given.formula),
                Some(format!("-- {}", given.why)),
            )
        };
        let rows = condition
            .hypotheses
            .iter()
            .map(given)
            .chain([(indented("  ==> ", &condition.goal), None)]);
        out += &printable(&format!(
            "  {}\n{}\n",
            finding.claim,
            with_remarks(&rows.collect::<Vec<_>>())
        ));
    }
    out
}

impl Line<'_> {
    fn human(&self) -> String {
        let margin = format!(
            "{:>4}  {}",
            self.line.map_or(String::new(), |line| line.to_string()),
            "  ".repeat(self.depth)
        );
        let numbers = Vec::from_iter(self.conditions.iter().map(usize::to_string)).join(", ");
        let numbers = if numbers.is_empty() {
            numbers
        } else {
            format!("  ({numbers})")
        };
        let opening = match self.kind {
            LineKind::Code => {
                return format!("{margin}{}{numbers}\n", printable(&self.text.flat()));
            }
            LineKind::Holds => "{ ",
            LineKind::Follows => "==> { ",
        };
        format!(
            "{ASSERTION}{} }}{ASSERTION:#}{numbers}\n",
            printable(&indented(&(margin + opening), &self.text))
        )
    }
}

/// `text` after `opening`, with its further lines under its first.
fn indented(opening: &str, text: &Text) -> String {
    let margin = format!("\n{}", " ".repeat(opening.len()));
    format!(
        "{opening}{}",
        render(&text.0.clone().group(), WIDTH - opening.len()).replace('\n', &margin)
    )
}

/// Without an explanation, the program was rejected.
pub fn json(report: &Report, explanation: Option<&Explanation>) -> String {
    #[derive(Serialize)]
    struct Document<'a> {
        schema: u32,
        file: &'a str,
        language: Option<Language>,
        diagnostics: Vec<Message<'a>>,
        outlines: Vec<Outline<'a>>,
        conditions: Vec<Condition<'a>>,
    }
    let sources = &report.sources;
    pretty(&Document {
        schema: SCHEMA,
        file: &report.file,
        language: report.language,
        diagnostics: report
            .diagnostics
            .iter()
            .map(|diagnostic| Message::new(sources, diagnostic))
            .collect(),
        outlines: explanation
            .map(|explanation| explanation.outlines(sources))
            .unwrap_or_default(),
        conditions: explanation
            .map(|explanation| explanation.listed(sources))
            .unwrap_or_default(),
    })
}

//! The JSON report, which scripts rely on. `docs/commands.md` describes it.

use super::{Finding, Report, Standing, Termination, Verdict};
use crate::ir::Kind;
use crate::lang::Language;
use crate::source::{Diagnostic, FileId, Severity, Sources, Span};
use serde::{Serialize, Serializer};

pub const SCHEMA: u32 = 1;

pub fn document(reports: &[Report]) -> String {
    #[derive(Serialize)]
    struct Document<'a> {
        schema: u32,
        programs: Vec<Program<'a>>,
    }
    pretty(&Document {
        schema: SCHEMA,
        programs: reports.iter().map(Program::new).collect(),
    })
}

pub fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("reports have only strings as keys") + "\n"
}

#[derive(Serialize)]
struct Program<'a> {
    file: &'a str,
    language: Option<Language>,
    verdict: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    termination: Option<Termination>,
    theorem: Option<&'a str>,
    assumptions: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    names_checked: Option<bool>,
    diagnostics: Vec<Message<'a>>,
    conditions: Vec<Condition<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
}

impl<'a> Program<'a> {
    fn new(report: &'a Report) -> Self {
        let sources = &report.sources;
        Program {
            file: &report.file,
            language: report.language,
            verdict: report.verdict.as_ref().ok().copied(),
            error: report.verdict.as_ref().err().map(ToString::to_string),
            termination: report.termination,
            theorem: report.theorem.as_deref(),
            assumptions: &report.assumptions,
            names_checked: (report.language == Some(Language::Spark))
                .then_some(report.names_checked),
            diagnostics: report
                .diagnostics
                .iter()
                .map(|diagnostic| Message::new(sources, diagnostic))
                .collect(),
            conditions: report
                .conditions
                .iter()
                .map(|finding| Condition::new(sources, finding))
                .collect(),
            notes: &report.notes,
        }
    }
}

#[derive(Serialize)]
pub struct Place<'a> {
    /// Only when it is not the program's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    line: usize,
    column: usize,
}

impl<'a> Place<'a> {
    pub fn new(sources: &'a Sources, span: Span) -> Self {
        let position = sources.position(span);
        let file = (span.file != FileId::default()).then(|| sources.file(span.file).name.as_str());
        Place {
            file,
            line: position.line,
            column: position.column,
        }
    }
}

#[derive(Serialize)]
pub struct Message<'a> {
    severity: Severity,
    code: &'a str,
    message: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<Related<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
}

#[derive(Serialize)]
struct Related<'a> {
    message: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
}

impl<'a> Related<'a> {
    fn all(sources: &'a Sources, places: &'a [(Span, String)]) -> Vec<Self> {
        places
            .iter()
            .map(|(span, message)| Related {
                message,
                place: Place::new(sources, *span),
            })
            .collect()
    }
}

impl<'a> Message<'a> {
    pub fn new(sources: &'a Sources, diagnostic: &'a Diagnostic) -> Self {
        Message {
            severity: diagnostic.severity,
            code: diagnostic.code,
            message: &diagnostic.message,
            place: Place::new(sources, diagnostic.span),
            related: Related::all(sources, &diagnostic.related),
            help: diagnostic.help.as_deref(),
        }
    }
}

#[derive(Serialize)]
struct Condition<'a> {
    name: &'a str,
    kind: Kind,
    subprogram: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
    claim: &'a str,
    status: &'static str,
    #[serde(flatten)]
    detail: Option<Detail<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Detail<'a> {
    Unproved {
        timed_out: bool,
    },
    Refuted {
        counterexample: Values<'a>,
        at_check: Values<'a>,
        confirmed: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        command: Option<&'a str>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        suspects: Vec<Related<'a>>,
    },
}

impl<'a> Condition<'a> {
    fn new(sources: &'a Sources, finding: &'a Finding) -> Self {
        let (status, detail) = match &finding.standing {
            Standing::Proved => ("proved", None),
            Standing::Unproved { timed_out } => (
                "unproved",
                Some(Detail::Unproved {
                    timed_out: *timed_out,
                }),
            ),
            Standing::Refuted(found) => {
                let detail = Detail::Refuted {
                    counterexample: Values(&found.inputs),
                    at_check: Values(&found.at_check),
                    confirmed: found.command.is_some(),
                    command: found.command.as_deref(),
                    suspects: Related::all(sources, &found.suspects),
                };
                ("refuted", Some(detail))
            }
        };
        Condition {
            name: &finding.name,
            kind: finding.kind,
            subprogram: &finding.subprogram,
            place: Place::new(sources, finding.span),
            claim: &finding.claim,
            status,
            detail,
        }
    }
}

/// An object whose keys keep their order.
pub struct Values<'a>(pub &'a [(String, String)]);

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

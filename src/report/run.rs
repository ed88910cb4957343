//! What `run` prints.

use super::finding::{sentence, values};
use super::human::{BAD, GOOD, counted};
use super::json::{self, Message, Place, Values};
use super::{Report, Status, printable, snippets};
use crate::interp::{Event, Failure, Run, Step, Stop};
use crate::ir::{Kind, Program};
use crate::source::{Diagnostic, Sources};
use serde::Serialize;

pub struct RunReport<'a> {
    /// On reading the program.
    pub report: &'a Report,
    pub program: &'a Program,
    pub run: &'a Run,
    /// The steps, a line each, when they were asked for.
    pub trace: Option<String>,
}

impl RunReport<'_> {
    pub fn status(&self) -> Status {
        match self.run.ending {
            Ok(()) | Err(Stop::LostControl) => Status::Holds,
            Err(Stop::Failed(_) | Stop::OutOfSteps | Stop::TooDeep) => Status::Fails,
            Err(Stop::TooLarge(_) | Stop::NoBody(_) | Stop::Undecided(_)) => Status::Rejected,
        }
    }

    pub fn human(&self) -> String {
        let state = self
            .run
            .outputs
            .iter()
            .map(|(name, value)| format!("  {name} = {value}\n"));
        let style = if self.run.ending.is_ok() { GOOD } else { BAD };
        let remark = match (&self.run.ending, self.run.passed_over.len()) {
            (Err(Stop::OutOfSteps), _) => {
                format!(" after {}; `--steps` raises the limit", self.run.steps)
            }
            (Err(Stop::LostControl), _) => ": no choice leads to a final label".to_owned(),
            (Err(Stop::TooDeep), _) => ": calls nest too deep".to_owned(),
            (_, 0) => String::new(),
            (_, count) => format!(", with {} passed over", counted(count, "check")),
        };
        format!(
            "{}{}{}: {style}{}{style:#}{remark}\n{}",
            printable(self.trace.as_deref().unwrap_or_default()),
            snippets(&self.report.sources, &self.diagnostics()),
            printable(&self.report.file),
            self.outcome().replace('_', " "),
            printable(&state.collect::<String>()),
        )
    }

    pub fn json(&self) -> String {
        let (sources, diagnostics) = (&self.report.sources, self.diagnostics());
        let check = |span, kind, at_entry| Checked {
            kind,
            place: Place::new(sources, span),
            at_entry,
        };
        json::pretty(&Document {
            outcome: self.outcome(),
            state: Values(&self.run.outputs),
            failure: self
                .failure()
                .map(|failure| check(failure.span, failure.kind, failure.at_entry)),
            passed_over: self
                .run
                .passed_over
                .iter()
                .map(|&(span, kind)| check(span, kind, false))
                .collect(),
            diagnostics: diagnostics
                .iter()
                .map(|diagnostic| Message::new(sources, diagnostic))
                .collect(),
            trace: self.trace.as_ref().map(|trace| trace.lines().collect()),
        })
    }

    fn outcome(&self) -> &'static str {
        match self.run.ending {
            Ok(()) => "finished",
            Err(Stop::Failed(_)) => "failed",
            Err(Stop::LostControl) => "lost_control",
            Err(Stop::OutOfSteps | Stop::TooDeep) => "out_of_steps",
            Err(Stop::TooLarge(_) | Stop::NoBody(_) | Stop::Undecided(_)) => "rejected",
        }
    }

    fn failure(&self) -> Option<&Failure> {
        match &self.run.ending {
            Err(Stop::Failed(failure)) => Some(failure),
            _ => None,
        }
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        let passed_over = self.run.passed_over.iter().map(|&(span, _)| {
            Diagnostic::note(
                "passed_over",
                span,
                "a run cannot decide this, so it was passed over",
            )
        });
        let stop = match &self.run.ending {
            Err(Stop::Failed(failure)) => Some(self.explain(failure)),
            Err(Stop::TooLarge(span)) => Some(Diagnostic::error(
                "limit",
                *span,
                "this number is too large to hold",
            )),
            Err(Stop::NoBody(span)) => Some(Diagnostic::error(
                "no_body",
                *span,
                "this subprogram has no body to run",
            )),
            Err(Stop::Undecided(span)) => Some(Diagnostic::error(
                "limit",
                *span,
                "a run cannot decide this",
            )),
            _ => None,
        };
        self.report
            .diagnostics
            .iter()
            .cloned()
            .chain(passed_over)
            .chain(stop)
            .collect()
    }

    fn explain(&self, failure: &Failure) -> Diagnostic {
        let message = if failure.at_entry {
            "the inputs do not meet the precondition, so nothing was run".to_owned()
        } else {
            format!(
                "it is not true that {}",
                sentence(
                    &self.report.sources,
                    self.program,
                    failure.kind,
                    &failure.claim
                )
            )
        };
        let error = Diagnostic {
            help: values("here", &failure.values),
            ..Diagnostic::error(failure.kind.name(), failure.span, message)
        };
        failure.calls.iter().fold(error, |error, &span| {
            error.with_related(span, "in this call")
        })
    }
}

/// The JSON of a run that never began.
pub fn refused(report: &Report) -> String {
    json::pretty(&Document {
        outcome: "rejected",
        state: Values(&[]),
        failure: None,
        passed_over: Vec::new(),
        diagnostics: report
            .diagnostics
            .iter()
            .map(|diagnostic| Message::new(&report.sources, diagnostic))
            .collect(),
        trace: None,
    })
}

#[derive(Serialize)]
struct Document<'a> {
    outcome: &'static str,
    state: Values<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<Checked<'a>>,
    passed_over: Vec<Checked<'a>>,
    diagnostics: Vec<Message<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Vec<&'a str>>,
}

#[derive(Serialize)]
struct Checked<'a> {
    kind: Kind,
    #[serde(flatten)]
    place: Place<'a>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    at_entry: bool,
}

/// Each statement that ran, after its line's number and before what it changed.
pub fn trace(sources: &Sources, program: &Program, run: &Run) -> String {
    const DEEPEST_INDENT: usize = 12;
    let line = |Step {
                    span,
                    depth,
                    event,
                    changes,
                }: &Step| {
        let changed: Vec<String> = changes
            .iter()
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        let (what, effect) = match event {
            Event::Statement => (sources.excerpt(*span), changed.join(", ")),
            Event::Test(holds) => (sources.excerpt(*span), holds.to_string()),
            Event::Choice { left } => (
                sources.excerpt(*span),
                if *left { "left" } else { "right" }.to_owned(),
            ),
            Event::Enter(callee) => (
                format!("call {}", program[*callee].name),
                changed.join(", "),
            ),
            Event::Leave(callee) => (
                format!("back from {}", program[*callee].name),
                changed.join(", "),
            ),
        };
        let what = format!("{}{what}", "  ".repeat(DEEPEST_INDENT.min(*depth)));
        format!("{:>4} | {what:<40}  {effect}", sources.position(*span).line)
            .trim_end()
            .to_owned()
            + "\n"
    };
    let cut = (run.untraced > 0)
        .then(|| format!("     | {} more; `--trace-limit` shows them\n", run.untraced));
    run.trace.iter().map(line).chain(cut).collect()
}

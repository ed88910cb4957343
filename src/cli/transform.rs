//! `vouchsafe transform`

#[cfg(test)]
mod tests;

use super::output::{self, Printer};
use super::{Common, Format};
use crate::emit;
use crate::ir::Program;
use crate::ir::flowchart::Flowchart;
use crate::lang::{self, Language, nil};
use crate::load::Input;
use crate::report::{Status, Verdict, human};
use crate::source::{Diagnostic, Severity, Span};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Transform {
    /// The program
    file: PathBuf,
    /// What to make of it
    #[arg(long, value_enum)]
    to: Target,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// mini-NIL with no element inside a sum, and no compound index
    Simple,
    /// mini-NIL with variables in place of arrays
    ArrayFree,
    /// mini-NIL with neither arrays nor ranges
    Kernel,
    /// A SPARK unit as an mSPARK library
    Mspark,
}

type Refusable<T> = Result<T, Box<Diagnostic>>;

impl Transform {
    pub fn execute(&self, common: &Common) -> Status {
        let mut printed = None;
        let mut report = common.process(&Input::file(&self.file), |mut report, loaded| {
            match self.apply(report.language, &loaded.program) {
                Ok(text) => printed = Some(text),
                Err(error) => {
                    report.diagnostics.push(*error);
                    report.verdict = Ok(Verdict::Rejected);
                }
            }
            report
        });
        match (printed, common.format) {
            (Some(text), Format::Human) => {
                // Standard output holds the program alone, so that it can go to a file.
                if !report.diagnostics.is_empty() {
                    output::remark(human::program(&report).trim_end());
                }
                output::print(&text);
                Status::Holds
            }
            (printed, _) => {
                report.notes.extend(printed);
                Printer::only(common.format, report)
            }
        }
    }

    fn apply(&self, language: Option<Language>, program: &Program) -> Refusable<String> {
        match self.to {
            Target::Simple => within_nil(program, nil::simple),
            Target::ArrayFree => within_nil(program, nil::array_free),
            Target::Kernel => within_nil(program, nil::kernel),
            Target::Mspark if language == Some(Language::Spark) => lang::as_mspark(program),
            Target::Mspark => Err(Diagnostic::error(
                "unsupported",
                Span::default(),
                "this transformation is only for SPARK",
            )
            .into()),
        }
    }
}

fn within_nil(
    program: &Program,
    transformation: fn(&Flowchart) -> Refusable<Flowchart>,
) -> Refusable<String> {
    let refusal = |code, message| Diagnostic::error(code, Span::default(), message);
    let chart = program.flowchart.as_ref();
    let chart = chart.ok_or_else(|| {
        refusal(
            "unsupported",
            "this transformation is only for mini-NIL".to_owned(),
        )
    })?;
    let text = emit::nil::source(&transformation(chart)?);
    // The result is larger than the source, and may pass a limit of the front end.
    let read_again = lang::lower(Language::Nil, "", text.as_bytes());
    match read_again
        .diagnostics
        .iter()
        .find(|diagnostic| diagnostic.severity == Severity::Error)
    {
        Some(error) => Err(refusal(
            error.code,
            format!("the result could not be read again: {}", error.message),
        )
        .into()),
        None => Ok(text),
    }
}

//! `vouchsafe run`

use super::output::{self, Printer};
use super::{Common, Format};
use crate::interp::{self, Choices, Settings, Start};
use crate::ir::{Moment, Program, VariableId};
use crate::lang::while_;
use crate::load::{Input, Loaded};
use crate::report::run::{self as shown, RunReport};
use crate::report::{Report, Status, Verdict};
use crate::source::{Diagnostic, Span};
use crate::vc::Owner;
use clap::ValueEnum;
use num_bigint::BigInt;
use std::ffi::OsString;
use std::num::NonZeroU64;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Run {
    /// The program
    file: PathBuf,
    /// Give an input its value, such as -3, Wed, 'c' or (1, 2, 3)
    #[arg(long, value_name = "NAME=VALUE", value_parser = name_and_value)]
    set: Vec<(String, String)>,
    /// Run this subprogram, with its arguments from --set
    #[arg(long, value_name = "NAME")]
    call: Option<String>,
    /// Try the program and each subprogram on N drawn inputs, and show a run that fails if there is
    /// one
    #[arg(long, value_name = "N", conflicts_with_all = ["set", "choices"])]
    draw: Option<NonZeroU64>,
    /// Stop after this many steps
    #[arg(long, value_name = "N", default_value_t = 10_000_000)]
    steps: u64,
    /// Seed the answers of havoc and choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The first answers of havoc and choice, where 1 is the left side and 0 the right
    #[arg(
        long,
        value_name = "N,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    choices: Vec<BigInt>,
    /// Show the steps. For While: by small steps, or as a big-step derivation
    #[arg(long, value_name = "STYLE", num_args = 0..=1, require_equals = true, default_missing_value = "small")]
    trace: Option<Style>,
    /// Cut the trace after this many lines
    #[arg(long, value_name = "N", default_value_t = 1000)]
    trace_limit: usize,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Style {
    Small,
    Big,
}

fn name_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

/// Writes `--trace big` as `--trace=big`. The word after a bare `--trace` can then be the file.
pub fn attach_trace_style(words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut attached: Vec<OsString> = Vec::new();
    for word in words {
        let style = word
            .to_str()
            .filter(|word| Style::from_str(word, false).is_ok());
        match (attached.last_mut(), style) {
            (Some(flag), Some(style)) if flag == "--trace" => flag.push(format!("={style}")),
            _ => attached.push(word),
        }
    }
    attached
}

impl Run {
    pub fn execute(&self, common: &Common) -> Status {
        let (mut report, loaded) = common.load(&Input::file(&self.file));
        if let Some(loaded) = &loaded {
            match self.start(&loaded.program, &mut report) {
                Ok(start) => return self.interpret(&report, loaded, start, common.format),
                Err(errors) => report.diagnostics.extend(errors),
            }
        }
        if common.format == Format::Json {
            output::print(&shown::refused(&report));
            return Status::Rejected;
        }
        Printer::only(
            common.format,
            Report {
                verdict: Ok(Verdict::Rejected),
                ..report
            },
        )
    }

    fn start(&self, program: &Program, report: &mut Report) -> Result<Start, Vec<Diagnostic>> {
        let entry = || interp::entry(program, self.call.as_deref()).map_err(|error| vec![error]);
        let Some(count) = self.draw else {
            let entry = entry()?;
            return Ok(Start {
                entry,
                state: interp::start_state(program, entry, &self.set)?,
                seed: self.seed,
            });
        };
        let entries = if self.call.is_some() {
            vec![entry()?]
        } else {
            interp::entries(program)
        };
        let (start, runs) = interp::try_drawn(
            program,
            &entries,
            count.get(),
            self.seed,
            self.steps / count,
        );
        let none = || {
            vec![Diagnostic::error(
                "input",
                Span::default(),
                "no drawn input is known to meet a precondition",
            )]
        };
        let start = start.ok_or_else(none)?;
        let note = Diagnostic::note(
            "drawn",
            Span::default(),
            format!("runs on drawn inputs: {runs}"),
        );
        let note = note.with_help(format!(
            "to repeat this one: {}",
            command(report, program, &start)
        ));
        report.diagnostics.push(note);
        Ok(start)
    }

    fn interpret(&self, report: &Report, loaded: &Loaded, start: Start, format: Format) -> Status {
        let (
            program,
            Start {
                entry,
                state: start,
                seed,
            },
        ) = (&loaded.program, start);
        let is_main = program.main.map(Owner::Procedure) == Some(entry);
        let mut choices = Choices::new(self.choices.iter().cloned(), seed);
        let settings = Settings {
            steps: self.steps,
            trace: self.trace.map_or(0, |_| self.trace_limit),
            choices: choices.clone(),
        };
        let run = interp::run(program, entry, start.clone(), settings);
        let trace = self.trace.map(
            |style| match loaded.while_tree.as_ref().filter(|_| is_main) {
                Some(tree) => {
                    let start = start
                        .iter()
                        .map(|(&id, value)| (program[id].name.clone(), value.cell(&[]).clone()))
                        .collect();
                    let style = if style == Style::Big {
                        while_::Style::Big
                    } else {
                        while_::Style::Small
                    };
                    while_::trace(
                        tree,
                        style,
                        &start,
                        &mut || choices.left(),
                        self.trace_limit,
                    )
                }
                None => shown::trace(&report.sources, program, &run),
            },
        );
        let shown = RunReport {
            report,
            program,
            run: &run,
            trace,
        };
        output::print(&if format == Format::Json {
            shown.json()
        } else {
            shown.human()
        });
        shown.status()
    }
}

fn command(report: &Report, program: &Program, start: &Start) -> String {
    let setting = |&id: &VariableId| {
        (
            interp::spelling(program, &program[id].name),
            interp::show_variable(program, &start.state, id.at(Moment::NOW)),
        )
    };
    let settings = Vec::from_iter(interp::inputs(program, start.entry).iter().map(setting));
    report
        .invocation()
        .run_command(program, start.entry, &settings, Some(start.seed))
}

//! Standard output and error, which may be closed or full.

use super::Format;
use crate::report::human::{self, BAD};
use crate::report::{Report, Status, json, junit, printable, sarif, snippets};
use crate::source::Diagnostic;
use std::collections::HashSet;
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::sync::OnceLock;

/// Why standard output takes no more.
static FAILURE: OnceLock<ErrorKind> = OnceLock::new();

/// Writes to standard output, with colour only on a terminal that wants it.
pub fn print(text: &str) {
    if is_closed() {
        return;
    }
    let mut stdout = anstream::stdout().lock();
    if let Err(error) = stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        FAILURE.get_or_init(|| error.kind());
        if error.kind() != ErrorKind::BrokenPipe {
            complain(&format!("cannot write the report: {error}"));
        }
    }
}

pub fn is_closed() -> bool {
    FAILURE.get().is_some()
}

/// A reader that has seen enough is no failure, but a report that was lost is one.
pub fn status() -> Status {
    if FAILURE
        .get()
        .is_some_and(|&kind| kind != ErrorKind::BrokenPipe)
    {
        Status::Broken
    } else {
        Status::Holds
    }
}

/// Writes a line to standard error.
pub fn remark(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub fn complain(problem: &impl Display) {
    remark(&format!(
        "{BAD}error{BAD:#}: {}",
        printable(&problem.to_string())
    ));
}

/// Prints reports in one format: for people as each arrives, and for machines all together at the
/// end.
pub struct Printer {
    format: Format,
    reports: Vec<Report>,
    /// The failures that were printed ahead of their reports, by file and condition.
    shown: HashSet<(String, String)>,
}

impl Printer {
    pub fn new(format: Format) -> Printer {
        Printer {
            format,
            reports: Vec::new(),
            shown: HashSet::new(),
        }
    }

    /// Prints a lone report.
    pub fn only(format: Format, report: Report) -> Status {
        let mut printer = Printer::new(format);
        printer.add(report);
        printer.finish()
    }

    pub fn add(&mut self, report: Report) {
        let trouble = |report: &Report| report.verdict.as_ref().err().map(ToString::to_string);
        if let Some(said) = trouble(&report)
            && self.reports.iter().rev().find_map(trouble).as_ref() != Some(&said)
        {
            complain(&said);
        }
        if self.format == Format::Human {
            let complaints = [report.diagnostics.clone(), self.new_failures(&report)].concat();
            print(&(snippets(&report.sources, &complaints) + &human::conclusion(&report)));
        }
        self.count(report);
    }

    /// Takes a report into the summary or the document, and prints nothing now.
    pub fn count(&mut self, report: Report) {
        self.reports.push(report);
    }

    /// Prints the open conditions of a report that will be added later. A document for machines
    /// must stay whole, so beside one they go to standard error.
    pub fn add_failures(&mut self, report: &Report) {
        let text = snippets(&report.sources, &self.new_failures(report));
        match self.format {
            Format::Human => print(&text),
            _ => drop(write!(anstream::stderr(), "{text}")),
        }
    }

    fn new_failures(&mut self, report: &Report) -> Vec<Diagnostic> {
        report.failures(|finding| {
            self.shown
                .insert((report.file.clone(), finding.name.clone()))
        })
    }

    pub fn finish(self) -> Status {
        print(&match self.format {
            Format::Human => human::summary(&self.reports),
            Format::Json => json::document(&self.reports),
            Format::Junit => junit::document(&self.reports),
            Format::Sarif => {
                sarif::document(&self.reports, &std::env::current_dir().unwrap_or_default())
            }
        });
        self.reports
            .iter()
            .map(Report::status)
            .max()
            .unwrap_or_default()
    }
}

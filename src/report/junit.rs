//! JUnit XML: a suite for each program, with a case for each condition and one for the verdict.

use super::{Report, Status, Verdict, printable};
use crate::source::{Diagnostic, Severity, Sources};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

pub fn document(reports: &[Report]) -> String {
    let mut document = quick_junit::Report::new("vouchsafe");
    document.add_test_suites(reports.iter().map(suite));
    document
        .to_string()
        .expect("writing to a string cannot fail")
}

fn suite(report: &Report) -> TestSuite {
    let case = |name: &str, status| {
        let mut case = TestCase::new(legal(name), status);
        case.set_classname(legal(&report.file));
        case
    };
    let mut suite = TestSuite::new(legal(&report.file));
    if let Some(termination) = serde_json::json!(report.termination).as_str() {
        suite.add_property(("termination", termination));
    }
    for assumption in &report.assumptions {
        suite.add_property(("assumption", legal(assumption).as_str()));
    }
    for finding in &report.conditions {
        let status = finding
            .diagnostic()
            .map_or_else(TestCaseStatus::success, |open| {
                failed(
                    NonSuccessKind::Failure,
                    open.code,
                    &open.message,
                    &located(&report.sources, &open),
                )
            });
        suite.add_test_case(case(&finding.name, status));
    }
    suite.add_test_case(case("verdict", verdict(report)));
    if !report.diagnostics.is_empty() {
        suite.set_system_out(legal(&all_diagnostics(report)));
    }
    suite
}

fn verdict(report: &Report) -> TestCaseStatus {
    let first_error = report
        .diagnostics
        .iter()
        .find(|diagnostic| diagnostic.severity == Severity::Error);
    let message = first_error.map_or("a condition is open", |error| &error.message);
    match (&report.verdict, report.status()) {
        (Err(trouble), _) => failed(
            NonSuccessKind::Error,
            "not_checked",
            &trouble.to_string(),
            "",
        ),
        (_, Status::Holds) => TestCaseStatus::success(),
        (Ok(Verdict::ConditionsOnly), _) => failed(
            NonSuccessKind::Failure,
            "conditions_only",
            message,
            &all_diagnostics(report),
        ),
        (_, Status::Fails) => failed(
            NonSuccessKind::Failure,
            "unproved",
            message,
            &all_diagnostics(report),
        ),
        _ => failed(
            NonSuccessKind::Error,
            "rejected",
            message,
            &all_diagnostics(report),
        ),
    }
}

fn failed(kind: NonSuccessKind, code: &str, message: &str, description: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    status
        .set_type(code)
        .set_message(legal(message))
        .set_description(legal(description));
    status
}

fn all_diagnostics(report: &Report) -> String {
    report
        .diagnostics
        .iter()
        .map(|diagnostic| located(&report.sources, diagnostic))
        .collect()
}

fn located(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let (file, at) = (
        &sources.file(diagnostic.span.file).name,
        sources.position(diagnostic.span),
    );
    let help = diagnostic
        .help
        .as_ref()
        .map_or_else(String::new, |help| format!("{help}\n"));
    format!(
        "{file}:{}:{}: {}\n{help}",
        at.line, at.column, diagnostic.message
    )
}

/// XML cannot hold these characters, even escaped.
fn legal(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

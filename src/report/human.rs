//! Reports for a terminal. They hold colour codes, which the output stream drops where they are not
//! wanted.

use super::{Report, Standing, Termination, Verdict, printable, snippets};
use crate::prover::Trouble;
use anstyle::{AnsiColor, Style};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

/// What is wrong with one program, and then its verdict.
pub fn program(report: &Report) -> String {
    snippets(&report.sources, &report.complaints()) + &conclusion(report)
}

/// The verdict, with what was proved and assumed.
pub fn conclusion(report: &Report) -> String {
    let (style, word) = verdict(report);
    let text = format!(
        "{}: {style}{word}{style:#}{}\n",
        printable(&report.file),
        tally(report)
    );
    let mut lines = Vec::new();
    if let (Ok(Verdict::Certified), Some(theorem)) = (&report.verdict, &report.theorem) {
        let strength = match report.termination {
            Some(Termination::Proved) => "total correctness",
            _ => "partial correctness (termination is not claimed)",
        };
        lines.push(format!("theorem {theorem}: {strength}"));
        lines.push(match report.assumptions.as_slice() {
            [] => "it rests on no axiom".to_owned(),
            assumed => format!("it assumes {}", assumed.join(", ")),
        });
    }
    if let Ok(Verdict::ConditionsOnly) = report.verdict {
        lines.push(
            "no theorem joins them to the program, and termination is not claimed".to_owned(),
        );
    }
    if report.names_checked {
        lines.push("GNAT agrees on what the names denote".to_owned());
    }
    lines.extend(report.notes.iter().map(|note| format!("note: {note}")));
    lines
        .iter()
        .fold(text, |text, line| text + "  " + &printable(line) + "\n")
}

/// The last line after several programs.
pub fn summary(reports: &[Report]) -> String {
    if reports.len() == 1 {
        return String::new();
    }
    let words = [
        "certified",
        "accepted",
        "conditions only",
        "unproved",
        "rejected",
        "not checked",
    ];
    let counts = words.into_iter().filter_map(|word| {
        let count = reports
            .iter()
            .filter(|report| verdict(report).1 == word)
            .count();
        (count > 0).then(|| format!(", {count} {word}"))
    });
    format!(
        "\n{}{}\n",
        counted(reports.len(), "program"),
        counts.collect::<String>()
    )
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn verdict(report: &Report) -> (Style, &'static str) {
    match report.verdict {
        Ok(Verdict::Certified) => (GOOD, "certified"),
        Ok(Verdict::Accepted) => (GOOD, "accepted"),
        Ok(Verdict::ConditionsOnly) => (BAD, "conditions only"),
        Ok(Verdict::Unproved) => (BAD, "unproved"),
        Ok(Verdict::Rejected) => (BAD, "rejected"),
        Err(_) => (BAD, "not checked"),
    }
}

fn tally(report: &Report) -> String {
    let all = counted(report.conditions.len(), "condition");
    let proved = report
        .conditions
        .iter()
        .filter(|finding| matches!(finding.standing, Standing::Proved))
        .count();
    match report.verdict {
        Ok(Verdict::Certified | Verdict::ConditionsOnly) => format!(", {all} proved"),
        Ok(Verdict::Unproved) => format!(", {proved} of {all} proved"),
        Err(Trouble::Interrupted) if proved > 0 => format!(", with {proved} proved"),
        Err(_) if proved > 0 => format!(", with {proved} of {all} proved"),
        _ => String::new(),
    }
}

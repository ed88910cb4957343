//! SARIF 2.1.0: a result for each diagnostic and each open condition.

use super::{Report, json};
use crate::source::{Diagnostic, Sources, Span};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;

/// `root` is the folder that paths are given from, which review tools take for the repository's.
pub fn document(reports: &[Report], root: &Path) -> String {
    let (mut results, mut rules, mut troubles) = (Vec::new(), BTreeSet::new(), Vec::new());
    let mut programs = Vec::new();
    for report in reports {
        let places = Places {
            sources: &report.sources,
            root,
        };
        let (uri, verdict) = (
            uri(Path::new(&report.file), root),
            report.verdict.as_ref().ok(),
        );
        programs.push(json!({
            "uri": uri,
            "verdict": verdict,
            "termination": report.termination,
            "assumptions": report.assumptions,
        }));
        for complaint in report.complaints() {
            rules.insert(complaint.code);
            results.push(places.result(&complaint));
        }
        if let Err(trouble) = &report.verdict {
            let locations = [places.location(Span::default())];
            troubles
                .push(json!({ "level": "error", "message": message(&trouble.to_string()), "locations": locations }));
        }
    }
    let rules: Vec<Value> = rules
        .iter()
        .map(|code| json!({ "id": code, "shortDescription": message(&code.replace('_', " ")) }))
        .collect();
    json::pretty(&json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "vouchsafe", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{ "executionSuccessful": troubles.is_empty(), "toolExecutionNotifications": troubles }],
            "columnKind": "unicodeCodePoints",
            "results": results,
            "properties": { "programs": programs },
        }],
    }))
}

struct Places<'a> {
    sources: &'a Sources,
    root: &'a Path,
}

impl Places<'_> {
    fn result(&self, diagnostic: &Diagnostic) -> Value {
        let text = diagnostic
            .help
            .iter()
            .fold(diagnostic.message.clone(), |text, help| text + "\n" + help);
        let related = diagnostic.related.iter().enumerate().map(|(id, (span, text))| {
            json!({ "id": id, "message": message(text), "physicalLocation": self.location(*span)["physicalLocation"] })
        });
        json!({
            "ruleId": diagnostic.code,
            "level": diagnostic.severity,
            "message": message(&text),
            "locations": [self.location(diagnostic.span)],
            "relatedLocations": related.collect::<Vec<_>>(),
        })
    }

    fn location(&self, span: Span) -> Value {
        let (start, end) = (
            self.sources.position(span),
            self.sources.position(Span {
                start: span.end,
                ..span
            }),
        );
        json!({ "physicalLocation": {
            "artifactLocation": { "uri": uri(Path::new(&self.sources.file(span.file).name), self.root) },
            "region": { "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column },
        } })
    }
}

/// Square brackets would make a link of the user's text.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('[', "\\[").replace(']', "\\]") })
}

fn uri(path: &Path, root: &Path) -> String {
    let path = path
        .strip_prefix(root)
        .or_else(|_| path.strip_prefix("."))
        .unwrap_or(path);
    let escaped = |&byte: &u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let text: String = path
        .as_os_str()
        .as_encoded_bytes()
        .iter()
        .map(escaped)
        .collect();
    match (path.is_absolute(), text.is_empty()) {
        (true, _) => format!("file://{text}"),
        (false, true) => ".".to_owned(),
        (false, false) => text,
    }
}

//! Diagnostics under the source lines that they are about.

use crate::source::{Diagnostic, FileId, Severity, Sources, Span};
use codespan_reporting::diagnostic::{self as drawn, Label};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::termcolor::Ansi;
use codespan_reporting::term::{Config, Styles, StylesWriter, emit_to_write_style};
use std::collections::BTreeMap;

/// A line of more bytes than this is named, and not shown.
const LONGEST_LINE: usize = 1000;

/// The diagnostics as text with colour codes, each followed by an empty line.
pub fn snippets(sources: &Sources, diagnostics: &[Diagnostic]) -> String {
    let mut drawing = Drawing {
        sources,
        files: SimpleFiles::new(),
        numbers: BTreeMap::new(),
    };
    let (styles, config) = (Styles::default(), Config::default());
    let mut text = Vec::new();
    for diagnostic in diagnostics {
        let drawn = drawing.translate(diagnostic);
        let mut writer = StylesWriter::new(Ansi::new(&mut text), &styles);
        if emit_to_write_style(&mut writer, &config, &drawing.files, &drawn).is_err() {
            text.extend(format!("{}\n\n", drawn.message).bytes());
        }
    }
    String::from_utf8_lossy(&text).into_owned()
}

/// `text` with nothing left that would steer a terminal. Every character keeps its length in bytes.
pub fn printable(text: &str) -> String {
    let harmless = |c: char| match c {
        '\n' | '\t' => c,
        _ if c.is_ascii_control() => '?',
        _ if c.is_control() => '¿',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(harmless).collect()
}

struct Drawing<'a> {
    sources: &'a Sources,
    files: SimpleFiles<String, String>,
    numbers: BTreeMap<FileId, usize>,
}

impl Drawing<'_> {
    fn translate(&mut self, diagnostic: &Diagnostic) -> drawn::Diagnostic<usize> {
        let severity = match diagnostic.severity {
            Severity::Error => drawn::Severity::Error,
            Severity::Warning => drawn::Severity::Warning,
            Severity::Note => drawn::Severity::Note,
        };
        let mut drawn = drawn::Diagnostic::new(severity)
            .with_code(diagnostic.code)
            .with_message(printable(&diagnostic.message));
        let related = diagnostic
            .related
            .iter()
            .map(|(span, text)| (drawn::LabelStyle::Secondary, *span, text.as_str()));
        for (style, span, text) in [(drawn::LabelStyle::Primary, diagnostic.span, "")]
            .into_iter()
            .chain(related)
        {
            if self.can_show(span) {
                drawn.labels.push(
                    Label::new(style, self.number(span.file), span.start..span.end)
                        .with_message(printable(text)),
                );
            } else {
                let (name, at) = (
                    &self.sources.file(span.file).name,
                    self.sources.position(span),
                );
                drawn.notes.push(printable(
                    format!("at {name}:{}:{} {text}", at.line, at.column).trim_end(),
                ));
            }
        }
        drawn.notes.extend(
            diagnostic
                .help
                .iter()
                .flat_map(|help| help.lines())
                .map(printable),
        );
        drawn
    }

    /// The empty span at the start stands for the file as a whole.
    fn can_show(&self, span: Span) -> bool {
        let text = &self.sources.file(span.file).text;
        let (Some(before), Some(after)) = (text.get(..span.start), text.get(span.end..)) else {
            return false;
        };
        let first = before.rfind('\n').map_or(0, |at| at + 1);
        let last = span.end + after.find('\n').unwrap_or(after.len());
        let lines = text.get(first..last).filter(|_| span != Span::default());
        lines.is_some_and(|lines| lines.lines().all(|line| line.len() <= LONGEST_LINE))
    }

    fn number(&mut self, id: FileId) -> usize {
        let file = self.sources.file(id);
        *self
            .numbers
            .entry(id)
            .or_insert_with(|| self.files.add(printable(&file.name), printable(&file.text)))
    }
}

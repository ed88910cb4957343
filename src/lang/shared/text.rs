//! The text that a grammar reads: comments are blank, and pasted symbols have their ASCII spelling.

use crate::source::{FileId, Sources, Span};
use pest::RuleType;
use pest::iterators::Pair;

/// How a language writes what its grammar never sees.
pub struct Lexicon {
    /// What opens a comment, and what closes it (`"\n"` for the rest of the line).
    pub comments: &'static [(&'static str, &'static str)],
    /// The spellings of `∧ ∨ ¬ ⇒ ⇔ ∀ ∃ ≠` and any others that depend on the language. `→` and `↔`
    /// read as `⇒` and `⇔`. A language with none here takes no pasted symbols at all.
    pub symbols: &'static [(char, &'static str)],
    /// The length in bytes of a literal at the start of the second text, which follows the first.
    /// It is left alone.
    pub verbatim: fn(&str, &str) -> Option<usize>,
}

impl Lexicon {
    fn spelling(&self, symbol: char) -> Option<&'static str> {
        let listed = |symbol| {
            self.symbols
                .iter()
                .find(|(known, _)| *known == symbol)
                .map(|(_, ascii)| *ascii)
        };
        listed(symbol).or_else(|| match symbol {
            _ if symbol.is_whitespace() || matches!(symbol, '\u{200b}' | '\u{feff}') => Some(" "),
            _ if self.symbols.is_empty() => None,
            '→' | '⟹' | '⟶' => listed('⇒'),
            '↔' | '⟺' | '⟷' => listed('⇔'),
            '≤' | '⩽' => Some("<="),
            '≥' | '⩾' => Some(">="),
            '×' | '∗' => Some("*"),
            '−' => Some("-"),
            '≪' => Some("<<"),
            '∅' => Some("{}"),
            _ => None,
        })
    }
}

pub struct Text {
    pub(super) text: String,
    file: FileId,
    /// After each respelt symbol, the offset here and the offset in the file.
    shifts: Vec<(usize, usize)>,
    /// Where a comment opens that is never closed.
    pub(super) open_comment: Option<Span>,
}

impl Text {
    pub fn new(sources: &Sources, file: FileId, lexicon: &Lexicon) -> Text {
        Text::of(&sources.file(file).text, file, lexicon)
    }

    /// For a `source` that has the file's offsets.
    pub fn of(source: &str, file: FileId, lexicon: &Lexicon) -> Text {
        let mut read = Text {
            text: String::with_capacity(source.len()),
            file,
            shifts: Vec::new(),
            open_comment: None,
        };
        let mut at = 0;
        while let Some(next) = source[at..].chars().next() {
            let (before, rest) = source.split_at(at);
            if next.is_ascii_alphanumeric() || next == ' ' {
                read.text.push(next);
                at += 1;
            } else if let Some(length) = (lexicon.verbatim)(before, rest) {
                read.text.push_str(&rest[..length]);
                at += length;
            } else if let Some((open, close)) = lexicon
                .comments
                .iter()
                .find(|(open, _)| rest.starts_with(open))
            {
                let end = rest[open.len()..]
                    .find(close)
                    .map(|inside| open.len() + inside + close.len());
                if end.is_none() && *close != "\n" {
                    read.open_comment = Some(Span {
                        file,
                        start: at,
                        end: at + open.len(),
                    });
                }
                let length = end.unwrap_or(rest.len());
                read.text.extend(
                    rest[..length]
                        .bytes()
                        .map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
                );
                at += length;
            } else {
                at += next.len_utf8();
                match lexicon.spelling(next).filter(|_| next != '\n') {
                    Some(ascii) => read.respell(ascii, at - next.len_utf8(), at),
                    None => read.text.push(next),
                }
            }
        }
        read
    }

    /// Spaces round the spelling keep words apart, and take no room in the file.
    fn respell(&mut self, ascii: &str, start: usize, end: usize) {
        let word = ascii.trim();
        if !word.is_empty() {
            self.text
                .push_str(&ascii[..ascii.len() - ascii.trim_start().len()]);
            self.shifts.push((self.text.len(), start));
            self.text.push_str(word);
            self.shifts.push((self.text.len(), end));
        }
        self.text.push_str(&ascii[ascii.trim_end().len()..]);
        if ascii.len() != end - start || !word.is_empty() {
            self.shifts.push((self.text.len(), end));
        }
    }

    /// Where the pair stands in the file, without the space that pest may leave at its end.
    pub fn span<R: RuleType>(&self, pair: &Pair<R>) -> Span {
        let start = pair.as_span().start();
        self.between(start, start + pair.as_str().trim_end().len())
    }

    pub(super) fn between(&self, start: usize, end: usize) -> Span {
        Span {
            file: self.file,
            start: self.in_file(start),
            end: self.in_file(end),
        }
    }

    fn in_file(&self, offset: usize) -> usize {
        let next = self.shifts.partition_point(|&(here, _)| here <= offset);
        let (here, there) = next.checked_sub(1).map_or((0, 0), |last| self.shifts[last]);
        let moved = there + (offset - here);
        match self.shifts.get(next) {
            // Inside a symbol's spelling.
            Some(&(_, limit)) if moved > limit => limit,
            _ => moved,
        }
    }
}

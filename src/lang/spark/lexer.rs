//! Cuts a file into tokens.
//!
//! The tokens of SPARK 2005's `--#` comments are kept apart from those of the code. So nothing in
//! a comment can become code, and no comment can make legal Ada a syntax error.

use crate::lang::ada::outside_subset;
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, FileId, Span};
use pest::unicode::{DECIMAL_NUMBER, LETTER, MARK};

const MOST_TOKENS: usize = 2_000_000;

/// Sorted. The words that came after Ada 95 are missing, since older code has them as names.
#[rustfmt::skip]
const RESERVED: [&str; 69] = [
    "abort", "abs", "abstract", "accept", "access", "aliased", "all", "and", "array", "at", "begin",
    "body", "case", "constant", "declare", "delay", "delta", "digits", "do", "else", "elsif", "end",
    "entry", "exception", "exit", "for", "function", "generic", "goto", "if", "in", "is", "limited",
    "loop", "mod", "new", "not", "null", "of", "or", "others", "out", "package", "pragma",
    "private", "procedure", "protected", "raise", "range", "record", "rem", "renames", "requeue",
    "return", "reverse", "select", "separate", "subtype", "tagged", "task", "terminate", "then",
    "type", "until", "use", "when", "while", "with", "xor",
];

/// Each stands before those with which it starts.
#[rustfmt::skip]
const SIGNS: [&str; 29] = [
    ";", "(", ")", ",", ":=", ":", "..", ".", "=>", "=", "'", "+", "-", "**", "*", "/=", "/", "&",
    "|", "<=", "<>", "<<", "<", ">=", ">>", ">", "[", "]", "@",
];

const ANNOTATION_SIGNS: [&str; 4] = ["<->", "->", "~", "%"];

/// A `--#` comment that starts with one of these is an annotation.
#[rustfmt::skip]
const ANNOTATION_WORDS: [&str; 19] = [
    "accept", "assert", "assume", "check", "declare", "derives", "end", "for", "function", "global",
    "hide", "inherit", "initializes", "main_program", "own", "post", "pre", "return", "type",
];

/// For GNAT, each of these ends a comment.
const LINE_ENDS: [char; 4] = ['\n', '\u{b}', '\u{c}', '\u{1a}'];

/// These end a comment only if GNAT is told to read the file as UTF-8.
const DOUBTFUL_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    /// A reserved word in lower case, or a sign.
    Fixed(&'static str),
    Integer,
    Real,
    Character,
    String,
    /// GNAT's `f"… {X} …"`.
    Interpolated,
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Lines of annotations with no code between them.
pub struct Run {
    /// The index of the code's next token.
    pub before: usize,
    pub tokens: Vec<Token>,
}

#[derive(Default)]
pub struct Lexed {
    pub code: Vec<Token>,
    pub runs: Vec<Run>,
    pub warnings: Vec<Diagnostic>,
}

pub fn lex(text: &str, file: FileId) -> Checked<Lexed> {
    let (mut lexed, mut start, mut count) = (Lexed::default(), 0, 0);
    for line in text.split(LINE_ENDS) {
        let end = start + line.len();
        let line = Span { file, start, end };
        let comment = scan(text, line, false, &mut lexed.code, &mut count)?;
        lexed.comment(text, comment, &mut count)?;
        start = end + 1;
    }
    Ok(lexed)
}

impl Lexed {
    fn comment(&mut self, text: &str, comment: Span, count: &mut usize) -> Checked<()> {
        let said = &text[comment.start..comment.end];
        if let Some((at, separator)) = said.match_indices(DOUBTFUL_LINE_ENDS).next()
            && !said[at..].trim().is_empty()
        {
            let start = comment.start + at;
            let span = Span {
                start,
                end: start + separator.len(),
                ..comment
            };
            let what = "in a comment, text after a Unicode line separator";
            return Err(outside_subset(what, span).into());
        }
        let Some(said) = said
            .strip_prefix("--#")
            .filter(|said| !said.starts_with('#'))
        else {
            return Ok(());
        };
        let before = self.code.len();
        let word = &said.trim_start()[..word_length(said.trim_start())];
        let goes_on = self.runs.last().is_some_and(|run| run.before == before);
        if !goes_on
            && ANNOTATION_WORDS
                .iter()
                .any(|known| known.eq_ignore_ascii_case(word))
        {
            self.runs.push(Run {
                before,
                tokens: Vec::new(),
            });
        }
        if let Some(run) = self.runs.last_mut().filter(|run| run.before == before) {
            let start = comment.start + "--#".len();
            scan(
                text,
                Span { start, ..comment },
                true,
                &mut run.tokens,
                count,
            )?;
        } else if !word.is_empty() {
            let message = "this is no SPARK 2005 annotation, and is read as a comment";
            self.warnings
                .push(Diagnostic::warning("unchecked", comment, message));
        }
        Ok(())
    }
}

/// Adds the tokens of a line, and gives its comment, which may be empty.
fn scan(
    text: &str,
    mut line: Span,
    in_annotation: bool,
    tokens: &mut Vec<Token>,
    count: &mut usize,
) -> Checked<Span> {
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    loop {
        let rest = text[line.start..line.end].trim_start_matches(is_space);
        line.start = line.end - rest.len();
        let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("--")) else {
            return Ok(line);
        };
        let span = |length| Span {
            end: line.start + length,
            ..line
        };
        *count += 1;
        if *count > MOST_TOKENS {
            let message =
                format!("the file is longer than the limit of {MOST_TOKENS} words and signs");
            return reject("limit", span(0), message);
        }
        let follows_name = tokens
            .last()
            .is_some_and(|last| last.kind == Kind::Identifier);
        let (kind, length) = token(rest, first, follows_name, in_annotation);
        let span = span(length);
        match pasted(first).filter(|_| kind == Kind::Invalid) {
            Some(words) => tokens.extend(words.split(' ').map(|word| Token {
                kind: Kind::Fixed(word),
                span,
            })),
            None => tokens.push(Token { kind, span }),
        }
        line.start = span.end;
    }
}

/// The kind and the length of the token with which `rest` starts.
fn token(rest: &str, first: char, follows_name: bool, in_annotation: bool) -> (Kind, usize) {
    let sign = |signs: &[&'static str]| {
        let sign = signs.iter().find(|sign| rest.starts_with(**sign))?;
        Some((Kind::Fixed(sign), sign.len()))
    };
    let found = match first {
        '0'..='9' => Some(number(rest)),
        '"' => string(rest, b'"').map(|length| (Kind::String, length)),
        '%' if !in_annotation => string(rest, b'%').map(|length| (Kind::String, length)),
        'f' if rest.starts_with("f\"") => {
            interpolated(rest).map(|length| (Kind::Interpolated, length))
        }
        '\'' | '’' => character(rest, follows_name).map(|length| (Kind::Character, length)),
        _ if first.is_ascii_alphabetic() || (!first.is_ascii() && LETTER(first)) => {
            let length = word_length(rest);
            Some((word(&rest[..length]), length))
        }
        _ if in_annotation => sign(&ANNOTATION_SIGNS),
        _ => None,
    };
    found
        .or_else(|| sign(&SIGNS))
        .unwrap_or((Kind::Invalid, first.len_utf8()))
}

/// The tokens for a symbol that was pasted from a paper, and for Ada 83's `!`.
fn pasted(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '∧' => "and",
        '∨' => "or",
        '¬' => "not",
        '⇒' | '→' | '⟹' | '⟶' => "=>",
        '∀' => "for all",
        '∃' => "for some",
        '≠' => "/=",
        '∈' => "in",
        '∉' => "not in",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '×' | '∗' => "*",
        '−' => "-",
        '’' => "'",
        '!' => "|",
        _ => return None,
    })
}

fn word_length(text: &str) -> usize {
    let is_part = |c: char| match c {
        _ if c.is_ascii() => c.is_ascii_alphanumeric() || c == '_',
        _ => LETTER(c) || MARK(c) || DECIMAL_NUMBER(c),
    };
    text.find(|c| !is_part(c)).unwrap_or(text.len())
}

fn word(spelling: &str) -> Kind {
    let lower = || spelling.bytes().map(|byte| byte.to_ascii_lowercase());
    RESERVED
        .binary_search_by(|known| known.bytes().cmp(lower()))
        .map_or(Kind::Identifier, |index| Kind::Fixed(RESERVED[index]))
}

/// As in `1_000`, `1.5E-3` and `16#FF#`, for which Ada 83 has `16:FF:` too.
fn number(text: &str) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let is = |at: usize, test: fn(&u8) -> bool| bytes.get(at).is_some_and(test);
    let digits = |mut at: usize, test| {
        while is(at, test) || (bytes.get(at) == Some(&b'_') && is(at + 1, test)) {
            at += 1;
        }
        at
    };
    let mantissa = |start: usize, test| match digits(start, test) {
        end if bytes.get(end) == Some(&b'.') && is(end + 1, test) => {
            (Kind::Real, digits(end + 1, test))
        }
        end => (Kind::Integer, end),
    };
    let (mut kind, mut end) = mantissa(0, u8::is_ascii_digit);
    if let (Kind::Integer, Some(mark @ (b'#' | b':'))) = (kind, bytes.get(end))
        && is(end + 1, u8::is_ascii_hexdigit)
        && let (based, close) = mantissa(end + 1, u8::is_ascii_hexdigit)
        && bytes.get(close) == Some(mark)
    {
        (kind, end) = (based, close + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let signed = matches!(
            (bytes.get(end + 1), kind),
            (Some(b'+'), _) | (Some(b'-'), Kind::Real)
        );
        let exponent = end + 1 + usize::from(signed);
        if is(exponent, u8::is_ascii_digit) {
            end = digits(exponent, u8::is_ascii_digit);
        }
    }
    (kind, end)
}

fn string(text: &str, quote: u8) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        at += match *bytes.get(at)? {
            b'[' => bracket_code(&text[at..]).unwrap_or(1),
            byte if byte != quote => 1,
            _ if bytes.get(at + 1) == Some(&quote) => 2,
            _ => return Some(at + 1),
        };
    }
}

/// The length of GNAT's notation `["03C0"]` for a character, if the text starts with it.
pub fn bracket_code(text: &str) -> Option<usize> {
    let inside = text.strip_prefix("[\"")?;
    let digits = inside.bytes().take_while(u8::is_ascii_hexdigit).count();
    (digits > 0 && inside[digits..].starts_with("\"]")).then_some(digits + 4)
}

fn interpolated(text: &str) -> Option<usize> {
    let (bytes, mut at, mut braces) = (text.as_bytes(), 2, 0usize);
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 1,
            b'{' => braces += 1,
            b'}' => braces = braces.saturating_sub(1),
            b'"' if braces == 0 => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
}

/// In `T'('a')`, the first tick starts no literal.
fn character(text: &str, follows_name: bool) -> Option<usize> {
    let inside = text.strip_prefix(['\'', '’'])?;
    let first = inside
        .chars()
        .next()
        .filter(|c| !(follows_name && matches!(c, '(' | '[')))?;
    let length = bracket_code(inside).unwrap_or(first.len_utf8());
    let rest = inside[length..].strip_prefix(['\'', '’'])?;
    Some(text.len() - rest.len())
}

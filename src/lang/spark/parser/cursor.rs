//! A place among the tokens, and syntax errors in the user's terms.

use crate::lang::ada::syntax::Name;
use crate::lang::shared::{Checked, printable, suggesting, unexpected};
use crate::lang::spark::lexer::{Kind, Token};
use crate::source::{Diagnostic, Span};

/// After so many, the parser stops.
const MOST_ERRORS: usize = 20;

/// Words that open or close a block. A wrong line is passed over only if it has none of them.
#[rustfmt::skip]
const STRUCTURE: [&str; 16] = [
    "begin", "case", "declare", "else", "elsif", "end", "function", "if", "is", "loop", "package",
    "private", "procedure", "record", "then", "when",
];

#[derive(Clone, Copy, PartialEq)]
enum Expected {
    Token(&'static str),
    /// As in "an expression".
    Phrase(&'static str),
}

pub struct Cursor<'t> {
    text: &'t str,
    tokens: &'t [Token],
    /// Stands for every token after the last.
    end: Token,
    at: usize,
    /// What was looked for here in vain.
    expected: Vec<Expected>,
    /// The errors past which the parser has gone on.
    pub errors: Vec<Diagnostic>,
}

impl<'t> Cursor<'t> {
    /// `start` is where the tokens would be if there were any.
    pub fn new(text: &'t str, tokens: &'t [Token], start: Span) -> Self {
        let last = tokens.last().map_or(start, |last| last.span);
        let span = Span {
            start: last.end,
            ..last
        };
        Cursor {
            text,
            tokens,
            end: Token {
                kind: Kind::End,
                span,
            },
            at: 0,
            expected: Vec::new(),
            errors: Vec::new(),
        }
    }

    pub fn source(&self) -> &'t str {
        self.text
    }

    pub fn index(&self) -> usize {
        self.at
    }

    pub fn ahead(&self, distance: usize) -> Token {
        *self.tokens.get(self.at + distance).unwrap_or(&self.end)
    }

    pub fn kind(&self) -> Kind {
        self.ahead(0).kind
    }

    /// The reserved word or the sign that is next, or else nothing.
    pub fn fixed(&self) -> &'static str {
        match self.kind() {
            Kind::Fixed(fixed) => fixed,
            _ => "",
        }
    }

    /// Of the next token.
    pub fn span(&self) -> Span {
        self.ahead(0).span
    }

    /// From `start` to the end of the last token that was taken.
    pub fn since(&self, start: Span) -> Span {
        self.tokens[..self.at]
            .last()
            .map_or(start, |last| start.to(last.span))
    }

    pub fn spelling(&self, span: Span) -> &'t str {
        &self.text[span.start..span.end]
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = self.tokens.len().min(self.at + 1);
        self.expected.clear();
        span
    }

    /// `word` is a sign or any word, reserved or not.
    pub fn is_ahead(&self, distance: usize, word: &str) -> bool {
        let token = self.ahead(distance);
        match token.kind {
            Kind::Fixed(fixed) => fixed == word,
            Kind::Identifier => self.spelling(token.span).eq_ignore_ascii_case(word),
            _ => false,
        }
    }

    pub fn is(&self, word: &str) -> bool {
        self.is_ahead(0, word)
    }

    /// Takes these tokens if all of them are next. A message never lists them.
    pub fn skip(&mut self, words: &[&str]) -> bool {
        let found = words
            .iter()
            .enumerate()
            .all(|(at, word)| self.is_ahead(at, word));
        if found {
            self.at += words.len();
            self.expected.clear();
        }
        found
    }

    /// Takes this token if it is next.
    pub fn eat(&mut self, word: &'static str) -> bool {
        let found = self.skip(&[word]);
        if !found {
            self.expected.push(Expected::Token(word));
        }
        found
    }

    pub fn expect(&mut self, word: &'static str) -> Checked<()> {
        if self.eat(word) {
            Ok(())
        } else {
            Err(self.mistake())
        }
    }

    /// Goes on past one that is missing at the end of a line.
    pub fn semicolon(&mut self) -> Checked<()> {
        if self.eat(";") {
            return Ok(());
        }
        let last = self.since(Span {
            start: 0,
            end: 0,
            ..self.span()
        });
        if !self.at_line_start() || self.errors.len() >= MOST_ERRORS {
            return Err(self.mistake());
        }
        let place = Span {
            start: last.end,
            ..last
        };
        self.errors.push(Diagnostic::error(
            "syntax",
            place,
            "expected `;` at the end of this line",
        ));
        self.expected.clear();
        Ok(())
    }

    /// Takes the next token as a name, whatever it is.
    pub fn take_name(&mut self) -> Name {
        let span = self.advance();
        Name {
            text: self.spelling(span).to_owned(),
            span,
        }
    }

    pub fn identifier(&mut self) -> Checked<Name> {
        match self.kind() {
            Kind::Identifier => Ok(self.take_name()),
            _ => self.fail("a name"),
        }
    }

    /// An identifier or a reserved word, as after a tick.
    pub fn word(&mut self) -> Checked<Name> {
        if self.fixed().starts_with(char::is_alphabetic) {
            Ok(self.take_name())
        } else {
            self.identifier()
        }
    }

    /// Notes that such a phrase could have stood here.
    pub fn miss(&mut self, phrase: &'static str) {
        self.expected.push(Expected::Phrase(phrase));
    }

    pub fn fail<T>(&mut self, phrase: &'static str) -> Checked<T> {
        self.miss(phrase);
        Err(self.mistake())
    }

    pub fn mistake(&self) -> Box<Diagnostic> {
        let mut listed = Vec::new();
        let mut keywords = Vec::new();
        for expected in &self.expected {
            let words = match *expected {
                Expected::Token(token) => {
                    keywords.push(token);
                    format!("`{token}`")
                }
                Expected::Phrase(phrase) => phrase.to_owned(),
            };
            if !listed.contains(&words) {
                listed.push(words);
            }
        }
        listed.sort_by_key(|words| !words.starts_with('`'));
        let found: String = self.spelling(self.span()).chars().take(40).collect();
        let seen = match self.kind() {
            Kind::End => "the end of the file".to_owned(),
            Kind::Invalid if found == "\"" => "a string that is never closed".to_owned(),
            _ => format!("`{}`", printable(&found)),
        };
        let error = Diagnostic::error("syntax", self.span(), unexpected(&listed, &seen));
        suggesting(error, &found, keywords).into()
    }

    /// Goes on past an error in the statement or declaration that starts at the token `start`, if
    /// that is a line by itself. Otherwise further errors might only be this one's echo.
    pub fn recover(&mut self, start: usize, error: Box<Diagnostic>) -> Checked<()> {
        let end = (start + 1..self.tokens.len())
            .find(|&at| self.starts_line(at))
            .unwrap_or(self.tokens.len());
        let line = self.tokens.get(start..end).unwrap_or_default();
        let has = |words: &[&str]| {
            line.iter()
                .any(|token| matches!(token.kind, Kind::Fixed(word) if words.contains(&word)))
        };
        let stands_alone = self.starts_line(start)
            && line
                .last()
                .is_some_and(|last| last.kind == Kind::Fixed(";"))
            && has(&[":", ":=", "=", "("])
            && !has(&STRUCTURE);
        if !stands_alone
            || !(start + 1..end).contains(&self.at)
            || error.code != "syntax"
            || self.errors.len() >= MOST_ERRORS
        {
            return Err(error);
        }
        self.errors.push(*error);
        self.at = end;
        self.expected.clear();
        Ok(())
    }

    pub fn at_line_start(&self) -> bool {
        self.starts_line(self.at)
    }

    fn starts_line(&self, at: usize) -> bool {
        match (self.tokens[..at].last(), self.tokens.get(at)) {
            (Some(last), Some(next)) => self
                .text
                .get(last.span.end..next.span.start)
                .is_some_and(|gap| gap.contains('\n')),
            _ => true,
        }
    }
}

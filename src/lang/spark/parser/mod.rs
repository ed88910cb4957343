//! A recursive-descent parser for Ada 2022, with GNAT's extensions and SPARK 2005's annotations.
//!
//! Legal Ada is never a syntax error: what is outside the subset is read, and marked in the tree.
//! Some illegal Ada is read too, where the grammar is simpler for it.

mod annotations;
mod aspects;
mod brackets;
mod compilation;
mod cursor;
mod declarations;
mod expressions;
mod generics;
mod ignored;
mod literals;
mod pragmas;
mod program_units;
mod region;
mod said;
mod statements;
mod tasking;
#[cfg(test)]
mod tests;
mod types;

use super::lexer::{Run, Token, lex};
use crate::lang::ada::syntax::{Ghosts, Name, Unit};
use crate::lang::ada::typed::Origin;
use crate::lang::shared::{Checked, DEEPEST, too_deep};
use crate::source::{Diagnostic, FileId, Span};
use cursor::Cursor;

/// How much a bracket or a block adds to the height of the tree, and how much an operator in a row.
const NESTING: usize = 4;
const LINK: usize = 2;

struct Parser<'t> {
    tokens: Cursor<'t>,
    /// The annotations that have not been read yet.
    runs: &'t [Run],
    origin: Origin,
    /// Whether the tokens are those of annotations, whose expressions have further forms.
    in_annotation: bool,
    /// Whether a subprogram or a block is round this place.
    in_block: bool,
    has_subunits: bool,
    /// The full name of the library unit, once it is read.
    library_path: Vec<Name>,
    /// The height that the constructs round this place add, and that of the innermost so far.
    depth: usize,
    height: usize,
    notes: Vec<Diagnostic>,
    /// See [`Unit::unread`].
    unread: Vec<Span>,
    ghosts: Ghosts,
}

/// The unit in a file, unless it has syntax errors. Only the input's own files draw notes.
pub fn parse(
    text: &str,
    file: FileId,
    origin: Origin,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit> {
    let lexed = lex(text, file)
        .map_err(|error| diagnostics.push(*error))
        .ok()?;
    let start = Span {
        file,
        start: 0,
        end: 0,
    };
    let mut parser = Parser::new(text, &lexed.code, start, origin);
    parser.runs = &lexed.runs;
    let unit = parser.compilation();
    let mut errors = parser.tokens.errors;
    let unit = unit
        .map_err(|error| errors.push(*error))
        .ok()
        .filter(|_| errors.is_empty());
    diagnostics.append(&mut errors);
    if origin == Origin::Own {
        diagnostics.append(&mut parser.notes);
        diagnostics.extend(lexed.warnings);
    }
    unit
}

impl<'t> Parser<'t> {
    fn new(text: &'t str, tokens: &'t [Token], start: Span, origin: Origin) -> Self {
        Parser {
            tokens: Cursor::new(text, tokens, start),
            runs: &[],
            origin,
            in_annotation: false,
            in_block: false,
            has_subunits: false,
            library_path: Vec::new(),
            depth: 0,
            height: 0,
            notes: Vec::new(),
            unread: Vec::new(),
            ghosts: Ghosts::default(),
        }
    }

    /// Every recursion of the grammar goes through here, so that no tree is too deep to walk.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let beside = std::mem::take(&mut self.height);
        self.depth += NESTING;
        let result = self
            .grow(0)
            .and_then(|()| stacker::maybe_grow(256 << 10, 8 << 20, || read(self)));
        self.depth -= NESTING;
        self.height = beside.max(self.height + NESTING);
        result
    }

    /// For each operator or suffix in a row, which puts all before it one level down.
    fn lengthen(&mut self) -> Checked<()> {
        self.grow(LINK)
    }

    fn grow(&mut self, levels: usize) -> Checked<()> {
        self.height += levels;
        if self.depth + self.height > DEEPEST {
            return Err(too_deep(self.tokens.span()).into());
        }
        Ok(())
    }

    /// One or more, with a separator between them.
    fn list<T>(
        &mut self,
        separator: &'static str,
        mut read: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.tokens.eat(separator) {
            all.push(read(self)?);
        }
        Ok(all)
    }

    /// What follows `word`, if that is next.
    fn after<T>(
        &mut self,
        word: &'static str,
        read: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<Option<T>> {
        self.tokens.eat(word).then(|| read(self)).transpose()
    }
}

//! A whole file: the context clauses, one unit, and the pragmas after it.

use super::Parser;
use super::said::{Pending, Said};
use crate::lang::ada::outside_subset;
use crate::lang::ada::syntax::{Unit, Use, With};
use crate::lang::shared::Checked;
use crate::lang::spark::lexer::Kind;
use std::mem::take;

impl Parser<'_> {
    pub(super) fn compilation(&mut self) -> Checked<Unit> {
        let unit = self.unit()?;
        let second = self.tokens.span();
        if self.tokens.kind() == Kind::End {
            return Ok(unit);
        }
        while self.tokens.kind() != Kind::End {
            self.tokens.miss("the end of the file");
            self.unit()?;
        }
        Err(outside_subset("a second unit in one file", second).into())
    }

    fn unit(&mut self) -> Checked<Unit> {
        let (start, mut said) = (self.tokens.span(), Said::default());
        let (withs, uses) = self.context(&mut said)?;
        if self.tokens.kind() == Kind::End && withs.is_empty() && uses.is_empty() {
            return Err(outside_subset("a file without a unit", start).into());
        }
        let is_private = self.tokens.skip(&["private"]);
        let (word, mut path) = (self.tokens.span(), Vec::new());
        let is_subunit = self.tokens.skip(&["separate", "("]);
        if is_subunit {
            said.refuse("a subunit", word);
            path = self.path()?;
            self.tokens.expect(")")?;
        }
        let starts_unit = match self.tokens.fixed() {
            "package" | "procedure" | "function" | "generic" => true,
            "task" | "protected" | "not" => is_subunit,
            _ => is_subunit && self.tokens.is("overriding"),
        };
        if !starts_unit {
            return self.tokens.fail("a package or a subprogram");
        }
        let mut pending = self.declaration(said)?;
        path.append(&mut self.library_path);
        if path.is_empty() {
            return self.tokens.fail("a package or a subprogram");
        }
        self.remarks(&mut pending)?;
        Ok(Unit {
            path,
            is_private,
            is_subunit,
            has_subunits: self.has_subunits,
            withs,
            uses,
            declaration: self.finish(pending),
            unread: take(&mut self.unread),
            ghosts: take(&mut self.ghosts),
        })
    }

    /// What its pragmas and annotations say goes into `said`.
    fn context(&mut self, said: &mut Said) -> Checked<(Vec<With>, Vec<Use>)> {
        let (mut withs, mut uses) = (Vec::new(), Vec::new());
        loop {
            self.annotate_here(said);
            match self.tokens.fixed() {
                "pragma" => {
                    let pragma = self.pragma()?;
                    self.apply_pragma(pragma, said)?;
                }
                "use" => uses.extend(self.use_clause()?),
                "private" if !self.tokens.is_ahead(1, "with") => return Ok((withs, uses)),
                "with" | "limited" | "private" => {
                    let is_limited = self.tokens.skip(&["limited"]);
                    self.tokens.skip(&["private"]);
                    self.tokens.expect("with")?;
                    let paths = self.list(",", Self::path)?.into_iter();
                    withs.extend(paths.map(|path| With { path, is_limited }));
                    self.tokens.semicolon()?;
                }
                _ => return Ok((withs, uses)),
            }
        }
    }

    /// The pragmas and annotations after a library unit.
    fn remarks(&mut self, unit: &mut Pending) -> Checked<()> {
        loop {
            self.annotate_here(&mut unit.said);
            if !self.tokens.is("pragma") {
                return Ok(());
            }
            let pragma = self.pragma()?;
            self.apply_pragma(pragma, &mut unit.said)?;
        }
    }
}

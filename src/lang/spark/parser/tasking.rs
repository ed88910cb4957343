//! Tasks, protected units and their statements. All are outside the subset, so only the names that
//! they declare are kept.

use super::Parser;
use super::declarations::object;
use super::expressions::unsupported;
use super::region::Region;
use super::said::Said;
use crate::lang::ada::syntax::{Declaration, Definition, Mode, ObjectType, Type};
use crate::lang::shared::Checked;
use crate::lang::spark::lexer::Kind;

impl Parser<'_> {
    pub(super) fn concurrent_unit(&mut self, said: &mut Said) -> Checked<Declaration> {
        let is_task = self.tokens.is("task");
        let (what, start) = (
            if is_task {
                "a task"
            } else {
                "a protected unit"
            },
            self.tokens.advance(),
        );
        said.refuse(what, start);
        let (is_body, is_type) = (self.tokens.skip(&["body"]), self.tokens.skip(&["type"]));
        let name = self.unit_name()?;
        self.discriminants(said)?;
        let mut interfaces = Vec::new();
        self.has_subunits |= self.tokens.skip(&["is", "separate"]);
        self.aspects(said)?;
        if self.tokens.eat("is") {
            if self.tokens.skip(&["new"]) {
                interfaces = self.list("and", Self::name)?;
                self.tokens.expect("with")?;
            }
            self.concurrent_contents(said)?;
            self.closing_name(&name)?;
        }
        Ok(if is_body {
            Declaration::ConcurrentBody
        } else if is_type {
            let class = if is_task {
                Definition::Task
            } else {
                Definition::Protected
            };
            Declaration::Type(Box::new(Type {
                name,
                is_limited: true,
                is_tagged: !interfaces.is_empty(),
                layout: Default::default(),
                definition: class(interfaces),
            }))
        } else {
            let ty = ObjectType::Named(unsupported(what, start));
            Declaration::Object(object(vec![name], Mode::Variable, ty, None))
        })
    }

    /// From after `is` to `end`.
    fn concurrent_contents(&mut self, said: &mut Said) -> Checked<()> {
        let mut region = Region::default();
        self.declarations(&mut region, said)?;
        self.after("private", |this| this.declarations(&mut region, said))?;
        self.after("begin", Self::handled_statements)?;
        self.tokens.expect("end")
    }

    /// The declaration of an entry, or its body.
    pub(super) fn entry(&mut self, said: &mut Said) -> Checked<Declaration> {
        said.refuse("an entry", self.tokens.advance());
        let name = self.tokens.identifier()?;
        self.entry_profile()?;
        self.aspects(said)?;
        if self.after("when", Self::expression)?.is_some() {
            self.tokens.expect("is")?;
            self.concurrent_contents(said)?;
            self.closing_name(&name)?;
        }
        Ok(Declaration::ConcurrentBody)
    }

    /// The index of a family, and the parameters.
    fn entry_profile(&mut self) -> Checked<()> {
        let has_parameters = matches!(self.tokens.ahead(2).kind, Kind::Fixed(":" | ","));
        if self.tokens.skip(&["(", "for"]) {
            self.iteration()?;
            self.tokens.expect(")")?;
        } else if self.tokens.is("(") && !has_parameters {
            self.brackets()?;
        }
        self.parameters(&mut Said::default()).map(drop)
    }

    /// Reads a statement of tasking if one is next, and says what it is.
    pub(super) fn tasking_statement(&mut self) -> Checked<Option<&'static str>> {
        Ok(Some(if self.tokens.skip(&["abort"]) {
            self.list(",", Self::name)?;
            "an `abort` statement"
        } else if self.tokens.skip(&["accept"]) {
            let name = self.tokens.identifier()?;
            self.entry_profile()?;
            if self.after("do", Self::handled_statements)?.is_some() {
                self.tokens.expect("end")?;
                self.closing_name(&name)?;
            }
            "an `accept` statement"
        } else if self.tokens.skip(&["delay"]) {
            self.tokens.skip(&["until"]);
            self.expression()?;
            "a `delay` statement"
        } else if self.tokens.skip(&["requeue"]) {
            self.name()?;
            self.tokens.skip(&["with", "abort"]);
            "a `requeue` statement"
        } else if self.tokens.skip(&["terminate"]) {
            "a `terminate` alternative"
        } else if self.tokens.skip(&["select"]) {
            self.select()?;
            "a `select` statement"
        } else if self.tokens.skip(&["parallel", "do"]) {
            self.list("and", Self::statements)?;
            self.end("do")?;
            "a parallel block"
        } else if self.starts_parallel_loop() {
            self.tokens.advance();
            if self.tokens.is("(") {
                self.brackets()?;
            }
            self.aspects(&mut Said::default())?;
            self.loop_statement(None)?;
            "a parallel loop"
        } else {
            return Ok(None);
        }))
    }

    fn select(&mut self) -> Checked<()> {
        self.list("or", |this| {
            this.stray_pragmas(&mut Said::default())?;
            if this.after("when", Self::expression)?.is_some() {
                this.tokens.expect("=>")?;
            }
            this.statements()
        })?;
        if self.tokens.eat("else") || self.tokens.skip(&["then", "abort"]) {
            self.statements()?;
        }
        self.end("select")
    }

    /// Older code may have a procedure `Parallel`, but no `for` follows its call before a `;`.
    fn starts_parallel_loop(&self) -> bool {
        if !self.tokens.is("parallel") {
            return false;
        }
        let mut depth = 0usize;
        for distance in 1.. {
            match self.tokens.ahead(distance).kind {
                Kind::Fixed("(" | "[") => depth += 1,
                Kind::Fixed(")" | "]") => depth = depth.saturating_sub(1),
                Kind::Fixed("for") if depth == 0 => return true,
                Kind::Fixed(";" | ":") | Kind::End => break,
                _ => {}
            }
        }
        false
    }
}

//! Statements. The span of one has neither its label nor its `;`.

use super::Parser;
use super::region::Region;
use super::said::Said;
use crate::lang::ada::syntax::{Block, Expression, Loop, Name, Scheme, Statement, StatementKind};
use crate::lang::shared::Checked;
use crate::lang::spark::lexer::Kind;
use crate::source::Span;

fn unsupported(what: &str) -> StatementKind {
    StatementKind::Unsupported(what.to_owned())
}

impl Parser<'_> {
    pub(super) fn statements(&mut self) -> Checked<Vec<Statement>> {
        self.sequence(false)
    }

    /// With the exception handlers, and GNAT's `finally`.
    pub(super) fn handled_statements(&mut self) -> Checked<Vec<Statement>> {
        let mut statements = self.statements()?;
        let span = self.tokens.span();
        if self.tokens.skip(&["exception"]) {
            statements.push(Statement {
                kind: unsupported("an exception handler"),
                span,
            });
            self.stray_pragmas(&mut Said::default())?;
            while self.tokens.eat("when") {
                if self.tokens.is_ahead(1, ":") {
                    self.defining_names()?;
                }
                self.choices()?;
                self.tokens.expect("=>")?;
                self.statements()?;
            }
        }
        let span = self.tokens.span();
        if self.tokens.skip(&["finally"]) || self.tokens.skip(&["at", "end"]) {
            statements.push(Statement {
                kind: unsupported("a `finally` part"),
                span,
            });
            self.statements()?;
        }
        Ok(statements)
    }

    /// `wants_invariant` is whether a `--# assert` in it would be a loop's invariant.
    fn sequence(&mut self, mut wants_invariant: bool) -> Checked<Vec<Statement>> {
        self.nested(|this| {
            let mut sequence = Vec::new();
            loop {
                let passed = this.passed_annotation();
                sequence.extend(passed.map(|(what, span)| Statement {
                    kind: unsupported(&what),
                    span,
                }));
                sequence.extend(this.annotated_statements(&mut wants_invariant));
                if this.ends_sequence() {
                    return Ok(sequence);
                }
                let start = this.tokens.index();
                match this.statement() {
                    Ok(statement) => sequence.push(statement),
                    Err(error) => this.tokens.recover(start, error)?,
                }
            }
        })
    }

    fn ends_sequence(&self) -> bool {
        match self.tokens.kind() {
            Kind::Identifier => self.tokens.is("finally") && !self.name_goes_on(),
            Kind::Fixed(word) => matches!(
                word,
                "end" | "else" | "elsif" | "when" | "exception" | "or" | "and" | "then" | "at"
            ),
            kind => kind == Kind::End,
        }
    }

    /// Whether the next word is a name here, though GNAT's extensions give it another meaning.
    fn name_goes_on(&self) -> bool {
        matches!(
            self.tokens.ahead(1).kind,
            Kind::Fixed(";" | ":=" | ":" | "," | "(" | "." | "'")
        )
    }

    fn statement(&mut self) -> Checked<Statement> {
        let start = self.tokens.span();
        if self.tokens.is("pragma") {
            return self.pragma_statement();
        }
        if self.tokens.skip(&["<<"]) {
            self.tokens.identifier()?;
            self.tokens.expect(">>")?;
            return Ok(self.located(unsupported("a label for `goto`"), start));
        }
        if self.starts_inner_declaration() {
            self.item(&mut Region::default(), &mut Said::default())?;
            return Ok(self.located(unsupported("a declaration among statements"), start));
        }
        let name = self
            .tokens
            .is_ahead(1, ":")
            .then(|| self.defining_names())
            .transpose()?;
        let name = name.and_then(|mut names| names.pop());
        let start = self.tokens.span();
        let kind = match self.tokens.fixed() {
            "while" | "for" | "loop" => self.loop_statement(name)?,
            "declare" | "begin" => self.block_statement(name)?,
            "if" => self.if_statement()?,
            "case" => self.case_statement()?,
            _ => self.simple_statement()?,
        };
        let statement = self.located(kind, start);
        self.tokens.semicolon()?;
        Ok(statement)
    }

    fn located(&self, kind: StatementKind, start: Span) -> Statement {
        Statement {
            kind,
            span: self.tokens.since(start),
        }
    }

    /// GNAT lets an object or a `use` stand among statements.
    fn starts_inner_declaration(&self) -> bool {
        let is_label = ["while", "for", "loop", "declare", "begin", "parallel"]
            .iter()
            .any(|word| self.tokens.is_ahead(2, word));
        match (self.tokens.kind(), self.tokens.ahead(1).kind) {
            (Kind::Identifier, Kind::Fixed("," | "renames")) | (Kind::Fixed("use"), _) => true,
            (Kind::Identifier, Kind::Fixed(":")) => !is_label,
            _ => false,
        }
    }

    fn simple_statement(&mut self) -> Checked<StatementKind> {
        let kind = match self.tokens.fixed() {
            "null" if self.tokens.skip(&["null"]) => StatementKind::Null,
            "exit" => {
                self.tokens.advance();
                return self.exit_statement();
            }
            "return" => self.return_statement()?,
            "raise" => {
                self.tokens.advance();
                if self.tokens.kind() == Kind::Identifier {
                    self.name()?;
                }
                self.after("with", Self::expression)?;
                unsupported("raising an exception")
            }
            "goto" => {
                self.tokens.advance();
                self.name().map(|_| unsupported("`goto`"))?
            }
            _ if self.tokens.is("continue") && !self.name_goes_on() => {
                self.tokens.advance();
                self.exit_statement().map(|_| unsupported("`continue`"))?
            }
            _ => match self.tasking_statement()? {
                Some(what) => unsupported(what),
                None => self.assignment_or_call()?,
            },
        };
        // Before the `when` of a `case`, it is a `;` that is missing.
        if self.tokens.is("when") && !self.tokens.at_line_start() {
            self.tokens.advance();
            return self
                .expression()
                .map(|_| unsupported("`when` on this statement"));
        }
        Ok(kind)
    }

    fn assignment_or_call(&mut self) -> Checked<StatementKind> {
        if !matches!(self.tokens.kind(), Kind::Identifier | Kind::String) {
            return self.tokens.fail("a statement");
        }
        let name = self.name()?;
        Ok(match self.after(":=", Self::expression)? {
            Some(value) => StatementKind::Assign(name, value),
            None => StatementKind::Call(name),
        })
    }

    /// What follows `exit`.
    fn exit_statement(&mut self) -> Checked<StatementKind> {
        let path = (self.tokens.kind() == Kind::Identifier)
            .then(|| self.path())
            .transpose()?;
        let (mut path, when) = (
            path.unwrap_or_default(),
            self.after("when", Self::expression)?,
        );
        Ok(match path.len() {
            0 | 1 => StatementKind::Exit {
                name: path.pop(),
                when,
            },
            _ => unsupported("an expanded name of a loop"),
        })
    }

    fn return_statement(&mut self) -> Checked<StatementKind> {
        self.tokens.advance();
        if !self.tokens.is_ahead(1, ":") {
            let has_value = !self.tokens.is(";") && !self.ends_sequence();
            return Ok(StatementKind::Return(
                has_value.then(|| self.expression()).transpose()?,
            ));
        }
        let names = self.defining_names()?;
        self.object_after(names)?;
        self.aspects(&mut Said::default())?;
        if self.after("do", Self::handled_statements)?.is_some() {
            self.end("return")?;
        }
        Ok(unsupported("an extended `return`"))
    }

    pub(super) fn end(&mut self, word: &'static str) -> Checked<()> {
        self.tokens.expect("end")?;
        self.tokens.expect(word)
    }

    fn if_statement(&mut self) -> Checked<StatementKind> {
        self.tokens.advance();
        let arms = self.list("elsif", |this| {
            let test = this.expression()?;
            this.tokens.expect("then")?;
            Ok((test, this.statements()?))
        })?;
        let otherwise = self.after("else", Self::statements)?;
        self.end("if")?;
        Ok(StatementKind::If(arms, otherwise.unwrap_or_default()))
    }

    fn case_statement(&mut self) -> Checked<StatementKind> {
        self.tokens.advance();
        let (selector, mut said) = (self.expression()?, Said::default());
        self.tokens.expect("is")?;
        self.stray_pragmas(&mut said)?;
        let alternatives = self.alternatives(Self::statements)?;
        Ok(match said.refused {
            Some((what, _)) => StatementKind::Unsupported(what),
            None => StatementKind::Case(selector, alternatives),
        })
    }

    /// From the first `when` to `end case`.
    pub(super) fn alternatives<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<(Vec<Expression>, T)>> {
        self.tokens.expect("when")?;
        let alternatives = self.list("when", |this| {
            let choices = this.choices()?;
            this.tokens.expect("=>")?;
            Ok((choices, read(this)?))
        })?;
        self.end("case").map(|()| alternatives)
    }

    /// A `--# assert` before `loop` holds before a `while` test, and else at the start of the body.
    pub(super) fn loop_statement(&mut self, name: Option<Name>) -> Checked<StatementKind> {
        let is_procedural = self.tokens.skip(&["for", "("]);
        let scheme = if is_procedural {
            self.procedural_iterator().map(|()| Scheme::Always)?
        } else if self.tokens.skip(&["while"]) {
            Scheme::While(self.expression()?)
        } else if self.tokens.skip(&["for"]) {
            Scheme::For(self.iteration()?)
        } else {
            Scheme::Always
        };
        let (mut claims, mut body, mut wants_invariant) = (Vec::new(), Vec::new(), true);
        for statement in self.annotated_statements(&mut wants_invariant) {
            match statement.kind {
                StatementKind::Claim(claim) if matches!(scheme, Scheme::While(_)) => {
                    claims.push(claim)
                }
                _ => body.push(statement),
            }
        }
        self.tokens.expect("loop")?;
        body.extend(self.sequence(wants_invariant)?);
        self.end("loop")?;
        name.iter().try_for_each(|name| self.closing_name(name))?;
        if is_procedural {
            return Ok(unsupported("a procedural iterator"));
        }
        Ok(StatementKind::Loop(Loop {
            name,
            scheme,
            claims,
            body,
        }))
    }

    /// What follows `for (` in `for (Key, Value) of Map.Iterate loop`.
    fn procedural_iterator(&mut self) -> Checked<()> {
        while !self.tokens.skip(&[")", "of"]) && self.tokens.kind() != Kind::End {
            self.tokens.advance();
        }
        self.name()?;
        self.after("when", Self::expression).map(drop)
    }

    fn block_statement(&mut self, name: Option<Name>) -> Checked<StatementKind> {
        let declarations = if self.tokens.is("declare") {
            self.local_declarations()?
        } else {
            Vec::new()
        };
        self.tokens.expect("begin")?;
        let statements = self.handled_statements()?;
        self.tokens.expect("end")?;
        name.iter().try_for_each(|name| self.closing_name(name))?;
        Ok(StatementKind::Block(
            name,
            Block {
                declarations,
                statements,
            },
        ))
    }
}

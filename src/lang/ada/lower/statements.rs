//! Statements other than loops.

use super::pending::{Preceded, checks};
use super::{Clause, Lowering, unsupported};
use crate::ir::{Command, CommandKind, Formula, Kind, Label};
use crate::lang::ada::syntax::{Block, Expression, Name, Statement, StatementKind};
use crate::lang::ada::value::Value;
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub fn block(&mut self, block: &'a Block) {
        let conditions = self.conditions.len();
        self.declarations(&block.declarations);
        self.initial_conditions(conditions);
        self.statements(&block.statements);
    }

    pub fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            if let StatementKind::Cut(_) = statement.kind {
                self.findings
                    .cuts
                    .insert(statement.span, statements[0].span);
            }
            self.statement(statement);
        }
    }

    /// Statements that run only sometimes.
    fn branch_of(&mut self, statements: &'a [Statement]) -> Vec<Command> {
        self.frame
            .loops
            .last_mut()
            .into_iter()
            .for_each(|enclosing| enclosing.branches += 1);
        let (commands, ()) = self.apart(|this| this.statements(statements));
        self.frame
            .loops
            .last_mut()
            .into_iter()
            .for_each(|enclosing| enclosing.branches -= 1);
        commands
    }

    pub fn statement(&mut self, statement: &'a Statement) {
        let (span, facts) = (statement.span, self.frame.facts.len());
        let _ = self.attempt(|this| {
            match &statement.kind {
                StatementKind::Null => {}
                StatementKind::Assign(target, value) => this.assignment(target, value, span)?,
                StatementKind::Call(call) => this.procedure_call(call)?,
                StatementKind::Assert(assertion) => {
                    let clauses = this.clauses([assertion], Clause::Other);
                    this.emit(CommandKind::Assert(Kind::Assertion, clauses), span);
                }
                StatementKind::Assume(assertion) => {
                    let formula = this.assertion(assertion, Clause::Other)?;
                    this.emit(CommandKind::Assume(formula), span);
                }
                StatementKind::Cut(assertion) => {
                    let clauses = this.clauses([assertion], Clause::Other);
                    this.emit(CommandKind::Cut(Vec::new(), clauses), span);
                }
                StatementKind::Claim(claim) => this.loop_pragma(claim, span)?,
                StatementKind::Havoc(name) => {
                    this.variable(name)?
                        .variables
                        .into_iter()
                        .for_each(|variable| this.emit(CommandKind::Havoc(variable), span));
                }
                StatementKind::Return(value) => this.return_statement(value.as_ref(), span)?,
                StatementKind::Exit { name, when } => {
                    this.exit(name.as_ref(), when.as_ref(), span)?
                }
                StatementKind::If(arms, otherwise) => {
                    let arms = arms
                        .iter()
                        .map(|(test, body)| (this.test(test), this.branch_of(body)))
                        .collect();
                    let otherwise = this.branch_of(otherwise);
                    this.cascade(arms, otherwise, span);
                }
                StatementKind::Case(selector, alternatives) => {
                    this.case(selector, alternatives, span)?
                }
                StatementKind::Loop(repeated) => this.repetition(repeated, span),
                StatementKind::Block(name, block) => {
                    this.scoped(this.view, name.as_ref(), |this| this.block(block))
                }
                StatementKind::Unsupported(what) => return unsupported(what, span),
            }
            Ok(())
        });
        self.frame.facts.truncate(facts);
    }

    /// After an error in it, the statements that it guards are still checked.
    pub fn test(&mut self, test: &'a Expression) -> Preceded<Formula> {
        let (commands, formula) = self.apart(|this| this.attempt(|this| this.condition(test)));
        (
            commands,
            formula
                .unwrap_or_else(|_| Formula::truth(true, test.span))
                .placed(test.span),
        )
    }

    fn cascade(
        &mut self,
        arms: Vec<(Preceded<Formula>, Vec<Command>)>,
        mut rest: Vec<Command>,
        span: Span,
    ) {
        for (place, ((mut before, test), body)) in arms.into_iter().enumerate().rev() {
            let span = if place == 0 { span } else { test.span.to(span) };
            before.push(Command::new(
                CommandKind::If(test, body.into(), rest.into()),
                span,
            ));
            rest = before;
        }
        self.commands.extend(rest);
    }

    fn case(
        &mut self,
        selector: &'a Expression,
        alternatives: &'a [(Vec<Expression>, Vec<Statement>)],
        span: Span,
    ) -> Checked<()> {
        let choices: Vec<_> = alternatives
            .iter()
            .map(|(choices, _)| choices.as_slice())
            .collect();
        let tests = self.case_tests(selector, &choices)?;
        let mut arms: Vec<_> = tests
            .into_iter()
            .zip(alternatives)
            .map(|(test, (_, body))| ((Vec::new(), test), self.branch_of(body)))
            .collect();
        let last = arms.pop().map(|(_, body)| body).unwrap_or_default();
        self.cascade(arms, last, span);
        Ok(())
    }

    fn assignment(
        &mut self,
        target: &'a Expression,
        value: &'a Expression,
        span: Span,
    ) -> Checked<()> {
        let place = self.variable(target)?;
        let (commands, value) = self.isolated(|this| {
            this.typed(value, place.ty)
                .and_then(|value| this.conformed(value, place.ty))
        })?;
        if checks(&commands).is_none() {
            self.check_indices(&place);
        }
        self.commands.extend(commands);
        let assignments = self.assignments(&place, &value, target.span);
        self.emit(CommandKind::Assign(assignments), span);
        Ok(())
    }

    pub fn return_statement(&mut self, value: Option<&'a Expression>, span: Span) -> Checked<()> {
        let subprogram = self.frame.subprogram.map(|id| &self.subprograms[id.0]);
        let result = subprogram
            .and_then(|subprogram| Some((subprogram.result?, subprogram.procedure.clone()?.1)));
        match (value, result) {
            (Some(value), Some((ty, formals))) => {
                let value: Value = self.typed(value, ty)?;
                let value = self.conformed(value, ty)?;
                if let Some(formal) = &formals.result {
                    let assignments = match formal.bounds.is_empty() {
                        true => self.assignments(&formal.place, &value, value.span),
                        false => self.passed(formal, value.clone(), "returned")?,
                    };
                    self.emit(CommandKind::Assign(assignments), span);
                }
            }
            (Some(value), None) => {
                return reject("placement", value.span, "only a function returns a value");
            }
            (None, Some(_)) => return reject("type", span, "a function must return a value"),
            (None, None) => {}
        }
        self.emit(CommandKind::Exit(Label::RETURN), span);
        Ok(())
    }

    fn exit(
        &mut self,
        name: Option<&Name>,
        when: Option<&'a Expression>,
        span: Span,
    ) -> Checked<()> {
        let Some(label) = self.enclosing_loop(name) else {
            return match name {
                Some(name) => reject(
                    "name",
                    name.span,
                    format!("no loop round this is called `{}`", name.text),
                ),
                None => reject("placement", span, "`exit` can stand only in a loop"),
            };
        };
        let exit = Command::new(CommandKind::Exit(label), span);
        match when.map(|test| self.condition(test)).transpose()? {
            Some(test) => self.emit(CommandKind::If(test, [exit].into(), [].into()), span),
            None => self.commands.push(exit),
        }
        Ok(())
    }
}

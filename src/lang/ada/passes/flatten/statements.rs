//! Statements other than loops.

use super::code::{Preceded, demands};
use super::value::Place;
use super::{Flattener, unsupported};
use crate::ir::{Command, CommandKind, Formula, Kind, Label};
use crate::lang::ada::typed::{Expression, ExpressionKind, Statement, StatementKind, SubprogramId};
use crate::lang::shared::Checked;
use crate::source::Span;

impl Flattener<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let StatementKind::Cut(_) = statement.kind {
                self.draft.cuts.insert(statement.span, statements[0].span);
            }
            self.declaration_or_statement(statement);
        }
    }

    /// What a declaration tells of its object lasts, and what a statement tells does not.
    fn declaration_or_statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Declare(object, initial) => {
                let binding = self.attempt(|this| this.declare(*object, initial));
                self.objects.insert(*object, binding);
            }
            StatementKind::Rename(object, renamed) => {
                let binding = self.attempt(|this| this.rename(*object, renamed));
                self.objects.insert(*object, binding);
            }
            StatementKind::Constrain(ty, range) => {
                let extent = self.attempt(|this| this.constrain(*ty, range));
                self.subtypes.elaborate(*ty, extent);
            }
            _ => drop(self.scoped(|this| this.attempt(|this| this.statement(statement)))),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Checked<()> {
        use StatementKind::*;
        let span = statement.span;
        match &statement.kind {
            Declare(..) | Rename(..) | Constrain(..) | Elaborated(_) => {}
            Introduce(id) => {
                self.note_facts(*id);
                if self.tree.is_own(self.tree[*id].home) {
                    self.signatures.declared.push_back(*id);
                }
            }
            Complete(id) => self.note_facts(*id),
            Assign(target, value) => self.assignment(target, value, span)?,
            Call(call) => drop(self.call(call, span)?),
            Assert(assertion) => {
                let clauses = self.clauses([assertion]);
                self.code
                    .emit(CommandKind::Assert(Kind::Assertion, clauses), span);
            }
            Assume(assertion) => {
                let formula = self.assertion(assertion)?;
                self.code.emit(CommandKind::Assume(formula), span);
            }
            Cut(assertion) => {
                let clauses = self.clauses([assertion]);
                self.code.emit(CommandKind::Cut(Vec::new(), clauses), span);
            }
            Claim(claim) => self.loop_pragma(claim, span)?,
            Havoc(object) => {
                let name =
                    Expression::new(ExpressionKind::Object(*object), self.tree[*object].ty, span);
                for variable in self.place(&name)?.variables {
                    self.code.emit(CommandKind::Havoc(variable), span);
                }
            }
            If(arms, otherwise) => {
                let arms = arms
                    .iter()
                    .map(|(test, body)| (self.test(test), self.branch_of(body)));
                let (arms, otherwise) = (arms.collect(), self.branch_of(otherwise));
                self.cascade(arms, otherwise, span);
            }
            Case(selector, arms) => {
                let tests = self.case_tests(selector, arms)?;
                let mut bodies: Vec<_> = arms.iter().map(|arm| self.branch_of(&arm.body)).collect();
                let last = bodies.pop().unwrap_or_default();
                self.cascade(tests.into_iter().zip(bodies).collect(), last, span);
            }
            Loop(repeated) => self.repetition(repeated, span)?,
            Exit(repeated, when) => {
                let exit = Command::new(CommandKind::Exit(self.label(*repeated, span)?), span);
                match when.as_ref().map(|test| self.formula(test)).transpose()? {
                    Some(test) => self
                        .code
                        .emit(CommandKind::If(test, [exit].into(), [].into()), span),
                    None => self.code.commands.push(exit),
                }
            }
            Return(value) => self.return_statement(value.as_ref(), span)?,
            Block(block) => self.statements(block),
            Refused => {
                let stop = vec![Formula::truth(false, span)];
                self.code.emit(CommandKind::Assert(Kind::Abort, stop), span);
            }
        }
        Ok(())
    }

    fn note_facts(&mut self, id: SubprogramId) {
        self.signatures.facts.insert(id, self.frame.facts.clone());
    }

    /// Statements that run only sometimes.
    pub(super) fn branch_of(&mut self, statements: &[Statement]) -> Vec<Command> {
        self.apart(|this| this.statements(statements)).0
    }

    /// After an error in it, the statements that it guards are still looked at.
    pub(super) fn test(&mut self, test: &Expression) -> Preceded<Formula> {
        let (commands, formula) = self.apart(|this| this.attempt(|this| this.formula(test)));
        let formula = formula.unwrap_or_else(|_| Formula::truth(true, test.span));
        (commands, formula.placed(test.span))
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
        self.code.commands.extend(rest);
    }

    fn place(&mut self, variable: &Expression) -> Checked<Place> {
        let place = self.value(variable)?.place;
        place.map_or_else(|| unsupported("a store into this", variable.span), Ok)
    }

    fn assignment(&mut self, target: &Expression, value: &Expression, span: Span) -> Checked<()> {
        let place = self.place(target)?;
        self.frame.target.clone_from(&place.bounds);
        let (commands, value) =
            self.isolated(|this| this.value_to_store(value, place.ty, &place.bounds))?;
        if demands(&commands).is_none() {
            self.check_indices(&place);
        }
        self.code.commands.extend(commands);
        let assignments = self.assignments(&place, &value, target.span);
        self.code.emit(CommandKind::Assign(assignments), span);
        Ok(())
    }

    pub(super) fn return_statement(
        &mut self,
        value: Option<&Expression>,
        span: Span,
    ) -> Checked<()> {
        if let Some(value) = value {
            let formals = self
                .frame
                .subprogram
                .map(|id| self.signatures.procedures[&id].1.clone());
            let Some(result) = formals.as_ref().and_then(|formals| formals.result.as_ref()) else {
                return unsupported("this `return`", span);
            };
            let value = self.value_to_store(value, result.place.ty, result.constraint())?;
            self.give(result, &value, "returned", span)?;
        }
        self.code.emit(CommandKind::Exit(Label::RETURN), span);
        Ok(())
    }
}

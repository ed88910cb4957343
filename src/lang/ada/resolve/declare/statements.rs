//! Statements other than loops.

use super::Walk;
use crate::lang::ada::resolve::errors::unsupported;
use crate::lang::ada::resolve::model::{Clause, Site};
use crate::lang::ada::resolve::names::{Entity, RegionId, RegionKind};
use crate::lang::ada::syntax::{self, Name, StatementKind as Syntax};
use crate::lang::ada::typed::{
    Alternative, Block, Expression, ExpressionKind, Home, StatementKind, TypeId, Visibility,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl Walk<'_> {
    /// The declarations, and then the statements in a block of their own.
    pub(super) fn block(&mut self, block: &syntax::Block) -> Block {
        let mut whole = [self.apart(|this| {
            this.declarations(&block.declarations);
            this.sequence(&block.statements);
        })];
        self.end_elaborations(&mut whole);
        let [whole] = whole;
        whole
    }

    pub(super) fn sequence(&mut self, statements: &[syntax::Statement]) {
        let span = statements
            .first()
            .zip(statements.last())
            .map(|(first, last)| first.span.to(last.span));
        let inner = self.statements(statements);
        self.emit(StatementKind::Block(inner), span.unwrap_or_default());
    }

    pub(super) fn statements(&mut self, statements: &[syntax::Statement]) -> Block {
        self.apart(|this| statements.iter().for_each(|it| this.statement(it)))
    }

    /// Statements that run only sometimes, and so hold no loop pragma.
    fn branch(&mut self, statements: &[syntax::Statement]) -> Block {
        let outer = self.ledger.claims.take();
        let block = self.statements(statements);
        self.ledger.claims = outer;
        block
    }

    pub(super) fn statement(&mut self, statement: &syntax::Statement) {
        if let Ok(Some(kind)) = self.attempt(|this| this.statement_kind(statement)) {
            self.emit(kind, statement.span);
        }
    }

    fn statement_kind(&mut self, statement: &syntax::Statement) -> Checked<Option<StatementKind>> {
        let span = statement.span;
        Ok(Some(match &statement.kind {
            Syntax::Null => return Ok(None),
            Syntax::Assign(target, value) => self.build(span, |it| {
                let target = it.variable(target)?;
                let value = it.assigned(value, &target)?;
                Ok(StatementKind::Assign(target, value))
            })?,
            Syntax::Call(call) => {
                StatementKind::Call(self.build(span, |it| it.procedure_call(call))?)
            }
            Syntax::Assert(claim) => {
                StatementKind::Assert(self.assertion(claim, Clause::Assertion))
            }
            Syntax::Assume(claim) => {
                StatementKind::Assume(self.assertion(claim, Clause::Assertion))
            }
            Syntax::Cut(claim) => StatementKind::Cut(self.assertion(claim, Clause::Assertion)),
            Syntax::Claim(claim) => StatementKind::Claim(self.claim(claim, span)?),
            Syntax::Havoc(name) => match *self.build(span, |it| it.variable(name))?.kind {
                ExpressionKind::Object(variable) => StatementKind::Havoc(variable),
                _ => return reject("read_only", name.span, "expected a variable"),
            },
            Syntax::Return(value) => StatementKind::Return(self.returned(value.as_ref(), span)?),
            Syntax::Exit { name, when } => self.exit(name.as_ref(), when.as_ref(), span)?,
            Syntax::If(arms, otherwise) => {
                let arms = arms
                    .iter()
                    .map(|(test, body)| (self.test(test), self.branch(body)))
                    .collect();
                StatementKind::If(arms, self.branch(otherwise))
            }
            Syntax::Case(selector, alternatives) => {
                let choices: Vec<_> = alternatives
                    .iter()
                    .map(|(choices, _)| choices.as_slice())
                    .collect();
                let (selector, heads) = self.build(span, |it| it.selection(selector, &choices))?;
                let arms = heads
                    .into_iter()
                    .zip(alternatives)
                    .map(|(head, (_, body))| Alternative {
                        choices: head.choices,
                        span: head.span,
                        body: self.branch(body),
                    });
                StatementKind::Case(selector, arms.collect())
            }
            Syntax::Loop(repeated) => self.repetition(repeated),
            Syntax::Block(name, block) => {
                let region = self.open_statement(name.as_ref(), RegionKind::Other);
                StatementKind::Block(self.at(self.in_statement(region), |this| this.block(block)))
            }
            Syntax::Unsupported(what) => return unsupported(what, span),
        }))
    }

    /// The region of a block or a loop, inside one that declares its name.
    pub(super) fn open_statement(&mut self, name: Option<&Name>, kind: RegionKind) -> RegionId {
        let Some(name) = name else {
            return self.model.regions.open(self.site.view, kind);
        };
        let outer = self.model.regions.open(self.site.view, RegionKind::Other);
        let region = self.model.regions.open(outer.view(), kind);
        self.model.declare(outer, name, Entity::Label(region));
        region
    }

    pub(super) fn in_statement(&self, region: RegionId) -> Site {
        let home = Home {
            package: None,
            part: Visibility::Body,
            ..self.site.home
        };
        Site {
            home,
            ..self.site.inside(region)
        }
    }

    /// After an error in it, the statements that it guards are still checked.
    pub(super) fn test(&mut self, test: &syntax::Expression) -> Expression {
        let built = self.build(test.span, |it| it.condition(test));
        self.or_refused(built, TypeId::BOOLEAN, test.span)
    }

    fn returned(
        &mut self,
        value: Option<&syntax::Expression>,
        span: Span,
    ) -> Checked<Option<Expression>> {
        let tree = &self.model.tree;
        let result = self.site.home.subprogram.and_then(|id| tree[id].result);
        match (value, result.map(|result| tree[result].ty)) {
            (Some(value), Some(ty)) => self.build(span, |it| it.converted(value, ty)).map(Some),
            (Some(value), None) => {
                reject("placement", value.span, "only a function returns a value")
            }
            (None, Some(_)) => reject("type", span, "a function must return a value"),
            (None, None) => Ok(None),
        }
    }
}

//! Generic units, their formals and their instances.

use super::Parser;
use super::said::{Pending, Said};
use crate::lang::ada::syntax::{Body, Declaration, Instance, Name, UnitKind};
use crate::lang::ada::typed::Origin;
use crate::lang::shared::Checked;
use crate::lang::spark::lexer::Kind;

impl Parser<'_> {
    pub(super) fn generic(&mut self, said: &mut Said) -> Checked<Declaration> {
        let start = self.tokens.advance();
        if self.origin != Origin::BuiltIn {
            said.refuse("a generic unit", start);
        }
        let formals = self.nested(|this| this.formals(said))?;
        let kind = match self.tokens.fixed() {
            "package" => UnitKind::Package,
            "procedure" => UnitKind::Procedure,
            "function" => UnitKind::Function,
            _ => return self.tokens.fail("a package or a subprogram"),
        };
        let mut distance = 2;
        while self.tokens.is_ahead(distance, ".") {
            distance += 2;
        }
        if self.tokens.is_ahead(distance, "renames") {
            self.tokens.advance();
            let name = self.unit_name()?;
            self.tokens.advance();
            self.name()?;
            self.aspects(said)?;
            return Ok(Declaration::GenericRenaming(name));
        }
        let mut inner = Said::default();
        let declaration = match kind {
            UnitKind::Package => self.package(&mut inner)?,
            _ => self.subprogram(&mut inner)?,
        };
        let unit = self.finish(Pending {
            declaration,
            said: inner,
            span: self.tokens.since(start),
        });
        Ok(Declaration::Generic(formals, Box::new(unit)))
    }

    fn formals(&mut self, owner: &mut Said) -> Checked<Vec<Declaration>> {
        let mut formals = Vec::new();
        loop {
            self.stray_pragmas(owner)?;
            let (start, mut said) = (self.tokens.span(), Said::default());
            let declaration = match self.tokens.kind() {
                Kind::Fixed("use") => {
                    formals.extend(self.use_clause()?.into_iter().map(Declaration::Use));
                    continue;
                }
                Kind::Identifier => Declaration::Object(self.parameter(&mut said)?),
                Kind::Fixed("type") => self.type_declaration(&mut said, true)?,
                _ if self.tokens.is_ahead(1, "package") && self.tokens.skip(&["with"]) => {
                    self.package(&mut said)?
                }
                _ if self.tokens.skip(&["with"]) => self.formal_subprogram(&mut said)?,
                _ => return Ok(formals),
            };
            self.tokens.semicolon()?;
            let span = self.tokens.since(start);
            formals.push(self.finish(Pending {
                declaration,
                said,
                span,
            }));
        }
    }

    /// Its default is its body: `is <>` renames `<>`.
    fn formal_subprogram(&mut self, said: &mut Said) -> Checked<Declaration> {
        let (kind, name) = self.subprogram_name()?;
        let mut formal = self.profile(kind, name, said)?;
        if self.tokens.eat("is") {
            self.tokens.skip(&["abstract"]);
            formal.body = match self.tokens.fixed() {
                ";" | "with" => Body::Abstract,
                "null" if self.tokens.skip(&["null"]) => Body::Block(Default::default()),
                "(" | "[" => Body::Expression(self.brackets()?),
                "<>" => self.choice().map(|_| Body::Renames)?,
                _ => self.name().map(|_| Body::Renames)?,
            };
        }
        self.aspects(said)?;
        Ok(Declaration::Subprogram(Box::new(formal)))
    }

    /// What follows `is new`.
    pub(super) fn instance(
        &mut self,
        kind: UnitKind,
        name: Name,
        said: &mut Said,
    ) -> Checked<Declaration> {
        let generic = self.dotted_name()?;
        let actuals = if self.tokens.is("(") {
            self.arguments()?
        } else {
            Vec::new()
        };
        self.aspects(said)?;
        Ok(Declaration::Instance(Instance {
            kind,
            name,
            generic,
            actuals,
        }))
    }
}

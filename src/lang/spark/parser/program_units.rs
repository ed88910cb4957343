//! Subprograms and packages.

use super::Parser;
use super::region::Region;
use super::said::Said;
use crate::lang::ada::syntax::{
    Block, Body, Contract, Declaration, Name, Package, Part, Subprogram, UnitKind,
};
use crate::lang::ada::typed::Origin;
use crate::lang::shared::{Checked, reject};
use crate::lang::spark::lexer::Kind;
use crate::source::Diagnostic;

impl Parser<'_> {
    /// `A.B.C`
    pub(super) fn path(&mut self) -> Checked<Vec<Name>> {
        let mut path = vec![self.designator()?];
        while self.tokens.skip(&["."]) {
            path.push(self.designator()?);
            if path.len() > 1_000 {
                return reject(
                    "limit",
                    self.tokens.span(),
                    "this name has more than 1,000 parts",
                );
            }
        }
        Ok(path)
    }

    /// The last part of a unit's name. At the outermost level, the whole is noted too.
    pub(super) fn unit_name(&mut self) -> Checked<Name> {
        let path = self.path()?;
        let name = path[path.len() - 1].clone();
        if self.depth == 0 {
            self.library_path = path;
        }
        Ok(name)
    }

    /// The name that may follow `end`.
    pub(super) fn closing_name(&mut self, opening: &Name) -> Checked<()> {
        if !matches!(self.tokens.kind(), Kind::Identifier | Kind::String) {
            return Ok(());
        }
        match self.path()?.pop() {
            _ if self.tokens.skip(&["'"]) => self.tokens.word().map(drop),
            Some(closing) if !closing.is(&opening.text) => {
                let message = format!("expected `{}`, found `{}`", opening.text, closing.text);
                let error = Diagnostic::error("syntax", closing.span, message);
                Err(error
                    .with_related(opening.span, "this is what ends here")
                    .into())
            }
            _ => Ok(()),
        }
    }

    /// From `procedure` or `function` to the end of the name.
    pub(super) fn subprogram_name(&mut self) -> Checked<(UnitKind, Name)> {
        if self.tokens.eat("function") {
            return Ok((UnitKind::Function, self.unit_name()?));
        }
        self.tokens.expect("procedure")?;
        Ok((UnitKind::Procedure, self.unit_name()?))
    }

    /// The parameters and the result.
    pub(super) fn profile(
        &mut self,
        kind: UnitKind,
        name: Name,
        said: &mut Said,
    ) -> Checked<Subprogram> {
        let parameters = self.parameters(said)?;
        if self.tokens.is("return") != (kind == UnitKind::Function) {
            return reject(
                "syntax",
                name.span,
                "a function, and only a function, has `return` and a type",
            );
        }
        let result = self
            .tokens
            .skip(&["return"])
            .then(|| self.indication())
            .transpose()?;
        said.function = result.as_ref().map(|_| name.clone());
        Ok(Subprogram {
            name,
            parameters,
            result,
            contract: Contract::default(),
            body: Body::Absent,
        })
    }

    pub(super) fn subprogram(&mut self, said: &mut Said) -> Checked<Declaration> {
        let (kind, mut name) = self.subprogram_name()?;
        if self.tokens.skip(&["'"]) {
            let attribute = self.tokens.word()?;
            name.text = format!("{}'{}", name.text, attribute.text);
            said.refuse("a subprogram that is named by an attribute", attribute.span);
        }
        if self.tokens.skip(&["is", "new"]) {
            said.refuse("an instance of a generic", name.span);
            return self.instance(kind, name, said);
        }
        let mut subprogram = self.profile(kind, name, said)?;
        self.annotate_here(said);
        subprogram.body = match self.short_body(said, &subprogram.name)? {
            Some(body) => self.aspects(said).map(|()| body)?,
            None => {
                self.aspects(said)?;
                self.annotate_here(said);
                self.after("is", |this| this.subprogram_body(&subprogram.name, said))?
                    .unwrap_or(Body::Absent)
            }
        };
        Ok(Declaration::Subprogram(Box::new(subprogram)))
    }

    /// A completion that the aspects follow.
    fn short_body(&mut self, said: &mut Said, name: &Name) -> Checked<Option<Body>> {
        let is_expression = matches!(self.tokens.ahead(1).kind, Kind::Fixed("(" | "["));
        Ok(Some(if self.tokens.skip(&["renames"]) {
            self.name().map(|_| Body::Renames)?
        } else if is_expression && self.tokens.skip(&["is"]) {
            Body::Expression(self.brackets()?)
        } else if self.tokens.skip(&["is", "null"]) {
            Body::Block(Block::default())
        } else if self.tokens.skip(&["is", "separate"]) {
            self.has_subunits = true;
            Body::Separate
        } else if self.tokens.skip(&["is", "abstract"]) {
            said.refuse("an abstract subprogram", name.span);
            Body::Abstract
        } else {
            return Ok(None);
        }))
    }

    fn subprogram_body(&mut self, name: &Name, said: &mut Said) -> Checked<Body> {
        let declarations = self.block_declarations(said)?;
        self.tokens.expect("begin")?;
        let statements = self.handled_statements()?;
        self.tokens.expect("end")?;
        self.closing_name(name)?;
        Ok(match self.origin {
            Origin::Own => Body::Block(Block {
                declarations,
                statements,
            }),
            _ => Body::Hidden,
        })
    }

    pub(super) fn package(&mut self, said: &mut Said) -> Checked<Declaration> {
        self.tokens.advance();
        let part = if self.tokens.skip(&["body"]) {
            Part::Body
        } else {
            Part::Specification
        };
        let name = self.unit_name()?;
        if self.tokens.skip(&["is", "new"]) {
            return self.instance(UnitKind::Package, name, said);
        }
        if self.tokens.skip(&["renames"]) {
            let renamed = self.name()?;
            self.aspects(said)?;
            return Ok(Declaration::PackageRenaming(name, renamed));
        }
        let mut package = Package {
            name,
            part,
            block: Block::default(),
            visible: 0,
            states: Vec::new(),
            refinements: Vec::new(),
            initializes: None,
            initial_condition: None,
            elaborate_body: false,
            hidden: None,
        };
        let word = self.tokens.ahead(1).span;
        if part == Part::Body && self.tokens.skip(&["is", "separate"]) {
            (self.has_subunits, package.hidden) = (true, Some(word));
            self.aspects(said)?;
        } else {
            self.package_contents(&mut package, said)?;
        }
        Ok(Declaration::Package(Box::new(package)))
    }

    fn package_contents(&mut self, package: &mut Package, said: &mut Said) -> Checked<()> {
        self.annotate_here(said);
        self.aspects(said)?;
        self.annotate_here(said);
        self.tokens.expect("is")?;
        let mut region = Region::default();
        self.declarations(&mut region, said)?;
        package.visible = region.len();
        match package.part {
            Part::Specification if self.tokens.eat("private") => {
                self.declarations(&mut region, said)?
            }
            Part::Body if self.tokens.eat("begin") => {
                package.block.statements = self.handled_statements()?
            }
            _ => {}
        }
        package.block.declarations = self.finish_all(region);
        self.tokens.expect("end")?;
        self.closing_name(&package.name)
    }
}

//! Single declarations, and those of objects in particular.

use super::Parser;
use super::said::{Pending, Said};
use crate::lang::ada::syntax::{
    Declaration, Expression, Mode, Name, Object, ObjectType, Use, UseKind,
};
use crate::lang::shared::Checked;
use crate::lang::spark::lexer::Kind;
use crate::source::Span;

pub fn object(names: Vec<Name>, mode: Mode, ty: ObjectType, initial: Option<Expression>) -> Object {
    Object {
        names,
        mode,
        ty,
        initial,
        part_of: None,
        exported: None,
    }
}

impl Parser<'_> {
    pub(super) fn starts_declaration(&self) -> bool {
        match self.tokens.kind() {
            // A lone word may be a misspelt `begin`, which the caller's message can suggest.
            Kind::Identifier => {
                !matches!(self.tokens.ahead(1).kind, Kind::Identifier)
                    || self.tokens.is_ahead(2, ";")
            }
            _ => matches!(
                self.tokens.fixed(),
                "type"
                    | "subtype"
                    | "procedure"
                    | "function"
                    | "not"
                    | "package"
                    | "generic"
                    | "task"
                    | "protected"
                    | "entry"
                    | "pragma"
                    | "use"
                    | "for"
            ),
        }
    }

    /// One that declares a name, with its `;`. `said` is what is already known of it.
    pub(super) fn declaration(&mut self, mut said: Said) -> Checked<Pending> {
        let start = self.tokens.span();
        if !self.tokens.skip(&["not", "overriding"])
            && matches!(
                self.tokens.ahead(1).kind,
                Kind::Fixed("procedure" | "function" | "entry")
            )
        {
            self.tokens.skip(&["overriding"]);
        }
        let declaration = match self.tokens.fixed() {
            "type" => self.type_declaration(&mut said, false)?,
            "subtype" => self.subtype_declaration(&mut said)?,
            "procedure" | "function" => self.subprogram(&mut said)?,
            "package" => self.package(&mut said)?,
            "generic" => self.generic(&mut said)?,
            "task" | "protected" => self.concurrent_unit(&mut said)?,
            "entry" => self.entry(&mut said)?,
            _ => self.object_declaration(&mut said)?,
        };
        self.tokens.semicolon()?;
        Ok(Pending {
            declaration,
            said,
            span: self.tokens.since(start),
        })
    }

    pub(super) fn use_clause(&mut self) -> Checked<Vec<Use>> {
        self.tokens.advance();
        let kind = if self.tokens.skip(&["all", "type"]) {
            UseKind::AllType
        } else if self.tokens.skip(&["type"]) {
            UseKind::Type
        } else {
            UseKind::Package
        };
        let uses = self.list(",", |this| {
            Ok(Use {
                kind,
                name: this.name()?,
            })
        })?;
        self.tokens.semicolon()?;
        Ok(uses)
    }

    /// `A, B :`
    pub(super) fn defining_names(&mut self) -> Checked<Vec<Name>> {
        let names = self.list(",", |this| this.tokens.identifier())?;
        self.tokens.expect(":")?;
        Ok(names)
    }

    fn object_declaration(&mut self, said: &mut Said) -> Checked<Declaration> {
        let start = self.tokens.span();
        if self.tokens.is_ahead(1, "renames") {
            let name = self.tokens.identifier()?;
            return self.renaming(name, None, said);
        }
        let names = self.defining_names()?;
        if self.tokens.skip(&["exception"]) {
            self.after("renames", Self::name)?;
            said.refuse(
                "an exception",
                self.tokens.since(start).to(self.tokens.span()),
            );
            self.aspects(said)?;
            return Ok(Declaration::Exception(names));
        }
        let object = self.object_after(names)?;
        if let (ObjectType::Named(mark), [name], None) =
            (&object.ty, &object.names[..], &object.initial)
            && self.tokens.is("renames")
        {
            return self.renaming(name.clone(), Some(mark.clone()), said);
        }
        self.aspects(said)?;
        Ok(Declaration::Object(object))
    }

    /// What follows the `:` of an object or a component, up to its aspects.
    pub(super) fn object_after(&mut self, names: Vec<Name>) -> Checked<Object> {
        self.tokens.skip(&["aliased"]);
        let mode = if self.tokens.skip(&["constant"]) {
            Mode::Constant
        } else {
            Mode::Variable
        };
        let ty = match self.tokens.fixed() {
            ":=" if mode == Mode::Constant => ObjectType::Number,
            "array" => ObjectType::Anonymous(self.array()?),
            _ => ObjectType::Named(self.indication()?),
        };
        Ok(object(names, mode, ty, self.after(":=", Self::expression)?))
    }

    fn renaming(
        &mut self,
        name: Name,
        mark: Option<Expression>,
        said: &mut Said,
    ) -> Checked<Declaration> {
        self.tokens.advance();
        let renamed = self.name()?;
        self.aspects(said)?;
        Ok(Declaration::Renaming(name, mark, renamed))
    }

    /// Parameters or discriminants with their brackets, if they are next. What is outside the
    /// subset in their aspects refuses their `owner`.
    pub(super) fn parameters(&mut self, owner: &mut Said) -> Checked<Vec<Object>> {
        if !self.tokens.eat("(") {
            return Ok(Vec::new());
        }
        let parameters = self.list(";", |this| this.parameter(owner))?;
        self.tokens.expect(")")?;
        Ok(parameters)
    }

    pub(super) fn parameter(&mut self, owner: &mut Said) -> Checked<Object> {
        let (start, names) = (self.tokens.span(), self.defining_names()?);
        self.tokens.skip(&["aliased"]);
        let mode = Mode::of(self.tokens.skip(&["in"]), self.tokens.skip(&["out"]), false);
        let ty = ObjectType::Named(self.indication()?);
        let default = self.after(":=", Self::expression)?;
        self.plain_aspects(start, owner)?;
        Ok(object(names, mode.unwrap_or(Mode::In), ty, default))
    }

    /// The aspects of a part of `owner` that began at `start`.
    pub(super) fn plain_aspects(&mut self, start: Span, owner: &mut Said) -> Checked<()> {
        if self.tokens.is("with") {
            let mut said = Said::default();
            self.aspects(&mut said)?;
            owner.inherit(said.refusal_of_plain(self.tokens.since(start)));
        }
        Ok(())
    }
}

//! Declarations of types and subtypes.

use super::Parser;
use super::expressions::unsupported;
use super::said::Said;
use crate::lang::ada::syntax::{
    Array, Declaration, Definition, Expression, ExpressionKind, Name, Object, ObjectType, Type,
};
use crate::lang::shared::{Checked, reject};
use crate::lang::spark::lexer::Kind;

impl Parser<'_> {
    pub(super) fn subtype_declaration(&mut self, said: &mut Said) -> Checked<Declaration> {
        self.tokens.advance();
        let name = self.tokens.identifier()?;
        self.tokens.expect("is")?;
        let indication = self.indication()?;
        self.aspects(said)?;
        Ok(Declaration::Subtype(name, indication, Default::default()))
    }

    /// Only a generic's formal may have `<>` in its definition.
    pub(super) fn type_declaration(
        &mut self,
        said: &mut Said,
        is_formal: bool,
    ) -> Checked<Declaration> {
        let start = self.tokens.advance();
        let mut ty = Type::plain(self.tokens.identifier()?, Definition::Incomplete);
        self.discriminants(said)?;
        let (mut span, mut inner) = (self.tokens.since(start), Said::default());
        if self.tokens.eat("is") {
            let start = self.tokens.span();
            self.modifiers(&mut ty);
            ty.definition = match self.tokens.fixed() {
                ";" | "or" if ty.is_tagged => Definition::Incomplete,
                _ => self.definition(&mut inner, is_formal)?,
            };
            ty.is_tagged |= matches!(
                ty.definition,
                Definition::Extension(..) | Definition::Interface(_)
            );
            span = self.tokens.since(start);
        }
        outside_subset(&ty)
            .into_iter()
            .for_each(|what| said.refuse(what, span));
        said.inherit(inner.refused);
        if is_formal && self.tokens.skip(&["or", "use"]) {
            self.name()?;
        }
        self.aspects(said)?;
        Ok(Declaration::Type(Box::new(ty)))
    }

    pub(super) fn discriminants(&mut self, said: &mut Said) -> Checked<()> {
        let start = self.tokens.span();
        if self.tokens.is("(") {
            if !self.tokens.skip(&["(", "<>", ")"]) {
                self.parameters(said)?;
            }
            said.refuse("a type with discriminants", self.tokens.since(start));
        }
        Ok(())
    }

    fn modifiers(&mut self, ty: &mut Type) {
        ty.is_tagged = self.tokens.skip(&["abstract"]) | self.tokens.skip(&["tagged"]);
        ty.is_limited = ["limited", "synchronized", "task", "protected"]
            .iter()
            .any(|word| self.tokens.skip(&[word]));
    }

    fn definition(&mut self, said: &mut Said, is_formal: bool) -> Checked<Definition> {
        let boxed = |this: &mut Self, read: fn(&mut Self) -> Checked<Expression>| {
            this.tokens.advance();
            if is_formal && this.tokens.is("<>") {
                this.choice()
            } else {
                read(this)
            }
        };
        Ok(match self.tokens.fixed() {
            "range" => Definition::Range(boxed(self, Self::range)?),
            "mod" => Definition::Modular(boxed(self, Self::expression)?),
            "(" if is_formal && self.tokens.skip(&["(", "<>", ")"]) => Definition::Discrete,
            "(" => Definition::Enumeration(self.literals()?),
            "array" => Definition::Array(self.array()?),
            "record" | "null" => Definition::Record(self.record(said)?),
            "new" => self.derivation(said)?,
            "access" | "not" => self.access().map(|()| Definition::Access)?,
            word @ ("digits" | "delta") => {
                self.real_constraint()?;
                if word == "digits" {
                    Definition::Float
                } else {
                    Definition::Fixed
                }
            }
            _ if self.tokens.skip(&["private"]) => Definition::Private,
            _ if self.tokens.skip(&["interface"]) => Definition::Interface(self.interfaces()?),
            _ => return self.tokens.fail("the definition of a type"),
        })
    }

    fn literals(&mut self) -> Checked<Vec<Name>> {
        self.tokens.advance();
        let literals = self.list(",", |this| match this.tokens.kind() {
            Kind::Character => Ok(this.tokens.take_name()),
            _ => this.tokens.identifier(),
        })?;
        self.tokens.expect(")")?;
        Ok(literals)
    }

    fn derivation(&mut self, said: &mut Said) -> Checked<Definition> {
        self.tokens.advance();
        let (parent, mut parents) = (self.indication()?, self.interfaces()?);
        let extension = if self.tokens.skip(&["with", "private"]) {
            None
        } else if matches!(self.tokens.ahead(1).kind, Kind::Fixed("record" | "null"))
            && self.tokens.skip(&["with"])
        {
            Some(self.record(said)?)
        } else if parents.is_empty() {
            return Ok(Definition::Derived(parent));
        } else {
            return self.tokens.fail("`with` and an extension");
        };
        parents.insert(0, parent);
        Ok(Definition::Extension(parents, extension))
    }

    /// `and I and J`
    pub(super) fn interfaces(&mut self) -> Checked<Vec<Expression>> {
        let mut interfaces = Vec::new();
        while self.tokens.skip(&["and"]) {
            interfaces.push(self.name()?);
        }
        Ok(interfaces)
    }

    pub(super) fn array(&mut self) -> Checked<Array> {
        let start = self.tokens.advance();
        self.tokens.expect("(")?;
        let indices = self.list(",", |this| {
            Ok((this.choice()?, this.tokens.skip(&["range", "<>"])))
        })?;
        self.tokens.expect(")")?;
        let constrained = indices.iter().all(|(_, is_open)| !is_open);
        let is_closed = |(index, is_open): &(Expression, bool)| {
            !is_open && !self.tokens.spelling(index.span).ends_with("<>")
        };
        if !constrained && indices.iter().any(is_closed) {
            return reject(
                "syntax",
                self.tokens.since(start),
                "either each index has `range <>`, or none has",
            );
        }
        self.tokens.expect("of")?;
        self.tokens.skip(&["aliased"]);
        let indices = indices.into_iter().map(|(index, _)| index).collect();
        Ok(Array {
            indices,
            constrained,
            component: self.indication()?,
        })
    }

    fn record(&mut self, said: &mut Said) -> Checked<Vec<Object>> {
        let is_null = self.tokens.skip(&["null"]);
        self.tokens.expect("record")?;
        if is_null {
            return Ok(Vec::new());
        }
        let record = self.components(said)?;
        self.tokens.expect("end")?;
        self.end_record()?;
        Ok(record)
    }

    /// What follows a record's `end`.
    pub(super) fn end_record(&mut self) -> Checked<()> {
        self.tokens.expect("record")?;
        if self.tokens.kind() == Kind::Identifier && !self.tokens.is_ahead(1, ":") {
            self.dotted_name()?;
        }
        Ok(())
    }

    fn components(&mut self, said: &mut Said) -> Checked<Vec<Object>> {
        let mut record = Vec::new();
        loop {
            let start = self.tokens.span();
            match self.tokens.kind() {
                Kind::Identifier => {
                    let names = self.defining_names()?;
                    let component = self.object_after(names)?;
                    if let ObjectType::Named(ty) = &component.ty
                        && matches!(*ty.kind, ExpressionKind::Access)
                    {
                        said.refuse("an access type", ty.span);
                    }
                    record.push(component);
                    self.plain_aspects(start, said)?;
                    self.tokens.semicolon()?;
                }
                Kind::Fixed("pragma") => self.stray_pragmas(said)?,
                Kind::Fixed("null") if self.tokens.skip(&["null", ";"]) => {}
                Kind::Fixed("for") => {
                    let refused = self.representation()?.refused;
                    refused
                        .into_iter()
                        .for_each(|what| said.refuse(&what, self.tokens.since(start)));
                }
                Kind::Fixed("case") => {
                    self.nested(|this| this.variant_part(said))?;
                    said.refuse("a type with discriminants", self.tokens.since(start));
                }
                _ => {
                    self.tokens.miss("a component");
                    return Ok(record);
                }
            }
        }
    }

    fn variant_part(&mut self, said: &mut Said) -> Checked<()> {
        self.tokens.advance();
        self.tokens.identifier()?;
        self.tokens.expect("is")?;
        self.stray_pragmas(said)?;
        self.alternatives(|this| this.components(said))?;
        self.tokens.semicolon()
    }

    /// A subtype mark with its constraint, or an anonymous access type.
    pub(super) fn indication(&mut self) -> Checked<Expression> {
        self.nested(|this| {
            let start = this.tokens.span();
            if this.tokens.is("access")
                || (this.tokens.is("not") && this.tokens.is_ahead(2, "access"))
            {
                this.access()?;
                return Ok(this.node(ExpressionKind::Access, start));
            }
            let excludes_null = this.tokens.skip(&["not", "null"]);
            if this.tokens.kind() != Kind::Identifier {
                return this.tokens.fail("a type");
            }
            let mark = this.name()?;
            let what = match this.tokens.fixed() {
                _ if excludes_null => "an access type",
                "digits" | "delta" => this.real_constraint().map(|()| "a real type")?,
                "range" => return this.range_from(mark),
                _ => return Ok(mark),
            };
            let constraint = unsupported(what, this.tokens.since(start));
            Ok(this.node(ExpressionKind::Constrained(mark, constraint), start))
        })
    }

    fn real_constraint(&mut self) -> Checked<()> {
        for word in ["delta", "digits"] {
            if self.tokens.skip(&[word]) && !self.tokens.skip(&["<>"]) {
                self.simple()?;
            }
        }
        self.after("range", Self::range).map(drop)
    }

    fn access(&mut self) -> Checked<()> {
        self.tokens.skip(&["not", "null"]);
        self.tokens.expect("access")?;
        for word in ["all", "constant", "protected"] {
            self.tokens.skip(&[word]);
        }
        if !self.tokens.skip(&["procedure"]) && !self.tokens.skip(&["function"]) {
            return self.indication().map(drop);
        }
        self.parameters(&mut Said::default())?;
        self.after("return", Self::indication).map(drop)
    }
}

/// The class of a type, if that is outside the subset.
fn outside_subset(ty: &Type) -> Option<&'static str> {
    Some(match &ty.definition {
        Definition::Incomplete => "an incomplete type",
        _ if ty.is_tagged => "a tagged type",
        Definition::Float => "a floating-point type",
        Definition::Fixed => "a fixed-point type",
        Definition::Access => "an access type",
        Definition::Array(array) if matches!(*array.component.kind, ExpressionKind::Access) => {
            "an access type"
        }
        Definition::Enumeration(literals) if literals.iter().any(Name::is_character) => {
            "an enumeration of characters"
        }
        _ => return None,
    })
}

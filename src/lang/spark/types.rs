//! Declarations of types, subtypes and objects.

use super::aspects::{Aspects, is_harmless};
use super::{Builder, Children, Pair, Rule};
use crate::lang::ada::syntax::{
    Array, Declaration, Definition, ExpressionKind, Mode, Object, ObjectType,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// What is outside the subset, and where.
type Refusal = (String, Span);

impl Builder<'_> {
    pub fn type_declaration(&self, declaration: Pair) -> Checked<Declaration> {
        let (span, rule, mut parts) = (
            self.text.span(&declaration),
            declaration.as_rule(),
            Children::of(declaration.clone()),
        );
        let name = self.name(parts.take(Rule::name));
        let mut refusal = declaration
            .into_inner()
            .flatten()
            .find_map(|part| self.refused_part(&part));
        refusal = refusal.or(self
            .aspects(&mut parts, None, Aspects::default())?
            .refusal_of_plain(span));
        if rule == Rule::type_declaration && !parts.has(Rule::IS) {
            refusal.get_or_insert(("an incomplete type".to_owned(), span));
        }
        if let Some((what, span)) = refusal {
            let literals = parts
                .optional(Rule::enumeration)
                .map(|literals| self.names(literals))
                .unwrap_or_default();
            return Ok(Declaration::Unsupported(
                [vec![name], literals].concat(),
                what,
                span,
            ));
        }
        if rule == Rule::subtype_declaration {
            return Ok(Declaration::Subtype(
                name,
                self.choice(parts.take(Rule::indication))?,
            ));
        }
        let definition = if let Some(range) = parts.optional(Rule::range) {
            Definition::Range(self.choice(range)?)
        } else if let Some(modulus) = parts.optional(Rule::expression) {
            Definition::Modular(self.expression(modulus)?)
        } else if let Some(literals) = parts.optional(Rule::enumeration) {
            Definition::Enumeration(self.names(literals))
        } else if let Some(array) = parts.optional(Rule::array) {
            Definition::Array(self.array(array)?)
        } else if let Some(parent) = parts.optional(Rule::indication) {
            Definition::Derived(self.choice(parent)?)
        } else if let Some(record) = parts.optional(Rule::record) {
            match self.components(record)? {
                Ok(components) => Definition::Record(components),
                Err((what, span)) => return Ok(Declaration::Unsupported(vec![name], what, span)),
            }
        } else {
            Definition::Private
        };
        Ok(Declaration::Type(name, definition))
    }

    fn refused_part(&self, part: &Pair) -> Option<Refusal> {
        let what = match part.as_rule() {
            Rule::discriminants | Rule::variant_part => "a type with discriminants",
            Rule::access => "an access type",
            Rule::tagged | Rule::extension => "a tagged type",
            Rule::real_constraint if part.as_str().to_lowercase().starts_with("digits") => {
                "a floating-point type"
            }
            Rule::real_constraint => "a fixed-point type",
            Rule::enumeration if Children::of(part.clone()).has(Rule::character) => {
                "an enumeration of characters"
            }
            _ => return None,
        };
        Some((what.to_owned(), self.text.span(part)))
    }

    fn components(&self, record: Pair) -> Checked<Result<Vec<Object>, Refusal>> {
        let mut components = Vec::new();
        for part in record
            .into_inner()
            .filter(|part| matches!(part.as_rule(), Rule::object | Rule::pragma))
        {
            let span = self.text.span(&part);
            if part.as_rule() == Rule::pragma {
                match self.pragma(part)?.name {
                    name if is_harmless(&name) => continue,
                    name => return Ok(Err((format!("the pragma `{}`", name.text), name.span))),
                }
            }
            match self.object_declaration(part)? {
                Declaration::Object(component) => components.push(component),
                Declaration::Unsupported(_, what, span) => return Ok(Err((what, span))),
                _ => return reject("syntax", span, "expected a component"),
            }
        }
        Ok(Ok(components))
    }

    fn array(&self, array: Pair) -> Checked<Array> {
        let mut parts = Children::of(array);
        let indices: Vec<Pair> = parts.every(Rule::choice).collect();
        let constrained = !indices
            .iter()
            .any(|index| Children::of(index.clone()).has(Rule::BOX));
        let indices = indices
            .into_iter()
            .map(|index| self.choice(index))
            .collect::<Checked<_>>()?;
        Ok(Array {
            indices,
            constrained,
            component: self.choice(parts.take(Rule::indication))?,
        })
    }

    pub fn object_declaration(&self, declaration: Pair) -> Checked<Declaration> {
        let (span, mut parts) = (self.text.span(&declaration), Children::of(declaration));
        let mut refusal = self
            .aspects(&mut parts, None, Aspects::default())?
            .refusal_of_plain(span);
        if parts.has(Rule::EXCEPTION) {
            refusal = Some(("an exception".to_owned(), span));
        }
        let renamed = parts
            .optional(Rule::reference)
            .map(|renamed| self.reference(renamed))
            .transpose()?;
        let mut object = self.object(parts, Mode::Variable)?;
        Ok(match (refusal, renamed, &object.ty) {
            (Some((what, span)), ..) => Declaration::Unsupported(object.names, what, span),
            (_, Some(renamed), _) => Declaration::Renaming(object.names.remove(0), renamed),
            (_, _, ObjectType::Number) if object.mode != Mode::Constant => {
                return reject("syntax", span, "expected a type after `:`");
            }
            _ => Declaration::Object(object),
        })
    }

    pub fn object(&self, mut parts: Children, unmarked: Mode) -> Checked<Object> {
        let ty = match (
            parts.optional(Rule::indication),
            parts.optional(Rule::array),
        ) {
            (Some(indication), _) => ObjectType::Named(self.choice(indication)?),
            (_, Some(array)) => ObjectType::Anonymous(self.array(array)?),
            _ => ObjectType::Number,
        };
        Ok(Object {
            names: self.names(parts.take(Rule::names)),
            mode: Mode::of(
                parts.has(Rule::IN),
                parts.has(Rule::OUT),
                parts.has(Rule::CONSTANT),
            )
            .unwrap_or(unmarked),
            ty,
            initial: parts
                .optional(Rule::expression)
                .map(|initial| self.expression(initial))
                .transpose()?,
        })
    }

    /// A clause that only lays data out in memory changes no behaviour.
    pub fn representation(&self, clause: Pair) -> Checked<Option<Declaration>> {
        let span = self.text.span(&clause);
        let mut parts = Children::of(clause);
        let subject = self.reference(parts.take(Rule::reference))?;
        let first_word = parts
            .take(Rule::skipped)
            .as_str()
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next();
        if first_word.is_some_and(|word| word.eq_ignore_ascii_case("at")) {
            return Ok(Some(Declaration::Unsupported(
                Vec::new(),
                "an address clause".to_owned(),
                span,
            )));
        }
        Ok(match *subject.kind {
            ExpressionKind::Attribute(_, attribute) if !is_harmless(&attribute) => {
                Some(Declaration::Unsupported(
                    Vec::new(),
                    format!("a clause for `'{}`", attribute.text),
                    span,
                ))
            }
            _ => None,
        })
    }
}

//! Pragmas: those that are statements, and which declaration each of the others speaks of.

use super::Parser;
use super::aspects::{ODD_VARIANT, says, variant};
use super::said::Said;
use crate::lang::ada::syntax::{
    Association, Claim, Expression, ExpressionKind, Name, Statement, StatementKind,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// Pragmas that change only the declarations that they name, with the places of those arguments.
const NAMING: &[(&str, std::ops::Range<usize>)] = &[
    ("atomic", 0..1),
    ("atomic_components", 0..1),
    ("convention", 1..2),
    ("export", 1..2),
    ("export_function", 0..1),
    ("export_object", 0..1),
    ("export_procedure", 0..1),
    ("external", 1..2),
    ("import", 1..2),
    ("import_function", 0..1),
    ("import_object", 0..1),
    ("import_procedure", 0..1),
    ("independent", 0..1),
    ("independent_components", 0..1),
    ("interface", 1..2),
    ("invariant", 0..1),
    ("linker_section", 0..1),
    ("machine_attribute", 0..1),
    ("no_return", 0..usize::MAX),
    ("no_strict_aliasing", 0..1),
    ("pack", 0..1),
    ("predicate", 0..1),
    ("predicate_failure", 0..1),
    ("pure_function", 0..1),
    ("suppress_initialization", 0..1),
    ("thread_local_storage", 0..1),
    ("type_invariant", 0..1),
    ("unchecked_union", 0..1),
    ("universal_aliasing", 0..1),
    ("volatile", 0..1),
    ("volatile_components", 0..1),
    ("volatile_full_access", 0..1),
    ("weak_external", 0..1),
];

/// Pragmas that speak of the declaration before them, if that is of a subprogram.
const AFTER_SUBPROGRAM: &str = "contract_cases depends extensions_visible global post post_class \
    postcondition pre pre_class precondition refined_depends refined_global refined_post \
    side_effects spark_mode subprogram_variant volatile_function";

/// The same, for an object or an instance.
const AFTER_OBJECT: &str = "async_readers async_writers effective_reads effective_writes \
    no_caching part_of";

#[derive(Clone)]
pub struct Pragma {
    pub name: Name,
    arguments: Vec<Association>,
    pub span: Span,
}

impl Pragma {
    fn is_among(&self, names: &str) -> bool {
        names.split_whitespace().any(|name| self.name.is(name))
    }

    pub fn follows_subprogram(&self) -> bool {
        self.is_among(AFTER_SUBPROGRAM)
    }

    pub fn follows_object(&self) -> bool {
        self.is_among(AFTER_OBJECT)
    }

    /// The argument with this name, or else in this place.
    fn argument(&self, name: &str, place: usize) -> Option<&Expression> {
        let is_named = |argument: &&Association| {
            argument
                .choices
                .first()
                .is_some_and(|choice| says(choice, name))
        };
        let found = self
            .arguments
            .iter()
            .find(is_named)
            .or(self.arguments.get(place));
        found.map(|argument| &argument.value)
    }

    /// The keys of the names that it speaks of, if it is of that kind.
    pub fn entities(&self) -> Option<Vec<String>> {
        let (_, places) = NAMING.iter().find(|(name, _)| self.name.is(name))?;
        let key = |place| match &*self.argument("entity", place)?.kind {
            ExpressionKind::Name(name) => Some(name.key()),
            ExpressionKind::String(symbol) => Some(format!("\"{}\"", symbol.to_lowercase())),
            _ => None,
        };
        (places.start..places.end.min(self.arguments.len()))
            .map(key)
            .collect()
    }

    /// The formula of `Assert (F, "message")` or `Check (Name, F)`.
    fn claim(&self) -> Checked<Expression> {
        match self.argument("check", usize::from(self.name.is("check"))) {
            Some(formula) => Ok(formula.clone()),
            None => reject(
                "syntax",
                self.span,
                format!("`{}` needs a formula", self.name.text),
            ),
        }
    }

    pub fn as_statement(&self) -> Checked<Option<Statement>> {
        let kind = match self.name.key().as_str() {
            "assert" | "check" => StatementKind::Assert(self.claim()?),
            "assume" => StatementKind::Assume(self.claim()?),
            "assert_and_cut" => StatementKind::Cut(self.claim()?),
            "loop_invariant" => StatementKind::Claim(Claim::Invariant(self.claim()?)),
            "loop_variant" => match variant(&self.arguments, self.span) {
                Some(variant) => StatementKind::Claim(Claim::Variant(variant)),
                None => StatementKind::Unsupported(ODD_VARIANT.to_owned()),
            },
            _ => return Ok(None),
        };
        Ok(Some(Statement {
            kind,
            span: self.span,
        }))
    }

    /// Those of its arguments that are no part of the claim: a message, which is evaluated only
    /// when the claim fails.
    fn messages(&self) -> impl Iterator<Item = Span> {
        let claim = self.claim().ok().map(|claim| claim.span);
        let is_claim = self.is_among(
            "assert assert_and_cut assume check loop_invariant postcondition precondition",
        );
        let spans = self.arguments.iter().map(|argument| argument.value.span);
        spans.filter(move |span| is_claim && Some(*span) != claim)
    }
}

impl Parser<'_> {
    pub(super) fn pragma(&mut self) -> Checked<Pragma> {
        let start = self.tokens.advance();
        let name = self.tokens.word()?;
        let arguments = if self.tokens.is("(") {
            self.arguments()?
        } else {
            Vec::new()
        };
        self.tokens.semicolon()?;
        let pragma = Pragma {
            name,
            arguments,
            span: self.tokens.since(start),
        };
        if pragma.arguments.len() > 1 {
            self.unread.extend(pragma.messages());
        }
        Ok(pragma)
    }

    pub(super) fn apply_pragma(&mut self, pragma: Pragma, said: &mut Said) -> Checked<()> {
        let value = match &pragma.arguments[..] {
            [] => None,
            _ if pragma.is_among("pre post precondition postcondition") => Some(pragma.claim()?),
            [only] if only.choices.is_empty() => Some(only.value.clone()),
            _ => Some(Expression::new(
                ExpressionKind::Aggregate(pragma.arguments),
                pragma.span,
            )),
        };
        // These two give a convention as well.
        if pragma.name.is("import") || pragma.name.is("export") {
            let convention = Name {
                text: "Convention".to_owned(),
                span: pragma.name.span,
            };
            self.apply(&convention, "pragma", value.clone(), said);
        }
        self.apply(&pragma.name, "pragma", value, said);
        Ok(())
    }

    /// A pragma among statements.
    pub(super) fn pragma_statement(&mut self) -> Checked<Statement> {
        let pragma = self.pragma()?;
        if let Some(statement) = pragma.as_statement()? {
            return Ok(statement);
        }
        let (span, mut said) = (pragma.span, Said::default());
        self.apply_pragma(pragma, &mut said)?;
        let refusal = said.refusal_of_plain(span);
        let kind = refusal.map_or(StatementKind::Null, |(what, _)| {
            StatementKind::Unsupported(what)
        });
        Ok(Statement { kind, span })
    }

    /// Reads pragmas in a place where they can only be ignored, or else refuse their owner.
    pub(super) fn stray_pragmas(&mut self, owner: &mut Said) -> Checked<()> {
        while self.tokens.is("pragma") {
            let pragma = self.pragma()?;
            let (span, mut said) = (pragma.span, Said::default());
            self.apply_pragma(pragma, &mut said)?;
            owner.inherit(said.refusal_of_plain(span));
        }
        Ok(())
    }
}

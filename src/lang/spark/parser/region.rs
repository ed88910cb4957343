//! Lists of declarations, in which each pragma, clause and annotation finds what it speaks of.

use super::Parser;
use super::ignored::{self, Reason};
use super::pragmas::Pragma;
use super::said::{Pending, Said};
use crate::lang::ada::syntax::{Body, Declaration, Expression, ExpressionKind, Name, UnitKind};
use crate::lang::shared::Checked;
use crate::source::Span;
use std::collections::HashMap;

/// The declarations so far. A package's visible and private parts are one region.
#[derive(Default)]
pub struct Region {
    declarations: Vec<Pending>,
    /// By key, the places of the declarations with that name.
    places: HashMap<String, Vec<usize>>,
    /// Whether the current list has more than `use` clauses, so that its owner is out of reach.
    has_begun: bool,
}

impl Region {
    pub fn len(&self) -> usize {
        self.declarations.len()
    }

    pub fn push(&mut self, pending: Pending) {
        for name in pending.declaration.names() {
            self.places
                .entry(name.key())
                .or_default()
                .push(self.declarations.len());
        }
        self.has_begun |= !matches!(pending.declaration, Declaration::Use(_));
        self.declarations.push(pending);
    }

    fn add(&mut self, declaration: Declaration, span: Span) {
        self.push(Pending {
            declaration,
            said: Said::default(),
            span,
        });
    }

    /// For what is said of no declaration in particular, and so may change the meaning of any.
    fn add_stray(&mut self, said: Said, span: Span) {
        if let Some((what, span)) = said.refusal_of_plain(span) {
            self.add(Declaration::Unsupported(Vec::new(), what, span), span);
        }
    }

    /// The place of the last declaration of this list, if it is of that kind.
    fn last(&self, is_kind: fn(&Declaration) -> bool) -> Option<Vec<usize>> {
        let last = self.declarations.last().filter(|_| self.has_begun)?;
        is_kind(&last.declaration).then(|| vec![self.len() - 1])
    }

    /// The places of all declarations with these names, if each name has one.
    fn named(&self, keys: &[String]) -> Option<Vec<usize>> {
        let places: Vec<_> = keys
            .iter()
            .map(|key| self.places.get(key).cloned())
            .collect::<Option<_>>()?;
        Some(places.concat()).filter(|places| !places.is_empty())
    }

    fn subjects(&self, pragma: &Pragma) -> Option<Vec<usize>> {
        if pragma.name.is("ghost") {
            self.last(|_| true)
        } else if pragma.follows_subprogram() {
            self.last(takes_contract)
        } else if pragma.follows_object() {
            self.last(|last| matches!(last, Declaration::Object(_) | Declaration::Instance(_)))
        } else {
            self.named(&pragma.entities()?)
        }
    }

    /// Says something of the declarations in these places, or else of the list's owner if no
    /// declaration has come yet.
    fn tell(
        &mut self,
        places: Option<Vec<usize>>,
        owner: &mut Said,
        span: Span,
        mut say: impl FnMut(&mut Said) -> Checked<()>,
    ) -> Checked<()> {
        match places {
            Some(places) => places
                .into_iter()
                .try_for_each(|place| say(&mut self.declarations[place].said)),
            None if !self.has_begun => say(owner),
            None => {
                let mut said = Said::default();
                say(&mut said)?;
                self.add_stray(said, span);
                Ok(())
            }
        }
    }
}

/// Whether pragmas and annotations after it give its contract.
fn takes_contract(declaration: &Declaration) -> bool {
    match declaration {
        Declaration::Subprogram(subprogram) => {
            !matches!(&subprogram.body, Body::Block(block) if !block.statements.is_empty())
        }
        Declaration::Instance(instance) => instance.kind != UnitKind::Package,
        Declaration::Generic(..) => true,
        _ => false,
    }
}

/// What a clause `for … use …;` says.
pub struct Representation {
    /// Of what it names.
    pub key: Option<String>,
    /// What is outside the subset in it.
    pub refused: Option<String>,
    pub gives_codes: bool,
    /// The attribute that it gives a value, with that value.
    pub attribute: Option<(Name, Expression)>,
}

impl Parser<'_> {
    /// Those of a subprogram or a block.
    pub(super) fn block_declarations(&mut self, owner: &mut Said) -> Checked<Vec<Declaration>> {
        let (mut region, was_in_block) = (
            Region::default(),
            std::mem::replace(&mut self.in_block, true),
        );
        let declarations = self
            .declarations(&mut region, owner)
            .map(|()| self.finish_all(region));
        self.in_block = was_in_block;
        declarations
    }

    pub(super) fn finish_all(&mut self, region: Region) -> Vec<Declaration> {
        region
            .declarations
            .into_iter()
            .map(|pending| self.finish(pending))
            .collect()
    }

    pub(super) fn finish(&mut self, pending: Pending) -> Declaration {
        self.unread
            .extend(pending.said.hidden.map(|_| pending.span));
        if pending.said.is_ghost {
            let names = pending.declaration.names().iter();
            self.ghosts.names.extend(names.map(|name| name.span));
        }
        pending.finish(self.in_block)
    }

    /// Adds a list of declarations. What its first pragmas say goes into `owner`.
    pub(super) fn declarations(&mut self, region: &mut Region, owner: &mut Said) -> Checked<()> {
        owner.inherit(self.passed_annotation());
        region.has_begun = false;
        self.nested(|this| {
            loop {
                for annotation in this.annotations() {
                    let (span, mut annotation) = (annotation.span, Some(annotation));
                    region.tell(region.last(takes_contract), owner, span, |said| {
                        annotation
                            .take()
                            .into_iter()
                            .for_each(|annotation| this.annotate(annotation, said));
                        Ok(())
                    })?;
                }
                if !this.starts_declaration() {
                    this.tokens.miss("a declaration");
                    return Ok(());
                }
                let (start, span) = (this.tokens.index(), this.tokens.span());
                if let Err(error) = this.item(region, owner) {
                    this.tokens.recover(start, error)?;
                }
                let refused = this.passed_annotation();
                region.add_stray(
                    Said {
                        refused,
                        ..Said::default()
                    },
                    span,
                );
            }
        })
    }

    pub(super) fn item(&mut self, region: &mut Region, owner: &mut Said) -> Checked<()> {
        let start = self.tokens.span();
        match self.tokens.fixed() {
            "pragma" => {
                let pragma = self.pragma()?;
                if let Some(statement) = pragma.as_statement()? {
                    region.add(Declaration::Statement(statement), pragma.span);
                    return Ok(());
                }
                let places = region.subjects(&pragma);
                region.tell(places, owner, pragma.span, |said| {
                    self.apply_pragma(pragma.clone(), said)
                })?;
            }
            "use" => self
                .use_clause()?
                .into_iter()
                .for_each(|used| region.add(Declaration::Use(used), start)),
            "for" => {
                let clause = self.representation()?;
                let (span, places) = (
                    self.tokens.since(start),
                    region.named(clause.key.as_slice()),
                );
                region.tell(places, owner, span, |said| {
                    clause
                        .refused
                        .iter()
                        .for_each(|what| said.refuse(what, span));
                    said.layout.has_codes |= clause.gives_codes;
                    if let Some((attribute, value)) = &clause.attribute {
                        said.note_size(attribute, value);
                    }
                    Ok(())
                })?;
            }
            _ => {
                let mut pending = self.declaration(Said::default())?;
                pending.said.inherit(self.passed_annotation());
                region.push(pending);
            }
        }
        Ok(())
    }

    /// Reads `for … use …;`.
    pub(super) fn representation(&mut self) -> Checked<Representation> {
        let start = self.tokens.advance();
        let subject = self.name()?;
        self.tokens.expect("use")?;
        let is_address = self.tokens.skip(&["at"]);
        let is_record = self.tokens.skip(&["record"]);
        let value = match is_record {
            true => self.record_layout().map(|()| None)?,
            false => Some(self.expression()?),
        };
        self.tokens.semicolon()?;
        self.unread.push(self.tokens.since(start));
        let (named, refused) = match &*subject.kind {
            ExpressionKind::Attribute(named, attribute) => {
                let is_layout = ignored::reason(attribute) == Some(Reason::Layout);
                (
                    named,
                    (!is_layout).then(|| format!("a clause for `'{}`", attribute.text)),
                )
            }
            // The codes of an enumeration and the places of components are a layout too.
            _ => (&subject, is_address.then(|| "an address clause".to_owned())),
        };
        Ok(Representation {
            key: named.as_name().map(|name| name.key()),
            refused,
            gives_codes: !is_address && !is_record && subject.as_name().is_some(),
            attribute: match &*subject.kind {
                ExpressionKind::Attribute(_, attribute) => Some(attribute.clone()).zip(value),
                _ => None,
            },
        })
    }

    fn record_layout(&mut self) -> Checked<()> {
        if self.tokens.skip(&["at", "mod"]) {
            self.expression()?;
            self.tokens.semicolon()?;
        }
        while !self.tokens.eat("end") {
            if self.tokens.is("pragma") {
                self.pragma()?;
                continue;
            }
            self.name()?;
            self.tokens.expect("at")?;
            self.simple()?;
            self.tokens.expect("range")?;
            self.range()?;
            self.tokens.semicolon()?;
        }
        self.end_record()
    }
}

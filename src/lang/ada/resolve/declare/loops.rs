//! Loops, their pragmas and their exits.

use super::Walk;
use crate::lang::ada::resolve::build::doubtful;
use crate::lang::ada::resolve::errors::unsupported;
use crate::lang::ada::resolve::model::Clause;
use crate::lang::ada::resolve::names::{Entity, RegionKind, Wanted};
use crate::lang::ada::syntax::{self, Name};
use crate::lang::ada::typed::{Claim, Domain, Iteration, Loop, LoopId, Scheme, StatementKind};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// The loop whose body the statements stand in directly.
#[derive(Clone, Copy)]
pub struct Claims {
    id: LoopId,
    has_variant: bool,
}

impl Walk<'_> {
    pub(super) fn repetition(&mut self, repeated: &syntax::Loop) -> StatementKind {
        let id = LoopId(self.ledger.loops);
        self.ledger.loops += 1;
        let region = self.open_statement(repeated.name.as_ref(), RegionKind::Loop(id));
        let outer = self.ledger.claims.replace(Claims {
            id,
            has_variant: false,
        });
        let kind = self.at(self.in_statement(region), |this| {
            let (scheme, invariant) = this.scheme(&repeated.scheme);
            let invariant =
                invariant.map(|it| Claim::Invariant(this.assertion(it, Clause::Assertion)));
            let mut claims = Vec::from_iter(invariant);
            for claim in &repeated.claims {
                claims.extend(this.attempt(|this| this.claim(claim, Span::default())));
            }
            let body = this.statements(&repeated.body);
            scheme.map_or(StatementKind::Refused, |scheme| {
                StatementKind::Loop(Loop {
                    id,
                    scheme,
                    claims,
                    body,
                    on_entry: Vec::new(),
                })
            })
        });
        self.ledger.claims = outer;
        kind
    }

    /// With the invariant that mSPARK can write before a test.
    fn scheme<'s>(
        &mut self,
        scheme: &'s syntax::Scheme,
    ) -> (Option<Scheme>, Option<&'s syntax::Expression>) {
        let scheme = match scheme {
            syntax::Scheme::Always => Scheme::Always,
            syntax::Scheme::While(test) => Scheme::While(self.test(test)),
            syntax::Scheme::WhileOrInvariant {
                whole,
                last,
                invariant,
                test,
            } => {
                if self.build(last.span, |it| Ok(it.reader().is_complete_scalar(last))) == Ok(true)
                {
                    return (Some(Scheme::While(self.test(test))), Some(invariant));
                }
                Scheme::While(self.test(whole))
            }
            syntax::Scheme::For(iteration) => {
                let built = self
                    .iteration(iteration)
                    .inspect_err(|why| self.report(why));
                let variable = built.as_ref().map(|it| Entity::Object(it.variable));
                self.declare(
                    &iteration.variable,
                    variable.unwrap_or_else(|why| Entity::Refused(why.clone())),
                );
                return (built.ok().map(Scheme::For), None);
            }
        };
        (Some(scheme), None)
    }

    fn iteration(&mut self, iteration: &syntax::Iteration) -> Checked<Iteration> {
        let span = iteration.domain.span;
        let built = self.build(span, |it| it.iteration(iteration, "a loop's counter"))?;
        match &built.domain {
            Domain::Elements(array) if doubtful(array).is_some() => unsupported(
                "a loop over a conversion, a qualification or a conditional",
                span,
            ),
            _ => Ok(built),
        }
    }

    pub(super) fn claim(&mut self, claim: &syntax::Claim, span: Span) -> Checked<Claim> {
        let innermost = self
            .model
            .regions
            .loops(self.site.view)
            .next()
            .map(|(_, id)| id);
        let Some(claims) = self
            .ledger
            .claims
            .as_mut()
            .filter(|it| Some(it.id) == innermost)
        else {
            return reject("placement", span, "this must stand directly in a loop");
        };
        match claim {
            syntax::Claim::Invariant(invariant) => Ok(Claim::Invariant(
                self.assertion(invariant, Clause::Assertion),
            )),
            syntax::Claim::Variant(second) if claims.has_variant => reject(
                "placement",
                second.span,
                "a loop has one variant; list its parts with commas",
            ),
            syntax::Claim::Variant(variant) => {
                claims.has_variant = true;
                Ok(Claim::Variant(self.variant(variant, Clause::Assertion)))
            }
        }
    }

    pub(super) fn exit(
        &mut self,
        name: Option<&Name>,
        when: Option<&syntax::Expression>,
        span: Span,
    ) -> Checked<StatementKind> {
        self.build(span, |it| {
            let id = match (it.reader().enclosing_loop(name), name) {
                (Some(id), _) => id,
                (None, Some(name)) => {
                    return reject(
                        "name",
                        name.span,
                        format!("no loop round this is called `{}`", name.text),
                    );
                }
                (None, None) => {
                    return reject("placement", span, "`exit` can stand only in a loop");
                }
            };
            if let Some(name) = name {
                it.refer(&syntax::Expression::named(name.clone()), None, Wanted::Code)?;
            }
            Ok(StatementKind::Exit(
                id,
                when.map(|test| it.condition(test)).transpose()?,
            ))
        })
    }
}

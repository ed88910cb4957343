//! Loops: their schemes, counters and pragmas. Later passes rotate and unroll them.

use super::code::{Preceded, demands, formula_after};
use super::value::{Binding, Place};
use super::{Flattener, unsupported};
use crate::ir::{self, Command, Counter, Derived, Formula, Label, Moment, Repeat, Role, Term};
use crate::lang::ada::terms::{Interval, exit_unless};
use crate::lang::ada::typed::{Claim, Domain, Iteration, Loop, LoopId, Range, RangeKind, Scheme};
use crate::lang::shared::Checked;
use crate::source::Span;

/// What a loop's pragmas say.
#[derive(Default)]
pub struct Claims {
    invariant: Vec<Formula>,
    variant: Option<ir::Variant>,
    /// How many commands of the body precede them, if they stand in the body.
    middle: Option<usize>,
}

impl Flattener<'_> {
    pub(super) fn label(&self, repeated: LoopId, span: Span) -> Checked<Label> {
        let label = self.frame.labels.get(&repeated).copied();
        label.map_or_else(|| unsupported("naming a loop from outside it", span), Ok)
    }

    pub(super) fn repetition(&mut self, repeated: &Loop, span: Span) -> Checked<()> {
        let (repeat, test) = self.head(&repeated.scheme)?;
        let label = Label(Moment::FIRST_MARK + self.draft.labels);
        self.draft.labels += 1;
        let on_entry = self.evaluations(&repeated.on_entry);
        self.frame.labels.insert(repeated.id, label);
        match &repeat {
            Repeat::Always => self.code.commands.extend(on_entry),
            Repeat::While(test) => self.code.emit_if(test, on_entry),
            Repeat::For(Counter { low, high, .. }) => {
                let (low, high) = (low.clone(), high.clone());
                self.code
                    .emit_if(&Interval { low, high }.not_empty(), on_entry);
            }
        }
        self.frame.claims.push(Claims::default());
        for claim in &repeated.claims {
            let _ = self.attempt(|this| this.claim(claim));
        }
        let (body, ()) = self.apart(|this| {
            if let Some((before, test)) = test {
                this.code.commands.extend(before);
                this.code.commands.push(exit_unless(&test, label));
            }
            this.statements(&repeated.body);
        });
        let claims = self.frame.claims.pop().unwrap_or_default();
        let is_plain_for = repeated.claims.is_empty() && matches!(repeat, Repeat::For(_));
        if let Some(middle) = claims.middle {
            self.draft.middles.insert(label, middle);
        } else if is_plain_for && self.tree.is_spark() {
            self.draft.unrollable.insert(label);
        }
        let parts = ir::Loop {
            forgets: Vec::new(),
            invariant: [self.kept_subtypes(&body), claims.invariant].concat(),
            variant: claims.variant,
            body: body.into(),
        };
        self.code.commands.push(
            Derived {
                label,
                repeat,
                parts,
            }
            .into_command(span),
        );
        Ok(())
    }

    /// A test that needs commands before it cannot stand at the head, and so begins the body.
    fn head(&mut self, scheme: &Scheme) -> Checked<(Repeat, Option<Preceded<Formula>>)> {
        Ok(match scheme {
            Scheme::Always => (Repeat::Always, None),
            Scheme::For(iteration) => (Repeat::For(self.counter(iteration)?), None),
            Scheme::While(test) => {
                let (before, test) = self.test(test);
                match demands(&before) {
                    Some(demands) => (Repeat::While(formula_after(&demands, test)), None),
                    None => (Repeat::Always, Some((before, test))),
                }
            }
        })
    }

    /// The core knows only static ranges, so a loop has to say that a variable stays in a dynamic
    /// one.
    fn kept_subtypes(&self, body: &[Command]) -> Vec<Formula> {
        if self.frame.dynamic.is_empty() {
            return Vec::new();
        }
        let written = self.program().writes(body);
        let kept = self
            .frame
            .dynamic
            .iter()
            .filter(|(it, _)| written.contains(it));
        kept.map(|(_, inside)| inside.clone()).collect()
    }

    pub(super) fn loop_pragma(&mut self, claim: &Claim, span: Span) -> Checked<()> {
        let here = self.code.commands.len();
        match self.frame.claims.last_mut() {
            Some(claims) if claims.middle.is_none_or(|middle| middle == here) => {
                claims.middle = Some(here);
                self.claim(claim)
            }
            _ => unsupported("a loop pragma apart from the loop's others", span),
        }
    }

    fn claim(&mut self, claim: &Claim) -> Checked<()> {
        let (clauses, variant) = match claim {
            Claim::Invariant(invariant) => (self.clauses([invariant]), None),
            Claim::Variant(variant) => (Vec::new(), Some(self.variant(variant)?)),
        };
        if let Some(claims) = self.frame.claims.last_mut() {
            claims.invariant.extend(clauses);
            claims.variant = variant.or(claims.variant.take());
        }
        Ok(())
    }

    fn counter(&mut self, iteration: &Iteration) -> Checked<Counter> {
        let object = &self.tree[iteration.variable];
        let name = &object.name;
        let (spelling, index, end, array, (range, within)) = match &iteration.domain {
            Domain::Range(range) => (
                name.text.clone(),
                range.ty,
                range.span,
                None,
                self.counted_range(range)?,
            ),
            Domain::Elements(elements) => {
                let value = self.value(elements)?;
                let array = match value.place.clone() {
                    Some(place) => self.pinned(place),
                    None => self.stored(&name.text, &value)?,
                };
                let index = self.array(array.ty, elements.span)?.indices[0];
                let range = (array.bounds[0].clone(), ir::Scalar::default());
                (
                    format!("{}'Index", name.text),
                    index,
                    elements.span,
                    Some(array),
                    range,
                )
            }
        };
        // It ends one past its range, so its variable has no limits.
        let unbounded = ir::Scalar {
            literals: self.subtypes.literals(index),
            ..ir::Scalar::default()
        };
        let variable = self.variable(spelling, unbounded.into(), Role::Local, name.span);
        self.frame.locals.push(variable);
        let place = match array {
            None => Some(Place::scalar(object.ty, variable)),
            Some(array) => {
                let index = Term::read(variable.at(Moment::NOW), Vec::new(), name.span);
                self.element(&array.value(Moment::NOW, end), &[index], name.span)?
                    .place
            }
        };
        self.objects
            .extend(place.map(|it| (iteration.variable, Ok(Binding::Place(it)))));
        Ok(Counter {
            variable,
            reverse: iteration.reverse,
            low: range.low,
            high: range.high,
            within,
            span: name.span.to(end),
        })
    }

    /// The range of a `for`, and a type in which the core's loop checks that it lies.
    fn counted_range(&mut self, range: &Range) -> Checked<(Interval, ir::Scalar)> {
        match &*range.kind {
            // A subtype of SPARK may be dynamic, and its loops do not all stay the core's.
            RangeKind::Constrained(inner) if !self.tree.is_spark() => {
                self.code.settle(range.checks.first().copied());
                Ok((
                    self.interval(inner)?,
                    self.subtypes.core(range.ty, range.span)?,
                ))
            }
            _ => Ok((self.interval(range)?, ir::Scalar::default())),
        }
    }
}

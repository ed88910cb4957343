//! Loops: their schemes, counters and pragmas.

use super::loop_forms::Head;
use super::ranges::Discrete;
use super::{Clause, Lowering, unsupported};
use crate::ir::{Command, Counter, Formula, Label, Moment, Range, Role, Variant};
use crate::lang::ada::scope::Entity;
use crate::lang::ada::syntax::{self, Claim, Expression, ExpressionKind, Iteration, Name, Scheme};
use crate::lang::ada::terms::Interval;
use crate::lang::ada::types::TypeId;
use crate::lang::ada::value::{Place, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

pub struct Enclosing {
    name: Option<String>,
    pub label: Label,
    /// How many `if` and `case` statements of the body are open.
    pub branches: usize,
    /// Checks to make before the first round.
    pub entry: Vec<Command>,
    pub invariant: Vec<Formula>,
    pub variant: Option<Variant>,
    /// How many commands of the body precede its pragmas.
    pub middle: Option<usize>,
}

impl<'a> Lowering<'a> {
    pub fn enclosing_loop(&self, name: Option<&Name>) -> Option<Label> {
        self.frame
            .loops
            .iter()
            .rfind(|enclosing| name.is_none_or(|name| enclosing.name == Some(name.key())))
            .map(|found| found.label)
    }

    pub fn repetition(&mut self, repeated: &'a syntax::Loop, span: Span) {
        self.scoped(self.view, repeated.name.as_ref(), |this| {
            let mut thesis_invariant = None;
            let head = match &repeated.scheme {
                Scheme::Always => Head::Always,
                Scheme::While(test) => Head::While(this.test(test)),
                Scheme::WhileOrInvariant {
                    last,
                    invariant,
                    test,
                    ..
                } if this.is_complete_scalar(last) => {
                    thesis_invariant = Some(invariant);
                    Head::While(this.test(test))
                }
                Scheme::WhileOrInvariant { whole, .. } => Head::While(this.test(whole)),
                Scheme::For(iteration) => this
                    .attempt(|this| this.counter(iteration))
                    .map(Head::For)
                    .unwrap_or_else(|error| {
                        this.declare(&iteration.variable, Entity::Broken(error));
                        Head::Always
                    }),
            };
            let (name, label) = (repeated.name.as_ref().map(Name::key), this.label());
            let (entry, invariant) = (Vec::new(), Vec::new());
            this.frame.loops.push(Enclosing {
                name,
                label,
                branches: 0,
                entry,
                invariant,
                variant: None,
                middle: None,
            });
            let invariant = this.clauses(thesis_invariant, Clause::Other);
            this.frame
                .loops
                .last_mut()
                .into_iter()
                .for_each(|enclosing| enclosing.invariant.clone_from(&invariant));
            repeated
                .claims
                .iter()
                .for_each(|claim| drop(this.attempt(|this| this.claim(claim))));
            let (body, ()) = this.apart(|this| this.statements(&repeated.body));
            if let Some(enclosing) = this.frame.loops.pop() {
                let _ = this.attempt(|this| this.assemble(head, enclosing, body, span));
            }
        });
    }

    /// Whether brackets after this name cannot belong to it.
    fn is_complete_scalar(&self, name: &Expression) -> bool {
        match (&*name.kind, self.entity(name)) {
            (ExpressionKind::Attribute(_, of), _)
                if ["pos", "val", "succ", "pred"].iter().any(|a| of.is(a)) =>
            {
                false
            }
            (_, Some(Entity::Type(_))) => false,
            (_, Some(Entity::Subprogram(id))) if !self.subprograms[id.0].parameters.is_empty() => {
                false
            }
            _ => self
                .declared_type(name)
                .is_none_or(|ty| self.types.scalar(ty).is_some()),
        }
    }

    /// Of an object, an element or a call.
    fn declared_type(&self, name: &Expression) -> Option<TypeId> {
        match (&*name.kind, self.entity(name)) {
            (_, Some(Entity::Object(Place { ty, .. }, _) | Entity::Value(Value { ty, .. }, _))) => {
                Some(ty)
            }
            (_, Some(Entity::Subprogram(id))) => self.subprograms[id.0].result,
            (ExpressionKind::Attribute(prefix, of), _) if of.is("old") || of.is("loop_entry") => {
                self.declared_type(prefix)
            }
            (ExpressionKind::Apply(prefix, _), _) => match self.entity(prefix) {
                Some(Entity::Subprogram(id)) if !self.subprograms[id.0].parameters.is_empty() => {
                    self.declared_type(prefix)
                }
                _ => Some(self.types.array(self.declared_type(prefix)?)?.component),
            },
            _ => None,
        }
    }

    pub fn loop_pragma(&mut self, claim: &'a Claim, span: Span) -> Checked<()> {
        let here = self.commands.len();
        match self.frame.loops.last_mut() {
            Some(enclosing)
                if enclosing.branches == 0
                    && enclosing.middle.is_none_or(|middle| middle == here) =>
            {
                enclosing.middle = Some(here);
                self.claim(claim)
            }
            Some(enclosing) if enclosing.branches == 0 => {
                unsupported("a loop pragma apart from the loop's others", span)
            }
            _ => reject("placement", span, "this must stand directly in a loop"),
        }
    }

    fn claim(&mut self, claim: &'a Claim) -> Checked<()> {
        let (clauses, variant) = match claim {
            Claim::Invariant(invariant) => (self.clauses([invariant], Clause::Other), None),
            Claim::Variant(variant) => (Vec::new(), Some(self.variant(variant, Clause::Other)?)),
        };
        let Some(enclosing) = self.frame.loops.last_mut() else {
            return Ok(());
        };
        enclosing.invariant.extend(clauses);
        match (variant, &enclosing.variant) {
            (Some(second), Some(_)) => {
                return reject(
                    "placement",
                    second.span,
                    "a loop has one variant; list its parts with commas",
                );
            }
            (Some(variant), None) => enclosing.variant = Some(variant),
            _ => {}
        }
        Ok(())
    }

    /// The range that a loop or a quantifier runs through, and for `of` the array.
    pub fn iterated(&mut self, iteration: &'a Iteration) -> Checked<(Discrete, Option<Value>)> {
        if !iteration.over_elements {
            return Ok((self.typed_range(&iteration.domain, None)?, None));
        }
        let array = self.value(&iteration.domain, None)?;
        match (self.types.array(array.ty), self.types.bounds(array.ty)) {
            (Some(of), [bounds]) => Ok((
                Discrete {
                    ty: of.indices[0],
                    interval: bounds.clone(),
                    mark: None,
                    is_static: false,
                },
                Some(array),
            )),
            (Some(_), _) => unsupported(
                "`of` over an array of several dimensions",
                iteration.domain.span,
            ),
            (None, _) => self.mismatch(&array, "an array"),
        }
    }

    /// A `case` on a counter has to cover only its static range.
    pub fn counter_subtype(&mut self, range: &Discrete) -> TypeId {
        match range.interval.numbers() {
            Some((low, high)) if self.is_spark() && low <= high => {
                self.types
                    .narrowed("", range.ty, Range::new(low.clone(), high.clone()), None)
            }
            _ => self.base(range.ty),
        }
    }

    fn counter(&mut self, iteration: &'a Iteration) -> Checked<Counter> {
        let (name, span) = (
            &iteration.variable,
            iteration.variable.span.to(iteration.domain.span),
        );
        let (mut range, mut array) = self.iterated(iteration)?;
        if let Some(elements) = &mut array {
            if elements.place.as_ref().is_some_and(Place::is_view)
                || self.chooses_object(&iteration.domain, elements)
            {
                return unsupported(
                    "a loop over a conversion, a qualification or a conditional",
                    iteration.domain.span,
                );
            }
            *elements = match elements.place.clone() {
                Some(place) => self.pinned(place).value(Moment::NOW, span),
                None => Value {
                    place: None,
                    ..self.stored(&name.text, elements)?
                },
            };
            range.interval = self.types.bounds(elements.ty)[0].clone();
        }
        let unbounded = self.types.narrowed("", range.ty, Range::default(), None);
        let spelling = if array.is_some() {
            format!("{}'Index", name.text)
        } else {
            name.text.clone()
        };
        let counter = self.variables(&spelling, unbounded, Role::Local, name.span)?;
        self.frame.locals.extend(&counter.variables);
        let variable = counter.variables[0];
        let entity = match array.map(|array| {
            self.element(
                &array,
                &[counter.value(Moment::NOW, name.span).term()],
                name.span,
            )
        }) {
            Some(Value {
                place: Some(place), ..
            }) => self.renamed(place),
            Some(element) => Entity::Value(element, "an element of a value"),
            None => Entity::Object(
                Place {
                    ty: self.counter_subtype(&range),
                    read_only: Some("a loop's counter"),
                    ..counter
                },
                None,
            ),
        };
        self.declare(name, entity);
        // A SPARK subtype may be dynamic, and its loops are not all the core's.
        if let Some(mark) = range.mark.take_if(|_| self.is_spark()) {
            range.interval = self.require_inside(&range.interval, mark, span);
        }
        let (Interval { low, high }, within) = (
            range.interval,
            range
                .mark
                .map(|mark| self.types.core(mark))
                .unwrap_or_default(),
        );
        Ok(Counter {
            variable,
            reverse: iteration.reverse,
            low,
            high,
            within,
            span,
        })
    }
}

//! Array aggregates and string literals (RM 4.3.3).

use super::choices::sort_disjoint;
use super::conversions::convert;
use super::{Builder, Expected};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{counted, describe, unsupported};
use crate::lang::ada::resolve::known;
use crate::lang::ada::syntax::{self, ExpressionKind as Syntax};
use crate::lang::ada::typed::{
    Aggregate, Array, Association, Constraint, Conversion, End, Expression, ExpressionKind, Range,
    RangeKind, TypeId,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// What all dimensions of an aggregate share.
struct Frame {
    ty: TypeId,
    array: Array,
    constraint: Option<Constraint>,
}

impl Builder<'_> {
    pub(super) fn aggregate(
        &mut self,
        whole: &syntax::Expression,
        expected: Expected,
    ) -> Checked<Expression> {
        let (ty, span) = (expected.ty, whole.span);
        let is_string = matches!(*whole.kind, Syntax::String(_));
        match (
            self.class(ty),
            self.types().array(ty).cloned(),
            &*whole.kind,
        ) {
            (Class::Array, Some(array), _) => {
                // All arrays of an mSPARK type have its bounds.
                let (ty, constraint) = match self.is_spark() {
                    true => (self.model.widest(ty), expected.constraint),
                    false => (ty, Some(Constraint::Subtype(ty))),
                };
                self.rows(
                    whole,
                    &Frame {
                        ty,
                        array,
                        constraint,
                    },
                    0,
                )
            }
            (Class::Record, _, Syntax::Aggregate(parts)) => self.record_aggregate(parts, ty, span),
            _ => {
                let found = if is_string {
                    "a string"
                } else {
                    "an aggregate"
                };
                reject(
                    "type",
                    span,
                    format!("expected {}, found {found}", describe(self.types(), ty)),
                )
            }
        }
    }

    /// The part of an aggregate from one dimension on.
    fn rows(
        &mut self,
        part: &syntax::Expression,
        frame: &Frame,
        dimension: usize,
    ) -> Checked<Expression> {
        let (span, rank, component) = (part.span, frame.array.indices.len(), frame.array.component);
        if dimension == rank {
            return self.component_value(part, component, None);
        }
        self.spend(1, span)?;
        let mut aggregate = Aggregate {
            dimension,
            constraint: frame.constraint,
            positional: Vec::new(),
            named: Vec::new(),
            others: None,
        };
        match &*part.kind {
            Syntax::String(text) if dimension + 1 == rank => {
                self.spend(text.len(), span)?;
                self.expect_characters(component, span)?;
                for character in text.chars() {
                    let value = self.character(character, component, span)?;
                    aggregate
                        .positional
                        .push(convert(Conversion::Implicit, value, component));
                }
            }
            Syntax::Aggregate(parts) if !parts.is_empty() => {
                self.associations(parts, frame, &mut aggregate, span)?
            }
            Syntax::Bracketed(only) if !self.is_spark() => {
                aggregate
                    .positional
                    .push(self.rows(only, frame, dimension + 1)?);
            }
            _ if self.reader().is_single_cell(frame.ty) => {
                aggregate
                    .positional
                    .push(self.rows(part, frame, dimension + 1)?);
            }
            Syntax::Unsupported(what) => return unsupported(what, span),
            _ => return reject("type", span, "expected an aggregate for the next dimension"),
        }
        self.check_count(&aggregate, frame, span)?;
        Ok(Expression::new(
            ExpressionKind::Array(aggregate),
            frame.ty,
            span,
        ))
    }

    fn expect_characters(&mut self, component: TypeId, span: Span) -> Checked<()> {
        match self.class(component) {
            Class::Character => Ok(()),
            _ => self.expect(component, TypeId::CHARACTER, span),
        }
    }

    /// In mSPARK the wrong number of values is an error, and in SPARK a check that fails.
    fn check_count(&self, aggregate: &Aggregate, frame: &Frame, span: Span) -> Checked<()> {
        let ends = known::subtype(self.model, frame.array.indices[aggregate.dimension]);
        let count = aggregate.positional.len();
        match ends.map(|ends| known::end_of(End::Length, ends)) {
            Some(length)
                if !self.is_spark() && aggregate.others.is_none() && length != count.into() =>
            {
                let count = counted(count, "value", "values");
                reject(
                    "type",
                    span,
                    format!("this aggregate has {count}, and the array has {length}"),
                )
            }
            _ => Ok(()),
        }
    }

    fn associations(
        &mut self,
        parts: &[syntax::Association],
        frame: &Frame,
        aggregate: &mut Aggregate,
        span: Span,
    ) -> Checked<()> {
        let (dimension, mut parts) = (aggregate.dimension, parts);
        if let [before @ .., last] = parts
            && let [only] = &last.choices[..]
            && only.is_others()
        {
            if frame.constraint.is_none() {
                return reject(
                    "type",
                    only.span,
                    "nothing here tells the bounds that `others` should fill",
                );
            }
            aggregate.others = Some(self.association(last, Vec::new(), frame, dimension)?);
            parts = before;
        }
        if parts.iter().all(|part| part.choices.is_empty()) {
            let values = parts
                .iter()
                .map(|part| self.rows(&part.value, frame, dimension + 1));
            aggregate.positional = values.collect::<Checked<_>>()?;
            return Ok(());
        }
        for part in parts {
            if part.choices.is_empty() {
                let message = "an aggregate cannot mix named and positional values";
                return reject("type", part.value.span, message);
            }
            let index = frame.array.indices[dimension];
            let choices = part
                .choices
                .iter()
                .map(|it| self.choice(it, index).map(|it| it.range));
            let choices = choices.collect::<Checked<_>>()?;
            aggregate
                .named
                .push(self.association(part, choices, frame, dimension)?);
        }
        match &aggregate.named[..] {
            [only] if only.choices.len() == 1 && aggregate.others.is_none() => Ok(()),
            _ => self.make_static(aggregate, span),
        }
    }

    fn association(
        &mut self,
        part: &syntax::Association,
        choices: Vec<Range>,
        frame: &Frame,
        dimension: usize,
    ) -> Checked<Association> {
        let ty = frame.array.indices[dimension];
        let index = part
            .index
            .as_ref()
            .map(|name| self.counter(name, ty, "an index"));
        let make = |this: &mut Self| this.rows(&part.value, frame, dimension + 1);
        let value = match index {
            Some(index) => self.binding(index, make)?,
            None => make(self)?,
        };
        Ok(Association {
            index,
            choices,
            value,
        })
    }

    /// Puts numbers for the choices, which have to be disjoint, and without `others` leave no gap.
    fn make_static(&self, aggregate: &mut Aggregate, span: Span) -> Checked<()> {
        let mut covered = Vec::new();
        for choice in aggregate.named.iter_mut().flat_map(|it| &mut it.choices) {
            let Some((computed, ends)) =
                self.computed(choice).zip(known::range(self.model, choice))
            else {
                return reject(
                    "static",
                    choice.span,
                    "among several choices, each must be static",
                );
            };
            // In `T range A .. B` the check that the range lies in `T` stays.
            if !matches!(*choice.kind, RangeKind::Constrained(_)) {
                *choice = computed;
            }
            covered.extend((ends.0 <= ends.1).then_some((ends, choice.span)));
        }
        sort_disjoint(&mut covered)?;
        if aggregate.others.is_some() {
            return Ok(());
        }
        if covered.is_empty() {
            return reject("type", span, "an empty choice must be the only one");
        }
        match covered
            .windows(2)
            .any(|pair| &pair[0].0.1 + 1 != pair[1].0.0)
        {
            true => reject("type", span, "the choices of this aggregate leave a gap"),
            false => Ok(()),
        }
    }
}

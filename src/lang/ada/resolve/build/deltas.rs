//! `delta` aggregates and `'Update`.

use super::Builder;
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{counted, mismatch, unsupported};
use crate::lang::ada::syntax::{self, Association, ExpressionKind as Syntax};
use crate::lang::ada::typed::{Change, Expression, ExpressionKind, Range, TypeId};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl Builder<'_> {
    pub(super) fn delta(
        &mut self,
        base: &syntax::Expression,
        associations: &[Association],
        expected: TypeId,
        span: Span,
    ) -> Checked<Expression> {
        // The base gets no bounds from the context.
        let base = self.typed(base, expected)?;
        let (ty, mut changes) = (base.ty, Vec::new());
        if !matches!(self.class(ty), Class::Array | Class::Record) {
            return mismatch(self.types(), "an array or a record", ty, base.span);
        }
        for Association {
            index,
            choices,
            value,
        } in associations
        {
            if index.is_some() || choices.is_empty() {
                return unsupported("a change without a plain choice", value.span);
            }
            if let Some(array) = self.types().array(ty).cloned() {
                let areas = choices
                    .iter()
                    .map(|choice| self.area(choice, &array.indices));
                let areas = areas.collect::<Checked<_>>()?;
                changes.push(Change::Cells(
                    areas,
                    self.converted(value, array.component)?,
                ));
                continue;
            }
            for choice in choices {
                let place = self.component_choice(ty, choice)?;
                let field = self.types().fields(ty)[place].ty;
                changes.push(Change::Field(place, self.converted(value, field)?));
            }
        }
        Ok(Expression::new(
            ExpressionKind::Delta(base, changes),
            ty,
            span,
        ))
    }

    /// The cells that one choice changes.
    fn area(&mut self, choice: &syntax::Expression, indices: &[TypeId]) -> Checked<Vec<Range>> {
        let choices = match &*choice.kind {
            Syntax::Aggregate(each) => each.iter().map(|index| &index.value).collect(),
            _ => vec![choice],
        };
        if choices.len() != indices.len() {
            let count = counted(indices.len(), "index", "indices");
            return reject("type", choice.span, format!("this array takes {count}"));
        }
        let each = choices.into_iter().zip(indices);
        each.map(|(choice, &ty)| Ok(self.choice(choice, ty)?.range))
            .collect()
    }
}

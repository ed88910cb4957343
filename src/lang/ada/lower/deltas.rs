//! `delta` aggregates and `'Update`.

use super::names::counted;
use super::{Lowering, unsupported};
use crate::ir::Kind;
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind};
use crate::lang::ada::terms::{Interval, all, any, bare, choose};
use crate::lang::ada::types::{Array, TypeId};
use crate::lang::ada::value::{Cells, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub fn delta(
        &mut self,
        base: &'a Expression,
        changes: &'a [Association],
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        // The base gets no bounds from the context.
        let hint = hint.map(|ty| self.types.bounded(ty, None));
        let value = self.value(base, hint)?;
        let (ty, array) = (value.ty, self.types.array(value.ty).cloned());
        if self.types.scalar(ty).is_some() {
            return self.mismatch(&value, "an array or a record");
        }
        let mut strands = self.fitted(value, ty)?.strands;
        for Association {
            index,
            choices,
            value,
        } in changes
        {
            if index.is_some() || choices.is_empty() {
                return unsupported("a change without a plain choice", value.span);
            }
            let Some(array) = &array else {
                let fields = self.types.fields(ty).unwrap_or_default();
                for choice in choices {
                    let number = self.field_choice(ty, choice)?;
                    let first: usize = fields[..number]
                        .iter()
                        .map(|field| self.types.width(field.ty))
                        .sum();
                    let new = self.component(value, fields[number].ty)?;
                    strands.splice(first..first + new.len(), new);
                }
                continue;
            };
            let areas = choices
                .iter()
                .map(|choice| self.area(choice, array))
                .collect::<Checked<Vec<_>>>()?;
            let (new, rank) = (self.component(value, array.component)?, array.indices.len());
            for (cells, new) in strands.iter_mut().zip(new) {
                let (old, areas) = (cells.clone(), areas.clone());
                *cells = Cells::new(move |indices| {
                    let inside = |area: &Vec<Interval>| {
                        all(area.iter().zip(indices).map(|(a, k)| a.contains(k)), span)
                    };
                    choose(
                        &any(areas.iter().map(inside), span),
                        || new.at(&indices[rank..]),
                        || old.at(indices),
                    )
                });
            }
        }
        Ok(Value::new(ty, strands, span))
    }

    /// The cells that one choice of a `delta` changes.
    fn area(&mut self, choice: &'a Expression, array: &Array) -> Checked<Vec<Interval>> {
        let choices: Vec<&Expression> = match &*choice.kind {
            ExpressionKind::Aggregate(indices) => {
                indices.iter().map(|index| &index.value).collect()
            }
            _ => vec![choice],
        };
        if choices.len() != array.indices.len() {
            return reject(
                "type",
                choice.span,
                format!(
                    "this array takes {}",
                    counted(array.indices.len(), "index", "indices")
                ),
            );
        }
        let mut area = Vec::new();
        for ((choice, &index), bounds) in choices
            .into_iter()
            .zip(&array.indices)
            .zip(array.bounds.iter().flatten())
        {
            let interval = self.choice(choice, index)?;
            let single = interval.low == interval.high;
            self.require(
                Kind::Index,
                if single {
                    bounds.contains(&interval.low)
                } else {
                    bounds.includes(&interval)
                },
                choice.span,
            );
            area.push(interval.map(bare));
        }
        Ok(area)
    }
}

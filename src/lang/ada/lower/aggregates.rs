//! Aggregates and string literals.

use super::names::counted;
use super::{Lowering, unsupported};
use crate::ir::{Binder, Comparison, Formula, FormulaKind, Kind, Quantifier, Term};
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind};
use crate::lang::ada::terms::{Interval, all, choose, compare, plus};
use crate::lang::ada::types::{Array, TypeId};
use crate::lang::ada::value::{Cells, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use std::rc::Rc;

/// An array, or one of its rows.
struct Rows {
    bounds: Vec<Interval>,
    strands: Vec<Cells>,
}

/// Cells in ascending order, each run up to its last index. The last run takes all that is left.
type Runs = Vec<(Term, Rows)>;

impl<'a> Lowering<'a> {
    pub fn aggregate(
        &mut self,
        expression: &'a Expression,
        hint: Option<TypeId>,
    ) -> Checked<Value> {
        let span = expression.span;
        let is_string = matches!(*expression.kind, ExpressionKind::String(_));
        let ty = match hint
            .filter(|&ty| self.types.scalar(ty).is_none())
            .or(is_string.then_some(TypeId::STRING))
        {
            Some(ty) => ty,
            None => {
                let expected = hint
                    .map(|ty| format!("expected {}, found an aggregate", self.types.describe(ty)));
                return reject(
                    "type",
                    span,
                    expected.unwrap_or("nothing here tells the type of this aggregate".to_owned()),
                );
            }
        };
        match (self.types.array(ty).cloned(), &*expression.kind) {
            (Some(array), _) => {
                let Rows { bounds, strands } = self.rows(expression, &array, 0)?;
                Ok(Value::new(
                    self.types.bounded(ty, Some(bounds)),
                    strands,
                    span,
                ))
            }
            (None, ExpressionKind::Aggregate(parts)) => self.record_aggregate(parts, ty, span),
            _ => reject(
                "type",
                span,
                format!("expected {}, found a string", self.types.describe(ty)),
            ),
        }
    }

    pub fn is_single(&self, ty: TypeId) -> bool {
        !self.types.bounds(ty).is_empty()
            && self
                .types
                .bounds(ty)
                .iter()
                .all(|bound| bound.low == bound.high)
    }

    /// The array whose one cell is `element`.
    pub fn single(&mut self, element: &'a Expression, ty: TypeId, span: Span) -> Checked<Value> {
        let component = self.types.array(ty).map_or(ty, |array| array.component);
        let rank = self.types.bounds(ty).len();
        Ok(Value::new(
            ty,
            self.component(element, component)?
                .iter()
                .map(|cells| cells.repeated(rank))
                .collect(),
            span,
        ))
    }

    pub fn component(&mut self, expression: &'a Expression, ty: TypeId) -> Checked<Vec<Cells>> {
        let value = self.typed(expression, ty)?;
        Ok(self.fitted(value, ty)?.strands)
    }

    fn record_aggregate(
        &mut self,
        parts: &'a [Association],
        ty: TypeId,
        span: Span,
    ) -> Checked<Value> {
        let fields = self.types.fields(ty).unwrap_or_default();
        let mut given: Vec<Option<&Expression>> = vec![None; fields.len()];
        for (place, Association { choices, value, .. }) in parts.iter().enumerate() {
            let numbers = match choices.as_slice() {
                [] => vec![place],
                [only] if only.is_others() => (0..fields.len())
                    .filter(|&number| given[number].is_none())
                    .collect(),
                _ => choices
                    .iter()
                    .map(|choice| self.field_choice(ty, choice))
                    .collect::<Checked<_>>()?,
            };
            for number in numbers {
                if given
                    .get_mut(number)
                    .is_none_or(|slot| slot.replace(value).is_some())
                {
                    return reject("type", value.span, "no component is left for this value");
                }
            }
        }
        let mut strands = Vec::new();
        for (field, value) in fields.iter().zip(given) {
            match (value, &field.default) {
                (Some(value), Some(default)) if matches!(*value.kind, ExpressionKind::Default) => {
                    strands.extend(default.strands.clone());
                }
                (Some(value), _) => strands.extend(self.component(value, field.ty)?),
                (None, _) => {
                    return reject(
                        "type",
                        span,
                        format!("this aggregate gives no value for `{}`", field.name),
                    );
                }
            }
        }
        Ok(Value::new(ty, strands, span))
    }

    pub fn field_choice(&self, record: TypeId, choice: &Expression) -> Checked<usize> {
        match choice.as_name() {
            Some(name) => self.field_number(record, name),
            None => unsupported("a choice that is not the name of a component", choice.span),
        }
    }

    /// The part of an aggregate from the dimension `depth` on.
    fn rows(&mut self, expression: &'a Expression, array: &Array, depth: usize) -> Checked<Rows> {
        let span = expression.span;
        if depth == array.indices.len() {
            return Ok(Rows {
                bounds: Vec::new(),
                strands: self.component(expression, array.component)?,
            });
        }
        let (bounds, runs) = match &*expression.kind {
            ExpressionKind::String(text) if depth + 1 == array.indices.len() => {
                let mut cells = Vec::new();
                for character in text.chars() {
                    let value = self.character(character, Some(array.component), span)?;
                    self.expect(&value, array.component)?;
                    cells.push(Rows {
                        bounds: Vec::new(),
                        strands: vec![self.fitted(value, array.component)?.strands[0].repeated(1)],
                    });
                }
                self.in_order(cells, None, array, depth, span)?
            }
            ExpressionKind::Bracketed(only) if !self.is_spark() => {
                let Rows { bounds, strands } = self.rows(only, array, depth + 1)?;
                let cells = vec![Rows {
                    bounds,
                    strands: strands.iter().map(|cells| cells.repeated(1)).collect(),
                }];
                self.in_order(cells, None, array, depth, span)?
            }
            ExpressionKind::Aggregate(parts) if !parts.is_empty() => {
                self.runs(parts, array, depth, span)?
            }
            _ => return reject("type", span, "expected an aggregate for the next dimension"),
        };
        let inner = runs
            .first()
            .map(|(_, rows)| rows.bounds.clone())
            .unwrap_or_default();
        for (_, rows) in runs.iter().skip(1) {
            self.require(
                Kind::Range,
                all(inner.iter().zip(&rows.bounds).map(|(a, b)| a.same(b)), span),
                span,
            );
        }
        let filler = self.types.core(array.component).range.clamp(0.into());
        let runs = Rc::new(runs);
        let strands = (0..self.types.width(array.component)).map(|strand| {
            let (runs, filler) = (runs.clone(), Term::number(filler.clone(), span));
            Cells::new(move |indices| {
                if runs.is_empty() {
                    filler.clone()
                } else {
                    search(&runs, strand, indices)
                }
            })
        });
        Ok(Rows {
            bounds: [vec![bounds], inner].concat(),
            strands: strands.collect(),
        })
    }

    fn runs(
        &mut self,
        parts: &'a [Association],
        array: &Array,
        depth: usize,
        span: Span,
    ) -> Checked<(Interval, Runs)> {
        let (parts, others) = match (parts.split_last(), &array.bounds) {
            (Some((last, parts)), bounds) if matches!(&last.choices[..], [only] if only.is_others()) =>
            {
                let Some(bounds) = bounds.as_ref().map(|bounds| bounds[depth].clone()) else {
                    return reject(
                        "type",
                        last.choices[0].span,
                        "nothing here tells the bounds that `others` should fill",
                    );
                };
                let rows = self.run(last, &bounds, array, depth)?;
                (parts, Some((bounds, rows)))
            }
            _ => (parts, None),
        };
        if parts.iter().all(|part| part.choices.is_empty()) {
            let cells = parts.iter().map(|part| {
                self.run(
                    part,
                    &Interval::single(&Term::number(0, span)),
                    array,
                    depth,
                )
            });
            let cells = cells.collect::<Checked<_>>()?;
            return self.in_order(cells, others, array, depth, span);
        }
        self.by_choices(parts, others, array, depth, span)
    }

    /// The cells of one association. GNAT makes some checks of its value even if it has no cells.
    fn run(
        &mut self,
        part: &'a Association,
        indices: &Interval,
        array: &Array,
        depth: usize,
    ) -> Checked<Rows> {
        let Some(name) = &part.index else {
            let rows = self.rows(&part.value, array, depth + 1)?;
            return Ok(Rows {
                strands: rows.strands.iter().map(|cells| cells.repeated(1)).collect(),
                ..rows
            });
        };
        let (binder, lowered) = self.binding(&name.text, name.span, |this, index| {
            let index = Value::scalar(array.indices[depth], index);
            this.with_value(name, index, "an index", |this| {
                this.isolated(|this| this.rows(&part.value, array, depth + 1))
            })
        });
        let ((commands, rows), Interval { low, high }) = (lowered?, indices);
        if !rows.bounds.iter().all(|bound| bound.numbers().is_some()) {
            return unsupported(
                "an iterated association whose rows have no static bounds",
                part.value.span,
            );
        }
        let each = |check| {
            FormulaKind::Ranged(
                Quantifier::All,
                binder.clone(),
                low.clone(),
                high.clone(),
                check,
            )
        };
        self.require_for_all(&commands, |check| Formula::new(each(check), name.span))?;
        let strands = rows.strands.into_iter().map(|cells| {
            let binder = binder.clone();
            Cells::new(move |indices| {
                // An index may use the binder's name for another variable, so all go in at once.
                let holes =
                    (1..indices.len()).map(|place| Binder::from(format!("{binder}'{place}")));
                let values: Vec<_> = std::iter::once(binder.clone())
                    .chain(holes)
                    .zip(indices.iter().cloned())
                    .collect();
                let holes: Vec<_> = values[1..]
                    .iter()
                    .map(|(hole, index)| Term::bound(hole.clone(), index.span))
                    .collect();
                cells.at(&holes).instantiated(&values)
            })
        });
        Ok(Rows {
            bounds: rows.bounds,
            strands: strands.collect(),
        })
    }

    fn in_order(
        &mut self,
        cells: Vec<Rows>,
        others: Option<(Interval, Rows)>,
        array: &Array,
        depth: usize,
        span: Span,
    ) -> Checked<(Interval, Runs)> {
        let wanted = array.bounds.as_ref().map(|bounds| &bounds[depth]);
        let low = match wanted {
            Some(bounds) => bounds.low.clone(),
            None => self.whole_range(array.indices[depth], span)?.interval.low,
        };
        let count = Term::number(cells.len(), span);
        let written = Interval {
            high: plus(&low, cells.len() as i64 - 1),
            low: low.clone(),
        };
        let how = if others.is_some() {
            Comparison::Le
        } else {
            Comparison::Eq
        };
        match wanted.map(|bounds| (compare(&count, how, &bounds.length()), bounds.length())) {
            Some((fits, length)) if !self.is_spark() && fits == Formula::truth(false, span) => {
                let (have, want) = (
                    counted(cells.len(), "value", "values"),
                    length.as_number().cloned().unwrap_or_default(),
                );
                return reject(
                    "type",
                    span,
                    format!("this aggregate has {have}, and the array has {want}"),
                );
            }
            Some((fits, _)) if !cells.is_empty() || others.is_none() => {
                self.require(Kind::Range, fits, span)
            }
            Some(_) => {}
            None => drop(self.require_inside(&written, array.indices[depth], span)),
        }
        if cells.is_empty() && others.is_none() {
            // An empty string ends before its first index, so the base type needs a value there.
            let last = self.confined(
                Kind::Range,
                self.types.core_base(array.indices[depth]),
                written.high.clone(),
            );
            self.evaluated(&last.placed(span));
        }
        let mut runs: Runs = cells
            .into_iter()
            .enumerate()
            .map(|(place, rows)| (plus(&low, place), rows))
            .collect();
        let Some((bounds, rows)) = others else {
            return Ok((written, runs));
        };
        runs.push((bounds.high.clone(), rows));
        Ok((bounds, runs))
    }

    fn by_choices(
        &mut self,
        parts: &'a [Association],
        others: Option<(Interval, Rows)>,
        array: &Array,
        depth: usize,
        span: Span,
    ) -> Checked<(Interval, Runs)> {
        let index = array.indices[depth];
        let (mut limits, mut chosen) = (Vec::new(), Vec::new());
        for part in parts {
            if part.choices.is_empty() {
                return reject(
                    "type",
                    part.value.span,
                    "an aggregate cannot mix named and positional values",
                );
            }
            for choice in &part.choices {
                let interval = self.choice(choice, index)?;
                let interval = self.require_inside(&interval, index, choice.span);
                let rows = self.run(part, &interval, array, depth)?;
                match interval.numbers() {
                    _ if others.is_none() && parts.len() == 1 && part.choices.len() == 1 => {
                        return Ok((interval.clone(), vec![(interval.high, rows)]));
                    }
                    Some((low, high)) if low > high => continue,
                    Some((low, high)) => limits.push((low.clone(), high.clone(), choice.span)),
                    None => {
                        return reject(
                            "static",
                            choice.span,
                            "among several choices, each must be static",
                        );
                    }
                }
                others.iter().for_each(|(bounds, _)| {
                    self.require(Kind::Range, bounds.includes(&interval), choice.span)
                });
                chosen.push((interval, rows));
            }
        }
        self.disjoint(&mut limits)?;
        chosen.sort_by(|(a, _), (b, _)| a.low.as_number().cmp(&b.low.as_number()));
        let lowest = chosen.first().map(|(interval, _)| interval.low.clone());
        let mut runs = Runs::new();
        for (interval, rows) in chosen {
            let before = plus(&interval.low, -1);
            match &others {
                _ if runs.last().is_some_and(|(last, _)| *last == before) => {}
                Some((bounds, _)) if bounds.low == interval.low => {}
                Some((_, rest)) => runs.push((
                    before,
                    Rows {
                        bounds: rest.bounds.clone(),
                        strands: rest.strands.clone(),
                    },
                )),
                None if runs.is_empty() => {}
                None => return reject("type", span, "the choices of this aggregate leave a gap"),
            }
            runs.push((interval.high, rows));
        }
        match (
            others,
            lowest.zip(runs.last().map(|(high, _)| high.clone())),
        ) {
            (Some((bounds, rest)), _) => {
                runs.push((bounds.high.clone(), rest));
                Ok((bounds, runs))
            }
            (None, Some((low, high))) => Ok((Interval { low, high }, runs)),
            (None, None) => reject("type", span, "an empty choice must be the only one"),
        }
    }
}

/// A balanced choice among the runs.
fn search(runs: &[(Term, Rows)], strand: usize, indices: &[Term]) -> Term {
    let (lower, upper) = runs.split_at(runs.len() / 2);
    match lower.last() {
        None => upper[0].1.strands[strand].at(indices),
        Some((last, _)) => choose(
            &compare(&indices[0], Comparison::Le, last),
            || search(lower, strand, indices),
            || search(upper, strand, indices),
        ),
    }
}

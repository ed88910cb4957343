//! Aggregates and string literals.

use super::arrays::by_runs;
use super::value::{Cells, Value};
use super::{Flattener, unsupported};
use crate::ir::{Binder, Comparison, Formula, FormulaKind, Kind, Quantifier, Term};
use crate::lang::ada::terms::{Interval, all, compare, plus};
use crate::lang::ada::typed::{
    Aggregate, Association, Check, Constraint, Expression, ExpressionKind, Rule, TypeId,
};
use crate::lang::shared::Checked;
use crate::source::Span;

/// An array, one of its rows, or one of its elements.
#[derive(Clone)]
struct Rows {
    bounds: Vec<Interval>,
    strands: Vec<Cells>,
}

impl Rows {
    /// The same at every index of one more dimension.
    fn repeated(self) -> Rows {
        Rows {
            strands: self.strands.iter().map(|cells| cells.repeated(1)).collect(),
            ..self
        }
    }
}

/// Rows in ascending order, each up to its last index. The last run takes all that is left.
type Runs = Vec<(Term, Rows)>;

/// One dimension of an aggregate.
struct Level<'a> {
    aggregate: &'a Aggregate,
    index: TypeId,
    /// Whether its values are elements, and not rows.
    is_last: bool,
    /// The bounds that its context gives.
    wanted: Option<Interval>,
    check: Option<Check>,
    span: Span,
}

impl Flattener<'_> {
    pub(super) fn record_aggregate(
        &mut self,
        node: &Expression,
        components: &[Expression],
    ) -> Checked<Value> {
        let mut strands = Vec::new();
        for component in components {
            strands.extend(self.settled(component)?.strands);
        }
        Ok(Value::new(node.ty, Vec::new(), strands, node.span))
    }

    pub(super) fn array_aggregate(&mut self, node: &Expression) -> Checked<Value> {
        let Rows { bounds, strands } = self.rows(node)?;
        Ok(Value::new(node.ty, bounds, strands, node.span))
    }

    fn rows(&mut self, node: &Expression) -> Checked<Rows> {
        let (array, span) = (self.array(node.ty, node.span)?, node.span);
        let ExpressionKind::Array(aggregate) = &*node.kind else {
            return self.value(node).and_then(|_| unsupported("this row", span));
        };
        let wanted = match aggregate.constraint {
            None => Vec::new(),
            Some(Constraint::Subtype(ty)) => self.subtypes.bounds(ty, span)?,
            Some(Constraint::Target) => self.frame.target.clone(),
        };
        let level = Level {
            aggregate,
            index: array.indices[aggregate.dimension],
            is_last: aggregate.dimension + 1 == array.indices.len(),
            wanted: wanted.get(aggregate.dimension).cloned(),
            check: node.check(Rule::Choices),
            span,
        };
        let others = match (&aggregate.others, &level.wanted) {
            (Some(others), Some(bounds)) => {
                Some((bounds.clone(), self.run(&level, others, bounds)?))
            }
            (Some(_), None) => return unsupported("`others` where nothing gives bounds", span),
            (None, _) => None,
        };
        let (bounds, runs) = match aggregate.named.is_empty() {
            true => self.by_position(&level, others)?,
            false => self.by_choices(&level, others)?,
        };
        let inner = runs
            .first()
            .map(|(_, it)| it.bounds.clone())
            .unwrap_or_default();
        for (_, rows) in &runs {
            let same = inner.iter().zip(&rows.bounds).filter(|(a, b)| a != b);
            let same = all(same.map(|(a, b)| a.same(b)), span);
            self.code.check(level.check, Kind::Range, same, span);
        }
        let strands = match runs.is_empty() {
            true => self.fillers(array.component, span)?,
            false => (0..self.subtypes.width(array.component))
                .map(|it| strand(&runs, it))
                .collect(),
        };
        let bounds = [vec![bounds], inner].concat();
        Ok(Rows { bounds, strands })
    }

    /// Cells for an array that has none. They are never read, and yet lie in their type.
    fn fillers(&self, component: TypeId, span: Span) -> Checked<Vec<Cells>> {
        let bounds = self.subtypes.bounds(component, span)?;
        let strands = self.subtypes.strands(component, &bounds, span)?.into_iter();
        let filler = |cell| {
            let value = self.subtypes.extent(cell, span)?.range.clamp(0.into());
            Ok(Cells::scalar(Term::number(value, span)))
        };
        strands.map(|strand| filler(strand.cell)).collect()
    }

    fn row(&mut self, level: &Level, value: &Expression) -> Checked<Rows> {
        if !level.is_last {
            return self.rows(value);
        }
        Ok(Rows {
            bounds: Vec::new(),
            strands: self.settled(value)?.strands,
        })
    }

    /// The cells of one association. GNAT makes some checks of its value even if it has no cells.
    fn run(&mut self, level: &Level, part: &Association, indices: &Interval) -> Checked<Rows> {
        let Some(index) = part.index else {
            return Ok(self.row(level, &part.value)?.repeated());
        };
        let span = self.tree[index].name.span;
        let (binder, (commands, rows)) =
            self.under_binder(index, None, |this| this.row(level, &part.value))?;
        if rows.bounds.iter().any(|bound| bound.numbers().is_none()) {
            let what = "an iterated association whose rows have no static bounds";
            return unsupported(what, part.value.span);
        }
        self.require_for_all(&commands, |check| {
            let Interval { low, high } = indices.clone();
            let each = FormulaKind::Ranged(Quantifier::All, binder.clone(), low, high, check);
            Formula::new(each, span)
        })?;
        Ok(Rows {
            strands: rows
                .strands
                .iter()
                .map(|it| abstracted(it, &binder))
                .collect(),
            ..rows
        })
    }

    fn by_position(
        &mut self,
        level: &Level,
        others: Option<(Interval, Rows)>,
    ) -> Checked<(Interval, Runs)> {
        let (values, span) = (&level.aggregate.positional, level.span);
        let low = match &level.wanted {
            Some(bounds) => bounds.low.clone(),
            None => self.subtypes.interval(level.index, span)?.low,
        };
        let mut runs = Runs::new();
        for (place, value) in values.iter().enumerate() {
            runs.push((plus(&low, place), self.row(level, value)?.repeated()));
        }
        let count = Term::number(values.len(), span);
        let written = Interval {
            high: plus(&low, values.len() as i64 - 1),
            low,
        };
        if let Some((bounds, rest)) = others {
            let fits = match values.is_empty() {
                true => Formula::truth(true, span),
                false => compare(&count, Comparison::Le, &bounds.length()),
            };
            self.code.check(level.check, Kind::Range, fits, span);
            runs.push((bounds.high.clone(), rest));
            return Ok((bounds, runs));
        }
        match &level.wanted {
            Some(bounds) => {
                let fits = compare(&count, Comparison::Eq, &bounds.length());
                self.code.check(level.check, Kind::Range, fits, span);
            }
            None => drop(self.require_inside(level.check, &written, level.index, span)?),
        }
        if values.is_empty() {
            // An empty string ends before its first index, so the base type needs a value there.
            let (base, last) = (self.subtypes.base(level.index), written.high.clone());
            let last = self.confined(level.check, Kind::Range, base, last.placed(span));
            self.code.evaluated(&last);
        }
        Ok((written, runs))
    }

    fn by_choices(
        &mut self,
        level: &Level,
        others: Option<(Interval, Rows)>,
    ) -> Checked<(Interval, Runs)> {
        let mut chosen = Vec::new();
        for part in &level.aggregate.named {
            for choice in &part.choices {
                let interval = self.interval(choice)?;
                let interval =
                    self.require_inside(level.check, &interval, level.index, choice.span)?;
                let rows = self.run(level, part, &interval)?;
                if let Some((bounds, _)) = &others {
                    let inside = bounds.includes(&interval);
                    self.code
                        .check(level.check, Kind::Range, inside, choice.span);
                }
                chosen.push((interval, rows));
            }
        }
        if let ([(interval, rows)], None) = (&chosen[..], &others) {
            return Ok((
                interval.clone(),
                vec![(interval.high.clone(), rows.clone())],
            ));
        }
        if chosen
            .iter()
            .any(|(interval, _)| interval.numbers().is_none())
        {
            return unsupported("among several choices, one that is not static", level.span);
        }
        chosen.retain(|(interval, _)| interval.low.as_number() <= interval.high.as_number());
        chosen.sort_by(|(a, _), (b, _)| a.low.as_number().cmp(&b.low.as_number()));
        match (others, chosen.first().zip(chosen.last())) {
            (Some((bounds, rest)), _) => {
                Ok((bounds.clone(), with_gaps_filled(chosen, &bounds, rest)))
            }
            (None, Some(((first, _), (last, _)))) => {
                let bounds = Interval {
                    low: first.low.clone(),
                    high: last.high.clone(),
                };
                Ok((
                    bounds,
                    chosen
                        .into_iter()
                        .map(|(it, rows)| (it.high, rows))
                        .collect(),
                ))
            }
            (None, None) => unsupported("an aggregate of several empty choices", level.span),
        }
    }
}

fn with_gaps_filled(chosen: Vec<(Interval, Rows)>, bounds: &Interval, rest: Rows) -> Runs {
    let mut runs = Runs::new();
    for (interval, rows) in chosen {
        let before = plus(&interval.low, -1);
        if bounds.low != interval.low && runs.last().is_none_or(|(last, _)| *last != before) {
            runs.push((before, rest.clone()));
        }
        runs.push((interval.high, rows));
    }
    runs.push((bounds.high.clone(), rest));
    runs
}

fn strand(runs: &Runs, strand: usize) -> Cells {
    let own = |(last, rows): &(Term, Rows)| (last.clone(), rows.strands[strand].clone());
    let runs: Vec<_> = runs.iter().map(own).collect();
    Cells::new(move |indices| by_runs(&runs, indices))
}

/// Cells with one more leading index, which takes the place of `binder`.
fn abstracted(cells: &Cells, binder: &Binder) -> Cells {
    let (cells, binder) = (cells.clone(), binder.clone());
    Cells::new(move |indices| {
        // An index may use the binder's name for another variable, so all go in at once.
        let holes = (1..indices.len()).map(|place| Binder::from(format!("{binder}'{place}")));
        let names = [binder.clone()].into_iter().chain(holes);
        let values: Vec<_> = names.zip(indices.iter().cloned()).collect();
        let holes = values[1..]
            .iter()
            .map(|(hole, index)| Term::bound(hole.clone(), index.span));
        cells.at(&holes.collect::<Vec<_>>()).instantiated(&values)
    })
}

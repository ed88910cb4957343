//! The cells of arrays that are made of other arrays. All indices here have been checked.

use super::value::Cells;
use crate::ir::{Comparison, Term};
use crate::lang::ada::terms::{Interval, add, all, any, choose, compare, plus, subtract};
use crate::source::Span;

/// The cells of an array with the bounds `from`, indexed as if they were `to`.
pub fn shifted(strands: &[Cells], from: &[Interval], to: &[Interval]) -> Vec<Cells> {
    let offset = |(from, to): (&Interval, &Interval)| subtract(&from.low, &to.low);
    let offsets: Vec<Term> = from.iter().zip(to).map(offset).collect();
    strands
        .iter()
        .map(|cells| moved(cells, offsets.clone()))
        .collect()
}

/// The cells that lie so far on in each of the leading dimensions.
fn moved(cells: &Cells, offsets: Vec<Term>) -> Cells {
    let cells = cells.clone();
    Cells::new(move |indices| {
        let leading = indices
            .iter()
            .zip(&offsets)
            .map(|(index, by)| add(index, by));
        let rest = indices[offsets.len()..].iter().cloned();
        cells.at(&leading.chain(rest).collect::<Vec<_>>())
    })
}

/// The bounds and cells of `left & right`. It starts at `low`, unless `left` is empty: then it is
/// `right` with its bounds.
pub fn joined(
    (a, left): (&Interval, &[Cells]),
    (b, right): (&Interval, &[Cells]),
    low: &Term,
) -> (Interval, Vec<Cells>) {
    let pick =
        |both: &Term, alone: &Term| choose(&a.not_empty(), || both.clone(), || alone.clone());
    let middle = add(low, &a.length());
    let bounds = Interval {
        low: pick(low, &b.low),
        high: pick(&plus(&add(&middle, &b.length()), -1), &b.high),
    };
    let middle = pick(&middle, &b.low);
    let strands = left.iter().zip(right).map(|(left, right)| {
        let left = moved(left, vec![subtract(&a.low, low)]);
        let right = moved(right, vec![subtract(&b.low, &middle)]);
        let middle = middle.clone();
        Cells::new(move |indices| {
            let is_left = compare(&indices[0], Comparison::Lt, &middle);
            choose(&is_left, || left.at(indices), || right.at(indices))
        })
    });
    (bounds, strands.collect())
}

/// `old`, with `new` as every element in the areas. An area has an interval for each dimension.
pub fn overwritten(old: &Cells, areas: &[Vec<Interval>], new: &Cells, span: Span) -> Cells {
    let (old, areas, new) = (old.clone(), areas.to_vec(), new.clone());
    Cells::new(move |indices| {
        let holds = |area: &Vec<Interval>| {
            let each = area.iter().zip(indices);
            all(each.map(|(part, index)| part.contains(index)), span)
        };
        let inner = &indices[areas[0].len()..];
        choose(
            &any(areas.iter().map(holds), span),
            || new.at(inner),
            || old.at(indices),
        )
    })
}

/// Cells that come in ascending runs, each up to its last index. The last run takes all that is
/// left. The choice among them is balanced, so that a long table is not deep.
pub fn by_runs(runs: &[(Term, Cells)], indices: &[Term]) -> Term {
    let (lower, upper) = runs.split_at(runs.len() / 2);
    match lower.last() {
        None => upper[0].1.at(indices),
        Some((last, _)) => choose(
            &compare(&indices[0], Comparison::Le, last),
            || by_runs(lower, indices),
            || by_runs(upper, indices),
        ),
    }
}

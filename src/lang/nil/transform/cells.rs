//! The two variables that stand for each element of an array.

use super::builder::{Builder, compare, literal, variable};
use crate::ir::flowchart::{Assertion, Declaration, Flowchart, Number, NumberKind};
use crate::ir::{Comparison, VariableId};
use crate::lang::shared::{Checked, reject};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::collections::HashMap;

const MOST_CELLS: usize = 1024;

pub struct Cell {
    position: Vec<BigInt>,
    /// Means nothing while the element is indefinite.
    pub value: VariableId,
    /// 1 when the element is definite, and else 0.
    pub flag: VariableId,
}

pub struct Cells<'a> {
    source: &'a Flowchart,
    of: HashMap<VariableId, Vec<Cell>>,
}

impl<'a> Cells<'a> {
    /// Declares `a_1_2` and `a_1_2_defined` for `a[1, 2]`.
    pub fn unfold(source: &'a Flowchart, out: &mut Builder) -> Checked<Cells<'a>> {
        let (mut of, mut room) = (HashMap::new(), MOST_CELLS);
        for array in source
            .variables()
            .filter(|&id| !source[id].bounds.is_empty())
        {
            let Declaration {
                name,
                bounds,
                top,
                span,
            } = &source[array];
            let count = bounds
                .iter()
                .map(|bound| bound + 1u8)
                .product::<BigInt>()
                .to_usize();
            let Some(left) = count.and_then(|count| room.checked_sub(count)) else {
                return reject(
                    "limit",
                    *span,
                    format!("the arrays have more than {MOST_CELLS} elements to unfold"),
                );
            };
            room = left;
            let mut cells = Vec::new();
            for position in positions(bounds) {
                let stem = position
                    .iter()
                    .fold(name.clone(), |stem, index| format!("{stem}_{index}"));
                let mut value = out.declare(&stem, Vec::new(), top.clone(), *span);
                if cells.is_empty() {
                    // The first takes the array's place, so that no other declaration moves.
                    out.chart.declarations.swap_remove(array.0);
                    value = array;
                }
                let flag = out.declare(&format!("{stem}_defined"), Vec::new(), 1.into(), *span);
                cells.push(Cell {
                    position,
                    value,
                    flag,
                });
            }
            of.insert(array, cells);
        }
        Ok(Cells { source, of })
    }

    /// The cells that `indices` may denote, each with what must hold for that. The indices have no
    /// element in them.
    pub fn candidates(
        &self,
        array: VariableId,
        indices: &[Number],
    ) -> Vec<(&Cell, Vec<Assertion>)> {
        let may_be = |(index, at): (&Number, &BigInt)| match index.kind() {
            NumberKind::Literal(value) => value == at,
            NumberKind::Element(id, _) => self
                .source
                .declarations
                .get(id.0)
                .is_none_or(|known| *at <= known.top),
            _ => true,
        };
        let equations = |cell: &Cell| {
            let open = indices
                .iter()
                .zip(&cell.position)
                .filter(|(index, _)| !matches!(index.kind(), NumberKind::Literal(_)));
            open.map(|(index, at)| compare(index.clone(), Comparison::Eq, literal(at.clone())))
                .collect()
        };
        let possible = self.of[&array]
            .iter()
            .filter(|cell| indices.iter().zip(&cell.position).all(may_be));
        possible.map(|cell| (cell, equations(cell))).collect()
    }
}

pub fn is_set(flag: VariableId) -> Assertion {
    compare(variable(flag), Comparison::Eq, literal(1))
}

/// In lexicographic order.
fn positions(bounds: &[BigInt]) -> Vec<Vec<BigInt>> {
    bounds.iter().fold(vec![Vec::new()], |prefixes, bound| {
        let indices = || {
            std::iter::successors(Some(BigInt::ZERO), |index| {
                (index < bound).then(|| index + 1u8)
            })
        };
        prefixes
            .iter()
            .flat_map(|prefix| indices().map(|index| [&prefix[..], &[index]].concat()))
            .collect()
    })
}

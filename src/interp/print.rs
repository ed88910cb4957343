//! Values as `--set` takes them.

use super::{Extent, Scope, Value, extents};
use crate::ir::{Literals, Moment, Program, Symbol, Type, VariableId};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// An array of more cells than this is written as its exceptions and `others`.
const MOST_LISTED: u64 = 10_000;

/// What `symbol` holds in `scope`.
pub fn show_variable(program: &Program, scope: &dyn Scope, symbol: Symbol) -> String {
    let ty = &program[symbol.variable].ty;
    let held = |id: VariableId| {
        scope
            .get(id.at(symbol.moment))
            .or_else(|| scope.get(id.at(Moment::START)))
    };
    show(
        ty,
        &extents(program, ty, held),
        scope.get(symbol).unwrap_or(&Value::blank(ty)),
    )
}

pub(super) fn show(ty: &Type, extents: &[Extent], value: &Value) -> String {
    let exceptions = match value {
        Value::Array(array) if Extent::volume(extents) > MOST_LISTED => {
            let inside = |at: &&[BigInt]| {
                at.iter()
                    .zip(extents)
                    .all(|(index, extent)| extent.contains(index))
            };
            let exceptions: Vec<&[BigInt]> = array.exceptions().filter(inside).collect();
            // Where most cells differ, listing them all is the shorter.
            (exceptions.len() as u64 * 2 < Extent::volume(extents))
                .then_some((exceptions, array.others()))
        }
        _ => None,
    };
    match exceptions {
        Some((exceptions, others)) => sparse(ty, value, &exceptions, others, 0),
        None => listed(ty, extents, value, &mut Vec::new()),
    }
}

pub fn show_scalar(literals: &Literals, value: &BigInt) -> String {
    let literal = match literals {
        Literals::Numbers => None,
        Literals::Partial(most) => (*value < BigInt::ZERO || value > most).then(|| "?".to_owned()),
        Literals::Enumeration(names) => {
            value.to_usize().and_then(|place| names.get(place)).cloned()
        }
        Literals::Characters => Some(match value.to_u8() {
            Some(code @ (b' '..=b'~' | 0xa1..=0xac | 0xae..=0xff)) => {
                format!("'{}'", char::from(code))
            }
            _ => format!("Character'Val({value})"),
        }),
    };
    literal.unwrap_or_else(|| value.to_string())
}

/// The part of the array whose indices start with `prefix`.
fn listed(ty: &Type, extents: &[Extent], value: &Value, prefix: &mut Vec<BigInt>) -> String {
    let Some(extent) = extents.get(prefix.len()) else {
        return show_scalar(&ty.cell.literals, value.cell(prefix));
    };
    if Extent::volume(extents) == 0 {
        return "()".to_owned();
    }
    let part = |index| {
        prefix.push(index);
        let text = listed(ty, extents, value, prefix);
        prefix.pop();
        text
    };
    format!(
        "({})",
        extent.indices().map(part).collect::<Vec<_>>().join(", ")
    )
}

/// The part of the array that holds `exceptions`, which agree on the indices before `dimension`.
fn sparse(
    ty: &Type,
    value: &Value,
    exceptions: &[&[BigInt]],
    others: &BigInt,
    dimension: usize,
) -> String {
    let Some(literals) = ty
        .dimensions
        .get(dimension)
        .map(|dimension| &dimension.literals)
    else {
        return show_scalar(
            &ty.cell.literals,
            exceptions.first().map_or(others, |at| value.cell(at)),
        );
    };
    let inner = |exceptions| sparse(ty, value, exceptions, others, dimension + 1);
    let rows = exceptions.chunk_by(|a, b| a[dimension] == b[dimension]);
    let named: String = rows
        .map(|row| {
            format!(
                "{} => {}, ",
                show_scalar(literals, &row[0][dimension]),
                inner(row)
            )
        })
        .collect();
    format!("({named}others => {})", inner(&[]))
}

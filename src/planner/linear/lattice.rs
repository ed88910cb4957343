//! Sums of unknowns that some constraints confine, and that are therefore worth a case split.
//!
//! From `x = 256 * q + 255` and `x = 256 * h + l` with `0 <= l <= 254`, no single unknown is
//! confined, but `h - q` must lie strictly between 0 and 1. Euclid's algorithm on the coefficients
//! finds such sums, as it does in the Omega test.

use super::{Monomial, Polynomial};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::BTreeSet;

/// An integer unknown, which is a sum of the original ones, and its coefficient in each constraint.
struct Column {
    sum: Polynomial,
    coefficients: Vec<BigInt>,
}

/// Each argument is a list of sums, whose constants do not matter: those that equations fix,
/// those that stand at their bound in a fractional solution, and those that do not.
pub fn confined_sums([equations, tight, loose]: &[Vec<Polynomial>; 3]) -> Vec<Polynomial> {
    let rows = || equations.iter().chain(tight).chain(loose);
    let (equations, tight) = (equations.len(), equations.len() + tight.len());
    let unknowns = rows().flat_map(Polynomial::variable_terms);
    let unknowns: BTreeSet<&Monomial> = unknowns.map(|(monomial, _)| monomial).collect();
    let column = |unknown: &Monomial| {
        let coefficient = |row: &Polynomial| {
            let found = row.variable_terms().find(|(other, _)| *other == unknown);
            found.map_or(BigInt::ZERO, |(_, coefficient)| coefficient.clone())
        };
        Column {
            sum: Polynomial::monomial(unknown.clone()),
            coefficients: rows().map(coefficient).collect(),
        }
    };
    let mut free: Vec<Column> = unknowns.into_iter().map(column).collect();
    let mut sums = Vec::from_iter((0..equations).filter_map(|row| fix(&mut free, row)));
    sums.extend((equations..rows().count()).filter_map(|row| multiple(&free, row)));
    sums.extend((equations..tight).filter_map(|row| fix(&mut free, row)));
    sums
}

/// Changes the unknowns until only one is left in `row`, and takes that one out.
fn fix(free: &mut Vec<Column>, row: usize) -> Option<Polynomial> {
    loop {
        let present = (0..free.len()).filter(|&place| !free[place].coefficients[row].is_zero());
        let least = present.min_by_key(|&place| free[place].coefficients[row].magnitude())?;
        let mut pivot = free.remove(least);
        for other in free.iter_mut() {
            let times = &other.coefficients[row] / &pivot.coefficients[row];
            let added = other.sum.times(&Polynomial::constant(times.clone()));
            pivot.sum = pivot.sum.plus(&added);
            for (own, pivots) in other.coefficients.iter_mut().zip(&pivot.coefficients) {
                *own -= &times * pivots;
            }
        }
        if free.iter().all(|other| other.coefficients[row].is_zero()) {
            return Some(pivot.sum);
        }
        free.push(pivot);
    }
}

/// The sum of which `row` is a proper multiple, once the equations are solved.
fn multiple(free: &[Column], row: usize) -> Option<Polynomial> {
    let coefficients = free.iter().map(|column| &column.coefficients[row]);
    let common = coefficients.fold(BigInt::ZERO, |common, next| common.gcd(next));
    let add = |sum: Polynomial, column: &Column| {
        let share = Polynomial::constant(&column.coefficients[row] / &common);
        sum.plus(&column.sum.times(&share))
    };
    (common > BigInt::one()).then(|| free.iter().fold(Polynomial::default(), add))
}

//! Which laws to cite for which operator.

use super::instances::is_closed;
use super::{Means, Problem};
use crate::ir::{Binary, Formula, Node, Term, TermKind, Unary};
use crate::planner::linear::{Atom, Body};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::collections::BTreeSet;

/// A power is compared with constant powers up to this one.
const HIGHEST_EXPONENT: u8 = 128;

impl Problem<'_> {
    pub(super) fn explain_operator(&mut self, atom: Atom, round: u8) {
        let (term, age) = (self.table.atoms[atom].clone(), self.descriptions[atom].age);
        let (operator, a, b) = match term.kind() {
            TermKind::Binary(operator, a, b) => (operator, a, b),
            TermKind::Unary(Unary::Abs, a) => {
                return ["abs_bounds", "abs_cases"]
                    .into_iter()
                    .for_each(|law| self.law(law, [a], age));
            }
            _ => return,
        };
        let constant = self.descriptions[atom]
            .arguments
            .last()
            .and_then(|divisor| divisor.as_constant());
        let laws: &[&str] = match (operator, constant.as_ref().map(Signed::is_positive)) {
            (Binary::Min, _) => &["min_bounds", "min_cases"],
            (Binary::Max, _) => &["max_bounds", "max_cases"],
            (Binary::Div | Binary::Mod, Some(true)) => &["floored", "floored_small"],
            (Binary::Div | Binary::Mod, Some(false)) => &["floored_by_negative"],
            (Binary::Div | Binary::Mod, None) => &[
                "floored",
                "floored_by_negative",
                "floored_size",
                "floored_small",
                "floored_once",
            ],
            (Binary::Quot | Binary::Rem, Some(true)) => &["truncated", "truncated_negative"],
            (Binary::Quot | Binary::Rem, Some(false)) => &["truncated_by_negative"],
            (Binary::Quot | Binary::Rem, None) => &[
                "truncated",
                "truncated_negative",
                "truncated_by_negative",
                "truncated_size",
                "truncated_as_floored",
            ],
            (Binary::Power, _) => &[
                "power_zero",
                "power_positive",
                "power_natural",
                "power_grows",
            ],
            (Binary::BitAnd, _) => &["and_bounds", "and_commutes", "and_same"],
            (Binary::BitOr, _) => &["or_from_and"],
            (Binary::BitXor, _) => &["xor_from_and"],
            (Binary::Add | Binary::Subtract | Binary::Multiply, _) => &[],
        };
        laws.iter().for_each(|law| self.law(law, [a, b], age));
        match operator {
            Binary::Power if age <= round => self.explain_power(atom, [a, b], round),
            Binary::BitAnd => constant
                .filter(Signed::is_positive)
                .into_iter()
                .for_each(|mask| self.mask([a, b], &mask, age)),
            Binary::BitOr | Binary::BitXor => {
                let widths = self
                    .constants()
                    .into_iter()
                    .filter(|limit| limit.is_positive() && is_mask(limit));
                for bits in widths.map(|limit| limit.bits()) {
                    self.law(
                        "or_fits",
                        [
                            a,
                            b,
                            &Term::number(bits, a.span),
                            &Term::number(BigInt::ONE << bits, a.span),
                        ],
                        age,
                    );
                }
            }
            _ => {}
        }
    }

    /// Once a square is multiplied out, nothing shows that it was one.
    pub(super) fn note_squares(&mut self, formula: &Formula) {
        if self.means == Means::Blasting {
            return;
        }
        for term in Node::from(formula).terms() {
            if let TermKind::Binary(operator, a, b) = term.kind()
                && ((*operator == Binary::Multiply && a == b)
                    || (*operator == Binary::Power && b.as_number() == Some(&2.into())))
                && is_closed(a)
            {
                self.law("square_sign", [a], 0);
            }
        }
    }

    fn explain_power(&mut self, atom: Atom, [base, exponent]: [&Term; 2], round: u8) {
        let age = self.descriptions[atom].age;
        let parts = |other: Atom| match self.table.atoms[other].kind() {
            TermKind::Binary(Binary::Power, base, exponent) if other != atom => {
                Some((base.clone(), exponent.clone()))
            }
            _ => None,
        };
        let others: Vec<(Term, Term)> = (0..self.descriptions.len()).filter_map(parts).collect();
        for (other_base, other) in &others {
            for [(a, n), (b, m)] in [
                [(base, exponent), (other_base, other)],
                [(other_base, other), (base, exponent)],
            ] {
                if a == b {
                    ["power_next", "power_monotone"]
                        .into_iter()
                        .for_each(|law| self.law(law, [a, m, n], age));
                } else {
                    ["power_even", "power_odd"]
                        .into_iter()
                        .for_each(|law| self.law(law, [a, n, b, m], age));
                }
            }
            for (_, third) in others
                .iter()
                .filter(|(third_base, _)| round == 1 && third_base == base && other_base == base)
            {
                self.law("power_sum", [base, other, third, exponent], age + 1);
            }
        }
        if age < round {
            self.law("power_step", [base, exponent], age + 1);
        }
        if age == 0 && self.descriptions[atom].arguments[0].as_constant().is_some() {
            let small = self
                .constants()
                .into_iter()
                .filter_map(|n| n.to_u8())
                .filter(|&n| n <= HIGHEST_EXPONENT);
            for limit in small.flat_map(|n| [n.saturating_sub(1), n, n + 1]) {
                let limit = Term::number(limit, base.span);
                self.law("power_monotone", [base, exponent, &limit], 1);
                self.law("power_monotone", [base, &limit, exponent], 1);
            }
        }
    }

    /// A constant mask selects runs of bits. This explains the lowest run, and leaves a shorter
    /// mask.
    fn mask(&mut self, [a, b]: [&Term; 2], mask: &BigInt, age: u8) {
        let bits = (mask + u8::from(mask.bit(0))).trailing_zeros().unwrap_or(0);
        let values = [
            bits.into(),
            BigInt::ONE << bits,
            mask >> bits,
            mask - (mask >> bits << bits),
        ];
        let [bits, size, high, low] = values.map(|value: BigInt| Term::number(value, b.span));
        if is_mask(mask) {
            self.law("and_mask", [a, b, &bits, &size], age);
        } else {
            self.law("and_halves", [a, b, &bits, &size, &high, &low], age);
        }
    }

    /// What the condition itself compares with.
    pub(super) fn constants(&self) -> BTreeSet<BigInt> {
        let own = self.items.iter().filter(|item| item.clause.distance == 0);
        let literals = own.flat_map(|item| match &item.clause.body {
            Body::Ground(ground) => ground.literals(),
            Body::Choice(_) => Vec::new(),
        });
        literals.map(|literal| literal.bound.clone()).collect()
    }
}

/// Whether all bits of a positive number are set.
fn is_mask(value: &BigInt) -> bool {
    value.magnitude().count_ones() == value.bits()
}

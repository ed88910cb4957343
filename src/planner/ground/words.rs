//! Which laws of `coq/Words/WordLaws.v` to cite for which term.

use super::Problem;
use crate::ir::{Binary, Term, TermKind};
use crate::planner::linear::Atom;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

/// Laws that relate two terms are cited only among so many of a kind.
const MOST_PARTNERS: usize = 6;

impl Problem<'_> {
    pub(super) fn explain_word(&mut self, atom: Atom) {
        let term = self.table.atoms[atom].clone();
        // What the laws themselves bring in could lead on for ever.
        let (TermKind::Binary(operator, a, b), 0) = (term.kind(), self.descriptions[atom].age)
        else {
            return;
        };
        match operator {
            Binary::BitAnd | Binary::BitOr | Binary::BitXor => {
                for [a, b] in [[a, b], [b, a]] {
                    self.explain_fields(*operator, a, b);
                }
                if *operator != Binary::BitAnd {
                    // A denied range check says that the word reaches a power of 2.
                    for bits in self.constants().iter().filter_map(logarithm) {
                        let [n, m] = width(bits);
                        self.law("or_fits", [a, b, &n, &m], 0);
                    }
                }
                if *operator == Binary::BitXor {
                    self.explain_xor(&term, a, b);
                }
            }
            Binary::Mod | Binary::Div | Binary::Quot => self.explain_division(*operator, a, b),
            _ => {}
        }
    }

    fn explain_fields(&mut self, operator: Binary, a: &Term, b: &Term) {
        if let Some(zeros) = low_zeros(a).filter(|&zeros| zeros > 0 && a.as_number().is_none()) {
            let [n, m] = width(zeros);
            self.law("fields_disjoint", [a, b, &n, &m], 1);
            self.law("and_commutes", [a, b], 1);
        }
        if operator != Binary::BitAnd || b.as_number().is_some() {
            return;
        }
        if let TermKind::Binary(Binary::Subtract, ones, inner) = b.kind()
            && let Some(bits) = ones.as_number().and_then(|ones| logarithm(&(ones + 1)))
        {
            let [n, m] = width(bits);
            self.law("mask_complemented", [a, inner, b, &n, &m], 1);
        }
        for [base, n] in self.operands(Binary::Power) {
            if base.as_number() == Some(&2.into()) {
                let m = base.binary(Binary::Power, n.clone());
                self.law("and_mask", [a, b, &n, &m], 1);
            }
        }
    }

    fn explain_xor(&mut self, term: &Term, a: &Term, b: &Term) {
        self.law("xor_commutes", [a, b], 1);
        if let TermKind::Binary(Binary::BitXor, first, second) = a.kind() {
            self.law("xor_associates", [first, second, b], 1);
        }
        for [x, y] in self.operands(Binary::BitXor) {
            if *term != x.clone().binary(Binary::BitXor, y.clone()) {
                for [c, d] in [[a, b], [b, a]] {
                    self.law("xor_cancels", [&x, &y, c, d], 1);
                    self.law("xor_cancels", [&y, &x, c, d], 1);
                }
            }
        }
    }

    fn explain_division(&mut self, operator: Binary, a: &Term, b: &Term) {
        let Some(modulus) = b.as_number().filter(|modulus| modulus.is_positive()) else {
            return;
        };
        if operator == Binary::Quot {
            self.law("truncated_as_floored", [a, b], 1);
        }
        let quotient = |whole: &BigInt, part: &BigInt| {
            (part.is_positive() && whole.is_multiple_of(part)).then(|| number(whole / part))
        };
        match (operator, a.kind()) {
            (Binary::Mod, TermKind::Binary(Binary::Multiply, inner, m)) => {
                if let Some(k) = m.as_number().and_then(|m| quotient(modulus, m)) {
                    self.law("shift_wraps", [a, b, inner, m, &k], 1);
                }
            }
            (Binary::Mod, TermKind::Binary(Binary::Mod, inner, w)) => {
                if let Some(k) = w.as_number().and_then(|w| quotient(w, modulus)) {
                    self.law("modulus_narrowed", [inner, w, b, &k], 1);
                }
            }
            (Binary::Mod, TermKind::Binary(Binary::Power, _, k)) => {
                if let Some(bits) = logarithm(modulus) {
                    self.law("shift_fits", [k, &number(bits), b], 1);
                }
            }
            (Binary::Mod, TermKind::Binary(Binary::Subtract, ..) | TermKind::Unary(..))
            | (Binary::Mod, TermKind::Read(..)) => self.law("negative_wraps", [a, b], 1),
            _ => {}
        }
        // The part of the dividend that the divisor goes into, and the rest.
        let polynomial = self.table.polynomial(a);
        let terms = || {
            polynomial
                .terms()
                .map(|(monomial, c)| (monomial.clone(), c))
        };
        let high = terms().filter(|(_, c)| c.is_multiple_of(modulus));
        let low = terms().filter(|(_, c)| !c.is_multiple_of(modulus));
        let high: Vec<_> = high.map(|(monomial, c)| (monomial, c / modulus)).collect();
        if !high.is_empty() {
            let low = low.map(|(monomial, c)| (monomial, c.clone())).collect();
            let [c, d] = [high.into_iter().collect(), low].map(|part| self.table.term(&part));
            self.law("fields_apart", [a, b, &c, &d], 1);
        }
    }

    /// Of the first few terms with this operator that the condition mentions.
    fn operands(&self, wanted: Binary) -> Vec<[Term; 2]> {
        let atoms = self.table.atoms.iter().zip(&self.descriptions);
        let operands = atoms.filter_map(|(term, description)| match term.kind() {
            TermKind::Binary(operator, a, b) if *operator == wanted && description.age == 0 => {
                Some([a.clone(), b.clone()])
            }
            _ => None,
        });
        operands.take(MOST_PARTNERS).collect()
    }
}

fn number(value: impl Into<BigInt>) -> Term {
    Term::number(value, Default::default())
}

/// `bits`, and 2 to that power.
fn width(bits: u64) -> [Term; 2] {
    [number(bits), number(BigInt::ONE << bits)]
}

fn logarithm(value: &BigInt) -> Option<u64> {
    (value.is_positive() && value.magnitude().count_ones() == 1).then(|| value.bits() - 1)
}

/// How many of its lowest bits the form of a term shows to be 0. `None` if all are.
fn low_zeros(term: &Term) -> Option<u64> {
    let TermKind::Binary(operator, a, b) = term.kind() else {
        return term.as_number().map_or(Some(0), BigInt::trailing_zeros);
    };
    let both = || [low_zeros(a), low_zeros(b)];
    match operator {
        Binary::Multiply => both().into_iter().sum(),
        Binary::BitAnd => low_zeros(a).zip(low_zeros(b)).map(|(a, b)| a.max(b)),
        Binary::Add | Binary::Subtract | Binary::Mod | Binary::BitOr | Binary::BitXor => {
            both().into_iter().flatten().min()
        }
        _ => Some(0),
    }
}

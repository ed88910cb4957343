//! Equations solved for one atom each, and the multiples of them that substitution takes.

use crate::planner::linear::{Atom, Polynomial};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::collections::{BTreeMap, BTreeSet};

/// Substitution stops when it has taken this many multiples, or makes a polynomial this large.
const MOST_MULTIPLES: usize = 200;
const MOST_TERMS: usize = 100;
const HIGHEST_DEGREE: usize = 8;

#[derive(Default)]
pub struct Equations {
    /// A polynomial that is zero, and the atom's positive coefficient in it. It has no atom that
    /// was solved earlier.
    solved: BTreeMap<Atom, (Polynomial, BigInt)>,
    multiples: BTreeSet<(Polynomial, Polynomial)>,
}

impl Equations {
    pub fn add(&mut self, zero: Polynomial) {
        let zero = self.reduce(zero);
        let is_alone = |atom: Atom| {
            zero.terms()
                .filter(|(monomial, _)| monomial.contains(&atom))
                .count()
                == 1
        };
        let linear = zero
            .terms()
            .filter(|(monomial, _)| monomial.len() == 1 && is_alone(monomial[0]));
        let reduced = zero
            .terms()
            .all(|(monomial, _)| monomial.iter().all(|atom| !self.solved.contains_key(atom)));
        if let Some((monomial, coefficient)) =
            linear.min_by_key(|(_, coefficient)| !coefficient.magnitude().is_one())
            && reduced
        {
            let signed = zero.times(&Polynomial::constant(coefficient.signum()));
            self.solved.insert(monomial[0], (signed, coefficient.abs()));
        }
    }

    /// A positive multiple of `polynomial`, with no solved atom in it.
    pub fn reduce(&mut self, mut polynomial: Polynomial) -> Polynomial {
        while self.multiples.len() < MOST_MULTIPLES && polynomial.terms().len() < MOST_TERMS {
            let mut places = polynomial
                .terms()
                .flat_map(|term| (0..term.0.len()).map(move |place| (term, place)));
            let solvable = places.find_map(|((monomial, by), place)| {
                Some((monomial, by, place, self.solved.get(&monomial[place])?))
            });
            drop(places);
            let Some((monomial, by, place, (zero, coefficient))) = solvable else {
                break;
            };
            let rest = Polynomial::monomial([&monomial[..place], &monomial[place + 1..]].concat());
            if rest.degree() + zero.degree() > HIGHEST_DEGREE {
                break;
            }
            let removed = zero.times(&rest).times(&Polynomial::constant(by.clone()));
            if rest.degree() > 0 {
                self.multiples.insert((zero.clone(), rest));
            }
            polynomial = polynomial
                .times(&Polynomial::constant(coefficient.clone()))
                .minus(&removed);
        }
        polynomial
    }

    /// Each polynomial that is zero, with a monomial that it was multiplied by.
    pub fn multiples(&mut self) -> BTreeSet<(Polynomial, Polynomial)> {
        std::mem::take(&mut self.multiples)
    }
}

//! Facts about products, chosen because a model that takes each product for an unknown breaks them.
//!
//! Both kinds multiply something that holds in the model: two things that are not negative, or a zero and a monomial.

use super::Problem;
use crate::hints::linear::{Atom, Form, Model, Monomial, Polynomial, Relation};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};

/// How many facts one model leads to.
const MOST_FACTS: usize = 24;
/// With more atoms in products than this, they are not compared with each other.
const MOST_COMPARED: usize = 10;
const MOST_FACTORS: usize = 80;

/// Something that is not negative in the model.
struct Factor {
    polynomial: Polynomial,
    /// 0 for an equation of the problem, 1 for an inequality, and 2 for what merely happens to hold.
    doubt: usize,
}

struct Values(BTreeMap<Monomial, BigInt>);

impl Values {
    fn product(&self, monomial: &Monomial) -> BigInt {
        monomial.iter().map(|&atom| self.0.get(&vec![atom]).cloned().unwrap_or_default()).product()
    }

    /// A monomial that the model lacks has its true value.
    fn of(&self, polynomial: &Polynomial) -> BigInt {
        let value = |monomial: &Monomial| self.0.get(monomial).cloned().unwrap_or_else(|| self.product(monomial));
        polynomial.terms().map(|(monomial, coefficient)| coefficient * value(monomial)).sum()
    }

    fn novelty(&self, polynomial: &Polynomial) -> usize {
        polynomial.terms().filter(|(monomial, _)| monomial.len() > 1 && !self.0.contains_key(*monomial)).count()
    }
}

impl Problem<'_> {
    /// Says whether it found any.
    pub fn add_product_facts(&mut self, model: &Model) -> bool {
        let monomials = self.table.forms.iter().zip(&model.values).filter_map(|(form, value)| match form {
            Form::Monomial(monomial) => Some((monomial.clone(), value.clone())),
            Form::Sum(_) => None,
        });
        let values = Values(monomials.collect());
        let products: Vec<&Monomial> = values.0.keys().filter(|monomial| monomial.len() > 1).collect();
        if products.iter().all(|&monomial| values.0[monomial] == values.product(monomial)) {
            return false;
        }
        let degree = products.iter().map(|monomial| monomial.len()).max().unwrap_or(0);
        let factors = self.factors(model, &values, &products.iter().copied().flatten().copied().collect());
        let mut broken = BTreeSet::new();
        for (place, one) in factors.iter().enumerate() {
            let left = &one.polynomial;
            if values.of(left).is_zero() {
                let pairs =
                    left.variable_terms().flat_map(|(part, _)| products.iter().map(move |whole| (*whole, part)));
                for right in pairs.filter_map(|(whole, part)| quotient(whole, part)).map(Polynomial::monomial) {
                    let product = left.times(&right);
                    if product.degree() <= degree && !values.of(&product).is_zero() {
                        broken.insert((2 * one.doubt + values.novelty(&product), "product_zero", left.clone(), right));
                    }
                }
            }
            for other in factors[place..].iter().filter(|other| left.degree() + other.polynomial.degree() <= degree) {
                let product = left.times(&other.polynomial);
                if values.of(&product).is_negative() {
                    let rank = one.doubt.max(1) + other.doubt.max(1) + 2 * values.novelty(&product);
                    broken.insert((rank, "product_sign", left.clone(), other.polynomial.clone()));
                }
            }
        }
        let (before, best) = (self.items.len(), broken.first().map_or(0, |fact| fact.0));
        for (_, law, left, right) in broken.into_iter().take_while(|fact| fact.0 <= best + 2).take(MOST_FACTS) {
            self.law(law, [&self.table.term(&left), &self.table.term(&right)], 1);
        }
        self.items.len() > before
    }

    fn factors(&self, model: &Model, values: &Values, atoms: &BTreeSet<Atom>) -> Vec<Factor> {
        let mut factors = Vec::new();
        for limit in &model.limits {
            let excess = self.table.excess(limit);
            if excess.terms().any(|(monomial, _)| monomial.iter().any(|atom| atoms.contains(atom))) {
                let fixed = model.limits.iter().filter(|other| other.form == limit.form && other.bound == limit.bound);
                let polynomial = if limit.relation == Relation::AtLeast { excess } else { excess.negated() };
                factors.push(Factor { polynomial, doubt: usize::from(fixed.count() == 1) });
            }
        }
        let alone = |&atom: &Atom| Polynomial::monomial(vec![atom]);
        let mut compared: Vec<Polynomial> = atoms.iter().map(alone).collect();
        for one in atoms.iter().filter(|_| atoms.len() <= MOST_COMPARED) {
            compared.extend(atoms.range(..one).map(|other| alone(one).minus(&alone(other))));
        }
        for difference in compared {
            let (one, sign) = (Polynomial::constant(1), values.of(&difference).signum());
            let polynomials = if sign.is_zero() {
                vec![difference.negated(), difference]
            } else {
                vec![difference.times(&Polynomial::constant(sign)).minus(&one)]
            };
            factors.extend(polynomials.into_iter().map(|polynomial| Factor { polynomial, doubt: 2 }));
        }
        factors.sort_by_key(|factor| (factor.polynomial.degree(), factor.doubt));
        let mut seen = BTreeSet::new();
        factors.retain(|factor| seen.insert(factor.polynomial.clone()));
        factors.truncate(MOST_FACTORS);
        factors
    }
}

/// `whole / part`, if that is a monomial other than 1.
fn quotient(whole: &Monomial, part: &Monomial) -> Option<Monomial> {
    let mut rest = whole.clone();
    for atom in part {
        rest.remove(rest.iter().position(|other| other == atom)?);
    }
    Some(rest).filter(|rest| !rest.is_empty())
}

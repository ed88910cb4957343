//! Polynomials over atoms.

use num_bigint::BigInt;
use num_traits::Zero;
use std::collections::BTreeMap;

/// A term that arithmetic does not look into, by its place in a table.
pub type Atom = usize;

/// A product of atoms, in ascending order. The empty one is 1.
pub type Monomial = Vec<Atom>;

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Polynomial(BTreeMap<Monomial, BigInt>);

impl Polynomial {
    pub fn constant(value: impl Into<BigInt>) -> Polynomial {
        Polynomial::from_iter([(Monomial::new(), value.into())])
    }

    pub fn monomial(atoms: Monomial) -> Polynomial {
        Polynomial::from_iter([(atoms, BigInt::ONE)])
    }

    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&Monomial, &BigInt)> + ExactSizeIterator {
        self.0.iter()
    }

    pub fn as_constant(&self) -> Option<BigInt> {
        (self.degree() == 0).then(|| self.offset())
    }

    /// The constant term.
    pub fn offset(&self) -> BigInt {
        self.0.get(&Monomial::new()).cloned().unwrap_or_default()
    }

    /// The other terms.
    pub fn variable_terms(&self) -> impl Iterator<Item = (&Monomial, &BigInt)> {
        self.0.iter().filter(|(monomial, _)| !monomial.is_empty())
    }

    pub fn degree(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    pub fn plus(mut self, other: &Polynomial) -> Polynomial {
        self.extend(other.0.clone());
        self
    }

    pub fn minus(self, other: &Polynomial) -> Polynomial {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Polynomial {
        Polynomial(
            self.terms()
                .map(|(monomial, coefficient)| (monomial.clone(), -coefficient))
                .collect(),
        )
    }

    pub fn times(&self, other: &Polynomial) -> Polynomial {
        let pairs = self
            .terms()
            .flat_map(|left| other.terms().map(move |right| (left, right)));
        let product = |((left, a), (right, b)): ((&Monomial, &BigInt), (&Monomial, &BigInt))| {
            let mut monomial = [left.as_slice(), right].concat();
            monomial.sort_unstable();
            (monomial, a * b)
        };
        pairs.map(product).collect()
    }
}

impl Extend<(Monomial, BigInt)> for Polynomial {
    fn extend<I: IntoIterator<Item = (Monomial, BigInt)>>(&mut self, terms: I) {
        for (monomial, coefficient) in terms {
            let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
            if !sum.is_zero() {
                self.0.insert(monomial, sum);
            }
        }
    }
}

impl FromIterator<(Monomial, BigInt)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, BigInt)>>(terms: I) -> Polynomial {
        let mut polynomial = Polynomial::default();
        polynomial.extend(terms);
        polynomial
    }
}

//! Facts about products, chosen to rule out a model that takes each product for an unknown.
//!
//! First the equations that hold on the model's path are substituted into the products. If that
//! says nothing new, two things that are not negative there are multiplied, wherever the model has
//! their product negative.

use super::Problem;
use super::equations::Equations;
use crate::ir::Comparison;
use crate::planner::linear::{
    Atom, Clause, Form, Ground, Literal, Model, Monomial, Polynomial, Relation, contradiction,
    tightest,
};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// How many signs of products one model leads to.
const MOST_FACTS: usize = 16;
/// With more atoms in products than this, they are not compared with each other.
const MOST_COMPARED: usize = 8;
const MOST_FACTORS: usize = 64;
const FUEL: usize = 20_000;

/// Of the monomials that the model's path mentions, and of all atoms.
struct Values(BTreeMap<Monomial, BigInt>);

impl Values {
    fn product(&self, monomial: &Monomial) -> BigInt {
        monomial
            .iter()
            .map(|&atom| self.0.get(&vec![atom]).cloned().unwrap_or_default())
            .product()
    }

    /// Any other monomial has its true value.
    fn of(&self, polynomial: &Polynomial) -> BigInt {
        let value = |monomial: &Monomial| {
            self.0
                .get(monomial)
                .cloned()
                .unwrap_or_else(|| self.product(monomial))
        };
        polynomial
            .terms()
            .map(|(monomial, coefficient)| coefficient * value(monomial))
            .sum()
    }

    fn novelty(&self, polynomial: &Polynomial) -> usize {
        polynomial
            .terms()
            .filter(|(monomial, _)| monomial.len() > 1 && !self.0.contains_key(*monomial))
            .count()
    }

    fn products(&self) -> impl Iterator<Item = &Monomial> {
        self.0.keys().filter(|monomial| monomial.len() > 1)
    }
}

impl Problem<'_> {
    /// Whether the model still satisfies the clauses when each product has its true value.
    pub fn multiplies_right(&self, model: &Model) -> bool {
        let values = self.values(model);
        values
            .products()
            .all(|monomial| values.0[monomial] == values.product(monomial))
    }

    /// Says whether it found any.
    pub(super) fn add_product_facts(&mut self, model: &Model) -> bool {
        let (before, values) = (self.items.len(), self.values(model));
        let path: Vec<_> = model
            .path
            .iter()
            .cloned()
            .map(Ground::Literal)
            .map(Clause::given)
            .collect();
        let atoms: BTreeSet<Atom> = values.products().flatten().copied().collect();
        let alone = |&atom: &Atom| Polynomial::monomial(vec![atom]);
        let mut compared: Vec<Polynomial> = atoms.iter().map(alone).collect();
        for one in atoms.iter().filter(|_| atoms.len() <= MOST_COMPARED) {
            compared.extend(
                atoms
                    .range(..one)
                    .map(|other| alone(one).minus(&alone(other))),
            );
        }
        let mut equations = self.equations(model, &values, &path, &compared);
        for literal in &model.path {
            equations.reduce(self.table.excess(literal));
        }
        for (zero, multiplier) in equations.multiples() {
            self.law(
                "product_zero",
                [&self.table.term(&zero), &self.table.term(&multiplier)],
                1,
            );
        }
        if self.items.len() > before {
            return true;
        }
        let mut factors: Vec<(usize, Polynomial)> = Vec::new();
        for literal in self.limits(&path, &atoms).iter().chain(&model.path) {
            match literal.relation {
                Relation::AtLeast => factors.push((0, self.table.excess(literal))),
                Relation::AtMost => factors.push((0, self.table.excess(literal).negated())),
                Relation::Equal | Relation::Differs => {}
            }
        }
        // What merely happens to hold in the model leads to a case split.
        for difference in compared {
            let (sign, one) = (
                Polynomial::constant(values.of(&difference).signum()),
                Polynomial::constant(1),
            );
            match values.of(&difference).is_zero() {
                true => factors.extend([(1, difference.negated()), (1, difference)]),
                false => factors.push((1, difference.times(&sign).minus(&one))),
            }
        }
        let reduced: Vec<_> = factors
            .iter()
            .map(|(doubt, factor)| (*doubt, equations.reduce(factor.clone())))
            .collect();
        let mut seen = BTreeSet::new();
        let mut factors: Vec<_> = reduced.into_iter().chain(factors).collect();
        factors.retain(|(_, factor)| {
            factor
                .terms()
                .any(|(monomial, _)| monomial.iter().any(|atom| atoms.contains(atom)))
        });
        factors.sort_by_key(|(doubt, factor)| (factor.degree(), *doubt));
        factors.retain(|(_, factor)| seen.insert(factor.clone()));
        factors.truncate(MOST_FACTORS);
        for [left, right] in broken_signs(&factors, &values) {
            self.law(
                "product_sign",
                [&self.table.term(left), &self.table.term(right)],
                1,
            );
        }
        self.items.len() > before
    }

    fn values(&self, model: &Model) -> Values {
        let polynomials = model.path.iter().map(|literal| self.table.excess(literal));
        let live: BTreeSet<Monomial> = polynomials
            .flat_map(|p| p.terms().map(|term| term.0.clone()).collect::<Vec<_>>())
            .collect();
        let monomials = self
            .table
            .forms
            .iter()
            .zip(&model.values)
            .filter_map(|(form, value)| match form {
                Form::Monomial(monomial) if monomial.len() == 1 || live.contains(monomial) => {
                    Some((monomial.clone(), value.clone()))
                }
                _ => None,
            });
        Values(monomials.collect())
    }

    /// Those that the path states, and those that it implies among its inequalities and the
    /// `compared`.
    fn equations(
        &mut self,
        model: &Model,
        values: &Values,
        path: &[Rc<Clause>],
        compared: &[Polynomial],
    ) -> Equations {
        let (stated, others): (Vec<_>, Vec<_>) = model
            .path
            .iter()
            .partition(|literal| literal.relation == Relation::Equal);
        let mut zeros: Vec<Polynomial> = stated
            .into_iter()
            .map(|literal| self.table.excess(literal))
            .collect();
        let levelled = |polynomial: &Polynomial| {
            polynomial
                .clone()
                .minus(&Polynomial::constant(values.of(polynomial)))
        };
        let tight = others
            .into_iter()
            .map(|literal| self.table.excess(literal))
            .filter(|excess| values.of(excess).is_zero());
        let candidates: Vec<Polynomial> = tight
            .filter(|excess| excess.degree() == 1)
            .chain(compared.iter().map(levelled))
            .collect();
        zeros.sort_by_key(|zero| (zero.degree(), zero.terms().len()));
        let (linear, nonlinear): (Vec<_>, Vec<_>) =
            zeros.into_iter().partition(|zero| zero.degree() == 1);
        let mut equations = Equations::default();
        linear.into_iter().for_each(|zero| equations.add(zero));
        for candidate in candidates {
            if equations.reduce(candidate.clone()).degree() > 0 {
                let otherwise = Clause::given(self.table.constraint(&candidate, Comparison::Ne));
                let clauses = path.iter().cloned().chain([otherwise]).collect();
                if contradiction(&self.table, clauses, &[], FUEL).is_some() {
                    equations.add(candidate);
                }
            }
        }
        nonlinear.into_iter().for_each(|zero| equations.add(zero));
        equations
    }

    /// The constant limits that the path implies for `atoms`.
    fn limits(&self, path: &[Rc<Clause>], atoms: &BTreeSet<Atom>) -> Vec<Literal> {
        let forms = atoms
            .iter()
            .filter_map(|&atom| self.table.find(&vec![atom]));
        let sides = forms.flat_map(|form| {
            [Relation::AtLeast, Relation::AtMost].map(|relation| (form, relation))
        });
        sides
            .filter_map(|(form, relation)| tightest(&self.table, path, form, relation, FUEL))
            .collect()
    }
}

/// The pairs whose product is negative in the model. Those that bring in the least that is new or
/// doubtful win.
fn broken_signs<'f>(
    factors: &'f [(usize, Polynomial)],
    values: &Values,
) -> Vec<[&'f Polynomial; 2]> {
    let degree = values.products().map(Vec::len).max().unwrap_or(0);
    let mut broken = Vec::new();
    for (place, (doubt, left)) in factors.iter().enumerate() {
        for (other_doubt, right) in factors[place..]
            .iter()
            .filter(|(_, right)| left.degree() + right.degree() <= degree)
        {
            let product = left.times(right);
            if values.of(&product).is_negative() {
                broken.push((
                    doubt + other_doubt + 2 * values.novelty(&product),
                    product.terms().len(),
                    [left, right],
                ));
            }
        }
    }
    broken.sort_by_key(|&(rank, size, _)| (rank, size));
    let best = broken.first().map_or(0, |fact| fact.0);
    broken
        .into_iter()
        .take_while(|fact| fact.0 <= best + 1)
        .take(MOST_FACTS)
        .map(|fact| fact.2)
        .collect()
}

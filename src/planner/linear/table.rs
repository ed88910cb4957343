//! From terms and formulas to linear constraints, and back.

use super::{Atom, FormId, Ground, Literal, Monomial, Polynomial, Relation};
use crate::ir::{Binary, Comparison, Connective, Formula, FormulaKind, Term, TermKind, Unary};
use crate::source::Span;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::HashMap;
use std::rc::Rc;

/// A product with more terms than this is an atom.
const MOST_TERMS: usize = 256;
const HIGHEST_POWER: u8 = 16;
/// Each equivalence doubles a formula, so those that are nested more deeply say nothing.
const DEEPEST_EQUIVALENCE: u8 = 8;

/// What a literal compares with a constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Monomial(Monomial),
    /// Of monomials. The coefficients have no common divisor, and the first is positive.
    Sum(Vec<(FormId, BigInt)>),
}

/// The atoms and forms of one problem.
#[derive(Default)]
pub struct Table {
    pub atoms: Vec<Term>,
    pub forms: Rc<Vec<Form>>,
    atom_ids: HashMap<Term, Atom>,
    form_ids: HashMap<Form, FormId>,
}

impl Table {
    pub fn polynomial(&mut self, term: &Term) -> Polynomial {
        let expanded = match term.kind() {
            TermKind::Number(value) => Some(Polynomial::constant(value.clone())),
            TermKind::Unary(Unary::Negate, inner) => Some(self.polynomial(inner).negated()),
            TermKind::Binary(Binary::Add, left, right) => {
                Some(self.polynomial(left).plus(&self.polynomial(right)))
            }
            TermKind::Binary(Binary::Subtract, left, right) => Some(self.difference(left, right)),
            TermKind::Binary(Binary::Multiply, left, right) => {
                product(&self.polynomial(left), &self.polynomial(right))
            }
            TermKind::Binary(Binary::Power, base, exponent) => {
                exponent.as_number().and_then(|n| self.power(base, n))
            }
            _ => None,
        };
        expanded.unwrap_or_else(|| Polynomial::monomial(vec![self.atom(term)]))
    }

    /// `formula` if `positive`, and else its negation. A quantifier says nothing.
    pub fn ground(&mut self, formula: &Formula, positive: bool) -> Ground {
        self.nested(formula, positive, 0)
    }

    /// That `difference` compares so with zero.
    pub fn constraint(&mut self, difference: &Polynomial, comparison: Comparison) -> Ground {
        let Some((_, first)) = difference.variable_terms().next() else {
            return Ground::truth(comparison.apply(&difference.offset(), &BigInt::ZERO));
        };
        let unit = difference
            .variable_terms()
            .any(|(_, coefficient)| coefficient.magnitude().is_one());
        let common = if unit {
            BigInt::ONE
        } else {
            difference
                .variable_terms()
                .fold(BigInt::ZERO, |g, (_, c)| g.gcd(c))
        };
        let scale = common * first.signum();
        let (limit, rising) = (-difference.offset(), scale.is_positive());
        let (relation, limit) = match comparison {
            Comparison::Eq | Comparison::Ne if !limit.is_multiple_of(&scale) => {
                return Ground::truth(comparison == Comparison::Ne);
            }
            Comparison::Eq => (Relation::Equal, limit),
            Comparison::Ne => (Relation::Differs, limit),
            Comparison::Le | Comparison::Lt => {
                let limit = limit - u8::from(comparison == Comparison::Lt);
                (
                    if rising {
                        Relation::AtMost
                    } else {
                        Relation::AtLeast
                    },
                    limit,
                )
            }
            Comparison::Ge | Comparison::Gt => {
                let limit = limit + u8::from(comparison == Comparison::Gt);
                (
                    if rising {
                        Relation::AtLeast
                    } else {
                        Relation::AtMost
                    },
                    limit,
                )
            }
        };
        let bound = if relation == Relation::AtLeast {
            limit.div_ceil(&scale)
        } else {
            limit.div_floor(&scale)
        };
        let scaled = |(monomial, coefficient): (&Monomial, &BigInt)| {
            (
                self.form(Form::Monomial(monomial.clone())),
                coefficient / &scale,
            )
        };
        let sum: Vec<(FormId, BigInt)> = difference.variable_terms().map(scaled).collect();
        let form = if let [(only, _)] = sum[..] {
            only
        } else {
            self.form(Form::Sum(sum))
        };
        Ground::Literal(Literal {
            form,
            relation,
            bound,
        })
    }

    pub fn find(&self, monomial: &Monomial) -> Option<FormId> {
        self.form_ids
            .get(&Form::Monomial(monomial.clone()))
            .copied()
    }

    /// The literal's form less its constant.
    pub fn excess(&self, literal: &Literal) -> Polynomial {
        self.expanded(literal.form)
            .minus(&Polynomial::constant(literal.bound.clone()))
    }

    /// With no negative coefficient on either side.
    pub fn formula(&self, literal: &Literal) -> Formula {
        let excess = self.excess(literal);
        let positive = excess
            .terms()
            .filter(|(_, coefficient)| coefficient.is_positive());
        let left: Polynomial = positive
            .map(|(monomial, c)| (monomial.clone(), c.clone()))
            .collect();
        let (right, left) = (self.term(&left.clone().minus(&excess)), self.term(&left));
        match literal.relation {
            Relation::AtMost => left.compare(Comparison::Le, right),
            Relation::AtLeast => right.compare(Comparison::Le, left),
            Relation::Equal => left.compare(Comparison::Eq, right),
            Relation::Differs => left.compare(Comparison::Ne, right),
        }
    }

    /// What is added comes first, and then what is subtracted.
    pub fn term(&self, polynomial: &Polynomial) -> Term {
        let number = |value: BigInt| Term::number(value, Span::default());
        let product = |monomial: &Monomial, coefficient: BigInt| {
            let scale = (!coefficient.is_one() || monomial.is_empty()).then(|| number(coefficient));
            let factors = scale
                .into_iter()
                .chain(monomial.iter().map(|&atom| self.atoms[atom].clone()));
            factors.reduce(|left, right| left.binary(Binary::Multiply, right))
        };
        let mut terms: Vec<_> = polynomial.terms().collect();
        terms.sort_by_key(|(monomial, coefficient)| {
            (coefficient.is_negative(), monomial.is_empty())
        });
        let sum =
            terms.into_iter().fold(
                None,
                |sum: Option<Term>, (monomial, coefficient)| match sum {
                    None => product(monomial, coefficient.clone()),
                    Some(sum) => {
                        let operator = if coefficient.is_negative() {
                            Binary::Subtract
                        } else {
                            Binary::Add
                        };
                        Some(sum.binary(operator, product(monomial, coefficient.abs())?))
                    }
                },
            );
        sum.unwrap_or_else(|| number(BigInt::ZERO))
    }

    fn expanded(&self, form: FormId) -> Polynomial {
        match &self.forms[form] {
            Form::Monomial(monomial) => Polynomial::monomial(monomial.clone()),
            Form::Sum(sum) => {
                sum.iter()
                    .fold(Polynomial::default(), |total, (part, coefficient)| {
                        total.plus(
                            &self
                                .expanded(*part)
                                .times(&Polynomial::constant(coefficient.clone())),
                        )
                    })
            }
        }
    }

    fn nested(&mut self, formula: &Formula, positive: bool, depth: u8) -> Ground {
        match formula.kind() {
            FormulaKind::Truth(value) => Ground::truth(*value == positive),
            FormulaKind::Compare(comparison, left, right) => {
                let difference = self.difference(left, right);
                self.constraint(
                    &difference,
                    if positive {
                        *comparison
                    } else {
                        comparison.opposite()
                    },
                )
            }
            FormulaKind::Not(inner) => self.nested(inner, !positive, depth),
            FormulaKind::Connect(connective, left, right) => {
                let mut pair = |all, first, second, depth| {
                    Ground::connect(
                        all,
                        [
                            self.nested(left, first, depth),
                            self.nested(right, second, depth),
                        ],
                    )
                };
                match connective {
                    Connective::And | Connective::StrictAnd => {
                        pair(positive, positive, positive, depth)
                    }
                    Connective::Or | Connective::StrictOr => {
                        pair(!positive, positive, positive, depth)
                    }
                    Connective::Implies => pair(!positive, !positive, positive, depth),
                    Connective::Iff if depth == DEEPEST_EQUIVALENCE => Ground::TRUE,
                    Connective::Iff => Ground::connect(
                        false,
                        [true, false].map(|first| pair(true, first, first == positive, depth + 1)),
                    ),
                }
            }
            FormulaKind::Ranged(..) | FormulaKind::Unbounded(..) => Ground::TRUE,
        }
    }

    fn difference(&mut self, left: &Term, right: &Term) -> Polynomial {
        self.polynomial(left).minus(&self.polynomial(right))
    }

    fn power(&mut self, base: &Term, exponent: &BigInt) -> Option<Polynomial> {
        let base = self.polynomial(base);
        if let Some(constant) = base.as_constant() {
            return Binary::Power
                .apply(&constant, exponent)
                .map(Polynomial::constant);
        }
        let times = exponent.to_u8().filter(|&times| times <= HIGHEST_POWER)?;
        (0..times).try_fold(Polynomial::constant(1), |power, _| product(&power, &base))
    }

    fn atom(&mut self, term: &Term) -> Atom {
        let next = self.atoms.len();
        let atom = *self.atom_ids.entry(term.clone()).or_insert(next);
        if atom == next {
            self.atoms.push(term.clone());
        }
        atom
    }

    fn form(&mut self, form: Form) -> FormId {
        *self.form_ids.entry(form).or_insert_with_key(|form| {
            Rc::make_mut(&mut self.forms).push(form.clone());
            self.forms.len() - 1
        })
    }
}

fn product(left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
    let bits =
        |polynomial: &Polynomial| polynomial.terms().map(|(_, c)| c.bits()).max().unwrap_or(0);
    let small = left.terms().len() * right.terms().len() <= MOST_TERMS
        && bits(left) + bits(right) <= Binary::MOST_BITS;
    small.then(|| left.times(right))
}

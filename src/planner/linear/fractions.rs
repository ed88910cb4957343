//! Help for a prover that reads `a < b` as `a + 1 <= b`, and from there on reasons as if over the
//! rationals.
//!
//! Where fractions satisfy a problem that no integers do, a few facts `t <= c or c + 1 <= t`
//! usually rule them out.

use super::lattice::confined_sums;
use super::simplex::{Failure, Limit, Side, Simplex};
use super::{Clause, Form, Ground, Literal, Polynomial, Relation, Table, contradiction};
use crate::ir::{Binary, Comparison, Formula, FormulaKind, Rewrite, Term};
use crate::planner::logic::{not, variable};
use crate::source::Span;
use num_bigint::BigInt;
use num_traits::One;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Each adds a case to the prover's work, and at worst doubles it.
const MOST_SPLITS: usize = 16;
const FUEL: usize = 200_000;

/// The places of those of `known` from which `goal` follows over the integers.
pub fn support(known: &[Formula], goal: &Formula) -> Option<Vec<usize>> {
    let mut table = Table::default();
    let claims = known.iter().map(|fact| (fact, true)).chain([(goal, false)]);
    let clauses = claims
        .map(|(claim, holds)| Clause::given(table.ground(claim, holds)))
        .collect();
    Some(
        contradiction(&table, clauses, &[], FUEL)?
            .into_iter()
            .filter(|&place| place < known.len())
            .collect(),
    )
}

/// Truths about integers with which `goal` follows from `known` over the rationals.
pub fn splits(known: &[Formula], goal: &Formula) -> Option<Vec<Formula>> {
    let zero = Zero(variable(&"#zero".into()));
    let mut table = Table::default();
    let mut claims = vec![table.ground(&zero.0.clone().compare(Comparison::Eq, number(0)), true)];
    claims.extend(
        known
            .iter()
            .chain([&not(goal.clone())])
            .map(|claim| table.ground(&(&zero).formula(claim), true)),
    );
    let (mut splits, mut candidates) = (Vec::new(), None);
    loop {
        let (mut simplex, mut pending) = (Simplex::new(FUEL), claims.iter().collect());
        simplex.use_forms(table.forms.clone());
        let mut case = Vec::new();
        match satisfy(&mut simplex, &mut pending, &mut case) {
            Err(Failure::Contradiction(_)) => return Some(splits),
            Ok(()) if splits.len() < MOST_SPLITS => {}
            _ => return None,
        }
        let candidates = candidates.get_or_insert_with(|| candidates_in(&mut table));
        let confined = confined_in(&mut table, &simplex, &case, &zero.0);
        simplex.use_forms(table.forms.clone());
        let fractional = candidates
            .iter()
            .chain(&confined)
            .filter(|(_, form)| !simplex.value(*form).is_integer());
        let below = |(term, form): &(Term, usize)| {
            (
                term.clone(),
                Literal {
                    form: *form,
                    relation: Relation::AtMost,
                    bound: simplex.value(*form).floor(),
                },
            )
        };
        let halves: Vec<(Term, Literal)> = fractional.map(below).collect();
        let (term, below) = halves.into_iter().min_by_key(|(_, below)| {
            [below.clone(), below.opposite()]
                .iter()
                .filter(|half| is_possible(&mut simplex, half))
                .count()
        })?;
        claims.push(Ground::Any(vec![
            Ground::Literal(below.opposite()),
            Ground::Literal(below.clone()),
        ]));
        let above = number(&below.bound + 1).compare(Comparison::Le, term.clone());
        splits.push(term.compare(Comparison::Le, number(below.bound)).or(above));
    }
}

fn number(value: impl Into<BigInt>) -> Term {
    Term::number(value, Span::default())
}

/// An unknown that is 0. With it in each comparison, the table finds no common divisor to round by.
struct Zero(Term);

impl Rewrite for &Zero {
    fn formula(&mut self, formula: &Formula) -> Formula {
        match formula.kind() {
            FormulaKind::Compare(how, left, right) => left
                .clone()
                .binary(Binary::Add, self.0.clone())
                .compare(*how, right.clone()),
            _ => formula.rewrite_parts(self),
        }
    }
}

/// What is worth a split: each atom that something multiplies, and the differences and sums of two
/// of them.
fn candidates_in(table: &mut Table) -> Vec<(Term, usize)> {
    let parts = table.forms.iter().flat_map(|form| {
        if let Form::Sum(parts) = form {
            parts.as_slice()
        } else {
            &[]
        }
    });
    let scaled = parts
        .filter(|(_, by)| !by.magnitude().is_one())
        .map(|(part, _)| &table.forms[*part]);
    let atoms: BTreeSet<usize> = scaled
        .filter_map(|form| {
            if let Form::Monomial(atoms) = form {
                <[usize; 1]>::try_from(&atoms[..]).ok()
            } else {
                None
            }
        })
        .flatten()
        .collect();
    let mut terms: Vec<Term> = atoms
        .iter()
        .map(|&atom| table.atoms[atom].clone())
        .collect();
    for operator in [Binary::Subtract, Binary::Add] {
        for (first, second) in
            (0..atoms.len()).flat_map(|second| (0..second).map(move |first| (first, second)))
        {
            terms.push(terms[first].clone().binary(operator, terms[second].clone()));
        }
    }
    let with_form = |term| with_form(table, term);
    terms.into_iter().filter_map(with_form).collect()
}

/// What else is worth a split, given the literals of the `case` that fractions satisfy.
fn confined_in(
    table: &mut Table,
    simplex: &Simplex,
    case: &[Literal],
    zero: &Term,
) -> Vec<(Term, usize)> {
    let mut rows: [Vec<Polynomial>; 3] = [vec![table.polynomial(zero)], Vec::new(), Vec::new()];
    for literal in case {
        let kind = match literal.relation {
            Relation::Equal => 0,
            _ if simplex.value(literal.form).compare(&literal.bound).is_eq() => 1,
            _ => 2,
        };
        rows[kind].push(table.excess(literal));
    }
    let sums = confined_sums(&rows).into_iter();
    let terms = Vec::from_iter(sums.map(|sum| table.term(&sum)));
    let with_form = |term| with_form(table, term);
    terms.into_iter().filter_map(with_form).collect()
}

/// The term, or its negation, with the form that has its value.
fn with_form(table: &mut Table, term: Term) -> Option<(Term, usize)> {
    let polynomial = table.polynomial(&term);
    let Ground::Literal(literal) = table.constraint(&polynomial, Comparison::Le) else {
        return None;
    };
    Some((table.term(&table.excess(&literal)), literal.form))
}

/// Finds a case of the `pending` claims that fractions satisfy, and leaves its limits in place
/// and its literals in `assumed`.
fn satisfy(
    simplex: &mut Simplex,
    pending: &mut Vec<&Ground>,
    assumed: &mut Vec<Literal>,
) -> Result<(), Failure> {
    let mut forks = Vec::new();
    while let Some(claim) = pending.pop() {
        match claim {
            Ground::All(parts) => pending.extend(parts),
            Ground::Literal(literal) if literal.relation != Relation::Differs => {
                assumed.push(literal.clone());
                assume(simplex, literal)?
            }
            _ => forks.push(claim),
        }
    }
    simplex.spend(1 + forks.len())?;
    simplex.check()?;
    let cases = match forks.pop() {
        None => return Ok(()),
        Some(Ground::Literal(literal)) => literal.sides().map(Ground::Literal).into(),
        Some(Ground::Any(cases) | Ground::All(cases)) => cases.clone(),
    };
    let (mark, count) = (simplex.mark(), assumed.len());
    for case in &cases {
        let mut pending = forks.iter().copied().chain([case]).collect();
        match satisfy(simplex, &mut pending, assumed) {
            Err(Failure::Contradiction(_)) => {
                simplex.undo_to(mark);
                assumed.truncate(count);
            }
            outcome => return outcome,
        }
    }
    Err(Failure::Contradiction(BTreeSet::new()))
}

fn is_possible(simplex: &mut Simplex, literal: &Literal) -> bool {
    let mark = simplex.mark();
    let outcome = assume(simplex, literal).and_then(|()| simplex.check());
    simplex.undo_to(mark);
    !matches!(outcome, Err(Failure::Contradiction(_)))
}

fn assume(simplex: &mut Simplex, literal: &Literal) -> Result<(), Failure> {
    let limit = Limit {
        value: literal.bound.clone(),
        reasons: Rc::default(),
    };
    let mut sides = Side::BOTH
        .into_iter()
        .filter(|side| !literal.admits(side.beyond()));
    sides.try_for_each(|side| simplex.restrict(literal.form, side, limit.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_rules_out_fractions_and_never_integers() {
        let [x, q] = ["x", "q"].map(|name| variable(&name.into()));
        let multiple = x
            .clone()
            .compare(Comparison::Eq, number(256).binary(Binary::Multiply, q));
        let goal = x.clone().compare(Comparison::Eq, number(0));
        let splits = |high| {
            splits(
                &[multiple.clone(), x.between(number(0), number(high))],
                &goal,
            )
            .map(|all| all.len())
        };
        assert_eq!(
            [splits(0), splits(255), splits(256)],
            [Some(0), Some(1), None]
        );
    }

    #[test]
    fn a_split_may_be_on_a_sum_of_many_unknowns() {
        let [a, b, c, d, low] = ["a", "b", "c", "d", "low"].map(|name| variable(&name.into()));
        let times = |by, term| number(by).binary(Binary::Multiply, term);
        let sum = [
            times(256, a),
            times(-256, b),
            times(65536, c),
            times(768, d),
        ];
        let sum = sum.into_iter().reduce(|x, y| x.binary(Binary::Add, y));
        let word = sum.unwrap().binary(Binary::Add, low.clone());
        let goal = word.compare(Comparison::Ne, number(255));
        let splits = |high| splits(&[low.clone().between(number(0), number(high))], &goal);
        assert!(splits(254).is_some() && splits(255).is_none());
    }
}

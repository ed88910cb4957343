//! Proofs along a long chain of branches whose arithmetic wraps round.
//!
//! A refutation of the whole chain would have to go through its values one by one. So a claim is
//! proved after each branch from the claim after the one before: the goal itself, said of the
//! variables as they are there, or else the limits there of what the goal compares. These are steps
//! of one proof, and unlike cuts they are no conditions.

use super::Attempt;
use crate::ir::{Binary, Comparison, Formula, FormulaKind, Node, Symbol, Term, TermKind};
use crate::planner::blast::{Budget, Failure};
use crate::planner::ground::Means;
use crate::planner::logic::not;
use crate::planner::{End, Hypothesis, Pattern, Proof, Subject, is_ground};
use crate::vc::Origin;
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};

const FEWEST_BRANCHES: usize = 4;
const MOST_BRANCHES: usize = 200;
/// How many branches in a row may have no claim.
const LONGEST_STRIDE: usize = 3;
/// For arithmetic, in each step.
const FUEL: usize = 100_000;
/// A limit is looked for no further than 2 to this power from the one before.
const FURTHEST: u64 = 66;

/// The limits of a term.
type Limits = [BigInt; 2];

impl Attempt<'_, '_> {
    pub(super) fn by_stepping(&mut self, goal: &Formula) -> Option<Proof> {
        let branches = self.branches(goal);
        if !is_ground(goal) || !(FEWEST_BRANCHES..=MOST_BRANCHES).contains(&branches.len()) {
            return None;
        }
        let kept = self.along(goal, &branches, |this, place| {
            Some(goal.renamed(this.versions(goal, place)))
        });
        kept.or_else(|| {
            let (measure, mut limits) = (self.measure(goal, branches[0])?, Limits::default());
            self.along(goal, &branches, |this, place| {
                let term = measure.renamed(this.versions(goal, place));
                limits = this.limits(&term, &limits)?;
                let [low, high] = limits.clone().map(|limit| Term::number(limit, goal.span));
                Some(term.between(low, high))
            })
        })
    }

    /// The places of the joins that give the goal's variables new values.
    fn branches(&self, goal: &Formula) -> Vec<usize> {
        let variables: BTreeSet<_> = Node::from(goal).symbols().map(|s| s.variable).collect();
        let changes = |&place: &usize| {
            let mut symbols = self.context.symbols(place).iter();
            self.context.fact(place).origin == Origin::Join
                && symbols.any(|&symbol| {
                    variables.contains(&symbol.variable)
                        && self.context.first(symbol) == Some(place)
                })
        };
        (0..self.context.len()).filter(changes).collect()
    }

    /// For each version of a variable in the goal, the one that stands for it after the fact at
    /// `place`.
    fn versions(&self, goal: &Formula, place: usize) -> impl Fn(Symbol) -> Symbol + use<> {
        let earlier: BTreeSet<Symbol> = (0..=place)
            .flat_map(|place| self.context.symbols(place).iter().copied())
            .collect();
        let latest = |symbol: Symbol| {
            let found = earlier.range(..=symbol).next_back().copied();
            Some((
                symbol,
                found.filter(|other| other.variable == symbol.variable)?,
            ))
        };
        let latest: BTreeMap<_, _> = Node::from(goal).symbols().filter_map(latest).collect();
        move |symbol| latest.get(&symbol).copied().unwrap_or(symbol)
    }

    /// What the goal compares with a constant, or else the difference of its sides.
    fn measure(&self, goal: &Formula, branch: usize) -> Option<Term> {
        let FormulaKind::Compare(how, left, right) = goal.kind() else {
            return None;
        };
        let mut terms = Node::from(&self.context.fact(branch).formula).terms();
        let modulus = terms.find_map(|term| match term.kind() {
            TermKind::Binary(Binary::Mod, _, modulus) => modulus.as_number().and(Some(modulus)),
            _ => None,
        });
        let difference = left.clone().binary(Binary::Subtract, right.clone());
        Some(match (left.as_number(), right.as_number(), how, modulus) {
            (_, Some(_), ..) => left.clone(),
            (Some(_), ..) => right.clone(),
            (.., Comparison::Eq | Comparison::Ne, Some(modulus)) => {
                difference.binary(Binary::Mod, modulus.clone())
            }
            _ => difference,
        })
    }

    /// Proves what `claim` says after each of the `branches` that it can, and then the goal.
    fn along(
        &mut self,
        goal: &Formula,
        branches: &[usize],
        mut claim: impl FnMut(&mut Self, usize) -> Option<Formula>,
    ) -> Option<Proof> {
        let (depth, mut steps, mut start, mut stride) = (self.locals.len(), Vec::new(), 0, 0);
        let model = self.model.take();
        for &place in branches {
            self.window = Some(start..place + 1);
            let proved = claim(self, place).and_then(|claim| Some((self.denied(&claim)?, claim)));
            stride += 1;
            if let Some((denied, claim)) = proved {
                let local = self.fresh.local();
                self.locals.truncate(depth);
                self.locals.push((Hypothesis::Local(local), claim.clone()));
                steps.push((claim, local, denied));
                (start, stride) = (place + 1, 0);
            } else if stride == LONGEST_STRIDE {
                break;
            }
        }
        self.window = Some(start..self.context.len());
        let last = (stride < LONGEST_STRIDE).then(|| self.step(goal)).flatten();
        self.locals.truncate(depth);
        (self.window, self.model) = (None, model);
        let before = |rest, (claim, local, denied)| {
            let cases = [(Pattern::Hypothesis(local), rest), denied];
            End::Cases(Subject::Decided(claim), Box::new(cases)).into()
        };
        Some(steps.into_iter().rev().fold(last?, before))
    }

    /// The case in which the claim is false, and its refutation.
    fn denied(&mut self, claim: &Formula) -> Option<(Pattern, Proof)> {
        let local = self.fresh.local();
        self.locals
            .push((Hypothesis::Local(local), not(claim.clone())));
        let proof = self.step(&Formula::truth(false, claim.span));
        self.locals.pop();
        Some((Pattern::Hypothesis(local), proof?))
    }

    fn step(&mut self, goal: &Formula) -> Option<Proof> {
        let by_arithmetic = self.by_arithmetic(goal, Means::Arithmetic, Some(FUEL));
        let by_arithmetic = by_arithmetic.ok().map(|(proof, _)| proof);
        by_arithmetic.or_else(|| self.by_blasting(goal, Budget::QUICK).ok())
    }

    /// The tightest, which are likely to be near those `before`.
    fn limits(&mut self, term: &Term, before: &Limits) -> Option<Limits> {
        let mut limit = |how, start: &BigInt, outwards: i8| {
            let mut holds = |distance: &BigInt| {
                let limit = Term::number(start + distance * outwards, term.span);
                match self.by_blasting(&term.clone().compare(how, limit), Budget::QUICK) {
                    Err(Failure::GaveUp) => None,
                    decided => Some(decided.is_ok()),
                }
            };
            Some(start + least(&mut holds)? * outwards)
        };
        Some([
            limit(Comparison::Ge, &before[0], -1)?,
            limit(Comparison::Le, &before[1], 1)?,
        ])
    }
}

/// The least integer from which on `holds` is true, in few questions if it is near 0.
fn least(holds: &mut impl FnMut(&BigInt) -> Option<bool>) -> Option<BigInt> {
    let at_zero = holds(&BigInt::ZERO)?;
    let (mut near, mut far) = (BigInt::ZERO, BigInt::from(if at_zero { -1 } else { 1 }));
    while holds(&far)? == at_zero {
        if far.bits() > FURTHEST {
            return None;
        }
        (near, far) = (far.clone(), far * 2);
    }
    let (mut fails, mut works) = if at_zero { (far, near) } else { (near, far) };
    while &works - &fails > BigInt::ONE {
        let middle: BigInt = (&works + &fails) >> 1;
        if holds(&middle)? {
            works = middle;
        } else {
            fails = middle;
        }
    }
    Some(works)
}

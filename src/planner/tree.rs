//! Turns a contradictory set of clauses into a proof that is quick to check.
//!
//! `lia` pays for every case of every disjunction that it is given. So where that is cheaper, a
//! proof splits on what tells the cases apart, and gives each leaf only the clauses that it needs.

use super::ground::{Opening, Problem};
use super::leaf::{COUNTLESS, Leaf, leaf};
use super::linear::{Body, Clause, Flag, Ground, Literal, Relation, contradiction};
use super::logic::not;
use super::{End, Pattern, Proof, Step, Subject};
use crate::ir::{Comparison, Formula, FormulaKind};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Starting `lia` costs as much as this many cases.
const START: usize = 10;
const MOST_SPLITS: usize = 500;
const MOST_CANDIDATES: usize = 5;
/// A larger core is only made minimal after it has been split.
const LARGEST_MINIMISED: usize = 24;
/// For each search, in a part of the core.
const FUEL: usize = 200_000;
/// For each search that only compares splits.
const LOOKAHEAD_FUEL: usize = 20_000;

/// `core` is contradictory, if need be by `nonlinear` reasoning.
pub fn proof(problem: &mut Problem, core: Vec<usize>, nonlinear: bool) -> Proof {
    let visible = (0..problem.items.len())
        .filter(|&item| problem.items[item].is_hypothesis())
        .collect();
    let branch = Branch {
        core,
        visible,
        flags: Vec::new(),
        opened: BTreeSet::new(),
        cases: COUNTLESS,
    };
    Builder {
        problem,
        nonlinear,
        splits: 0,
    }
    .prove(branch)
    .0
}

#[derive(Clone)]
struct Branch {
    core: Vec<usize>,
    /// The hypotheses that have a name from the start, or from a split on a comparison.
    visible: Vec<usize>,
    flags: Vec<Flag>,
    opened: BTreeSet<usize>,
    /// How many there were before the last split on a comparison.
    cases: usize,
}

/// A proof, and its cost in cases.
type Priced = (Proof, usize);

struct Builder<'p, 'a> {
    problem: &'p mut Problem<'a>,
    nonlinear: bool,
    splits: usize,
}

impl Builder<'_, '_> {
    fn prove(&mut self, mut branch: Branch) -> Priced {
        self.shrink(&mut branch);
        let steps = self.open(&mut branch);
        let (proof, cost) = self.by_choice(&branch).unwrap_or_else(|| {
            branch
                .core
                .retain(|&item| self.ground(item).is_some() && self.is_active(item, &branch.flags));
            let visible: Vec<usize> = branch.visible.iter().chain(&branch.core).copied().collect();
            let leaf = leaf(self.problem, &branch.core, &visible, self.nonlinear);
            let cost = START + leaf.cases;
            let split = self
                .by_split(&branch, &leaf)
                .filter(|split| split.1 < cost || leaf.cases == COUNTLESS);
            split.unwrap_or_else(|| (End::Arithmetic(leaf.arithmetic).into(), cost))
        });
        (proof.after(steps), cost)
    }

    /// Drops the clauses that this branch does not need, and tries without each one that has cases.
    fn shrink(&self, branch: &mut Branch) {
        if self.nonlinear {
            return;
        }
        let is_narrow = |item: usize| self.ground(item).is_some_and(|ground| ground.width() == 1);
        if branch.core.iter().filter(|&&item| !is_narrow(item)).count() < 2 && self.splits == 0 {
            return;
        }
        let Some(core) = self.refute(&branch.core, None, &branch.flags) else {
            return;
        };
        branch.core = core.clone();
        if core.len() > LARGEST_MINIMISED {
            return;
        }
        for item in core.into_iter().rev() {
            if branch.core.contains(&item) && !is_narrow(item) {
                let others: Vec<usize> = branch
                    .core
                    .iter()
                    .copied()
                    .filter(|&other| other != item)
                    .collect();
                branch.core = self
                    .refute(&others, None, &branch.flags)
                    .unwrap_or_else(|| branch.core.clone());
            }
        }
    }

    /// The steps that the core needs and that can be taken now.
    fn open(&self, branch: &mut Branch) -> Vec<Step> {
        let needed: BTreeSet<_> = branch
            .core
            .iter()
            .flat_map(|&item| &self.problem.items[item].support)
            .collect();
        let take = |&(place, _)| {
            self.problem
                .take_step(place, &branch.flags, &mut branch.opened)
        };
        needed.into_iter().filter_map(take).collect()
    }

    /// By the cases of a disjunction in the core that has to be taken apart.
    fn by_choice(&mut self, branch: &Branch) -> Option<Priced> {
        let mut active = branch
            .core
            .iter()
            .filter(|&&item| self.splits < MOST_SPLITS && self.is_active(item, &branch.flags));
        let choice = active.find_map(|&item| match self.problem.items[item].clause.body {
            Body::Choice(choice) if branch.flags.iter().all(|flag| flag.choice != choice) => {
                Some(choice)
            }
            _ => None,
        })?;
        let (Opening::Cases(subject, patterns), _) = &self.problem.openings[choice] else {
            return None;
        };
        let cases = Flag::both(choice).map(|flag| {
            let flags = branch.flags.iter().copied().chain([flag]).collect();
            (
                patterns[usize::from(flag.second)].clone(),
                Branch {
                    flags,
                    ..branch.clone()
                },
            )
        });
        Some(self.by_cases(subject.clone(), cases))
    }

    /// By whether a comparison holds: the one that leaves the fewest disjunctions in the two
    /// halves.
    fn by_split(&mut self, branch: &Branch, leaf: &Leaf) -> Option<Priced> {
        let stalled = branch.cases < COUNTLESS && 4 * leaf.cases > 3 * branch.cases;
        if stalled || leaf.cases <= 2 * START || self.nonlinear || self.splits >= MOST_SPLITS {
            return None;
        }
        let halves = |literal: &Literal| [literal.clone(), literal.opposite()].map(Ground::Literal);
        let mut literals: Vec<Literal> = leaf
            .wide
            .iter()
            .flat_map(alternatives)
            .map(positive)
            .collect();
        literals.retain(|literal| {
            !branch.visible.iter().any(|&item| {
                halves(literal)
                    .iter()
                    .any(|half| self.ground(item) == Some(half))
            })
        });
        literals.sort();
        let mut candidates: Vec<&[Literal]> = literals.chunk_by(|a, b| a == b).collect();
        candidates.sort_by_key(|same| (Reverse(same.len()), same[0].relation != Relation::Equal));
        let left = |half: Ground| {
            let core = self
                .refute(&branch.core, Some(&half), &branch.flags)
                .unwrap_or_else(|| branch.core.clone());
            core.iter()
                .filter(|&&item| self.ground(item).is_some_and(|ground| ground.width() > 1))
                .count()
                .pow(2)
        };
        let candidates = candidates.iter().take(MOST_CANDIDATES).map(|same| &same[0]);
        let best =
            candidates.min_by_key(|literal| halves(literal).map(left).iter().sum::<usize>())?;
        let claim = self.wording(branch, best);
        let cases = [claim.clone(), not(claim.clone())].map(|formula| {
            let (local, mut branch) = (
                self.problem.fresh.local(),
                Branch {
                    cases: leaf.cases,
                    ..branch.clone()
                },
            );
            let item = self.problem.assume(local, formula);
            branch.core.push(item);
            branch.visible.push(item);
            (Pattern::Hypothesis(local), branch)
        });
        Some(self.by_cases(Subject::Decided(claim), cases))
    }

    fn by_cases(&mut self, subject: Subject, cases: [(Pattern, Branch); 2]) -> Priced {
        self.splits += 1;
        let mut total = 1;
        let cases = cases.map(|(pattern, branch)| {
            let (proof, cost) = self.prove(branch);
            total += cost;
            (pattern, proof)
        });
        (End::Cases(subject, Box::new(cases)).into(), total)
    }

    /// The literal as a formula. If a premise denies it, then in the words of that premise, so as
    /// to discharge it.
    fn wording(&self, branch: &Branch, literal: &Literal) -> Formula {
        let denial = Ground::Literal(literal.opposite());
        let guards = branch
            .core
            .iter()
            .flat_map(|&item| &self.problem.items[item].guards);
        let mut denials = guards
            .filter(|guard| guard.ground == denial)
            .map(|guard| &guard.formula);
        let denied = denials
            .find(|formula| matches!(formula.kind(), FormulaKind::Compare(Comparison::Ne, ..)));
        denied.map_or_else(|| self.problem.table.formula(literal), Formula::negated)
    }

    /// Those of `items` that contradict each other and `extra`.
    fn refute(
        &self,
        items: &[usize],
        extra: Option<&Ground>,
        flags: &[Flag],
    ) -> Option<Vec<usize>> {
        let mut clauses = self.problem.clauses(items.iter().copied());
        clauses.extend(extra.cloned().map(Clause::given));
        let core = contradiction(
            &self.problem.table,
            clauses,
            flags,
            if extra.is_some() {
                LOOKAHEAD_FUEL
            } else {
                FUEL
            },
        )?;
        Some(
            core.into_iter()
                .filter_map(|place| items.get(place).copied())
                .collect(),
        )
    }

    fn ground(&self, item: usize) -> Option<&Ground> {
        match &self.problem.items[item].clause.body {
            Body::Ground(ground) => Some(ground),
            Body::Choice(_) => None,
        }
    }

    fn is_active(&self, item: usize, flags: &[Flag]) -> bool {
        self.problem.items[item]
            .clause
            .requires
            .iter()
            .all(|flag| flags.contains(flag))
    }
}

/// The literals that tell the cases of `ground` apart. The last case is what remains when the
/// others fail.
fn alternatives(ground: &Ground) -> Vec<&Literal> {
    match ground {
        Ground::Literal(_) => Vec::new(),
        Ground::All(parts) => parts.iter().flat_map(alternatives).collect(),
        Ground::Any(parts) => {
            let (last, others) = parts.split_last().unzip();
            others
                .into_iter()
                .flatten()
                .flat_map(Ground::literals)
                .chain(last.into_iter().flat_map(alternatives))
                .collect()
        }
    }
}

/// Of a literal and its opposite, the one that stands for both.
fn positive(literal: &Literal) -> Literal {
    if matches!(literal.relation, Relation::Differs | Relation::AtLeast) {
        literal.opposite()
    } else {
        literal.clone()
    }
}

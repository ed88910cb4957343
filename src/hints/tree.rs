//! Turns a contradictory set of clauses into a proof that is quick to check.
//!
//! `lia` pays for every case of every disjunction that it is given. So a proof first shows the guards that simply
//! hold, then splits on what tells the cases apart, and gives each leaf only the clauses that it needs.

use super::ground::{Opening, Problem};
use super::linear::{Body, Clause, Flag, Ground, Literal, Outcome, Relation, count_cases, search};
use super::{Arithmetic, End, Pattern, Proof, Step, Subject};
use crate::ir::Formula;
use crate::source::Span;
use std::collections::BTreeSet;

/// Starting `lia` costs as much as this many cases.
const START: usize = 10;
/// Cases are counted no further.
const COUNTLESS: usize = 400;
const MOST_SPLITS: usize = 200;
const MOST_CANDIDATES: usize = 12;
/// For each search, in a part of the core.
const FUEL: usize = 200_000;

/// `core` is contradictory, if need be by `nonlinear` reasoning.
pub fn proof(problem: &mut Problem, core: Vec<usize>, nonlinear: bool) -> Proof {
    let branch = Branch { core, helpers: Vec::new(), flags: Vec::new(), opened: BTreeSet::new() };
    Builder { problem, nonlinear, splits: 0 }.prove(branch)
}

#[derive(Clone)]
struct Branch {
    core: Vec<usize>,
    /// What the proof has assumed or shown on the way. It may rule out cases even when the core does not need it.
    helpers: Vec<usize>,
    flags: Vec<Flag>,
    opened: BTreeSet<usize>,
}

impl Branch {
    fn items(&self) -> Vec<usize> {
        self.core.iter().chain(&self.helpers).copied().collect::<BTreeSet<_>>().into_iter().collect()
    }
}

struct Builder<'p, 'a> {
    problem: &'p mut Problem<'a>,
    nonlinear: bool,
    splits: usize,
}

impl Builder<'_, '_> {
    fn prove(&mut self, mut branch: Branch) -> Proof {
        self.shrink(&mut branch);
        let steps = self.open(&mut branch);
        let proof = if let Some(choice) = self.choice(&branch) {
            self.by_choice(branch, choice)
        } else {
            branch.core.retain(|&item| self.ground(item).is_some() && self.is_active(item, &branch.flags));
            let cases = self.cases(&branch.items(), None);
            let worth_more = cases > 2 * START && !self.nonlinear && self.splits < MOST_SPLITS;
            let better = worth_more.then(|| self.with_guards(&branch, cases).or_else(|| self.by_split(&branch, cases)));
            better.flatten().unwrap_or_else(|| End::Arithmetic(self.leaf(&branch)).into())
        };
        proof.after(steps)
    }

    /// Drops the clauses that this branch does not need. Where the proof would be dear, it tries without each.
    fn shrink(&self, branch: &mut Branch) {
        if !branch.flags.is_empty() || !branch.helpers.is_empty() {
            branch.core = self.refute(&branch.items(), None, &branch.flags).unwrap_or_else(|| branch.core.clone());
        }
        let is_dear =
            |core: &[usize]| core.iter().any(|&item| self.ground(item).is_none()) || self.cases(core, None) > START;
        if self.nonlinear || !is_dear(&branch.core) {
            return;
        }
        for item in branch.core.clone().into_iter().rev() {
            if branch.core.contains(&item) && self.ground(item).is_none_or(|ground| ground.width() > 1) {
                let others: Vec<usize> = branch.items().into_iter().filter(|&other| other != item).collect();
                branch.core = self.refute(&others, None, &branch.flags).unwrap_or_else(|| branch.core.clone());
            }
        }
    }

    /// The steps that the core needs and that can be taken now.
    fn open(&self, branch: &mut Branch) -> Vec<Step> {
        let needed: BTreeSet<_> = branch.core.iter().flat_map(|&item| &self.problem.items[item].support).collect();
        let mut steps = Vec::new();
        for &(place, _) in needed {
            let ready = |&(choice, side): &(usize, Option<bool>)| match side {
                Some(second) => branch.flags.contains(&Flag { choice, second }),
                None => branch.opened.contains(&choice),
            };
            if let (Opening::Step(step), support) = &self.problem.openings[place]
                && support.iter().all(ready)
                && branch.opened.insert(place)
            {
                steps.push(step.clone());
            }
        }
        steps
    }

    fn choice(&self, branch: &Branch) -> Option<usize> {
        let active = branch.core.iter().filter(|&&item| self.is_active(item, &branch.flags));
        active.rev().find_map(|&item| match self.problem.items[item].clause.body {
            Body::Choice(choice)
                if self.splits < MOST_SPLITS && branch.flags.iter().all(|flag| flag.choice != choice) =>
            {
                Some(choice)
            }
            _ => None,
        })
    }

    fn by_choice(&mut self, branch: Branch, choice: usize) -> Proof {
        let (Opening::Cases(subject, patterns), _) = &self.problem.openings[choice] else { return End::Plain.into() };
        let (subject, patterns) = (subject.clone(), patterns.clone());
        self.splits += 1;
        let cases = Flag::both(choice).map(|flag| {
            let mut case = branch.clone();
            case.flags.push(flag);
            (patterns[usize::from(flag.second)].clone(), self.prove(case))
        });
        End::Cases(subject, Box::new(cases)).into()
    }

    /// Shows at one go that many cases are impossible.
    fn with_guards(&mut self, branch: &Branch, cases: usize) -> Option<Proof> {
        let mut items = branch.items();
        items.sort_by_key(|&item| self.ground(item).map(Ground::width));
        let (mut simple, mut wide) = (Vec::new(), Vec::new());
        for item in items.iter().copied() {
            simple.push(item);
            // The goal is not there to be used while a guard is shown.
            if self.problem.items[item].evidence.is_none() || self.cases(&simple, None) > 2 + simple.len() / 8 {
                wide.extend(simple.pop());
            }
        }
        let (mut guards, mut needed) = (Vec::new(), BTreeSet::new());
        let literals = wide.iter().filter_map(|&item| self.ground(item)).filter(|ground| ground.width() > 1);
        for literal in literals.flat_map(Ground::literals).collect::<BTreeSet<_>>() {
            let case = Ground::Literal(literal.clone());
            if literal.relation != Relation::Equal
                && let Some(core) = self.refute(&simple, Some(&case), &branch.flags)
                && (core.len() > 1 || self.cases(&core, Some(&case)) > 0)
            {
                guards.push(literal.opposite());
                needed.extend(core);
            }
        }
        let shown = Ground::connect(true, guards.iter().cloned().map(Ground::Literal));
        if guards.is_empty() || (cases < COUNTLESS && self.cases(&items, Some(&shown)) + guards.len() + START > cases) {
            return None;
        }
        self.splits += 1;
        let claim = Formula::all(guards.iter().map(|guard| self.problem.table.formula(guard)), Span::default());
        let by = Arithmetic { absurd: false, ..self.arithmetic(needed.into_iter().collect()) };
        let (name, rest) = self.assuming(branch, shown);
        Some(rest.after([Step::Have { claim, by, name }]))
    }

    fn by_split(&mut self, branch: &Branch, cases: usize) -> Option<Proof> {
        let items = branch.items();
        let wide = branch.core.iter().filter_map(|&item| self.ground(item)).filter(|ground| ground.width() > 1);
        let mut literals: Vec<Literal> = wide.flat_map(Ground::literals).map(positive).collect();
        literals.sort();
        let mut candidates: Vec<&[Literal]> = literals.chunk_by(|a, b| a == b).collect();
        candidates.sort_by_key(|same| (std::cmp::Reverse(same.len()), same[0].relation != Relation::Equal));
        let halves = |literal: &Literal| [literal.clone(), literal.opposite()].map(Ground::Literal);
        let cost = |half: Ground| {
            let mut core = self.refute(&items, Some(&half), &branch.flags)?;
            let size = core.len();
            core.extend(&branch.helpers);
            Some(self.cases(&core, Some(&half)) * 4 + size)
        };
        let known =
            |literal: &Literal| halves(literal).iter().any(|half| items.iter().any(|&i| self.ground(i) == Some(half)));
        let costs = candidates.iter().map(|same| &same[0]).filter(|literal| !known(literal)).take(MOST_CANDIDATES);
        let costs =
            costs.filter_map(|literal| Some((halves(literal).map(cost).into_iter().sum::<Option<usize>>()?, literal)));
        let (_, best) = costs.min().filter(|(cost, _)| cases == COUNTLESS || cost / 4 + START < cases)?;
        self.splits += 1;
        let subject = Subject::Decided(self.problem.table.formula(best));
        Some(End::Cases(subject, Box::new(halves(best).map(|half| self.assuming(branch, half)))).into())
    }

    fn assuming(&mut self, branch: &Branch, ground: Ground) -> (Pattern, Proof) {
        let (local, mut branch) = (self.problem.fresh.local(), branch.clone());
        branch.helpers.push(self.problem.assume(local, ground));
        (Pattern::Hypothesis(local), self.prove(branch))
    }

    fn leaf(&self, branch: &Branch) -> Arithmetic {
        let mut items = branch.items();
        for helper in branch.helpers.iter().filter(|helper| !branch.core.contains(helper)) {
            let others: Vec<usize> = items.iter().copied().filter(|item| item != helper).collect();
            if self.cases(&others, None) <= self.cases(&items, None) {
                items = others;
            }
        }
        self.arithmetic(items)
    }

    fn arithmetic(&self, mut items: Vec<usize>) -> Arithmetic {
        // `lia` starts from the last hypothesis, and the simple ones rule out cases of the others.
        items.sort_by_key(|&item| std::cmp::Reverse(self.ground(item).map(Ground::width)));
        let from: Vec<_> = items.iter().filter_map(|&item| self.problem.items[item].evidence.clone()).collect();
        Arithmetic { absurd: from.len() == items.len(), from, nonlinear: self.nonlinear }
    }

    /// Those of `items` that contradict each other and `extra`.
    fn refute(&self, items: &[usize], extra: Option<&Ground>, flags: &[Flag]) -> Option<Vec<usize>> {
        let extra = extra.cloned().map(Clause::given);
        let clauses: Vec<&Clause> = self.problem.clauses(items).into_iter().chain(&extra).collect();
        match search(&self.problem.table, &clauses, flags, FUEL) {
            Outcome::Refuted(core) => Some(core.into_iter().filter_map(|place| items.get(place).copied()).collect()),
            Outcome::Satisfied(_) | Outcome::Unknown => None,
        }
    }

    fn cases(&self, items: &[usize], extra: Option<&Ground>) -> usize {
        count_cases(&items.iter().filter_map(|&item| self.ground(item)).chain(extra).collect::<Vec<_>>(), COUNTLESS)
    }

    fn ground(&self, item: usize) -> Option<&Ground> {
        match &self.problem.items[item].clause.body {
            Body::Ground(ground) => Some(ground),
            Body::Choice(_) => None,
        }
    }

    fn is_active(&self, item: usize, flags: &[Flag]) -> bool {
        self.problem.items[item].clause.requires.iter().all(|flag| flags.contains(flag))
    }
}

/// Of a literal and its opposite, the one that stands for both.
fn positive(literal: &Literal) -> Literal {
    if matches!(literal.relation, Relation::Differs | Relation::AtLeast) { literal.opposite() } else { literal.clone() }
}

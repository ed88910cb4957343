//! One call of `lia`: the order in which it gets its hypotheses, and what it will cost.
//!
//! An implication as a hypothesis multiplies the cases. When its premises follow from what comes
//! before it, they can be goals of the same call instead, and then the cases only add up.

use super::ground::{Guard, Item, Problem};
use super::linear::{Clause, Ground, contradiction, count_cases};
use super::{Arithmetic, Evidence, Given, Move};
use std::rc::Rc;

/// Cases are counted no further.
pub const COUNTLESS: usize = 2000;
const FUEL: usize = 20_000;

pub struct Leaf {
    pub arithmetic: Arithmetic,
    pub cases: usize,
    /// The hypotheses that multiply them.
    pub wide: Vec<Ground>,
}

/// A hypothesis, less the premises that other hypotheses state word for word.
struct Link {
    evidence: Evidence,
    premises: Ground,
    conclusion: Ground,
}

impl Link {
    fn new(item: &Item, mut evidence: Evidence, others: &[&Item]) -> Link {
        let mut open = Vec::new();
        let passed = evidence.path.iter_mut().filter(|step| **step == Move::Past);
        for (step, Guard { formula, ground }) in passed.zip(&item.guards) {
            match others.iter().find_map(|other| other.states(formula)) {
                Some(hypothesis) => *step = Move::By(hypothesis),
                None => open.push(ground.clone()),
            }
        }
        Link {
            evidence,
            premises: Ground::connect(true, open),
            conclusion: item.conclusion.clone(),
        }
    }

    fn whole(&self) -> Ground {
        Ground::connect(false, [self.premises.negated(), self.conclusion.clone()])
    }
}

/// The `core` is contradictory. A premise may also be discharged by any of the `visible` items.
pub fn leaf(problem: &Problem, core: &[usize], visible: &[usize], nonlinear: bool) -> Leaf {
    let visible: Vec<&Item> = visible.iter().map(|&place| &problem.items[place]).collect();
    let (mut links, mut denial) = (Vec::new(), None);
    for item in core.iter().map(|&place| &problem.items[place]) {
        match &item.evidence {
            Some(evidence) => links.push(Link::new(item, evidence.clone(), &visible)),
            None => denial = Some(item.conclusion.clone()),
        }
    }
    if !nonlinear {
        drop_discharged(problem, &mut links, denial.as_ref());
    }
    links.sort_by_key(|link| (link.conclusion.width(), link.premises != Ground::TRUE));
    let (mut known, mut chain, mut wide) = (Vec::new(), Vec::new(), Vec::<Ground>::new());
    while !links.is_empty() {
        // After a few disjunctions there are too many cases anyway.
        let hopeful = wide
            .iter()
            .map(Ground::width)
            .fold(1, usize::saturating_mul)
            < COUNTLESS / 16;
        let follows = |link: &Link| {
            link.premises == Ground::TRUE
                || (hopeful && refutes(problem, &known, &link.premises.negated()))
        };
        let next = links.iter().position(follows);
        let narrowest = || {
            (0..links.len())
                .min_by_key(|&place| links[place].whole().width())
                .unwrap_or(0)
        };
        let mut link = links.remove(next.unwrap_or_else(narrowest));
        if next.is_none() {
            (link.conclusion, link.premises) = (link.whole(), Ground::TRUE);
        }
        wide.extend(Some(link.conclusion.clone()).filter(|ground| ground.width() > 1));
        known.push(Clause::given(link.conclusion.clone()));
        chain.push(link);
    }
    wide.extend(denial.clone().filter(|ground| ground.width() > 1));
    let counterexamples =
        chain
            .iter()
            .rev()
            .fold(denial.clone().unwrap_or(Ground::TRUE), |rest, link| {
                Ground::connect(
                    false,
                    [
                        link.premises.negated(),
                        Ground::connect(true, [link.conclusion.clone(), rest]),
                    ],
                )
            });
    let given = |link: Link| Given {
        premises_follow: link.premises != Ground::TRUE,
        evidence: link.evidence,
    };
    let arithmetic = Arithmetic {
        from: chain.into_iter().map(given).collect(),
        absurd: denial.is_none(),
        nonlinear,
    };
    Leaf {
        arithmetic,
        cases: count_cases(&counterexamples, COUNTLESS),
        wide,
    }
}

/// A disjunction that only served to discharge a premise need not multiply the cases.
fn drop_discharged(problem: &Problem, links: &mut Vec<Link>, denial: Option<&Ground>) {
    let discharged = |link: &Link| {
        link.evidence
            .path
            .iter()
            .any(|step| matches!(step, Move::By(_)))
    };
    if !links.iter().any(discharged) {
        return;
    }
    for place in (0..links.len()).rev() {
        if links[place].evidence.path.is_empty() {
            let link = links.remove(place);
            let others: Vec<_> = links.iter().map(Link::whole).map(Clause::given).collect();
            if !refutes(problem, &others, denial.unwrap_or(&Ground::TRUE)) {
                links.insert(place, link);
            }
        }
    }
}

fn refutes(problem: &Problem, known: &[Rc<Clause>], ground: &Ground) -> bool {
    let clauses = known
        .iter()
        .cloned()
        .chain([Clause::given(ground.clone())])
        .collect();
    contradiction(&problem.table, clauses, &[], FUEL).is_some()
}

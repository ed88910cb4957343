//! Lays the paths from one cut point to the next ones out as a structured command, in which each
//! operator stands once.
//!
//! An operator that one jump leads to stands at that jump. One where jumps meet stands after its
//! immediate dominator, the last operator that all paths to it share. Nothing here is trusted:
//! `coq/Nil/Translation.v` takes any plan.

use crate::ir::flowchart::{Action, Flowchart, Label, Operator, START};
use crate::lang::shared::{Checked, reject};
use petgraph::algo::{dominators, toposort};
use petgraph::graphmap::DiGraphMap;
use std::collections::{BTreeSet, HashMap};

/// Regions overlap, so together they can be far larger than the program.
const MOST_LAID_OUT: usize = 200_000;

/// Mirrors `plan` of `coq/Nil/Translation.v`, and adds what Coq looks up.
pub enum Plan {
    /// A jump to `{}`.
    Lose,
    /// At a cut point or a final label.
    Arrive(Label),
    Fire(Label, Box<Plan>),
    Test(Label, Box<Plan>, Box<Plan>),
    Split(Box<Plan>, Box<Plan>),
    Defer(Label),
    /// `tested` when `first` may leave other labels over too.
    Join {
        first: Box<Plan>,
        label: Label,
        tested: bool,
        rest: Box<Plan>,
    },
}

pub struct Layout {
    /// The cut point that it departs from, or none for the start.
    pub origin: Option<Label>,
    pub plan: Plan,
    /// The labels that a [`Plan::Defer`] must note, because a join has to tell them apart.
    pub noted: BTreeSet<Label>,
}

/// For the start, and then for each invariant. Every cycle must have an invariant.
pub fn layouts(chart: &Flowchart) -> Checked<Vec<Layout>> {
    let operators = chart.by_label();
    let mut room = MOST_LAID_OUT;
    let lay_out = |origin: Option<Label>| {
        let mut region = Region {
            chart,
            operators: &operators,
            meetings: HashMap::new(),
            merges: BTreeSet::new(),
            noted: BTreeSet::new(),
        };
        let root = origin.unwrap_or(START);
        let Some(operator) = operators
            .get(&root)
            .filter(|_| origin.is_some() || region.is_inner(root))
        else {
            return Ok(Layout {
                origin,
                plan: Plan::Arrive(root),
                noted: BTreeSet::new(),
            });
        };
        let Some(left) = room.checked_sub(region.survey(root)) else {
            let message = format!(
                "the paths between invariants cover more than {MOST_LAID_OUT} operators in all"
            );
            return reject("limit", operator.span, message);
        };
        room = left;
        Ok(Layout {
            origin,
            plan: region.operator(root).0,
            noted: region.noted,
        })
    };
    [None]
        .into_iter()
        .chain(chart.invariants.keys().copied().map(Some))
        .map(lay_out)
        .collect()
}

/// A plan, and the labels that it leaves over.
type Part = (Plan, BTreeSet<Label>);

struct Region<'a> {
    chart: &'a Flowchart,
    operators: &'a HashMap<Label, &'a Operator>,
    /// The labels where jumps meet.
    merges: BTreeSet<Label>,
    /// The same by their immediate dominator, in an order in which jumps go forwards.
    meetings: HashMap<Label, Vec<Label>>,
    noted: BTreeSet<Label>,
}

impl Region<'_> {
    fn is_inner(&self, label: Label) -> bool {
        self.operators.contains_key(&label) && !self.chart.invariants.contains_key(&label)
    }

    /// Finds where jumps meet, and says how many operators the region has.
    fn survey(&mut self, root: Label) -> usize {
        let (mut jumps, mut pending) = (DiGraphMap::<Label, ()>::new(), vec![root]);
        jumps.add_node(root);
        while let Some(label) = pending.pop() {
            for target in self.operators[&label].action.targets() {
                if !self.is_inner(target) {
                    continue;
                }
                if jumps.contains_node(target) {
                    self.merges.insert(target);
                } else {
                    pending.push(target);
                }
                jumps.add_edge(label, target, ());
            }
        }
        let dominators = dominators::simple_fast(&jumps, root);
        for label in toposort(&jumps, None)
            .unwrap_or_default()
            .into_iter()
            .filter(|label| self.merges.contains(label))
        {
            self.meetings
                .entry(dominators.immediate_dominator(label).unwrap_or(root))
                .or_default()
                .push(label);
        }
        jumps.node_count()
    }

    /// The operator at `label`, and all that it dominates.
    fn operator(&mut self, label: Label) -> Part {
        let (mut plan, mut left_over) = match &self.operators[&label].action {
            Action::Assign { next, .. } | Action::Goto(next) => {
                let (plan, left_over) = self.jump(next);
                (Plan::Fire(label, plan.into()), left_over)
            }
            Action::If { yes, no, .. } => both(self.jump(yes), self.jump(no), |yes, no| {
                Plan::Test(label, yes, no)
            }),
        };
        for label in self.meetings.remove(&label).unwrap_or_default() {
            let tested = left_over.len() > 1;
            if tested {
                self.noted.extend(&left_over);
            }
            left_over.remove(&label);
            let join = |first, rest| Plan::Join {
                first,
                label,
                tested,
                rest,
            };
            (plan, left_over) = both((plan, left_over), self.operator(label), join);
        }
        (plan, left_over)
    }

    fn jump(&mut self, targets: &[Label]) -> Part {
        let part = |&label: &Label| match (self.is_inner(label), self.merges.contains(&label)) {
            (false, _) => (Plan::Arrive(label), BTreeSet::new()),
            (true, true) => (Plan::Defer(label), BTreeSet::from([label])),
            (true, false) => self.operator(label),
        };
        let split = targets
            .iter()
            .rev()
            .map(part)
            .reduce(|others, first| both(first, others, Plan::Split));
        split.unwrap_or((Plan::Lose, BTreeSet::new()))
    }
}

fn both(one: Part, other: Part, combine: impl FnOnce(Box<Plan>, Box<Plan>) -> Plan) -> Part {
    let (mut larger, smaller) = if one.1.len() < other.1.len() {
        (other.1, one.1)
    } else {
        (one.1, other.1)
    };
    larger.extend(smaller);
    (combine(one.0.into(), other.0.into()), larger)
}

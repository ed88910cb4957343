//! Looking for a proof or a counterexample of each condition, before a proof assistant sees it.

use super::Options;
use super::z3::Z3;
use crate::counterexample::{self, Counterexample, ModelFinder};
use crate::emit::theorem::Proof;
use crate::ir::{FunctionId, Program};
use crate::planner::{Cutter, Plan, Planner, Prospect, Solver};
use crate::source::Diagnostic;
use crate::vc::{self, Condition, Owner, Unit};
use std::collections::BTreeSet;

pub const WITHOUT_Z3: &str =
    "Z3 was not found. With it (`apt install z3`), more proofs and counterexamples are found";

pub fn units(program: &Program) -> Vec<Unit> {
    let mut cutter = Cutter::new(program);
    vc::units(program, &mut |known| cutter.cuts(known))
}

pub struct Finding {
    /// Of the condition in its unit.
    pub place: usize,
    pub plan: Plan,
    pub counterexample: Option<Counterexample>,
}

pub struct Search<'a> {
    program: &'a Program,
    z3: Option<Z3>,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, options: &Options) -> Self {
        Search {
            program,
            z3: Z3::find(options.timeout),
        }
    }

    pub fn has_z3(&self) -> bool {
        self.z3.is_some()
    }

    /// Plans conditions of one unit, as it is asked.
    fn planner<'s>(
        &'s mut self,
        unfoldable: &'s BTreeSet<FunctionId>,
    ) -> impl FnMut(&Condition) -> Plan {
        let (mut planner, z3) = (Planner::new(self.program, unfoldable), &mut self.z3);
        move |condition| planner.plan(condition, z3.as_mut().map(|z3| z3 as &mut dyn Solver))
    }

    /// Reports each proof as soon as it is found, and then the other conditions, refuted where they can be. It stops
    /// when `report` says so. Conditions that are `settled` are known to be true.
    pub fn examine(
        &mut self,
        unit: &Unit,
        unfoldable: &BTreeSet<FunctionId>,
        settled: impl Fn(&Condition) -> bool,
        mut report: impl FnMut(Finding) -> bool,
    ) -> bool {
        let mut open = Vec::new();
        for (place, plan) in unit
            .conditions
            .iter()
            .map(self.planner(unfoldable))
            .enumerate()
        {
            let (condition, finding) = (
                &unit.conditions[place],
                Finding {
                    place,
                    plan,
                    counterexample: None,
                },
            );
            if finding.plan.prospect != Prospect::Found && !condition.is_cut && !settled(condition)
            {
                open.push(finding);
            } else if !report(finding) {
                return false;
            }
        }
        let conditions: Vec<&Condition> = open
            .iter()
            .map(|finding| &unit.conditions[finding.place])
            .collect();
        let program = self.program;
        let refuted = counterexample::refute(program, &conditions, self.model_finder());
        open.into_iter()
            .zip(refuted)
            .all(|(finding, counterexample)| {
                report(Finding {
                    counterexample,
                    ..finding
                })
            })
    }

    /// Of preconditions and invariants that nothing satisfies.
    pub fn warnings(&mut self) -> Vec<Diagnostic> {
        counterexample::warnings(self.program, self.model_finder())
    }

    fn model_finder(&mut self) -> Option<&mut dyn ModelFinder> {
        self.z3.as_mut().map(|z3| z3 as &mut dyn ModelFinder)
    }
}

/// A proof for each condition of each unit.
pub fn plan(
    program: &Program,
    units: &[Unit],
    options: &Options,
    by_hand: impl Fn(&Condition) -> bool,
) -> Vec<Vec<Proof>> {
    let (mut search, mut unfoldable) = (Search::new(program, options), BTreeSet::new());
    let mut proofs = Vec::new();
    for unit in units {
        let mut plan = search.planner(&unfoldable);
        let proof = |condition| match by_hand(condition) {
            true => Proof::by_hand(program, condition),
            false => Proof::Planned(plan(condition)),
        };
        proofs.push(unit.conditions.iter().map(proof).collect());
        drop(plan);
        if let Owner::Function(id) = unit.owner {
            unfoldable.insert(id);
        }
    }
    proofs
}

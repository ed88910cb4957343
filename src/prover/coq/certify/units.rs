//! Checking units in one session, while another thread searches ahead.

use crate::emit::coq::{Proof, Theory};
use crate::ir::FunctionId;
use crate::planner::Prospect;
use crate::prover::coq::{Attempt, Session};
use crate::prover::search::{Finding, Search};
use crate::prover::{Options, Status, Trouble, parallel};
use crate::vc::{Condition, Unit};
use std::collections::BTreeSet;
use std::sync::mpsc::{self, Receiver};

pub struct Checker<'a> {
    pub theory: &'a Theory<'a>,
    pub options: &'a Options,
    pub unfoldable: &'a BTreeSet<FunctionId>,
    /// The conditions whose proof in `Proofs.v` counts. They are defined already.
    pub by_hand: &'a BTreeSet<&'a str>,
}

/// What became of a condition.
#[derive(Clone)]
pub struct Settled {
    proof: Proof,
    pub status: Status,
    /// Whether the automation proves it, or has found a proof that was not needed.
    pub automatic: bool,
}

impl Settled {
    pub fn is_proved(&self) -> bool {
        matches!(self.status, Status::Proved)
    }
}

impl Checker<'_> {
    /// Adds the lemmas of each unit, its link, and its theorem if all are proved.
    pub fn check(
        &self,
        session: &mut Session,
        units: &[&Unit],
    ) -> Result<Vec<Vec<Settled>>, Trouble> {
        let (found, findings) = mpsc::channel();
        let search = move || {
            let mut search = Search::new(self.theory.program, self.options);
            let settled = |condition: &Condition| self.by_hand.contains(condition.name.as_str());
            units.iter().all(|unit| {
                search.examine(unit, self.unfoldable, settled, |finding| {
                    found.send(finding).is_ok()
                })
            })
        };
        parallel::beside(search, move || {
            units
                .iter()
                .map(|unit| self.unit(session, unit, &findings))
                .collect()
        })?
        .0
    }

    fn unit(
        &self,
        session: &mut Session,
        unit: &Unit,
        findings: &Receiver<Finding>,
    ) -> Result<Vec<Settled>, Trouble> {
        let mut settled = Vec::new();
        for _ in &unit.conditions {
            let finding = findings
                .recv()
                .map_err(|_| Trouble::Bug("the search for proofs stopped".to_owned()))?;
            settled.push((
                finding.place,
                self.condition(session, &unit.conditions[finding.place], finding)?,
            ));
        }
        settled.sort_by_key(|(place, _)| *place);
        let settled: Vec<Settled> = settled.into_iter().map(|(_, settled)| settled).collect();
        session.send(
            &self.theory.link(
                unit,
                &settled
                    .iter()
                    .map(|one| one.proof.slice())
                    .collect::<Vec<_>>(),
            ),
        );
        if settled.iter().all(Settled::is_proved) {
            session.send(&self.theory.unit_theorem(unit));
        }
        Ok(settled)
    }

    fn condition(
        &self,
        session: &mut Session,
        condition: &Condition,
        finding: Finding,
    ) -> Result<Settled, Trouble> {
        let (
            theory,
            Finding {
                plan,
                counterexample,
                ..
            },
        ) = (self.theory, finding);
        if self.by_hand.contains(condition.name.as_str()) {
            session.send(&Theory::borrowed(condition));
            let proof = Proof::by_hand(theory.program, condition);
            return Ok(Settled {
                proof,
                status: Status::Proved,
                automatic: plan.prospect == Prospect::Found,
            });
        }
        let (prospect, script, proof) = (
            plan.prospect,
            theory.script(condition, &plan),
            Proof::Planned(plan),
        );
        session.send(&theory.condition(condition, &proof));
        let status = match counterexample {
            Some(counterexample) => Status::Refuted(counterexample),
            None if prospect == Prospect::Hopeless => Status::Unproved { timed_out: false },
            None => match session.attempt(&Theory::lemma_heading(condition), &script)? {
                Attempt::Proved => Status::Proved,
                failed => Status::Unproved {
                    timed_out: failed == Attempt::TimedOut,
                },
            },
        };
        Ok(Settled {
            automatic: matches!(status, Status::Proved),
            proof,
            status,
        })
    }
}

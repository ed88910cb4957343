//! Checking units in one session, while another thread searches ahead.

use super::notes::{Candidate, Notes, Recalled};
use crate::emit::coq::Theory;
use crate::ir::FunctionId;
use crate::planner::Prospect;
use crate::prover::coq::{Attempt, Session};
use crate::prover::search::{Finding, Need, Search, Task};
use crate::prover::{Event, Observer, Options, Status, Trouble, parallel};
use crate::vc::{Condition, Slice, Unit};
use std::collections::BTreeSet;
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// Work that took less than this is sooner done again than noted.
const WORTH_A_NOTE: Duration = Duration::from_millis(100);

pub struct Checker<'a> {
    pub theory: &'a Theory<'a>,
    pub options: &'a Options,
    pub notes: &'a Notes<'a>,
    pub observer: Observer<'a>,
    pub unfoldable: &'a BTreeSet<FunctionId>,
    /// The conditions whose proof in `Proofs.v` counts. They are defined already.
    pub by_hand: &'a BTreeSet<&'a str>,
}

/// What became of a condition.
#[derive(Clone)]
pub struct Settled {
    /// The hypotheses that its definition states.
    slice: Slice,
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
        let mut ledger = Ledger::new(self, session, units);
        let (mut tasks, mut places, mut failures) = (Vec::new(), Vec::new(), Vec::new());
        let mut remembered = Vec::new();
        for (place, condition) in ledger.conditions() {
            let (need, failure) = if self.by_hand.contains(condition.name.as_str()) {
                (Need::Glance, None)
            } else {
                match self.notes.recall(condition, self.unfoldable) {
                    None => (Need::Everything, None),
                    Some(Recalled::Failure { timed_out }) => (Need::GlanceAndRuns, Some(timed_out)),
                    Some(Recalled::Proof(candidate)) => {
                        remembered.push((place, condition, candidate));
                        continue;
                    }
                }
            };
            tasks.push(Task { condition, need });
            places.push(place);
            failures.push(failure);
        }

        let ((found, findings), tasks) = (mpsc::channel(), &tasks);
        let search = move || {
            let mut search = Search::new(self.theory.program, self.options).watched(self.observer);
            search.settle(tasks, self.unfoldable, |finding| {
                found.send(finding).is_ok()
            });
        };
        let check = move || {
            for (place, condition, candidate) in remembered {
                let limit = self.options.timeout;
                let settled = self.attempt(ledger.session, condition, &candidate, limit)?;
                if let Status::Unproved { timed_out } = settled.status {
                    self.notes
                        .keep(condition, self.unfoldable, Recalled::Failure { timed_out });
                }
                ledger.enter(place, settled);
            }
            for _ in tasks {
                let stopped = |_| Trouble::Bug("the search for proofs stopped".to_owned());
                let finding: Finding = findings.recv().map_err(stopped)?;
                let task = finding.place;
                let settled = self.judge(ledger.session, &tasks[task], failures[task], finding)?;
                ledger.enter(places[task], settled);
            }
            Ok(ledger.close())
        };
        parallel::beside(search, check)?.0
    }

    /// `failure` says whether an earlier search timed out, if one has failed.
    fn judge(
        &self,
        session: &mut Session,
        &Task { condition, need }: &Task,
        failure: Option<bool>,
        finding: Finding,
    ) -> Result<Settled, Trouble> {
        let (plan, found) = (&finding.plan, finding.plan.prospect == Prospect::Found);
        if need == Need::Glance {
            session.send(&Theory::borrowed(condition));
            return Ok(Settled {
                slice: condition.relevant(self.theory.program),
                status: Status::Proved,
                automatic: found,
            });
        }
        let started = Instant::now();
        let keep = |fate| {
            if finding.spent + started.elapsed() >= WORTH_A_NOTE {
                self.notes.keep(condition, self.unfoldable, fate);
            }
        };
        let status = match (finding.counterexample, failure) {
            (Some(counterexample), _) => Status::Refuted(counterexample),
            (None, Some(timed_out)) if !found => Status::Unproved { timed_out },
            (None, _) if plan.prospect == Prospect::Hopeless => {
                keep(Recalled::Failure { timed_out: false });
                Status::Unproved { timed_out: false }
            }
            (None, _) => {
                let candidate = Candidate {
                    slice: plan.slice.clone(),
                    script: self.theory.script(condition, plan),
                };
                let left = self.options.timeout.saturating_sub(finding.spent);
                let mut settled = self.attempt(session, condition, &candidate, left)?;
                match &mut settled.status {
                    Status::Unproved { timed_out } => {
                        *timed_out |= finding.timed_out;
                        keep(Recalled::Failure {
                            timed_out: *timed_out,
                        });
                    }
                    // Coq checks a noted proof again, so only the search is saved.
                    _ if finding.spent >= WORTH_A_NOTE || failure.is_some() => {
                        self.notes
                            .keep(condition, self.unfoldable, Recalled::Proof(candidate));
                    }
                    _ => {}
                }
                return Ok(settled);
            }
        };
        session.send(&self.theory.planned_condition(condition, &plan.slice));
        Ok(Settled {
            slice: plan.slice.clone(),
            status,
            automatic: false,
        })
    }

    /// Defines the condition, and has Coq try the candidate for at most `limit`.
    fn attempt(
        &self,
        session: &mut Session,
        condition: &Condition,
        Candidate { slice, script }: &Candidate,
        limit: Duration,
    ) -> Result<Settled, Trouble> {
        (self.observer)(Event::Checking(condition));
        // Unrolled rounds and inlined calls state the same few conditions again and again.
        let statement = self.theory.bare_statement(condition, slice);
        let attempt = if let Some(earlier) = session.proved.get(&statement) {
            session.send(&Theory::repeated(condition, earlier));
            Attempt::Proved
        } else {
            session.send(&self.theory.planned_condition(condition, slice));
            session.attempt(&Theory::lemma_heading(condition), script, limit)?
        };
        if attempt == Attempt::Proved {
            let first = session.proved.entry(statement);
            first.or_insert_with(|| condition.clone());
        }
        Ok(Settled {
            slice: slice.clone(),
            status: match attempt {
                Attempt::Proved => Status::Proved,
                failed => Status::Unproved {
                    timed_out: failed == Attempt::TimedOut,
                },
            },
            automatic: attempt == Attempt::Proved,
        })
    }
}

/// A unit's place among those in hand, and a condition's place in that unit.
type Place = (usize, usize);

/// Collects results, which come in any order, and closes each unit when its last one is in.
struct Ledger<'l, 'w> {
    checker: &'l Checker<'l>,
    session: &'l mut Session<'w>,
    units: &'l [&'l Unit],
    settled: Vec<Vec<(usize, Settled)>>,
}

impl<'l, 'w> Ledger<'l, 'w> {
    fn new(checker: &'l Checker, session: &'l mut Session<'w>, units: &'l [&Unit]) -> Self {
        let settled = vec![Vec::new(); units.len()];
        let mut ledger = Ledger {
            checker,
            session,
            units,
            settled,
        };
        (0..units.len()).for_each(|unit| ledger.link_if_complete(unit));
        ledger
    }

    fn conditions(&self) -> impl Iterator<Item = (Place, &'l Condition)> + use<'l> {
        self.units.iter().enumerate().flat_map(|(at, unit)| {
            let conditions = unit.conditions.iter().enumerate();
            conditions.map(move |(place, condition)| ((at, place), condition))
        })
    }

    fn enter(&mut self, (unit, place): Place, settled: Settled) {
        let condition = &self.units[unit].conditions[place];
        (self.checker.observer)(Event::Settled(condition, &settled.status));
        self.settled[unit].push((place, settled));
        self.link_if_complete(unit);
    }

    fn link_if_complete(&mut self, at: usize) {
        let (theory, unit, settled) = (self.checker.theory, self.units[at], &mut self.settled[at]);
        if settled.len() == unit.conditions.len() {
            settled.sort_by_key(|(place, _)| *place);
            let slices = Vec::from_iter(settled.iter().map(|(_, one)| &one.slice));
            self.session.send(&theory.link(unit, &slices));
            if settled.iter().all(|(_, one)| one.is_proved()) {
                self.session.send(&theory.unit_theorem(unit));
            }
        }
    }

    fn close(self) -> Vec<Vec<Settled>> {
        let without_places = |unit: Vec<_>| unit.into_iter().map(|(_, one)| one).collect();
        self.settled.into_iter().map(without_places).collect()
    }
}

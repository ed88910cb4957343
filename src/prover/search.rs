//! Looking for a proof or a counterexample of each condition, before a proof assistant sees it.
//!
//! All work on a condition shares one time limit. Every condition gets a brief try before any gets
//! a long one, so that one hard condition holds back neither the easy proofs nor the refutations.

use super::cadical::Cadical;
use super::process::{self, locate};
use super::z3::Z3;
use super::{Event, Observer, Options};
use crate::clock;
use crate::counterexample::{self, Counterexample, Doubt, ModelFinder};
use crate::emit::theorem::Proof;
use crate::ir::{FunctionId, Program};
use crate::planner::{Blasting, Cutter, Plan, Planner, Prospect, Purpose, Solver};
use crate::source::Diagnostic;
use crate::vc::{self, Condition, Owner, Unit};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};

/// The longest first try at a condition, and the longest glance at one that needs no search.
const BRIEF: Duration = Duration::from_secs(1);
const GLANCE: Duration = Duration::from_millis(250);

pub const WITHOUT_Z3: &str =
    "Z3 was not found. With it (`apt install z3`), more proofs and counterexamples are found";

pub const WITHOUT_CADICAL: &str =
    "CaDiCaL was not found. With it (`apt install cadical`), more is proved of machine words";

/// Changes when this tool or one of its solvers does, after which a failed search may succeed.
pub fn identity() -> String {
    let solvers = [("VOUCHSAFE_Z3", "z3"), ("VOUCHSAFE_CADICAL", "cadical")];
    let solvers = solvers.map(|(variable, name)| locate(&process::program(variable, name)));
    let programs = solvers.into_iter().chain([std::env::current_exe().ok()]);
    let stamps = programs.map(|program| process::stamp(&program?));
    format!("{:?}", Vec::from_iter(stamps))
}

pub fn units(program: &Program) -> Vec<Unit> {
    let mut cutter = Cutter::new(program);
    vc::units(program, &mut |known| cutter.cuts(known))
}

/// How much search a condition is to get.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// It is proved by hand. A glance shows whether the automation would do as well.
    Glance,
    /// A search has failed on it. Runs may refute it now, since they depend on the whole program.
    GlanceAndRuns,
    Everything,
}

pub struct Task<'a> {
    pub condition: &'a Condition,
    pub need: Need,
}

#[derive(Clone)]
pub struct Finding {
    /// The place of the condition among those that were asked about.
    pub place: usize,
    pub plan: Plan,
    pub counterexample: Option<Counterexample>,
    /// How much of the condition's time is gone.
    pub spent: Duration,
    /// Whether the clock stopped the planner. The plan then leaves all to the proof assistant.
    pub timed_out: bool,
}

/// Takes a finding, and gives nothing if the search is to stop.
type Report<'a> = &'a mut dyn FnMut(Finding) -> Option<()>;

pub struct Search<'a> {
    program: &'a Program,
    /// The time for all work on one condition.
    limit: Duration,
    observer: Observer<'a>,
    z3: Option<Z3>,
    cadical: Cadical,
    purpose: Purpose,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, options: &Options) -> Self {
        Search {
            program,
            limit: options.timeout,
            observer: &|_| {},
            z3: Z3::find(options.timeout),
            cadical: Cadical::find(options.timeout),
            purpose: Purpose::Proof,
        }
    }

    pub fn watched(self, observer: Observer<'a>) -> Self {
        Search { observer, ..self }
    }

    /// For a proof assistant that cannot check a SAT solver's refutation.
    pub fn without_refutations(self) -> Self {
        Search {
            purpose: Purpose::Explanation,
            ..self
        }
    }

    pub fn has_cadical(&self) -> bool {
        self.cadical.is_found()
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
        let (cadical, purpose) = (&mut self.cadical, self.purpose);
        move |condition| {
            let solver = z3.as_mut().map(|z3| z3 as &mut dyn Solver);
            let blasting = Blasting {
                solver: cadical,
                purpose,
            };
            planner.plan_with(condition, solver, Some(blasting))
        }
    }

    /// As [`Search::settle`], for one unit. Conditions that are `settled` are known to be true.
    pub fn examine(
        &mut self,
        unit: &Unit,
        unfoldable: &BTreeSet<FunctionId>,
        settled: impl Fn(&Condition) -> bool,
        report: impl FnMut(Finding) -> bool,
    ) {
        let task = |condition| Task {
            condition,
            need: if settled(condition) {
                Need::Glance
            } else {
                Need::Everything
            },
        };
        self.settle(
            &Vec::from_iter(unit.conditions.iter().map(task)),
            unfoldable,
            report,
        );
    }

    /// Reports one finding for each task: first the quick proofs, then the refutations, and then
    /// the rest. It stops when `report` returns false. The tasks of one unit must stand together.
    pub fn settle(
        &mut self,
        tasks: &[Task],
        unfoldable: &BTreeSet<FunctionId>,
        mut report: impl FnMut(Finding) -> bool,
    ) {
        let mut report = |finding| report(finding).then_some(());
        let _ = self
            .try_briefly(tasks, unfoldable, &mut report)
            .and_then(|open| self.refute(tasks, open, &mut report))
            .and_then(|open| self.try_at_length(tasks, unfoldable, open, &mut report));
        (self.observer)(Event::Searching(None));
    }

    /// Gives back the findings that are not final, or nothing if it was told to stop.
    fn try_briefly(
        &mut self,
        tasks: &[Task],
        unfoldable: &BTreeSet<FunctionId>,
        report: Report,
    ) -> Option<Vec<Finding>> {
        let (brief, mut open) = (self.brief(), Vec::new());
        let mut find = self.finder(unfoldable);
        for (place, &Task { condition, need }) in tasks.iter().enumerate() {
            let limit = if need == Need::Everything {
                brief
            } else {
                brief.min(GLANCE)
            };
            let finding = find(place, condition, limit);
            if finding.plan.prospect == Prospect::Found || need == Need::Glance {
                report(finding)?;
            } else {
                open.push(finding);
            }
        }
        Some(open)
    }

    /// Gives back the findings that have no counterexample. Each unit gets a brief turn, and those
    /// that use it up get a longer one.
    fn refute(
        &mut self,
        tasks: &[Task],
        mut open: Vec<Finding>,
        report: Report,
    ) -> Option<Vec<Finding>> {
        let condition = |finding: &Finding| tasks[finding.place].condition;
        let mut checks = Vec::from_iter(open.iter_mut().filter(|it| !condition(it).is_cut));
        let mut hurried = Vec::new();
        for unit in checks.chunk_by_mut(|a, b| condition(a).owner == condition(b).owner) {
            if self.refute_unit(tasks, unit, self.brief(), report)? >= self.brief() {
                hurried.push(unit);
            }
        }
        for unit in hurried {
            self.refute_unit(tasks, unit, self.limit, report)?;
        }
        open.retain(|finding| finding.counterexample.is_none());
        Some(open)
    }

    /// Reports each new counterexample, and says how long it looked. No step takes over `most`.
    fn refute_unit(
        &mut self,
        tasks: &[Task],
        unit: &mut [&mut Finding],
        most: Duration,
        report: Report,
    ) -> Option<Duration> {
        let Some(first) = unit.iter().find(|finding| finding.counterexample.is_none()) else {
            return Some(Duration::ZERO);
        };
        (self.observer)(Event::Searching(Some(tasks[first.place].condition)));
        let models = Vec::from_iter(unit.iter().map(|finding| finding.plan.model.clone()));
        let doubt = |(place, finding): (usize, &&mut Finding)| {
            let Task { condition, need } = tasks[finding.place];
            let limit = match need == Need::Everything && finding.counterexample.is_none() {
                false => Duration::ZERO,
                // Where the planner is not done, most of the time is kept for it.
                true if finding.timed_out => self.limit / 5,
                true => self.limit / 2,
            };
            Doubt {
                condition,
                limit: limit.min(most),
                cells: models[place].as_deref(),
            }
        };
        let (doubts, started) = (
            Vec::from_iter(unit.iter().enumerate().map(doubt)),
            Instant::now(),
        );
        let (program, runs) = (self.program, most.min(self.limit / 5));
        let found = counterexample::refute(program, &doubts, runs, self.model_finder());
        let spent = started.elapsed();
        let share = spent / unit.len() as u32;
        for (finding, counterexample) in unit.iter_mut().zip(found) {
            finding.spent += share;
            if finding.counterexample.is_none() && counterexample.is_some() {
                finding.counterexample = counterexample;
                report(finding.clone())?;
            }
        }
        Some(spent)
    }

    fn brief(&self) -> Duration {
        BRIEF.min(self.limit / 10)
    }

    /// Plans again what the clock cut short, leaving a fifth of the time to the proof assistant.
    fn try_at_length(
        &mut self,
        tasks: &[Task],
        unfoldable: &BTreeSet<FunctionId>,
        open: Vec<Finding>,
        report: Report,
    ) -> Option<()> {
        let (unfinished, finished): (Vec<_>, Vec<_>) = open
            .into_iter()
            .partition(|it| it.timed_out && tasks[it.place].need == Need::Everything);
        finished.into_iter().try_for_each(&mut *report)?;
        let most = self.limit - self.limit / 5;
        let (program, runs) = (self.program, self.brief());
        let mut find = self.finder(unfoldable);
        unfinished
            .into_iter()
            .try_for_each(|Finding { place, spent, .. }| {
                let condition = tasks[place].condition;
                let mut finding = find(place, condition, most.saturating_sub(spent));
                finding.spent += spent;
                if let (Some(cells), false) = (&finding.plan.model, condition.is_cut) {
                    finding.counterexample =
                        counterexample::of_cells(program, condition, cells, runs);
                }
                report(finding)
            })
    }

    /// Plans each condition that it is given, within a time limit.
    fn finder<'s>(
        &'s mut self,
        unfoldable: &'s BTreeSet<FunctionId>,
    ) -> impl FnMut(usize, &Condition, Duration) -> Finding {
        let (program, observer) = (self.program, self.observer);
        let mut planner = self.planner(unfoldable);
        move |place, condition, limit| {
            observer(Event::Searching(Some(condition)));
            let started = Instant::now();
            let plan = clock::completed(limit, || planner(condition));
            Finding {
                place,
                timed_out: plan.is_none(),
                plan: plan.unwrap_or_else(|| Plan::plain(program, condition, Prospect::Doubtful)),
                counterexample: None,
                spent: started.elapsed(),
            }
        }
    }

    /// The warnings of vacuity.
    pub fn warnings(&mut self) -> Vec<Diagnostic> {
        counterexample::warnings(self.program, self.limit, self.model_finder())
    }

    fn model_finder(&mut self) -> Option<&mut dyn ModelFinder> {
        self.z3.as_mut().map(|z3| z3 as &mut dyn ModelFinder)
    }
}

/// A proof for each condition of each unit.
pub fn plan(
    mut search: Search,
    units: &[Unit],
    by_hand: impl Fn(&Condition) -> bool,
) -> Vec<Vec<Proof>> {
    let (program, limit, mut unfoldable) = (search.program, search.limit, BTreeSet::new());
    let mut proofs = Vec::new();
    for unit in units {
        let mut find = search.finder(&unfoldable);
        let proof = |condition| match by_hand(condition) {
            true => Proof::by_hand(program, condition),
            false => Proof::Planned(find(0, condition, limit).plan),
        };
        proofs.push(unit.conditions.iter().map(proof).collect());
        drop(find);
        if let Owner::Function(id) = unit.owner {
            unfoldable.insert(id);
        }
    }
    proofs
}

//! The order in which one program's theories reach Coq.
//!
//! Starting Coq costs more than most proofs do, so everything goes to one process unless there is a
//! reason: the user's proofs need compiled theories to require, and a large program is shared out.

use super::Outcome;
use super::memory::Memory;
use super::units::{Checker, Settled};
use crate::emit::coq::{Proof, Theory, UsersFile, library};
use crate::ir::FunctionId;
use crate::prover::coq::audit::allowed_axioms;
use crate::prover::coq::proofs::Review;
use crate::prover::coq::workspace::LASTING;
use crate::prover::coq::{Session, Workspace};
use crate::prover::{Event, Observer, Options, Status, Trouble, parallel};
use crate::source::{Diagnostic, Span};
use crate::vc::{Owner, Unit};
use std::collections::{BTreeMap, BTreeSet};

/// Fewer conditions than this do not repay the two extra starts of Coq that sharing takes.
const LEAST_SHARE: usize = 120;

pub struct Run<'a> {
    workspace: &'a Workspace<'a>,
    theory: &'a Theory<'a>,
    files: &'a [UsersFile],
    memory: &'a Memory<'a>,
    options: &'a Options,
    observer: Observer<'a>,
    review: Review<'a>,
    /// The finished theories, which later ones import.
    finished: Vec<String>,
    unfoldable: BTreeSet<FunctionId>,
    settled: BTreeMap<Owner, Vec<Settled>>,
}

impl<'a> Run<'a> {
    pub fn new(
        workspace: &'a Workspace<'a>,
        theory: &'a Theory,
        files: &'a [UsersFile],
        memory: &'a Memory,
        options: &'a Options,
        observer: Observer<'a>,
    ) -> Self {
        let (finished, unfoldable, settled) = Default::default();
        Run {
            workspace,
            theory,
            files,
            memory,
            options,
            observer,
            review: Review::new(theory, files),
            finished,
            unfoldable,
            settled,
        }
    }

    pub fn check(mut self) -> Result<Outcome, Trouble> {
        let (functions, procedures): (Vec<&Unit>, Vec<&Unit>) = self
            .theory
            .units
            .iter()
            .partition(|unit| unit.is_function());
        let (known, due): (Vec<&Unit>, Vec<&Unit>) = procedures
            .iter()
            .partition(|unit| !self.is_attempted(unit) && self.memory.knows(unit));
        self.announce(&known);
        let shares = share(&due, self.options.jobs);
        let name = if shares.len() > 1 {
            "Shared"
        } else {
            "Correct"
        };
        if shares.len() > 1 {
            // The folder is about to get this program's theories, so it serves no other.
            self.workspace.swap_idle(None);
        }
        let mut session = if self.files.is_empty() {
            self.begin(name, shares.len() == 1 && self.may_share_process())?
        } else {
            self.with_proofs(name, &functions)?
        };
        self.functions(&mut session, &functions)?;
        if shares.len() > 1 {
            self.finish(session)?;
            self.in_parallel(&shares)?;
            session = self.open("Correct")?;
        } else {
            let settled = self.checker().check(&mut session, &due)?;
            self.settled
                .extend(due.iter().map(|unit| unit.owner).zip(settled));
        }
        self.conclude(session, &known, &due)
    }

    /// Tells the observer how much there is to do. The `known` units are done already.
    fn announce(&self, known: &[&Unit]) {
        let all = self.theory.units.iter().flat_map(|unit| &unit.conditions);
        let conditions = all.filter(|condition| !condition.is_cut).count();
        (self.observer)(Event::Began { conditions });
        for condition in known.iter().flat_map(|unit| &unit.conditions) {
            (self.observer)(Event::Settled(condition, &Status::Proved));
        }
    }

    /// `coqchk` needs a finished theory.
    fn may_share_process(&self) -> bool {
        self.options.spares.is_some() && !self.options.recheck
    }

    /// Opens the first theory, with the syntax tree and the logic functions in it. A `lasting` one
    /// shares its process with other programs.
    fn begin(&self, name: &str, lasting: bool) -> Result<Session<'a>, Trouble> {
        let tree = self.theory.tree();
        let needed: Vec<&str> = library::named_in(tree)
            .iter()
            .map(|module| module.name)
            .collect();
        let module = format!(
            "Module Program.\n{}End Program.\n",
            library::without_requires(tree)
        );
        let preamble = format!(
            "From Vouchsafe Require {}.\n{module}{}",
            needed.join(" "),
            Theory::LIBRARY
        );
        let preamble = preamble + &self.theory.functions();
        if lasting {
            Session::resume(self.workspace, &preamble)
        } else {
            Session::open(self.workspace, name, &preamble)
        }
    }

    /// Opens a later theory. The user's is loaded first, so that our imports have the last word.
    fn open(&self, name: &str) -> Result<Session<'a>, Trouble> {
        let proofs = if self.files.is_empty() {
            ""
        } else {
            Theory::REQUIRE_PROOFS
        };
        let imports = format!(
            "From {} Require Import {}.\n",
            self.theory.root,
            self.finished.join(" ")
        );
        Session::open(
            self.workspace,
            name,
            &format!("{proofs}{}{imports}", Theory::LIBRARY),
        )
    }

    fn finish(&mut self, session: Session) -> Result<(), Trouble> {
        if session.name == LASTING {
            return session.release();
        }
        self.finished.push(session.name.clone());
        session.finish()
    }

    fn is_attempted(&self, unit: &Unit) -> bool {
        !self.files.is_empty()
            && unit
                .conditions
                .iter()
                .any(|condition| self.review.attempts(condition))
    }

    /// Compiles what the user's proofs require, then those, and opens the theory `name` with them
    /// audited.
    fn with_proofs(&mut self, name: &str, functions: &[&Unit]) -> Result<Session<'a>, Trouble> {
        let mut conditions = self.begin("Conditions", false)?;
        for condition in self.review.attempted() {
            conditions.send(
                &self
                    .theory
                    .condition(condition, &Proof::by_hand(self.theory.program, condition)),
            );
        }
        let early = functions
            .iter()
            .take_while(|unit| !self.is_attempted(unit))
            .count();
        self.functions(&mut conditions, &functions[..early])?;
        self.finish(conditions)?;
        // Here the unfoldings stand in `Conditions`, which saves loading the library once more.
        self.workspace.compile("Unfolding", "")?;
        (self.observer)(Event::Busy("checking the proofs by hand"));
        self.review.compile(self.workspace)?;
        let mut session = self.open(name)?;
        self.review.audit(&mut session, self.options)?;
        if self.review.reaches_outside {
            self.memory.keep_nothing();
        }
        Ok(session)
    }

    /// One at a time, since the proofs of each may unfold those before it.
    fn functions(&mut self, session: &mut Session, functions: &[&Unit]) -> Result<(), Trouble> {
        for &unit in functions {
            let (Owner::Function(id), false) = (unit.owner, self.settled.contains_key(&unit.owner))
            else {
                continue;
            };
            let settled = self.checker().check(session, &[unit])?.concat();
            self.unfoldable
                .extend(settled.iter().all(Settled::is_proved).then_some(id));
            self.settled.insert(unit.owner, settled);
        }
        Ok(())
    }

    fn in_parallel(&mut self, shares: &[Vec<&Unit>]) -> Result<(), Trouble> {
        let parts: Vec<_> = shares
            .iter()
            .zip(1..)
            .map(|(share, number)| (format!("Part_{number}"), share))
            .collect();
        let results = parallel::each(&parts, |(name, share)| {
            let mut session = self.open(name)?;
            let settled = self.checker().check(&mut session, share)?;
            session.finish().map(|()| settled)
        })?;
        self.settled.extend(
            shares
                .iter()
                .flatten()
                .map(|unit| unit.owner)
                .zip(results.into_iter().flatten()),
        );
        self.finished
            .extend(parts.into_iter().map(|(name, _)| name));
        Ok(())
    }

    fn checker(&self) -> Checker<'_> {
        Checker {
            theory: self.theory,
            options: self.options,
            notes: &self.memory.notes,
            observer: self.observer,
            unfoldable: &self.unfoldable,
            by_hand: &self.review.proved,
        }
    }

    /// States the final theorem if every condition is proved, and audits it.
    fn conclude(
        mut self,
        mut session: Session,
        known: &[&Unit],
        due: &[&Unit],
    ) -> Result<Outcome, Trouble> {
        (self.observer)(Event::Busy("linking the conditions to the program"));
        let (mut certified, mut axioms, mut diagnostics) = (false, Vec::new(), Vec::new());
        if self.settled.values().flatten().all(Settled::is_proved) {
            session.send(&self.theory.conclusion(known));
            let mut assumptions = session.assumptions(self.theory.theorem())?;
            assumptions.discharge(known.iter().map(|unit| Theory::unit_theorem_name(unit)));
            if !known.is_empty() {
                session.send(Theory::END_REMEMBERED);
            }
            let objection = assumptions.objection(allowed_axioms(self.options));
            certified = objection.is_none();
            let refusal = |why| {
                Diagnostic::error(
                    "audit",
                    Span::default(),
                    format!("the theorem does not count: {why}"),
                )
            };
            diagnostics.extend(objection.map(refusal));
            axioms = assumptions.axioms;
        }
        self.finish(session)?;
        if certified && self.options.recheck {
            let users = self.files.iter().map(|file| file.name.clone());
            self.workspace.recheck(
                &self
                    .finished
                    .iter()
                    .cloned()
                    .chain(users)
                    .collect::<Vec<_>>(),
            )?;
        }
        // A user's theory can change what our tactics do, so with one, only the final audit vouches
        // for a unit.
        if (certified || self.files.is_empty()) && axioms.is_empty() && diagnostics.is_empty() {
            let proved = due
                .iter()
                .filter(|unit| self.settled[&unit.owner].iter().all(Settled::is_proved));
            proved.for_each(|unit| self.memory.keep_unit(unit));
        }
        let statuses = self
            .theory
            .units
            .iter()
            .map(|unit| self.statuses(unit))
            .collect();
        diagnostics.extend(self.review.diagnostics());
        Ok(Outcome {
            certified,
            statuses,
            axioms,
            diagnostics,
        })
    }

    fn statuses(&mut self, unit: &Unit) -> Vec<Status> {
        let Some(settled) = self.settled.remove(&unit.owner) else {
            return vec![Status::Proved; unit.conditions.len()];
        };
        for (condition, _) in unit
            .conditions
            .iter()
            .zip(&settled)
            .filter(|(_, settled)| settled.automatic)
        {
            self.review.not_needed(condition);
        }
        settled.into_iter().map(|settled| settled.status).collect()
    }
}

/// Splits units into at most `jobs` shares with about as many conditions each.
fn share<'u>(units: &[&'u Unit], jobs: usize) -> Vec<Vec<&'u Unit>> {
    let total: usize = units.iter().map(|unit| unit.conditions.len()).sum();
    let mut shares = vec![(0, Vec::new()); jobs.min(units.len()).min(total / LEAST_SHARE).max(1)];
    let mut largest_first = units.to_vec();
    largest_first.sort_by_key(|unit| std::cmp::Reverse(unit.conditions.len()));
    for unit in largest_first {
        if let Some((load, share)) = shares.iter_mut().min_by_key(|(load, _)| *load) {
            *load += unit.conditions.len() + 1;
            share.push(unit);
        }
    }
    shares.into_iter().map(|(_, share)| share).collect()
}

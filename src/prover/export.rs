//! A program's theories as files that a proof assistant checks without us.

use super::certify::allowed_axioms;
use super::proofs::{self, Ending, Outline, remove_obsolete};
use super::search::{self, Search};
use super::{Options, Subject, Trouble};
use crate::emit::Generated;
use crate::emit::coq::{Project, Proof, Theory, UsersFile, UsersWork};
use crate::ir::Program;
use crate::vc::{Condition, Owner, Unit};
use std::collections::BTreeSet;

/// Needs no prover, so a proof in `Proofs.v` that ends in `Qed` is used unseen.
pub fn export_coq(subject: Subject, options: &Options, single_file: bool) -> Result<Vec<Generated>, Trouble> {
    let units = search::units(subject.program);
    let theory = subject.theory(&units);
    let users = users_work(&theory, proofs::read(subject.path)?, options);
    let outline = users.files.last().map(|file| Outline::of(&file.text)).unwrap_or_default();
    let finished = |condition: &Condition| {
        outline.find(&Theory::proof_name(condition)).is_some_and(|lemma| lemma.ending == Ending::Closed)
    };
    let project = Project { theory: &theory, proofs: &plan(subject.program, &units, options, finished), users: &users };
    Ok(if single_file { project.single_file() } else { project.files() })
}

pub(super) fn users_work(theory: &Theory, files: Vec<UsersFile>, options: &Options) -> UsersWork {
    let current = |file: UsersFile| {
        let mut text = file.text.clone();
        remove_obsolete(theory, &file, &mut text);
        UsersFile { text, ..file }
    };
    UsersWork { files: files.into_iter().map(current).collect(), allowed_axioms: allowed_axioms(options) }
}

/// A proof for each condition of each unit.
pub(super) fn plan(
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

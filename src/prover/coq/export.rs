//! A program's theories as files that Coq checks without us.

use super::audit::allowed_axioms;
use super::proofs::{self, Ending, Outline, remove_obsolete};
use crate::emit::Generated;
use crate::emit::coq::{Project, Theory, UsersFile, UsersWork};
use crate::prover::search::{self, Search, plan};
use crate::prover::{Options, Subject, Trouble};
use crate::vc::Condition;

/// Needs no prover, so a proof in `Proofs.v` that ends in `Qed` is used unseen.
pub fn export(
    subject: Subject,
    options: &Options,
    single_file: bool,
) -> Result<Vec<Generated>, Trouble> {
    let units = search::units(subject.program);
    let theory = subject.theory(&units);
    let users = users_work(&theory, proofs::read(subject.path)?, options);
    let outline = users
        .files
        .last()
        .map(|file| Outline::of(&file.text))
        .unwrap_or_default();
    let finished = |condition: &Condition| {
        outline
            .find(&Theory::proof_name(condition))
            .is_some_and(|lemma| lemma.ending == Ending::Closed)
    };
    let project = Project {
        theory: &theory,
        proofs: &plan(Search::new(subject.program, options), &units, finished),
        users: &users,
    };
    Ok(if single_file {
        project.single_file()
    } else {
        project.files()
    })
}

pub(super) fn users_work(theory: &Theory, files: Vec<UsersFile>, options: &Options) -> UsersWork {
    let current = |file: UsersFile| {
        let mut text = file.text.clone();
        remove_obsolete(theory, &file, &mut text);
        UsersFile { text, ..file }
    };
    UsersWork {
        files: files.into_iter().map(current).collect(),
        allowed_axioms: allowed_axioms(options),
    }
}

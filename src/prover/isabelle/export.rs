//! A program's theories as files that Isabelle checks without us.

use super::proofs::{self, Proofs};
use crate::emit::Generated;
use crate::emit::coq::UsersFile;
use crate::emit::isabelle::{Project, Theory};
use crate::prover::search::{self, Search, plan};
use crate::prover::{Options, Subject, Trouble};

/// The files, and the name of the final theorem. It needs no prover, so a finished proof in
/// `Proofs.thy` is used unseen.
pub fn export(subject: Subject, options: &Options) -> Result<(Vec<Generated>, String), Trouble> {
    let units = search::units(subject.program);
    let theory = Theory::new(subject.path, subject.program, subject.sources, &units);
    let proofs = Proofs::read(subject.path)?;
    let project = Project::new(
        &theory,
        &plan(
            Search::new(subject.program, options).without_refutations(),
            &units,
            |condition| proofs.offers(condition),
        ),
    );
    let conditions = || units.iter().flat_map(|unit| &unit.conditions);
    let is_used = conditions().any(|condition| proofs.offers(condition));
    let users = is_used.then(|| UsersFile {
        name: proofs::THEORY.to_owned(),
        text: proofs.for_export(),
    });
    Ok((project.files(users.as_slice()), theory.theorem_name()))
}

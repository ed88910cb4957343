//! Giving each open condition a stub in `Proofs.thy`.

use super::certify;
use super::proofs::{Outline, path_of};
use crate::emit::isabelle::{OPERATORS, Theory, comment, template};
use crate::emit::theorem::Proof;
use crate::prover::proofs::{self, Appender};
use crate::prover::{Certificate, Judged, Options, Status, Subject, Trouble, search};

/// The stubs hold their whole statements and import nothing of ours, so an editor needs no other
/// file.
pub fn prove(subject: Subject, options: &Options) -> Result<Certificate, Trouble> {
    let mut certificate = certify(subject, options)?;
    let (folder, path) = (proofs::folder_of(subject.path), path_of(subject.path));
    let unwritable = |error| proofs::unwritable(&folder, error);
    let units = search::units(subject.program);
    let theory = Theory::new(subject.path, subject.program, subject.sources, &units);

    let _lock = proofs::lock(&folder).map_err(unwritable)?;
    let file = Appender::open(&path).map_err(unwritable)?;
    let outline = Outline::of(file.text());
    let stub = |Judged { condition, status }: &Judged| {
        let (lemma, refuted) = (
            Theory::proof_name(condition),
            matches!(status, Status::Refuted(_)),
        );
        outline
            .items
            .iter()
            .all(|item| item.name.as_ref() != Some(&lemma))
            .then(|| {
                let statement = theory.statement(
                    condition,
                    &Proof::by_hand(subject.program, condition),
                    &lemma,
                );
                template!("check/Stub.thy", refuted, statement => statement.trim())
            })
    };
    let stubs: Vec<String> = certificate.open().filter_map(stub).collect();
    let title = comment(
        &subject
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy(),
    );
    let heading = template!("check/Proofs.thy", title, operators => OPERATORS.trim());
    file.append(&heading, &stubs.concat()).map_err(unwritable)?;

    certificate.point_to(&path, "Isabelle/jEdit", stubs.len());
    if !stubs.is_empty() && !outline.ends.is_empty() {
        certificate.notes.push(
            "the new stubs stand after an `end`: remove it, so that the editor reads them"
                .to_owned(),
        );
    }
    Ok(certificate)
}

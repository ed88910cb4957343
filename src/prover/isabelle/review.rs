//! What to tell a user of each item of `Proofs.thy`.

use super::answer::Answer;
use super::proofs::{BORROWED_SESSION, Item, Proofs};
use crate::emit::isabelle::Theory;
use crate::prover::Status;
use crate::source::{Diagnostic, FileId, Span};
use crate::vc::Condition;
use std::collections::BTreeMap;

pub struct Review<'a> {
    pub proofs: &'a Proofs,
    pub file: FileId,
    /// For each allowed item.
    pub answers: &'a [Answer],
    /// By condition: the answer when our lemma could not be had from the user's.
    pub lost: &'a BTreeMap<&'a str, Answer>,
}

impl Review<'_> {
    pub fn diagnostics<'c>(
        &self,
        conditions: impl Iterator<Item = (&'c Condition, &'c Status)>,
    ) -> Vec<Diagnostic> {
        let by_lemma: BTreeMap<String, _> = conditions
            .map(|judged| (Theory::proof_name(judged.0), judged))
            .collect();
        let checked = self.proofs.allowed.iter().zip(self.answers);
        let checked = checked.map(|(item, answer)| {
            (
                item,
                answer.fault().map(|how| (self.place(item, answer), how)),
            )
        });
        let refused = self
            .proofs
            .refused
            .iter()
            .map(|(item, at, how)| (item, Some((*at, how.clone()))));
        let remark = |(item, fault): (&Item, _)| {
            self.remark(
                item,
                fault,
                item.name
                    .as_ref()
                    .and_then(|name| by_lemma.get(name))
                    .copied(),
            )
        };
        let imports = self.proofs.refused_imports().map(|import| {
            Diagnostic::warning("proof", self.span(import.start), "this import is left out").with_help(format!(
                "`Proofs.thy` may import `Main`, `Complex_Main` and theories of `{BORROWED_SESSION}`"
            ))
        });
        let mut all: Vec<Diagnostic> = checked
            .chain(refused)
            .filter_map(remark)
            .chain(imports)
            .collect();
        all.sort_by_key(|diagnostic| diagnostic.span);
        all
    }

    fn remark(
        &self,
        item: &Item,
        fault: Option<(usize, String)>,
        about: Option<(&Condition, &Status)>,
    ) -> Option<Diagnostic> {
        let (name, start) = (
            item.name.as_deref().unwrap_or_default(),
            self.span(item.range.start),
        );
        let unused = |why| {
            Diagnostic::note(
                "unused_proof",
                start,
                format!("`{name}` is no longer needed: {why}"),
            )
        };
        let error = |span, how: &str| Diagnostic::error("proof", span, format!("`{name}` {how}"));
        let Some((condition, status)) = about else {
            if name.ends_with("_proof") && !self.proofs.cites(name) {
                return Some(unused("the program has no such condition now"));
            }
            let (at, how) = fault?;
            return Some(Diagnostic::warning(
                "proof",
                self.span(at),
                format!("this is left out, since it {how}"),
            ));
        };
        let lost = self.lost.get(condition.name.as_str());
        Some(match (status, fault, lost) {
            // The condition's own error says why the audit refused the proof.
            (_, None, None) | (Status::Disallowed(_), None, _) => return None,
            (Status::Proved, _, None) if self.proofs.offers(condition) => unused("another of its name proves it"),
            (Status::Proved, ..) => unused("the automation proves it"),
            (_, Some((at, how)), _) => error(self.span(at), &how),
            (_, None, Some(Answer::Refused(said))) => {
                error(start, &format!("does not give the condition `{}` as it now stands: {said}", condition.name))
                    .with_help("rename the lemma, and `vouchsafe prove --prover isabelle` appends the new statement")
            }
            (_, None, Some(answer)) => error(start, &answer.fault()?),
        })
    }

    fn place(&self, item: &Item, answer: &Answer) -> usize {
        let named = answer.offset_in(&self.proofs.text);
        named
            .filter(|at| item.range.contains(at))
            .unwrap_or(item.range.start)
    }

    /// From `start` to the end of that line.
    fn span(&self, start: usize) -> Span {
        let text = &self.proofs.text;
        Span {
            file: self.file,
            start,
            end: text[start..]
                .find('\n')
                .map_or(text.len(), |length| start + length),
        }
    }
}

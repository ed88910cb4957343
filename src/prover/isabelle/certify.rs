//! From a program to an audited theorem, with Isabelle.

use super::answer::Answer;
use super::home::Home;
use super::installation::Isabelle;
use super::proofs::{self, Proofs};
use super::review::Review;
use super::round::Round;
use crate::emit::isabelle::{CHECKED_WITH, Theory};
use crate::prover::cache::Cache;
use crate::prover::search::{self, Search, WITHOUT_Z3};
use crate::prover::{
    Assistant, Certificate, Conclusion, Judged, Options, Status, Subject, Trouble, parallel,
};
use crate::source::{Diagnostic, FileId, Span};
use crate::vc::Condition;
use std::collections::BTreeMap;

pub fn certify(subject: Subject, options: &Options) -> Result<Certificate, Trouble> {
    let (isabelle, cache) = (Isabelle::find()?, Cache::open()?);
    let home = Home::open(&isabelle, &cache)?;
    let units = search::units(subject.program);
    let theory = Theory::new(subject.path, subject.program, subject.sources, &units);
    let proofs = Proofs::read(subject.path)?;
    let warn = || Search::new(subject.program, options).warnings();
    let (checked, mut diagnostics) =
        parallel::beside(warn, || rounds(&theory, &proofs, &home, options))?;
    let (round, lost) = checked?;
    diagnostics.extend(round.notes);

    let judge = |(condition, answer): (&Condition, _)| {
        let status = status(condition, answer, &isabelle, &mut diagnostics)?;
        // If the automation cannot take over from a proof that the audit refused, that is the news.
        Ok(match (status, lost.get(condition.name.as_str())) {
            (Status::Unproved { .. }, Some(Answer::Objection(why))) => {
                Status::Disallowed(why.clone())
            }
            (status, _) => status,
        })
    };
    let statuses: Vec<Status> = conditions(&theory)
        .zip(round.conditions)
        .map(judge)
        .collect::<Result<_, Trouble>>()?;
    let conclusion = match round.theorem {
        _ if !statuses
            .iter()
            .all(|status| matches!(status, Status::Proved)) =>
        {
            Conclusion::Unproved
        }
        Ok(answers) => conclusion(
            &answers,
            !proofs.allowed.is_empty(),
            &isabelle,
            &mut diagnostics,
        ),
        Err(trouble) => Conclusion::Broke(trouble),
    };
    let file = FileId(subject.sources.files().count() as u32);
    let review = Review {
        proofs: &proofs,
        file,
        answers: &round.users,
        lost: &lost,
    };
    diagnostics.extend(review.diagnostics(conditions(&theory).zip(&statuses)));
    let has_z3 = Search::new(subject.program, options).has_z3();
    let broke = matches!(conclusion, Conclusion::Broke(_));
    let notes = [
        broke.then_some(CHECKED_WITH),
        (!has_z3).then_some(WITHOUT_Z3),
    ];
    Ok(Certificate {
        assistant: Assistant::Isabelle,
        conclusion,
        theorem: Some(theory.theorem_name()),
        claims_termination: subject.program.claims_termination(),
        assumptions: theory.hypotheses(),
        conditions: Judged::shown(&units, statuses),
        diagnostics,
        more_files: vec![(
            proofs::path_of(subject.path).display().to_string(),
            proofs.text.clone(),
        )],
        notes: notes.into_iter().flatten().map(str::to_owned).collect(),
    })
}

fn conditions<'a>(theory: &Theory<'a>) -> impl Iterator<Item = &'a Condition> {
    theory.units.iter().flat_map(|unit| &unit.conditions)
}

/// Where a proof by hand fails, the next round leaves the condition to the automation, or finds it
/// false. It gives the last round, and by condition the answer that each such proof got.
fn rounds<'a>(
    theory: &Theory<'a>,
    proofs: &Proofs,
    home: &Home,
    options: &Options,
) -> Result<(Round, BTreeMap<&'a str, Answer>), Trouble> {
    let mut lost = BTreeMap::new();
    loop {
        let by_hand = |condition: &Condition| {
            proofs.offers(condition) && !lost.contains_key(condition.name.as_str())
        };
        let round = Round::run(theory, proofs, by_hand, home, options)?;
        let failed = conditions(theory)
            .zip(&round.conditions)
            .filter_map(|(condition, answer)| {
                let answer = answer
                    .as_ref()
                    .ok()
                    .filter(|answer| **answer != Answer::Accepted && by_hand(condition))?;
                Some((condition.name.as_str(), answer.clone()))
            });
        let failed: Vec<_> = failed.collect();
        if failed.is_empty() {
            return Ok((round, lost));
        }
        lost.extend(failed);
    }
}

fn status(
    condition: &Condition,
    answer: Result<Answer, Status>,
    isabelle: &Isabelle,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Status, Trouble> {
    let name = &condition.name;
    match answer {
        Err(status) => return Ok(status),
        Ok(Answer::Accepted) => return Ok(Status::Proved),
        Ok(Answer::TimedOut) => return Ok(Status::Unproved { timed_out: true }),
        Ok(Answer::Silent) => {
            return Err(isabelle.broke(&format!("did not report on the condition `{name}`"), ""));
        }
        Ok(Answer::Objection(why)) => return Ok(Status::Disallowed(why)),
        Ok(Answer::Refused(said)) => diagnostics.push(Diagnostic::note(
            "isabelle",
            condition.span,
            format!("`{name}` does not check: {said}"),
        )),
    }
    Ok(Status::Unproved { timed_out: false })
}

/// Of a program whose conditions are all proved. The last of `answers` is for the final theorem.
fn conclusion(
    answers: &[Answer],
    has_users: bool,
    isabelle: &Isabelle,
    errors: &mut Vec<Diagnostic>,
) -> Conclusion {
    if answers.is_empty() {
        return Conclusion::Broke(Trouble::Bug("the final theorem was not tried".to_owned()));
    }
    let Some((answer, fault)) = answers
        .iter()
        .find_map(|answer| Some((answer, answer.fault()?)))
    else {
        return Conclusion::Certified;
    };
    let unlinked = format!("the link from the conditions to the program {fault}");
    match answer {
        Answer::Objection(_) => {
            errors.push(Diagnostic::error(
                "audit",
                Span::default(),
                format!("the theorem {fault}"),
            ));
            Conclusion::Unproved
        }
        Answer::Silent => {
            Conclusion::Broke(isabelle.broke("did not report on the final theorem", ""))
        }
        _ if has_users => {
            let help = "a name or declaration of `Proofs.thy` may be in its way; otherwise this is a bug in vouchsafe";
            errors.push(
                Diagnostic::error("conditions_only", Span::default(), unlinked).with_help(help),
            );
            Conclusion::ConditionsOnly
        }
        _ => Conclusion::Broke(Trouble::Bug(unlinked)),
    }
}

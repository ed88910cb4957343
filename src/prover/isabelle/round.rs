//! One build: what is asked of Isabelle for a program, and what it answered.

use super::answer::Answer;
use super::home::Home;
use super::proofs::Proofs;
use super::session::{Claim, Layer, Role, Session, Step};
use crate::emit::isabelle::{Project, Theory};
use crate::emit::theorem::Proof;
use crate::planner::Prospect;
use crate::prover::search::{Finding, Search};
use crate::prover::{Options, Status, Trouble};
use crate::source::Diagnostic;
use crate::vc::{Condition, Owner};
use std::collections::BTreeSet;

pub struct Round {
    /// For each condition: Isabelle's answer, or the status that made it useless to ask.
    pub conditions: Vec<Result<Answer, Status>>,
    /// Why some of those were not asked.
    pub notes: Vec<Diagnostic>,
    /// For each allowed item of the user's theory.
    pub users: Vec<Answer>,
    /// For the steps that end in the final theorem: none if it was not tried, and an error if the
    /// library does not build.
    pub theorem: Result<Vec<Answer>, Trouble>,
}

impl Round {
    pub fn run(
        theory: &Theory,
        users: &Proofs,
        by_hand: impl Fn(&Condition) -> bool,
        home: &Home,
        options: &Options,
    ) -> Result<Round, Trouble> {
        let (proofs, hopeless) = plan(theory, by_hand, options);
        let Project {
            preamble,
            lemmas,
            tree,
            links,
            ..
        } = Project::new(theory, &proofs);
        let mut layers = vec![
            Layer::new("Preamble", &["Main"], vec![support(preamble)]),
            users.layer(),
            conditions(theory, &proofs, lemmas, &hopeless),
        ];
        let library = home.prepare(options)?;
        if library.is_ok() && hopeless.iter().all(Option::is_none) {
            layers.extend(linked(theory, tree, links));
        }

        let mut answers = home.check(&Session { layers }, options)?.into_iter();
        let [preamble, users, conditions] = [(); 3].map(|()| answers.next().unwrap_or_default());
        if let Some(fault) = preamble.iter().find_map(Answer::fault) {
            return Err(home.isabelle.broke(
                &format!("did not take the first definitions. That step {fault}"),
                "",
            ));
        }
        let mut conditions = conditions.into_iter();
        let answer = |status: Option<Status>| {
            status.map_or_else(|| Ok(conditions.next().unwrap_or(Answer::Silent)), Err)
        };
        Ok(Round {
            conditions: hopeless.into_iter().map(answer).collect(),
            notes: out_of_reach(theory, &proofs),
            users,
            theorem: library.map(|()| answers.flatten().collect()),
        })
    }
}

/// A proof for each condition of each unit, and for each condition the status that it has without
/// asking, if any.
fn plan(
    theory: &Theory,
    by_hand: impl Fn(&Condition) -> bool,
    options: &Options,
) -> (Vec<Vec<Proof>>, Vec<Option<Status>>) {
    let (mut search, mut unfoldable) = (
        Search::new(theory.program, options).without_refutations(),
        BTreeSet::new(),
    );
    let (mut proofs, mut statuses) = (Vec::new(), Vec::new());
    for unit in theory.units {
        let mut findings = Vec::new();
        search.examine(unit, &unfoldable, &by_hand, |finding| {
            findings.push(finding);
            true
        });
        findings.sort_by_key(|finding| finding.place);
        let decide = |(
            condition,
            Finding {
                plan,
                counterexample,
                ..
            },
        )| {
            if by_hand(condition) {
                return (Proof::by_hand(theory.program, condition), None);
            }
            let hopeless = (plan.prospect == Prospect::Hopeless || plan.proof.is_blasted())
                .then_some(Status::Unproved { timed_out: false });
            (
                Proof::Planned(plan),
                counterexample.map(Status::Refuted).or(hopeless),
            )
        };
        let (planned, hopeless): (Vec<_>, Vec<_>) =
            unit.conditions.iter().zip(findings).map(decide).unzip();
        if let (Owner::Function(id), true) = (unit.owner, hopeless.iter().all(Option::is_none)) {
            unfoldable.insert(id);
        }
        proofs.push(planned);
        statuses.extend(hopeless);
    }
    (proofs, statuses)
}

/// A note for each condition whose only known proof is a SAT solver's refutation.
fn out_of_reach(theory: &Theory, proofs: &[Vec<Proof>]) -> Vec<Diagnostic> {
    let conditions = theory.units.iter().flat_map(|unit| &unit.conditions);
    let note = |(condition, proof): (&Condition, &Proof)| {
        matches!(proof, Proof::Planned(plan) if plan.proof.is_blasted()).then(|| {
            let why = "needs a SAT solver's refutation, which only Coq can check so far";
            Diagnostic::note(
                "isabelle",
                condition.span,
                format!("`{}` {why}", condition.name),
            )
            .with_help("a refutation was found, so try `--prover coq`")
        })
    };
    conditions
        .zip(proofs.iter().flatten())
        .filter_map(note)
        .collect()
}

fn conditions(
    theory: &Theory,
    proofs: &[Vec<Proof>],
    lemmas: Vec<Vec<String>>,
    hopeless: &[Option<Status>],
) -> Layer {
    let all = theory
        .units
        .iter()
        .flat_map(|unit| &unit.conditions)
        .zip(proofs.iter().flatten());
    let all = all.zip(lemmas.into_iter().flatten()).zip(hopeless);
    let steps =
        all.filter(|(_, status)| status.is_none())
            .map(|(((condition, proof), text), _)| {
                let name = condition.name.clone();
                let claim = Claim {
                    statement: theory.statement(condition, proof, &name),
                    name,
                    untouched: "Preamble",
                };
                Step {
                    text,
                    role: Role::Condition(claim),
                }
            });
    // Of two imports, the later has the last word on a name.
    Layer::new("Conditions", &["Proofs", "Preamble"], steps.collect())
}

/// The theories that lead from the conditions to the final theorem, which is the last of `links`.
fn linked(theory: &Theory, tree: String, links: Vec<String>) -> [Layer; 3] {
    let mut steps: Vec<Step> = links.into_iter().map(support).collect();
    if let Some(last) = steps.last_mut() {
        last.role = Role::Theorem(Claim {
            name: theory.final_fact().to_owned(),
            statement: theory.claim(),
            untouched: "Claim",
        });
    }
    [
        Layer::new("Program", &[theory.program_import()], vec![support(tree)]),
        Layer::new(
            "Claim",
            &[theory.correct_imports(), &["Program"]].concat(),
            Vec::new(),
        ),
        Layer::new("Correct", &["Conditions", "Claim"], steps),
    ]
}

fn support(text: String) -> Step {
    Step {
        text,
        role: Role::Support,
    }
}

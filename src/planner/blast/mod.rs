//! Proofs by bit-blasting: facts about bounded integers become a circuit, a SAT solver refutes it,
//! and Coq makes the circuit again and checks the refutation.
//!
//! The facts are the items of a [`Problem`], so they include instances of quantifiers and of logic
//! functions. A disjunction with a quantifier in it is split on, until each case is refuted.

mod encoding;
mod operators;
mod translation;

pub use encoding::{Binding, atoms};

use super::ground::{Opening, Problem};
use super::linear::{Body, Flag};
use super::{Cell, End, Evidence, Proof, Prospect, Step, not};
use crate::ir::{Binary, Formula, FormulaKind, Node, Term, TermKind};
use crate::sat::{self, Decision, Refutation, SatSolver};
use encoding::Encoding;
use std::collections::BTreeSet;

/// How many rounds of instances a problem gets.
const ROUNDS: u8 = 5;

/// A SAT solver, and when to ask it.
pub struct Blasting<'s> {
    pub solver: &'s mut dyn SatSolver,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Proof,
    /// The prover cannot check a refutation. One is looked for only when all else has failed, to
    /// tell why the condition stays open.
    Explanation,
    /// Nothing else is tried.
    #[cfg(test)]
    Test,
}

/// The end of a proof.
#[derive(Clone, Debug)]
pub struct Blasted {
    pub from: Vec<Evidence>,
    /// Whether those are contradictory, so that the goal does not matter.
    pub absurd: bool,
    /// That what each of `from` says implies the goal, or `False`.
    pub claim: Formula,
    pub bindings: Vec<Binding>,
    pub refutation: Refutation,
}

pub enum Failure {
    /// The problem has a model. It is `faithful` if nothing was left out of the circuit.
    Satisfied {
        cells: Vec<Cell>,
        faithful: bool,
    },
    GaveUp,
}

impl Failure {
    pub fn prospect(&self) -> Prospect {
        match self {
            Failure::Satisfied { faithful: true, .. } => Prospect::Hopeless,
            _ => Prospect::Doubtful,
        }
    }
}

/// What one goal may cost.
#[derive(Clone, Copy)]
pub struct Budget {
    /// For each call of the solver.
    conflicts: usize,
    /// In each circuit.
    wires: usize,
    /// In all the circuits together, and in all the refutations that Coq has to read.
    work: usize,
    hints: usize,
}

impl Budget {
    pub const AMPLE: Budget = Budget {
        conflicts: 30_000,
        wires: translation::MOST_WIRES,
        work: 10_000_000,
        hints: 1_000_000,
    };
    /// For a first turn.
    pub const QUICK: Budget = Budget {
        conflicts: 3_000,
        hints: 60_000,
        ..Budget::AMPLE
    };
    /// For a goal that is not about words.
    pub const MODEST: Budget = Budget {
        conflicts: 10_000,
        wires: 10_000,
        work: 1_000_000,
        ..Budget::AMPLE
    };
    /// For a goal that `nia` may well prove.
    pub const SLIGHT: Budget = Budget {
        conflicts: 2_000,
        wires: 1_500,
        work: 200_000,
        hints: 30_000,
    };
}

/// What starting the solver costs, as a number of gates.
const START: usize = 10_000;

/// Whether a formula has a bit operation, a shift, or arithmetic that wraps round.
pub fn is_about_words(formula: &Formula) -> bool {
    Node::from(formula).terms().any(|term| {
        let TermKind::Binary(operator, left, right) = term.kind() else {
            return false;
        };
        let divisor = right.as_number().filter(|divisor| divisor.bits() > 3);
        match operator {
            Binary::BitAnd | Binary::BitOr | Binary::BitXor => true,
            Binary::Power => left.as_number() == Some(&2.into()) && right.as_number().is_none(),
            Binary::Mod => divisor.is_some(),
            Binary::Div | Binary::Quot => divisor.is_some_and(|n| n.magnitude().count_ones() == 1),
            _ => false,
        }
    })
}

pub struct Blaster<'s> {
    pub solver: &'s mut dyn SatSolver,
    pub budget: Budget,
}

/// A proof, and the cases that it relies on being in.
type Found = (Proof, BTreeSet<Flag>);

impl Blaster<'_> {
    /// Adds instances round by round, until the problem is refuted.
    pub fn prove(&mut self, problem: &mut Problem) -> Result<Proof, Failure> {
        let mut failure = Failure::GaveUp;
        for round in 0..ROUNDS {
            let before = problem.items.len();
            let complete = problem.saturate(round);
            if round == 0 || problem.items.len() > before {
                failure = match self.branch(problem, &[], BTreeSet::new()) {
                    Ok((proof, _)) => return Ok(proof),
                    Err(Failure::GaveUp) => return Err(Failure::GaveUp),
                    Err(failure) => failure,
                };
            }
            if let (false, Failure::Satisfied { faithful, .. }) = (complete, &mut failure) {
                *faithful = false;
                break;
            }
        }
        Err(failure)
    }

    /// In the cases `flags`, after the steps `opened`. It takes every step that it can, and leaves
    /// it to `prune` to drop those that were not needed.
    fn branch(
        &mut self,
        problem: &Problem,
        flags: &[Flag],
        mut opened: BTreeSet<usize>,
    ) -> Result<Found, Failure> {
        let steps: Vec<Step> = (0..problem.openings.len())
            .filter_map(|place| problem.take_step(place, flags, &mut opened))
            .collect();
        let (mut facts, mut choice) = (Vec::new(), None);
        for (place, item) in problem.items.iter().enumerate() {
            match item.clause.body {
                _ if !item.clause.requires.iter().all(|flag| flags.contains(flag)) => {}
                Body::Ground(_) => facts.push((place, problem.statement(place))),
                Body::Choice(open) if flags.iter().all(|flag| flag.choice != open) => {
                    choice.get_or_insert((open, item));
                }
                Body::Choice(_) => {}
            }
        }
        let (proof, used) = match (self.leaf(problem, facts), choice) {
            (Err(Failure::Satisfied { .. }), Some((choice, item))) => {
                self.by_cases(problem, choice, &item.clause.requires, flags, &opened)?
            }
            (outcome, _) => outcome?,
        };
        Ok((proof.after(steps), used))
    }

    fn by_cases(
        &mut self,
        problem: &Problem,
        choice: usize,
        requires: &[Flag],
        flags: &[Flag],
        opened: &BTreeSet<usize>,
    ) -> Result<Found, Failure> {
        let (Opening::Cases(subject, patterns), _) = &problem.openings[choice] else {
            unreachable!("a choice has cases")
        };
        let (mut cases, mut all_used) = (Vec::new(), BTreeSet::from_iter(requires.to_vec()));
        for (flag, pattern) in Flag::both(choice).into_iter().zip(patterns) {
            let flags = [flags, &[flag]].concat();
            let (proof, mut used) = self.branch(problem, &flags, opened.clone())?;
            if !used.remove(&flag) {
                return Ok((proof, used));
            }
            all_used.extend(used);
            cases.push((pattern.clone(), proof));
        }
        let cases = cases.try_into().map_err(|_| Failure::GaveUp)?;
        Ok((End::Cases(subject.clone(), cases).into(), all_used))
    }

    /// Refutes the items `facts`, and then once more with only those that this needed.
    fn leaf(
        &mut self,
        problem: &Problem,
        mut facts: Vec<(usize, Formula)>,
    ) -> Result<Found, Failure> {
        facts.retain(|(_, fact)| *fact != not(Formula::truth(false, fact.span)));
        facts.sort_by_key(|&(place, _)| problem.items[place].evidence.is_none());
        let (mut encoding, mut refutation) = self.refute(&facts)?;
        let needed = encoding.facts_behind(&refutation.roots);
        if needed.len() < facts.len() {
            let fewer: Vec<_> = needed.iter().map(|&place| facts[place].clone()).collect();
            if let Ok(smaller) = self.refute(&fewer) {
                (facts, (encoding, refutation)) = (fewer, smaller);
            }
        }
        let hints = refutation.lemmas.iter().map(|lemma| lemma.hints.len());
        spend(&mut self.budget.hints, hints.sum())?;
        let items = || facts.iter().map(|&(place, _)| &problem.items[place]);
        let from: Vec<Evidence> = items().filter_map(|item| item.evidence.clone()).collect();
        let (premises, denial) = facts.split_at(from.len());
        let goal = match denial.first().map(|(_, denial)| denial.kind()) {
            Some(FormulaKind::Not(goal)) => goal.clone(),
            _ => Formula::truth(false, Default::default()),
        };
        let implied = |rest, (_, premise): &(usize, Formula)| premise.clone().implies(rest);
        let blasted = Blasted {
            from,
            absurd: denial.is_empty(),
            claim: premises.iter().rev().fold(goal, implied),
            bindings: encoding.bindings,
            refutation,
        };
        let used = items().flat_map(|item| item.clause.requires.iter().copied());
        Ok((End::Blasted(Box::new(blasted)).into(), used.collect()))
    }

    fn refute(&mut self, facts: &[(usize, Formula)]) -> Result<(Encoding, Refutation), Failure> {
        let encoding = Encoding::new(&Vec::from_iter(facts.iter().map(|(_, fact)| fact)));
        let circuit = &encoding.translator.circuit;
        spend(&mut self.budget.work, START + circuit.work)?;
        if circuit.next() >= self.budget.wires {
            return Err(Failure::GaveUp);
        }
        match sat::decide(circuit, &encoding.roots, self.solver, self.budget.conflicts) {
            Decision::Refuted(refutation) => Ok((encoding, refutation)),
            Decision::Satisfied(wires) => Err(Failure::Satisfied {
                faithful: !encoding.translator.approximate,
                cells: cells(encoding, &wires),
            }),
            Decision::Unknown => Err(Failure::GaveUp),
        }
    }
}

fn spend(left: &mut usize, cost: usize) -> Result<(), Failure> {
    *left = left.checked_sub(cost).ok_or(Failure::GaveUp)?;
    Ok(())
}

/// The values that a model gives to variables and to the cells of arrays.
fn cells(mut encoding: Encoding, wires: &[bool]) -> Vec<Cell> {
    let mut found = Vec::new();
    for term in &encoding.terms {
        if let TermKind::Read(symbol, indices) = term.kind() {
            let word = |term: &Term| encoding.translator.word(term);
            let words: Option<Vec<_>> = indices.iter().chain([term]).map(word).collect();
            found.extend(words.map(|words| (*symbol, words)));
        }
    }
    // The indices may have taken more gates.
    let circuit = &encoding.translator.circuit;
    let wires = circuit.evaluate(|input| wires.get(input.wire()) == Some(&true));
    let cell = |(symbol, words): (_, Vec<sat::Word>)| {
        let mut indices: Vec<_> = words.iter().map(|word| word.value(&wires)).collect();
        Some(Cell {
            symbol,
            value: indices.pop()?,
            indices,
        })
    };
    found.into_iter().filter_map(cell).collect()
}

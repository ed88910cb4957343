//! From a solver's DRUP proof to the lemmas that `coq/Bits/Clauses.v` checks.
//!
//! DRUP lists clauses and leaves the search for their reasons to the reader. That search is made
//! here, so that Coq only follows hints, and only for the clauses that the contradiction needs.

use super::propagation::Propagator;
use super::{Bit, Change, Circuit, Clause};
use crate::clock;
use std::collections::{BTreeSet, HashMap};

/// How many clauses propagation may look at, in all.
const MOST_WORK: usize = 200_000_000;

#[derive(Clone, Debug)]
pub struct Refutation {
    /// The last is the empty clause.
    pub lemmas: Vec<Lemma>,
    /// The places of the roots that they rest on.
    pub roots: BTreeSet<usize>,
}

/// If the clause is false, then propagation through the hints, in their order, meets a conflict.
/// The roots, and the earlier lemmas that have one bit, need no hint.
#[derive(Clone, Debug)]
pub struct Lemma {
    pub clause: Clause,
    /// The numbers of gates' wires and of earlier lemmas, which go on from the last wire's.
    pub hints: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Source {
    Gate(usize),
    Root(usize),
    Derived(usize),
}

struct Derivation {
    clause: Clause,
    hints: Vec<Source>,
    /// The clauses of one bit that it uses.
    units: Vec<Source>,
}

pub struct Checker {
    propagator: Propagator,
    wires: usize,
    /// Of the propagator's clauses.
    sources: Vec<Source>,
    /// The propagator's numbers for the clauses that the solver added, as it stated them.
    added: HashMap<Clause, Vec<usize>>,
    derivations: Vec<Derivation>,
    /// Of each wire whose value rests on no assumption.
    units: Vec<Option<Source>>,
    /// How much of the trail those are.
    settled: usize,
    refuted: bool,
}

impl Checker {
    pub fn new(circuit: &Circuit, roots: &[Bit]) -> Checker {
        let mut checker = Checker {
            propagator: Propagator::new(circuit.next()),
            wires: circuit.next(),
            sources: Vec::new(),
            added: HashMap::new(),
            derivations: Vec::new(),
            units: vec![None; circuit.next()],
            settled: 1,
            refuted: false,
        };
        checker.propagator.set(Bit::TRUE, None);
        for (place, &root) in roots.iter().enumerate() {
            checker.add(vec![root], Source::Root(place));
        }
        for wire in circuit.cone(roots) {
            for clause in circuit.clauses(wire) {
                checker.add(normal(clause), Source::Gate(wire));
            }
        }
        checker
    }

    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// Goes through a proof, up to the first line that does not follow.
    pub fn follow(&mut self, proof: Vec<Change>) {
        for change in proof {
            clock::checkpoint();
            match change {
                _ if self.refuted || self.propagator.work > MOST_WORK => return,
                Change::Add(clause) => {
                    let exists = |bit: &Bit| (1..self.wires).contains(&bit.wire());
                    if !clause.iter().all(exists) || !self.learn(normal(clause)) {
                        return;
                    }
                }
                Change::Delete(clause) => {
                    if let Some(number) = self.added.get_mut(&normal(clause)).and_then(Vec::pop) {
                        self.propagator.delete(number);
                    }
                }
            }
        }
    }

    /// The derivations that the contradiction needs, if there is one.
    pub fn refutation(self) -> Option<Refutation> {
        let mut needed = vec![false; self.derivations.len()];
        *needed.last_mut().filter(|_| self.refuted)? = true;
        let mut roots = BTreeSet::new();
        for (place, derivation) in self.derivations.iter().enumerate().rev() {
            if needed[place] {
                for source in derivation.hints.iter().chain(&derivation.units) {
                    match *source {
                        Source::Gate(_) => {}
                        Source::Root(root) => roots.extend([root]),
                        Source::Derived(earlier) => needed[earlier] = true,
                    }
                }
            }
        }
        let (mut numbers, mut lemmas) = (Vec::new(), Vec::new());
        for (derivation, needed) in self.derivations.into_iter().zip(needed) {
            numbers.push(self.wires + lemmas.len());
            let number = |source: &Source| match *source {
                Source::Gate(wire) => Some(wire),
                Source::Root(_) => None,
                Source::Derived(place) => Some(numbers[place]),
            };
            lemmas.extend(needed.then(|| Lemma {
                hints: derivation.hints.iter().filter_map(number).collect(),
                clause: derivation.clause,
            }));
        }
        Some(Refutation { lemmas, roots })
    }

    /// Says whether the clause follows. Only the bits that its derivation needs are kept.
    fn learn(&mut self, clause: Clause) -> bool {
        let mut redundant = false;
        for &bit in &clause {
            match self.propagator.value(bit) {
                None => self.propagator.set(!bit, None),
                Some(value) => redundant |= value,
            }
        }
        let conflict = (!redundant).then(|| self.propagator.propagate()).flatten();
        let derivation = conflict.map(|conflict| self.analyse(conflict));
        self.propagator.go_back_to(self.settled);
        let Some(derivation) = derivation else {
            return redundant;
        };
        let needed = derivation.clause.clone();
        let source = self.record(derivation);
        self.added
            .entry(clause)
            .or_default()
            .push(self.sources.len());
        self.add(needed, source);
        true
    }

    /// Adds a clause, and derives a clause for each bit that it settles.
    fn add(&mut self, clause: Clause, source: Source) {
        if self.refuted {
            return;
        }
        self.sources.push(source);
        let conflict = self.propagator.add(clause);
        while let Some(&bit) = self.propagator.trail.get(self.settled) {
            self.settled += 1;
            self.units[bit.wire()] = self.propagator.reason(bit).map(|reason| {
                let (clause, source) = (self.propagator.clause(reason), self.sources[reason]);
                if clause.len() == 1 && !matches!(source, Source::Gate(_)) {
                    return source;
                }
                let units = clause.iter().filter_map(|bit| self.units[bit.wire()]);
                self.record(Derivation {
                    clause: vec![bit],
                    hints: vec![source],
                    units: units.collect(),
                })
            });
        }
        if let Some(conflict) = conflict {
            self.record(self.analyse(conflict));
            self.refuted = true;
        }
    }

    fn record(&mut self, derivation: Derivation) -> Source {
        self.derivations.push(derivation);
        Source::Derived(self.derivations.len() - 1)
    }

    /// Follows a false clause back to the assumptions that make it so.
    fn analyse(&self, conflict: usize) -> Derivation {
        let wires = |number| self.propagator.clause(number).iter().map(|bit| bit.wire());
        let mut involved: BTreeSet<usize> = wires(conflict).collect();
        let (mut clause, mut hints) = (Vec::new(), vec![self.sources[conflict]]);
        for &bit in self.propagator.trail[self.settled..].iter().rev() {
            match self.propagator.reason(bit) {
                _ if !involved.contains(&bit.wire()) => {}
                Some(reason) => {
                    hints.push(self.sources[reason]);
                    involved.extend(wires(reason));
                }
                None => clause.push(!bit),
            }
        }
        hints.reverse();
        clause.reverse();
        let units = involved.into_iter().filter_map(|wire| self.units[wire]);
        Derivation {
            clause,
            hints,
            units: units.collect(),
        }
    }
}

/// In the order of the wires, each bit once.
fn normal(mut clause: Clause) -> Clause {
    clause.sort_unstable_by_key(|bit| (bit.wire(), bit.is_negated()));
    clause.dedup();
    clause
}

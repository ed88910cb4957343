//! Unit propagation with two watched literals, which remembers the reason for each value.

use super::{Bit, Clause};

#[derive(Default)]
pub struct Propagator {
    /// The first two bits of each are watched. One that was deleted is empty.
    clauses: Vec<Clause>,
    /// For each bit, the clauses to look at when it becomes false.
    watches: Vec<Vec<usize>>,
    /// By wire.
    values: Vec<Option<bool>>,
    reasons: Vec<Option<usize>>,
    /// The bits that are true, in the order in which they became so.
    pub trail: Vec<Bit>,
    /// How many of those have had their consequences drawn.
    propagated: usize,
    /// How many clauses were looked at.
    pub work: usize,
}

fn place(bit: Bit) -> usize {
    2 * bit.wire() + usize::from(bit.is_negated())
}

impl Propagator {
    pub fn new(wires: usize) -> Propagator {
        Propagator {
            watches: vec![Vec::new(); 2 * wires],
            values: vec![None; wires],
            reasons: vec![None; wires],
            ..Propagator::default()
        }
    }

    pub fn value(&self, bit: Bit) -> Option<bool> {
        self.values[bit.wire()].map(|value| value != bit.is_negated())
    }

    /// The clause that gave the wire its value, unless that was assumed.
    pub fn reason(&self, bit: Bit) -> Option<usize> {
        self.reasons[bit.wire()]
    }

    pub fn clause(&self, number: usize) -> &[Bit] {
        &self.clauses[number]
    }

    /// Clauses are numbered from 0, and none repeats a bit. Nothing may be assumed at the time.
    /// Gives a clause that is false, if there is one now.
    pub fn add(&mut self, mut clause: Clause) -> Option<usize> {
        let number = self.clauses.len();
        clause.sort_by_key(|&bit| self.value(bit) == Some(false));
        let open = |at: usize| {
            clause
                .get(at)
                .filter(|&&bit| self.value(bit) != Some(false))
        };
        let watched = (open(0).copied(), open(1).copied());
        self.clauses.push(clause);
        match watched {
            (None, _) => return Some(number),
            (Some(only), None) if self.value(only).is_none() => self.set(only, Some(number)),
            (Some(_), None) => {}
            (Some(first), Some(second)) => {
                self.watches[place(first)].push(number);
                self.watches[place(second)].push(number);
            }
        }
        self.propagate()
    }

    pub fn delete(&mut self, number: usize) {
        self.clauses[number] = Vec::new();
    }

    /// The bit must have no value yet.
    pub fn set(&mut self, bit: Bit, reason: Option<usize>) {
        self.values[bit.wire()] = Some(!bit.is_negated());
        self.reasons[bit.wire()] = reason;
        self.trail.push(bit);
    }

    /// Keeps this much of the trail.
    pub fn go_back_to(&mut self, length: usize) {
        for bit in self.trail.drain(length..) {
            self.values[bit.wire()] = None;
        }
        self.propagated = length;
    }

    /// Stops at a clause that is false, and gives it.
    pub fn propagate(&mut self) -> Option<usize> {
        let mut conflict = None;
        while conflict.is_none()
            && let Some(&bit) = self.trail.get(self.propagated)
        {
            self.propagated += 1;
            let mut watching = std::mem::take(&mut self.watches[place(!bit)]);
            self.work += watching.len();
            watching
                .retain(|&number| conflict.is_some() || self.visit(number, !bit, &mut conflict));
            self.watches[place(!bit)] = watching;
        }
        conflict
    }

    /// Says whether the clause goes on watching the bit that became false.
    fn visit(&mut self, number: usize, falsified: Bit, conflict: &mut Option<usize>) -> bool {
        let clause = &self.clauses[number];
        if clause.is_empty() {
            return false;
        }
        let own = usize::from(clause[1] == falsified);
        let other = clause[1 - own];
        if self.value(other) == Some(true) {
            return true;
        }
        if let Some(at) = (2..clause.len()).find(|&at| self.value(clause[at]) != Some(false)) {
            self.watches[place(clause[at])].push(number);
            self.clauses[number].swap(own, at);
            return false;
        }
        match self.value(other) {
            None => self.set(other, Some(number)),
            Some(_) => *conflict = Some(number),
        }
        true
    }
}

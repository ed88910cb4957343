//! Boolean gates, with constants folded and equal gates shared, and their clauses by Tseitin's
//! encoding.

use super::Clause;
use std::collections::HashMap;
use std::ops::Not;

/// A wire or its negation, as DIMACS writes it. Wire 1 is always true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bit(pub i32);

impl Bit {
    pub const TRUE: Bit = Bit(1);
    pub const FALSE: Bit = Bit(-1);

    pub fn constant(value: bool) -> Bit {
        if value { Bit::TRUE } else { Bit::FALSE }
    }

    pub fn as_constant(self) -> Option<bool> {
        (self.wire() == 1).then_some(self == Bit::TRUE)
    }

    pub fn wire(self) -> usize {
        self.0.unsigned_abs() as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 < 0
    }

    /// Given the value of each wire.
    pub fn value(self, wires: &[bool]) -> bool {
        wires[self.wire()] != self.is_negated()
    }

    fn negated_if(self, negate: bool) -> Bit {
        if negate { !self } else { self }
    }
}

impl Not for Bit {
    type Output = Bit;

    fn not(self) -> Bit {
        Bit(-self.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Gate {
    Input,
    And(Bit, Bit),
    Xor(Bit, Bit),
    /// The second if the first is true, and else the third.
    Choice(Bit, Bit, Bit),
    Majority(Bit, Bit, Bit),
}

pub struct Circuit {
    /// What drives each wire. The first two places are not used.
    gates: Vec<Gate>,
    shared: HashMap<Gate, Bit>,
    /// How many gates and inputs were asked for, also those that took no wire.
    pub work: usize,
}

impl Circuit {
    pub fn new() -> Circuit {
        Circuit {
            gates: vec![Gate::Input; 2],
            shared: HashMap::new(),
            work: 0,
        }
    }

    /// The number that the next wire gets.
    pub fn next(&self) -> usize {
        self.gates.len()
    }

    /// Forgets the wires from `next` on.
    pub fn go_back_to(&mut self, next: usize) {
        for gate in self.gates.drain(next..) {
            self.shared.remove(&gate);
        }
    }

    pub fn input(&mut self) -> Bit {
        self.work += 1;
        self.wire(Gate::Input)
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.work += 1;
        match in_order(a, b) {
            (Bit::TRUE, only) => only,
            (Bit::FALSE, _) => Bit::FALSE,
            _ if a == b => a,
            _ if a == !b => Bit::FALSE,
            (a, b) => self.gate(Gate::And(a, b)),
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.work += 1;
        match in_order(a, b) {
            (Bit::TRUE, only) => !only,
            (Bit::FALSE, only) => only,
            _ if a.wire() == b.wire() => Bit::constant(a != b),
            (a, b) => self
                .gate(Gate::Xor(Bit(a.0.abs()), Bit(b.0.abs())))
                .negated_if(a.is_negated() != b.is_negated()),
        }
    }

    pub fn choose(&mut self, test: Bit, yes: Bit, no: Bit) -> Bit {
        self.work += 1;
        match (test, yes, no) {
            (Bit::TRUE, ..) => yes,
            (Bit::FALSE, ..) => no,
            (_, Bit::TRUE, _) => self.or(test, no),
            (_, Bit::FALSE, _) => self.and(!test, no),
            (.., Bit::TRUE) => self.or(!test, yes),
            (.., Bit::FALSE) => self.and(test, yes),
            _ if yes == no => yes,
            _ if test.is_negated() => self.gate(Gate::Choice(!test, no, yes)),
            _ => self.gate(Gate::Choice(test, yes, no)),
        }
    }

    /// Whether at least two are true.
    pub fn majority(&mut self, a: Bit, b: Bit, c: Bit) -> Bit {
        self.work += 1;
        match (in_order(a, b), c) {
            ((Bit::TRUE, x), y) | ((x, y), Bit::TRUE) => self.or(x, y),
            ((Bit::FALSE, x), y) | ((x, y), Bit::FALSE) => self.and(x, y),
            _ if a == b => a,
            _ if a == !b => c,
            ((a, b), c) => self.gate(Gate::Majority(a, b, c)),
        }
    }

    /// What says that `wire` has the value of its gate.
    pub fn clauses(&self, wire: usize) -> Vec<Clause> {
        let out = Bit(wire as i32);
        let both_ways = |clauses: &[[Bit; 3]]| {
            let with_dual = |clause: &[Bit; 3]| [clause.to_vec(), clause.map(Bit::not).to_vec()];
            clauses.iter().flat_map(with_dual).collect()
        };
        match self.gates[wire] {
            Gate::Input => Vec::new(),
            Gate::And(a, b) => vec![vec![!out, a], vec![!out, b], vec![out, !a, !b]],
            Gate::Xor(a, b) => vec![
                vec![!out, a, b],
                vec![!out, !a, !b],
                vec![out, !a, b],
                vec![out, a, !b],
            ],
            Gate::Choice(test, yes, no) => vec![
                vec![!out, !test, yes],
                vec![out, !test, !yes],
                vec![!out, test, no],
                vec![out, test, !no],
                vec![!out, yes, no],
                vec![out, !yes, !no],
            ],
            Gate::Majority(a, b, c) => both_ways(&[[!out, a, b], [!out, a, c], [!out, b, c]]),
        }
    }

    /// The wires that `roots` depend on, in ascending order.
    pub fn cone(&self, roots: &[Bit]) -> Vec<usize> {
        let mut needed = vec![false; self.next()];
        roots.iter().for_each(|root| needed[root.wire()] = true);
        for (wire, gate) in self.gates.iter().enumerate().rev() {
            let inputs: &[Bit] = match *gate {
                _ if !needed[wire] => &[],
                Gate::Input => &[],
                Gate::And(a, b) | Gate::Xor(a, b) => &[a, b],
                Gate::Choice(a, b, c) | Gate::Majority(a, b, c) => &[a, b, c],
            };
            inputs.iter().for_each(|input| needed[input.wire()] = true);
        }
        (2..self.next()).filter(|&wire| needed[wire]).collect()
    }

    /// The value of each wire, by its number.
    pub fn evaluate(&self, input: impl Fn(Bit) -> bool) -> Vec<bool> {
        let mut wires = vec![true; 2];
        for gate in &self.gates[2..] {
            let of = |bit: Bit| bit.value(&wires);
            wires.push(match *gate {
                Gate::Input => input(Bit(wires.len() as i32)),
                Gate::And(a, b) => of(a) && of(b),
                Gate::Xor(a, b) => of(a) != of(b),
                Gate::Choice(test, yes, no) => of(if of(test) { yes } else { no }),
                Gate::Majority(a, b, c) => of(if of(a) == of(b) { a } else { c }),
            });
        }
        wires
    }

    fn gate(&mut self, gate: Gate) -> Bit {
        if let Some(&known) = self.shared.get(&gate) {
            return known;
        }
        let out = self.wire(gate);
        self.shared.insert(gate, out);
        out
    }

    fn wire(&mut self, gate: Gate) -> Bit {
        self.gates.push(gate);
        Bit(self.gates.len() as i32 - 1)
    }
}

/// The lower wire first, so a constant is first if there is one.
fn in_order(a: Bit, b: Bit) -> (Bit, Bit) {
    if a.wire() <= b.wire() { (a, b) } else { (b, a) }
}

//! Boolean gates as clauses, by Tseitin's encoding.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Not;

/// A propositional variable or its negation, as DIMACS writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bit(pub i32);

impl Bit {
    pub const TRUE: Bit = Bit(1);
    pub const FALSE: Bit = Bit(-1);

    pub fn constant(value: bool) -> Bit {
        if value { Bit::TRUE } else { Bit::FALSE }
    }
}

impl Not for Bit {
    type Output = Bit;

    fn not(self) -> Bit {
        Bit(-self.0)
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Gate {
    And(Bit, Bit),
    Xor(Bit, Bit),
}

/// Constants are folded, and equal gates are shared.
pub struct Circuit {
    variables: i32,
    clauses: usize,
    text: String,
    gates: HashMap<Gate, Bit>,
    /// How many gates and inputs were asked for, also those that took no clause.
    pub size: usize,
}

impl Circuit {
    pub fn new() -> Circuit {
        let mut circuit = Circuit {
            variables: 1,
            clauses: 0,
            text: String::new(),
            gates: HashMap::new(),
            size: 0,
        };
        circuit.clause(&[Bit::TRUE]);
        circuit
    }

    pub fn input(&mut self) -> Bit {
        self.size += 1;
        self.variables += 1;
        Bit(self.variables)
    }

    pub fn clause(&mut self, bits: &[Bit]) {
        self.clauses += 1;
        for bit in bits {
            let _ = write!(self.text, "{} ", bit.0);
        }
        self.text.push_str("0\n");
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.size += 1;
        match (a, b) {
            (Bit::TRUE, only) | (only, Bit::TRUE) => only,
            _ if a == Bit::FALSE || b == Bit::FALSE || a == !b => Bit::FALSE,
            _ if a == b => a,
            _ => self.gate(Gate::And(a.min(b), a.max(b))),
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.size += 1;
        match (a, b) {
            (Bit::FALSE, only) | (only, Bit::FALSE) => only,
            (Bit::TRUE, only) | (only, Bit::TRUE) => !only,
            _ if a == b || a == !b => Bit::constant(a != b),
            _ => self.gate(Gate::Xor(a.min(b), a.max(b))),
        }
    }

    pub fn choose(&mut self, test: Bit, yes: Bit, no: Bit) -> Bit {
        if yes == no {
            return yes;
        }
        let (yes, no) = (self.and(test, yes), self.and(!test, no));
        self.or(yes, no)
    }

    fn gate(&mut self, gate: Gate) -> Bit {
        if let Some(&known) = self.gates.get(&gate) {
            return known;
        }
        self.variables += 1;
        let out = Bit(self.variables);
        let clauses: &[&[Bit]] = match gate {
            Gate::And(a, b) => &[&[!out, a], &[!out, b], &[out, !a, !b]],
            Gate::Xor(a, b) => &[&[!out, a, b], &[!out, !a, !b], &[out, !a, b], &[out, a, !b]],
        };
        clauses.iter().for_each(|clause| self.clause(clause));
        self.gates.insert(gate, out);
        out
    }

    /// The problem line and the clauses.
    pub fn finish(self) -> String {
        format!("p cnf {} {}\n{}", self.variables, self.clauses, self.text)
    }
}

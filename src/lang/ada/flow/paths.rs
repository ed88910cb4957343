//! What holds on every path to a point, for facts that stay true once they are.
//!
//! The facts lie on a trail, so a branch costs only as much as it adds.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

pub struct Paths<F> {
    trail: Vec<F>,
    positions: HashMap<F, usize>,
    is_reached: bool,
}

/// An earlier point on the present path.
#[derive(Clone, Copy)]
pub struct Mark {
    length: usize,
    is_reached: bool,
}

/// The facts that all of some paths add after a mark. None if there is no such path.
pub type Gain<F> = Option<Vec<F>>;

pub fn meet<F: Eq + Hash>(left: Gain<F>, right: Gain<F>) -> Gain<F> {
    match (left, right) {
        (Some(mut left), Some(right)) => {
            let right: HashSet<F> = right.into_iter().collect();
            left.retain(|fact| right.contains(fact));
            Some(left)
        }
        (left, right) => left.or(right),
    }
}

impl<F: Clone + Eq + Hash> Paths<F> {
    pub fn new() -> Paths<F> {
        Paths {
            trail: Vec::new(),
            positions: HashMap::new(),
            is_reached: true,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            length: self.trail.len(),
            is_reached: self.is_reached,
        }
    }

    pub fn is_reached(&self) -> bool {
        self.is_reached
    }

    pub fn holds(&self, fact: &F) -> bool {
        self.held(fact, self.mark())
    }

    /// Everything holds where no path leads.
    pub fn held(&self, fact: &F, then: Mark) -> bool {
        !self.is_reached || self.positions.get(fact).is_some_and(|&at| at < then.length)
    }

    pub fn add(&mut self, fact: F) {
        if !self.positions.contains_key(&fact) {
            self.positions.insert(fact.clone(), self.trail.len());
            self.trail.push(fact);
        }
    }

    /// No path goes on from here.
    pub fn stop(&mut self) {
        self.is_reached = false;
    }

    /// Counts the present path among those that have jumped to some point.
    pub fn join(&self, jumps: &mut Gain<F>, since: Mark) {
        match jumps {
            _ if !self.is_reached => {}
            Some(facts) => facts.retain(|fact| self.holds(fact)),
            None => *jumps = Some(self.trail[since.length..].to_vec()),
        }
    }

    /// Goes back to a mark, and gives what was added since.
    pub fn rewind(&mut self, to: Mark) -> Gain<F> {
        let gain = self.trail.split_off(to.length);
        for fact in &gain {
            self.positions.remove(fact);
        }
        std::mem::replace(&mut self.is_reached, to.is_reached).then_some(gain)
    }

    /// All that holds here.
    pub fn finish(self) -> Gain<F> {
        self.is_reached.then_some(self.trail)
    }

    /// Goes on from the end of some paths that start here.
    pub fn advance(&mut self, gain: Gain<F>) {
        match gain {
            Some(facts) => facts.into_iter().for_each(|fact| self.add(fact)),
            None => self.stop(),
        }
    }
}

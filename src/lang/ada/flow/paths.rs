//! What holds on every path to a point, for facts that stay true once they are.
//!
//! The facts lie on a trail, so a branch costs only as much as it adds.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

pub struct Paths<F> {
    trail: Vec<F>,
    /// Where each fact lies on the trail, and how many had ever been added before it.
    positions: HashMap<F, (usize, usize)>,
    added: usize,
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

/// The paths that have jumped to some point.
pub struct Jumps<F> {
    pub gain: Gain<F>,
    /// The position of the last of those facts. While it stays on the trail, they all do.
    newest: Option<(usize, usize)>,
}

impl<F> Jumps<F> {
    pub fn none() -> Jumps<F> {
        Jumps {
            gain: None,
            newest: None,
        }
    }
}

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
            added: 0,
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
        !self.is_reached
            || self
                .positions
                .get(fact)
                .is_some_and(|&(at, _)| at < then.length)
    }

    pub fn add(&mut self, fact: F) {
        if !self.positions.contains_key(&fact) {
            self.positions
                .insert(fact.clone(), (self.trail.len(), self.added));
            self.added += 1;
            self.trail.push(fact);
        }
    }

    /// No path goes on from here.
    pub fn stop(&mut self) {
        self.is_reached = false;
    }

    /// Counts the present path among those that have jumped to some point.
    pub fn join(&self, jumps: &mut Jumps<F>, since: Mark) {
        let is_intact = |&(at, age): &(usize, usize)| {
            self.trail
                .get(at)
                .is_some_and(|fact| self.positions[fact].1 == age)
        };
        if !self.is_reached || jumps.newest.as_ref().is_some_and(is_intact) {
            return;
        }
        let facts = jumps
            .gain
            .get_or_insert_with(|| self.trail[since.length..].to_vec());
        facts.retain(|fact| self.holds(fact));
        jumps.newest = facts.iter().map(|fact| self.positions[fact]).max();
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

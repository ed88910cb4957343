//! What a problem costs `lia`.
//!
//! It multiplies all disjunctions out, drops a case only when two of its literals contradict each
//! other, and solves each of the other cases on its own.

use super::{Ground, Literal, Relation};

/// Building this many partial cases takes about as long as solving a whole one.
const STEPS_IN_A_CASE: usize = 24;

/// The number of cases, or `most` if there are more.
pub fn count_cases(ground: &Ground, most: usize) -> usize {
    let mut count = Count {
        pending: vec![ground],
        assumed: Vec::new(),
        steps: 0,
        most: most * STEPS_IN_A_CASE,
    };
    count.expand();
    (count.steps / STEPS_IN_A_CASE).min(most)
}

struct Count<'a> {
    /// The last is taken first.
    pending: Vec<&'a Ground>,
    assumed: Vec<Literal>,
    steps: usize,
    most: usize,
}

impl<'a> Count<'a> {
    /// Leaves `pending` and `assumed` as it found them.
    fn expand(&mut self) {
        self.steps += 1;
        if self.steps >= self.most {
            return;
        }
        let Some(next) = self.pending.pop() else {
            self.steps += STEPS_IN_A_CASE;
            return;
        };
        match next {
            Ground::Literal(literal) if literal.relation == Relation::Differs => {
                literal
                    .sides()
                    .into_iter()
                    .for_each(|side| self.given(side));
            }
            Ground::Literal(literal) => self.given(literal.clone()),
            Ground::All(parts) => self.with(parts),
            Ground::Any(parts) => parts.chunks(1).for_each(|part| self.with(part)),
        }
        self.pending.push(next);
    }

    fn with(&mut self, parts: &'a [Ground]) {
        let outer = self.pending.len();
        self.pending.extend(parts.iter().rev());
        self.expand();
        self.pending.truncate(outer);
    }

    fn given(&mut self, literal: Literal) {
        // It sees only one of the two limits that an equation sets.
        let below = |low: &Literal, high: &Literal| {
            low.relation == Relation::AtMost
                && high.relation != Relation::AtMost
                && low.bound < high.bound
        };
        let mut alike = self
            .assumed
            .iter()
            .filter(|other| other.form == literal.form);
        if !alike.any(|other| below(other, &literal) || below(&literal, other)) {
            self.assumed.push(literal);
            self.expand();
            self.assumed.pop();
        }
    }
}

//! Growth with no model to go by, for a problem that is to be blasted.
//!
//! A call of the SAT solver costs more than many instances do, so each round adds all that it has.

use super::Problem;
use super::atoms::Head;
use super::growth::View;
use super::instances::is_closed;
use crate::ir::{Formula, Node};
use crate::planner::is_atom;
use crate::planner::linear::{Atom, Flag, Model};
use num_traits::Zero;

const MOST_ITEMS: usize = 2500;

impl Problem<'_> {
    /// Says whether there was room for all that `round` has to say.
    pub fn saturate(&mut self, round: u8) -> bool {
        let mut paired = 0;
        loop {
            let before = (self.items.len(), self.universals.len());
            let raised = (0..self.openings.len()).flat_map(Flag::both).collect();
            let view = View {
                model: &Model::new(&[], Vec::new(), raised),
                live: (0..self.descriptions.len()).collect(),
            };
            for &atom in &view.live {
                if is_atom(&self.table.atoms[atom]) && self.items.len() < MOST_ITEMS {
                    self.explain(atom, round);
                    if atom >= paired {
                        self.pair(atom);
                    }
                }
            }
            paired = view.live.len();
            for place in 0..self.universals.len() {
                if self.items.len() < MOST_ITEMS {
                    self.instantiate(place, &view, round);
                }
            }
            if self.items.len().max(self.universals.len()) >= MOST_ITEMS {
                return false;
            }
            if before == (self.items.len(), self.universals.len()) {
                return true;
            }
        }
    }

    /// What the evidence of an item proves, or the negation of the goal.
    pub fn statement(&self, place: usize) -> Formula {
        let item = &self.items[place];
        let guards = item.guards.iter().rev();
        self.spelled(&guards.fold(item.formula.clone(), |rest, guard| {
            guard.formula.clone().implies(rest)
        }))
    }

    /// No law will bring up the reads and applications that stand under an operator.
    pub(super) fn note_inner_atoms(&mut self, formula: &Formula) {
        for term in Node::from(formula).terms() {
            if is_atom(term) && is_closed(term) {
                self.table.polynomial(term);
            }
        }
    }

    /// Relates an atom to each earlier one that may have the same function and arguments.
    fn pair(&mut self, atom: Atom) {
        let Some(head @ (Head::Read(_) | Head::Apply(_))) = self.descriptions[atom].head else {
            return;
        };
        for other in 0..atom {
            let [one, another] = [atom, other].map(|atom| &self.descriptions[atom]);
            let mut arguments = one.arguments.iter().zip(&another.arguments);
            let may_meet = another.head == Some(head)
                && arguments.all(|(a, b)| {
                    let gap = a.clone().minus(b).as_constant();
                    gap.is_none_or(|gap| gap.is_zero())
                });
            if may_meet {
                self.congruence(other, atom);
            }
        }
    }
}

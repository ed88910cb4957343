//! Adds what a model overlooks. Only the atoms on the model's path count, and the youngest of them
//! first.

use super::Problem;
use crate::planner::linear::{Atom, Form, Model, Polynomial};
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};

/// A problem stops growing at this size.
const MOST_ITEMS: usize = 4000;
/// How often facts about products are added before older terms get their turn.
const PRODUCTS_IN_A_ROUND: usize = 10;

/// A model, and the atoms that matter in it.
pub struct View<'m> {
    pub model: &'m Model,
    pub live: BTreeSet<Atom>,
}

impl Problem<'_> {
    /// Says whether the problem grew.
    pub fn rule_out(&mut self, model: &Model, rounds: u8) -> bool {
        let (before, view) = (
            self.items.len(),
            View {
                model,
                live: self.live(model),
            },
        );
        for round in (0..rounds).take_while(|_| before < MOST_ITEMS) {
            view.live.iter().for_each(|&atom| self.explain(atom, round));
            // An instance may be a universal statement itself.
            let mut place = 0;
            while place < self.universals.len() && self.items.len() < MOST_ITEMS {
                self.instantiate(place, &view, round);
                place += 1;
            }
            if round == 0 {
                self.add_congruences(&view);
            }
            if self.items.len() == before
                && self.multiplications < PRODUCTS_IN_A_ROUND * usize::from(round) + 2
                && !self.multiplies_right(model)
            {
                self.multiplications += usize::from(self.add_product_facts(model));
            }
            if self.items.len() > before {
                return true;
            }
        }
        false
    }

    /// `None` when the model has no value for a part of it.
    pub(super) fn value(&self, polynomial: &Polynomial, model: &Model) -> Option<BigInt> {
        let term = |(monomial, coefficient)| {
            Some(model.values.get(self.table.find(monomial)?)? * coefficient)
        };
        Some(
            polynomial
                .variable_terms()
                .map(term)
                .sum::<Option<BigInt>>()?
                + polynomial.offset(),
        )
    }

    fn live(&self, model: &Model) -> BTreeSet<Atom> {
        let mut pending: Vec<Atom> = Vec::new();
        let mut forms: Vec<usize> = model.path.iter().map(|literal| literal.form).collect();
        while let Some(form) = forms.pop() {
            match &self.table.forms[form] {
                Form::Monomial(atoms) => pending.extend(atoms),
                Form::Sum(sum) => forms.extend(sum.iter().map(|part| part.0)),
            }
        }
        let mut live = BTreeSet::new();
        while let Some(atom) = pending.pop() {
            if live.insert(atom) {
                let arguments = self
                    .descriptions
                    .get(atom)
                    .into_iter()
                    .flat_map(|description| &description.arguments);
                pending.extend(
                    arguments
                        .flat_map(Polynomial::terms)
                        .flat_map(|(monomial, _)| monomial),
                );
            }
        }
        live
    }

    /// Relates the atoms that apply one function to equal arguments, and that differ.
    fn add_congruences(&mut self, view: &View) {
        let value = |polynomial: &Polynomial| {
            self.value(polynomial, view.model)
                .unwrap_or_else(|| polynomial.offset())
        };
        let mut alike: BTreeMap<_, Vec<(Atom, BigInt)>> = BTreeMap::new();
        for &atom in &view.live {
            let description = &self.descriptions[atom];
            if let Some(head) = description.head {
                let arguments: Vec<BigInt> = description.arguments.iter().map(value).collect();
                alike
                    .entry((head, arguments))
                    .or_default()
                    .push((atom, value(&Polynomial::monomial(vec![atom]))));
            }
        }
        for atoms in alike.into_values() {
            for (place, (atom, value)) in atoms.iter().enumerate() {
                for (other, _) in atoms[..place].iter().filter(|(_, other)| other != value) {
                    self.congruence(*other, *atom);
                }
            }
        }
    }
}

//! Integers that satisfy some clauses.

use super::{Body, Clause, Flag, Ground, Literal};
use num_bigint::BigInt;
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct Model {
    /// Of each form.
    pub values: Vec<BigInt>,
    pub raised: BTreeSet<Flag>,
    /// Literals that hold, and that between them make all clauses true.
    pub path: Vec<Literal>,
}

impl Model {
    pub fn new(clauses: &[Rc<Clause>], values: Vec<BigInt>, raised: BTreeSet<Flag>) -> Model {
        let satisfies = |literal: &Literal| {
            values
                .get(literal.form)
                .is_some_and(|value| literal.admits(value.cmp(&literal.bound)))
        };
        let mut path = BTreeSet::new();
        for clause in clauses
            .iter()
            .filter(|clause| clause.requires.iter().all(|flag| raised.contains(flag)))
        {
            if let Body::Ground(ground) = &clause.body {
                justify(ground, &satisfies, &mut path);
            }
        }
        Model {
            path: path.into_iter().cloned().collect(),
            values,
            raised,
        }
    }
}

fn justify<'g>(
    ground: &'g Ground,
    satisfies: &impl Fn(&Literal) -> bool,
    path: &mut BTreeSet<&'g Literal>,
) {
    match ground {
        Ground::Literal(literal) => path.extend([literal]),
        Ground::All(parts) => parts.iter().for_each(|part| justify(part, satisfies, path)),
        Ground::Any(parts) => {
            parts
                .iter()
                .filter(|part| part.holds(satisfies))
                .take(1)
                .for_each(|part| justify(part, satisfies, path));
        }
    }
}

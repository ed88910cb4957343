//! Names for conditions. Users' proofs refer to them, so they come from what a condition is about,
//! and never from where it stands.

use super::{Condition, Unit};
use crate::ir::{Claim, Node, Program, VariableId};
use std::collections::{HashMap, HashSet};

/// A name mentions no more variables than this.
const MOST_VARIABLES: usize = 3;

pub fn name_units(program: &Program, units: &mut [Unit]) {
    let (mut unit_names, mut condition_names) = (Distinct::default(), Distinct::default());
    for unit in units {
        unit.name = unit_names.take(identifier(unit.owner.name(program)));
        for condition in &mut unit.conditions {
            let kind = if condition.is_cut {
                "cut"
            } else {
                condition.kind.name()
            };
            let mut words = vec![unit.name.clone(), kind.to_owned()];
            words.extend(subject(program, condition));
            condition.name = condition_names.take(words.join("_"));
        }
    }
}

fn subject(program: &Program, condition: &Condition) -> Vec<String> {
    let read = |node: Node| {
        node.symbols()
            .map(|symbol| symbol.variable)
            .collect::<Vec<VariableId>>()
    };
    let variables = match &condition.claim {
        Claim::Fits(_, variable) | Claim::Indexes(_, variable) => vec![*variable],
        Claim::Holds(formula) => read(formula.into()),
        Claim::LiesIn(term, _) | Claim::NotZero(term) | Claim::NotNegative(term) => {
            read(term.into())
        }
        Claim::Falls(terms) => terms.iter().flat_map(|term| read(term.into())).collect(),
    };
    // A condition's lemma has its name and `_proof`, so no condition's own name may end that way.
    let mut seen = HashSet::new();
    let names = variables
        .into_iter()
        .map(|variable| identifier(&program[variable].name));
    names
        .filter(|name| !name.ends_with("proof") && seen.insert(name.clone()))
        .take(MOST_VARIABLES)
        .collect()
}

/// `name` in lower-case ASCII, starting with a letter, with single underscores inside and none at
/// the end.
pub fn identifier(name: &str) -> String {
    let words: Vec<&str> = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let joined = words.join("_").to_ascii_lowercase();
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) {
        joined
    } else {
        format!("x{joined}")
    }
}

/// Hands out each name once, numbering its repeats from 2.
#[derive(Clone, Default)]
pub struct Distinct {
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Distinct {
    pub fn take(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while !self.taken.insert(name.clone()) {
            let repeats = self.repeats.entry(wanted.clone()).or_insert(1);
            *repeats += 1;
            name = format!("{wanted}_{repeats}");
        }
        name
    }
}

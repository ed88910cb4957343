//! A verification condition, and the part of its context that its lemma states.

use super::{Fact, Known};
use crate::ir::{Claim, Formula, FunctionId, Kind, Node, ProcedureId, Program, Symbol};
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet, HashMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Owner {
    Function(FunctionId),
    Procedure(ProcedureId),
}

impl Owner {
    pub fn name(self, program: &Program) -> &str {
        match self {
            Owner::Function(id) => &program[id].name,
            Owner::Procedure(id) => &program[id].name,
        }
    }
}

/// The conditions of one logic function or procedure, in the generator's order.
#[derive(Clone, Debug)]
pub struct Unit {
    pub owner: Owner,
    /// An identifier that no other unit has.
    pub name: String,
    pub conditions: Vec<Condition>,
    pub cuts: Cuts,
}

impl Unit {
    pub fn is_function(&self) -> bool {
        matches!(self.owner, Owner::Function(_))
    }
}

/// Formulas that are proved between two commands so that later conditions can use them. The tree
/// follows the commands: it has a node for each sequence of two, and for each branching.
#[derive(Clone, Debug, Default)]
pub struct Cuts(pub Option<Box<(Cuts, Vec<Formula>, Cuts)>>);

impl Cuts {
    pub(super) fn node(left: Cuts, here: Vec<Formula>, right: Cuts) -> Cuts {
        let empty = left.0.is_none() && here.is_empty() && right.0.is_none();
        Cuts((!empty).then(|| Box::new((left, here, right))))
    }
}

/// For all values of the symbols within their types: what is known implies the goal.
#[derive(Clone, Debug)]
pub struct Condition {
    /// An identifier, unique in the program, that depends on no position.
    pub name: String,
    pub owner: Owner,
    pub kind: Kind,
    pub span: Span,
    pub claim: Claim,
    pub known: Known,
    pub goal: Formula,
    /// It is one of the [`Cuts`], and no check of the program.
    pub is_cut: bool,
}

/// Some of a condition's hypotheses. Dropping hypotheses is sound, so the generator takes any
/// slice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Slice {
    /// The symbols whose type fact is kept.
    pub typed: BTreeSet<Symbol>,
    /// Places in [`Condition::known`].
    pub facts: BTreeSet<usize>,
}

impl Condition {
    /// The facts that `slice` keeps, by place.
    pub fn facts(&self, slice: &Slice) -> BTreeMap<usize, &Fact> {
        let oldest = slice.facts.first().copied().unwrap_or(usize::MAX);
        let recent = self
            .known
            .newest_first()
            .take_while(|(place, _)| *place >= oldest);
        recent
            .filter(|(place, _)| slice.facts.contains(place))
            .collect()
    }

    /// Going from the newest fact to the oldest, how many `slice` drops before each that it keeps.
    pub fn gaps(&self, slice: &Slice) -> impl Iterator<Item = usize> {
        let newer = std::iter::once(self.known.len()).chain(slice.facts.iter().rev().copied());
        newer
            .zip(slice.facts.iter().rev())
            .map(|(newer, place)| newer - place - 1)
    }

    /// The symbols that the sliced condition mentions.
    pub fn symbols(&self, slice: &Slice) -> BTreeSet<Symbol> {
        let formulas = self
            .facts(slice)
            .into_values()
            .map(|fact| &fact.formula)
            .chain([&self.goal]);
        formulas
            .flat_map(|formula| Node::from(formula).symbols())
            .chain(slice.typed.iter().copied())
            .collect()
    }

    /// Every fact that a chain of shared symbols ties to the goal, and those that have no symbol.
    /// When the goal has none itself, only a contradiction can prove it, so all facts count.
    pub fn relevant(&self, program: &Program) -> Slice {
        let mut pending: Vec<Symbol> = Node::from(&self.goal).symbols().collect();
        let everything = pending.is_empty();
        let mut slice = Slice::default();
        let mut mentions: HashMap<Symbol, Vec<(usize, &Fact)>> = HashMap::new();
        for (place, fact) in self.known.newest_first() {
            let symbols: BTreeSet<Symbol> = Node::from(&fact.formula).symbols().collect();
            if everything || symbols.is_empty() {
                slice.facts.insert(place);
                pending.extend(&symbols);
            }
            for symbol in symbols {
                mentions.entry(symbol).or_default().push((place, fact));
            }
        }
        while let Some(symbol) = pending.pop() {
            if !program[symbol.variable].ty.cell.range.is_unbounded() {
                slice.typed.insert(symbol);
            }
            for (place, fact) in mentions.remove(&symbol).unwrap_or_default() {
                if slice.facts.insert(place) {
                    pending.extend(Node::from(&fact.formula).symbols());
                }
            }
        }
        slice
    }
}

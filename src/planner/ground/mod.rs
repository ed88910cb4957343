//! A goal and its hypotheses as clauses with no quantifiers, each of which remembers how to prove
//! it.
//!
//! The problem starts with what is ground already, and grows by what rules out its latest model.
//! Every index or argument has an age: 0 if the condition mentions it, and else one more than what
//! led to it. A round draws the consequences of terms up to its own age, and comes only when the
//! earlier rounds have nothing to add.

mod absorb;
mod atoms;
mod equations;
mod growth;
mod instances;
mod operators;
mod products;
mod saturation;
mod words;

use super::linear::{Body, Clause, Flag, Form, Ground, Polynomial, Table};
use super::logic::{Fresh, not};
use super::{Evidence, Hypothesis, Pattern, Source, Step, Subject};
use crate::ir::{Binder, Comparison, Formula, FormulaKind, FunctionId, Program, Symbol};
use crate::vc::type_fact;
use atoms::Description;
use instances::Universal;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

/// The openings that must come before something can be said, and for those with two cases, which
/// one.
pub type Support = BTreeSet<(usize, Option<bool>)>;

fn flags(support: &Support) -> impl Iterator<Item = Flag> {
    support.iter().filter_map(|&(choice, side)| {
        Some(Flag {
            choice,
            second: side?,
        })
    })
}

pub struct Item {
    pub clause: Rc<Clause>,
    /// None for a choice, and for the negation of the goal.
    pub evidence: Option<Evidence>,
    pub support: Support,
    /// The clause says that these, one for each [`Move::Past`](super::Move) of the evidence, imply
    /// the conclusion.
    pub guards: Vec<Guard>,
    pub conclusion: Ground,
    formula: Formula,
}

pub struct Guard {
    pub formula: Formula,
    pub ground: Ground,
}

impl Item {
    /// Whether it is a hypothesis that needs no opening.
    pub fn is_hypothesis(&self) -> bool {
        self.support.is_empty() && self.states(&self.formula).is_some()
    }

    /// Its name, if it is a hypothesis that says just `formula`.
    pub fn states(&self, formula: &Formula) -> Option<Hypothesis> {
        let Evidence {
            source: Source::Hypothesis(hypothesis),
            path,
        } = self.evidence.as_ref()?
        else {
            return None;
        };
        let denies = |inner: &Formula| {
            matches!(inner.kind(), FormulaKind::Compare(Comparison::Eq, ..))
                && inner.negated() == *formula
        };
        let same = self.formula == *formula
            || matches!(self.formula.kind(), FormulaKind::Not(inner) if denies(inner));
        (same && path.is_empty()).then_some(*hypothesis)
    }
}

/// A way of getting new hypotheses and variables.
pub enum Opening {
    Step(Step),
    Cases(Subject, [Pattern; 2]),
}

/// A formula that is known, on its way to becoming clauses.
#[derive(Clone)]
struct Claim {
    /// The premises that the evidence has passed.
    guards: Vec<Formula>,
    formula: Formula,
    evidence: Evidence,
    support: Support,
    /// The age of the indices that it brings in.
    age: u8,
    distance: u8,
}

impl Claim {
    fn new(formula: Formula, evidence: Evidence) -> Claim {
        Claim {
            guards: Vec::new(),
            formula,
            evidence,
            support: Support::new(),
            age: 0,
            distance: 0,
        }
    }
}

/// What is to refute a problem.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Means {
    Arithmetic,
    /// Arithmetic with the laws about words too.
    WordLaws,
    /// The SAT solver, for which a formula with no quantifier stays whole, and no law is needed.
    Blasting,
}

pub struct Problem<'a> {
    program: &'a Program,
    unfoldable: &'a BTreeSet<FunctionId>,
    pub fresh: &'a mut Fresh,
    /// Whether to pass over statements about all pairs, and those that read nothing. Each witness
    /// that is followed from one array to the next is a new index, and their instances would swamp
    /// the search.
    pub frugal: bool,
    pub means: Means,
    pub table: Table,
    pub items: Vec<Item>,
    pub openings: Vec<(Opening, Support)>,
    universals: Vec<Universal>,
    /// Of the table's atoms.
    descriptions: Vec<Description>,
    ages: HashMap<Polynomial, u8>,
    /// The variables that openings introduce.
    births: BTreeMap<Binder, Support>,
    /// The instances of lemmas so far.
    cited: HashSet<Evidence>,
    /// How often facts about products were added.
    multiplications: usize,
}

impl<'a> Problem<'a> {
    pub fn new(
        program: &'a Program,
        unfoldable: &'a BTreeSet<FunctionId>,
        fresh: &'a mut Fresh,
    ) -> Self {
        Problem {
            program,
            unfoldable,
            fresh,
            frugal: false,
            means: Means::Arithmetic,
            table: Table::default(),
            items: Vec::new(),
            openings: Vec::new(),
            universals: Vec::new(),
            descriptions: Vec::new(),
            ages: HashMap::new(),
            births: BTreeMap::new(),
            cited: HashSet::new(),
            multiplications: 0,
        }
    }

    pub fn suppose(&mut self, hypothesis: Hypothesis, formula: Formula) {
        self.note_squares(&formula);
        self.absorb(Claim::new(formula, Source::Hypothesis(hypothesis).into()));
    }

    pub fn suppose_types<'s>(&mut self, symbols: impl Iterator<Item = &'s Symbol>) {
        for &symbol in symbols.collect::<BTreeSet<_>>() {
            if !self.program[symbol.variable].ty.cell.range.is_unbounded() {
                self.suppose(Hypothesis::Type(symbol), type_fact(self.program, symbol));
            }
        }
    }

    /// The goal has no quantifier.
    pub fn deny(&mut self, goal: &Formula) {
        self.note_squares(goal);
        let formula = not(goal.clone());
        let conclusion = self.translate(&formula, 0);
        self.items.push(Item {
            clause: Clause::given(conclusion.clone()),
            evidence: None,
            support: Support::new(),
            guards: Vec::new(),
            conclusion,
            formula,
        });
    }

    /// Adds a comparison that the proof assumes, and gives its place.
    pub fn assume(&mut self, local: usize, formula: Formula) -> usize {
        let conclusion = self.translate(&formula, 0);
        let claim = Claim::new(formula, Source::Hypothesis(Hypothesis::Local(local)).into());
        self.add(
            claim,
            Body::Ground(conclusion.clone()),
            Vec::new(),
            conclusion,
        );
        self.items.len() - 1
    }

    /// Adds what the first round would say of every atom, with no model to go by.
    pub fn explain_all(&mut self) {
        let mut atom = 0;
        while atom < self.descriptions.len() {
            self.explain(atom, 0);
            atom += 1;
        }
    }

    /// The opening at `place`, if it is a step that is due in the cases `flags` and is not yet
    /// among those `opened`, which it joins.
    pub fn take_step(
        &self,
        place: usize,
        flags: &[Flag],
        opened: &mut BTreeSet<usize>,
    ) -> Option<Step> {
        let (Opening::Step(step), support) = &self.openings[place] else {
            return None;
        };
        let ready = |&(choice, side): &(usize, Option<bool>)| match side {
            Some(second) => flags.contains(&Flag { choice, second }),
            None => opened.contains(&choice),
        };
        (support.iter().all(ready) && opened.insert(place)).then(|| step.clone())
    }

    pub fn is_linear(&self) -> bool {
        !self
            .table
            .forms
            .iter()
            .any(|form| matches!(form, Form::Monomial(atoms) if atoms.len() > 1))
    }

    pub fn clauses(&self, places: impl Iterator<Item = usize>) -> Vec<Rc<Clause>> {
        places
            .map(|place| self.items[place].clause.clone())
            .collect()
    }

    fn add(&mut self, claim: Claim, body: Body, guards: Vec<Guard>, conclusion: Ground) {
        let Claim {
            formula,
            evidence,
            support,
            distance,
            ..
        } = claim;
        let requires = flags(&support).collect();
        let evidence = matches!(body, Body::Ground(_)).then_some(evidence);
        self.items.push(Item {
            clause: Rc::new(Clause {
                requires,
                body,
                distance,
            }),
            evidence,
            support,
            guards,
            conclusion,
            formula,
        });
    }
}

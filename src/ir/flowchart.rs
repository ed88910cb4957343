//! A mini-NIL program as it was written. Mirrors `coq/Nil/Syntax.v`.
//!
//! Its core program only gives the conditions: each procedure there stops at the next invariant.
//! Runs and the theorem follow the jumps here.

use super::expression::Expression;
use super::{Binder, Comparison, Connective, ProcedureId, Quantifier, VariableId};
use crate::source::Span;
use num_bigint::BigInt;
use num_traits::Signed;
use petgraph::graphmap::DiGraphMap;
use std::collections::{BTreeMap, HashMap};
use std::ops::Index;

pub type Label = u64;

pub const START: Label = 0;

#[derive(Clone, Debug)]
pub struct Flowchart {
    pub max_int: BigInt,
    /// A [`VariableId`] is a place here, as it is in the core program.
    pub declarations: Vec<Declaration>,
    /// The text has no `VAR`, so its variables are the names that it uses.
    pub is_kernel: bool,
    /// An annotation is the list of its conjuncts.
    pub pre: Vec<Assertion>,
    pub post: Vec<Assertion>,
    pub invariants: BTreeMap<Label, Vec<Assertion>>,
    /// In the order of the text.
    pub operators: Vec<Operator>,
}

/// Each index runs from 0 to its bound, and values from 0 to `top`. A variable has no bounds.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    pub bounds: Vec<BigInt>,
    pub top: BigInt,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Operator {
    pub label: Label,
    pub action: Action,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Action {
    Assign {
        target: VariableId,
        indices: Vec<Number>,
        value: Number,
        next: Vec<Label>,
    },
    /// The test has only comparisons, `Not`, `And` and `Or`.
    If {
        test: Assertion,
        yes: Vec<Label>,
        no: Vec<Label>,
    },
    Goto(Vec<Label>),
}

/// An arithmetic expression.
pub type Number = Expression<NumberKind>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NumberKind {
    Literal(BigInt),
    /// A variable is an element with no indices.
    Element(VariableId, Vec<Number>),
    Quantified(Binder),
    Sum(Number, Number),
    Difference(Number, Number),
}

pub type Assertion = Expression<AssertionKind>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AssertionKind {
    Constant(bool),
    Compare(Comparison, Number, Number),
    Defined(Number),
    Not(Assertion),
    Connect(Connective, Assertion, Assertion),
    Quantify(Quantifier, Binder, Assertion),
}

impl Index<VariableId> for Flowchart {
    type Output = Declaration;

    fn index(&self, id: VariableId) -> &Declaration {
        &self.declarations[id.0]
    }
}

impl Flowchart {
    /// The procedure of the core program that starts at label 0.
    pub const MAIN: ProcedureId = ProcedureId(0);

    /// The procedure of the core program that starts at each invariant.
    pub fn cut_points(&self) -> impl Iterator<Item = (Label, ProcedureId)> {
        self.invariants.keys().copied().zip((1..).map(ProcedureId))
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.declarations.len()).map(VariableId)
    }

    /// The quantified variables of all annotations, with repeats.
    pub fn binders(&self) -> impl Iterator<Item = &Binder> {
        self.pre
            .iter()
            .chain(&self.post)
            .chain(self.invariants.values().flatten())
            .flat_map(Assertion::binders)
    }

    pub fn modulus(&self) -> BigInt {
        &self.max_int + 1u8
    }

    pub fn by_label(&self) -> HashMap<Label, &Operator> {
        self.operators
            .iter()
            .map(|operator| (operator.label, operator))
            .collect()
    }

    /// The operator in whose text `span` starts.
    pub fn operator_round(&self, span: Span) -> Option<&Operator> {
        let next = self
            .operators
            .partition_point(|operator| operator.span.end <= span.start);
        self.operators
            .get(next)
            .filter(|operator| operator.span.start <= span.start)
    }

    /// The labels in an order in which every jump goes forwards, or else an operator on a cycle.
    pub fn forward_order(&self) -> Result<Vec<Label>, &Operator> {
        match self.cycles(|_| true).first() {
            Some(cycle) => Err(cycle[0]),
            None => Ok(petgraph::algo::toposort(&self.jumps(|_| true), None).unwrap_or_default()),
        }
    }

    /// The sets of operators that reach each other through labels that are `passable`. All is in
    /// the order of the text.
    pub fn cycles(&self, passable: impl Fn(Label) -> bool) -> Vec<Vec<&Operator>> {
        let (jumps, operators) = (self.jumps(passable), self.by_label());
        let components = petgraph::algo::kosaraju_scc(&jumps).into_iter();
        let cyclic = components
            .filter(|labels| labels.len() > 1 || jumps.contains_edge(labels[0], labels[0]));
        let mut cycles: Vec<Vec<&Operator>> = cyclic
            .map(|labels| labels.iter().map(|label| operators[label]).collect())
            .collect();
        cycles
            .iter_mut()
            .for_each(|cycle| cycle.sort_by_key(|operator| operator.span));
        cycles.sort_by_key(|cycle| cycle[0].span);
        cycles
    }

    fn jumps(&self, passable: impl Fn(Label) -> bool) -> DiGraphMap<Label, ()> {
        let passed = self
            .operators
            .iter()
            .filter(|operator| passable(operator.label));
        passed
            .flat_map(|operator| {
                operator
                    .action
                    .targets()
                    .map(|target| (operator.label, target))
            })
            .collect()
    }

    /// Whether the ranges alone show that `number`, with no sum reduced, lies from 0 to `most`.
    pub fn stays_below(&self, most: &BigInt, number: &Number) -> bool {
        let (low, high) = self.interval(number);
        !low.is_negative() && high <= *most
    }

    fn interval(&self, number: &Number) -> (BigInt, BigInt) {
        match number.kind() {
            NumberKind::Literal(value) => (value.clone(), value.clone()),
            NumberKind::Element(id, _) => (BigInt::ZERO, self[*id].top.clone()),
            NumberKind::Quantified(_) => (BigInt::ZERO, self.max_int.clone()),
            NumberKind::Sum(left, right) => {
                let (left, right) = (self.interval(left), self.interval(right));
                (left.0 + right.0, left.1 + right.1)
            }
            NumberKind::Difference(left, right) => {
                let (left, right) = (self.interval(left), self.interval(right));
                (left.0 - right.1, left.1 - right.0)
            }
        }
    }
}

impl Action {
    pub fn targets(&self) -> impl Iterator<Item = Label> {
        let (first, second): (&[Label], &[Label]) = match self {
            Action::Assign { next, .. } | Action::Goto(next) => (next, &[]),
            Action::If { yes, no, .. } => (yes, no),
        };
        first.iter().chain(second).copied()
    }
}

impl Number {
    /// The expressions directly inside.
    pub fn parts(&self) -> Vec<&Number> {
        match self.kind() {
            NumberKind::Literal(_) | NumberKind::Quantified(_) => Vec::new(),
            NumberKind::Element(_, indices) => indices.iter().collect(),
            NumberKind::Sum(left, right) | NumberKind::Difference(left, right) => vec![left, right],
        }
    }

    /// The same expression round other parts.
    pub fn map_parts(&self, mut change: impl FnMut(&Number) -> Number) -> Number {
        let kind = match self.kind() {
            NumberKind::Literal(_) | NumberKind::Quantified(_) => return self.clone(),
            NumberKind::Element(id, indices) => {
                NumberKind::Element(*id, indices.iter().map(change).collect())
            }
            NumberKind::Sum(left, right) => NumberKind::Sum(change(left), change(right)),
            NumberKind::Difference(left, right) => {
                NumberKind::Difference(change(left), change(right))
            }
        };
        Number::new(kind, self.span)
    }

    /// The array and the indices, if this is an array's element.
    pub fn as_element(&self) -> Option<(VariableId, &[Number])> {
        match self.kind() {
            NumberKind::Element(array, indices) if !indices.is_empty() => Some((*array, indices)),
            _ => None,
        }
    }

    /// The first array element that has no other in its indices. An expression with none is always
    /// definite.
    pub fn innermost_element(&self) -> Option<&Number> {
        self.parts()
            .into_iter()
            .find_map(Number::innermost_element)
            .or(self.as_element().map(|_| self))
    }

    /// Whether it is a literal or a name.
    pub fn is_simple(&self) -> bool {
        self.parts().is_empty()
    }
}

impl Assertion {
    /// The same connectives and quantifiers round other atoms.
    pub fn map_atoms(&self, change: &mut impl FnMut(&Assertion) -> Assertion) -> Assertion {
        let kind = match self.kind() {
            AssertionKind::Constant(_) | AssertionKind::Compare(..) | AssertionKind::Defined(_) => {
                return change(self);
            }
            AssertionKind::Not(inner) => AssertionKind::Not(inner.map_atoms(change)),
            AssertionKind::Connect(how, left, right) => {
                AssertionKind::Connect(*how, left.map_atoms(change), right.map_atoms(change))
            }
            AssertionKind::Quantify(how, binder, body) => {
                AssertionKind::Quantify(*how, binder.clone(), body.map_atoms(change))
            }
        };
        Assertion::new(kind, self.span)
    }

    pub fn conjuncts(&self) -> Vec<&Assertion> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(assertion) = pending.pop() {
            match assertion.kind() {
                AssertionKind::Connect(Connective::And, left, right) => {
                    pending.extend([right, left])
                }
                _ => found.push(assertion),
            }
        }
        found
    }

    /// The variables that it binds, outermost first.
    fn binders(&self) -> Vec<&Binder> {
        match self.kind() {
            AssertionKind::Constant(_) | AssertionKind::Compare(..) | AssertionKind::Defined(_) => {
                Vec::new()
            }
            AssertionKind::Not(inner) => inner.binders(),
            AssertionKind::Connect(_, left, right) => [left.binders(), right.binders()].concat(),
            AssertionKind::Quantify(_, binder, body) => [vec![binder], body.binders()].concat(),
        }
    }
}

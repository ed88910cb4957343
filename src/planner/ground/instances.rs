//! Instances of universal statements, and witnesses for an existential goal.
//!
//! One variable is given a value at a time. The values are those that make a read or an application
//! in the statement meet one in the problem. Later rounds add guesses.

use super::atoms::{Head, application};
use super::growth::View;
use super::{Claim, Problem, flags};
use crate::ir::{
    Argument, Binary, Binder, Comparison, Formula, FormulaKind, Node, Range, Term, TermKind, Unary,
};
use crate::planner::linear::{Atom, Polynomial};
use crate::planner::logic::{Shape, is_fixed, mentions, not, shape, variable};
use crate::planner::{Hypothesis, Move, Source, Step};
use num_traits::ToPrimitive;
use std::collections::HashSet;
use std::rc::Rc;

/// In the last resort, a constant range of at most this many values is gone through.
const LONGEST_ENUMERATION: u8 = 32;

pub struct Universal {
    statement: Rc<Statement>,
    /// How many atoms have been matched, and how many rounds have made their guesses.
    matched: usize,
    rounds: u8,
    waiting: Vec<Candidate>,
    tried: HashSet<Polynomial>,
}

/// A value that waits for a model in which it matters.
struct Candidate {
    value: Term,
    polynomial: Polynomial,
    age: u8,
    /// The atom that suggested it.
    cause: Option<Atom>,
}

struct Statement {
    claim: Claim,
    binder: Binder,
    body: Formula,
    /// Arguments that mention the binder, and no variable that is bound further in.
    triggers: Vec<(Head, usize, Term)>,
    range: Option<[Polynomial; 2]>,
    /// If so, the claim is an existential goal, and it is known that no value makes its body true.
    is_goal: bool,
}

impl Problem<'_> {
    /// The goal is `exists binder, body`.
    pub fn seek(&mut self, goal: &Formula, binder: Binder, body: Formula) {
        // Only the path of this evidence is used.
        let claim = Claim::new(goal.clone(), Source::Law("").into());
        self.add_universal(claim, binder, body, true);
    }

    pub(super) fn add_universal(
        &mut self,
        claim: Claim,
        binder: Binder,
        body: Formula,
        is_goal: bool,
    ) {
        let mut triggers = Vec::new();
        for (head, arguments) in Node::from(&body).terms().filter_map(application) {
            for (position, argument) in arguments.into_iter().enumerate() {
                let trigger = (head, position, argument.clone());
                let solvable = || solve(argument, &binder, variable(&binder)).is_some();
                if is_open_in(argument, &binder) && solvable() && !triggers.contains(&trigger) {
                    triggers.push(trigger);
                }
            }
        }
        let is_universal = |node: Node| matches!(node, Node::Formula(part) if matches!(shape(part), Shape::All(..)));
        if self.frugal
            && !is_goal
            && (triggers.is_empty() || Node::from(&body).descendants().any(is_universal))
        {
            return;
        }
        let range = match claim.formula.kind() {
            FormulaKind::Ranged(_, _, low, high, _) => {
                Some([low, high].map(|end| self.table.polynomial(end)))
            }
            _ => None,
        };
        self.describe(claim.age);
        let statement = Rc::new(Statement {
            claim,
            binder,
            body,
            triggers,
            range,
            is_goal,
        });
        self.universals.push(Universal {
            statement,
            matched: 0,
            rounds: 0,
            waiting: Vec::new(),
            tried: HashSet::new(),
        });
    }

    /// Adds the instances that are due in `round`, unless the model makes them true by their range
    /// alone.
    pub(super) fn instantiate(&mut self, place: usize, view: &View, round: u8) {
        let statement = self.universals[place].statement.clone();
        if !flags(&statement.claim.support).all(|flag| view.model.raised.contains(&flag)) {
            return;
        }
        self.find_candidates(place, &statement, round);
        let [low, high] = [0, 1].map(|end| self.value(&statement.range.as_ref()?[end], view.model));
        let range = Range { low, high };
        for candidate in std::mem::take(&mut self.universals[place].waiting) {
            let due = candidate.age <= round
                && candidate.cause.is_none_or(|atom| view.live.contains(&atom));
            if !due
                || self
                    .value(&candidate.polynomial, view.model)
                    .is_some_and(|value| !range.contains(&value))
            {
                self.universals[place].waiting.push(candidate);
            } else if self.universals[place].tried.insert(candidate.polynomial) {
                self.instance(&statement, candidate.value, candidate.age);
            }
        }
    }

    fn find_candidates(&mut self, place: usize, statement: &Statement, round: u8) {
        // An instance of a type fact brings in nothing new, so it is due at any age.
        let is_type = matches!(
            statement.claim.evidence.source,
            Source::Hypothesis(Hypothesis::Type(_))
        );
        let mut found = Vec::new();
        for atom in std::mem::replace(&mut self.universals[place].matched, self.descriptions.len())
            ..self.descriptions.len()
        {
            let age = if is_type {
                0
            } else {
                self.descriptions[atom].age
            };
            for (_, position, pattern) in statement
                .triggers
                .iter()
                .filter(|t| Some(t.0) == self.descriptions[atom].head)
            {
                let target = application(&self.table.atoms[atom])
                    .map(|(_, arguments)| arguments[*position].clone());
                let value = target.and_then(|target| solve(pattern, &statement.binder, target));
                found.extend(value.map(|value| {
                    (
                        value,
                        age,
                        Some(atom),
                        matches!(pattern.kind(), TermKind::Bound(_)),
                    )
                }));
            }
        }
        if !is_type && self.universals[place].rounds <= round && statement.claim.age <= round + 1 {
            self.universals[place].rounds = round + 1;
            let boldness = if statement.triggers.is_empty() {
                round + 1
            } else {
                round.saturating_sub(1)
            };
            found.extend(
                self.guesses(statement, boldness)
                    .into_iter()
                    .map(|value| (value, round, None, false)),
            );
        }
        for (value, age, cause, verbatim) in found {
            let polynomial = self.table.polynomial(&value);
            self.describe(age + 1);
            let value = if verbatim {
                value
            } else {
                self.table.term(&polynomial)
            };
            self.universals[place].waiting.push(Candidate {
                value,
                polynomial,
                age,
                cause,
            });
        }
    }

    fn guesses(&self, statement: &Statement, boldness: u8) -> Vec<Term> {
        let (binder, span) = (&statement.binder, statement.body.span);
        let number = |value: i64| Term::number(value, span);
        let mut guesses = Vec::new();
        if boldness >= 1 {
            // What the variable is compared with, which includes the ends of its range.
            for node in Node::from(&statement.body).descendants() {
                let Node::Formula(formula) = node else {
                    continue;
                };
                let FormulaKind::Compare(how, left, right) = formula.kind() else {
                    continue;
                };
                for (open, other, step) in [(left, right, -1), (right, left, 1)] {
                    if is_open_in(open, binder) && is_closed(other) {
                        let shift = match how {
                            Comparison::Lt => step,
                            Comparison::Gt => -step,
                            _ => 0,
                        };
                        // First the nearest value that makes the comparison true, and later its
                        // neighbours.
                        for shift in [shift, shift - 1, shift + 1]
                            .into_iter()
                            .take(if boldness == 1 { 1 } else { 3 })
                        {
                            let target = if shift == 0 {
                                other.clone()
                            } else {
                                other.clone().binary(Binary::Add, number(shift))
                            };
                            guesses.extend(solve(open, binder, target));
                        }
                    }
                }
            }
        }
        let old = self
            .table
            .atoms
            .iter()
            .zip(&self.descriptions)
            .filter(|(_, description)| description.age == 0);
        let variables: Vec<&Term> = old
            .map(|(term, _)| term)
            .filter(|term| match term.kind() {
                TermKind::Bound(_) => boldness >= 1,
                TermKind::Read(_, indices) => {
                    indices.is_empty() && statement.triggers.is_empty() && boldness >= 2
                }
                _ => false,
            })
            .collect();
        guesses.extend(variables.iter().copied().cloned());
        if boldness >= 3 {
            let fixed = variables
                .iter()
                .filter(|term| matches!(term.kind(), TermKind::Bound(_)));
            guesses.extend(fixed.flat_map(|&term| {
                [1, -1].map(|step| term.clone().binary(Binary::Add, number(step)))
            }));
            guesses.extend(
                statement
                    .triggers
                    .is_empty()
                    .then(|| [0, 1].map(number))
                    .into_iter()
                    .flatten(),
            );
            if let FormulaKind::Ranged(_, _, low, high, _) = statement.claim.formula.kind()
                && let (Some(low), Some(high)) = (low.as_number(), high.as_number())
                && let Some(more) = (high - low)
                    .to_u8()
                    .filter(|&more| more < LONGEST_ENUMERATION)
            {
                guesses.extend((0..=more).map(|step| Term::number(low + step, span)));
            }
        }
        guesses
    }

    fn instance(&mut self, statement: &Statement, value: Term, age: u8) {
        let Some(support) = self.support_of((&value).into(), statement.claim.support.clone())
        else {
            return;
        };
        let formula = statement
            .body
            .instantiated(&[(statement.binder.clone(), value.clone())]);
        let age = statement.claim.age.max(age + 1);
        let mut claim = Claim {
            formula,
            support,
            age,
            distance: age,
            ..statement.claim.clone()
        };
        claim.evidence.path.push(Move::At(Argument::scalar(value)));
        if !statement.is_goal {
            return self.absorb(claim);
        }
        if let Shape::Exists(binder, body) = shape(&claim.formula) {
            return self.add_universal(claim, binder, body, true);
        }
        if claim.formula.is_bounded() {
            let value = |step: &Move| {
                if let Move::At(argument) = step {
                    Some(argument.cell.clone())
                } else {
                    None
                }
            };
            let (witnesses, tried) = (
                claim.evidence.path.iter().filter_map(value).collect(),
                claim.formula.clone(),
            );
            let failed = Claim {
                formula: not(claim.formula),
                ..claim
            };
            self.open_by(failed, |otherwise| Step::Try {
                witnesses,
                claim: tried,
                otherwise,
            });
        }
    }
}

fn quantified(term: &Term) -> impl Iterator<Item = &Binder> {
    Node::from(term)
        .terms()
        .filter_map(|part| match part.kind() {
            TermKind::Bound(binder) if !is_fixed(binder) => Some(binder),
            _ => None,
        })
}

pub(super) fn is_closed(term: &Term) -> bool {
    quantified(term).next().is_none()
}

/// Whether `binder` is the one quantified variable in `term`.
fn is_open_in(term: &Term, binder: &Binder) -> bool {
    !is_closed(term) && quantified(term).all(|other| other == binder)
}

/// The value of `binder` that makes `pattern` equal to `target`, if any does.
fn solve(pattern: &Term, binder: &Binder, target: Term) -> Option<Term> {
    let negated = |term: Term| Term::new(TermKind::Unary(Unary::Negate, term), pattern.span);
    match pattern.kind() {
        TermKind::Bound(_) => Some(target),
        TermKind::Unary(Unary::Negate, inner) => solve(inner, binder, negated(target)),
        TermKind::Binary(operator, left, right) => {
            let (open, rest, on_left) = match (mentions(left, binder), mentions(right, binder)) {
                (true, false) => (left, right.clone(), true),
                (false, true) => (right, left.clone(), false),
                _ => return None,
            };
            let target = match operator {
                Binary::Add => target.binary(Binary::Subtract, rest),
                Binary::Subtract if on_left => target.binary(Binary::Add, rest),
                Binary::Subtract => rest.binary(Binary::Subtract, target),
                Binary::Multiply => target.binary(Binary::Div, rest),
                _ => return None,
            };
            solve(open, binder, target)
        }
        _ => None,
    }
}

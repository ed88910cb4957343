//! Instances of universal statements, and witnesses for an existential goal.
//!
//! One variable is given a value at a time. The values are those that make a read or an application in the statement
//! meet one in the problem. Later rounds add guesses.

use super::atoms::{Head, application};
use super::{Claim, Problem};
use crate::hints::linear::Polynomial;
use crate::hints::logic::{Shape, is_fixed, mentions, not, shape, variable};
use crate::hints::{Hypothesis, Move, Source, Step};
use crate::ir::{Argument, Binary, Binder, Comparison, Formula, FormulaKind, Node, Term, TermKind, Unary};
use num_traits::{Signed, ToPrimitive};
use std::collections::HashSet;
use std::rc::Rc;

/// In the last resort, a constant range of at most this many values is gone through.
const LONGEST_ENUMERATION: u8 = 32;

pub struct Universal {
    statement: Rc<Statement>,
    tried: HashSet<Polynomial>,
}

struct Statement {
    claim: Claim,
    binder: Binder,
    body: Formula,
    /// Arguments that mention the binder, and no variable that is bound further in.
    triggers: Vec<(Head, usize, Term)>,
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

    pub(super) fn add_universal(&mut self, claim: Claim, binder: Binder, body: Formula, is_goal: bool) {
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
        let statement = Rc::new(Statement { claim, binder, body, triggers, is_goal });
        self.universals.push(Universal { statement, tried: HashSet::new() });
    }

    /// Matches the atoms before `known`, of which those before `matched` have had their turn in this round.
    pub(super) fn instantiate(&mut self, place: usize, matched: Option<usize>, known: usize, round: u8) {
        let statement = self.universals[place].statement.clone();
        let is_type = matches!(statement.claim.evidence.source, Source::Hypothesis(Hypothesis::Type(_)));
        for atom in matched.unwrap_or(0)..known {
            let (found, age) = (self.descriptions[atom].head, self.descriptions[atom].age);
            for (head, position, pattern) in &statement.triggers {
                if found == Some(*head) && (age <= round || is_type) {
                    let target =
                        application(&self.table.atoms[atom]).map(|(_, arguments)| arguments[*position].clone());
                    if let Some(value) = target.and_then(|target| solve(pattern, &statement.binder, target)) {
                        self.instance(place, value, age, matches!(pattern.kind(), TermKind::Bound(_)));
                    }
                }
            }
        }
        if matched.is_none() && !is_type && statement.claim.age <= round + 1 {
            let boldness = round + u8::from(statement.triggers.is_empty());
            for value in self.guesses(&statement, boldness) {
                self.instance(place, value, round, false);
            }
        }
    }

    fn guesses(&self, statement: &Statement, boldness: u8) -> Vec<Term> {
        let (binder, span) = (&statement.binder, statement.body.span);
        let number = |value: i64| Term::number(value, span);
        let mut guesses = Vec::new();
        if boldness >= 1 {
            // What the variable is compared with, which includes the ends of its range.
            for node in Node::from(&statement.body).descendants() {
                let Node::Formula(formula) = node else { continue };
                let FormulaKind::Compare(how, left, right) = formula.kind() else { continue };
                for (open, other, step) in [(left, right, -1), (right, left, 1)] {
                    if is_open_in(open, binder) && is_closed(other) {
                        let shift = match how {
                            Comparison::Lt => step,
                            Comparison::Gt => -step,
                            _ => 0,
                        };
                        guesses.extend(solve(open, binder, other.clone().binary(Binary::Add, number(shift))));
                    }
                }
            }
        }
        let old = self.table.atoms.iter().zip(&self.descriptions).filter(|(_, description)| description.age == 0);
        let variables: Vec<&Term> = old
            .map(|(term, _)| term)
            .filter(|term| match term.kind() {
                TermKind::Bound(_) => boldness >= 1,
                TermKind::Read(_, indices) => indices.is_empty() && statement.triggers.is_empty() && boldness >= 2,
                _ => false,
            })
            .collect();
        guesses.extend(variables.iter().copied().cloned());
        if boldness >= 3 {
            let fixed = variables.iter().filter(|term| matches!(term.kind(), TermKind::Bound(_)));
            guesses.extend(fixed.flat_map(|&term| [1, -1].map(|step| term.clone().binary(Binary::Add, number(step)))));
            guesses.extend(statement.triggers.is_empty().then(|| [0, 1].map(number)).into_iter().flatten());
            if let FormulaKind::Ranged(_, _, low, high, _) = statement.claim.formula.kind()
                && let (Some(low), Some(high)) = (low.as_number(), high.as_number())
                && let Some(more) = (high - low).to_u8().filter(|&more| more < LONGEST_ENUMERATION)
            {
                guesses.extend((0..=more).map(|step| Term::number(low + step, span)));
            }
        }
        guesses
    }

    /// A value that is not `verbatim` is tidied.
    fn instance(&mut self, place: usize, value: Term, age: u8, verbatim: bool) {
        let polynomial = self.table.polynomial(&value);
        let value = if verbatim { value } else { self.table.term(&polynomial) };
        let (full, universal) = (self.is_full(), &mut self.universals[place]);
        if full || !universal.tried.insert(polynomial) {
            return;
        }
        let statement = universal.statement.clone();
        let Some(support) = self.support_of((&value).into(), statement.claim.support.clone()) else { return };
        let formula = statement.body.instantiated(&[(statement.binder.clone(), value.clone())]);
        let age = statement.claim.age.max(age + 1);
        let mut claim = Claim { formula, support, age, distance: age, ..statement.claim.clone() };
        claim.evidence.path.push(Move::At(Argument::scalar(value)));
        if !statement.is_goal {
            return self.absorb(claim);
        }
        if let Shape::Exists(binder, body) = shape(&claim.formula) {
            return self.add_universal(claim, binder, body, true);
        }
        if claim.formula.is_bounded() {
            let value = |step: &Move| if let Move::At(argument) = step { Some(argument.cell.clone()) } else { None };
            let (witnesses, tried) = (claim.evidence.path.iter().filter_map(value).collect(), claim.formula.clone());
            let failed = Claim { formula: not(claim.formula), ..claim };
            self.open_by(failed, |otherwise| Step::Try { witnesses, claim: tried, otherwise });
        }
    }
}

fn quantified(term: &Term) -> impl Iterator<Item = &Binder> {
    Node::from(term).terms().filter_map(|part| match part.kind() {
        TermKind::Bound(binder) if !is_fixed(binder) => Some(binder),
        _ => None,
    })
}

fn is_closed(term: &Term) -> bool {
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

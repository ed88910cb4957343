//! Takes a known formula apart, down to clauses and universal statements.

use super::{Claim, Guard, Means, Opening, Problem, Support};
use crate::ir::{Formula, Node, Symbol};
use crate::planner::linear::{Body, Ground};
use crate::planner::logic::{Shape, inwards, is_ground, shape};
use crate::planner::{Hypothesis, Move, Pattern, Source, Step, Subject};
use crate::vc::type_fact;

/// A formula with more cases than this is taken apart, so that a proof need not pay for all of
/// them.
const WIDEST_CLAUSE: usize = 6;

impl Problem<'_> {
    pub(super) fn absorb(&mut self, mut claim: Claim) {
        let shape = shape(&claim.formula);
        if is_ground(&claim.formula) && !matches!(shape, Shape::Implies(..)) {
            let conclusion = self.translate(&claim.formula, claim.age);
            let divisible = self.means != Means::Blasting
                && claim.guards.is_empty()
                && matches!(shape, Shape::And(..) | Shape::Or(..));
            if !divisible || conclusion.width() <= WIDEST_CLAUSE {
                return self.add_clause(claim, conclusion);
            }
        }
        match shape {
            Shape::All(binder, body) => self.add_universal(claim, binder, body, false),
            Shape::Implies(premise, rest) if self.typed(&premise).is_some() => {
                claim.evidence.path.extend(
                    self.typed(&premise)
                        .map(|symbol| Move::By(Hypothesis::Type(symbol))),
                );
                self.absorb(Claim {
                    formula: rest,
                    ..claim
                });
            }
            Shape::Implies(premise, rest) if is_ground(&premise) && self.is_universal(&rest) => {
                claim.evidence.path.push(Move::Past);
                claim.guards.push(premise);
                self.absorb(Claim {
                    formula: rest,
                    ..claim
                });
            }
            Shape::And(left, right) if !claim.guards.is_empty() => {
                for (formula, right) in [(left, false), (right, true)] {
                    let mut side = Claim {
                        formula,
                        ..claim.clone()
                    };
                    side.evidence.path.push(Move::Side { right });
                    self.absorb(side);
                }
            }
            Shape::And(..) | Shape::Or(..) | Shape::Exists(..) => {
                self.open(Subject::Stated(claim.evidence.clone()), claim);
            }
            _ => {
                if let Some(formula) = inwards(&claim.formula) {
                    self.open(
                        Subject::Classical(claim.evidence.clone()),
                        Claim { formula, ..claim },
                    );
                }
            }
        }
    }

    fn add_clause(&mut self, mut claim: Claim, conclusion: Ground) {
        let guard = |formula: Formula| Guard {
            ground: self.translate(&formula, claim.age),
            formula,
        };
        let guards: Vec<Guard> = std::mem::take(&mut claim.guards)
            .into_iter()
            .map(guard)
            .collect();
        let whole = Ground::connect(
            false,
            guards
                .iter()
                .map(|guard| guard.ground.negated())
                .chain([conclusion.clone()]),
        );
        if whole != Ground::TRUE {
            self.add(claim, Body::Ground(whole), guards, conclusion);
        }
    }

    /// Whether instances of it can be had with no opening, and so under premises that are still to
    /// be proved.
    fn is_universal(&self, formula: &Formula) -> bool {
        is_ground(formula)
            || match shape(formula) {
                Shape::All(_, body) => self.is_universal(&body),
                Shape::And(left, right) => self.is_universal(&left) && self.is_universal(&right),
                Shape::Implies(premise, rest) => {
                    (is_ground(&premise) || self.typed(&premise).is_some())
                        && self.is_universal(&rest)
                }
                _ => false,
            }
    }

    /// The array whose type fact `formula` is.
    fn typed(&self, formula: &Formula) -> Option<Symbol> {
        let symbol = Node::from(formula).symbols().next()?;
        (!is_ground(formula) && *formula == type_fact(self.program, symbol)).then_some(symbol)
    }

    fn open(&mut self, subject: Subject, claim: Claim) {
        let Shape::Or(left, right) = shape(&claim.formula) else {
            return self.open_by(claim, |pattern| Step::Open(subject, pattern));
        };
        let (opening, mut parts) = (self.openings.len(), Vec::new());
        let patterns = [(left, false), (right, true)].map(|(formula, second)| {
            let mut case = Claim {
                formula,
                ..claim.clone()
            };
            case.support.insert((opening, Some(second)));
            self.name_parts(case, &mut parts)
        });
        self.openings
            .push((Opening::Cases(subject, patterns), claim.support.clone()));
        self.add(claim, Body::Choice(opening), Vec::new(), Ground::TRUE);
        parts.into_iter().for_each(|part| self.absorb(part));
    }

    /// Learns the claim's formula by a step that names its parts.
    pub(super) fn open_by(&mut self, mut claim: Claim, step: impl FnOnce(Pattern) -> Step) {
        let (support, mut parts): (Support, _) = (claim.support.clone(), Vec::new());
        claim.support.insert((self.openings.len(), None));
        let pattern = self.name_parts(claim, &mut parts);
        self.openings.push((Opening::Step(step(pattern)), support));
        parts.into_iter().for_each(|part| self.absorb(part));
    }

    fn name_parts(&mut self, claim: Claim, parts: &mut Vec<Claim>) -> Pattern {
        let is_comparison = |side: &Formula| matches!(shape(side), Shape::Atomic);
        match shape(&claim.formula) {
            Shape::And(left, right) if !(is_comparison(&left) && is_comparison(&right)) => {
                Pattern::Pair(Box::new([left, right].map(|formula| {
                    self.name_parts(
                        Claim {
                            formula,
                            ..claim.clone()
                        },
                        parts,
                    )
                })))
            }
            Shape::Exists(binder, body) => {
                let (name, formula) = self.fresh.fix(&binder, &body);
                self.births.insert(name.clone(), claim.support.clone());
                Pattern::Pair(Box::new([
                    Pattern::Variable(name),
                    self.name_parts(Claim { formula, ..claim }, parts),
                ]))
            }
            _ => {
                let local = self.fresh.local();
                parts.push(Claim {
                    evidence: Source::Hypothesis(Hypothesis::Local(local)).into(),
                    ..claim
                });
                Pattern::Hypothesis(local)
            }
        }
    }
}

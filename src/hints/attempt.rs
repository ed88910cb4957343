//! The search for the proof of one condition: take the goal apart, and refute ever larger problems for each part.

use super::context::Context;
use super::ground::Problem;
use super::linear::{Outcome, search};
use super::logic::{Fresh, Shape, is_ground, not, shape};
use super::{End, Hypothesis, Pattern, Proof, Prospect, Query, Solver, Step, Verdict, tree};
use crate::ir::{Formula, FunctionId, Node, Program, Symbol};
use std::collections::BTreeSet;

/// How many facts a problem starts from, and how many rounds it may grow.
const STAGES: [(usize, u8); 3] = [(12, 1), (80, 4), (1000, 2)];
/// With no more facts than this, the first stage saves nothing.
const FEW_FACTS: usize = 24;
/// How often the facts about products are added to in one round.
const REFINEMENTS: usize = 12;
/// For our own search, before a solver is asked and when there is none to ask.
const SOME_FUEL: usize = 300_000;
const ALL_FUEL: usize = 3_000_000;

pub struct Attempt<'a, 's> {
    program: &'a Program,
    unfoldable: &'a BTreeSet<FunctionId>,
    context: &'a Context,
    solver: Option<&'s mut dyn Solver>,
    fresh: Fresh,
    /// The premises that the goal has given up.
    locals: Vec<(Hypothesis, Formula)>,
    /// Of the proof so far.
    pub prospect: Prospect,
}

impl<'a, 's> Attempt<'a, 's> {
    pub fn new(
        program: &'a Program,
        unfoldable: &'a BTreeSet<FunctionId>,
        context: &'a Context,
        solver: Option<&'s mut dyn Solver>,
    ) -> Self {
        let (fresh, locals) = (Fresh::default(), Vec::new());
        Attempt { program, unfoldable, context, solver, fresh, locals, prospect: Prospect::Found }
    }

    pub fn prove(&mut self, goal: &Formula) -> Result<Proof, Prospect> {
        let local = self.locals.iter().find(|(_, formula)| formula == goal).map(|(hypothesis, _)| *hypothesis);
        if let Some(hypothesis) = local.or_else(|| self.context.find(goal).map(Hypothesis::Fact)) {
            return Ok(End::Exact(hypothesis).into());
        }
        if is_ground(goal) && !matches!(shape(goal), Shape::Implies(..)) {
            return self.refute(goal);
        }
        let both = |attempt: &mut Self, left: Formula, right: Formula| {
            Ok(End::Both(Box::new([attempt.prove(&left)?, attempt.prove(&right)?])).into())
        };
        match shape(goal) {
            Shape::All(binder, body) => {
                let (name, body) = self.fresh.fix(&binder, &body);
                Ok(self.prove(&body)?.after([Step::Introduce(Pattern::Variable(name))]))
            }
            Shape::Implies(premise, rest) => self.given(premise, &rest, Step::Introduce),
            Shape::Not(inner) => self.given(inner, &Formula::truth(false, goal.span), Step::Introduce),
            Shape::And(left, right) => both(self, left, right),
            Shape::Iff(left, right) => both(self, left.clone().implies(right.clone()), right.implies(left)),
            Shape::Or(left, right) => {
                let keep_right = is_ground(&left) || !right.is_bounded() || (left.is_bounded() && !is_ground(&right));
                let (kept, denied) = if keep_right { (right, left) } else { (left, right) };
                if !denied.is_bounded() {
                    return Err(Prospect::Doubtful);
                }
                self.given(not(denied), &kept, |otherwise| Step::Prefer { right: keep_right, otherwise })
            }
            Shape::Exists(..) | Shape::Atomic => self.refute(goal),
        }
    }

    fn given(
        &mut self,
        premise: Formula,
        goal: &Formula,
        step: impl FnOnce(Pattern) -> Step,
    ) -> Result<Proof, Prospect> {
        let local = self.fresh.local();
        self.locals.push((Hypothesis::Local(local), premise));
        let proof = self.prove(goal);
        self.locals.pop();
        Ok(proof?.after([step(Pattern::Hypothesis(local))]))
    }

    /// The goal is ground or an existential.
    fn refute(&mut self, goal: &Formula) -> Result<Proof, Prospect> {
        let formulas = [goal].into_iter().chain(self.locals.iter().map(|(_, formula)| formula));
        let own: Vec<Symbol> = formulas.flat_map(|formula| Node::from(formula).symbols()).collect();
        let mut prospect = Prospect::Doubtful;
        for (stage, (reach, rounds)) in
            STAGES.into_iter().enumerate().skip(usize::from(self.context.len() <= FEW_FACTS))
        {
            let near = self.context.near(own.iter().copied(), reach);
            let mut problem = Problem::new(self.program, self.unfoldable, &mut self.fresh);
            match shape(goal) {
                Shape::Exists(binder, body) => problem.seek(goal, binder, body),
                _ => problem.deny(goal),
            }
            self.locals.iter().for_each(|(hypothesis, formula)| problem.suppose(*hypothesis, formula.clone()));
            problem.suppose_types(near.iter().flat_map(|&place| self.context.symbols(place)).chain(&own));
            for &place in near.iter().rev() {
                problem.suppose(Hypothesis::Fact(place), self.context.fact(place).formula.clone());
            }
            let solver = self.solver.as_deref_mut().filter(|_| stage > 0);
            match grow(&mut problem, rounds, stage > 0, solver.map(|solver| solver as &mut dyn Solver)) {
                Ok((core, nonlinear)) => {
                    self.prospect = self.prospect.max(if nonlinear { Prospect::Doubtful } else { Prospect::Found });
                    return Ok(tree::proof(&mut problem, core, nonlinear));
                }
                Err(found) => prospect = found,
            }
            if stage > 0 && near.len() == self.context.len() {
                return Err(prospect);
            }
        }
        Err(prospect.min(Prospect::Doubtful))
    }
}

/// A contradictory core, and whether only nonlinear reasoning shows that.
fn grow(
    problem: &mut Problem,
    rounds: u8,
    in_earnest: bool,
    mut solver: Option<&mut dyn Solver>,
) -> Result<(Vec<usize>, bool), Prospect> {
    let mut prospect = Prospect::Doubtful;
    let mut ask = |problem: &Problem, products| {
        let clauses = problem.items.iter().map(|item| &item.clause).collect();
        let query = Query { forms: &problem.table.forms, clauses, products };
        solver.as_mut().map_or(Verdict::Unknown, |solver| solver.solve(&query))
    };
    let mut asked = false;
    for round in 0..rounds {
        if !problem.saturate(round) && round > 0 {
            continue;
        }
        for _ in 0..REFINEMENTS {
            let clauses: Vec<_> = problem.items.iter().map(|item| &item.clause).collect();
            let mut outcome = search(&problem.table, &clauses, &[], SOME_FUEL);
            if matches!(outcome, Outcome::Unknown) && in_earnest {
                match ask(problem, false) {
                    Verdict::Core(core) => return Ok((core, false)),
                    Verdict::Satisfiable if problem.is_linear() => prospect = Prospect::Hopeless,
                    _ if asked => prospect = Prospect::Doubtful,
                    _ => {
                        outcome = search(&problem.table, &clauses, &[], ALL_FUEL);
                        asked = matches!(outcome, Outcome::Unknown);
                        prospect = Prospect::Doubtful;
                    }
                }
            }
            match outcome {
                Outcome::Refuted(core) => return Ok((core, false)),
                Outcome::Satisfied(model) if problem.multiplies_right(&model) => {
                    prospect = Prospect::Hopeless;
                    break;
                }
                Outcome::Satisfied(model) => {
                    prospect = Prospect::Doubtful;
                    if !in_earnest || !problem.add_product_facts(&model) {
                        break;
                    }
                }
                Outcome::Unknown => break,
            }
        }
    }
    if prospect == Prospect::Doubtful && !problem.is_linear() {
        match ask(problem, true) {
            Verdict::Core(core) => return Ok((core, true)),
            Verdict::Satisfiable => prospect = Prospect::Hopeless,
            Verdict::Unknown => {}
        }
    }
    Err(prospect)
}

//! The search for the proof of one condition: take the goal apart, and refute ever larger problems for each part.

use super::context::Context;
use super::ground::Problem;
use super::logic::{Fresh, Shape, is_ground, not, shape};
use super::refute::{Core, refute};
use super::{End, Hypothesis, Pattern, Proof, Prospect, Solver, Step, tree};
use crate::ir::{Formula, FunctionId, Node, Program, Symbol};
use std::collections::BTreeSet;

struct Stage {
    /// How many facts a problem starts from.
    reach: usize,
    /// How many rounds it may grow.
    rounds: u8,
    with_solver: bool,
    /// See [`Problem::frugal`].
    frugal: bool,
}

const NEAREST: Stage = Stage {
    reach: 12,
    rounds: 1,
    with_solver: false,
    frugal: false,
};
const WITNESSES: Stage = Stage {
    reach: 80,
    rounds: 6,
    with_solver: true,
    frugal: true,
};
const NEAR: Stage = Stage {
    reach: 80,
    rounds: 6,
    with_solver: true,
    frugal: false,
};
const FAR: Stage = Stage {
    reach: 1000,
    rounds: 3,
    with_solver: true,
    frugal: false,
};
/// With no more facts than this, the first stage saves nothing.
const FEW_FACTS: usize = 24;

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
        Attempt {
            program,
            unfoldable,
            context,
            solver,
            fresh,
            locals,
            prospect: Prospect::Found,
        }
    }

    pub fn prove(&mut self, goal: &Formula) -> Result<Proof, Prospect> {
        let local = self
            .locals
            .iter()
            .find(|(_, formula)| formula == goal)
            .map(|(hypothesis, _)| *hypothesis);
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
                Ok(self
                    .prove(&body)?
                    .after([Step::Introduce(Pattern::Variable(name))]))
            }
            Shape::Implies(premise, rest) => self.given(premise, &rest, Step::Introduce),
            Shape::Not(inner) => {
                self.given(inner, &Formula::truth(false, goal.span), Step::Introduce)
            }
            Shape::And(left, right) => both(self, left, right),
            Shape::Iff(left, right) => both(
                self,
                left.clone().implies(right.clone()),
                right.implies(left),
            ),
            Shape::Or(left, right) => {
                let keep_right = is_ground(&left)
                    || !right.is_bounded()
                    || (left.is_bounded() && !is_ground(&right));
                let (kept, denied) = if keep_right {
                    (right, left)
                } else {
                    (left, right)
                };
                if !denied.is_bounded() {
                    return Err(Prospect::Doubtful);
                }
                self.given(not(denied), &kept, |otherwise| Step::Prefer {
                    right: keep_right,
                    otherwise,
                })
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
        let formulas = [goal]
            .into_iter()
            .chain(self.locals.iter().map(|(_, formula)| formula));
        let own: Vec<Symbol> = formulas
            .flat_map(|formula| Node::from(formula).symbols())
            .collect();
        let mut prospect = Prospect::Doubtful;
        let first = (self.context.len() > FEW_FACTS).then_some(NEAREST);
        let second = matches!(shape(goal), Shape::Exists(..)).then_some(WITNESSES);
        for Stage {
            reach,
            rounds,
            with_solver,
            frugal,
        } in first.into_iter().chain(second).chain([NEAR, FAR])
        {
            let near = self.context.near(own.iter().copied(), reach);
            let mut problem = Problem::new(self.program, self.unfoldable, &mut self.fresh);
            problem.frugal = frugal;
            match shape(goal) {
                Shape::Exists(binder, body) => problem.seek(goal, binder, body),
                _ => problem.deny(goal),
            }
            self.locals
                .iter()
                .for_each(|(hypothesis, formula)| problem.suppose(*hypothesis, formula.clone()));
            problem.suppose_types(
                near.iter()
                    .flat_map(|&place| self.context.symbols(place))
                    .chain(&own),
            );
            for &place in near.iter().rev() {
                problem.suppose(
                    Hypothesis::Fact(place),
                    self.context.fact(place).formula.clone(),
                );
            }
            let solver = self.solver.as_deref_mut().filter(|_| with_solver);
            match refute(
                &mut problem,
                rounds,
                solver.map(|solver| solver as &mut dyn Solver),
            ) {
                Ok(Core { items, nonlinear }) => {
                    self.prospect = self.prospect.max(if nonlinear {
                        Prospect::Doubtful
                    } else {
                        Prospect::Found
                    });
                    return Ok(tree::proof(&mut problem, items, nonlinear));
                }
                Err(found) => prospect = found,
            }
            if with_solver && !frugal && near.len() == self.context.len() {
                return Err(prospect);
            }
        }
        Err(prospect.min(Prospect::Doubtful))
    }
}

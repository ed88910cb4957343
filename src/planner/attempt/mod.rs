//! The search for the proof of one condition: take the goal apart, and refute ever larger
//! problems for each part.

mod stepping;
mod words;

use super::blast::Blasting;
use super::context::Context;
use super::ground::{Means, Problem};
use super::logic::{Fresh, Shape, is_ground, not, shape};
use super::refute::{Core, refute};
use super::{Cell, End, Hypothesis, Pattern, Proof, Prospect, Solver, Step, tree};
use crate::ir::{Formula, FunctionId, Node, Program, Symbol};
use crate::vc::Origin;
use std::collections::BTreeSet;
use std::ops::Range;

struct Stage {
    /// How many facts a problem starts from.
    reach: usize,
    /// How many rounds it may grow.
    rounds: u8,
    with_solver: bool,
    /// See [`Problem::frugal`].
    frugal: bool,
}

/// Most checks of a word's range follow from the types alone.
const TYPES: Stage = Stage {
    reach: 0,
    ..NEAREST
};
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
/// A contradiction of more facts than this is checked sooner as a circuit.
const LARGEST_BRIEF_CORE: usize = 24;

/// A proof and its prospect, or the prospect of leaving the search to the prover.
type Outcome = Result<(Proof, Prospect), Prospect>;

pub struct Attempt<'a, 's> {
    program: &'a Program,
    unfoldable: &'a BTreeSet<FunctionId>,
    context: &'a Context,
    solver: Option<&'s mut dyn Solver>,
    pub blasting: Option<Blasting<'s>>,
    /// The SAT solver's latest.
    pub model: Option<Vec<Cell>>,
    fresh: Fresh,
    /// The premises that the goal has given up.
    locals: Vec<(Hypothesis, Formula)>,
    /// If so, the branches and assignments outside these places are left out.
    window: Option<Range<usize>>,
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
            blasting: None,
            model: None,
            fresh,
            locals,
            window: None,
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
        let (proof, prospect) = self.by_any_means(goal)?;
        self.prospect = self.prospect.max(prospect);
        Ok(proof)
    }

    /// With a limit of `fuel`, it asks no solver and takes only the nearer facts.
    fn by_arithmetic(&mut self, goal: &Formula, means: Means, fuel: Option<usize>) -> Outcome {
        let (mut prospect, brief) = (Prospect::Doubtful, fuel.is_some());
        let with_laws = means == Means::WordLaws;
        let second = matches!(shape(goal), Shape::Exists(..)).then_some(WITNESSES);
        let (types, far) = (with_laws.then_some(TYPES), (!brief).then_some(FAR));
        let stages = types.into_iter().chain(self.first()).chain(second);
        for stage in stages.chain([NEAR]).chain(far) {
            let mut fresh = std::mem::take(&mut self.fresh);
            let (mut problem, whole) = self.problem(goal, &stage, means, &mut fresh);
            let solver = self.solver.as_deref_mut();
            let solver = solver.filter(|_| stage.with_solver && !brief);
            let solver = solver.map(|solver| solver as &mut dyn Solver);
            let outcome = match refute(&mut problem, stage.rounds, fuel, solver) {
                Ok(core)
                    if with_laws && self.may_blast() && core.items.len() > LARGEST_BRIEF_CORE =>
                {
                    Err(Prospect::Doubtful)
                }
                Ok(Core { items, nonlinear }) => Ok((
                    tree::proof(&mut problem, items, nonlinear),
                    if nonlinear {
                        Prospect::Doubtful
                    } else {
                        Prospect::Found
                    },
                )),
                Err(found) => Err(found),
            };
            self.fresh = fresh;
            match outcome {
                Err(found) if !(stage.with_solver && !stage.frugal && whole) => prospect = found,
                outcome => return outcome,
            }
        }
        Err(prospect.min(Prospect::Doubtful))
    }

    fn first(&self) -> std::option::IntoIter<Stage> {
        (self.context.len() > FEW_FACTS && self.window.is_none())
            .then_some(NEAREST)
            .into_iter()
    }

    /// The goal, and the premises that it has given up.
    fn own<'f>(&'f self, goal: &'f Formula) -> impl Iterator<Item = &'f Formula> {
        std::iter::once(goal).chain(self.locals.iter().map(|(_, formula)| formula))
    }

    fn symbols<'f>(&'f self, goal: &'f Formula) -> impl Iterator<Item = Symbol> {
        self.own(goal)
            .flat_map(|formula| Node::from(formula).symbols())
    }

    /// The denial of the goal with the facts that `stage` reaches, and whether those are all.
    fn problem<'p>(
        &self,
        goal: &Formula,
        stage: &Stage,
        means: Means,
        fresh: &'p mut Fresh,
    ) -> (Problem<'p>, bool)
    where
        'a: 'p,
    {
        let own: Vec<Symbol> = self.symbols(goal).collect();
        let mut near = self.context.near(own.iter().copied(), stage.reach);
        let whole = near.len() == self.context.len();
        if let Some(window) = &self.window {
            let is_link = |place| {
                matches!(
                    self.context.fact(place).origin,
                    Origin::Join | Origin::Defines(_)
                )
            };
            near.retain(|&place| place < window.end && (place >= window.start || !is_link(place)));
        }
        let mut problem = Problem::new(self.program, self.unfoldable, fresh);
        (problem.frugal, problem.means) = (stage.frugal, means);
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
        (problem, whole)
    }
}

//! Finds the cells that the rounds of a `for` loop have assigned so far.
//!
//! If each round of `for I in 2 .. N` assigns `M (I + 1, 0 .. 9)`, the earlier rounds have assigned
//! `M (3 .. I, 0 .. 9)`. That goes into an invariant, which is proved, so nothing here is trusted.

use super::build::before;
use super::plan::{Plan, is_repeatable, is_unchanged, targets, written_by};
use super::shadow::Patch;
use crate::ir::Binary;
use crate::lang::ada::MOST_UNROLLED_ROUNDS;
use crate::lang::ada::flow::assignment::Summary;
use crate::lang::ada::flow::edits::NodeId;
use crate::lang::ada::flow::effects::Effects;
use crate::lang::ada::flow::leaves::Leaf;
use crate::lang::ada::flow::places::Places;
use crate::lang::ada::typed::{
    Block, Body, Domain, End, Expression, ExpressionKind, Iteration, Loop, LoopId, ObjectId, Part,
    Range, RangeKind, Scheme, Statement, StatementKind, TypeId,
};
use std::collections::{BTreeSet, HashMap, HashSet};

/// What each loop has assigned where its pragmas stand. A loop that is unrolled is left out.
pub type Sweeps = HashMap<LoopId, Vec<(Leaf, Patch)>>;

pub fn find<'a>(
    places: &'a Places<'a>,
    effects: &'a Effects,
    plan: &'a Plan,
    summary: &'a Summary<'a>,
) -> Sweeps {
    let sweeps = Sweeps::new();
    let mut finder = Finder {
        places,
        effects,
        plan,
        summary,
        sweeps,
    };
    if let Body::Block(body) = &places.tree[plan.subprogram].body {
        finder.block(body, &mut Stores::default());
    }
    finder.sweeps
}

/// What every path through some statements assigns, in order.
#[derive(Default)]
struct Stores {
    patches: Vec<(Leaf, Patch)>,
    /// How many come before a loop's pragmas, if these are among the statements.
    before_pragmas: Option<usize>,
    /// Whether no path comes to their end.
    leaves_early: bool,
}

struct Finder<'a> {
    places: &'a Places<'a>,
    effects: &'a Effects,
    plan: &'a Plan,
    summary: &'a Summary<'a>,
    sweeps: Sweeps,
}

impl<'a> Finder<'a> {
    fn block(&mut self, block: &'a Block, stores: &mut Stores) {
        for statement in block {
            for target in targets(self.places.tree, statement) {
                let cells = self
                    .plan
                    .stores
                    .get(&NodeId::of(target))
                    .into_iter()
                    .flatten();
                stores
                    .patches
                    .extend(cells.map(|(&leaf, it)| (leaf, it.patch())));
            }
            match &statement.kind {
                StatementKind::Block(inner) => self.block(inner, stores),
                StatementKind::If(arms, otherwise) => {
                    self.branches(arms.iter().map(|it| &it.1).chain([otherwise]), stores);
                }
                StatementKind::Case(_, arms) => {
                    self.branches(arms.iter().map(|it| &it.body), stores)
                }
                StatementKind::Loop(repeated) => self.repetition(repeated, statement, stores),
                StatementKind::Claim(_) => stores.before_pragmas = Some(stores.patches.len()),
                StatementKind::Exit(_, None) | StatementKind::Return(_) => {
                    stores.leaves_early = true
                }
                _ => {}
            }
        }
    }

    fn branches(&mut self, blocks: impl Iterator<Item = &'a Block>, stores: &mut Stores) {
        let mut common: Option<Vec<(Leaf, Patch)>> = None;
        for block in blocks {
            let mut own = Stores::default();
            self.block(block, &mut own);
            let key = |(leaf, patch): &(Leaf, Patch)| (*leaf, spelling(patch));
            let keys: HashSet<_> = own.patches.iter().map(key).collect();
            match &mut common {
                _ if own.leaves_early => {}
                Some(common) => common.retain(|it| keys.contains(&key(it))),
                None => common = Some(own.patches),
            }
        }
        stores.patches.extend(common.unwrap_or_default());
    }

    fn repetition(&mut self, repeated: &'a Loop, statement: &'a Statement, stores: &mut Stores) {
        let mut round = Stores::default();
        self.block(&repeated.body, &mut round);
        let mut so_far = Vec::new();
        if let Scheme::For(iteration) = &repeated.scheme
            && !round.patches.is_empty()
        {
            let sweep = Sweep::of(self.places, self.effects, repeated.id, iteration, statement);
            for (count, (leaf, patch)) in round.patches.into_iter().enumerate() {
                let is_done = round.before_pragmas.is_some_and(|it| count < it);
                so_far.extend(sweep.so_far(&patch, is_done).map(|it| (leaf, it)));
                stores
                    .patches
                    .extend(sweep.in_all(&patch).map(|it| (leaf, it)));
            }
        }
        let rounds = self.summary.rounds.get(&repeated.id);
        let is_short = rounds.is_some_and(|it| *it <= MOST_UNROLLED_ROUNDS.into());
        if !(is_short && round.before_pragmas.is_none() && repeated.claims.is_empty()) {
            self.sweeps.insert(repeated.id, so_far);
        }
    }
}

/// One `for` loop, with what differs between its rounds.
struct Sweep<'a> {
    places: &'a Places<'a>,
    effects: &'a Effects,
    id: LoopId,
    iteration: &'a Iteration,
    declared: HashSet<ObjectId>,
    constrained: HashSet<TypeId>,
    written: BTreeSet<Leaf>,
    has_exit: bool,
}

impl<'a> Sweep<'a> {
    fn of(
        places: &'a Places<'a>,
        effects: &'a Effects,
        id: LoopId,
        iteration: &'a Iteration,
        statement: &'a Statement,
    ) -> Sweep<'a> {
        let mut sweep = Sweep {
            places,
            effects,
            id,
            iteration,
            declared: HashSet::from([iteration.variable]),
            constrained: HashSet::new(),
            written: written_by(places, effects, statement),
            has_exit: false,
        };
        for part in Part::descendants(statement.parts()) {
            let Part::Statement(inner) = part else {
                continue;
            };
            match inner.kind {
                StatementKind::Declare(it, _) | StatementKind::Rename(it, _) => {
                    _ = sweep.declared.insert(it)
                }
                StatementKind::Constrain(ty, _) => _ = sweep.constrained.insert(ty),
                StatementKind::Exit(left, _) => sweep.has_exit |= left == id,
                _ => {}
            }
        }
        sweep
    }

    /// What the rounds so far have assigned, if each assigns the patch.
    fn so_far(&self, patch: &Patch, with_this_round: bool) -> Option<Patch> {
        let start = self.end(if self.iteration.reverse {
            End::Last
        } else {
            End::First
        })?;
        let back = match (with_this_round, self.iteration.reverse) {
            (true, _) => 0,
            (false, false) => -1,
            (false, true) => 1,
        };
        self.widened(patch, |counter| {
            let back = Expression::new(
                ExpressionKind::Number(back.into()),
                TypeId::BIG_INTEGER,
                counter.span,
            );
            let (start, last) = (
                before(self.id, start),
                exact(Binary::Add, counter.clone(), back),
            );
            if self.iteration.reverse {
                [last, start]
            } else {
                [start, last]
            }
        })
    }

    /// What the whole loop assigns.
    fn in_all(&self, patch: &Patch) -> Option<Patch> {
        let ends = [self.end(End::First)?, self.end(End::Last)?];
        self.widened(patch, |_| ends).filter(|_| !self.has_exit)
    }

    fn end(&self, end: End) -> Option<Expression> {
        let tree = self.places.tree;
        let range = match &self.iteration.domain {
            Domain::Range(range) => range.clone(),
            Domain::Elements(array) => {
                let index = tree.types.array(array.ty)?.indices[0];
                Range::new(RangeKind::Of(array.clone(), 0), index, array.span)
            }
        };
        let (ty, span) = (tree.types.base(range.ty), range.span);
        Some(Expression::new(ExpressionKind::End(end, range), ty, span))
            .filter(|it| is_repeatable(tree, it))
    }

    /// The patch with a range of values in place of the counter, which must move one index alone.
    fn widened(
        &self,
        patch: &Patch,
        ends: impl FnOnce(&Expression) -> [Expression; 2],
    ) -> Option<Patch> {
        let mut moving = (0..patch.len()).filter(|&it| !self.is_steady(Part::Range(&patch[it])));
        let dimension = moving.next().filter(|_| moving.next().is_none())?;
        let RangeKind::Single(index) = &*patch[dimension].kind else {
            return None;
        };
        let (counter, offset) = self.as_counter(index)?;
        let [low, high] = ends(counter).map(|end| match offset {
            Some((how, offset)) => exact(how, end, offset.clone()),
            None => end,
        });
        let mut wider = patch.clone();
        *wider[dimension].kind = RangeKind::Between(low, high);
        Some(wider)
    }

    /// The counter in an index, and what is added to it or taken from it.
    fn as_counter<'e>(
        &self,
        index: &'e Expression,
    ) -> Option<(&'e Expression, Option<Offset<'e>>)> {
        let shifted = |counter, how, offset: &'e Expression| match self.as_counter(counter)? {
            (counter, None) if self.is_steady(Part::Expression(offset)) => {
                Some((counter, Some((how, offset))))
            }
            _ => None,
        };
        let wraps = self.places.tree.types.modulus(index.ty).is_some();
        match &*index.kind {
            ExpressionKind::Convert(_, inner) => self.as_counter(inner),
            ExpressionKind::Binary(Binary::Add, left, right) if !wraps => {
                shifted(left, Binary::Add, right).or_else(|| shifted(right, Binary::Add, left))
            }
            ExpressionKind::Binary(Binary::Subtract, left, right) if !wraps => {
                shifted(left, Binary::Subtract, right)
            }
            _ => self.is_counter(index).then_some((index, None)),
        }
    }

    fn is_counter(&self, index: &Expression) -> bool {
        let variable = self.iteration.variable;
        match (&*index.kind, &self.iteration.domain) {
            (&ExpressionKind::Object(it), Domain::Range(_)) => it == variable,
            (&ExpressionKind::Position(it, place), Domain::Elements(_)) => {
                it == variable && place + 1 == self.places.of_object(it).indices.len()
            }
            _ => false,
        }
    }

    /// Whether it has one value throughout the loop, and can be named at its head.
    fn is_steady(&self, part: Part) -> bool {
        let is_outer = Part::descendants(vec![part]).all(|part| match part {
            Part::Expression(it) => match *it.kind {
                ExpressionKind::Object(object) | ExpressionKind::Position(object, _) => {
                    !self.declared.contains(&object)
                }
                _ => true,
            },
            Part::Range(range) => !self.constrained.contains(&range.ty),
            Part::Statement(_) => false,
        });
        is_outer && is_unchanged(self.places, self.effects, part, &self.written)
    }
}

type Offset<'e> = (Binary, &'e Expression);

fn exact(how: Binary, left: Expression, right: Expression) -> Expression {
    let span = left.span;
    Expression::new(
        ExpressionKind::Binary(how, left, right),
        TypeId::BIG_INTEGER,
        span,
    )
}

/// Equal for two patches that are written alike.
fn spelling(patch: &Patch) -> Vec<String> {
    let word = |part| match part {
        Part::Expression(it) => match &*it.kind {
            leaf @ (ExpressionKind::Number(_)
            | ExpressionKind::Object(_)
            | ExpressionKind::Position(..)) => format!("{leaf:?}"),
            ExpressionKind::Convert(..) => "'".to_owned(),
            ExpressionKind::Binary(how, ..) => format!("{how:?}"),
            ExpressionKind::End(end, _) => format!("{end:?}"),
            _ => format!("{:?}", it.span),
        },
        Part::Range(range) => match *range.kind {
            RangeKind::Subtype => format!("{:?}", range.ty),
            RangeKind::Of(_, dimension) => dimension.to_string(),
            _ => format!("{:?}", std::mem::discriminant(&*range.kind)),
        },
        Part::Statement(_) => String::new(),
    };
    Part::descendants(patch.iter().map(Part::Range).collect())
        .map(word)
        .collect()
}

//! Follows every path through a subprogram, or through the unit's elaboration.
//!
//! A loop is walked once, since later rounds only have more assigned. In mSPARK paths are
//! syntactic. In SPARK a static test, or a static range that is not empty, rules some out.

use super::knowledge::Knowledge;
use super::summary::{Fact, Need, Outcome, Summary};
use crate::lang::ada::flow::accesses::{accesses, of_domain};
use crate::lang::ada::flow::bounds::{Numbering, Value};
use crate::lang::ada::flow::fills::Sweep;
use crate::lang::ada::flow::frames::Frame;
use crate::lang::ada::flow::leaves::{Leaf, Leaves};
use crate::lang::ada::flow::paths::{Gain, Jumps, Mark, meet};
use crate::lang::ada::flow::places::own_elaboration;
use crate::lang::ada::flow::states::States;
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{
    Block, Body, Claim, Contract, Expression, Initial, Iteration, Loop, LoopId, ObjectId,
    PackageId, Part, Scheme, Statement, StatementKind, SubprogramId, Tree, When,
};
use num_traits::Zero;
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub struct Setting<'a, 's> {
    pub states: &'a States<'a>,
    pub numbering: &'s Numbering<'a>,
}

pub struct Walk<'a, 's> {
    tree: &'a Tree,
    leaves: &'a Leaves<'a>,
    setting: Setting<'a, 's>,
    known: Knowledge<'a, 's>,
    /// The subprogram and then the loops round this point, each with the paths that have left it.
    exits: Vec<(Option<LoopId>, Mark, Jumps<Fact>)>,
    /// How many `exits` there were where each object was declared.
    depths: HashMap<ObjectId, usize>,
}

impl<'a, 's> Walk<'a, 's> {
    pub fn new(setting: Setting<'a, 's>, callees: &'s [Summary<'a>]) -> Self {
        let leaves = setting.states.places.leaves;
        let known = Knowledge::new(leaves, callees);
        Walk {
            tree: leaves.tree,
            leaves,
            setting,
            exits: vec![(None, known.paths.mark(), Jumps::none())],
            known,
            depths: HashMap::new(),
        }
    }

    pub fn elaboration(mut self) -> Summary<'a> {
        self.code(own_elaboration(self.tree));
        self.finish(None)
    }

    pub fn subprogram(mut self, id: SubprogramId, frame: &Frame) -> Summary<'a> {
        let (tree, subprogram) = (self.tree, &self.tree[id]);
        let outputs = self.enter(id);
        let entry = self.known.paths.mark();
        self.known.moments.push((When::Entry, entry));
        self.exits[0].1 = entry;
        for contract in subprogram.contracts() {
            self.code(before_the_body(contract));
        }
        self.known.summary.needed_on_entry = self.known.summary.needs.keys().copied().collect();
        if tree.main == Some(id) {
            self.code(own_elaboration(tree));
        }
        self.code(subprogram.body.parts());
        match subprogram.body {
            Body::Missing(_) => self.missing_body(frame, &outputs),
            Body::Block(_) if subprogram.result.is_some() => {
                self.known.summary.falls_off = self.known.paths.is_reached();
            }
            _ => {}
        }
        self.leave(None);
        self.known.paths.rewind(entry);
        self.known.paths.advance(self.exits[0].2.gain.take());

        let is_missing = |&leaf: &Leaf| !self.known.has(leaf, None);
        self.known.summary.missing = outputs.iter().copied().filter(is_missing).collect();
        self.known.assign(outputs);
        for contract in subprogram.contracts() {
            let consequences = contract.cases.iter().map(|case| &case.consequence);
            self.code(
                contract
                    .post
                    .iter()
                    .chain(consequences)
                    .map(Part::Expression)
                    .collect(),
            );
        }
        self.finish(Some(id))
    }

    /// Assigns what has a value on entry, and gives the leaves of the other parameters.
    fn enter(&mut self, id: SubprogramId) -> Vec<Leaf> {
        let (tree, mut outputs) = (self.tree, Vec::new());
        for &parameter in &tree[id].parameters {
            let leaves = self.leaves.of_object(parameter);
            match (tree.mode(parameter), &tree[id].body) {
                (Mode::Out, _) => {
                    self.declare_arrays(parameter);
                    outputs.extend(leaves);
                }
                // Its needs tell callers which parts of their arguments it reads.
                (_, Body::Expression(_)) => {}
                _ => self.known.assign(leaves),
            }
        }
        if tree.main == Some(id) {
            for part in own_elaboration(tree) {
                if let Part::Statement(statement) = part
                    && let StatementKind::Declare(object, Initial::Defaults(_)) = statement.kind
                {
                    self.declare_arrays(object);
                }
            }
        }
        outputs
    }

    fn missing_body(&mut self, frame: &Frame, outputs: &[Leaf]) {
        for &(leaf, span) in &frame.inputs {
            self.known.need(leaf, None, Need::at(span));
        }
        self.known
            .assign(outputs.iter().chain(&frame.outputs).copied());
        for &leaf in &frame.presumed {
            self.known.paths.add(Fact::Presumed(leaf));
        }
    }

    fn finish(mut self, id: Option<SubprogramId>) -> Summary<'a> {
        let is_outer = |leaf| id.is_none() || self.leaves.owner(leaf) != id;
        self.known.summary.outcome = self.known.paths.finish().map(|facts| {
            let mut outcome = Outcome::default();
            for fact in facts {
                match fact {
                    Fact::Assigned(leaf) if is_outer(leaf) => {
                        outcome.assigned.insert(leaf);
                        outcome.presumed.insert(leaf);
                    }
                    Fact::Presumed(leaf) if is_outer(leaf) => _ = outcome.presumed.insert(leaf),
                    _ => {}
                }
            }
            outcome
        });
        self.known.summary
    }

    fn code(&mut self, code: Vec<Part<'a>>) {
        for part in code {
            match part {
                Part::Statement(statement) => self.statement(statement),
                _ => self.perform(part),
            }
        }
    }

    fn perform(&mut self, part: Part<'a>) {
        self.known
            .perform(accesses(self.setting.states.places, part), None);
    }

    fn assertion(&mut self, assertion: &'a Expression) {
        let accesses = accesses(self.setting.states.places, Part::Expression(assertion));
        self.known
            .perform(accesses, Some(assertion).filter(|_| self.exits.len() > 1));
    }

    fn claim(&mut self, claim: &'a Claim) {
        match claim {
            Claim::Invariant(invariant) => self.assertion(invariant),
            Claim::Variant(_) => self.code(claim.parts()),
        }
    }

    fn block(&mut self, block: &'a Block) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Statement) {
        let part = Part::Statement(statement);
        match &statement.kind {
            StatementKind::Declare(object, initial) => {
                self.perform(part);
                self.declare(*object, initial);
            }
            StatementKind::Assert(it) | StatementKind::Assume(it) | StatementKind::Cut(it) => {
                self.assertion(it)
            }
            StatementKind::Claim(claim) => self.claim(claim),
            StatementKind::If(arms, otherwise) => self.conditional(arms, otherwise),
            StatementKind::Case(_, arms) => {
                self.perform(part);
                let gains: Vec<_> = arms.iter().map(|arm| self.branch(&arm.body)).collect();
                self.known.paths.advance(gains.into_iter().fold(None, meet));
            }
            StatementKind::Loop(repeated) => self.repetition(repeated),
            StatementKind::Exit(left, test) => {
                self.perform(part);
                self.leave(Some(*left));
                if test.is_none() {
                    self.known.paths.stop();
                }
            }
            StatementKind::Return(_) => {
                self.perform(part);
                self.leave(None);
                self.known.paths.stop();
            }
            StatementKind::Block(block) => self.block(block),
            StatementKind::Elaborated(package) => self.elaborated(*package),
            StatementKind::Refused => self.known.paths.stop(),
            StatementKind::Rename(..)
            | StatementKind::Constrain(..)
            | StatementKind::Introduce(_)
            | StatementKind::Complete(_)
            | StatementKind::Assign(..)
            | StatementKind::Call(_)
            | StatementKind::Havoc(_) => self.perform(part),
        }
    }

    fn declare(&mut self, object: ObjectId, initial: &Initial) {
        self.depths.insert(object, self.exits.len());
        self.known.assign(self.leaves.initialised(object, initial));
        self.declare_arrays(object);
    }

    /// In mSPARK an array with no initial value holds any values of its type.
    fn declare_arrays(&mut self, object: ObjectId) {
        if !self.tree.is_spark() {
            let leaves = self.leaves;
            self.known
                .assign(leaves.of_object(object).filter(|&it| leaves.is_array(it)));
        }
    }

    fn elaborated(&mut self, package: PackageId) {
        for &(item, span) in self.tree[package].initializes.iter().flatten() {
            for leaf in self.setting.states.expand(item) {
                if !self.known.has(leaf, None) {
                    self.known.summary.promised.push((package, leaf, span));
                    self.known.assign([leaf]);
                }
            }
        }
    }

    fn leave(&mut self, left: Option<LoopId>) {
        if let Some((_, start, jumps)) = self.exits.iter_mut().rfind(|exit| exit.0 == left) {
            self.known.paths.join(jumps, *start);
        }
    }

    fn branch(&mut self, block: &'a Block) -> Gain<Fact> {
        let start = self.known.paths.mark();
        self.block(block);
        self.known.paths.rewind(start)
    }

    fn truth(&self, test: &Expression) -> Option<bool> {
        let number = test.unbracketed().as_number();
        number
            .filter(|_| self.tree.is_spark())
            .map(|it| !it.is_zero())
    }

    fn conditional(&mut self, arms: &'a [(Expression, Block)], otherwise: &'a Block) {
        let mut gain = None;
        for (test, body) in arms {
            self.perform(Part::Expression(test));
            match self.truth(test) {
                Some(false) => {}
                Some(true) => {
                    let last = self.branch(body);
                    return self.known.paths.advance(meet(gain, last));
                }
                None => gain = meet(gain, self.branch(body)),
            }
        }
        let last = self.branch(otherwise);
        self.known.paths.advance(meet(gain, last));
    }

    fn repetition(&mut self, repeated: &'a Loop) {
        let (start, first_read) = (
            self.known.paths.mark(),
            self.known.summary.early_reads.len(),
        );
        match &repeated.scheme {
            Scheme::Always => {}
            Scheme::While(test) => self.perform(Part::Expression(test)),
            Scheme::For(iteration) => {
                self.known
                    .perform(of_domain(self.setting.states.places, iteration), None);
            }
        }
        self.known.moments.push((When::Before(repeated.id), start));
        self.exits.push((Some(repeated.id), start, Jumps::none()));
        repeated.claims.iter().for_each(|claim| self.claim(claim));
        let round = self.branch(&repeated.body);
        let left = self.exits.pop().and_then(|(_, _, jumps)| jumps.gain);
        self.known.moments.pop();
        let ended = match &repeated.scheme {
            Scheme::Always => None,
            Scheme::While(test) => (self.truth(test) != Some(true)).then(Vec::new),
            Scheme::For(iteration) => self.all_rounds(repeated.id, iteration, round, first_read),
        };
        if self.exits.len() == 1 {
            self.known.settle_early_reads(first_read);
        }
        let mut gain = meet(ended, left);
        if let (Scheme::For(iteration), Some(facts)) = (&repeated.scheme, &mut gain) {
            // The counter has no present value any more.
            let counter = Some(iteration.variable);
            facts
                .retain(|it| !matches!(it, Fact::Stored(area) if area.counters.contains(&counter)));
        }
        self.known.paths.advance(gain);
    }

    /// What a `for` loop that runs to its end assigns, given what each round does.
    fn all_rounds(
        &mut self,
        id: LoopId,
        iteration: &'a Iteration,
        round: Gain<Fact>,
        first_read: usize,
    ) -> Gain<Fact> {
        if !self.tree.is_spark() {
            return Some(Vec::new());
        }
        let numbering = self.setting.numbering;
        let ends = numbering.of_domain(&iteration.domain);
        let count = match &ends {
            Some([Value::Number(low), Value::Number(high)]) if low <= high => Some(high - low + 1),
            _ => None,
        };
        let mut gain = Vec::new();
        for fact in round.iter().flatten() {
            if let Fact::Stored(area) = fact
                && let Some(dimension) = area.dimension_of(iteration.variable)
                && ends.is_some()
                && numbering.of_dimension(area.leaf, dimension) == ends
                && self.outlives_round(area.leaf)
            {
                let sweep = Sweep {
                    area,
                    dimension,
                    reverse: iteration.reverse,
                };
                gain.push(self.known.swept(&sweep, first_read));
            }
        }
        self.known
            .summary
            .rounds
            .extend(count.clone().map(|it| (id, it)));
        if count.is_some() {
            gain.extend(round?);
        }
        Some(gain)
    }

    /// Whether it is declared outside the loop that has just been walked.
    fn outlives_round(&self, leaf: Leaf) -> bool {
        let depth = self.leaves.object(leaf).and_then(|it| self.depths.get(&it));
        depth.is_none_or(|&depth| depth <= self.exits.len())
    }
}

/// What is evaluated on entry.
fn before_the_body(contract: &Contract) -> Vec<Part<'_>> {
    let measures = contract.variant.iter().flat_map(|it| &it.measures);
    let guards = contract.cases.iter().flat_map(|case| &case.guard);
    let all = contract
        .pre
        .iter()
        .chain(measures.map(|it| &it.1))
        .chain(guards);
    all.map(Part::Expression).collect()
}

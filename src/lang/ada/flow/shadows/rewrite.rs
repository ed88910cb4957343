//! Puts the shadows of a plan into its subprogram.

use super::build::truth;
use super::plan::{Plan, targets};
use super::shadow::{Array, Selection, Shadow};
use super::sweeps::Sweeps;
use crate::ir::Kind;
use crate::lang::ada::flow::edits::{NodeId, wrap};
use crate::lang::ada::flow::leaves::Leaf;
use crate::lang::ada::typed::{
    Block, Body, Claim, Expression, ExpressionKind, Loop, ObjectId, PartMut, Statement,
    StatementKind, Tree,
};
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet, HashMap};

pub fn rewrite(tree: &mut Tree, plan: Plan, sweeps: &Sweeps) {
    let id = plan.subprogram;
    let Body::Block(body) = &mut tree[id].body else {
        return;
    };
    let mut body = std::mem::take(body);
    let (mut shadows, mut declarations) = (BTreeMap::new(), HashMap::<_, Block>::new());
    for (&leaf, array) in &plan.arrays {
        let (shadow, block) = Shadow::declare(tree, array);
        shadows.insert(leaf, shadow);
        declarations.entry(array.object).or_default().extend(block);
    }
    let parameters = tree[id].parameters.iter();
    let first: Block = parameters
        .filter_map(|it| declarations.remove(it))
        .flatten()
        .collect();
    let mut rewriter = Rewriter {
        tree,
        plan,
        sweeps,
        shadows,
        declarations,
    };
    rewriter.block(&mut body);
    let last = rewriter.return_checks();
    tree[id].body = Body::Block([first, body, last].concat());
}

struct Rewriter<'a> {
    tree: &'a Tree,
    plan: Plan,
    sweeps: &'a Sweeps,
    shadows: BTreeMap<Leaf, Shadow>,
    /// Those of the shadows of each local array.
    declarations: HashMap<ObjectId, Block>,
}

impl Rewriter<'_> {
    /// Gives the shadows that the block sets and does not declare.
    fn block(&mut self, block: &mut Block) -> BTreeSet<Leaf> {
        let (mut set, mut declared) = (BTreeSet::new(), Vec::new());
        for mut statement in std::mem::take(block) {
            let mut after = Block::new();
            for target in targets(self.tree, &statement).into_iter().map(NodeId::of) {
                // An argument that is written has to stay a plain name.
                block.extend(self.provisos(target).into_iter().map(demand));
                for (leaf, cells) in self.plan.stores.remove(&target).unwrap_or_default() {
                    if let Some(shadow) = self.shadows.get(&leaf) {
                        after.push(shadow.set(&cells));
                        set.insert(leaf);
                    }
                }
            }
            statement
                .parts_mut()
                .into_iter()
                .for_each(|part| self.guard_reads(part));
            match &mut statement.kind {
                StatementKind::Declare(object, _) => {
                    after.extend(self.declarations.remove(object).unwrap_or_default());
                    declared.push(*object);
                }
                StatementKind::Return(_) => block.extend(self.return_checks()),
                StatementKind::Loop(repeated) => {
                    let inside = self.block(&mut repeated.body);
                    self.add_invariants(repeated, &inside, statement.span);
                    set.extend(inside);
                }
                other => {
                    for inner in blocks(other) {
                        set.extend(self.block(inner));
                    }
                }
            }
            block.push(statement);
            block.extend(after);
        }
        set.retain(|leaf| !declared.contains(&self.plan.arrays[leaf].object));
        set
    }

    fn provisos(&mut self, name: NodeId) -> Vec<Expression> {
        let reads = self.plan.reads.remove(&name).unwrap_or_default();
        let holds = |(leaf, cells)| Some(self.shadows.get(&leaf)?.holds(&cells));
        reads.into_iter().filter_map(holds).collect()
    }

    /// Inner statements are left to their own turn.
    fn guard_reads(&mut self, part: PartMut) {
        match part {
            PartMut::Statement(_) => {}
            PartMut::Range(range) => range
                .parts_mut()
                .into_iter()
                .for_each(|it| self.guard_reads(it)),
            PartMut::Expression(name) => {
                name.parts_mut()
                    .into_iter()
                    .for_each(|it| self.guard_reads(it));
                for proviso in self.provisos(NodeId::of(name)) {
                    wrap(name, |it| {
                        ExpressionKind::Provided(Kind::Initialisation, proviso, it)
                    });
                }
            }
        }
    }

    fn return_checks(&self) -> Block {
        let returned = self.plan.arrays.iter().filter(|(_, it)| it.is_returned);
        let check = |(leaf, array): (_, &Array)| {
            let span = self.tree[array.object].name.span;
            let all = Selection {
                indices: Vec::new(),
                slice: None,
                span,
            };
            demand(self.shadows[leaf].holds(&all))
        };
        returned.map(check).collect()
    }

    fn add_invariants(&self, repeated: &mut Loop, set: &BTreeSet<Leaf>, span: Span) {
        let Some(sweeps) = self.sweeps.get(&repeated.id) else {
            return;
        };
        for leaf in set {
            let own = sweeps.iter().filter(|it| it.0 == *leaf).map(|it| &it.1);
            let claim = Claim::Invariant(self.shadows[leaf].invariant(repeated.id, own, span));
            // It comes first, since the others may read what it says is assigned.
            match pragmas(&mut repeated.body).filter(|_| repeated.claims.is_empty()) {
                Some((block, first)) => {
                    block.insert(first, Statement::new(StatementKind::Claim(claim), span));
                }
                None => repeated.claims.insert(0, claim),
            }
        }
    }
}

fn demand(proviso: Expression) -> Statement {
    let mut check = truth(true, proviso.span);
    wrap(&mut check, |it| {
        ExpressionKind::Provided(Kind::Initialisation, proviso, it)
    });
    let span = check.span;
    Statement::new(StatementKind::Assert(check), span)
}

fn blocks(statement: &mut StatementKind) -> Vec<&mut Block> {
    match statement {
        StatementKind::Block(block) => vec![block],
        StatementKind::If(arms, otherwise) => arms
            .iter_mut()
            .map(|it| &mut it.1)
            .chain([otherwise])
            .collect(),
        StatementKind::Case(_, arms) => arms.iter_mut().map(|it| &mut it.body).collect(),
        _ => Vec::new(),
    }
}

/// The block that holds a loop's pragmas, and the place of the first.
fn pragmas(block: &mut Block) -> Option<(&mut Block, usize)> {
    match block
        .iter()
        .position(|it| matches!(it.kind, StatementKind::Claim(_)))
    {
        Some(first) => Some((block, first)),
        None => block
            .iter_mut()
            .find_map(|statement| match &mut statement.kind {
                StatementKind::Block(inner) => pragmas(inner),
                _ => None,
            }),
    }
}

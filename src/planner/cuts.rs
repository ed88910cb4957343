//! Facts that stand in for long chains of branches and assignments.
//!
//! A proof about the end of a chain takes time exponential in its branches, and each check along it
//! would state all that came before. So at intervals the limits of the value are proved once, as a
//! condition of their own: its range, and how far it is from where the chain began and from the
//! last such cut. Later proofs start from there.

use super::attempt::Attempt;
use super::context::Context;
use super::ground::Problem;
use super::linear::{Ground, Literal, Relation, contradiction, tightest};
use super::logic::{Fresh, Shape, shape};
use super::{Hypothesis, Prospect};
use crate::ir::{Binary, Comparison, Formula, Moment, Node, Program, Symbol, Term, TermKind};
use crate::source::Span;
use crate::vc::{Known, Origin};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// What a branch adds to the length of a chain. An assignment adds 1.
const BRANCH: usize = 8;
/// The length at which a chain is first cut, and the length between later cuts.
const FIRST_CUT: usize = 40;
const NEXT_CUT: usize = 16;
const REACH: usize = 100;
const FUEL: usize = 200_000;

/// How a value came about.
#[derive(Clone, Copy, Default)]
struct Chain {
    length: usize,
    /// The place of the first fact since the last cut.
    start: usize,
    /// The versions of its variable at which it began, and at which it was last cut.
    origin: Option<Symbol>,
    cut: Option<Symbol>,
    /// How many cuts in a row had nothing to say. Each doubles the length to the next.
    idle: u8,
    /// Whether a remainder was taken on the way, after which differences mean nothing.
    wraps: bool,
}

pub struct Cutter<'a> {
    program: &'a Program,
    context: Context,
    /// By the place of the fact that defines the symbol.
    defined: Vec<Vec<Symbol>>,
    chains: HashMap<Symbol, Chain>,
}

impl<'a> Cutter<'a> {
    pub fn new(program: &'a Program) -> Self {
        Cutter {
            program,
            context: Context::default(),
            defined: Vec::new(),
            chains: HashMap::new(),
        }
    }

    /// Formulas that the planner can prove from `known` with no solver. Most programs get none.
    pub fn cuts(&mut self, known: &Known) -> Vec<Formula> {
        let kept = self.context.move_to(known);
        for symbol in self.defined.drain(kept..).flatten() {
            self.chains.remove(&symbol);
        }
        let mut newest = BTreeMap::new();
        for place in kept..self.context.len() {
            let defined = self.defined_at(place);
            let chains: Vec<Chain> = defined
                .iter()
                .map(|&symbol| self.chain(symbol, place))
                .collect();
            self.chains.extend(defined.iter().copied().zip(chains));
            newest.extend(defined.iter().map(|&symbol| (symbol.variable, symbol)));
            self.defined.push(defined);
        }
        let mut cuts = Vec::new();
        for symbol in newest.into_values() {
            let chain = self.chains[&symbol];
            if chain.length >> chain.idle
                >= if chain.cut.is_some() {
                    NEXT_CUT
                } else {
                    FIRST_CUT
                }
            {
                let cut = self.cut(symbol, chain);
                let idle = if cut.is_some() { 0 } else { chain.idle + 1 };
                self.chains.insert(
                    symbol,
                    Chain {
                        length: 0,
                        start: known.len(),
                        cut: Some(symbol),
                        idle,
                        ..chain
                    },
                );
                cuts.extend(cut);
            }
        }
        cuts
    }

    /// The scalars to which the fact at `place` gives a value.
    fn defined_at(&self, place: usize) -> Vec<Symbol> {
        let fact = self.context.fact(place);
        let mut defined = match (fact.origin, shape(&fact.formula)) {
            (Origin::Defines(symbol), _) => vec![symbol],
            (Origin::Join, Shape::Or(left, right)) => {
                let [left, right]: [BTreeSet<Symbol>; 2] =
                    [left, right].map(|side| Node::from(&side).symbols().collect());
                let is_new = |symbol: &&Symbol| {
                    symbol.moment != Moment::START && self.context.first(**symbol) == Some(place)
                };
                let latest: BTreeMap<_, _> = left
                    .intersection(&right)
                    .filter(is_new)
                    .map(|s| (s.variable, *s))
                    .collect();
                latest.into_values().collect()
            }
            _ => Vec::new(),
        };
        defined.retain(|symbol| self.program[symbol.variable].ty.rank() == 0);
        defined
    }

    fn chain(&self, symbol: Symbol, place: usize) -> Chain {
        let (fact, symbols) = (self.context.fact(place), self.context.symbols(place));
        let inputs = || symbols.iter().filter_map(|input| self.chains.get(input));
        let earlier = symbols
            .iter()
            .copied()
            .find(|&other| other.variable == symbol.variable && other != symbol);
        let continued = earlier.map(|earlier| {
            self.chains.get(&earlier).copied().unwrap_or(Chain {
                origin: Some(earlier),
                ..Chain::default()
            })
        });
        let is_remainder =
            |term: &Term| matches!(term.kind(), TermKind::Binary(Binary::Mod | Binary::Rem, ..));
        let is_branch = matches!(shape(&fact.formula), Shape::Or(..));
        Chain {
            length: inputs().map(|chain| chain.length).max().unwrap_or(0)
                + if is_branch { BRANCH } else { 1 },
            start: inputs()
                .max_by_key(|chain| chain.length)
                .map_or(place, |chain| chain.start),
            origin: continued.map_or((symbols.len() > 1).then_some(symbol), |chain| chain.origin),
            idle: continued.map_or(0, |chain| chain.idle),
            cut: continued.and_then(|chain| chain.cut),
            wraps: continued.is_some_and(|chain| chain.wraps)
                || (!is_branch && Node::from(&fact.formula).terms().any(is_remainder)),
        }
    }

    fn cut(&self, symbol: Symbol, chain: Chain) -> Option<Formula> {
        let (unfoldable, mut fresh) = (BTreeSet::new(), Fresh::default());
        let mut problem = Problem::new(self.program, &unfoldable, &mut fresh);
        let mut near = self.context.near([symbol].into_iter(), REACH);
        let is_link = |place: usize| {
            matches!(
                self.context.fact(place).origin,
                Origin::Join | Origin::Defines(_)
            )
        };
        near.retain(|&place| place >= chain.start || !is_link(place));
        problem.suppose_types(near.iter().flat_map(|&place| self.context.symbols(place)));
        // A cut says nothing that follows from these.
        let mut obvious: Vec<usize> = (0..problem.items.len()).collect();
        for &place in near.iter().rev() {
            let (before, fact) = (problem.items.len(), self.context.fact(place));
            problem.suppose(Hypothesis::Fact(place), fact.formula.clone());
            if !is_link(place) || fact.origin == Origin::Defines(symbol) {
                obvious.extend(before..problem.items.len());
            }
        }
        let links = problem.items.len();
        problem.explain_all();
        obvious.extend(links..problem.items.len());
        let all = problem.clauses(0..problem.items.len());
        let read = |symbol| Term::read(symbol, Vec::new(), Span::default());
        let others = [chain.cut, chain.origin]
            .into_iter()
            .flatten()
            .filter(|_| !chain.wraps)
            .map(read);
        let mut limits = Vec::new();
        for other in [Term::number(0, Span::default())].into_iter().chain(others) {
            let compared = problem.translate(&read(symbol).compare(Comparison::Eq, other), 0);
            let Ground::Literal(Literal { form, .. }) = compared else {
                continue;
            };
            for relation in [Relation::AtLeast, Relation::AtMost] {
                let Some(limit) = tightest(&problem.table, &all, form, relation, FUEL) else {
                    continue;
                };
                obvious.push(problem.assume(0, problem.table.formula(&limit.opposite())));
                let follows = contradiction(
                    &problem.table,
                    problem.clauses(obvious.iter().copied()),
                    &[],
                    FUEL,
                );
                obvious.pop();
                if follows.is_none() {
                    limits.push(problem.table.formula(&limit));
                    obvious.push(problem.assume(0, problem.table.formula(&limit)));
                }
            }
        }
        let span = self.context.fact(self.context.len() - 1).span;
        let cut =
            (!limits.is_empty()).then(|| Formula::all(limits.into_iter(), span).placed(span))?;
        // A cut that is not proved would keep a correct program from being certified.
        let mut attempt = Attempt::new(self.program, &unfoldable, &self.context, None);
        (attempt.prove(&cut).is_ok() && attempt.prospect == Prospect::Found).then_some(cut)
    }
}

//! What a condition knows, indexed by symbol. Neighbouring conditions share most of it, so it is
//! updated in place.

use super::blast::is_about_words;
use crate::ir::{Formula, Node, Symbol};
use crate::vc::{Fact, Known};
use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};

#[derive(Default)]
pub struct Context {
    known: Known,
    /// Oldest first, each with its symbols.
    facts: Vec<(Fact, BTreeSet<Symbol>)>,
    /// The places of the facts that mention a symbol, in ascending order.
    mentions: HashMap<Symbol, Vec<usize>>,
    /// The place of the oldest fact that is about words.
    first_words: Option<usize>,
}

impl Context {
    /// Says how many facts stayed.
    pub fn move_to(&mut self, known: &Known) -> usize {
        let before = std::mem::replace(&mut self.known, known.clone());
        let common = before.len().min(known.len());
        let old = before.newest_first().skip(before.len() - common);
        let mut pairs = old.zip(known.newest_first().skip(known.len() - common));
        let kept = pairs
            .find(|((_, old), (_, new))| std::ptr::eq(*old, *new))
            .map_or(0, |((place, _), _)| place + 1);
        for symbol in self.facts.drain(kept..).flat_map(|(_, symbols)| symbols) {
            self.mentions.entry(symbol).or_default().pop();
        }
        self.first_words.take_if(|place| *place >= kept);
        for fact in known.since(kept) {
            if self.first_words.is_none() && is_about_words(&fact.formula) {
                self.first_words = Some(self.facts.len());
            }
            let symbols: BTreeSet<Symbol> = Node::from(&fact.formula).symbols().collect();
            symbols.iter().for_each(|&symbol| {
                self.mentions
                    .entry(symbol)
                    .or_default()
                    .push(self.facts.len())
            });
            self.facts.push((fact.clone(), symbols));
        }
        kept
    }

    /// The place of the oldest fact that mentions `symbol`.
    pub fn first(&self, symbol: Symbol) -> Option<usize> {
        self.mentioning(symbol).first().copied()
    }

    pub fn has_words(&self) -> bool {
        self.first_words.is_some()
    }

    pub fn len(&self) -> usize {
        self.facts.len()
    }

    pub fn fact(&self, place: usize) -> &Fact {
        &self.facts[place].0
    }

    pub fn symbols(&self, place: usize) -> &BTreeSet<Symbol> {
        &self.facts[place].1
    }

    /// The place of a recent fact that is `formula`.
    pub fn find(&self, formula: &Formula) -> Option<usize> {
        const RECENT: usize = 200;
        let rarest = Node::from(formula)
            .symbols()
            .map(|symbol| self.mentioning(symbol))
            .min_by_key(|all| all.len())?;
        rarest
            .iter()
            .rev()
            .take(RECENT)
            .copied()
            .find(|&place| self.fact(place).formula == *formula)
    }

    /// At most `reach` facts: those that the shortest chains of shared symbols tie to `start`, and
    /// then the newest, which may show that the path is impossible.
    pub fn near(&self, start: impl Iterator<Item = Symbol>, reach: usize) -> BTreeSet<usize> {
        let mut pending: VecDeque<Symbol> = start.collect();
        let (mut seen, mut near, mut common) = (HashSet::new(), BTreeSet::new(), VecDeque::new());
        while let Some(symbol) = pending
            .pop_front()
            .or_else(|| common.pop_front())
            .filter(|_| near.len() < reach)
        {
            if !seen.insert(symbol) {
                continue;
            }
            // The oldest facts say what a symbol is, and one that many mention must not crowd out
            // the others.
            let all = self.mentioning(symbol);
            for &place in all
                .iter()
                .take(reach / 4)
                .chain(all.iter().rev().take(reach / 4))
            {
                if near.len() < reach && near.insert(place) {
                    // A symbol that many facts mention ties little together, so it waits.
                    for &next in self.symbols(place) {
                        let queue = if self.mentioning(next).len() > reach / 2 {
                            &mut common
                        } else {
                            &mut pending
                        };
                        queue.push_back(next);
                    }
                }
            }
        }
        for place in (0..self.len()).rev() {
            if near.len() == reach {
                break;
            }
            near.insert(place);
        }
        near
    }

    fn mentioning(&self, symbol: Symbol) -> &[usize] {
        self.mentions.get(&symbol).map_or(&[], Vec::as_slice)
    }
}

//! The formulas of a mini-NIL program's conditions, as circuits.
//!
//! A condition speaks of all integers in three places, and in each a finite part decides the same:
//! - an array's cell is read only under a test that it lies in the array's range, so -1 serves for all other values
//!   that no operator can store;
//! - a cell outside the bounds is read only under a false guard, so quantifiers over all cells stay inside them;
//! - the variable that notes the next label is compared only with labels.

use crate::ir::flowchart::Flowchart;
use crate::ir::{
    Binary, Binder, Connective, Formula, FormulaKind, Moment, Quantifier, Symbol, Term, TermKind,
};
use crate::sat::{Bit, Circuit, Word};
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// The expansion passed its limit.
pub struct TooLarge;

/// The truth value that a formula can help the whole to be satisfied with, or none if both can.
type Polarity = Option<bool>;

/// The integer `low + bits`, where the bits are a binary number, lowest first.
#[derive(Clone)]
pub struct Unknown {
    pub low: BigInt,
    pub bits: Vec<Bit>,
    word: Word,
}

pub struct Encoder<'a> {
    chart: &'a Flowchart,
    limit: usize,
    pub circuit: Circuit,
    /// The bits that must be true.
    pub roots: Vec<Bit>,
    /// The cells that were read, of each version of a variable.
    pub cells: BTreeMap<(Symbol, Vec<BigInt>), Unknown>,
    /// The quantified variables, innermost last.
    bound: Vec<(Binder, Word)>,
}

impl<'a> Encoder<'a> {
    pub fn new(chart: &'a Flowchart, limit: usize) -> Self {
        Encoder {
            chart,
            limit,
            circuit: Circuit::new(),
            roots: Vec::new(),
            cells: BTreeMap::new(),
            bound: Vec::new(),
        }
    }

    /// Adds that `formula` has this truth value.
    pub fn demand(&mut self, formula: &Formula, value: bool) -> Result<(), TooLarge> {
        let bit = self.formula(formula, Some(value))?;
        self.roots.push(if value { bit } else { !bit });
        self.spend()
    }

    fn spend(&mut self) -> Result<(), TooLarge> {
        self.circuit.work += 1;
        if self.circuit.work > self.limit {
            Err(TooLarge)
        } else {
            Ok(())
        }
    }

    fn formula(&mut self, formula: &Formula, polarity: Polarity) -> Result<Bit, TooLarge> {
        let opposite = polarity.map(|value| !value);
        match formula.kind() {
            FormulaKind::Truth(value) => Ok(Bit::constant(*value)),
            FormulaKind::Compare(comparison, left, right) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                Ok(self.circuit.compare(*comparison, &left, &right))
            }
            FormulaKind::Not(inner) => Ok(!self.formula(inner, opposite)?),
            FormulaKind::Connect(Connective::Iff, left, right) => {
                let (left, right) = (self.formula(left, None)?, self.formula(right, None)?);
                Ok(!self.circuit.xor(left, right))
            }
            FormulaKind::Connect(Connective::And | Connective::StrictAnd, left, right) => {
                let left = self.formula(left, polarity)?;
                let right = if left == Bit::FALSE {
                    left
                } else {
                    self.formula(right, polarity)?
                };
                Ok(self.circuit.and(left, right))
            }
            FormulaKind::Connect(connective, left, right) => {
                let left = match connective {
                    Connective::Implies => !self.formula(left, opposite)?,
                    _ => self.formula(left, polarity)?,
                };
                let right = if left == Bit::TRUE {
                    left
                } else {
                    self.formula(right, polarity)?
                };
                Ok(self.circuit.or(left, right))
            }
            FormulaKind::Ranged(quantifier, binder, _, _, body) => self.quantified(
                *quantifier,
                binder,
                self.chart.max_int.clone(),
                body,
                polarity,
            ),
            FormulaKind::Unbounded(quantifier, binder, body) => self.quantified(
                *quantifier,
                binder,
                self.bound_of(binder, body),
                body,
                polarity,
            ),
        }
    }

    /// Over the integers from 0 to `last`. Where one value is enough to decide, the solver chooses
    /// it.
    fn quantified(
        &mut self,
        quantifier: Quantifier,
        binder: &Binder,
        last: BigInt,
        body: &Formula,
        polarity: Polarity,
    ) -> Result<Bit, TooLarge> {
        let exists = quantifier == Quantifier::Exists;
        let instance = |this: &mut Self, value| {
            this.spend()?;
            this.bound.push((binder.clone(), value));
            let bit = this.formula(body, polarity);
            this.bound.pop();
            bit
        };
        if polarity == Some(exists) {
            let witness = self.unknown(BigInt::ZERO, &last).word;
            return instance(self, witness);
        }
        up_to(BigInt::ZERO, last).try_fold(Bit::constant(!exists), |so_far, value| {
            let bit = instance(self, Word::constant(&value))?;
            Ok(if exists {
                self.circuit.or(so_far, bit)
            } else {
                self.circuit.and(so_far, bit)
            })
        })
    }

    /// The bound of the dimension that `binder` indexes, in the generator's
    /// `forall k. .. new k = old k`.
    fn bound_of(&self, binder: &Binder, body: &Formula) -> BigInt {
        let TermKind::Read(symbol, indices) = new_cell(body).kind() else {
            unreachable!("it speaks of cells")
        };
        let dimension = indices
            .iter()
            .position(|index| matches!(index.kind(), TermKind::Bound(name) if name == binder));
        self.chart[symbol.variable].bounds[dimension.unwrap_or_default()].clone()
    }

    fn term(&mut self, term: &Term) -> Result<Word, TooLarge> {
        self.spend()?;
        Ok(match term.kind() {
            TermKind::Number(value) => Word::constant(value),
            TermKind::Bound(binder) => self
                .bound
                .iter()
                .rfind(|(name, _)| name == binder)
                .expect("conditions are closed")
                .1
                .clone(),
            TermKind::Read(symbol, indices) => {
                let indices = indices
                    .iter()
                    .map(|index| self.term(index))
                    .collect::<Result<Vec<_>, _>>()?;
                self.read(*symbol, &indices, &mut Vec::new())?
            }
            TermKind::Binary(operator, left, right) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                match operator {
                    Binary::Add => self.circuit.add(&left, &right),
                    Binary::Subtract => self.circuit.subtract(&left, &right),
                    Binary::Mod => self.residue(&left),
                    _ => unreachable!("mini-NIL has no other operator"),
                }
            }
            _ => unreachable!("the conditions of mini-NIL have no other term"),
        })
    }

    /// The cell at `indices`, the first of which are known to be `position`.
    fn read(
        &mut self,
        symbol: Symbol,
        indices: &[Word],
        position: &mut Vec<BigInt>,
    ) -> Result<Word, TooLarge> {
        self.spend()?;
        let Some(index) = indices.get(position.len()) else {
            return Ok(self.cell(symbol, position));
        };
        let (least, most) = index.limits();
        let last = most.min(self.chart[symbol.variable].bounds[position.len()].clone());
        let mut found = None;
        for value in up_to(least.max(BigInt::ZERO), last) {
            let is_here = self.circuit.equal(index, &Word::constant(&value));
            position.push(value);
            let cell = self.read(symbol, indices, position)?;
            position.pop();
            found = Some(found.map_or_else(
                || cell.clone(),
                |other| self.circuit.select(is_here, &cell, &other),
            ));
        }
        Ok(found.unwrap_or_else(|| Word::constant(&(-1).into())))
    }

    fn cell(&mut self, symbol: Symbol, position: &[BigInt]) -> Word {
        let (chart, key) = (self.chart, (symbol, position.to_vec()));
        if let Some(known) = self.cells.get(&key) {
            return known.word.clone();
        }
        let unknown = match chart.declarations.get(symbol.variable.0) {
            Some(variable) if position.is_empty() => self.unknown(BigInt::ZERO, &variable.top),
            Some(array) if symbol.moment == Moment::START => self.unknown((-1).into(), &array.top),
            Some(_) => self.unknown((-1).into(), &chart.max_int),
            None => {
                let last = chart.operators.iter().map(|operator| operator.label).max();
                self.unknown(BigInt::ZERO, &last.unwrap_or_default().into())
            }
        };
        self.cells.entry(key).or_insert(unknown).word.clone()
    }

    /// Any integer from `low` to `high`.
    fn unknown(&mut self, low: BigInt, high: &BigInt) -> Unknown {
        let spread = Word::constant(&(high - &low));
        let bits: Vec<Bit> = (0..spread.size()).map(|_| self.circuit.input()).collect();
        let excess = Word::natural(bits.clone());
        self.roots.push(!self.circuit.less(&spread, &excess));
        let word = self.circuit.add(&excess, &Word::constant(&low));
        Unknown { low, bits, word }
    }

    fn residue(&mut self, word: &Word) -> Word {
        let modulus = self.chart.modulus();
        if modulus.magnitude().count_ones() == 1 {
            return Word::natural(word.low(self.chart.max_int.bits() as usize));
        }
        self.circuit.divide(word, &Word::constant(&modulus)).1
    }
}

/// The left side of the equation that ends a fact about all cells.
fn new_cell(fact: &Formula) -> &Term {
    match fact.kind() {
        FormulaKind::Unbounded(_, _, rest) | FormulaKind::Connect(_, _, rest) => new_cell(rest),
        FormulaKind::Compare(_, cell, _) => cell,
        _ => unreachable!("only the generator quantifies over all integers"),
    }
}

fn up_to(first: BigInt, last: BigInt) -> impl Iterator<Item = BigInt> {
    std::iter::successors(Some(first), |value| Some(value + 1u8))
        .take_while(move |value| *value <= last)
}

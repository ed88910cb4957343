//! Terms and formulas as circuits. It mirrors `coq/Bits/Translation.v` gate for gate.

use super::operators::{self, Operand};
use crate::ir::{Binary, Comparison, Connective, Formula, FormulaKind, Term, TermKind};
use crate::planner::is_atom;
use crate::sat::{Bit, Circuit, Word};
use std::collections::HashMap;

/// No term is begun once the circuit has this many wires.
pub const MOST_WIRES: usize = 60_000;

/// That a formula holds, or that it does not.
#[derive(Clone)]
pub struct Conjunct {
    pub holds: bool,
    pub formula: Formula,
}

impl Conjunct {
    /// What it means that `formula` has this truth value.
    pub fn all(holds: bool, formula: &Formula, into: &mut Vec<Conjunct>) {
        use Connective::*;
        match (formula.kind(), holds) {
            (FormulaKind::Not(inner), _) => Conjunct::all(!holds, inner, into),
            (FormulaKind::Connect(how @ (And | StrictAnd), left, right), true)
            | (FormulaKind::Connect(how @ (Or | StrictOr | Implies), left, right), false) => {
                Conjunct::all(holds || *how == Implies, left, into);
                Conjunct::all(holds, right, into);
            }
            _ => into.push(Conjunct {
                holds,
                formula: formula.clone(),
            }),
        }
    }

    pub fn comparison(&self) -> Option<(Comparison, &Term, &Term)> {
        let FormulaKind::Compare(how, left, right) = self.formula.kind() else {
            return None;
        };
        Some((if self.holds { *how } else { how.opposite() }, left, right))
    }

    /// Two terms of which the first is at most the second, and whether it is even less.
    pub fn order(&self) -> Option<(&Term, &Term, bool)> {
        match self.comparison()? {
            (how @ (Comparison::Le | Comparison::Lt), a, b)
            | (how @ (Comparison::Ge | Comparison::Gt), b, a) => {
                Some((a, b, matches!(how, Comparison::Lt | Comparison::Gt)))
            }
            _ => None,
        }
    }

    /// The term that it puts at or above the lesser side.
    pub fn ceiling(&self) -> Option<Term> {
        let (_, high, strict) = self.order()?;
        let below = |high: Term| {
            let one = Term::number(1, high.span);
            high.binary(Binary::Subtract, one)
        };
        Some(if strict {
            below(high.clone())
        } else {
            high.clone()
        })
    }

    pub fn implication(&self) -> Option<(&Formula, &Formula)> {
        match self.formula.kind() {
            FormulaKind::Connect(Connective::Implies, premise, rest) if self.holds => {
                Some((premise, rest))
            }
            _ => None,
        }
    }
}

pub struct Translator {
    pub circuit: Circuit,
    /// Of the atoms that have one so far.
    pub operands: HashMap<Term, Operand>,
    /// Whether a comparison could not be translated, and became an unknown bit.
    pub approximate: bool,
}

impl Translator {
    pub fn new() -> Translator {
        Translator {
            circuit: Circuit::new(),
            operands: HashMap::new(),
            approximate: false,
        }
    }

    /// If `work` gives nothing, it leaves no wire behind.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let next = self.circuit.next();
        let result = work(self);
        if result.is_none() {
            self.circuit.go_back_to(next);
        }
        result
    }

    pub fn word(&mut self, term: &Term) -> Option<Word> {
        self.term(term)?.word(&mut self.circuit)
    }

    pub fn term(&mut self, term: &Term) -> Option<Operand> {
        if self.circuit.next() >= MOST_WIRES {
            return None;
        }
        match term.kind() {
            TermKind::Number(value) => Some(Operand::Exact(value.clone())),
            TermKind::Unary(operator, inner) => {
                let x = self.term(inner)?;
                operators::unary(&mut self.circuit, *operator, &x)
            }
            TermKind::Binary(operator, left, right) => {
                let (x, y) = (self.term(left)?, self.term(right)?);
                operators::binary(&mut self.circuit, *operator, &x, &y)
            }
            TermKind::If(test, yes, no) if !is_atom(term) => {
                let test = self.formula(test);
                if let Some(holds) = test.as_constant() {
                    return self.term(if holds { yes } else { no });
                }
                let (yes, no) = (self.word(yes)?, self.word(no)?);
                Some(self.circuit.select(test, &yes, &no).into())
            }
            _ => self.operands.get(term).cloned(),
        }
    }

    /// The formula has no quantifier outside its atoms.
    pub fn formula(&mut self, formula: &Formula) -> Bit {
        match formula.kind() {
            FormulaKind::Truth(value) => Bit::constant(*value),
            FormulaKind::Compare(how, left, right) => {
                let translated = self.attempt(|this| {
                    let (x, y) = (this.term(left)?, this.term(right)?);
                    operators::compare(&mut this.circuit, *how, &x, &y)
                });
                self.approximate |= translated.is_none();
                translated.unwrap_or_else(|| self.circuit.input())
            }
            FormulaKind::Not(inner) => !self.formula(inner),
            FormulaKind::Connect(connective, left, right) => {
                let (a, b) = (self.formula(left), self.formula(right));
                match connective {
                    Connective::And | Connective::StrictAnd => self.circuit.and(a, b),
                    Connective::Or | Connective::StrictOr => self.circuit.or(a, b),
                    Connective::Implies => self.circuit.or(!a, b),
                    Connective::Iff => !self.circuit.xor(a, b),
                }
            }
            FormulaKind::Ranged(..) | FormulaKind::Unbounded(..) => {
                unreachable!("only formulas with no quantifier are blasted")
            }
        }
    }

    pub fn conjunct(&mut self, conjunct: &Conjunct) -> Bit {
        let bit = self.formula(&conjunct.formula);
        if conjunct.holds { bit } else { !bit }
    }

    /// Gives the atom as few bits as its limits need: new ones, or the lowest of those that it has.
    pub fn confine(&mut self, atom: &Term, low: &Term, high: &Term) -> Option<()> {
        let (low, high) = (self.word(low)?, self.word(high)?);
        let natural = low.sign == Bit::FALSE;
        let size = high.size().max(if natural { 0 } else { low.size() });
        let mut word = match self.operands.get(atom) {
            Some(known) => known.word(&mut self.circuit)?,
            None => self.circuit.inputs(size),
        };
        if natural {
            word = Word::natural(word.low(size));
        }
        self.operands.insert(atom.clone(), word.into());
        Some(())
    }
}

//! Decides how each atom gets its bits, and encodes facts as a circuit.
//!
//! An atom that a fact equates with a term takes that term's bits, so constants are folded and
//! equal values share their gates. Any other gets new bits, as many as its limits need. Coq is told
//! these steps, and need not search for them.

use super::operators::Operand;
use super::translation::{Conjunct, Translator};
use crate::ir::{Comparison, Formula, FormulaKind, Node, Term, TermKind};
use crate::planner::is_atom;
use crate::sat::Bit;
use std::collections::{BTreeSet, HashMap};

/// A `step` of `coq/Bits/Steps.v`. The numbers are places in the list of conjuncts.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    /// An equation between an atom that has no bits yet and a term.
    Equal(usize),
    /// A lower and an upper limit of one atom.
    Between(usize, usize),
    /// An implication whose premise folds to true. Its conclusion joins the end of the list.
    Detach(usize),
}

struct Entry {
    conjunct: Conjunct,
    /// The place of the fact that it comes from.
    fact: usize,
    /// Those of each side of a comparison or an implication, and else all in the first.
    atoms: [Vec<usize>; 2],
    /// The implication that it was detached from.
    parent: Option<usize>,
    /// Whether it was tried as an equation or an implication.
    tried: bool,
}

#[derive(Default)]
struct Atom {
    /// The conjuncts that limit it from below and from above.
    limits: [Vec<usize>; 2],
    /// How much it would gain by waiting for an equation.
    patience: u8,
    /// The conjuncts that gave it its bits. There are none until it has them.
    reasons: Vec<usize>,
}

pub struct Encoding {
    pub translator: Translator,
    pub bindings: Vec<Binding>,
    /// One for each conjunct.
    pub roots: Vec<Bit>,
    pub terms: Vec<Term>,
    numbers: HashMap<Term, usize>,
    atoms: Vec<Atom>,
    entries: Vec<Entry>,
}

impl Encoding {
    /// Of the conjunction of `facts`.
    pub fn new(facts: &[&Formula]) -> Encoding {
        let mut encoding = Encoding {
            translator: Translator::new(),
            bindings: Vec::new(),
            roots: Vec::new(),
            terms: Vec::new(),
            numbers: HashMap::new(),
            atoms: Vec::new(),
            entries: Vec::new(),
        };
        for (place, fact) in facts.iter().enumerate() {
            encoding.enter(fact, place, None);
        }
        while encoding.draw_consequences() || encoding.introduce() {}
        for entry in &encoding.entries {
            encoding
                .roots
                .push(encoding.translator.conjunct(&entry.conjunct));
        }
        encoding
    }

    /// The places of the facts that these roots come from, or that gave their atoms bits.
    pub fn facts_behind(&self, roots: &BTreeSet<usize>) -> BTreeSet<usize> {
        let (mut pending, mut seen) = (Vec::from_iter(roots.iter().copied()), BTreeSet::new());
        while let Some(place) = pending.pop() {
            if seen.insert(place) {
                let entry = &self.entries[place];
                let atoms = entry.atoms.iter().flatten();
                pending.extend(atoms.flat_map(|&atom| &self.atoms[atom].reasons));
                pending.extend(entry.parent);
            }
        }
        seen.into_iter()
            .map(|place| self.entries[place].fact)
            .collect()
    }

    fn enter(&mut self, formula: &Formula, fact: usize, parent: Option<usize>) {
        let mut conjuncts = Vec::new();
        Conjunct::all(true, formula, &mut conjuncts);
        for conjunct in conjuncts {
            let atoms = match (conjunct.comparison(), conjunct.implication()) {
                (Some((_, a, b)), _) => [a, b].map(|side| self.atoms_in(side.into())),
                (_, Some((a, b))) => [a, b].map(|side| self.atoms_in(side.into())),
                _ => [self.atoms_in((&conjunct.formula).into()), Vec::new()],
            };
            if let Some((low, high, _)) = conjunct.order() {
                for (side, limited) in [high, low].into_iter().enumerate() {
                    if let Some(&atom) = self.numbers.get(limited) {
                        self.atoms[atom].limits[side].push(self.entries.len());
                    }
                }
            }
            self.note_equation(&conjunct);
            self.entries.push(Entry {
                conjunct,
                fact,
                atoms,
                parent,
                tried: false,
            });
        }
    }

    /// An assignment has what it defines on the left.
    fn note_equation(&mut self, conjunct: &Conjunct) {
        if let Some((_, conclusion)) = conjunct.implication() {
            return self.note_equation(&Conjunct {
                holds: true,
                formula: conclusion.clone(),
            });
        }
        if let Some((Comparison::Eq, left, right)) = conjunct.comparison() {
            let gains = [2 + u8::from(!is_atom(right)), u8::from(!is_atom(left))];
            for (side, gain) in [left, right].into_iter().zip(gains) {
                if let Some(&atom) = self.numbers.get(side) {
                    self.atoms[atom].patience = self.atoms[atom].patience.max(gain);
                }
            }
        }
    }

    fn atoms_in(&mut self, node: Node) -> Vec<usize> {
        let number = |term: &Term| {
            *self.numbers.entry(term.clone()).or_insert_with(|| {
                self.terms.push(term.clone());
                self.atoms.push(Atom::default());
                self.atoms.len() - 1
            })
        };
        atoms(node).into_iter().map(number).collect()
    }

    fn have_bits(&self, atoms: &[usize]) -> bool {
        atoms
            .iter()
            .all(|&atom| !self.atoms[atom].reasons.is_empty())
    }

    /// Tries the equations and implications that are ready, and says whether there were any.
    fn draw_consequences(&mut self) -> bool {
        let before = self.bindings.len();
        for place in 0..self.entries.len() {
            let entry = &self.entries[place];
            if entry.tried {
                continue;
            }
            let ready = entry.atoms.each_ref().map(|side| self.have_bits(side));
            let conjunct = entry.conjunct.clone();
            match (conjunct.comparison(), conjunct.implication(), ready) {
                (Some((Comparison::Eq, atom, value)), _, [false, true])
                | (Some((Comparison::Eq, value, atom)), _, [true, false]) => {
                    self.define(place, atom, value);
                }
                (_, Some((premise, rest)), [true, _]) => self.detach(place, premise, rest),
                _ => continue,
            }
            self.entries[place].tried = true;
        }
        self.bindings.len() > before
    }

    fn define(&mut self, place: usize, term: &Term, value: &Term) -> Option<()> {
        let atom = *self.numbers.get(term)?;
        let operand = self.translator.attempt(|this| this.term(value))?;
        let excess = match &operand {
            Operand::Bits(word) => word.size() + usize::from(word.sign != Bit::FALSE),
            _ => 0,
        };
        self.translator.operands.insert(term.clone(), operand);
        self.atoms[atom].reasons.push(place);
        self.bindings.push(Binding::Equal(place));
        // Or else each sum in a chain would be one digit longer than the last.
        let (limits, (signed, size)) = self.narrowest(atom)?;
        (!signed && size < excess).then(|| self.confine(atom, limits))?
    }

    fn detach(&mut self, place: usize, premise: &Formula, conclusion: &Formula) {
        let holds = |this: &mut Translator| (this.formula(premise) == Bit::TRUE).then_some(());
        if self.translator.attempt(holds).is_some() {
            self.bindings.push(Binding::Detach(place));
            self.enter(conclusion, self.entries[place].fact, Some(place));
        }
    }

    /// Gives new bits to the atom that has least to wait for, and says whether there was one.
    fn introduce(&mut self) -> bool {
        let mut waiting: Vec<usize> = (0..self.atoms.len())
            .filter(|&atom| !self.have_bits(&[atom]))
            .collect();
        waiting.sort_by_key(|&atom| self.atoms[atom].patience);
        waiting.into_iter().any(|atom| {
            self.narrowest(atom)
                .and_then(|(limits, _)| self.confine(atom, limits))
                .is_some()
        })
    }

    fn confine(&mut self, atom: usize, [below, above]: [usize; 2]) -> Option<()> {
        let (low, high) = (self.limit(below, 0)?, self.limit(above, 1)?);
        self.translator
            .attempt(|this| this.confine(&self.terms[atom], &low, &high))?;
        self.atoms[atom].reasons.extend([below, above]);
        self.bindings.push(Binding::Between(below, above));
        Some(())
    }

    /// The lower limit that a conjunct gives if `side` is 0, and else the upper one.
    fn limit(&self, place: usize, side: usize) -> Option<Term> {
        let conjunct = &self.entries[place].conjunct;
        match side {
            0 => Some(conjunct.order()?.0.clone()),
            _ => conjunct.ceiling(),
        }
    }

    /// The limits that leave the fewest bits, whether they need a sign, and the upper one's size.
    fn narrowest(&mut self, atom: usize) -> Option<([usize; 2], (bool, usize))> {
        let [below, above] = [0, 1].map(|side| {
            let places = self.atoms[atom].limits[side].clone();
            let measure = |place: usize| {
                let (limit, next) = (self.limit(place, side)?, self.translator.circuit.next());
                let word = self.translator.word(&limit);
                self.translator.circuit.go_back_to(next);
                let word = word?;
                let signed = side == 0 && word.sign != Bit::FALSE;
                // A constant makes the proof rest on fewer facts.
                let is_variable = limit.as_number().is_none() && word.as_constant().is_none();
                let size = if side == 0 && !signed { 0 } else { word.size() };
                Some((signed, size, is_variable, place))
            };
            places.into_iter().filter_map(measure).min()
        });
        let ((signed, .., below), (_, size, _, above)) = (below?, above?);
        Some(([below, above], (signed, size)))
    }
}

/// The atoms of a formula with no quantifier, or of a term, from left to right.
pub fn atoms(node: Node<'_>) -> Vec<&Term> {
    let (mut pending, mut found) = (vec![node], Vec::new());
    while let Some(node) = pending.pop() {
        match node {
            Node::Term(term) => match term.kind() {
                _ if is_atom(term) => found.push(term),
                TermKind::Unary(_, a) => pending.push(a.into()),
                TermKind::Binary(_, a, b) => pending.extend([Node::from(b), a.into()]),
                TermKind::If(test, a, b) => pending.extend([Node::from(b), a.into(), test.into()]),
                _ => {}
            },
            Node::Formula(formula) => match formula.kind() {
                FormulaKind::Compare(_, a, b) => pending.extend([Node::from(b), a.into()]),
                FormulaKind::Not(a) => pending.push(a.into()),
                FormulaKind::Connect(_, a, b) => pending.extend([Node::from(b), a.into()]),
                _ => {}
            },
        }
    }
    found
}

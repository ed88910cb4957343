//! A proof by bit-blasting as a call of `Blasted.replay`: the atoms, the claim as a syntax tree of
//! `coq/Bits/Reified.v`, and the certificate, which `coq/Bits/Unpacking.v` reads.

use super::notation::{APPLICATION, Notation};
use crate::emit::layout::{Doc, Phrase, filled, text};
use crate::ir::{Connective, Formula, FormulaKind, Term, TermKind};
use crate::planner::{Binding, Blasted, atoms, is_atom};
use std::collections::HashMap;

/// In one numeral.
const DIGITS: usize = 64;

impl Notation<'_> {
    /// The tactic for a goal that is the claim of `blasted`.
    pub(super) fn replay(&mut self, blasted: &Blasted) -> Doc {
        let (mut tree, mut listed) = (Tree(HashMap::new()), Vec::new());
        for atom in atoms((&blasted.claim).into()) {
            let number = tree.0.len() + 1;
            if *tree.0.entry(atom).or_insert(number) == number {
                listed.push(self.term(atom).within(APPLICATION).append(" ::"));
            }
        }
        listed.push(text("@Datatypes.nil BinNums.Z"));
        let arguments = [
            text("(").append(filled(listed).nest(1)).append(")%list"),
            tree.formula(&blasted.claim).within(0),
            numerals(&packed(blasted)).within(0),
        ];
        let rows = arguments.map(|argument| Doc::hardline().append(argument));
        text("Blasted.replay").append(Doc::concat(rows).nest(2))
    }
}

/// The number of each atom.
struct Tree<'t>(HashMap<&'t Term, usize>);

/// The constructors of `Reified.v` have the names of ours.
fn constructor(name: impl std::fmt::Debug) -> Phrase {
    Phrase::atom(format!("Reified.{name:?}"))
}

/// An application in parentheses. Trees are deep, so their parts are not indented.
fn flat(head: String, parts: impl IntoIterator<Item = Phrase>) -> Phrase {
    let words = [text(head)]
        .into_iter()
        .chain(parts.into_iter().map(Phrase::doc));
    let closed = text("(").append(filled(words)).append(Doc::softline_());
    Phrase::new(closed.append(")"), 0)
}

fn node(name: &str, parts: impl IntoIterator<Item = Phrase>) -> Phrase {
    flat(format!("Reified.{name}"), parts)
}

impl Tree<'_> {
    fn term(&self, term: &Term) -> Phrase {
        match term.kind() {
            TermKind::Number(value) => node("Number", [Phrase::atom(format!("({value})"))]),
            TermKind::Unary(operator, a) => node("Unary", [constructor(operator), self.term(a)]),
            TermKind::Binary(operator, a, b) => node(
                "Binary",
                [constructor(operator), self.term(a), self.term(b)],
            ),
            TermKind::If(test, a, b) if !is_atom(term) => {
                node("If", [self.formula(test), self.term(a), self.term(b)])
            }
            _ => node("Atom", [Phrase::atom(self.0[term].to_string())]),
        }
    }

    fn formula(&self, formula: &Formula) -> Phrase {
        match formula.kind() {
            FormulaKind::Truth(value) => node("Truth", [Phrase::atom(value.to_string())]),
            FormulaKind::Compare(how, a, b) => {
                node("Compare", [constructor(how), self.term(a), self.term(b)])
            }
            FormulaKind::Not(a) => node("Not", [self.formula(a)]),
            FormulaKind::Connect(how, a, b) => {
                let how = match how {
                    Connective::StrictAnd => Connective::And,
                    Connective::StrictOr => Connective::Or,
                    other => *other,
                };
                node(
                    "Connect",
                    [constructor(how), self.formula(a), self.formula(b)],
                )
            }
            FormulaKind::Ranged(..) | FormulaKind::Unbounded(..) => {
                unreachable!("only formulas with no quantifier are blasted")
            }
        }
    }
}

/// The certificate in hexadecimal digits.
fn packed(blasted: &Blasted) -> String {
    let mut numbers = Vec::new();
    for binding in &blasted.bindings {
        match *binding {
            Binding::Equal(place) => numbers.extend([1, place]),
            Binding::Detach(place) => numbers.extend([2, place]),
            Binding::Between(below, above) => numbers.extend([3, below, above]),
        }
    }
    numbers.push(0);
    let mut last = 0;
    let mut distance = |next: usize| {
        let last = std::mem::replace(&mut last, next);
        2 * next.abs_diff(last) + usize::from(next <= last)
    };
    for lemma in &blasted.refutation.lemmas {
        let bits = lemma.clause.iter();
        numbers.extend(bits.map(|bit| 2 * distance(bit.wire()) + usize::from(bit.is_negated())));
        numbers.push(0);
        numbers.extend(lemma.hints.iter().map(|&hint| distance(hint)));
        numbers.push(0);
    }
    let digits = |number: usize| {
        std::iter::successors(Some(number), |&rest| (rest >= 8).then_some(rest / 8))
            .map(|rest| b"0123456789abcdef"[rest % 8 + if rest >= 8 { 8 } else { 0 }] as char)
    };
    numbers.into_iter().flat_map(digits).collect()
}

/// A balanced tree, since Coq would run out of stack on a long numeral or a long list.
fn numerals(digits: &str) -> Phrase {
    if digits.len() <= DIGITS {
        return Phrase::atom(format!("(Unpacking.Text 0x{digits})"));
    }
    let (left, right) = digits.split_at(digits.len().div_ceil(DIGITS) / 2 * DIGITS);
    flat("Unpacking.Join".to_owned(), [left, right].map(numerals))
}

//! Integers in two's complement. Every word is as wide as its values need, so nothing overflows.

use super::{Bit, Circuit};
use crate::ir::Comparison;
use num_bigint::BigInt;
use num_traits::Signed;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// Lowest first.
    digits: Vec<Bit>,
    /// Stands for all higher digits.
    pub sign: Bit,
}

impl Word {
    pub const ZERO: Word = Word {
        digits: Vec::new(),
        sign: Bit::FALSE,
    };

    /// Drops the high digits that only repeat the sign.
    pub fn new(mut digits: Vec<Bit>, sign: Bit) -> Word {
        while digits.pop_if(|last| *last == sign).is_some() {}
        Word { digits, sign }
    }

    pub fn natural(digits: Vec<Bit>) -> Word {
        Word::new(digits, Bit::FALSE)
    }

    pub fn constant(value: &BigInt) -> Word {
        let digits = (0..value.bits()).map(|place| Bit::constant(value.bit(place)));
        Word::new(digits.collect(), Bit::constant(value.is_negative()))
    }

    pub fn as_constant(&self) -> Option<BigInt> {
        let mut bits = self.digits.iter().chain([&self.sign]);
        bits.all(|bit| bit.as_constant().is_some())
            .then(|| self.value(&[true; 2]))
    }

    /// Given the value of each wire.
    pub fn value(&self, wires: &[bool]) -> BigInt {
        let top = -BigInt::from(self.sign.value(wires));
        let next = |high: BigInt, digit: &Bit| (high << 1) + u8::from(digit.value(wires));
        self.digits.iter().rev().fold(top, next)
    }

    /// The least and the greatest value that its constant bits allow.
    pub fn limits(&self) -> (BigInt, BigInt) {
        let extreme = |high: bool| {
            let fixed = |bit: Bit, free| Bit::constant(bit.as_constant().unwrap_or(free));
            let digits = self.digits.iter().map(|&digit| fixed(digit, high));
            Word::new(digits.collect(), fixed(self.sign, !high)).value(&[true; 2])
        };
        (extreme(false), extreme(true))
    }

    /// Its values lie in `-2^size .. 2^size - 1`.
    pub fn size(&self) -> usize {
        self.digits.len()
    }

    /// The digits of the remainder by `2^count`.
    pub fn low(&self, count: usize) -> Vec<Bit> {
        (0..count).map(|place| self.digit(place)).collect()
    }

    fn digit(&self, place: usize) -> Bit {
        self.digits.get(place).copied().unwrap_or(self.sign)
    }

    /// The word with these digits put below it.
    fn above(&self, low: &[Bit]) -> Word {
        Word::new([low, &self.digits].concat(), self.sign)
    }

    fn without_low(&self, count: usize) -> Word {
        Word::new(self.digits[count.min(self.size())..].to_vec(), self.sign)
    }

    fn complement(&self) -> Word {
        Word {
            digits: self.digits.iter().map(|&digit| !digit).collect(),
            sign: !self.sign,
        }
    }

    fn beside<'w>(&'w self, other: &'w Word) -> impl Iterator<Item = (Bit, Bit)> + 'w {
        (0..self.size().max(other.size())).map(|place| (self.digit(place), other.digit(place)))
    }
}

impl Circuit {
    /// Any integer of this size.
    pub fn inputs(&mut self, size: usize) -> Word {
        let digits = (0..size).map(|_| self.input()).collect();
        Word::new(digits, self.input())
    }

    pub fn bitwise(
        &mut self,
        a: &Word,
        b: &Word,
        gate: impl Fn(&mut Circuit, Bit, Bit) -> Bit,
    ) -> Word {
        let digits = a.beside(b).map(|(a, b)| gate(self, a, b)).collect();
        Word::new(digits, gate(self, a.sign, b.sign))
    }

    pub fn select(&mut self, test: Bit, yes: &Word, no: &Word) -> Word {
        match test.as_constant() {
            Some(true) => yes.clone(),
            Some(false) => no.clone(),
            None => self.bitwise(yes, no, |circuit, yes, no| circuit.choose(test, yes, no)),
        }
    }

    pub fn add(&mut self, a: &Word, b: &Word) -> Word {
        self.sum(a, b, Bit::FALSE)
    }

    pub fn subtract(&mut self, a: &Word, b: &Word) -> Word {
        self.sum(a, &b.complement(), Bit::TRUE)
    }

    pub fn negate_if(&mut self, test: Bit, a: &Word) -> Word {
        let flipped = self.bitwise(a, &Word::new(Vec::new(), test), Circuit::xor);
        self.sum(&flipped, &Word::ZERO, test)
    }

    pub fn compare(&mut self, how: Comparison, a: &Word, b: &Word) -> Bit {
        match how {
            Comparison::Eq => self.equal(a, b),
            Comparison::Ne => !self.equal(a, b),
            Comparison::Lt => self.less(a, b),
            Comparison::Le => !self.less(b, a),
            Comparison::Gt => self.less(b, a),
            Comparison::Ge => !self.less(a, b),
        }
    }

    pub fn less(&mut self, a: &Word, b: &Word) -> Bit {
        let below = a
            .beside(b)
            .fold(Bit::FALSE, |below, (a, b)| self.majority(!a, b, below));
        self.majority(a.sign, !b.sign, below)
    }

    pub fn equal(&mut self, a: &Word, b: &Word) -> Bit {
        let pairs = a.beside(b).chain([(a.sign, b.sign)]);
        pairs.fold(Bit::TRUE, |same, (a, b)| {
            let differs = self.xor(a, b);
            self.and(same, !differs)
        })
    }

    /// Each digit of `a` costs an addition, unless it is known to be 0.
    pub fn multiply(&mut self, a: &Word, b: &Word) -> Word {
        let top = self.select(a.sign, b, &Word::ZERO);
        let top = self.subtract(&Word::ZERO, &top);
        a.digits.iter().rev().fold(top, |high, &digit| {
            let part = self.select(digit, b, &Word::ZERO);
            self.add(&high.above(&[Bit::FALSE]), &part)
        })
    }

    /// The floored quotient and the remainder, by long division, where `b` is positive.
    pub fn divide(&mut self, a: &Word, b: &Word) -> (Word, Word) {
        let last = self.add(b, &Word::ZERO.complement());
        let mut rest = self.select(a.sign, &last, &Word::ZERO);
        let mut quotient = vec![Bit::FALSE; a.size()];
        for place in (0..a.size()).rev() {
            let trial = rest.above(&[a.digits[place]]);
            let reduced = self.subtract(&trial, b);
            quotient[place] = !reduced.sign;
            rest = Word::natural(self.select(reduced.sign, &trial, &reduced).low(b.size()));
        }
        (Word::new(quotient, a.sign), rest)
    }

    /// `a * 2^amount`, for the digits of an amount, which must be few.
    pub fn shift_left(&mut self, a: &Word, amount: &[Bit]) -> Word {
        let stage = |word: Word, (place, &digit): (usize, &Bit)| {
            self.select(digit, &word.above(&vec![Bit::FALSE; 1 << place]), &word)
        };
        amount.iter().enumerate().fold(a.clone(), stage)
    }

    /// `a / 2^amount`, floored.
    pub fn shift_right(&mut self, a: &Word, amount: &[Bit]) -> Word {
        let stage = |word: Word, (place, &digit): (u32, &Bit)| {
            let shifted = word.without_low(2usize.saturating_pow(place));
            self.select(digit, &shifted, &word)
        };
        (0..).zip(amount).fold(a.clone(), stage)
    }

    fn sum(&mut self, a: &Word, b: &Word, mut carry: Bit) -> Word {
        let mut digits = Vec::new();
        for (a, b) in a.beside(b) {
            digits.push(self.parity(a, b, carry));
            carry = self.majority(a, b, carry);
        }
        digits.push(self.parity(a.sign, b.sign, carry));
        Word::new(digits, self.majority(a.sign, b.sign, !carry))
    }

    fn parity(&mut self, a: Bit, b: Bit, c: Bit) -> Bit {
        let differs = self.xor(a, b);
        self.xor(differs, c)
    }
}

//! Integers as bits. Every word is as wide as its values need, so nothing overflows.

use super::circuit::{Bit, Circuit};
use num_bigint::BigInt;
use num_integer::Integer;

/// The integer `low + bits`, where the bits are a binary number of at most `spread`, lowest first.
#[derive(Clone, Debug)]
pub struct Word {
    pub low: BigInt,
    pub bits: Vec<Bit>,
    spread: BigInt,
}

impl Word {
    pub fn constant(value: BigInt) -> Word {
        Word {
            low: value,
            bits: Vec::new(),
            spread: BigInt::ZERO,
        }
    }

    /// A natural number, spelt out in bits.
    fn binary(value: &BigInt) -> Word {
        let bits = (0..value.bits())
            .map(|place| Bit::constant(value.bit(place)))
            .collect();
        Word {
            low: BigInt::ZERO,
            bits,
            spread: value.clone(),
        }
    }

    pub fn high(&self) -> BigInt {
        &self.low + &self.spread
    }

    fn bit(&self, place: u64) -> Bit {
        self.bits.get(place as usize).copied().unwrap_or(Bit::FALSE)
    }

    fn without_low(self) -> Word {
        Word {
            low: BigInt::ZERO,
            ..self
        }
    }
}

impl Circuit {
    /// Any integer from `low` to `high`.
    pub fn unknown(&mut self, low: BigInt, high: &BigInt) -> Word {
        let spread = high - &low;
        let word = Word {
            low,
            bits: (0..spread.bits()).map(|_| self.input()).collect(),
            spread,
        };
        let inside = self.bits_at_most(&word, &Word::binary(&word.spread));
        self.clause(&[inside]);
        word
    }

    pub fn add(&mut self, a: &Word, b: &Word) -> Word {
        let spread = &a.spread + &b.spread;
        Word {
            low: &a.low + &b.low,
            bits: self.sum(
                spread.bits(),
                |place| [a.bit(place), b.bit(place)],
                Bit::FALSE,
            ),
            spread,
        }
    }

    /// `-(low + bits)` is `-high + (spread - bits)`.
    pub fn negate(&mut self, a: &Word) -> Word {
        let most = Word::binary(&a.spread);
        Word {
            low: -a.high(),
            bits: self.difference(&most, a),
            spread: most.spread,
        }
    }

    /// By long division, for a positive `modulus`.
    pub fn residue(&mut self, a: &Word, modulus: &BigInt) -> Word {
        let mut rest = self.add(
            &a.clone().without_low(),
            &Word::binary(&a.low.mod_floor(modulus)),
        );
        for shift in (0..(&rest.spread / modulus).bits()).rev() {
            let part = Word::binary(&(modulus << shift));
            let (fits, reduced, spread) = (
                self.bits_at_most(&part, &rest),
                self.difference(&rest, &part),
                part.spread - 1u8,
            );
            let bits = (0..spread.bits())
                .map(|place| self.choose(fits, reduced[place as usize], rest.bit(place)))
                .collect();
            rest = Word {
                low: BigInt::ZERO,
                bits,
                spread,
            };
        }
        rest
    }

    pub fn at_most(&mut self, a: &Word, b: &Word) -> Bit {
        if a.high() <= b.low || a.low > b.high() {
            return Bit::constant(a.low <= b.low);
        }
        let (a, b) = self.aligned(a, b);
        self.bits_at_most(&a, &b)
    }

    pub fn equal(&mut self, a: &Word, b: &Word) -> Bit {
        if a.high() < b.low || b.high() < a.low {
            return Bit::FALSE;
        }
        let (a, b) = self.aligned(a, b);
        (0..a.bits.len().max(b.bits.len()) as u64).fold(Bit::TRUE, |same, place| {
            let differs = self.xor(a.bit(place), b.bit(place));
            self.and(same, !differs)
        })
    }

    pub fn select(&mut self, test: Bit, yes: &Word, no: &Word) -> Word {
        if test == Bit::TRUE || test == Bit::FALSE {
            return if test == Bit::TRUE {
                yes.clone()
            } else {
                no.clone()
            };
        }
        let (yes, no) = self.aligned(yes, no);
        let spread = (&yes.spread).max(&no.spread).clone();
        let bits = (0..spread.bits())
            .map(|place| self.choose(test, yes.bit(place), no.bit(place)))
            .collect();
        Word {
            low: yes.low,
            bits,
            spread,
        }
    }

    /// The same two integers, counted from one `low`.
    fn aligned(&mut self, a: &Word, b: &Word) -> (Word, Word) {
        let low = (&a.low).min(&b.low);
        let mut from_low = |word: &Word| match word.low == *low {
            true => word.clone(),
            false => Word {
                low: low.clone(),
                ..self.add(word, &Word::binary(&(&word.low - low)))
            },
        };
        (from_low(a), from_low(b))
    }

    fn bits_at_most(&mut self, a: &Word, b: &Word) -> Bit {
        (0..a.bits.len().max(b.bits.len()) as u64).fold(Bit::TRUE, |below, place| {
            let differs = self.xor(a.bit(place), b.bit(place));
            self.choose(differs, b.bit(place), below)
        })
    }

    /// The bits of `a` less those of `b`, when these are no more.
    fn difference(&mut self, a: &Word, b: &Word) -> Vec<Bit> {
        self.sum(
            a.spread.bits(),
            |place| [a.bit(place), !b.bit(place)],
            Bit::TRUE,
        )
    }

    fn sum(&mut self, width: u64, operands: impl Fn(u64) -> [Bit; 2], mut carry: Bit) -> Vec<Bit> {
        let digit = |[a, b]: [Bit; 2]| {
            let differs = self.xor(a, b);
            let digit = self.xor(differs, carry);
            carry = self.choose(differs, carry, a);
            digit
        };
        (0..width).map(operands).map(digit).collect()
    }
}

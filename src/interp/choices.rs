//! Where `havoc` and choice get their answers.

use super::{Array, Extent, Value, positions};
use crate::ir::Range;
use num_bigint::{BigInt, Sign};
use num_traits::Zero;
use std::collections::VecDeque;

/// Answers that were given beforehand, and then seeded draws.
#[derive(Clone, Debug)]
pub struct Choices {
    given: VecDeque<BigInt>,
    random: fastrand::Rng,
    seed: u64,
}

impl Choices {
    /// Past this many, the cells of an array all get one value.
    pub(super) const MOST_CELLS: u64 = 4096;

    pub fn new(given: impl IntoIterator<Item = BigInt>, seed: u64) -> Choices {
        Choices {
            given: given.into_iter().collect(),
            random: fastrand::Rng::with_seed(seed),
            seed,
        }
    }

    /// Whether an array with no initial value holds drawn values. With the seed 0 it is blank,
    /// which reads better.
    pub(super) fn scrambles_new_arrays(&self) -> bool {
        self.seed != 0
    }

    /// Whether a choice takes its left side. A given 0 means the right.
    pub fn left(&mut self) -> bool {
        self.given
            .pop_front()
            .map_or_else(|| self.random.bool(), |answer| !answer.is_zero())
    }

    /// A value of the range. Draws favour its limits and small numbers, where programs tend to go
    /// wrong.
    pub fn number(&mut self, range: &Range) -> BigInt {
        if let Some(given) = self.given.pop_front() {
            return range.clamp(given);
        }
        let inwards = self.random.u8(0..4).saturating_sub(1);
        let drawn = match (self.random.u8(0..8), &range.low, &range.high) {
            (0, Some(low), _) => low + inwards,
            (1, _, Some(high)) => high - inwards,
            (2..5, Some(low), Some(high)) => {
                low + self.bits((high - low).bits() + 8) % (high - low + 1u8)
            }
            (place, ..) => {
                let width = if place < 6 { self.random.u64(0..12) } else { 3 };
                let (offset, centre) = (self.bits(width), range.clamp(BigInt::ZERO));
                let below = &centre - &offset;
                if range.contains(&below)
                    && (self.random.bool() || !range.contains(&(&centre + &offset)))
                {
                    below
                } else {
                    centre + offset
                }
            }
        };
        range.clamp(drawn)
    }

    /// A scalar, or an array of these dimensions.
    pub fn value(&mut self, range: &Range, extents: &[Extent]) -> Value {
        if extents.is_empty() {
            return Value::Scalar(self.number(range));
        }
        if Extent::volume(extents) > Self::MOST_CELLS {
            return Value::Array(Array::filled(self.number(range)));
        }
        let mut array = Value::Array(Array::filled(range.clamp(BigInt::ZERO)));
        positions(extents).for_each(|indices| array.store(indices, self.number(range)));
        array
    }

    fn bits(&mut self, count: u64) -> BigInt {
        let bytes: Vec<u8> = (0..count.div_ceil(8)).map(|_| self.random.u8(..)).collect();
        BigInt::from_bytes_le(Sign::Plus, &bytes) >> (count.next_multiple_of(8) - count)
    }
}

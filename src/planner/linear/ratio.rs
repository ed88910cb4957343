//! Exact fractions. Nearly all of ours are integers, which take no common divisor here.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    numerator: BigInt,
    denominator: BigInt,
}

impl Ratio {
    pub const ZERO: Ratio = Ratio {
        numerator: BigInt::ZERO,
        denominator: BigInt::ONE,
    };

    fn reduced(numerator: BigInt, denominator: BigInt) -> Ratio {
        let common = match (numerator.to_i128(), denominator.to_i128()) {
            (Some(small), Some(other)) => small.gcd(&other).into(),
            _ => numerator.gcd(&denominator),
        };
        Ratio {
            numerator: numerator / &common,
            denominator: denominator / common,
        }
    }

    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_positive(&self) -> bool {
        self.numerator.is_positive()
    }

    pub fn floor(&self) -> BigInt {
        self.numerator.div_floor(&self.denominator)
    }

    pub fn round(&self) -> BigInt {
        (&self.numerator + (&self.denominator >> 1u8)).div_floor(&self.denominator)
    }

    /// Of a fraction that is not zero.
    pub fn inverse(&self) -> Ratio {
        Ratio {
            numerator: &self.denominator * self.numerator.signum(),
            denominator: self.numerator.abs(),
        }
    }

    pub fn compare(&self, integer: &BigInt) -> Ordering {
        if self.is_integer() {
            self.numerator.cmp(integer)
        } else {
            self.numerator.cmp(&(integer * &self.denominator))
        }
    }
}

impl From<BigInt> for Ratio {
    fn from(numerator: BigInt) -> Ratio {
        Ratio {
            numerator,
            denominator: BigInt::ONE,
        }
    }
}

impl Add for &Ratio {
    type Output = Ratio;

    fn add(self, other: &Ratio) -> Ratio {
        if self.is_integer() && other.is_integer() {
            return (&self.numerator + &other.numerator).into();
        }
        let numerator = &self.numerator * &other.denominator + &other.numerator * &self.denominator;
        Ratio::reduced(numerator, &self.denominator * &other.denominator)
    }
}

impl Mul for &Ratio {
    type Output = Ratio;

    fn mul(self, other: &Ratio) -> Ratio {
        let numerator = &self.numerator * &other.numerator;
        if self.is_integer() && other.is_integer() {
            return numerator.into();
        }
        Ratio::reduced(numerator, &self.denominator * &other.denominator)
    }
}

impl Neg for &Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        Ratio {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
        }
    }
}

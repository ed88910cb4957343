//! The operators of terms, on words. It mirrors `coq/Bits/Operators.v` gate for gate.
//!
//! An operator that would take too many gates gives `None` before it makes them.

use crate::ir::{Binary, Comparison, Unary};
use crate::sat::{Bit, Circuit, Word};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// For the two operands' sizes, multiplied. A multiple is a product with a constant.
const LARGEST_PRODUCT: usize = 1200;
const LARGEST_MULTIPLE: usize = 9000;
const LARGEST_DIVISION: usize = 2400;
/// The digits of the amount of a shift to the left.
const LONGEST_AMOUNT: usize = 8;
/// Of a constant, and of any other base but 2.
const HIGHEST_CONSTANT_EXPONENT: u32 = 256;
const HIGHEST_EXPONENT: u32 = 8;

/// The value of a term.
#[derive(Clone)]
pub enum Operand {
    Exact(BigInt),
    /// Multiplying or dividing by it is a shift.
    Power(Power),
    Bits(Word),
}

/// `2^exponent` if `live`, and else 0.
#[derive(Clone)]
pub struct Power {
    live: Bit,
    exponent: Vec<Bit>,
}

impl From<Word> for Operand {
    fn from(word: Word) -> Operand {
        word.as_constant()
            .map_or(Operand::Bits(word), Operand::Exact)
    }
}

impl Operand {
    pub fn word(&self, circuit: &mut Circuit) -> Option<Word> {
        match self {
            Operand::Exact(value) => Some(Word::constant(value)),
            Operand::Power(power) => scaled(circuit, &Word::constant(&BigInt::ONE), power),
            Operand::Bits(word) => Some(word.clone()),
        }
    }

    /// The `n` of a constant `2^n`.
    fn logarithm(&self) -> Option<usize> {
        match self {
            Operand::Exact(value) if value.is_positive() && value.magnitude().count_ones() == 1 => {
                Some(value.bits() as usize - 1)
            }
            _ => None,
        }
    }

    fn power(&self) -> Option<Power> {
        if let Operand::Power(power) = self {
            return Some(power.clone());
        }
        Some(power_of_two(&Word::constant(&self.logarithm()?.into())))
    }
}

pub fn unary(circuit: &mut Circuit, operator: Unary, x: &Operand) -> Option<Operand> {
    let a = x.word(circuit)?;
    let test = match operator {
        Unary::Negate => Bit::TRUE,
        Unary::Abs => a.sign,
    };
    Some(circuit.negate_if(test, &a).into())
}

pub fn binary(
    circuit: &mut Circuit,
    operator: Binary,
    x: &Operand,
    y: &Operand,
) -> Option<Operand> {
    if let (Operand::Exact(a), Operand::Exact(b)) = (x, y) {
        let small = operator != Binary::Power || *b <= HIGHEST_CONSTANT_EXPONENT.into();
        return small.then(|| operator.apply(a, b))?.map(Operand::Exact);
    }
    let on_words = |circuit: &mut Circuit, make: fn(&mut Circuit, &Word, &Word) -> Word| {
        let (a, b) = (x.word(circuit)?, y.word(circuit)?);
        Some(make(circuit, &a, &b).into())
    };
    match operator {
        Binary::Add => on_words(circuit, Circuit::add),
        Binary::Subtract => on_words(circuit, Circuit::subtract),
        Binary::BitAnd => on_words(circuit, |c, a, b| c.bitwise(a, b, Circuit::and)),
        Binary::BitOr => on_words(circuit, |c, a, b| c.bitwise(a, b, Circuit::or)),
        Binary::BitXor => on_words(circuit, |c, a, b| c.bitwise(a, b, Circuit::xor)),
        Binary::Min => on_words(circuit, |circuit, a, b| {
            let less = circuit.less(a, b);
            circuit.select(less, a, b)
        }),
        Binary::Max => on_words(circuit, |circuit, a, b| {
            let less = circuit.less(a, b);
            circuit.select(less, b, a)
        }),
        Binary::Multiply => product(circuit, x, y).map(Operand::from),
        Binary::Power => raised(circuit, x, y),
        Binary::Div | Binary::Mod => {
            if let (Binary::Mod, Operand::Power(power), Some(width)) = (operator, x, y.logarithm())
            {
                return Some(Operand::Power(wrapped(circuit, power, width)));
            }
            let a = x.word(circuit)?;
            floored(circuit, operator == Binary::Div, &a, y).map(Operand::from)
        }
        Binary::Quot | Binary::Rem => {
            let a = x.word(circuit)?;
            truncated(circuit, operator == Binary::Quot, &a, y).map(Operand::from)
        }
    }
}

pub fn compare(circuit: &mut Circuit, how: Comparison, x: &Operand, y: &Operand) -> Option<Bit> {
    let (a, b) = (x.word(circuit)?, y.word(circuit)?);
    Some(circuit.compare(how, &a, &b))
}

fn power_of_two(exponent: &Word) -> Power {
    Power {
        live: !exponent.sign,
        exponent: exponent.low(exponent.size()),
    }
}

/// The power modulo `2^width`, whose exponent needs few digits however wide it was.
fn wrapped(circuit: &mut Circuit, power: &Power, width: usize) -> Power {
    let exponent = Word::natural(power.exponent.clone());
    let fits = circuit.less(&exponent, &Word::constant(&width.into()));
    Power {
        live: circuit.and(power.live, fits),
        exponent: exponent.low(width.next_power_of_two().ilog2() as usize),
    }
}

fn scaled(circuit: &mut Circuit, a: &Word, by: &Power) -> Option<Word> {
    (by.exponent.len() <= LONGEST_AMOUNT).then(|| {
        let shifted = circuit.shift_left(a, &by.exponent);
        circuit.select(by.live, &shifted, &Word::ZERO)
    })
}

fn product(circuit: &mut Circuit, x: &Operand, y: &Operand) -> Option<Word> {
    let shift = [(x, y), (y, x)]
        .into_iter()
        .find_map(|(other, factor)| Some((other, factor.power()?)));
    if let Some((other, power)) = shift {
        let a = other.word(circuit)?;
        return scaled(circuit, &a, &power);
    }
    let (a, b) = (x.word(circuit)?, y.word(circuit)?);
    let (largest, first, second) = match (x, y) {
        (_, Operand::Exact(_)) => (LARGEST_MULTIPLE, &b, &a),
        (Operand::Exact(_), _) => (LARGEST_MULTIPLE, &a, &b),
        _ => (LARGEST_PRODUCT, &a, &b),
    };
    (a.size() * b.size() <= largest).then(|| circuit.multiply(first, second))
}

fn raised(circuit: &mut Circuit, x: &Operand, y: &Operand) -> Option<Operand> {
    match (x, y) {
        (_, Operand::Exact(exponent)) => {
            let times = exponent.to_u32().filter(|&n| n <= HIGHEST_EXPONENT)?;
            (0..times).try_fold(Operand::Exact(BigInt::ONE), |so_far, _| {
                product(circuit, x, &so_far).map(Operand::from)
            })
        }
        (Operand::Exact(base), _) if *base == 2.into() => {
            Some(Operand::Power(power_of_two(&y.word(circuit)?)))
        }
        _ => None,
    }
}

/// The `quotient`, or else the remainder. As in Coq, a zero divisor gives 0 and `a`.
fn floored(circuit: &mut Circuit, quotient: bool, a: &Word, y: &Operand) -> Option<Word> {
    match (quotient, y.power(), y.logarithm()) {
        (true, Some(power), _) => {
            let shifted = circuit.shift_right(a, &power.exponent);
            return Some(circuit.select(power.live, &shifted, &Word::ZERO));
        }
        (false, _, Some(width)) => return Some(Word::natural(a.low(width))),
        (false, Some(_), None) => {
            let b = y.word(circuit)?;
            let mask = circuit.add(&b, &Word::constant(&(-1).into()));
            return Some(circuit.bitwise(a, &mask, Circuit::and));
        }
        _ => {}
    }
    let b = y.word(circuit)?;
    if a.size() * b.size() > LARGEST_DIVISION {
        return None;
    }
    let (top, bottom) = (circuit.negate_if(b.sign, a), circuit.negate_if(b.sign, &b));
    let (whole, rest) = circuit.divide(&top, &bottom);
    let undefined = circuit.equal(&b, &Word::ZERO);
    Some(if quotient {
        circuit.select(undefined, &Word::ZERO, &whole)
    } else {
        let rest = circuit.negate_if(b.sign, &rest);
        circuit.select(undefined, a, &rest)
    })
}

fn truncated(circuit: &mut Circuit, quotient: bool, a: &Word, y: &Operand) -> Option<Word> {
    let top = circuit.negate_if(a.sign, a);
    let (negative, bottom) = match y {
        Operand::Power(_) => (Bit::FALSE, y.clone()),
        _ => {
            let b = y.word(circuit)?;
            (b.sign, circuit.negate_if(b.sign, &b).into())
        }
    };
    let result = floored(circuit, quotient, &top, &bottom)?;
    let sign = circuit.xor(a.sign, if quotient { negative } else { Bit::FALSE });
    Some(circuit.negate_if(sign, &result))
}

//! What variables hold. Copies share their contents, so remembering a state costs nothing.

use crate::ir::{Bound, Program, Symbol, Type, VariableId};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rpds::RedBlackTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A variable that was never assigned has no entry.
pub type State = RedBlackTreeMap<VariableId, Value>;

/// Says what each symbol holds.
pub trait Scope {
    fn get(&self, symbol: Symbol) -> Option<&Value>;
}

/// One state serves for every moment.
impl Scope for State {
    fn get(&self, symbol: Symbol) -> Option<&Value> {
        State::get(self, &symbol.variable)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Scalar(BigInt),
    Array(Array),
}

impl Value {
    /// What a variable holds before it is assigned: the value nearest to 0, in every cell.
    pub fn blank(ty: &Type) -> Value {
        let cell = ty.cell.range.clamp(BigInt::ZERO);
        if ty.rank() == 0 {
            Value::Scalar(cell)
        } else {
            Value::Array(Array::filled(cell))
        }
    }

    /// A scalar is read at no indices.
    pub fn cell(&self, indices: &[BigInt]) -> &BigInt {
        match self {
            Value::Scalar(value) => value,
            Value::Array(array) => array.cells.get(indices).unwrap_or(&array.others),
        }
    }

    pub fn store(&mut self, indices: Vec<BigInt>, value: BigInt) {
        match self {
            Value::Scalar(old) => *old = value,
            Value::Array(array) => array.store(indices, value),
        }
    }
}

/// Only the cells that differ from the others take room, so an array's size does not matter.
#[derive(Clone, Debug)]
pub struct Array {
    others: BigInt,
    cells: RedBlackTreeMap<Vec<BigInt>, BigInt>,
    /// Of `cells`, kept up to date so that hashing does not read them.
    digest: u64,
}

impl Array {
    pub fn filled(others: BigInt) -> Array {
        Array {
            others,
            cells: RedBlackTreeMap::new(),
            digest: 0,
        }
    }

    pub fn others(&self) -> &BigInt {
        &self.others
    }

    /// The indices of the cells that differ from the others, lowest first.
    pub fn exceptions(&self) -> impl Iterator<Item = &[BigInt]> {
        self.cells.keys().map(Vec::as_slice)
    }

    fn store(&mut self, indices: Vec<BigInt>, value: BigInt) {
        let digest = |value: &BigInt| {
            let mut hasher = DefaultHasher::new();
            (&indices, value).hash(&mut hasher);
            hasher.finish()
        };
        self.digest ^= self.cells.get(&indices).map_or(0, digest);
        if value == self.others {
            self.cells.remove_mut(&indices);
        } else {
            self.digest ^= digest(&value);
            self.cells.insert_mut(indices, value);
        }
    }
}

impl PartialEq for Array {
    fn eq(&self, other: &Array) -> bool {
        (&self.others, self.digest) == (&other.others, other.digest)
            && (self.cells.ptr_eq(&other.cells) || self.cells == other.cells)
    }
}

impl Eq for Array {}

impl Hash for Array {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.others, self.digest).hash(state);
    }
}

/// The integers from `first` to `last`.
#[derive(Clone, Debug)]
pub struct Extent {
    pub first: BigInt,
    pub last: BigInt,
}

impl Extent {
    pub fn len(&self) -> BigInt {
        (&self.last - &self.first + 1u8).max(BigInt::ZERO)
    }

    pub fn contains(&self, index: &BigInt) -> bool {
        self.first <= *index && *index <= self.last
    }

    pub fn indices(&self) -> impl Iterator<Item = BigInt> + use<> {
        let Extent { first, last } = self.clone();
        std::iter::successors(Some(first), |index| Some(index + 1u8))
            .take_while(move |index| *index <= last)
    }

    /// How many cells an array of these dimensions has, or else the largest number.
    pub fn volume(extents: &[Extent]) -> u64 {
        extents
            .iter()
            .map(Extent::len)
            .product::<BigInt>()
            .to_u64()
            .unwrap_or(u64::MAX)
    }
}

/// The bounds of an array's dimensions, where `held` gives the variables that hold some of them.
pub fn extents<'a>(
    program: &Program,
    ty: &Type,
    held: impl Fn(VariableId) -> Option<&'a Value>,
) -> Vec<Extent> {
    let limit = |bound: &Bound| match bound {
        Bound::Fixed(value) => value.clone(),
        Bound::Held(id) => held(*id).map_or_else(
            || program[*id].ty.cell.range.clamp(BigInt::ZERO),
            |v| v.cell(&[]).clone(),
        ),
    };
    ty.dimensions
        .iter()
        .map(|dimension| Extent {
            first: limit(&dimension.first),
            last: limit(&dimension.last),
        })
        .collect()
}

/// The indices of every cell, lowest first.
pub fn positions(extents: &[Extent]) -> impl Iterator<Item = Vec<BigInt>> {
    let first = (Extent::volume(extents) > 0)
        .then(|| extents.iter().map(|extent| extent.first.clone()).collect());
    std::iter::successors(first, move |indices: &Vec<BigInt>| {
        let turning = indices
            .iter()
            .zip(extents)
            .rposition(|(index, extent)| *index < extent.last)?;
        let restarted = extents[turning + 1..]
            .iter()
            .map(|extent| extent.first.clone());
        Some(
            indices[..turning]
                .iter()
                .cloned()
                .chain([&indices[turning] + 1u8])
                .chain(restarted)
                .collect(),
        )
    })
}

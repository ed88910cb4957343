//! The generator's model of Ada's subtypes, and the classes and paths by which rules speak of them.

use fastrand::Rng;

/// A place in a table of [`Types`].
pub type Id = usize;

/// The first and last position of a range.
pub type Ends = (i128, i128);

#[derive(Clone, PartialEq)]
pub enum Shape {
    Signed,
    Modular,
    Character,
    Enumeration(&'static [&'static str]),
    Big,
    Private,
    Array {
        indices: Vec<Id>,
        element: Id,
    },
    Record(Vec<Id>),
    /// A component of a record, which a rule draws as it draws a type.
    Field {
        record: Id,
        of: Id,
    },
}

#[derive(Clone)]
pub struct Type {
    pub name: String,
    pub shape: Shape,
    /// The first subtype of its type.
    pub base: Id,
    /// The first subtype of the type from which it is derived, or else `base`.
    pub root: Id,
    /// A scalar's range, or the bounds of each dimension. Unless the subtype is `static`, they are
    /// only what the writer aims at, so that lengths often match.
    pub ends: Vec<Ends>,
    /// The classes that its shape does not tell.
    pub tags: Vec<&'static str>,
}

#[derive(Clone, Default)]
pub struct Types(pub Vec<Type>);

impl std::ops::Index<Id> for Types {
    type Output = Type;

    fn index(&self, id: Id) -> &Type {
        &self.0[id]
    }
}

impl Types {
    pub fn add(&mut self, new: Type) -> Id {
        self.0.push(new);
        self.0.len() - 1
    }

    pub fn is(&self, id: Id, class: &str) -> bool {
        let Type { shape, ends, .. } = &self[id];
        let dimensions = self.indices(id).len();
        match class {
            "signed" => *shape == Shape::Signed,
            "modular" => *shape == Shape::Modular,
            "integer" => matches!(shape, Shape::Signed | Shape::Modular),
            "enumeration" => matches!(shape, Shape::Enumeration(_) | Shape::Character),
            "character" => *shape == Shape::Character,
            "discrete" => self.is(id, "integer") || self.is(id, "enumeration"),
            // A loop over it is short.
            "small" => self.is(id, "discrete") && ends[0].1 - ends[0].0 < 10,
            "big" => *shape == Shape::Big,
            "private" => *shape == Shape::Private,
            "array" => dimensions > 0,
            "vector" => dimensions == 1,
            "matrix" => dimensions == 2,
            "record" => matches!(shape, Shape::Record(_)),
            "field" => matches!(shape, Shape::Field { .. }),
            "definite" => dimensions == 0 || self.is(id, "constrained"),
            // Its type has a name for arrays of any bounds.
            "open" => !self.is(self[id].base, "definite"),
            "sized" => dimensions > 0 && !ends.is_empty(),
            "filled" => self.is(id, "sized") && ends.iter().all(|(low, high)| low <= high),
            _ => self[id].tags.contains(&class),
        }
    }

    pub fn indices(&self, id: Id) -> &[Id] {
        match &self[id].shape {
            Shape::Array { indices, .. } => indices,
            _ => &[],
        }
    }

    /// One step of a path such as `A.element.base`.
    pub fn follow(&mut self, id: Id, step: &str, random: &mut Rng) -> Option<Id> {
        let Type { base, root, .. } = self[id];
        match (step, &self[id].shape) {
            ("base", _) => Some(base),
            ("root", _) => Some(root),
            ("element", Shape::Array { element, .. }) => Some(*element),
            ("index", _) => self.indices(id).first().copied(),
            ("index2", _) => self.indices(id).get(1).copied(),
            ("record", Shape::Field { record, .. }) => Some(*record),
            ("type", Shape::Field { of, .. }) => Some(*of),
            // The index subtype, aiming at the array's bounds.
            ("within", Shape::Array { indices, .. }) => {
                let mut index = self[indices[0]].clone();
                if self.is(id, "filled") {
                    index.ends = vec![self[id].ends[0]];
                }
                Some(self.add(index))
            }
            // The array type, aiming at one element fewer.
            ("shorter", Shape::Array { .. }) => {
                let ends = match self[id].ends[..] {
                    [(low, high)] if low >= high => return None,
                    [(low, high)] if random.bool() => vec![(low + 1, high)],
                    [(low, high)] => vec![(low, high - 1)],
                    _ => vec![],
                };
                Some(self.add(Type {
                    ends,
                    ..self[base].clone()
                }))
            }
            _ => None,
        }
    }

    /// The value at a position of a discrete type, for a source file, which is to be ASCII.
    pub fn literal(&self, id: Id, position: i128) -> String {
        match self.image(id, position) {
            image if image.is_ascii() => image,
            _ => format!("Character'Val({position})"),
        }
    }

    /// The value at a position of a discrete type, as `run` prints it.
    pub fn image(&self, id: Id, position: i128) -> String {
        match self[id].shape {
            Shape::Enumeration(literals) => literals[position as usize].to_owned(),
            Shape::Character if matches!(position, 32..=126 | 161..=172 | 174..) => {
                format!("'{}'", position as u8 as char)
            }
            Shape::Character => format!("Character'Val({position})"),
            _ => position.to_string(),
        }
    }

    /// A position in a discrete subtype. If `wild`, it is mostly at an edge, and else near 2.
    pub fn draw(&self, id: Id, wild: bool, random: &mut Rng) -> i128 {
        let (low, high) = self[id].ends[0];
        let position = match random.u8(..8) {
            _ if !wild && self[id].shape == Shape::Character => random.i128(97..103),
            _ if !wild && self.is(id, "small") => random.i128(low..=high),
            _ if !wild => random.i128(1..=4),
            0 | 1 => low,
            2 | 3 => high,
            4 => [low + 1, high - 1, high / 2 + 1][random.usize(..3)],
            5 => random.i128(low..=high),
            _ => random.i128(-2..=1),
        };
        position.clamp(low, high)
    }
}

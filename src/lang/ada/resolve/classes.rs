//! The classes of types.

/// What a type is at some place. This settles its literals and predefined operators.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Signed,
    Modular,
    Boolean,
    Character,
    Enumeration,
    Array,
    Record,
    /// A partial view, or a type that has none of our literals, such as an access type.
    Opaque,
    /// It may be any type, even one that we know by another name.
    Unknown,
}

impl Class {
    pub fn is_integer(self) -> bool {
        matches!(self, Class::Signed | Class::Modular)
    }

    pub fn is_discrete(self) -> bool {
        self.is_integer() || matches!(self, Class::Boolean | Class::Character | Class::Enumeration)
    }
}

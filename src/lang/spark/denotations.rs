//! What each name in a SPARK program was taken to denote, so that a compiler can be asked too.

use super::files::dotted;
use crate::lang::ada::syntax::{Declaration, Unit};
use crate::lang::ada::typed::{Origin, Reference};
use crate::source::{FileId, Span};

#[derive(Debug)]
pub struct Denotations {
    /// The user's files. Any other file is built in.
    pub files: Vec<UnitFile>,
    pub names: Vec<Denotation>,
}

#[derive(Debug)]
pub struct UnitFile {
    pub file: FileId,
    /// As in `Parent.Child`.
    pub unit: String,
    pub is_body: bool,
    /// Whether it is a half of the input, of which every name is resolved unless it is in `unread`.
    pub is_own: bool,
    /// See [`Unit::unread`].
    pub unread: Vec<Span>,
}

/// A use of a name or an operator.
#[derive(Clone, Copy, Debug)]
pub struct Denotation {
    pub at: Span,
    /// None for what `Standard` declares, and for a predefined operator.
    pub declared: Option<Span>,
}

impl Denotations {
    pub(super) fn new(units: &[(Unit, Origin)], references: &[Reference]) -> Denotations {
        let has_file = |(unit, origin): &&(Unit, Origin)| {
            *origin != Origin::BuiltIn && !matches!(unit.declaration, Declaration::Unsupported(..))
        };
        let file = |(unit, origin): &(Unit, Origin)| UnitFile {
            file: unit.path[0].span.file,
            unit: dotted(&unit.path),
            is_body: unit.is_body(),
            is_own: *origin == Origin::Own,
            unread: unit.unread.clone(),
        };
        let name = |&Reference { at, declared, .. }| Denotation { at, declared };
        Denotations {
            files: units.iter().filter(has_file).map(file).collect(),
            names: references.iter().map(name).collect(),
        }
    }
}

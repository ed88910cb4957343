//! Whole files.

use super::{Body, Contract, Declaration, Name, Part, Statement, Use};
use crate::source::Span;

/// One SPARK file.
#[derive(Debug)]
pub struct Unit {
    /// The unit's full name, outermost parent first.
    pub path: Vec<Name>,
    pub is_private: bool,
    /// Whether it starts with `separate (Parent)`. Its declaration is then `Refused`.
    pub is_subunit: bool,
    /// Whether some of its bodies are `separate`.
    pub has_subunits: bool,
    pub withs: Vec<With>,
    pub uses: Vec<Use>,
    pub declaration: Declaration,
    /// The text that either we or a compiler do not read: hidden bodies, what is ignored, and
    /// annotations.
    pub unread: Vec<Span>,
    pub ghosts: Ghosts,
}

#[derive(Debug, Default)]
pub struct Ghosts {
    /// Of the declarations that say `Ghost`.
    pub names: Vec<Span>,
    /// Whether a policy in the file turns ghost code off.
    pub are_ignored: bool,
}

#[derive(Clone, Debug)]
pub struct With {
    pub path: Vec<Name>,
    /// Such a unit is not loaded for this clause.
    pub is_limited: bool,
}

impl Unit {
    pub fn is_body(&self) -> bool {
        match self.declaration.unrefused() {
            Declaration::Package(package) => package.part == Part::Body,
            Declaration::Subprogram(subprogram) => {
                !matches!(subprogram.body, Body::Absent | Body::Renames)
            }
            Declaration::ConcurrentBody => true,
            _ => false,
        }
    }

    /// The full names of its ancestors, of the units that it `with`s in full, and of theirs.
    pub fn needs(&self) -> impl Iterator<Item = &[Name]> {
        let withs = self.withs.iter().filter(|with| !with.is_limited);
        std::iter::once(&self.path[..self.path.len() - 1])
            .chain(withs.map(|with| with.path.as_slice()))
            .flat_map(|path| (1..=path.len()).map(|length| &path[..length]))
    }
}

/// An mSPARK file.
#[derive(Debug)]
pub struct Program {
    pub declarations: Vec<Declaration>,
    pub execute: Option<(Span, Contract, Vec<Statement>)>,
}

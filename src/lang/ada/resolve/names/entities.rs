//! What a name can be declared as.

use super::places::{Point, RegionId, View};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::Refusal;
use crate::lang::ada::syntax::{Mode, Name, Package};
use crate::lang::ada::typed::{Expression, ObjectId, StateId, SubprogramId, TypeId, UnitId};
use crate::lang::shared::Checked;
use crate::source::Span;
use num_bigint::BigInt;
use std::rc::Rc;

pub struct Declared {
    /// An inherited operation has the name of its original.
    pub name: Name,
    pub entity: Entity,
    pub at: Point,
    pub is_overloadable: bool,
    /// Of what is overloadable, if all its types are known.
    pub profile: Option<Profile>,
    pub is_inherited: bool,
}

/// The families of the parameters and of the result, which tell overloads apart.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Profile {
    pub parameters: Vec<TypeId>,
    pub result: Option<TypeId>,
}

#[derive(Clone)]
pub enum Entity {
    /// Also one outside the subset, since profiles need it.
    Type(TypeId),
    Object(ObjectId),
    /// A named number, or a constant of `ASCII`.
    Number(TypeId, BigInt),
    Literal(TypeId, usize),
    Callable(Rc<Callable>),
    Package(RegionId),
    /// The name of a block or a loop.
    Label(RegionId),
    Generic(Rc<Generic>),
    State(Checked<StateId>),
    /// What `Standard` declares outside the subset, with what to call it. Each use has its own
    /// error.
    Outside(&'static str, Class),
    /// Whatever else is outside the subset, or wrong.
    Refused(Refusal),
}

/// A subprogram as its callers see it.
#[derive(Clone)]
pub struct Callable {
    pub parameters: Vec<Parameter>,
    pub result: Option<TypeId>,
    /// Whether its parameters are unknown, as an instance's are, so that any arguments may fit.
    pub takes_anything: bool,
    /// What has the body.
    pub target: Checked<SubprogramId>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Name,
    pub mode: Mode,
    pub ty: TypeId,
    pub default: Option<Checked<Rc<DefaultValue>>>,
}

/// The default of a parameter or a component, converted to its subtype.
pub struct DefaultValue {
    pub value: Expression,
    /// How many nodes each copy of it adds to the tree.
    pub size: usize,
}

/// A generic package whose formals are types.
pub struct Generic {
    pub formals: Vec<Name>,
    pub package: Package,
    pub view: View,
    pub unit: UnitId,
}

impl Declared {
    /// Whether the inner of two declarations of one name surely hides the outer (RM 8.3(8)).
    pub fn is_homograph(&self, other: &Declared) -> bool {
        let both_overload = self.is_overloadable && other.is_overloadable;
        !both_overload || (self.profile.is_some() && self.profile == other.profile)
    }

    pub fn callable(&self) -> Option<&Rc<Callable>> {
        match &self.entity {
            Entity::Callable(callable) => Some(callable),
            _ => None,
        }
    }

    pub fn is_state(&self) -> bool {
        matches!(self.entity, Entity::State(_))
    }

    pub fn is_refused(&self) -> bool {
        matches!(self.entity, Entity::Refused(_))
    }

    /// None if it is predefined.
    pub fn source(&self) -> Option<Span> {
        Some(self.name.span).filter(|span| *span != Span::default())
    }
}

impl Profile {
    pub fn families(&self) -> impl Iterator<Item = TypeId> {
        self.parameters.iter().copied().chain(self.result)
    }
}

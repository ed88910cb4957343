//! Declarations of types and objects.

use super::{Expression, Name};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Type {
    pub name: Name,
    pub definition: Definition,
    /// Whether it says `limited` or `synchronized`.
    pub is_limited: bool,
    /// Whether it says `tagged`, or is an extension or an interface.
    pub is_tagged: bool,
    pub layout: Layout,
}

/// What is said of a subtype's representation. It has no meaning, but GNAT has faults with some.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// Whether a clause gives the codes of its literals.
    pub has_codes: bool,
    /// Its `Size` or `Object_Size` in bits, or 0 if that is no literal.
    pub size: Option<u32>,
    /// Whether it has `Pack` or a `Component_Size`.
    pub is_packed: bool,
}

impl Type {
    /// Neither limited nor tagged.
    pub fn plain(name: Name, definition: Definition) -> Type {
        Type {
            name,
            definition,
            is_limited: false,
            is_tagged: false,
            layout: Layout::default(),
        }
    }
}

/// In a generic's formal `range <>` or `mod <>`, the expression is `Default`.
#[derive(Clone, Debug)]
pub enum Definition {
    Range(Expression),
    Modular(Expression),
    /// Identifiers and character literals.
    Enumeration(Vec<Name>),
    Array(Array),
    /// Without its variant part.
    Record(Vec<Object>),
    Derived(Expression),
    Private,
    /// `(<>)`, of a generic's formal.
    Discrete,
    Float,
    Fixed,
    Access,
    /// The parent and then the interfaces, and the new components unless they are private.
    Extension(Vec<Expression>, Option<Vec<Object>>),
    /// With the interfaces from which it derives.
    Interface(Vec<Expression>),
    /// With the interfaces that it implements.
    Task(Vec<Expression>),
    Protected(Vec<Expression>),
    Incomplete,
}

#[derive(Clone, Debug)]
pub struct Array {
    pub indices: Vec<Expression>,
    pub constrained: bool,
    pub component: Expression,
}

/// Variables, constants, named numbers, parameters or record components.
#[derive(Clone, Debug)]
pub struct Object {
    pub names: Vec<Name>,
    pub mode: Mode,
    pub ty: ObjectType,
    pub initial: Option<Expression>,
    /// The abstract state that its `Part_Of` names.
    pub part_of: Option<Expression>,
    /// Where its `Export` stands. One that is local to a subprogram is also `Refused`.
    pub exported: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum ObjectType {
    Named(Expression),
    Anonymous(Array),
    Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Variable,
    Constant,
    In,
    Out,
    InOut,
}

impl Mode {
    /// The mode that these keywords spell, if any.
    pub fn of(has_in: bool, has_out: bool, constant: bool) -> Option<Mode> {
        match (has_in, has_out) {
            (true, true) => Some(Mode::InOut),
            (true, false) => Some(Mode::In),
            (false, true) => Some(Mode::Out),
            (false, false) => constant.then_some(Mode::Constant),
        }
    }
}

//! Declarations, with what their aspects, pragmas and annotations say of them.

use super::{Association, Block, Expression, Layout, Mode, Name, Object, Statement, Type, Variant};
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Declaration {
    Type(Box<Type>),
    Subtype(Name, Expression, Layout),
    Object(Object),
    /// Of an object, with its subtype mark if it has one.
    Renaming(Name, Option<Expression>, Expression),
    PackageRenaming(Name, Expression),
    GenericRenaming(Name),
    /// New exceptions, or the renaming of one.
    Exception(Vec<Name>),
    Subprogram(Box<Subprogram>),
    Package(Box<Package>),
    /// Its formals, and the package or subprogram. A formal package is an `Instance`.
    Generic(Vec<Declaration>, Box<Declaration>),
    Instance(Instance),
    /// The body of a task or a protected unit. It declares no new name.
    ConcurrentBody,
    Use(Use),
    /// An assertion among declarations.
    Statement(Statement),
    /// What is outside the subset, where, and the declaration that this spoils, which is never
    /// `Refused` itself. The cause may be a later pragma or clause, such as `pragma Volatile (X)`.
    Refused(String, Span, Box<Declaration>),
    /// Names of which nothing is known, such as a predefined unit that is not built in. With no
    /// names, it is a pragma that may change the meaning of anything round it.
    Unsupported(Vec<Name>, String, Span),
}

impl Declaration {
    /// Those that it declares, without the literals of an enumeration.
    pub fn names(&self) -> &[Name] {
        use std::slice::from_ref;
        match self {
            Declaration::Type(ty) => from_ref(&ty.name),
            Declaration::Subprogram(subprogram) => from_ref(&subprogram.name),
            Declaration::Package(package) => from_ref(&package.name),
            Declaration::Subtype(name, ..)
            | Declaration::Renaming(name, ..)
            | Declaration::PackageRenaming(name, _)
            | Declaration::GenericRenaming(name)
            | Declaration::Instance(Instance { name, .. }) => from_ref(name),
            Declaration::Object(Object { names, .. })
            | Declaration::Exception(names)
            | Declaration::Unsupported(names, ..) => names,
            Declaration::Generic(_, inner) | Declaration::Refused(_, _, inner) => inner.names(),
            Declaration::ConcurrentBody | Declaration::Use(_) | Declaration::Statement(_) => &[],
        }
    }

    /// Itself, or what it wraps if it is `Refused`.
    pub fn unrefused(&self) -> &Declaration {
        match self {
            Declaration::Refused(_, _, inner) => inner,
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitKind {
    Package,
    Procedure,
    Function,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub kind: UnitKind,
    pub name: Name,
    pub generic: Expression,
    pub actuals: Vec<Association>,
}

#[derive(Clone, Debug)]
pub struct Use {
    pub kind: UseKind,
    pub name: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UseKind {
    Package,
    Type,
    AllType,
}

#[derive(Clone, Debug)]
pub struct Subprogram {
    pub name: Name,
    pub parameters: Vec<Object>,
    pub result: Option<Expression>,
    pub contract: Contract,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// It may follow.
    Absent,
    /// Imported, with `SPARK_Mode => Off`, or a block in a unit that is only needed.
    Hidden,
    /// A stub.
    Separate,
    Abstract,
    Renames,
    Block(Block),
    Expression(Expression),
    Logic(Expression),
}

#[derive(Clone, Debug, Default)]
pub struct Contract {
    pub pre: Vec<Expression>,
    /// With `Refined_Post`.
    pub post: Vec<Expression>,
    /// The `M` of `--# return M => …`.
    pub result_name: Option<Name>,
    pub cases: Vec<Association>,
    /// `Global` or `--# global`. On a body with a separate declaration, the latter refines.
    pub globals: Option<Vec<(Mode, Expression)>>,
    pub refined_globals: Option<Vec<(Mode, Expression)>>,
    pub variant: Option<Variant>,
    /// Whether there is a `Depends` or a `derives`.
    pub depends: bool,
    /// Where a convention of another language is given to a subprogram that is not imported.
    pub foreign_convention: Option<Span>,
}

impl Contract {
    /// Whether it tells a caller nothing.
    pub fn is_empty(&self) -> bool {
        let claims_nothing = self.pre.is_empty() && self.post.is_empty() && self.cases.is_empty();
        claims_nothing && self.globals.is_none() && self.refined_globals.is_none() && !self.depends
    }
}

#[derive(Clone, Debug)]
pub struct Package {
    pub name: Name,
    pub part: Part,
    pub block: Block,
    /// How many of its declarations precede `private`.
    pub visible: usize,
    /// From `Abstract_State` or `--# own` on a specification.
    pub states: Vec<State>,
    /// From `Refined_State` or `--# own S is …` on a body.
    pub refinements: Vec<Refinement>,
    /// What `Initializes` or `--# initializes` lists, without the inputs.
    pub initializes: Option<Vec<Expression>>,
    pub initial_condition: Option<Expression>,
    pub elaborate_body: bool,
    /// Where a body says `SPARK_Mode => Off`, `--# hide` or `separate`. It then has no refinements
    /// and its block is a stand-in: empty if its elaboration can do nothing, and else the call of
    /// a procedure `Package_Body` that has no body.
    pub hidden: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Specification,
    Body,
}

/// A name for hidden variables.
#[derive(Clone, Debug)]
pub struct State {
    pub name: Name,
    pub part_of: Option<Expression>,
    /// What puts it outside the subset, such as the option `External`.
    pub refused: Option<(String, Span)>,
}

#[derive(Clone, Debug)]
pub struct Refinement {
    pub state: Name,
    /// They are declared later, in the body.
    pub constituents: Vec<Expression>,
}

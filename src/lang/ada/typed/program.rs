//! A whole typed program: its units, and the tables of what they declare.

use super::expression::Expression;
use super::ids::{ObjectId, PackageId, StateId, SubprogramId, UnitId};
use super::statement::{Block, Variant};
use super::types::{TypeId, Types};
use crate::lang::ada::syntax::{Layout, Mode, Name};
use crate::source::Span;
use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Mspark,
    Spark,
}

#[derive(Debug)]
pub struct Tree {
    pub dialect: Dialect,
    pub types: Types,
    pub objects: Vec<Object>,
    /// Without inherited operations and those whose profile is outside the subset.
    pub subprograms: Vec<Subprogram>,
    pub packages: Vec<Package>,
    pub states: Vec<State>,
    /// One for each file, each after those that it needs. mSPARK has one.
    pub units: Vec<Unit>,
    /// The `execute` of mSPARK, named `main`, which no statement introduces. It runs after the
    /// unit's elaboration, and yet its precondition and `'Old` are of the state before. So there
    /// each global that has an initial value is replaced by that expression, unconverted.
    pub main: Option<SubprogramId>,
    /// Whether the body of another unit can call ours, and so write our variables.
    pub called_back: bool,
    /// Where the names of other units' variables and states stand, if the body of their package was
    /// found and plainly gives them no value.
    pub left_unset: BTreeSet<Span>,
    /// Where the names of ghost declarations stand, if a policy in the input turns ghost code off.
    pub ignored_ghosts: BTreeSet<Span>,
    /// The subtypes of whose representation something is said.
    pub layouts: Vec<(TypeId, Layout)>,
    /// What each name and operator in the source denotes.
    pub references: Vec<Reference>,
}

macro_rules! tables {
    ($($id:ident: $table:ident of $entry:ty),*) => {$(
        impl Index<$id> for Tree {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.0]
            }
        }

        impl IndexMut<$id> for Tree {
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$table[id.0]
            }
        }
    )*};
}

tables!(
    ObjectId: objects of Object,
    SubprogramId: subprograms of Subprogram,
    PackageId: packages of Package,
    StateId: states of State,
    UnitId: units of Unit
);

#[derive(Debug)]
pub struct Unit {
    /// The last part of its full name.
    pub name: Name,
    pub origin: Origin,
    /// What is refused in another unit is left out.
    pub elaboration: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// One half of the unit that is to be certified.
    Own,
    /// Another unit, of which only declarations and expression functions are read.
    Needed,
    /// A predefined unit, or an instance of one of its generics.
    BuiltIn,
}

/// Where something is declared.
#[derive(Clone, Copy, Debug)]
pub struct Home {
    /// What an instance of a predefined generic declares belongs to the generic's unit.
    pub unit: UnitId,
    /// The innermost one round it. It is none at the library level, and for mSPARK's globals.
    pub subprogram: Option<SubprogramId>,
    /// The package whose specification or body directly holds it.
    pub package: Option<PackageId>,
    pub part: Visibility,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// In a package's visible part, or a library unit.
    Visible,
    Private,
    /// In the body of a package or a subprogram.
    Body,
}

#[derive(Debug)]
pub struct Object {
    pub name: Name,
    pub ty: TypeId,
    pub kind: ObjectKind,
    pub home: Home,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectKind {
    Variable,
    Constant,
    /// A global of mSPARK that is marked `in` or `in out`. It starts with any value.
    Input(Mode),
    /// A declaration and its body share their parameters.
    Parameter(Mode),
    /// What a function returns. It has the function's name.
    Result,
    /// By a `Rename`, or by an iteration over elements.
    Renaming,
    /// Of a loop, a quantifier or an aggregate.
    Counter,
}

#[derive(Debug)]
pub struct Subprogram {
    /// As its first declaration spells and places it.
    pub name: Name,
    pub home: Home,
    pub parameters: Vec<ObjectId>,
    pub result: Option<ObjectId>,
    pub contract: Contract,
    /// What a body that has a separate declaration adds, such as `Refined_Post`.
    pub refinement: Contract,
    pub body: Body,
}

#[derive(Debug)]
pub enum Body {
    /// Not given. It has the variables that the regions round it declare, which it could name.
    Missing(Vec<ObjectId>),
    /// As a `Block` statement holds it.
    Block(Block),
    /// Of an expression function, converted to its result subtype.
    Expression(Expression),
    /// The same, of a logic function of mSPARK.
    Logic(Expression),
}

#[derive(Debug, Default)]
pub struct Contract {
    pub pre: Vec<Expression>,
    pub post: Vec<Expression>,
    pub cases: Vec<Case>,
    pub variant: Option<Variant>,
    pub globals: Option<Vec<Global>>,
    /// Whether there is a `Depends` or a `derives`.
    pub depends: bool,
    /// The prefixes of `'Old`, which Ada evaluates on entry. A pass adds them.
    pub on_entry: Vec<Expression>,
}

/// One of the `Contract_Cases`.
#[derive(Debug)]
pub struct Case {
    /// None for `others`, which is the last.
    pub guard: Option<Expression>,
    /// Of the guard.
    pub span: Span,
    pub consequence: Expression,
    /// The prefixes of the consequence's `'Old`, which are evaluated only if the guard holds.
    pub on_entry: Vec<Expression>,
}

#[derive(Debug)]
pub struct Global {
    pub item: Item,
    /// `Proof_In` is `In`, and mSPARK's `global` is `InOut`.
    pub mode: Mode,
    pub span: Span,
}

/// What a contract about data flow can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    Object(ObjectId),
    State(StateId),
}

#[derive(Debug)]
pub struct Package {
    pub name: Name,
    pub home: Home,
    pub body: PackageBody,
    /// Where the statements of its body stand, if it has any.
    pub statements: Option<Span>,
    /// What its `Initializes` lists, if it has one.
    pub initializes: Option<Vec<(Item, Span)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PackageBody {
    /// The tree holds its elaboration, or the specification allows no body.
    Known,
    /// It is hidden, separate or in another unit, or was not found.
    Unknown,
}

/// An abstract state.
#[derive(Debug)]
pub struct State {
    pub name: Name,
    pub package: PackageId,
    /// Those that `Part_Of` and the refinement name, as far as they can be seen.
    pub constituents: Vec<Item>,
    /// Whether the refinement was seen.
    pub is_refined: bool,
}

/// A use of a name or an operator.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// Of the identifier or the operator's sign alone.
    pub at: Span,
    /// The name in the first declaration, and for an inherited operation in that of the original.
    /// None for what `Standard` declares, and for a predefined operator.
    pub declared: Option<Span>,
}

impl Tree {
    pub fn new(dialect: Dialect) -> Tree {
        Tree {
            dialect,
            types: Types::new(),
            objects: Vec::new(),
            subprograms: Vec::new(),
            packages: Vec::new(),
            states: Vec::new(),
            units: Vec::new(),
            main: None,
            called_back: false,
            left_unset: BTreeSet::new(),
            ignored_ghosts: BTreeSet::new(),
            layouts: Vec::new(),
            references: Vec::new(),
        }
    }

    pub fn note_layout(&mut self, ty: TypeId, layout: Layout) {
        if layout != Layout::default() {
            self.layouts.push((ty, layout));
        }
    }

    pub fn is_spark(&self) -> bool {
        self.dialect == Dialect::Spark
    }

    /// Whether what is declared there is to be certified.
    pub fn is_own(&self, home: Home) -> bool {
        self[home.unit].origin == Origin::Own
    }

    pub fn subprogram_ids(&self) -> impl Iterator<Item = SubprogramId> + use<> {
        (0..self.subprograms.len()).map(SubprogramId)
    }

    /// The mode of a parameter.
    pub fn mode(&self, parameter: ObjectId) -> Mode {
        match self[parameter].kind {
            ObjectKind::Parameter(mode) => mode,
            _ => Mode::Variable,
        }
    }
}

impl Subprogram {
    pub fn contracts(&self) -> [&Contract; 2] {
        [&self.contract, &self.refinement]
    }
}

impl Contract {
    /// Whether it tells a caller nothing.
    pub fn is_empty(&self) -> bool {
        let claims_nothing = self.pre.is_empty() && self.post.is_empty() && self.cases.is_empty();
        claims_nothing && self.globals.is_none() && !self.depends
    }
}

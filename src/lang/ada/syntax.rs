//! The syntax tree of mSPARK and SPARK.

use crate::ir::{Comparison, Quantifier};
use crate::source::Span;
use num_bigint::BigInt;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// Names that differ only in case are the same.
    pub fn key(&self) -> String {
        self.text.to_lowercase()
    }

    pub fn is(&self, other: &str) -> bool {
        if self.text.is_ascii() {
            self.text.eq_ignore_ascii_case(other)
        } else {
            self.key() == other.to_lowercase()
        }
    }
}

/// Ada's grammar cannot tell values, ranges and subtypes apart, so all three are expressions.
#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Box<ExpressionKind>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Number(BigInt),
    Character(char),
    String(String),
    Name(Name),
    Selected(Expression, Name),
    /// A call, an element, a slice, a conversion, an index constraint or an attribute's arguments.
    Apply(Expression, Vec<Association>),
    Attribute(Expression, Name),
    Qualified(Expression, Expression),
    Bracketed(Expression),
    Unary(Prefix, Expression),
    Binary(Operator, Expression, Expression),
    /// `X in A | B`
    Member(Expression, Vec<Expression>),
    If(Vec<(Expression, Expression)>, Option<Expression>),
    Case(Expression, Vec<Association>),
    Quantified(Quantifier, Iteration, Expression),
    /// Over all integers.
    Unbounded(Quantifier, Name, Expression),
    Aggregate(Vec<Association>),
    Delta(Expression, Vec<Association>),
    Range(Expression, Expression),
    /// `T range R`
    Constrained(Expression, Expression),
    Others,
    /// As in `Global => null`.
    Null,
    /// `<>` in an aggregate.
    Default,
    /// Legal Ada that is outside the subset, as in "an allocator".
    Unsupported(String),
}

impl Expression {
    pub fn new(kind: ExpressionKind, span: Span) -> Expression {
        Expression {
            kind: Box::new(kind),
            span,
        }
    }

    pub fn named(name: Name) -> Expression {
        let span = name.span;
        Expression::new(ExpressionKind::Name(name), span)
    }

    pub fn as_name(&self) -> Option<&Name> {
        match &*self.kind {
            ExpressionKind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_others(&self) -> bool {
        matches!(*self.kind, ExpressionKind::Others)
    }

    /// The plain names in it, apart from those that select a component or an attribute.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        let mut pending = vec![self];
        let all = std::iter::from_fn(move || {
            pending
                .pop()
                .inspect(|expression| pending.extend(expression.parts()))
        });
        all.filter_map(Expression::as_name)
    }

    fn parts(&self) -> Vec<&Expression> {
        use ExpressionKind::*;
        fn listed(associations: &[Association]) -> impl Iterator<Item = &Expression> {
            associations
                .iter()
                .flat_map(|association| association.choices.iter().chain([&association.value]))
        }
        match &*self.kind {
            Number(_) | Character(_) | String(_) | Name(_) | Others | Null | Default
            | Unsupported(_) => Vec::new(),
            Selected(only, _)
            | Attribute(only, _)
            | Bracketed(only)
            | Unary(_, only)
            | Unbounded(_, _, only) => {
                vec![only]
            }
            Qualified(a, b) | Binary(_, a, b) | Range(a, b) | Constrained(a, b) => vec![a, b],
            Quantified(_, iteration, body) => vec![&iteration.domain, body],
            Apply(first, rest) | Case(first, rest) | Delta(first, rest) => {
                listed(rest).chain([first]).collect()
            }
            Aggregate(parts) => listed(parts).collect(),
            Member(tested, choices) => choices.iter().chain([tested]).collect(),
            If(arms, otherwise) => arms
                .iter()
                .flat_map(|(test, value)| [test, value])
                .chain(otherwise)
                .collect(),
        }
    }

    pub fn unbracketed(&self) -> &Expression {
        match &*self.kind {
            ExpressionKind::Bracketed(inner) => inner.unbracketed(),
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Abs,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(crate::ir::Binary),
    Compare(Comparison),
    Concatenate,
    And,
    Or,
    Xor,
    AndThen,
    OrElse,
    Implies,
    Iff,
}

/// `A | B => Value`, `for I in R => Value`, or a value alone.
#[derive(Clone, Debug)]
pub struct Association {
    pub index: Option<Name>,
    pub choices: Vec<Expression>,
    pub value: Expression,
}

impl From<Expression> for Association {
    fn from(value: Expression) -> Self {
        Association {
            index: None,
            choices: Vec::new(),
            value,
        }
    }
}

/// `I in reverse R` or `E of A`
#[derive(Clone, Debug)]
pub struct Iteration {
    pub variable: Name,
    pub over_elements: bool,
    pub reverse: bool,
    pub domain: Expression,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Null,
    Assign(Expression, Expression),
    Call(Expression),
    Assert(Expression),
    Assume(Expression),
    Cut(Expression),
    /// Holds where it stands in the enclosing loop.
    Claim(Claim),
    Havoc(Expression),
    Return(Option<Expression>),
    Exit {
        name: Option<Name>,
        when: Option<Expression>,
    },
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    Case(Expression, Vec<(Vec<Expression>, Vec<Statement>)>),
    Loop(Loop),
    Block(Option<Name>, Block),
    Unsupported(String),
}

#[derive(Debug)]
pub struct Loop {
    pub name: Option<Name>,
    pub scheme: Scheme,
    /// Those that hold at the head, before the test.
    pub claims: Vec<Claim>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub enum Scheme {
    Always,
    While(Expression),
    /// `while I <= N (I < N)` is an invariant and a test if `N` is a scalar, and else a test alone.
    WhileOrInvariant {
        whole: Expression,
        last: Expression,
        invariant: Expression,
        test: Expression,
    },
    For(Iteration),
}

#[derive(Debug)]
pub enum Claim {
    Invariant(Expression),
    Variant(Variant),
}

#[derive(Debug)]
pub struct Variant {
    pub measures: Vec<(Direction, Expression)>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Down to zero.
    Falls,
    /// Towards the limit of the base type.
    Decreases,
    Increases,
}

#[derive(Debug, Default)]
pub struct Block {
    pub declarations: Vec<Declaration>,
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub enum Declaration {
    Type(Name, Definition),
    Subtype(Name, Expression),
    Object(Object),
    /// Of an object or a package.
    Renaming(Name, Expression),
    Subprogram(Box<Subprogram>),
    Package(Package),
    /// A generic package and its one actual type.
    Instance(Name, Expression, Expression),
    Use(Expression),
    /// An assertion among declarations.
    Statement(Statement),
    /// Names that stand for something outside the subset. With no names, it may change what other names mean.
    Unsupported(Vec<Name>, String, Span),
}

impl Declaration {
    /// Those of a program unit.
    pub fn names(self) -> Vec<Name> {
        match self {
            Declaration::Subprogram(subprogram) => vec![subprogram.name],
            Declaration::Package(Package { name, .. }) | Declaration::Renaming(name, _) => {
                vec![name]
            }
            Declaration::Unsupported(names, ..) => names,
            _ => Vec::new(),
        }
    }
}

#[derive(Debug)]
pub enum Definition {
    Range(Expression),
    Modular(Expression),
    Enumeration(Vec<Name>),
    Array(Array),
    Record(Vec<Object>),
    Derived(Expression),
    Private,
}

#[derive(Debug)]
pub struct Array {
    pub indices: Vec<Expression>,
    pub constrained: bool,
    pub component: Expression,
}

/// Variables, constants, named numbers, parameters or record components.
#[derive(Debug)]
pub struct Object {
    pub names: Vec<Name>,
    pub mode: Mode,
    pub ty: ObjectType,
    pub initial: Option<Expression>,
}

#[derive(Debug)]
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

#[derive(Debug)]
pub struct Subprogram {
    pub name: Name,
    pub parameters: Vec<Object>,
    pub result: Option<Expression>,
    pub contract: Contract,
    pub body: Body,
}

#[derive(Debug)]
pub enum Body {
    /// It may follow.
    Absent,
    /// Imported, or with `SPARK_Mode => Off`.
    Hidden,
    Block(Block),
    Expression(Expression),
    Logic(Expression),
}

#[derive(Debug, Default)]
pub struct Contract {
    pub pre: Vec<Expression>,
    pub post: Vec<Expression>,
    /// The `M` of `--# return M => …`.
    pub result_name: Option<Name>,
    pub cases: Vec<Association>,
    pub globals: Option<Vec<(Mode, Expression)>>,
    pub variant: Option<Variant>,
    /// Whether there is a `Depends` or a `derives`.
    pub depends: bool,
}

impl Contract {
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let cases = self
            .cases
            .iter()
            .flat_map(|case| case.choices.iter().chain([&case.value]));
        let measures = self
            .variant
            .iter()
            .flat_map(|variant| &variant.measures)
            .map(|(_, measure)| measure);
        self.pre
            .iter()
            .chain(&self.post)
            .chain(cases)
            .chain(measures)
    }

    pub fn is_empty(&self) -> bool {
        let says_nothing = self.pre.is_empty() && self.post.is_empty() && self.cases.is_empty();
        says_nothing && self.globals.is_none() && !self.depends
    }
}

#[derive(Debug)]
pub struct Package {
    pub name: Name,
    pub part: Part,
    pub block: Block,
    /// How many of its declarations precede `private`.
    pub visible: usize,
    /// Names for its hidden variables.
    pub states: Vec<Name>,
    pub initial_condition: Option<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Specification,
    Body,
    /// Only the built-in units have these. Its one formal type is `Int`.
    Generic,
}

/// One SPARK file.
#[derive(Debug)]
pub struct Unit {
    /// The unit's full name, outermost parent first.
    pub path: Vec<Name>,
    pub is_private: bool,
    /// Whether some of its bodies are `separate`.
    pub has_subunits: bool,
    pub withs: Vec<Vec<Name>>,
    pub uses: Vec<Expression>,
    pub declaration: Declaration,
}

impl Unit {
    pub fn is_body(&self) -> bool {
        match &self.declaration {
            Declaration::Package(package) => package.part == Part::Body,
            Declaration::Subprogram(subprogram) => !matches!(subprogram.body, Body::Absent),
            _ => false,
        }
    }

    /// The full names of its ancestors, of the units that it `with`s, and of theirs.
    pub fn needs(&self) -> impl Iterator<Item = &[Name]> {
        let named = std::iter::once(&self.path[..self.path.len() - 1])
            .chain(self.withs.iter().map(Vec::as_slice));
        named.flat_map(|path| (1..=path.len()).map(|length| &path[..length]))
    }
}

/// An mSPARK file.
#[derive(Debug)]
pub struct Program {
    pub declarations: Vec<Declaration>,
    pub execute: Option<(Span, Contract, Vec<Statement>)>,
}

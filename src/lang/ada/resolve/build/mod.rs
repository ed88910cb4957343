//! The second pass of overload resolution, which builds typed expressions from the top down.
//!
//! Each node is given the type that its context expects, takes the one reading that has it, and
//! hands types on to its parts. On the way back up, conversions become nodes and what is static
//! becomes a number.

mod aggregates;
mod attributes;
mod calls;
mod choices;
mod conditionals;
mod conversions;
mod deltas;
mod iterations;
mod names;
mod operators;
mod ranges;
mod records;

pub use iterations::{Doubtful, doubtful};
pub use ranges::Discrete;

use super::classes::Class;
use super::errors::{describe, mismatch};
use super::model::{Model, Site};
use super::overloads::{Chosen, Memo, Operation, Reader};
use super::statics;
use crate::lang::ada::syntax::{self, ExpressionKind as Syntax};
use crate::lang::ada::typed::{Constraint, Expression, ExpressionKind, TypeId, Types};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use num_bigint::BigInt;

/// How many nodes defaults and shared values may add to one statement or declaration.
const MOST_COPIES: usize = 300_000;

/// Builds the expressions of one statement, declaration or clause.
pub struct Builder<'b> {
    pub model: &'b mut Model,
    site: Site,
    memo: Memo,
    /// Whether the variables have the values that they had on entry.
    is_on_entry: bool,
    nodes_left: usize,
}

/// What the context says of an expression.
#[derive(Clone, Copy)]
struct Expected {
    ty: TypeId,
    /// The applicable index constraint (RM 4.3.3).
    constraint: Option<Constraint>,
}

impl From<TypeId> for Expected {
    fn from(ty: TypeId) -> Expected {
        let constraint = None;
        Expected { ty, constraint }
    }
}

/// Builds what stands at `span`.
///
/// If Ada's rules give it no meaning, it is tried again with every predefined operator visible,
/// since a SPARK 2005 annotation needs no `use type`.
pub fn build<T>(
    model: &mut Model,
    site: Site,
    span: Span,
    make: impl Fn(&mut Builder) -> Checked<T>,
) -> Checked<T> {
    let references = model.tree.references.len();
    let attempt = |model: &mut Model, any_operator| {
        model.tree.references.truncate(references);
        let mut builder = Builder {
            model,
            site,
            memo: Memo::default(),
            is_on_entry: site.clause == super::model::Clause::Pre,
            nodes_left: MOST_COPIES + 4 * span.end.saturating_sub(span.start),
        };
        builder.memo.any_operator = any_operator;
        make(&mut builder)
    };
    match attempt(model, false) {
        Err(error) if error.code == "type" && model.tree.is_spark() => {
            match model.regions.unreadable_use(site.view) {
                Some(why) => Err(why.clone()),
                None => attempt(model, true),
            }
        }
        built => built,
    }
}

impl Builder<'_> {
    pub fn reader(&mut self) -> Reader<'_> {
        Reader {
            model: self.model,
            site: self.site,
            memo: &mut self.memo,
        }
    }

    fn types(&self) -> &Types {
        &self.model.tree.types
    }

    fn is_spark(&self) -> bool {
        self.model.tree.is_spark()
    }

    fn class(&self, ty: TypeId) -> Class {
        self.model.class(self.site.view, ty)
    }

    /// A value of the same type as `ty`, though perhaps not in its range. It may be universal.
    pub fn typed(&mut self, expression: &syntax::Expression, ty: TypeId) -> Checked<Expression> {
        self.expression(expression, ty.into())
    }

    fn expression(
        &mut self,
        expression: &syntax::Expression,
        expected: Expected,
    ) -> Checked<Expression> {
        self.model.views.usable(expected.ty)?;
        self.spend(1, expression.span)?;
        let built = self.node(expression, expected)?;
        self.model.views.usable(built.ty)?;
        self.expect(expected.ty, built.ty, built.span)?;
        Ok(built)
    }

    fn node(&mut self, expression: &syntax::Expression, expected: Expected) -> Checked<Expression> {
        let (span, ty) = (expression.span, expected.ty);
        match &*expression.kind {
            Syntax::Number(value) => Ok(number(value.clone(), TypeId::UNIVERSAL, span)),
            Syntax::Character(character) => self.character(*character, ty, span),
            Syntax::String(_) | Syntax::Aggregate(_) => self.aggregate(expression, expected),
            Syntax::Delta(base, changes) => self.delta(base, changes, ty, span),
            Syntax::Qualified(mark, operand) => self.qualification(mark, operand, span),
            Syntax::Bracketed(_) => self.brackets(expression, expected),
            Syntax::Member(tested, choices) => self.membership(tested, choices, span),
            Syntax::NotMember(tested, choices) => {
                let test = self.membership(tested, choices, span)?;
                self.folded(ExpressionKind::Not(test), TypeId::BOOLEAN, span)
            }
            Syntax::If(arms, otherwise) => {
                self.if_expression(arms, otherwise.as_ref(), expected, span)
            }
            Syntax::Case(selector, arms) => self.case_expression(selector, arms, expected, span),
            Syntax::Quantified(quantifier, iteration, body) => {
                self.quantified(*quantifier, iteration, body, ty, span)
            }
            Syntax::Unbounded(quantifier, name, body) => {
                self.unbounded(*quantifier, name, body, span)
            }
            _ => match self.reader().attribute_use(expression)? {
                Some(attribute) => {
                    self.reader().check(expression)?;
                    self.attribute(&attribute, ty)
                }
                None => self.overloaded(expression, ty),
            },
        }
    }

    /// A name or an operation.
    fn overloaded(&mut self, expression: &syntax::Expression, ty: TypeId) -> Checked<Expression> {
        let chosen = self.reader().choose(expression, ty)?;
        let (Chosen::Only(reading) | Chosen::Nearest(reading)) = &chosen;
        let built = match Operation::of(expression) {
            Some(operation) => self.operation(&operation, reading)?,
            None => self.name(expression, reading)?,
        };
        if let Chosen::Nearest(_) = chosen {
            self.expect(ty, built.ty, built.span)?;
            return reject(
                "type",
                built.span,
                "no operator for these operands is visible here",
            );
        }
        Ok(built)
    }

    /// A value whose type its context does not tell.
    pub fn value(&mut self, expression: &syntax::Expression) -> Checked<Expression> {
        self.of_class(expression, |_| true, "a value")
    }

    pub fn integer(&mut self, expression: &syntax::Expression) -> Checked<Expression> {
        self.of_class(expression, Class::is_integer, "an integer")
    }

    pub fn scalar(&mut self, expression: &syntax::Expression) -> Checked<Expression> {
        self.of_class(expression, Class::is_discrete, "a scalar")
    }

    /// Of any Boolean type. Like GNAT, we take `True` to be `Boolean`'s own.
    pub fn condition(&mut self, expression: &syntax::Expression) -> Checked<Expression> {
        if self.reader().fits(expression, TypeId::BOOLEAN) {
            return self.typed(expression, TypeId::BOOLEAN);
        }
        self.of_class(expression, |class| class == Class::Boolean, "a condition")
    }

    fn of_class(
        &mut self,
        expression: &syntax::Expression,
        class: fn(Class) -> bool,
        what: &str,
    ) -> Checked<Expression> {
        let ty = self.reader().type_alone(expression, class)?;
        let built = self.typed(expression, ty)?;
        match class(self.class(ty)) {
            true => Ok(built),
            false => mismatch(self.types(), what, ty, expression.span),
        }
    }

    /// The value of an integer that has to be static.
    pub fn static_number(&mut self, expression: &syntax::Expression) -> Checked<BigInt> {
        let built = self.integer(expression)?;
        let message = "this must be a constant that can be computed here";
        super::known::value(self.model, &built)
            .map_or_else(|| reject("static", expression.span, message), Ok)
    }

    fn expect(&mut self, expected: TypeId, found: TypeId, span: Span) -> Checked<()> {
        if self.reader().accepts(expected, found) {
            return Ok(());
        }
        let types = self.types();
        mismatch(types, &describe(types, expected), found, span).map_err(|error| {
            if !self.class(expected).is_integer() || !self.class(found).is_integer() {
                return error;
            }
            let name = &types[types[expected].family].name;
            let help =
                format!("two integer types mix only through a conversion, as in `{name} (...)`");
            error.with_help(help).into()
        })
    }

    fn character(&self, character: char, expected: TypeId, span: Span) -> Checked<Expression> {
        let ty = match self.class(expected) {
            Class::Character => self.types().base(expected),
            _ => TypeId::CHARACTER,
        };
        match u8::try_from(character) {
            Ok(code) => Ok(number(code, ty, span)),
            Err(_) => {
                let message = format!("`{character}` is not among the 256 values of `Character`");
                reject("type", span, message)
            }
        }
    }

    fn folded(&self, kind: ExpressionKind, ty: TypeId, span: Span) -> Checked<Expression> {
        let node = Expression::new(kind, ty, span);
        statics::folded(&self.model.tree, &self.model.views, node)
    }

    /// Counts nodes, since a copy of a default can hold copies of others.
    fn spend(&mut self, nodes: usize, span: Span) -> Checked<()> {
        let Some(left) = self.nodes_left.checked_sub(nodes) else {
            let message = "this expression grows past the limit when its values are copied";
            return reject("limit", span, message);
        };
        self.nodes_left = left;
        Ok(())
    }
}

fn number(value: impl Into<BigInt>, ty: TypeId, span: Span) -> Expression {
    Expression::new(ExpressionKind::Number(value.into()), ty, span)
}

/// Exactly `N` arguments without names.
fn positional<'e, const N: usize>(
    arguments: &'e [syntax::Association],
    what: &str,
    span: Span,
) -> Checked<[&'e syntax::Expression; N]> {
    let plain = arguments
        .iter()
        .filter(|argument| argument.choices.is_empty());
    match plain.map(|it| &it.value).collect::<Vec<_>>().try_into() {
        Ok(values) if arguments.len() == N => Ok(values),
        _ => {
            let count = super::errors::counted(N, "argument", "arguments");
            reject("type", span, format!("{what} takes {count}"))
        }
    }
}

//! The first pass of overload resolution (RM 8.6): what each expression could mean.
//!
//! A node's readings come from those of its parts, once. With `F` and `G` overloaded for `A` and
//! `B`, `F (G (1))` has a reading for each. The second pass asks [`Reader::choose`] for the one
//! that has the expected type, and so learns what to expect of the parts.
//!
//! Some expressions have no type of their own: an aggregate, `'a'`, or `1 + 2` as a sum of `T`s.
//! They list no reading for each type that they could have, and [`Reader::fits`] answers for them.

mod attributes;
mod calls;
mod choice;
mod denotations;
mod operators;
mod ranges;

pub use attributes::{Attribute, AttributeUse};
pub use calls::{actuals, callee_and_arguments};
pub use choice::Chosen;
pub use denotations::Denotation;
pub use operators::{Operation, Sign};

use super::classes::Class;
use super::errors::unsupported;
use super::model::{Model, Site};
use super::names::{Declared, RegionId};
use crate::lang::ada::syntax::{Expression, ExpressionKind};
use crate::lang::ada::typed::{Shape, TypeId, Types};
use crate::lang::shared::{Checked, reject};
use std::collections::HashMap;
use std::rc::Rc;

/// One interpretation of an expression.
#[derive(Clone)]
pub struct Reading {
    pub ty: TypeId,
    pub sense: Sense,
}

#[derive(Clone)]
pub enum Sense {
    /// The form of the expression says all.
    Plain,
    /// An object, a number, a literal, or the call of a function.
    Declared(Rc<Declared>),
    /// A component, an element or a slice of a prefix of this type.
    Part(TypeId),
    /// A predefined operator, with the types of its operands. One with a single operand has two
    /// too.
    Predefined([TypeId; 2]),
}

/// A node by its address, with the region that it is read in.
type Node = (*const ExpressionKind, RegionId);

/// What the first pass has found in one statement or declaration.
#[derive(Default)]
pub struct Memo {
    readings: HashMap<Node, Checked<Rc<[Reading]>>>,
    fits: HashMap<(Node, TypeId), bool>,
    /// Whether predefined operators count even where they are not visible.
    pub any_operator: bool,
}

pub struct Reader<'r> {
    pub model: &'r Model,
    pub site: Site,
    pub memo: &'r mut Memo,
}

impl<'r> Reader<'r> {
    fn types(&self) -> &'r Types {
        &self.model.tree.types
    }

    fn is_spark(&self) -> bool {
        self.model.tree.is_spark()
    }

    pub fn class(&self, ty: TypeId) -> Class {
        self.model.class(self.site.view, ty)
    }

    fn node(&self, expression: &Expression) -> Node {
        (&raw const *expression.kind, self.site.view.region)
    }

    /// An error in a part is one whichever reading is meant, and so is the whole's.
    fn readings(&mut self, expression: &Expression) -> Checked<Rc<[Reading]>> {
        let node = self.node(expression);
        if let Some(known) = self.memo.readings.get(&node) {
            return known.clone();
        }
        let readings = self.read(expression).and_then(|readings| {
            let mut refusals = readings.iter().map(|it| self.refusal(it));
            match refusals.next().flatten() {
                Some(first) if refusals.all(|it| it.is_some()) => Err(first),
                _ => Ok(Rc::from(readings.as_slice())),
            }
        });
        self.memo.readings.insert(node, readings.clone());
        readings
    }

    /// The error in the expression that no expected type could mend, if there is one.
    pub fn check(&mut self, expression: &Expression) -> Checked<()> {
        self.readings(expression).map(drop)
    }

    fn read(&mut self, expression: &Expression) -> Checked<Vec<Reading>> {
        use ExpressionKind::*;
        let span = expression.span;
        if let Some(attribute) = self.attribute_use(expression)? {
            return self.attribute(&attribute);
        }
        if let Some(operation) = Operation::of(expression) {
            return self.operation(&operation);
        }
        let types = match &*expression.kind {
            Number(_) => vec![TypeId::UNIVERSAL],
            Character(_) | String(_) | Aggregate(_) => Vec::new(),
            Member(..) | NotMember(..) | Quantified(..) | Unbounded(..) => vec![TypeId::BOOLEAN],
            Name(_) | Selected(..) => return self.name(expression),
            Apply(prefix, arguments) => return self.application(prefix, arguments, span),
            Qualified(mark, _) => vec![self.required_mark(mark)?],
            Bracketed(inner) | Delta(inner, _) => self.types_of(inner)?,
            If(..) | Case(..) => self.common_types(&alternatives(expression))?,
            Range(..) | Constrained(..) => {
                return reject("type", span, "expected a value, found a range");
            }
            Others => {
                let message = "`others` must be the last choice, and alone";
                return reject("placement", span, message);
            }
            Unsupported(what) => return unsupported(what, span),
            Null => return unsupported("the access value `null`", span),
            Default => return unsupported("`<>` for a component with no default", span),
            Target => return unsupported("the target name `@`", span),
            Access => return unsupported("an access type", span),
            Extension(..) => return unsupported("an extension aggregate", span),
            Attribute(..) | Unary(..) | Binary(..) => Vec::new(),
        };
        Ok(types.into_iter().map(Reading::plain).collect())
    }

    /// Whether the expression has a reading where a value of the type is expected.
    pub fn fits(&mut self, expression: &Expression, ty: TypeId) -> bool {
        let key = (self.node(expression), self.model.family_of(ty));
        if let Some(&known) = self.memo.fits.get(&key) {
            return known;
        }
        let fits = self.class(ty) == Class::Unknown || self.takes_type(expression, ty);
        self.memo.fits.insert(key, fits);
        fits
    }

    fn takes_type(&mut self, expression: &Expression, ty: TypeId) -> bool {
        use ExpressionKind::*;
        if let Ok(Some(attribute)) = self.attribute_use(expression)
            && attribute.kind.keeps_type()
        {
            return self.fits(attribute.prefix, ty);
        }
        match &*expression.kind {
            Character(_) => self.class(ty) == Class::Character,
            String(_) => self.is_string(ty),
            Aggregate(_) => matches!(self.class(ty), Class::Array | Class::Record),
            Quantified(..) | Unbounded(..) => self.class(ty) == Class::Boolean,
            Bracketed(inner) => self.fits(inner, ty) || self.is_single_cell(ty),
            Delta(base, _) => self.fits(base, ty),
            If(..) | Case(..) => alternatives(expression).iter().all(|it| self.fits(it, ty)),
            _ => self.matching(expression, ty).is_ok_and(|it| !it.is_empty()),
        }
    }

    /// Whether a value of the type `found` can stand where one of `expected` is.
    pub fn accepts(&self, expected: TypeId, found: TypeId) -> bool {
        let (expected, found) = (self.model.family_of(expected), self.model.family_of(found));
        let is_unknown =
            |ty| matches!(self.types()[ty].shape, Shape::Outside) && self.model.is_unknown(ty);
        if expected == found || is_unknown(expected) || is_unknown(found) {
            return true;
        }
        let mixes = !self.is_spark() && (expected == TypeId::UNIVERSAL || self.site.is_assertion());
        (found == TypeId::UNIVERSAL || mixes)
            && self.class(expected).is_integer()
            && self.class(found).is_integer()
    }

    fn is_string(&self, ty: TypeId) -> bool {
        let array = self.types().array(self.model.family_of(ty));
        self.class(ty) == Class::Array
            && array.is_none_or(|array| {
                array.indices.len() == 1 && self.class(array.component) == Class::Character
            })
    }

    /// Whether `(X)` can be its aggregate, since mSPARK has no other way to write one.
    pub fn is_single_cell(&self, ty: TypeId) -> bool {
        let bounds = self
            .types()
            .array(ty)
            .and_then(|array| array.bounds.as_ref());
        let is_single = |&ty: &TypeId| {
            self.types()
                .static_range(ty)
                .is_some_and(|it| it.low == it.high)
        };
        !self.is_spark() && bounds.is_some_and(|bounds| bounds.iter().all(is_single))
    }

    /// The types of its readings.
    fn types_of(&mut self, expression: &Expression) -> Checked<Vec<TypeId>> {
        Ok(self.readings(expression)?.iter().map(|it| it.ty).collect())
    }

    /// The types that one of the expressions has, one subtype for each.
    fn candidates(&mut self, expressions: &[&Expression]) -> Checked<Vec<TypeId>> {
        let mut all = Vec::new();
        for expression in expressions {
            all.extend(self.types_of(expression)?);
        }
        Ok(self.distinct(all))
    }

    /// In mSPARK, where integer types may mix, the first that is not universal stands for all.
    fn distinct(&self, mut types: Vec<TypeId>) -> Vec<TypeId> {
        let is_named = |ty: &&TypeId| {
            self.class(**ty).is_integer() && self.model.family_of(**ty) != TypeId::UNIVERSAL
        };
        if !self.is_spark()
            && let Some(&first) = types.iter().find(is_named)
        {
            types.retain(|&ty| ty == first || !self.class(ty).is_integer());
        }
        if types.len() > 1 {
            let mut seen = std::collections::HashSet::new();
            types.retain(|&ty| seen.insert(self.model.family_of(ty)));
        }
        types
    }

    fn common_types(&mut self, expressions: &[&Expression]) -> Checked<Vec<TypeId>> {
        let mut types = self.candidates(expressions)?;
        types.retain(|&ty| expressions.iter().all(|it| self.fits(it, ty)));
        Ok(types)
    }

    fn refusal(&self, reading: &Reading) -> Option<super::errors::Refusal> {
        let callee = match &reading.sense {
            Sense::Declared(declared) => declared.callable().map(|it| self.model.callee(it)),
            _ => None,
        };
        callee
            .and_then(Result::err)
            .or(self.model.views.usable(reading.ty).err())
    }
}

impl Reading {
    fn plain(ty: TypeId) -> Reading {
        let sense = Sense::Plain;
        Reading { ty, sense }
    }
}

/// The values among which a conditional chooses.
fn alternatives(conditional: &Expression) -> Vec<&Expression> {
    match &*conditional.kind {
        ExpressionKind::If(arms, otherwise) => arms
            .iter()
            .map(|(_, value)| value)
            .chain(otherwise)
            .collect(),
        ExpressionKind::Case(_, arms) => arms.iter().map(|arm| &arm.value).collect(),
        _ => Vec::new(),
    }
}

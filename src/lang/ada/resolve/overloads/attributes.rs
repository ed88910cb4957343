//! Attributes: which there are, and the types that they give.

use super::{Reader, Reading};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{counted, only_in_assertions, unsupported};
use crate::lang::ada::resolve::model::Clause;
use crate::lang::ada::resolve::names::{Entity, Wanted};
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind, Name};
use crate::lang::ada::typed::{End, LoopId, ObjectId, TypeId};
use crate::lang::shared::{Checked, reject, suggesting};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    End(End),
    Range,
    Pos,
    Val,
    Succ,
    Pred,
    Min,
    Max,
    Old,
    LoopEntry,
    Result,
    Base,
    Mod,
    Modulus,
    Update,
}

const ATTRIBUTES: [(&str, Attribute); 17] = [
    ("First", Attribute::End(End::First)),
    ("Last", Attribute::End(End::Last)),
    ("Length", Attribute::End(End::Length)),
    ("Range", Attribute::Range),
    ("Pos", Attribute::Pos),
    ("Val", Attribute::Val),
    ("Succ", Attribute::Succ),
    ("Pred", Attribute::Pred),
    ("Min", Attribute::Min),
    ("Max", Attribute::Max),
    ("Old", Attribute::Old),
    ("Loop_Entry", Attribute::LoopEntry),
    ("Result", Attribute::Result),
    ("Base", Attribute::Base),
    ("Mod", Attribute::Mod),
    ("Modulus", Attribute::Modulus),
    ("Update", Attribute::Update),
];

/// How many of the attributes mSPARK has.
const OF_MSPARK: usize = 13;

/// `Prefix'Name (Arguments)`
pub struct AttributeUse<'e> {
    pub kind: Attribute,
    pub prefix: &'e Expression,
    pub name: &'e Name,
    pub arguments: &'e [Association],
    pub span: Span,
}

impl Attribute {
    /// Whether it has the type of its prefix.
    pub(super) fn keeps_type(self) -> bool {
        matches!(
            self,
            Attribute::Old | Attribute::LoopEntry | Attribute::Update
        )
    }
}

impl AttributeUse<'_> {
    /// As a message calls it.
    pub fn what(&self) -> String {
        format!("`'{}`", self.name.text)
    }
}

impl Reader<'_> {
    /// None if it is no attribute, or if its brackets index the value of one.
    pub fn attribute_use<'e>(
        &self,
        expression: &'e Expression,
    ) -> Checked<Option<AttributeUse<'e>>> {
        let (attribute, arguments) = super::callee_and_arguments(expression);
        let ExpressionKind::Attribute(prefix, name) = &*attribute.kind else {
            return Ok(None);
        };
        let known = &ATTRIBUTES[..if self.is_spark() {
            ATTRIBUTES.len()
        } else {
            OF_MSPARK
        }];
        let Some(&(_, kind)) = known.iter().find(|(spelling, _)| name.is(spelling)) else {
            if self.is_spark() {
                return unsupported(&format!("the attribute `'{}`", name.text), name.span);
            }
            let message = format!("there is no attribute `{}`", name.text);
            let error = Diagnostic::error("name", name.span, message);
            return Err(suggesting(error, &name.text, known.iter().map(|it| it.0)).into());
        };
        let takes_them = match (kind, arguments) {
            (_, []) => true,
            (Attribute::Old | Attribute::Result | Attribute::Base, _) => false,
            (Attribute::LoopEntry, [first, ..]) => first
                .value
                .as_name()
                .is_some_and(|name| self.enclosing_loop(Some(name)).is_some()),
            _ => true,
        };
        Ok(takes_them.then_some(AttributeUse {
            kind,
            prefix,
            name,
            arguments,
            span: expression.span,
        }))
    }

    /// The loop of this name, or the innermost one.
    pub fn enclosing_loop(&self, name: Option<&Name>) -> Option<LoopId> {
        let (regions, view) = (&self.model.regions, self.site.view);
        let mut loops = regions.loops(view);
        let Some(name) = name else {
            return loops.next().map(|(_, id)| id);
        };
        match regions
            .find(view, &name.key(), Wanted::Code)
            .first()?
            .entity
        {
            Entity::Label(named) => loops.find(|(region, _)| *region == named).map(|(_, id)| id),
            _ => None,
        }
    }

    pub(super) fn attribute(&mut self, attribute: &AttributeUse) -> Checked<Vec<Reading>> {
        let (span, types) = (attribute.span, self.types());
        let ty = match attribute.kind {
            Attribute::End(End::Length) => {
                self.index_types(attribute).map(|_| TypeId::UNIVERSAL)?
            }
            Attribute::End(_) => {
                let each = self.index_types(attribute)?.into_iter();
                return Ok(each.map(Reading::plain).collect());
            }
            Attribute::Range | Attribute::Base => {
                return reject("type", span, "expected a value, found a range");
            }
            Attribute::Old | Attribute::LoopEntry | Attribute::Update => {
                match self.site.clause {
                    _ if attribute.kind == Attribute::Update => {}
                    Clause::Code => return only_in_assertions(&attribute.what(), span),
                    Clause::LogicFunction => {
                        let message =
                            format!("{} has no meaning in a logic function", attribute.what());
                        return reject("placement", span, message);
                    }
                    _ => {}
                }
                let each = self.types_of(attribute.prefix)?.into_iter();
                return Ok(each.map(Reading::plain).collect());
            }
            Attribute::Result => self.model.tree[self.result(attribute)?].ty,
            Attribute::Pos | Attribute::Modulus => {
                self.scalar_prefix(attribute).map(|_| TypeId::UNIVERSAL)?
            }
            _ => types.base(self.scalar_prefix(attribute)?),
        };
        Ok(vec![Reading::plain(ty)])
    }

    pub fn scalar_prefix(&self, attribute: &AttributeUse) -> Checked<TypeId> {
        let ty = self.mark(attribute.prefix)?;
        match ty.map(|ty| self.model.views.usable(ty)).transpose()? {
            Some(ty) if self.class(ty).is_discrete() => Ok(ty),
            _ => {
                let message = format!("{} needs a scalar type before it", attribute.what());
                reject("type", attribute.prefix.span, message)
            }
        }
    }

    /// The object that `F'Result` stands for.
    pub fn result(&self, attribute: &AttributeUse) -> Checked<ObjectId> {
        let own = self.site.home.subprogram.map(|id| &self.model.tree[id]);
        let is_named = |own: &Name| match &*attribute.prefix.kind {
            ExpressionKind::Name(name) | ExpressionKind::Selected(_, name) => name.is(&own.text),
            _ => false,
        };
        let own = own.filter(|own| self.site.clause == Clause::Post && is_named(&own.name));
        let message = "`'Result` can stand only in the postcondition of the function that it names";
        own.and_then(|own| own.result)
            .map_or_else(|| reject("placement", attribute.span, message), Ok)
    }

    /// The subtype that the prefix of `'First`, `'Last`, `'Length` or `'Range` names or has.
    pub fn bounded_prefix(&mut self, attribute: &AttributeUse) -> Checked<TypeId> {
        let (ty, is_mark) = match self.mark(attribute.prefix)? {
            Some(ty) => (self.model.views.usable(ty)?, true),
            None => (self.type_alone(attribute.prefix, |_| true)?, false),
        };
        let has_range = match self.class(ty) {
            Class::Array => !(is_mark && self.types().is_unconstrained(ty)),
            class => class.is_discrete() && is_mark && attribute.arguments.is_empty(),
        };
        if !has_range {
            let message = "expected a scalar type, an array or an array type with bounds";
            return reject("type", attribute.prefix.span, message);
        }
        Ok(ty)
    }

    /// The types that the ends of the prefix can have. Only a dimension that is not a plain number
    /// leaves a choice.
    pub(super) fn index_types(&mut self, attribute: &AttributeUse) -> Checked<Vec<TypeId>> {
        let (ty, types) = (self.bounded_prefix(attribute)?, self.types());
        let Some(array) = types.array(ty) else {
            return Ok(vec![types.base(ty)]);
        };
        let dimension = match attribute.arguments.first() {
            None => Some(1.into()),
            Some(argument) => self.plain_number(&argument.value),
        };
        let indices = match dimension {
            Some(dimension) => vec![array.indices[self.dimension(ty, &dimension, attribute.span)?]],
            None => array.indices.clone(),
        };
        Ok(self.distinct(indices.into_iter().map(|index| types.base(index)).collect()))
    }

    fn plain_number(&self, expression: &Expression) -> Option<num_bigint::BigInt> {
        if let ExpressionKind::Number(number) = &*expression.kind {
            return Some(number.clone());
        }
        match &self.denote(expression, Wanted::Code).ok()??.first().entity {
            Entity::Number(_, number) => Some(number.clone()),
            Entity::Object(object) => self.model.facts[object.0].value.clone(),
            _ => None,
        }
    }

    /// The dimension that the source counts from 1, counted from 0.
    pub fn dimension(
        &self,
        array: TypeId,
        number: &num_bigint::BigInt,
        span: Span,
    ) -> Checked<usize> {
        let rank = self.types().array(array).map_or(0, |it| it.indices.len());
        match usize::try_from(number - 1u8) {
            Ok(place) if place < rank => Ok(place),
            _ => reject(
                "type",
                span,
                format!(
                    "this array has {}",
                    counted(rank, "dimension", "dimensions")
                ),
            ),
        }
    }

    /// Whether brackets after this name cannot belong to it, as in mSPARK's `while I <= N (I < N)`.
    pub fn is_complete_scalar(&mut self, name: &Expression) -> bool {
        let is_function = |it: &AttributeUse| {
            !matches!(
                it.kind,
                Attribute::End(_) | Attribute::Range | Attribute::Result
            ) && !it.kind.keeps_type()
        };
        match (self.attribute_use(name), self.denote(name, Wanted::Code)) {
            (Ok(Some(attribute)), _) if is_function(&attribute) => !attribute.arguments.is_empty(),
            (Ok(Some(attribute)), _) if attribute.kind.keeps_type() => {
                self.is_complete_scalar(attribute.prefix)
            }
            (Ok(Some(_)), _) => true,
            (_, Ok(Some(denoted))) if self.readings(name).is_err() => !matches!(
                denoted.first().entity,
                Entity::Type(_) | Entity::Callable(_)
            ),
            _ => {
                let types = self.types_of(name).unwrap_or_default();
                types.into_iter().all(|ty| self.class(ty).is_discrete())
            }
        }
    }
}

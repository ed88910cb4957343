//! The readings of an operator: as a function that someone declared, or as a predefined one.
//!
//! Predefined operators are not declared one by one. Each type has those of its class (RM 4.5), in
//! the region that declares the type, where they hide and are hidden like any other function.

use super::{Reader, Reading, Sense};
use crate::ir::{Binary, Comparison};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::only_in_assertions;
use crate::lang::ada::resolve::names::{Declared, Profile, Wanted};
use crate::lang::ada::syntax::{Expression, ExpressionKind, Operator, Prefix};
use crate::lang::ada::typed::TypeId;
use crate::lang::shared::Checked;
use crate::source::Span;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Prefix(Prefix),
    Infix(Operator),
}

/// An operator with its one or two operands.
pub struct Operation<'e> {
    pub sign: Sign,
    pub operands: Vec<&'e Expression>,
    /// Of the sign.
    pub at: Span,
    pub span: Span,
}

impl Sign {
    fn symbol(self) -> Option<&'static str> {
        match self {
            Sign::Prefix(prefix) => Some(prefix.symbol()),
            Sign::Infix(operator) => operator.symbol(),
        }
    }

    /// The operator that a function of this name and with this many parameters stands for.
    pub fn named(key: &str, arity: usize) -> Option<Sign> {
        use {Binary::*, Comparison::*};
        let prefixes = [Prefix::Plus, Prefix::Minus, Prefix::Abs, Prefix::Not].map(Sign::Prefix);
        let infixes = [
            Operator::Concatenate,
            Operator::And,
            Operator::Or,
            Operator::Xor,
        ]
        .into_iter()
        .chain([Add, Subtract, Multiply, Quot, Mod, Rem, Power].map(Operator::Arithmetic))
        .chain([Eq, Ne, Lt, Le, Gt, Ge].map(Operator::Compare));
        let has_name = |sign: &Sign| sign.symbol() == Some(key);
        match arity {
            1 => prefixes.into_iter().find(has_name),
            2 => infixes.map(Sign::Infix).find(has_name),
            _ => None,
        }
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Sign::Infix(Operator::Compare(_)))
    }

    /// Whether the types of this class have the operator.
    pub fn belongs_to(self, class: Class) -> bool {
        use Operator::*;
        match self {
            Sign::Prefix(Prefix::Not) | Sign::Infix(And | Or | Xor) => {
                matches!(class, Class::Boolean | Class::Modular | Class::Array)
            }
            Sign::Prefix(_) | Sign::Infix(Arithmetic(_)) => class.is_integer(),
            Sign::Infix(Compare(Comparison::Eq | Comparison::Ne)) => true,
            Sign::Infix(Compare(_)) => class.is_discrete() || class == Class::Array,
            Sign::Infix(Concatenate) => class == Class::Array,
            Sign::Infix(AndThen | OrElse | Implies | Iff) => class == Class::Boolean,
        }
    }
}

impl<'e> Operation<'e> {
    pub fn of(expression: &'e Expression) -> Option<Operation<'e>> {
        let (sign, operands, at) = match &*expression.kind {
            ExpressionKind::Unary(prefix, only, at) => (Sign::Prefix(*prefix), vec![only], at),
            ExpressionKind::Binary(operator, left, right, at) => {
                (Sign::Infix(*operator), vec![left, right], at)
            }
            _ => return None,
        };
        Some(Operation {
            sign,
            operands,
            at: *at,
            span: expression.span,
        })
    }

    fn is_power(&self) -> bool {
        self.sign == Sign::Infix(Operator::Arithmetic(Binary::Power))
    }

    /// The operands that have the operator's own type, which an exponent does not.
    pub(super) fn telling(&self) -> &[&'e Expression] {
        &self.operands[..if self.is_power() {
            1
        } else {
            self.operands.len()
        }]
    }
}

impl Reader<'_> {
    pub(super) fn operation(&mut self, operation: &Operation) -> Checked<Vec<Reading>> {
        match operation.sign {
            _ if self.site.is_assertion() => {}
            Sign::Infix(Operator::Implies) => return only_in_assertions("`=>`", operation.span),
            Sign::Infix(Operator::Iff) => return only_in_assertions("`<=>`", operation.span),
            _ => {}
        }
        for operand in &operation.operands {
            self.readings(operand)?;
        }
        let mut types = self.candidates(operation.telling())?;
        if types.is_empty() && operation.sign.is_comparison() {
            types.extend(operation.operands.iter().find_map(|it| self.usual_type(it)));
        }
        let mut readings = self.user_defined(operation);
        for ty in types {
            readings.extend(self.predefined(operation, ty));
        }
        Ok(readings)
    }

    fn user_defined(&mut self, operation: &Operation) -> Vec<Reading> {
        let mut readings = Vec::new();
        for declared in self.declared_operators(operation.sign) {
            let Some(callable) = declared.callable().cloned() else {
                continue;
            };
            let mut pairs = callable.parameters.iter().zip(&operation.operands);
            let fits = callable.parameters.len() == operation.operands.len()
                && pairs.all(|(formal, operand)| self.fits(operand, formal.ty));
            if (fits || callable.takes_anything) && !self.is_hidden(&declared, operation.sign) {
                let sense = Sense::Declared(declared);
                readings.extend(callable.result.map(|ty| Reading { ty, sense }));
            }
        }
        readings
    }

    fn declared_operators(&self, sign: Sign) -> Vec<Rc<Declared>> {
        let find = |symbol| {
            self.model
                .regions
                .find(self.site.view, symbol, Wanted::Code)
        };
        sign.symbol()
            .filter(|_| self.model.regions.has_operators)
            .map(find)
            .unwrap_or_default()
    }

    /// The readings as a predefined operator of the type. `&` can have several.
    pub(super) fn predefined(&mut self, operation: &Operation, ty: TypeId) -> Vec<Reading> {
        let mut readings = self.signatures(operation.sign, ty);
        readings.retain(|reading| {
            let Sense::Predefined(formals) = reading.sense else {
                return false;
            };
            let mut pairs = operation.operands.iter().zip(formals);
            pairs.all(|(operand, formal)| self.fits(operand, formal))
                && self.is_visible(operation, ty, reading)
        });
        readings
    }

    /// The predefined operators of the type that have this sign.
    fn signatures(&self, sign: Sign, ty: TypeId) -> Vec<Reading> {
        if !sign.belongs_to(self.class(ty)) {
            return Vec::new();
        }
        let only = self.signature(sign, ty);
        let array = self.types().array(ty);
        let Some(array) = array.filter(|_| self.class(ty) == Class::Array) else {
            return vec![only];
        };
        let (cell, is_row) = (array.component, array.indices.len() == 1);
        match sign {
            Sign::Infix(Operator::Compare(Comparison::Eq | Comparison::Ne)) => vec![only],
            Sign::Infix(Operator::Concatenate) if is_row => {
                let forms = [[ty, ty], [ty, cell], [cell, ty], [cell, cell]].map(Sense::Predefined);
                forms.map(|sense| Reading { ty, sense }).into()
            }
            Sign::Infix(Operator::Concatenate) => Vec::new(),
            _ if is_row && sign.belongs_to(self.class(cell)) => vec![only],
            _ => Vec::new(),
        }
    }

    pub(super) fn signature(&self, sign: Sign, ty: TypeId) -> Reading {
        let ty = self.types().base(ty);
        let right = match sign {
            Sign::Infix(Operator::Arithmetic(Binary::Power)) if self.is_spark() => TypeId::INTEGER,
            Sign::Infix(Operator::Arithmetic(Binary::Power)) => TypeId::UNIVERSAL,
            _ => ty,
        };
        Reading {
            ty: if sign.is_comparison() {
                TypeId::BOOLEAN
            } else {
                ty
            },
            sense: Sense::Predefined([ty, right]),
        }
    }

    fn profile(&self, reading: &Reading, arity: usize) -> Option<Profile> {
        let Sense::Predefined(formals) = reading.sense else {
            return None;
        };
        let family = |&ty: &TypeId| self.model.family_of(ty);
        Some(Profile {
            parameters: formals.iter().take(arity).map(family).collect(),
            result: Some(family(&reading.ty)),
        })
    }

    fn is_visible(&self, operation: &Operation, ty: TypeId, reading: &Reading) -> bool {
        let (regions, view) = (&self.model.regions, self.site.view);
        let Some(symbol) = operation.sign.symbol().filter(|_| self.is_spark()) else {
            return true;
        };
        let is_homograph = |declared: &Rc<Declared>| {
            declared.profile == self.profile(reading, operation.operands.len())
        };
        let declared = self.declared_operators(operation.sign);
        if declared
            .iter()
            .any(|it| is_homograph(it) && !self.is_nearer(ty, it))
        {
            return false;
        }
        let (family, home) = (self.model.family_of(ty), self.model.family(ty).home);
        regions.depth(view, home).is_some()
            || regions.uses_operators(view, family, home)
            || (self.memo.any_operator
                && !regions
                    .select(view, home, symbol, Wanted::Code)
                    .iter()
                    .any(is_homograph))
    }

    /// The type that has a predefined operator with the same sign and profile.
    pub fn overridden_operator(&self, declared: &Declared, sign: Sign) -> Option<TypeId> {
        let profile = declared.profile.as_ref()?;
        profile.families().find(|&ty| {
            let mut predefined = self.signatures(sign, ty).into_iter();
            predefined.any(|it| self.profile(&it, profile.parameters.len()) == declared.profile)
        })
    }

    /// Whether a predefined operator hides the declared one.
    fn is_hidden(&self, declared: &Declared, sign: Sign) -> bool {
        self.overridden_operator(declared, sign)
            .is_some_and(|ty| self.is_nearer(ty, declared))
    }

    /// Whether the type's operators are directly visible, and from further in than `declared` is.
    fn is_nearer(&self, ty: TypeId, declared: &Declared) -> bool {
        let depth = |region| self.model.regions.depth(self.site.view, region);
        // Those of `Big_Integer` belong to a package, though the type counts as predefined.
        let own = depth(self.model.family(ty).home);
        own.filter(|_| self.model.family_of(ty) != TypeId::BIG_INTEGER)
            .is_some_and(|own| depth(declared.at.region).is_none_or(|other| own < other))
    }
}

//! The choice among an expression's readings. It is never a guess: there is exactly one, or Ada
//! prefers the operator of `root_integer` (RM 8.6(29)), or it is an error.

use super::calls::several_subprograms;
use super::{Operation, Reader, Reading, Sense, Sign, alternatives};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::names::Entity;
use crate::lang::ada::syntax::{Expression, ExpressionKind, Operator};
use crate::lang::ada::typed::TypeId;
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

pub enum Chosen {
    Only(Reading),
    /// No reading fits. Building this one shows best what is wrong.
    Nearest(Reading),
}

impl Reader<'_> {
    /// The meaning of a name or an operation where a value of the type is expected.
    pub fn choose(&mut self, expression: &Expression, ty: TypeId) -> Checked<Chosen> {
        let mut matching = self.matching(expression, ty)?;
        let is_root = |it: &Reading| matches!(it.sense, Sense::Predefined([TypeId::UNIVERSAL, _]));
        if matching.iter().any(is_root) {
            matching.retain(is_root);
        }
        if matching.len() > 1 {
            return self.ambiguous(&matching, expression, expression.span);
        }
        if let Some(only) = matching.pop() {
            return self.refusal(&only).map_or(Ok(Chosen::Only(only)), Err);
        }
        let readings = self.readings(expression)?;
        let nearest = match Operation::of(expression) {
            Some(operation) => {
                let own = self.operand_type(&operation)?;
                let is_own = |&own: &TypeId| {
                    let class = self.class(own);
                    let joins = operation.sign == Sign::Infix(Operator::Concatenate);
                    operation.sign.is_comparison()
                        || (own != TypeId::UNIVERSAL && !(joins && class != Class::Array))
                        || !operation.sign.belongs_to(self.class(ty))
                };
                Some(self.signature(operation.sign, own.filter(is_own).unwrap_or(ty)))
            }
            None => readings
                .iter()
                .find(|it| self.refusal(it).is_none())
                .cloned(),
        };
        nearest.map_or_else(|| untyped(expression), |it| Ok(Chosen::Nearest(it)))
    }

    /// The readings of a name or an operation that the type accepts.
    pub(super) fn matching(
        &mut self,
        expression: &Expression,
        ty: TypeId,
    ) -> Checked<Vec<Reading>> {
        // In SPARK the expected type gives its own operator to `1 + 2`, which may wrap or overflow.
        let operation = Operation::of(expression);
        let operation = operation.filter(|it| self.is_spark() && !it.sign.is_comparison());
        let readings = self.readings(expression)?;
        let matching = readings.iter().filter(|it| {
            self.accepts(ty, it.ty)
                && !(operation.is_some() && matches!(it.sense, Sense::Predefined(_)))
        });
        let mut matching: Vec<_> = matching.cloned().collect();
        if let Some(operation) = operation {
            matching.extend(self.predefined(&operation, ty));
        }
        Ok(matching)
    }

    /// The type of an expression of which only the class is expected. If no reading is of that
    /// class it is some other type, which the caller has to reject.
    pub fn type_alone(
        &mut self,
        expression: &Expression,
        class: fn(Class) -> bool,
    ) -> Checked<TypeId> {
        let all = self.candidates(&[expression])?;
        let mut wanted = all.clone();
        wanted.retain(|&ty| class(self.class(ty)) || self.class(ty) == Class::Unknown);
        if !wanted.is_empty() {
            return self.only_type(wanted, expression, expression.span);
        }
        let other = all.first().copied().or_else(|| self.usual_type(expression));
        other.map_or_else(|| untyped(expression), Ok)
    }

    /// The one of these types, of which there is at least one.
    pub(super) fn only_type(
        &mut self,
        types: Vec<TypeId>,
        expression: &Expression,
        span: Span,
    ) -> Checked<TypeId> {
        if types.len() > 1 && types.contains(&TypeId::UNIVERSAL) {
            return Ok(TypeId::UNIVERSAL);
        }
        if let [only] = types[..] {
            return self.model.views.usable(only);
        }
        types
            .iter()
            .try_for_each(|&ty| self.model.views.usable(ty).map(drop))?;
        let readings = self.readings(expression.unbracketed()).unwrap_or_default();
        self.ambiguous(&readings, expression, span)
    }

    /// The type that an expression with no reading of its own has if nothing tells another. The
    /// second pass checks it, and where another type would do as well, Ada rejects the program.
    pub(super) fn usual_type(&mut self, expression: &Expression) -> Option<TypeId> {
        if let Some(operation) = Operation::of(expression) {
            let own = self.operand_type(&operation).ok()?;
            return match operation.sign {
                Sign::Infix(Operator::Compare(_)) => Some(TypeId::BOOLEAN),
                Sign::Infix(Operator::Concatenate) => own
                    .filter(|&ty| self.class(ty) == Class::Array)
                    .or(self.model.string),
                _ => own,
            };
        }
        match &*expression.kind {
            ExpressionKind::Character(_) => Some(TypeId::CHARACTER),
            ExpressionKind::String(_) => self.model.string,
            ExpressionKind::Bracketed(inner) => self.usual_type(inner),
            ExpressionKind::If(..) | ExpressionKind::Case(..) => {
                self.telling_type(&alternatives(expression)).ok()?
            }
            _ => None,
        }
    }

    fn operand_type(&mut self, operation: &Operation) -> Checked<Option<TypeId>> {
        self.telling_type(operation.telling())
    }

    fn telling_type(&mut self, expressions: &[&Expression]) -> Checked<Option<TypeId>> {
        let candidates = self.candidates(expressions)?;
        let own = self.most_telling(&candidates);
        Ok(own.or_else(|| expressions.iter().rev().find_map(|it| self.usual_type(it))))
    }

    pub(super) fn most_telling(&self, types: &[TypeId]) -> Option<TypeId> {
        let usable = types
            .iter()
            .copied()
            .filter(|&ty| self.model.views.usable(ty).is_ok());
        usable.min_by_key(|&ty| self.model.family_of(ty) == TypeId::UNIVERSAL)
    }

    fn ambiguous<T>(
        &mut self,
        readings: &[Reading],
        expression: &Expression,
        span: Span,
    ) -> Checked<T> {
        if let Some(why) = readings.iter().find_map(|it| self.refusal(it)) {
            return Err(why);
        }
        let (readings, span) = match Operation::of(expression) {
            Some(it) => (
                self.readings(it.operands[0].unbracketed())?.to_vec(),
                it.operands[0].span,
            ),
            None => (readings.to_vec(), span),
        };
        match readings.get(1).map(|it| &it.sense) {
            Some(Sense::Declared(it)) if matches!(it.entity, Entity::Literal(..)) => {
                let message = format!(
                    "several types have a literal `{}`, and nothing here tells which is meant",
                    it.name.text
                );
                reject("type", span, message)
            }
            Some(Sense::Declared(it)) => several_subprograms(&it.name, span),
            _ => reject(
                "type",
                expression.span,
                "this has several meanings; qualify a part of it",
            ),
        }
    }
}

fn untyped<T>(expression: &Expression) -> Checked<T> {
    let what = match *expression.unbracketed().kind {
        ExpressionKind::Aggregate(_) => "aggregate",
        _ => "expression",
    };
    reject(
        "type",
        expression.span,
        format!("nothing here tells the type of this {what}"),
    )
}

//! The types of ranges and choices.

use super::{Attribute, Reader};
use crate::lang::ada::syntax::{Expression, ExpressionKind};
use crate::lang::ada::typed::TypeId;
use crate::lang::shared::Checked;
use crate::source::Span;

impl Reader<'_> {
    /// Whether this is a range or a subtype, and so no value.
    pub fn is_range(&self, expression: &Expression) -> bool {
        matches!(
            *expression.kind,
            ExpressionKind::Range(..) | ExpressionKind::Constrained(..)
        ) || matches!(self.attribute_use(expression), Ok(Some(it)) if it.kind == Attribute::Range)
            || matches!(self.mark(expression), Ok(Some(_)))
    }

    /// The types that a range or a value suggests.
    fn choice_types(&mut self, choice: &Expression) -> Checked<Vec<TypeId>> {
        if let Some(attribute) = self.attribute_use(choice)?
            && attribute.kind == Attribute::Range
        {
            return self.index_types(&attribute);
        }
        match (&*choice.kind, self.mark(choice)?) {
            (ExpressionKind::Range(low, high), _) => self.candidates(&[low, high]),
            (ExpressionKind::Constrained(mark, _), _) => Ok(vec![self.required_mark(mark)?]),
            (_, Some(ty)) => Ok(vec![ty]),
            (_, None) => self.types_of(choice),
        }
    }

    pub(super) fn choice_fits(&mut self, choice: &Expression, ty: TypeId) -> bool {
        match &*choice.kind {
            ExpressionKind::Range(low, high) => self.fits(low, ty) && self.fits(high, ty),
            _ if self.is_range(choice) => {
                let types = self.choice_types(choice).unwrap_or_default();
                types.into_iter().any(|own| self.accepts(ty, own))
            }
            _ => self.fits(choice, ty),
        }
    }

    /// The one type of some ranges and values, which nothing round them tells. If they have none,
    /// it is one with which the second pass will find what is wrong.
    pub fn shared_type(&mut self, choices: &[&Expression], span: Span) -> Checked<TypeId> {
        let mut all = Vec::new();
        for choice in choices {
            all.extend(self.choice_types(choice)?);
        }
        let all = self.distinct(all);
        let mut fitting = all.clone();
        fitting.retain(|&ty| choices.iter().all(|it| self.choice_fits(it, ty)));
        if !fitting.is_empty() {
            return self.only_type(fitting, choices[0], span);
        }
        match self.most_telling(&all) {
            Some(ty) => Ok(ty),
            None => match &*choices[0].kind {
                ExpressionKind::Range(low, _) => self.type_alone(low, |_| true),
                _ => self.type_alone(choices[0], |_| true),
            },
        }
    }
}

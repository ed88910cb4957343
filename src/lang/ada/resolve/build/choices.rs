//! The choices of a `case`, which cover the selector's subtype exactly once.

use super::Builder;
use crate::ir::{self, Literals};
use crate::lang::ada::resolve::known::{self, Ends};
use crate::lang::ada::syntax;
use crate::lang::ada::typed::{Alternative, Expression, TypeId};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use num_bigint::BigInt;

impl Builder<'_> {
    /// The selector, and for each list of choices an alternative that still lacks its body.
    pub fn selection(
        &mut self,
        selector: &syntax::Expression,
        alternatives: &[&[syntax::Expression]],
    ) -> Checked<(Expression, Vec<Alternative<()>>)> {
        let value = self.scalar(selector)?;
        let (mut arms, mut covered, mut has_others) = (Vec::new(), Vec::new(), false);
        for (place, &given) in alternatives.iter().enumerate() {
            has_others =
                matches!(given, [only] if only.is_others()) && place + 1 == alternatives.len();
            let mut choices = Vec::new();
            for choice in given.iter().filter(|_| !has_others) {
                let ends = self.static_choice(choice, value.ty)?;
                covered.extend((ends.0 <= ends.1).then(|| (ends.clone(), choice.span)));
                choices.push(ends);
            }
            let span = given.first().map_or(selector.span, |first| first.span);
            arms.push(Alternative {
                choices,
                span,
                body: (),
            });
        }
        sort_disjoint(&mut covered)?;
        if !has_others {
            self.check_coverage(&covered, value.ty, selector.span)?;
        }
        Ok((value, arms))
    }

    fn static_choice(&mut self, choice: &syntax::Expression, ty: TypeId) -> Checked<Ends> {
        // GNAT takes a universal selector to be of the type of its choices.
        let ty = match ty {
            TypeId::UNIVERSAL => self.reader().shared_type(&[choice], choice.span)?,
            _ => ty,
        };
        let range = self.choice(choice, ty)?.range;
        known::range(self.model, &range).map_or_else(
            || reject("static", choice.span, "a choice must be static"),
            Ok,
        )
    }

    fn check_coverage(&self, covered: &[(Ends, Span)], ty: TypeId, span: Span) -> Checked<()> {
        let types = self.types();
        let range = types
            .static_range(ty)
            .or(types.static_range(types.base(ty)));
        let Some(ir::Range {
            low: Some(mut next),
            high: Some(last),
        }) = range.cloned()
        else {
            return reject("type", span, "this `case` needs `others`");
        };
        for ((low, high), _) in covered {
            if *low <= next {
                next = next.max(high + 1);
            }
        }
        match next > last {
            true => Ok(()),
            false => reject(
                "type",
                span,
                format!("no choice covers `{}`", self.spelling(ty, &next)),
            ),
        }
    }

    fn spelling(&self, ty: TypeId, position: &BigInt) -> String {
        match (
            self.types().scalar(ty).map(|it| &it.literals),
            usize::try_from(position),
        ) {
            (Some(Literals::Enumeration(names)), Ok(place)) if place < names.len() => {
                names[place].clone()
            }
            _ => position.to_string(),
        }
    }
}

/// Sorts the choices, and refuses two that overlap.
pub(super) fn sort_disjoint(choices: &mut [(Ends, Span)]) -> Checked<()> {
    choices.sort();
    match choices.windows(2).find(|pair| pair[1].0.0 <= pair[0].0.1) {
        Some(pair) => reject(
            "type",
            pair[0].1.max(pair[1].1),
            "this choice overlaps an earlier one",
        ),
        None => Ok(()),
    }
}

//! The choices of a `case` or an aggregate.

use super::Lowering;
use crate::ir::{Formula, Kind, Literals, Range};
use crate::lang::ada::syntax::Expression;
use crate::lang::ada::terms::{Interval, any};
use crate::lang::ada::types::TypeId;
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use num_bigint::BigInt;

impl<'a> Lowering<'a> {
    /// A range or one value.
    pub fn choice(&mut self, expression: &'a Expression, ty: TypeId) -> Checked<Interval> {
        if self.is_range(expression) {
            return Ok(self.range_of(expression, ty)?.interval);
        }
        let value = self.typed(expression, ty)?;
        Ok(Interval::single(&self.adapted(&value, ty)))
    }

    /// The test of each alternative of a `case`. Together they must cover the selector's subtype exactly once.
    pub fn case_tests(
        &mut self,
        selector: &'a Expression,
        alternatives: &[&'a [Expression]],
    ) -> Checked<Vec<Formula>> {
        let value = self.scalar(selector, None)?;
        let term = value.term();
        let term = self.evaluated(&self.confined(Kind::Range, self.types.core(value.ty), term));
        let (mut tests, mut covered) = (Vec::new(), Vec::new());
        for (place, choices) in alternatives.iter().enumerate() {
            if matches!(choices, [only] if only.is_others()) && place + 1 == alternatives.len() {
                tests.push(Formula::truth(true, choices[0].span));
                self.disjoint(&mut covered)?;
                return Ok(tests);
            }
            let mut holds = Vec::new();
            for choice in *choices {
                let interval = self.choice(choice, value.ty)?;
                let Some((low, high)) = interval.numbers() else {
                    return reject("static", choice.span, "a choice must be static");
                };
                covered.extend((low <= high).then(|| (low.clone(), high.clone(), choice.span)));
                holds.push(interval.contains(&term));
            }
            tests.push(any(holds, selector.span).placed(choices[0].span));
        }
        self.disjoint(&mut covered)?;
        let Range {
            low: mut next,
            high: last,
        } = self.types.core(value.ty).range;
        for (low, high, _) in &covered {
            next = next.map(|next| {
                if *low <= next {
                    next.max(high + 1)
                } else {
                    next
                }
            });
        }
        match next.zip(last) {
            Some((next, last)) if next > last => Ok(tests),
            Some((next, _)) => reject(
                "type",
                selector.span,
                format!("no choice covers `{}`", self.spelling(value.ty, &next)),
            ),
            None => reject("type", selector.span, "this `case` needs `others`"),
        }
    }

    /// Sorts the choices, and refuses two that overlap.
    pub fn disjoint(&self, choices: &mut [(BigInt, BigInt, Span)]) -> Checked<()> {
        choices.sort();
        match choices.windows(2).find(|pair| pair[1].0 <= pair[0].1) {
            Some(pair) => reject(
                "type",
                pair[0].2.max(pair[1].2),
                "this choice overlaps an earlier one",
            ),
            None => Ok(()),
        }
    }

    fn spelling(&self, ty: TypeId, position: &BigInt) -> String {
        match (self.types.core(ty).literals, usize::try_from(position)) {
            (Literals::Enumeration(names), Ok(place)) if place < names.len() => {
                names[place].clone()
            }
            _ => position.to_string(),
        }
    }
}

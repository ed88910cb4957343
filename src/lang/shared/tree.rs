//! Takes pest's parse trees apart.

use pest::RuleType;
use pest::iterators::Pair;

/// The children of `pair` that `rule` matched.
pub fn parts<'i, R: RuleType>(
    pair: &Pair<'i, R>,
    rule: R,
) -> impl Iterator<Item = Pair<'i, R>> + use<'i, R> {
    pair.clone()
        .into_inner()
        .filter(move |part| part.as_rule() == rule)
}

/// The child that `rule` matched, which the grammar demands.
pub fn only<'i, R: RuleType>(pair: &Pair<'i, R>, rule: R) -> Pair<'i, R> {
    parts(pair, rule)
        .next()
        .expect("the grammar demands this part")
}

pub fn first<'i, R: RuleType>(pair: &Pair<'i, R>) -> Pair<'i, R> {
    pair.clone()
        .into_inner()
        .next()
        .expect("the grammar demands a part")
}

pub fn last<'i, R: RuleType>(pair: &Pair<'i, R>) -> Pair<'i, R> {
    pair.clone()
        .into_inner()
        .next_back()
        .expect("the grammar demands a part")
}

/// The children of a rule, for a builder that takes each of them once.
pub struct Children<'i, R>(Vec<Pair<'i, R>>);

impl<'i, R: RuleType> Children<'i, R> {
    pub fn of(pair: Pair<'i, R>) -> Self {
        Children(pair.into_inner().collect())
    }

    pub fn has(&self, rule: R) -> bool {
        self.0.iter().any(|child| child.as_rule() == rule)
    }

    /// The first child of this rule that has not been taken.
    pub fn optional(&mut self, rule: R) -> Option<Pair<'i, R>> {
        Some(
            self.0
                .remove(self.0.iter().position(|child| child.as_rule() == rule)?),
        )
    }

    /// As [`Self::optional`], where the grammar promises one.
    pub fn take(&mut self, rule: R) -> Pair<'i, R> {
        self.optional(rule)
            .unwrap_or_else(|| unreachable!("the grammar puts a {rule:?} here"))
    }

    pub fn every(&mut self, rule: R) -> impl Iterator<Item = Pair<'i, R>> + use<'i, R> {
        self.0
            .extract_if(.., |child| child.as_rule() == rule)
            .collect::<Vec<_>>()
            .into_iter()
    }
}

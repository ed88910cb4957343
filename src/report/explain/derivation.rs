//! An outline as the tree of Hoare triples for which it stands.

use super::{Item, Rule, Step, Text};
use serde::Serialize;

#[derive(Serialize)]
pub struct Inference {
    rule: String,
    meaning: &'static str,
    pre: Option<Text>,
    code: String,
    /// There is none after a statement that never ends normally.
    post: Option<Text>,
    conditions: Vec<usize>,
    premises: Vec<Inference>,
}

impl Inference {
    fn new(rule: Rule, pre: Option<&Text>, code: String, post: Option<&Text>) -> Inference {
        let (pre, post) = (pre.cloned(), post.cloned());
        Inference {
            rule: rule.name(),
            meaning: rule.meaning(),
            pre,
            code,
            post,
            conditions: Vec::new(),
            premises: Vec::new(),
        }
    }
}

/// The derivation of a block. By the `textbook` rules, only an assertion that has been derived is
/// known from then on; otherwise it adds to what was known.
pub fn derive(items: &[Item], textbook: bool) -> Inference {
    let (mut steps, mut known) = (Vec::<Inference>::new(), None);
    // The implications that have been met since the last statement, each with its premise.
    let mut pending: Vec<(Option<&Text>, &[usize])> = Vec::new();
    let mut first = None;
    for (place, item) in items.iter().enumerate() {
        match item {
            Item::Holds(text) => (first, known) = (first.or(Some(text)), Some(text)),
            Item::Follows(text, conditions) => {
                pending.push((known, conditions));
                let is_last = place + 1 == items.len();
                known = if textbook || is_last {
                    Some(text)
                } else {
                    known
                };
            }
            Item::Step(step) => {
                let after = match items.get(place + 1) {
                    Some(Item::Holds(text)) => Some(text),
                    _ => None,
                };
                let mut inference = statement(step, known, after, textbook);
                match (step.rule, textbook) {
                    // The generator's loop rule asks for the invariant itself, and keeps what else
                    // is known.
                    (Rule::Loop, false) => inference
                        .conditions
                        .splice(..0, drained(&mut pending))
                        .for_each(drop),
                    _ if pending.is_empty() => {}
                    _ => {
                        inference =
                            consequence(pending[0].0, inference, after, drained(&mut pending))
                    }
                }
                steps.push(inference);
            }
        }
    }
    let whole = match steps.as_slice() {
        [] => Inference::new(Rule::Skip, first, "skip".to_owned(), first),
        [_] => steps.remove(0),
        [head, .., last] => {
            let code = format!("{}; …", head.code).replace("…; …", "…");
            let sequence =
                Inference::new(Rule::Sequence, head.pre.as_ref(), code, last.post.as_ref());
            Inference {
                premises: steps,
                ..sequence
            }
        }
    };
    if pending.is_empty() {
        whole
    } else {
        consequence(first, whole, known, drained(&mut pending))
    }
}

fn statement(step: &Step, pre: Option<&Text>, post: Option<&Text>, textbook: bool) -> Inference {
    let code = if step.inside.is_empty() {
        step.code.clone()
    } else {
        format!("{} …", step.code)
    };
    let mut premises: Vec<Inference> = step
        .inside
        .iter()
        .map(|(_, items)| derive(items, textbook))
        .collect();
    premises.retain(|premise| premise.pre.is_some());
    Inference {
        conditions: step.conditions.clone(),
        premises,
        ..Inference::new(step.rule, pre, code, post)
    }
}

fn consequence(
    pre: Option<&Text>,
    inner: Inference,
    post: Option<&Text>,
    conditions: Vec<usize>,
) -> Inference {
    let outer = Inference::new(Rule::Consequence, pre, inner.code.clone(), post);
    Inference {
        conditions,
        premises: vec![inner],
        ..outer
    }
}

fn drained(pending: &mut Vec<(Option<&Text>, &[usize])>) -> Vec<usize> {
    pending
        .drain(..)
        .flat_map(|(_, conditions)| conditions.iter().copied())
        .collect()
}

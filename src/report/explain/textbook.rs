//! The backwards outline of a While program: from the postcondition to the weakest assertion before
//! each statement.

use super::knowledge::{MOST_NODES, subscripted};
use super::notation::Notation;
use super::tidy::{is_larger, parts};
use super::{Item, Rule, Step, Text};
use crate::emit::layout::text;
use crate::ir::{
    Argument, Binder, CommandKind, Comparison, Connective, Formula, FormulaKind, Loop, Moment,
    Procedure, Quantifier, Repeat, Source, Term, VariableId, descent,
};
use crate::source::Span;
use crate::vc::is_obvious;

/// Puts new assertions between the statements of the forwards outline `items`.
pub fn outline(notation: &Notation, procedure: &Procedure, items: Vec<Item>) -> Vec<Item> {
    Backwards { notation, loops: 0 }.triple(procedure.pre.clone(), items, procedure.post.clone())
}

/// What has to hold at a point, and the conditions that are about it.
#[derive(Clone)]
struct Need {
    /// Its conjuncts. They double at each `if`, and are given up when they grow too long to read.
    formulas: Option<Vec<Formula>>,
    conditions: Vec<usize>,
}

impl Need {
    fn map(self, change: impl FnOnce(Vec<Formula>) -> Vec<Formula>) -> Need {
        let formulas = self
            .formulas
            .map(change)
            .filter(|formulas| !is_larger(&all(formulas), MOST_NODES));
        Need { formulas, ..self }
    }

    fn and(self, other: Need) -> Need {
        let formulas = self
            .formulas
            .zip(other.formulas)
            .map(|(ours, theirs)| [ours, theirs].concat());
        let mut conditions = [self.conditions, other.conditions].concat();
        conditions.sort();
        conditions.dedup();
        Need {
            formulas,
            conditions,
        }
        .map(|formulas| formulas)
    }
}

struct Backwards<'a> {
    notation: &'a Notation<'a>,
    /// How many logical variables stand for the variants of the enclosing loops.
    loops: usize,
}

impl Backwards<'_> {
    fn triple(&mut self, pre: Vec<Formula>, items: Vec<Item>, post: Vec<Formula>) -> Vec<Item> {
        let (need, rest) = self.block(
            items,
            Need {
                formulas: Some(post),
                conditions: Vec::new(),
            },
        );
        self.strengthened(&pre, need)
            .into_iter()
            .chain(rest)
            .collect()
    }

    /// The rule of consequence, unless what is `known` is just what is needed.
    fn strengthened(&self, known: &[Formula], need: Need) -> Vec<Item> {
        let is_same = need.formulas.as_deref() == Some(known) && need.conditions.is_empty();
        let follows = (!is_same).then(|| Item::Follows(self.text(&need), need.conditions));
        std::iter::once(Item::Holds(Text(self.notation.all(known))))
            .chain(follows)
            .collect()
    }

    /// What is needed before the items, and the outline that comes after that assertion.
    fn block(&mut self, items: Vec<Item>, mut need: Need) -> (Need, Vec<Item>) {
        let mut reversed = Vec::new();
        for item in items.into_iter().rev() {
            match item {
                Item::Holds(_) => {}
                Item::Follows(_, conditions) => {
                    need.conditions.splice(..0, conditions).for_each(drop)
                }
                Item::Step(mut step) => {
                    let command = step.command.clone();
                    if let CommandKind::Derived(derived, _) = &command.kind
                        && let Repeat::While(test) = &derived.repeat
                    {
                        let invariant = derived.parts.invariant.clone();
                        let left = [invariant.clone(), vec![not(test)]].concat();
                        reversed.extend(self.strengthened(&left, need).into_iter().rev());
                        self.round(&mut step, test, &derived.parts);
                        need = Need {
                            formulas: Some(invariant),
                            conditions: Vec::new(),
                        };
                    } else {
                        reversed.push(Item::Holds(self.text(&need)));
                        need = self.before(&mut step, &command.kind, need);
                    }
                    reversed.push(Item::Step(step));
                }
            }
        }
        reversed.reverse();
        (need, reversed)
    }

    fn round(
        &mut self,
        step: &mut Step,
        test: &Formula,
        Loop {
            invariant, variant, ..
        }: &Loop,
    ) {
        let (mut pre, mut post, outer) = (
            [invariant.clone(), parts(test, Connective::And)].concat(),
            invariant.clone(),
            self.loops,
        );
        if let Some(variant) = variant {
            self.loops += variant.terms.len();
            let logical = |place| Term::bound(subscripted("ν", place).into(), variant.span);
            let old: Vec<Term> = (outer..self.loops).map(logical).collect();
            pre.extend(
                variant
                    .terms
                    .iter()
                    .zip(&old)
                    .map(|(term, old)| term.clone().compare(Comparison::Eq, old.clone())),
            );
            post.extend(parts(
                &descent(&variant.terms, &old, variant.span),
                Connective::And,
            ));
        }
        for (_, body) in &mut step.inside {
            *body = self.triple(pre.clone(), std::mem::take(body), post.clone());
        }
        self.loops = outer;
    }

    fn before(&mut self, step: &mut Step, command: &CommandKind, mut after: Need) -> Need {
        let program = self.notation.program;
        after
            .conditions
            .splice(..0, std::mem::take(&mut step.conditions));
        let mut branch = |(_, items): &mut (&str, Vec<Item>)| {
            let (need, rest) = self.block(std::mem::take(items), after.clone());
            *items = std::iter::once(Item::Holds(self.text(&need)))
                .chain(rest)
                .collect();
            need
        };
        let mut branches: Vec<Need> = step.inside.iter_mut().map(&mut branch).collect();
        match command {
            CommandKind::Assign(assignments) => after.map(|formulas| {
                let guards = program
                    .assignment_checks(assignments)
                    .into_iter()
                    .map(|check| check.formula);
                let values = Vec::from_iter(assignments.iter().filter_map(|assignment| {
                    match &assignment.source {
                        Source::Cell(_, value) => Some((
                            assignment.target.at(Moment::NOW),
                            Argument::scalar(value.clone()),
                        )),
                        _ => None,
                    }
                }));
                let substituted = formulas.iter().map(|formula| formula.substituted(&values));
                guards
                    .filter(|guard| !is_obvious(program, guard))
                    .chain(substituted)
                    .collect()
            }),
            CommandKind::Assert(_, clauses) if step.rule == Rule::Abort => Need {
                formulas: Some(clauses.clone()),
                ..after
            },
            CommandKind::Assert(_, clauses) => {
                after.map(|formulas| [clauses.clone(), formulas].concat())
            }
            CommandKind::Call(call) => after.map(|formulas| {
                let callee = &program[call.callee];
                let binders = Vec::from_iter(
                    callee
                        .writes
                        .iter()
                        .map(|&id| (id, Binder::from(format!("{}′", program[id].name)))),
                );
                let bound = |(id, binder): &(VariableId, Binder)| {
                    (
                        id.at(Moment::NOW),
                        Argument::scalar(Term::bound(binder.clone(), callee.span)),
                    )
                };
                let enough = all(&callee.post)
                    .implies(all(&formulas))
                    .substituted(&Vec::from_iter(binders.iter().map(bound)));
                let each = |body, (_, binder)| {
                    Formula::new(
                        FormulaKind::Unbounded(Quantifier::All, binder, body),
                        callee.span,
                    )
                };
                [
                    callee.pre.clone(),
                    vec![binders.into_iter().rev().fold(enough, each)],
                ]
                .concat()
            }),
            _ => {
                if let CommandKind::If(test, ..) = command {
                    let guarded = |(need, test): (Need, Formula)| {
                        need.map(|formulas| vec![test.implies(all(&formulas))])
                    };
                    branches = branches
                        .into_iter()
                        .zip([test.clone(), not(test)])
                        .map(guarded)
                        .collect();
                }
                branches.into_iter().reduce(Need::and).unwrap_or(after)
            }
        }
    }

    fn text(&self, need: &Need) -> Text {
        Text(need.formulas.as_ref().map_or_else(
            || text("… too long to show"),
            |formulas| self.notation.all(formulas),
        ))
    }
}

fn all(formulas: &[Formula]) -> Formula {
    Formula::all(formulas.iter().cloned(), Span::default())
}

/// As the rules write it, with no comparison turned round.
fn not(test: &Formula) -> Formula {
    Formula::new(FormulaKind::Not(test.clone()), test.span)
}

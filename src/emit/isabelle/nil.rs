//! A mini-NIL program, by the constructors of `isabelle/Nil/NilSyntax.thy`.

use super::expression::Expressions;
use super::{apply, list, pair, truth, words};
use crate::emit::layout::Phrase;
use crate::ir::flowchart::{
    Action, Assertion, AssertionKind, Flowchart, Label, Number, NumberKind,
};
use crate::ir::{Comparison, Connective, Quantifier};
use crate::lang::nil::{Plan, layouts};
use crate::source::Span;
use std::collections::BTreeSet;

/// The fields of `MiniNil`, each with its label. `numbered` marks an item with its line.
pub(super) fn fields(
    chart: &Flowchart,
    print: &mut Expressions,
    numbered: impl Fn(Span, Phrase) -> Phrase,
) -> [(&'static str, Phrase); 6] {
    let preamble = chart.variables().map(|id| {
        let bounds = words(chart[id].bounds.iter().map(ToString::to_string));
        let top = Phrase::atom(chart[id].top.to_string());
        let entry = pair(print.variable(id), apply("Declaration", [bounds, top]));
        numbered(chart[id].span, entry)
    });
    let preamble = list(preamble);
    let mut clauses = |clauses: &[Assertion]| {
        let clause = |clause: &Assertion| numbered(clause.span, print.annotation(clause));
        list(clauses.iter().map(clause))
    };
    let (pre, post) = (clauses(&chart.pre), clauses(&chart.post));
    let invariants = chart.invariants.iter();
    let invariants = list(invariants.map(|(at, all)| pair(label(at), clauses(all))));
    let operators = chart.operators.iter().map(|operator| {
        let entry = pair(label(&operator.label), print.action(&operator.action));
        numbered(operator.span, entry)
    });
    [
        ("MaxInt", Phrase::atom(chart.max_int.to_string())),
        ("declarations", preamble),
        ("pre", pre),
        ("post", post),
        ("invariants", invariants),
        ("operators", list(operators)),
    ]
}

/// How the paths from the start and from each invariant are laid out.
pub(super) fn plans(chart: &Flowchart) -> Phrase {
    let layouts = layouts(chart).expect("the front end has laid the program out");
    list(
        layouts
            .iter()
            .map(|layout| plan(&layout.plan, &layout.noted)),
    )
}

fn plan(whole: &Plan, noted: &BTreeSet<Label>) -> Phrase {
    let part = |part| plan(part, noted);
    match whole {
        Plan::Lose | Plan::Arrive(_) => Phrase::atom("Stop"),
        Plan::Defer(at) => apply("Defer", [truth(noted.contains(at))]),
        Plan::Fire(_, next) => apply("Fire", [part(next)]),
        Plan::Test(_, yes, no) => apply("Test", [part(yes), part(no)]),
        Plan::Split(first, others) => apply("Split", [part(first), part(others)]),
        Plan::Join {
            first,
            label: at,
            rest,
            ..
        } => apply("Join", [part(first), label(at), part(rest)]),
    }
}

fn label(label: &Label) -> Phrase {
    Phrase::atom(label.to_string())
}

pub(super) fn labels(labels: &[Label]) -> Phrase {
    words(labels.iter().map(ToString::to_string))
}

impl Expressions<'_> {
    fn action(&mut self, action: &Action) -> Phrase {
        match action {
            Action::Assign {
                target,
                indices,
                value,
                next,
            } => {
                let (indices, value) = (self.numbers(indices), self.number(value));
                let parts = [self.variable(*target), indices, value, labels(next)];
                apply("Assignment", parts)
            }
            Action::If { test, yes, no } => {
                apply("Condition'", [self.test(test), labels(yes), labels(no)])
            }
            Action::Goto(next) => apply("Goto", [labels(next)]),
        }
    }

    fn numbers(&mut self, numbers: &[Number]) -> Phrase {
        list(numbers.iter().map(|number| self.number(number)))
    }

    fn number(&mut self, number: &Number) -> Phrase {
        match number.kind() {
            NumberKind::Literal(value) => apply("Literal", [Phrase::atom(value.to_string())]),
            NumberKind::Element(id, indices) => {
                apply("Element", [self.variable(*id), self.numbers(indices)])
            }
            NumberKind::Quantified(binder) => apply("Quantified", [self.binder(binder)]),
            NumberKind::Sum(left, right) => apply("Sum'", [self.number(left), self.number(right)]),
            NumberKind::Difference(left, right) => {
                apply("Difference", [self.number(left), self.number(right)])
            }
        }
    }

    fn atom(&mut self, comparison: Comparison, left: &Number, right: &Number) -> Phrase {
        let head = match comparison {
            Comparison::Eq => "Equals",
            Comparison::Ne => "Differs",
            Comparison::Lt => "Ordered Below",
            Comparison::Le => "Ordered NotAbove",
            Comparison::Gt => "Ordered Above'",
            Comparison::Ge => "Ordered NotBelow",
        };
        apply(head, [self.number(left), self.number(right)])
    }

    fn test(&mut self, test: &Assertion) -> Phrase {
        match test.kind() {
            AssertionKind::Compare(how, left, right) => {
                apply("Asks", [self.atom(*how, left, right)])
            }
            AssertionKind::Not(inner) => apply("Negation", [self.test(inner)]),
            AssertionKind::Connect(Connective::And | Connective::StrictAnd, left, right) => {
                apply("Conjunction", [self.test(left), self.test(right)])
            }
            AssertionKind::Connect(Connective::Or | Connective::StrictOr, left, right) => {
                apply("Disjunction", [self.test(left), self.test(right)])
            }
            _ => unreachable!("the grammar of tests has nothing else"),
        }
    }

    fn annotation(&mut self, assertion: &Assertion) -> Phrase {
        match assertion.kind() {
            AssertionKind::Constant(answer) => apply("Constant", [truth(*answer)]),
            AssertionKind::Compare(how, left, right) => {
                apply("States", [self.atom(*how, left, right)])
            }
            AssertionKind::Defined(number) => apply("Defined", [self.number(number)]),
            AssertionKind::Not(inner) => apply("Denial", [self.annotation(inner)]),
            AssertionKind::Connect(connective, left, right) => {
                let head = match connective {
                    Connective::And | Connective::StrictAnd => "Joined Both",
                    Connective::Or | Connective::StrictOr => "Joined OneOf",
                    Connective::Implies => "Joined OnlyIf",
                    Connective::Iff => "Joined Exactly",
                };
                apply(head, [self.annotation(left), self.annotation(right)])
            }
            AssertionKind::Quantify(quantifier, binder, body) => {
                let head = match quantifier {
                    Quantifier::All => "ForEvery",
                    _ => "ForSome",
                };
                apply(head, [self.binder(binder), self.annotation(body)])
            }
        }
    }
}

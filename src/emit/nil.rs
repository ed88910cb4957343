//! mini-NIL as text that can be read again.

use super::layout::{Doc, Infix, Level, Phrase, WIDTH, joined, render, text};
use crate::ir::flowchart::{
    Action, Assertion, AssertionKind, Flowchart, Label, Number, NumberKind, Operator,
};
use crate::ir::{Binder, Connective, Quantifier, VariableId};

/// What differs between the source's notation and that of `coq/Nil/Syntax.v`. The levels are Coq's,
/// and suit both.
pub trait Notation {
    fn variable(&self, id: VariableId) -> String;
    fn binder(&self, binder: &Binder) -> String;
    fn open_index(&self) -> &'static str;
    fn connective(&self, connective: Connective) -> &'static str;
    fn negation(&self, inner: Phrase) -> Phrase;
    fn constant(&self, answer: bool) -> Phrase;
    fn defined(&self, number: Phrase) -> Phrase;
    /// What stands before a quantifier's body.
    fn opening(&self, quantifier: Quantifier, binder: String) -> String;

    fn element(&self, id: VariableId, indices: &[Number]) -> Phrase {
        if indices.is_empty() {
            return Phrase::atom(self.variable(id));
        }
        let indices = joined(
            indices.iter().map(|index| self.number(index).doc()),
            text(", "),
        );
        Phrase::new(
            text(self.variable(id))
                .append(self.open_index())
                .append(indices)
                .append("]"),
            0,
        )
    }

    fn number(&self, number: &Number) -> Phrase {
        match number.kind() {
            NumberKind::Literal(value) => Phrase::atom(value.to_string()),
            NumberKind::Element(id, indices) => self.element(*id, indices),
            NumberKind::Quantified(binder) => Phrase::atom(self.binder(binder)),
            NumberKind::Sum(left, right) => self
                .number(left)
                .infix(Infix::left("+", 50), self.number(right)),
            NumberKind::Difference(left, right) => self
                .number(left)
                .infix(Infix::left("-", 50), self.number(right)),
        }
    }

    fn assertion(&self, assertion: &Assertion) -> Phrase {
        match assertion.kind() {
            AssertionKind::Constant(answer) => self.constant(*answer),
            AssertionKind::Compare(comparison, left, right) => self
                .number(left)
                .infix(Infix::comparison(*comparison), self.number(right)),
            AssertionKind::Defined(number) => self.defined(self.number(number)),
            AssertionKind::Not(inner) => self.negation(self.assertion(inner)),
            AssertionKind::Connect(connective, left, right) => {
                let sign = self.connective(*connective);
                let infix = match connective {
                    Connective::And | Connective::StrictAnd => Infix::right(sign, CONJUNCTION),
                    Connective::Or | Connective::StrictOr => Infix::right(sign, 85),
                    Connective::Implies => Infix::right(sign, 90),
                    Connective::Iff => Infix::neither(sign, 95),
                };
                self.assertion(left).infix(infix, self.assertion(right))
            }
            AssertionKind::Quantify(quantifier, binder, body) => Phrase::binding(
                self.opening(*quantifier, self.binder(binder)),
                97,
                self.assertion(body),
            ),
        }
    }
}

const CONJUNCTION: Level = 80;

impl Notation for Flowchart {
    fn variable(&self, id: VariableId) -> String {
        self[id].name.clone()
    }

    fn binder(&self, binder: &Binder) -> String {
        binder.to_string()
    }

    fn open_index(&self) -> &'static str {
        "["
    }

    fn connective(&self, connective: Connective) -> &'static str {
        match connective {
            Connective::And | Connective::StrictAnd => "&",
            Connective::Or | Connective::StrictOr => "|",
            Connective::Implies => "->",
            Connective::Iff => "<->",
        }
    }

    fn negation(&self, inner: Phrase) -> Phrase {
        Phrase::prefix("!", 10, inner)
    }

    fn constant(&self, answer: bool) -> Phrase {
        Phrase::atom(answer.to_string())
    }

    fn defined(&self, number: Phrase) -> Phrase {
        Phrase::new(text("defined(").append(number.doc()).append(")"), 0)
    }

    fn opening(&self, quantifier: Quantifier, binder: String) -> String {
        format!(
            "{} {binder}.",
            if quantifier == Quantifier::All {
                "forall"
            } else {
                "exists"
            }
        )
    }
}

pub fn source(chart: &Flowchart) -> String {
    let mut declarations: Vec<_> = chart.declarations.iter().collect();
    declarations.sort_by_key(|declaration| declaration.span);
    let mut lines = vec![format!("MaxInt :: {};", chart.max_int)];
    for declaration in declarations {
        let (name, top) = (&declaration.name, &declaration.top);
        if !declaration.bounds.is_empty() {
            lines.push(format!(
                "ARRAY {name}[{}] : [0..{top}];",
                listed(&declaration.bounds, ", ")
            ));
        } else if !chart.is_kernel {
            lines.push(format!("VAR {name} : [0..{top}];"));
        }
    }
    let invariants = chart
        .invariants
        .iter()
        .map(|(label, clauses)| (format!("INV {label}:"), clauses));
    let annotations = [
        ("PRE".to_owned(), &chart.pre),
        ("POST".to_owned(), &chart.post),
    ]
    .into_iter()
    .chain(invariants);
    for (keyword, clauses) in annotations.filter(|(_, clauses)| !clauses.is_empty()) {
        let level = if clauses.len() > 1 {
            CONJUNCTION
        } else {
            Level::MAX
        };
        let clauses = clauses
            .iter()
            .map(|clause| chart.assertion(clause).within(level));
        let conjunction = joined(clauses, text(" &").append(Doc::line()));
        lines.push(render(
            &text(keyword)
                .append(" ")
                .append(conjunction.nest(2).group())
                .append(";"),
            WIDTH,
        ));
    }
    lines.extend(
        chart
            .operators
            .iter()
            .map(|each| render(&operator(chart, each).nest(4), WIDTH)),
    );
    lines.join("\n") + "\n"
}

fn operator(chart: &Flowchart, operator: &Operator) -> Doc {
    let set = |labels: &[Label]| format!("{{{}}}", listed(labels, ", "));
    text(format!("{}: ", operator.label)).append(match &operator.action {
        Action::Assign {
            target,
            indices,
            value,
            next,
        } => {
            let assignment = chart
                .element(*target, indices)
                .doc()
                .append(" := ")
                .append(chart.number(value).doc());
            assignment.append(format!(" goto {}", set(next)))
        }
        Action::If { test, yes, no } => text("if ")
            .append(chart.assertion(test).doc())
            .append(format!(" then {} else {}", set(yes), set(no))),
        Action::Goto(next) => text(format!("goto {}", set(next))),
    })
}

pub fn listed(items: &[impl ToString], separator: &str) -> String {
    items
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(separator)
}

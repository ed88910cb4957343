//! A mini-NIL program in the notation of `coq/Nil/Syntax.v`, and its theorem.

use super::spelling::Spelling;
use super::{Embedding, template};
use crate::emit::layout::{Doc, Phrase, WIDTH, filled, joined, render, text, with_remarks};
use crate::emit::nil::{Notation, listed};
use crate::ir::flowchart::{Action, Assertion, Flowchart, Label, Operator};
use crate::ir::{Binder, Connective, Program, Quantifier, VariableId};
use crate::lang::nil::{Layout, Plan, layouts};
use crate::source::{Sources, Span};
use std::collections::BTreeSet;

pub struct NilEmbedding<'a> {
    chart: &'a Flowchart,
    names: Vec<String>,
}

impl NilEmbedding<'_> {
    pub fn of(program: &Program) -> Option<NilEmbedding<'_>> {
        let (chart, spelling) = (program.flowchart.as_deref()?, Spelling::new(program));
        Some(NilEmbedding {
            chart,
            names: chart
                .variables()
                .map(|id| spelling.variable(id).to_owned())
                .collect(),
        })
    }
}

impl Embedding for NilEmbedding<'_> {
    fn program(&self, sources: &Sources) -> String {
        let NilEmbedding { chart, names } = self;
        let (annotation, test) = (
            Coq {
                names,
                in_test: false,
            },
            Coq {
                names,
                in_test: true,
            },
        );
        let row =
            |doc: Doc, span: Span| (doc, Some(format!("(* {} *)", sources.position(span).line)));
        let preamble = chart
            .declarations
            .iter()
            .zip(names)
            .map(|(declaration, name)| {
                let declared = match declaration.bounds.as_slice() {
                    [] => format!("VAR {name} {}", declaration.top),
                    bounds => format!(
                        "ARRAY {name} [{}] {}",
                        listed(bounds, "; "),
                        declaration.top
                    ),
                };
                row(text(declared), declaration.span)
            });
        let clauses = |clauses: &[Assertion]| match clauses {
            [] => "[]".to_owned(),
            _ => rows(
                ["<<", ">>"],
                clauses
                    .iter()
                    .map(|clause| row(annotation.assertion(clause).doc(), clause.span)),
            ),
        };
        let invariants = chart.invariants.iter().map(|(label, clauses)| {
            let span = clauses[0].span;
            let clauses = joined(
                clauses
                    .iter()
                    .map(|clause| annotation.assertion(clause).doc()),
                text(";").append(Doc::line()),
            );
            row(
                text(format!("INV {label} << "))
                    .append(clauses.nest(2))
                    .append(" >>")
                    .group(),
                span,
            )
        });
        let fields = [
            ("DECLARE", rows(["[", "]"], preamble)),
            ("PRE", clauses(&chart.pre)),
            ("POST", clauses(&chart.post)),
            ("INVARIANTS", rows(["[", "]"], invariants)),
            (
                "OPERATORS",
                rows(
                    ["[", "]"],
                    chart
                        .operators
                        .iter()
                        .map(|each| row(test.operator(each), each.span)),
                ),
            ),
        ];
        let layouts = layouts(chart).expect("the front end has laid the program out");
        template!("NilProgram.v",
            variables => names,
            binders => chart.binders().map(Spelling::binder).collect::<BTreeSet<_>>(),
            max_int => chart.max_int.to_string(),
            plans => rows(["[", "]"], layouts.iter().map(|layout| (plan(layout), None))),
            fields)
    }

    fn conclusion(&self, total: bool) -> String {
        let order = self
            .chart
            .forward_order()
            .ok()
            .filter(|_| total)
            .map(|labels| {
                let labels = joined(
                    labels.iter().map(|label| text(label.to_string())),
                    text(";").append(Doc::softline()),
                );
                render(&text("[").append(labels.nest(5)).append("]"), WIDTH)
            });
        template!("NilCorrect.v", order)
    }
}

/// A list with an item a line.
fn rows([open, close]: [&str; 2], items: impl Iterator<Item = (Doc, Option<String>)>) -> String {
    const INDENT: &str = "      ";
    let mut rows: Vec<(String, Option<String>)> = items
        .map(|(doc, remark)| {
            (
                render(&text(INDENT).append(doc.nest(8)).append(";"), WIDTH),
                remark,
            )
        })
        .collect();
    let Some((last, _)) = rows.last_mut() else {
        return format!("{open}{close}");
    };
    last.pop();
    format!("{open}\n{}\n    {close}", with_remarks(&rows))
}

/// Filled into lines, since a plan nests as deep as its paths are long.
fn plan(layout: &Layout) -> Doc {
    fn write(plan: &Plan, noted: &BTreeSet<Label>, out: &mut String) {
        let mut apply = |head: &str, first: &Plan, between: &str, second: Option<&Plan>| {
            out.push_str(head);
            write(first, noted, out);
            out.push_str(between);
            second
                .into_iter()
                .for_each(|second| write(second, noted, out));
            out.push(')');
        };
        match plan {
            Plan::Lose | Plan::Arrive(_) => out.push_str("Stop"),
            Plan::Defer(label) => out.push_str(&format!("(Defer {})", noted.contains(label))),
            Plan::Fire(_, next) => apply("(Fire ", next, "", None),
            Plan::Test(_, yes, no) => apply("(Test ", yes, " ", Some(no)),
            Plan::Split(first, others) => apply("(Split ", first, " ", Some(others)),
            Plan::Join {
                first, label, rest, ..
            } => apply("(Join ", first, &format!(" {label} "), Some(rest)),
        }
    }
    let mut written = String::new();
    write(&layout.plan, &layout.noted, &mut written);
    filled(written.split(' ').map(text))
}

struct Coq<'a> {
    names: &'a [String],
    /// Tests and annotations are two types there, each with its own connectives.
    in_test: bool,
}

impl Coq<'_> {
    fn operator(&self, operator: &Operator) -> Doc {
        let set = |labels: &[Label]| format!("[{}]", listed(labels, "; "));
        let action = match &operator.action {
            Action::Assign {
                target,
                indices,
                value,
                next,
            } => {
                let target = text("LET ").append(self.element(*target, indices).doc());
                target
                    .append(" := ")
                    .append(self.number(value).doc())
                    .append(format!(" GOTO {}", set(next)))
            }
            Action::If { test, yes, no } => text("WHEN ")
                .append(self.assertion(test).doc())
                .append(format!(" THEN {} ELSE {}", set(yes), set(no))),
            Action::Goto(next) => text(format!("GOTO {}", set(next))),
        };
        text(format!("AT {} (", operator.label))
            .append(action)
            .append(")")
    }
}

impl Notation for Coq<'_> {
    fn variable(&self, id: VariableId) -> String {
        self.names[id.0].clone()
    }

    fn binder(&self, binder: &Binder) -> String {
        Spelling::binder(binder)
    }

    fn open_index(&self) -> &'static str {
        ".["
    }

    fn connective(&self, connective: Connective) -> &'static str {
        match (connective, self.in_test) {
            (Connective::And | Connective::StrictAnd, true) => "AND",
            (Connective::And | Connective::StrictAnd, false) => "/\\",
            (Connective::Or | Connective::StrictOr, true) => "OR",
            (Connective::Or | Connective::StrictOr, false) => "\\/",
            (Connective::Implies, _) => "IMPLIES",
            (Connective::Iff, _) => "<->",
        }
    }

    fn negation(&self, inner: Phrase) -> Phrase {
        Phrase::prefix(if self.in_test { "NOT " } else { "~ " }, 75, inner)
    }

    fn constant(&self, answer: bool) -> Phrase {
        Phrase::apply("Constant", 10, [Phrase::atom(answer.to_string())])
    }

    fn defined(&self, number: Phrase) -> Phrase {
        Phrase::apply("Defined", 10, [number])
    }

    fn opening(&self, quantifier: Quantifier, binder: String) -> String {
        format!(
            "{} {binder},",
            if quantifier == Quantifier::All {
                "ALL"
            } else {
                "SOME"
            }
        )
    }
}

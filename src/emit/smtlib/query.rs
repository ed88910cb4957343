//! The planner's problems, for our own use of a solver.

use super::terms::number;
use crate::planner::{Body, Flag, Form, Ground, Query, Relation};
use std::collections::BTreeSet;

/// A query as commands, and the terms that show its model.
pub struct QueryText {
    /// Each clause is asserted under the name `c` followed by its place.
    pub commands: String,
    /// One for each form.
    pub forms: Vec<String>,
    /// Each choice, and an integer that is 1 or 2 for the flag that is raised, or 0.
    pub choices: Vec<(usize, String)>,
}

impl QueryText {
    pub fn new(query: &Query) -> QueryText {
        let (mut unknowns, mut forms) = (BTreeSet::new(), Vec::<String>::new());
        for form in query.forms {
            forms.push(match form {
                Form::Monomial(atoms) => {
                    let names: Vec<String> = atoms.iter().map(|atom| format!("x{atom}")).collect();
                    let names = if query.products {
                        names
                    } else {
                        vec![names.concat()]
                    };
                    unknowns.extend(names.iter().cloned());
                    if let [only] = names.as_slice() {
                        only.clone()
                    } else {
                        list("*", names)
                    }
                }
                Form::Sum(sum) => list(
                    "+",
                    sum.iter()
                        .map(|(part, by)| list("*", [number(by).render(), forms[*part].clone()])),
                ),
            });
        }
        let flag = |flag: &Flag| {
            format!(
                "({}choice{})",
                if flag.second { "and " } else { "not " },
                flag.choice
            )
        };
        let (mut choices, mut assertions) = (BTreeSet::new(), Vec::new());
        for (place, clause) in query.clauses.iter().enumerate() {
            choices.extend(clause.requires.iter().map(|flag| flag.choice));
            let body = match &clause.body {
                Body::Ground(formula) => ground(formula, &forms),
                Body::Choice(choice) => {
                    choices.insert(*choice);
                    format!("open{choice}")
                }
            };
            let opened = clause
                .requires
                .iter()
                .flat_map(|required| [flag(required), format!("open{}", required.choice)]);
            assertions.push(format!(
                "(assert (! (=> {} {body}) :named c{place}))",
                list("and true", opened)
            ));
        }
        let integers = unknowns
            .into_iter()
            .map(|name| format!("(declare-const {name} Int)"));
        let flags = choices.iter().map(|choice| {
            format!("(declare-const choice{choice} Bool) (declare-const open{choice} Bool)")
        });
        let commands = integers
            .chain(flags)
            .chain(assertions)
            .collect::<Vec<_>>()
            .join("\n");
        let shown = |choice| {
            (
                choice,
                format!("(ite open{choice} (ite choice{choice} 2 1) 0)"),
            )
        };
        QueryText {
            commands,
            forms,
            choices: choices.into_iter().map(shown).collect(),
        }
    }
}

fn ground(formula: &Ground, forms: &[String]) -> String {
    match formula {
        Ground::All(parts) => list("and true", parts.iter().map(|part| ground(part, forms))),
        Ground::Any(parts) => list("or false", parts.iter().map(|part| ground(part, forms))),
        Ground::Literal(literal) => {
            let relation = match literal.relation {
                Relation::AtMost => "<=",
                Relation::AtLeast => ">=",
                Relation::Equal => "=",
                Relation::Differs => "distinct",
            };
            list(
                relation,
                [forms[literal.form].clone(), number(&literal.bound).render()],
            )
        }
    }
}

fn list(head: &str, items: impl IntoIterator<Item = String>) -> String {
    format!(
        "({head} {})",
        items.into_iter().collect::<Vec<_>>().join(" ")
    )
}

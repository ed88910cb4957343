//! The planner's problems, for our own use of a solver.

use super::terms::number;
use crate::hints::{Body, Flag, Form, Ground, Query, Relation};
use std::collections::BTreeSet;
use std::fmt::Write;

/// Asserts each clause under the name `c` followed by its place.
pub fn query_text(query: &Query) -> String {
    let (mut unknowns, mut choices, mut assertions) = (BTreeSet::new(), BTreeSet::new(), String::new());
    let flag = |flag: &Flag| format!("f{}.{}", flag.choice, u8::from(flag.second));
    for (place, clause) in query.clauses.iter().enumerate() {
        choices.extend(clause.requires.iter().map(|flag| flag.choice));
        let body = match &clause.body {
            Body::Ground(formula) => ground(query, formula, &mut unknowns),
            Body::Choice(choice) => {
                choices.insert(*choice);
                format!("(or {})", Flag::both(*choice).map(|side| flag(&side)).join(" "))
            }
        };
        let guarded = clause.requires.iter().fold(body, |body, required| format!("(=> {} {body})", flag(required)));
        let _ = writeln!(assertions, "(assert (! {guarded} :named c{place}))");
    }
    let integers = unknowns.into_iter().map(|name| format!("(declare-const {name} Int)\n"));
    let flags = choices.into_iter().flat_map(Flag::both).map(|side| format!("(declare-const {} Bool)\n", flag(&side)));
    integers.chain(flags).chain([assertions]).collect()
}

fn ground(query: &Query, formula: &Ground, unknowns: &mut BTreeSet<String>) -> String {
    let (connective, parts) = match formula {
        Ground::All(parts) => ("and true", parts),
        Ground::Any(parts) => ("or false", parts),
        Ground::Literal(literal) => {
            let relation = match literal.relation {
                Relation::AtMost => "<=",
                Relation::AtLeast => ">=",
                Relation::Equal => "=",
                Relation::Differs => "distinct",
            };
            return format!("({relation} {} {})", form(query, literal.form, unknowns), number(&literal.bound).render());
        }
    };
    format!("({connective} {})", parts.iter().map(|part| ground(query, part, unknowns)).collect::<Vec<_>>().join(" "))
}

fn form(query: &Query, id: usize, unknowns: &mut BTreeSet<String>) -> String {
    match &query.forms[id] {
        Form::Monomial(atoms) => {
            let names: Vec<String> = atoms.iter().map(|atom| format!("x{atom}")).collect();
            let names = if query.products { names } else { vec![names.concat()] };
            unknowns.extend(names.iter().cloned());
            if let [only] = names.as_slice() { only.clone() } else { format!("(* {})", names.join(" ")) }
        }
        Form::Sum(sum) => {
            let terms =
                sum.iter().map(|(part, by)| format!("(* {} {})", number(by).render(), form(query, *part, unknowns)));
            format!("(+ {})", terms.collect::<Vec<_>>().join(" "))
        }
    }
}

//! The claims that proofs leave to arithmetic, as `linarith` sees them, for Z3 to decide.
//!
//! `linarith` takes each product for an unknown unless one factor is a numeral, and even then does not look into the
//! other. It reads `a < b` as `a + 1 <= b`, and from there on reasons as if over the rationals.

use super::terms::Term;
use num_bigint::BigInt;
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

pub struct Problem {
    pub lemma: String,
    pub known: Vec<Term>,
    pub goal: Term,
    /// `Real` for `linarith`, and `Int` for a method that knows the integers.
    pub sort: &'static str,
}

impl Problem {
    /// Commands to which Z3 answers `unsat` if the goal follows.
    pub fn query(&self) -> String {
        let sort = self.sort;
        let mut unknowns = Unknowns {
            lemma: &self.lemma,
            numbers: HashMap::new(),
        };
        let claims = self
            .known
            .iter()
            .map(|fact| (fact, true))
            .chain([(&self.goal, false)]);
        let claims: String = claims
            .map(|(claim, holds)| format!("(assert {})\n", unknowns.formula(claim, holds)))
            .collect();
        let declared: String = (0..unknowns.numbers.len())
            .map(|number| format!("(declare-const x{number} {sort})"))
            .collect();
        format!("(push){declared}\n{claims}(check-sat)(pop)\n")
    }
}

struct Unknowns<'p> {
    lemma: &'p str,
    numbers: HashMap<Term, usize>,
}

impl Unknowns<'_> {
    /// That `formula` holds, or that it does not.
    fn formula(&mut self, formula: &Term, holds: bool) -> String {
        let (head, parts) = formula.parts();
        let mut both = |all: bool, first, second| {
            let (first, second) = (
                self.formula(parts[0], first),
                self.formula(parts[1], second),
            );
            format!("({} {first} {second})", if all { "and" } else { "or" })
        };
        match head {
            "True" | "False" => ((head == "True") == holds).to_string(),
            "not" => self.formula(parts[0], !holds),
            "and" => both(holds, holds, holds),
            "or" => both(!holds, holds, holds),
            "longrightarrow" => both(!holds, !holds, holds),
            "iff" => format!(
                "(or {} {})",
                both(true, true, holds),
                both(true, false, !holds)
            ),
            // The planner leaves the test of a conditional term whole, even if it has a quantifier.
            "forall" | "exists" => "true".to_owned(),
            _ => {
                let [a, b] = [parts[0], parts[1]].map(|side| self.sum(side));
                let less = |a, b| format!("(<= (+ {a} 1) {b})");
                match (head, holds) {
                    ("=", true) => format!("(= {a} {b})"),
                    ("=", false) => format!("(or {} {})", less(&a, &b), less(&b, &a)),
                    ("le", true) => format!("(<= {a} {b})"),
                    ("le", false) => less(&b, &a),
                    ("<", true) => less(&a, &b),
                    ("<", false) => format!("(<= {b} {a})"),
                    _ => panic!("{head} is no relation"),
                }
            }
        }
    }

    fn sum(&mut self, term: &Term) -> String {
        match (term, term.parts()) {
            (Term::Number(value), _) => value.to_string(),
            (_, ("minus", parts)) => format!("(- {})", self.sum(parts[0])),
            (_, (sign @ ("+" | "-"), parts)) => {
                format!("({sign} {} {})", self.sum(parts[0]), self.sum(parts[1]))
            }
            (_, ("*", parts)) if parts.iter().any(|part| is_numeral(part)) => {
                let [a, b] = [parts[0], parts[1]].map(|part| {
                    if is_numeral(part) {
                        self.sum(part)
                    } else {
                        self.unknown(part)
                    }
                });
                format!("(* {a} {b})")
            }
            _ => self.unknown(term),
        }
    }

    fn unknown(&mut self, term: &Term) -> String {
        term.map(0, &|part, _| {
            let awkward = [
                "*", "^", "div", "mod", "quot", "rem", "abs", "min", "max", "nat", "If",
            ];
            assert!(
                !awkward.contains(&part.parts().0),
                "{} leaves {term:?} to linarith",
                self.lemma
            );
            None
        });
        let next = self.numbers.len();
        format!("x{}", self.numbers.entry(term.clone()).or_insert(next))
    }
}

fn is_numeral(term: &Term) -> bool {
    matches!(term, Term::Number(_))
        || matches!(term.parts(), ("minus", parts) if matches!(parts[0], Term::Number(_)))
}

/// Whether the sides of an equation agree where each unknown is a hash of itself.
pub fn is_identity(equation: &Term) -> bool {
    fn value(term: &Term) -> BigInt {
        match (term, term.parts()) {
            (Term::Number(value), _) => value.clone(),
            (_, ("minus", parts)) => -value(parts[0]),
            (_, ("+", parts)) => value(parts[0]) + value(parts[1]),
            (_, ("-", parts)) => value(parts[0]) - value(parts[1]),
            (_, ("*", parts)) => value(parts[0]) * value(parts[1]),
            (_, ("^", parts)) => {
                value(parts[0]).pow(value(parts[1].parts().1[0]).try_into().unwrap())
            }
            _ => BuildHasherDefault::<DefaultHasher>::default()
                .hash_one(term)
                .into(),
        }
    }
    matches!(equation.parts(), ("=", sides) if value(sides[0]) == value(sides[1]))
}

//! An instance of a hypothesis or a law: what it says, and the rules that lead to it.

use super::script::{Closing, Known, Script, at, attributed};
use crate::emit::isabelle::quoted;
use crate::emit::layout::{Doc, text};
use crate::ir::{Argument, Comparison, Formula, Term, TermKind};
use crate::planner::{Evidence, Move, Shape, Source, law, not, shape};

/// The laws for functions of one to four arguments.
const CONGRUENCES: [&str; 4] = ["same_at", "same_at2", "same_at3", "same_at4"];

/// Proves a premise and gives the fact's name, or else leaves it.
type Discharge<'d, 'a> = &'d mut dyn FnMut(&mut Script<'a>, &Formula) -> Option<String>;

/// A fact of which some attributes have been taken.
struct Derivation {
    name: String,
    attributes: Vec<Doc>,
    formula: Formula,
}

impl<'a> Script<'a> {
    /// States what `evidence` gives, with the premises that it passes and `discharge` leaves.
    pub fn instance(&mut self, evidence: &Evidence, discharge: Discharge<'_, 'a>) -> Known {
        let (
            Derivation {
                name,
                mut attributes,
                mut formula,
            },
            path,
        ) = self.source(&evidence.source, &evidence.path);
        // Of the premises that are passed, the last few may simply stay where they are.
        let (mut passed, mut staying) = (Vec::new(), 0);
        for step in path {
            let before = passed.len();
            formula = match (step, shape(&formula)) {
                (Move::At(value), Shape::All(binder, body)) => {
                    let instance = at(&binder, &body, value.cell.clone());
                    attributes.push(text("THEN spec"));
                    // There is nothing to instantiate if the formula does not mention its variable.
                    attributes.extend((instance != body).then(|| self.of(value)));
                    instance
                }
                (Move::Side { right: false }, Shape::And(side, _))
                | (Move::Side { right: true }, Shape::And(_, side)) => {
                    attributes.push(text(if *step == (Move::Side { right: true }) {
                        "THEN conjunct2"
                    } else {
                        "THEN conjunct1"
                    }));
                    side
                }
                (Move::By(_) | Move::Past, Shape::Implies(premise, rest)) => {
                    let proof = match step {
                        Move::By(hypothesis) => Some(self.hypotheses[hypothesis].name.clone()),
                        _ => discharge(self, &premise),
                    };
                    attributes.push(text("THEN mp"));
                    match proof {
                        Some(proof) => attributes
                            .push(text(format!("OF {}{proof}", "_ ".repeat(passed.len())))),
                        None => passed.push(premise),
                    }
                    rest
                }
                _ => unreachable!("a path fits its formula"),
            };
            staying = if passed.len() > before {
                staying + 1
            } else {
                0
            };
        }
        attributes.truncate(attributes.len() - staying);
        if let (Source::Hypothesis(hypothesis), []) = (&evidence.source, attributes.as_slice()) {
            return self.hypotheses[hypothesis].clone();
        }
        let start = text(format!(
            "by ({}rule ",
            "rule impI, ".repeat(passed.len() - staying)
        ));
        let proof = start
            .append(attributed(&name, attributes).nest(4))
            .append(")");
        let formula = passed
            .into_iter()
            .rev()
            .fold(formula, |rest, premise| premise.implies(rest));
        self.have("step", formula, Closing::By(proof))
    }

    /// The source at the values that `path` starts with, and the rest of the path. A law needs no
    /// attribute for them, since the stated instance determines them.
    fn source<'p>(&mut self, source: &Source, path: &'p [Move]) -> (Derivation, &'p [Move]) {
        let value = |step: &Move| {
            if let Move::At(value) = step {
                Some(value.clone())
            } else {
                None
            }
        };
        let mut values: Vec<Argument> = path.iter().map_while(value).collect();
        let terms: Vec<Term> = values.iter().map(|value| value.cell.clone()).collect();
        let equal = |left: &Term, right: &Term| left.clone().compare(Comparison::Eq, right.clone());
        let (name, attributes, formula) = match source {
            Source::Hypothesis(hypothesis) => {
                let Known { name, formula } = self.hypotheses[hypothesis].clone();
                return (
                    Derivation {
                        name,
                        attributes: Vec::new(),
                        formula,
                    },
                    path,
                );
            }
            Source::Law(name) => (self.law(name), Vec::new(), law(name, &terms)),
            Source::Function(id, property) => {
                let vocabulary = self.notation.vocabulary;
                self.properties.insert((*id, *property));
                let formula = property.of(vocabulary.program, *id).map(|lemma| {
                    values.truncate(lemma.parameters.len());
                    let given: Vec<_> = lemma
                        .parameters
                        .iter()
                        .copied()
                        .zip(values.iter().cloned())
                        .collect();
                    lemma.implication().substituted(&given)
                });
                let attributes = values
                    .iter()
                    .flat_map(|value| [text("THEN spec"), self.of(value)])
                    .collect();
                (
                    vocabulary.functions[id.0].lemma(*property),
                    attributes,
                    formula,
                )
            }
            Source::Congruence(function) => {
                let [one, other] = [0, 1].map(|side| {
                    function.cell_at(&Vec::from_iter(terms.iter().skip(side).step_by(2).cloned()))
                });
                let formula = terms.rchunks(2).fold(equal(&one, &other), |rest, pair| {
                    equal(&pair[0], &pair[1]).implies(rest)
                });
                let given = text("where f = ").append(quoted(self.notation.argument(function)));
                (
                    self.law(CONGRUENCES[function.binders.len() - 1]),
                    vec![given],
                    Some(formula),
                )
            }
            Source::Conditional(test) => {
                let term = Term::new(
                    TermKind::If(test.clone(), terms[0].clone(), terms[1].clone()),
                    test.span,
                );
                let formula = test
                    .clone()
                    .and(equal(&term, &terms[0]))
                    .or(not(test.clone()).and(equal(&term, &terms[1])));
                (self.law("if_cases"), Vec::new(), Some(formula))
            }
        };
        let Some(formula) = formula else {
            unreachable!("plans cite only lemmas that exist")
        };
        (
            Derivation {
                name: name.to_owned(),
                attributes,
                formula,
            },
            &path[values.len()..],
        )
    }

    fn of(&mut self, value: &Argument) -> Doc {
        text("of ").append(quoted(self.notation.argument(value)))
    }
}

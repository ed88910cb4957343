//! A plan as a structured proof. The plan names hypotheses and Isar states them, so this follows
//! the goal along.

use super::Notation;
use crate::emit::isabelle::quoted;
use crate::emit::layout::{Doc, Premise, filled, indented, lines, on_next_line, text};
use crate::ir::{Binder, Formula, FunctionId, Term};
use crate::planner::{
    End, Hypothesis, Pattern, Proof, Property, Shape, Step, Subject, inwards, is_ground, not,
    shape, variable,
};
use std::collections::{BTreeMap, BTreeSet};

/// For what the planner found no proof of, or only a doubtful one.
pub(super) const GUESS: &str = "by (linarith | auto simp add: algebra_simps)";

pub(super) struct Script<'a> {
    pub notation: Notation<'a>,
    pub hypotheses: BTreeMap<Hypothesis, Known>,
    /// What was cited so far.
    pub properties: BTreeSet<(FunctionId, Property)>,
    pub laws: BTreeSet<&'static str>,
    /// The commands that wait for the `show` of the goal in hand.
    pub steps: Vec<Doc>,
}

/// A fact with a name.
#[derive(Clone)]
pub(super) struct Known {
    pub name: String,
    pub formula: Formula,
}

/// How a claim is proved.
pub(super) enum Closing {
    By(Doc),
    /// The method after `proof`, and the text up to `qed` for each goal that it leaves.
    Block(String, Vec<Doc>),
}

impl Closing {
    pub fn rule(rule: impl Into<Doc>) -> Closing {
        Closing::By(text("by (rule ").append(rule.into().nest(4)).append(")"))
    }

    pub fn after(self, claim: Doc) -> Doc {
        match self {
            Closing::By(proof) => claim.append(Doc::line().append(proof).nest(2).group()),
            Closing::Block(method, parts) => lines([claim, block(method, parts)]),
        }
    }
}

fn block(method: String, parts: Vec<Doc>) -> Doc {
    let part = |(place, part)| {
        text(if place == 0 {
            format!("proof {method}")
        } else {
            "next".into()
        })
        .append(on_next_line(part))
    };
    lines(parts.into_iter().enumerate().map(part).chain([text("qed")]))
}

impl<'a> Script<'a> {
    pub fn new(notation: Notation<'a>, premises: &[Premise]) -> Self {
        let known = |given: &Premise| {
            (
                given.hypothesis,
                Known {
                    name: given.name.clone(),
                    formula: given.formula.clone(),
                },
            )
        };
        let hypotheses = premises.iter().map(known).collect();
        Script {
            notation,
            hypotheses,
            properties: BTreeSet::new(),
            laws: BTreeSet::new(),
            steps: Vec::new(),
        }
    }

    /// All that follows the statement.
    pub fn whole(&mut self, goal: &Formula, proof: &Proof) -> String {
        let closing = self.close(goal, &proof.steps, &proof.end);
        match (self.steps.is_empty(), closing) {
            (true, Closing::By(proof)) => indented(2, proof),
            (true, Closing::Block(method, parts)) => indented(0, block(method, parts)),
            (false, closing) => {
                self.steps.push(closing.after(text("show ?thesis")));
                indented(0, block("-".to_owned(), vec![lines(self.steps.drain(..))]))
            }
        }
    }

    /// Adds the step `have name: "formula"`.
    pub fn have(&mut self, word: &str, formula: Formula, closing: Closing) -> Known {
        let name = self.notation.names.fresh(word);
        let claim = text(format!("have {name}: ")).append(quoted(self.notation.formula(&formula)));
        self.steps.push(closing.after(claim));
        Known { name, formula }
    }

    /// Adds the steps that the goal needs first, and says how it follows from them.
    fn close(&mut self, goal: &Formula, steps: &[Step], end: &End) -> Closing {
        let mut rest = steps;
        while let [Step::Open(subject, pattern), later @ ..] = rest {
            let known = self.subject(subject);
            self.take_apart(pattern, &known.formula, &known.name, &[]);
            rest = later;
        }
        match rest {
            [] => self.end(goal, end),
            [
                Step::Try {
                    witnesses,
                    claim,
                    otherwise,
                },
                later @ ..,
            ] => {
                let works = self.witnessed(witnesses, claim);
                let fails = self.part(|script| {
                    script.assume(otherwise, "witness", not(claim.clone()));
                    script.show(None, goal, later, end);
                });
                Closing::Block(self.cases_on(claim), vec![works, fails])
            }
            _ => self.introduce(goal, rest, end),
        }
    }

    /// The text that `write` adds, in a scope of its own.
    fn part(&mut self, write: impl FnOnce(&mut Self)) -> Doc {
        let (outer, depth) = (std::mem::take(&mut self.steps), self.notation.names.depth());
        write(self);
        self.notation.names.unbind_to(depth);
        lines(std::mem::replace(&mut self.steps, outer))
    }

    /// The goal is `stated`, or else it is that of the enclosing claim.
    fn show(&mut self, stated: Option<Doc>, goal: &Formula, steps: &[Step], end: &End) {
        let closing = self.close(goal, steps, end);
        self.steps
            .push(closing.after(text("show ").append(stated.unwrap_or(text("?thesis")))));
    }

    fn show_stated(&mut self, goal: &Formula, steps: &[Step], end: &End) {
        let stated = quoted(self.notation.formula(goal));
        self.show(Some(stated), goal, steps, end);
    }

    fn introduce(&mut self, goal: &Formula, mut steps: &[Step], end: &End) -> Closing {
        let (mut goal, mut rules) = (goal.clone(), Vec::new());
        let part = self.part(|script| {
            while let [
                step @ (Step::Introduce(_) | Step::Prefer { .. }),
                later @ ..,
            ] = steps
            {
                let rule;
                (rule, goal) = script.introduction(step, &goal);
                rules.push(format!("rule {rule}"));
                steps = later;
            }
            script.show_stated(&goal, steps, end);
        });
        Closing::Block(format!("({})", rules.join(", ")), vec![part])
    }

    /// The rule, and the goal that it leaves.
    fn introduction(&mut self, step: &Step, goal: &Formula) -> (&'static str, Formula) {
        let (rule, pattern, premise, rest) = match (step, shape(goal)) {
            (Step::Introduce(Pattern::Variable(name)), Shape::All(binder, body)) => {
                self.steps.push(text(format!(
                    "fix {} :: int",
                    self.notation.names.bind(name)
                )));
                return ("allI", at(&binder, &body, variable(name)));
            }
            (Step::Introduce(pattern), Shape::Implies(premise, rest)) => {
                ("impI", pattern, premise, rest)
            }
            (Step::Introduce(pattern), Shape::Not(inner)) => {
                ("notI", pattern, inner, Formula::truth(false, goal.span))
            }
            (
                Step::Prefer {
                    right: false,
                    otherwise,
                },
                Shape::Or(left, right),
            ) => ("disjCI", otherwise, not(right), left),
            (
                Step::Prefer {
                    right: true,
                    otherwise,
                },
                Shape::Or(left, right),
            ) => (self.law("right_unless_left"), otherwise, not(left), right),
            _ => unreachable!("a plan's steps fit its goal"),
        };
        self.assume(pattern, "given", premise);
        (rule, rest)
    }

    fn end(&mut self, goal: &Formula, end: &End) -> Closing {
        match end {
            End::Exact(hypothesis) => Closing::By(text(format!(
                "by (fact {})",
                self.hypotheses[hypothesis].name
            ))),
            End::Arithmetic(arithmetic) => self.arithmetic(goal, arithmetic),
            End::Both(proofs) => {
                let (method, [left, right]) = match shape(goal) {
                    Shape::And(left, right) => ("conjI", [left, right]),
                    Shape::Iff(left, right) => (
                        self.law("both_ways"),
                        [left.clone().implies(right.clone()), right.implies(left)],
                    ),
                    _ => unreachable!("a plan's end fits its goal"),
                };
                let parts = [(left, &proofs[0]), (right, &proofs[1])].map(|(goal, proof)| {
                    self.part(|script| script.show_stated(&goal, &proof.steps, &proof.end))
                });
                Closing::Block(format!("(rule {method})"), parts.into())
            }
            End::Cases(subject, cases) => {
                let (method, formulas) = match subject {
                    Subject::Decided(claim) => {
                        (self.cases_on(claim), [claim.clone(), not(claim.clone())])
                    }
                    _ => {
                        let known = self.subject(subject);
                        let Shape::Or(left, right) = shape(&known.formula) else {
                            unreachable!("cases need an `or`")
                        };
                        (format!("(rule disjE [OF {}])", known.name), [left, right])
                    }
                };
                let case = |(formula, (pattern, proof)): (Formula, &(Pattern, Proof))| {
                    self.part(|script| {
                        script.assume(pattern, "side", formula);
                        script.show(None, goal, &proof.steps, &proof.end);
                    })
                };
                Closing::Block(
                    method,
                    formulas.into_iter().zip(cases.iter()).map(case).collect(),
                )
            }
            // The simplifier can loop on a quantified hypothesis.
            End::Plain | End::Blasted(_) => {
                let ground = self
                    .hypotheses
                    .values()
                    .filter(|known| is_ground(&known.formula));
                Closing::By(using(
                    ground.map(|known| known.name.as_str()),
                    [text(GUESS)],
                ))
            }
        }
    }

    fn cases_on(&mut self, claim: &Formula) -> String {
        format!(
            "(rule case_split [of {}])",
            one_line(&quoted(self.notation.formula(claim)))
        )
    }

    /// The case in which `witnesses` prove an existential goal.
    fn witnessed(&mut self, witnesses: &[Term], claim: &Formula) -> Doc {
        let name = self.notation.names.fresh("works");
        let assumed = text(format!("assume {name}: ")).append(quoted(self.notation.formula(claim)));
        let rule = |term| {
            text("rule exI [where x = ")
                .append(quoted(self.notation.typed(term)))
                .append("],")
        };
        let rules = filled(
            witnesses
                .iter()
                .map(rule)
                .chain([text(format!("fact {name})"))]),
        );
        lines([
            assumed,
            Closing::By(text("by (").append(rules.nest(2))).after(text("show ?thesis")),
        ])
    }

    fn subject(&mut self, subject: &Subject) -> Known {
        match subject {
            Subject::Stated(evidence) => self.instance(evidence, &mut |_, _| None),
            Subject::Classical(evidence) => {
                let known = self.instance(evidence, &mut |_, _| None);
                let rule = text(format!("by (rule {})", self.law("classically")));
                let Some(formula) = inwards(&known.formula) else {
                    unreachable!("a plan takes apart only what it can")
                };
                self.have(
                    "rephrased",
                    formula,
                    Closing::By(using([known.name.as_str()], [rule])),
                )
            }
            Subject::Decided(claim) => self.have(
                "decided",
                claim.clone().or(not(claim.clone())),
                Closing::By(text("by blast")),
            ),
        }
    }

    /// Isar lets a proof leave out an assumption that it does not use.
    fn assume(&mut self, pattern: &Pattern, word: &str, formula: Formula) {
        if !matches!(pattern, Pattern::Unused) {
            let name = self.notation.names.fresh(word);
            self.steps.push(
                text(format!("assume {name}: ")).append(quoted(self.notation.formula(&formula))),
            );
            self.take_apart(pattern, &formula, &name, &[]);
        }
    }

    /// The fact `name`, after the attributes `path`, says `formula`.
    fn take_apart(&mut self, pattern: &Pattern, formula: &Formula, name: &str, path: &[Doc]) {
        let fact = || attributed(name, path.to_vec());
        match (pattern, shape(formula)) {
            (Pattern::Unused | Pattern::Variable(_), _) => {}
            (Pattern::Hypothesis(local), _) => {
                let known = match path {
                    [] => Known {
                        name: name.to_owned(),
                        formula: formula.clone(),
                    },
                    _ => self.have("part", formula.clone(), Closing::rule(fact())),
                };
                self.hypotheses.insert(Hypothesis::Local(*local), known);
            }
            (Pattern::Pair(parts), Shape::And(left, right)) => {
                for (part, side, rule) in [
                    (&parts[0], left, "THEN conjunct1"),
                    (&parts[1], right, "THEN conjunct2"),
                ] {
                    self.take_apart(part, &side, name, &[path, &[text(rule)]].concat());
                }
            }
            (Pattern::Pair(parts), Shape::Exists(binder, body)) => {
                let Pattern::Variable(fixed) = &parts[0] else {
                    unreachable!("a witness keeps its name")
                };
                let (witness, body) = (
                    self.notation.names.bind(fixed),
                    at(&binder, &body, variable(fixed)),
                );
                let name = self.notation.names.fresh("found");
                let claim = text(format!("obtain {witness} :: int where {name}: "));
                let proof = Closing::By(text("using ").append(fact()).append(" by (rule exE)"));
                self.steps
                    .push(proof.after(claim.append(quoted(self.notation.formula(&body)))));
                self.take_apart(&parts[1], &body, &name, &[]);
            }
            _ => unreachable!("a pattern fits its formula"),
        }
    }

    pub fn law(&mut self, name: &'static str) -> &'static str {
        self.laws.insert(name);
        name
    }
}

pub(super) fn at(binder: &Binder, body: &Formula, value: Term) -> Formula {
    body.instantiated(&[(binder.clone(), value)])
}

/// `name [a, b]`
pub(super) fn attributed(name: &str, mut attributes: Vec<Doc>) -> Doc {
    attributes
        .iter_mut()
        .rev()
        .skip(1)
        .for_each(|attribute| *attribute = attribute.clone().append(","));
    match attributes.is_empty() {
        true => text(name),
        false => text(format!("{name} ["))
            .append(filled(attributes))
            .append("]"),
    }
}

/// `using facts`, if there are any, and then the `rest`.
pub(super) fn using<'n>(
    facts: impl IntoIterator<Item = &'n str>,
    rest: impl IntoIterator<Item = Doc>,
) -> Doc {
    let facts: Vec<Doc> = facts.into_iter().map(text).collect();
    let start = (!facts.is_empty()).then(|| text("using"));
    filled(start.into_iter().chain(facts).chain(rest)).nest(2)
}

pub(super) fn one_line(doc: &Doc) -> String {
    crate::emit::layout::render(doc, usize::MAX / 2)
}

//! Follows the proofs of `Conditions.thy`. Each rule must fit exactly, and each name must be in scope.

use super::arithmetic::{Problem, is_identity};
use super::outer::{Tokens, commands, unquoted};
use super::terms::Term;
use std::collections::{BTreeMap, HashMap};

/// A schematic variable is a name with `?` in front.
#[derive(Clone)]
struct Rule {
    premises: Vec<Term>,
    conclusion: Term,
}

#[derive(Clone, Default)]
struct Scope<'t> {
    facts: HashMap<String, Vec<Rule>>,
    fixed: Vec<&'t str>,
}

#[derive(Default)]
pub struct Findings {
    /// What is left to `arith`.
    pub problems: Vec<Problem>,
    /// The lemmas that are left to a search, or to the user.
    pub guessed: Vec<String>,
}

const CONSTANTS: &str = "True False not and or longrightarrow iff forall exists = < le + - * div mod ^ minus If \
    nat abs min max quot rem Bit_Operations.and Bit_Operations.or Bit_Operations.xor";

/// Laws stand before the first heading, and are taken on trust.
pub fn check(theory: &str) -> Findings {
    let (mut global, mut findings, mut is_law) = (Scope::default(), Findings::default(), true);
    for mut tokens in commands(theory) {
        is_law &= tokens.peek() != "subsection";
        if !tokens.take("lemma") {
            continue;
        }
        let statement = tokens.statement();
        if is_law {
            global.facts.insert(
                statement.name.to_owned(),
                statement.shown.iter().map(law).collect(),
            );
            continue;
        }
        let mut scope = Scope {
            fixed: Vec::new(),
            ..global.clone()
        };
        statement.fixed.iter().for_each(|name| scope.fix(name));
        statement
            .assumed
            .iter()
            .for_each(|(name, premise)| scope.note(name, premise.clone()));
        scope.covers(&statement.shown[0]);
        let mut proof = Proof {
            tokens,
            lemma: statement.name,
            findings: &mut findings,
        };
        proof.of(&statement.shown[0], &scope);
        assert!(
            proof.tokens.0.is_empty(),
            "{} goes on after its proof",
            statement.name
        );
    }
    findings
}

fn is_constant(name: &str) -> bool {
    CONSTANTS
        .split_whitespace()
        .any(|constant| constant == name)
}

fn law(statement: &Term) -> Rule {
    let schematic = |part: &Term, _| match part {
        Term::Name(name) if !is_constant(name) && &**name != "Longrightarrow" => {
            Some(Term::name(&format!("?{name}")))
        }
        _ => None,
    };
    let mut rule = Rule {
        premises: Vec::new(),
        conclusion: statement.map(0, &schematic),
    };
    while let ("Longrightarrow", sides) = rule.conclusion.clone().parts() {
        rule.premises.push(sides[0].clone());
        rule.conclusion = sides[1].clone();
    }
    rule
}

type Values = BTreeMap<String, Term>;

fn matches(pattern: &Term, term: &Term, values: &mut Values) -> bool {
    let mut give =
        |name: &str, value: Term| *values.entry(name.to_owned()).or_insert(value.clone()) == value;
    match (pattern, term) {
        (Term::Name(name), _) if name.starts_with('?') => give(name, term.clone()),
        (Term::Apply(head, bound), _)
            if head.parts().0.starts_with('?') && **bound == Term::Bound(0) =>
        {
            give(head.parts().0, Term::lambda(term.clone()))
        }
        (Term::Apply(f, a), Term::Apply(g, b)) => matches(f, g, values) && matches(a, b, values),
        (Term::Lambda(a), Term::Lambda(b)) => matches(a, b, values),
        _ => pattern == term,
    }
}

impl Rule {
    fn with(&self, values: &Values) -> Rule {
        let given = |term: &Term| {
            term.map(0, &|part, _| {
                if let Term::Name(name) = part {
                    values.get(&**name).cloned()
                } else {
                    None
                }
            })
        };
        Rule {
            premises: self.premises.iter().map(given).collect(),
            conclusion: given(&self.conclusion),
        }
    }

    /// Whether it gives `goal` from `known`.
    fn gives(&self, goal: &Term, known: &[Term]) -> bool {
        let mut values = Values::new();
        let follows = |premise, values: &mut Values| {
            known.iter().any(|fact| {
                let mut more = values.clone();
                matches(premise, fact, &mut more) && (*values = more, true).1
            })
        };
        matches(&self.conclusion, goal, &mut values)
            && self
                .premises
                .iter()
                .all(|premise| follows(premise, &mut values))
    }
}

#[track_caller]
fn parts<const N: usize>(term: &Term, head: &str) -> [Term; N] {
    assert_eq!(term.parts().0, head, "in {term:?}");
    Vec::from_iter(term.parts().1.into_iter().cloned())
        .try_into()
        .unwrap()
}

impl<'t> Scope<'t> {
    fn fix(&mut self, name: &'t str) {
        assert!(
            !self.fixed.contains(&name) && !is_constant(name),
            "{name} hides something"
        );
        self.fixed.push(name);
    }

    fn note(&mut self, name: &str, conclusion: Term) {
        self.covers(&conclusion);
        let hidden = self.facts.insert(
            name.to_owned(),
            vec![Rule {
                premises: Vec::new(),
                conclusion,
            }],
        );
        assert!(hidden.is_none(), "{name} hides a fact");
    }

    fn covers(&self, term: &Term) {
        term.map(0, &|part, _| {
            let Term::Name(name) = part else { return None };
            assert!(
                is_constant(name) || self.fixed.contains(&&**name),
                "{name} is not in scope"
            );
            None
        });
    }

    fn plain(&self, name: &str) -> Term {
        self.facts
            .get(name)
            .unwrap_or_else(|| panic!("no fact is called {name}"))[0]
            .conclusion
            .clone()
    }
}

struct Proof<'t, 'f> {
    tokens: Tokens<'t>,
    lemma: &'t str,
    findings: &'f mut Findings,
}

/// A rule of `proof (rule a, rule b)`, and what it is given.
type Opening<'t> = (&'t str, Option<Term>);

impl<'t> Proof<'t, '_> {
    fn of(&mut self, goal: &Term, scope: &Scope<'t>) {
        if self.tokens.take("proof") {
            return self.block(goal, scope);
        }
        let (mut known, mut goal) = (Vec::new(), goal.clone());
        if self.tokens.take("using") {
            while !["by", "unfolding"].contains(&self.tokens.peek()) {
                known.push(self.fact(scope).conclusion);
            }
        }
        while self.tokens.take("unfolding") && !self.tokens.take("simp_thms") {
            let [name, value] = parts(&scope.plain(self.tokens.word()), "=");
            self.tokens.expect("[ symmetric ]");
            for term in known.iter_mut().chain([&mut goal]) {
                *term = term.map(0, &|part, _| (*part == value).then(|| name.clone()));
            }
        }
        self.tokens.expect("by");
        let methods = [
            "arith",
            "linarith",
            "simp",
            "( linarith | ( simp ; fail ) | arith )",
        ];
        if let Some(method) = methods.into_iter().find(|method| self.tokens.take(method)) {
            let sort = if method.starts_with("linarith") {
                "Real"
            } else {
                "Int"
            };
            assert!(method != "simp" || known.is_empty());
            self.findings.problems.push(Problem {
                lemma: self.lemma.to_owned(),
                known,
                goal,
                sort,
            });
        } else if self.tokens.take("( simp add : algebra_simps") {
            while self.tokens.word() != ")" {}
            assert!(is_identity(&goal), "{}: {goal:?}", self.lemma);
        } else if self.tokens.take("( linarith | auto")
            || self
                .tokens
                .0
                .get(2)
                .is_some_and(|rule| rule.starts_with("Proofs."))
        {
            while self.tokens.word() != ")" {}
            self.findings.guessed.push(self.lemma.to_owned());
        } else {
            self.rules(goal, known, scope);
        }
    }

    /// `(rule a, rule b)`, after which the premises that are left must be known.
    fn rules(&mut self, mut goal: Term, mut known: Vec<Term>, scope: &Scope<'t>) {
        self.tokens.expect("(");
        loop {
            if self.tokens.take("rule impI ,") {
                let [premise, rest] = parts(&goal, "longrightarrow");
                known.push(premise);
                goal = rest;
            } else if self.tokens.take("rule exI [ where") {
                let [body] = parts(&goal, "exists");
                goal = body.at(self.tokens.instances().remove(0).1);
                self.tokens.expect("] ,");
            } else {
                break;
            }
        }
        let fits = if self.tokens.take("rule FalseE [ OF") {
            (
                scope.plain(self.tokens.word()) == Term::name("False"),
                self.tokens.expect("]"),
            )
                .0
        } else if self.tokens.take("rule classically") {
            scope.facts["classically"]
                .iter()
                .any(|rule| rule.gives(&goal, &known))
        } else {
            assert!(self.tokens.take("rule") || self.tokens.take("fact"));
            self.fact(scope).gives(&goal, &known)
        };
        assert!(fits, "in {}, the rule does not give {goal:?}", self.lemma);
        self.tokens.expect(")");
    }

    /// A name with its attributes.
    fn fact(&mut self, scope: &Scope) -> Rule {
        let name = self.tokens.word();
        let mut rule = scope
            .facts
            .get(name)
            .unwrap_or_else(|| panic!("no fact is called {name}"))[0]
            .clone();
        let mut more = self.tokens.take("[");
        while more {
            let mut values = Values::new();
            if self.tokens.take("THEN spec") {
                let [body] = parts(&rule.conclusion, "forall");
                let vacuous =
                    body.clone().at(Term::name("?x")) == body.clone().at(Term::name("?y"));
                assert_eq!(self.tokens.take(", of"), !vacuous, "in {}", self.lemma);
                let value = if vacuous {
                    Term::name("True")
                } else {
                    self.tokens.term()
                };
                scope.covers(&value);
                rule.conclusion = body.at(value);
            } else if self.tokens.take("THEN mp") {
                let [premise, rest] = parts(&rule.conclusion, "longrightarrow");
                rule.premises.push(premise);
                rule.conclusion = rest;
            } else if self.tokens.take("THEN") {
                let side = ["conjunct1", "conjunct2"]
                    .iter()
                    .position(|side| self.tokens.take(side))
                    .unwrap();
                rule.conclusion = parts::<2>(&rule.conclusion, "and")[side].clone();
            } else if self.tokens.take("OF") {
                let place = std::iter::from_fn(|| self.tokens.take("_").then_some(())).count();
                let fits = matches(
                    &rule.premises.remove(place),
                    &scope.plain(self.tokens.word()),
                    &mut values,
                );
                assert!(fits, "in {}, a premise of {name} is not met", self.lemma);
            } else {
                self.tokens.expect("where");
                values.extend(
                    self.tokens
                        .instances()
                        .into_iter()
                        .map(|(name, value)| (format!("?{name}"), value)),
                );
            }
            rule = rule.with(&values);
            more = self.tokens.take(",") || (self.tokens.expect("]"), false).1;
        }
        rule
    }

    /// After `proof`.
    fn block(&mut self, goal: &Term, scope: &Scope<'t>) {
        let mut openings: Vec<Opening> = Vec::new();
        if !self.tokens.take("-") {
            while self.tokens.word() != ")" {
                self.tokens.expect("rule");
                let (rule, mut given) = (self.tokens.word(), None);
                if self.tokens.take("[") {
                    given = Some(if self.tokens.word() == "OF" {
                        scope.plain(self.tokens.word())
                    } else {
                        self.tokens.term()
                    });
                    self.tokens.expect("]");
                }
                let is_ours = ["right_unless_left", "both_ways"].contains(&rule);
                assert!(
                    !is_ours || scope.facts.contains_key(rule),
                    "{rule} is missing"
                );
                openings.push((rule, given));
            }
        }
        let forks = openings
            .iter()
            .any(|(rule, _)| ["conjI", "both_ways", "disjE", "case_split"].contains(rule));
        self.case(goal, &openings, 0, scope.clone());
        if forks {
            self.tokens.expect("next");
            self.case(goal, &openings, 1, scope.clone());
        }
        self.tokens.expect("qed");
    }

    /// Up to the `show` of one goal that the `openings` leave.
    fn case(&mut self, thesis: &Term, openings: &[Opening], side: usize, mut scope: Scope<'t>) {
        let (mut fixed, mut assumed) = (Vec::new(), Vec::new());
        while !self.tokens.take("show") {
            let command = self.tokens.word();
            let variable = ["fix", "obtain", "define"]
                .contains(&command)
                .then(|| (self.tokens.word(), self.tokens.expect(":: int")).0);
            variable.into_iter().for_each(|name| scope.fix(name));
            if command == "fix" {
                fixed.extend(variable);
                continue;
            }
            assert_eq!(self.tokens.take("where"), variable.is_some());
            let name = match unquoted(self.tokens.peek()) {
                Some(_) => format!("{}_def", variable.unwrap()),
                None => (self.tokens.word().to_owned(), self.tokens.expect(":")).0,
            };
            let claim = self.tokens.term();
            match command {
                "assume" => assumed.push(claim.clone()),
                "have" => self.of(&claim, &scope),
                "define" => assert_eq!(*claim.parts().1[0], Term::name(variable.unwrap())),
                _ => {
                    self.tokens.expect("using");
                    let [body] = parts(&self.fact(&scope).conclusion, "exists");
                    assert_eq!(body.at(Term::name(variable.unwrap())), claim);
                    self.tokens.expect("by ( rule exE )");
                }
            }
            scope.note(&name, claim);
        }
        let shown = if self.tokens.take("?thesis") {
            thesis.clone()
        } else {
            self.tokens.term()
        };
        let (premises, goal) = subgoal(thesis.clone(), openings, side, fixed);
        assert!(
            goal == shown && assumed.iter().all(|claim| premises.contains(claim)),
            "{} shows {shown:?}",
            self.lemma
        );
        self.of(&shown, &scope);
    }
}

fn subgoal(
    mut goal: Term,
    openings: &[Opening],
    side: usize,
    fixed: Vec<&str>,
) -> (Vec<Term>, Term) {
    let (mut premises, mut fixed) = (Vec::new(), fixed.into_iter());
    let not = |term| Term::call("not", [term]);
    for (rule, given) in openings {
        let two = |head| parts::<2>(&goal, head);
        let (premise, rest) = match (*rule, given.clone()) {
            ("allI", _) => (
                None,
                parts::<1>(&goal, "forall")[0]
                    .clone()
                    .at(Term::name(fixed.next().unwrap())),
            ),
            ("impI", _) => (
                Some(two("longrightarrow")[0].clone()),
                two("longrightarrow")[1].clone(),
            ),
            ("notI", _) => (
                Some(parts::<1>(&goal, "not")[0].clone()),
                Term::name("False"),
            ),
            ("disjCI", _) => (Some(not(two("or")[1].clone())), two("or")[0].clone()),
            ("right_unless_left", _) => (Some(not(two("or")[0].clone())), two("or")[1].clone()),
            ("conjI", _) => (None, two("and")[side].clone()),
            ("both_ways", _) => (
                None,
                Term::call(
                    "longrightarrow",
                    [side, 1 - side].map(|at| two("iff")[at].clone()),
                ),
            ),
            ("disjE", Some(fact)) => (Some(parts::<2>(&fact, "or")[side].clone()), goal),
            ("case_split", Some(claim)) => (Some(if side == 0 { claim } else { not(claim) }), goal),
            _ => panic!("the reader does not know {rule}"),
        };
        premises.extend(premise);
        goal = rest;
    }
    (premises, goal)
}

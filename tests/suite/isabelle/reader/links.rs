//! Follows `Correct.thy`: runs the library's own generator on the printed tree, reads each
//! condition by the library's own `reading`, and holds it against the printed lemma.

use super::outer::{Statement, Tokens, commands};
use super::rewriting::Rules;
use super::terms::Term;
use std::collections::HashMap;

const DEFINING: [&str; 5] = ["datatype", "definition", "primrec", "fun", "abbreviation"];

struct Links<'t> {
    computing: Rules,
    reading: Rules,
    lemmas: HashMap<String, Statement<'t>>,
}

/// Says how many conditions were linked.
pub fn check(library: &[String], program: &str, conditions: &str, correct: &str) -> usize {
    let mut computing = Rules::of_main();
    library
        .iter()
        .map(String::as_str)
        .chain([program])
        .for_each(|theory| computing.learn(theory, &DEFINING));
    let mut reading = reading(
        &computing,
        library
            .iter()
            .find(|theory| theory.contains("lemmas reading"))
            .unwrap(),
    );
    [program, conditions, correct]
        .iter()
        .for_each(|theory| reading.learn(theory, &["abbreviation"]));
    let mut links = Links {
        computing,
        reading,
        lemmas: HashMap::new(),
    };
    for mut command in commands(conditions)
        .into_iter()
        .filter(|command| command.peek() == "lemma")
    {
        let statement = (command.word(), command.statement()).1;
        links
            .lemmas
            .insert(format!("Conditions.{}", statement.name), statement);
    }
    let theorems = commands(correct)
        .into_iter()
        .filter(|command| ["lemma", "theorem"].contains(&command.peek()));
    theorems.map(|command| links.follow(command)).sum()
}

fn reading(all: &Rules, link: &str) -> Rules {
    let commands = commands(link);
    let command = |start: &str| {
        commands
            .iter()
            .cloned()
            .find_map(|mut command| command.take(start).then_some(command))
    };
    let (mut constants, mut lemmas) = (Vec::new(), Vec::new());
    for &fact in &command("lemmas reading =").unwrap().0 {
        match fact {
            "list.map" => constants.push("map"),
            "list.sel" => constants.extend(["hd", "tl"]),
            "if_True" | "if_False" => constants.push("If"),
            "contains_cases" | "regrouping" => {
                lemmas.push(command(&format!("lemma {fact} :")).unwrap())
            }
            _ => constants.extend(
                [".simps", "_def", "_conv"]
                    .iter()
                    .find_map(|end| fact.strip_suffix(end)),
            ),
        }
    }
    let mut rules = all.only(constants);
    lemmas
        .iter()
        .flat_map(Tokens::quoted)
        .for_each(|equation| rules.add(equation));
    rules.add("iff a b = (a = b)");
    rules
}

impl<'t> Links<'t> {
    fn follow(&mut self, mut command: Tokens<'t>) -> usize {
        let statement = (command.word(), command.statement()).1;
        let (name, claim) = (statement.name, statement.shown[0].clone());
        self.lemmas.insert(name.to_owned(), statement);
        if command.take("apply") {
            return self.link(&claim, command);
        } else if command.take("by evaluate") && name != "paths_asserted" {
            // That one is evaluated under quantifiers, which the reader does not do.
            self.holds(&claim, &[]);
        } else if name.ends_with("'unfold") || name.ends_with("'range") {
            self.property(name, &claim, command);
        }
        0
    }

    fn holds(&self, claim: &Term, values: &[(&str, Term)]) {
        assert_eq!(
            self.computing.normal(claim, values),
            Term::name("True"),
            "{claim:?}"
        );
    }

    fn link(&self, claim: &Term, mut proof: Tokens) -> usize {
        let (kind, arguments) = claim.parts();
        let (names, declarations, generated) = match kind {
            "function_linked" => (&["d", "f", "zs"][..], "d", "function_conditions d f"),
            _ => (
                &["P", "t", "p", "cuts", "zs"][..],
                "(declared P)",
                "procedure_conditions P t p cuts",
            ),
        };
        let mut values: Vec<(&str, Term)> = names
            .iter()
            .copied()
            .zip(arguments.into_iter().cloned())
            .collect();
        let sliced = self.computing.normal(
            &Term::read(&format!("sliced {declarations} zs ({generated})")),
            &values,
        );
        values.push((
            "F",
            self.reading
                .normal(&Term::read(&format!("meaning {declarations}")), &values),
        ));
        let read = |how: &str, term: &Term| {
            self.reading
                .normal(&Term::read(how).at(term.clone()), &values)
        };
        proof.expect(&format!(
            "( rule {kind}I ) apply compute apply ( intro conditionsI )"
        ));
        let conditions = items(&sliced);
        assert_eq!(
            proof.take("apply ( unfold reading )"),
            !conditions.is_empty()
        );
        for condition in &conditions {
            let parts = condition.parts().1;
            let facts: Vec<Term> = items(parts[0])
                .into_iter()
                .map(|fact| read("true_premise F h", fact))
                .collect();
            proof.expect("apply ( rule");
            self.apply(&mut proof, &facts, &read("holds F h unbound", parts[1]));
        }
        proof.expect("done");
        conditions.len()
    }

    fn apply(&self, proof: &mut Tokens, facts: &[Term], goal: &Term) {
        let Statement {
            name,
            fixed,
            assumed,
            shown,
        } = &self.lemmas[proof.word()];
        proof.expect("[");
        let values = if proof.take("where") {
            (proof.instances(), proof.expect(",")).0
        } else {
            Vec::new()
        };
        for (variable, _) in &values {
            let hidden = |term: &Term| {
                term.map(0, &|part, _| {
                    (*part == Term::name(variable)).then(|| Term::name("?"))
                })
            };
            let stated = assumed
                .iter()
                .map(|(_, term)| term)
                .chain(shown)
                .any(|term| hidden(term) != *term);
            assert!(
                stated && fixed.contains(variable),
                "{name} has no variable {variable}"
            );
        }
        let mut premises = assumed
            .iter()
            .map(|(label, premise)| (label, self.reading.normal(premise, &values)));
        if proof.take("OF") {
            while !proof.take(",") {
                let given = self
                    .reading
                    .normal(&self.lemmas[proof.word()].shown[0], &[]);
                assert_eq!(premises.next().unwrap().1, given, "in {name}");
            }
        }
        proof.expect("unfolded reading ] ; assumption )");
        assert_eq!(
            self.reading.normal(&shown[0], &values),
            *goal,
            "the goal of {name}"
        );
        premises.for_each(|(label, premise)| {
            assert!(
                facts.contains(&premise),
                "{label} of {name}: {premise:?}\n{facts:?}"
            )
        });
    }

    /// That a function unfolds, or that its result lies in its type, is what `FunctionLemmas.thy`
    /// says of it.
    fn property(&self, name: &str, claim: &Term, proof: Tokens) {
        let shown = Term::read(proof.quoted().last().unwrap());
        let mut conclusion = claim;
        while let ("forall" | "longrightarrow", parts) = conclusion.parts() {
            conclusion = parts
                .last()
                .map(|&last| {
                    if let Term::Lambda(body) = last {
                        &**body
                    } else {
                        last
                    }
                })
                .unwrap();
        }
        assert_eq!(conclusion.parts().0, shown.parts().0, "{name}");
        let meaning = format!("{}'meaning", name.rsplit_once('\'').unwrap().0);
        let application = self.reading.normal(find(&shown, &meaning).unwrap(), &[]);
        let given: Vec<_> = ["d", "f", "zs"]
            .into_iter()
            .zip(application.parts().1.into_iter().cloned())
            .collect();
        let computed = |text| self.computing.normal(&Term::read(text), &given[..2]);
        let computed = [
            ("xs", computed("parameters (function_of d f)")),
            (
                "t",
                computed(r"rename (\<lambda>m x. (m, x)) (definiens (function_of d f))"),
            ),
            ("r", computed("result (function_of d f)")),
        ];
        let said = match name.ends_with("'range") {
            true => "contains r (meaning d f zs)",
            false => {
                r"is_value (meaning d) (\<lambda>m. passing d xs zs) unbound (meaning d f zs) t"
            }
        };
        let said = self
            .reading
            .normal(&Term::read(said), &[&given[..], &computed].concat());
        assert_eq!(said, self.reading.normal(&shown, &[]), "{name}");
    }
}

/// The application of `function` to its own parameters, which stands first in the last comparison
/// that has one.
fn find<'a>(formula: &'a Term, function: &str) -> Option<&'a Term> {
    match formula.parts() {
        ("=" | "le", sides) => sides.into_iter().find(|side| side.parts().0 == function),
        (_, parts) => parts
            .into_iter()
            .rev()
            .find_map(|part| find(part, function)),
    }
}

fn items(mut list: &Term) -> Vec<&Term> {
    let mut items = Vec::new();
    while let ("#", parts) = list.parts() {
        items.push(parts[0]);
        list = parts[1];
    }
    assert_eq!(*list, Term::name("Nil"), "the evaluation is stuck");
    items
}

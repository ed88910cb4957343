//! Reading `Print Assumptions`. Coq exits with 0 on an admitted lemma, so this alone says what is
//! proved.

use crate::prover::Options;
use std::collections::BTreeSet;

/// Excluded middle and functional extensionality, as Coq names them when their modules are not
/// imported.
const CLASSICAL: &[&str] = &[
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
];

pub fn allowed_axioms(options: &Options) -> &'static [&'static str] {
    if options.classical { CLASSICAL } else { &[] }
}

/// What a theorem rests on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assumptions {
    pub axioms: Vec<String>,
    /// The hypotheses of the open section that the proof uses.
    hypotheses: BTreeSet<String>,
    /// Checks that were switched off, and anything else that we do not know, in Coq's words.
    others: Vec<String>,
}

impl Assumptions {
    pub fn read(printed: &str) -> Assumptions {
        let mut found = Assumptions::default();
        if printed.trim() == "Closed under the global context" {
            return found;
        }
        // An entry goes on over the indented lines after it. A hypothesis's type is not indented.
        let mut entries: Vec<String> = Vec::new();
        for line in printed.lines().filter(|line| !line.trim().is_empty()) {
            let goes_on = line.starts_with(char::is_whitespace) || line.starts_with(": ");
            match entries.last_mut().filter(|_| goes_on) {
                Some(entry) => *entry += &format!(" {}", line.trim()),
                None => entries.push(line.to_owned()),
            }
        }
        let mut in_section = false;
        for entry in entries {
            let typed = entry.split_once(" : ").map(|(name, _)| name.to_owned());
            match typed.filter(|name| !name.contains(' ')) {
                Some(name) if in_section => found.hypotheses.extend([name]),
                Some(name) => found.axioms.push(name),
                None if entry == "Section Variables:" => in_section = true,
                None if entry == "Axioms:" => in_section = false,
                None => found.others.push(entry),
            }
        }
        if found == Assumptions::default() {
            found
                .others
                .push("Coq gave an empty list of assumptions".to_owned());
        }
        found
    }

    /// Strikes out the hypotheses that stand for theorems which Coq has accepted before.
    pub fn discharge(&mut self, theorems: impl IntoIterator<Item = String>) {
        for theorem in theorems {
            self.hypotheses.remove(&theorem);
        }
    }

    /// Why the theorem does not count, unless it rests on the `allowed` axioms alone.
    pub fn objection(&self, allowed: &[&str]) -> Option<String> {
        let refused = self
            .axioms
            .iter()
            .filter(|axiom| !allowed.contains(&axiom.as_str()));
        let rests = |axiom: &String| match CLASSICAL.contains(&axiom.as_str()) {
            true => format!("it rests on the axiom `{axiom}`, which only `--classical` allows"),
            false => format!("it rests on `{axiom}`, which is an axiom, a parameter or admitted"),
        };
        let unchecked = self
            .others
            .iter()
            .map(|entry| format!("a check was switched off: {}", entry.trim_end_matches('.')));
        let supposed = self
            .hypotheses
            .iter()
            .map(|name| format!("it supposes `{name}`"));
        let causes: Vec<String> = refused
            .map(rests)
            .chain(supposed)
            .chain(unchecked)
            .collect();
        (!causes.is_empty()).then(|| causes.join("; "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_exact_words_are_clean() {
        assert_eq!(
            Assumptions::read("Closed under the global context\n").objection(&[]),
            None
        );
        for printed in [
            "",
            "Axioms:\n",
            "Axioms:\nx : False\nClosed under the global context\n",
            "Axioms:\nf is assumed to be guarded.\n",
        ] {
            assert!(
                Assumptions::read(printed).objection(CLASSICAL).is_some(),
                "{printed}"
            );
        }
    }

    #[test]
    fn a_hypothesis_counts_until_it_is_discharged_and_an_axiom_never_is() {
        let mut supposed = Assumptions::read("Section Variables:\np\n: A\nq : B\n");
        supposed.discharge(["p".to_owned()]);
        assert_eq!(supposed.objection(&[]).unwrap(), "it supposes `q`");
        supposed.discharge(["q".to_owned()]);
        assert_eq!(supposed.objection(&[]), None);

        let mut admitted = Assumptions::read("Section Variables:\np : A\nAxioms:\nq : B\n");
        admitted.discharge(["p", "q"].map(str::to_owned));
        assert!(admitted.objection(&[]).is_some());
    }

    #[test]
    fn an_axiom_is_allowed_by_its_name() {
        let classic =
            Assumptions::read("Axioms:\nClassical_Prop.classic\n  : forall P : Prop, P \\/ ~ P\n");
        assert!(classic.objection(CLASSICAL).is_none() && classic.objection(&[]).is_some());
    }
}

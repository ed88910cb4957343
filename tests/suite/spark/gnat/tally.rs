//! Counts what became of the trials, and says whether all is well.

use super::outcome::Agreement;
use super::rules::RULES;
use super::trial::Trial;
use super::verdict::Verdict;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

#[derive(Default)]
pub struct Tally {
    trials: usize,
    /// The numbers of the trials that GNAT does not compile, by its message.
    illegal: BTreeMap<String, Vec<usize>>,
    /// The numbers of the trials that vouchsafe refuses, by its message.
    refused: BTreeMap<String, Vec<usize>>,
    /// The numbers of the trials on which the two differ, by how they do.
    differing: BTreeMap<String, Vec<usize>>,
    /// The numbers of the trials that agree only in their opaque form.
    opaque: BTreeMap<String, Vec<usize>>,
    agreements: BTreeMap<Agreement, usize>,
    endings: BTreeMap<String, usize>,
    /// The rules that took part in a trial that agrees.
    rules: BTreeSet<usize>,
}

impl Tally {
    pub fn add(&mut self, number: usize, trial: &Trial, verdict: &Verdict) {
        self.trials += 1;
        let (table, key) = match verdict {
            Verdict::AgreesIfOpaque => (&mut self.opaque, "GNAT leaves out a check".to_owned()),
            Verdict::Illegal(message) => (&mut self.illegal, gist(message, '"')),
            Verdict::Refused(message) => (&mut self.refused, gist(message, '`')),
            Verdict::Differs(found) => (&mut self.differing, found.summary.clone()),
            Verdict::Agrees(runs) => {
                for (agreement, ending) in runs {
                    *self.agreements.entry(*agreement).or_default() += 1;
                    *self.endings.entry(ending.clone()).or_default() += 1;
                }
                return self.rules.extend(&trial.rules);
            }
        };
        table.entry(key).or_default().push(number);
    }

    /// Panics unless all runs agree, and there were enough of each kind for that to mean something.
    pub fn assert_agreement(&self) {
        let count = |table: &BTreeMap<_, Vec<usize>>| table.values().map(Vec::len).sum::<usize>();
        assert_eq!(
            count(&self.differing),
            0,
            "trials on which GNAT and run differ"
        );
        assert!(
            count(&self.illegal) * 10 <= self.trials,
            "too many are illegal"
        );
        assert!(
            count(&self.refused) * 10 <= self.trials,
            "too many are refused"
        );
        assert!(
            count(&self.opaque) * 40 <= self.trials,
            "too many agree only if opaque"
        );
        let runs = |agreement| self.agreements.get(&agreement).copied().unwrap_or(0);
        assert!(
            runs(Agreement::Values) * 2 >= self.trials,
            "too few runs finish"
        );
        assert!(
            runs(Agreement::Check) * 3 >= self.trials,
            "too few runs fail"
        );
        assert!(
            (runs(Agreement::Line) + runs(Agreement::Step)) * 4 <= runs(Agreement::Check),
            "too many failures agree only in their place"
        );
        for kind in ["overflow", "range", "index", "division", "assertion"] {
            assert!(self.endings.contains_key(kind), "no run fails as {kind}");
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (used, rules) = (self.rules.len(), RULES.len());
        writeln!(
            out,
            "{} trials; those that agree use {used} of {rules} rules",
            self.trials
        )?;
        writeln!(
            out,
            "runs that agree: {:?}\nthey end as: {:?}",
            self.agreements, self.endings
        )?;
        for (title, table) in [
            ("not compiled by GNAT", &self.illegal),
            ("refused", &self.refused),
            ("agreeing only if opaque", &self.opaque),
            ("differing", &self.differing),
        ] {
            writeln!(
                out,
                "{title}: {}",
                table.values().map(Vec::len).sum::<usize>()
            )?;
            for (message, numbers) in table {
                let first = BTreeSet::from_iter(numbers).into_iter().take(5);
                let first = Vec::from_iter(first);
                writeln!(out, "{:>6} {message}, as in {first:?}", numbers.len())?;
            }
        }
        Ok(())
    }
}

/// A message without its position and the names that it quotes.
fn gist(message: &str, quote: char) -> String {
    let text = message.split_once(": ").map_or(message, |(_, text)| text);
    let text = Vec::from_iter(text.split(quote).step_by(2)).join("…");
    text.replace(|letter: char| letter.is_ascii_digit(), "")
}

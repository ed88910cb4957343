//! What goes into a program's theorem, in any proof assistant.

use crate::ir::{Belief, Command, CommandKind, Program};
use crate::planner::Plan;
use crate::source::{Sources, Span};
use crate::vc::{Condition, Slice, identifier};
use std::collections::HashSet;
use std::path::Path;

/// How a condition is proved.
#[derive(Clone, Debug)]
pub enum Proof {
    Planned(Plan),
    /// In the user's theory `Proofs`. The statement has named hypotheses, and depends on no search.
    ByHand(Slice),
}

impl Proof {
    pub fn by_hand(program: &Program, condition: &Condition) -> Proof {
        Proof::ByHand(condition.relevant(program))
    }

    pub fn slice(&self) -> &Slice {
        match self {
            Proof::Planned(plan) => &plan.slice,
            Proof::ByHand(slice) => slice,
        }
    }
}

/// Where the program has an `Assume`.
pub fn assumptions(program: &Program) -> Vec<Span> {
    let commands = program
        .procedures
        .iter()
        .flat_map(|procedure| Command::all(&procedure.body));
    commands
        .filter(|command| matches!(command.kind, CommandKind::Assume(_)))
        .map(|command| command.span)
        .collect()
}

/// All that the final theorem takes on trust, for people. A `total` one claims termination.
pub fn hypotheses(program: &Program, sources: &Sources, total: bool) -> Vec<String> {
    let missing = program
        .procedures
        .iter()
        .filter(|procedure| procedure.body_missing);
    let ends = if total { " and ends" } else { "" };
    let bodies =
        missing.map(|procedure| format!("the body of {} meets its contract{ends}", procedure.name));
    let line = |span: Span| {
        let file = &sources.file(span.file).name;
        format!("{file}:{}", sources.position(span).line)
    };
    let believed = program.beliefs.iter();
    let believed =
        believed.map(|belief: &Belief| format!("{} ({})", belief.about, line(belief.span)));
    let assumed = assumptions(program).into_iter();
    let assumed = assumed.map(|span| format!("{}: {}", line(span), sources.excerpt(span)));
    let mut seen = HashSet::new();
    bodies
        .chain(believed)
        .chain(assumed)
        .filter(|hypothesis| seen.insert(hypothesis.clone()))
        .collect()
}

/// `sum_to_n.mspark` gives `SumToN`.
pub fn title(path: &Path) -> String {
    let stem = identifier(&path.file_stem().unwrap_or_default().to_string_lossy());
    stem.split('_')
        .map(|word| word[..1].to_ascii_uppercase() + &word[1..])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_belief_is_listed_once_with_its_place() {
        let mut sources = Sources::default();
        let file = sources.add("stack.ads".to_owned(), "package Stack is\n  Top".to_owned());
        let belief = Belief {
            about: "the contract of `Stack.Top`".to_owned(),
            span: Span {
                file,
                start: 19,
                end: 22,
            },
        };
        let program = Program {
            beliefs: vec![belief.clone(), belief],
            ..Program::default()
        };
        assert_eq!(
            hypotheses(&program, &sources, true),
            ["the contract of `Stack.Top` (stack.ads:2)"]
        );
    }
}

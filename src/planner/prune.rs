//! Drops what a proof does not use, and finds the slice that it needs.

use super::{End, Evidence, Hypothesis, Move, Pattern, Proof, Source, Step, Subject};
use crate::ir::{Binder, Node, Symbol, TermKind};
use crate::vc::{Condition, Slice};
use std::collections::BTreeSet;

pub fn prune(condition: &Condition, proof: Proof) -> (Slice, Proof) {
    let (proof, uses) = pruned(proof);
    let mut slice = Slice::default();
    for hypothesis in uses.hypotheses {
        match hypothesis {
            Hypothesis::Type(symbol) => slice.typed.extend([symbol]),
            Hypothesis::Fact(place) => slice.facts.extend([place]),
            Hypothesis::Local(_) => {}
        }
    }
    // A symbol that only the proof mentions gets into the statement by its type fact.
    slice
        .typed
        .extend(&uses.symbols - &condition.symbols(&slice));
    (slice, proof)
}

fn pruned(proof: Proof) -> (Proof, Uses) {
    let (mut rest, mut uses) = pruned_end(proof.end);
    let mut steps: Vec<Step> = proof
        .steps
        .into_iter()
        .rev()
        .filter_map(|step| uses.step(step))
        .collect();
    steps.reverse();
    rest = rest.after(steps);
    (rest, uses)
}

fn pruned_end(end: End) -> (Proof, Uses) {
    let mut uses = Uses::default();
    let end = match end {
        End::Exact(hypothesis) => {
            uses.hypotheses.insert(hypothesis);
            end
        }
        End::Arithmetic(ref arithmetic) => {
            arithmetic
                .from
                .iter()
                .for_each(|given| uses.evidence(&given.evidence));
            end
        }
        End::Blasted(ref blasted) => {
            blasted.from.iter().for_each(|given| uses.evidence(given));
            end
        }
        End::Both(proofs) => End::Both(Box::new(proofs.map(|proof| uses.including(pruned(proof))))),
        End::Cases(subject, cases) => {
            let [first, second] = cases.map(|(pattern, proof)| {
                let (proof, uses) = pruned(proof);
                (uses.pattern(pattern), (proof, uses))
            });
            match (first, second) {
                ((Pattern::Unused, alone), _) | (_, (Pattern::Unused, alone)) => return alone,
                (first, second) => {
                    uses.subject(&subject);
                    End::Cases(
                        subject,
                        Box::new(
                            [first, second].map(|(pattern, case)| (pattern, uses.including(case))),
                        ),
                    )
                }
            }
        }
        End::Plain => end,
    };
    (end.into(), uses)
}

#[derive(Default)]
struct Uses {
    hypotheses: BTreeSet<Hypothesis>,
    symbols: BTreeSet<Symbol>,
    binders: BTreeSet<Binder>,
}

impl Uses {
    fn including(&mut self, (proof, uses): (Proof, Uses)) -> Proof {
        self.hypotheses.extend(uses.hypotheses);
        self.symbols.extend(uses.symbols);
        self.binders.extend(uses.binders);
        proof
    }

    /// The step, if what follows it needs it.
    fn step(&mut self, step: Step) -> Option<Step> {
        let used = |pattern| {
            Some(self.pattern(pattern)).filter(|pattern| !matches!(pattern, Pattern::Unused))
        };
        Some(match step {
            Step::Introduce(Pattern::Variable(_)) => step,
            Step::Introduce(pattern) => Step::Introduce(self.pattern(pattern)),
            Step::Prefer { right, otherwise } => Step::Prefer {
                right,
                otherwise: self.pattern(otherwise),
            },
            Step::Open(subject, pattern) => {
                let pattern = used(pattern)?;
                self.subject(&subject);
                Step::Open(subject, pattern)
            }
            Step::Try {
                witnesses,
                claim,
                otherwise,
            } => {
                let otherwise = used(otherwise)?;
                witnesses
                    .iter()
                    .map(Node::from)
                    .chain([Node::from(&claim)])
                    .for_each(|node| self.node(node));
                Step::Try {
                    witnesses,
                    claim,
                    otherwise,
                }
            }
        })
    }

    fn pattern(&self, pattern: Pattern) -> Pattern {
        match pattern {
            Pattern::Variable(binder) if !self.binders.contains(&binder) => Pattern::Unused,
            Pattern::Hypothesis(local) if !self.hypotheses.contains(&Hypothesis::Local(local)) => {
                Pattern::Unused
            }
            Pattern::Pair(parts) => {
                let [first, second] = *parts;
                match (self.pattern(first.clone()), self.pattern(second), &first) {
                    (Pattern::Unused, Pattern::Unused, _) => Pattern::Unused,
                    // What is said of a variable keeps it.
                    (_, second, Pattern::Variable(_)) => Pattern::Pair(Box::new([first, second])),
                    (first, second, _) => Pattern::Pair(Box::new([first, second])),
                }
            }
            _ => pattern,
        }
    }

    fn subject(&mut self, subject: &Subject) {
        match subject {
            Subject::Stated(evidence) | Subject::Classical(evidence) => self.evidence(evidence),
            Subject::Decided(formula) => self.node(formula.into()),
        }
    }

    fn evidence(&mut self, evidence: &Evidence) {
        match &evidence.source {
            Source::Hypothesis(hypothesis) => self.hypotheses.extend([hypothesis]),
            Source::Congruence(function) => self.node((&function.cell).into()),
            Source::Conditional(test) => self.node(test.into()),
            Source::Law(_) | Source::Function(..) => {}
        }
        for step in &evidence.path {
            match step {
                Move::At(argument) => self.node((&argument.cell).into()),
                Move::By(hypothesis) => self.hypotheses.extend([hypothesis]),
                Move::Past | Move::Side { .. } => {}
            }
        }
    }

    fn node(&mut self, node: Node) {
        for term in node.terms() {
            match term.kind() {
                TermKind::Read(symbol, _) => self.symbols.extend([symbol]),
                TermKind::Bound(binder) => self.binders.extend([binder.clone()]),
                _ => {}
            }
        }
    }
}

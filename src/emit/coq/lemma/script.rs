//! A plan as one tactic.

use super::Vocabulary;
use super::notation::{APPLICATION, BINDING, Notation};
use super::statement::indented;
use crate::emit::layout::{Doc, Phrase, filled, joined, text};
use crate::planner::{
    Arithmetic, Blasted, End, Evidence, Given, Hypothesis, Move, Pattern, Plan, Proof, Property,
    Source, Step, Subject, is_word_law,
};
use crate::vc::Condition;
use std::collections::HashMap;

/// Up to this many hypotheses, their order does not matter to `lia`.
const FEW_HYPOTHESES: usize = 8;
/// A first case that goes on splitting this often is not indented.
const DEEPEST_NESTING: usize = 7;

impl Vocabulary<'_> {
    /// Proves the statement of `condition` with the plan's slice, in either form. The goal must be
    /// that statement itself, and not a name for it.
    pub fn script(&self, condition: &Condition, plan: &Plan) -> String {
        if let Some(short) = short_script(plan) {
            return indented(2, text(short));
        }
        let symbols = condition.symbols(&plan.slice);
        let mut notation = Notation::new(self, &symbols);
        let premises = notation.premises(condition, &plan.slice, None);
        let variables = symbols.iter().map(|&symbol| notation.names.symbol(symbol));
        let introduced = variables
            .chain(premises.iter().map(|premise| premise.name.as_str()))
            .map(text)
            .collect();
        let names = premises
            .into_iter()
            .map(|premise| (premise.hypothesis, premise.name))
            .collect();
        indented(2, Script { notation, names }.proof(introduced, &plan.proof))
    }
}

/// The sentences that load what some scripts need beyond `Automation.Scripts`. They import
/// nothing, so they hide no name.
pub fn requirements(scripts: &str) -> impl Iterator<Item = &'static str> {
    let modules = [
        ("WordLaws.", "From Vouchsafe Require Words.WordLaws.\n"),
        ("Blasted.", "From Vouchsafe Require Bits.Blasted.\n"),
    ];
    let needed = |(qualifier, sentence)| scripts.contains::<&str>(qualifier).then_some(sentence);
    modules.into_iter().filter_map(needed)
}

/// A script that needs no names.
fn short_script(plan: &Plan) -> Option<&'static str> {
    let is_hypothesis = |given: &Given| {
        matches!(given.evidence.source, Source::Hypothesis(_))
            && given.evidence.path.iter().all(|step| *step == Move::Past)
    };
    let is_plain = |by: &Arithmetic| {
        by.from
            .iter()
            .all(|given| is_hypothesis(given) && !given.premises_follow)
    };
    match &plan.proof.end {
        _ if !plan
            .proof
            .steps
            .iter()
            .all(|step| matches!(step, Step::Introduce(Pattern::Variable(_)))) =>
        {
            None
        }
        End::Plain => Some("vouch"),
        End::Arithmetic(by)
            if by.from.len() <= FEW_HYPOTHESES && !by.absurd && !by.nonlinear && is_plain(by) =>
        {
            Some("intros; linear")
        }
        _ => None,
    }
}

struct Script<'a> {
    notation: Notation<'a>,
    names: HashMap<Hypothesis, String>,
}

impl Script<'_> {
    /// `introduced` are names that wait for an `intros`.
    fn proof(&mut self, mut introduced: Vec<Doc>, proof: &Proof) -> Doc {
        let (depth, mut lines) = (self.notation.names.depth(), Vec::new());
        let flush = |introduced: &mut Vec<Doc>| {
            (!introduced.is_empty()).then(|| tactic("intros", introduced.drain(..)))
        };
        for step in &proof.steps {
            if let Step::Introduce(pattern) = step {
                introduced.push(self.pattern(pattern, "given"));
            } else {
                lines.extend(flush(&mut introduced));
                lines.push(self.step(step));
            }
        }
        lines.extend(flush(&mut introduced));
        lines.push(self.end(&proof.end));
        self.notation.names.unbind_to(depth);
        joined(lines, text(";").append(Doc::hardline()))
    }

    fn step(&mut self, step: &Step) -> Doc {
        match step {
            Step::Introduce(pattern) => tactic("intros", [self.pattern(pattern, "given")]),
            Step::Prefer { right, otherwise } => {
                let lemma = if *right {
                    "right_unless_left"
                } else {
                    "left_unless_right"
                };
                tactic(
                    &format!("apply {lemma}; intros"),
                    [self.pattern(otherwise, "otherwise")],
                )
            }
            Step::Open(subject, pattern) => self
                .subject(subject)
                .append(self.pattern(pattern, "part").nest(2)),
            Step::Try {
                witnesses,
                claim,
                otherwise,
            } => {
                let start = self.subject(&Subject::Decided(claim.clone()));
                let witnesses: Vec<Doc> = witnesses
                    .iter()
                    .map(|term| self.notation.term(term).within(0))
                    .collect();
                let name = self.pattern(otherwise, "witness");
                let works = text("[ exists ")
                    .append(joined(witnesses, text(", ")))
                    .append("; exact ")
                    .append(name.clone());
                let rest = Doc::softline().append(works).append(" | ]").nest(2);
                start
                    .append(alternatives([name.clone(), name]))
                    .append(";")
                    .append(rest)
            }
        }
    }

    fn end(&mut self, end: &End) -> Doc {
        match end {
            End::Exact(hypothesis) => tactic("exact", [text(self.name(*hypothesis))]),
            End::Arithmetic(arithmetic) => self.arithmetic(arithmetic),
            End::Blasted(blasted) => self.blasted(blasted),
            End::Both(proofs) => text("split").append(branches(
                proofs.each_ref().map(|proof| self.proof(Vec::new(), proof)),
            )),
            End::Cases(subject, cases) => {
                let (start, depth) = (self.subject(subject), self.notation.names.depth());
                let [(first, one), (second, other)] = cases.each_ref().map(|(pattern, proof)| {
                    let case = (self.pattern(pattern, "case"), self.proof(Vec::new(), proof));
                    self.notation.names.unbind_to(depth);
                    case
                });
                let start = start.append(alternatives([first, second]));
                if first_cases(&cases[0].1).count() < DEEPEST_NESTING {
                    return start.append(branches([one, other]));
                }
                let closed = Doc::hardline().append("[ | ").append(other.nest(4));
                let rest = text(" ];").append(Doc::hardline()).append(one);
                start.append(";").append(closed).append(rest)
            }
            End::Plain => text("vouch"),
        }
    }

    fn arithmetic(&mut self, arithmetic: &Arithmetic) -> Doc {
        let start = text(if arithmetic.absurd { "exfalso; " } else { "" });
        let from = arithmetic
            .from
            .iter()
            .map(|given| (given.premises_follow, self.evidence(&given.evidence)));
        if arithmetic.from.is_empty() {
            start.append(if arithmetic.nonlinear {
                "clear; nia"
            } else {
                "clear; linear"
            })
        } else if arithmetic.nonlinear {
            start
                .append(tactic(
                    "generalize",
                    from.map(|(_, evidence)| evidence.within(0)),
                ))
                .append("; clear; nia")
        } else {
            let marked = |(follow, evidence)| {
                if follow {
                    Phrase::apply("so", APPLICATION, [evidence])
                } else {
                    evidence
                }
            };
            let mut items: Vec<Doc> = from
                .map(marked)
                .map(|item| item.within(APPLICATION))
                .collect();
            items
                .iter_mut()
                .rev()
                .skip(1)
                .for_each(|item| *item = item.clone().append(","));
            start
                .append("follows (")
                .append(filled(items).nest(2))
                .append(")")
        }
    }

    fn blasted(&mut self, blasted: &Blasted) -> Doc {
        let from = blasted.from.iter();
        let from: Vec<Doc> = from.map(|given| self.evidence(given).within(0)).collect();
        let tactics = [
            blasted.absurd.then(|| text("exfalso")),
            (!from.is_empty()).then(|| tactic("generalize", from)),
            Some(self.notation.replay(blasted)),
        ];
        joined(
            tactics.into_iter().flatten(),
            text(";").append(Doc::hardline()),
        )
    }

    /// Up to the pattern.
    fn subject(&mut self, subject: &Subject) -> Doc {
        let (name, subject) = match subject {
            Subject::Stated(evidence) => ("destruct", self.evidence(evidence)),
            Subject::Classical(evidence) => ("classically", self.evidence(evidence)),
            Subject::Decided(claim) => (
                "destruct",
                Phrase::apply("cases_on", APPLICATION, [self.notation.formula(claim)]),
            ),
        };
        text(format!("{name} "))
            .append(subject.within(0).nest(4))
            .append(" as ")
    }

    /// Gives each hypothesis a name like `word`.
    fn pattern(&mut self, mut pattern: &Pattern, word: &str) -> Doc {
        match pattern {
            Pattern::Unused => text("_"),
            Pattern::Variable(binder) => text(self.notation.names.bind(binder)),
            Pattern::Hypothesis(local) => {
                let name = self.notation.names.fresh(word);
                self.names.insert(Hypothesis::Local(*local), name.clone());
                text(name)
            }
            Pattern::Pair(_) => {
                let mut parts = Vec::new();
                while let Pattern::Pair(pair) = pattern {
                    parts.push(self.pattern(&pair[0], word).append(" &"));
                    pattern = &pair[1];
                }
                parts.push(self.pattern(pattern, word));
                text("(").append(filled(parts)).append(")")
            }
        }
    }

    fn evidence(&mut self, evidence: &Evidence) -> Phrase {
        let (mut head, mut arguments) = match &evidence.source {
            Source::Hypothesis(hypothesis) => (self.name(*hypothesis), Vec::new()),
            Source::Law(name) if is_word_law(name) => (format!("WordLaws.{name}"), Vec::new()),
            Source::Law(name) => ((*name).to_owned(), Vec::new()),
            Source::Function(function, property) => {
                let names = self.notation.vocabulary.function(*function);
                let name = match property {
                    Property::Unfold => &names.unfold,
                    Property::Range => &names.range,
                    Property::Equal => &names.equal,
                };
                (name.clone(), Vec::new())
            }
            Source::Congruence(function) => {
                let count = function.binders.len();
                let name = if count == 1 {
                    "same_at".to_owned()
                } else {
                    format!("same_at{count}")
                };
                (name, vec![self.notation.argument(function)])
            }
            Source::Conditional(test) => ("if_cases".to_owned(), vec![self.notation.test(test)]),
        };
        // A premise that is passed last stays where it is.
        let length = evidence
            .path
            .iter()
            .rposition(|step| *step != Move::Past)
            .map_or(0, |last| last + 1);
        let (depth, mut passed) = (self.notation.names.depth(), Vec::new());
        for step in &evidence.path[..length] {
            match step {
                Move::At(argument) => arguments.push(self.notation.argument(argument)),
                Move::By(hypothesis) => arguments.push(Phrase::atom(self.name(*hypothesis))),
                Move::Past => {
                    let name = self.notation.names.bind(&"h".into());
                    arguments.push(Phrase::atom(&name));
                    passed.push(name);
                }
                Move::Side { right } => {
                    let projection = if *right { "proj2" } else { "proj1" };
                    arguments = vec![Phrase::apply(
                        std::mem::replace(&mut head, projection.into()),
                        APPLICATION,
                        arguments,
                    )];
                }
            }
        }
        self.notation.names.unbind_to(depth);
        let applied = Phrase::apply(head, APPLICATION, arguments);
        if passed.is_empty() {
            applied
        } else {
            Phrase::binding(format!("fun {} =>", passed.join(" ")), BINDING, applied)
        }
    }

    fn name(&self, hypothesis: Hypothesis) -> String {
        self.names
            .get(&hypothesis)
            .cloned()
            .unwrap_or_else(|| "unknown".to_owned())
    }
}

/// The proof, the first case that it splits into, the first case of that, and so on.
fn first_cases(proof: &Proof) -> impl Iterator<Item = &Proof> {
    std::iter::successors(Some(proof), |proof| match &proof.end {
        End::Cases(_, cases) => Some(&cases[0].1),
        _ => None,
    })
}

fn tactic(name: &str, arguments: impl IntoIterator<Item = Doc>) -> Doc {
    filled(std::iter::once(text(name)).chain(arguments)).nest(2)
}

fn alternatives([first, second]: [Doc; 2]) -> Doc {
    text("[")
        .append(first)
        .append(" |")
        .append(Doc::softline())
        .append(second)
        .append("]")
        .nest(2)
}

fn branches([first, second]: [Doc; 2]) -> Doc {
    let line = |mark: &'static str, proof: Doc| Doc::hardline().append(mark).append(proof.nest(2));
    text(";")
        .append(line("[ ", first))
        .append(line("| ", second))
        .append(" ]")
}

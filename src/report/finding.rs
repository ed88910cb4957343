//! A condition and its fate, in the source's notation.

use super::hexadecimal::Hexadecimal;
use super::invocation::Invocation;
use crate::counterexample::Counterexample;
use crate::interp::spelling;
use crate::ir::{Bound, Claim, Kind, ProcedureId, Program, Range, Term};
use crate::prover::{Assistant, Status};
use crate::source::{Diagnostic, Sources, Span};
use crate::vc::{Condition, Owner};

#[derive(Clone, Debug)]
pub struct Finding {
    pub name: String,
    pub kind: Kind,
    pub subprogram: String,
    pub span: Span,
    /// What had to be proved, as a sentence without its full stop.
    pub claim: String,
    pub standing: Standing,
    /// Why the audit refused a proof that the prover took.
    pub(super) objection: Option<String>,
    /// The proof assistant in which to prove it by hand.
    pub(super) assistant: Assistant,
}

#[derive(Clone, Debug)]
pub enum Standing {
    Proved,
    Refuted(Refutation),
    Unproved { timed_out: bool },
}

#[derive(Clone, Debug)]
pub struct Refutation {
    pub inputs: Vec<(String, String)>,
    pub at_check: Vec<(String, String)>,
    /// The same two as people are shown them.
    shown: [Vec<(String, String)>; 2],
    /// The shell command that fails at this check, when a run confirmed it.
    pub command: Option<String>,
    pub suspects: Vec<(Span, String)>,
    /// The values are those at the entries along a call path.
    pub on_path: bool,
}

impl Finding {
    pub(super) fn new(
        invocation: Invocation,
        sources: &Sources,
        program: &Program,
        condition: &Condition,
        status: &Status,
    ) -> Finding {
        let standing = match status {
            Status::Proved => Standing::Proved,
            Status::Unproved { timed_out } => Standing::Unproved {
                timed_out: *timed_out,
            },
            Status::Disallowed(_) => Standing::Unproved { timed_out: false },
            Status::Refuted(found) => {
                let hexadecimal = Hexadecimal::at(condition.span, sources, program);
                let owner = condition.owner;
                Standing::Refuted(Refutation::new(
                    invocation,
                    program,
                    owner,
                    found,
                    hexadecimal,
                ))
            }
        };
        let path = call_path(program, condition.owner);
        Finding {
            name: condition.name.clone(),
            kind: condition.kind,
            subprogram: path
                .last()
                .map_or(condition.owner, |&id| Owner::Procedure(id))
                .name(program)
                .to_owned(),
            span: condition.span,
            claim: match path {
                [] => sentence(sources, program, condition.kind, &condition.claim),
                _ => path_sentence(program, path),
            },
            standing,
            objection: match status {
                Status::Disallowed(why) => Some(why.clone()),
                _ => None,
            },
            assistant: Assistant::default(),
        }
    }

    /// What to tell the user, unless the condition is proved.
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        let error = |message: String| Diagnostic::error(self.kind.name(), self.span, message);
        let (claim, prove) = (&self.claim, self.assistant.prove_command());
        if let Some(why) = &self.objection {
            let message = format!("the proof that {claim} does not count: {why}");
            let help = format!("mend the proof of `{}`", self.name);
            return Some(Diagnostic::error("audit", self.span, message).with_help(help));
        }
        Some(match &self.standing {
            Standing::Proved => return None,
            Standing::Unproved { timed_out: false } => {
                error(format!("could not prove that {claim}")).with_help(format!(
                    "`{prove}` sets up a proof of `{}` by hand",
                    self.name
                ))
            }
            Standing::Unproved { timed_out: true } => {
                error(format!("ran out of time to prove that {claim}")).with_help(format!(
                    "raise `--timeout`, or prove `{}` by hand with `{prove}`",
                    self.name
                ))
            }
            Standing::Refuted(refutation) => {
                let lead = if refutation.command.is_some() {
                    "it is not always true"
                } else {
                    "it does not follow"
                };
                let diagnostic =
                    error(format!("{lead} that {claim}")).with_help(refutation.explanation());
                refutation
                    .suspects
                    .iter()
                    .fold(diagnostic, |said, (span, text)| {
                        said.with_related(*span, text)
                    })
            }
        })
    }
}

impl Refutation {
    fn new(
        invocation: Invocation,
        program: &Program,
        owner: Owner,
        found: &Counterexample,
        hexadecimal: Option<Hexadecimal>,
    ) -> Refutation {
        let spelt = |name: &str| spelling(program, name);
        let inputs: Vec<_> = found
            .inputs
            .iter()
            .map(|(id, value)| (spelt(&program[*id].name), value.clone()))
            .collect();
        let at_check: Vec<_> = found
            .at_check
            .iter()
            .map(|(name, value)| (spelt(name), value.clone()))
            .collect();
        let show = |(name, value): &(String, String)| match &hexadecimal {
            Some(hexadecimal) => (name.clone(), hexadecimal.show(name, value)),
            None => (name.clone(), value.clone()),
        };
        Refutation {
            shown: [&inputs, &at_check].map(|values| values.iter().map(show).collect()),
            command: found
                .confirmed
                .then(|| invocation.run_command(program, owner, &inputs, found.seed)),
            inputs,
            at_check,
            suspects: found.suspects.clone(),
            on_path: !call_path(program, owner).is_empty(),
        }
    }

    fn explanation(&self) -> String {
        let ending = match &self.command {
            Some(command) => format!("this run fails here: {command}"),
            None if self.on_path => {
                "`x@n` is `x` after n calls; the `calls` and `pre` clauses, which alone count, allow these values"
                    .to_owned()
            }
            None if self.suspects.is_empty() => "no run that was tried fails here".to_owned(),
            None => "no run that was tried fails here, so an invariant or contract may be too weak".to_owned(),
        };
        let lines = [
            values("counterexample", &self.shown[0]),
            values("at the check", &self.shown[1]),
            Some(ending),
        ];
        lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
    }
}

/// Names and values on one line, unless there are none. The JSON has the long ones in full.
pub(super) fn values(heading: &str, values: &[(String, String)]) -> Option<String> {
    const LONGEST: usize = 200;
    let pair = |(name, value): &(String, String)| match value.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{name} = {} ...", &value[..cut]),
        None => format!("{name} = {value}"),
    };
    (!values.is_empty()).then(|| {
        format!(
            "{heading}: {}",
            values.iter().map(pair).collect::<Vec<_>>().join(", ")
        )
    })
}

/// What a check says, in the words of the source.
pub(super) fn sentence(sources: &Sources, program: &Program, kind: Kind, claim: &Claim) -> String {
    let what = wording(sources, program, claim);
    match (kind, claim) {
        (Kind::Precondition | Kind::Progress, _) => format!("{what} at this call"),
        (Kind::Postcondition, _) => format!("{what} at the end"),
        (Kind::InvariantEntry, _) if program.flowchart.is_some() => {
            format!("{what} on arrival at its label")
        }
        (Kind::InvariantEntry, _) => format!("{what} on entry to the loop"),
        (Kind::InvariantKept, _) => format!("{what} after each round"),
        (Kind::Indefinite, Claim::LiesIn(term, _)) => {
            format!("`{}` is defined", sources.excerpt(term.span))
        }
        (Kind::Aliasing, _) => "the arguments of this call are distinct".to_owned(),
        (Kind::Initialisation, Claim::Holds(formula)) => {
            format!("`{}` has been assigned", sources.excerpt(formula.span))
        }
        (Kind::Abort, _) => "this statement is never reached".to_owned(),
        (Kind::Range, Claim::Holds(formula)) => {
            format!("`{}` stays within its type", sources.excerpt(formula.span))
        }
        _ => what,
    }
}

fn call_path(program: &Program, owner: Owner) -> &[ProcedureId] {
    match owner {
        Owner::Procedure(id) => &program[id].call_path,
        Owner::Function(_) => &[],
    }
}

/// A call path is a cycle, or starts with one.
fn path_sentence(program: &Program, path: &[ProcedureId]) -> String {
    let listed = |path: &[ProcedureId]| {
        Vec::from_iter(path.iter().map(|&id| program[id].name.as_str())).join(" -> ")
    };
    let again = path
        .iter()
        .rposition(|id| *id == path[0])
        .unwrap_or_default();
    let (subject, cycle) = (listed(&path[path.len() - 1..]), listed(&path[..=again]));
    match &path[again..] {
        [_] => format!("`recurses` of `{subject}` holds round the cycle `{cycle}`"),
        rest => format!(
            "`recurses` of `{subject}` survives the cycle `{cycle}` before `{}`",
            listed(rest)
        ),
    }
}

fn wording(sources: &Sources, program: &Program, claim: &Claim) -> String {
    let quoted = |term: &Term| format!("`{}`", sources.excerpt(term.span));
    match claim {
        Claim::Holds(formula) => format!("`{}` holds", sources.excerpt(formula.span)),
        Claim::LiesIn(term, scalar) => format!(
            "{} lies in {}",
            quoted(term),
            named(&scalar.name, &scalar.range)
        ),
        Claim::Fits(term, target) => {
            let cell = &program[*target].ty.cell;
            format!(
                "{} lies in {}",
                quoted(term),
                named(&cell.name, &cell.range)
            )
        }
        Claim::Indexes(term, array) => {
            let array = &program[*array];
            let bounds = match array.ty.dimensions.as_slice() {
                [only] => match (&only.first, &only.last) {
                    (Bound::Fixed(first), Bound::Fixed(last)) => format!(" ({first} .. {last})"),
                    _ => String::new(),
                },
                _ => String::new(),
            };
            format!("{} is an index of `{}`{bounds}", quoted(term), array.name)
        }
        Claim::NotZero(term) => format!("the divisor {} is not zero", quoted(term)),
        Claim::NotNegative(term) => format!("the exponent {} is not negative", quoted(term)),
        Claim::Falls(_) => "the variant falls, from a value of at least 0".to_owned(),
    }
}

fn named(name: &str, range: &Range) -> String {
    let limits = match (&range.low, &range.high) {
        (Some(low), Some(high)) => format!("{low} .. {high}"),
        (Some(low), None) => format!("from {low}"),
        (None, Some(high)) => format!("up to {high}"),
        (None, None) => "any integer".to_owned(),
    };
    if name.is_empty() {
        format!("the range {limits}")
    } else {
        format!("`{name}` ({limits})")
    }
}

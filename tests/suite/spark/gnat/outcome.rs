//! How a run ends, in terms that GNAT and vouchsafe share, and when two endings are the same.

use super::trial::Trial;
use serde_json::Value;

/// Words of GNAT's messages, and the kind of check that they mean. The first that occurs counts.
const GNAT_KINDS: [(&str, &str); 13] = [
    ("Bignums", "big"),
    ("Big_Integers", "big"),
    ("a-nbnbin", "big"),
    ("overflow check", "overflow"),
    ("divide by zero", "division"),
    ("index check", "index"),
    ("range check", "range"),
    ("length check", "range"),
    ("invalid data", "range"),
    ("failed precondition", "precondition"),
    ("failed postcondition", "postcondition"),
    ("failed contract case", "postcondition"),
    ("ASSERTION_ERROR", "assertion"),
];

/// The kinds of ours that GNAT reports as an assertion, and which the line tells apart.
const ASSERTIONS: [&str; 4] = ["invariant_entry", "invariant_kept", "variant", "assumption"];

/// GNAT's name and ours for one check. To GNAT, an index or a result that it knows to be wrong is
/// out of range, and a conversion, successor or concatenation that leaves the base range overflows.
const OTHER_NAMES: [(&str, &str); 3] = [
    ("range", "index"),
    ("range", "overflow"),
    ("overflow", "range"),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// With the positions in all outputs, if the run is GNAT's.
    Finished(Vec<i128>),
    /// The line counts from 0 at the trial's first. A failure in GNAT's library has none.
    Failed { kind: String, line: Option<usize> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    Values,
    Check,
    /// Both fail on one line, at a check that GNAT may call by another name.
    Line,
    /// Both fail in one step, at checks that Ada lets come in either order.
    Step,
}

impl Outcome {
    pub fn of_gnat(said: &str, line: Option<usize>) -> Outcome {
        let Some(exception) = said.strip_prefix('!') else {
            let positions = said.split_whitespace().map(|word| word.parse().unwrap());
            return Outcome::Finished(positions.collect());
        };
        let kind = GNAT_KINDS.iter().find(|(word, _)| said.contains(word));
        let kind = kind.map_or(exception, |(_, kind)| kind).to_owned();
        Outcome::Failed { kind, line }
    }

    pub fn of_run(answer: &Value) -> Outcome {
        let failure = &answer["failure"];
        let kind = match (failure["kind"].as_str(), answer["outcome"].as_str()) {
            (_, Some("finished")) => return Outcome::Finished(Vec::new()),
            (Some(kind), _) if ASSERTIONS.contains(&kind) => "assertion",
            (kind, outcome) => kind.or(outcome).unwrap(),
        };
        let line = failure["line"].as_u64();
        Outcome::Failed {
            kind: kind.to_owned(),
            line: line.and_then(|line| (line as usize).checked_sub(2)),
        }
    }

    pub fn kind(&self) -> &str {
        match self {
            Outcome::Finished(_) => "finished",
            Outcome::Failed { kind, .. } => kind,
        }
    }

    pub fn line(&self) -> Option<usize> {
        match self {
            Outcome::Finished(_) => None,
            Outcome::Failed { line, .. } => *line,
        }
    }
}

/// Whether a failure under GNAT and a failure under `run` are the same.
pub fn compare_failures(trial: &Trial, gnat: &Outcome, ours: &Outcome) -> Option<Agreement> {
    let our_line = trial.lines.get(ours.line()?)?;
    let step = trial.lines.iter().filter(|line| line.step == our_line.step);
    let mentions = |signs: &[&str]| {
        let mut lines = step.clone();
        lines.any(|line| signs.iter().any(|sign| line.text.contains(sign)))
    };
    // What fails in GNAT's library has no line.
    match (gnat.kind(), gnat.line()) {
        ("overflow", None) => return mentions(&["**"]).then_some(Agreement::Step),
        ("big", _) => return mentions(&["Big_", "To_Integer"]).then_some(Agreement::Step),
        // Of guards that overlap or leave a gap, GNAT names no line.
        ("assertion", None) => return mentions(&["Contract_Cases"]).then_some(Agreement::Step),
        _ => {}
    }
    // GNAT may blame the head of the loop for what fails round `'Loop_Entry`.
    let gnat_line = trial.lines.get(gnat.line()?)?;
    if gnat_line.text.ends_with(" loop") && mentions(&["'Loop_Entry"]) {
        return Some(Agreement::Step);
    }
    if gnat_line.step != our_line.step {
        return None;
    }
    // GNAT names the line of a precondition, and `run` that of the call.
    let is_same_line = gnat.line() == ours.line() || gnat.kind() == "precondition";
    if is_same_line && gnat.kind() == ours.kind() {
        return Some(Agreement::Check);
    }
    if is_same_line && OTHER_NAMES.contains(&(gnat.kind(), ours.kind())) {
        return Some(Agreement::Line);
    }
    // To `run`, a precondition that cannot be evaluated does not hold.
    let is_in_precondition = ours.kind() == "precondition" && gnat_line.text.contains("Pre =>");
    (is_in_precondition || trial.unordered.contains(&our_line.step)).then_some(Agreement::Step)
}

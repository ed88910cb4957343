//! What a run did, and how it ended.

use super::State;
use crate::ir::{Claim, Kind, ProcedureId};
use crate::source::Span;
use crate::vc::Owner;
use std::collections::BTreeSet;

#[derive(Debug)]
pub struct Run {
    pub ending: Result<(), Stop>,
    /// Names and values of the outputs that have a value, when the run ended or stopped.
    pub outputs: Vec<(String, String)>,
    pub state: State,
    /// The checks that could not be decided.
    pub passed_over: BTreeSet<(Span, Kind)>,
    pub trace: Vec<Step>,
    /// How many more steps there were than the trace may hold.
    pub untraced: u64,
    pub steps: u64,
    /// Whether a `havoc` or a choice was met.
    pub chose: bool,
}

/// Why a run or an evaluation did not reach its end.
#[derive(Clone, Debug)]
pub enum Stop {
    Failed(Box<Failure>),
    OutOfSteps,
    /// No choice of a mini-NIL program leads to a final label, and some jump to `{}`.
    LostControl,
    /// Calls nest deeper than there is room for.
    TooDeep,
    /// This product or power has too many digits to hold.
    TooLarge(Span),
    /// The procedure declared here has no body to run.
    NoBody(Span),
    /// The answer depends on a quantifier over all integers, or on a function outside its domain.
    Undecided(Span),
}

impl Stop {
    pub(super) fn failed(
        kind: Kind,
        span: Span,
        claim: Claim,
        values: Vec<(String, String)>,
    ) -> Stop {
        Stop::Failed(Box::new(Failure {
            kind,
            span,
            claim,
            values,
            owner: None,
            at_entry: false,
            calls: Vec::new(),
        }))
    }

    /// Says in which subprogram a failure happened, unless an inner one has said so.
    pub(super) fn within(mut self, owner: Owner) -> Stop {
        if let Stop::Failed(failure) = &mut self {
            failure.owner.get_or_insert(owner);
        }
        self
    }
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub kind: Kind,
    pub span: Span,
    pub claim: Claim,
    /// Names and values of what the check read.
    pub values: Vec<(String, String)>,
    /// The subprogram that was running.
    pub owner: Option<Owner>,
    /// Whether the run never began, because its inputs do not meet its own precondition.
    pub at_entry: bool,
    /// The nearest of the calls that led here, innermost first.
    pub calls: Vec<Span>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub span: Span,
    /// How many calls are under way.
    pub depth: usize,
    pub event: Event,
    /// Names and new values.
    pub changes: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Statement,
    Test(bool),
    Choice { left: bool },
    Enter(ProcedureId),
    Leave(ProcedureId),
}

//! Warnings for what a theorem takes for granted and nothing can meet, so that it says less than
//! it seems to: preconditions, invariants, and the contracts of missing bodies.

mod contracts;
mod examiner;

use super::ModelFinder;
use crate::clock;
use crate::ir::{
    Check, Claim, Command, CommandKind, Formula, Kind, Loop, ProcedureId, Program, VariableId,
};
use crate::source::{Diagnostic, Span};
use examiner::{Examiner, plain, span_of};
use std::time::Duration;

/// The search in each procedure stops after `limit`.
pub fn warnings(
    program: &Program,
    limit: Duration,
    mut solver: Option<&mut (dyn ModelFinder + '_)>,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for id in program
        .procedure_ids()
        .filter(|&id| program[id].call_path.is_empty())
    {
        let mut examiner = Examiner {
            program,
            procedure: id,
            solver: solver.as_deref_mut(),
        };
        clock::completed(limit, || {
            warnings.extend(examiner.precondition(&program[id].pre));
            if program[id].body_missing {
                warnings.extend(contracts::unmeetable(&mut examiner));
            }
            for command in Command::all(&program[id].body) {
                if let CommandKind::Loop(repeated) = &command.kind {
                    warnings.extend(examiner.invariant(repeated));
                }
            }
        });
    }
    warnings.sort_by_key(|warning| warning.span);
    warnings.dedup();
    warnings
}

impl Examiner<'_, '_> {
    fn precondition(&mut self, clauses: &[Formula]) -> Vec<Diagnostic> {
        let checks = self.program.assertion_checks(Kind::Precondition, clauses);
        let facts = plain(&checks);
        let mut warnings = Vec::new();
        for (place, check) in checks.iter().enumerate() {
            let warning = shuts_out(self.program, self.procedure, check);
            warnings.extend(warning.filter(|_| !self.shows(&facts[..place], &facts[place])));
        }
        if let Some(span) = span_of(clauses).filter(|_| self.is_contradictory(&facts)) {
            let is_cut_point =
                self.program.flowchart.is_some() && self.program.main != Some(self.procedure);
            let what = if is_cut_point {
                "invariant"
            } else {
                "precondition"
            };
            let warning =
                Diagnostic::warning("vacuous", span, format!("no state satisfies this {what}"));
            warnings.push(warning.with_help(
                "everything follows from it, so the proof says nothing; the types count too",
            ));
        }
        warnings
    }

    fn invariant(&mut self, repeated: &Loop) -> Option<Diagnostic> {
        let own_bounds = repeated.variant.as_ref().map(|variant| variant.span);
        let written = |clause: &Formula| Some(clause.span) != own_bounds;
        let span = span_of(&repeated.invariant[repeated.invariant.iter().position(written)?..])?;
        let test = test(&repeated.body);
        let clauses = repeated.invariant.iter().chain(&test);
        self.is_contradictory(&plain(
            &self.program.assertion_checks(Kind::Assertion, clauses),
        ))
        .then(|| {
            let message = format!(
                "no state satisfies this invariant{}",
                if test.is_some() {
                    " and the loop's test"
                } else {
                    ""
                }
            );
            Diagnostic::warning("vacuous", span, message)
                .with_help("so nothing is proved of the loop's body; the types count too")
        })
    }
}

/// The warning to give unless this check of a precondition is shown to pass. A start at which it
/// fails does not satisfy the precondition, so the theorem passes over it.
fn shuts_out(program: &Program, procedure: ProcedureId, check: &Check) -> Option<Diagnostic> {
    if let Some((variable, place)) = initialised_with(program, procedure, check) {
        let name = &program[variable].name;
        let message = format!("the initial value of `{name}` may fail here, and `pre` hides that");
        let warning = Diagnostic::warning("vacuous", place, message);
        let warning = warning.with_related(check.span, "this is evaluated from that initial value");
        return Some(warning.with_help(
            "inputs for which it fails are shut out in silence; rule them out in an earlier clause",
        ));
    }
    let what = match check.claim {
        Claim::Indexes(..) => "this index is not shown to lie in its array",
        Claim::NotZero(_) => "this divisor is not shown to differ from zero",
        Claim::NotNegative(_) => "this exponent is not shown to be at least zero",
        _ => return None,
    };
    let warning = Diagnostic::warning(
        "vacuous",
        check.span,
        format!("in the precondition, {what}"),
    );
    Some(warning.with_help(
        "inputs for which it is not are shut out in silence; guard it, or say so in an earlier \
         clause",
    ))
}

/// The variable whose initial value makes this same check, and where. The main program's body
/// assigns the initial values, so in its precondition a variable stands for its initial value.
fn initialised_with(
    program: &Program,
    procedure: ProcedureId,
    check: &Check,
) -> Option<(VariableId, Span)> {
    let main = &program[program.main.filter(|&main| main == procedure)?];
    let place = check.claim.subject()?;
    let is_same = |other: &Check| other.kind == check.kind && other.claim.subject() == Some(place);
    let declared_before = |command: &&Command| command.span < main.span;
    Command::all(&main.body)
        .filter(declared_before)
        .find_map(|command| {
            let CommandKind::Assign(assignments) = &command.kind else {
                return None;
            };
            let checks = program.assignment_checks(assignments);
            checks
                .iter()
                .any(is_same)
                .then_some((assignments.first()?.target, place))
        })
}

/// What must hold for a round to begin, when the body starts by leaving otherwise.
fn test(body: &[Command]) -> Option<Formula> {
    let leaves = |block: &[Command]| {
        matches!(
            block,
            [Command {
                kind: CommandKind::Exit(_),
                ..
            }]
        )
    };
    match &body.first()?.kind {
        CommandKind::If(test, _, no) if leaves(no) => Some(test.clone()),
        CommandKind::If(test, yes, _) if leaves(yes) => Some(test.negated()),
        _ => None,
    }
}

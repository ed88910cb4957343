//! Runs of a mini-NIL program. Mirrors `coq/Nil/Semantics.v`.
//!
//! All choices are explored, breadth first. The answer is the shortest run that fails, or else the
//! shortest that ends.

#[cfg(test)]
pub mod exhaustive;
mod values;

use super::{Event, Run, Settings, State, Step, Stop, Value, show_variable};
use crate::ir::flowchart::{Action, Flowchart, Label, Operator, START};
use crate::ir::{Kind, Moment, ProcedureId, Program, VariableId};
use crate::source::Span;
use crate::vc::Owner;
use num_bigint::BigInt;
use rpds::List;
use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use values::{Values, Why};

/// How many configurations are remembered once there has been a choice. This bounds the memory.
const MOST_CONFIGURATIONS: usize = 300_000;

pub fn run(program: &Program, chart: &Flowchart, start: State, settings: &Settings) -> Run {
    let (mut explorer, mut last) = (
        Explorer::new(program, chart, settings.steps, settings.trace),
        Thread::new(start),
    );
    let (mut ending, mut passed_over) = (explorer.explore(&mut last), BTreeSet::new());
    if let Some(finished) = explorer
        .finished
        .filter(|_| !matches!(ending, Err(Stop::Failed(_))))
    {
        // One run ended, but the limits left others untried.
        passed_over.extend(
            explorer
                .first_choice
                .filter(|_| ending.is_err())
                .map(|span| (span, Kind::Assertion)),
        );
        (last, ending) = (finished, Ok(()));
    } else if ending.is_ok() {
        ending = Err(if explorer.lost_control {
            Stop::LostControl
        } else {
            Stop::OutOfSteps
        });
    }
    Run {
        ending,
        outputs: chart
            .variables()
            .map(|id| shown(program, &last.state, id))
            .collect(),
        passed_over,
        trace: last.trace.reverse().iter().cloned().collect(),
        untraced: last.length - last.trace.len() as u64,
        steps: settings.steps - explorer.values.steps_left,
        state: last.state,
        // No answer depends on the seed.
        chose: false,
    }
}

fn shown(program: &Program, state: &State, id: VariableId) -> (String, String) {
    (
        program[id].name.clone(),
        show_variable(program, state, id.at(Moment::NOW)),
    )
}

/// A configuration, and how it was reached.
#[derive(Clone)]
struct Thread {
    label: Label,
    state: State,
    /// The procedure of the last invariant that was passed. Its conditions speak of what happens
    /// next.
    origin: ProcedureId,
    /// The first steps, newest first.
    trace: List<Step>,
    length: u64,
}

impl Thread {
    fn new(state: State) -> Thread {
        Thread {
            label: START,
            state,
            origin: Flowchart::MAIN,
            trace: List::new(),
            length: 0,
        }
    }
}

struct Explorer<'a> {
    values: Values<'a>,
    operators: HashMap<Label, &'a Operator>,
    cut_points: HashMap<Label, ProcedureId>,
    most_traced: usize,
    pending: VecDeque<Thread>,
    seen: HashSet<(Label, ProcedureId, State)>,
    first_choice: Option<Span>,
    lost_control: bool,
    finished: Option<Thread>,
}

impl<'a> Explorer<'a> {
    fn new(program: &'a Program, chart: &'a Flowchart, steps: u64, most_traced: usize) -> Self {
        Explorer {
            values: Values {
                program,
                chart,
                bound: Vec::new(),
                steps_left: steps,
            },
            operators: chart.by_label(),
            cut_points: chart.cut_points().collect(),
            most_traced,
            pending: VecDeque::new(),
            seen: HashSet::new(),
            first_choice: None,
            lost_control: false,
            finished: None,
        }
    }

    /// Leaves in `thread` the one that was followed last.
    fn explore(&mut self, thread: &mut Thread) -> Result<(), Stop> {
        if let Err(mut stop) =
            self.values
                .assert(&thread.state, Kind::Precondition, &self.values.chart.pre)
        {
            if let Stop::Failed(failure) = &mut stop {
                failure.at_entry = true;
            }
            return Err(stop);
        }
        loop {
            self.advance(thread)
                .map_err(|stop| stop.within(Owner::Procedure(thread.origin)))?;
            let Some(next) = self.pending.pop_front() else {
                return Ok(());
            };
            *thread = next;
        }
    }

    fn advance(&mut self, thread: &mut Thread) -> Result<(), Stop> {
        let chart = self.values.chart;
        if let Some(&cut_point) = self.cut_points.get(&thread.label) {
            let kind = if cut_point == thread.origin {
                Kind::InvariantKept
            } else {
                Kind::InvariantEntry
            };
            self.values
                .assert(&thread.state, kind, &chart.invariants[&thread.label])?;
            thread.origin = cut_point;
        }
        let Some(&operator) = self.operators.get(&thread.label) else {
            self.values
                .assert(&thread.state, Kind::Postcondition, &chart.post)?;
            self.finished.get_or_insert_with(|| thread.clone());
            return Ok(());
        };
        self.values.spend()?;
        let targets = self.fire(operator, thread)?;
        self.lost_control |= targets.is_empty();
        if targets.len() > 1 {
            self.first_choice.get_or_insert(operator.span);
        }
        for &label in targets {
            if self.first_choice.is_none()
                || self
                    .seen
                    .insert((label, thread.origin, thread.state.clone()))
            {
                self.pending.push_back(Thread {
                    label,
                    ..thread.clone()
                });
            }
        }
        if self.seen.len() > MOST_CONFIGURATIONS {
            Err(Stop::OutOfSteps)
        } else {
            Ok(())
        }
    }

    fn fire<'o>(
        &mut self,
        operator: &'o Operator,
        thread: &mut Thread,
    ) -> Result<&'o [Label], Stop> {
        let (values, span) = (&self.values, operator.span);
        let indefinite = |why| values.indefinite(&thread.state, span, why);
        let (targets, event, changed) = match &operator.action {
            Action::Assign {
                target,
                indices,
                value,
                next,
            } => {
                let position = values
                    .position(&thread.state, *target, indices)
                    .map_err(indefinite)?;
                let fitting = |v: BigInt| {
                    if v <= values.chart[*target].top {
                        Ok(v)
                    } else {
                        Err(Why::Range(value, *target))
                    }
                };
                let stored = match values.number(&thread.state, value).and_then(fitting) {
                    Err(why) if indices.is_empty() => return Err(indefinite(why)),
                    stored => stored.unwrap_or_else(|_| BigInt::from(-1)),
                };
                let mut contents = thread
                    .state
                    .get(target)
                    .cloned()
                    .unwrap_or_else(|| Value::blank(&values.program[*target].ty));
                contents.store(position, stored);
                thread.state.insert_mut(*target, contents);
                (next, Event::Statement, Some(*target))
            }
            Action::If { test, yes, no } => {
                let answer = values.test(&thread.state, test).map_err(indefinite)?;
                (if answer { yes } else { no }, Event::Test(answer), None)
            }
            Action::Goto(next) => (next, Event::Statement, None),
        };
        thread.length += 1;
        if thread.trace.len() < self.most_traced {
            let changes = changed
                .map(|id| shown(values.program, &thread.state, id))
                .into_iter()
                .collect();
            thread.trace.push_front_mut(Step {
                span,
                depth: 0,
                event,
                changes,
            });
        }
        Ok(targets)
    }
}

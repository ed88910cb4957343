//! Commands. Mirrors `coq/Core/Semantics.v`.

use super::evaluate::needed;
use super::inputs::spelling;
use super::{
    Choices, Evaluator, Event, Extent, Run, Scope, State, Step, Stop, Value, extents, show_scalar,
    show_variable,
};
use crate::ir::{
    Assignment, Call, Check, Claim, Command, CommandKind, Formula, Kind, Label, Loop, Moment,
    ProcedureId, Program, Role, Source, Symbol, Term, VariableId, Variant, descent,
};
use crate::source::Span;
use crate::vc::Owner;
use num_bigint::BigInt;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Settings {
    /// A statement, an instance of a quantifier and an application of a logic function each count
    /// as one.
    pub steps: u64,
    /// How many steps the trace may hold.
    pub trace: usize,
    pub choices: Choices,
}

/// Runs a procedure, or evaluates a logic function, from `start`. A mini-NIL program always runs
/// from its label 0.
pub fn run(program: &Program, entry: Owner, start: State, settings: Settings) -> Run {
    if let Some(chart) = &program.flowchart {
        return super::flowchart::run(program, chart, start, &settings);
    }
    let run = Run {
        ending: Ok(()),
        outputs: Vec::new(),
        state: start,
        passed_over: BTreeSet::new(),
        trace: Vec::new(),
        untraced: 0,
        steps: 0,
        chose: false,
    };
    let evaluator = Evaluator::new(program, settings.steps);
    let mut machine = Machine {
        program,
        evaluator,
        settings,
        run,
        checks: HashMap::new(),
        calls: 0,
        entered: HashMap::new(),
    };
    machine.run.ending = match entry {
        Owner::Procedure(id) => machine.main(id),
        Owner::Function(id) => {
            let arguments = program[id]
                .parameters
                .iter()
                .map(|&parameter| machine.value(parameter))
                .collect();
            let name = spelling(program, &program[id].name);
            let result = machine.evaluator.apply(id, arguments);
            result.map(|value| {
                machine
                    .run
                    .outputs
                    .push((name, show_scalar(&program[id].result.literals, &value)))
            })
        }
    };
    Run {
        steps: machine.settings.steps - machine.evaluator.steps_left(),
        ..machine.run
    }
}

/// The state at each moment: the marked ones, and otherwise those of the history that it extends.
enum History<'a> {
    Always(&'a State),
    Marked(Moment, &'a State, &'a History<'a>),
}

impl Scope for History<'_> {
    fn get(&self, symbol: Symbol) -> Option<&Value> {
        match self {
            History::Marked(moment, _, older) if *moment != symbol.moment => older.get(symbol),
            History::Marked(_, state, _) | History::Always(state) => state.get(&symbol.variable),
        }
    }
}

/// What a running procedure knows beside the current state.
#[derive(Clone, Copy)]
struct Activation<'a> {
    procedure: ProcedureId,
    entry: &'a State,
    past: &'a History<'a>,
}

impl<'a> Activation<'a> {
    fn at(self, now: &'a State) -> History<'a> {
        History::Marked(Moment::NOW, now, self.past)
    }
}

/// The label through which a command was left, if it did not reach its end.
type Flow = Result<Option<Label>, Stop>;

struct Machine<'a> {
    program: &'a Program,
    evaluator: Evaluator<'a>,
    settings: Settings,
    run: Run,
    /// The checks of each part of the program that was met, by its address and their purpose.
    checks: HashMap<(*const (), Kind), Rc<[Check]>>,
    calls: usize,
    /// For each procedure with `recurses`, the entry states of its calls that are under way.
    entered: HashMap<ProcedureId, Vec<State>>,
}

impl Machine<'_> {
    fn main(&mut self, id: ProcedureId) -> Result<(), Stop> {
        let (program, start) = (self.program, self.run.state.clone());
        let pre = program.assertion_checks(Kind::Precondition, &program[id].pre);
        let pre = needed(
            program,
            pre.into_iter().map(|check| Check {
                kind: Kind::Precondition,
                ..check
            }),
        );
        let mut admitted = self.pass(&start, &pre);
        if let Err(Stop::Failed(failure)) = &mut admitted {
            failure.at_entry = failure.kind == Kind::Precondition;
        }
        let ending = admitted.and_then(|()| self.procedure(id));
        let has_value = |id: &&VariableId| {
            self.run.state.contains_key(*id)
                || program[**id].ty.rank() > 0
                || program.inputs_optional
        };
        let shown = |&id: &VariableId| (spelling(program, &program[id].name), self.shown(id));
        self.run.outputs = program[id]
            .outputs
            .iter()
            .filter(has_value)
            .map(shown)
            .collect();
        ending
    }

    fn procedure(&mut self, id: ProcedureId) -> Result<(), Stop> {
        if self.program[id].body_missing {
            return Err(Stop::NoBody(self.program[id].span));
        }
        let entry = self.run.state.clone();
        let activation = Activation {
            procedure: id,
            entry: &entry,
            past: &History::Always(&entry),
        };
        if let Some(recursion) = &self.program[id].recurses {
            if let Some(outer) = self
                .entered
                .get(&id)
                .and_then(|entries| entries.last())
                .cloned()
            {
                self.descend((&entry, &recursion.variant), (&outer, &recursion.variant))?;
            }
            self.entered.entry(id).or_default().push(entry.clone());
        }
        let ran = self.block(activation, &self.program[id].body);
        self.entered.get_mut(&id).and_then(Vec::pop);
        let ended =
            ran.and_then(|_| self.assert(activation, Kind::Postcondition, &self.program[id].post));
        ended.map_err(|stop| stop.within(Owner::Procedure(id)))
    }

    fn block(&mut self, activation: Activation, block: &[Command]) -> Flow {
        Evaluator::nested(
            self,
            |this| &mut this.evaluator,
            |this| {
                for command in block {
                    if let Some(label) = this.command(activation, command)? {
                        return Ok(Some(label));
                    }
                }
                Ok(None)
            },
        )
    }

    fn command(&mut self, activation: Activation, command: &Command) -> Flow {
        match &command.kind {
            CommandKind::Group(block) | CommandKind::Derived(_, block) => {
                self.block(activation, block)
            }
            CommandKind::If(test, yes, no) => {
                let taken = if self.test(activation, test)? {
                    yes
                } else {
                    no
                };
                self.block(activation, taken)
            }
            CommandKind::Choose(first, second) => {
                let left = self.choices().left();
                self.trace(command.span, Event::Choice { left }, |_| Vec::new());
                self.block(activation, if left { first } else { second })
            }
            CommandKind::Labelled(label, block) => self
                .block(activation, block)
                .map(|exit| exit.filter(|left| left != label)),
            CommandKind::Exit(label) => Ok(Some(*label)),
            CommandKind::Remember(moment, block) => {
                let then = self.run.state.clone();
                self.block(
                    Activation {
                        past: &History::Marked(*moment, &then, activation.past),
                        ..activation
                    },
                    block,
                )
            }
            CommandKind::Loop(repeated) => self.repeat(activation, repeated),
            CommandKind::Call(call) => self.call(activation, call, command.span).map(|()| None),
            _ => self.simple(activation, command).map(|()| None),
        }
    }

    /// A command with no other inside.
    fn simple(
        &mut self,
        activation: Activation,
        Command { kind, span }: &Command,
    ) -> Result<(), Stop> {
        self.evaluator.spend(1)?;
        let now = self.run.state.clone();
        match kind {
            CommandKind::Assign(assignments) => {
                self.assign(&activation.at(&now), assignments, *span, Event::Statement)?
            }
            CommandKind::Havoc(id)
                if self.program[*id].span == *span
                    && !self.settings.choices.scrambles_new_arrays() =>
            {
                self.run
                    .state
                    .insert_mut(*id, Value::blank(&self.program[*id].ty));
            }
            CommandKind::Havoc(id) => {
                let ty = &self.program[*id].ty;
                let bounds = extents(self.program, ty, |held| now.get(&held));
                self.evaluator
                    .spend(Extent::volume(&bounds).min(Choices::MOST_CELLS))?;
                let value = self.choices().value(&ty.cell.range, &bounds);
                self.run.state.insert_mut(*id, value);
                self.trace(*span, Event::Statement, |this| {
                    vec![(this.program[*id].name.clone(), this.shown(*id))]
                });
            }
            CommandKind::Assert(kind, clauses) => self.assert(activation, *kind, clauses)?,
            CommandKind::Cut(_, clauses) => self.assert(activation, Kind::Assertion, clauses)?,
            CommandKind::Assume(formula) => {
                self.assert(activation, Kind::Assumption, std::slice::from_ref(formula))?
            }
            _ => {}
        }
        if matches!(
            kind,
            CommandKind::Assert(Kind::Assertion, _) | CommandKind::Cut(..) | CommandKind::Assume(_)
        ) {
            self.trace(*span, Event::Statement, |_| Vec::new());
        }
        Ok(())
    }

    fn test(&mut self, activation: Activation, test: &Formula) -> Result<bool, Stop> {
        self.evaluator.spend(1)?;
        let now = self.run.state.clone();
        self.demand(&activation.at(&now), (test, Kind::Assertion), |program| {
            program.formula_checks(test)
        })?;
        let holds = self.evaluator.truth(&activation.at(&now), test)?;
        self.trace(test.span, Event::Test(holds), |_| Vec::new());
        Ok(holds)
    }

    fn repeat(
        &mut self,
        activation: Activation,
        Loop {
            invariant,
            variant,
            body,
            ..
        }: &Loop,
    ) -> Flow {
        self.assert(activation, Kind::InvariantEntry, invariant)?;
        loop {
            self.evaluator.spend(1)?;
            let head = self.run.state.clone();
            if let Some(label) = self.block(activation, body)? {
                return Ok(Some(label));
            }
            self.assert(activation, Kind::InvariantKept, invariant)?;
            if let Some(variant) = variant {
                let end = self.run.state.clone();
                self.descend(
                    (&activation.at(&end), variant),
                    (&activation.at(&head), variant),
                )?;
            }
        }
    }

    fn call(&mut self, activation: Activation, call: &Call, span: Span) -> Result<(), Stop> {
        const MOST_CALLS_NAMED: usize = 3;
        let before = self.run.state.clone();
        self.enter(activation, call, span)?;
        self.calls += 1;
        let mut ending = self.procedure(call.callee);
        self.calls -= 1;
        let returned = self.run.state.clone();
        for local in &self.program[call.callee].locals {
            match before.get(local) {
                Some(value) => self.run.state.insert_mut(*local, value.clone()),
                None => drop(self.run.state.remove_mut(local)),
            }
        }
        if let Err(Stop::Failed(failure)) = &mut ending
            && failure.calls.len() < MOST_CALLS_NAMED
            && !failure.calls.contains(&span)
        {
            failure.calls.push(span);
        }
        ending?;
        let view = History::Marked(Moment::RETURNED, &returned, &activation.at(&before));
        self.assign(&view, &call.results, span, Event::Leave(call.callee))
    }

    /// Passes the arguments, and checks all that is due at a call.
    fn enter(&mut self, activation: Activation, call: &Call, span: Span) -> Result<(), Stop> {
        self.evaluator.spend(1)?;
        let (caller, callee) = (
            &self.program[activation.procedure],
            &self.program[call.callee],
        );
        let before = self.run.state.clone();
        self.assign(
            &activation.at(&before),
            &call.arguments,
            span,
            Event::Enter(call.callee),
        )?;
        let entry = self.run.state.clone();
        let at_call = |program: &Program, kind, clauses: Vec<&Formula>| {
            program
                .assertion_checks(kind, clauses)
                .into_iter()
                .map(|check| Check {
                    kind,
                    span,
                    ..check
                })
                .collect()
        };
        let kind = Kind::Precondition;
        self.demand(&entry, (call, kind), |program| {
            at_call(program, kind, callee.pre.iter().collect())
        })?;
        if let (Some(new), Some(old), true) = (
            &callee.variant,
            &caller.variant,
            callee.level == caller.level,
        ) {
            self.descend((&entry, new), (activation.entry, old))?;
        }
        let clauses = caller
            .progress
            .iter()
            .filter(|(id, _)| *id == call.callee)
            .map(|(_, clause)| clause);
        let (kind, view) = (
            Kind::Progress,
            History::Marked(Moment::NOW, &entry, &History::Always(activation.entry)),
        );
        self.demand(&view, (call, kind), |program| {
            at_call(program, kind, clauses.collect())
        })
    }

    fn assign(
        &mut self,
        view: &History,
        assignments: &[Assignment],
        span: Span,
        event: Event,
    ) -> Result<(), Stop> {
        if let Some(first) = assignments.first() {
            self.demand(view, (first, Kind::Range), |program| {
                program.assignment_checks(assignments)
            })?;
        }
        let mut stored = Vec::new();
        for Assignment { target, source, .. } in assignments {
            let (value, indices) = match source {
                Source::Cell(indices, cell) => {
                    let (indices, mut value) =
                        (self.evaluator.terms(view, indices)?, self.value(*target));
                    value.store(indices.clone(), self.evaluator.term(view, cell)?);
                    (value, indices)
                }
                Source::Fill(cells) => (
                    self.evaluator
                        .whole(view, &self.program[*target].ty, cells)?,
                    Vec::new(),
                ),
                Source::Copy(from) => {
                    let blank = || Value::blank(&self.program[from.variable].ty);
                    (view.get(*from).cloned().unwrap_or_else(blank), Vec::new())
                }
            };
            self.run.state.insert_mut(*target, value);
            stored.extend((self.settings.trace > 0).then_some((*target, indices)));
        }
        self.trace(span, event, |this| {
            stored
                .iter()
                .filter_map(|(target, at)| this.change(*target, at))
                .collect()
        });
        Ok(())
    }

    fn descend(
        &mut self,
        (now, new): (&dyn Scope, &Variant),
        (then, old): (&dyn Scope, &Variant),
    ) -> Result<(), Stop> {
        self.demand(then, (old, Kind::Variant), |program| {
            program.term_checks(&old.terms)
        })?;
        self.demand(now, (new, Kind::Variant), |program| {
            program.term_checks(&new.terms)
        })?;
        let (is, was) = (
            self.evaluator.terms(now, &new.terms)?,
            self.evaluator.terms(then, &old.terms)?,
        );
        let numbers = |values: &[BigInt]| {
            values
                .iter()
                .map(|n| Term::number(n.clone(), old.span))
                .collect::<Vec<_>>()
        };
        if self
            .evaluator
            .truth(now, &descent(&numbers(&is), &numbers(&was), old.span))?
        {
            return Ok(());
        }
        let listed = |values: &[BigInt]| {
            values
                .iter()
                .map(BigInt::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let values = vec![
            ("variant before".to_owned(), listed(&was)),
            ("variant after".to_owned(), listed(&is)),
        ];
        Err(Stop::failed(
            Kind::Variant,
            old.span,
            Claim::Falls(old.terms.clone()),
            values,
        ))
    }

    fn assert(
        &mut self,
        activation: Activation,
        kind: Kind,
        clauses: &[Formula],
    ) -> Result<(), Stop> {
        let Some(first) = clauses.first() else {
            return Ok(());
        };
        let now = self.run.state.clone();
        self.demand(&activation.at(&now), (first, kind), |program| {
            program.assertion_checks(kind, clauses)
        })
    }

    /// Passes the checks of a part of the program, which are worked out when it is first met.
    fn demand<T>(
        &mut self,
        scope: &dyn Scope,
        (part, purpose): (&T, Kind),
        checks: impl FnOnce(&Program) -> Vec<Check>,
    ) -> Result<(), Stop> {
        let known = self
            .checks
            .entry((std::ptr::from_ref(part).cast(), purpose));
        let checks = known
            .or_insert_with(|| needed(self.program, checks(self.program)))
            .clone();
        self.pass(scope, &checks)
    }

    fn pass(&mut self, scope: &dyn Scope, checks: &[Check]) -> Result<(), Stop> {
        for check in checks {
            match self.evaluator.check(scope, check) {
                Err(Stop::Undecided(_)) => {
                    self.run.passed_over.insert((check.span, check.kind));
                }
                decided => decided?,
            }
        }
        Ok(())
    }

    fn choices(&mut self) -> &mut Choices {
        self.run.chose = true;
        &mut self.settings.choices
    }

    fn value(&self, id: VariableId) -> Value {
        self.run
            .state
            .get(&id)
            .cloned()
            .unwrap_or_else(|| Value::blank(&self.program[id].ty))
    }

    fn shown(&self, id: VariableId) -> String {
        show_variable(self.program, &self.run.state, id.at(Moment::NOW))
    }

    /// The name and value of a variable, or of one of its cells.
    fn change(&self, id: VariableId, indices: &[BigInt]) -> Option<(String, String)> {
        let variable =
            Some(&self.program[id]).filter(|variable| variable.role != Role::Temporary)?;
        if indices.is_empty() {
            return Some((variable.name.clone(), self.shown(id)));
        }
        let at: Vec<String> = variable
            .ty
            .dimensions
            .iter()
            .zip(indices)
            .map(|(d, index)| show_scalar(&d.literals, index))
            .collect();
        let value = show_scalar(&variable.ty.cell.literals, self.value(id).cell(indices));
        Some((format!("{} ({})", variable.name, at.join(", ")), value))
    }

    fn trace(
        &mut self,
        span: Span,
        event: Event,
        changes: impl FnOnce(&Self) -> Vec<(String, String)>,
    ) {
        if self.run.trace.len() < self.settings.trace {
            let changes = changes(self);
            self.run.trace.push(Step {
                span,
                depth: self.calls,
                event,
                changes,
            });
        } else {
            self.run.untraced += 1;
        }
    }
}

//! The core program: a procedure for the start and one for each invariant. Mirrors the second half
//! of `coq/Nil/Translation.v`, down to how sequences nest.

use super::{Layout, Plan};
use crate::ir::flowchart::{Action, Assertion, Declaration, Flowchart, Label, Operator};
use crate::ir::{
    self, Assignment, Block, Bound, Command, CommandKind, Comparison, Dimension, Formula, Kind,
    Literals, Moment, Procedure, Program, Range, Role, Scalar, Source, Term, Type, Variable,
    VariableId,
};
use crate::source::Span;
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

pub fn program(chart: Flowchart, layouts: &[Layout]) -> Program {
    let mut program = Program {
        main: Some(Flowchart::MAIN),
        case_sensitive: true,
        ..Program::default()
    };
    program.variables = chart.declarations.iter().map(variable).collect();
    let next_label = Variable {
        name: "next".to_owned(),
        ty: Type::default(),
        role: Role::Temporary,
        span: Span::default(),
    };
    let (next_label, operators) = (program.add_variable(next_label), chart.by_label());
    let procedure = |layout| {
        Lowering {
            chart: &chart,
            operators: &operators,
            next_label,
            layout,
        }
        .procedure()
    };
    program.procedures = layouts.iter().map(procedure).collect();
    program.flowchart = Some(Arc::new(chart));
    program.complete();
    program
}

fn variable(
    Declaration {
        name,
        bounds,
        top,
        span,
    }: &Declaration,
) -> Variable {
    let dimension = |last: &_| Dimension {
        first: Bound::Fixed(0.into()),
        last: Bound::Fixed(Clone::clone(last)),
        literals: Literals::Numbers,
    };
    let cell = match bounds.is_empty() {
        true => Scalar {
            range: Range::new(0, top.clone()),
            ..Scalar::default()
        },
        false => Scalar {
            literals: Literals::Partial(top.clone()),
            ..Scalar::default()
        },
    };
    let ty = Type {
        dimensions: bounds.iter().map(dimension).collect(),
        cell,
        ..Type::default()
    };
    Variable {
        name: name.clone(),
        ty,
        role: Role::Global,
        span: *span,
    }
}

/// Commands that nest to the right.
type Sequence = VecDeque<Command>;

struct Lowering<'a> {
    chart: &'a Flowchart,
    operators: &'a HashMap<Label, &'a Operator>,
    next_label: VariableId,
    layout: &'a Layout,
}

impl Lowering<'_> {
    fn procedure(&self) -> Procedure {
        let (name, given, body) = match (self.layout.origin, &self.layout.plan) {
            (None, plan) => (
                "start".to_owned(),
                &self.chart.pre,
                self.plan(plan, Span::default()),
            ),
            (Some(label), plan) => {
                let given = &self.chart.invariants[&label];
                let body = match plan {
                    Plan::Arrive(_) => {
                        self.arrival(Kind::Postcondition, &self.chart.post, given[0].span)
                    }
                    _ => self.plan(plan, given[0].span),
                };
                (format!("inv_{label}"), given, body)
            }
        };
        Procedure {
            name,
            pre: self.clauses(given),
            body: block(body),
            inputs: self.chart.variables().collect(),
            outputs: self.chart.variables().collect(),
            span: given
                .first()
                .map_or_else(Span::default, |clause| clause.span),
            ..Procedure::default()
        }
    }

    /// `from` is the place of the jump that leads here.
    fn plan(&self, plan: &Plan, from: Span) -> Sequence {
        let only = |kind, span| Sequence::from([Command::new(kind, span)]);
        match plan {
            Plan::Lose => only(CommandKind::Exit(ir::Label::RETURN), from),
            Plan::Arrive(label) => match self.chart.invariants.get(label) {
                Some(clauses) if self.layout.origin == Some(*label) => {
                    self.arrival(Kind::InvariantKept, clauses, from)
                }
                Some(clauses) => self.arrival(Kind::InvariantEntry, clauses, from),
                None => self.arrival(Kind::Postcondition, &self.chart.post, from),
            },
            Plan::Fire(label, next) => {
                let operator = self.operators[label];
                let rest = self.plan(next, operator.span);
                match self.assignment(operator) {
                    Some(assignment) => sequence(
                        only(CommandKind::Assign(vec![assignment]), operator.span),
                        rest,
                        from,
                    ),
                    None => rest,
                }
            }
            Plan::Test(label, yes, no) => {
                let Operator {
                    action: Action::If { test, .. },
                    span,
                    ..
                } = self.operators[label]
                else {
                    unreachable!("a plan tests only at a condition")
                };
                let [yes, no] = [yes, no].map(|side| block(self.plan(side, *span)));
                only(CommandKind::If(self.chart.test(test), yes, no), *span)
            }
            Plan::Split(first, others) => only(
                CommandKind::Choose(
                    block(self.plan(first, from)),
                    block(self.plan(others, from)),
                ),
                from,
            ),
            Plan::Defer(label) if self.layout.noted.contains(label) => {
                Sequence::from([Command::assign(
                    self.next_label,
                    Term::number(*label, from),
                    from,
                )])
            }
            Plan::Defer(_) => Sequence::new(),
            Plan::Join {
                first,
                label,
                tested,
                rest,
            } => {
                let span = self.operators[label].span;
                let (first, mut rest) = (self.plan(first, from), self.plan(rest, span));
                if *tested {
                    let noted = Term::read(self.next_label.at(Moment::NOW), Vec::new(), span);
                    let is_next = noted.compare(Comparison::Eq, Term::number(*label, span));
                    rest = only(
                        CommandKind::If(is_next, block(rest), Block::default()),
                        span,
                    );
                }
                sequence(first, rest, span)
            }
        }
    }

    fn assignment(&self, operator: &Operator) -> Option<Assignment> {
        let Action::Assign {
            target,
            indices,
            value,
            ..
        } = &operator.action
        else {
            return None;
        };
        let value = if indices.is_empty() {
            self.chart.strict_term(value)
        } else {
            self.chart.cell_term(value)
        };
        let source = Source::Cell(
            indices
                .iter()
                .map(|index| self.chart.strict_term(index))
                .collect(),
            value,
        );
        Some(Assignment {
            target: *target,
            source,
            span: operator.span,
        })
    }

    fn arrival(&self, kind: Kind, clauses: &[Assertion], span: Span) -> Sequence {
        let commands = [
            CommandKind::Assert(kind, self.clauses(clauses)),
            CommandKind::Exit(ir::Label::RETURN),
        ];
        commands.map(|kind| Command::new(kind, span)).into()
    }

    fn clauses(&self, clauses: &[Assertion]) -> Vec<Formula> {
        clauses
            .iter()
            .map(|clause| self.chart.clause(clause))
            .collect()
    }
}

/// Coq's `Seq first rest`.
fn sequence(first: Sequence, mut rest: Sequence, span: Span) -> Sequence {
    let single = |mut commands: Sequence| match commands.len() {
        1 => commands.pop_front(),
        _ => Some(Command::new(CommandKind::Group(block(commands)), span)),
    };
    if rest.is_empty() {
        rest.extend(single(Sequence::new()));
    }
    single(first)
        .into_iter()
        .for_each(|first| rest.push_front(first));
    rest
}

fn block(commands: Sequence) -> Block {
    commands.into_iter().collect()
}

//! From a [`Tree`] to the core. Mirrors `coq/While/Translation.v`.

use super::syntax::{
    Command, CommandKind, Expr, ExprKind, Formula, FormulaKind, Loop, Tree, conjuncts,
};
use crate::ir::{
    self, Block, Kind, Label, Moment, ProcedureId, Program, Role, Term, TermKind, VariableId,
};
use crate::source::Span;
use std::collections::HashMap;

/// The main program is the first procedure, and those with a contract follow. `inlined` lists the
/// others, callees first.
pub fn lower(tree: &Tree, inlined: &[usize]) -> Program {
    let mut program = Program {
        main: Some(ProcedureId(0)),
        case_sensitive: true,
        inputs_optional: true,
        ..Program::default()
    };
    let declare = |(name, span): &(String, Span)| {
        program.add_variable(ir::Variable {
            name: name.clone(),
            ty: ir::Type::default(),
            role: Role::Global,
            span: *span,
        })
    };
    let variables: Vec<VariableId> = tree.variables.iter().map(declare).collect();
    let contracted = || {
        tree.procedures
            .iter()
            .filter_map(|procedure| Some((procedure, procedure.contract.as_ref()?)))
    };
    let mut lowering = Lowering {
        forgets: if tree.textbook {
            variables.clone()
        } else {
            Vec::new()
        },
        calls: contracted()
            .zip(1..)
            .map(|((procedure, _), id)| (&*procedure.name, call(ProcedureId(id))))
            .collect(),
        next_label: Moment::FIRST_MARK,
    };
    for procedure in inlined.iter().map(|&place| &tree.procedures[place]) {
        let body = lowering.block(&procedure.body);
        lowering
            .calls
            .insert(&procedure.name, ir::CommandKind::Group(body));
    }
    let mut add = |name: &str, (pre, post): (&Formula, &Formula), body: &Command, span| {
        program.procedures.push(ir::Procedure {
            name: name.to_owned(),
            pre: clauses(pre),
            post: clauses(post),
            body: lowering.block(body),
            inputs: variables.clone(),
            outputs: variables.clone(),
            span,
            ..ir::Procedure::default()
        });
    };
    let main = tree.main();
    add(
        "main",
        (&tree.precondition, &tree.postcondition),
        &main,
        main.span,
    );
    for (procedure, (pre, post)) in contracted() {
        add(
            &procedure.name,
            (pre, post),
            &procedure.body,
            procedure.span,
        );
    }
    program.complete();
    program
}

fn call(callee: ProcedureId) -> ir::CommandKind {
    ir::CommandKind::Call(ir::Call {
        callee,
        arguments: Vec::new(),
        results: Vec::new(),
    })
}

struct Lowering<'t> {
    forgets: Vec<VariableId>,
    /// What a call of each procedure becomes.
    calls: HashMap<&'t str, ir::CommandKind>,
    next_label: u32,
}

impl Lowering<'_> {
    fn block(&mut self, command: &Command) -> Block {
        match command.kind() {
            CommandKind::Sequence(commands) => commands
                .iter()
                .map(|command| self.command(command))
                .collect(),
            CommandKind::Skip if command.span.start == command.span.end => Block::default(),
            _ => [self.command(command)].into(),
        }
    }

    fn command(&mut self, command: &Command) -> ir::Command {
        let span = command.span;
        let kind = match command.kind() {
            CommandKind::Skip => ir::CommandKind::Group(Block::default()),
            CommandKind::Abort => {
                ir::CommandKind::Assert(Kind::Abort, vec![ir::Formula::truth(false, span)])
            }
            CommandKind::Assign(target, value) => {
                return ir::Command::assign(*target, term(value), span);
            }
            CommandKind::Sequence(_) => ir::CommandKind::Group(self.block(command)),
            CommandKind::If(test, yes, no) => {
                ir::CommandKind::If(formula(test), self.block(yes), self.block(no))
            }
            CommandKind::While(repeated) => return self.repetition(repeated).into_command(span),
            CommandKind::Choice(left, right) => {
                ir::CommandKind::Choose(self.block(left), self.block(right))
            }
            CommandKind::Assert(claim) => ir::CommandKind::Assert(Kind::Assertion, clauses(claim)),
            CommandKind::Call(name) => self.calls[&**name].clone(),
        };
        ir::Command::new(kind, span)
    }

    fn repetition(
        &mut self,
        Loop {
            test,
            invariant,
            variant,
            round,
        }: &Loop,
    ) -> ir::Derived {
        let label = Label(self.next_label);
        self.next_label += 1;
        let span = variant.iter().map(|term| term.span).reduce(Span::to);
        let variant = span.map(|span| ir::Variant {
            terms: variant.iter().map(term).collect(),
            span,
        });
        let (forgets, invariant) = (self.forgets.clone(), clauses(invariant));
        let parts = ir::Loop {
            forgets,
            invariant,
            variant,
            body: self.block(round),
        };
        ir::Derived {
            label,
            repeat: ir::Repeat::While(formula(test)),
            parts,
        }
    }
}

fn clauses(annotation: &Formula) -> Vec<ir::Formula> {
    conjuncts(annotation).into_iter().map(formula).collect()
}

fn formula(source: &Formula) -> ir::Formula {
    let kind = match source.kind() {
        FormulaKind::Truth(value) => ir::FormulaKind::Truth(*value),
        FormulaKind::Compare(comparison, left, right) => {
            ir::FormulaKind::Compare(*comparison, term(left), term(right))
        }
        FormulaKind::Not(inner) => ir::FormulaKind::Not(formula(inner)),
        FormulaKind::Connect(connective, left, right) => {
            ir::FormulaKind::Connect(*connective, formula(left), formula(right))
        }
        FormulaKind::Quantified(quantifier, binder, body) => {
            ir::FormulaKind::Unbounded(*quantifier, binder.clone(), formula(body))
        }
    };
    ir::Formula::new(kind, source.span)
}

fn term(source: &Expr) -> Term {
    let kind = match source.kind() {
        ExprKind::Number(value) => TermKind::Number(value.clone()),
        ExprKind::Variable(variable) => TermKind::Read(variable.at(Moment::NOW), Vec::new()),
        ExprKind::Bound(binder) => TermKind::Bound(binder.clone()),
        ExprKind::Negative(inner) => TermKind::Unary(ir::Unary::Negate, term(inner)),
        ExprKind::Operation(operator, left, right) => {
            TermKind::Binary(operator.meaning(), term(left), term(right))
        }
    };
    Term::new(kind, source.span)
}

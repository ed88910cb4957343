//! What needs the whole call graph: the checks of initialisation, globals and aliasing, and SPARK's last rewrites.

mod effects;
mod fills;
mod rewrite;

pub use effects::reads;

use super::Dialect;
use super::syntax::Mode;
use crate::ir::{Command, CommandKind, Formula, Label, Node, ProcedureId, Program, Role, VariableId};
use crate::lang::shared::{Assigned, Tracking};
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// What the lowering knows and the core program does not say.
#[derive(Default)]
pub struct Findings {
    /// How many loops have been numbered.
    pub labels: u32,
    /// Those of the procedures, in lower case.
    pub names: HashSet<String>,
    /// The globals of mSPARK that are marked as inputs.
    pub inputs: Vec<VariableId>,
    pub constants: HashSet<VariableId>,
    pub functions: HashSet<ProcedureId>,
    pub globals: BTreeMap<ProcedureId, Globals>,
    pub sites: Vec<Site>,
    /// Local subprograms with no contract.
    pub inlined: BTreeSet<ProcedureId>,
    /// For each cut, the first statement of its sequence.
    pub cuts: HashMap<Span, Span>,
    /// For each rotated `while` loop, its test and what runs between that and the invariant.
    pub tests: HashMap<Span, (Formula, Vec<Command>)>,
    /// By a `for` loop's label, the cells that it surely assigns.
    covered: HashMap<Label, Vec<fills::Area>>,
}

/// A `global` clause.
#[derive(Default)]
pub struct Globals {
    pub listed: BTreeMap<VariableId, (Mode, Span)>,
    /// Whether it names an abstract state, whose constituents are not checked.
    pub abstract_state: bool,
}

/// A call, with the arguments that may be passed by reference.
pub struct Site {
    pub callee: ProcedureId,
    pub passed: Vec<Passed>,
}

pub struct Passed {
    pub variables: Vec<VariableId>,
    pub written: bool,
    pub span: Span,
}

pub fn finish(
    mut program: Program,
    findings: Findings,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let seeds: Vec<_> = program.procedures.iter().map(|procedure| procedure.writes.clone()).collect();
    program.complete();
    unfounded_functions(&program, diagnostics);
    let tracking = Tracking { ignores_havoc: dialect == Dialect::Spark, fills: findings.fills() };
    let assigned = Assigned::of(&program, &tracking);
    effects::check(&program, &findings, &seeds, &assigned, dialect, diagnostics);
    keep_start_arrays(&mut program, &assigned);
    assigned.report(&program, diagnostics);
    let main = program.main;
    for id in program.procedure_ids().filter(|&id| Some(id) != main) {
        let outer =
            |variable: &VariableId| !program[id].locals.contains(variable) && !program[id].inputs.contains(variable);
        let needed: Vec<_> = assigned.needs(id).filter(outer).collect();
        let written: Vec<_> =
            program[id].writes.iter().copied().filter(|v| outer(v) && program[*v].role != Role::Temporary).collect();
        program.procedures[id.0].inputs.extend(needed);
        program.procedures[id.0].outputs.extend(written);
    }
    if dialect == Dialect::Spark {
        rewrite::rewrite(&mut program, &findings, seeds, diagnostics);
    }
    program
}

/// An array of `execute` with no initial value is an input if the contract speaks of its first values.
fn keep_start_arrays(program: &mut Program, assigned: &Assigned) {
    let Some(main) = program.main else { return };
    let arrays: Vec<_> =
        assigned.needs(main).filter(|&v| program[v].ty.rank() > 0 && !program[main].inputs.contains(&v)).collect();
    let main = &mut program.procedures[main.0];
    let mut body = main.body.to_vec();
    for array in arrays {
        let declares = |command: &Command| matches!(command.kind, CommandKind::Havoc(variable) if variable == array);
        if let Some(place) = body.iter().position(declares) {
            body.remove(place);
            main.inputs.push(array);
        }
    }
    main.body = body.into();
}

fn unfounded_functions(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    for function in program.functions.iter().filter(|function| function.variant.is_none()) {
        if Node::Term(&function.body).functions().any(|callee| program[callee].level == function.level) {
            let error = Diagnostic::error(
                "variant",
                function.span,
                format!("`{}` is recursive, and so needs a variant", function.name),
            );
            diagnostics.push(error.with_help("write `variant N` before `is`, with a number that falls at each call"));
        }
    }
}

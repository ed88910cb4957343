//! What needs the whole call graph: the checks of initialisation, globals and aliasing, and SPARK's last rewrites.

mod effects;
mod fills;
mod rewrite;

pub use effects::reads;

use super::Dialect;
use super::syntax::Mode;
use crate::ir::{
    Command, CommandKind, Formula, Label, Node, ProcedureId, Program, Role, VariableId,
};
use crate::lang::shared::{Assigned, Promise, Tracking};
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// What the lowering knows and the core program does not say.
#[derive(Default)]
pub struct Findings {
    /// How many loops have been numbered.
    pub labels: u32,
    /// Those of the procedures, in lower case.
    pub names: HashSet<String>,
    /// The globals that have a value from the start: those that mSPARK marks as inputs, and those of other units.
    pub inputs: Vec<VariableId>,
    /// The procedure that gives the other globals of a library their first values.
    pub elaboration: Option<ProcedureId>,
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
    /// By the place of a clause in such loops, how far they have come.
    progress: HashMap<Span, Vec<fills::Progress>>,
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

impl Findings {
    fn promises(&self, program: &Program) -> HashMap<ProcedureId, Promise> {
        let promise = |globals: &Globals| {
            let (outputs, inputs): (Vec<_>, Vec<_>) = globals
                .listed
                .iter()
                .partition(|(_, (mode, _))| *mode == Mode::Out);
            Promise {
                reads: inputs
                    .into_iter()
                    .map(|(&variable, &(_, span))| (variable, span))
                    .collect(),
                assigns: outputs.into_iter().map(|(&variable, _)| variable).collect(),
            }
        };
        self.globals
            .iter()
            .filter(|(id, _)| program[**id].body_missing)
            .map(|(&id, it)| (id, promise(it)))
            .collect()
    }
}

pub fn finish(
    mut program: Program,
    findings: Findings,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let seeds: Vec<_> = program
        .procedures
        .iter()
        .map(|procedure| procedure.writes.clone())
        .collect();
    program.complete();
    unfounded_functions(&program, diagnostics);
    let tracking = Tracking {
        ignores_havoc: dialect == Dialect::Spark,
        fills: findings.fills(),
        promises: findings.promises(&program),
    };
    let assigned = Assigned::of(&program, &tracking);
    effects::check(&program, &findings, &seeds, &assigned, dialect, diagnostics);
    keep_start_arrays(&mut program, &assigned);
    assigned.report(&program, diagnostics);
    if let Some(id) = findings.elaboration {
        let inputs: HashSet<_> = findings.inputs.iter().collect();
        let own = assigned.needs(id).filter(|variable| {
            program[*variable].role == Role::Global && !inputs.contains(variable)
        });
        diagnostics.extend(own.filter_map(|variable| assigned.early_read(&program, id, variable)));
    }
    let unfinished: Vec<_> = program
        .procedure_ids()
        .map(|id| assigned.unfinished(&program, id))
        .collect();
    let main = program.main;
    for id in program.procedure_ids().filter(|&id| Some(id) != main) {
        let outer = |variable: &VariableId| {
            !program[id].locals.contains(variable) && !program[id].inputs.contains(variable)
        };
        let needed: Vec<_> = assigned.needs(id).filter(outer).collect();
        let written: Vec<_> = program[id]
            .writes
            .iter()
            .copied()
            .filter(|v| outer(v) && program[*v].role != Role::Temporary)
            .collect();
        program.procedures[id.0].inputs.extend(needed);
        program.procedures[id.0].outputs.extend(written);
    }
    if dialect == Dialect::Spark {
        rewrite::rewrite(&mut program, &findings, seeds, &unfinished, diagnostics);
    }
    program
}

/// An array of `execute` with no initial value is an input if the contract speaks of its first values.
fn keep_start_arrays(program: &mut Program, assigned: &Assigned) {
    let Some(main) = program.main else { return };
    let arrays: Vec<_> = assigned
        .needs(main)
        .filter(|&v| program[v].ty.rank() > 0 && !program[main].inputs.contains(&v))
        .collect();
    let main = &mut program.procedures[main.0];
    let mut body = main.body.to_vec();
    for array in arrays {
        let declares = |command: &Command| {
            matches!(command.kind, CommandKind::Havoc(variable) if variable == array)
                && command.span == program.variables[array.0].span
        };
        if let Some(place) = body.iter().position(declares) {
            body.remove(place);
            main.inputs.push(array);
        }
    }
    main.body = body.into();
}

fn unfounded_functions(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    for function in program
        .functions
        .iter()
        .filter(|function| function.variant.is_none())
    {
        if Node::Term(&function.body)
            .functions()
            .any(|callee| program[callee].level == function.level)
        {
            let error = Diagnostic::error(
                "variant",
                function.span,
                format!("`{}` is recursive, and so needs a variant", function.name),
            );
            diagnostics.push(
                error.with_help(
                    "write `variant N` before `is`, with a number that falls at each call",
                ),
            );
        }
    }
}

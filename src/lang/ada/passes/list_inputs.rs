//! Lists the outer variables that `run` has to be given for each procedure, and those that it
//! shows afterwards.

use crate::ir::{Command, CommandKind, ProcedureId, Program, Role, VariableId};
use crate::lang::ada::typed::Dialect;
use crate::lang::shared::{Assigned, Havoc};

pub fn run(program: &mut Program, dialect: Dialect) {
    let havoc = match dialect {
        Dialect::Mspark => Havoc::Assigns,
        Dialect::Spark => Havoc::LeavesUnassigned,
    };
    let assigned = Assigned::of(program, havoc);
    for id in program.procedure_ids() {
        if program.main == Some(id) {
            keep_start_arrays(program, id, &assigned);
            continue;
        }
        let procedure = &program[id];
        let is_outer =
            |it: &VariableId| !procedure.locals.contains(it) && !procedure.inputs.contains(it);
        let needed: Vec<_> = assigned.needs(id).filter(is_outer).collect();
        let written = procedure.writes.iter().copied().filter(is_outer);
        let written: Vec<_> = written
            .filter(|&it| program[it].role != Role::Temporary)
            .collect();
        program.procedures[id.0].inputs.extend(needed);
        program.procedures[id.0].outputs.extend(written);
    }
}

/// An array of `execute` with no initial value is an input if the contract speaks of its first
/// values.
fn keep_start_arrays(program: &mut Program, main: ProcedureId, assigned: &Assigned) {
    let is_new_array =
        |&it: &VariableId| program[it].ty.rank() > 0 && !program[main].inputs.contains(&it);
    let arrays: Vec<_> = assigned.needs(main).filter(is_new_array).collect();
    let mut body = program[main].body.to_vec();
    for array in arrays {
        let declares = |command: &Command| {
            matches!(command.kind, CommandKind::Havoc(variable) if variable == array)
                && command.span == program[array].span
        };
        if let Some(place) = body.iter().position(declares) {
            body.remove(place);
            program.procedures[main.0].inputs.push(array);
        }
    }
    program.procedures[main.0].body = body.into();
}

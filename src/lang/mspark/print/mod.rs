//! Prints a lowered SPARK unit as an mSPARK library with the same checks.
//!
//! All integer types become subtypes of `Big_Integer`, so an overflow check is a conversion to the
//! base type. A record is one variable for each field.

mod expressions;
mod names;
mod reads;
mod statements;

use crate::ir::{
    Command, CommandKind, FunctionId, Node, Procedure, ProcedureId, Program, Repeat, Role,
    VariableId,
};
use crate::lang::shared::{Checked, reject};
use crate::lang::{Language, lower};
use crate::source::{Severity, Span};
use names::Names;
use reads::reads;
use std::collections::BTreeSet;

pub fn print(program: &Program) -> Checked<String> {
    let mut printer = Printer {
        program,
        names: Names::new(program),
        frame: Default::default(),
        parents: parents(program),
    };
    let owned: BTreeSet<_> = program
        .procedures
        .iter()
        .flat_map(|p| &p.locals)
        .chain(program.functions.iter().flat_map(|f| &f.parameters))
        .collect();
    let used: BTreeSet<_> = program.procedures.iter().flat_map(mentioned).collect();
    let globals = used
        .iter()
        .filter(|variable| !owned.contains(variable))
        .map(|&global| printer.declaration(global, ""));
    let globals = globals
        .map(|declared| Ok(declared? + ";"))
        .collect::<Checked<Vec<_>>>()?;
    let mut subprograms = Vec::new();
    for function in program.function_ids() {
        subprograms.extend(printer.logic_function(function)?);
    }
    subprograms.extend(printer.procedures_in(None)?);
    let sections = [
        ("types", printer.names.types()),
        ("variables", globals),
        ("subprograms", subprograms),
    ];
    let sections = sections
        .into_iter()
        .filter(|(_, lines)| !lines.is_empty())
        .flat_map(|(title, lines)| nested(title, lines));
    let text = sections
        .chain(["end;\n".to_owned()])
        .collect::<Vec<_>>()
        .join("\n");
    // mSPARK's rules of initialisation and aliasing are not quite SPARK's.
    match lower(Language::Mspark, "", text.as_bytes())
        .diagnostics
        .iter()
        .find(|fault| fault.severity == Severity::Error)
    {
        Some(fault) => reject(
            "unsupported",
            Span::default(),
            format!("this unit has no form in mSPARK, where {}", fault.message),
        ),
        None => Ok(text),
    }
}

fn formless<T>(what: &str, span: Span) -> Checked<T> {
    reject("unsupported", span, format!("{what} has no form in mSPARK"))
}

/// `head`, and `lines` indented under it.
fn nested(head: &str, lines: Vec<String>) -> Vec<String> {
    let indented = lines.into_iter().map(|line| {
        if line.is_empty() {
            line
        } else {
            format!("   {line}")
        }
    });
    std::iter::once(head.to_owned()).chain(indented).collect()
}

struct Printer<'a> {
    program: &'a Program,
    names: Names,
    frame: statements::Frame,
    parents: Vec<Option<ProcedureId>>,
}

impl Printer<'_> {
    fn declaration(&mut self, variable: VariableId, mode: &str) -> Checked<String> {
        let ty = self.names.type_of(&self.program[variable])?;
        Ok(format!(
            "{} : {mode}{ty}",
            self.names.declare(variable, &self.program[variable].name)
        ))
    }

    fn logic_function(&mut self, id: FunctionId) -> Checked<Vec<String>> {
        let (function, scope) = (&self.program[id], self.names.scope());
        let parameters = function
            .parameters
            .iter()
            .map(|&parameter| self.declaration(parameter, ""))
            .collect::<Checked<Vec<_>>>()?;
        let (name, result) = (
            self.names.function(id).to_owned(),
            self.names.scalar(&function.result),
        );
        let variant = function
            .variant
            .iter()
            .map(|variant| self.variant(variant))
            .collect::<Checked<_>>()?;
        let mut lines = nested(
            &format!(
                "logic function {name} ({}) return {result}",
                parameters.join("; ")
            ),
            variant,
        );
        lines.extend([
            format!(
                "is {};",
                self.claimed(
                    |this| this.term_as(&function.body, names::literals(&function.result))
                )?
            ),
            String::new(),
        ]);
        self.names.leave(scope);
        Ok(lines)
    }

    fn procedures_in(&mut self, parent: Option<ProcedureId>) -> Checked<Vec<String>> {
        let members: Vec<_> = self
            .program
            .procedure_ids()
            .filter(|id| self.parents[id.0] == parent)
            .collect();
        Ok(members
            .into_iter()
            .map(|id| self.procedure(id))
            .collect::<Checked<Vec<_>>>()?
            .join(&String::new()))
    }

    fn procedure(&mut self, id: ProcedureId) -> Checked<Vec<String>> {
        let (procedure, scope) = (&self.program[id], self.names.scope());
        if procedure.body_missing {
            return formless(
                &format!("`{}`, whose body is not given,", procedure.name),
                procedure.span,
            );
        }
        let (name, result) = (
            self.names.procedure(id).to_owned(),
            result(self.program, procedure),
        );
        let formals = parameters(self.program, procedure);
        let mut declared = Vec::new();
        for &formal in &formals {
            let modes = [["", "out "], ["", "in out "]];
            declared.push(self.declaration(
                formal,
                modes[usize::from(procedure.inputs.contains(&formal))]
                    [usize::from(procedure.outputs.contains(&formal))],
            )?);
        }
        let profile = if declared.is_empty() {
            name.clone()
        } else {
            format!("{name} ({})", declared.join("; "))
        };
        let head = match result {
            Some(result) => format!(
                "function {profile} return {} is",
                self.names.type_of(&self.program[result])?
            ),
            None => format!("procedure {profile} is"),
        };
        result
            .into_iter()
            .for_each(|result| self.names.alias(result, format!("{name}'Result")));
        let mut inside = [
            self.clauses("pre", &procedure.pre)?,
            self.clauses("post", &procedure.post)?,
        ]
        .concat();
        inside.extend(
            procedure
                .variant
                .iter()
                .map(|variant| self.variant(variant))
                .collect::<Checked<Vec<_>>>()?,
        );
        let counts = |variable: VariableId| {
            Command::all(&procedure.body).any(|command| {
            matches!(&command.kind, CommandKind::Derived(derived, _) if matches!(&derived.repeat, Repeat::For(counter) if counter.variable == variable))
        })
        };
        for &local in procedure
            .locals
            .iter()
            .filter(|&&local| !formals.contains(&local) && Some(local) != result && !counts(local))
        {
            inside.push(self.declaration(local, "")? + ";");
        }
        let members = self.procedures_in(Some(id))?;
        self.frame = statements::Frame::new(result);
        let body = self.body(&procedure.body)?;
        inside.extend(
            std::mem::take(&mut self.frame.declarations)
                .into_iter()
                .chain(members),
        );
        self.names.leave(scope);
        Ok([
            nested(&head, inside),
            nested("begin", body),
            vec![format!("end {name};")],
        ]
        .concat())
    }
}

/// What a function returns. One that returns several variables is printed as a procedure.
fn result(program: &Program, procedure: &Procedure) -> Option<VariableId> {
    match procedure.outputs[..] {
        [only] if program[only].role == Role::Result => Some(only),
        _ => None,
    }
}

fn parameters(program: &Program, procedure: &Procedure) -> Vec<VariableId> {
    // The procedure that evaluates a precondition borrows the parameters of another.
    let own = |variable: &VariableId| {
        procedure.locals.contains(variable)
            || (procedure.name.ends_with("'Pre") && program[*variable].role != Role::Global)
    };
    let all: BTreeSet<_> = procedure
        .inputs
        .iter()
        .chain(&procedure.outputs)
        .copied()
        .filter(own)
        .collect();
    all.into_iter()
        .filter(|&variable| Some(variable) != result(program, procedure))
        .collect()
}

fn mentioned(procedure: &Procedure) -> BTreeSet<VariableId> {
    let contract = procedure
        .pre
        .iter()
        .chain(&procedure.post)
        .flat_map(|clause| Node::Formula(clause).symbols());
    let body = Command::all(&procedure.body)
        .flat_map(reads)
        .map(|(symbol, _)| symbol);
    contract
        .chain(body)
        .map(|symbol| symbol.variable)
        .chain(procedure.writes.iter().copied())
        .collect()
}

/// A procedure stands in the innermost one whose variables it uses, itself or through calls.
fn parents(program: &Program) -> Vec<Option<ProcedureId>> {
    let mut free: Vec<BTreeSet<VariableId>> = program.procedures.iter().map(mentioned).collect();
    let mut grown = true;
    while std::mem::take(&mut grown) {
        for (place, procedure) in program.procedures.iter().enumerate() {
            let mut all = free[place].clone();
            procedure
                .calls()
                .for_each(|call| all.extend(&free[call.callee.0]));
            let formals = parameters(program, procedure);
            all.retain(|variable| {
                !procedure.locals.contains(variable) && !formals.contains(variable)
            });
            grown |= all != free[place];
            free[place] = all;
        }
    }
    let parent = |id: ProcedureId| {
        let owners = program.procedure_ids().filter(|&owner| {
            program[owner]
                .locals
                .iter()
                .any(|local| free[id.0].contains(local))
        });
        owners.filter(|&owner| owner < id).max()
    };
    program.procedure_ids().map(parent).collect()
}

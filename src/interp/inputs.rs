//! What a run starts at, and from.

use super::parse::Written;
use super::{Evaluator, State, Value, extents};
use crate::ir::{
    Bound, Comparison, Formula, FormulaKind, Program, Role, Symbol, TermKind, VariableId,
};
use crate::source::{Diagnostic, Span};
use crate::vc::Owner;
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// A name as reports spell it.
pub fn spelling(program: &Program, name: &str) -> String {
    if program.case_sensitive {
        name.to_owned()
    } else {
        name.to_lowercase()
    }
}

/// All that a run can start at, the main program first.
pub fn entries(program: &Program) -> Vec<Owner> {
    let has_subprograms = program.flowchart.is_none();
    let others = program
        .procedure_ids()
        .filter(|&id| Some(id) != program.main && program[id].call_path.is_empty());
    let procedures = program
        .main
        .into_iter()
        .chain(others.filter(|_| has_subprograms));
    procedures
        .map(Owner::Procedure)
        .chain(program.function_ids().map(Owner::Function))
        .collect()
}

/// The subprogram of this name, or else the main program.
pub fn entry(program: &Program, name: Option<&str>) -> Result<Owner, Diagnostic> {
    let all = || entries(program).into_iter();
    let (found, message) = match name {
        None => (
            program.main.map(Owner::Procedure),
            "there is no main program, so `--call` must name a subprogram".to_owned(),
        ),
        Some(_) if program.flowchart.is_some() => {
            return Err(Diagnostic::error(
                "call",
                Span::default(),
                "mini-NIL has no subprograms",
            ));
        }
        Some(name) => {
            let named = all()
                .filter(|owner| spelling(program, owner.name(program)) == spelling(program, name));
            (
                named.min_by_key(|&owner| Some(owner) == program.main.map(Owner::Procedure)),
                format!("no subprogram is called `{name}`"),
            )
        }
    };
    found.ok_or_else(|| {
        choice_of(
            "call",
            message,
            "subprograms",
            all().map(|owner| owner.name(program)),
        )
    })
}

/// The variables whose first value a run may read.
pub fn inputs(program: &Program, entry: Owner) -> &[VariableId] {
    match entry {
        Owner::Procedure(id) => &program[id].inputs,
        Owner::Function(id) => &program[id].parameters,
    }
}

/// The state that these names and values describe.
pub fn start_state(
    program: &Program,
    entry: Owner,
    settings: &[(String, String)],
) -> Result<State, Vec<Diagnostic>> {
    let (inputs, mut errors) = (inputs(program, entry), Vec::new());
    let error =
        |id: VariableId, message: String| Diagnostic::error("input", program[id].span, message);
    let mut given = BTreeMap::new();
    for (name, text) in settings {
        let named =
            |id: &&VariableId| spelling(program, &program[**id].name) == spelling(program, name);
        // An inner variable may hide an outer one that is an input too. They are set in order.
        match (
            inputs
                .iter()
                .filter(named)
                .find(|id| !given.contains_key(*id)),
            inputs.iter().find(named),
        ) {
            (Some(&id), _) => drop(given.insert(id, Written::parse(text))),
            (None, Some(&id)) => errors.push(error(id, format!("`{name}` is set twice"))),
            (None, None) => {
                let (message, names) = (
                    format!("`{name}` is not an input"),
                    inputs.iter().map(|&id| program[id].name.as_str()),
                );
                errors.push(choice_of("input", message, "inputs", names));
            }
        }
    }
    let mut state = State::new();
    let mut ordered: Vec<_> = given.iter().collect();
    // Scalars may hold the bounds of arrays.
    ordered.sort_by_key(|(id, _)| program[**id].ty.rank());
    for (&id, written) in ordered {
        let value = written.as_ref().map_err(String::clone).and_then(|written| {
            fit_bounds(program, id, written, &mut state)?;
            written.value(
                &program[id].ty,
                &extents(program, &program[id].ty, |held| state.get(&held)),
            )
        });
        match value {
            Ok(value) => state.insert_mut(id, value),
            Err(cause) => errors.push(error(
                id,
                format!("cannot set `{}`: {cause}", program[id].name),
            )),
        }
    }
    if let Owner::Procedure(id) = entry {
        name_values(program, &program[id].pre, &mut state);
    }
    let unset = inputs.iter().filter(|id| {
        !program.inputs_optional && !given.contains_key(id) && !state.contains_key(id)
    });
    errors.extend(unset.map(|&id| {
        let name = &program[id].name;
        error(id, format!("the input `{name}` has no value")).with_help(format!(
            "give it one with `--set {}=VALUE`",
            spelling(program, name)
        ))
    }));
    if errors.is_empty() {
        Ok(state)
    } else {
        Err(errors)
    }
}

/// A logical variable that was not set takes the value that a clause such as `x = ^x` gives it.
fn name_values(program: &Program, pre: &[Formula], state: &mut State) {
    const STEPS: u64 = 10_000;
    for clause in pre {
        let FormulaKind::Compare(Comparison::Eq, left, right) = clause.kind() else {
            continue;
        };
        for (name, value) in [(right, left), (left, right)] {
            if let TermKind::Read(Symbol { variable, .. }, _) = name.kind()
                && program[*variable].role == Role::Logical
                && !state.contains_key(variable)
                && let Ok(value) = Evaluator::new(program, STEPS).term(state, value)
            {
                state.insert_mut(*variable, Value::Scalar(value));
            }
        }
    }
}

/// Sets those bounds of an array that were not given: it starts as near to 1 as it can, and is as
/// long as written.
fn fit_bounds(
    program: &Program,
    array: VariableId,
    written: &Written,
    state: &mut State,
) -> Result<(), String> {
    let (ty, lengths) = (&program[array].ty, written.lengths());
    for (place, dimension) in ty.dimensions.iter().enumerate() {
        if let Bound::Held(first) = dimension.first
            && !state.contains_key(&first)
        {
            state.insert_mut(
                first,
                Value::Scalar(program[first].ty.cell.range.clamp(BigInt::from(1))),
            );
        }
        if let Bound::Held(last) = dimension.last
            && !state.contains_key(&last)
        {
            let value = &extents(program, ty, |held| state.get(&held))[place].first
                + lengths.get(place).unwrap_or(&0)
                - 1u8;
            if !program[last].ty.cell.range.contains(&value) {
                return Err(format!(
                    "its last index would be {value}, which is outside its type"
                ));
            }
            state.insert_mut(last, Value::Scalar(value));
        }
    }
    Ok(())
}

fn choice_of<'a>(
    code: &'static str,
    message: String,
    what: &str,
    names: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    const MOST_NAMES: usize = 30;
    let names: Vec<&str> = names.take(MOST_NAMES).collect();
    let help = if names.is_empty() {
        format!("there are no {what}")
    } else {
        format!("the {what} include: {}", names.join(", "))
    };
    Diagnostic::error(code, Span::default(), message).with_help(help)
}

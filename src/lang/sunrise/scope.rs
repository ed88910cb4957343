//! Which variable a name stands for, and which ones each kind of clause may mention.

use super::Lowering;
use super::grammar::{Pair, Rule};
use crate::ir::{Moment, ProcedureId, Range, Role, Scalar, Symbol, Variable, VariableId};
use crate::lang::shared::suggesting;
use crate::source::Diagnostic;
use std::collections::BTreeMap;

/// The variables of a procedure.
#[derive(Default)]
pub struct Heading {
    pub by_variable: Vec<VariableId>,
    pub by_value: Vec<VariableId>,
    pub globals: Vec<VariableId>,
    pub names: BTreeMap<String, VariableId>,
}

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Code,
    /// An invariant, or a specification of the main command.
    Body,
    Variant,
    Pre,
    Post,
    /// The `calls` clause for this procedure.
    Calls(ProcedureId),
}

/// `'x` and `^x` are one name.
pub fn spelling(name: &Pair) -> String {
    name.as_str().replacen('\'', "^", 1)
}

impl Lowering<'_> {
    pub fn natural(&mut self, name: &Pair, role: Role) -> VariableId {
        let ty = Scalar {
            range: Range {
                low: Some(0.into()),
                high: None,
            },
            ..Scalar::default()
        }
        .into();
        self.program.add_variable(Variable {
            name: spelling(name),
            ty,
            role,
            span: self.text.span(name),
        })
    }

    /// The main command's variables need no declaration.
    pub fn global(&mut self, name: &Pair) -> VariableId {
        if let Some(&known) = self.globals.get(&spelling(name)) {
            return known;
        }
        let new = self.natural(
            name,
            if name.as_rule() == Rule::logical {
                Role::Logical
            } else {
                Role::Global
            },
        );
        self.globals.insert(spelling(name), new);
        new
    }

    /// What a `name` or a `logical` reads, unless that is an error.
    pub fn resolve(&mut self, name: &Pair, place: Place) -> Option<Symbol> {
        let is_logical = name.as_rule() == Rule::logical;
        let forbidden_in = match place {
            Place::Code => Some("the program"),
            Place::Variant => Some("a variant"),
            Place::Pre => Some("a procedure's `pre`"),
            Place::Body | Place::Post | Place::Calls(_) => None,
        };
        if let Some(part) = forbidden_in.filter(|_| is_logical) {
            let message = format!(
                "{part} may not use the logical variable `{}`",
                name.as_str()
            );
            self.error(
                "logical",
                name,
                message,
                "logical variables belong in specifications, `post`, `calls` and `assert`",
            );
            return None;
        }
        let Some(current) = self.current else {
            return Some(self.global(name).at(Moment::NOW));
        };
        if is_logical {
            return Some(
                self.look_up(current, &name.as_str()[1..], name)?
                    .at(Moment::OLD),
            );
        }
        let owner = if let Place::Calls(callee) = place {
            callee
        } else {
            current
        };
        let variable = self.look_up(owner, name.as_str(), name)?;
        if place == Place::Post && self.headings[current.0].by_value.contains(&variable) {
            let message = format!("`post` may not use the `val` parameter `{}`", name.as_str());
            let help = format!(
                "the caller does not see its last value; `^{}` is the value passed",
                name.as_str()
            );
            self.error("logical", name, message, help);
        }
        Some(variable.at(Moment::NOW))
    }

    fn look_up(&mut self, owner: ProcedureId, name: &str, at: &Pair) -> Option<VariableId> {
        let names = &self.headings[owner.0].names;
        if !names.contains_key(name) {
            let message = format!(
                "`{name}` is neither a parameter nor a `global` of `{}`",
                self.program[owner].name
            );
            let error = Diagnostic::error("name", self.text.span(at), message);
            self.diagnostics
                .push(suggesting(error, name, names.keys().map(String::as_str)));
        }
        names.get(name).copied()
    }

    pub fn callee(&mut self, name: &Pair) -> Option<ProcedureId> {
        let found = self.procedures.get(name.as_str()).copied();
        if found.is_none() {
            let message = format!("no procedure is called `{}`", name.as_str());
            let error = Diagnostic::error("name", self.text.span(name), message);
            self.diagnostics.push(suggesting(
                error,
                name.as_str(),
                self.procedures.keys().map(String::as_str),
            ));
        }
        found
    }
}

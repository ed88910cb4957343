//! Names for the variables and subprograms of a syntax tree.

use crate::ir::{FunctionId, ProcedureId, Program, VariableId};
use crate::vc::{Distinct, identifier};
use std::collections::HashMap;

/// Coq's keywords, and the lower-case words that `Program.v` needs for itself. Isabelle's names
/// take a prefix.
const RESERVED: &str = "\
    as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using where with \
    binder bodies command declarations false function name procedure program tabulate true variable";

#[derive(Clone)]
pub struct Spelling {
    variables: Vec<String>,
    functions: Vec<String>,
    procedures: Vec<String>,
}

impl Spelling {
    /// A variable is named as in the source. If another has that name too, a local `x` of `P` is
    /// `p'x`.
    pub fn new(program: &Program) -> Spelling {
        let mut distinct = Distinct::default();
        RESERVED
            .split_whitespace()
            .for_each(|word| drop(distinct.take(word.to_owned())));
        let functions: Vec<String> = program
            .functions
            .iter()
            .map(|f| distinct.take(identifier(&f.name)))
            .collect();
        let procedures: Vec<String> = program
            .procedures
            .iter()
            .map(|p| distinct.take(identifier(&p.name)))
            .collect();

        let of_functions = program
            .functions
            .iter()
            .map(|function| &function.parameters)
            .zip(&functions);
        let of_procedures = program
            .procedures
            .iter()
            .map(|procedure| &procedure.locals)
            .zip(&procedures);
        let owned = of_functions
            .chain(of_procedures)
            .flat_map(|(ids, owner)| ids.iter().map(move |&id| (id, owner)));
        let owners: HashMap<VariableId, &String> = owned.collect();
        let plain: Vec<String> = program
            .variables
            .iter()
            .map(|variable| identifier(&variable.name))
            .collect();
        let mut uses: HashMap<&String, usize> = HashMap::new();
        plain
            .iter()
            .chain(&functions)
            .chain(&procedures)
            .for_each(|name| *uses.entry(name).or_default() += 1);
        let name = |(place, name)| match owners.get(&VariableId(place)) {
            Some(owner) if uses[name] > 1 => distinct.take(format!("{owner}'{name}")),
            _ => distinct.take(String::clone(name)),
        };
        let variables = plain.iter().enumerate().map(name).collect();
        Spelling {
            variables,
            functions,
            procedures,
        }
    }

    pub fn variable(&self, id: VariableId) -> &str {
        &self.variables[id.0]
    }

    pub fn function(&self, id: FunctionId) -> &str {
        &self.functions[id.0]
    }

    pub fn procedure(&self, id: ProcedureId) -> &str {
        &self.procedures[id.0]
    }
}

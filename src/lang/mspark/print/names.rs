//! Names for what is printed, and the types that it needs.

use super::formless;
use crate::ir::{
    Bound, Dimension, FunctionId, Literals, ProcedureId, Program, Range, Scalar, Variable,
    VariableId,
};
use crate::lang::mspark::is_name;
use crate::lang::shared::Checked;
use num_bigint::BigInt;
use std::collections::HashMap;

pub struct Names {
    /// In lower case, all that is in scope, outermost first.
    taken: Vec<String>,
    /// Those of the types, which stay.
    reserved: Vec<String>,
    variables: HashMap<VariableId, String>,
    procedures: Vec<String>,
    functions: Vec<String>,
    /// Each with the name of its type and the spellings of its literals.
    enumerations: Vec<(Literals, String, Vec<String>)>,
    /// By definition, in the order in which they are declared.
    types: Vec<(String, String)>,
    /// Every variable's name, which no type may take.
    wanted: Vec<String>,
}

/// How values of the type are written. A loop's counter has no range, and so counts in numbers.
pub fn literals(scalar: &Scalar) -> &Literals {
    if scalar.range.is_unbounded() {
        &Literals::Numbers
    } else {
        &scalar.literals
    }
}

pub fn boolean() -> Literals {
    Literals::Enumeration(["False".to_owned(), "True".to_owned()].into())
}

impl Names {
    pub fn new(program: &Program) -> Names {
        let mut names = Names {
            taken: Vec::new(),
            reserved: ["big_integer", "boolean", "character", "false", "true"]
                .map(String::from)
                .into(),
            variables: HashMap::new(),
            procedures: Vec::new(),
            functions: Vec::new(),
            enumerations: vec![(
                boolean(),
                "Boolean".to_owned(),
                vec!["False".to_owned(), "True".to_owned()],
            )],
            types: Vec::new(),
            wanted: Vec::new(),
        };
        names.procedures = program
            .procedures
            .iter()
            .map(|procedure| names.lasting(&procedure.name))
            .collect();
        names.functions = program
            .functions
            .iter()
            .map(|function| names.lasting(&function.name))
            .collect();
        names.wanted = program
            .variables
            .iter()
            .map(|variable| variable.name.to_lowercase())
            .collect();
        names
    }

    pub fn scope(&self) -> usize {
        self.taken.len()
    }

    pub fn leave(&mut self, scope: usize) {
        self.taken.truncate(scope);
    }

    /// A new name for the current scope.
    pub fn fresh(&mut self, wish: &str) -> String {
        let name = self.unused(wish, &[]);
        self.taken.push(name.to_lowercase());
        name
    }

    fn lasting(&mut self, wish: &str) -> String {
        let name = self.unused(wish, &self.wanted);
        self.reserved.push(name.to_lowercase());
        name
    }

    fn unused(&self, wish: &str, avoided: &[String]) -> String {
        let plain = wish.replace(['.', '\''], "_");
        let mut spellings =
            std::iter::once(plain.clone()).chain((2..).map(|serial| format!("{plain}_{serial}")));
        let is_free = |name: &String| {
            ![&self.taken, &self.reserved, avoided]
                .iter()
                .any(|list| list.contains(&name.to_lowercase()))
        };
        spellings
            .find(|name| is_free(name) && (is_name(name) || *name != plain))
            .unwrap_or(plain.clone())
    }

    pub fn declare(&mut self, variable: VariableId, wish: &str) -> String {
        let name = self.fresh(wish);
        self.alias(variable, name.clone());
        name
    }

    pub fn alias(&mut self, variable: VariableId, name: String) {
        self.variables.insert(variable, name);
    }

    pub fn variable(&self, variable: VariableId) -> &str {
        self.variables.get(&variable).map_or("?", String::as_str)
    }

    pub fn procedure(&self, id: ProcedureId) -> &str {
        &self.procedures[id.0]
    }

    pub fn function(&self, id: FunctionId) -> &str {
        &self.functions[id.0]
    }

    pub fn types(&self) -> Vec<String> {
        let keyword = |definition: &str| {
            if definition.starts_with("array (") || definition.starts_with('(') {
                "type"
            } else {
                "subtype"
            }
        };
        self.types
            .iter()
            .map(|(definition, name)| format!("{} {name} is {definition};", keyword(definition)))
            .collect()
    }

    fn define(&mut self, wish: &str, definition: String) -> String {
        if let Some((_, name)) = self.types.iter().find(|(known, _)| *known == definition) {
            return name.clone();
        }
        let name = self.lasting(if wish.is_empty() { "Kind" } else { wish });
        self.types.push((definition, name.clone()));
        name
    }

    /// The type that has all these literals. `wish` is its name if it is new.
    pub fn family(&mut self, literals: &Literals, wish: &str) -> String {
        match (
            literals,
            self.enumerations
                .iter()
                .find(|(known, ..)| known == literals),
        ) {
            (Literals::Numbers | Literals::Partial(_), _) => "Big_Integer".to_owned(),
            (Literals::Characters, _) => "Character".to_owned(),
            (_, Some((_, name, _))) => name.clone(),
            (Literals::Enumeration(all), None) => {
                let spellings: Vec<_> = all.iter().map(|literal| self.lasting(literal)).collect();
                let name = self.define(wish, format!("({})", spellings.join(", ")));
                self.enumerations
                    .push((literals.clone(), name.clone(), spellings));
                name
            }
        }
    }

    pub fn literal(&mut self, value: &BigInt, literals: &Literals) -> String {
        let family = self.family(literals, "");
        let spellings = self
            .enumerations
            .iter()
            .find(|(known, ..)| known == literals)
            .map(|(.., spellings)| spellings);
        match (
            literals,
            usize::try_from(value)
                .ok()
                .and_then(|place| spellings?.get(place)),
            u8::try_from(value),
        ) {
            (Literals::Numbers, ..) => value.to_string(),
            (_, Some(spelling), _) => spelling.clone(),
            (Literals::Characters, _, Ok(code @ b' '..=b'~')) => format!("'{}'", char::from(code)),
            _ => format!("{family}'Val ({value})"),
        }
    }

    pub fn scalar(&mut self, scalar: &Scalar) -> String {
        let literals = literals(scalar);
        let whole = match literals {
            Literals::Enumeration(all) => Range::new(0, all.len() - 1),
            Literals::Characters => Range::new(0, 255),
            Literals::Numbers | Literals::Partial(_) => Range::default(),
        };
        let family = self.family(
            literals,
            if scalar.range == whole {
                &scalar.name
            } else {
                ""
            },
        );
        match (&scalar.range.low, &scalar.range.high) {
            (Some(low), Some(high)) if scalar.range != whole => {
                let definition = format!(
                    "{family} range {} .. {}",
                    self.literal(low, literals),
                    self.literal(high, literals)
                );
                self.define(&scalar.name, definition)
            }
            _ => family,
        }
    }

    pub fn type_of(&mut self, variable: &Variable) -> Checked<String> {
        if variable.ty.cell.range.low.is_some() != variable.ty.cell.range.high.is_some() {
            return formless("a subtype of `Big_Integer`", variable.span);
        }
        let (cell, mut indices) = (self.scalar(&variable.ty.cell), Vec::new());
        for Dimension {
            first,
            last,
            literals,
        } in &variable.ty.dimensions
        {
            let (Bound::Fixed(first), Bound::Fixed(last)) = (first, last) else {
                return formless(
                    &format!(
                        "the array `{}`, whose bounds are not static,",
                        variable.name
                    ),
                    variable.span,
                );
            };
            indices.push(format!(
                "{} .. {}",
                self.literal(first, literals),
                self.literal(last, literals)
            ));
        }
        Ok(if indices.is_empty() {
            cell
        } else {
            self.define(
                &variable.ty.name,
                format!("array ({}) of {cell}", indices.join(", ")),
            )
        })
    }
}

//! What each name stands for.

use crate::ir::flowchart::{Declaration, Number, NumberKind};
use crate::ir::{Binder, VariableId};
use crate::lang::shared::{Checked, reject, suggesting};
use crate::source::{Diagnostic, Span};
use num_bigint::BigInt;
use std::collections::HashMap;

pub struct Names {
    declarations: Vec<Declaration>,
    ids: HashMap<String, VariableId>,
    /// In a kernel program, the range that a variable gets at its first use.
    kernel_top: Option<BigInt>,
    /// The quantified variables in scope. They hide the others.
    binders: Vec<Binder>,
}

impl Names {
    pub fn new(kernel_top: Option<BigInt>) -> Names {
        Names {
            declarations: Vec::new(),
            ids: HashMap::new(),
            kernel_top,
            binders: Vec::new(),
        }
    }

    pub fn is_kernel(&self) -> bool {
        self.kernel_top.is_some()
    }

    pub fn into_declarations(self) -> Vec<Declaration> {
        self.declarations
    }

    pub fn declare(&mut self, declaration: Declaration) -> Checked<()> {
        if let Some(earlier) = self.ids.get(&declaration.name) {
            let error = Diagnostic::error(
                "duplicate",
                declaration.span,
                format!("`{}` is declared twice", declaration.name),
            );
            return Err(error
                .with_related(self.declarations[earlier.0].span, "first here")
                .into());
        }
        self.ids.insert(
            declaration.name.clone(),
            VariableId(self.declarations.len()),
        );
        self.declarations.push(declaration);
        Ok(())
    }

    pub fn bind(&mut self, name: &str) -> Binder {
        self.binders.push(name.into());
        name.into()
    }

    pub fn unbind(&mut self, count: usize) {
        self.binders.truncate(self.binders.len() - count);
    }

    pub fn read(&mut self, name: &str, indices: Vec<Number>, span: Span) -> Checked<NumberKind> {
        match self.binders.iter().find(|binder| &***binder == name) {
            Some(binder) if indices.is_empty() => Ok(NumberKind::Quantified(binder.clone())),
            Some(_) => reject(
                "type",
                span,
                format!("`{name}` is a quantified variable here, and takes no index"),
            ),
            None => Ok(NumberKind::Element(
                self.resolve(name, indices.len(), span)?,
                indices,
            )),
        }
    }

    /// The variable, or the array that takes `rank` indices.
    pub fn resolve(&mut self, name: &str, rank: usize, span: Span) -> Checked<VariableId> {
        if let (None, Some(top), 0) = (self.ids.get(name), &self.kernel_top, rank) {
            self.declare(Declaration {
                name: name.to_owned(),
                bounds: Vec::new(),
                top: top.clone(),
                span,
            })?;
        }
        let Some(&id) = self.ids.get(name) else {
            let error = Diagnostic::error("undeclared", span, format!("`{name}` is not declared"));
            return Err(suggesting(error, name, self.ids.keys().map(String::as_str)).into());
        };
        match self.declarations[id.0].bounds.len() {
            declared if declared == rank => Ok(id),
            0 => reject(
                "type",
                span,
                format!("`{name}` is a variable, and takes no index"),
            ),
            1 => reject("type", span, format!("the array `{name}` takes one index")),
            declared => reject(
                "type",
                span,
                format!("the array `{name}` takes {declared} indices"),
            ),
        }
    }
}

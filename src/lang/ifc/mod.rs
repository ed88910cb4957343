//! The IFC front end. The language is so close to the core that the parse tree is lowered as it is.

mod expressions;
mod grammar;
mod statements;

use super::Options;
use super::shared::tree::{first, only, parts};
use super::shared::{Assigned, Havoc, Text, parse};
use crate::ir::{Binder, Procedure, ProcedureId, Program, Role, Type, Variable, VariableId};
use crate::source::{Diagnostic, FileId, Sources, Span};
use grammar::{Ifc, LEXICON, Pair, Rule};
use std::collections::BTreeMap;

pub fn lower(
    sources: &Sources,
    _options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let text = Text::new(sources, FileId::default(), &LEXICON);
    let (program, found) = parse::<Ifc, _, _>(&text, diagnostics, |file| {
        Ok(Lowering::new(&text).file(file))
    })?;
    diagnostics.extend(found);
    Assigned::of(&program, Havoc::Assigns).report(&program, diagnostics);
    Some(program)
}

struct Lowering<'a> {
    text: &'a Text,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    /// A ghost's name starts with `$`.
    variables: BTreeMap<String, VariableId>,
    /// Where each ghost is assigned on some path to this point.
    ghosts: Vec<(VariableId, Span)>,
    /// How many loops stand round this point.
    loops: u32,
    /// The quantified variables in scope.
    binders: Vec<Binder>,
    /// Those of quantifiers that an arrow has just ended.
    ended: Vec<(Binder, Span)>,
}

impl<'a> Lowering<'a> {
    fn new(text: &'a Text) -> Self {
        Lowering {
            text,
            program: Program {
                case_sensitive: true,
                main: Some(ProcedureId(0)),
                ..Program::default()
            },
            diagnostics: Vec::new(),
            variables: BTreeMap::new(),
            ghosts: Vec::new(),
            loops: 0,
            binders: Vec::new(),
            ended: Vec::new(),
        }
    }

    fn file(mut self, file: Pair) -> (Program, Vec<Diagnostic>) {
        let inputs = self.inputs(&only(&file, Rule::inputs));
        for assignment in file
            .clone()
            .into_inner()
            .flatten()
            .filter(|pair| pair.as_rule() == Rule::assignment)
        {
            self.declare(&first(&assignment));
        }
        let main = Procedure {
            name: "main".to_owned(),
            pre: self.clauses(&only(&file, Rule::requirement)),
            body: self.block(&only(&file, Rule::statements)),
            inputs,
            outputs: (0..self.program.variables.len()).map(VariableId).collect(),
            span: self.text.span(&only(&file, Rule::requirement)),
            ..Procedure::default()
        };
        self.program.procedures.push(main);
        self.program.complete();
        (self.program, self.diagnostics)
    }

    fn inputs(&mut self, list: &Pair) -> Vec<VariableId> {
        let mut inputs = Vec::new();
        for name in parts(list, Rule::name) {
            if self.variables.contains_key(name.as_str()) {
                self.error(
                    "name",
                    &name,
                    format!("`{}` is listed twice", name.as_str()),
                );
            } else {
                inputs.push(self.declare(&name));
            }
        }
        inputs
    }

    /// A variable exists by being an input or the target of an assignment.
    fn declare(&mut self, name: &Pair) -> VariableId {
        let (name, span) = (name.as_str().to_owned(), self.text.span(name));
        let variable = Variable {
            name: name.clone(),
            ty: Type::default(),
            role: Role::Global,
            span,
        };
        *self
            .variables
            .entry(name)
            .or_insert_with(|| self.program.add_variable(variable))
    }

    fn error(&mut self, code: &'static str, at: &Pair, message: impl Into<String>) {
        self.diagnostics
            .push(Diagnostic::error(code, self.text.span(at), message));
    }
}

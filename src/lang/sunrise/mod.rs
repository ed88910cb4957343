//! The Sunrise front end. The parse tree is checked and lowered in one pass, and then the call
//! graph is.

mod assertions;
mod commands;
mod declarations;
mod grammar;
mod paths;
mod scope;
mod terms;

use super::Options;
use super::shared::tree::{first, only, parts};
use super::shared::{Text, parse};
use crate::ir::{Binder, Formula, Node, Procedure, ProcedureId, Program, Role, VariableId};
use crate::source::{Diagnostic, FileId, Sources};
use grammar::{LEXICON, Pair, Rule, Sunrise};
use scope::{Heading, Place};
use std::collections::{BTreeMap, BTreeSet};

pub fn lower(
    sources: &Sources,
    _options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let text = Text::new(sources, FileId::default(), &LEXICON);
    let (program, found) = parse::<Sunrise, _, _>(&text, diagnostics, |file| {
        Ok(Lowering::new(&text).file(&file))
    })?;
    diagnostics.extend(found);
    Some(program)
}

struct Lowering<'a> {
    text: &'a Text,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    /// Square brackets demand a proof of termination.
    total: bool,
    /// The main command's variables. The name of a logical one starts with `^`.
    globals: BTreeMap<String, VariableId>,
    procedures: BTreeMap<String, ProcedureId>,
    headings: Vec<Heading>,
    /// `None` in the main command.
    current: Option<ProcedureId>,
    /// How many loops stand round this point.
    loops: u32,
    /// The quantified variables in scope, back to the nearest `close`.
    binders: Vec<Binder>,
    /// Inside `close`, the variables that it has to bind.
    closed: Option<BTreeSet<Binder>>,
    /// How many conditionals have this point in their test.
    tests: u32,
    /// For each variable, the increments that stand further right in the current command.
    ahead: BTreeMap<VariableId, usize>,
}

impl<'a> Lowering<'a> {
    fn new(text: &'a Text) -> Self {
        Lowering {
            text,
            program: Program {
                case_sensitive: true,
                inputs_optional: true,
                old_as_caret: true,
                ..Program::default()
            },
            diagnostics: Vec::new(),
            total: false,
            globals: BTreeMap::new(),
            procedures: BTreeMap::new(),
            headings: Vec::new(),
            current: None,
            loops: 0,
            binders: Vec::new(),
            closed: None,
            tests: 0,
            ahead: BTreeMap::new(),
        }
    }

    fn file(mut self, file: &Pair) -> (Program, Vec<Diagnostic>) {
        let [before, after] = [Rule::before, Rule::after]
            .map(|rule| parts(file, rule).next().map(|pair| first(&pair)));
        self.brackets(before.iter().chain(&after));
        parts(file, Rule::procedure).for_each(|procedure| self.heading(&procedure));
        for (place, procedure) in parts(file, Rule::procedure).enumerate() {
            self.procedure(ProcedureId(place), &procedure);
        }
        self.main(before.as_ref(), &only(file, Rule::commands), after.as_ref());
        self.program.complete();
        self.check_cycles();
        if let Err(error) = paths::add_conditions(&mut self.program) {
            self.diagnostics.push(*error);
        }
        (self.program, self.diagnostics)
    }

    fn brackets<'i>(&mut self, specifications: impl Iterator<Item = &'i Pair<'i>>) {
        for (place, bracket) in specifications.map(first).enumerate() {
            let square = bracket.as_rule() == Rule::OPEN_BRACKET;
            if place > 0 && square != self.total {
                let message = "the two specifications have different brackets";
                self.error(
                    "syntax",
                    &bracket,
                    message,
                    "`[...]` demands termination, and `{...}` does not",
                );
            }
            self.total = square;
        }
    }

    fn main(&mut self, before: Option<&Pair>, commands: &Pair, after: Option<&Pair>) {
        self.current = None;
        let pre = before
            .map(|pair| self.clauses(pair, Place::Body))
            .unwrap_or_default();
        let body = self.block(commands);
        let post = after
            .map(|pair| self.clauses(pair, Place::Body))
            .unwrap_or_default();
        self.warn_of_loose_constants(&pre);
        let inputs: Vec<VariableId> = BTreeSet::from_iter(self.globals.values().copied())
            .into_iter()
            .collect();
        let outputs = inputs
            .iter()
            .copied()
            .filter(|&id| self.program[id].role == Role::Global)
            .collect();
        let (name, span) = (
            "main".to_owned(),
            self.text.span(before.unwrap_or(commands)),
        );
        self.program.main = Some(ProcedureId(self.program.procedures.len()));
        self.program.procedures.push(Procedure {
            name,
            pre,
            post,
            body,
            inputs,
            outputs,
            span,
            ..Procedure::default()
        });
    }

    /// In a procedure `^x` is the first value of `x`, so people expect that of the main command
    /// too.
    fn warn_of_loose_constants(&mut self, pre: &[Formula]) {
        let tied: BTreeSet<_> = pre
            .iter()
            .flat_map(|f| Node::from(f).symbols())
            .map(|read| read.variable)
            .collect();
        for (name, id) in self.globals.iter().filter(|(_, id)| !tied.contains(id)) {
            if let Some(plain) = name.strip_prefix('^') {
                let message = format!(
                    "the precondition says nothing of `{name}`, so it stands for any number"
                );
                let help = format!(
                    "for the first value of `{plain}`, add `{plain} = {name}` to the precondition"
                );
                self.diagnostics.push(
                    Diagnostic::warning("logical", self.program[*id].span, message).with_help(help),
                );
            }
        }
    }

    fn error(
        &mut self,
        code: &'static str,
        at: &Pair,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.diagnostics
            .push(Diagnostic::error(code, self.text.span(at), message).with_help(help));
    }
}

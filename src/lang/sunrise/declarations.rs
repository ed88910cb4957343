//! Procedures and their clauses.

use super::Lowering;
use super::grammar::{Pair, Rule};
use super::scope::{Heading, Place};
use crate::ir::{Procedure, ProcedureId, Recursion, Role};
use crate::lang::shared::tree::{only, parts};
use crate::source::Diagnostic;

impl Lowering<'_> {
    /// Declares a procedure, so that those before it can call it.
    pub fn heading(&mut self, procedure: &Pair) {
        let title = only(procedure, Rule::name);
        let (name, span) = (title.as_str().to_owned(), self.text.span(&title));
        let id = ProcedureId(self.headings.len());
        let earlier = *self.procedures.entry(name.clone()).or_insert(id);
        if earlier != id {
            let error = Diagnostic::error(
                "name",
                span,
                format!("there is already a procedure `{name}`"),
            );
            self.diagnostics
                .push(error.with_related(self.program[earlier].span, "it is declared here"));
        }
        let mut heading = Heading::default();
        let lists = [
            (Rule::by_variable, &mut heading.by_variable),
            (Rule::by_value, &mut heading.by_value),
            (Rule::global, &mut heading.globals),
        ];
        for (rule, list) in lists {
            for word in parts(procedure, rule).flat_map(|names| parts(&names, Rule::name)) {
                let new = if rule == Rule::global {
                    self.global(&word)
                } else {
                    self.natural(&word, Role::Parameter)
                };
                if heading
                    .names
                    .insert(word.as_str().to_owned(), new)
                    .is_some()
                {
                    let message = format!("`{name}` lists `{}` twice", word.as_str());
                    self.error(
                        "name",
                        &word,
                        message,
                        "its parameters and globals must all have different names",
                    );
                }
                list.push(new);
            }
        }
        self.program.procedures.push(Procedure {
            name,
            locals: [&heading.by_variable[..], &heading.by_value].concat(),
            inputs: [
                &heading.by_variable[..],
                &heading.by_value,
                &heading.globals,
            ]
            .concat(),
            outputs: [&heading.by_variable[..], &heading.globals].concat(),
            span,
            ..Procedure::default()
        });
        self.headings.push(heading);
    }

    pub fn procedure(&mut self, id: ProcedureId, pair: &Pair) {
        self.current = Some(id);
        let mut procedure = self.program[id].clone();
        let mut promises = Vec::new();
        for clause in pair.clone().into_inner() {
            match clause.as_rule() {
                Rule::pre => procedure.pre.extend(self.clauses(&clause, Place::Pre)),
                Rule::post => procedure.post.extend(self.clauses(&clause, Place::Post)),
                Rule::calls => {
                    let Some(callee) = self.callee(&only(&clause, Rule::name)) else {
                        continue;
                    };
                    let conjuncts = self.clauses(&clause, Place::Calls(callee));
                    procedure
                        .progress
                        .extend(conjuncts.into_iter().map(|conjunct| (callee, conjunct)));
                    promises.push((callee, self.text.span(&clause)));
                }
                Rule::recurses => {
                    let recursion = Recursion {
                        variant: self.variant(&clause),
                        observed: Vec::new(),
                    };
                    if procedure.recurses.replace(recursion).is_some() {
                        let help =
                            "for a lexicographic order, write `recurses with <a; b> << <^y; ^z>`";
                        self.error(
                            "variant",
                            &clause,
                            format!("`{}` has a second `recurses`", procedure.name),
                            help,
                        );
                    }
                }
                _ => {}
            }
        }
        // The calls in the body are held against the clauses.
        self.program.procedures[id.0] = procedure;
        self.program.procedures[id.0].body = self.block(&only(pair, Rule::commands));
        let caller = &self.program[id];
        for (callee, span) in promises
            .into_iter()
            .filter(|(id, _)| caller.calls().all(|call| call.callee != *id))
        {
            let message = format!(
                "`{}` has no call of `{}`",
                caller.name, self.program[callee].name
            );
            self.diagnostics
                .push(Diagnostic::warning("unused", span, message));
        }
    }

    /// Under square brackets, each procedure on a cycle needs its own `recurses`.
    pub fn check_cycles(&mut self) {
        for procedure in self
            .program
            .procedures
            .iter()
            .filter(|p| self.total && p.recurses.is_none())
        {
            if let Some(call) = procedure
                .calls()
                .find(|call| self.program[call.callee].level == procedure.level)
            {
                let (name, next) = (&procedure.name, &self.program[call.callee].name);
                let way = if name == next {
                    String::new()
                } else {
                    format!(" through `{next}`")
                };
                let message = format!("`{name}` calls itself{way}, and has no `recurses with`");
                let help = "square brackets demand termination: add `recurses with v < ^z;`, or use braces";
                self.diagnostics.push(
                    Diagnostic::error("termination", procedure.span, message).with_help(help),
                );
            }
        }
    }
}

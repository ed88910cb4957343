//! What `coq/Sunrise/Recursion.v` must be told to prove termination from call paths.

use super::expression::{Expressions, apply, list};
use super::{Theory, template};
use crate::emit::layout::{Phrase, WIDTH, render};

impl Theory<'_> {
    /// The module `call_paths'`, if the theorem claims that a recursion with `recurses` ends.
    pub(super) fn call_paths(&self) -> Option<String> {
        let program = self.program;
        let name = |id| Phrase::atom(format!("Program.{}", self.spelling.procedure(id)));
        let statements = Vec::from_iter(
            program
                .procedure_ids()
                .filter(|&id| !program[id].call_path.is_empty())
                .map(name),
        );
        if statements.is_empty() || !program.claims_termination() {
            return None;
        }
        let mut print = Expressions::new(&self.spelling);
        print.numbered = true;
        let recursions = program.procedure_ids().filter_map(|id| {
            let recursion = program[id].recurses.as_ref()?;
            let observed = recursion
                .observed
                .iter()
                .map(|&x| Phrase::atom(format!("Program.{}", self.spelling.variable(x))));
            Some(apply(
                "Recurses",
                [
                    name(id),
                    list(observed),
                    print.terms(&recursion.variant.terms),
                ],
            ))
        });
        let shown = |phrase: Phrase| render(&phrase.doc().nest(4), WIDTH);
        Some(
            template!("CallPaths.v", recursions => shown(list(recursions)), statements => shown(list(statements))),
        )
    }
}

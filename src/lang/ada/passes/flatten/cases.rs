//! `Contract_Cases`: on entry exactly one guard holds, and on return its consequence does.

use super::Flattener;
use crate::ir::{Formula, Kind, Moment};
use crate::lang::ada::terms::{all, any, bare_formula, defined, implies, not, truth};
use crate::lang::ada::typed::Case;
use crate::lang::shared::Checked;

impl Flattener<'_> {
    /// Emits what is checked on entry, and gives the postconditions.
    pub(super) fn contract_cases(&mut self, cases: &[Case]) -> Checked<Vec<Formula>> {
        let (mut guards, mut post) = (Vec::<Formula>::new(), Vec::new());
        for case in cases {
            let guard = match &case.guard {
                None => not(&any(guards.clone(), case.span)),
                Some(guard) => {
                    let guard = self.assertion(guard)?;
                    self.code
                        .require(Kind::Assertion, defined(guard.clone()), case.span);
                    guards.push(bare_formula(&guard));
                    bare_formula(&guard)
                }
            };
            let evaluations = self.evaluations(&case.on_entry);
            self.code.emit_if(&guard, evaluations);
            let held = guard.renamed(|symbol| symbol.variable.at(Moment::OLD));
            for clause in self.clauses([&case.consequence]) {
                if truth(&held) == Some(false) {
                    self.code.excuse_formula(clause.clone());
                }
                let span = clause.span;
                post.push(implies(held.clone(), clause).placed(span));
            }
        }
        let Some(span) = cases.first().map(|first| first.span) else {
            return Ok(post);
        };
        if guards.len() == cases.len() {
            self.code
                .require(Kind::Assertion, any(guards.clone(), span), span);
        }
        let is_alone = |place: usize| {
            let earlier = any(guards[..place].to_vec(), span);
            implies(guards[place].clone(), not(&earlier))
        };
        self.code.require(
            Kind::Assertion,
            all((1..guards.len()).map(is_alone), span),
            span,
        );
        Ok(post)
    }
}

//! Refuses the program if a check that was inserted has not reached the core.
//!
//! No program should meet this. It turns a slip in a pass, which could certify a wrong program,
//! into a refusal.

use super::draft::Draft;
use super::ledger::nodes;
use crate::ir::{Node, Program, Variant};
use crate::lang::ada::typed::Check;
use crate::source::{Diagnostic, Severity};

/// `inserted` are the checks in the unit's own code.
pub fn run(draft: &Draft, inserted: &[Check], diagnostics: &mut Vec<Diagnostic>) {
    // What an error cut short has lost its checks too.
    if diagnostics.iter().any(|it| it.severity == Severity::Error) {
        return;
    }
    let unclaimed = inserted.iter().filter(|it| !draft.ledger.is_claimed(it));
    let lost = draft.ledger.lost(evaluated(&draft.program));
    diagnostics.extend(unclaimed.chain(&lost).map(|check| {
        let message = format!("a check of this ({:?}) was lost on its way", check.rule);
        Diagnostic::error("internal", check.span, message)
            .with_help("this is a bug in vouchsafe; a variable for this value may avoid it")
    }));
}

fn evaluated(program: &Program) -> impl Iterator<Item = Node<'_>> {
    fn measures(variant: &Option<Variant>) -> impl Iterator<Item = Node<'_>> {
        variant.iter().flat_map(|it| &it.terms).map(Node::Term)
    }
    let procedures = program.procedures.iter().flat_map(|procedure| {
        let contract = procedure
            .pre
            .iter()
            .chain(&procedure.post)
            .map(Node::Formula);
        let contract = contract.chain(measures(&procedure.variant));
        contract.chain(nodes(&procedure.body))
    });
    procedures.chain(program.functions.iter().map(|it| Node::Term(&it.body)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Command, Kind, Procedure, Scalar, Term, TermKind, VariableId};
    use crate::lang::ada::terms::bare;
    use crate::lang::ada::typed::{CheckId, Rule};
    use crate::source::Span;

    /// The number of errors if the core stores what `pass` makes of a checked term.
    fn errors(claimed: bool, pass: impl Fn(&Term) -> Term) -> usize {
        let span = Span::default();
        let check = Check {
            id: CheckId(0),
            rule: Rule::Overflow,
            span,
        };
        let within = TermKind::Within(Kind::Overflow, Scalar::default(), Term::number(1, span));
        let (term, mut draft) = (Term::new(within, span), Draft::default());
        if claimed {
            draft.ledger.carry(check, &term);
        }
        draft.program.procedures.push(Procedure {
            body: [Command::assign(VariableId(0), pass(&term), span)].into(),
            ..Procedure::default()
        });
        let mut diagnostics = Vec::new();
        run(&draft, &[check], &mut diagnostics);
        diagnostics.len()
    }

    #[test]
    fn a_check_that_is_stripped_or_forgotten_is_found() {
        assert_eq!(errors(true, Term::clone), 0);
        assert_eq!(errors(true, bare), 1);
        assert_eq!(errors(false, Term::clone), 1);
    }
}

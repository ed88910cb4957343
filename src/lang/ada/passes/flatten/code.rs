//! The block that is being built, with the calls and checks that have to precede an expression.
//!
//! A scalar's checks ride in its term, which is to be used once. [`Code::evaluated`] makes them now
//! and gives a term for any number of uses. Where no command can stand, as in an assertion, the
//! commands that only check go back into the expression.

use crate::ir::{Binder, Command, CommandKind, Comparison, Formula, Kind, Term, TermKind};
use crate::lang::ada::passes::ledger::Ledger;
use crate::lang::ada::terms::{all, bare, can_fail, defined_term, implies, provided, truth};
use crate::lang::ada::typed::Check;
use crate::source::Span;

/// A result with what must run before it.
pub type Preceded<T> = (Vec<Command>, T);

/// Formulas that are demanded in order, each with the kind of its failure.
pub type Demands = Vec<(Kind, Formula)>;

#[derive(Default)]
pub struct Code {
    pub commands: Vec<Command>,
    /// The quantified variables in scope.
    pub binders: Vec<Binder>,
    pub ledger: Ledger,
}

impl Code {
    pub fn emit(&mut self, kind: CommandKind, span: Span) {
        self.commands.push(Command::new(kind, span));
    }

    pub fn require(&mut self, kind: Kind, formula: Formula, span: Span) {
        if truth(&formula) != Some(true) {
            self.emit(CommandKind::Assert(kind, vec![formula.placed(span)]), span);
        }
    }

    /// Makes the check, if there is one, by demanding this formula.
    pub fn check(&mut self, check: Option<Check>, kind: Kind, formula: Formula, span: Span) {
        let Some(check) = check else { return };
        match truth(&formula) {
            Some(true) => self.ledger.settle(check),
            _ => self.ledger.carry(check, &formula),
        }
        self.require(kind, formula, span);
    }

    /// The check, if there is one, is seen to hold or is made by the core itself.
    pub fn settle(&mut self, check: Option<Check>) {
        check
            .into_iter()
            .for_each(|check| self.ledger.settle(check));
    }

    /// The check, if there is one, is made where this term is evaluated.
    pub fn carry(&mut self, check: Option<Check>, term: &Term) {
        check
            .into_iter()
            .for_each(|check| self.ledger.carry(check, term));
    }

    /// No run evaluates these terms.
    pub fn excuse(&mut self, terms: impl IntoIterator<Item = Term>) {
        for term in terms {
            self.excuse_formula(term.clone().compare(Comparison::Eq, term));
        }
    }

    pub fn excuse_formula(&mut self, formula: Formula) {
        let span = formula.span;
        self.ledger
            .excuse([Command::new(CommandKind::Assume(formula), span)]);
    }

    /// Their conjunction. Those after one that is plainly false are never evaluated.
    pub fn all(&mut self, conjuncts: Vec<Formula>, span: Span) -> Formula {
        let dead = conjuncts.iter().skip_while(|it| truth(it) != Some(false));
        dead.for_each(|it| self.excuse_formula(it.clone()));
        all(conjuncts, span)
    }

    /// Makes the term's checks now, and gives its value for any number of uses.
    pub fn evaluated(&mut self, term: &Term) -> Term {
        if !can_fail(term) {
            return term.clone();
        }
        self.require(Kind::Range, defined_term(term), term.span);
        bare(term)
    }

    /// Runs `commands` only if `test` holds.
    pub fn emit_if(&mut self, test: &Formula, commands: Vec<Command>) {
        match demands(&commands) {
            Some(_) if truth(test) == Some(false) => self.ledger.excuse(commands),
            Some(demands) => self.require_each(demands, |it| implies(test.clone(), it)),
            None => self.emit(
                CommandKind::If(test.clone(), commands.into(), [].into()),
                test.span,
            ),
        }
    }

    pub fn require_each(&mut self, demands: Demands, wrap: impl Fn(Formula) -> Formula) {
        for (kind, formula) in demands {
            let span = formula.span;
            self.require(kind, wrap(formula), span);
        }
    }

    /// Names for quantified variables that capture none of those in scope.
    pub fn fresh_binders(&self, name: &str, count: usize) -> Vec<Binder> {
        let numbered = (2..).map(|serial| format!("{name}{serial}"));
        let is_used = |new: &str| self.binders.iter().any(|it| it.eq_ignore_ascii_case(new));
        let free = [name.to_owned()]
            .into_iter()
            .chain(numbered)
            .filter(|new| !is_used(new));
        free.take(count).map(Binder::from).collect()
    }
}

/// What the commands demand, if that is all they do.
pub fn demands(commands: &[Command]) -> Option<Demands> {
    let mut demands = Vec::new();
    for command in commands {
        let CommandKind::Assert(kind, clauses) = &command.kind else {
            return None;
        };
        demands.extend(clauses.iter().map(|clause| (*kind, clause.clone())));
    }
    Some(demands)
}

pub fn formula_after(demands: &Demands, formula: Formula) -> Formula {
    let demands = demands.iter().rev();
    demands.fold(formula, |formula, (kind, proviso)| {
        provided(*kind, proviso, &formula)
    })
}

pub fn term_after(demands: &Demands, term: Term) -> Term {
    let span = term.span;
    demands.iter().rev().fold(term, |term, (kind, proviso)| {
        Term::new(TermKind::Provided(*kind, proviso.clone(), term), span)
    })
}

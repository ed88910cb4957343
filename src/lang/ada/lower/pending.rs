//! The calls and checks that have to precede an expression.
//!
//! They gather as commands. Where no command can stand, as in an assertion, the checks go back into the expression.

use super::{Lowering, unsupported};
use crate::ir::{Binder, Command, CommandKind, Formula, Kind, Term, TermKind};
use crate::lang::ada::terms::{bare, can_fail, defined_term, implies, provided, truth};
use crate::lang::shared::Checked;
use crate::source::Span;

/// A result with what must run before it.
pub type Preceded<T> = (Vec<Command>, T);

impl Lowering<'_> {
    pub fn emit(&mut self, kind: CommandKind, span: Span) {
        self.commands.push(Command::new(kind, span));
    }

    pub fn require(&mut self, kind: Kind, formula: Formula, span: Span) {
        if truth(&formula) != Some(true) {
            self.emit(CommandKind::Assert(kind, vec![formula.placed(span)]), span);
        }
    }

    /// Makes the term's checks now, and gives its value for any number of uses.
    pub fn evaluated(&mut self, term: &Term) -> Term {
        if !can_fail(term) {
            return term.clone();
        }
        self.require(Kind::Range, defined_term(term), term.span);
        bare(term)
    }

    /// The commands that `lower` emits, apart from the current block. They may never run, so they leave no facts.
    pub fn apart<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> Preceded<T> {
        let (outer, facts) = (std::mem::take(&mut self.commands), self.frame.facts.len());
        let result = lower(self);
        self.frame.facts.truncate(facts);
        (std::mem::replace(&mut self.commands, outer), result)
    }

    pub fn isolated<T>(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<Preceded<T>> {
        let (commands, result) = self.apart(lower);
        Ok((commands, result?))
    }

    /// For where no command can stand: a result, and the checks that must precede it.
    pub fn pure<T>(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<(Vec<(Kind, Formula)>, T)> {
        let (commands, result) = self.isolated(lower)?;
        match checks(&commands) {
            Some(checks) => Ok((checks, result)),
            None => unsupported(
                "in an assertion, a value that has to be stored",
                commands[0].span,
            ),
        }
    }

    /// Lowers only to see how that goes.
    pub fn tentatively<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, invocations) = (self.frame.locals.len(), self.invocations.len());
        let (_, result) = self.apart(lower);
        self.frame.locals.truncate(locals);
        self.invocations.truncate(invocations);
        result
    }

    /// Runs `commands` only if `test` holds.
    pub fn emit_if(&mut self, test: &Formula, commands: Vec<Command>) {
        match checks(&commands) {
            Some(checks) => self.require_each(checks, |check| implies(test.clone(), check)),
            None => self.emit(
                CommandKind::If(test.clone(), commands.into(), [].into()),
                test.span,
            ),
        }
    }

    pub fn require_each(
        &mut self,
        checks: Vec<(Kind, Formula)>,
        wrap: impl Fn(Formula) -> Formula,
    ) {
        for (kind, check) in checks {
            let span = check.span;
            self.require(kind, wrap(check), span);
        }
    }

    /// With a quantified variable that captures none of those in scope.
    pub fn binding<T>(
        &mut self,
        name: &str,
        span: Span,
        lower: impl FnOnce(&mut Self, Term) -> T,
    ) -> (Binder, T) {
        let binder = self.fresh_binders(name, 1).remove(0);
        self.binders.push(binder.clone());
        let result = lower(self, Term::bound(binder.clone(), span));
        self.binders.pop();
        (binder, result)
    }

    pub fn fresh_binders(&self, name: &str, count: usize) -> Vec<Binder> {
        let spellings = (1..).map(|serial| {
            if serial == 1 {
                name.to_owned()
            } else {
                format!("{name}{serial}")
            }
        });
        let free = spellings.filter(|new| {
            !self
                .binders
                .iter()
                .any(|used| used.eq_ignore_ascii_case(new))
        });
        free.take(count).map(Binder::from).collect()
    }
}

/// What the commands check, if that is all they do.
pub fn checks(commands: &[Command]) -> Option<Vec<(Kind, Formula)>> {
    let mut checks = Vec::new();
    for command in commands {
        let CommandKind::Assert(kind, clauses) = &command.kind else {
            return None;
        };
        checks.extend(clauses.iter().map(|clause| (*kind, clause.clone())));
    }
    Some(checks)
}

pub fn formula_after(checks: &[(Kind, Formula)], formula: Formula) -> Formula {
    checks.iter().rev().fold(formula, |formula, (kind, check)| {
        provided(*kind, check, &formula)
    })
}

pub fn term_after(checks: &[(Kind, Formula)], term: Term) -> Term {
    let span = term.span;
    checks.iter().rev().fold(term, |term, (kind, check)| {
        Term::new(TermKind::Provided(*kind, check.clone(), term), span)
    })
}

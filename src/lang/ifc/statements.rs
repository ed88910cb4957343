//! Statements, and the rule that a ghost is assigned once.

use super::Lowering;
use super::expressions::Place;
use super::grammar::{Pair, Rule};
use crate::ir::{
    Block, Command, CommandKind, Derived, Formula, Kind, Label, Loop, Moment, Repeat, Variant,
};
use crate::lang::shared::tree::{first, only, parts};
use crate::source::Diagnostic;

impl Lowering<'_> {
    pub fn block(&mut self, statements: &Pair) -> Block {
        parts(statements, Rule::statement)
            .filter_map(|statement| self.statement(&first(&statement)))
            .collect()
    }

    /// The conjuncts of the formula between the braces of `annotation`.
    pub fn clauses(&mut self, annotation: &Pair) -> Vec<Formula> {
        parts(annotation, Rule::formula)
            .flat_map(|whole| self.formula(&whole, Place::Annotation).into_clauses())
            .collect()
    }

    fn statement(&mut self, statement: &Pair) -> Option<Command> {
        let span = self.text.span(statement);
        let kind = match statement.as_rule() {
            Rule::assignment => return Some(self.assignment(statement)),
            Rule::repetition => return Some(self.repetition(statement).into_command(span)),
            Rule::branch => self.branch(statement),
            Rule::assertion => CommandKind::Assert(Kind::Assertion, self.clauses(statement)),
            Rule::VIOLATE => CommandKind::Assert(Kind::Abort, vec![Formula::truth(false, span)]),
            _ => return None,
        };
        Some(Command::new(kind, span))
    }

    fn assignment(&mut self, assignment: &Pair) -> Command {
        let name = first(assignment);
        let (target, span, is_ghost) = (
            self.declare(&name),
            self.text.span(&name),
            name.as_rule() == Rule::ghost,
        );
        if is_ghost {
            let again = |why| {
                Diagnostic::error(
                    "ghost",
                    span,
                    format!("the ghost `{}` is {why}", name.as_str()),
                )
            };
            if let Some(&(_, earlier)) = self.ghosts.iter().find(|(ghost, _)| *ghost == target) {
                self.diagnostics.push(
                    again("assigned twice").with_related(earlier, "it is first assigned here"),
                );
            } else if self.loops > 0 {
                let help = "a ghost is assigned once; an ordinary variable can remember a value for one round";
                self.diagnostics
                    .push(again("assigned in a loop").with_help(help));
            }
            self.ghosts.push((target, span));
        }
        let place = if is_ghost {
            Place::Annotation
        } else {
            Place::Code
        };
        Command::assign(
            target,
            self.term(&only(assignment, Rule::term), place),
            span,
        )
    }

    fn branch(&mut self, branch: &Pair) -> CommandKind {
        let test = self.formula(&only(branch, Rule::formula), Place::Code);
        let (before, mut sides) = (self.ghosts.len(), parts(branch, Rule::statements));
        let yes = sides
            .next()
            .map(|side| self.block(&side))
            .unwrap_or_default();
        let after_yes = self.ghosts.split_off(before);
        let no = sides
            .next()
            .map(|side| self.block(&side))
            .unwrap_or_default();
        self.ghosts.extend(after_yes);
        CommandKind::If(test, yes, no)
    }

    fn repetition(&mut self, repetition: &Pair) -> Derived {
        let test = self.formula(&only(repetition, Rule::formula), Place::Code);
        let invariant = parts(repetition, Rule::invariant)
            .flat_map(|invariant| self.clauses(&invariant))
            .collect();
        let variant = parts(repetition, Rule::variant)
            .next()
            .map(|variant| Variant {
                terms: parts(&variant, Rule::term)
                    .map(|term| self.term(&term, Place::Annotation))
                    .collect(),
                span: self.text.span(&variant),
            });
        let label = Label(Moment::FIRST_MARK + self.loops);
        self.loops += 1;
        let body = self.block(&only(repetition, Rule::statements));
        self.loops -= 1;
        Derived {
            label,
            repeat: Repeat::While(test),
            parts: Loop {
                forgets: Vec::new(),
                invariant,
                variant,
                body,
            },
        }
    }
}

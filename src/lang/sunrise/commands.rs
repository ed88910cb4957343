//! Commands. Each one first performs the increments of its expressions.

use super::Lowering;
use super::grammar::{Pair, Rule};
use super::scope::Place;
use crate::ir::{
    Assignment, Block, Call, Command, CommandKind, Derived, Formula, Kind, Label, Loop, Moment,
    ProcedureId, Repeat, Source, TermKind, VariableId, Variant,
};
use crate::lang::shared::tree::{first, last, only, parts};

impl Lowering<'_> {
    pub fn block(&mut self, commands: &Pair) -> Block {
        parts(commands, Rule::command)
            .flat_map(|command| self.command(&first(&command)))
            .collect()
    }

    fn command(&mut self, pair: &Pair) -> Vec<Command> {
        let span = self.text.span(pair);
        let mut commands = match pair.as_rule() {
            Rule::assignment | Rule::call => self.increments(pair),
            Rule::branch => self.increments(&only(pair, Rule::assertion)),
            _ => Vec::new(),
        };
        let at = |kind| Command::new(kind, span);
        commands.extend(match pair.as_rule() {
            Rule::assignment => self.assignment(pair),
            Rule::call => self.call(pair).map(CommandKind::Call).map(at),
            Rule::branch => {
                let test = self.assertion(&only(pair, Rule::assertion), Place::Code);
                Some(at(CommandKind::If(
                    test,
                    self.block(&only(pair, Rule::commands)),
                    self.otherwise(pair),
                )))
            }
            Rule::repetition => Some(self.repetition(pair).into_command(span)),
            Rule::ABORT => Some(at(CommandKind::Assert(
                Kind::Abort,
                vec![Formula::truth(false, span)],
            ))),
            _ => None,
        });
        commands
    }

    fn otherwise(&mut self, branch: &Pair) -> Block {
        parts(branch, Rule::commands)
            .nth(1)
            .map(|side| self.block(&side))
            .unwrap_or_default()
    }

    fn assignment(&mut self, assignment: &Pair) -> Option<Command> {
        let (name, value) = (first(assignment), self.term(&last(assignment), Place::Code));
        Some(Command::assign(
            self.resolve(&name, Place::Code)?.variable,
            value,
            self.text.span(&name),
        ))
    }

    fn repetition(&mut self, pair: &Pair) -> Derived {
        let invariant = parts(pair, Rule::invariant)
            .flat_map(|clause| self.clauses(&clause, Place::Body))
            .collect();
        let variant = parts(pair, Rule::variant)
            .next()
            .map(|clause| self.variant(&clause));
        if self.total && variant.is_none() {
            let help = "square brackets demand termination: add `with v < ^z` before `while`, or use braces";
            self.error(
                "termination",
                &only(pair, Rule::WHILE),
                "this loop has no `with`",
                help,
            );
        }
        let label = Label(Moment::FIRST_MARK + self.loops);
        let mut round = self.increments(&only(pair, Rule::assertion));
        let test = self.assertion(&only(pair, Rule::assertion), Place::Code);
        self.loops += 1;
        let body = self.block(&only(pair, Rule::commands));
        self.loops -= 1;
        let (repeat, body) = if round.is_empty() {
            (Repeat::While(test), body)
        } else {
            let at = |kind| Command::new(kind, self.text.span(pair));
            round.push(at(CommandKind::If(
                test,
                body,
                [at(CommandKind::Exit(label))].into(),
            )));
            (Repeat::Always, round.into())
        };
        Derived {
            label,
            repeat,
            parts: Loop {
                forgets: Vec::new(),
                invariant,
                variant,
                body,
            },
        }
    }

    /// The left side of `v < ^z` or of `<u; v> << <^y; ^z>`. The clause `false` has no terms.
    pub fn variant(&mut self, clause: &Pair) -> Variant {
        let left = parts(clause, Rule::list)
            .next()
            .unwrap_or_else(|| clause.clone());
        let terms: Vec<_> = parts(&left, Rule::term)
            .map(|term| self.term(&term, Place::Variant))
            .collect();
        if let Some(right) = parts(clause, Rule::list).nth(1) {
            let names: Vec<_> = parts(&right, Rule::term)
                .map(|term| sole(&term, Rule::logical))
                .collect();
            if terms.is_empty() || names.len() != terms.len() || names.iter().any(Option::is_none) {
                let help = "write one for each term on the left, as in `<m; n> << <^y; ^z>`";
                self.error(
                    "variant",
                    &right,
                    "this list must hold the logical variables that name the variant",
                    help,
                );
            }
        }
        Variant {
            terms,
            span: self.text.span(clause),
        }
    }

    /// Without aliasing, copying a `var` argument in and out means the same as passing it by name.
    fn call(&mut self, pair: &Pair) -> Option<Call> {
        let [variables, values] = [Rule::variables, Rule::values]
            .map(|rule| Vec::from_iter(parts(&only(pair, rule), Rule::term)));
        let values: Vec<_> = values
            .iter()
            .map(|value| self.term(value, Place::Code))
            .collect();
        let callee = self.callee(&first(pair))?;
        let (by_variable, by_value) = (
            &self.headings[callee.0].by_variable,
            &self.headings[callee.0].by_value,
        );
        let (by_variable, by_value) = (by_variable.clone(), by_value.clone());
        if (variables.len(), values.len()) != (by_variable.len(), by_value.len()) {
            self.wrong_count(pair, callee, (variables.len(), values.len()));
            return None;
        }
        self.check_caller(pair, callee);
        let mut call = Call {
            callee,
            arguments: Vec::new(),
            results: Vec::new(),
        };
        for (argument, parameter) in variables.iter().zip(by_variable) {
            let Some(actual) = self.var_argument(argument, &call) else {
                continue;
            };
            let copy = |target, from| Assignment {
                target,
                source: Source::Copy(from),
                span: self.text.span(argument),
            };
            call.arguments.push(copy(parameter, actual.at(Moment::NOW)));
            call.results
                .push(copy(actual, parameter.at(Moment::RETURNED)));
        }
        call.arguments
            .extend(values.into_iter().zip(by_value).map(|(value, target)| {
                let span = value.span;
                match value.kind() {
                    TermKind::Read(from, _) => Assignment {
                        target,
                        source: Source::Copy(*from),
                        span,
                    },
                    _ => Assignment {
                        target,
                        source: Source::Cell(Vec::new(), value),
                        span,
                    },
                }
            }));
        Some(call)
    }

    fn var_argument(&mut self, argument: &Pair, call: &Call) -> Option<VariableId> {
        let Some(name) = sole(argument, Rule::name) else {
            self.error(
                "call",
                argument,
                "a `var` argument must be a program variable",
                "values stand after the `;`",
            );
            return None;
        };
        let (variable, shown) = (self.resolve(&name, Place::Code)?.variable, name.as_str());
        let help = "a procedure may know a variable by one name only";
        if call.results.iter().any(|result| result.target == variable) {
            self.error(
                "aliasing",
                &name,
                format!("`{shown}` is passed for two `var` parameters"),
                help,
            );
        } else if self.headings[call.callee.0].globals.contains(&variable) {
            let message = format!(
                "`{shown}` is passed as `var`, and is a global of `{}`",
                self.program[call.callee].name
            );
            self.error("aliasing", &name, message, help);
        }
        Some(variable)
    }

    fn wrong_count(
        &mut self,
        call: &Pair,
        callee: ProcedureId,
        (variables, values): (usize, usize),
    ) {
        let (name, heading) = (&self.program[callee].name, &self.headings[callee.0]);
        let listed = |ids: &[VariableId]| {
            Vec::from_iter(ids.iter().map(|&id| &*self.program[id].name)).join(", ")
        };
        let message = format!(
            "`{name}` takes {} `var` and {} `val` arguments, and is given {variables} and {values}",
            heading.by_variable.len(),
            heading.by_value.len()
        );
        let both = format!(
            "{}; {}",
            listed(&heading.by_variable),
            listed(&heading.by_value)
        );
        let help = format!(
            "a call has the form `{name}({})`",
            both.trim_end_matches("; ")
        );
        self.error("call", call, message, help);
    }

    /// What a call demands of the heading of the procedure in which it stands.
    fn check_caller(&mut self, call: &Pair, callee: ProcedureId) {
        let Some(caller) = self.current else { return };
        let (outer, inner) = (
            self.program[caller].name.clone(),
            self.program[callee].name.clone(),
        );
        let unlisted = self.headings[callee.0]
            .globals
            .iter()
            .filter(|id| !self.headings[caller.0].globals.contains(id));
        let unlisted =
            Vec::from_iter(unlisted.map(|&id| format!("`{}`", self.program[id].name))).join(", ");
        if !unlisted.is_empty() {
            let message = format!("`{inner}` has {unlisted} as `global`, and `{outer}` does not");
            self.error(
                "global",
                call,
                message,
                "`global` must also list the globals of every procedure that is called",
            );
        }
        if self.total
            && self.program[caller]
                .progress
                .iter()
                .all(|(id, _)| *id != callee)
        {
            let help = format!(
                "under square brackets each call needs one; `calls {inner} with true;` promises nothing"
            );
            self.error(
                "termination",
                call,
                format!("`{outer}` has no clause `calls {inner} with ...`"),
                help,
            );
        }
    }
}

/// The one name that makes up `term`, if it is of this kind.
fn sole<'i>(term: &Pair<'i>, kind: Rule) -> Option<Pair<'i>> {
    parts(&first(term), kind)
        .next()
        .filter(|_| term.clone().into_inner().len() == 1)
}

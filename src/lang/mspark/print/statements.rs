//! Commands. mSPARK has no simultaneous assignment and remembers few earlier states, so copies
//! stand in.

use super::names::literals;
use super::reads::reads;
use super::{Printer, formless, nested, parameters, result};
use crate::ir::{
    Argument, Assignment, Binder, Call, Command, CommandKind, Formula, Label, Loop, Moment, Repeat,
    Source, Symbol, Term, VariableId,
};
use crate::lang::shared::Checked;
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet};

type Lines = Vec<String>;

const MOST_LINES: usize = 10_000;

/// The body that is being printed.
#[derive(Default)]
pub struct Frame {
    pub assertion: bool,
    pub binders: Vec<(Binder, String)>,
    /// Of the copies.
    pub declarations: Lines,
    result: Option<VariableId>,
    /// The labels that the enclosing loops stand for.
    loops: Vec<Option<Label>>,
    pub copies: BTreeMap<Symbol, String>,
}

impl Frame {
    pub fn new(result: Option<VariableId>) -> Frame {
        Frame {
            result,
            ..Frame::default()
        }
    }
}

fn leaves(block: &[Command], label: Label) -> bool {
    block.iter().any(|command| match &command.kind {
        CommandKind::Exit(left) => *left == label,
        CommandKind::Labelled(own, _) if *own == label => false,
        _ => command.blocks().any(|block| leaves(block, label)),
    })
}

impl Printer<'_> {
    pub fn body(&mut self, block: &[Command]) -> Checked<Lines> {
        self.block(block).map(or_null)
    }

    fn block(&mut self, block: &[Command]) -> Checked<Lines> {
        Ok(block
            .iter()
            .map(|command| self.command(command))
            .collect::<Checked<Vec<_>>>()?
            .concat())
    }

    fn command(&mut self, command: &Command) -> Checked<Lines> {
        Ok(match &command.kind {
            CommandKind::Group(block) => self.block(block)?,
            CommandKind::Assign(assignments) => self.assign(assignments)?,
            // In mSPARK an array starts with any values anyway.
            CommandKind::Havoc(_) => Vec::new(),
            CommandKind::Assert(_, clauses) => self.clauses("assert", clauses)?,
            CommandKind::If(test, yes, no) => {
                let (yes, no) = (self.block(yes)?, self.block(no)?);
                self.choice(test, yes, no)?
            }
            CommandKind::Labelled(label, block) => self.labelled(*label, block)?,
            CommandKind::Exit(label) => self.exit(*label, command.span)?,
            CommandKind::Remember(moment, block) => {
                [self.copy(*moment, block)?, self.block(block)?].concat()
            }
            CommandKind::Loop(repeated) => self.repeat(None, "", repeated)?,
            CommandKind::Derived(derived, _) => {
                let parts = [Command::new(
                    CommandKind::Loop(derived.parts.clone()),
                    command.span,
                )];
                let copies = self.copy(derived.label.entry(), &parts)?;
                let head = match &derived.repeat {
                    Repeat::Always => String::new(),
                    Repeat::While(test) => format!("while {}", self.test(test)?),
                    Repeat::For(counter) => {
                        let range = self.range(&counter.low, &counter.high)?;
                        let name = self
                            .names
                            .declare(counter.variable, &self.program[counter.variable].name);
                        format!(
                            "for {name} in {}{range}",
                            if counter.reverse { "reverse " } else { "" }
                        )
                    }
                };
                [
                    copies,
                    self.repeat(Some(derived.label), &head, &derived.parts)?,
                ]
                .concat()
            }
            CommandKind::Call(call) => self.call(call, command.span)?,
            CommandKind::Assume(_) => return formless("`pragma Assume`", command.span),
            CommandKind::Cut(..) | CommandKind::Choose(..) => {
                return formless("a cut", command.span);
            }
        })
    }

    /// What follows a choice that may leave the block goes into its branches.
    fn labelled(&mut self, label: Label, block: &[Command]) -> Checked<Lines> {
        let Some(first) = block
            .iter()
            .position(|command| leaves(std::slice::from_ref(command), label))
        else {
            return self.block(block);
        };
        let (before, Command { kind, span }, rest) = (
            self.block(&block[..first])?,
            &block[first],
            &block[first + 1..],
        );
        let mut on = |inner: &[Command]| self.labelled(label, &[inner, rest].concat());
        let lines = match kind {
            CommandKind::Exit(_) => Vec::new(),
            CommandKind::Group(inner) => on(inner)?,
            CommandKind::If(test, yes, no) => match (on(yes)?, on(no)?) {
                (yes, no) if yes.len() + no.len() > MOST_LINES => {
                    return formless("this block with many exits", *span);
                }
                (yes, no) if yes.is_empty() => self.choice(&test.negated(), no, yes)?,
                (yes, no) => self.choice(test, yes, no)?,
            },
            CommandKind::Remember(moment, inner) => [
                self.copy(*moment, inner)?,
                self.labelled(label, &[inner, rest].concat())?,
            ]
            .concat(),
            CommandKind::Loop(repeated) => self.repeat(Some(label), "", repeated)?,
            _ => return formless("leaving more than the innermost loop", *span),
        };
        Ok([before, lines].concat())
    }

    fn choice(&mut self, test: &Formula, yes: Lines, no: Lines) -> Checked<Lines> {
        let test = self.test(test)?;
        if yes == ["exit;"] && no.is_empty() {
            return Ok(vec![format!("exit when {test};")]);
        }
        let otherwise = if no.is_empty() {
            no
        } else {
            nested("else", no)
        };
        Ok([
            nested(&format!("if {test} then"), or_null(yes)),
            otherwise,
            vec!["end if;".to_owned()],
        ]
        .concat())
    }

    fn exit(&self, label: Label, span: Span) -> Checked<Lines> {
        match self.frame.loops.last() {
            Some(&innermost) if innermost == Some(label) => Ok(vec!["exit;".to_owned()]),
            _ if label != Label::RETURN || self.frame.loops.contains(&Some(label)) => {
                formless("leaving more than the innermost loop", span)
            }
            // A function has returned where its result was assigned.
            _ => Ok(self
                .frame
                .result
                .map_or(vec!["return;".to_owned()], |_| Vec::new())),
        }
    }

    fn repeat(&mut self, label: Option<Label>, head: &str, repeated: &Loop) -> Checked<Lines> {
        let mut claims = self.clauses("invariant", &repeated.invariant)?;
        if let Some(variant) = &repeated.variant {
            claims.push(self.variant(variant)? + ";");
        }
        self.frame.loops.push(label);
        let body = self.body(&repeated.body)?;
        self.frame.loops.pop();
        let lines = match head {
            "" => nested("loop", [claims, body].concat()),
            _ if claims.is_empty() => nested(&format!("{head} loop"), body),
            _ => [nested(head, claims), nested("loop", body)].concat(),
        };
        Ok([lines, vec!["end loop;".to_owned()]].concat())
    }

    /// Copies the variables that the block both writes and reads at `moment`.
    fn copy(&mut self, moment: Moment, block: &[Command]) -> Checked<Lines> {
        let read: BTreeSet<_> = Command::all(block)
            .flat_map(reads)
            .map(|(symbol, _)| symbol)
            .filter(|s| s.moment == moment)
            .collect();
        let written = self.program.writes(block);
        self.frame
            .copies
            .retain(|symbol, _| symbol.moment != moment);
        read.into_iter()
            .filter(|symbol| written.contains(&symbol.variable))
            .map(|symbol| self.copy_one(symbol))
            .collect()
    }

    fn copy_one(&mut self, symbol: Symbol) -> Checked<String> {
        let original = self.names.variable(symbol.variable).to_owned();
        let (copy, ty) = (
            self.names.fresh(&format!("{original}_Before")),
            self.names.type_of(&self.program[symbol.variable])?,
        );
        self.frame.declarations.push(format!("{copy} : {ty};"));
        self.frame.copies.insert(symbol, copy.clone());
        Ok(format!("{copy} := {original};"))
    }

    /// One after the other, with copies of what an earlier one would spoil for a later one.
    fn assign(&mut self, assignments: &[Assignment]) -> Checked<Lines> {
        let mut lines = Vec::new();
        for (place, Assignment { target, span, .. }) in assignments.iter().enumerate() {
            let later = Command::new(
                CommandKind::Assign(assignments[place + 1..].to_vec()),
                *span,
            );
            if reads(&later).any(|(symbol, _)| symbol == target.at(Moment::NOW)) {
                lines.push(self.copy_one(target.at(Moment::NOW))?);
            }
        }
        for assignment in assignments {
            let value = self.source(assignment)?;
            lines.push(match Some(assignment.target) == self.frame.result {
                true => format!("return {value};"),
                false => format!("{} := {value};", self.target(assignment)?),
            });
        }
        self.frame
            .copies
            .retain(|symbol, _| symbol.moment != Moment::NOW);
        Ok(lines)
    }

    fn target(&mut self, Assignment { target, source, .. }: &Assignment) -> Checked<String> {
        let name = self.names.variable(*target).to_owned();
        self.element(
            name,
            *target,
            if let Source::Cell(indices, _) = source {
                indices
            } else {
                &[]
            },
        )
    }

    fn source(
        &mut self,
        Assignment {
            target,
            source,
            span,
        }: &Assignment,
    ) -> Checked<String> {
        let ty = &self.program[*target].ty;
        match source {
            Source::Cell(_, value) => self.term_as(value, literals(&ty.cell)),
            Source::Fill(cells) => self.cells(cells, ty),
            Source::Copy(from) => {
                let binders: Vec<Binder> = (0..ty.rank())
                    .map(|place| place.to_string().into())
                    .collect();
                let cell = Term::read(
                    *from,
                    binders
                        .iter()
                        .map(|binder| Term::bound(binder.clone(), *span))
                        .collect(),
                    *span,
                );
                self.cells(&Argument { binders, cell }, ty)
            }
        }
    }

    fn call(&mut self, call: &Call, span: Span) -> Checked<Lines> {
        let (callee, mut lines, mut actuals) = (&self.program[call.callee], Vec::new(), Vec::new());
        let returned = |formal: VariableId| {
            call.results.iter().find(|result| {
                let alone = Command::new(CommandKind::Assign(vec![(*result).clone()]), span);
                reads(&alone).any(|(symbol, _)| symbol == formal.at(Moment::RETURNED))
            })
        };
        for formal in parameters(self.program, callee) {
            let given = call
                .arguments
                .iter()
                .find(|argument| argument.target == formal)
                .map(|argument| self.source(argument))
                .transpose()?;
            let target = returned(formal)
                .map(|result| self.target(result))
                .transpose()?;
            if let Some((target, given)) = target
                .as_ref()
                .zip(given.as_ref())
                .filter(|(target, given)| target != given)
            {
                lines.push(format!("{target} := {given};"));
            }
            actuals.extend(target.or(given));
        }
        let name = self.names.procedure(call.callee);
        let called = if actuals.is_empty() {
            name.to_owned()
        } else {
            format!("{name} ({})", actuals.join(", "))
        };
        lines.push(match result(self.program, callee).and_then(returned) {
            Some(result) => format!("{} := {called};", self.target(result)?),
            None => format!("{called};"),
        });
        Ok(lines)
    }
}

fn or_null(lines: Lines) -> Lines {
    if lines.is_empty() {
        vec!["null;".to_owned()]
    } else {
        lines
    }
}

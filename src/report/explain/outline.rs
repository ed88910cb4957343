//! The forwards outline: each statement, and what the generator knows after it.

use super::knowledge::Knowledge;
use super::notation::Notation;
use super::{Item, Rule, Step, Text};
use crate::emit::layout::{Doc, Phrase, text};
use crate::ir::{
    Assignment, Call, Command, CommandKind, Formula, Kind, Label, Literals, Loop, Moment,
    Procedure, Repeat, Role, Source,
};
use crate::lang::Language;
use crate::source::Sources;
use crate::vc::{Owner, Passage, Path, Trail, Unit, Visit};
use std::ops::Range;

pub struct Outliner<'a, 'k> {
    notation: &'a Notation<'a>,
    sources: &'a Sources,
    knowledge: &'k mut Knowledge<'a>,
    /// How many conditions the earlier units have.
    earlier: usize,
    /// The rule that demands each of this unit's conditions, once it has been met.
    rules: Vec<Option<Rule>>,
}

impl<'a, 'k> Outliner<'a, 'k> {
    /// The outline, and the rule of each condition.
    pub fn unit(
        notation: &'a Notation<'a>,
        sources: &'a Sources,
        knowledge: &'k mut Knowledge<'a>,
        unit: &Unit,
        trail: &Trail,
        earlier: usize,
    ) -> (Vec<Item>, Vec<Rule>) {
        let (program, all) = (notation.program, 0..unit.conditions.len());
        let mut outliner = Outliner {
            notation,
            sources,
            knowledge,
            earlier,
            rules: vec![None; all.end],
        };
        let items = match (unit.owner, &trail.body) {
            (Owner::Procedure(id), Some(body)) => {
                outliner.procedure(&program[id], body, trail.end.as_ref())
            }
            (Owner::Function(id), _) if !all.is_empty() => {
                let (body, name) = (&program[id].body, &program[id].name);
                let code = format!(
                    "{name} is {}",
                    flat(notation.term(body, &program[id].result.literals))
                );
                let command = Command::new(CommandKind::Group([].into()), body.span);
                vec![Item::Step(outliner.step(
                    Rule::Definition,
                    &command,
                    code,
                    all,
                ))]
            }
            _ => Vec::new(),
        };
        (
            items,
            outliner
                .rules
                .into_iter()
                .map(|rule| rule.unwrap_or(Rule::Consequence))
                .collect(),
        )
    }

    fn procedure(
        &mut self,
        procedure: &Procedure,
        body: &Passage,
        end: Option<&Path>,
    ) -> Vec<Item> {
        let mut items = self.block(&procedure.body, body);
        if !procedure.post.is_empty() {
            self.holds(&mut items, end, body.conditions.end);
            items.push(self.follows(
                &procedure.post,
                Rule::Consequence,
                body.conditions.end..self.rules.len(),
            ));
        }
        items
    }

    fn block(&mut self, commands: &[Command], passage: &Passage) -> Vec<Item> {
        let mut items = Vec::new();
        self.holds(&mut items, Some(&passage.start), passage.conditions.start);
        self.commands(&mut items, commands, passage);
        items
    }

    fn commands(&mut self, items: &mut Vec<Item>, commands: &[Command], passage: &Passage) {
        commands
            .iter()
            .zip(&passage.visits)
            .for_each(|(command, visit)| self.command(items, command, visit));
    }

    fn command(&mut self, items: &mut Vec<Item>, command: &Command, visit: &Visit) {
        let (notation, dialect) = (self.notation, self.notation.dialect);
        let (written, is_nil) = (
            self.sources.excerpt(command.span),
            dialect.language == Language::Nil,
        );
        let all = |clauses: &[Formula]| Text(notation.all(clauses)).flat();
        let (rule, code) = match &command.kind {
            CommandKind::Group(_) if written == "skip" => (Rule::Skip, written),
            CommandKind::Group(_) if dialect.language == Language::While && is_call(&written) => {
                (Rule::Body, written)
            }
            CommandKind::Group(block) | CommandKind::Remember(_, block) => {
                return self.commands(items, block, &visit.inside[0]);
            }
            CommandKind::Derived(derived, _) => {
                self.derived(items, command, &derived.repeat, command, visit);
                return self.holds(items, visit.after.as_ref(), visit.conditions.end);
            }
            CommandKind::Loop(parts) => {
                return self.repetition(items, command, &Repeat::Always, parts, visit);
            }
            CommandKind::Assign(all)
                if is_nil && notation.program[all[0].target].role != Role::Temporary =>
            {
                (Rule::Assignment, written)
            }
            CommandKind::Assign(assignments) => (Rule::Assignment, self.assignments(assignments)),
            CommandKind::Havoc(variable) => (
                Rule::Havoc,
                format!("havoc {}", notation.variable(*variable)),
            ),
            CommandKind::Assert(Kind::Abort, _) => (Rule::Abort, dialect.abort.to_owned()),
            CommandKind::Assert(Kind::Assertion, clauses) => {
                (Rule::Assertion, dialect.assert.replace("$1", &all(clauses)))
            }
            CommandKind::Assert(..) if visit.conditions.is_empty() && !is_nil => return,
            CommandKind::Assert(_, clauses) => {
                return items.push(self.follows(
                    clauses,
                    Rule::Consequence,
                    visit.conditions.clone(),
                ));
            }
            CommandKind::Assume(formula) => (
                Rule::Assumption,
                format!("pragma Assume ({})", flat(notation.formula(formula))),
            ),
            CommandKind::Cut(_, clauses) => (
                Rule::Cut,
                format!("pragma Assert_And_Cut ({})", all(clauses)),
            ),
            CommandKind::If(test, yes, no) => match (&**yes, &**no) {
                (
                    [
                        Command {
                            kind: CommandKind::Exit(label),
                            ..
                        },
                    ],
                    [],
                ) if dialect.is_ada() && *label != Label::RETURN => (
                    Rule::Exit,
                    format!("exit when {}", flat(notation.formula(test))),
                ),
                _ => (
                    Rule::Conditional,
                    dialect.branch[0].replace("$1", &flat(notation.formula(test))),
                ),
            },
            CommandKind::Choose(..) => (Rule::Choice, "either".to_owned()),
            CommandKind::Labelled(..) => (Rule::Block, "begin".to_owned()),
            CommandKind::Exit(_) if is_nil && matches!(items.last(), Some(Item::Follows(..))) => {
                return;
            }
            CommandKind::Exit(_) if is_nil => (Rule::Exit, "goto {}".to_owned()),
            CommandKind::Exit(label) => (
                Rule::Exit,
                if *label == Label::RETURN {
                    "return"
                } else {
                    "exit"
                }
                .to_owned(),
            ),
            CommandKind::Call(call) => (Rule::Call, self.call(call, written)),
        };
        let (leads, end): (&[&'static str], _) = match rule {
            Rule::Conditional => (&["", dialect.branch[1]], dialect.branch[2]),
            Rule::Choice => (&["", "or"], ""),
            Rule::Block => (&[""], "end"),
            Rule::Body => (&[""], ""),
            _ => (&[], ""),
        };
        let blocks = leads.iter().zip(command.blocks()).zip(&visit.inside);
        let inside = blocks
            .map(|((lead, block), passage)| (*lead, self.block(block, passage)))
            .collect();
        items.push(Item::Step(Step {
            inside,
            end,
            ..self.step(rule, command, code, visit.conditions.clone())
        }));
        self.holds(items, visit.after.as_ref(), visit.conditions.end);
    }

    /// Goes down through the commands that give `whole` its meaning, to the loop itself.
    fn derived(
        &mut self,
        items: &mut Vec<Item>,
        whole: &Command,
        repeat: &Repeat,
        command: &Command,
        visit: &Visit,
    ) {
        match (&command.kind, command.blocks().next()) {
            (CommandKind::Loop(parts), _) => self.repetition(items, whole, repeat, parts, visit),
            (_, Some(block)) => {
                for (command, visit) in block.iter().zip(&visit.inside[0].visits) {
                    self.derived(items, whole, repeat, command, visit);
                }
            }
            (_, None) => self.command(items, command, visit),
        }
    }

    fn repetition(
        &mut self,
        items: &mut Vec<Item>,
        whole: &Command,
        repeat: &Repeat,
        parts: &Loop,
        visit: &Visit,
    ) {
        let (notation, round) = (self.notation, &visit.inside[0]);
        items.push(self.follows(
            &parts.invariant,
            Rule::Loop,
            visit.conditions.start..round.conditions.start,
        ));
        let code = match repeat {
            Repeat::Always => notation.dialect.forever.to_owned(),
            Repeat::While(test) => {
                notation.dialect.repeat[0].replace("$1", &flat(notation.formula(test)))
            }
            Repeat::For(counter) => format!("for {} loop", self.sources.excerpt(counter.span)),
        };
        let mut body = match (repeat, parts.body.first().map(|first| &first.kind)) {
            (Repeat::While(_) | Repeat::For(_), Some(CommandKind::If(_, body, _))) => {
                self.block(body, &round.visits[0].inside[0])
            }
            _ => self.block(&parts.body, round),
        };
        let mut goal = notation.all(&parts.invariant);
        if let Some(variant) = &parts.variant {
            let terms = Vec::from_iter(
                variant
                    .terms
                    .iter()
                    .map(|term| flat(notation.term(term, &Literals::Numbers))),
            );
            goal = goal.append(",").append(
                Doc::line()
                    .append(text(format!("and {} has fallen", terms.join(", "))))
                    .group(),
            );
        }
        body.push(Item::Follows(
            Text(goal),
            self.demand(Rule::Loop, round.conditions.end..visit.conditions.end),
        ));
        let step = self.step(Rule::Loop, whole, code, visit.conditions.clone());
        items.push(Item::Step(Step {
            inside: vec![("", body)],
            end: notation.dialect.repeat[1],
            ..step
        }));
    }

    fn assignments(&self, assignments: &[Assignment]) -> String {
        let notation = self.notation;
        let sides = |Assignment { target, source, .. }: &Assignment| match source {
            Source::Cell(indices, value) => (
                flat(notation.element(target.at(Moment::NOW), indices)),
                flat(notation.term(value, &notation.program[*target].ty.cell.literals)),
            ),
            Source::Fill(cells) => (
                notation.variable(*target),
                flat(notation.argument(*target, cells)),
            ),
            Source::Copy(from) => (notation.variable(*target), notation.symbol(*from)),
        };
        let (targets, values): (Vec<_>, Vec<_>) = assignments.iter().map(sides).unzip();
        format!("{} := {}", targets.join(", "), values.join(", "))
    }

    /// A function's result is given to a variable that the source does not have.
    fn call(&self, call: &Call, written: String) -> String {
        let program = self.notation.program;
        let is_function = program[call.callee]
            .locals
            .iter()
            .any(|local| program[*local].role == Role::Result);
        let targets = Vec::from_iter(
            call.results
                .iter()
                .map(|result| self.notation.variable(result.target)),
        );
        if is_function {
            format!("{} := {written}", targets.join(", "))
        } else {
            written
        }
    }

    fn holds(&mut self, items: &mut Vec<Item>, path: Option<&Path>, done: usize) {
        let Some(assertion) = path.map(|path| self.knowledge.assertion(path, done)) else {
            return;
        };
        if !matches!(items.last(), Some(Item::Holds(last)) if last.flat() == assertion.flat()) {
            items.push(Item::Holds(assertion));
        }
    }

    fn follows(&mut self, clauses: &[Formula], rule: Rule, conditions: Range<usize>) -> Item {
        Item::Follows(
            Text(self.notation.all(clauses)),
            self.demand(rule, conditions),
        )
    }

    fn step(
        &mut self,
        rule: Rule,
        command: &Command,
        code: String,
        conditions: Range<usize>,
    ) -> Step {
        Step {
            rule,
            command: command.clone(),
            code,
            conditions: self.demand(rule, conditions),
            inside: Vec::new(),
            end: "",
        }
    }

    /// The numbers of those of `conditions` that no inner rule has demanded.
    fn demand(&mut self, rule: Rule, conditions: Range<usize>) -> Vec<usize> {
        let own: Vec<usize> = conditions
            .filter(|&place| self.rules[place].is_none())
            .collect();
        own.iter().for_each(|&place| self.rules[place] = Some(rule));
        own.into_iter()
            .map(|place| self.earlier + place + 1)
            .collect()
    }
}

fn flat(phrase: Phrase) -> String {
    Text(phrase.doc()).flat()
}

/// The core does not tell an inlined call from a block.
fn is_call(written: &str) -> bool {
    written
        .strip_prefix("call ")
        .is_some_and(|name| !name.contains([' ', ';']))
}

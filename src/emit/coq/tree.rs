//! `Program.v`: the syntax tree, laid out so that a reader can hold it against the source.

use super::expression::{Expressions, apply, kind, list, number, range};
use super::lemma::comment;
use super::spelling::Spelling;
use super::template;
use crate::emit::layout::{Doc, Infix, Phrase, WIDTH, joined, lines, on_next_line, render, text};
use crate::ir::{
    Assignment, Block, Bound, Command, CommandKind, Derived, Formula, FunctionId, Label, Loop,
    Moment, Procedure, ProcedureId, Program, Repeat, Source, VariableId, Variant,
};
use crate::source::{Sources, Span};

const STORE: Infix = Infix::neither("::=", 75);
const COPY: Infix = Infix::neither("<==", 75);

/// Coq reads a sequence by recursion, so a longer one goes on in a definition of its own.
const LONGEST_SEQUENCE: usize = 200;

pub struct Tree<'a> {
    program: &'a Program,
    /// For comments that give line numbers.
    sources: Option<&'a Sources>,
    expressions: Expressions<'a>,
    /// Definitions that must come before the one in hand.
    continuations: Vec<String>,
    /// Of the procedure in hand.
    name: &'a str,
}

impl<'a> Tree<'a> {
    pub fn new(program: &'a Program, spelling: &'a Spelling, sources: Option<&'a Sources>) -> Self {
        Tree {
            program,
            sources,
            expressions: Expressions::new(spelling),
            continuations: Vec::new(),
            name: "",
        }
    }

    pub fn theory(mut self) -> String {
        let (program, spelling) = (self.program, self.expressions.spelling);
        let variables = || (0..program.variables.len()).map(VariableId);
        let definitions: Vec<String> = program
            .function_ids()
            .map(|id| self.function(id, program[id].level))
            .collect();
        let bodies: Vec<String> = program
            .procedure_ids()
            .map(|id| self.procedure(id, program[id].level))
            .collect();
        let procedure = |id| (spelling.procedure(id), program[id].body_missing);
        template!("Program.v",
            variables => variables().map(|id| spelling.variable(id)).collect::<Vec<_>>(),
            binders => self.expressions.binders.iter().map(Spelling::binder).collect::<Vec<_>>(),
            functions => program.function_ids().map(|id| spelling.function(id)).collect::<Vec<_>>(),
            procedures => program.procedure_ids().map(procedure).collect::<Vec<_>>(),
            types => variables().map(|id| (self.declaration(id), self.declared_as(id))).collect::<Vec<_>>(),
            open => program.procedures.iter().any(|procedure| procedure.body_missing),
            definitions, bodies)
    }

    /// All that the theorem of a procedure depends on, with no number that another part of the
    /// program could shift.
    pub fn fingerprint(mut self, id: ProcedureId) -> String {
        let program = self.program;
        let mut text = self.procedure(id, 0);
        for call in program[id].calls() {
            let callee = &program[call.callee];
            let contract = self.contract(callee, usize::from(callee.level == program[id].level));
            text += &format!(
                "{}{}",
                self.expressions.spelling.procedure(call.callee),
                render(&contract, WIDTH)
            );
        }
        self.functions_fingerprint(text)
    }

    /// `text`, followed by the logic functions and the types of all variables printed so far.
    pub fn functions_fingerprint(mut self, mut text: String) -> String {
        let program = self.program;
        text.extend(
            program
                .function_ids()
                .map(|id| self.function(id, program[id].level)),
        );
        // Declaring an array names the variables that hold its bounds.
        for _ in 0..2 {
            text.extend(
                self.expressions
                    .variables
                    .clone()
                    .into_iter()
                    .map(|id| self.declaration(id)),
            );
        }
        text
    }

    fn declaration(&mut self, id: VariableId) -> String {
        let ty = &self.program[id].ty;
        let mut bound = |bound: &Bound| match bound {
            Bound::Fixed(value) => apply("Fixed", [number(value)]).render(),
            Bound::Held(variable) => apply("Held", [self.expressions.variable(*variable)]).render(),
        };
        let bounds = ty
            .dimensions
            .iter()
            .map(|d| Phrase::atom(format!("({}, {})", bound(&d.first), bound(&d.last))));
        let cell = range(&ty.cell.range);
        let shape = if ty.rank() == 0 {
            cell
        } else {
            apply("Shape", [list(bounds), cell])
        };
        render(
            &apply("Is", [self.expressions.variable(id), shape])
                .doc()
                .nest(4),
            WIDTH,
        )
    }

    fn declared_as(&self, id: VariableId) -> String {
        let variable = &self.program[id];
        let ty = if variable.ty.name.is_empty() {
            String::new()
        } else {
            format!(" : {}", variable.ty.name)
        };
        comment(&format!("{}{ty}", variable.name))
    }

    fn function(&mut self, id: FunctionId, level: usize) -> String {
        let function = &self.program[id];
        let parts = [
            clause("FUNCTION", self.expressions.variables(&function.parameters)),
            clause("RETURNS", range(&function.result.range)),
            text(format!("LEVEL {level} "))
                .append(clause("VARIANT", self.variant(&function.variant))),
            clause("IS", self.expressions.term(&function.body)),
            text("END"),
        ];
        let name = format!(
            "{}'definition : function",
            self.expressions.spelling.function(id)
        );
        self.heading(&function.name, function.span) + &definition(&name, lines(parts))
    }

    fn procedure(&mut self, id: ProcedureId, level: usize) -> String {
        let procedure = &self.program[id];
        self.name = self.expressions.spelling.procedure(id);
        let (parameter, body) = match procedure.body_missing {
            true => (
                " (bodies : name -> command)",
                text(format!("bodies {}", self.name)),
            ),
            false => ("", self.block(&procedure.body)),
        };
        let whole = lines([
            self.contract(procedure, level),
            text("BEGIN").append(on_next_line(body)),
            text("END"),
        ]);
        let own = definition(
            &format!("{}'definition{parameter} : procedure", self.name),
            whole,
        );
        std::mem::take(&mut self.continuations).concat()
            + &self.heading(&procedure.name, procedure.span)
            + &own
    }

    fn contract(&mut self, procedure: &Procedure, level: usize) -> Doc {
        let progress = procedure.progress.iter().map(|(callee, formula)| {
            let callee = text(format!(
                "({}, ",
                self.expressions.spelling.procedure(*callee)
            ));
            Phrase::new(
                callee
                    .append(self.expressions.formula(formula).doc())
                    .append(")"),
                0,
            )
        });
        let progress = list(progress.collect::<Vec<_>>());
        lines([
            text("PROCEDURE"),
            clause("LOCALS", self.expressions.variables(&procedure.locals)),
            clause("WRITES", self.expressions.variables(&procedure.writes)),
            clause("PRE", self.clauses(&procedure.pre)),
            clause("POST", self.clauses(&procedure.post)),
            text(format!("LEVEL {level} "))
                .append(clause("VARIANT", self.variant(&procedure.variant)))
                .append(clause(" PROGRESS", progress)),
        ])
    }

    fn heading(&self, name: &str, span: Span) -> String {
        let line = |sources: &Sources| {
            comment(&format!("{name}, line {}", sources.position(span).line)) + "\n"
        };
        self.sources.map_or(String::new(), line)
    }

    fn block(&mut self, block: &[Command]) -> Doc {
        let (now, later) = block.split_at(block.len().min(LONGEST_SEQUENCE));
        let mut commands: Vec<Doc> = now.iter().map(|command| self.numbered(command)).collect();
        if !later.is_empty() {
            let rest = self.block(later);
            let name = format!("{}'rest'{}", self.name, self.continuations.len() + 1);
            self.continuations
                .push(definition(&format!("{name} : command"), rest) + "\n");
            commands.push(text(name));
        }
        if commands.is_empty() {
            text("Skip")
        } else {
            joined(commands, text(" ;;").append(Doc::hardline()))
        }
    }

    fn numbered(&mut self, command: &Command) -> Doc {
        let line = self
            .sources
            .map(|sources| format!("(* {} *) ", sources.position(command.span).line));
        text(line.unwrap_or_default()).append(self.command(command))
    }

    fn command(&mut self, command: &Command) -> Doc {
        let mark = |number: u32| Phrase::atom(format!("{number}%positive"));
        let phrase = match &command.kind {
            CommandKind::Group(block) => self.nested(block),
            CommandKind::Assign(assignments) => match assignments.as_slice() {
                [only] => self.assignment(only),
                all => apply("Assign", [self.assignments(all)]),
            },
            CommandKind::Havoc(variable) => apply("Havoc", [self.expressions.variable(*variable)]),
            CommandKind::Assert(why, clauses) => {
                apply("Assert", [kind(*why), self.clauses(clauses)])
            }
            CommandKind::Assume(formula) => apply("Assume", [self.expressions.formula(formula)]),
            CommandKind::Cut(forgets, clauses) => apply(
                "Cut",
                [self.expressions.variables(forgets), self.clauses(clauses)],
            ),
            CommandKind::If(test, yes, no) => {
                let opening = clause("IF", self.expressions.formula(test))
                    .append(" THEN")
                    .append(on_next_line(self.block(yes)));
                let otherwise =
                    (!no.is_empty()).then(|| text("ELSE").append(on_next_line(self.block(no))));
                return lines([opening].into_iter().chain(otherwise).chain([text("END")]));
            }
            CommandKind::Choose(left, right) => {
                apply("Choose", [self.nested(left), self.nested(right)])
            }
            CommandKind::Labelled(label, block) => {
                apply("Labelled", [mark(label.0), self.nested(block)])
            }
            CommandKind::Exit(Label::RETURN) => Phrase::atom("RETURN"),
            CommandKind::Exit(label) => Phrase::atom(format!("EXIT {}", label.0)),
            CommandKind::Remember(moment, block) => {
                apply("Remember", [mark(moment.0), self.nested(block)])
            }
            CommandKind::Loop(Loop {
                forgets,
                invariant,
                variant,
                body,
            }) => {
                let forgets = self.expressions.variables(forgets);
                apply(
                    "Loop",
                    [
                        forgets,
                        self.clauses(invariant),
                        self.variant(variant),
                        self.nested(body),
                    ],
                )
            }
            CommandKind::Call(call) => {
                let head = format!("Call {}", self.expressions.spelling.procedure(call.callee));
                apply(
                    head,
                    [
                        self.assignments(&call.arguments),
                        self.assignments(&call.results),
                    ],
                )
            }
            CommandKind::Derived(derived, _) if derived.parts.forgets.is_empty() => {
                return self.derived(derived);
            }
            CommandKind::Derived(_, meaning) => self.nested(meaning),
        };
        phrase.doc().nest(2)
    }

    fn derived(
        &mut self,
        Derived {
            label,
            repeat,
            parts,
        }: &Derived,
    ) -> Doc {
        let how = match repeat {
            Repeat::Always => Doc::nil(),
            Repeat::While(test) => clause(" WHILE", self.expressions.formula(test)),
            Repeat::For(counter) => clause(" FOR", self.expressions.variable(counter.variable))
                .append(if counter.reverse {
                    " Downward "
                } else {
                    " Upward "
                })
                .append(self.expressions.term(&counter.low).within(0))
                .append(clause(" TO", self.expressions.term(&counter.high)))
                .append(clause(" WITHIN", range(&counter.within.range))),
        };
        let claims = [
            clause("INVARIANT", self.clauses(&parts.invariant)),
            clause("VARIANT", self.variant(&parts.variant)),
        ];
        let opening = text(format!("LOOP {}", label.0))
            .append(how)
            .append(on_next_line(lines(claims)));
        lines([
            opening,
            text("DO").append(on_next_line(self.block(&parts.body))),
            text("END"),
        ])
    }

    fn nested(&mut self, block: &Block) -> Phrase {
        Phrase::new(text("(").append(self.block(block).nest(1)).append(")"), 0)
    }

    fn assignments(&mut self, assignments: &[Assignment]) -> Phrase {
        list(
            assignments
                .iter()
                .map(|assignment| self.assignment(assignment)),
        )
    }

    fn assignment(&mut self, Assignment { target, source, .. }: &Assignment) -> Phrase {
        let print = &mut self.expressions;
        match source {
            Source::Cell(indices, value) => print
                .place(target.at(Moment::NOW), indices)
                .infix(STORE, print.term(value)),
            Source::Fill(cells) => apply(
                "Fills",
                [
                    print.variable(*target),
                    print.binders(&cells.binders),
                    print.term(&cells.cell),
                ],
            ),
            Source::Copy(from) => print.variable(*target).infix(COPY, print.place(*from, &[])),
        }
    }

    fn clauses(&mut self, clauses: &[Formula]) -> Phrase {
        list(
            clauses
                .iter()
                .map(|clause| self.expressions.formula(clause)),
        )
    }

    fn variant(&mut self, variant: &Option<Variant>) -> Phrase {
        self.expressions
            .terms(variant.as_ref().map_or(&[], |variant| &variant.terms))
    }
}

fn clause(keyword: &str, phrase: Phrase) -> Doc {
    text(format!("{keyword} ")).append(phrase.doc().nest(keyword.len() as isize + 1))
}

fn definition(name: &str, body: Doc) -> String {
    render(
        &text(format!("Definition {name} :="))
            .append(on_next_line(body))
            .append("."),
        WIDTH,
    ) + "\n"
}

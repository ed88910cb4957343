//! `Program.thy`: the syntax tree, laid out so that a reader can hold it against the source.

use super::expression::{Expressions, constructor, range};
use super::{Theory, apply, comment, list, nil, number, pair, template};
use crate::emit::layout::{Doc, Level, Phrase, indented, joined, text};
use crate::ir::flowchart::Flowchart;
use crate::ir::{
    Assignment, Bound, Command, CommandKind, Derived, FunctionId, Loop, ProcedureId, Repeat,
    Source, VariableId, Variant,
};
use crate::source::Span;

/// A longer sequence goes on in a definition of its own, since Isabelle's parser is slow on long
/// terms.
const LONGEST_SEQUENCE: usize = 40;

pub struct Tree<'a> {
    theory: &'a Theory<'a>,
    print: Expressions<'a>,
    /// Each after those that it uses.
    definitions: Vec<String>,
    /// Of the procedure in hand.
    name: &'a str,
}

impl<'a> Tree<'a> {
    /// The text, and the printer that knows the numbers of its quantified variables.
    pub fn of(theory: &'a Theory<'a>) -> (String, Expressions<'a>) {
        let (program, spelling) = (theory.program, &theory.spelling);
        let mut tree = Tree {
            theory,
            print: Expressions::new(spelling),
            definitions: Vec::new(),
            name: "",
        };
        match &program.flowchart {
            Some(chart) => tree.flowchart(chart),
            None => tree.core(),
        }
        let variables = || (0..program.variables.len()).map(VariableId);
        let declared = |id: VariableId| {
            let variable = &program[id];
            let ty = if variable.ty.name.is_empty() {
                String::new()
            } else {
                format!(" : {}", variable.ty.name)
            };
            (
                spelling.variable_number(id),
                comment(&format!("{}{ty}", variable.name)),
            )
        };
        let text = template!("Program.thy",
            variables => variables().map(declared).collect::<Vec<_>>(),
            functions => program.function_ids().map(|id| spelling.function_number(id)).collect::<Vec<_>>(),
            procedures => program.procedure_ids().map(|id| spelling.procedure_number(id)).collect::<Vec<_>>(),
            definitions => tree.definitions);
        (text, tree.print)
    }

    fn core(&mut self) {
        let program = self.theory.program;
        let functions: Vec<Phrase> = program.function_ids().map(|id| self.function(id)).collect();
        let types = list((0..program.variables.len()).map(|id| self.declaration(VariableId(id))));
        let declarations = apply("Declarations", [types, list(functions)]);
        self.define("program'declarations", "declarations", "", declarations);
        let procedures = list(program.procedure_ids().map(|id| self.procedure(id)));
        let whole = apply("Program program'declarations", [procedures]);
        self.define("program", "program", self.theory.bodies(), whole);
    }

    /// The theorem is about `source`. The library translates it to the core.
    fn flowchart(&mut self, chart: &Flowchart) {
        let sources = self.theory.sources;
        let numbered = |span, item: Phrase| {
            let line = remark(&sources.position(span).line.to_string());
            Phrase::new(line.append(" ").append(item.doc()), Level::MAX)
        };
        let fields = nil::fields(chart, &mut self.print, numbered);
        self.define("source", "program'", "", labelled("MiniNil", fields));
        self.define("plans", "\"plan list\"", "", nil::plans(chart));
        let whole = Phrase::atom("translate source plans");
        self.define("program", "program", "", whole);
    }

    fn define(&mut self, name: &str, ty: &str, bodies: &str, value: Phrase) {
        let ty = if bodies.is_empty() {
            ty.to_owned()
        } else {
            format!("\"(name \\<Rightarrow> command) \\<Rightarrow> {ty}\"")
        };
        let equation = text(format!("\"{name}{bodies} ="))
            .append(Doc::line().append(value.doc()).nest(2))
            .append("\"");
        self.definitions.push(format!(
            "definition {name} :: {ty} where\n{}",
            indented(2, equation)
        ));
    }

    fn heading(&mut self, name: &str, span: Span) {
        self.definitions.push(comment(&format!(
            "{name}, line {}",
            self.theory.sources.position(span).line
        )));
    }

    fn declaration(&self, id: VariableId) -> Phrase {
        let ty = &self.theory.program[id].ty;
        let bound = |bound: &Bound| match bound {
            Bound::Fixed(value) => apply("Fixed", [number(value)]),
            Bound::Held(variable) => apply("Held", [self.print.variable(*variable)]),
        };
        let bounds = ty
            .dimensions
            .iter()
            .map(|dimension| pair(bound(&dimension.first), bound(&dimension.last)));
        pair(
            self.print.variable(id),
            apply("Shape", [list(bounds), range(&ty.cell.range)]),
        )
    }

    /// Defines it, and gives its entry in the table.
    fn function(&mut self, id: FunctionId) -> Phrase {
        let (function, spelling) = (&self.theory.program[id], &self.theory.spelling);
        let parts = [
            ("parameters", self.print.variables(&function.parameters)),
            ("result", range(&function.result.range)),
            ("level", Phrase::atom(function.level.to_string())),
            ("variant", self.variant(&function.variant)),
            ("body", self.print.term(&function.body)),
        ];
        let name = format!("{}'function", spelling.function(id));
        self.heading(&function.name, function.span);
        self.define(&name, "function'", "", labelled("Function", parts));
        pair(
            Phrase::atom(spelling.function_number(id)),
            Phrase::atom(name),
        )
    }

    fn procedure(&mut self, id: ProcedureId) -> Phrase {
        let (procedure, spelling) = (&self.theory.program[id], &self.theory.spelling);
        let number = |id| Phrase::atom(spelling.procedure_number(id));
        self.name = spelling.procedure(id);
        self.heading(&procedure.name, procedure.span);
        let (bodies, body) = match procedure.body_missing {
            true => (self.theory.bodies(), apply("bodies", [number(id)])),
            false => ("", self.block(&procedure.body)),
        };
        let progress = list(
            procedure
                .progress
                .iter()
                .map(|(callee, claim)| pair(number(*callee), self.print.formula(claim))),
        );
        let parts = [
            ("locals", self.print.variables(&procedure.locals)),
            ("writes", self.print.variables(&procedure.writes)),
            ("pre", self.print.formulas(&procedure.pre)),
            ("post", self.print.formulas(&procedure.post)),
            ("level", Phrase::atom(procedure.level.to_string())),
            ("variant", self.variant(&procedure.variant)),
            ("progress", progress),
            ("body", body),
        ];
        let name = format!("{}'procedure", self.name);
        self.define(&name, "procedure", bodies, labelled("Procedure", parts));
        pair(number(id), Phrase::atom(name + bodies))
    }

    fn block(&mut self, block: &[Command]) -> Phrase {
        let mut rest = None;
        for (place, chunk) in block.chunks(LONGEST_SEQUENCE).enumerate().rev() {
            let commands: Vec<Doc> = chunk
                .iter()
                .map(|command| self.numbered(command))
                .chain(rest.take())
                .collect();
            let sequence = Phrase::new(
                joined(commands, text(" ;;").append(Doc::hardline())),
                Level::MAX,
            );
            if place == 0 {
                return sequence;
            }
            let name = format!("{}'rest'{}", self.name, self.definitions.len());
            self.define(&name, "command", "", sequence);
            rest = Some(text(name));
        }
        Phrase::atom("Skip")
    }

    fn numbered(&mut self, command: &Command) -> Doc {
        let line = self.theory.sources.position(command.span).line;
        remark(&line.to_string())
            .append(" ")
            .append(self.command(command).within(Level::MAX - 1))
    }

    fn command(&mut self, command: &Command) -> Phrase {
        match &command.kind {
            CommandKind::Group(block) => self.block(block),
            CommandKind::Assign(assignments) => match assignments.as_slice() {
                [
                    Assignment {
                        target,
                        source: Source::Cell(indices, value),
                        ..
                    },
                ] if indices.is_empty() => apply(
                    "Store",
                    [self.print.variable(*target), self.print.term(value)],
                ),
                all => apply("Assign", [self.assignments(all)]),
            },
            CommandKind::Havoc(variable) => apply("Havoc", [self.print.variable(*variable)]),
            CommandKind::Assert(why, clauses) => apply(
                format!("Assert {}", constructor(why)),
                [self.print.formulas(clauses)],
            ),
            CommandKind::Assume(formula) => apply("Assume", [self.print.formula(formula)]),
            CommandKind::Cut(forgets, clauses) => apply(
                "Cut",
                [self.print.variables(forgets), self.print.formulas(clauses)],
            ),
            CommandKind::If(test, yes, no) => apply(
                "If'",
                [self.print.formula(test), self.block(yes), self.block(no)],
            ),
            CommandKind::Choose(left, right) => {
                apply("Choose", [self.block(left), self.block(right)])
            }
            CommandKind::Labelled(label, block) => {
                apply(format!("Labelled {}", label.0), [self.block(block)])
            }
            CommandKind::Exit(label) => apply("Exit", [Phrase::atom(label.0.to_string())]),
            CommandKind::Remember(moment, block) => {
                apply(format!("Remember {}", moment.0), [self.block(block)])
            }
            CommandKind::Loop(parts) => labelled("Loop", self.loop_parts(parts)),
            CommandKind::Call(call) => {
                let head = format!(
                    "Call {}",
                    self.theory.spelling.procedure_number(call.callee)
                );
                apply(
                    head,
                    [
                        self.assignments(&call.arguments),
                        self.assignments(&call.results),
                    ],
                )
            }
            CommandKind::Derived(derived, _) => self.derived(derived),
        }
    }

    fn derived(
        &mut self,
        Derived {
            label,
            repeat,
            parts,
        }: &Derived,
    ) -> Phrase {
        let (head, first) = match repeat {
            Repeat::Always => (format!("Repeat {}", label.0), Vec::new()),
            Repeat::While(test) => (
                format!("While {}", label.0),
                vec![("test", self.print.formula(test))],
            ),
            Repeat::For(counter) => {
                let way = if counter.reverse {
                    "Downward"
                } else {
                    "Upward"
                };
                let limits = vec![
                    ("within", range(&counter.within.range)),
                    ("low", self.print.term(&counter.low)),
                    ("high", self.print.term(&counter.high)),
                ];
                (
                    format!(
                        "For {} {} {way}",
                        label.0,
                        self.theory.spelling.variable_number(counter.variable)
                    ),
                    limits,
                )
            }
        };
        labelled(&head, first.into_iter().chain(self.loop_parts(parts)))
    }

    fn loop_parts(
        &mut self,
        Loop {
            forgets,
            invariant,
            variant,
            body,
        }: &Loop,
    ) -> [(&'static str, Phrase); 4] {
        [
            ("forgets", self.print.variables(forgets)),
            ("invariant", self.print.formulas(invariant)),
            ("variant", self.variant(variant)),
            ("body", self.block(body)),
        ]
    }

    fn assignments(&mut self, assignments: &[Assignment]) -> Phrase {
        let print = &mut self.print;
        list(assignments.iter().map(|Assignment { target, source, .. }| {
            let source = match source {
                Source::Cell(indices, value) => {
                    apply("Cell", [print.terms(indices), print.term(value)])
                }
                Source::Fill(cells) => print.cells("Fill", cells),
                Source::Copy(from) => apply("Copy", print.symbol(*from)),
            };
            pair(print.variable(*target), source)
        }))
    }

    fn variant(&mut self, variant: &Option<Variant>) -> Phrase {
        self.print
            .terms(variant.as_ref().map_or(&[], |variant| &variant.terms))
    }
}

/// A comment inside a term. The words are ours.
fn remark(words: &str) -> Doc {
    text(format!("\\<comment> \\<open>{words}\\<close>"))
}

/// `head` with one argument a line, each after its label.
fn labelled(head: &str, parts: impl IntoIterator<Item = (&'static str, Phrase)>) -> Phrase {
    let part = |(label, phrase): (&str, Phrase)| {
        Doc::hardline()
            .append(remark(label))
            .append(Doc::line().append(phrase.within(0)).nest(2).group())
    };
    Phrase::new(
        text(head).append(joined(parts.into_iter().map(part), Doc::nil()).nest(2)),
        super::APPLICATION,
    )
}

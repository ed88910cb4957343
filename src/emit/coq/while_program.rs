//! `Program.v` and the final theorem of a While program.

use super::while_derivation::derivation;
use super::while_names::WhileNames;
use super::{Embedding, template};
use crate::ir::Program;
use crate::lang::while_::print::{Spelling, is_compound, whole};
use crate::lang::while_::syntax::{Command, CommandKind, Formula, FormulaKind, Loop, Procedure};
use crate::lang::while_::{Tree, callers_first};
use crate::source::{Sources, Span};

/// Coq reads a sequence by recursion, so a longer one goes on in a definition of its own.
const LONGEST_SEQUENCE: usize = 200;

pub struct WhileEmbedding<'a> {
    tree: &'a Tree,
    /// What the tree was lowered to.
    core: &'a Program,
    names: WhileNames<'a>,
}

impl<'a> WhileEmbedding<'a> {
    pub fn new(tree: &'a Tree, core: &'a Program) -> Self {
        WhileEmbedding {
            tree,
            core,
            names: WhileNames::new(tree),
        }
    }
}

impl Embedding for WhileEmbedding<'_> {
    fn program(&self, sources: &Sources) -> String {
        let (tree, names) = (self.tree, &self.names);
        let mut layout = Layout {
            names,
            sources,
            lines: Vec::new(),
            continuations: Vec::new(),
        };
        let declarations = layout.apart(|layout| layout.declarations(tree));
        let commands = layout.apart(|layout| layout.command(&tree.commands, 2));
        let forgotten = (0..tree.variables.len())
            .map(crate::ir::VariableId)
            .filter(|_| tree.textbook);
        let summary = |procedure: &crate::ir::Procedure| {
            (
                procedure.level,
                procedure
                    .writes
                    .iter()
                    .map(|&variable| names.variable(variable))
                    .collect::<Vec<_>>(),
            )
        };
        template!("WhileProgram.v",
            names => names.definitions(),
            precondition => layout.formula(&tree.precondition),
            postcondition => layout.formula(&tree.postcondition),
            forgotten => forgotten.map(|variable| names.variable(variable)).collect::<Vec<_>>(),
            summaries => self.core.procedures.iter().map(summary).collect::<Vec<_>>(),
            continuations => layout.continuations,
            declarations, commands)
    }

    fn conclusion(&self, total: bool) -> String {
        let order = callers_first(self.tree)
            .into_iter()
            .map(|name| format!("Program.{}", self.names.procedure(name)));
        template!("WhileCorrect.v", total, order => order.collect::<Vec<_>>())
    }

    fn derivation(&self, root: &str, sources: &Sources) -> Option<String> {
        self.tree.textbook.then(|| {
            derivation(
                self.tree,
                &self.names,
                self.core.claims_termination(),
                root,
                sources,
            )
        })
    }
}

struct Line {
    depth: usize,
    text: String,
    from: Option<Span>,
}

/// Lays commands out one a line.
struct Layout<'a> {
    names: &'a WhileNames<'a>,
    sources: &'a Sources,
    lines: Vec<Line>,
    /// Definitions that must come first: each one's name and lines.
    continuations: Vec<(String, String)>,
}

impl Layout<'_> {
    /// The text of the lines that `write` adds.
    fn apart(&mut self, write: impl FnOnce(&mut Self)) -> String {
        const MOST_INDENTED: usize = 30;
        let outer = std::mem::take(&mut self.lines);
        write(self);
        let shown = std::mem::replace(&mut self.lines, outer).into_iter().map(
            |Line { depth, text, from }| {
                let text = "  ".repeat(depth.min(MOST_INDENTED)) + &text;
                from.map_or(text.clone(), |span| {
                    format!("{text:<60}  (* {} *)", self.sources.position(span).line)
                })
            },
        );
        shown.collect::<Vec<_>>().join("\n")
    }

    fn line(&mut self, depth: usize, text: impl Into<String>, from: Option<Span>) {
        self.lines.push(Line {
            depth,
            text: text.into(),
            from,
        });
    }

    fn append(&mut self, text: &str) {
        if let Some(line) = self.lines.last_mut() {
            line.text += text;
        }
    }

    fn formula(&self, formula: &Formula) -> String {
        whole(self.names, |printer| printer.formula(formula))
    }

    fn declarations(&mut self, tree: &Tree) {
        for assignment in &tree.initial {
            self.append(";");
            let text = whole(self.names, |printer| printer.command(assignment));
            self.line(2, format!("var {text}"), Some(assignment.span));
        }
        for Procedure {
            name,
            contract,
            body,
            span,
        } in &tree.procedures
        {
            self.append(";");
            self.line(
                2,
                format!("proc {}", self.names.procedure(name)),
                Some(*span),
            );
            if let Some((requires, ensures)) = contract {
                for claim in [requires, ensures] {
                    self.line(
                        3,
                        format!("{{ {} }}", self.formula(claim)),
                        Some(claim.span),
                    );
                }
            }
            self.headed("is", contract.is_some(), body, 2);
        }
    }

    fn command(&mut self, command: &Command, depth: usize) {
        let from = Some(command.span).filter(|span| span.start < span.end);
        match command.kind() {
            CommandKind::Sequence(commands) => self.sequence(commands, depth),
            CommandKind::If(test, yes, no) => {
                self.line(depth, format!("if {}", self.formula(test)), from);
                self.headed("then", false, yes, depth);
                self.headed("else", !is_compound(yes), no, depth);
            }
            CommandKind::While(Loop {
                test,
                invariant,
                variant,
                round,
            }) => {
                self.line(depth, format!("while {}", self.formula(test)), from);
                let annotated =
                    !variant.is_empty() || !matches!(invariant.kind(), FormulaKind::Truth(true));
                if annotated {
                    let from = Some(invariant.span).filter(|span| span.start < span.end);
                    self.line(
                        depth + 1,
                        format!("{{ {} }}", self.formula(invariant)),
                        from,
                    );
                }
                if let Some(first) = variant.first() {
                    let terms: Vec<_> = variant
                        .iter()
                        .map(|term| whole(self.names, |p| p.expr(term)))
                        .collect();
                    self.line(
                        depth + 1,
                        format!("variant {}", terms.join(", ")),
                        Some(first.span),
                    );
                }
                self.headed("do", annotated, round, depth);
            }
            CommandKind::Choice(left, right) => {
                self.line(depth, "{", None);
                self.command(left, depth + 1);
                self.line(depth, "} or {", None);
                self.command(right, depth + 1);
                self.line(depth, "}", None);
            }
            CommandKind::Call(name) => {
                self.line(depth, format!("call {}", self.names.procedure(name)), from)
            }
            _ => self.line(
                depth,
                whole(self.names, |printer| printer.command(command)),
                from,
            ),
        }
    }

    /// The keyword, and under it the command that it introduces.
    fn headed(&mut self, keyword: &str, on_new_line: bool, command: &Command, depth: usize) {
        if on_new_line {
            self.line(depth, keyword, None);
        } else {
            self.append(&format!(" {keyword}"));
        }
        if is_compound(command) {
            self.append(" {");
            self.command(command, depth + 1);
            self.line(depth, "}", None);
        } else {
            self.command(command, depth + 1);
        }
    }

    fn sequence(&mut self, commands: &[Command], depth: usize) {
        let mut chunks = commands.chunks(LONGEST_SEQUENCE);
        let first = chunks.next().unwrap_or_default();
        let rest = chunks.rev().fold(None, |rest, chunk| {
            let lines = self.apart(|layout| layout.chunk(chunk, rest, 1));
            let name = format!("rest'{}", self.continuations.len() + 1);
            self.continuations.push((name.clone(), lines));
            Some(name)
        });
        self.chunk(first, rest, depth);
    }

    fn chunk(&mut self, commands: &[Command], rest: Option<String>, depth: usize) {
        for (place, command) in commands.iter().enumerate() {
            if matches!(command.kind(), CommandKind::Sequence(_)) {
                self.line(depth, "{", None);
                self.command(command, depth + 1);
                self.line(depth, "}", None);
            } else {
                self.command(command, depth);
            }
            self.append(if place + 1 < commands.len() || rest.is_some() {
                ";"
            } else {
                ""
            });
        }
        if let Some(name) = rest {
            self.line(depth, name, None);
        }
    }
}

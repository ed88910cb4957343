//! The derivation tree, with its root at the top and each rule's premises below it.

use super::state::{NoValue, State, operate, rule_name};
use super::{Cut, DEEPEST, short};
use crate::ir::{Comparison, Connective};
use crate::lang::while_::Tree;
use crate::lang::while_::syntax::{
    Command, CommandKind, Expr, ExprKind, Formula, FormulaKind, Loop, sequence,
};
use num_bigint::BigInt;

/// A line that is deeper says its depth, and is indented no further.
const MOST_INDENTED: usize = 24;

pub fn derivation(
    tree: &Tree,
    state: State,
    choose: &mut dyn FnMut() -> bool,
    limit: usize,
) -> (Vec<String>, Option<Cut>) {
    let first = format!("s0 = {}", state.shown(tree));
    let mut builder = Builder {
        tree,
        state,
        choose,
        limit,
        lines: vec![first],
        depth: 0,
        version: 0,
    };
    let ended = builder.command(&tree.main());
    if ended.is_ok() && builder.version > 0 {
        builder.lines.push(format!(
            "s{} = {}",
            builder.version,
            builder.state.shown(tree)
        ));
    }
    (
        builder.lines,
        if let Err(Stop::Cut(cut)) = ended {
            Some(cut)
        } else {
            None
        },
    )
}

#[derive(Clone, Copy)]
enum Stop {
    Failed,
    Cut(Cut),
}

/// The rule that concludes a judgement, as far as it is known.
type Rule = &'static str;

struct Builder<'a> {
    tree: &'a Tree,
    state: State,
    choose: &'a mut dyn FnMut() -> bool,
    limit: usize,
    lines: Vec<String>,
    depth: usize,
    /// States are called s0, s1, and so on.
    version: usize,
}

impl Builder<'_> {
    /// Writes the line for `subject`, above those of the premises that `derive` writes.
    fn judge<T>(
        &mut self,
        subject: String,
        derive: impl FnOnce(&mut Self, &mut Rule) -> Result<T, Stop>,
        show: impl FnOnce(&Self, &T) -> String,
    ) -> Result<T, Stop> {
        let (line, start, mut rule) = (self.lines.len(), self.version, "");
        if line > self.limit || self.depth > DEEPEST {
            return Err(Stop::Cut(if line > self.limit {
                Cut::Limit
            } else {
                Cut::Depth
            }));
        }
        self.lines.push(String::new());
        self.depth += 1;
        let result = derive(self, &mut rule);
        self.depth -= 1;
        let shown = match &result {
            Ok(value) => show(self, value),
            Err(Stop::Failed) => "⊥".to_owned(),
            Err(Stop::Cut(_)) => "…".to_owned(),
        };
        let indent = "│ ".repeat(self.depth.min(MOST_INDENTED));
        let depth = if self.depth > MOST_INDENTED {
            format!("[{}] ", self.depth)
        } else {
            String::new()
        };
        self.lines[line] = format!("{indent}{depth}⟨{subject}, s{start}⟩ ⇝ {shown}   ({rule})");
        result
    }

    fn command(&mut self, command: &Command) -> Result<(), Stop> {
        let (subject, start) = (
            short(self.tree, |printer| printer.command(command)),
            self.version,
        );
        let show = |this: &Self, _: &()| match command.kind() {
            CommandKind::Assign(target, _) => {
                let (name, value) = (&this.tree.variables[target.0].0, &this.state.0[target.0]);
                format!("s{} = s{start}[{name} ↦ {value}]", this.version)
            }
            _ => format!("s{}", this.version),
        };
        self.judge(subject, |this, rule| this.premises(command, rule), show)
    }

    fn premises(&mut self, command: &Command, rule: &mut Rule) -> Result<(), Stop> {
        match command.kind() {
            CommandKind::Skip => *rule = "skip",
            CommandKind::Abort => {
                *rule = "abort";
                return Err(Stop::Failed);
            }
            CommandKind::Assign(target, value) => {
                *rule = "assign";
                self.state.0[target.0] = self.expr(value)?;
                self.version += 1;
            }
            CommandKind::Sequence(commands) => {
                *rule = "seq";
                self.command(&commands[0])?;
                self.command(&sequence(commands[1..].to_vec(), command.span))?;
            }
            CommandKind::If(test, yes, no) => {
                *rule = "if";
                let holds = self.test(test)?;
                *rule = if holds { "if-then" } else { "if-else" };
                self.command(if holds { yes } else { no })?;
            }
            CommandKind::While(repeated) => self.repetition(command, repeated, rule)?,
            CommandKind::Choice(left, right) => {
                let goes_left = (self.choose)();
                *rule = if goes_left { "ndet-l" } else { "ndet-r" };
                self.command(if goes_left { left } else { right })?;
            }
            CommandKind::Assert(claim) => {
                *rule = "assert";
                self.check(claim, rule, "assert: it does not hold")?;
            }
            CommandKind::Call(name) => {
                *rule = "call";
                let callee = self.tree.procedure(name).ok_or(Stop::Failed)?;
                if let Some((requires, _)) = &callee.contract {
                    self.check(requires, rule, "call: the precondition does not hold")?;
                }
                self.command(&callee.body)?;
                if let Some((_, ensures)) = &callee.contract {
                    self.check(ensures, rule, "call: the postcondition does not hold")?;
                }
            }
        }
        Ok(())
    }

    fn repetition(
        &mut self,
        command: &Command,
        repeated: &Loop,
        rule: &mut Rule,
    ) -> Result<(), Stop> {
        let Loop {
            test,
            invariant,
            variant,
            round,
        } = repeated;
        *rule = "while";
        self.check(invariant, rule, "while: the invariant does not hold")?;
        if !self.test(test)? {
            *rule = "while-false";
            return Ok(());
        }
        *rule = "while-true";
        let progress = self.state.progress(variant);
        self.command(round)?;
        self.check(&progress, rule, "while: the variant does not fall")?;
        self.command(command)
    }

    fn check(&self, annotation: &Formula, rule: &mut Rule, otherwise: Rule) -> Result<(), Stop> {
        if self.state.admits(annotation) {
            return Ok(());
        }
        *rule = otherwise;
        Err(Stop::Failed)
    }

    fn expr(&mut self, expr: &Expr) -> Result<BigInt, Stop> {
        let derive = |this: &mut Self, rule: &mut Rule| match expr.kind() {
            ExprKind::Number(value) => {
                *rule = "int";
                Ok(value.clone())
            }
            ExprKind::Variable(variable) => {
                *rule = "var";
                Ok(this.state.0[variable.0].clone())
            }
            ExprKind::Bound(_) => Err(Stop::Failed),
            ExprKind::Negative(inner) => {
                *rule = "neg";
                Ok(-this.expr(inner)?)
            }
            ExprKind::Operation(operator, left, right) => {
                *rule = rule_name(*operator);
                operate(*operator, &this.expr(left)?, &this.expr(right)?).map_err(|why| {
                    if why == NoValue::Error {
                        Stop::Failed
                    } else {
                        Stop::Cut(Cut::Size)
                    }
                })
            }
        };
        self.judge(
            short(self.tree, |printer| printer.expr(expr)),
            derive,
            |_, value| value.to_string(),
        )
    }

    /// The parser lets no quantifier, `=>` or `<=>` into a test.
    fn test(&mut self, test: &Formula) -> Result<bool, Stop> {
        let derive = |this: &mut Self, rule: &mut Rule| match test.kind() {
            FormulaKind::Truth(value) => {
                *rule = if *value { "true" } else { "false" };
                Ok(*value)
            }
            FormulaKind::Compare(comparison, left, right) => {
                *rule = comparison_name(*comparison);
                Ok(comparison.apply(&this.expr(left)?, &this.expr(right)?))
            }
            FormulaKind::Not(inner) => {
                *rule = "not";
                Ok(!this.test(inner)?)
            }
            FormulaKind::Connect(connective, left, right) => {
                let both = *connective == Connective::And;
                let [unknown, if_true, if_false] = if both {
                    ["and", "and-true", "and-false"]
                } else {
                    ["or", "or-true", "or-false"]
                };
                *rule = unknown;
                let first = this.test(left)?;
                *rule = if first { if_true } else { if_false };
                if first == both {
                    this.test(right)
                } else {
                    Ok(first)
                }
            }
            FormulaKind::Quantified(..) => Err(Stop::Failed),
        };
        self.judge(
            short(self.tree, |printer| printer.formula(test)),
            derive,
            |_, value| value.to_string(),
        )
    }
}

fn comparison_name(comparison: Comparison) -> Rule {
    match comparison {
        Comparison::Eq => "eq",
        Comparison::Ne => "ne",
        Comparison::Lt => "lt",
        Comparison::Le => "le",
        Comparison::Gt => "gt",
        Comparison::Ge => "ge",
    }
}
